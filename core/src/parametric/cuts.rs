//! Where to cut the parameter curve, and which cuts are known to have one image.

use std::collections::HashSet;
use std::sync::Arc;

use super::function::Function;
use super::map::Map;
use super::place::{Places, Visit};
use crate::algebra::number::{Annihilator, Number, insert_sorted};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::{coprime_factors, roots_of};
use crate::computation::progress;

/// Whether the place over a real parameter (`None` is infinity) on a sheet belongs to the curve.
pub type Test = dyn Fn(Option<&Number>, i8) -> bool + Send + Sync;

/// A map, with the part of its parameter curve that is wanted.
#[derive(Clone)]
pub struct Piece {
    pub map: Map,
    /// Its parameter as a function of the user's.
    pub inner: Function,
    /// Real parameters between which the answer of the test stays the same.
    pub guards: Vec<Number>,
    /// `None` for the whole algebraic curve.
    pub test: Option<Arc<Test>>,
}

impl Piece {
    pub fn is_cut(&self) -> bool {
        self.test.is_some()
    }

    pub(super) fn holds(&self, t: Option<&Number>, sheet: i8) -> bool {
        self.test.as_ref().is_none_or(|test| test(t, sheet))
    }

    /// False if the frame of the map is plainly unfit for a sweep.
    pub(super) fn suits(&self, allows_asymptotes: bool) -> bool {
        let map = &self.map;
        let sees_sheets = map.is_rational() || map.coordinates[..2].iter().any(|f| !f.e.is_zero());
        map.coordinates[0].degree() > 0 && sees_sheets && (allows_asymptotes || x_is_proper(map))
    }
}

/// A real place by its piece, its cut, and its index among the places over that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Address {
    piece: usize,
    cut: usize,
    index: usize,
}

impl Address {
    /// `cut` is the very number that the skeleton holds.
    pub fn new(piece: usize, cut: &Number, index: usize) -> Self {
        Self { piece, cut: cut.identity(), index }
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
    pub conjugates: Vec<Visit>,
}

/// Whether x tends to infinity on every real branch that does.
fn x_is_proper(map: &Map) -> bool {
    let poles = map.coordinates[1..].iter().flat_map(|f| f.a.real_roots()).map(Some).chain([None]);
    let mut places =
        poles.map(|t| Places::over(map, t.as_ref())).filter(|places| places.are_real).flat_map(|places| places.all);
    places.all(|place| place.image[0].is_none() || place.point().is_some())
}

impl Skeleton {
    /// With the cuts between which x is monotone and the test constant.
    pub fn new(pieces: Vec<Piece>) -> Self {
        let mut skeleton = Self {
            cuts: progress::map("finding the folds", &pieces, own_cuts),
            pieces,
            needed: HashSet::new(),
            meetings: Vec::new(),
            conjugates: Vec::new(),
        };
        for piece in 0..skeleton.pieces.len() {
            let guards = std::mem::take(&mut skeleton.pieces[piece].guards);
            skeleton.pieces[piece].guards = guards.into_iter().map(|t| skeleton.cut(piece, t, &[0, 1])).collect();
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
            self.pieces[piece]
                .map
                .preimages(&point[..2])
                .real_roots()
                .into_iter()
                .for_each(|t| drop(self.cut(piece, t, &[0, 1])));
        }
    }

    /// Cuts at these places over a parameter, and returns the cut.
    pub(super) fn cut(&mut self, piece: usize, t: Number, places: &[usize]) -> Number {
        let t = insert_sorted(&mut self.cuts[piece], t);
        self.needed.extend(places.iter().map(|&index| Address::new(piece, &t, index)));
        t
    }
}

/// The poles, the ramification points and the critical points of x.
fn own_cuts(piece: &Piece) -> Vec<Number> {
    let functions = &piece.map.coordinates;
    let mut polynomials: Vec<RealPoly> = functions.iter().map(|f| f.a.normalised()).collect();
    polynomials.dedup();
    polynomials.extend([piece.map.p().clone(), piece.map.velocity().coordinates[0].zeros().clone()]);
    polynomials.retain(|f| !f.is_zero());
    let coprime = coprime_factors(polynomials.iter().map(|f| (f.norm(), 1)));
    let mut cuts: Vec<Number> = coprime.into_iter().flat_map(|f| roots_of(&Annihilator::of_squarefree(f.0))).collect();
    if !piece.map.field().is_rational() {
        cuts.retain(|t| polynomials.iter().any(|f| f.vanishes_at(t)));
    }
    cuts.sort_by(Number::compare_distinct);
    cuts
}
