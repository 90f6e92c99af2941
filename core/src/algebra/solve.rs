//! The real solutions of two polynomial equations in two unknowns.

use std::sync::Arc;

use super::bivariate::Bivariate;
use super::fibre::Fibre;
use super::gcd::GcdTable;
use super::lazy::{Lazy, Memo, refine_from};
use super::number::{Annihilator, Number};
use super::polynomials::{X, Y};
use super::resultant::resultant;
use super::roots::roots_of;
use crate::flint::{Complex, MPoly, Poly};
use crate::progress;

/// Multiple factors up to this degree are factored: that is cheap, and finds the rational roots.
const FACTORED_DEGREE: usize = 24;

/// The real roots of coprime square-free factors, grouped by factor with its multiplicity. Small
/// factors are split further, and those without real roots are left out.
pub fn real_parts(factors: Vec<(Poly, usize)>) -> Vec<(Annihilator, usize, Vec<Number>)> {
    let split = |(factor, multiplicity): (Poly, usize)| -> Vec<(Poly, usize)> {
        if factor.degree() <= FACTORED_DEGREE && (multiplicity > 1 || factor.degree() <= 4) {
            factor.factors().into_iter().map(|f| (f.0, multiplicity)).collect()
        } else if factor.coefficient(0).is_zero() {
            vec![(Poly::x(), multiplicity), (factor / Poly::x(), multiplicity)]
        } else {
            vec![(factor, multiplicity)]
        }
    };
    let factors: Vec<(Poly, usize)> = factors.into_iter().flat_map(split).collect();
    let mut parts = progress::map("isolating real roots", &factors, |(factor, multiplicity)| {
        let annihilator = Annihilator::of_squarefree(factor.clone());
        let roots = roots_of(&annihilator);
        (annihilator, *multiplicity, roots)
    });
    parts.retain(|part| !part.2.is_empty());
    parts
}

/// A polynomial whose multiplicity at each x is at least the sum of those of the solutions over it:
/// the resultant. `None` if the polynomials have a common factor.
pub fn eliminant(a: &Bivariate, b: &Bivariate) -> Option<Poly> {
    if a.is_zero() || b.is_zero() {
        let other = if a.is_zero() { b } else { a };
        return (!other.is_zero() && other.weighted_degree(1) == 0).then(Poly::one);
    }
    let content = a.coefficients().iter().chain(b.coefficients()).fold(Poly::zero(), |gcd, c| gcd.gcd(c));
    Some(resultant(a, b)).filter(|r| !r.is_zero() && content.is_constant())
}

/// The real solutions `(x, y)`, each once, over the roots of `eliminant`. That is the whole
/// [`eliminant`], or a factor of it that is coprime to the rest.
pub fn real_solutions(a: &Bivariate, b: &Bivariate, eliminant: &Poly) -> Vec<(Number, Number)> {
    let both = [a, b].map(|f| Arc::new(f.clone()));
    let mut tasks = Vec::new();
    progress::begin("factoring a resultant", 0);
    for (roots, multiplicity, xs) in real_parts(eliminant.squarefree_factors()) {
        let table = GcdTable::on_resultant(&roots, multiplicity, a, b);
        let own_tables = both.clone().map(|f| {
            let roots = roots.clone();
            Lazy::new(move || GcdTable::new(&roots, &f, &f.dy(), 0))
        });
        let tables = Arc::new((table, own_tables));
        tasks.extend(xs.into_iter().map(|x| (x, tables.clone())));
    }
    let annihilators: Arc<Memo<Poly, Annihilator>> = Arc::default();
    let solutions = progress::map("solving over each root", &tasks, |(x, tables)| {
        let gcd = tables.0.over(x).1;
        match gcd.degree {
            0 => Vec::new(),
            1 => {
                let (own, both, annihilators) = (x.clone(), both.clone(), annihilators.clone());
                let annihilator = move || {
                    let minimal = own.minimal();
                    annihilators.get(minimal.poly(), || {
                        common_annihilator(minimal.poly(), &both.each_ref().map(|f| f.to_mpoly(X, Y)))
                    })
                };
                let line = gcd.coefficients;
                // Euclid's algorithm may lose many bits, which those who ask should not have to know.
                let root = move |bits: u32| {
                    refine_from(bits, |working| {
                        let y = -(&line.at(working)[0] / &line.at(working)[1]);
                        let is_narrow = y.radius_exponent() < y.exponent().max(0) - i64::from(bits) * 5 / 8;
                        is_narrow.then(|| Complex::real(&y.with_precision(bits)))
                    })
                };
                vec![(x.clone(), Number::algebraic(root, annihilator))]
            }
            // This gcd may have multiple roots, so pick its roots out of one polynomial's fibre.
            _ => {
                let which = usize::from(a.coefficients().iter().all(|c| x.is_root_of(c)));
                let fibre = Fibre::new(&both[which], tables.1[which].get(), x);
                fibre
                    .roots
                    .iter()
                    .filter(|(y, _)| fibre.multiplicity_in(&gcd, y) > 0)
                    .map(|(y, _)| (x.clone(), y.clone()))
                    .collect()
            }
        }
    });
    solutions.concat()
}

/// An annihilator for the y of every common zero of coprime `equations` whose x is a root of the
/// irreducible `minimal`.
pub fn common_annihilator(minimal: &Poly, equations: &[MPoly; 2]) -> Annihilator {
    let [first, second] = equations.each_ref().map(|f| MPoly::from_poly(minimal, X).resultant(f, X).to_poly(Y));
    Annihilator::new(&first.gcd(&second))
}
