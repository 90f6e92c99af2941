//! How the topology of a plane curve depends on one parameter.

use rug::Rational;

use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::roots::{real_roots, separate, simplest_between};
use crate::curve::Curve;
use crate::error::{Result, attempt, undefined};
use crate::expr::{Expr, Var};
use crate::flint::{MPoly, Poly};
use crate::formula::{Formula, Real};
use crate::sweep::frame::Frame;
use crate::topology::Topology;
use crate::{plane, progress};

/// The highest degree of the product of conjugate curves that is swept to decide an irrational value.
const HIGHEST_NORM_DEGREE: usize = 24;

/// The values of a parameter at which a plane curve changes up to isotopy.
///
/// ```
/// use curvetop_core::{Expr, Family, Var};
/// let [x, y, a] = [Var::X, Var::Y, Var::W].map(Expr::from);
/// let circles = Family::new(&(x.pow(2) + y.pow(2) - a), Var::W, "a")?;
/// assert_eq!(circles.changes[0].value.to_string(), "0");
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Family {
    /// Ascending.
    pub changes: Vec<Change>,
    /// A value before, between and after the changes, each with its curve.
    pub samples: Vec<(Rational, Curve)>,
}

/// A value at which the topology is not that of both sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The value.
    pub value: Real,
    /// The curve there, if the value is rational and the equation gives a curve.
    pub curve: Option<Curve>,
    /// False in one case: the two sides agree, and the value is irrational and of so high a degree
    /// that the curve there was not examined.
    pub is_proved: bool,
}

impl Family {
    /// For `formula = 0` in x, y and the `parameter`, whose `name` is used in minimal polynomials.
    pub fn new(formula: &Expr, parameter: Var, name: &str) -> Result<Self> {
        if parameter.0 <= Y || formula.degree_in(parameter) == 0 {
            return undefined(format!("the equation does not depend on a parameter {name}"));
        }
        formula.require_only(&[X, Y, parameter.0], "a family of plane curves")?;
        attempt(|| {
            let f = formula.numerator.renamed(&[(parameter.0, Z)]).radical();
            let curve_at = |value: &Rational| Curve::implicit(&[formula.substitute(parameter, &value.clone().into())?]);
            let denominators = formula
                .divisors
                .iter()
                .map(|g| g.renamed(&[(parameter.0, Z)]).resultant(&f, Y).content(X).content(Y).to_poly(Z));
            let values = real_roots(&denominators.filter(|g| !g.is_zero()).fold(candidates(&f), |all, g| all * g));
            let samples: Vec<(Rational, Curve)> = simple_samples(&values)
                .into_iter()
                .map(|value| Ok((value.clone(), curve_at(&value)?)))
                .collect::<Result<_>>()?;
            let mut family = Self { changes: Vec::new(), samples: vec![samples[0].clone()] };
            for (value, sides) in values.iter().zip(samples.windows(2)) {
                let before = sides[0].1.topology()?;
                let differs = |other: &Topology| Ok(before.compare(other)?.difference.is_some());
                let curve = value.to_rational().map(|value| curve_at(&value).ok());
                let verdict = match &curve {
                    _ if differs(&sides[1].1.topology()?)? => Some(true),
                    Some(Some(curve)) => Some(differs(&curve.topology()?)?),
                    Some(None) => Some(true),
                    None => at_irrational(&f, value)
                        .map(|there| there.map_or(Ok(true), |there| differs(&there)))
                        .transpose()?,
                };
                if verdict != Some(false) {
                    family.changes.push(Change {
                        value: Real::algebraic(value, &Formula::plain(name)),
                        curve: curve.flatten(),
                        is_proved: verdict.is_some(),
                    });
                    family.samples.push(sides[1].clone());
                }
            }
            Ok(family)
        })
    }
}

/// A polynomial in the parameter, z, between whose roots the topology is constant.
///
/// Where the equation is monic in y, and the roots of its discriminant neither meet nor leave, the
/// sweep stays the same (McCallum 1988). Any one frame proves that, so a few rule out more.
fn candidates(f: &MPoly) -> Poly {
    progress::begin("finding the critical parameters", 0);
    let vanishing = f.content(X).content(Y);
    let f = f / &vanishing;
    let monic = Frame::sequence(2).map(|frame| frame.express(&f)).filter(|g| g.leading_in(Y).degree(X) == 0);
    let critical = |g: MPoly| {
        let discriminant = g.resultant(&g.derivative(Y), Y).radical();
        let content = discriminant.content(X);
        let rest = discriminant / &content;
        (rest.resultant(&rest.derivative(X), X) * content * g.leading_in(Y)).to_poly(Z).radical()
    };
    monic.take(3).map(critical).fold(Poly::zero(), |gcd, g| gcd.gcd(&g)) * vanishing.to_poly(Z)
}

/// Simple values that are well inside the intervals.
fn simple_samples(values: &[Number]) -> Vec<Rational> {
    let boxes = separate(values);
    let (Some(first), Some(last)) = (boxes.first(), boxes.last()) else { return vec![1.into()] };
    let reach = |end: &Rational| (end.clone().abs() >> 1u32).max(1.into()) * 2u32;
    let gaps = [(first.0.clone() - reach(&first.0), first.0.clone())]
        .into_iter()
        .chain(boxes.windows(2).map(|pair| (pair[0].1.clone(), pair[1].0.clone())));
    let inside = |(low, high): (Rational, Rational)| {
        let margin = Rational::from(&high - &low) / 8u32;
        simplest_between(&(low + &margin), &(high - &margin))
    };
    gaps.chain([(last.1.clone(), last.1.clone() + reach(&last.1))]).map(inside).collect()
}

/// The topology at an irrational value, picked out of the product of its conjugate curves. The
/// outer `None` is for too high a degree, and the inner one for the whole plane.
fn at_irrational(f: &MPoly, value: &Number) -> Option<Option<Topology>> {
    let minimal = MPoly::from_poly(value.minimal().poly(), Z);
    (minimal.degree(Z) * f.with_value(Z, &Rational::from((7, 13))).total_degree() <= HIGHEST_NORM_DEGREE).then(|| {
        let norm = Some(f.resultant(&minimal, Z)).filter(|norm| !norm.is_zero())?;
        Some(Topology::new(
            plane::sweep(&norm, &[]).restricted(|point| {
                Number::evaluate(f, &[point[0].clone(), point[1].clone(), value.clone()]).is_zero()
            }),
        ))
    })
}
