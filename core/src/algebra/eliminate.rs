//! Projecting the zeros of any number of equations along one variable, by Kronecker's method.

pub mod groebner;

use std::collections::BTreeSet;

use super::polynomials::small_integers;
use crate::flint::MPoly;

/// Equations are split into factors until there are about this many systems. It affects speed alone.
const MOST_SYSTEMS: usize = 512;

/// The sum of `weight^i * equations[i]`.
pub fn combination(equations: &[MPoly], weight: i64) -> MPoly {
    equations.iter().rev().fold(MPoly::zero(), |sum, f| sum.scaled(&weight.into()) + f)
}

/// Equations of which one, the pivot, has a leading coefficient in `var` that is never zero.
///
/// A point lifts if and only if the resultant of the pivot and the combination of the others vanishes
/// for every weight. It is a polynomial in the weight, so few weights do. A component with k points
/// above its general point divides every resultant k times or more.
pub struct Elimination {
    pub pivot: MPoly,
    pub others: Vec<MPoly>,
    var: usize,
}

impl Elimination {
    /// `None` unless some equation has a leading coefficient in `var` that holds no variable but the `symbol`.
    pub fn new(equations: &[MPoly], var: usize, symbol: usize) -> Option<Self> {
        let is_monic = |f: &MPoly| f.degree(var) > 0 && f.leading_in(var).variables().iter().all(|&v| v == symbol);
        let monic = (0..equations.len()).filter(|&i| is_monic(&equations[i]));
        let mut others = equations.to_vec();
        let pivot = others.remove(monic.min_by_key(|&i| equations[i].degree(var))?);
        Some(Self { pivot, others, var })
    }

    pub fn resultant(&self, weight: i64) -> MPoly {
        self.pivot.resultant(&combination(&self.others, weight), self.var)
    }

    fn resultants(&self) -> impl Iterator<Item = MPoly> {
        let weights = self.others.len().checked_sub(1).map_or(0, |degree| self.pivot.degree(self.var) * degree + 1);
        small_integers().take(weights).map(|weight| self.resultant(weight))
    }

    /// The gcd of all the resultants: an equation for the part of the projection that has codimension one.
    pub fn hypersurface(&self) -> MPoly {
        let mut gcd = MPoly::zero();
        for resultant in self.resultants() {
            gcd = gcd.gcd(&resultant);
            if gcd.is_constant() && !gcd.is_zero() {
                break;
            }
        }
        gcd
    }
}

/// Equations for exactly the projection of the zeros along `var`. `None` if there is no [`Elimination`].
pub fn eliminate(equations: &[MPoly], var: usize, symbol: usize) -> Option<Vec<MPoly>> {
    let mut results: Vec<MPoly> = Vec::new();
    for result in Elimination::new(equations, var, symbol)?.resultants() {
        if !result.is_zero() && !results.contains(&result) {
            results.push(result);
        }
    }
    Some(results)
}

/// Systems whose zeros together are those of the equations: one for each choice of a factor from each,
/// as far as they stay few. Small resultants cost far less than their product.
pub fn factored_systems(equations: &[MPoly]) -> Vec<Vec<MPoly>> {
    let mut equations: Vec<&MPoly> = equations.iter().filter(|f| !f.is_zero()).collect();
    equations.sort_by_key(|f| f.total_degree());
    // A system is a set of indices into `known`.
    let (mut known, mut systems): (Vec<MPoly>, _) = (Vec::new(), vec![BTreeSet::new()]);
    for f in equations {
        let factors: Vec<usize> = f.factors().into_iter().map(|(factor, _)| index_in(&mut known, factor)).collect();
        let (mut next, open): (Vec<_>, Vec<_>) =
            systems.into_iter().partition(|system| factors.iter().any(|factor| system.contains(factor)));
        let are_few = open.len() == 1 || next.len() + open.len() * factors.len() <= MOST_SYSTEMS;
        let choices = if are_few { factors } else { vec![index_in(&mut known, f.clone())] };
        for system in &open {
            for &choice in &choices {
                let larger = system | &BTreeSet::from([choice]);
                // It would add nothing to a system with only some of its equations.
                if !next.iter().any(|kept| kept.is_subset(&larger)) {
                    next.push(larger);
                }
            }
        }
        systems = next;
    }
    systems.iter().map(|system| system.iter().map(|&i| known[i].clone()).collect()).collect()
}

/// Adds `f` to the list if it is not there.
fn index_in(list: &mut Vec<MPoly>, f: MPoly) -> usize {
    list.iter().position(|known| *known == f).unwrap_or_else(|| {
        list.push(f);
        list.len() - 1
    })
}

/// The gcd of all; zero if there are none.
pub fn common_factor(equations: &[MPoly]) -> MPoly {
    equations.iter().fold(MPoly::zero(), |gcd, f| gcd.gcd(f))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xyz};
    use crate::algebra::polynomials::{W, X, Y, Z};

    #[test]
    fn one_weight_is_not_enough_to_eliminate() {
        // Over the origin the pivot has the roots 1 and -1, and each other equation has just one of them.
        let [x, y, z] = xyz();
        let equations = [z.pow(2) - int(1), &x * z.pow(2) + &z - int(1), &y * z.pow(2) + &z + int(1)];
        let projected = eliminate(&equations, Z, W).unwrap();
        let vanishes = |f: &MPoly, [x, y]: [i32; 2]| f.with_value(X, &x.into()).with_value(Y, &y.into()).is_zero();
        assert!(vanishes(&projected[0], [0, 0]) && !projected.iter().all(|f| vanishes(f, [0, 0])));
        assert!(projected.iter().all(|f| vanishes(f, [0, -2]) && vanishes(f, [2, 0])));
    }

    #[test]
    fn a_shared_factor_is_a_system_by_itself() {
        let [x, y, z] = xyz();
        let systems = factored_systems(&[&x * &y, &x * &z]);
        assert!(systems.len() == 2 && systems.contains(&vec![x]) && systems.contains(&vec![y, z]));
    }
}
