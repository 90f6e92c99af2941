//! Curves from equations.

use super::Curve;
use crate::algebra::eliminate::common_factor;
use crate::algebra::polynomials::{X, Y, Z};
use crate::birational::space::{Decomposition, has_curve};
use crate::computation::error::{Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::notation::formula::Formula;
use crate::part::{Part, Zeros};
use crate::space::shadow::Source;

impl Curve {
    /// The closure of the real points at which one formula in x and y, or two or more in x, y and z,
    /// are defined and zero.
    pub fn implicit(formulas: &[Expr]) -> Result<Self> {
        match formulas {
            [] => undefined("a curve needs an equation"),
            [only] => Ok(Self::new(2, vec![Part::Zeros(in_plane(only)?)])),
            _ => Ok(Self::new(3, in_space(formulas)?.into_iter().map(Part::Zeros).collect())),
        }
    }
}

fn in_plane(formula: &Expr) -> Result<Zeros> {
    if formula.numerator.degree(Z) > 0 {
        return undefined("one equation with z in it is a surface, not a curve; give a second one, as in curve(f, g)");
    }
    formula.require_only(&[X, Y], "the equation of a plane curve")?;
    if formula.is_zero() {
        return undefined("this equation is 0 = 0: it holds in the whole plane");
    }
    let divisors = formula.undefined(&[X, Y]);
    let defined = |f: &MPoly| f.primitive().without(&divisors);
    Ok(Zeros {
        factors: formula.factors.iter().map(defined).collect(),
        ..off(vec![defined(&formula.numerator)], &divisors)
    })
}

fn in_space(formulas: &[Expr]) -> Result<Vec<Zeros>> {
    formulas.iter().try_for_each(|f| f.require_only(&[X, Y, Z], "the equation of a space curve"))?;
    let divisors: Vec<MPoly> = formulas.iter().flat_map(|f| f.undefined(&[X, Y, Z])).collect();
    let equations: Vec<MPoly> =
        formulas.iter().filter(|f| !f.is_zero()).map(|f| f.numerator.primitive().without(&divisors)).collect();
    if equations.is_empty() {
        return undefined("these equations are 0 = 0: they hold in the whole of space");
    }
    attempt(|| {
        let components = apart_from(space_equations(equations)?, &divisors);
        Ok(components.into_iter().map(|component| off(component, &divisors)).collect())
    })
}

/// The zeros at which no divisor vanishes. None may vanish on a whole component.
fn off(equations: Vec<MPoly>, divisors: &[MPoly]) -> Zeros {
    let mut guards: Vec<MPoly> = Vec::new();
    for (factor, _) in divisors.iter().flat_map(MPoly::squarefree_factors) {
        if !guards.contains(&factor) {
            guards.push(factor);
        }
    }
    Zeros { guards, ..Zeros::whole(equations) }
}

fn nowhere() -> Vec<MPoly> {
    vec![MPoly::var(Z), MPoly::int(1)]
}

/// Square-free equations with the same zeros; an error if those hold a surface.
pub(super) fn space_equations(equations: Vec<MPoly>) -> Result<Vec<MPoly>> {
    let common = common_factor(&equations);
    if !common.is_constant() {
        let factor = Formula::polynomial(&common.radical(), &[]).text;
        return undefined(format!(
            "the equations have the common factor {factor}, so they hold on a whole surface and give no curve"
        ));
    }
    Ok(if equations.iter().any(MPoly::is_constant) {
        nowhere()
    } else {
        equations.iter().map(MPoly::radical).collect()
    })
}

/// Equations for the components of a space curve that do not lie on the divisors.
fn apart_from(equations: Vec<MPoly>, divisors: &[MPoly]) -> Vec<Vec<MPoly>> {
    let divisor = MPoly::product(divisors.iter().cloned());
    if divisor.is_constant() || !has_curve(&[equations.clone(), vec![divisor.clone()]].concat()) {
        return vec![equations];
    }
    let components = Decomposition::new(&[Source::Equations(equations)]).parts();
    let kept: Vec<Vec<MPoly>> =
        components.iter().filter(|part| !part.lies_on(&divisor)).map(|part| part.equations()).collect();
    if kept.is_empty() { vec![nowhere()] } else { kept }
}
