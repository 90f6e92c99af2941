//! What every kind of curve hands over: a decomposition into columns and strips.
//!
//! In some linear frame, vertical lines (planes, in space) called *columns* cut the curve into
//! *strands*. Within a strip each strand is the graph of a function of x, and the strands keep
//! their order in y. A straight-line graph that keeps the same orders is isotopic to the curve,
//! since the configurations with given orders form a convex set.

pub mod arrange;
pub mod course;
pub mod crossing;
pub mod frame;
pub mod graph;

mod placement;
mod restrict;
pub mod runs;
mod straighten;

use std::sync::Arc;

use rug::Rational;

use crate::algebra::lazy::Lazy;
use crate::algebra::number::Number;
use crate::algebra::real_field::RealField;
use crate::algebra::side::Side;
use crate::flint::MPoly;
use course::{Course, Layer, Position, Sections, Trace};
use frame::Frame;

/// Coordinates in the sweep's frame.
pub type Point = Vec<Number>;

/// Finds out what is known of a singular point.
pub type Describe = Arc<dyn Fn() -> Local + Send + Sync>;

/// Finds the real parameters that give a point.
pub type Parameters = Arc<dyn Fn() -> Vec<Number> + Send + Sync>;

/// Finds so many derivatives of each branch at a point, the first one first.
pub type Jets = Arc<dyn Fn(usize) -> Vec<Vec<Point>> + Send + Sync>;

#[derive(Clone)]
pub struct Sweep {
    pub frame: Frame,
    pub columns: Vec<Column>,
    /// One more than the columns: strip `i` lies left of column `i`.
    pub strips: Vec<Strip>,
    pub notes: Vec<String>,
    /// The equation in x and y of the curve that was swept, or of its projections along z and along
    /// y. There are none if it was swept by parameters.
    pub shadows: Vec<Shadow>,
    /// If the curve is the boundary of a region.
    pub shading: Option<Shading>,
}

/// An equation, which is multiplied out only if it is wanted.
#[derive(Clone)]
pub struct Shadow(Arc<Lazy<MPoly>>);

impl Shadow {
    pub fn product(factors: Vec<MPoly>, field: RealField) -> Self {
        Self(Arc::new(Lazy::new(move || field.product(factors.iter().cloned()))))
    }
}

impl From<MPoly> for Shadow {
    fn from(equation: MPoly) -> Self {
        Self(Arc::new(Lazy::new(move || equation.clone())))
    }
}

impl std::ops::Deref for Shadow {
    type Target = MPoly;
    fn deref(&self) -> &MPoly {
        self.0.get()
    }
}

/// For each strip, from the bottom up.
#[derive(Clone)]
pub struct Shading {
    /// Whether the region holds the face below each strand, and that above the last.
    pub faces: Vec<Vec<bool>>,
    /// Whether it holds each strand.
    pub strands: Vec<Vec<bool>>,
}

#[derive(Clone)]
pub struct Column {
    /// Its left and right edge. They are one number unless the events' x were not compared
    /// exactly; then the column is a thin slab in which every site has a box of its own.
    pub edges: [Number; 2],
    /// Ascending in y, and within a level in z.
    pub sites: Vec<Site>,
    /// Whether the whole vertical line belongs to the curve.
    pub is_covered: bool,
}

impl Column {
    /// One that is exactly a line or plane, and not part of the curve.
    pub fn at(x: &Number, sites: Vec<Site>) -> Self {
        Self { edges: [x.clone(), x.clone()], sites, is_covered: false }
    }
}

/// The strip on one side of a column.
pub fn strip_beside(column: usize, side: Side) -> usize {
    column + side.index()
}

/// The column on one side of a strip, which must have one there.
pub fn column_beside(strip: usize, side: Side) -> usize {
    strip + side.index() - 1
}

/// A point of the curve in a column.
#[derive(Clone)]
pub struct Site {
    pub at: Position,
    /// Sites share a level if the projection along z does not tell them apart.
    pub level: usize,
    /// For a singular point, how to find out more.
    pub singular: Option<Describe>,
    /// Whether the point is only a limit of points that satisfy the formula.
    pub is_missing: bool,
}

impl Site {
    pub fn new(at: impl Into<Position>, level: usize, singular: Option<Describe>) -> Self {
        Self { at: at.into(), level, singular, is_missing: false }
    }
}

/// What is known of a singular point beyond its half-branches.
#[derive(Default)]
pub struct Local {
    /// For a plane curve.
    pub germ: Option<Germ>,
    /// The parameters that give the point on arcs.
    pub parameters: Vec<Number>,
    /// Those that give it on whole curves, if they were swept by parameters.
    pub whole_parameters: Option<Parameters>,
    /// If the germ does not say it all.
    pub shape: Option<Shape>,
    pub branches: Branches,
    /// If the branches are complete, and all on arcs.
    pub jets: Option<Jets>,
}

/// Which branches the germ of a point speaks of.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Branches {
    /// All those of the carrier, whether they are there or not.
    #[default]
    OfCarrier,
    /// Those that are there, of which some may end in the point.
    Cut,
    /// Those that are there, none of which ends in the point.
    Complete,
    /// The same, and they are smooth and have distinct tangents.
    Transversal,
}

/// How a point lies on a curve that is not a whole algebraic one.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// It is a component of its own even over C, as three equations in space can define.
    Lone,
    /// Its two half-branches leave in one direction.
    Cusp,
    /// Two arcs end in it at an angle.
    Corner,
    /// One arc or spline reaches it more than once.
    SelfIntersection,
    /// An arc ends in it on another curve.
    Junction,
}

/// The first terms of a plane curve at a singular point.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Germ {
    /// A double point with two tangents, real or not: A1.
    TwoTangents,
    /// An ordinary cusp: A2.
    Cusp,
    /// Any other double point. It is A_k for its Milnor number k, which may be known.
    Degenerate(Option<usize>),
    /// A point of multiplicity three or more.
    Multiple(usize),
}

impl Germ {
    pub fn multiplicity(self) -> usize {
        if let Self::Multiple(multiplicity) = self { multiplicity } else { 2 }
    }
}

#[derive(Clone)]
pub struct Strip {
    pub x: Rational,
    /// Ascending in y.
    pub strands: Vec<Strand>,
}

#[derive(Clone)]
pub struct Strand {
    /// Its point over the strip's x.
    pub at: Position,
    pub course: Arc<dyn Course>,
    /// Where it goes on the left, and on the right.
    pub links: [Link; 2],
}

impl Strand {
    /// Whether it goes to infinity at either end.
    pub fn is_unbounded(&self) -> bool {
        self.links.iter().any(|link| link.site().is_none())
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Link {
    /// To a site of the next column.
    Site(usize),
    /// To infinity over the next column, along y (1) or else z (2), upward or not. This occurs only
    /// in the user's own frame.
    Off { axis: usize, is_up: bool },
    /// To infinity with x, as there is no next column.
    Out,
}

impl Link {
    pub fn site(self) -> Option<usize> {
        if let Self::Site(site) = self { Some(site) } else { None }
    }
}

/// A strand beside a column.
#[derive(Clone, Copy)]
pub struct Arm {
    pub strip: usize,
    pub strand: usize,
}

impl Sweep {
    pub fn new(frame: Frame, columns: Vec<Column>, strips: Vec<Strip>) -> Self {
        Self { frame, columns, strips, notes: Vec::new(), shadows: Vec::new(), shading: None }
    }

    /// The points of a strip's strands over any x inside it, from the bottom up.
    pub fn trace(&self, strip: usize, x: &Number) -> Vec<Point> {
        self.strips[strip].strands.iter().map(|strand| strand.course.point(x)).collect()
    }

    /// For a curve without vertical lines.
    pub fn is_empty(&self) -> bool {
        self.sites().next().is_none() && self.strips.iter().all(|strip| strip.strands.is_empty())
    }

    /// The strands that end in a site: those on its left, and then those on its right, from the bottom up.
    pub fn arms_at(&self, column: usize, site: usize) -> impl Iterator<Item = Arm> + '_ {
        Side::BOTH.into_iter().flat_map(move |side| self.arms_on(side, column, site))
    }

    fn arms_on(&self, side: Side, column: usize, site: usize) -> impl Iterator<Item = Arm> + '_ {
        let ending = self.links_into(column, side).enumerate().filter(move |&(_, link)| link == Link::Site(site));
        ending.map(move |(strand, _)| Arm { strip: strip_beside(column, side), strand })
    }

    /// Where each strand on one side of a column goes in it.
    fn links_into(&self, column: usize, side: Side) -> impl Iterator<Item = Link> + '_ {
        self.strips[strip_beside(column, side)].strands.iter().map(move |strand| strand.links[side.opposite()])
    }

    pub fn half_branches(&self, column: usize, site: usize) -> usize {
        let vertical = if self.columns[column].is_covered { 2 } else { 0 };
        self.arms_at(column, site).count() + vertical
    }

    /// Every site, with the index of its column and its own.
    pub fn sites(&self) -> impl Iterator<Item = (usize, usize, &Site)> {
        self.columns
            .iter()
            .enumerate()
            .flat_map(|(c, column)| column.sites.iter().enumerate().map(move |(i, site)| (c, i, site)))
    }
}

/// The strips at `samples` with these points, where `links(column, side)` says where the strands
/// on that side of a column go, and `trace` finds their points elsewhere.
pub fn strips(
    samples: &[Rational],
    points: Vec<Vec<Point>>,
    links: impl Fn(usize, Side) -> Vec<Link>,
    trace: Arc<Trace>,
) -> Vec<Strip> {
    let mut strips = Vec::new();
    for (k, points) in points.into_iter().enumerate() {
        let outward = || vec![Link::Out; points.len()];
        let left = if k == 0 { outward() } else { links(k - 1, Side::Right) };
        let right = if k + 1 == samples.len() { outward() } else { links(k, Side::Left) };
        assert!(left.len() == points.len() && right.len() == points.len(), "every strand has two ends");
        let sections = Sections::new(&trace, k);
        let mut strands = Vec::with_capacity(points.len());
        for (index, at) in points.into_iter().enumerate() {
            let course = Arc::new(Layer { sections: sections.clone(), index });
            strands.push(Strand { at: at.into(), course, links: [left[index], right[index]] });
        }
        strips.push(Strip { x: samples[k].clone(), strands });
    }
    strips
}
