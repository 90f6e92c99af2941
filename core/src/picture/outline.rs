//! A sweep as the eye sees it: features, and the paths between them.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::stretch::Stretch;
use super::trace::Mark;
use super::viewport::Bounds;
use crate::algebra::lazy::{once, refine};
use crate::algebra::number::Number;
use crate::algebra::roots::separate;
use crate::flint::Ball;
use crate::sweep::graph::Partition;
use crate::sweep::runs::{Run, Runs};
use crate::sweep::{Link, Point, Sweep};

/// A site that is not inside a run.
pub struct Joint<'a> {
    pub column: usize,
    pub index: usize,
    pub at: &'a Point,
    /// How many half-branches leave it.
    pub degree: usize,
    /// Whether it is marked, a fold, the end of an arc, or above another point.
    pub is_feature: bool,
    pub mark: Option<Mark>,
    pub component: usize,
}

/// A run, with what it is joined to.
pub struct Leg<'a> {
    pub run: Arc<Run>,
    /// At its left and right end, unless that is at infinity.
    pub joints: [Option<usize>; 2],
    pub component: usize,
    pub path: usize,
    whole: OnceLock<Stretch<'a>>,
}

/// A chain of legs from left to right, between two features or infinity.
pub struct Path {
    pub legs: Vec<usize>,
    pub features: [Option<usize>; 2],
}

impl Path {
    pub fn is_unbounded(&self) -> bool {
        self.features.contains(&None)
    }
}

pub struct Outline<'a> {
    pub sweep: &'a Sweep,
    /// By column, and from the bottom up.
    pub joints: Vec<Joint<'a>>,
    pub legs: Vec<Leg<'a>>,
    pub paths: Vec<Path>,
    /// The component of each vertical line, by its column.
    pub verticals: Vec<(usize, usize)>,
}

impl<'a> Outline<'a> {
    pub fn new(sweep: &'a Sweep) -> Self {
        let runs = Runs::new(sweep);
        let joints = joints(sweep, &runs);
        let numbers: HashMap<[usize; 2], usize> = joints.iter().map(|own| [own.column, own.index]).zip(0..).collect();
        let leg = |run: Run| {
            let joint = |side: usize| match run.link(sweep, side) {
                Link::Site(site) => Some(numbers[&[run.strip(side) + side - 1, site]]),
                _ => None,
            };
            Leg { joints: [joint(0), joint(1)], run: Arc::new(run), component: 0, path: 0, whole: Default::default() }
        };
        let legs = runs.all.into_iter().map(leg).collect();
        let mut outline = Self { sweep, joints, legs, paths: Vec::new(), verticals: Vec::new() };
        outline.find_paths();
        outline.find_components();
        outline
    }

    fn find_paths(&mut self) {
        let mut entering: HashMap<usize, usize> = HashMap::new();
        for (index, leg) in self.legs.iter_mut().enumerate() {
            leg.path = leg.joints[0]
                .filter(|&joint| !self.joints[joint].is_feature)
                .map_or(self.paths.len(), |joint| entering[&joint]);
            if leg.path == self.paths.len() {
                self.paths.push(Path { legs: Vec::new(), features: leg.joints });
            }
            self.paths[leg.path].legs.push(index);
            self.paths[leg.path].features[1] = leg.joints[1];
            entering.extend(leg.joints[1].map(|joint| (joint, leg.path)));
        }
    }

    /// They are numbered from left to right.
    fn find_components(&mut self) {
        let covered: Vec<usize> = (0..self.sweep.columns.len()).filter(|&k| self.sweep.columns[k].is_covered).collect();
        let (first_joint, first_vertical) = (self.legs.len(), self.legs.len() + self.joints.len());
        let mut sets = Partition::new(first_vertical + covered.len());
        for (index, leg) in self.legs.iter().enumerate() {
            leg.joints.iter().flatten().for_each(|joint| sets.join(index, first_joint + joint));
        }
        for (index, joint) in self.joints.iter().enumerate() {
            covered
                .binary_search(&joint.column)
                .into_iter()
                .for_each(|line| sets.join(first_joint + index, first_vertical + line));
        }
        let places = self.legs.iter().map(|leg| [2 * leg.run.first, leg.run.strands[0]]);
        let places = places.chain(self.joints.iter().map(|joint| [2 * joint.column + 1, joint.index]));
        let mut order: Vec<([usize; 2], usize)> =
            places.chain(covered.iter().map(|_| [usize::MAX; 2])).zip(0..).collect();
        order.sort_unstable();
        let mut numbers: HashMap<usize, usize> = HashMap::new();
        for (_, item) in order {
            let next = numbers.len();
            numbers.entry(sets.find(item)).or_insert(next);
        }
        let mut component = |item: usize| numbers[&sets.find(item)];
        (0..).zip(&mut self.legs).for_each(|(item, leg)| leg.component = component(item));
        (first_joint..).zip(&mut self.joints).for_each(|(item, joint)| joint.component = component(item));
        self.verticals =
            covered.into_iter().zip(first_vertical..).map(|(column, item)| (column, component(item))).collect();
    }

    pub fn is_unbounded(&self) -> bool {
        !self.verticals.is_empty() || self.paths.iter().any(Path::is_unbounded)
    }

    pub fn features(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.joints.len()).filter(|&joint| self.joints[joint].is_feature)
    }

    /// All of a leg that lies between the first column and the last, which must be some of it.
    pub fn inner_stretch(&self, leg: usize) -> &Stretch<'a> {
        let Leg { run, whole, .. } = &self.legs[leg];
        let clip = |side: usize| {
            (run.link(self.sweep, side) == Link::Out).then(|| self.interior(run.strip(side))[1 - side].clone())
        };
        once(whole, || Stretch::new(self.sweep, run, [clip(0).flatten(), clip(1).flatten()]))
    }

    /// Rationals just inside the edges of a strip, far nearer to them than to its sample.
    pub fn interior(&self, strip: usize) -> [Option<Rational>; 2] {
        let (sample, columns) = (Number::from(self.sweep.strips[strip].x.clone()), &self.sweep.columns);
        let inside = |edge: &Number, side: usize| {
            let ends = if side == 0 { [edge.clone(), sample.clone()] } else { [sample.clone(), edge.clone()] };
            let (low, high) = separate(&ends).swap_remove(side);
            let near = if side == 0 { high } else { low };
            (Rational::from(&self.sweep.strips[strip].x - &near) >> 8u32) + near
        };
        [
            strip.checked_sub(1).map(|k| inside(&columns[k].edges[1], 0)),
            columns.get(strip).map(|own| inside(&own.edges[0], 1)),
        ]
    }

    /// The user's coordinates of a point, each to within 2 to the power `fine`.
    pub fn enclose(&self, fine: i64, point: impl Fn(u32) -> Option<Vec<Ball>>) -> Bounds {
        let narrow = |bits| {
            Some(self.sweep.frame.enclosures(point(bits)?, bits))
                .filter(|own| own.iter().all(|c| c.radius_exponent() < fine))
        };
        refine(narrow).iter().map(Ball::ends).collect()
    }
}

fn joints<'a>(sweep: &'a Sweep, runs: &Runs) -> Vec<Joint<'a>> {
    let mut joints = Vec::new();
    for (column, index, site) in sweep.sites().filter(|&(k, index, _)| runs.through[2 * k + 1][index].is_none()) {
        let degree = runs.arms[column][index].iter().sum::<usize>() + 2 * usize::from(sweep.columns[column].is_covered);
        let mark = match site.singular {
            _ if site.is_missing => Some(Mark::Missing),
            Some(_) if degree == 0 => Some(Mark::Isolated),
            Some(_) => Some(Mark::Singular),
            None => None,
        };
        let is_feature = !runs.is_plain(sweep, column, index);
        joints.push(Joint { column, index, at: &site.at, degree, is_feature, mark, component: 0 });
    }
    joints
}
