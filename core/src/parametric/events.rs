//! From the cuts to the arcs between them, and the points of the curve in which those end.

use std::collections::HashMap;

use super::arc::{Arc, End, Interval};
use super::cuts::{Address, Skeleton};
use super::place::{Departure, Places, Visit};
use crate::algebra::lazy::refine;
use crate::algebra::number::{Number, same_point};
use crate::algebra::roots::{samples_around, separate};
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::Point;
use crate::sweep::graph::Partition;

/// A point of the curve, with all the places that map to it; or, with none, the x of an asymptote.
pub struct Event {
    pub at: Point,
    pub visits: Vec<Visit>,
}

impl Event {
    /// Whether no arc ends in it at a finite point.
    pub fn is_lone(&self) -> bool {
        self.visits.iter().all(|visit| visit.departures.is_empty())
    }
}

/// The events and arcs of the curve.
pub struct Assembly {
    pub events: Vec<Event>,
    pub arcs: Vec<Arc>,
}

/// A value of one piece's parameter at which arcs may end.
struct Cut {
    /// `None` is infinity.
    t: Option<Number>,
    places: Places,
    /// For each place with a real and finite image, its index in [`Draft::visits`].
    visits: Vec<Option<usize>>,
}

/// Visits and arcs before the visits are grouped. Until then the `event` of an end is an index into
/// `asymptotes` if the end has a pole, and into `visits` if not.
#[derive(Default)]
struct Draft {
    visits: Vec<Visit>,
    asymptotes: Vec<Number>,
    arcs: Vec<Arc>,
}

pub fn assemble(skeleton: &Skeleton) -> Assembly {
    let mut draft = Draft::default();
    for piece in 0..skeleton.pieces.len() {
        let cuts = draft.add_visits(skeleton, piece);
        draft.add_arcs(skeleton, piece, &cuts);
    }
    draft.into_events(skeleton)
}

impl Draft {
    /// Returns the piece's cuts, with infinity last.
    fn add_visits(&mut self, skeleton: &Skeleton, piece: usize) -> Vec<Cut> {
        let own = &skeleton.pieces[piece];
        let parameters: Vec<Option<Number>> = skeleton.cuts[piece].iter().cloned().map(Some).chain([None]).collect();
        let over = progress::map("mapping the cuts", &parameters, |t| Places::over(&own.map, t.as_ref()));
        let mut cuts = Vec::new();
        for (t, places) in parameters.into_iter().zip(over) {
            let is_guard = t.as_ref().is_none_or(|t| own.guards.iter().any(|guard| guard.is(t)));
            let mut visits = Vec::new();
            for (index, place) in places.all.iter().enumerate() {
                let visit = Visit { is_guard, ..Visit::new(piece, t.clone(), index, place.clone(), places.are_real) };
                // Over a real t with s imaginary, the two places are conjugate: keep one.
                let counts = place.point().is_some_and(|point| {
                    places.are_real || (index == 0 && skeleton.holds_alone(&visit) && point.iter().all(Number::is_real))
                });
                visits.push(counts.then_some(self.visits.len()));
                self.visits.extend(counts.then_some(visit));
            }
            cuts.push(Cut { t, places, visits });
        }
        cuts
    }

    fn add_arcs(&mut self, skeleton: &Skeleton, piece: usize, cuts: &[Cut]) {
        let (own, infinity) = (&skeleton.pieces[piece], cuts.len() - 1);
        for (k, sample) in samples_around(&separate(&skeleton.cuts[piece])).into_iter().enumerate() {
            if own.map.p().sign_at(&sample.clone().into()).is_le() {
                continue;
            }
            let first = k.checked_sub(1).unwrap_or(infinity);
            for &sheet in own.map.sheets() {
                let stops_at = |cut: &usize| cuts[*cut].stops(skeleton, piece, sheet);
                if !stops_at(&first) || !own.holds(Some(&sample.clone().into()), sheet) {
                    continue;
                }
                let last = (k..infinity).find(stops_at).unwrap_or(infinity);
                let ends = [(first, -1), (last, 1)].map(|(cut, side)| {
                    if cut == infinity {
                        self.add_end(&cuts[cut], own.map.flipped_sheet(sheet, side > 0), side)
                    } else {
                        self.add_end(&cuts[cut], sheet, side)
                    }
                });
                self.arcs.push(Arc::new(own.map.clone(), Interval { piece, sheet, sample: sample.clone() }, ends));
            }
        }
    }

    /// An end of the next arc, which lies on `sheet` in the chart of the cut.
    fn add_end(&mut self, cut: &Cut, sheet: i8, side: i8) -> End {
        let index = cut.places.index(sheet);
        let image = &cut.places.all[index].image;
        let pole = image.iter().position(Option::is_none).filter(|&axis| axis > 0);
        let mut event = cut.visits[index];
        if let Some(visit) = event {
            // The parameter moves away from the end; in the chart at infinity it is reversed.
            let inward = if cut.t.is_some() { -side } else { side };
            self.visits[visit].departures.push(Departure { arc: self.arcs.len(), sign: inward * sheet });
        } else if let Some(x) = &image[0] {
            event = Some(self.asymptotes.len());
            self.asymptotes.push(x.clone());
        }
        End { t: cut.t.clone(), side, event, pole }
    }

    fn into_events(self, skeleton: &Skeleton) -> Assembly {
        let Self { mut visits, asymptotes, mut arcs } = self;
        let address =
            |(index, visit): (usize, &Visit)| Some((Address::new(visit.piece, visit.t.as_ref()?, visit.index), index));
        let addresses: HashMap<Address, usize> = visits.iter().enumerate().filter_map(address).collect();
        let find = |address: &Address| addresses.get(address).copied();
        let proved: Vec<[usize; 2]> =
            skeleton.meetings.iter().filter_map(|[a, b]| Some([find(a)?, find(b)?])).collect();
        visits.extend(skeleton.conjugates.iter().cloned());
        let is_lone =
            |visit: &Visit| !visit.is_real || (skeleton.pieces[visit.piece].is_cut() && skeleton.holds_alone(visit));
        let kept: Vec<usize> =
            (0..visits.len()).filter(|&i| !visits[i].departures.is_empty() || is_lone(&visits[i])).collect();

        let (mut events, owners) = group(&visits, &kept, &proved);
        for end in arcs.iter_mut().flat_map(|arc| &mut arc.ends) {
            end.event =
                end.event.and_then(|index| if end.pole.is_some() { Some(events.len() + index) } else { owners[index] });
        }
        events.extend(asymptotes.into_iter().map(|x| Event { at: vec![x], visits: Vec::new() }));
        Assembly { events, arcs }
    }
}

impl Cut {
    /// Whether arcs end here on this sheet, which is not cut merely because the other is.
    fn stops(&self, skeleton: &Skeleton, piece: usize, sheet: i8) -> bool {
        if self.t.is_none() || self.places.all.len() == 1 {
            return true;
        }
        let index = self.places.index(sheet);
        let place = &self.places.all[index];
        place.point().is_none()
            || self.t.as_ref().is_some_and(|t| skeleton.needed.contains(&Address::new(piece, t, index)))
            || place.may_turn()
    }
}

/// The events of the `kept` visits, and the event of each visit.
fn group(visits: &[Visit], kept: &[usize], proved: &[[usize; 2]]) -> (Vec<Event>, Vec<Option<usize>>) {
    let points: Vec<Point> = visits.iter().map(|visit| visit.place.point().expect("a visit is finite")).collect();
    let mut sets = Partition::new(visits.len());
    proved.iter().for_each(|&[a, b]| sets.join(a, b));
    let mut unproved: Vec<usize> = kept.iter().map(|&visit| sets.find(visit)).collect();
    unproved.sort_unstable();
    unproved.dedup();
    let mut boxes = progress::map("locating the events", &unproved, |&visit| {
        let sides: Vec<Ball> =
            points[visit].iter().map(|c| refine(|bits| Some(c.ball(bits)).filter(Ball::is_finite))).collect();
        (sides[0].ends(), sides, visit)
    });
    boxes.sort_by(|a, b| a.0.cmp(&b.0));
    for (k, ((_, right), own, a)) in boxes.iter().enumerate() {
        for (_, other, b) in boxes[k + 1..].iter().take_while(|((left, _), ..)| left <= right) {
            let may_agree = own.iter().zip(other).all(|(a, b)| a.overlaps(b));
            if may_agree && sets.find(*a) != sets.find(*b) && same_point(&points[*a], &points[*b]) {
                sets.join(*a, *b);
            }
        }
    }
    let (mut events, mut of_set, mut owners) =
        (Vec::<Event>::new(), vec![None; visits.len()], vec![None; visits.len()]);
    for &i in kept {
        let event = *of_set[sets.find(i)].get_or_insert_with(|| {
            events.push(Event { at: points[i].clone(), visits: Vec::new() });
            events.len() - 1
        });
        events[event].visits.push(visits[i].clone());
        owners[i] = Some(event);
    }
    (events, owners)
}
