//! The derivative of a formula, by the chain rule over its symbols.

use super::Term;
use super::limits::Size;
use super::symbols::{ANGLES, Atom, FIRST_ATOM, TANGENT};
use crate::computation::error::Result;
use crate::notation::expr::{Expr, Var};

/// A variable of the rational function, and its own derivative.
struct Change {
    var: usize,
    rate: Expr,
}

impl Term {
    /// The partial derivative. It is not defined where a root or an absolute value that depends on
    /// the variable is zero.
    ///
    /// ```
    /// use curvetop_core::{Term, Var};
    /// let t = Term::variable(Var::T)?;
    /// assert_eq!(t.times(&t.cos()?)?.derivative(Var::T)?.to_string(), "cos(t) - sin(t)*t");
    /// # Ok::<(), curvetop_core::Error>(())
    /// ```
    pub fn derivative(&self, var: Var) -> Result<Self> {
        Self::variable(var)?;
        let mut changes = vec![Change { var: var.0, rate: 1.into() }];
        for (index, rate) in self.symbols.angles().filter(|(index, _)| ANGLES[*index] == var.0) {
            let secant_squared = Expr::from(1) + Expr::from(Var(TANGENT + index)).pow(2);
            changes.push(Change { var: TANGENT + index, rate: secant_squared * Expr::from(rate.clone()) });
        }
        // The logarithmic derivative of an n-th root is that of its radicand, over n.
        for (symbol, atom) in (FIRST_ATOM..).zip(&self.symbols.atoms) {
            let Some(argument) = atom.argument() else { continue };
            let inner = total(argument, &changes)?;
            if !inner.is_zero() {
                let index = if let Atom::Root { index, .. } = atom { i64::from(*index) } else { 1 };
                let rate = (inner * Expr::from(Var(symbol))).divide(&(argument * Expr::from(index)))?;
                changes.push(Change { var: symbol, rate });
            }
        }
        Self::tidied(total(&self.expr, &changes)?, self.symbols.clone())
    }
}

fn total(f: &Expr, changes: &[Change]) -> Result<Expr> {
    let Expr { numerator: top, denominator: bottom, divisors, .. } = f;
    Size::of_product(f, &f.parts()[1]).check()?;
    let mut sum = Expr::from(0).remembering(divisors);
    for Change { var, rate } in changes.iter().filter(|change| f.degree_in(Var(change.var)) > 0) {
        let partial = Expr::ratio(top.derivative(*var) * bottom - top * bottom.derivative(*var), &bottom.pow(2));
        Size::of_product(&partial, rate).check()?;
        sum = sum + partial * rate;
    }
    Ok(sum)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_and_angles_follow_the_chain_rule() -> Result<()> {
        let [x, u, v] = [Var::X, Var::U, Var::V].map(|var| Term::variable(var).unwrap());
        let inner = x.times(&x)?.plus(&1.into())?.sqrt()?;
        let outer = x.plus(&inner)?.root(3)?;
        // The derivative of x + inner is that sum over inner.
        assert!(outer.derivative(Var::X)?.times(&inner)?.times(&3.into())?.minus(&outer)?.is_zero());
        assert!(x.abs()?.derivative(Var::X)?.times(&x)?.minus(&x.abs()?)?.is_zero());
        let angle = u.times(&3.into())?.minus(&v)?;
        assert!(angle.sin()?.derivative(Var::U)?.minus(&angle.cos()?.times(&3.into())?)?.is_zero());
        assert!(angle.cos()?.derivative(Var::V)?.minus(&angle.sin()?)?.is_zero());
        Ok(())
    }
}
