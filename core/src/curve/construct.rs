//! Unions of curves, and intersections of surfaces.

use super::Curve;
use super::implicit::space_equations;
use crate::algebra::polynomials::{U, V, X, Y, Z};
use crate::algebra::relations::lowest_relations;
use crate::computation::error::{Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, homogeneous};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::part::{Image, Part, Standing, Zeros};

impl Curve {
    /// The union of curves of any kinds. Among space curves, a plane curve lies in z = 0.
    pub fn union(curves: &[Self]) -> Result<Self> {
        let Some(dimension) = curves.iter().map(|curve| curve.dimension).max() else {
            return undefined("a union needs a curve");
        };
        if let [only] = curves {
            return Ok(only.clone());
        }
        let (mut parts, mut owners) = (Vec::new(), 0);
        for curve in curves {
            let first_owner = owners;
            for part in curve.parts.iter() {
                let part = if curve.dimension < dimension { attempt(|| in_space(part))? } else { Some(part.clone()) };
                let Some(mut part) = part else { continue };
                if let Part::Image(image) = &mut part {
                    for cover in &mut image.covers {
                        cover.owner += first_owner;
                        owners = owners.max(cover.owner + 1);
                    }
                }
                parts.push(part);
            }
        }
        Ok(Self::new(dimension, parts).rounded(curves.iter().any(|curve| curve.is_rounded)))
    }
}

/// A plane part, in the plane z = 0. `None` for a point that no parameter reaches.
fn in_space(part: &Part) -> Result<Option<Part>> {
    let field = part.field();
    let zeros = match part {
        Part::Zeros(zeros) => Some(zeros.clone()),
        Part::Image(image) if image.map.is_constant() => image.to_point(),
        // In space, only a part that is given by equations can tell its own from those of its conjugates.
        Part::Image(image) if image.is_whole() && !image.is_birational && !field.is_rational() => {
            Some(Zeros { field: field.clone(), ..Zeros::whole(vec![part.equation(&field)]) })
        }
        Part::Image(image) => return Ok(Some(Part::Image(flat_image(image)))),
    };
    zeros.map(|zeros| zeros.in_space().map(Part::Zeros)).transpose()
}

/// With 0 for a third coordinate.
fn flat_image(plane: &Image) -> Image {
    let mut image = plane.with_covers(plane.covers.clone());
    image.map = Map::new(plane.map.coordinates.iter().cloned().chain([Function::zero(plane.map.p())]).collect());
    if !plane.map.field().is_rational() {
        image.equations = None;
    }
    if let Some(equations) = &mut image.equations {
        equations.push(MPoly::var(Z));
    }
    image
}

/// A whole algebraic surface.
#[derive(Clone, Debug)]
pub struct Surface {
    equation: Expr,
    standing: Standing,
}

impl Surface {
    /// The zeros of a formula in x, y and z.
    pub fn implicit(formula: &Expr) -> Result<Self> {
        formula.require_only(&[X, Y, Z], "the equation of a surface")?;
        if formula.is_zero() {
            return undefined("this equation is 0 = 0: it holds in the whole of space");
        }
        let equation = Expr::polynomial(formula.numerator.primitive().without(&formula.divisors));
        Ok(Self { equation, standing: Standing::Typed })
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
        // A linear form and a polynomial with a constant Jacobian give u and v back as polynomials.
        let are_invertible = |i: usize, j: usize| {
            let jacobian = &du[i] * &dv[j] - &du[j] * &dv[i];
            let are_polynomials = [i, j].iter().all(|&k| coordinates[k].denominator.is_constant());
            are_polynomials && coordinates[i].degree() == 1 && jacobian.is_constant() && !jacobian.is_zero()
        };
        let is_filled = (0..3).any(|i| (0..3).any(|j| are_invertible(i, j)));
        attempt(|| {
            let equation = Expr::polynomial(lowest_relations(&homogeneous(coordinates), &[]).remove(0));
            Ok(Self { equation, standing: if is_filled { Standing::Typed } else { Standing::Surface } })
        })
    }

    /// The polynomial that is zero on it.
    pub fn equation(&self) -> &Expr {
        &self.equation
    }

    /// The curve in which two surfaces meet.
    pub fn intersect(&self, other: &Self) -> Result<Curve> {
        let equations = space_equations(vec![self.equation.numerator.clone(), other.equation.numerator.clone()])?;
        let zeros = Zeros { standing: self.standing.min(other.standing), ..Zeros::whole(equations) };
        Ok(Curve::new(3, vec![Part::Zeros(zeros)]))
    }
}
