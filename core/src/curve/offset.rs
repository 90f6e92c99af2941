//! Offsets of plane curves.

use rug::Rational;

use super::Curve;
use super::parametrized::{image, weierstrass};
use crate::algebra::eliminate::common_factor;
use crate::algebra::polynomials::{X, Y, Z};
use crate::algebra::relations::lowest_relations;
use crate::error::{Result, attempt, undefined};
use crate::flint::{MPoly, Poly};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::part::{Filter, Image, Part, Standing, Zeros};

impl Curve {
    /// The points at this distance along the normals of a plane curve, on both sides.
    pub fn offset(&self, distance: &Rational) -> Result<Self> {
        if self.dimension != 2 {
            return undefined(
                "only a plane curve has an offset; around a space curve the points at one distance form a surface",
            );
        }
        if distance.is_zero() {
            return Ok(self.clone());
        }
        attempt(|| {
            let mut parts = Vec::new();
            for own in self.parts.iter() {
                match own.birational() {
                    Some(base) if base.map.is_rational() => parts.extend(of_rational(base, distance)),
                    _ if !own.is_whole() => return undefined("the offset of an arc needs a rational arc"),
                    _ => parts.extend(own.equation().factors().iter().flat_map(|(f, _)| of_implicit(f, distance))),
                }
            }
            if parts.is_empty() {
                undefined("this curve has no normals, so it has no offset")
            } else {
                Ok(Self::new(2, parts))
            }
        })
    }
}

/// With s² the square of the speed: one hyperelliptic curve, or two rational ones if s is rational.
fn of_rational(base: &Image, distance: &Rational) -> Vec<Part> {
    let [dx, dy] = [0, 1].map(|axis| &base.map.velocity().coordinates[axis]);
    let normal = [&dy.b * &dx.a, -(&dx.b * &dy.a)];
    let (root, p) = weierstrass(&(normal[0].pow(2) + normal[1].pow(2)));
    let is_rational = p == Poly::one();
    let side = |sign: i32| {
        let coordinate = |(f, normal): (&Function, _)| {
            let zero = Poly::zero();
            let (plain, times_s) = if is_rational { (normal, &zero) } else { (&zero, normal) };
            Function::new(&f.b, &zero, &f.a, &p)
                .plus(&(distance.clone() * sign), &Function::new(plain, times_s, &(&root * &p), &p))
        };
        image(&Map::new(base.map.coordinates.iter().zip(&normal).map(coordinate).collect()), &base.covers)
    };
    [1, -1].into_iter().take(1 + usize::from(is_rational)).map(side).collect()
}

/// The image of the curve's double cover on which the gradient has a length. Nothing for the
/// isotropic lines, on which that is zero.
fn of_implicit(f: &MPoly, distance: &Rational) -> Vec<Part> {
    // The length is the first variable, so that its square leads its equation.
    let (f, length) = (f.renamed(&[(X, Y), (Y, Z)]), MPoly::var(X));
    let gradient = [Y, Z].map(|var| f.derivative(var));
    let square = (gradient[0].pow(2) + gradient[1].pow(2)) % &f;
    if square.is_zero() {
        return Vec::new();
    }
    let moved = |var: usize| MPoly::var(var) * &length + gradient[var - 1].scaled(distance);
    let relations = lowest_relations(&[moved(Y), moved(Z), length.clone()], &[length.pow(2) - square, f]);
    // There are several if a circle shrinks to its centre, which is then an isolated point.
    let curve = common_factor(&relations);
    let centres = MPoly::sum(relations.iter().map(|g| (g / &curve).pow(2)));
    let part = |(f, standing)| Part::Zeros(Zeros { equations: vec![f], standing, filter: Filter::None });
    [(curve, Standing::Offset), (centres, Standing::Typed)]
        .into_iter()
        .filter(|(f, _)| !f.is_constant())
        .map(part)
        .collect()
}
