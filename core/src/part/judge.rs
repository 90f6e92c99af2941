//! Whether a point is singular, and of what type, from the branches that are there.
//!
//! A whole algebraic curve brings all its branches, complex ones too. An arc brings its real
//! half-branches, and each counts for half of its order toward the multiplicity.

use std::cmp::Ordering;
use std::sync::Arc;

use super::cover::Cover;
use super::image::Image;
use super::range::are_equal;
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::flint::{Ball, MPoly};
use crate::parametric::place::{Tangent, Visit};
use crate::sweep::{Branches, Describe, Germ, Jets, Local, Parameters, Point, Shape};

/// What the whole algebraic curves are at a point, taken together.
#[derive(Clone)]
pub enum Whole {
    Absent,
    /// With its tangent, which is asked for only in the plane.
    Smooth(Arc<dyn Fn() -> Point + Send + Sync>),
    Singular(Describe),
    /// They were swept by parameters, and have these places there.
    Places(Vec<Visit>),
}

impl Whole {
    /// From all their places at the point.
    pub fn of_places(visits: Vec<Visit>) -> Self {
        if visits.is_empty() { Self::Absent } else { Self::Places(visits) }
    }

    /// Whether some places make a singular point.
    fn judged(visits: Vec<Visit>) -> Self {
        match &visits[..] {
            [only] if only.is_real && only.place.tangent().order == 1 => {
                Self::Smooth(Arc::new(move || visits[0].place.tangent().direction))
            }
            _ => Self::Singular(Arc::new(move || {
                let germ = germ_of_places(&visits);
                Local { germ, branches: complete_branches(germ, &visits), ..Local::default() }
            })),
        }
    }
}

/// `None` for a regular point. `visits` are the places of cut images, with the arcs that leave them.
pub fn judge(images: &Arc<Vec<Image>>, mut visits: Vec<Visit>, whole: Whole) -> Option<Describe> {
    let halves: usize = visits.iter().map(|visit| visit.departures.len()).sum();
    if halves > 0 {
        visits.retain(|visit| !visit.departures.is_empty());
    }
    let (whole, whole_parameters) = match whole {
        Whole::Places(places) => (Whole::judged(places.clone()), Some(parameters_of_places(images, places))),
        _ => (whole, None),
    };
    let mut meeting = Meeting { images: images.clone(), visits, whole, shape: None };
    match (halves, &meeting.whole) {
        (0, Whole::Singular(describe)) => return Some(of_whole_curves(describe.clone(), whole_parameters)),
        (0, Whole::Smooth(_)) | (1, Whole::Absent) => return None,
        (0, Whole::Absent) => (),
        (2, Whole::Absent) => meeting.shape = meeting.of_two_halves()?,
        (_, Whole::Absent) if meeting.is_on_arcs() && meeting.has_one_owner() => {
            meeting.shape = Some(Shape::SelfIntersection)
        }
        _ => meeting.shape = (halves % 2 == 1).then_some(Shape::Junction),
    }
    Some(Arc::new(move || {
        let germ = meeting.germ();
        Local {
            germ,
            parameters: meeting.parameters(),
            whole_parameters: whole_parameters.clone(),
            shape: meeting.shape,
            branches: meeting.branches(germ),
            jets: meeting.jets(),
        }
    }))
}

/// For a point that has the branches of whole curves, and no others.
fn of_whole_curves(describe: Describe, whole_parameters: Option<Parameters>) -> Describe {
    Arc::new(move || {
        let local = describe();
        let branches = if local.branches == Branches::OfCarrier { Branches::Complete } else { local.branches };
        Local { branches, whole_parameters: whole_parameters.clone(), ..local }
    })
}

/// The real parameters of some places of whole images, in any order.
fn parameters_of_places(images: &Arc<Vec<Image>>, places: Vec<Visit>) -> Parameters {
    let images = images.clone();
    Arc::new(move || {
        let mut values = Vec::new();
        for (i, visit) in places.iter().enumerate() {
            let is_real = |t: &Number| visit.is_real || t.complex(64).im().sign() == Some(Ordering::Equal);
            let is_other_sheet = |other: &Visit| match (&other.t, &visit.t) {
                (Some(a), Some(b)) => other.piece == visit.piece && a.is(b),
                (a, b) => other.piece == visit.piece && a.is_none() && b.is_none(),
            };
            if visit.t.as_ref().is_none_or(is_real) && !places[..i].iter().any(is_other_sheet) {
                values.extend(images[visit.piece].covers.iter().flat_map(|cover| cover.parameters(visit.t.as_ref())));
            }
        }
        values
    })
}

/// For a point that has both halves of the branches at these places, and nothing else.
fn complete_branches(germ: Option<Germ>, visits: &[Visit]) -> Branches {
    if !matches!(germ, Some(Germ::Multiple(_))) {
        return Branches::Complete;
    }
    if visits.iter().any(|visit| visit.place.tangent().order > 1) {
        return Branches::Complete;
    }
    let mut slopes: Vec<Option<Number>> = Vec::new();
    for visit in visits {
        let slope = visit.place.slope();
        let mirrored = (!visit.is_real).then(|| slope.as_ref().map(Number::conjugate));
        for slope in [slope].into_iter().chain(mirrored) {
            if slopes.iter().any(|other| are_equal(other.as_ref(), slope.as_ref())) {
                return Branches::Complete;
            }
            slopes.push(slope);
        }
    }
    Branches::Transversal
}

struct Meeting {
    images: Arc<Vec<Image>>,
    visits: Vec<Visit>,
    whole: Whole,
    shape: Option<Shape>,
}

/// One way in which the user's parameter reaches a place.
struct Source {
    piece: usize,
    cover: usize,
    owner: usize,
    value: Number,
}

impl Meeting {
    /// The outer `None` is a regular point.
    fn of_two_halves(&self) -> Option<Option<Shape>> {
        let (first, last) = (&self.visits[0], &self.visits[self.visits.len() - 1]);
        if self.visits.len() == 1 && self.images[first.piece].is_birational {
            let order = first.place.tangent().order;
            return (order > 1).then_some(order.is_multiple_of(2).then_some(Shape::Cusp));
        }
        let [u, v] = [heading(first, 0), heading(last, last.departures.len() - 1)];
        if are_parallel(&u, &v) {
            let dot = |bits| u.iter().zip(&v).fold(Ball::zero(), |sum, (u, v)| sum + u.ball(bits) * v.ball(bits));
            return refine(|bits| dot(bits).sign()).is_gt().then_some(Some(Shape::Cusp));
        }
        // Two spans of a spline may meet at an angle, and so may two branches over one parameter.
        let have_one_t = first.t.as_ref().zip(last.t.as_ref()).is_some_and(|(a, b)| a.is(b));
        let is_joint =
            |a: &Source, b: &Source| a.owner == b.owner && (have_one_t || (a.piece, a.cover) != (b.piece, b.cover));
        let [own, other] = [first, last].map(|visit| self.sources(visit));
        if own.iter().any(|a| other.iter().any(|b| is_joint(a, b))) {
            return None;
        }
        Some(Some(if self.has_one_owner() { Shape::SelfIntersection } else { Shape::Corner }))
    }

    fn sources(&self, visit: &Visit) -> Vec<Source> {
        let mut sources = Vec::new();
        for (index, cover) in self.images[visit.piece].covers.iter().enumerate() {
            let source = |value| Source { piece: visit.piece, cover: index, owner: cover.owner, value };
            sources.extend(cover.parameters(visit.t.as_ref()).into_iter().map(source));
        }
        sources
    }

    fn is_on_arcs(&self) -> bool {
        self.visits.iter().flat_map(|visit| &self.images[visit.piece].covers).any(Cover::is_arc)
    }

    /// Whether one arc or spline has all the places.
    fn has_one_owner(&self) -> bool {
        let covers = || self.visits.iter().flat_map(|visit| &self.images[visit.piece].covers);
        if covers().map(|cover| cover.owner).min() == covers().map(|cover| cover.owner).max() {
            return true;
        }
        let sources: Vec<Vec<Source>> = self.visits.iter().map(|visit| self.sources(visit)).collect();
        sources[0].iter().any(|first| sources.iter().all(|own| own.iter().any(|source| source.owner == first.owner)))
    }

    /// Ascending.
    fn parameters(&self) -> Vec<Number> {
        let mut values: Vec<Number> =
            self.visits.iter().flat_map(|visit| self.sources(visit)).map(|source| source.value).collect();
        values.sort_by_cached_key(|t| t.ball(128).centre());
        values.dedup_by(|a, b| a.is_algebraic() && b.is_algebraic() && a.equals(b));
        values
    }

    /// A branch is all there if arcs leave its place on both sides.
    fn is_complete(&self) -> bool {
        !self.visits.is_empty() && self.visits.iter().all(|visit| visit.departures.len() == 2)
    }

    fn jets(&self) -> Option<Jets> {
        if !self.is_complete() || !matches!(self.whole, Whole::Absent) {
            return None;
        }
        let visits = self.visits.clone();
        Some(Arc::new(move |count| visits.iter().map(|own| own.place.derivatives().take(count).collect()).collect()))
    }

    fn branches(&self, germ: Option<Germ>) -> Branches {
        if !self.is_complete() {
            return Branches::Cut;
        }
        if matches!(self.whole, Whole::Absent) { complete_branches(germ, &self.visits) } else { Branches::Complete }
    }

    /// `None` in space, and where the order of a branch is not known.
    fn germ(&self) -> Option<Germ> {
        if self.visits.first()?.place.image.len() != 2 {
            return None;
        }
        let (mut halves, mut tangents) = (0, Vec::new());
        for visit in &self.visits {
            let tangent = visit.place.tangent();
            // A map that is not birational may be ramified, and so overstate the order.
            if tangent.order > 1 && !self.images[visit.piece].is_birational {
                return None;
            }
            halves += tangent.order * visit.departures.len();
            tangents.push(tangent.direction);
        }
        let multiplicity = halves.div_ceil(2);
        match &self.whole {
            Whole::Absent if halves == 0 => return germ_of_places(&self.visits).filter(|_| !self.visits[0].is_real),
            Whole::Absent if self.visits.len() == 1 => return germ_of_places(&self.visits),
            Whole::Absent if multiplicity > 2 => return Some(Germ::Multiple(multiplicity)),
            Whole::Absent => (),
            Whole::Smooth(_) if multiplicity > 1 => return Some(Germ::Multiple(multiplicity + 1)),
            Whole::Smooth(tangent) => tangents.push(tangent()),
            Whole::Singular(describe) => return Some(Germ::Multiple(multiplicity + describe().germ?.multiplicity())),
            Whole::Places(_) => unreachable!("places are judged before they meet arcs"),
        }
        let has_one_tangent = tangents[1..].iter().all(|other| are_parallel(&tangents[0], other));
        Some(if has_one_tangent { Germ::Degenerate(None) } else { Germ::TwoTangents })
    }
}

/// The direction in which one of the arcs leaves a place.
fn heading(visit: &Visit, departure: usize) -> Point {
    let tangent = visit.place.tangent();
    if tangent.order.is_multiple_of(2) || visit.departures[departure].sign > 0 {
        return tangent.direction;
    }
    tangent.direction.into_iter().map(|c| Number::evaluate(&-MPoly::var(0), &[c])).collect()
}

pub fn are_parallel(a: &Point, b: &Point) -> bool {
    let times = |i: usize, j: usize| Number::evaluate(&(MPoly::var(0) * MPoly::var(1)), &[a[i].clone(), b[j].clone()]);
    (0..a.len()).all(|i| (0..i).all(|j| times(i, j).equals(&times(j, i))))
}

/// One for each branch over C.
fn tangents_of_places(visits: &[Visit]) -> Vec<Tangent> {
    let mut tangents = Vec::new();
    for visit in visits {
        let tangent = visit.place.tangent();
        if !visit.is_real {
            tangents.push(Tangent { direction: tangent.direction.iter().map(Number::conjugate).collect(), ..tangent });
        }
        tangents.push(tangent);
    }
    tangents
}

/// For the complete branches of a singular point; `None` in space.
fn germ_of_places(visits: &[Visit]) -> Option<Germ> {
    if visits[0].place.image.len() != 2 {
        return None;
    }
    let branches: Vec<(usize, Point)> =
        tangents_of_places(visits).into_iter().map(|tangent| (tangent.order, tangent.direction)).collect();
    Some(match &branches[..] {
        [(1, u), (1, v)] if !are_parallel(u, v) => Germ::TwoTangents,
        [(2, u)] if visits[0].place.derivatives().nth(2).is_some_and(|v| !are_parallel(u, &v)) => Germ::Cusp,
        [(1, _), (1, _)] | [(2, _)] => Germ::Degenerate(None),
        _ => Germ::Multiple(branches.iter().map(|(order, _)| order).sum()),
    })
}
