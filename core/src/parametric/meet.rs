//! Cutting the pieces wherever their projection meets itself: by enclosures where those settle it, and by
//! the equations of the pairs elsewhere.

use std::collections::BTreeSet;

use super::crossings::{self, Crossing, Found, Pieces};
use super::cuts::{Address, Piece, Skeleton};
use super::events::assemble;
use super::function::Function;
use super::harmonics;
use super::map::Map;
use super::pairs::{self, Pair};
use super::place::{Place, Places, Visit};
use crate::algebra::number::Number;
use crate::algebra::roots::{samples_around, separate};
use crate::computation::progress;

/// Which way the crossings are found.
#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Equations,
    Enclosures,
}

impl Method {
    /// Up to this total degree the equations are quicker.
    const LOW_DEGREE: usize = 12;

    pub fn of(pieces: &[Piece]) -> Self {
        let degree = |Piece { map, .. }: &Piece| {
            map.sheets().len() * map.coordinates[..2].iter().map(Function::degree).max().unwrap_or(0)
        };
        if pieces.iter().map(degree).sum::<usize>() <= Self::LOW_DEGREE { Self::Equations } else { Self::Enclosures }
    }
}

/// For each piece, the parameters above the real axis that may give isolated points, if they are known
/// without the equations. A piece that is cut has none.
pub fn known_conjugates(pieces: &[Piece], method: Method) -> Vec<Option<Vec<Number>>> {
    progress::map("finding isolated points", pieces, |piece| match method {
        Method::Equations => None,
        _ if piece.is_cut() => Some(Vec::new()),
        _ if piece.map.is_rational() => harmonics::conjugates(&piece.map, &piece.inner),
        _ => None,
    })
}

impl Skeleton {
    /// With cuts also wherever the projection meets itself. `None` if it does so infinitely often.
    pub fn with_crossings(mut self, method: Method, conjugates: &[Option<Vec<Number>>]) -> Option<Self> {
        (0..self.pieces.len()).for_each(|piece| self.cut_where_unpaired(piece));
        let pieces = self.pieces.clone();
        // Two whole hyperelliptic pieces may be one curve without real arcs, which only equations show.
        let is_wanted = |[i, j]: Pieces| match i == j {
            true => conjugates[i].is_some(),
            false => {
                method == Method::Enclosures
                    && [i, j].iter().any(|&k| pieces[k].is_cut() || pieces[k].map.is_rational())
            }
        };
        let all = || (0..pieces.len()).flat_map(|j| (0..=j).rev().map(move |i| [i, j]));
        let unsettled = if all().any(is_wanted) { self.cross_by_enclosures(is_wanted) } else { None };
        for [i, j] in all() {
            let is_settled = is_wanted([i, j]) && unsettled.as_ref().is_some_and(|own| !own.contains(&[i, j]));
            match (i == j, is_settled) {
                (true, true) => self.add_conjugates(i, conjugates[i].as_deref().unwrap_or_default()),
                (true, false) => self.cross_itself(i)?,
                (false, true) => (),
                (false, false) => self.meet([j, i], &pairs::between(&pieces[j].map, &pieces[i].map)?),
            }
        }
        Some(self)
    }

    /// The equations of the pairs see neither the two sheets over one parameter, nor t = ∞.
    fn cut_where_unpaired(&mut self, piece: usize) {
        let own = self.pieces[piece].clone();
        let level = own.map.coordinates[0].e.gcd(&own.map.coordinates[1].e);
        if !level.is_zero() {
            level.real_roots().into_iter().for_each(|t| drop(self.cut(piece, t, &[0, 1])));
        }
        let far = Places::over(&own.map, None);
        let points: Vec<_> = far.all.iter().filter(|_| far.are_real).filter_map(Place::point).collect();
        if !points.is_empty() && self.reaches_infinity(piece) {
            points.iter().for_each(|point| self.cut_under(point));
        }
    }

    fn reaches_infinity(&self, piece: usize) -> bool {
        let (own, samples) = (&self.pieces[piece], samples_around(&separate(&self.cuts[piece])));
        let outermost = [&samples[0], &samples[samples.len() - 1]].map(|t| Number::from(t.clone()));
        let is_real = |t: &&Number| own.map.p().sign_at(t).is_gt();
        let mut beside = outermost.iter().filter(is_real).map(Some).chain([None]);
        beside.any(|t| own.map.sheets().iter().any(|&sheet| own.holds(t, sheet)))
    }

    /// Returns the pairs that are left unsettled, or `None` if all are.
    fn cross_by_enclosures(&mut self, is_wanted: impl Fn(Pieces) -> bool) -> Option<BTreeSet<Pieces>> {
        let convex = assemble(&self.convex_projection());
        let Found { crossings, unsettled } = crossings::find(&convex, is_wanted)?;
        for visit in convex.events.iter().filter(|event| event.visits.len() > 1).flat_map(|event| &event.visits) {
            visit.t.iter().for_each(|t| drop(self.cut(visit.piece, t.clone(), &[visit.index])));
        }
        let meet = progress::map("pairing the parameters", &crossings, |own| self.is_meeting(own));
        for (Crossing { pieces, parameters, sheets }, is_meeting) in crossings.into_iter().zip(meet) {
            let addresses = [0, 1].map(|k| {
                let index = usize::from(sheets[k] < 0);
                Address::new(pieces[k], &self.cut(pieces[k], parameters[k].clone(), &[index]), index)
            });
            self.meetings.extend(is_meeting.then_some(addresses));
        }
        Some(unsettled)
    }

    /// The projection, cut also where y or the slope turns, and under the points where many branches may meet.
    fn convex_projection(&self) -> Self {
        let mut plane = self.clone();
        for piece in plane.pieces.iter_mut().filter(|piece| piece.map.coordinates.len() > 2) {
            piece.map = Map::new(piece.map.coordinates[..2].to_vec());
        }
        let turns = progress::map("finding the inflections", &plane.pieces, |Piece { map, .. }| {
            let mut polynomials = vec![map.slope().zeros().clone(), map.slope().derivative().zeros().clone()];
            polynomials.extend(harmonics::hubs(map).iter().map(|hub| map.preimages(hub)));
            polynomials.iter().filter(|f| !f.is_zero()).flat_map(|f| f.real_roots()).collect::<Vec<Number>>()
        });
        for (piece, turns) in turns.into_iter().enumerate() {
            turns.into_iter().for_each(|t| drop(plane.cut(piece, t, &[0, 1])));
        }
        plane
    }

    /// Whether the two points are one in space too.
    fn is_meeting(&self, crossing: &Crossing) -> bool {
        let height = |k: usize| {
            let mut places = Places::over(&self.pieces[crossing.pieces[k]].map, Some(&crossing.parameters[k]));
            places.all.swap_remove(places.index(crossing.sheets[k])).image.pop().flatten()
        };
        self.pieces[0].map.coordinates.len() == 2 || height(0).zip(height(1)).is_some_and(|(a, b)| a.equals(&b))
    }

    fn cross_itself(&mut self, piece: usize) -> Option<()> {
        let (mut real, mut conjugate) = (Vec::new(), Vec::new());
        for pair in pairs::within(&self.pieces[piece].map)? {
            match pair {
                Pair::Real(a, b) => real.push((a, b)),
                Pair::Conjugate(t) => conjugate.push(t),
            }
        }
        self.meet([piece, piece], &real);
        if !self.pieces[piece].is_cut() {
            self.add_conjugates(piece, &conjugate);
        }
        Some(())
    }

    fn add_conjugates(&mut self, piece: usize, parameters: &[Number]) {
        let map = &self.pieces[piece].map;
        let visits = progress::map("finding isolated points", parameters, |t| conjugate_visits(piece, map, t));
        self.conjugates.extend(visits.concat());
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
            let address = |which: usize, t: &Number, index| Address::new(pieces[which], t, index);
            self.meetings.extend(meetings.into_iter().map(|(i, j)| [address(0, &a, i), address(1, &b, j)]));
        }
    }
}

fn images(places: &Places) -> Vec<Vec<Option<Number>>> {
    places.all.iter().map(|place| place.image.clone()).collect()
}

/// The places over a parameter that is not real whose images are.
fn conjugate_visits(piece: usize, map: &Map, t: &Number) -> Vec<Visit> {
    let places = Places::over(map, Some(t));
    let mirrored =
        images(&places).iter().map(|image| image.iter().map(|c| c.as_ref().map(Number::conjugate)).collect()).collect();
    let visit = |(i, _): (usize, usize)| Visit::new(piece, Some(t.clone()), i, places.all[i].clone(), false);
    pairs::meetings([map, map], &[images(&places), mirrored], |i, j| i == j).into_iter().map(visit).collect()
}
