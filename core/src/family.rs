//! How the topology of a plane curve depends on one parameter.

use std::sync::Arc;

use rug::Rational;

use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::roots::{real_roots, separate, simplest_between};
use crate::curve::Curve;
use crate::error::{Result, attempt, undefined};
use crate::expr::{Expr, Var};
use crate::flint::{MPoly, Poly};
use crate::formula::{Formula, Real};
use crate::part::{Filter, Part, Standing, Zeros};
use crate::progress;
use crate::sweep::frame::Frame;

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
    /// The curve there, if the value is rational and the equation does not hold everywhere.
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
            let pencil = Pencil::new(formula, parameter);
            let values = real_roots(&pencil.candidates());
            let mut samples: Vec<(Rational, Curve)> = Vec::new();
            for value in simple_samples(&values) {
                samples.push((value.clone(), pencil.curve(&value)?));
            }
            let mut family = Self { changes: Vec::new(), samples: vec![samples[0].clone()] };
            for (value, sides) in values.iter().zip(samples.windows(2)) {
                let before = sides[0].1.topology()?;
                let differs = |other: &Curve| Ok(before.compare(&other.topology()?)?.difference.is_some());
                let (rational, sides_differ) = (value.to_rational(), differs(&sides[1].1)?);
                let member = match &rational {
                    Some(value) => pencil.at_rational(value)?,
                    None if sides_differ => Member::NotExamined,
                    None => pencil.at_irrational(value),
                };
                let is_proved = sides_differ || !matches!(member, Member::NotExamined);
                let curve = if let Member::Curve(curve) = member { Some(curve) } else { None };
                if sides_differ || curve.as_ref().map_or(Ok(true), differs)? {
                    let value = Real::algebraic(value, &Formula::plain(name));
                    family.changes.push(Change { value, curve: curve.filter(|_| rational.is_some()), is_proved });
                    family.samples.push(sides[1].clone());
                }
            }
            Ok(family)
        })
    }
}

/// The equation, with z for its parameter.
struct Pencil {
    /// Square-free, and coprime to the divisor.
    f: MPoly,
    /// Square-free; the equation is not defined where it vanishes.
    divisor: MPoly,
}

/// What the equation gives at one value.
enum Member {
    Curve(Curve),
    WholePlane,
    NotExamined,
}

impl Pencil {
    fn new(formula: &Expr, parameter: Var) -> Self {
        let renamed = |f: &MPoly| f.renamed(&[(parameter.0, Z)]).radical();
        let divisor = renamed(&MPoly::product(formula.undefined(&[X, Y, parameter.0])));
        let f = renamed(&formula.numerator);
        Self { f: &f / f.gcd(&divisor), divisor }
    }

    /// A polynomial in the parameter between whose roots the topology is constant.
    ///
    /// Any frame in which the equation is monic in y gives one, so a few rule out more. No more
    /// shears fail to be monic than the equation has degree.
    fn candidates(&self) -> Poly {
        progress::begin("finding the critical parameters", 0);
        let [vanishing, undefined] = [&self.f, &self.divisor].map(|f| f.content(X).content(Y));
        let (f, divisor) = (&self.f / &vanishing, &self.divisor / &undefined);
        let monic = Frame::sequence(2).filter(|frame| frame.express(&f).leading_in(Y).degree(X) == 0);
        let critical = monic.take(3).map(|frame| critical_values(&frame.express(&f), &frame.express(&divisor)));
        critical.fold(Poly::zero(), |gcd, g| gcd.gcd(&g)) * (vanishing * undefined).to_poly(Z)
    }

    /// For a value at which the equation does not hold everywhere.
    fn curve(&self, value: &Rational) -> Result<Curve> {
        let [f, divisor] = [&self.f, &self.divisor].map(|f| f.with_value(Z, value));
        if divisor.is_zero() {
            return Curve::implicit(&[1.into()]);
        }
        Curve::implicit(&[Expr { divisors: vec![divisor], ..Expr::polynomial(f) }])
    }

    fn at_rational(&self, value: &Rational) -> Result<Member> {
        if self.f.with_value(Z, value).is_zero() && !self.divisor.with_value(Z, value).is_zero() {
            return Ok(Member::WholePlane);
        }
        self.curve(value).map(Member::Curve)
    }

    /// The carrier is the product of the conjugate curves.
    fn at_irrational(&self, value: &Number) -> Member {
        let minimal = MPoly::from_poly(value.minimal().poly(), Z);
        if minimal.divides(&self.divisor) {
            return Member::Curve(Curve::new(2, vec![Part::whole(vec![MPoly::int(1)])]));
        }
        if minimal.divides(&self.f) {
            return Member::WholePlane;
        }
        let degree = self.f.terms().map(|(powers, _)| powers[X] + powers[Y]).max().unwrap_or(0);
        if minimal.degree(Z) * degree > HIGHEST_NORM_DEGREE {
            return Member::NotExamined;
        }
        let [norm, guard] = [&self.f, &self.divisor].map(|f| f.resultant(&minimal, Z).radical());
        let (f, divisor, value) = (self.f.clone(), self.divisor.clone(), value.clone());
        let test = move |point: &[Number]| {
            let point = [point[0].clone(), point[1].clone(), value.clone()];
            Number::evaluate(&f, &point).is_zero() && !Number::evaluate(&divisor, &point).is_zero()
        };
        // A factor that the two share meets the rest of the carrier in singular points.
        let filter = Filter::Test { guards: vec![&guard / guard.gcd(&norm)], test: Arc::new(test) };
        Member::Curve(Curve::new(
            2,
            vec![Part::Zeros(Zeros { equations: vec![norm], standing: Standing::Typed, filter })],
        ))
    }
}

/// For `f` monic in y. Where the roots of its discriminant neither meet nor leave, its sweep stays
/// the same (McCallum 1988). Then the divisor changes the curve only if it takes a component, so
/// that their resultant vanishes for all x, or an isolated point, which lies over a multiple root of
/// the discriminant and raises the order of the resultant there.
fn critical_values(f: &MPoly, divisor: &MPoly) -> Poly {
    let factors = f.resultant(&f.derivative(Y), Y).squarefree_factors();
    let discriminant = MPoly::product(factors.iter().map(|(factor, _)| factor.clone()));
    let content = discriminant.content(X);
    let rest = discriminant / &content;
    let mut critical = rest.resultant(&rest.derivative(X), X) * content * f.leading_in(Y);
    if !divisor.is_constant() {
        let meetings = f.resultant(divisor, Y).radical();
        let multiple = MPoly::product(factors.into_iter().filter(|(_, power)| *power > 1).map(|(factor, _)| factor));
        critical = critical * meetings.content(X) * multiple.resultant(&(&meetings / meetings.gcd(&rest)), X);
    }
    critical.to_poly(Z).radical()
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
