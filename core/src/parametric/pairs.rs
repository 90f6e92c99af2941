//! The pairs of parameters at which the first two coordinates agree.
//!
//! The general method solves the double-point equations, by which x agrees on some sheets and y on
//! some, perhaps others. The chords of a hyperelliptic map leave out nearly all pairs that do not cross.

mod chords;
mod poles;
mod sheets;
mod symmetric;

use super::function::Function;
use super::map::{Map, coincidences, has_plainly_finite_pairs};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{S, T};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::solve::{eliminant, real_solutions};
use crate::flint::MPoly;
use chords::{Chords, Sums};
use poles::{Poles, Pruned};
pub use sheets::{Choice, Comparison};
pub use symmetric::{Pair, in_sum_and_product};
use symmetric::{System, bezoutian, equation};

/// Every pair with one finite x and y, and some more. Unless all places over one of its parameters are
/// poles, a pair solves the double-point equations. `None` if infinitely many pairs solve those.
pub fn within(map: &Map) -> Option<Vec<Pair>> {
    let (x, y, field) = (&map.coordinates[0], &map.coordinates[1], map.field());
    let Some(chords) = Chords::new(x, y) else { return by_double_points([x, y], &field) };
    if let Some(level) = chords.level() {
        // It agrees on all sheets, so x and y agree on the same ones.
        return by_double_points([&level, if x.degree() <= y.degree() { x } else { y }], &field);
    }
    by_chords(&chords, [x, y], &field).or_else(|| by_double_points([x, y], &field))
}

/// `None` if the chords do not serve.
fn by_chords(chords: &Chords, functions: [&Function; 2], field: &RealField) -> Option<Vec<Pair>> {
    if !has_plainly_finite_pairs(functions) {
        return None;
    }
    let Sums { system, clear, doubtful } = chords.sums(field)?;
    let mut pairs = system.pairs(&clear.sums, clear.known);
    if !doubtful.is_constant() {
        let known = || common_poles(functions).pairs_over(&doubtful);
        pairs.extend(double_point_system(functions, field).pairs_over(&doubtful, known));
    }
    Some(pairs)
}

fn by_double_points(functions: [&Function; 2], field: &RealField) -> Option<Vec<Pair>> {
    let system = double_point_system(functions, field);
    let Pruned { sums, known } = common_poles(functions).prune(system.eliminant()?);
    Some(system.pairs(&sums, known))
}

/// The equations of [`super::map::double_points`]: the resultant of two linear or quadratic
/// polynomials, written in the minors of their coefficients.
fn double_point_system(functions: [&Function; 2], field: &RealField) -> System {
    let resultant = |f: &Function| {
        let first = bezoutian(&f.a, &f.b);
        if f.is_free_of_s() {
            first
        } else {
            bezoutian(&f.a, &f.c).pow(2) - MPoly::int(4) * first * bezoutian(&f.b, &f.c)
        }
    };
    System::new(functions.map(|f| equation(resultant(f), field)), field)
}

/// As solutions of the double-point equations.
fn common_poles([x, y]: [&Function; 2]) -> Poles {
    let roots = x.a.gcd(&y.a).radical();
    // Where s is not zero, an equation vanishes once for each choice of sheets on which both are poles.
    let order = |f: &Function| {
        if f.is_free_of_s() {
            return Some(1);
        }
        let has_poles_on_both_sheets = f.b.gcd(&roots).degree() == roots.degree();
        has_poles_on_both_sheets.then_some(4)
    };
    let is_unramified = roots.gcd(&x.p).is_constant();
    let multiplicity = match (order(x), order(y)) {
        (Some(first), Some(second)) if is_unramified => Some(first * second),
        _ => None,
    };
    Poles { roots, multiplicity }
}

/// The real parameters, one of each map. `None` if there are infinitely many.
pub fn between(first: &Map, second: &Map) -> Option<Vec<[Number; 2]>> {
    let field = RealField::join(&[first.field(), second.field()]);
    let equation = |axis: usize| coincidences(&first.coordinates[axis], &second.coordinates[axis], &field);
    let [a, b] = [0, 1].map(|axis| RealBivariate::over_field(&equation(axis), T, S, &field));
    Some(real_solutions(&a, &b, &eliminant(&a, &b)?).into_iter().map(<[Number; 2]>::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::integers;
    use crate::algebra::polynomials::{X, Y};
    use crate::algebra::real_poly::RealPoly;
    use crate::algebra::search::scrambled;
    use crate::flint::{Complex, Poly};
    use crate::parametric::map::double_points;
    use crate::parametric::place::Places;
    use crate::parametric::tests::{acnodal_cubic, nodal_cubic, polynomial_map};

    #[test]
    fn a_node_is_a_real_pair_and_an_isolated_point_a_conjugate_one() {
        let [Pair::Real(a, b)] = &within(&nodal_cubic()).unwrap()[..] else { panic!("one real pair") };
        assert_eq!(integers(&[a.clone(), b.clone()]), [-1, 1]);
        let [Pair::Conjugate(t)] = &within(&acnodal_cubic()).unwrap()[..] else { panic!("one conjugate pair") };
        assert!(t.is_root_of(&Poly::small(&[1, 0, 1])));
    }

    #[test]
    fn a_cusp_is_no_pair_and_an_improper_map_has_infinitely_many() {
        assert!(within(&polynomial_map(&[&[0, 0, 1], &[0, 0, 0, 1]])).unwrap().is_empty());
        assert!(within(&polynomial_map(&[&[0, 0, 1], &[0, 0, 0, 0, 1]])).is_none());
    }

    #[test]
    fn a_tangent_meets_a_parabola_in_one_pair() {
        let (parabola, tangent) = (polynomial_map(&[&[0, 1], &[0, 0, 1]]), polynomial_map(&[&[3, 1], &[5, 2]]));
        assert_eq!(integers(&between(&parabola, &tangent).unwrap().concat()), [1, -2]);
    }

    /// Coefficients from -2 to 2, so that base points, symmetries and common poles are frequent.
    fn seeded_map(seed: u64) -> Option<Map> {
        let mut state = scrambled(seed);
        let mut poly = |degree: u64| {
            let mut next = || {
                state = scrambled(state);
                (state >> 33) as i64 % 5 - 2
            };
            RealPoly::from(Poly::small(&(0..=degree).map(|_| next()).collect::<Vec<_>>()))
        };
        let (p, first) = (poly(3 + seed / 4 % 2), poly(seed % 4));
        let second = match seed % 5 {
            0 => poly(1),
            1 => &first * poly(1),
            _ => first.clone(),
        };
        if p.is_constant() || !p.gcd(&p.derivative()).is_constant() || first.is_zero() || second.is_zero() {
            return None;
        }
        Some(Map::new([first, second].iter().map(|a| Function::new(&poly(2), &poly(seed % 3), a, &p)).collect()))
    }

    fn seem_one_pair(first: &Pair, second: &Pair) -> bool {
        let ([a, b], [c, d]) = (first.parameters(), second.parameters());
        let same = |a: &Number, b: &Number| a.complex(256).overlaps(&b.complex(256));
        (same(&a, &c) && same(&b, &d)) || (same(&a, &d) && same(&b, &c))
    }

    fn unpruned(map: &Map) -> Option<Vec<Pair>> {
        let functions = [&map.coordinates[0], &map.coordinates[1]];
        let system = double_point_system(functions, &map.field());
        Some(system.pairs(&system.eliminant()?, Pair::of_roots(&common_poles(functions).roots)))
    }

    fn finite_points(map: &Map, t: &Number) -> Vec<Vec<Complex>> {
        let places = Places::over(map, Some(t)).all;
        places.iter().filter_map(|place| Some(place.point()?.iter().map(|c| c.complex(256)).collect())).collect()
    }

    #[test]
    fn chords_keep_every_crossing_of_the_double_point_equations() {
        let (mut crossings, mut saved) = (0, 0);
        for map in (0..120).filter_map(seeded_map) {
            let Some(general) = unpruned(&map) else {
                continue;
            };
            let fast = within(&map).unwrap();
            for pair in &general {
                let [first, second] = pair.parameters().map(|t| finite_points(&map, &t));
                let meets = |a: &Vec<Complex>| second.iter().any(|b| a.iter().zip(b).all(|(a, b)| a.overlaps(b)));
                let found = fast.iter().filter(|other| seem_one_pair(other, pair)).count();
                assert!(found == 1 || (found == 0 && !first.iter().any(meets)));
                crossings += found;
                saved += 1 - found;
            }
            for pair in fast.iter().filter(|pair| !general.iter().any(|other| seem_one_pair(pair, other))) {
                assert!(pair.parameters().iter().any(|t| finite_points(&map, t).is_empty()));
            }
        }
        assert!(crossings > 50 && saved > 50);
    }

    #[test]
    fn the_short_cuts_agree_with_the_resultants() {
        for map in (0..120).filter_map(seeded_map) {
            let (functions, field) = ([&map.coordinates[0], &map.coordinates[1]], map.field());
            let [a, b] = functions.map(|f| in_sum_and_product(&double_points(f), &field));
            let normalised = |f: Option<RealPoly>| f.map(|f| f.normalised());
            assert!(normalised(eliminant(&a, &b)) == normalised(double_point_system(functions, &field).eliminant()));
            assert!(!has_plainly_finite_pairs(functions) || a.to_mpoly(X, Y).gcd(&b.to_mpoly(X, Y)).is_constant());
        }
    }
}
