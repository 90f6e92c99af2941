//! From the cuts to the arcs between them, and the points of the curve in which those end.

use super::arc::{Arc, End};
use super::cuts::{Address, Skeleton};
use super::place::{Place, Places};
use super::range::Cover;
use crate::algebra::number::{Number, same_point};
use crate::algebra::roots::{samples_around, separate};
use crate::flint::Complex;
use crate::graph::Partition;
use crate::progress;
use crate::sweep::Point;

/// A place whose image is a real point of the curve.
#[derive(Clone)]
pub struct Visit {
    pub piece: usize,
    pub place: Place,
    /// Its parameter; `None` is infinity.
    pub t: Option<Number>,
    /// If not, it stands for itself and its conjugate.
    pub is_real: bool,
    /// For each arc that leaves it, the sign of the local parameter on that arc.
    pub departures: Vec<i8>,
}

/// A point of the curve, with all the places that map to it; or, with none, the x of an asymptote.
pub struct Event {
    pub at: Point,
    pub visits: Vec<Visit>,
}

/// The events and arcs of the curve.
pub struct Assembly {
    pub events: Vec<Event>,
    pub arcs: Vec<Arc>,
    /// Whether a whole curve has arcs that no real value of the user's parameter reaches.
    pub is_partly_traced: bool,
}

impl Skeleton {
    pub fn assemble(&self) -> Assembly {
        let (mut visits, mut addresses, mut arcs, mut is_partly_traced) = (Vec::new(), Vec::new(), Vec::new(), false);
        let mut asymptotes = Vec::new();
        for (index, (piece, cuts)) in self.pieces.iter().zip(&self.cuts).enumerate() {
            let parameters: Vec<Option<Number>> = cuts.iter().cloned().map(Some).chain([None]).collect();
            let over = progress::map("mapping the cuts", &parameters, |t| Places::over(&piece.map, t.as_ref()));
            let mut found: Vec<Vec<Option<usize>>> = Vec::new();
            for (t, places) in parameters.iter().zip(&over) {
                // Over a real t with s imaginary, the two places are conjugate: keep one.
                let counts = |i: usize, point: &Point| {
                    places.are_real || (i == 0 && piece.is_whole() && point.iter().all(Number::is_real))
                };
                let visit = |(i, place): (usize, &Place)| {
                    place.point().filter(|point| counts(i, point))?;
                    visits.push(Visit {
                        piece: index,
                        place: place.clone(),
                        t: t.clone(),
                        is_real: places.are_real,
                        departures: Vec::new(),
                    });
                    addresses.push((index, t.clone(), i));
                    Some(visits.len() - 1)
                };
                found.push(places.all.iter().enumerate().map(visit).collect());
            }
            let samples = samples_around(&separate(cuts));
            let stops = |cut: usize, sheet: i8| {
                let Some(t) = cuts.get(cut).filter(|_| over[cut].all.len() > 1) else { return true };
                let (i, place) = (over[cut].index(sheet), &over[cut].all[over[cut].index(sheet)]);
                place.point().is_none()
                    || self.needed.iter().any(|own| (own.0, own.2) == (index, i) && own.1.is(t))
                    || place.may_turn()
            };
            for (k, sample) in
                samples.into_iter().enumerate().filter(|sample| piece.map.p().value(&sample.1).is_positive())
            {
                let reaches = |cover: &Cover| {
                    (cover.range.is_none() && cover.inner.degree() == 1)
                        || !cover.parameters(Some(&sample.clone().into())).is_empty()
                };
                let is_reached = piece.covers.iter().any(reaches);
                is_partly_traced |= piece.is_whole() && !is_reached;
                for &sheet in piece.map.sheets().iter().filter(|_| is_reached || piece.is_whole()) {
                    let before = k.checked_sub(1).unwrap_or(cuts.len());
                    if !stops(before, sheet) {
                        continue;
                    }
                    let ends = [(before, -1), ((k..).find(|&cut| stops(cut, sheet)).expect("infinity is a cut"), 1)]
                        .map(|(cut, side): (usize, i8)| {
                            let (own_sheet, departure) = if cut < cuts.len() {
                                (sheet, -side)
                            } else {
                                (piece.map.flipped_sheet(sheet, side > 0), side)
                            };
                            let visit = found[cut][over[cut].index(own_sheet)];
                            visit.inspect(|&visit| visits[visit].departures.push(departure * own_sheet));
                            let image = &over[cut].all[over[cut].index(own_sheet)].image;
                            let pole = image.iter().position(Option::is_none).filter(|&axis| axis > 0);
                            asymptotes.extend(pole.and(image[0].clone()));
                            End {
                                t: parameters[cut].clone(),
                                side,
                                event: pole.map(|_| asymptotes.len() - 1).or(visit),
                                pole,
                            }
                        });
                    arcs.push(Arc::new(piece.map.clone(), sheet, sample.clone(), ends));
                }
            }
        }
        let find = |(piece, t, i): &Address| {
            addresses
                .iter()
                .position(|own| (own.0, own.2) == (*piece, *i) && own.1.as_ref().is_some_and(|own| own.is(t)))
        };
        let proved: Vec<[usize; 2]> = self.meetings.iter().filter_map(|[a, b]| Some([find(a)?, find(b)?])).collect();
        visits.extend(self.conjugates.iter().cloned());
        let (mut events, owners) = group(visits, &proved);
        for end in arcs.iter_mut().flat_map(|arc| &mut arc.ends) {
            end.event =
                end.event.and_then(|index| if end.pole.is_some() { Some(events.len() + index) } else { owners[index] });
        }
        events.extend(asymptotes.into_iter().map(|x| Event { at: vec![x], visits: Vec::new() }));
        Assembly { events, arcs, is_partly_traced }
    }
}

/// The events, and the event of each visit. Real places that no arc leaves are dropped.
fn group(visits: Vec<Visit>, proved: &[[usize; 2]]) -> (Vec<Event>, Vec<Option<usize>>) {
    let points: Vec<Point> = visits.iter().map(|visit| visit.place.point().expect("a visit is finite")).collect();
    let boxes: Vec<Vec<Complex>> =
        progress::map("locating the events", &points, |point| point.iter().map(|c| c.complex(64)).collect());
    let kept: Vec<usize> =
        (0..visits.len()).filter(|&i| !visits[i].is_real || !visits[i].departures.is_empty()).collect();
    let mut sets = Partition::new(visits.len());
    proved.iter().for_each(|&[a, b]| sets.join(a, b));
    for (k, &a) in kept.iter().enumerate() {
        for &b in &kept[..k] {
            if boxes[a].iter().zip(&boxes[b]).all(|(a, b)| a.overlaps(b))
                && sets.find(a) != sets.find(b)
                && same_point(&points[a], &points[b])
            {
                sets.join(a, b);
            }
        }
    }
    let (mut events, mut of_set, mut owners) =
        (Vec::<Event>::new(), vec![None; visits.len()], vec![None; visits.len()]);
    for i in kept {
        let event = *of_set[sets.find(i)].get_or_insert_with(|| {
            events.push(Event { at: points[i].clone(), visits: Vec::new() });
            events.len() - 1
        });
        events[event].visits.push(visits[i].clone());
        owners[i] = Some(event);
    }
    (events, owners)
}
