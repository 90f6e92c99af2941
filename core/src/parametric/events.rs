//! Cutting the parameter curve, and finding out which cuts have the same image.

use super::Piece;
use super::arc::{Arc, End};
use super::map::Map;
use super::pairs::{self, Pair};
use super::place::{Place, Places};
use super::range::Cover;
use crate::algebra::number::{Annihilator, Number, insert_sorted, same_point};
use crate::algebra::roots::{coprime_factors, real_roots, roots_of, samples_around, separate};
use crate::flint::{Complex, Poly};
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

/// A real place by its piece, its parameter, and its index among the places over that.
type Address = (usize, Number, usize);

/// Everything exact that is known before the sweep.
pub struct Skeleton {
    pub pieces: Vec<Piece>,
    /// For each piece, its finite cuts, ascending. Infinity is always a cut too.
    cuts: Vec<Vec<Number>>,
    /// The places that must be cuts. Any other is one only if it is a pole, is ramified, or may be
    /// critical, so that a sheet is not cut merely because the other is.
    needed: Vec<Address>,
    /// Real places that are proved to have one image.
    meetings: Vec<[Address; 2]>,
    conjugates: Vec<Visit>,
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

/// The events and arcs of the curve.
pub struct Assembly {
    pub events: Vec<Event>,
    pub arcs: Vec<Arc>,
    /// Whether a whole curve has arcs that no real value of the user's parameter reaches.
    pub is_partly_traced: bool,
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
