//! Composing the picture of one or more curves.

mod live;

use std::collections::BTreeMap;

use rug::Rational;

use super::camera::{self, Camera};
use super::marking::Marking;
use super::outline::Outline;
use super::scene::{Anchor, Colour, INK, PALETTE, PAPER, Pixel, Shape, text_width};
use super::trace::{Line, Mark, Tracing, thinned};
use super::viewport::{Bounds, Lens, Spot, Viewport, distance};
use super::{Picture, axes, inset, shading};
use crate::algebra::number::Number;
use crate::error::{Result, attempt, undefined};
use crate::formula::Real;
use crate::sweep::Sweep;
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
        let (title, caption) = Default::default();
        Self {
            curves: vec![topology.clone()],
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

    /// With a legend that names the curves in order.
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

    /// With a line of text above.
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
        let dimension = self.curves[0].dimension();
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
            Ok(self.compose(&subjects, self.staging(&subjects)))
        })
    }

    fn subjects(&self) -> Vec<Subject<'_>> {
        self.curves.iter().map(|curve| Subject::new(curve, self.is_straight)).collect()
    }

    fn viewport(&self, subjects: &[Subject]) -> Viewport {
        let windows: Vec<Viewport> = subjects.iter().map(Subject::window).collect();
        let hull = |a: Bounds, b: Bounds| a.into_iter().zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))).collect();
        let bounds = windows.iter().map(Viewport::bounds).reduce(hull).expect("a curve");
        let mut viewport = self.marking.widened(Viewport::around(&bounds, 1.0, &Rational::new()));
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
        let (viewport, in_space) = (self.viewport(subjects), self.curves[0].dimension() == 3);
        let tracing = traced(subjects, &viewport);
        let marks: Vec<Spot> = tracing.marks.iter().filter(|mark| mark.2 != Mark::Vertex).map(|mark| mark.0).collect();
        // A closed space curve keeps its shape. One that runs out of the box is clearer in a cube.
        let is_open = tracing.lines.iter().any(|line| line.open.contains(&true));
        let proportions = if in_space && is_open { [1.0; 3] } else { viewport.proportions() };
        let view =
            in_space.then(|| self.view.unwrap_or_else(|| camera::best_view(&tracing.lines, &marks, proportions)));
        Staging { viewport, tracing, proportions, view }
    }

    fn compose(&self, subjects: &[Subject], Staging { viewport, tracing, proportions, view }: Staging) -> Picture {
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
        if self.stage != Stage::Curve && !in_space {
            shapes.push(sweep_lines(&self.curves[0], &viewport, &camera));
        }
        let lines = if self.stage == Stage::Points { Vec::new() } else { tracing.lines };
        shapes.extend(painted(&Tracing { lines, ..tracing }, &camera, if self.is_straight { 1.3 } else { 2.0 }));
        shapes.extend(self.marking.shapes(&viewport, &camera));

        let [width, height] = camera.centre.map(|half| 2.0 * half);
        let side = width + if in_space { 44.0 } else { 16.0 };
        let (insets, [right, bottom]) =
            inset::insets(if self.has_insets { subjects } else { &[] }, &viewport, &camera, view, side);
        let mut bottom = bottom.max(height + 40.0);
        shapes.extend(insets);
        for (k, label) in self.labels.iter().enumerate() {
            let label = if label.chars().count() > 44 {
                label.chars().take(41).collect::<String>() + "..."
            } else {
                label.clone()
            };
            shapes.push(Shape::line(&[[0.0, bottom], [22.0, bottom]], PALETTE[k % PALETTE.len()], 2.0));
            shapes.push(Shape::text([30.0, bottom + 4.0], &label, 12.0, Anchor::Start));
            bottom += 18.0;
        }
        let legend = self.labels.iter().map(|label| 34.0 + text_width(label, 12.0).min(310.0)).fold(0.0, f64::max);
        let corner = [54.0, if in_space { 22.0 } else { 26.0 }];
        let shapes = shapes.into_iter().map(|shape| shape.shifted(corner)).collect();
        let picture = Picture::new([corner[0] + right.max(legend), corner[1] + bottom], shapes);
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

    pub fn window(&self) -> Viewport {
        let side = |axis: usize| {
            let values = self.topology.vertices().iter().map(|v| &v.point[axis]);
            (values.clone().min().cloned().unwrap_or_default(), values.max().cloned().unwrap_or_default())
        };
        self.outline.as_ref().map_or_else(
            || Viewport::around(&(0..self.topology.dimension()).map(side).collect(), 1.1, &Rational::new()),
            Outline::window,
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

pub fn shaded(areas: &[(Vec<Vec<Spot>>, usize)], camera: &Camera) -> Vec<Shape> {
    let area = |(rings, component): &(Vec<Vec<Spot>>, usize)| Shape::Area {
        rings: rings.iter().map(|ring| ring.iter().map(|spot| camera.pixel(spot)).collect()).collect(),
        fill: shading::tint(PALETTE[component % PALETTE.len()]),
    };
    areas.iter().filter(|(rings, _)| !rings.is_empty()).map(area).collect()
}

/// Lines with their gaps and arrows, and then the marks.
pub fn painted(tracing: &Tracing, camera: &Camera, width: f64) -> Vec<Shape> {
    let colour = |component: usize| -> Colour { PALETTE[component % PALETTE.len()] };
    let flat = |spot: &Spot| -> Pixel { [spot[0], spot[1]] };
    let projected: Vec<Vec<Spot>> = tracing
        .lines
        .iter()
        .map(|line| thinned(&line.spots.iter().map(|spot| camera.project(spot)).collect::<Vec<_>>(), 0.06))
        .collect();
    let (mut shapes, mut strokes) = (Vec::new(), BTreeMap::<Colour, Vec<Vec<Pixel>>>::new());
    for ((line, spots), runs) in tracing.lines.iter().zip(&projected).zip(camera::with_gaps(&projected)) {
        let own = strokes.entry(colour(line.component)).or_default();
        match line.is_dashed {
            true => own.extend(runs.iter().flat_map(|run| shading::dashes(run))),
            false => own.extend(runs.iter().map(|run| run.iter().map(flat).collect())),
        }
        for end in (0..2).filter(|&end| line.open[end]) {
            let inward: Vec<Spot> = (0..spots.len())
                .map(|i| spots[if end == 0 { i } else { spots.len() - 1 - i }])
                .map(|[x, y, _]| [x, y, 0.0])
                .collect();
            let Some(back) = inward.iter().find(|spot| distance(spot, &inward[0]) > 5.0) else { continue };
            let [dx, dy] = [0, 1].map(|k| (inward[0][k] - back[k]) / distance(back, &inward[0]));
            let corners = [(3.0, 0.0), (-7.0, 3.8), (-7.0, -3.8)]
                .map(|(ahead, aside)| [inward[0][0] + ahead * dx - aside * dy, inward[0][1] + ahead * dy + aside * dx]);
            shapes.push(Shape::Area { rings: vec![corners.to_vec()], fill: colour(line.component) });
        }
    }
    shapes.splice(..0, strokes.into_iter().map(|(colour, runs)| Shape::Lines { runs, colour, width }));
    shapes.extend(tracing.marks.iter().map(|(spot, component, mark)| {
        let (radius, fill, outline) = match mark {
            Mark::Singular => (3.4, INK, PAPER),
            Mark::Isolated => (3.2, colour(*component), INK),
            Mark::Missing => (3.6, PAPER, colour(*component)),
            Mark::Vertex => (1.8, colour(*component), colour(*component)),
        };
        Shape::Circle { centre: camera.pixel(spot), radius, fill: Some(fill), outline }
    }));
    shapes
}
