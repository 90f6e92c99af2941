//! Whether a point is singular, and of what type, from the branches that are there.
//!
//! A whole algebraic curve brings all its branches, complex ones too. An arc brings its real
//! half-branches, and each counts for half of its order toward the multiplicity.

use std::sync::Arc;

use super::branches::{self, are_parallel};
use super::cover::Cover;
use super::image::Image;
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::flint::{Ball, MPoly};
use crate::parametric::place::{Departure, Visit};
use crate::parametric::sheet::Direction;
use crate::sweep::{Branches, Describe, Germ, Jets, Local, Parameters, Point, Shape};

/// What the whole algebraic curves are at a point, taken together.
#[derive(Clone)]
pub enum Whole {
    Absent,
    /// With its tangent, which is asked for only in the plane.
    Smooth(Arc<dyn Fn() -> Point + Send + Sync>),
    Singular(Describe),
}

impl Whole {
    /// From all their places at the point.
    fn of_places(visits: Vec<Visit>) -> Self {
        match &visits[..] {
            [] => Self::Absent,
            [only] if only.is_real && only.place.tangent().order == 1 => {
                Self::Smooth(Arc::new(move || visits[0].place.tangent().direction))
            }
            _ => Self::Singular(Arc::new(move || {
                let germ = branches::germ(&visits);
                Local { germ, branches: branches::complete(germ, &visits), ..Local::default() }
            })),
        }
    }
}

/// `None` for a regular point. `visits` are the places of cut images, with the arcs that leave them.
pub fn judge(images: &Arc<Vec<Image>>, visits: Vec<Visit>, whole: Whole) -> Option<Describe> {
    Meeting::new(images, visits, whole).describe(None)
}

/// The same from the places of all the images, whole and cut.
pub fn judge_places(images: &Arc<Vec<Image>>, visits: &[Visit]) -> Option<Describe> {
    let (whole, cut): (Vec<Visit>, Vec<Visit>) =
        visits.iter().cloned().partition(|visit| images[visit.piece].is_whole());
    let parameters = (!whole.is_empty()).then(|| parameters_of_places(images, whole.clone()));
    Meeting::new(images, cut, Whole::of_places(whole)).describe(parameters)
}

/// The real parameters of some places of whole images, in any order.
fn parameters_of_places(images: &Arc<Vec<Image>>, places: Vec<Visit>) -> Parameters {
    let images = images.clone();
    Arc::new(move || {
        let mut values = Vec::new();
        for (i, visit) in places.iter().enumerate() {
            let is_real = visit.t.is_none() || visit.has_real_parameter();
            if is_real && !places[..i].iter().any(|other| are_two_sheets(visit, other)) {
                values.extend(images[visit.piece].covers.iter().flat_map(|cover| cover.parameters(visit.t.as_ref())));
            }
        }
        values
    })
}

/// Whether two places lie over one cut of one piece.
fn are_two_sheets(a: &Visit, b: &Visit) -> bool {
    a.piece == b.piece && a.t.as_ref().map(Number::identity) == b.t.as_ref().map(Number::identity)
}

enum Judgement {
    Regular,
    /// Its germ says all that is known.
    Singular,
    Shaped(Shape),
}

/// All that passes through one point.
struct Meeting {
    images: Arc<Vec<Image>>,
    /// The places of cut images.
    visits: Vec<Visit>,
    /// How many arcs leave them.
    halves: usize,
    whole: Whole,
}

/// One way in which the user's parameter reaches a place.
struct Source {
    piece: usize,
    cover: usize,
    owner: usize,
    value: Number,
}

impl Meeting {
    fn new(images: &Arc<Vec<Image>>, mut visits: Vec<Visit>, whole: Whole) -> Self {
        let halves = visits.iter().map(|visit| visit.departures.len()).sum();
        if halves > 0 {
            visits.retain(|visit| !visit.departures.is_empty());
        }
        Self { images: images.clone(), visits, halves, whole }
    }

    fn describe(self, whole_parameters: Option<Parameters>) -> Option<Describe> {
        if let (0, Whole::Singular(describe)) = (self.halves, &self.whole) {
            return Some(of_whole_curves(describe.clone(), whole_parameters));
        }
        let shape = match self.judgement() {
            Judgement::Regular => return None,
            Judgement::Singular => None,
            Judgement::Shaped(shape) => Some(shape),
        };
        Some(Arc::new(move || {
            let germ = self.germ();
            Local {
                germ,
                parameters: self.parameters(),
                whole_parameters: whole_parameters.clone(),
                shape,
                branches: self.branches(germ),
                jets: self.jets(),
            }
        }))
    }

    fn judgement(&self) -> Judgement {
        match (self.halves, &self.whole) {
            // A smooth point of a whole curve, or the end of an arc.
            (0, Whole::Smooth(_)) | (1, Whole::Absent) => Judgement::Regular,
            (0, _) => Judgement::Singular,
            (2, Whole::Absent) => self.of_two_halves(),
            (_, Whole::Absent) if self.is_on_arcs() && self.has_one_owner() => {
                Judgement::Shaped(Shape::SelfIntersection)
            }
            (halves, _) if halves % 2 == 1 => Judgement::Shaped(Shape::Junction),
            _ => Judgement::Singular,
        }
    }

    fn of_two_halves(&self) -> Judgement {
        let (first, last) = (&self.visits[0], &self.visits[self.visits.len() - 1]);
        if self.visits.len() == 1 && self.images[first.piece].is_birational {
            // They are the halves of one branch, which turns back if its order is even.
            return match first.place.tangent().order {
                1 => Judgement::Regular,
                order if order.is_multiple_of(2) => Judgement::Shaped(Shape::Cusp),
                _ => Judgement::Singular,
            };
        }
        let (u, v) = (heading(first, first.departures[0]), heading(last, last.departures[last.departures.len() - 1]));
        if are_parallel(&u, &v) {
            return if point_the_same_way(&u, &v) { Judgement::Shaped(Shape::Cusp) } else { Judgement::Regular };
        }
        if self.is_joint(first, last) {
            return Judgement::Regular;
        }
        Judgement::Shaped(if self.has_one_owner() { Shape::SelfIntersection } else { Shape::Corner })
    }

    /// Two spans of a spline may meet at an angle, and so may two branches over one parameter.
    fn is_joint(&self, first: &Visit, second: &Visit) -> bool {
        let have_one_t = first.t.as_ref().zip(second.t.as_ref()).is_some_and(|(a, b)| a.is(b));
        let join =
            |a: &Source, b: &Source| a.owner == b.owner && (have_one_t || a.piece != b.piece || a.cover != b.cover);
        let (firsts, seconds) = (self.sources(first), self.sources(second));
        firsts.iter().any(|a| seconds.iter().any(|b| join(a, b)))
    }

    fn sources(&self, visit: &Visit) -> Vec<Source> {
        let mut sources = Vec::new();
        for (index, cover) in self.images[visit.piece].covers.iter().enumerate() {
            let source = |value| Source { piece: visit.piece, cover: index, owner: cover.owner, value };
            sources.extend(cover.parameters(visit.t.as_ref()).into_iter().map(source));
        }
        sources
    }

    fn covers(&self) -> impl Iterator<Item = &Cover> {
        self.visits.iter().flat_map(|visit| &self.images[visit.piece].covers)
    }

    fn is_on_arcs(&self) -> bool {
        self.covers().any(Cover::is_arc)
    }

    /// Whether one arc or spline has all the places.
    fn has_one_owner(&self) -> bool {
        let owners = || self.covers().map(|cover| cover.owner);
        if owners().min() == owners().max() {
            return true;
        }
        let sources: Vec<Vec<Source>> = self.visits.iter().map(|visit| self.sources(visit)).collect();
        let has_all = |owner| sources.iter().all(|of_place| of_place.iter().any(|source| source.owner == owner));
        sources[0].iter().any(|source| has_all(source.owner))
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
        Some(Arc::new(move |count| {
            visits.iter().map(|visit| visit.place.derivatives().take(count).collect()).collect()
        }))
    }

    fn branches(&self, germ: Option<Germ>) -> Branches {
        match self.whole {
            _ if !self.is_complete() => Branches::Cut,
            Whole::Absent => branches::complete(germ, &self.visits),
            _ => Branches::Complete,
        }
    }

    /// `None` in space, and where the order of a branch is not known.
    fn germ(&self) -> Option<Germ> {
        if self.visits.first()?.place.image.len() != 2 {
            return None;
        }
        let (mut orders, mut tangents) = (0, Vec::new());
        for visit in &self.visits {
            let tangent = visit.place.tangent();
            // A map that is not birational may be ramified, and so overstate the order.
            if tangent.order > 1 && !self.images[visit.piece].is_birational {
                return None;
            }
            orders += tangent.order * visit.departures.len();
            tangents.push(tangent.direction);
        }
        let multiplicity = orders.div_ceil(2);
        match &self.whole {
            Whole::Absent if self.halves == 0 && self.visits[0].is_real => None,
            Whole::Absent if self.halves == 0 || self.visits.len() == 1 => branches::germ(&self.visits),
            Whole::Absent if multiplicity > 2 => Some(Germ::Multiple(multiplicity)),
            Whole::Absent => Some(double_point(&tangents)),
            Whole::Smooth(_) if multiplicity > 1 => Some(Germ::Multiple(multiplicity + 1)),
            Whole::Smooth(tangent) => {
                tangents.push(tangent());
                Some(double_point(&tangents))
            }
            Whole::Singular(describe) => Some(Germ::Multiple(multiplicity + describe().germ?.multiplicity())),
        }
    }
}

/// For a point that has the branches of whole curves, and no others.
fn of_whole_curves(describe: Describe, whole_parameters: Option<Parameters>) -> Describe {
    Arc::new(move || {
        let local = describe();
        let branches = if local.branches == Branches::OfCarrier { Branches::Complete } else { local.branches };
        Local { branches, whole_parameters: whole_parameters.clone(), ..local }
    })
}

fn double_point(tangents: &[Point]) -> Germ {
    let has_one_tangent = tangents[1..].iter().all(|other| are_parallel(&tangents[0], other));
    if has_one_tangent { Germ::Degenerate(None) } else { Germ::TwoTangents }
}

/// The direction in which an arc leaves a place.
fn heading(visit: &Visit, departure: Departure) -> Point {
    let tangent = visit.place.tangent();
    if tangent.order.is_multiple_of(2) || departure.direction == Direction::Up {
        return tangent.direction;
    }
    tangent.direction.into_iter().map(|c| Number::evaluate(&-MPoly::var(0), &[c])).collect()
}

/// For parallel vectors that are not zero, whose product is therefore not zero either.
fn point_the_same_way(u: &Point, v: &Point) -> bool {
    let product = |bits| u.iter().zip(v).fold(Ball::zero(), |sum, (u, v)| sum + u.ball(bits) * v.ball(bits));
    refine(|bits| product(bits).sign()).is_gt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::place::Place;
    use crate::parametric::sheet::Sheet;
    use crate::parametric::tests::polynomial_map;
    use crate::part::tests::arc;

    /// What the origin is where arcs for t from 0 to 1 start in it, each with an owner of its own.
    fn origin(maps: &[[&[i64]; 2]]) -> Option<Local> {
        let (mut images, mut visits) = (Vec::new(), Vec::new());
        for (index, map) in maps.iter().enumerate() {
            let mut image = arc(polynomial_map(map), 0, 1);
            image.covers[0].owner = index;
            let mut visit = Visit::new(index, Some(number(0)), Place::new(&image.map, Some(&number(0)), Sheet::Upper));
            visit.departures.push(Departure { arc: index, direction: Direction::Up });
            images.push(image);
            visits.push(visit);
        }
        judge(&Arc::new(images), visits, Whole::Absent).map(|describe| describe())
    }

    const EAST: [&[i64]; 2] = [&[0, 1], &[0]];
    const NORTH: [&[i64]; 2] = [&[0], &[0, 1]];
    const BENT_WEST: [&[i64]; 2] = [&[0, -1], &[0, 0, 1]];

    #[test]
    fn a_joint_is_smooth_a_corner_or_a_cusp_by_its_two_headings() {
        assert!(origin(&[EAST, BENT_WEST]).is_none());
        assert!(origin(&[EAST, NORTH]).unwrap().shape == Some(Shape::Corner));
        assert!(origin(&[EAST, [&[0, 1], &[0, 0, 1]]]).unwrap().shape == Some(Shape::Cusp));
    }

    #[test]
    fn one_half_branch_is_an_end_and_three_are_a_junction() {
        assert!(origin(&[EAST]).is_none());
        let junction = origin(&[EAST, BENT_WEST, NORTH]).unwrap();
        assert!(junction.shape == Some(Shape::Junction) && junction.germ == Some(Germ::TwoTangents));
    }
}
