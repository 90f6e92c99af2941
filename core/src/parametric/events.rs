//! From the cuts to the arcs between them, and the points of the curve in which those end.

use std::collections::HashMap;

use rug::Rational;

use super::arc::{Arc, End, Interval, Limit};
use super::cuts::{Address, Skeleton};
use super::map::Map;
use super::place::{Departure, Places, Visit};
use super::sheet::{Direction, Sheet};
use crate::algebra::number::{Number, same_point};
use crate::algebra::samples::{samples_around, separate};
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

    pub fn is_asymptote(&self) -> bool {
        self.visits.is_empty()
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

/// Visits and arcs before the visits are grouped. Until then the `event` of a [`Limit`] is an index into
/// `visits` for a point, and into `asymptotes` for an asymptote.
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
    fn add_visits(&mut self, skeleton: &Skeleton, index: usize) -> Vec<Cut> {
        let piece = &skeleton.pieces[index];
        let parameters: Vec<Option<Number>> = skeleton.cuts[index].iter().cloned().map(Some).chain([None]).collect();
        let over = progress::map("mapping the cuts", &parameters, |t| Places::over(&piece.map, t.as_ref()));
        let mut cuts = Vec::new();
        for (t, places) in parameters.into_iter().zip(over) {
            let is_guard = t.as_ref().is_none_or(|t| piece.guards.iter().any(|guard| guard.is(t)));
            let mut visits = Vec::new();
            for place in &places.all {
                let visit = Visit { is_guard, is_real: places.are_real, ..Visit::new(index, t.clone(), place.clone()) };
                if gives_real_point(skeleton, &visit) {
                    visits.push(Some(self.visits.len()));
                    self.visits.push(visit);
                } else {
                    visits.push(None);
                }
            }
            cuts.push(Cut { t, places, visits });
        }
        cuts
    }

    /// An arc starts wherever a sheet is cut, and runs up to the next cut on that sheet.
    fn add_arcs(&mut self, skeleton: &Skeleton, index: usize, cuts: &[Cut]) {
        let (piece, infinity) = (&skeleton.pieces[index], &cuts[cuts.len() - 1]);
        for (k, sample) in samples_around(&separate(&skeleton.cuts[index])).into_iter().enumerate() {
            let inside = Number::from(sample.clone());
            if piece.map.p().sign_at(&inside).is_le() {
                continue;
            }
            let first = if k == 0 { infinity } else { &cuts[k - 1] };
            for &sheet in piece.map.sheets() {
                if !first.stops(skeleton, index, sheet) || !piece.holds(Some(&inside), sheet) {
                    continue;
                }
                let last = cuts[k..].iter().find(|cut| cut.stops(skeleton, index, sheet)).unwrap_or(infinity);
                let ends = [
                    self.add_end(&piece.map, first, sheet, Direction::Down),
                    self.add_end(&piece.map, last, sheet, Direction::Up),
                ];
                let interval = Interval { piece: index, sheet, sample: sample.clone() };
                self.arcs.push(Arc::new(piece.map.clone(), interval, ends));
            }
        }
    }

    /// An end of the next arc, which lies on `sheet`.
    fn add_end(&mut self, map: &Map, cut: &Cut, sheet: Sheet, outward: Direction) -> End {
        // In the chart at infinity the parameter is 1/t, which runs the other way.
        let (sheet, inward) = match cut.t {
            Some(_) => (sheet, outward.reversed()),
            None => (map.flipped_sheet(sheet, outward), outward),
        };
        let image = &cut.places.on(sheet).image;
        let limit = if let Some(visit) = cut.visits[cut.places.index(sheet)] {
            self.visits[visit].departures.push(Departure { arc: self.arcs.len(), direction: inward.on(sheet) });
            Limit::Point { event: visit }
        } else if let Some(x) = &image[0] {
            let axis = image.iter().position(Option::is_none).expect("a real place that is no visit is a pole");
            self.asymptotes.push(x.clone());
            Limit::Asymptote { event: self.asymptotes.len() - 1, axis }
        } else {
            Limit::Unbounded
        };
        End { t: cut.t.clone(), outward, limit }
    }

    /// The pairs of visits that the skeleton proves to have one image.
    fn proved_meetings(&self, skeleton: &Skeleton) -> Vec<[usize; 2]> {
        let mut visit_at = HashMap::new();
        for (index, visit) in self.visits.iter().enumerate() {
            if let Some(t) = &visit.t {
                visit_at.insert(Address::new(visit.piece, t, visit.sheet()), index);
            }
        }
        skeleton.meetings.iter().filter_map(|[a, b]| Some([*visit_at.get(a)?, *visit_at.get(b)?])).collect()
    }

    fn into_events(self, skeleton: &Skeleton) -> Assembly {
        let proved = self.proved_meetings(skeleton);
        let Self { mut visits, asymptotes, mut arcs } = self;
        visits.extend(skeleton.conjugates.iter().cloned());
        let kept: Vec<usize> = (0..visits.len()).filter(|&i| is_on_curve(skeleton, &visits[i])).collect();
        let Grouping { mut events, event_of } = group(&visits, &kept, &proved);
        for end in arcs.iter_mut().flat_map(|arc| &mut arc.ends) {
            match &mut end.limit {
                Limit::Point { event } => *event = event_of[*event].expect("a visit that an arc leaves is kept"),
                Limit::Asymptote { event, .. } => *event += events.len(),
                Limit::Unbounded => (),
            }
        }
        events.extend(asymptotes.into_iter().map(|x| Event { at: vec![x], visits: Vec::new() }));
        Assembly { events, arcs }
    }
}

/// For a place over a real t. If s is imaginary, the two places are conjugate, and the upper stands for both.
fn gives_real_point(skeleton: &Skeleton, visit: &Visit) -> bool {
    let Some(point) = visit.place.point() else { return false };
    visit.is_real || (visit.sheet() == Sheet::Upper && skeleton.holds_alone(visit) && point.iter().all(Number::is_real))
}

/// Whether arcs leave the place, or it belongs to its piece without them.
fn is_on_curve(skeleton: &Skeleton, visit: &Visit) -> bool {
    !visit.departures.is_empty()
        || !visit.is_real
        || (skeleton.pieces[visit.piece].is_cut() && skeleton.holds_alone(visit))
}

impl Cut {
    /// Whether arcs end here on this sheet, which is not cut merely because the other is.
    fn stops(&self, skeleton: &Skeleton, piece: usize, sheet: Sheet) -> bool {
        let Some(t) = &self.t else { return true };
        let place = self.places.on(sheet);
        self.places.all.len() == 1
            || place.point().is_none()
            || skeleton.needed.contains(&Address::new(piece, t, sheet))
            || place.may_turn()
    }
}

struct Grouping {
    events: Vec<Event>,
    /// For each visit, if it is kept.
    event_of: Vec<Option<usize>>,
}

/// One event for each distinct image of the `kept` visits.
fn group(visits: &[Visit], kept: &[usize], proved: &[[usize; 2]]) -> Grouping {
    let points: Vec<Point> = visits.iter().map(|visit| visit.place.point().expect("a visit is finite")).collect();
    let mut sets = Partition::new(visits.len());
    for &[a, b] in proved {
        sets.join(a, b);
    }
    join_equal_points(&mut sets, &points, kept);
    let mut events: Vec<Event> = Vec::new();
    let (mut event_of_set, mut event_of) = (vec![None; visits.len()], vec![None; visits.len()]);
    for &visit in kept {
        let event = *event_of_set[sets.find(visit)].get_or_insert_with(|| {
            events.push(Event { at: points[visit].clone(), visits: Vec::new() });
            events.len() - 1
        });
        events[event].visits.push(visits[visit].clone());
        event_of[visit] = Some(event);
    }
    Grouping { events, event_of }
}

/// A point by its index, in a finite box.
struct Located {
    index: usize,
    sides: Vec<Ball>,
    left: Rational,
    right: Rational,
}

impl Located {
    fn new(index: usize, point: &Point) -> Self {
        let sides: Vec<Ball> = point.iter().map(|c| c.finite_ball(0)).collect();
        let (left, right) = sides[0].ends();
        Self { index, sides, left, right }
    }
}

/// Joins the sets of those `kept` points that are equal. One point of each set is compared exactly, and
/// only with those whose boxes meet its own.
fn join_equal_points(sets: &mut Partition, points: &[Point], kept: &[usize]) {
    let mut leaders: Vec<usize> = kept.iter().map(|&index| sets.find(index)).collect();
    leaders.sort_unstable();
    leaders.dedup();
    let mut boxes = progress::map("locating the events", &leaders, |&index| Located::new(index, &points[index]));
    boxes.sort_by(|a, b| (&a.left, &a.right).cmp(&(&b.left, &b.right)));
    for (k, a) in boxes.iter().enumerate() {
        for b in boxes[k + 1..].iter().take_while(|b| b.left <= a.right) {
            let may_agree = a.sides.iter().zip(&b.sides).all(|(a, b)| a.overlaps(b));
            if may_agree && sets.find(a.index) != sets.find(b.index) && same_point(&points[a.index], &points[b.index]) {
                sets.join(a.index, b.index);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::algebra::side::Side;
    use crate::parametric::function::Function;
    use crate::parametric::tests::{nodal_cubic, point, ratio, unit_circle, weierstrass_cubic, whole};

    fn assembled(map: Map) -> Assembly {
        assemble(&Skeleton::new(vec![whole(map)]))
    }

    #[test]
    fn a_circle_closes_through_the_limit_at_infinity() {
        let Assembly { events, arcs } = assembled(unit_circle());
        assert_eq!([events.len(), arcs.len()], [2, 2]);
        for arc in &arcs {
            let [left, right] = arc.ends.each_ref().map(|end| &events[end.event().unwrap()].at);
            assert!(same_point(left, &point(&[-1, 0])) && same_point(right, &point(&[1, 0])));
        }
    }

    #[test]
    fn the_two_sheets_leave_a_ramification_point_in_opposite_directions() {
        let Assembly { events, arcs } = assembled(weierstrass_cubic());
        assert_eq!([events.len(), arcs.len()], [3, 4]);
        for event in &events {
            let [first, second] = event.visits[0].departures[..] else { panic!("two arcs leave a smooth point") };
            assert_eq!(first.direction, second.direction.reversed());
        }
    }

    #[test]
    fn a_pole_of_y_alone_is_an_event_without_a_point() {
        let Assembly { events, arcs } = assembled(Map::new(vec![Function::identity(), ratio(&[1], &[-2, 1])]));
        assert_eq!(arcs[0].ends[Side::Left].limit, Limit::Unbounded);
        assert_eq!(arcs[0].ends[Side::Right].limit, Limit::Asymptote { event: 0, axis: 1 });
        assert!(events[0].is_asymptote() && events[0].at[0].equals(&number(2)));
    }

    #[test]
    fn cuts_with_one_image_are_one_event() {
        let mut skeleton = Skeleton::new(vec![whole(nodal_cubic())]);
        skeleton.cut_under(&point(&[0, 0]));
        let visits: Vec<usize> = assemble(&skeleton).events.iter().map(|event| event.visits.len()).collect();
        assert_eq!(visits, [2, 1]);
    }
}
