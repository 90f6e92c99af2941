//! Generators of degenerate curves, and checks, that the property tests share.

use curvetop_core::{Curve, Expr, Rational, Topology, Var};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub fn var(index: usize) -> Expr {
    Var::new(index as u8).into()
}

/// A few terms of low degree in the first variables.
pub fn sparse(variables: usize, degree: usize) -> impl Strategy<Value = Expr> + Clone {
    let term = (vec(0..=variables, degree), prop_oneof![-2..0i64, 1..4i64]);
    let product = move |(factors, c): (Vec<usize>, i64)| {
        factors.into_iter().filter(|&v| v < variables).fold(Expr::from(c), |f, v| f * var(v))
    };
    vec(term, 2..6).prop_map(move |terms| terms.into_iter().map(product).fold(Expr::from(0), |sum, term| sum + term))
}

pub fn degenerate(variables: usize, degree: usize) -> impl Strategy<Value = Expr> {
    let (low, line) = (sparse(variables, degree), sparse(variables, 1));
    prop_oneof![
        sparse(variables, degree + 1),
        (low.clone(), low.clone()).prop_map(|(a, b)| a * b),
        (low.clone(), line.clone()).prop_map(|(a, b)| &a * (&a + b.pow(2))),
        (low.clone(), line, 2..4u32).prop_map(|(a, b, power)| a.pow(2) + b.pow(power)),
        low.prop_map(|a| a.substitute(Var::Y, &var(1).pow(2)).unwrap()),
    ]
}

pub fn in_t(degree: usize) -> impl Strategy<Value = Expr> + Clone {
    let t = || Expr::from(Var::T);
    prop_oneof![
        vec(-2..3i64, 0..=degree)
            .prop_map(move |all| all.into_iter().fold(Expr::from(1), |f, c| f * t() + Expr::from(c))),
        vec((-1..3i64, 1..3u32), 0..=degree / 2 + 1)
            .prop_map(move |all| all.into_iter().fold(Expr::from(1), |f, (c, e)| f * (t().pow(e) + Expr::from(c)))),
    ]
}

/// Over one denominator or over several, and with `s` if asked.
pub fn map(dimension: usize, degree: usize, has_s: bool) -> impl Strategy<Value = Vec<Expr>> {
    (vec((in_t(degree), -1..2i64, 0..2u32, 0..3usize), dimension), in_t(degree - 1), in_t(1)).prop_map(
        move |(tops, first, second)| {
            let bottoms = [Expr::from(1), first, second];
            let odd = |c: i64, power| {
                Expr::from(if has_s { c } else { 0 }) * Expr::from(Var::S) * Expr::from(Var::T).pow(power)
            };
            tops.into_iter()
                .map(|(top, c, power, bottom)| (top + odd(c, power)).divide(&bottoms[bottom]).unwrap())
                .collect()
        },
    )
}

/// Shears and shifts, which keep the orientation.
pub fn affine(dimension: usize) -> impl Strategy<Value = Vec<(usize, usize, i64, i64)>> {
    vec((0..dimension, 1..dimension, -2..3i64, -1..2i64), 2 * dimension)
        .prop_map(move |all| all.into_iter().map(|(to, step, c, d)| (to, (to + step) % dimension, c, d)).collect())
}

pub fn moved(f: &Expr, steps: &[(usize, usize, i64, i64)]) -> Expr {
    steps.iter().fold(f.clone(), |f, &(to, from, c, d)| {
        f.substitute(Var::new(to as u8), &(var(to) + var(from) * Expr::from(c) + Expr::from(d))).unwrap()
    })
}

/// Whether two segments share a point other than a common end. Both are in three dimensions.
pub fn clash([a, b]: [&[Rational]; 2], [c, d]: [&[Rational]; 2]) -> bool {
    let minus = |p: &[Rational], q: &[Rational]| [0, 1, 2].map(|i| Rational::from(&p[i] - &q[i]));
    let dot = |p: &[Rational; 3], q: &[Rational; 3]| (0..3).map(|i| Rational::from(&p[i] * &q[i])).sum::<Rational>();
    let cross = |p: &[Rational; 3], q: &[Rational; 3]| {
        [(1, 2), (2, 0), (0, 1)].map(|(i, j)| p[i].clone() * &q[j] - p[j].clone() * &q[i])
    };
    let inside = |p: &[Rational], from: &[Rational], to: &[Rational]| {
        cross(&minus(p, from), &minus(p, to)).iter().all(Rational::is_zero) && dot(&minus(p, from), &minus(p, to)) < 0
    };
    let (u, v, w) = (minus(b, a), minus(d, c), minus(c, a));
    let normal = cross(&u, &v);
    let within = |other: &[Rational; 3]| {
        Some(dot(&cross(&w, other), &normal)).is_some_and(|share| share > 0 && share < dot(&normal, &normal))
    };
    inside(a, c, d)
        || inside(b, c, d)
        || inside(c, a, b)
        || inside(d, a, b)
        || (dot(&w, &normal).is_zero() && within(&u) && within(&v))
}

pub fn assert_embedded(topology: &Topology) {
    let points: Vec<Vec<Rational>> =
        topology.vertices().iter().map(|v| v.point.iter().cloned().chain([0.into()]).take(3).collect()).collect();
    assert_eq!(
        points.iter().collect::<std::collections::BTreeSet<_>>().len(),
        points.len(),
        "two vertices share a point"
    );
    let segments: Vec<[usize; 2]> = topology.edges().iter().copied().chain((0..points.len()).map(|v| [v, v])).collect();
    let spans: Vec<[(f64, f64); 3]> = segments
        .iter()
        .map(|ends| [0, 1, 2].map(|i| ends.map(|v| points[v][i].to_f64())).map(|[a, b]| (a.min(b), a.max(b))))
        .collect();
    for (i, j) in (0..topology.edges().len()).flat_map(|i| (i + 1..segments.len()).map(move |j| (i, j))) {
        let are_near = spans[i].iter().zip(&spans[j]).all(|(a, b)| a.0 <= b.1 && b.0 <= a.1);
        assert!(
            !(are_near && clash(segments[i].map(|v| &points[v][..]), segments[j].map(|v| &points[v][..]))),
            "two edges meet"
        );
    }
}

/// The half-branches and place of each singular point.
pub fn singular(topology: &Topology) -> Vec<(usize, Vec<f32>)> {
    let degree = |v: usize| topology.edges().iter().filter(|edge| edge.contains(&v)).count();
    let mut all: Vec<_> = topology
        .vertices()
        .iter()
        .enumerate()
        .filter(|v| v.1.singular)
        .map(|(i, v)| (degree(i), v.approx.iter().map(|&c| c as f32).collect()))
        .collect();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all
}

pub fn assert_alike(a: &Curve, b: &Curve, in_one_place: bool) {
    let [a, b] = [a, b].map(|curve| curve.topology().unwrap());
    [&a, &b].into_iter().for_each(assert_embedded);
    assert_eq!(a.summary(), b.summary());
    let points = |topology| {
        singular(topology)
            .into_iter()
            .map(|(degree, place)| (degree, in_one_place.then_some(place)))
            .collect::<Vec<_>>()
    };
    assert_eq!(points(&a), points(&b));
    if a.dimension() == 2 {
        assert_eq!(a.compare(&b).unwrap().difference, None);
    } else {
        let invariants = |topology: &Topology| {
            topology
                .knot()
                .ok()
                .map(|knot| (knot.determinant, knot.linking_numbers.iter().map(|l| l.2.abs()).sum::<i64>()))
        };
        assert_eq!(invariants(&a), invariants(&b));
    }
}

pub fn config() -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(40, |text| text.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2010),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    }
}

/// Input that is not a curve, such as a constant map, is drawn again.
macro_rules! curve {
    ($made:expr) => {
        match $made {
            Ok(curve) => curve,
            Err(error) => return Err(TestCaseError::reject(error.to_string())),
        }
    };
}
