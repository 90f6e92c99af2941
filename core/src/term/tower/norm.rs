//! The product of all the conjugates of a formula, kept as factors.

use super::{Kind, Root, Tower};
use crate::algebra::polynomials::{THETA, U};
use crate::computation::error::{Error, Result};
use crate::flint::MPoly;
use crate::term::limits::MOST_DEGREE;
use crate::term::symbols::FIRST_ATOM;

/// The highest estimate of the degree of a norm over two or more roots.
const HIGHEST_NORM_DEGREE: f64 = 60.0;

/// The highest degree of all the pieces that absolute values give.
const HIGHEST_TOTAL_DEGREE: usize = 200;

/// The factors of the conjugates' product.
#[derive(Default)]
pub struct Norm {
    /// Outside their zeros, a conjugate vanishes only if it does so all around.
    pub factors: Vec<MPoly>,
    /// Whether a conjugate may vanish all around.
    pub is_zero: bool,
}

impl Norm {
    fn add(&mut self, f: MPoly) {
        if f.is_zero() {
            self.is_zero = true;
            return;
        }
        for factor in f.cheap_factors() {
            if !factor.is_number() && !self.factors.contains(&factor) {
                self.factors.push(factor);
            }
        }
    }
}

impl Tower {
    /// For a tower that is all [`below`](Self::below) `f`.
    pub fn norm(&self, f: &MPoly) -> Result<Norm> {
        self.check_degree(f)?;
        let norm = self.eliminate(f)?;
        if !norm.is_zero || self.roots.iter().all(|root| root.kind == Kind::Abs) {
            return Ok(norm);
        }
        // A factor that some conjugates make zero may hold the zeros of others. Those of f - u
        // make none zero, and the lowest coefficient in u is the product of those that are not.
        let shifted = self.eliminate(&(f - MPoly::var(U)))?;
        if shifted.is_zero {
            return Err(Error::Refused(
                "a denominator under a root may be zero on a whole region, which is not supported".into(),
            ));
        }
        let mut norm = Norm { factors: Vec::new(), is_zero: true };
        for factor in shifted.factors {
            norm.add(factor.coefficients(U).into_iter().find(|c| !c.is_zero()).expect("a factor is not zero"));
        }
        Ok(norm)
    }

    /// One factor at a time, so that the pieces of a maximum are not repeated.
    fn eliminate(&self, f: &MPoly) -> Result<Norm> {
        let mut norm = Norm::default();
        norm.add(f.clone());
        for root in self.roots.iter().rev() {
            for factor in std::mem::take(&mut norm.factors) {
                for free in root.eliminate_from(factor) {
                    norm.add(self.field.reduce(free));
                }
            }
            let total: usize = norm.factors.iter().map(MPoly::degree_in_unknowns).sum();
            if root.kind == Kind::Abs && norm.factors.len() > 2 && total > HIGHEST_TOTAL_DEGREE {
                return Err(Error::Refused(format!(
                    "each absolute value, min or max may double the number of pieces, and the degrees of these add \
                    up to more than the limit of {HIGHEST_TOTAL_DEGREE}"
                )));
            }
        }
        Ok(norm)
    }

    /// An error if the norm of `f` would be too large.
    fn check_degree(&self, f: &MPoly) -> Result<()> {
        // A root weighs as much as its argument, over its index.
        let mut weights = vec![1.0; FIRST_ATOM.max(self.roots.last().map_or(0, |root| root.var + 1))];
        weights[THETA] = 0.0;
        let (mut sheets, mut count) = (1.0, 0);
        for root in &self.roots {
            weights[root.var] = root.fraction().into_iter().map(|g| weighted_degree(g, &weights)).sum();
            if let Kind::Root(index) = root.kind {
                weights[root.var] /= f64::from(index);
                sheets *= f64::from(index);
                count += 1;
            }
        }
        let estimate = sheets * weighted_degree(f, &weights);
        let limit = if count > 1 { HIGHEST_NORM_DEGREE } else { MOST_DEGREE };
        if count > 0 && (estimate > limit || sheets > MOST_DEGREE) {
            return Err(Error::Refused(format!(
                "each root multiplies the degree, and removing {} here gives a degree of about {:.0}, past the limit of {limit}",
                if count == 1 { "the one".to_owned() } else { format!("the {count}") },
                estimate.max(sheets)
            )));
        }
        Ok(())
    }
}

impl Root {
    /// Polynomials without it whose product is that of `f` over all its values.
    fn eliminate_from(&self, f: MPoly) -> Vec<MPoly> {
        let ([top, bottom], degree) = (self.fraction(), f.degree(self.var));
        match self.kind {
            _ if degree == 0 => vec![f],
            Kind::Abs => [top, &-top].map(|top| f.at_fraction(self.var, top, bottom, degree)).into(),
            Kind::Root(index) => {
                vec![f.resultant(&(bottom * MPoly::var(self.var).pow(index as usize) - top), self.var)]
            }
        }
    }
}

fn weighted_degree(f: &MPoly, weights: &[f64]) -> f64 {
    let of_monomial = |powers: &[usize]| powers.iter().zip(weights).map(|(&e, w)| e as f64 * w).sum::<f64>();
    f.terms().map(|(powers, _)| of_monomial(&powers)).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::polynomials::{X, Y};
    use crate::notation::expr::Var;
    use crate::term::Term;

    fn norm(term: &Term) -> Result<Norm> {
        let (tower, exprs) = Tower::resolve(&Term::bundle(&[term])?)?;
        tower.norm(&exprs[0].numerator)
    }

    #[test]
    fn a_root_is_squared_away_and_an_absolute_value_splits() -> Result<()> {
        let (x, y) = (Term::variable(Var::X)?, Term::variable(Var::Y)?);
        let product = |norm: Norm| MPoly::product(norm.factors).primitive();
        assert_eq!(product(norm(&y.minus(&x.sqrt()?)?)?), (MPoly::var(Y).pow(2) - MPoly::var(X)).primitive());
        assert_eq!(product(norm(&y.minus(&x.abs()?)?)?), MPoly::var(X).pow(2) - MPoly::var(Y).pow(2));
        Ok(())
    }

    #[test]
    fn a_conjugate_that_vanishes_all_around_does_not_hide_the_others() -> Result<()> {
        // The conjugates of x - √(x²) are 0 and 2x.
        let x = Term::variable(Var::X)?;
        let norm = norm(&x.minus(&x.times(&x)?.sqrt()?)?)?;
        assert!(norm.is_zero);
        assert_eq!(norm.factors, [MPoly::var(X)]);
        Ok(())
    }
}
