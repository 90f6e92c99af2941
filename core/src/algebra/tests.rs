//! The fast methods against FLINT's general ones, and the exact decisions against known values.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rug::Rational;

use super::bivariate::Bivariate;
use super::coprime::coprime_factors;
use super::fibre::Fibre;
use super::fixtures::sqrt;
use super::gcd::{GcdOver, GcdTable};
use super::number::{Annihilator, Number};
use super::polynomials::{X, Y, Z};
use super::resultant::{Pair, by_remainders, resultant_powers};
use super::roots::real_roots;
use super::samples::simplest_between;
use crate::flint::{MPoly, Poly};

/// Sparse, so that remainder sequences skip degrees and leading coefficients vanish.
fn polynomial(variables: usize) -> impl Strategy<Value = MPoly> {
    let term = (prop::collection::vec(0..6usize, variables), prop_oneof![-3..=3i64, any::<i64>()]);
    prop::collection::vec(term, 2..9)
        .prop_map(|terms| MPoly::from_terms(terms.into_iter().map(|(e, c)| (e, c.into())).collect()))
}

/// With coefficients that often vanish at small integers.
fn small_curve() -> impl Strategy<Value = MPoly> {
    prop::collection::vec((prop::collection::vec(0..3usize, 2), -2..=2i64), 2..7)
        .prop_map(|terms| MPoly::from_terms(terms.into_iter().map(|(e, c)| (e, c.into())).collect()))
}

fn inflated(f: &MPoly, stride: usize) -> MPoly {
    f.substitute(&[(Y, MPoly::var(Y).pow(stride))])
}

/// Products whose roots cluster, and differ greatly in size.
fn awkward() -> impl Strategy<Value = Poly> {
    let factor =
        (prop::collection::vec(-9..=9i64, 2..7), -60..60i32, any::<bool>()).prop_map(|(c, scale, has_twin)| {
            let f = Poly::small(&c).compose(&Poly::x().scaled(&(Rational::from(1) << scale)));
            if has_twin { &f * (&f + Poly::constant(&(Rational::from(1) >> 200))) } else { f }
        });
    prop::collection::vec(factor, 1..4)
        .prop_map(|all| all.iter().fold(Poly::one(), |product, f| product * f))
        .prop_filter("not zero", |f| !f.is_zero())
}

proptest! {
    #![proptest_config(Config { cases: 80, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn modular_resultants_are_flints(a in polynomial(2), b in polynomial(2)) {
        prop_assume!(a.degree(Y) > 0 && b.degree(Y) > 0);
        let theirs = a.sparse_resultant(&b, Y).to_poly(X).primitive();
        let [a, b] = [a, b].map(|f| Bivariate::from_mpoly(&f, X, Y));
        prop_assert_eq!(&Pair::new(&a, &b).coefficients(0..1)[0].primitive(), &theirs);
        prop_assert_eq!(by_remainders(&a, &b).primitive(), theirs);
    }

    #[test]
    fn deflating_keeps_resultants_and_gcds(a in small_curve(), b in small_curve(), stride in 2..4usize, order in 0..3usize) {
        let [a, b] = [inflated(&a, stride), inflated(&b, stride) * MPoly::var(Y).pow(order)];
        prop_assume!(a.degree(Y) > 0 && b.degree(Y) > 0);
        let theirs = a.sparse_resultant(&b, Y).to_poly(X).primitive();
        let [a, b] = [a, b].map(|f| Bivariate::from_mpoly(&f, X, Y));
        let own = resultant_powers(&a, &b).iter().fold(Poly::one(), |product, (f, power)| product * f.pow(*power));
        prop_assert_eq!(own.primitive(), theirs);
        let table = GcdTable::new(&Annihilator::new(&Poly::small(&[0, 4, 0, -5, 0, 1])), &a.real(), &b.real(), 0);
        for x in (-2..=2).map(Rational::from) {
            let degree = table.degrees().find(|part| part.0.value(&x).is_zero()).unwrap().1;
            prop_assert_eq!(degree, a.fibre(&x).gcd(&b.fibre(&x)).degree());
        }
    }

    #[test]
    fn one_double_root_is_found_as_by_the_gcd(rest in awkward(), shift in -2..=2i64, slope in -1..=1i64, stride in 1..4usize) {
        let (x, y) = (MPoly::var(X), MPoly::var(Y));
        let vanishing = x.pow(2) - MPoly::int(2);
        let double = (y - MPoly::int(slope) * x - MPoly::int(shift)).pow(2);
        let f = inflated(&(double * MPoly::from_poly(&rest.radical(), Y) + &vanishing), stride);
        let f = std::sync::Arc::new(Bivariate::from_mpoly(&f, X, Y).real());
        prop_assume!(f.degree() <= 10);
        let table = GcdTable::new(&Annihilator::new(&vanishing.to_poly(X)), &f, &f.dy(), 0);
        let GcdOver { first: whole, gcd: repeated } = table.over(&sqrt(2));
        let (own, general) = (Fibre::new(&f, &table, &sqrt(2)), Fibre::with_gcd(&f, &sqrt(2), whole, repeated));
        prop_assert_eq!(own.roots.len(), general.roots.len());
        prop_assert!(own.roots.iter().zip(&general.roots).all(|(a, b)| a.multiplicity == b.multiplicity && a.y.ball(512).overlaps(&b.y.ball(512))));
    }

    #[test]
    fn packed_resultants_are_flints(a in polynomial(3), b in polynomial(3)) {
        prop_assume!(a.degree(Z) > 0 && b.degree(Z) > 0);
        prop_assert!(a.resultant(&b, Z) == a.sparse_resultant(&b, Z).primitive());
    }

    #[test]
    fn subresultants_give_the_degree_of_the_gcd(a in polynomial(2), b in polynomial(2), shared in polynomial(2), x in -2..=2i64) {
        // The two share a factor over this x alone.
        let shared = shared.with_value(X, &x.into());
        let [a, b] = [(&a, 1), (&b, 2)].map(|(f, c)| Bivariate::from_mpoly(&(f * &shared + (MPoly::var(X) - MPoly::int(x)) * MPoly::int(c)), X, Y));
        let [p, q] = [&a, &b].map(|f| f.fibre(&x.into()));
        prop_assume!(p.degree() == a.degree() && q.degree() == b.degree() && a.degree().min(b.degree()) > 0);
        let pair = Pair::new(&a, &b);
        let vanishing = pair.coefficients(0..pair.indices()).iter().take_while(|c| c.value(&x.into()).is_zero()).count();
        prop_assert_eq!(vanishing, p.gcd(&q).degree());
    }

    #[test]
    fn real_roots_are_flints(f in awkward()) {
        let own = real_roots(&f);
        let theirs: Vec<_> = f.radical().complex_roots(600).into_iter().filter(|z| z.im().sign().is_some_and(|sign| sign.is_eq())).collect();
        prop_assert_eq!(own.len(), theirs.len());
        prop_assert!(own.iter().zip(&theirs).all(|(a, b)| a.complex(1024).overlaps(b)));
    }

    #[test]
    fn the_simplest_fraction_is_simplest(a in -200..200i32, b in 1..200i32, width in 0..50i32) {
        let (low, high) = (Rational::from((a, b)), Rational::from((a, b)) + Rational::from((width, 997)));
        let found = simplest_between(&low, &high);
        prop_assert!(low <= found && found <= high);
        prop_assert!((1..found.denom().to_u32().unwrap()).all(|d| (low.clone() * d).ceil() > high.clone() * d));
    }
}

#[test]
fn equality_is_exact() {
    let product = MPoly::var(X) * MPoly::var(Y);
    assert!(Number::evaluate(&product, &[sqrt(2), sqrt(3)]).equals(&sqrt(6)));
    // Far closer than enclosures are tried before algebra.
    let nudged = product + MPoly::constant(&(Rational::from(1) >> 3000));
    assert!(Number::evaluate(&nudged, &[sqrt(2), sqrt(3)]).compare(&sqrt(6)).is_gt());
}

#[test]
fn a_fibre_has_exact_multiplicities() {
    let (x, y) = (MPoly::var(X), MPoly::var(Y));
    let vanishing = x.pow(2) - MPoly::int(2);
    let f = (&y - &x).pow(3) * (y.pow(2) + MPoly::int(1)).pow(2) * (&y + &x).pow(2) * &y + &vanishing;
    let f = std::sync::Arc::new(Bivariate::from_mpoly(&f, X, Y));
    let f = std::sync::Arc::new(f.real());
    let table = GcdTable::new(&Annihilator::new(&vanishing.to_poly(X)), &f, &f.dy(), 0);
    let fibre = Fibre::new(&f, &table, &sqrt(2));
    assert_eq!(fibre.roots.iter().map(|root| root.multiplicity).collect::<Vec<_>>(), [2, 1, 3]);
    assert_eq!(
        (0..3).map(|i| fibre.vanishes(&Bivariate::from_mpoly(&(&y - &x), X, Y).real(), i)).collect::<Vec<_>>(),
        [false, false, true]
    );
}

#[test]
fn ill_conditioned_roots_are_all_found() {
    // Wilkinson's polynomial, and the same in x^2.
    let f = (1..=120).fold(Poly::one(), |product, k| product * Poly::small(&[-k, 7]));
    let (roots, radicals) = (real_roots(&f), real_roots(&f.compose(&Poly::x().pow(2))));
    assert_eq!((roots.len(), radicals.len()), (120, 240));
    for (k, root) in roots.iter().enumerate() {
        assert!(root.equals(&Rational::from((k + 1, 7)).into()));
        let [above, below] = [120 + k, 119 - k].map(|i| radicals[i].ball(256));
        assert!((-(above * below)).overlaps(&root.ball(256)));
    }
}

#[test]
fn many_small_factors_are_merged() {
    let line = |k: i64| Poly::small(&[-k, 1]);
    let factors = coprime_factors((0..40).map(|k| (line(k) * line(k + 1), 1)).chain([(line(0).pow(30), 1)]));
    let expected = |k| match k {
        0 => 31,
        40 => 1,
        _ => 2,
    };
    assert!(factors.len() == 41 && (0..=40).all(|k| factors.contains(&(line(k), expected(k)))));
}
