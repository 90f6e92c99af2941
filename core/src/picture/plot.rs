//! Composing the picture of one or more curves.

mod live;

use rug::Rational;

use super::camera::{self, Camera};
use super::labels::Block;
use super::marking::{self, Marking};
use super::outline::Outline;
use super::paint::{faint, painted, painted_in_depth, shaded};
use super::scene::{GREY, PALETTE, Shape};
use super::surface::Surface;
use super::trace::{Line, Mark, Tracing};
use super::viewport::{Lens, Spot, Viewport, united};
use super::{Picture, axes, inset};
use crate::algebra::number::Number;
use crate::computation::error::{Result, attempt, undefined};
use crate::notation::formula::Real;
use crate::sweep::{Point, Sweep};
use crate::term::Term;
use crate::term::system::Condition;
use crate::topology::Topology;

/// A side of a box, relative to the longest.
const SLENDER: f64 = 0.4;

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
    ranges: Vec<(usize, Rational, Rational)>,
    marking: Marking,
    view: Option<(f64, f64)>,
    title: String,
    caption: String,
    size: f64,
    is_straight: bool,
    has_insets: bool,
    stage: Stage,
}

/// What is seen, before it is put on a page.
struct Staging {
    viewport: Viewport,
    tracing: Tracing,
    /// The faint lines on the surfaces.
    surfaces: Vec<Line>,
    proportions: Spot,
    /// The azimuth and elevation, in space.
    view: Option<(f64, f64)>,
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
        self.axes.iter_mut().zip(names).for_each(|(own, name)| *own = (*name).to_owned());
        self
    }

    /// With a given range on an axis: 0 for x, 1 for y, 2 for z.
    pub fn range(mut self, axis: usize, from: Rational, to: Rational) -> Self {
        self.ranges.push((axis, from, to));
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
        Self { view: Some((azimuth, elevation)), ..self }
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
        if dimension == 2 && (self.view.is_some() || self.ranges.iter().any(|range| range.0 > 1)) {
            return undefined("a plane curve has no view and no z");
        }
        if !self.marking.fits(dimension) {
            return undefined("a marked point must have as many coordinates as the curve, and a line must be plane");
        }
        if self.ranges.iter().any(|range| range.0 > 2 || range.1 >= range.2) {
            return undefined("the range is empty: its first end must be less than its second");
        }
        if self.view.is_some_and(|view| !(view.0.is_finite() && view.1.is_finite())) {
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

    fn subjects(&self) -> Vec<Subject<'_>> {
        let mut subjects: Vec<Subject> =
            self.curves.iter().map(|curve| Subject::new(curve, self.is_straight)).collect();
        if let [Subject { outline: Some(outline), .. }] = &mut subjects[..] {
            outline.colour_by_factor();
        }
        subjects
    }

    /// Those that were added, and then those of the curves.
    fn all_surfaces(&self) -> Vec<Surface> {
        let own: Vec<_> = self.curves.iter().flat_map(|curve| &curve.backdrop.surfaces).collect();
        let is_alone = self.curves.len() == 1 && self.surfaces.is_empty() && !self.is_straight && self.size == 1.0;
        let are_quadrics = own.len() == 2 && own.iter().map(|f| f.total_degree()).max() == Some(2);
        let are_drawn = self.has_own_surfaces.unwrap_or(is_alone && are_quadrics);
        self.surfaces.iter().cloned().chain(own.into_iter().filter(|_| are_drawn).map(Surface::of_equation)).collect()
    }

    /// The window that shows everything, whatever ranges were given.
    fn window_of(&self, subjects: &[Subject]) -> Viewport {
        let around = |bounds| Viewport::around(&bounds, 1.0, &Rational::new());
        let curves = subjects.iter().map(|subject| subject.window().bounds()).reduce(united);
        let near = curves.clone().map(around);
        let surfaces = self.all_surfaces().into_iter().filter_map(|surface| surface.bounds(near.as_ref()));
        let bounds = curves.into_iter().chain(surfaces).reduce(united);
        self.marking.widened(around(bounds.unwrap_or_else(|| vec![((-2).into(), 2.into()); 3])))
    }

    fn viewport(&self, subjects: &[Subject]) -> Viewport {
        let dimension = self.dimension();
        let mut viewport = match (0..dimension).all(|axis| self.ranges.iter().any(|range| range.0 == axis)) {
            true => Viewport { centre: vec![0.into(); dimension], half: vec![1.into(); dimension] },
            false => self.window_of(subjects),
        };
        for (k, (axis, from, to)) in self.ranges.iter().enumerate() {
            let half: Rational = Rational::from(to - from) >> 1;
            // The axes that are left open zoom with the first one given.
            let zoom = if k == 0 { half.clone() / &viewport.half[*axis] } else { 1.into() };
            viewport.half.iter_mut().for_each(|side| *side *= &zoom);
            (viewport.centre[*axis], viewport.half[*axis]) = (half.clone() + from, half);
        }
        viewport
    }

    fn staging(&self, subjects: &[Subject]) -> Staging {
        let (viewport, in_space) = (self.viewport(subjects), self.dimension() == 3);
        let tracing = traced(subjects, &viewport);
        let marks: Vec<Spot> = tracing.marks.iter().filter(|mark| mark.2 != Mark::Vertex).map(|mark| mark.0).collect();
        // A space curve keeps its shape, unless it runs out of a box so slender that its strands would merge.
        let is_open = tracing.lines.iter().any(|line| line.open.contains(&true));
        let is_hidden = in_space && is_open && viewport.proportions().iter().any(|&side| side < SLENDER);
        let proportions = if is_hidden { [1.0; 3] } else { viewport.proportions() };
        let view =
            in_space.then(|| self.view.unwrap_or_else(|| camera::best_view(&tracing.lines, &marks, proportions)));
        let first_colour = tracing.lines.iter().map(|line| line.component + 1).fold(subjects.len(), usize::max);
        let meshes = self.all_surfaces().into_iter().zip(first_colour..);
        let surfaces = meshes.flat_map(|(surface, colour)| surface.lines(&viewport, colour)).collect();
        Staging { viewport, tracing, surfaces, proportions, view }
    }

    /// The asymptotes, unless an answer has lines of its own to show.
    fn asymptotes(&self, subjects: &[Subject], viewport: &Viewport, camera: &Camera) -> Shape {
        let all = subjects.iter().filter(|_| !self.marking.has_lines()).flat_map(Subject::asymptotes);
        let lines: Vec<_> = all.map(|line| marking::rounded(line, viewport)).collect();
        marking::dashed(&lines, viewport, camera, GREY, 1.2)
    }

    fn compose(&self, subjects: &[Subject], staging: Staging) -> Picture {
        let Staging { viewport, tracing, surfaces, proportions, view } = staging;
        let in_space = view.is_some();
        let camera = Camera::new(
            proportions,
            view,
            if in_space { [460.0, 420.0] } else { [440.0, 360.0] }.map(|side| side * self.size),
        );
        let mut shapes = shaded(&tracing.areas, &camera);
        shapes.extend(match in_space {
            true => axes::in_space(&viewport, &camera, Some(&self.axes)),
            false => axes::in_plane(&viewport, &camera, &self.axes),
        });
        shapes.extend(faint(&surfaces, &camera));
        shapes.push(self.asymptotes(subjects, &viewport, &camera));
        if self.stage != Stage::Curve && !in_space {
            shapes.push(sweep_lines(&self.curves[0], &viewport, &camera));
        }
        let lines = if self.stage == Stage::Points { Vec::new() } else { tracing.lines };
        let paint = if in_space && !self.is_straight { painted_in_depth } else { painted };
        shapes.extend(paint(&Tracing { lines, ..tracing }, &camera, if self.is_straight { 1.3 } else { 2.0 }));
        shapes.extend(self.marking.shapes(&viewport, &camera));

        let [width, height] = camera.centre.map(|half| 2.0 * half);
        let side = width + if in_space { 44.0 } else { 16.0 };
        let (insets, [right, bottom]) =
            inset::insets(if self.has_insets { subjects } else { &[] }, &viewport, &camera, view, side);
        let mut bottom = bottom.max(height + 40.0);
        shapes.extend(insets);
        let legend = Block::legend(&self.labels);
        let (right, top) = (right.max(legend.size[0]), bottom - 9.0);
        bottom += legend.size[1];
        shapes.extend(legend.at([0.0, top]));
        let corner = [54.0, if in_space { 22.0 } else { 26.0 }];
        let shapes = shapes.into_iter().map(|shape| shape.shifted(corner)).collect();
        let picture = Picture::new([corner[0] + right, corner[1] + bottom], shapes);
        Picture { area: [corner, [corner[0] + width, corner[1] + height]], ..picture }
            .labelled(&self.title, &self.caption)
    }
}

/// A curve, with its outline if it is to be drawn smooth.
pub struct Subject<'a> {
    topology: &'a Topology,
    pub outline: Option<Outline<'a>>,
}

impl<'a> Subject<'a> {
    pub fn new(topology: &'a Topology, is_straight: bool) -> Self {
        Self { topology, outline: topology.sweep.as_ref().filter(|_| !is_straight).map(|sweep| Outline::new(sweep)) }
    }

    fn asymptotes(&self) -> &[Point] {
        match &self.outline {
            Some(outline) if outline.is_unbounded() => self.topology.backdrop.asymptotes.get(),
            _ => &[],
        }
    }

    pub fn window(&self) -> Viewport {
        let side = |axis: usize| {
            let values = self.topology.vertices().iter().map(|v| &v.point[axis]);
            (values.clone().min().cloned().unwrap_or_default(), values.max().cloned().unwrap_or_default())
        };
        self.outline.as_ref().map_or_else(
            || Viewport::around(&(0..self.topology.dimension()).map(side).collect(), 1.1, &Rational::new()),
            |outline| outline.window(self.asymptotes()),
        )
    }
}

pub fn traced(subjects: &[Subject], viewport: &Viewport) -> Tracing {
    let mut all = Tracing::default();
    for (k, subject) in subjects.iter().enumerate() {
        let own = subject.outline.as_ref().map_or_else(
            || Tracing::straight(&subject.topology.graph, viewport),
            |outline| Tracing::smooth(outline, viewport),
        );
        let colour = |component: usize| if subjects.len() > 1 { k } else { component };
        all.lines.extend(own.lines.into_iter().map(|line| Line { component: colour(line.component), ..line }));
        all.areas.extend(own.areas.into_iter().map(|(rings, component)| (rings, colour(component))));
        all.marks.extend(own.marks.into_iter().map(|(spot, component, mark)| (spot, colour(component), mark)));
    }
    all
}

fn sweep_lines(topology: &Topology, viewport: &Viewport, camera: &Camera) -> Shape {
    let line = |sweep: &Sweep, x: &Number| {
        // The line on which the frame's first coordinate, x + slant * y, is constant.
        let ends = [-1, 1]
            .map(|side: i32| viewport.half[1].clone() * side + &viewport.centre[1])
            .map(|y: Rational| Lens::new(sweep, viewport).locate(&[x.clone(), y.into()]));
        Line::plain(ends.to_vec(), 0).clipped()
    };
    let lines = topology
        .sweep
        .iter()
        .flat_map(|sweep| sweep.columns.iter().flat_map(move |column| line(sweep, &column.edges[0])));
    Shape::Lines {
        runs: lines.map(|line| line.spots.iter().map(|spot| camera.pixel(spot)).collect()).collect(),
        colour: PALETTE[4],
        width: 0.8,
    }
}
