//! Gathering the common points and shared arcs of pairs of parts, and listing them.

use std::sync::Arc;

use super::contact::Contact;
use super::{CommonPoint, Intersection};
use crate::algebra::number::{Number, same_point};
use crate::computation::progress;
use crate::curve::Curve;
use crate::notation::formula::Real;
use crate::part::layout::{Holding, Layout};
use crate::part::meet::{self, Hit, Member, Passage};
use crate::part::{self, Image, Part};
use crate::questions::listing::Equality;

pub fn members(curve: &Curve) -> Vec<Arc<Member>> {
    part::tidied(&curve.parts).into_iter().map(Member::new).collect()
}

/// A member of each curve, by its index.
#[derive(Clone, Copy)]
pub struct Pair {
    pub first: usize,
    pub second: usize,
}

#[derive(Default)]
pub struct Found {
    /// At distinct points.
    pub hits: Vec<Hit>,
    pub overlaps: Vec<Overlap>,
}

/// Shared arcs, of which there is at least one.
pub enum Overlap {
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
    pub fn add(&mut self, hit: Hit) {
        let Some(known) = self.hits.iter_mut().find(|known| same_point(&known.point, &hit.point)) else {
            return self.hits.push(hit);
        };
        for (on_curve, passages) in known.passages.iter_mut().zip(hit.passages) {
            for passage in passages {
                if !on_curve.iter().any(|other| other.equals(&passage)) {
                    on_curve.push(passage);
                }
            }
        }
    }

    /// Returns the pairs that are left unsolved, as their carriers may share a curve.
    pub fn add_pairs(&mut self, firsts: &[Arc<Member>], seconds: &[Arc<Member>]) -> Vec<Pair> {
        let pairs: Vec<Pair> =
            (0..firsts.len()).flat_map(|first| (0..seconds.len()).map(move |second| Pair { first, second })).collect();
        let solved = progress::map("meeting the pieces", &pairs, |pair| {
            let members = [&firsts[pair.first], &seconds[pair.second]];
            (meet::solve(members), meet::unseen(members))
        });
        let mut unsolved = Vec::new();
        for (pair, (hits, unseen)) in pairs.into_iter().zip(solved) {
            if hits.is_none() {
                unsolved.push(pair);
            }
            for hit in hits.into_iter().flatten().chain(unseen) {
                self.add(hit);
            }
        }
        unsolved
    }

    /// Adds what one or two unions all have.
    pub fn add_group(&mut self, dimension: usize, unions: &[Vec<Arc<Member>>]) {
        let parts: Vec<Vec<Part>> = unions.iter().map(|members| parts_of(members)).collect();
        let layout = Layout::new(dimension, &parts.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[]);
        for (id, holdings) in layout.held(layout.sites().filter(|&id| !is_inner(layout.arms(id).len()))) {
            let mut passages = [Vec::new(), Vec::new()];
            for Holding { origin, parameters } in holdings {
                let member = &unions[origin.union][origin.index];
                if parameters.is_empty() {
                    passages[origin.union].push(member.passage(None));
                }
                passages[origin.union].extend(parameters.into_iter().map(|at| member.passage(Some(at))));
            }
            self.add(Hit { point: layout.point(id), is_algebraic: layout.is_algebraic(id), passages });
        }
        if layout.has_strands() {
            self.overlaps.push(Overlap::Layout(Box::new(layout)));
        }
    }

    pub fn finish(mut self) -> Intersection {
        progress::begin("finding minimal polynomials", 0);
        self.hits.sort_by(|a, b| Equality::of_point(a.is_algebraic && b.is_algebraic).order(&a.point, &b.point));
        let points = self.hits.iter().filter_map(|hit| self.common_point(hit)).collect();
        Intersection { points, has_overlap: !self.overlaps.is_empty() }
    }

    /// `None` for an inner point of a shared arc.
    fn common_point(&self, hit: &Hit) -> Option<CommonPoint> {
        let shared = self.shared_half_branches(hit);
        if is_inner(shared) {
            return None;
        }
        let Contact { multiplicity, is_tangent } = if shared == 0 { Contact::at(hit) } else { Contact::default() };
        let equality = Equality::of_point(hit.is_algebraic);
        let point = hit.point.iter().zip(["x", "y", "z"]).map(|(c, name)| equality.shown(c, name)).collect();
        let parameters = hit.passages.each_ref().map(|passages| parameters(passages, hit));
        Some(CommonPoint { point, multiplicity, is_tangent, parameters })
    }

    fn shared_half_branches(&self, hit: &Hit) -> usize {
        if !hit.is_algebraic {
            // Distinct carriers meet in algebraic points, so any other is the end of one shared arc.
            return 1;
        }
        self.overlaps.iter().map(|overlap| overlap.half_branches(&hit.point)).sum()
    }
}

pub fn parts_of(members: &[Arc<Member>]) -> Vec<Part> {
    members.iter().map(|member| member.part.clone()).collect()
}

/// Whether so many shared half-branches pass through a point, with none that ends there.
pub fn is_inner(half_branches: usize) -> bool {
    half_branches > 0 && half_branches.is_multiple_of(2)
}

/// The user's on one curve, ascending.
fn parameters(passages: &[Passage], hit: &Hit) -> Vec<Real> {
    let mut values: Vec<Number> = Vec::new();
    for passage in passages {
        match &passage.member.part {
            Part::Image(image) => values.extend(passage.parameter.iter().flat_map(|at| image.parameters(at))),
            Part::Zeros(zeros) if hit.is_algebraic => {
                values.extend(zeros.test().iter().flat_map(|test| test.parameters(&hit.point)))
            }
            Part::Zeros(_) => (),
        }
    }
    let equality = Equality::of_point(hit.is_algebraic);
    equality.ascending(values).iter().map(|t| equality.shown(t, "t")).collect()
}
