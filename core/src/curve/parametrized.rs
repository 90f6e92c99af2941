//! Curves from parametrizations.

use rug::Rational;

use super::Curve;
use super::implicit::without;
use crate::algebra::polynomials::{S, T};
use crate::birational::space::Decomposition;
use crate::error::{Result, attempt, undefined};
use crate::expr::{Expr, Var};
use crate::flint::{MPoly, Poly};
use crate::formula::{Formula, split_square};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::proper;
use crate::part::cover::{Cover, Domain, Root};
use crate::part::range::{Bound, Range};
use crate::part::{Image, Part};
use crate::space::shadow::Source;

impl Curve {
    /// The closure of the image of two or three rational functions of t.
    pub fn rational(coordinates: &[Expr]) -> Result<Self> {
        check_coordinates(coordinates, &[T], "a parametrization")?;
        let map = Map::new(
            coordinates.iter().map(|f| Function::ratio(&f.numerator.to_poly(T), &f.denominator.to_poly(T))).collect(),
        );
        Self::from_maps(vec![(map, Domain::line())])
    }

    /// The closure of the image of the curve `equation = 0`, which is quadratic in s, under two or
    /// three rational functions of t and s.
    pub fn hyperelliptic(equation: &Expr, coordinates: &[Expr]) -> Result<Self> {
        Self::from_maps(
            components(equation, coordinates)?
                .into_iter()
                .map(|(map, domain)| (map, Domain { root: None, ..domain }))
                .collect(),
        )
    }

    /// The same for `s^2 = radicand`. A note says if the negative root adds to the curve.
    pub fn with_square_root(radicand: &Expr, coordinates: &[Expr]) -> Result<Self> {
        Self::from_maps(components(&(Expr::from(Var::S).pow(2) - radicand), coordinates)?)
    }

    fn from_maps(maps: Vec<(Map, Domain)>) -> Result<Self> {
        if maps.iter().all(|(map, _)| map.is_constant()) {
            return undefined("every coordinate is constant, so this is a point and not a curve");
        }
        let dimension = maps[0].0.coordinates.len();
        attempt(|| {
            Ok(Self::new(dimension, maps.into_iter().map(|(map, domain)| image(&map, &[Cover::new(domain)])).collect()))
        })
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
        if bounds[0].compare(&bounds[1]).is_ge() {
            return undefined("the range is empty: its first end must be less than its second");
        }
        attempt(|| {
            let range = Range::new(bounds, rate);
            let restrict = |part: &Part| match part.image().filter(|image| image.is_whole()) {
                Some(image) => {
                    let covers = image.covers.iter().map(|cover| cover.within(&range)).collect();
                    Ok(Part::Image(Image { covers, ..image.clone() }))
                }
                None => undefined("a range needs a parametrized curve that has no range yet"),
            };
            Ok(Self::new(self.dimension, self.parts.iter().map(restrict).collect::<Result<_>>()?))
        })
    }
}

fn check_coordinates(coordinates: &[Expr], allowed: &[usize], role: &str) -> Result<()> {
    if !(2..=3).contains(&coordinates.len()) {
        return undefined(format!(
            "{role} has two coordinates in the plane or three in space, not {}",
            coordinates.len()
        ));
    }
    coordinates.iter().try_for_each(|f| f.require_only(allowed, role))
}

/// A component of the curve in t and s, as the image of the line or of a Weierstrass curve.
struct Component {
    t: Function,
    s: Function,
    domain: Domain,
}

/// The map on each component of the curve `equation = 0`.
fn components(equation: &Expr, coordinates: &[Expr]) -> Result<Vec<(Map, Domain)>> {
    equation.require_only(&[T, S], "the equation of a hyperelliptic curve")?;
    check_coordinates(coordinates, &[T, S], "the map of a hyperelliptic curve")?;
    if equation.numerator.degree(S) != 2 {
        return undefined(format!(
            "the equation must be quadratic in s, but its degree in s is {}",
            equation.numerator.degree(S)
        ));
    }
    let mut maps = Vec::new();
    for (factor, _) in without(equation.numerator.clone(), &equation.divisors).factors() {
        let Component { t, s, mut domain } = match factor.degree(S) {
            0 => line_of_one_t(&factor)?,
            1 => graph_over_t(&factor),
            _ => double_cover(&factor, equation, coordinates),
        };
        let Some(functions) = coordinates.iter().map(|f| put(f, &t, &s)).collect() else {
            return undefined("a denominator of the map is zero on a whole component of the curve");
        };
        let map = Map::new(functions);
        // A map that does not see s is swept on the line, which does not know where s is real.
        if factor.degree(S) == 2 && map.coordinates.iter().all(|f| f.e.is_zero()) {
            domain = Domain { guards: domain.discriminant.clone(), root: None, ..domain };
        }
        maps.push((map, domain));
    }
    Ok(maps)
}

fn line_of_one_t(factor: &MPoly) -> Result<Component> {
    let line = factor.to_poly(T);
    if line.degree() > 1 {
        return undefined(format!(
            "the equation has the factor {}, which is free of s; divide it out",
            Formula::polynomial(factor, &[]).text
        ));
    }
    let value = -line.coefficient(0) / line.leading();
    Ok(Component {
        t: Function::ratio(&Poly::constant(&value), &Poly::one()),
        s: Function::ratio(&Poly::x(), &Poly::one()),
        domain: Domain { fixed: Some(value), ..Domain::line() },
    })
}

fn graph_over_t(factor: &MPoly) -> Component {
    let [c, b] = [0, 1].map(|power| factor.coefficient(S, power).to_poly(T));
    let sign = -(&c * &b);
    let guards = if sign.is_zero() { Poly::one() } else { sign.clone() };
    Component {
        t: Function::ratio(&Poly::x(), &Poly::one()),
        s: Function::ratio(&-c, &b),
        domain: Domain { guards, root: Some(Root { sign, by_sheet: false }), ..Domain::line() },
    }
}

fn double_cover(factor: &MPoly, equation: &Expr, coordinates: &[Expr]) -> Component {
    let [c, b, a] = [0, 1, 2].map(|power| factor.coefficient(S, power).to_poly(T));
    let discriminant = b.pow(2) - (&a * c).scaled(&4.into());
    let (root, p) = weierstrass(&discriminant);
    let [top, bottom] = [-&b, a.scaled(&2.into())];
    // Where the discriminant vanishes, s is `top / bottom`.
    let on_double_root =
        |g: &MPoly| g.at_fraction(S, &MPoly::from_poly(&top, T), &MPoly::from_poly(&bottom, T), g.degree(S)).to_poly(T);
    let divisors = coordinates.iter().chain([equation]).flat_map(|f| f.undefined(&[T, S]));
    let domain = Domain {
        discriminant,
        undefined: divisors.fold(a.clone(), |product, g| product * on_double_root(&g)),
        has_infinity: is_real_at_infinity(factor, coordinates),
        guards: &root * &a,
        root: Some(Root { sign: &root * &a, by_sheet: true }),
        fixed: None,
    };
    Component {
        t: Function::new(&Poly::x(), &Poly::zero(), &Poly::one(), &p),
        s: Function::new(&top, &root, &bottom, &p),
        domain,
    }
}

fn is_real_at_infinity(factor: &MPoly, coordinates: &[Expr]) -> bool {
    let [c, b, a] = [0, 1, 2].map(|power| factor.leading_in(T).to_poly(S).coefficient(power));
    let discriminant = b.clone().square() - c * &a * 4u32;
    if !discriminant.is_zero() || a.is_zero() {
        return discriminant.is_positive();
    }
    let s = -b / a / 2u32;
    coordinates.iter().all(|f| !f.denominator.coefficient(T, f.degree_in(Var::T)).with_value(S, &s).is_zero())
}

/// Splits a non-zero polynomial into `root^2 * p`, with `p` square-free and 1 for a square.
pub(super) fn weierstrass(square: &Poly) -> (Poly, Poly) {
    let (root, rest) = square.split_square();
    let (numerator, denominator) = (rest.leading() / rest.primitive().leading()).into_numer_denom();
    let (outside, inside) = split_square(&(numerator * &denominator));
    (root.scaled(&(outside, denominator).into()), rest.primitive().scaled(&inside.into()))
}

/// `f` with functions put for t and s; `None` if its denominator becomes zero.
fn put(f: &Expr, t: &Function, s: &Function) -> Option<Function> {
    let modulus = MPoly::var(S).pow(2) - MPoly::from_poly(&s.p, T);
    let mut parts = [f.numerator.clone(), f.denominator.clone()];
    for (var, value) in [(T, t), (S, s)] {
        let degree = parts[0].degree(var).max(parts[1].degree(var));
        let numerator = MPoly::from_poly(&value.b, T) + MPoly::from_poly(&value.e, T) * MPoly::var(S);
        parts = parts.map(|g| g.at_fraction(var, &numerator, &MPoly::from_poly(&value.a, T), degree));
    }
    let [[a, b], [c, d]] =
        parts.map(|g| g.pseudo_remainder(&modulus, S)).map(|g| [0, 1].map(|power| g.coefficient(S, power).to_poly(T)));
    let norm = Some(c.pow(2) - d.pow(2) * &s.p).filter(|norm| !norm.is_zero())?;
    Some(Function::new(&(&a * &c - &b * &d * &s.p), &(b * c - a * d), &norm, &s.p))
}

/// The part of the image of any map that `covers` describe.
pub(super) fn image(map: &Map, covers: &[Cover]) -> Part {
    let is_plane = map.coordinates.len() == 2;
    let equations = if map.is_constant() {
        let equations = map.coordinates.iter().enumerate().map(|(var, f)| f.relation(T, var));
        Some(if is_plane { vec![MPoly::sum(equations.map(|f| f.pow(2)))] } else { equations.collect() })
    } else if map.coordinates.iter().all(|f| f.e.is_zero()) {
        let (map, inner) =
            proper::decompose(&Map::new(map.coordinates.iter().map(|f| Function::ratio(&f.b, &f.a)).collect()));
        let covers = covers.iter().map(|cover| cover.through(&inner)).collect();
        return Part::Image(Image { map, covers, equations: None });
    } else if map.is_birational() {
        None
    } else if is_plane {
        Some(vec![map.equation()])
    } else {
        Some(Decomposition::new(&[Source::Image(map.clone())]).parts().remove(0).equations())
    };
    Part::Image(Image { map: map.clone(), covers: covers.to_vec(), equations })
}
