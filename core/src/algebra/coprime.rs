//! A product of polynomials over Q as one of powers of coprime square-free factors.

use std::collections::BTreeMap;

use super::roots::{FACTORED_DEGREE, deflated};
use super::square::simple_and_double;
use crate::flint::Poly;

/// The same as FLINT's, but quick on a large square factor, and on a polynomial in a power of x, as for
/// x^1000 + y^1000 = 1.
fn squarefree_factors(poly: &Poly) -> Vec<(Poly, usize)> {
    let factors = |poly: &Poly| simple_and_double(poly).unwrap_or_else(|| poly.squarefree_factors());
    let Some((deflated, stride)) = deflated(poly) else { return factors(poly) };
    factors(&deflated).into_iter().map(|(f, power)| (f.compose(&Poly::x().pow(stride)), power)).collect()
}

/// Among more factors than this, the small ones are split for good, so that no gcd is needed.
const MANY_FACTORS: usize = 24;

/// Splits a product of powers into coprime square-free factors, with their multiplicities in it.
pub fn coprime_factors(product: impl IntoIterator<Item = (Poly, usize)>) -> Vec<(Poly, usize)> {
    let product: Vec<(Poly, usize)> = product.into_iter().collect();
    let are_many = product.len() > MANY_FACTORS;
    let (small, large): (Vec<_>, Vec<_>) =
        product.into_iter().partition(|(poly, _)| are_many && poly.degree() <= FACTORED_DEGREE);
    let mut basis = irreducible_factors(small);
    for (poly, power) in large {
        for (factor, multiplicity) in squarefree_factors(&poly) {
            multiply_in(&mut basis, factor, multiplicity * power);
        }
    }
    basis
}

/// Multiplies a product of powers of coprime square-free factors by a power of a square-free one.
fn multiply_in(basis: &mut Vec<(Poly, usize)>, mut rest: Poly, multiplicity: usize) {
    let mut shared_factors = Vec::new();
    for (factor, power) in basis.iter_mut() {
        let shared = rest.gcd(factor);
        if !shared.is_constant() {
            (rest, *factor) = (rest / &shared, &*factor / &shared);
            shared_factors.push((shared, *power + multiplicity));
        }
    }
    basis.extend(shared_factors);
    basis.push((rest, multiplicity));
    basis.retain(|(factor, _)| !factor.is_constant());
}

/// Primitive irreducible polynomials are coprime unless they are equal.
fn irreducible_factors(product: Vec<(Poly, usize)>) -> Vec<(Poly, usize)> {
    let mut found = BTreeMap::new();
    for (poly, power) in product {
        for (factor, multiplicity) in poly.factors() {
            let (_, total) = found.entry(factor.integers()).or_insert((factor, 0));
            *total += multiplicity * power;
        }
    }
    found.into_values().collect()
}
