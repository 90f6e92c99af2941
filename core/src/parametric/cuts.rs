//! Where to cut the parameter curve, and which cuts are known to have one image.

use std::sync::Arc;

use super::map::Map;
use super::pairs::{self, Pair};
use super::place::{Place, Places, Visit};
use crate::algebra::number::{Annihilator, Number, insert_sorted};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::{coprime_factors, roots_of};
use crate::progress;

/// Whether the place over a real parameter (`None` is infinity) on a sheet belongs to the curve.
pub type Test = dyn Fn(Option<&Number>, i8) -> bool + Send + Sync;

/// A map, with the part of its parameter curve that is wanted.
#[derive(Clone)]
pub struct Piece {
    pub map: Map,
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

/// A real place by its piece, its parameter, and its index among the places over that.
pub struct Address {
    piece: usize,
    t: Number,
    index: usize,
}

impl Address {
    pub fn is(&self, piece: usize, t: &Option<Number>, index: usize) -> bool {
        self.piece == piece && self.index == index && t.as_ref().is_some_and(|t| t.is(&self.t))
    }
}

/// Everything exact that is known before the sweep.
pub struct Skeleton {
    pub pieces: Vec<Piece>,
    /// For each piece, its finite cuts, ascending. Infinity is always a cut too.
    pub cuts: Vec<Vec<Number>>,
    /// The places that must be cuts. Any other is one only if it is a pole, is ramified, or may be
    /// critical.
    pub needed: Vec<Address>,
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

fn images(places: &Places) -> Vec<Vec<Option<Number>>> {
    places.all.iter().map(|place| place.image.clone()).collect()
}

impl Skeleton {
    /// With the cuts between which x is monotone and the test constant.
    pub fn new(pieces: Vec<Piece>) -> Self {
        let mut skeleton = Self {
            cuts: pieces.iter().map(own_cuts).collect(),
            pieces,
            needed: Vec::new(),
            meetings: Vec::new(),
            conjugates: Vec::new(),
        };
        for piece in 0..skeleton.pieces.len() {
            let guards = std::mem::take(&mut skeleton.pieces[piece].guards);
            skeleton.pieces[piece].guards = guards.into_iter().map(|t| skeleton.cut(piece, t, &[0, 1])).collect();
        }
        skeleton
    }

    /// With cuts also wherever the projection meets itself. `None` if it does so infinitely often.
    pub fn with_crossings(mut self) -> Option<Self> {
        let maps: Vec<Map> = self.pieces.iter().map(|piece| piece.map.clone()).collect();
        for (i, map) in maps.iter().enumerate() {
            // The two sheets over one parameter.
            let level = map.coordinates[0].e.gcd(&map.coordinates[1].e);
            if !level.is_zero() {
                level.real_roots().into_iter().for_each(|t| drop(self.cut(i, t, &[0, 1])));
            }
            let (mut real, mut conjugate) = (Vec::new(), Vec::new());
            for pair in pairs::within(map)? {
                match pair {
                    Pair::Real(a, b) => real.push((a, b)),
                    Pair::Conjugate(t) => conjugate.push(t),
                }
            }
            self.meet([i, i], &real);
            if !self.pieces[i].is_cut() {
                let visits = progress::map("finding isolated points", &conjugate, |t| conjugate_visits(i, map, t));
                self.conjugates.extend(visits.concat());
            }
            for (j, other) in maps[..i].iter().enumerate() {
                self.meet([i, j], &pairs::between(map, other)?);
            }
            // The equations of the pairs do not see t = ∞.
            let far = Places::over(map, None);
            far.all.iter().filter(|_| far.are_real).filter_map(Place::point).for_each(|point| self.cut_under(&point));
        }
        Some(self)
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
            let [x, y] = [0, 1].map(|axis| self.pieces[piece].map.coordinates[axis].preimages(&point[axis]));
            x.gcd(&y).real_roots().into_iter().for_each(|t| drop(self.cut(piece, t, &[0, 1])));
        }
    }

    /// Cuts at these places over a parameter, and returns the cut.
    fn cut(&mut self, piece: usize, t: Number, places: &[usize]) -> Number {
        let t = insert_sorted(&mut self.cuts[piece], t);
        self.needed.extend(places.iter().map(|&index| Address { piece, t: t.clone(), index }));
        t
    }

    /// Cuts at the pairs whose real places cross in the projection, and notes those that meet.
    fn meet(&mut self, pieces: [usize; 2], pairs: &[(Number, Number)]) {
        let maps = pieces.map(|i| &self.pieces[i].map);
        let found = progress::map("pairing the parameters", pairs, |(a, b)| {
            let places = [Places::over(maps[0], Some(a)), Places::over(maps[1], Some(b))];
            let images = places.each_ref().map(images);
            let are_real = places.iter().all(|over| over.are_real);
            let crossings = if are_real { pairs::possible_crossings(maps, &images) } else { Vec::new() };
            (!crossings.is_empty()).then(|| (crossings, pairs::meetings(maps, &images, |_, _| true)))
        });
        for ((a, b), found) in pairs.iter().zip(found) {
            let Some((crossings, meetings)) = found else { continue };
            let (first, second): (Vec<usize>, Vec<usize>) = crossings.into_iter().unzip();
            let (a, b) = (self.cut(pieces[0], a.clone(), &first), self.cut(pieces[1], b.clone(), &second));
            let address = |which: usize, t: &Number, index| Address { piece: pieces[which], t: t.clone(), index };
            self.meetings.extend(meetings.into_iter().map(|(i, j)| [address(0, &a, i), address(1, &b, j)]));
        }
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

/// The places over a parameter that is not real whose images are.
fn conjugate_visits(piece: usize, map: &Map, t: &Number) -> Vec<Visit> {
    let places = Places::over(map, Some(t));
    let mirrored =
        images(&places).iter().map(|image| image.iter().map(|c| c.as_ref().map(Number::conjugate)).collect()).collect();
    let visit = |(i, _): (usize, usize)| Visit::new(piece, Some(t.clone()), i, places.all[i].clone(), false);
    pairs::meetings([map, map], &[images(&places), mirrored], |i, j| i == j).into_iter().map(visit).collect()
}
