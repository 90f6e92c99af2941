//! How the topology of a plane curve depends on one parameter.

mod pencil;

use std::sync::Arc;

use rug::Rational;

use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::roots::real_roots;
use crate::algebra::samples::{separate, simplest_between};
use crate::computation::error::{Result, attempt, undefined};
use crate::curve::{Curve, rounding_note};
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, Real};
use crate::term::Term;
use crate::term::system::Condition;
use pencil::{Member, Pencil};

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
        let terms = || conditions.iter().map(|condition| &condition.term);
        if parameter.0 <= Y || !terms().any(|term| term.has(parameter)) {
            return undefined(format!("the equation does not depend on a parameter {name}"));
        }
        terms().try_for_each(|term| term.require_only(&[X, Y, parameter.0], "a family of plane curves"))?;
        if conditions.iter().filter(|condition| condition.is_equation()).count() != 1 {
            return undefined("a family of plane curves needs exactly one equation");
        }
        let notes = terms().any(Term::is_rounded).then(rounding_note).into_iter().collect();
        attempt(|| Self::of_pencil(Pencil::new(conditions, parameter)?, name, notes))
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
        attempt(|| Ok(self.members.pencil.member(value)?.curve()))
    }

    fn of_pencil(pencil: Pencil, name: &str, notes: Vec<String>) -> Result<Self> {
        let candidates = real_roots(&pencil.candidates());
        let between = simple_samples(&candidates);
        let curves = between.iter().map(|value| sample_curve(&pencil, value, name)).collect::<Result<Vec<_>>>()?;
        let mut samples = vec![(between[0].clone(), curves[0].clone())];
        let (mut changes, mut values) = (Vec::new(), Vec::new());
        for (k, value) in candidates.into_iter().enumerate() {
            if let Some(change) = Change::at(&pencil, &value, &curves[k], &curves[k + 1], name)? {
                changes.push(change);
                values.push(value);
                samples.push((between[k + 1].clone(), curves[k + 1].clone()));
            }
        }
        Ok(Self { changes, samples, notes, members: Members { pencil: Arc::new(pencil), changes: values } })
    }
}

/// For a value that is no candidate.
fn sample_curve(pencil: &Pencil, value: &Rational, name: &str) -> Result<Curve> {
    match pencil.member(&value.clone().into())? {
        Member::Curve(curve) => Ok(curve),
        Member::Area => {
            undefined(format!("for {name} = {value} and nearby the equation holds on an area, so it gives no curves"))
        }
    }
}

impl Change {
    /// `None` if the curve at a candidate and those on both sides of it are proved to be isotopic.
    fn at(pencil: &Pencil, value: &Number, before: &Curve, after: &Curve, name: &str) -> Result<Option<Self>> {
        let before = before.topology()?;
        let differs = |other: &Curve| -> Result<bool> { Ok(before.compare(&other.topology()?)?.difference.is_some()) };
        let degree = value.minimal().poly().degree();
        let sides_differ = differs(after)?;
        let is_examined = degree == 1 || (!sides_differ && degree * pencil.degree() <= HIGHEST_NORM_DEGREE);
        let curve = if is_examined { pencil.member(value)?.curve() } else { None };
        if !sides_differ
            && let Some(curve) = &curve
            && !differs(curve)?
        {
            return Ok(None);
        }
        Ok(Some(Self {
            value: Real::algebraic(value, &Formula::plain(name)),
            curve: if degree == 1 { curve } else { None },
            is_proved: sides_differ || is_examined,
        }))
    }
}

/// Simple values before, between and after ascending numbers, and well away from them.
fn simple_samples(values: &[Number]) -> Vec<Rational> {
    let ends: Vec<Rational> = separate(values).into_iter().flat_map(|(low, high)| [low, high]).collect();
    let (Some(first), Some(last)) = (ends.first(), ends.last()) else { return vec![1.into()] };
    let reach = |end: &Rational| end.clone().abs().max(2.into());
    let (before, after) = (first - reach(first), last + reach(last));
    let mut samples = Vec::new();
    for [low, high] in [vec![before], ends, vec![after]].concat().as_chunks().0 {
        let margin = Rational::from(high - low) / 8u32;
        samples.push(simplest_between(&(low.clone() + &margin), &(high - margin)));
    }
    samples
}
