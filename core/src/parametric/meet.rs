//! Cutting the pieces wherever their projection meets itself: by enclosures where those settle it, and by
//! the equations of the pairs elsewhere.

use std::collections::BTreeSet;

use super::crossings::{self, Crossing, Found, Pieces};
use super::cuts::{Address, Skeleton};
use super::events::assemble;
use super::function::Function;
use super::harmonics;
use super::map::Map;
use super::pairs::{self, Choice, Comparison, Pair};
use super::piece::Piece;
use super::place::{Place, Places, Visit};
use crate::algebra::number::Number;
use crate::algebra::samples::{samples_around, separate};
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

/// The parameters above the real axis that may give isolated points of a piece.
pub enum Conjugates {
    Known(Vec<Number>),
    /// Only the equations of the pairs show them.
    Unknown,
}

/// For each piece. One that is cut has none.
pub fn known_conjugates(pieces: &[Piece], method: Method) -> Vec<Conjugates> {
    progress::map("finding isolated points", pieces, |piece| match method {
        Method::Equations => Conjugates::Unknown,
        Method::Enclosures if piece.is_cut() => Conjugates::Known(Vec::new()),
        Method::Enclosures if piece.map.is_rational() => {
            harmonics::conjugates(&piece.map, &piece.inner).map_or(Conjugates::Unknown, Conjugates::Known)
        }
        Method::Enclosures => Conjugates::Unknown,
    })
}

/// What the places over two real parameters do.
#[derive(Default)]
struct Encounter {
    /// The sheets on which they may cross in the projection.
    crossings: Vec<Choice>,
    /// Those on which they have one image.
    meetings: Vec<Choice>,
}

impl Encounter {
    fn new(maps: [&Map; 2], parameters: &[Number; 2]) -> Self {
        let places = [0, 1].map(|k| Places::over(maps[k], Some(&parameters[k])));
        if !places.iter().all(|over| over.are_real) {
            return Self::default();
        }
        let comparison = Comparison::new(maps, places);
        let crossings = comparison.possible_crossings();
        let meetings = if crossings.is_empty() { Vec::new() } else { comparison.meetings(|_| true) };
        Self { crossings, meetings }
    }
}

impl Skeleton {
    /// With cuts also wherever the projection meets itself. `None` if it does so infinitely often.
    pub fn with_crossings(mut self, method: Method, conjugates: &[Conjugates]) -> Option<Self> {
        let count = self.pieces.len();
        for piece in 0..count {
            self.cut_where_unpaired(piece);
        }
        let all = || (0..count).flat_map(|j| (0..=j).rev().map(move |i| [i, j]));
        let wanted = all().filter(|&pieces| self.suits_enclosures(pieces, method, conjugates)).collect();
        let settled = self.cross_by_enclosures(wanted);
        for [i, j] in all() {
            if !settled.contains(&[i, j]) {
                self.cross_by_equations([i, j])?;
            } else if i == j
                && let Conjugates::Known(parameters) = &conjugates[i]
            {
                self.add_conjugates(i, parameters);
            }
        }
        Some(self)
    }

    /// Enclosures see real arcs alone. So they miss the isolated points of a piece, and they miss it if two
    /// whole hyperelliptic pieces are one curve without real arcs.
    fn suits_enclosures(&self, [i, j]: Pieces, method: Method, conjugates: &[Conjugates]) -> bool {
        if i == j {
            return matches!(conjugates[i], Conjugates::Known(_));
        }
        let is_whole_hyperelliptic = |piece: &Piece| !piece.is_cut() && !piece.map.is_rational();
        method == Method::Enclosures
            && !(is_whole_hyperelliptic(&self.pieces[i]) && is_whole_hyperelliptic(&self.pieces[j]))
    }

    /// The equations of the pairs see neither the two sheets over one parameter, nor t = ∞.
    fn cut_where_unpaired(&mut self, piece: usize) {
        let map = self.pieces[piece].map.clone();
        let sheets_agree = map.coordinates[0].e.gcd(&map.coordinates[1].e);
        if !sheets_agree.is_zero() {
            self.cut_both_sheets(piece, sheets_agree.real_roots());
        }
        let limits = Places::over(&map, None).real_points();
        if !limits.is_empty() && self.reaches_infinity(piece) {
            limits.iter().for_each(|point| self.cut_under(point));
        }
    }

    /// Whether a piece holds a place over t = ∞, or an arc that tends to one.
    fn reaches_infinity(&self, index: usize) -> bool {
        let (piece, samples) = (&self.pieces[index], samples_around(&separate(&self.cuts[index])));
        let holds = |t: Option<&Number>| piece.map.sheets().iter().any(|&sheet| piece.holds(t, sheet));
        let outermost = [&samples[0], &samples[samples.len() - 1]].map(|t| Number::from(t.clone()));
        outermost.iter().any(|t| piece.map.p().sign_at(t).is_gt() && holds(Some(t))) || holds(None)
    }

    /// Returns those of the `wanted` pairs of pieces that this settles.
    fn cross_by_enclosures(&mut self, wanted: BTreeSet<Pieces>) -> BTreeSet<Pieces> {
        if wanted.is_empty() {
            return wanted;
        }
        let convex = assemble(&self.convex_projection());
        let Some(Found { crossings, unsettled }) = crossings::find(&convex, &wanted) else { return BTreeSet::new() };
        // The convex arcs also meet at their ends.
        for visit in convex.events.iter().filter(|event| event.visits.len() > 1).flat_map(|event| &event.visits) {
            if let Some(t) = &visit.t {
                self.cut(visit.piece, t.clone(), &[visit.sheet()]);
            }
        }
        let are_meetings = progress::map("pairing the parameters", &crossings, |crossing| self.is_meeting(crossing));
        for (Crossing { pieces, parameters, sheets }, is_meeting) in crossings.into_iter().zip(are_meetings) {
            let cuts = [0, 1].map(|k| self.cut(pieces[k], parameters[k].clone(), &[sheets[k]]));
            if is_meeting {
                self.add_meeting(pieces, &cuts, sheets);
            }
        }
        &wanted - &unsettled
    }

    /// The projection, cut also where y or the slope turns, and under the points where many branches may meet.
    fn convex_projection(&self) -> Self {
        let mut plane = self.clone();
        for piece in plane.pieces.iter_mut().filter(|piece| piece.map.dimension() > 2) {
            piece.map = piece.map.projection();
        }
        let turns = progress::map("finding the inflections", &plane.pieces, |Piece { map, .. }| {
            let mut polynomials = vec![map.slope().zeros().clone(), map.slope().derivative().zeros().clone()];
            polynomials.extend(harmonics::hubs(map).iter().map(|hub| map.preimages(hub)));
            polynomials.iter().filter(|f| !f.is_zero()).flat_map(|f| f.real_roots()).collect::<Vec<Number>>()
        });
        for (piece, turns) in turns.into_iter().enumerate() {
            plane.cut_both_sheets(piece, turns);
        }
        plane
    }

    /// Whether the two points are one in space too.
    fn is_meeting(&self, Crossing { pieces, parameters, sheets }: &Crossing) -> bool {
        if self.pieces[0].map.dimension() == 2 {
            return true;
        }
        let height =
            |k: usize| Place::new(&self.pieces[pieces[k]].map, Some(&parameters[k]), sheets[k]).image.remove(2);
        height(0).zip(height(1)).is_some_and(|(a, b)| a.equals(&b))
    }

    /// `None` if infinitely many pairs of parameters solve the equations.
    fn cross_by_equations(&mut self, [i, j]: Pieces) -> Option<()> {
        if i != j {
            self.cut_at_pairs([j, i], &pairs::between(&self.pieces[j].map, &self.pieces[i].map)?);
            return Some(());
        }
        let (mut real, mut conjugate) = (Vec::new(), Vec::new());
        for pair in pairs::within(&self.pieces[i].map)? {
            match pair {
                Pair::Real(a, b) => real.push([a, b]),
                Pair::Conjugate(t) => conjugate.push(t),
            }
        }
        self.cut_at_pairs([i, i], &real);
        if !self.pieces[i].is_cut() {
            self.add_conjugates(i, &conjugate);
        }
        Some(())
    }

    /// Cuts at the pairs whose real places cross in the projection, and notes those that meet.
    fn cut_at_pairs(&mut self, pieces: [usize; 2], pairs: &[[Number; 2]]) {
        let maps = pieces.map(|piece| &self.pieces[piece].map);
        let encounters = progress::map("pairing the parameters", pairs, |pair| Encounter::new(maps, pair));
        for (pair, Encounter { crossings, meetings }) in pairs.iter().zip(encounters) {
            if crossings.is_empty() {
                continue;
            }
            let cuts = [0, 1].map(|k| {
                let sheets: Vec<_> = crossings.iter().map(|choice| choice[k]).collect();
                self.cut(pieces[k], pair[k].clone(), &sheets)
            });
            for choice in meetings {
                self.add_meeting(pieces, &cuts, choice);
            }
        }
    }

    fn add_meeting(&mut self, pieces: [usize; 2], cuts: &[Number; 2], sheets: Choice) {
        self.meetings.push([0, 1].map(|k| Address::new(pieces[k], &cuts[k], sheets[k])));
    }

    fn add_conjugates(&mut self, piece: usize, parameters: &[Number]) {
        let map = &self.pieces[piece].map;
        let visits = progress::map("finding isolated points", parameters, |t| conjugate_visits(piece, map, t));
        self.conjugates.extend(visits.concat());
    }
}

/// The places over a parameter that is not real whose images are: those that meet their own conjugates.
fn conjugate_visits(piece: usize, map: &Map, t: &Number) -> Vec<Visit> {
    let places = Places::over(map, Some(t));
    let meetings = Comparison::with_conjugates(map, &places).meetings(|[first, second]| first == second);
    let visit =
        |[sheet, _]: Choice| Visit { is_real: false, ..Visit::new(piece, Some(t.clone()), places.on(sheet).clone()) };
    meetings.into_iter().map(visit).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::integers;
    use crate::parametric::tests::{nodal_cubic, poly, polynomial_map, whole};

    #[test]
    fn a_node_adds_two_cuts_with_one_image() {
        let skeleton = Skeleton::new(vec![whole(nodal_cubic())]);
        let skeleton = skeleton.with_crossings(Method::Equations, &[Conjugates::Unknown]).unwrap();
        assert_eq!(integers(&skeleton.cuts[0]), [-1, 0, 1]);
        assert_eq!(skeleton.meetings.len(), 1);
    }

    #[test]
    fn an_isolated_point_of_the_projection_lifts_only_if_its_height_is_real() {
        let i = poly(&[1, 0, 1]).upper_roots().remove(0);
        let lifts = |z: &[i64]| conjugate_visits(0, &polynomial_map(&[&[1, 0, 1], &[0, 1, 0, 1], z]), &i).len();
        assert_eq!([lifts(&[0, 0, 1]), lifts(&[0, 1])], [1, 0]);
    }
}
