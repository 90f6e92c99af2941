//! Pairs of poles, which solve the equations of the pairs and give no point. With a common denominator
//! they make up half of the eliminant, or more.

use super::symmetric::{Pair, bezoutian, equation};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::resultant::real_resultant;

/// Parameters of which any two solve a system.
pub struct Poles {
    /// Square-free.
    pub roots: RealPoly,
    /// A lower bound on the multiplicity of each such solution, if one is known.
    pub multiplicity: Option<usize>,
}

/// A factor of an eliminant that is coprime to the rest, and the pairs of poles over its roots.
pub struct Pruned {
    pub sums: RealPoly,
    pub known: Vec<Pair>,
}

impl Poles {
    /// The eliminant without the roots over which there are only pairs of poles, where that is proved:
    /// those pairs then account for all of the root's multiplicity.
    pub fn prune(&self, eliminant: RealPoly) -> Pruned {
        let (Some(multiplicity), Some(sums)) = (self.multiplicity, self.sums()) else {
            return Pruned { sums: eliminant, known: Pair::of_roots(&self.roots) };
        };
        let rest = &eliminant / sums.pow(multiplicity);
        let shared = rest.gcd(&sums);
        if shared.is_constant() {
            return Pruned { sums: rest, known: Vec::new() };
        }
        Pruned { sums: eliminant / coprime_part(sums, &shared).pow(multiplicity), known: self.pairs_over(&shared) }
    }

    /// The pairs whose sum is a root of `sums`.
    pub fn pairs_over(&self, sums: &RealPoly) -> Vec<Pair> {
        Pair::of_roots(&self.roots).into_iter().filter(|pair| sums.vanishes_at(&pair.sum())).collect()
    }

    /// For poles over Q, a polynomial with one root for each pair: its sum.
    fn sums(&self) -> Option<RealPoly> {
        let count = self.roots.rational()?.degree();
        if count < 2 {
            return None;
        }
        // Both are roots of a polynomial if the divided differences of it, and of t times it, vanish.
        let [a, b] = [self.roots.clone(), &self.roots * RealPoly::x()]
            .map(|f| equation(bezoutian(&f, &RealPoly::one()), &RealField::default()));
        let sums = real_resultant(&a, &b).normalised();
        (2 * sums.degree() == count * (count - 1)).then_some(sums)
    }
}

/// The largest factor of a non-zero `f` that has no root of `other`.
pub fn coprime_part(mut f: RealPoly, other: &RealPoly) -> RealPoly {
    let mut shared = f.gcd(other);
    // Each round lowers the degree.
    while !shared.is_constant() {
        f = f / &shared;
        shared = f.gcd(&shared);
    }
    f
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::poly;

    #[test]
    fn a_sum_is_pruned_only_if_poles_account_for_all_its_multiplicity() {
        // The poles 1 and 2 have the sum 3.
        let poles = Poles { roots: poly(&[2, -3, 1]), multiplicity: Some(1) };
        let pruned = poles.prune(poly(&[-3, 1]) * poly(&[-5, 1]));
        assert!(pruned.sums.normalised() == poly(&[-5, 1]) && pruned.known.is_empty());
        let kept = poles.prune(poly(&[-3, 1]).pow(2));
        assert!(kept.sums.degree() == 2 && kept.known.len() == 1);
    }

    #[test]
    fn every_power_of_a_shared_factor_goes() {
        assert!(coprime_part(poly(&[0, 0, 0, 1, 1]), &poly(&[0, 1])) == poly(&[1, 1]));
    }
}
