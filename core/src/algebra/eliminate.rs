//! Projecting the zeros of any number of equations along one variable, by Kronecker's method.

pub mod groebner;

use crate::flint::MPoly;

/// The sum of `weight^i * equations[i]`.
pub fn combination(equations: &[MPoly], weight: i64) -> MPoly {
    equations.iter().rev().fold(MPoly::zero(), |sum, f| sum.scaled(&weight.into()) + f)
}

/// Equations for exactly the projection of the zeros along `var`. `None` unless some equation has
/// a leading coefficient in `var` that holds no variable but the `symbol`.
///
/// With that equation as pivot, a point lifts if and only if the resultant with the combination of
/// the others vanishes for every weight. It is a polynomial in the weight, so few weights do. A
/// component with k points above its general point divides every result k times or more.
pub fn eliminate(equations: &[MPoly], var: usize, symbol: usize) -> Option<Vec<MPoly>> {
    let is_monic = |f: &MPoly| f.degree(var) > 0 && f.leading_in(var).variables().iter().all(|&v| v == symbol);
    let pivot = (0..equations.len()).filter(|&i| is_monic(&equations[i])).min_by_key(|&i| equations[i].degree(var))?;
    let mut others = equations.to_vec();
    let pivot = others.remove(pivot);
    let weights = if others.is_empty() { 0 } else { pivot.degree(var) * (others.len() - 1) + 1 };
    let mut results: Vec<MPoly> = Vec::new();
    for weight in super::polynomials::small_integers().take(weights) {
        let result = pivot.resultant(&combination(&others, weight), var);
        if !result.is_zero() && !results.contains(&result) {
            results.push(result);
        }
    }
    Some(results)
}

/// The gcd of all; zero if there are none.
pub fn common_factor(equations: &[MPoly]) -> MPoly {
    equations.iter().fold(MPoly::zero(), |gcd, f| gcd.gcd(f))
}
