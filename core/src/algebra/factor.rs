//! Factoring over Q. In two variables FLINT lifts the factors of a fibre over 0 or another tiny integer,
//! and tries their subsets. That is slow where such a fibre splits by accident, as for x^30 + y^30 = 1.

use crate::flint::MPoly;

/// Below this degree no fibre has enough factors to matter.
const LEAST_DEGREE: usize = 12;

/// A value over which fibres seldom split by accident. It affects only the time.
const PLAIN_VALUE: i64 = 11;

impl MPoly {
    /// Irreducible factors with their multiplicities, in a fixed order, lowest degree first.
    pub fn factors(&self) -> Vec<(Self, usize)> {
        let mut factors = match self.variables()[..] {
            [x, y] => bivariate_factors(self, x, y),
            _ => self.unordered_factors(),
        };
        factors.sort_by_cached_key(|(f, _)| (f.total_degree(), f.terms().collect::<Vec<_>>()));
        factors
    }

    /// Coprime square-free factors, mostly irreducible, for callers that factor only to save time. On a sparse
    /// polynomial of high degree, such as x^100 + y^100 - 1, factoring would take most of it.
    pub fn cheap_factors(&self) -> Vec<Self> {
        let is_sparse = self.total_degree() > 30.max(self.term_count());
        let factors = if is_sparse { self.squarefree_factors() } else { self.factors() };
        factors.into_iter().map(|(factor, _)| factor).collect()
    }
}

fn bivariate_factors(f: &MPoly, x: usize, y: usize) -> Vec<(MPoly, usize)> {
    let fibre = |fixed: usize, free: usize, value: i64| {
        let fibre = f.with_value(fixed, &value.into()).to_poly(free);
        if fibre.is_constant() { Vec::new() } else { fibre.factors() }
    };
    let plain = fibre(x, y, PLAIN_VALUE);
    // Two factors that both hold y would split every fibre of full degree.
    if matches!(&plain[..], [(only, 1)] if only.degree() == f.degree(y)) && f.content(y).is_constant() {
        return vec![(f.primitive(), 1)];
    }
    let splits = |value: i64| [fibre(x, y, value), fibre(y, x, value)].iter().any(|own| own.len() > plain.len() + 2);
    if f.total_degree() < LEAST_DEGREE || (!splits(0) && !splits(1)) {
        return f.unordered_factors();
    }
    let shifted = |g: &MPoly, by: i64| g.substitute(&[x, y].map(|var| (var, MPoly::var(var) + MPoly::int(by))));
    let factors = shifted(f, PLAIN_VALUE).unordered_factors();
    factors.into_iter().map(|(g, power)| (shifted(&g, -PLAIN_VALUE).primitive(), power)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::polynomials::{X, Y};

    #[test]
    fn the_factors_are_those_of_the_general_method() {
        let (x, y, int) = (MPoly::var(X), MPoly::var(Y), MPoly::int);
        let fermat = x.pow(12) + y.pow(12) - int(1);
        let cofactors =
            [int(-3), &x - int(PLAIN_VALUE), &x + int(2), (&x - int(PLAIN_VALUE)) * &y + int(1), (&x - &y).pow(2)];
        for cofactor in cofactors.into_iter().chain([fermat.clone(), x.pow(6) - y.pow(6)]) {
            let f = &fermat * cofactor;
            let (fast, general) = (f.factors(), f.unordered_factors());
            assert!(fast.len() == general.len() && general.iter().all(|factor| fast.contains(factor)));
        }
    }
}
