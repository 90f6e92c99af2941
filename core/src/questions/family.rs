//! How the topology of a plane curve depends on one parameter.

use std::sync::Arc;

use rug::Rational;

use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::roots::{real_roots, separate, simplest_between};
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::computation::progress;
use crate::curve::{Curve, Figure, rounding_note};
use crate::flint::{MPoly, Poly};
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, Real};
use crate::sweep::frame::Frame;
use crate::term::Term;
use crate::term::system::{Condition, System, Wanted};

/// The highest product of the degrees of an irrational value and of the curve that is swept there.
const HIGHEST_NORM_DEGREE: usize = 48;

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
    /// What the user should know about how the input was read.
    pub notes: Vec<String>,
    members: Members,
}

/// A value at which the topology is not that of both sides.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// The value.
    pub value: Real,
    /// The curve there, if the value is rational and the equation holds on no area.
    pub curve: Option<Curve>,
    /// False in one case: the two sides agree, and the value is irrational and of so high a degree
    /// that the curve there was not examined.
    pub is_proved: bool,
}

/// The curves at any value, and the exact value of each change.
#[derive(Clone)]
struct Members {
    pencil: Arc<Pencil>,
    changes: Vec<Number>,
}

impl std::fmt::Debug for Members {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

impl Family {
    /// For `formula = 0` in x, y and the `parameter`, whose `name` is used in minimal polynomials.
    pub fn new(formula: &Expr, parameter: Var, name: &str) -> Result<Self> {
        if parameter.0 <= Y || formula.degree_in(parameter) == 0 {
            return undefined(format!("the equation does not depend on a parameter {name}"));
        }
        formula.require_only(&[X, Y, parameter.0], "a family of plane curves")?;
        let divisors = formula.undefined(&[X, Y, parameter.0]);
        let formula = Expr { divisors, ..formula.clone() }.renamed(&[(parameter.0, Z)]);
        Self::of(&[Condition::zero(Term::new(formula)?)], Var::Z, name)
    }

    /// The same for one equation of any form, which inequalities may cut.
    pub fn of(conditions: &[Condition], parameter: Var, name: &str) -> Result<Self> {
        if parameter.0 <= Y || !conditions.iter().any(|own| own.term.has(parameter)) {
            return undefined(format!("the equation does not depend on a parameter {name}"));
        }
        conditions
            .iter()
            .try_for_each(|own| own.term.require_only(&[X, Y, parameter.0], "a family of plane curves"))?;
        if conditions.iter().filter(|own| own.is_equation()).count() != 1 {
            return undefined("a family of plane curves needs exactly one equation");
        }
        attempt(|| {
            let pencil = Arc::new(Pencil::new(conditions, parameter)?);
            let notes = conditions.iter().any(|own| own.term.is_rounded()).then(rounding_note).into_iter().collect();
            let members = Members { pencil: pencil.clone(), changes: Vec::new() };
            Self { changes: Vec::new(), samples: Vec::new(), notes, members }.filled(&pencil, name)
        })
    }

    /// The curve at a value; `None` if the equation holds on an area there.
    pub fn curve_at(&self, value: &Rational) -> Result<Option<Curve>> {
        self.member(&value.clone().into())
    }

    /// The same at the value of the change with this index, rational or not. At an irrational value the
    /// topology may take long, or be refused.
    pub fn curve_at_change(&self, index: usize) -> Result<Option<Curve>> {
        self.members
            .changes
            .get(index)
            .map_or_else(|| undefined("the family has no such change"), |value| self.member(value))
    }

    fn member(&self, value: &Number) -> Result<Option<Curve>> {
        attempt(|| Ok(if let Member::Curve(curve) = self.members.pencil.member(value)? { Some(curve) } else { None }))
    }

    fn filled(mut self, pencil: &Pencil, name: &str) -> Result<Self> {
        let values = real_roots(&pencil.candidates());
        let mut samples: Vec<(Rational, Curve)> = Vec::new();
        for value in simple_samples(&values) {
            let Member::Curve(curve) = pencil.member(&value.clone().into())? else {
                return undefined(format!(
                    "for {name} = {value} and nearby the equation holds on an area, so it gives no curves"
                ));
            };
            samples.push((value, curve));
        }
        self.samples.push(samples[0].clone());
        for (value, sides) in values.iter().zip(samples.windows(2)) {
            let before = sides[0].1.topology()?;
            let differs = |other: &Curve| Ok(before.compare(&other.topology()?)?.difference.is_some());
            let (degree, sides_differ) = (value.minimal().poly().degree(), differs(&sides[1].1)?);
            let is_examined = degree == 1 || (!sides_differ && degree * pencil.degree() <= HIGHEST_NORM_DEGREE);
            let curve = match is_examined.then(|| pencil.member(value)).transpose()? {
                Some(Member::Curve(curve)) => Some(curve),
                _ => None,
            };
            if sides_differ || curve.as_ref().map_or(Ok(true), differs)? {
                self.changes.push(Change {
                    value: Real::algebraic(value, &Formula::plain(name)),
                    curve: curve.filter(|_| degree == 1),
                    is_proved: sides_differ || is_examined,
                });
                self.members.changes.push(value.clone());
                self.samples.push(sides[1].clone());
            }
        }
        Ok(self)
    }
}

/// The conditions, with z for their parameter.
struct Pencil {
    conditions: Vec<Condition>,
    /// Square-free and over Q. The curves change only where its zeros do, or the divisor takes some.
    carrier: MPoly,
    /// Square-free, and coprime to the carrier.
    divisor: MPoly,
}

/// What the conditions give at one value.
enum Member {
    Curve(Curve),
    Area,
}

impl Pencil {
    fn new(conditions: &[Condition], parameter: Var) -> Result<Self> {
        let renamed =
            |own: &Condition| Ok(Condition { term: own.term.substitute(parameter, &Var::Z.into())?, ..own.clone() });
        let conditions: Vec<Condition> = conditions.iter().map(renamed).collect::<Result<_>>()?;
        let system = System::new(&conditions)?;
        // With roots or inequalities, the guards count as part of the carrier.
        let is_rational = conditions.len() == 1 && conditions[0].term.to_expr().is_some();
        let product = |of_divisor: bool| {
            let clauses =
                system.clauses.iter().filter(|own| (is_rational && own.wanted == Wanted::NonZero) == of_divisor);
            MPoly::product(clauses.flat_map(|own| own.factors(None))).radical()
        };
        let (carrier, divisor) = (product(false), product(true));
        Ok(Self { conditions, carrier: &carrier / carrier.gcd(&divisor), divisor })
    }

    /// Of the carrier, in x and y.
    fn degree(&self) -> usize {
        self.carrier.terms().map(|(powers, _)| powers[X] + powers[Y]).max().unwrap_or(0)
    }

    /// A polynomial in the parameter between whose roots the topology is constant.
    ///
    /// Any frame in which the carrier is monic in y gives one, so a few rule out more. No more shears
    /// fail to be monic than the carrier has degree.
    fn candidates(&self) -> Poly {
        progress::begin("finding the critical parameters", 0);
        let [vanishing, undefined] = [&self.carrier, &self.divisor].map(|f| f.content(X).content(Y));
        let (f, divisor) = (&self.carrier / &vanishing, &self.divisor / &undefined);
        let monic = Frame::sequence(2).filter(|frame| frame.express(&f).leading_in(Y).degree(X) == 0);
        let critical = monic.take(3).map(|frame| critical_values(&frame.express(&f), &frame.express(&divisor)));
        critical.fold(Poly::zero(), |gcd, g| gcd.gcd(&g)) * (vanishing * undefined).to_poly(Z)
    }

    fn member(&self, value: &Number) -> Result<Member> {
        let at = |own: &Condition| Ok(Condition { term: own.term.at(Var::Z, value)?, ..own.clone() });
        let figure =
            self.conditions.iter().map(at).collect::<Result<Vec<_>>>().and_then(|conditions| match &conditions[..] {
                [only] if only.term.to_expr().is_some_and(Expr::is_zero) => Ok(None),
                _ => Figure::new(&conditions).map(Some),
            });
        match figure {
            Ok(Some(Figure::Curve(curve))) => Ok(Member::Curve(curve)),
            Ok(_) => Ok(Member::Area),
            // A denominator is zero, or a root is not real, so the formula is defined nowhere.
            Err(Error::Undefined(_)) => Curve::implicit(&[1.into()]).map(Member::Curve),
            Err(refusal) => Err(refusal),
        }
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
