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
        let jacobian = Jacobian::new(coordinates);
        if (0..3).all(|i| (0..i).all(|j| jacobian.minor(i, j).is_zero())) {
            return undefined("these formulas trace only a curve or a point, not a surface");
        }
        let is_filled = (0..3).any(|i| (0..3).any(|j| jacobian.shows_inverse(i, j)));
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

/// The numerators of the partial derivatives of three functions of u and v.
struct Jacobian<'a> {
    coordinates: &'a [Expr; 3],
    du: [MPoly; 3],
    dv: [MPoly; 3],
}

impl<'a> Jacobian<'a> {
    fn new(coordinates: &'a [Expr; 3]) -> Self {
        let partial =
            |f: &Expr, var| f.numerator.derivative(var) * &f.denominator - &f.numerator * f.denominator.derivative(var);
        let [du, dv] = [U, V].map(|var| coordinates.each_ref().map(|f| partial(f, var)));
        Self { coordinates, du, dv }
    }

    fn minor(&self, i: usize, j: usize) -> MPoly {
        &self.du[i] * &self.dv[j] - &self.du[j] * &self.dv[i]
    }

    /// A linear form and a polynomial with a constant Jacobian give u and v back as polynomials.
    fn shows_inverse(&self, linear: usize, other: usize) -> bool {
        let are_polynomials = [linear, other].iter().all(|&k| self.coordinates[k].denominator.is_constant());
        let minor = self.minor(linear, other);
        are_polynomials && self.coordinates[linear].degree() == 1 && minor.is_constant() && !minor.is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_parameters_fill_a_graph_but_miss_the_handle_of_whitneys_umbrella() {
        let [u, v] = [U, V].map(|var| Expr::polynomial(MPoly::var(var)));
        let standing = |coordinates| Surface::parametric(&coordinates).unwrap().standing;
        assert_eq!(standing([u.clone(), &v + u.pow(2), &u * &v]), Standing::Typed);
        assert_eq!(standing([u.clone(), v.pow(2), u * v]), Standing::Surface);
    }
}
