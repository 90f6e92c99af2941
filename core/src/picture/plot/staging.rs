//! What a plot shows: its window, its lines and its direction of view.

use rug::Rational;

use super::Plot;
use crate::picture::camera::{self, Direction};
use crate::picture::line::Line;
use crate::picture::outline::Mark;
use crate::picture::subject::{Subject, traced};
use crate::picture::surface::Surface;
use crate::picture::trace::Tracing;
use crate::picture::viewport::{Interval, Spot, Viewport, united};

/// A side of a box, relative to the longest.
const SLENDER: f64 = 0.4;

/// What is seen, before it is put on a page.
pub struct Staging {
    pub viewport: Viewport,
    pub tracing: Tracing,
    /// The faint lines on the surfaces.
    pub surfaces: Vec<Line>,
    pub proportions: Spot,
    /// `None` in the plane.
    pub view: Option<Direction>,
}

impl Plot {
    pub(super) fn subjects(&self) -> Vec<Subject<'_>> {
        let subject = if self.is_straight { Subject::straight } else { Subject::smooth };
        let mut subjects: Vec<Subject> = self.curves.iter().map(subject).collect();
        if let [only] = &mut subjects[..]
            && let Some(outline) = &mut only.outline
        {
            outline.colour_by_factor();
        }
        subjects
    }

    /// Those that were added, and then those of the curves.
    fn all_surfaces(&self) -> Vec<Surface> {
        let equations: Vec<_> = self.curves.iter().flat_map(|curve| &curve.backdrop.surfaces).collect();
        let is_alone = self.curves.len() == 1 && self.surfaces.is_empty() && !self.is_straight && self.size == 1.0;
        let are_quadrics = equations.len() == 2 && equations.iter().map(|f| f.total_degree()).max() == Some(2);
        let mut surfaces = self.surfaces.clone();
        if self.has_own_surfaces.unwrap_or(is_alone && are_quadrics) {
            surfaces.extend(equations.into_iter().map(Surface::of_equation));
        }
        surfaces
    }

    /// The window that shows everything, whatever ranges were given.
    fn window_of(&self, subjects: &[Subject]) -> Viewport {
        let around = |bounds| Viewport::around(&bounds, 1.0, &Rational::new());
        let curves = subjects.iter().map(|subject| subject.window().bounds()).reduce(united);
        let near = curves.clone().map(around);
        let surfaces = self.all_surfaces().into_iter().filter_map(|surface| surface.bounds(near.as_ref()));
        let bounds = curves.into_iter().chain(surfaces).reduce(united);
        self.marking.widened(around(bounds.unwrap_or_else(|| vec![Interval { low: (-2).into(), high: 2.into() }; 3])))
    }

    pub(super) fn viewport(&self, subjects: &[Subject]) -> Viewport {
        let dimension = self.dimension();
        let mut viewport = match (0..dimension).all(|axis| self.ranges.iter().any(|range| range.axis == axis)) {
            true => Viewport { centre: vec![0.into(); dimension], half: vec![1.into(); dimension] },
            false => self.window_of(subjects),
        };
        // The axes that are left open zoom with the first one given.
        if let Some(first) = self.ranges.first() {
            let zoom = first.half() / &viewport.half[first.axis];
            viewport.half.iter_mut().for_each(|side| *side *= &zoom);
        }
        for range in &self.ranges {
            viewport.centre[range.axis] = range.half() + &range.from;
            viewport.half[range.axis] = range.half();
        }
        viewport
    }

    pub(super) fn staging(&self, subjects: &[Subject]) -> Staging {
        let (viewport, in_space) = (self.viewport(subjects), self.dimension() == 3);
        let tracing = traced(subjects, &viewport);
        let marks: Vec<Spot> = tracing.dots.iter().filter(|dot| dot.mark != Mark::Vertex).map(|dot| dot.spot).collect();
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
}
