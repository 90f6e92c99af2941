//! A sweep as the eye sees it: features, and the paths between them.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::stretch::{Stretch, end_column, just_past};
use super::viewport::{Bounds, Interval};
use crate::algebra::lazy::{once, refine};
use crate::algebra::side::Side;
use crate::flint::Ball;
use crate::sweep::graph::Partition;
use crate::sweep::runs::{Run, Runs};
use crate::sweep::{Link, Point, Sweep};

/// Why a point gets a dot.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Singular,
    Isolated,
    Missing,
    /// Any other vertex of a straight-line graph.
    Vertex,
}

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

/// A vertical line of the curve.
pub struct Vertical {
    pub column: usize,
    pub component: usize,
}

pub struct Outline<'a> {
    pub sweep: &'a Sweep,
    /// By column, and from the bottom up.
    pub joints: Vec<Joint<'a>>,
    pub legs: Vec<Leg<'a>>,
    pub paths: Vec<Path>,
    /// From left to right.
    pub verticals: Vec<Vertical>,
}

impl<'a> Outline<'a> {
    pub fn new(sweep: &'a Sweep) -> Self {
        let runs = Runs::new(sweep);
        let joints = joints(sweep, &runs);
        let numbers: HashMap<[usize; 2], usize> =
            joints.iter().map(|joint| [joint.column, joint.index]).zip(0..).collect();
        let mut legs = Vec::new();
        for run in runs.all {
            let joint = |side: Side| run.link(sweep, side).site().map(|site| numbers[&[end_column(&run, side), site]]);
            let joints = Side::BOTH.map(joint);
            legs.push(Leg { run: Arc::new(run), joints, component: 0, path: 0, whole: OnceLock::new() });
        }
        let covered = (0..sweep.columns.len()).filter(|&column| sweep.columns[column].is_covered);
        let verticals = covered.map(|column| Vertical { column, component: 0 }).collect();
        let mut outline = Self { sweep, joints, legs, paths: Vec::new(), verticals };
        outline.find_paths();
        outline.find_components();
        outline
    }

    fn find_paths(&mut self) {
        // For each joint, the path that reaches it from the left.
        let mut entering: HashMap<usize, usize> = HashMap::new();
        for (index, leg) in self.legs.iter_mut().enumerate() {
            let [left, right] = leg.joints;
            leg.path = match left {
                Some(joint) if !self.joints[joint].is_feature => entering[&joint],
                _ => {
                    self.paths.push(Path { legs: Vec::new(), features: leg.joints });
                    self.paths.len() - 1
                }
            };
            self.paths[leg.path].legs.push(index);
            self.paths[leg.path].features[Side::Right] = right;
            if let Some(joint) = right {
                entering.insert(joint, leg.path);
            }
        }
    }

    /// They are numbered from left to right.
    fn find_components(&mut self) {
        let mut sets = self.connections();
        // The line of the sweep on which each item starts, and its rank there. Vertical lines come last.
        let mut places: Vec<[usize; 2]> = self.legs.iter().map(|leg| [2 * leg.run.first, leg.run.strands[0]]).collect();
        places.extend(self.joints.iter().map(|joint| [2 * joint.column + 1, joint.index]));
        places.extend(self.verticals.iter().map(|_| [usize::MAX; 2]));
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.sort_by_key(|&item| places[item]);
        let mut numbers: HashMap<usize, usize> = HashMap::new();
        for item in order {
            let next = numbers.len();
            numbers.entry(sets.find(item)).or_insert(next);
        }
        let legs = self.legs.iter_mut().map(|leg| &mut leg.component);
        let joints = self.joints.iter_mut().map(|joint| &mut joint.component);
        let verticals = self.verticals.iter_mut().map(|vertical| &mut vertical.component);
        for (item, component) in legs.chain(joints).chain(verticals).enumerate() {
            *component = numbers[&sets.find(item)];
        }
    }

    /// Its items are the legs, then the joints, and then the vertical lines.
    fn connections(&self) -> Partition {
        let (first_joint, first_vertical) = (self.legs.len(), self.legs.len() + self.joints.len());
        let mut sets = Partition::new(first_vertical + self.verticals.len());
        for (index, leg) in self.legs.iter().enumerate() {
            leg.joints.iter().flatten().for_each(|joint| sets.join(index, first_joint + joint));
        }
        for (index, joint) in self.joints.iter().enumerate() {
            if let Ok(line) = self.verticals.binary_search_by_key(&joint.column, |vertical| vertical.column) {
                sets.join(first_joint + index, first_vertical + line);
            }
        }
        sets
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
        let clip = |side: Side| match run.link(self.sweep, side) {
            Link::Out => self.just_beyond_columns(side),
            _ => None,
        };
        once(whole, || Stretch::new(self.sweep, run, Side::BOTH.map(clip)))
    }

    /// A rational in the outermost strip on one side, far nearer to its column than to its sample. `None` if there
    /// is no column.
    pub fn just_beyond_columns(&self, side: Side) -> Option<Rational> {
        let Sweep { columns, strips, .. } = self.sweep;
        let edge = [columns.first(), columns.last()][side]?.edges[side].clone();
        let sample = &strips[[0, columns.len()][side]].x;
        let near = just_past(edge, side, sample);
        Some((Rational::from(sample - &near) >> 8u32) + near)
    }

    /// The user's coordinates of a point, each to within 2 to the power `fine`.
    pub fn enclose(&self, fine: i64, point: impl Fn(u32) -> Option<Vec<Ball>>) -> Bounds {
        refine(|bits| {
            let balls = self.sweep.frame.enclosures(point(bits)?, bits);
            balls.iter().all(|c| c.radius_exponent() < fine).then(|| balls.iter().map(Interval::of_ball).collect())
        })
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
