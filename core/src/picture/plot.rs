//! The options for a picture of one or more curves. [`staging`] chooses what they show, and [`page`] draws it.

mod live;
mod page;
mod staging;

use rug::Rational;

use super::Picture;
use super::camera::Direction;
use super::marking::Marking;
use super::surface::Surface;
use crate::computation::error::{Result, attempt, undefined};
use crate::notation::formula::Real;
use crate::term::Term;
use crate::term::system::Condition;
use crate::topology::Topology;

/// What to draw, and how.
///
/// ```
/// use curvetop_core::{Curve, Expr, Plot, Var};
/// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
/// let parabola = Curve::implicit(&[y - x.pow(2)])?.topology()?;
/// let picture = Plot::new(&parabola).range(0, (-1).into(), 3.into()).title("A parabola").draw()?;
/// assert!(picture.svg().contains("A parabola"));
/// # Ok::<(), curvetop_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Plot {
    curves: Vec<Topology>,
    surfaces: Vec<Surface>,
    /// Whether those that a space curve was given by are drawn, if that was said.
    has_own_surfaces: Option<bool>,
    labels: Vec<String>,
    axes: [String; 3],
    ranges: Vec<Range>,
    marking: Marking,
    view: Option<Direction>,
    title: String,
    caption: String,
    size: f64,
    is_straight: bool,
    has_insets: bool,
    stage: Stage,
}

/// One that was given for an axis.
#[derive(Clone, Debug)]
struct Range {
    axis: usize,
    from: Rational,
    to: Rational,
}

impl Range {
    fn half(&self) -> Rational {
        Rational::from(&self.to - &self.from) >> 1
    }
}

/// How much of the method is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stage {
    Curve,
    /// The columns and the points on all the lines, without the curve.
    Points,
    /// The same with the straight edges.
    Connections,
}

impl Plot {
    /// The smooth drawing of a curve, in a window that holds every feature.
    pub fn new(topology: &Topology) -> Self {
        Self::empty().with(topology)
    }

    /// With nothing in it yet. It needs a curve or a surface before it is drawn.
    pub fn empty() -> Self {
        let (title, caption) = Default::default();
        Self {
            curves: Vec::new(),
            surfaces: Vec::new(),
            has_own_surfaces: None,
            labels: Vec::new(),
            axes: ["x", "y", "z"].map(str::to_owned),
            ranges: Vec::new(),
            marking: Marking::default(),
            view: None,
            title,
            caption,
            size: 1.0,
            is_straight: false,
            has_insets: true,
            stage: Stage::Curve,
        }
    }

    /// With another curve in the same axes. Colours then tell curves apart, not components.
    pub fn with(mut self, topology: &Topology) -> Self {
        self.curves.push(topology.clone());
        self
    }

    /// With faint plane sections of the surface of one equation in x, y and z, as far as the inequalities hold.
    /// They are sampled, not proved.
    pub fn surface(mut self, conditions: &[Condition]) -> Self {
        self.surfaces.push(Surface::Level(conditions.to_vec()));
        self
    }

    /// With faint lines of constant u and of constant v. Without a range, an angle takes a full turn and any
    /// other parameter runs from -2 to 2.
    pub fn patch(mut self, coordinates: &[Term; 3], ranges: [Option<[f64; 2]>; 2]) -> Self {
        self.surfaces.push(Surface::Patch { coordinates: Box::new(coordinates.clone()), ranges });
        self
    }

    /// With or without the surfaces whose equations gave a space curve. By default they are drawn if the curve
    /// is alone, and they are two quadrics, or a quadric and a plane.
    pub fn own_surfaces(self, are_drawn: bool) -> Self {
        Self { has_own_surfaces: Some(are_drawn), ..self }
    }

    /// With a legend that names the curves in order, and then the surfaces. It is typeset like a title.
    pub fn legend(self, labels: Vec<String>) -> Self {
        Self { labels, ..self }
    }

    /// With other names than x, y and z on the axes, in that order.
    pub fn axes(mut self, names: &[&str]) -> Self {
        self.axes.iter_mut().zip(names).for_each(|(axis, name)| *axis = (*name).to_owned());
        self
    }

    /// With a given range on an axis: 0 for x, 1 for y, 2 for z.
    pub fn range(mut self, axis: usize, from: Rational, to: Rational) -> Self {
        self.ranges.push(Range { axis, from, to });
        self
    }

    /// With a ring around a point.
    pub fn point(mut self, point: &[Real]) -> Self {
        self.marking.add_point(point);
        self
    }

    /// With the line ax + by + c = 0, dashed.
    pub fn line(mut self, coefficients: &[Real; 3]) -> Self {
        self.marking.add_line(coefficients);
        self
    }

    /// A space curve seen from this azimuth (from x toward y) and elevation, in degrees.
    pub fn view(self, azimuth: f64, elevation: f64) -> Self {
        Self { view: Some(Direction { azimuth, elevation }), ..self }
    }

    /// With a line of text above. Formulas between dollars are typeset, and so are plain ones with a power.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// With a line of text below.
    pub fn caption(self, caption: &str) -> Self {
        Self { caption: caption.to_owned(), ..self }
    }

    /// The straight-line graph instead of the smooth curve.
    pub fn straight(self) -> Self {
        Self { is_straight: true, ..self }
    }

    /// At about half the size, to stand beside others.
    pub fn small(self) -> Self {
        Self { size: 0.55, ..self }
    }

    pub(crate) fn stage(self, stage: Stage) -> Self {
        Self { stage, is_straight: true, ..self }
    }

    /// The error that [`Self::draw`] would give for options that do not fit, without drawing.
    pub fn check(&self) -> Result<()> {
        if self.curves.is_empty() && self.surfaces.is_empty() {
            return undefined("there is no curve to draw");
        }
        if self.has_own_surfaces == Some(true) && self.curves.iter().all(|curve| curve.backdrop.surfaces.is_empty()) {
            return undefined(
                "only a space curve that is given by equations knows its surfaces; name them, as in plot(C, S, T)",
            );
        }
        let dimension = self.dimension();
        if !self.surfaces.is_empty() && self.curves.iter().any(|curve| curve.dimension() == 2) {
            return undefined("plane curves and surfaces cannot share a picture");
        }
        if self.curves.iter().any(|curve| curve.dimension() != dimension) {
            return undefined(
                "plane curves and space curves cannot share a picture; union puts a plane curve into space",
            );
        }
        if dimension == 2 && (self.view.is_some() || self.ranges.iter().any(|range| range.axis > 1)) {
            return undefined("a plane curve has no view and no z");
        }
        if !self.marking.fits(dimension) {
            return undefined("a marked point must have as many coordinates as the curve, and a line must be plane");
        }
        if self.ranges.iter().any(|range| range.axis > 2 || range.from >= range.to) {
            return undefined("the range is empty: its first end must be less than its second");
        }
        if self.view.is_some_and(|view| !(view.azimuth.is_finite() && view.elevation.is_finite())) {
            return undefined("the angles of a view must be finite");
        }
        Ok(())
    }

    /// Draws it.
    pub fn draw(&self) -> Result<Picture> {
        self.check()?;
        attempt(|| {
            let subjects = self.subjects();
            let staging = self.staging(&subjects);
            if self.curves.is_empty() && staging.surfaces.is_empty() {
                return undefined(
                    "sampling found no point of the surface; if it has some, give ranges of x, y and z around them",
                );
            }
            Ok(self.compose(&subjects, staging))
        })
    }

    fn dimension(&self) -> usize {
        self.curves.first().map_or(3, Topology::dimension)
    }
}
