//! All singular points of a projective plane curve, resolved by blowing up over number fields.
//! They give the genus, and the conditions on adjoint curves.

mod adjoints;
mod centre;
pub mod invariants;

use rug::Rational;

use crate::algebra::bivariate::Bivariate;
use crate::algebra::gcd::GcdTable;
use crate::algebra::number::Annihilator;
use crate::algebra::polynomials::Z;
use crate::computation::progress;
use crate::flint::{MPoly, Poly};
use crate::plane::projection::{CriticalFactors, critical_factors};
use centre::Centre;

/// Critical values over which a curve may be singular.
enum Suspects {
    /// Over each root lies one node or ordinary cusp, with this Milnor number, and no other multiple root.
    DoublePoints { roots: Poly, milnor: usize },
    /// Only blowing up will tell.
    Unknown(Poly),
}

impl Suspects {
    /// Among the roots of a square-free factor that has this multiplicity in the resultant of `f` and its
    /// derivative in y. By Teissier's lemma, where the leading coefficient survives, the Milnor numbers over
    /// a root add up to the multiplicity less the degree of the gcd there.
    fn among(factor: Poly, multiplicity: usize, f: &Bivariate) -> Vec<Self> {
        let table =
            GcdTable::on_resultant(&Annihilator::of_squarefree(factor), multiplicity, &f.real(), &f.dy().real());
        let mut suspects = Vec::new();
        for (roots, gcd_degree) in table.degrees() {
            let keeps_degree = roots.gcd(&f.leading()).is_constant();
            match multiplicity.saturating_sub(gcd_degree) {
                0 if keeps_degree => (),
                milnor @ (1 | 2) if keeps_degree && gcd_degree == 1 => {
                    suspects.push(Self::DoublePoints { roots: roots.clone(), milnor });
                }
                _ => suspects.push(Self::Unknown(roots.clone())),
            }
        }
        suspects
    }
}

pub struct Resolution {
    /// Irreducible over C, in x and y.
    pub f: MPoly,
    /// Polynomials over each of whose roots lies one node or ordinary cusp, and nothing else.
    simple: Vec<Poly>,
    centres: Vec<Centre>,
}

impl Resolution {
    pub fn new(f: &MPoly) -> Self {
        let mut resolution = Self { f: f.clone(), simple: Vec::new(), centres: Vec::new() };
        if f.total_degree() < 3 {
            return resolution;
        }
        let CriticalFactors { f: in_y, factors, .. } = critical_factors(f, &[]);
        progress::begin("resolving the singular points", 0);
        for (factor, multiplicity) in factors.into_iter().filter(|&(_, multiplicity)| multiplicity > 1) {
            for suspects in Suspects::among(factor, multiplicity, &in_y) {
                match suspects {
                    Suspects::DoublePoints { roots, .. } => resolution.simple.push(roots),
                    Suspects::Unknown(roots) => resolution.centres.extend(Centre::over(f, &roots)),
                }
            }
        }
        resolution.centres.extend(Centre::at_infinity(&f.homogenized(Z, f.total_degree())));
        resolution
    }

    pub fn genus(&self) -> usize {
        let degree = self.f.total_degree();
        let delta = self.simple.iter().map(Poly::degree).chain(self.centres.iter().map(Centre::delta)).sum::<usize>();
        ((degree - 1) * degree.saturating_sub(2) / 2).checked_sub(delta).expect("an irreducible curve has a genus")
    }

    /// A rational point whose multiplicity is highest, if that is above a third of the degree.
    pub fn highest_rational_point(&self) -> Option<[Rational; 3]> {
        let is_fit = |centre: &&Centre| centre.conjugates() == 1 && 3 * centre.multiplicity > self.f.total_degree();
        let centre = self.centres.iter().filter(is_fit).max_by_key(|centre| centre.multiplicity)?;
        Some(centre.coordinates().map(|c| c.coefficient(0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::algebra::polynomials::{X, Y};

    #[test]
    fn teissiers_lemma_tells_a_flex_from_a_node_a_cusp_and_a_tacnode() {
        let [x, y] = xy();
        let over_zero = |f: MPoly, order: usize| Suspects::among(Poly::x(), order, &Bivariate::from_mpoly(&f, X, Y));
        assert!(over_zero(y.pow(3) - &x, 2).is_empty());
        assert!(matches!(over_zero(y.pow(2) - x.pow(2), 2)[..], [Suspects::DoublePoints { milnor: 1, .. }]));
        assert!(matches!(over_zero(y.pow(2) - x.pow(3), 3)[..], [Suspects::DoublePoints { milnor: 2, .. }]));
        assert!(matches!(over_zero(y.pow(2) - x.pow(4), 4)[..], [Suspects::Unknown(_)]));
    }

    #[test]
    fn a_hyperelliptic_curve_loses_its_genus_at_infinity() {
        for degree in 3..=7 {
            let f = MPoly::var(Y).pow(2) - MPoly::var(X).pow(degree) - int(1);
            assert_eq!(Resolution::new(&f).genus(), (degree - 1) / 2);
        }
    }
}
