//! Where to cut the parameter curve, and which cuts are known to have one image.

use std::collections::HashSet;

use super::piece::Piece;
use super::place::Visit;
use super::sheet::Sheet;
use crate::algebra::coprime::coprime_factors;
use crate::algebra::number::{Annihilator, Number, insert_sorted};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::roots_of;
use crate::computation::progress;

/// A real place by its piece, its cut, and its sheet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    piece: usize,
    cut: usize,
    sheet: Sheet,
}

impl Address {
    /// `cut` is the very number that the skeleton holds.
    pub fn new(piece: usize, cut: &Number, sheet: Sheet) -> Self {
        Self { piece, cut: cut.identity(), sheet }
    }
}

/// Everything exact that is known before the sweep.
#[derive(Clone)]
pub struct Skeleton {
    pub pieces: Vec<Piece>,
    /// For each piece, its finite cuts, ascending. Infinity is always a cut too.
    pub cuts: Vec<Vec<Number>>,
    /// The places that must be cuts. Any other is one only if it is a pole, is ramified, or may be
    /// critical.
    pub needed: HashSet<Address>,
    /// Real places that are proved to have one image.
    pub meetings: Vec<[Address; 2]>,
    /// The places over parameters that are not real whose images are.
    pub conjugates: Vec<Visit>,
}

impl Skeleton {
    /// With the cuts between which x is monotone and the test constant.
    pub fn new(pieces: Vec<Piece>) -> Self {
        let mut skeleton = Self {
            cuts: progress::map("finding the folds", &pieces, critical_parameters),
            pieces,
            needed: HashSet::new(),
            meetings: Vec::new(),
            conjugates: Vec::new(),
        };
        for piece in 0..skeleton.pieces.len() {
            let guards = std::mem::take(&mut skeleton.pieces[piece].guards);
            skeleton.pieces[piece].guards = guards.into_iter().map(|t| skeleton.cut(piece, t, &Sheet::BOTH)).collect();
        }
        skeleton
    }

    /// Whether a place over a real parameter belongs to its piece although no arc leaves it. If the
    /// piece is cut, that can be so only at a guard.
    pub fn holds_alone(&self, visit: &Visit) -> bool {
        let piece = &self.pieces[visit.piece];
        !piece.is_cut() || (visit.is_guard && piece.holds(visit.t.as_ref(), visit.sheet()))
    }

    /// Cuts at every real parameter whose image may have the x and y of this point.
    pub fn cut_under(&mut self, point: &[Number]) {
        for piece in 0..self.pieces.len() {
            let preimages = self.pieces[piece].map.preimages(&point[..2]);
            self.cut_both_sheets(piece, preimages.real_roots());
        }
    }

    pub fn cut_both_sheets(&mut self, piece: usize, parameters: Vec<Number>) {
        for t in parameters {
            self.cut(piece, t, &Sheet::BOTH);
        }
    }

    /// Cuts these sheets over a parameter, and returns the cut.
    pub fn cut(&mut self, piece: usize, t: Number, sheets: &[Sheet]) -> Number {
        let t = insert_sorted(&mut self.cuts[piece], t);
        self.needed.extend(sheets.iter().map(|&sheet| Address::new(piece, &t, sheet)));
        t
    }
}

/// The real t, ascending, of the poles, the ramification points and the critical points of x.
fn critical_parameters(piece: &Piece) -> Vec<Number> {
    let functions = &piece.map.coordinates;
    let mut polynomials: Vec<RealPoly> = functions.iter().map(|f| f.a.normalised()).collect();
    polynomials.dedup();
    polynomials.extend([piece.map.p().clone(), piece.map.velocity().coordinates[0].zeros().clone()]);
    polynomials.retain(|f| !f.is_zero());
    let coprime = coprime_factors(polynomials.iter().map(|f| (f.norm(), 1)));
    let mut cuts: Vec<Number> =
        coprime.into_iter().flat_map(|(f, _)| roots_of(&Annihilator::of_squarefree(f))).collect();
    // The norms also have the roots of the conjugate polynomials.
    if !piece.map.field().is_rational() {
        cuts.retain(|t| polynomials.iter().any(|f| f.vanishes_at(t)));
    }
    cuts.sort_by(Number::compare_distinct);
    cuts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::integers;
    use crate::parametric::function::Function;
    use crate::parametric::map::Map;
    use crate::parametric::tests::{nodal_cubic, ratio, weierstrass_cubic, whole};

    #[test]
    fn the_first_cuts_are_the_folds_the_poles_and_the_ramification_points() {
        assert_eq!(integers(&critical_parameters(&whole(nodal_cubic()))), [0]);
        assert_eq!(
            integers(&critical_parameters(&whole(Map::new(vec![Function::identity(), ratio(&[1], &[-2, 1])])))),
            [2]
        );
        assert_eq!(integers(&critical_parameters(&whole(weierstrass_cubic()))), [-1, 0, 1]);
    }
}
