//! Unions of curves, and intersections of surfaces.

use super::implicit::without;
use super::{Curve, Member};
use crate::algebra::polynomials::{U, V, X, Y, Z};
use crate::algebra::relations::lowest_relations;
use crate::error::{Result, attempt, undefined};
use crate::expr::{Expr, homogeneous};
use crate::flint::{MPoly, Poly};
use crate::parametric::Piece;
use crate::parametric::function::Function;
use crate::parametric::map::Map;

impl Curve {
    /// The union of curves of any kinds. Among space curves, a plane curve lies in z = 0.
    pub fn union(curves: &[Self]) -> Result<Self> {
        let Some(dimension) = curves.iter().map(|curve| curve.dimension).max() else {
            return undefined("a union needs a curve");
        };
        let (mut members, mut owners) = (Vec::new(), 0);
        for curve in curves {
            let first_owner = owners;
            for mut member in curve.members.iter().cloned() {
                match &mut member {
                    Member::Implicit(equations) => {
                        equations.extend((curve.dimension < dimension).then(|| MPoly::var(Z)))
                    }
                    Member::Traced(Piece { map, covers }) => {
                        let flat = Function::new(&Poly::zero(), &Poly::zero(), &Poly::one(), map.p());
                        *map = Map::new(map.coordinates.iter().cloned().chain([flat]).take(dimension).collect());
                        for cover in covers {
                            cover.owner += first_owner;
                            owners = owners.max(cover.owner + 1);
                        }
                    }
                }
                members.push(member);
            }
        }
        Ok(Self::new(dimension, members))
    }
}

/// A whole algebraic surface.
#[derive(Clone, Debug)]
pub struct Surface(Expr);

impl Surface {
    /// The zeros of a formula in x, y and z.
    pub fn implicit(formula: &Expr) -> Result<Self> {
        formula.require_only(&[X, Y, Z], "the equation of a surface")?;
        if formula.is_zero() {
            return undefined("this equation is 0 = 0: it holds in the whole of space");
        }
        Ok(Self(Expr::polynomial(without(formula.numerator.primitive(), &formula.divisors))))
    }

    /// The closure of the image of three rational functions of u and v.
    pub fn parametric(coordinates: &[Expr; 3]) -> Result<Self> {
        coordinates.iter().try_for_each(|f| f.require_only(&[U, V], "the parametrization of a surface"))?;
        let [du, dv] = [U, V].map(|var| {
            coordinates
                .each_ref()
                .map(|f| f.numerator.derivative(var) * &f.denominator - &f.numerator * f.denominator.derivative(var))
        });
        if (0..3).all(|i| (0..i).all(|j| &du[i] * &dv[j] == &du[j] * &dv[i])) {
            return undefined("these formulas trace only a curve or a point, not a surface");
        }
        attempt(|| Ok(Self(Expr::polynomial(lowest_relations(&homogeneous(coordinates), &[]).remove(0)))))
    }

    /// The polynomial that is zero on it.
    pub fn equation(&self) -> &Expr {
        &self.0
    }

    /// The curve in which two surfaces meet.
    pub fn intersect(&self, other: &Self) -> Result<Curve> {
        Curve::in_space(vec![self.0.numerator.clone(), other.0.numerator.clone()])
    }
}
