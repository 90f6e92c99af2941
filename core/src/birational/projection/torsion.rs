//! Where the isolated points beside a curve lie.

use rug::Integer;

use super::Projection;
use super::quotient::Powers;
use crate::algebra::eliminate::groebner::standard_monomials;
use crate::algebra::polynomials::X;
use crate::algebra::search::general_points;
use crate::computation::error::refuse;
use crate::flint::{MPoly, Poly, polynomial_determinant};

/// The most generators of the coordinate ring of a curve over the polynomials in x.
const MOST_GENERATORS: usize = 256;

impl Projection {
    /// For a curve, a polynomial in x that vanishes under every isolated point.
    ///
    /// Such a point is torsion of the coordinate ring as a module over the polynomials in x. There the
    /// matrix of the module's relations drops rank, so all combinations of its largest minors vanish.
    /// Any of them will do, and a few leave hardly a root over which no such point lies.
    pub fn torsion(&mut self) -> Poly {
        let leads = self.quotient.basis.leads();
        let monic: Vec<Powers> = leads.iter().filter(|lead| lead[X] == 0).cloned().collect();
        let fibre: Vec<usize> = (1..self.frame.dimension()).collect();
        let Some(generators) = standard_monomials(&monic, &fibre, MOST_GENERATORS) else {
            refuse(format!("the search for isolated points is limited to {MOST_GENERATORS} monomials"));
        };
        let (mut relations, mut torsion) = (Vec::new(), Poly::one());
        for generator in &generators {
            let Some(relation) = self.least_relation(generator, &leads) else { continue };
            let coefficients = self.quotient.coefficients(&relation);
            let entry = |powers: &Powers| coefficients.get(powers).map_or_else(Poly::zero, |c| c.to_poly(X));
            // The minor of the leading monomials is triangular.
            torsion = torsion * entry(generator);
            relations.push(generators.iter().map(entry).collect::<Vec<Poly>>());
        }
        for weights in general_points(generators.len() * relations.len()).skip(10).take(3) {
            if torsion.is_constant() {
                break;
            }
            torsion = torsion.gcd(&combined_minors(&relations, &weights));
        }
        torsion
    }

    /// The member of the ideal that a generator leads, times the least power of x for which there is one.
    fn least_relation(&mut self, generator: &Powers, leads: &[Powers]) -> Option<MPoly> {
        let divisors = leads.iter().filter(|lead| (1..self.frame.dimension()).all(|var| lead[var] <= generator[var]));
        let mut powers = generator.clone();
        powers[X] = divisors.map(|lead| lead[X]).min()?;
        Some(self.quotient.basis.relation(&powers).expect("a multiple of a leading monomial leads a member"))
    }
}

/// The determinant of the product of `rows` with a matrix of weights, given column after column.
fn combined_minors(rows: &[Vec<Poly>], weights: &[Integer]) -> Poly {
    let entry = |row: &[Poly], column: &[Integer]| {
        row.iter().zip(column).fold(Poly::zero(), |sum, (f, weight)| sum + f.scaled(&weight.into()))
    };
    let product = |row: &Vec<Poly>| weights.chunks(row.len()).map(|column| entry(row, column)).collect();
    polynomial_determinant(&rows.iter().map(product).collect::<Vec<_>>())
}
