//! A curve that is quadratic in s, as lines and Weierstrass curves, and a map on each of those.

use rug::Rational;

use crate::algebra::polynomials::{S, T, THETA};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::computation::error::{Result, undefined};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, split_square};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::part::cover::{Domain, Root};

/// The user's map on one component of the parameter curve.
pub struct Mapped {
    pub map: Map,
    pub domain: Domain,
}

/// A component of the curve in t and s, as the image of the line or of a Weierstrass curve.
struct Component {
    t: Function,
    s: Function,
    domain: Domain,
}

/// The map on each component of the curve `equation = 0`, which is quadratic in s.
pub fn components(equation: &Expr, coordinates: &[Expr], field: &RealField) -> Result<Vec<Mapped>> {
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
        if !map.is_rational() && map.is_free_of_s() {
            domain = Domain { guards: domain.discriminant.clone(), root: None, ..domain };
        }
        maps.push(Mapped { map, domain });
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
        s: Function::identity(),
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
    let Weierstrass { root, p } = Weierstrass::new(&discriminant, field);
    if p == RealPoly::one() {
        return vec![graph(&(&top - &root), &bottom), graph(&(top + root), &bottom)];
    }
    // Where the discriminant vanishes, s is `top / bottom`.
    let on_double_root = |g: MPoly| field.reduce(g.at_fraction(S, &top.to_mpoly(T), &bottom.to_mpoly(T), g.degree(S)));
    let divisors = coordinates.iter().chain([equation]).flat_map(|f| f.undefined(&[T, S, THETA]));
    let vanishes_at_infinity = discriminant.degree() < 2 * f.degree(T);
    let has_infinity = if vanishes_at_infinity {
        is_defined_at_infinity(f, coordinates, field)
    } else {
        discriminant.leading().sign_at(&Rational::new().into()).is_gt()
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
    Component { t: Function::identity(), s, domain }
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

/// A non-zero polynomial as `root^2 * p`.
pub struct Weierstrass {
    pub root: RealPoly,
    /// Square-free, and 1 for a square over the field.
    pub p: RealPoly,
}

impl Weierstrass {
    pub fn new(square: &RealPoly, field: &RealField) -> Self {
        let (root, rest) = square.split_square();
        if rest.is_constant()
            && let Some(factor) = field.square_root(&rest.element(0))
        {
            return Self { root: root * RealPoly::from_element(&factor, field), p: RealPoly::one() };
        }
        let Some(rest) = rest.rational() else { return Self { root, p: rest } };
        // Over Q, the square factors of the content come out too.
        let (numerator, denominator) = (rest.leading() / rest.primitive().leading()).into_numer_denom();
        let (outside, inside) = split_square(&(numerator * &denominator));
        Self { root: root.scaled(&(outside, denominator).into()), p: rest.primitive().scaled(&inside.into()).into() }
    }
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
    // It is (a + b s) / (c + d s), and both are multiplied by c - d s.
    let norm = c.pow(2) - d.pow(2) * &s.p;
    if norm.is_zero() {
        return None;
    }
    Some(Function::new(&(&a * &c - &b * &d * &s.p), &(b * c - a * d), &norm, &s.p))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::poly;

    fn maps(equation: impl Fn(Expr, Expr) -> Expr) -> Vec<Mapped> {
        let [t, s] = [Var::T, Var::S].map(Expr::from);
        components(&equation(t.clone(), s.clone()), &[t, s], &RealField::default()).unwrap()
    }

    #[test]
    fn the_square_factors_of_a_discriminant_come_out() {
        // 8t³ + 8t² = (2t)² (2t + 2)
        let Weierstrass { root, p } = Weierstrass::new(&poly(&[0, 0, 8, 8]), &RealField::default());
        assert!(root.pow(2) == poly(&[0, 0, 4]) && p == poly(&[2, 2]));
    }

    #[test]
    fn completing_the_square_gives_the_weierstrass_form() {
        let [only] = &maps(|t, s| s.pow(2) + s - t.pow(3))[..] else { panic!("the curve is irreducible") };
        assert!(*only.map.p() == poly(&[1, 0, 0, 4]));
    }

    #[test]
    fn a_square_discriminant_gives_two_lines_and_a_factor_in_t_a_third() {
        let maps = maps(|t, s| (&t - Expr::from(1)) * (s.pow(2) - t.pow(2)));
        assert!(maps.len() == 3 && maps.iter().all(|mapped| mapped.map.is_rational()));
        assert!(maps[0].domain.fixed.is_some() && maps[1].domain.fixed.is_none());
    }
}
