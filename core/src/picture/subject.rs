//! A curve that is to be drawn, smooth or as its straight-line graph.

use rug::Rational;

use super::outline::Outline;
use super::trace::Tracing;
use super::viewport::{Interval, Viewport};
use crate::sweep::Point;
use crate::topology::Topology;

/// A curve, with its outline if it is to be drawn smooth.
pub struct Subject<'a> {
    topology: &'a Topology,
    pub outline: Option<Outline<'a>>,
}

impl<'a> Subject<'a> {
    /// Straight all the same, if the topology has no sweep.
    pub fn smooth(topology: &'a Topology) -> Self {
        Self { topology, outline: topology.sweep.as_deref().map(Outline::new) }
    }

    pub fn straight(topology: &'a Topology) -> Self {
        Self { topology, outline: None }
    }

    pub fn asymptotes(&self) -> &[Point] {
        match &self.outline {
            Some(outline) if outline.is_unbounded() => self.topology.backdrop.asymptotes.get(),
            _ => &[],
        }
    }

    pub fn window(&self) -> Viewport {
        if let Some(outline) = &self.outline {
            return outline.window(self.asymptotes());
        }
        let side = |axis: usize| {
            let values = self.topology.vertices().iter().map(|v| Interval::point(&v.point[axis]));
            values.reduce(Interval::hull).unwrap_or_default()
        };
        Viewport::around(&(0..self.topology.dimension()).map(side).collect(), 1.1, &Rational::new())
    }

    pub fn traced(&self, viewport: &Viewport) -> Tracing {
        match &self.outline {
            Some(outline) => Tracing::smooth(outline, viewport),
            None => Tracing::straight(&self.topology.graph, viewport),
        }
    }
}

/// If there are several, colours tell them apart, and not their components.
pub fn traced(subjects: &[Subject], viewport: &Viewport) -> Tracing {
    let mut all = Tracing::default();
    for (k, subject) in subjects.iter().enumerate() {
        let mut tracing = subject.traced(viewport);
        if subjects.len() > 1 {
            tracing.recolour(k);
        }
        all.lines.extend(tracing.lines);
        all.areas.extend(tracing.areas);
        all.dots.extend(tracing.dots);
    }
    all
}
