//! The projections of a space curve onto the planes (x, y + slope * z) of a frame.

use std::sync::OnceLock;

use rug::Rational;

use crate::algebra::eliminate::{common_factor, eliminate};
use crate::algebra::lazy::once;
use crate::algebra::polynomials::{W, X, Y, Z};
use crate::flint::MPoly;
use crate::parametric::map::Map;
use crate::progress;
use crate::sweep::frame::Frame;

/// The variable for a slope that is left open.
pub const SLOPE: usize = W;

/// One part of a union.
#[derive(Clone)]
pub enum Source {
    /// Two or more equations without a common factor.
    Equations(Vec<MPoly>),
    Image(Map),
}

impl Source {
    /// An equation for exactly the one-dimensional part of the projection, in which a component
    /// that is covered k times has multiplicity k or more. `None` if the direction does not suit.
    fn shadow(&self, frame: &Frame, slope: &MPoly) -> Option<MPoly> {
        let shadow = match self {
            Self::Equations(equations) => {
                let tilt = [(Y, MPoly::var(Y) - slope * MPoly::var(Z))];
                common_factor(&eliminate(
                    &equations.iter().map(|f| frame.express(f).substitute(&tilt)).collect::<Vec<_>>(),
                    Z,
                    SLOPE,
                )?)
            }
            Self::Image(map) => map.in_frame(frame).shadow(slope)?,
        };
        // Then no component lies in a plane x = c, and none runs to infinity over a finite x.
        let lead = shadow.leading_in(Y);
        (lead.degree(X) == 0).then(|| shadow / lead)
    }
}

/// A frame in which x is finite on the curve and the projections of slopes 0 and 1 are birational.
pub struct View {
    pub sources: Vec<Source>,
    pub frame: Frame,
    /// The square-free equations of those two projections, in x and y.
    pub shadows: [MPoly; 2],
    pencil: OnceLock<Option<MPoly>>,
}

impl View {
    /// The views in a fixed sequence. The pencil is costly, and a reduced curve does not need it in
    /// a general frame, so a few frames are tried without it first.
    pub fn sequence(sources: &[Source]) -> impl Iterator<Item = Self> {
        let without = Frame::sequence(3).take(3).map(|frame| (frame, false));
        without
            .chain(Frame::sequence(3).map(|frame| (frame, true)))
            .filter_map(|(frame, may_use_pencil)| Self::new(sources, frame, may_use_pencil))
    }

    pub fn new(sources: &[Source], frame: Frame, may_use_pencil: bool) -> Option<Self> {
        progress::begin("projecting the curve", 0);
        let mut view =
            Self { sources: sources.to_vec(), frame, shadows: [MPoly::zero(), MPoly::zero()], pencil: OnceLock::new() };
        let raw = [view.shadow(&MPoly::int(0))?, view.shadow(&MPoly::int(1))?];
        // A projection is birational if it has as many points over a general x as the curve has.
        // That holds if it is square-free as it comes; otherwise the pencil gives the number.
        let radicals = raw.each_ref().map(MPoly::radical);
        let degrees = radicals.each_ref().map(|f| f.degree(Y));
        let is_birational = degrees[0] == degrees[1]
            && ((0..2).any(|i| raw[i].degree(Y) == degrees[i])
                || (may_use_pencil && view.pencil()?.degree(Y) == degrees[0]));
        view.shadows = radicals;
        is_birational.then_some(view)
    }

    /// An equation, perhaps with repeated factors, for the projection of this slope.
    pub fn shadow(&self, slope: &MPoly) -> Option<MPoly> {
        Some(MPoly::product(
            self.sources.iter().map(|source| source.shadow(&self.frame, slope)).collect::<Option<Vec<_>>>()?,
        ))
    }

    /// The square-free equation of the projection with its slope left open: over each x, the
    /// product of `w - y - slope * z` over the curve's points. `w` is written y.
    pub fn pencil(&self) -> Option<&MPoly> {
        once(&self.pencil, || self.shadow(&MPoly::var(SLOPE)).map(|f| f.radical())).as_ref()
    }

    /// The `index`-th of the further projections that rule out false lifts, with its slope.
    pub fn witness(&self, index: u32) -> Option<(Rational, MPoly)> {
        let slope = Rational::from((17 + 12 * index, 7));
        Some((slope.clone(), self.shadow(&MPoly::constant(&slope))?))
    }
}
