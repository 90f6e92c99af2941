//! The members of a family, and the values between which their topology is constant.

use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y, Z};
use crate::computation::error::{Error, Result};
use crate::computation::progress;
use crate::curve::{Curve, Figure};
use crate::flint::{MPoly, Poly};
use crate::notation::expr::{Expr, Var};
use crate::sweep::frame::Frame;
use crate::term::system::{Condition, System, Wanted};

/// The conditions, with z for their parameter.
pub struct Pencil {
    conditions: Vec<Condition>,
    /// Square-free and over Q. The curves change only where its zeros do, or the divisor takes some.
    carrier: MPoly,
    /// Square-free, and coprime to the carrier.
    divisor: MPoly,
}

/// What the conditions give at one value.
pub enum Member {
    Curve(Curve),
    Area,
}

impl Member {
    pub fn curve(self) -> Option<Curve> {
        match self {
            Self::Curve(curve) => Some(curve),
            Self::Area => None,
        }
    }
}

impl Pencil {
    pub fn new(given: &[Condition], parameter: Var) -> Result<Self> {
        let mut conditions = Vec::new();
        for condition in given {
            conditions
                .push(Condition { term: condition.term.substitute(parameter, &Var::Z.into())?, ..condition.clone() });
        }
        // With roots or inequalities, the guards count as part of the carrier.
        let is_rational = conditions.len() == 1 && conditions[0].term.to_expr().is_some();
        let (mut of_carrier, mut of_divisor) = (Vec::new(), Vec::new());
        for clause in &System::new(&conditions)?.clauses {
            if is_rational && clause.wanted == Wanted::NonZero {
                of_divisor.extend(clause.factors(None));
            } else {
                of_carrier.extend(clause.factors(None));
            }
        }
        let [carrier, divisor] = [of_carrier, of_divisor].map(|factors| MPoly::product(factors).radical());
        Ok(Self { conditions, carrier: &carrier / carrier.gcd(&divisor), divisor })
    }

    /// Of the carrier, in x and y.
    pub fn degree(&self) -> usize {
        self.carrier.terms().map(|(powers, _)| powers[X] + powers[Y]).max().unwrap_or(0)
    }

    /// A polynomial in the parameter between whose roots the topology is constant.
    ///
    /// Any frame in which the carrier is monic in y gives one, so a few rule out more. No more shears
    /// fail to be monic than the carrier has degree.
    pub fn candidates(&self) -> Poly {
        progress::begin("finding the critical parameters", 0);
        let [vanishing, undefined] = [&self.carrier, &self.divisor].map(|f| f.content(X).content(Y));
        let (f, divisor) = (&self.carrier / &vanishing, &self.divisor / &undefined);
        let monic = Frame::sequence(2).filter(|frame| frame.express(&f).leading_in(Y).degree(X) == 0);
        let critical = monic.take(3).map(|frame| critical_values(&frame.express(&f), &frame.express(&divisor)));
        critical.fold(Poly::zero(), |gcd, g| gcd.gcd(&g)) * (vanishing * undefined).to_poly(Z)
    }

    pub fn member(&self, value: &Number) -> Result<Member> {
        match self.member_if_defined(value) {
            // A denominator is zero, or a root is not real, so the formula is defined nowhere.
            Err(Error::Undefined(_)) => Curve::implicit(&[1.into()]).map(Member::Curve),
            settled => settled,
        }
    }

    fn member_if_defined(&self, value: &Number) -> Result<Member> {
        let mut conditions = Vec::new();
        for condition in &self.conditions {
            conditions.push(Condition { term: condition.term.at(Var::Z, value)?, ..condition.clone() });
        }
        if matches!(&conditions[..], [only] if only.term.to_expr().is_some_and(Expr::is_zero)) {
            return Ok(Member::Area);
        }
        match Figure::new(&conditions)? {
            Figure::Curve(curve) => Ok(Member::Curve(curve)),
            _ => Ok(Member::Area),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xyz};

    #[test]
    fn a_cubic_changes_where_its_discriminant_vanishes() {
        let [x, y, a] = xyz();
        let cubic = y.pow(2) - x.pow(3) + int(3) * x - a;
        assert_eq!(critical_values(&cubic, &int(1)).primitive(), Poly::small(&[-4, 0, 1]));
    }

    #[test]
    fn a_denominator_counts_where_it_takes_an_isolated_point() {
        let [x, y, a] = xyz();
        let critical = critical_values(&(x.pow(2) + y.pow(2)), &(x - a + int(5)));
        assert_eq!(critical.primitive(), Poly::small(&[-5, 1]));
    }
}
