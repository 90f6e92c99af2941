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
use super::place::Place;
use super::sheet::Sheet;
use crate::algebra::lazy::survivor;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{THETA, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::solve::{eliminant, real_solutions};
use crate::flint::{Ball, Complex, MPoly, Poly};

/// A complex polynomial.
struct Parts<P> {
    re: P,
    im: P,
}

/// The constant factors of cos kθ and sin kθ, for one k.
#[derive(Clone)]
struct Wave {
    cosine: RealPoly,
    sine: RealPoly,
}

/// The waves from k = 0 on, if the function is a sum of such.
fn series(f: &Function) -> Option<Vec<Wave>> {
    let (circle, order) = (Poly::small(&[1, 0, 1]), f.a.degree() / 2);
    if !f.is_free_of_s() || f.degree() != 2 * order || f.a != f.a.leading() * RealPoly::from(circle.pow(order)) {
        return None;
    }
    let (mut rest, mut waves) = (&f.b / f.a.leading(), Vec::new());
    for k in (1..=order).rev() {
        // Modulo 1 + t², the two parts of (1 + it)^2k are 2^(2k - 1) times 1 and t.
        let low = RealPoly::from_parts(rest.parts().iter().map(|part| part % &circle).collect(), &rest.field());
        let [cosine, sine] =
            [0, 1].map(|power| low.coefficient(power).scaled(&(Rational::from(1) >> (2 * k as u32 - 1))));
        let [re, im] = Poly::power_of_one_plus_ix(2 * k);
        rest = (rest - &cosine * RealPoly::from(re) - &sine * RealPoly::from(im)) / RealPoly::from(circle.clone());
        waves.push(Wave { cosine, sine });
    }
    waves.push(Wave { cosine: rest, sine: RealPoly::zero() });
    waves.reverse();
    Some(waves)
}

/// The points through which many branches of a plane curve often pass: the origin, as for a polar curve,
/// and the mean of such sums, which is the centre of any rotation that they have.
pub fn hubs(map: &Map) -> Vec<Vec<Number>> {
    let mean: Option<Vec<Number>> = map.coordinates.iter().map(|f| Some(series(f)?[0].cosine.number())).collect();
    let origin = vec![Number::from(Rational::new()); 2];
    [origin].into_iter().chain(mean.filter(|mean| !mean.iter().all(Number::is_zero))).collect()
}

/// The parameters above the real axis whose images may be real, for a whole proper rational map. `inner`
/// is its parameter as a function of the user's. `None` if this method does not apply or saves nothing.
pub fn conjugates(map: &Map, inner: &Function) -> Option<Vec<Number>> {
    let (plane, is_in_space) = (map.projection(), map.dimension() > 2);
    let Some(angles) = Angles::new(&plane) else {
        return (!is_in_space && has_only_real_angles(&plane, inner)).then(Vec::new);
    };
    if is_in_space && angles.has_lines {
        return None;
    }
    let mut found = angles.parameters(&plane)?;
    if found.is_empty() {
        return Some(found);
    }
    if is_in_space {
        return (!found.iter().any(|t| may_have_real_height(map, t))).then(Vec::new);
    }
    // Those that give a point of many branches are known from a gcd, and so are quick to compare.
    for t in hubs(&plane).iter().flat_map(|hub| plane.preimages(hub).upper_roots()) {
        let index = survivor(found.len(), |i, bits| found[i].complex(bits).overlaps(&t.complex(bits)));
        found[index] = t;
    }
    Some(found)
}

/// True if the user's formulas, which trace the curve more than once, give no real point at an angle that
/// is not real. Every parameter that is not real comes from such an angle.
fn has_only_real_angles(plane: &Map, inner: &Function) -> bool {
    if inner.degree() < 2 {
        return false;
    }
    let traced = Map::new(plane.coordinates.iter().map(|f| f.after(inner)).collect());
    Angles::new(&traced).and_then(|angles| angles.solutions()).is_some_and(|solutions| solutions.is_empty())
}

fn may_have_real_height(map: &Map, t: &Number) -> bool {
    Place::new(map, Some(t), Sheet::Upper).image[2].as_ref().is_some_and(|z| !z.is_plainly_not(&z.conjugate()))
}

/// A real solution with c > 1. It gives a up to turns of 2π/m.
#[derive(Clone)]
struct Solution {
    c: Number,
    /// `None` is infinity.
    tau: Option<Number>,
}

impl Solution {
    /// tan(θ/2) for θ = a + i arcosh c, after so many turns.
    fn parameter(&self, turn: usize, order: usize, bits: u32) -> Complex {
        let (c, right) = (self.c.ball(bits), Ball::pi(bits).times_power_of_two(-1));
        let arctangent = self.tau.as_ref().map_or_else(|| right.clone(), |tau| tau.ball(bits).atan());
        let a = (arctangent + &right * Ball::int(2 * turn as i64)).times_power_of_two(1) / Ball::int(order as i64);
        let scale = a.cos() + &c;
        Complex::new(&((a - right).cos() / &scale), &((&c * &c - Ball::int(1)).sqrt() / scale))
    }
}

/// For each frequency k that occurs, 2 C_k sin(kb) / sin(b) as a polynomial in c.
type Harmonics = BTreeMap<i64, Parts<RealPoly>>;

fn harmonics(x: &[Wave], y: &[Wave]) -> Harmonics {
    let mut harmonics = Harmonics::new();
    let (mut before, mut chebyshev) = (Poly::zero(), Poly::one());
    let absent = Wave { cosine: RealPoly::zero(), sine: RealPoly::zero() };
    for k in 1..x.len().max(y.len()) {
        let [x, y] = [x, y].map(|waves| waves.get(k).unwrap_or(&absent));
        let ratio = RealPoly::from(chebyshev.clone());
        let term = |re: RealPoly, im: RealPoly| Parts { re: re * &ratio, im: im * &ratio };
        harmonics.insert(k as i64, term(&x.cosine + &y.sine, &y.cosine - &x.sine));
        harmonics.insert(-(k as i64), term(&y.sine - &x.cosine, -(&y.cosine + &x.sine)));
        let next = Poly::small(&[0, 2]) * &chebyshev - before;
        (before, chebyshev) = (chebyshev, next);
    }
    harmonics.retain(|_, term| !term.re.is_zero() || !term.im.is_zero());
    harmonics
}

/// The frequencies are `least + order * j`, for some j from 0 to `steps`.
struct Spacing {
    least: i64,
    order: usize,
    steps: usize,
}

impl Spacing {
    /// `None` unless there are two frequencies.
    fn of(harmonics: &Harmonics) -> Option<Self> {
        let (least, most) = (*harmonics.keys().next()?, *harmonics.keys().next_back()?);
        let order = harmonics.keys().fold(Integer::new(), |gcd, k| gcd.gcd(&(k - least).into())).to_usize()?;
        Some(Self { least, order, steps: ((most - least) as usize).checked_div(order)? })
    }

    fn step_of(&self, frequency: i64) -> usize {
        (frequency - self.least) as usize / self.order
    }

    /// The sum over all frequencies, in c (x) and τ (y). Up to a factor that they all share, e^(ika) is
    /// (1 + iτ)^j (1 - iτ)^(steps - j).
    fn sum(&self, harmonics: &Harmonics) -> Parts<MPoly> {
        let mut sum = Parts { re: MPoly::zero(), im: MPoly::zero() };
        for (&frequency, term) in harmonics {
            let j = self.step_of(frequency);
            let shared = Poly::small(&[1, 0, 1]).pow(j.min(self.steps - j));
            let [re, im] = Poly::power_of_one_plus_ix((2 * j).abs_diff(self.steps));
            let im = if 2 * j < self.steps { -im } else { im };
            let [re, im] = [re, im].map(|part| MPoly::from_poly(&(part * &shared), Y));
            let (p, q) = (term.re.to_mpoly(X), term.im.to_mpoly(X));
            sum = Parts { re: sum.re + &p * &re - &q * &im, im: sum.im + p * im + q * re };
        }
        sum
    }

    /// The same at τ = ∞, where e^(ima) is -1.
    fn sum_at_infinity(&self, harmonics: &Harmonics) -> Parts<RealPoly> {
        let mut sum = Parts { re: RealPoly::zero(), im: RealPoly::zero() };
        for (&frequency, Parts { re, im }) in harmonics {
            sum = if self.step_of(frequency).is_multiple_of(2) {
                Parts { re: sum.re + re, im: sum.im + im }
            } else {
                Parts { re: sum.re - re, im: sum.im - im }
            };
        }
        sum
    }
}

/// The two equations in c (x) and τ (y) by which the angles a ± b give one point.
struct Angles {
    equations: [RealBivariate; 2],
    /// Their common factor over τ = ∞.
    far: RealPoly,
    order: usize,
    /// Whether they had a common factor in τ alone, as they do where the curve turns back on itself.
    has_lines: bool,
}

impl Angles {
    /// `None` unless the coordinates are sums of waves, and these equations are the cheaper ones.
    fn new(plane: &Map) -> Option<Self> {
        let (x, y, field) = (series(&plane.coordinates[0])?, series(&plane.coordinates[1])?, plane.field());
        let harmonics = harmonics(&x, &y);
        let spacing = Spacing::of(&harmonics)?;
        let Parts { re, im } = spacing.sum(&harmonics);
        if re.is_zero() || im.is_zero() {
            return None;
        }
        let common = re.content(X).content(THETA).gcd(&im.content(X).content(THETA));
        let equations = [re, im].map(|f| RealBivariate::over_field(&without_idle_content(f / &common), X, Y, &field));
        let far = spacing.sum_at_infinity(&harmonics);
        let far = far.re.gcd(&far.im);
        let has_lines = far.is_zero() || !RealPoly::from(common.to_poly(Y)).real_roots().is_empty();
        let highest = x.len().max(y.len()) - 1;
        if eliminant_degree(&equations) > highest.pow(2) {
            return None;
        }
        Some(Self { equations, far, order: spacing.order, has_lines })
    }

    /// `None` if there are infinitely many. Where a whole line of angles gives real points, it gives real
    /// proper parameters.
    fn solutions(&self) -> Option<Vec<Solution>> {
        let [f, g] = &self.equations;
        let whole = eliminant(f, g)?;
        let mut solutions = Vec::new();
        if !beyond_one(&whole).is_empty() {
            for (c, tau) in real_solutions(f, g, &whole) {
                if exceeds_one(&c) {
                    solutions.push(Solution { c, tau: Some(tau) });
                }
            }
        }
        if !self.far.is_zero() {
            solutions.extend(beyond_one(&self.far).into_iter().map(|c| Solution { c, tau: None }));
        }
        Some(solutions)
    }

    /// Those of all the solutions and turns.
    fn parameters(&self, plane: &Map) -> Option<Vec<Number>> {
        let (annihilator, order) = (meeting_annihilator(plane, plane), self.order);
        let mut parameters = Vec::new();
        for solution in self.solutions()? {
            for turn in 0..order {
                let (solution, annihilator) = (solution.clone(), annihilator.clone());
                let enclose = move |bits| solution.parameter(turn, order, bits);
                parameters.push(Number::algebraic(enclose, move || annihilator.get().clone()));
            }
        }
        Some(parameters)
    }
}

/// A bound on the degree in c of the resultant.
fn eliminant_degree([f, g]: &[RealBivariate; 2]) -> usize {
    let degree_in_c = |f: &RealBivariate| f.coefficients().iter().map(RealPoly::degree).max().unwrap_or(0);
    degree_in_c(f) * g.degree() + degree_in_c(g) * f.degree()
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::{poly, ratio};

    /// x + iy = size e^(iθ) + e^(2iθ). The angles a ± b give one point if 2c e^(ia) = -size.
    fn limacon(size: i64) -> Map {
        let denominator = [1, 0, 2, 0, 1];
        let x = ratio(&[1 + size, 0, -6, 0, 1 - size], &denominator);
        let y = ratio(&[0, 2 * size + 4, 0, 2 * size - 4], &denominator);
        Map::new(vec![x, y])
    }

    #[test]
    fn a_function_of_the_half_tangent_is_written_in_waves() {
        let waves = series(&limacon(3).coordinates[1]).unwrap();
        assert!(waves.iter().all(|wave| wave.cosine.is_zero()));
        assert!(waves.len() == 3 && waves[1].sine == poly(&[3]) && waves[2].sine == poly(&[1]));
        assert!(series(&ratio(&[1], &[2, 0, 1])).is_none());
    }

    #[test]
    fn a_limacon_has_an_isolated_point_once_its_cusp_is_past() {
        let isolated = |size| conjugates(&limacon(size), &Function::identity()).unwrap();
        assert!(isolated(1).is_empty() && isolated(2).is_empty());
        // With a = π and c = 3/2, t² = (1 - cos θ) / (1 + cos θ) = -5.
        let [t] = &isolated(3)[..] else { panic!("one isolated point") };
        assert!(t.is_root_of(&Poly::small(&[5, 0, 1])));
    }
}
