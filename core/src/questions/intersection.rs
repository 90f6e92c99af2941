//! The common points of two curves, or of a curve and a surface.
//!
//! Each pair of parts is solved alone. The pairs whose carriers may share a curve go, in connected
//! groups, to a [`Layout`]. Two groups share no arc, so their half-branches at a point add up.

mod contact;
mod patch;
mod surface;

use std::cmp::Ordering;
use std::sync::Arc;

use crate::algebra::number::{Number, same_point};
use crate::computation::error::{Result, attempt};
use crate::computation::progress;
use crate::curve::Curve;
use crate::notation::formula::{Formula, Real};
use crate::part::layout::{Holding, Layout};
use crate::part::meet::{self, Hit, Member, Passage};
use crate::part::{self, Image, Part};
use crate::sweep::graph::Partition;
use crate::term::system::Condition;
use contact::Contact;
use surface::Surface;

/// What two curves, or a curve and a surface, have in common.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Intersection {
    /// Sorted by their coordinates.
    pub points: Vec<CommonPoint>,
    /// Whether they share an arc or a component. The ends of a shared arc are among the points, and its
    /// inner points are not.
    pub has_overlap: bool,
}

/// A real point of an [`Intersection`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CommonPoint {
    /// Its coordinates.
    pub point: Vec<Real>,
    /// The intersection multiplicity. Whole plane curves have one off their shared components. The end of
    /// an arc and the joint of a spline have none.
    pub multiplicity: Option<usize>,
    /// Whether real branches of the two have a common tangent. `None` at the end of a shared arc, and at a
    /// singular point of equations in space.
    pub is_tangent: Option<bool>,
    /// On each curve that is parametrized, the real parameters that give the point, ascending.
    pub parameters: [Vec<Real>; 2],
}

impl Curve {
    /// The real common points. Beside a space curve, a plane curve lies in z = 0. A point that a formula
    /// leaves out is not among them.
    ///
    /// ```
    /// use curvetop_core::{Curve, Expr, Var};
    /// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
    /// let meeting = Curve::implicit(&[&y - x.pow(3)])?.intersect(&Curve::implicit(&[y])?)?;
    /// assert_eq!(meeting.points[0].multiplicity, Some(3));
    /// # Ok::<(), curvetop_core::Error>(())
    /// ```
    pub fn intersect(&self, other: &Self) -> Result<Intersection> {
        let dimension = self.dimension.max(other.dimension);
        let curves = [self.in_dimension(dimension)?, other.in_dimension(dimension)?];
        attempt(|| {
            let [first, second] = curves.each_ref().map(members);
            let mut found = Found::default();
            let unsolved = found.add_pairs(&first, &second);
            for group in connected(&unsolved, [&first, &second]) {
                found.add_group(dimension, &group);
            }
            Ok(found.finish())
        })
    }

    /// The same with the surface that one equation in x, y and z defines, cut by any inequalities.
    pub fn intersect_surface(&self, conditions: &[Condition]) -> Result<Intersection> {
        let curve = self.in_dimension(3)?;
        attempt(|| {
            let (surface, own, mut found) = (Surface::new(conditions)?, members(&curve), Found::default());
            let pairs = found.add_pairs(&own, std::slice::from_ref(&surface.member));
            let unsolved: Vec<Arc<Member>> = pairs.iter().map(|&[index, _]| own[index].clone()).collect();
            if !unsolved.is_empty() {
                surface.add_inside(&mut found, &unsolved)?;
            }
            Ok(found.finish())
        })
    }

    fn in_dimension(&self, dimension: usize) -> Result<Self> {
        if self.dimension == dimension {
            return Ok(self.clone());
        }
        Self::union(&[self.clone(), Self::new(dimension, Vec::new())])
    }
}

fn members(curve: &Curve) -> Vec<Arc<Member>> {
    part::tidied(&curve.parts).into_iter().map(Member::new).collect()
}

/// The members of each curve that the pairs connect.
fn connected(pairs: &[[usize; 2]], curves: [&[Arc<Member>]; 2]) -> Vec<[Vec<Arc<Member>>; 2]> {
    let offsets = [0, curves[0].len()];
    let mut sets = Partition::new(curves[0].len() + curves[1].len());
    pairs.iter().for_each(|&[a, b]| sets.join(a, offsets[1] + b));
    let mut groups = vec![[Vec::new(), Vec::new()]; curves[0].len() + curves[1].len()];
    for (side, members) in curves.iter().enumerate() {
        for (index, member) in members.iter().enumerate() {
            groups[sets.find(offsets[side] + index)][side].push(member.clone());
        }
    }
    groups.retain(|group| group.iter().all(|members| !members.is_empty()));
    groups
}

#[derive(Default)]
struct Found {
    /// At distinct points.
    hits: Vec<Hit>,
    overlaps: Vec<Overlap>,
}

/// Shared arcs, of which there is at least one.
enum Overlap {
    Layout(Box<Layout>),
    /// A birational one.
    Image(Image),
}

impl Overlap {
    /// At an algebraic point.
    fn half_branches(&self, point: &[Number]) -> usize {
        match self {
            Self::Layout(layout) => layout.half_branches(point),
            Self::Image(image) => image.held_at(point).iter().map(|at| image.arcs_from(at)).sum(),
        }
    }
}

impl Found {
    fn add(&mut self, hit: Hit) {
        let Some(known) = self.hits.iter_mut().find(|known| same_point(&known.point, &hit.point)) else {
            return self.hits.push(hit);
        };
        for (known, passages) in known.passages.iter_mut().zip(hit.passages) {
            for passage in passages {
                if !known.iter().any(|own| own.equals(&passage)) {
                    known.push(passage);
                }
            }
        }
    }

    /// Returns the pairs that are left unsolved.
    fn add_pairs(&mut self, first: &[Arc<Member>], second: &[Arc<Member>]) -> Vec<[usize; 2]> {
        let pairs: Vec<[usize; 2]> = (0..first.len()).flat_map(|a| (0..second.len()).map(move |b| [a, b])).collect();
        let solved = progress::map("meeting the pieces", &pairs, |&[a, b]| {
            (meet::solve([&first[a], &second[b]]), meet::unseen([&first[a], &second[b]]))
        });
        let mut unsolved = Vec::new();
        for (pair, (hits, unseen)) in pairs.into_iter().zip(solved) {
            unsolved.extend(hits.is_none().then_some(pair));
            hits.into_iter().flatten().chain(unseen).for_each(|hit| self.add(hit));
        }
        unsolved
    }

    /// Adds what one or two unions all have.
    fn add_group(&mut self, dimension: usize, unions: &[Vec<Arc<Member>>]) {
        let parts: Vec<Vec<Part>> = unions.iter().map(|all| all.iter().map(|own| own.part.clone()).collect()).collect();
        let layout = Layout::new(dimension, &parts.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[]);
        for (id, holdings) in layout.held(layout.sites().filter(|&id| !is_inner(layout.arms(id).len()))) {
            let mut passages = [Vec::new(), Vec::new()];
            for Holding { origin, parameters } in holdings {
                let (member, own) = (&unions[origin.union][origin.index], &mut passages[origin.union]);
                own.extend(parameters.is_empty().then(|| member.passage(None)));
                own.extend(parameters.into_iter().map(|parameter| member.passage(Some(parameter))));
            }
            self.add(Hit { point: layout.point(id), is_algebraic: layout.is_algebraic(id), passages });
        }
        self.overlaps.extend(layout.has_strands().then(|| Overlap::Layout(Box::new(layout))));
    }

    fn finish(mut self) -> Intersection {
        progress::begin("finding minimal polynomials", 0);
        self.hits.sort_by(|a, b| in_order(&a.point, &b.point, a.is_algebraic && b.is_algebraic));
        let mut points = Vec::new();
        for hit in &self.hits {
            // Distinct carriers meet in algebraic points, so any other is the end of one shared arc.
            let shared =
                if hit.is_algebraic { self.overlaps.iter().map(|own| own.half_branches(&hit.point)).sum() } else { 1 };
            if is_inner(shared) {
                continue;
            }
            let contact = if shared == 0 { Contact::at(hit) } else { Contact::default() };
            points.push(CommonPoint {
                point: hit
                    .point
                    .iter()
                    .zip(["x", "y", "z"])
                    .map(|(c, name)| shown(c, name, hit.is_algebraic))
                    .collect(),
                multiplicity: contact.multiplicity,
                is_tangent: contact.is_tangent,
                parameters: hit.passages.each_ref().map(|own| parameters(own, &hit.point, hit.is_algebraic)),
            });
        }
        Intersection { points, has_overlap: !self.overlaps.is_empty() }
    }
}

/// Whether so many shared half-branches pass through a point, with none that ends there.
fn is_inner(half_branches: usize) -> bool {
    half_branches > 0 && half_branches.is_multiple_of(2)
}

/// By the first coordinate that differs. Of transcendental ones, only enclosures can show that.
pub(super) fn in_order(a: &[Number], b: &[Number], are_algebraic: bool) -> Ordering {
    let differ = |(a, b): &(&Number, &Number)| if are_algebraic { !a.equals(b) } else { a.is_plainly_not(b) };
    a.iter().zip(b).find(differ).map_or(Ordering::Equal, |(a, b)| a.compare_distinct(b))
}

fn shown(number: &Number, name: &str, is_algebraic: bool) -> Real {
    if is_algebraic && number.is_algebraic() {
        Real::algebraic(number, &Formula::plain(name))
    } else {
        Real::decimals(number)
    }
}

/// The user's, ascending.
fn parameters(passages: &[Passage], point: &[Number], is_algebraic: bool) -> Vec<Real> {
    let mut values: Vec<Number> = Vec::new();
    for passage in passages {
        match &passage.member.part {
            Part::Image(image) => values.extend(passage.parameter.iter().flat_map(|at| image.parameters(at))),
            Part::Zeros(zeros) if is_algebraic => {
                values.extend(zeros.test().iter().flat_map(|test| test.parameters(point)))
            }
            Part::Zeros(_) => (),
        }
    }
    values.sort_by_cached_key(|t| t.ball(128).centre());
    values.dedup_by(|a, b| {
        if is_algebraic && a.is_algebraic() && b.is_algebraic() { a.equals(b) } else { !a.is_plainly_not(b) }
    });
    values.iter().map(|t| shown(t, "t", is_algebraic)).collect()
}
