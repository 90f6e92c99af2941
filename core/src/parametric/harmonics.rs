//! The isolated points of a curve whose coordinates are sums of a few sines and cosines.
//!
//! With t = tan(θ/2), write x + iy as the sum of C_k e^(ikθ). The angles a ± b give one point if the sum of
//! C_k e^(ika) sin(kb) / sin(b) is zero, which is a polynomial in c = cos b. They are conjugate if a is real
//! and c > 1. The frequencies k are spaced by multiples of the order m of the curve's rotation, so this is
//! an equation of low degree in τ = tan(ma/2), however many turns the curve makes.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use super::crossings::meeting_annihilator;
use super::function::Function;
use super::map::Map;
use super::place::Places;
use crate::algebra::lazy::survivor;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{THETA, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::solve::{eliminant, real_solutions};
use crate::flint::{Ball, Complex, MPoly, Poly};

/// A complex polynomial, by its real and imaginary part.
type Parts<P> = [P; 2];

/// The real and imaginary part of (1 + it)^n.
fn binomial(n: usize) -> Parts<Poly> {
    let part = |parity: usize| {
        let term = |k: usize| Integer::from(Integer::binomial_u(n as u32, k as u32)) * [1, 1, -1, -1][k % 4];
        Poly::from_integers(
            &(0..=n).map(|k| if k % 2 == parity { term(k) } else { Integer::new() }).collect::<Vec<_>>(),
        )
    };
    [part(0), part(1)]
}

/// The constant factors of cos kθ and sin kθ, from k = 0 on, if the function is a sum of those.
fn series(f: &Function) -> Option<Vec<Parts<RealPoly>>> {
    let (circle, order) = (Poly::small(&[1, 0, 1]), f.a.degree() / 2);
    if !f.e.is_zero() || f.degree() != 2 * order || f.a != f.a.leading() * RealPoly::from(circle.pow(order)) {
        return None;
    }
    let (mut rest, mut terms) = (&f.b / f.a.leading(), Vec::new());
    for k in (1..=order).rev() {
        // Modulo 1 + t², the two parts of (1 + it)^2k are 2^(2k - 1) times 1 and t.
        let low = RealPoly::from_parts(rest.parts().iter().map(|part| part % &circle).collect(), &rest.field());
        let factors = [0, 1].map(|power| low.coefficient(power).scaled(&(Rational::from(1) >> (2 * k as u32 - 1))));
        let [cosine, sine] = binomial(2 * k).map(RealPoly::from);
        rest = (rest - &factors[0] * cosine - &factors[1] * sine) / RealPoly::from(circle.clone());
        terms.push(factors);
    }
    terms.push([rest, RealPoly::zero()]);
    terms.reverse();
    Some(terms)
}

/// The points through which many branches of a plane curve often pass: the origin, as for a polar curve,
/// and the mean of such sums, which is the centre of any rotation that they have.
pub fn hubs(map: &Map) -> Vec<Vec<Number>> {
    let mean: Option<Vec<Number>> = map.coordinates.iter().map(|f| Some(series(f)?[0][0].number())).collect();
    let origin = vec![Number::from(Rational::new()); 2];
    [origin].into_iter().chain(mean.filter(|mean| !mean.iter().all(Number::is_zero))).collect()
}

/// The parameters above the real axis whose images may be real, for a whole proper rational map. `inner`
/// is its parameter as a function of the user's. `None` if this method does not apply or saves nothing.
pub fn conjugates(map: &Map, inner: &Function) -> Option<Vec<Number>> {
    let plane = Map::new(map.coordinates[..2].to_vec());
    let Some(chords) = Chords::new(&plane) else {
        // Every parameter that is not real comes from an angle that is not.
        if inner.degree() < 2 || map.coordinates.len() > 2 {
            return None;
        }
        let traced = Map::new(plane.coordinates.iter().map(|f| f.after(inner)).collect());
        return Chords::new(&traced)?.solutions()?.is_empty().then(Vec::new);
    };
    if map.coordinates.len() > 2 && chords.has_lines {
        return None;
    }
    let annihilator = meeting_annihilator(&plane, &plane);
    let mut found = Vec::new();
    for (c, tau) in chords.solutions()? {
        for turn in 0..chords.order {
            let (c, tau, order, annihilator) = (c.clone(), tau.clone(), chords.order, annihilator.clone());
            found.push(Number::algebraic(
                move |bits| parameter(&c, tau.as_ref(), turn, order, bits),
                move || annihilator.get().clone(),
            ));
        }
    }
    if found.is_empty() {
        return Some(found);
    }
    if map.coordinates.len() > 2 {
        let may_be_real = |t: &Number| {
            Places::over(map, Some(t)).all[0].image[2].as_ref().is_some_and(|z| !z.is_plainly_not(&z.conjugate()))
        };
        return (!found.iter().any(may_be_real)).then(Vec::new);
    }
    // Those that give a point of many branches are known from a gcd, and so are quick to compare.
    for t in hubs(&plane).iter().flat_map(|hub| plane.preimages(hub).upper_roots()) {
        let index = survivor(found.len(), |i, bits| found[i].complex(bits).overlaps(&t.complex(bits)));
        found[index] = t;
    }
    Some(found)
}

/// tan(θ/2) for θ = a + i arcosh c, where τ (`None` is infinity) gives a up to turns of 2π/m.
fn parameter(c: &Number, tau: Option<&Number>, turn: usize, order: usize, bits: u32) -> Complex {
    let (c, right) = (c.ball(bits), Ball::pi(bits).times_power_of_two(-1));
    let half = tau.map_or_else(|| right.clone(), |tau| tau.ball(bits).atan()) + &right * Ball::int(2 * turn as i64);
    let a = half.times_power_of_two(1) / Ball::int(order as i64);
    let scale = a.cos() + &c;
    Complex::new(&((a - right).cos() / &scale), &((&c * &c - Ball::int(1)).sqrt() / scale))
}

/// The two equations in c (x) and τ (y).
struct Chords {
    equations: [RealBivariate; 2],
    /// Their common factor over τ = ∞.
    far: RealPoly,
    order: usize,
    /// Whether they had a common factor in τ alone, as they do where the curve turns back on itself.
    has_lines: bool,
}

impl Chords {
    fn new(map: &Map) -> Option<Self> {
        let ([x, y], field) = ([series(&map.coordinates[0])?, series(&map.coordinates[1])?], map.field());
        let (highest, mut harmonics) = (x.len().max(y.len()) - 1, BTreeMap::<i64, Parts<RealPoly>>::new());
        let mut chebyshev = [Poly::zero(), Poly::one()];
        for k in 1..=highest {
            let [[a, b], [c, d]] =
                [&x, &y].map(|own| own.get(k).cloned().unwrap_or([RealPoly::zero(), RealPoly::zero()]));
            let ratio = RealPoly::from(chebyshev[1].clone());
            harmonics.insert(k as i64, [&a + &d, &c - &b].map(|part| part * &ratio));
            harmonics.insert(-(k as i64), [d - a, -(c + b)].map(|part| part * &ratio));
            chebyshev = [chebyshev[1].clone(), Poly::small(&[0, 2]) * &chebyshev[1] - &chebyshev[0]];
        }
        harmonics.retain(|_, parts| !parts.iter().all(RealPoly::is_zero));
        let (least, most) = (*harmonics.first_key_value()?.0, *harmonics.last_key_value()?.0);
        let order = harmonics
            .keys()
            .fold(Integer::new(), |gcd, k| gcd.gcd(&(k - least).into()))
            .to_usize()
            .filter(|&m| m > 0)?;
        let (steps, mut sums, mut far) =
            ((most - least) as usize / order, [MPoly::zero(), MPoly::zero()], [RealPoly::zero(), RealPoly::zero()]);
        for (k, parts) in &harmonics {
            // (1 + iτ)^j (1 - iτ)^(steps - j)
            let j = (k - least) as usize / order;
            let (shared, [re, im]) = (Poly::small(&[1, 0, 1]).pow(j.min(steps - j)), binomial((2 * j).abs_diff(steps)));
            let [re, im] =
                [re, if 2 * j < steps { -im } else { im }].map(|part| MPoly::from_poly(&(part * &shared), Y));
            let [p, q] = parts.each_ref().map(|part| part.to_mpoly(X));
            sums = [&sums[0] + &p * &re - &q * &im, &sums[1] + p * im + q * re];
            far = [0, 1].map(|i| if j.is_multiple_of(2) { &far[i] + &parts[i] } else { &far[i] - &parts[i] });
        }
        if sums.iter().any(MPoly::is_zero) {
            return None;
        }
        let common = sums[0].content(X).content(THETA).gcd(&sums[1].content(X).content(THETA));
        let equations = sums.map(|f| RealBivariate::over_field(&without_idle_content(f / &common), X, Y, &field));
        let far = far[0].gcd(&far[1]);
        let has_lines = far.is_zero() || !RealPoly::from(common.to_poly(Y)).real_roots().is_empty();
        let height = |f: &RealBivariate| f.coefficients().iter().map(RealPoly::degree).max().unwrap_or(0);
        let [f, g] = &equations;
        (height(f) * g.degree() + height(g) * f.degree() <= highest.pow(2)).then_some(Self {
            equations,
            far,
            order,
            has_lines,
        })
    }

    /// Those with c > 1. Where a whole line of angles gives real points, it gives real proper parameters.
    fn solutions(&self) -> Option<Vec<(Number, Option<Number>)>> {
        let [f, g] = &self.equations;
        let whole = eliminant(f, g)?;
        let finite = if beyond_one(&whole).is_empty() { Vec::new() } else { real_solutions(f, g, &whole) };
        let finite = finite.into_iter().filter(|(c, _)| exceeds_one(c)).map(|(c, tau)| (c, Some(tau)));
        let far = if self.far.is_zero() { Vec::new() } else { beyond_one(&self.far) };
        Some(finite.chain(far.into_iter().map(|c| (c, None))).collect())
    }
}

fn exceeds_one(c: &Number) -> bool {
    c.compare(&Rational::from(1).into()).is_gt()
}

fn beyond_one(f: &RealPoly) -> Vec<Number> {
    f.real_roots().into_iter().filter(exceeds_one).collect()
}

/// Without its factors in c alone over Q, if they have no root above 1.
fn without_idle_content(f: MPoly) -> MPoly {
    let content = f.content(Y).content(THETA);
    if beyond_one(&content.to_poly(X).into()).is_empty() { f / content } else { f }
}
