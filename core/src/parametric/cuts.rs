//! Where to cut the parameter curve, and which cuts are known to have one image.

use super::Piece;
use super::events::Visit;
use super::map::Map;
use super::pairs::{self, Pair};
use super::place::{Place, Places};
use super::range::Cover;
use crate::algebra::number::{Annihilator, Number, insert_sorted};
use crate::algebra::roots::{coprime_factors, real_roots, roots_of};
use crate::flint::Poly;
use crate::progress;

/// A real place by its piece, its parameter, and its index among the places over that.
pub type Address = (usize, Number, usize);

/// Everything exact that is known before the sweep.
pub struct Skeleton {
    pub pieces: Vec<Piece>,
    /// For each piece, its finite cuts, ascending. Infinity is always a cut too.
    pub cuts: Vec<Vec<Number>>,
    /// The places that must be cuts. Any other is one only if it is a pole, is ramified, or may be
    /// critical, so that a sheet is not cut merely because the other is.
    pub needed: Vec<Address>,
    /// Real places that are proved to have one image.
    pub meetings: Vec<[Address; 2]>,
    pub conjugates: Vec<Visit>,
}

/// Whether x tends to infinity on every real branch that does.
fn x_is_proper(map: &Map) -> bool {
    let poles = map.coordinates[1..].iter().flat_map(|f| real_roots(&f.a)).map(Some).chain([None]);
    let mut places =
        poles.map(|t| Places::over(map, t.as_ref())).filter(|places| places.are_real).flat_map(|places| places.all);
    places.all(|place| place.image[0].is_none() || place.point().is_some())
}

fn images(places: &Places) -> Vec<Vec<Option<Number>>> {
    places.all.iter().map(|place| place.image.clone()).collect()
}

impl Skeleton {
    /// `None` if the frame of the pieces does not suit.
    pub fn new(pieces: Vec<Piece>, allows_asymptotes: bool) -> Option<Self> {
        let sees_sheets = |map: &Map| map.is_rational() || map.coordinates[..2].iter().any(|f| !f.e.is_zero());
        let suits =
            |map: &Map| map.coordinates[0].degree() > 0 && sees_sheets(map) && (allows_asymptotes || x_is_proper(map));
        pieces.iter().all(|piece| suits(&piece.map)).then_some(())?;
        let maps: Vec<Map> = pieces.iter().map(|piece| piece.map.clone()).collect();
        let mut skeleton = Self {
            cuts: pieces.iter().map(own_cuts).collect(),
            pieces,
            needed: Vec::new(),
            meetings: Vec::new(),
            conjugates: Vec::new(),
        };
        for (i, map) in maps.iter().enumerate() {
            let level = map.coordinates[0].e.gcd(&map.coordinates[1].e);
            let covers = skeleton.pieces[i].covers.iter().flat_map(Cover::cuts);
            let fixed: Vec<Number> =
                covers.chain(if level.is_zero() { Vec::new() } else { real_roots(&level) }).collect();
            fixed.into_iter().for_each(|t| drop(skeleton.cut(i, t, &[0, 1])));
            let (mut real, mut conjugate) = (Vec::new(), Vec::new());
            for pair in pairs::within(map)? {
                match pair {
                    Pair::Real(a, b) => real.push((a, b)),
                    Pair::Conjugate(t) => conjugate.push(t),
                }
            }
            skeleton.meet([i, i], &real);
            if skeleton.pieces[i].is_whole() {
                skeleton.conjugates.extend(
                    progress::map("finding isolated points", &conjugate, |t| conjugate_visits(i, map, t)).concat(),
                );
            }
            for (j, other) in maps[..i].iter().enumerate() {
                skeleton.meet([i, j], &pairs::between(map, other)?);
            }
            // The equations of the pairs do not see t = ∞.
            let far = Places::over(map, None);
            far.all
                .iter()
                .filter(|_| far.are_real)
                .filter_map(Place::point)
                .for_each(|point| skeleton.cut_under(&point));
        }
        Some(skeleton)
    }

    /// Cuts at every real parameter whose image may have the x and y of this point.
    pub fn cut_under(&mut self, point: &[Number]) {
        for piece in 0..self.pieces.len() {
            let [x, y] = [0, 1].map(|axis| self.pieces[piece].map.coordinates[axis].preimages(&point[axis]));
            real_roots(&x.gcd(&y)).into_iter().for_each(|t| drop(self.cut(piece, t, &[0, 1])));
        }
    }

    /// Cuts at these places over a parameter, and returns the cut.
    fn cut(&mut self, piece: usize, t: Number, places: &[usize]) -> Number {
        let t = insert_sorted(&mut self.cuts[piece], t);
        self.needed.extend(places.iter().map(|&index| (piece, t.clone(), index)));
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
            self.meetings
                .extend(meetings.into_iter().map(|(i, j)| [(pieces[0], a.clone(), i), (pieces[1], b.clone(), j)]));
        }
    }
}

/// The poles, the ramification points and the critical points of x.
fn own_cuts(piece: &Piece) -> Vec<Number> {
    let functions = &piece.map.coordinates;
    let mut polynomials: Vec<Poly> = functions.iter().map(|f| f.a.primitive()).collect();
    polynomials.dedup();
    polynomials.extend([piece.map.p().clone(), piece.map.velocity().coordinates[0].zeros().clone()]);
    let coprime = coprime_factors(polynomials.into_iter().filter(|f| !f.is_zero()).map(|f| (f, 1)));
    let mut cuts: Vec<Number> = coprime.into_iter().flat_map(|f| roots_of(&Annihilator::of_squarefree(f.0))).collect();
    cuts.sort_by(Number::compare_distinct);
    cuts
}

/// The places over a parameter that is not real whose images are.
fn conjugate_visits(piece: usize, map: &Map, t: &Number) -> Vec<Visit> {
    let places = Places::over(map, Some(t));
    let mirrored =
        images(&places).iter().map(|image| image.iter().map(|c| c.as_ref().map(Number::conjugate)).collect()).collect();
    let visit = |(i, _): (usize, usize)| Visit {
        piece,
        place: places.all[i].clone(),
        t: Some(t.clone()),
        is_real: false,
        departures: Vec::new(),
    };
    pairs::meetings([map, map], &[images(&places), mirrored], |i, j| i == j).into_iter().map(visit).collect()
}
