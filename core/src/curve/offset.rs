//! Offsets of plane curves.

mod envelope;
mod side;

use envelope::envelope;
use rug::Rational;
pub use side::Side;

use super::Curve;
use super::double_cover::Weierstrass;
use super::parametrized::image;
use crate::algebra::eliminate::common_factor;
use crate::algebra::polynomials::{T, X, Y, Z};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::relations::lowest_relations;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::part::{Image, Part, Standing, Zeros};
use crate::term::Term;

impl Curve {
    /// The points at this distance along the normals of a plane curve, on both sides.
    pub fn offset(&self, distance: &Rational) -> Result<Self> {
        self.offset_by(&distance.clone().into())
    }

    /// The same for any real distance.
    pub fn offset_by(&self, distance: &Term) -> Result<Self> {
        self.require_plane_for_offset()?;
        attempt(|| {
            let value = distance.value()?;
            if value.is_zero() {
                return Ok(self.clone());
            }
            let field = RealField::join(&[Part::common_field(2, &self.parts), value.field()]);
            let mut parts = Vec::new();
            for part in self.parts.iter() {
                parts.extend(of_part(part, &value.over(&field), &field)?);
            }
            if parts.is_empty() {
                return undefined("this curve has no normals, so it has no offset");
            }
            Ok(Self::new(2, parts).rounded(self.is_rounded || distance.is_rounded()))
        })
    }

    fn require_plane_for_offset(&self) -> Result<()> {
        if self.dimension != 2 {
            return undefined(
                "only a plane curve has an offset; around a space curve the points at one distance form a surface",
            );
        }
        Ok(())
    }
}

fn of_part(part: &Part, distance: &RealPoly, field: &RealField) -> Result<Vec<Part>> {
    let has_conditions = |base: &Image| base.covers.iter().any(|cover| !cover.conditions.is_empty());
    if let Some(base) = part.birational().filter(|base| base.map.is_rational() && !has_conditions(base)) {
        return of_rational(base, distance, field);
    }
    if !part.is_whole() {
        return undefined(
            "the offset of part of a curve needs a rational arc, as param(X, Y, t = a..b) and bezier give",
        );
    }
    if !part.field().is_rational() {
        return Err(Error::Refused(
            "the offset of a curve with irrational coefficients needs a rational parametrization".into(),
        ));
    }
    Ok(part.equation(&part.field()).factors().iter().flat_map(|(f, _)| of_implicit(f, distance)).collect())
}

fn of_rational(base: &Image, distance: &RealPoly, field: &RealField) -> Result<Vec<Part>> {
    let coordinates: Vec<Function> = base.map.coordinates.iter().map(|f| f.over(field)).collect();
    Offset::new(&coordinates, distance, field).maps.iter().map(|map| image(map, &base.covers)).collect()
}

/// Both sides of a rational curve.
struct Offset {
    /// With s² the square-free part of the square of the speed: one hyperelliptic map, or if that is 1,
    /// the rational maps for s = 1 and s = -1.
    maps: Vec<Map>,
    /// A positive distance is to the right where this has the sign of s.
    rightward: RealPoly,
}

impl Offset {
    fn new(coordinates: &[Function], distance: &RealPoly, field: &RealField) -> Self {
        let [dx, dy] = [0, 1].map(|axis| coordinates[axis].derivative());
        let normal = [&dy.b * &dx.a, -(&dx.b * &dy.a)];
        let Weierstrass { root, p } = Weierstrass::new(&(normal[0].pow(2) + normal[1].pow(2)), field);
        let (is_rational, zero, denominator) = (p == RealPoly::one(), RealPoly::zero(), &root * &p);
        // The step is the distance times (y', -x'), times both denominators, over `root` times s.
        let steps = normal.map(|normal| {
            let length = normal * distance;
            let (plain, times_s) = if is_rational { (&length, &zero) } else { (&zero, &length) };
            Function::new(plain, times_s, &denominator, &p)
        });
        let base = [0, 1].map(|axis| Function::new(&coordinates[axis].b, &zero, &coordinates[axis].a, &p));
        let side = |sign: i32| Map::new(base.iter().zip(&steps).map(|(f, step)| f.plus(&sign.into(), step)).collect());
        let maps = if is_rational { vec![side(1), side(-1)] } else { vec![side(1)] };
        Self { maps, rightward: &root * &dx.a * &dy.a }
    }
}

/// For a curve that is irreducible over Q.
fn of_implicit(f: &MPoly, distance: &RealPoly) -> Vec<Part> {
    let (field, value) = (distance.field(), distance.to_mpoly(X));
    // The offsets at all distances form a surface, with the distance as its third coordinate.
    let open = if distance.rational().is_some() { value.clone() } else { MPoly::var(Z) };
    let relations = envelope(f, &open).map_or_else(|| offset_relations(f, &open), |equation| vec![equation]);
    let part = |f, standing| Part::Zeros(Zeros { standing, field: field.clone(), ..Zeros::whole(vec![f]) });
    let Some(first) = relations.first() else { return Vec::new() };
    if !open.is_constant() {
        return vec![part(field.reduce(first.substitute(&[(Z, value)])), Standing::Offset)];
    }
    // There are several if a circle shrinks to its centre, which is then an isolated point.
    let curve = common_factor(&relations);
    let centres = MPoly::sum(relations.iter().map(|g| (g / &curve).pow(2)));
    let both = [(curve, Standing::Offset), (centres, Standing::Typed)];
    both.into_iter().filter(|(f, _)| !f.is_constant()).map(|(f, standing)| part(f, standing)).collect()
}

/// Equations for the image of the curve's double cover on which the gradient has a length. None for the
/// isotropic lines, on which that is zero. The distance is a number or z.
fn offset_relations(f: &MPoly, distance: &MPoly) -> Vec<MPoly> {
    // The length is the first variable, so that its square leads its equation.
    let (f, length, distance) = (f.renamed(&[(X, Y), (Y, Z)]), MPoly::var(X), distance.renamed(&[(Z, T)]));
    let gradient = [Y, Z].map(|var| f.derivative(var));
    let square = (gradient[0].pow(2) + gradient[1].pow(2)) % &f;
    if square.is_zero() {
        return Vec::new();
    }
    let mut map: Vec<MPoly> = [Y, Z].map(|var| MPoly::var(var) * &length + &gradient[var - 1] * &distance).into();
    map.extend((!distance.is_constant()).then(|| &distance * &length));
    map.push(length.clone());
    lowest_relations(&map, &[length.pow(2) - square, f])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::algebra::number::same_point;
    use crate::parametric::place::Place;
    use crate::parametric::sheet::Sheet;
    use crate::parametric::tests::{point, poly, polynomial_map, unit_circle};

    #[test]
    fn the_sides_are_two_rational_curves_only_if_the_speed_is_rational() {
        let sides = |map: Map| Offset::new(&map.coordinates, &poly(&[3]), &RealField::default()).maps;
        let starts: Vec<_> = sides(unit_circle())
            .iter()
            .map(|map| Place::new(map, Some(&number(0)), Sheet::Upper).point().unwrap())
            .collect();
        assert!(starts.len() == 2 && [4, -2].iter().all(|&x| starts.iter().any(|at| same_point(at, &point(&[x, 0])))));
        let [parabola] = &sides(polynomial_map(&[&[0, 1], &[0, 0, 1]]))[..] else { panic!("one map has both sides") };
        assert!(*parabola.p() == poly(&[1, 0, 4]));
    }

    #[test]
    fn the_envelope_is_the_image_of_the_normals() {
        let (x, y, int) = (MPoly::var(X), MPoly::var(Y), MPoly::int);
        let norm = x.pow(2) + y.pow(2);
        let conjugate_circles = |radius: i64| (&norm + int(2 - radius * radius)).pow(2) - x.pow(2) * int(8);
        let curves = [
            y.pow(2) - x.pow(3),
            &y - x.pow(3),
            &x * &norm - y.pow(2),
            &x * &norm - y.pow(2) + x.pow(2),
            norm.pow(2) - x.pow(2) + y.pow(2),
            (&norm - &x).pow(2) - &norm,
            x.pow(3) - y.pow(3) * int(2),
            x.pow(3) - int(2),
            conjugate_circles(3),
            offset_relations(&(&y - x.pow(2)), &int(1)).remove(0),
        ];
        for f in &curves {
            assert_eq!(vec![envelope(f, &int(1)).unwrap()], offset_relations(f, &int(1)));
        }
        assert_eq!(vec![envelope(&curves[0], &MPoly::var(Z)).unwrap()], offset_relations(&curves[0], &MPoly::var(Z)));
        assert!([1, 2].iter().all(|&radius| envelope(&conjugate_circles(radius), &int(1)).is_none()));
    }
}
