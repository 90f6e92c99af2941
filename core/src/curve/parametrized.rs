//! Curves from parametrizations.

use rug::Rational;

use super::implicit::without;
use super::{Curve, Member};
use crate::algebra::polynomials::{S, T};
use crate::birational::space::Decomposition;
use crate::error::{Result, attempt, undefined};
use crate::expr::Expr;
use crate::flint::{MPoly, Poly};
use crate::formula::{Formula, split_square};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::parametric::range::{Bound, Cover, Range};
use crate::parametric::{Piece, proper};
use crate::space::shadow::Source;

impl Curve {
    /// The closure of the image of two or three rational functions of t.
    pub fn rational(coordinates: &[Expr]) -> Result<Self> {
        check_coordinates(coordinates, &[T], "a parametrization")?;
        let map = Map::new(
            coordinates.iter().map(|f| Function::ratio(&f.numerator.to_poly(T), &f.denominator.to_poly(T))).collect(),
        );
        Self::from_maps(vec![map])
    }

    /// The closure of the image of the curve `equation = 0`, which is quadratic in s, under two or
    /// three rational functions of t and s.
    pub fn hyperelliptic(equation: &Expr, coordinates: &[Expr]) -> Result<Self> {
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
            let [c, b, a] = [0, 1, 2].map(|power| factor.coefficient(S, power).to_poly(T));
            let line = |numerator: &Poly, denominator: &Poly| Function::ratio(numerator, denominator);
            let (t, s) = match factor.degree(S) {
                0 if c.degree() == 1 => (
                    line(&-Poly::constant(&c.coefficient(0)), &Poly::constant(&c.leading())),
                    line(&Poly::x(), &Poly::one()),
                ),
                0 => {
                    return undefined(format!(
                        "the equation has the factor {}, which is free of s; divide it out",
                        Formula::polynomial(&factor, &[]).text
                    ));
                }
                1 => (line(&Poly::x(), &Poly::one()), line(&-c, &b)),
                _ => {
                    let (root, p) = weierstrass(&(b.pow(2) - (&a * c).scaled(&4.into())));
                    (
                        Function::new(&Poly::x(), &Poly::zero(), &Poly::one(), &p),
                        Function::new(&-b, &root, &a.scaled(&2.into()), &p),
                    )
                }
            };
            let Some(functions) = coordinates.iter().map(|f| put(f, &t, &s)).collect() else {
                return undefined("a denominator of the map is zero on a whole component of the curve");
            };
            maps.push(Map::new(functions));
        }
        Self::from_maps(maps)
    }

    fn from_maps(maps: Vec<Map>) -> Result<Self> {
        if maps.iter().all(|map| map.coordinates.iter().all(|f| f.degree() == 0)) {
            return undefined("every coordinate is constant, so this is a point and not a curve");
        }
        let whole = [Cover::new(Function::ratio(&Poly::x(), &Poly::one()), None, 0)];
        attempt(|| {
            Ok(Self::new(maps[0].coordinates.len(), maps.iter().map(|map| member(map, &whole)).collect::<Result<_>>()?))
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
            let restrict = |member: &Member| match member.piece().filter(|piece| piece.is_whole()) {
                Some(Piece { map, covers }) => {
                    let covers = covers
                        .iter()
                        .map(|cover| Cover::new(cover.inner.clone(), Some(range.clone()), cover.owner))
                        .collect();
                    Ok(Member::Traced(Piece { map: map.clone(), covers }))
                }
                None => undefined(NOT_AN_ARC),
            };
            Ok(Self::new(self.dimension, self.members.iter().map(restrict).collect::<Result<_>>()?))
        })
    }
}

const NOT_AN_ARC: &str = "a range needs a parametrization that is rational, or whose square root is not traced twice";

fn check_coordinates(coordinates: &[Expr], allowed: &[usize], role: &str) -> Result<()> {
    if !(2..=3).contains(&coordinates.len()) {
        return undefined(format!(
            "{role} has two coordinates in the plane or three in space, not {}",
            coordinates.len()
        ));
    }
    coordinates.iter().try_for_each(|f| f.require_only(allowed, role))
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
pub(super) fn member(map: &Map, covers: &[Cover]) -> Result<Member> {
    if map.coordinates.iter().all(|f| f.degree() == 0) {
        let equations = map.coordinates.iter().enumerate().map(|(var, f)| f.relation(T, var));
        return Ok(Member::Implicit(if map.coordinates.len() == 2 {
            vec![MPoly::sum(equations.map(|f| f.pow(2)))]
        } else {
            equations.collect()
        }));
    }
    if map.coordinates.iter().all(|f| f.e.is_zero()) {
        let (map, inner) =
            proper::decompose(&Map::new(map.coordinates.iter().map(|f| Function::ratio(&f.b, &f.a)).collect()));
        let covers = covers
            .iter()
            .map(|cover| Cover::new(inner.after(&cover.inner), cover.range.clone(), cover.owner))
            .collect();
        return Ok(Member::Traced(Piece { map, covers }));
    }
    if map.is_birational() {
        return Ok(Member::Traced(Piece { map: map.clone(), covers: covers.to_vec() }));
    }
    if covers.iter().all(|cover| cover.range.is_some()) {
        return undefined(NOT_AN_ARC);
    }
    let in_space = || Decomposition::new(&[Source::Image(map.clone())]).parts().remove(0).equations();
    Ok(Member::Implicit(if map.coordinates.len() == 2 { vec![map.equation()] } else { in_space() }))
}
