//! Curves from parametrizations.

use rug::Rational;

use super::Curve;
use crate::algebra::polynomials::{S, T, THETA};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::birational::space::Decomposition;
use crate::computation::error::{Error, Result, attempt, undefined};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, split_square};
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

    fn from_maps(maps: Vec<(Map, Domain)>) -> Result<Self> {
        if maps.iter().all(|(map, _)| map.is_constant()) {
            return undefined("every coordinate is constant, so this is a point and not a curve");
        }
        let dimension = maps[0].0.coordinates.len();
        let images = maps.into_iter().map(|(map, domain)| image(&map, &[Cover::new(domain)]));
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
                    Ok(Part::Image(Image { covers, ..image.clone() }))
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
pub(super) fn on_line(coordinates: &[Expr], field: &RealField) -> (Map, Domain) {
    let in_t = |f: &MPoly| RealPoly::from_mpoly(f, T, field);
    (
        Map::new(coordinates.iter().map(|f| Function::ratio(&in_t(&f.numerator), &in_t(&f.denominator))).collect()),
        Domain::line(),
    )
}

/// A component of the curve in t and s, as the image of the line or of a Weierstrass curve.
struct Component {
    t: Function,
    s: Function,
    domain: Domain,
}

/// The map on each component of the curve `equation = 0`, which is quadratic in s.
pub(super) fn components(equation: &Expr, coordinates: &[Expr], field: &RealField) -> Result<Vec<(Map, Domain)>> {
    let rest = equation.divisors.iter().fold(equation.numerator.clone(), |f, divisor| field.without(f, divisor));
    let level = field.content(&rest, S);
    let mut found = Vec::new();
    for (factor, _) in level.factors().into_iter().filter(|(factor, _)| !factor.is_number()) {
        found.push(line_of_one_t(&factor, field)?);
    }
    found.extend(over_t(&field.quotient(&rest, &level), equation, coordinates, field));
    let mut maps = Vec::new();
    for Component { t, s, mut domain } in found {
        let Some(functions) = coordinates.iter().map(|f| put(f, &t, &s, field)).collect() else {
            return undefined("a denominator of the map is zero on a whole component of the curve");
        };
        let map = Map::new(functions);
        // A map that does not see s is swept on the line, which does not know where s is real.
        if !map.is_rational() && map.coordinates.iter().all(|f| f.e.is_zero()) {
            domain = Domain { guards: domain.discriminant.clone(), root: None, ..domain };
        }
        maps.push((map, domain));
    }
    Ok(maps)
}

fn line_of_one_t(factor: &MPoly, field: &RealField) -> Result<Component> {
    let line = RealPoly::from_mpoly(factor, T, field);
    if line.degree() > 1 {
        let shown = Formula::polynomial(&field.norm(factor), &[]).text;
        return undefined(format!(
            "the equation has the factor {shown}, which is free of s and not linear; that is not supported"
        ));
    }
    let value = -line.coefficient(0) / line.leading();
    Ok(Component {
        t: Function::ratio(&value, &RealPoly::one()),
        s: Function::ratio(&RealPoly::x(), &RealPoly::one()),
        domain: Domain { fixed: Some(value.number()), ..Domain::line() },
    })
}

/// The components of a polynomial that has no factor in t alone.
fn over_t(f: &MPoly, equation: &Expr, coordinates: &[Expr], field: &RealField) -> Vec<Component> {
    let [c, b, a] = [0, 1, 2].map(|power| RealPoly::from_mpoly(&f.coefficient(S, power), T, field));
    let (discriminant, top, bottom) = (b.pow(2) - (&a * &c).scaled(&4.into()), -&b, a.scaled(&2.into()));
    match f.degree(S) {
        0 => return Vec::new(),
        1 => return vec![graph(&-c, &b)],
        _ if discriminant.is_zero() => return vec![graph(&top, &bottom)],
        _ => (),
    }
    let (root, p) = weierstrass(&discriminant, field);
    if p == RealPoly::one() {
        return vec![graph(&(&top - &root), &bottom), graph(&(top + root), &bottom)];
    }
    // Where the discriminant vanishes, s is `top / bottom`.
    let on_double_root = |g: MPoly| field.reduce(g.at_fraction(S, &top.to_mpoly(T), &bottom.to_mpoly(T), g.degree(S)));
    let divisors = coordinates.iter().chain([equation]).flat_map(|f| f.undefined(&[T, S, THETA]));
    let vanishes_at_infinity = discriminant.degree() < 2 * f.degree(T);
    let has_infinity = match vanishes_at_infinity {
        true => is_defined_at_infinity(f, coordinates, field),
        false => discriminant.leading().sign_at(&Rational::new().into()).is_gt(),
    };
    let domain = Domain {
        undefined: RealPoly::from_mpoly(&field.product(divisors.map(on_double_root)), T, field) * &a,
        guards: &root * &a,
        root: Some(Root { sign: &root * &a, by_sheet: true, vanishes_at_infinity }),
        has_infinity,
        discriminant,
        ..Domain::line()
    };
    let t = Function::new(&RealPoly::x(), &RealPoly::zero(), &RealPoly::one(), &p);
    vec![Component { t, s: Function::new(&top, &root, &bottom, &p), domain }]
}

/// The component on which s is `top / bottom`.
fn graph(top: &RealPoly, bottom: &RealPoly) -> Component {
    let s = Function::ratio(top, bottom);
    let (sign, vanishes_at_infinity) = (&s.b * &s.a, s.b.degree() < s.a.degree());
    let domain = Domain {
        guards: if sign.is_zero() { RealPoly::one() } else { sign.clone() },
        has_infinity: s.b.degree() <= s.a.degree(),
        root: Some(Root { sign, by_sheet: false, vanishes_at_infinity }),
        ..Domain::line()
    };
    Component { t: Function::ratio(&RealPoly::x(), &RealPoly::one()), s, domain }
}

/// Where the two values of s come together as t tends to infinity.
fn is_defined_at_infinity(f: &MPoly, coordinates: &[Expr], field: &RealField) -> bool {
    let limit = f.leading_in(T);
    let (top, bottom) = (-limit.coefficient(S, 1), limit.coefficient(S, 2).scaled(&2.into()));
    let is_defined = |g: &Expr| {
        let lead = g.denominator.coefficient(T, g.degree_in(Var::T));
        !field.reduce(lead.at_fraction(S, &top, &bottom, lead.degree(S))).is_zero()
    };
    !bottom.is_zero() && coordinates.iter().all(is_defined)
}

/// Splits a non-zero polynomial into `root^2 * p`, with `p` square-free and 1 for a square over the field.
pub(super) fn weierstrass(square: &RealPoly, field: &RealField) -> (RealPoly, RealPoly) {
    let (root, rest) = square.split_square();
    if let Some(factor) = rest.is_constant().then(|| field.square_root(&rest.element(0))).flatten() {
        return (root * RealPoly::from_element(&factor, field), RealPoly::one());
    }
    let Some(rest) = rest.rational() else { return (root, rest) };
    let (numerator, denominator) = (rest.leading() / rest.primitive().leading()).into_numer_denom();
    let (outside, inside) = split_square(&(numerator * &denominator));
    (root.scaled(&(outside, denominator).into()), rest.primitive().scaled(&inside.into()).into())
}

/// `f` with functions put for t and s; `None` if its denominator becomes zero.
fn put(f: &Expr, t: &Function, s: &Function, field: &RealField) -> Option<Function> {
    let modulus = MPoly::var(S).pow(2) - s.p.to_mpoly(T);
    let mut parts = [f.numerator.clone(), f.denominator.clone()];
    for (var, value) in [(T, t), (S, s)] {
        let degree = parts[0].degree(var).max(parts[1].degree(var));
        let numerator = value.b.to_mpoly(T) + value.e.to_mpoly(T) * MPoly::var(S);
        parts = parts.map(|g| field.reduce(g.at_fraction(var, &numerator, &value.a.to_mpoly(T), degree)));
    }
    let in_t = |g: MPoly| [0, 1].map(|power| RealPoly::from_mpoly(&g.coefficient(S, power), T, field));
    let [[a, b], [c, d]] = parts.map(|g| in_t(g.pseudo_remainder(&modulus, S)));
    let norm = Some(c.pow(2) - d.pow(2) * &s.p).filter(|norm| !norm.is_zero())?;
    Some(Function::new(&(&a * &c - &b * &d * &s.p), &(b * c - a * d), &norm, &s.p))
}

/// The part of the image of any map that `covers` describe.
pub(super) fn image(map: &Map, covers: &[Cover]) -> Result<Part> {
    if !map.is_constant() && map.coordinates.iter().all(|f| f.e.is_zero()) {
        let (map, inner) =
            proper::decompose(&Map::new(map.coordinates.iter().map(|f| Function::ratio(&f.b, &f.a)).collect()));
        let covers = covers.iter().map(|cover| cover.through(&inner)).collect();
        return Ok(Part::Image(Image { map, covers, is_birational: true, equations: None }));
    }
    let mut image =
        Image { map: map.clone(), covers: covers.to_vec(), is_birational: map.is_birational(), equations: None };
    let relations = || map.coordinates.iter().enumerate().map(|(var, f)| f.relation(T, var));
    image.equations = match (map.coordinates.len(), map.is_constant()) {
        _ if image.is_birational => None,
        (2, true) => Some(vec![map.field().reduce(MPoly::sum(relations().map(|f| f.pow(2))))]),
        (2, false) => Some(vec![map.equation()]),
        (_, is_constant) if image.has_conjugates() && (is_constant || image.is_whole()) => {
            let text =
                "this space curve has irrational numbers, and its square root traces it twice, so it needs a range";
            return Err(Error::Refused(text.to_owned()));
        }
        _ if image.has_conjugates() => None,
        (_, true) => Some(relations().collect()),
        (_, false) => Some(Decomposition::new(&[Source::Image(map.clone())]).parts().remove(0).equations()),
    };
    Ok(Part::Image(image))
}
