//! Equations and inequalities, as signs that polynomials in the coordinates and roots must have.

use std::cmp::Ordering;

use super::Term;
use super::tower::{Kind, Norm, Polynomial, Tower};
use crate::algebra::number::Number;
use crate::algebra::real_field::RealField;
use crate::computation::error::Result;
use crate::flint::MPoly;
use crate::notation::expr::Expr;

/// An equation or an inequality. It holds only where its formula is defined.
#[derive(Clone, Debug)]
pub struct Condition {
    pub(crate) term: Term,
    pub(crate) wanted: Wanted,
}

impl Condition {
    /// `term = 0`.
    pub fn zero(term: Term) -> Self {
        Self { term, wanted: Wanted::Zero }
    }

    /// `term > 0`.
    pub fn positive(term: Term) -> Self {
        Self { term, wanted: Wanted::Positive }
    }

    /// `term >= 0`.
    pub fn non_negative(term: Term) -> Self {
        Self { term, wanted: Wanted::NonNegative }
    }

    /// The formula that is compared with zero.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Whether it is `term = 0`.
    pub fn is_equation(&self) -> bool {
        self.wanted == Wanted::Zero
    }

    /// Whether it is `term > 0`.
    pub fn is_strict(&self) -> bool {
        self.wanted == Wanted::Positive
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    Zero,
    Positive,
    NonNegative,
    NonZero,
    /// Any sign will do, but where it changes, so may the conjugate that the formula is.
    Any,
}

impl Wanted {
    pub(crate) fn admits(self, sign: Ordering) -> bool {
        match self {
            Self::Zero => sign.is_eq(),
            Self::Positive => sign.is_gt(),
            Self::NonNegative => sign.is_ge(),
            Self::NonZero => sign.is_ne(),
            Self::Any => true,
        }
    }

    /// Whether it holds at every limit of points at which it holds.
    fn is_closed(self) -> bool {
        !matches!(self, Self::Positive | Self::NonZero)
    }
}

pub struct Clause {
    pub tower: Tower,
    pub polynomial: Polynomial,
    pub wanted: Wanted,
    /// Over the field of the tower.
    pub norm: Norm,
}

impl Clause {
    /// The factors of its norm, over a field that holds its own, or else over Q.
    pub fn factors(&self, field: Option<&RealField>) -> Vec<MPoly> {
        let factor = |f: &MPoly| match field {
            Some(field) => field.normalised(&field.lift(f, &self.tower.field)),
            None => self.tower.field.norm(f).radical(),
        };
        self.norm.factors.iter().map(factor).collect()
    }

    /// Whether one enclosure shows that it fails, or is not defined.
    fn plainly_fails(&self, point: &[Number]) -> bool {
        self.tower.plain_sign(&self.polynomial, point).is_some_and(|sign| !self.wanted.admits(sign))
    }

    /// For a point at which it is defined. `is_on_norm` may be true only if its norm vanishes there.
    fn holds(&self, point: &[Number], is_on_norm: bool) -> bool {
        let Self { tower, polynomial, wanted, .. } = self;
        wanted.admits(if is_on_norm { tower.sign_on_norm(polynomial, point) } else { tower.sign(polynomial, point) })
    }
}

/// Each clause is defined wherever those before it hold.
#[derive(Default)]
pub struct System {
    pub clauses: Vec<Clause>,
}

impl System {
    /// For conditions without an angle.
    pub fn new(conditions: &[Condition]) -> Result<Self> {
        let mut system = Self::default();
        // Each has a field of its own, so that few of its conjugates coincide.
        for condition in conditions {
            let (tower, exprs) = Tower::resolve(&Term::bundle(&[&condition.term])?)?;
            system.add_domain(&tower, &exprs)?;
            system.add_sign(&tower, &exprs[0], condition.wanted)?;
        }
        Ok(system)
    }

    /// The clauses that say where formulas are defined.
    pub fn add_domain(&mut self, tower: &Tower, exprs: &[Expr]) -> Result<()> {
        for root in &tower.roots {
            self.add_divisors(tower, &root.argument)?;
            let is_even = matches!(root.kind, Kind::Root(index) if index.is_multiple_of(2));
            self.add_sign(tower, &root.argument, if is_even { Wanted::NonNegative } else { Wanted::Any })?;
        }
        exprs.iter().try_for_each(|expr| self.add_divisors(tower, expr))
    }

    fn add_divisors(&mut self, tower: &Tower, expr: &Expr) -> Result<()> {
        let rest = expr.denominator.clone().without(&expr.divisors);
        expr.divisors
            .iter()
            .chain([&rest])
            .filter(|f| !f.is_number())
            .try_for_each(|f| self.add(tower, f.clone(), Wanted::NonZero))
    }

    pub fn add_sign(&mut self, tower: &Tower, expr: &Expr, wanted: Wanted) -> Result<()> {
        let f = match wanted {
            Wanted::Positive | Wanted::NonNegative => tower.field.reduce(&expr.numerator * &expr.denominator),
            _ => expr.numerator.clone(),
        };
        self.add(tower, f, wanted)
    }

    fn add(&mut self, tower: &Tower, f: MPoly, wanted: Wanted) -> Result<()> {
        let tower = tower.below(&f);
        self.clauses.push(Clause { norm: tower.norm(&f)?, tower, polynomial: f.into(), wanted });
        Ok(())
    }

    /// Its equations, but for those that may hold all around a point.
    pub fn equations(&self) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(|clause| clause.wanted == Wanted::Zero && !clause.norm.is_zero)
    }

    /// The field of all its numbers.
    pub fn field(&self) -> RealField {
        RealField::join(self.clauses.iter().map(|clause| &clause.tower.field))
    }

    /// Whether a point of which nothing is known satisfies it.
    pub fn holds_at(&self, point: &[Number]) -> bool {
        self.holds(point, |_| false, false)
    }

    /// Whether a point satisfies it. `is_on_norm` may be true only of a clause, by its index, whose
    /// norm vanishes there. `is_limit` says that points which satisfy it tend to this one.
    pub fn holds(&self, point: &[Number], is_on_norm: impl Fn(usize) -> bool, is_limit: bool) -> bool {
        let is_in_doubt = |clause: &Clause| clause.wanted != Wanted::Any && !(is_limit && clause.wanted.is_closed());
        // One clause that plainly fails spares the others their algebra.
        if self.clauses.iter().any(|clause| is_in_doubt(clause) && clause.plainly_fails(point)) {
            return false;
        }
        let mut clauses = self.clauses.iter().enumerate();
        clauses.all(|(index, clause)| {
            !is_in_doubt(clause) || clause.holds(point, clause.norm.is_zero || is_on_norm(index))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::notation::expr::Var;

    #[test]
    fn a_formula_holds_only_where_its_roots_and_divisors_allow() -> Result<()> {
        // √x (x - 1) / (x - 1) ≥ 0
        let x = Term::variable(Var::X)?;
        let divisor = x.minus(&1.into())?;
        let system = System::new(&[Condition::non_negative(x.sqrt()?.times(&divisor)?.divide(&divisor)?)])?;
        assert_eq!([-1, 0, 1, 2].map(|x| system.holds_at(&[x, 0].map(number))), [false, true, false, true]);
        Ok(())
    }

    #[test]
    fn a_limit_inherits_a_weak_inequality_but_not_a_strict_one() -> Result<()> {
        let x = Term::variable(Var::X)?;
        let at_limit =
            |condition| System::new(&[condition]).map(|system| system.holds(&[0, 0].map(number), |_| true, true));
        assert!(at_limit(Condition::non_negative(x.clone()))? && !at_limit(Condition::positive(x))?);
        Ok(())
    }
}
