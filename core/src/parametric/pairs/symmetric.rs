//! Two equations that are symmetric in two parameters, and the pairs that solve them.
//!
//! In the sum σ and the product π they have half the solutions, and only the real ones matter:
//! σ² > 4π is a pair of real parameters, and σ² < 4π a conjugate pair.

use std::sync::Arc;

use crate::algebra::lazy::{Memo, refine, survivor};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::{S, T, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::solve::{common_annihilator, eliminant, real_solutions, real_solutions_over};
use crate::computation::progress;
use crate::flint::{Ball, Complex, MPoly, Poly};

/// Two finite parameters.
#[derive(Clone)]
pub enum Pair {
    Real(Number, Number),
    /// This one and its conjugate.
    Conjugate(Number),
}

impl Pair {
    /// Every pair of distinct roots whose sum and product are real.
    pub(super) fn of_roots(f: &RealPoly) -> Vec<Self> {
        let real = f.real_roots();
        let mut pairs: Vec<Self> = Vec::new();
        for (i, a) in real.iter().enumerate() {
            pairs.extend(real[..i].iter().map(|b| Self::Real(a.clone(), b.clone())));
        }
        pairs.extend(f.upper_roots().into_iter().map(Self::Conjugate));
        pairs
    }

    pub(super) fn parameters(&self) -> [Number; 2] {
        match self {
            Self::Real(a, b) => [a.clone(), b.clone()],
            Self::Conjugate(t) => [t.clone(), t.conjugate()],
        }
    }

    pub(super) fn sum(&self) -> Number {
        Number::evaluate(&(MPoly::var(X) + MPoly::var(Y)), &self.parameters())
    }
}

/// A symmetric polynomial in t and s, in their sum (x) and product (y).
pub fn in_sum_and_product(f: &MPoly, field: &RealField) -> RealBivariate {
    RealBivariate::over_field(&symmetrized(f), X, Y, field)
}

/// The terms t^(k + j) s^j and t^j s^(k + j) add up to π^j (t^k + s^k).
fn symmetrized(f: &MPoly) -> MPoly {
    let mut by_gap: Vec<Vec<_>> = vec![Vec::new(); f.degree(T) + 1];
    for (mut powers, c) in f.terms() {
        let Some(gap) = powers[T].checked_sub(powers[S]) else { continue };
        powers[Y] = powers[S];
        powers[T] = 0;
        powers[S] = 0;
        by_gap[gap].push((powers, c));
    }
    // Newton's recurrence for t^k + s^k.
    let mut sums = vec![MPoly::int(2), MPoly::var(X)];
    for k in 2..by_gap.len() {
        sums.push(MPoly::var(X) * &sums[k - 1] - MPoly::var(Y) * &sums[k - 2]);
    }
    // A term with no gap is its own mirror image.
    sums[0] = MPoly::int(1);
    MPoly::sum(by_gap.into_iter().zip(sums).map(|(terms, sum)| MPoly::from_terms(terms) * sum))
}

/// `(f(t) g(s) - g(t) f(s)) / (t - s)` in the sum (x) and the product (y).
pub fn bezoutian(f: &RealPoly, g: &RealPoly) -> MPoly {
    let minor = f.to_mpoly(T) * g.to_mpoly(S) - g.to_mpoly(T) * f.to_mpoly(S);
    symmetrized(&(RealPoly::common_field([f, g]).reduce(minor) / (MPoly::var(T) - MPoly::var(S))))
}

/// A polynomial in x and y up to a constant, which is chosen to make its coefficients short.
pub fn equation(f: MPoly, field: &RealField) -> RealBivariate {
    RealBivariate::over_field(&field.reduce(f).primitive(), X, Y, field)
}

/// Two equations in the sum (x) and the product (y).
#[derive(Clone)]
pub struct System {
    both: Arc<[RealBivariate; 2]>,
    field: RealField,
    /// Those of the parameters, by the minimal polynomial of their sum.
    annihilators: Arc<Memo<Poly, Annihilator>>,
}

/// What a real solution is.
#[derive(Clone)]
enum Solution {
    /// One parameter twice.
    Diagonal,
    Known(Pair),
    New {
        sum: Number,
        product: Number,
    },
}

impl System {
    pub fn new(both: [RealBivariate; 2], field: &RealField) -> Self {
        Self { both: Arc::new(both), field: field.clone(), annihilators: Arc::default() }
    }

    /// Vanishes at the sum of every solution. `None` if there are infinitely many.
    pub fn eliminant(&self) -> Option<RealPoly> {
        eliminant(&self.both[0], &self.both[1])
    }

    /// The pairs whose sum is a root of `sums`: the eliminant, or a factor of it that is coprime to the
    /// rest. The `known` pairs must be among them, and are returned as they were given.
    pub fn pairs(&self, sums: &RealPoly, known: Vec<Pair>) -> Vec<Pair> {
        self.as_pairs(real_solutions(&self.both[0], &self.both[1], sums), sums, known)
    }

    /// The same for any polynomial `sums`, if the equations are coprime.
    pub fn pairs_over(&self, sums: &RealPoly, known: impl FnOnce() -> Vec<Pair>) -> Vec<Pair> {
        let solutions = real_solutions_over(&self.both[0], &self.both[1], sums);
        if solutions.is_empty() { Vec::new() } else { self.as_pairs(solutions, sums, known()) }
    }

    fn as_pairs(&self, all: Vec<(Number, Number)>, sums: &RealPoly, known: Vec<Pair>) -> Vec<Pair> {
        let mut solutions: Vec<Solution> =
            all.iter().cloned().map(|(sum, product)| Solution::New { sum, product }).collect();
        // No enclosure could tell what the diagonal and the known solutions are. Each is the one
        // solution that it never parts from.
        let index = |[a, b]: [Number; 2]| {
            survivor(all.len(), |i, bits| {
                let ((sum, product), a, b) = (&all[i], a.complex(bits), b.complex(bits));
                sum.complex(bits).overlaps(&(&a + &b)) && product.complex(bits).overlaps(&(a * b))
            })
        };
        for t in self.diagonal(sums).real_roots() {
            solutions[index([t.clone(), t])] = Solution::Diagonal;
        }
        for pair in known {
            let index = index(pair.parameters());
            solutions[index] = Solution::Known(pair);
        }
        let pairs = progress::map("solving over each root", &solutions, |solution| match solution {
            Solution::Diagonal => None,
            Solution::Known(pair) => Some(pair.clone()),
            Solution::New { sum, product } => Some(self.split(sum, product)),
        });
        pairs.into_iter().flatten().collect()
    }

    /// Its roots are the t for which (t, t) is a solution, and 2t is a root of `sums`.
    fn diagonal(&self, sums: &RealPoly) -> RealPoly {
        let square = RealPoly::x().pow(2).scaled(&(1, 4).into());
        let [a, b] = (self.both.each_ref())
            .map(|f| f.coefficients().iter().rev().fold(RealPoly::zero(), |value, c| value * &square + c));
        let doubled = a.gcd(&b).gcd(sums);
        doubled.at_fraction(&RealPoly::x().scaled(&2.into()), &RealPoly::one(), doubled.degree())
    }

    /// The two parameters of a solution off the diagonal.
    fn split(&self, sum: &Number, product: &Number) -> Pair {
        let discriminant = {
            let (sum, product) = (sum.clone(), product.clone());
            move |bits| sum.ball(bits) * sum.ball(bits) - product.ball(bits).times_power_of_two(2)
        };
        // Half of the sum plus one square root of the discriminant.
        let root = |square_root: fn(Ball) -> Complex| {
            let half = Complex::real(&Ball::int(1).times_power_of_two(-1));
            let enclose = {
                let (sum, discriminant) = (sum.clone(), discriminant.clone());
                move |bits| (Complex::real(&sum.ball(bits)) + square_root(discriminant(bits))) * &half
            };
            let (system, sum) = (self.clone(), sum.clone());
            Number::algebraic(enclose, move || system.annihilator(&sum))
        };
        if refine(|bits| discriminant(bits).sign()).is_gt() {
            Pair::Real(root(|d| Complex::real(&-d.sqrt())), root(|d| Complex::real(&d.sqrt())))
        } else {
            Pair::Conjugate(root(|d| Complex::new(&Ball::zero(), &(-d).sqrt())))
        }
    }

    /// An annihilator for the parameters of the solutions with this sum.
    fn annihilator(&self, sum: &Number) -> Annihilator {
        let minimal = sum.minimal();
        self.annihilators.get(minimal.poly(), || {
            let product = [(Y, MPoly::var(Y) * (MPoly::var(X) - MPoly::var(Y)))];
            let in_sum_and_parameter = self.both.each_ref().map(|f| f.to_mpoly(X, Y).substitute(&product));
            common_annihilator(minimal.poly(), &in_sum_and_parameter, &self.field)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::integers;
    use crate::parametric::tests::poly;

    #[test]
    fn the_divided_difference_of_a_cube_is_the_square_of_the_sum_less_the_product() {
        assert_eq!(bezoutian(&poly(&[0, 0, 0, 1]), &poly(&[1])), MPoly::var(X).pow(2) - MPoly::var(Y));
    }

    #[test]
    fn the_sign_of_the_discriminant_tells_what_a_solution_is() {
        // The sum is 4, and the product 3, 4 or 5: the parameters 1 and 3, 2 twice, and 2 ± i.
        let (field, int) = (RealField::default(), MPoly::int);
        let products = MPoly::product([3, 4, 5].map(|product| MPoly::var(Y) - int(product)));
        let system = System::new([MPoly::var(X) - int(4), products].map(|f| equation(f, &field)), &field);
        let pairs = system.pairs(&system.eliminant().unwrap(), Vec::new());
        let [Pair::Real(a, b), Pair::Conjugate(t)] = &pairs[..] else { panic!("the diagonal is left out") };
        assert_eq!(integers(&[a.clone(), b.clone()]), [1, 3]);
        assert!(t.is_root_of(&Poly::small(&[5, -4, 1])));
    }
}
