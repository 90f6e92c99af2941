//! Curves from parametrizations.

use rug::Rational;

use super::Curve;
use super::double_cover::{Mapped, components};
use crate::algebra::polynomials::{S, T};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::birational::space::Decomposition;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::proper;
use crate::part::cover::{Cover, Domain};
use crate::part::range::{Bound, Range};
use crate::part::{Image, Part};
use crate::space::shadow::Source;

impl Curve {
    /// The closure of the image of two or three rational functions of t.
    pub fn rational(coordinates: &[Expr]) -> Result<Self> {
        check_count(coordinates.len(), "a parametrization")?;
        coordinates.iter().try_for_each(|f| f.require_only(&[T], "a parametrization"))?;
        attempt(|| Self::from_maps(vec![on_line(coordinates, &RealField::default())]))
    }

    /// The closure of the image of the curve `equation = 0`, which is quadratic in s, under two or
    /// three rational functions of t and s.
    pub fn hyperelliptic(equation: &Expr, coordinates: &[Expr]) -> Result<Self> {
        equation.require_only(&[T, S], "the equation of a hyperelliptic curve")?;
        coordinates.iter().try_for_each(|f| f.require_only(&[T, S], "the map of a hyperelliptic curve"))?;
        attempt(|| Self::on_double_cover(equation, coordinates, &RealField::default()))
    }

    pub(super) fn on_double_cover(equation: &Expr, coordinates: &[Expr], field: &RealField) -> Result<Self> {
        check_count(coordinates.len(), "the map of a hyperelliptic curve")?;
        if equation.numerator.degree(S) != 2 {
            return undefined(format!(
                "the equation must be quadratic in s, but its degree in s is {}",
                equation.numerator.degree(S)
            ));
        }
        Self::from_maps(components(equation, coordinates, field)?)
    }

    fn from_maps(maps: Vec<Mapped>) -> Result<Self> {
        if maps.iter().all(|mapped| mapped.map.is_constant()) {
            return undefined("every coordinate is constant, so this is a point and not a curve");
        }
        let dimension = maps[0].map.dimension();
        let images = maps.into_iter().map(|Mapped { map, domain }| image(&map, &[Cover::new(domain)]));
        Ok(Self::new(dimension, images.collect::<Result<_>>()?))
    }

    /// The arc of a parametrized curve for `from <= t <= to`.
    pub fn arc(&self, from: Bound, to: Bound) -> Result<Self> {
        self.restricted([from, to], None)
    }

    /// The arc for `from <= angle <= to`, where the curve's t stands for `tan(rate * angle)`.
    pub fn arc_by_angle(&self, rate: &Rational, from: Bound, to: Bound) -> Result<Self> {
        if !rate.is_positive() {
            return undefined("the rate of an angle must be positive");
        }
        self.restricted([from, to], Some(rate.clone()))
    }

    fn restricted(&self, bounds: [Bound; 2], rate: Option<Rational>) -> Result<Self> {
        attempt(|| {
            let range = Range::new(bounds, rate)?;
            let restrict = |part: &Part| match part.image().filter(|image| image.is_whole()) {
                Some(image) => {
                    let covers = image.covers.iter().map(|cover| cover.within(&range)).collect();
                    Ok(Part::Image(image.with_covers(covers)))
                }
                None => undefined("a range needs a parametrized curve that has no range yet"),
            };
            Ok(Self::new(self.dimension, self.parts.iter().map(restrict).collect::<Result<_>>()?)
                .rounded(self.is_rounded))
        })
    }
}

pub(super) fn check_count(coordinates: usize, role: &str) -> Result<()> {
    if !(2..=3).contains(&coordinates) {
        return undefined(format!("{role} has two coordinates in the plane or three in space, not {coordinates}"));
    }
    Ok(())
}

/// For formulas in t.
pub(super) fn on_line(coordinates: &[Expr], field: &RealField) -> Mapped {
    let in_t = |f: &MPoly| RealPoly::from_mpoly(f, T, field);
    let map =
        Map::new(coordinates.iter().map(|f| Function::ratio(&in_t(&f.numerator), &in_t(&f.denominator))).collect());
    Mapped { map, domain: Domain::line() }
}

/// The part of the image of any map that `covers` describe.
pub(super) fn image(map: &Map, covers: &[Cover]) -> Result<Part> {
    if !map.is_constant() && map.is_free_of_s() {
        let on_line = Map::new(map.coordinates.iter().map(|f| Function::ratio(&f.b, &f.a)).collect());
        let (map, inner) = proper::decompose(&on_line);
        return Ok(Part::Image(Image::birational(map, covers.iter().map(|cover| cover.through(&inner)).collect())));
    }
    let mut image = Image::birational(map.clone(), covers.to_vec());
    if !map.is_birational() {
        image.is_birational = false;
        image.equations = equations(&image)?;
    }
    Ok(Part::Image(image))
}

/// Those of the image of a map that is not birational. In space there are none for an irrational arc.
fn equations(image: &Image) -> Result<Option<Vec<MPoly>>> {
    let map = &image.map;
    if image.has_conjugates() {
        if map.is_constant() || image.is_whole() {
            let text =
                "this space curve has irrational numbers, and its square root traces it twice, so it needs a range";
            return Err(Error::Refused(text.to_owned()));
        }
        return Ok(None);
    }
    let of_point = || map.coordinates.iter().enumerate().map(|(var, f)| f.relation(T, var));
    Ok(Some(match map.dimension() {
        2 if map.is_constant() => vec![map.field().reduce(MPoly::sum(of_point().map(|f| f.pow(2))))],
        2 => vec![map.equation()],
        _ if map.is_constant() => of_point().collect(),
        _ => Decomposition::new(&[Source::Image(map.clone())]).parts().remove(0).equations(),
    }))
}
