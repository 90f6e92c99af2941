//! Curves from equations.

use super::{Curve, Member};
use crate::algebra::eliminate::common_factor;
use crate::algebra::polynomials::{X, Y, Z};
use crate::birational::space::{Decomposition, has_curve};
use crate::error::{Result, attempt, undefined};
use crate::expr::Expr;
use crate::flint::MPoly;
use crate::formula::Formula;

impl Curve {
    /// The zeros of one formula in x and y, or of two or more in x, y and z. Components on which a
    /// denominator vanishes are dropped.
    pub fn implicit(formulas: &[Expr]) -> Result<Self> {
        if let [only] = formulas {
            if only.numerator.degree(Z) > 0 {
                return undefined(
                    "one equation with z in it is a surface, not a curve; give a second one, as in curve(f, g)",
                );
            }
            only.require_only(&[X, Y], "the equation of a plane curve")?;
        }
        formulas.iter().try_for_each(|f| f.require_only(&[X, Y, Z], "the equation of a space curve"))?;
        let divisors: Vec<MPoly> = formulas.iter().flat_map(|f| f.divisors.clone()).collect();
        let equations: Vec<MPoly> =
            formulas.iter().filter(|f| !f.is_zero()).map(|f| without(f.numerator.primitive(), &divisors)).collect();
        match (formulas.len(), &equations[..]) {
            (0, _) => undefined("a curve needs an equation"),
            (1, []) => undefined("this equation is 0 = 0: it holds in the whole plane"),
            (_, []) => undefined("these equations are 0 = 0: they hold in the whole of space"),
            (1, _) => Ok(Self::new(2, vec![Member::Implicit(equations)])),
            _ => attempt(|| Self::in_space(equations)?.apart_from(&divisors)),
        }
    }

    pub(crate) fn in_space(equations: Vec<MPoly>) -> Result<Self> {
        let common = common_factor(&equations);
        if !common.is_constant() {
            let factor = Formula::polynomial(&common.radical(), &[]).text;
            return undefined(format!(
                "the equations have the common factor {factor}, so they share a whole surface; divide it out"
            ));
        }
        let equations = if equations.iter().any(MPoly::is_constant) {
            vec![MPoly::var(Z), MPoly::int(1)]
        } else {
            equations.iter().map(MPoly::radical).collect()
        };
        Ok(Self::new(3, vec![Member::Implicit(equations)]))
    }

    /// A space curve from equations, without the components that lie on the divisors.
    fn apart_from(self, divisors: &[MPoly]) -> Result<Self> {
        let [Member::Implicit(equations)] = &self.members[..] else { unreachable!("made from equations") };
        let divisor =
            MPoly::product(divisors.iter().filter(|f| !f.is_zero() && f.variables().iter().all(|&v| v <= Z)).cloned());
        if divisor.is_constant()
            || (equations.len() == 2 && !has_curve(&[equations.clone(), vec![divisor.clone()]].concat()))
        {
            return Ok(self);
        }
        let parts = Decomposition::new(&self.sources()).parts();
        let mut kept: Vec<Member> = parts
            .iter()
            .filter(|part| !part.lies_on(&divisor))
            .map(|part| Member::Implicit(part.equations()))
            .collect();
        kept.extend(kept.is_empty().then(|| Member::Implicit(vec![MPoly::var(Z), MPoly::int(1)])));
        Ok(Self::new(3, kept))
    }
}

/// Without the factors that it shares with the divisors.
pub(super) fn without(mut f: MPoly, divisors: &[MPoly]) -> MPoly {
    for divisor in divisors.iter().filter(|divisor| !divisor.is_zero()) {
        while let Some(shared) = Some(f.gcd(divisor)).filter(|shared| !shared.is_constant()) {
            f = f / shared;
        }
    }
    f
}
