//! The window that shows the shape of an outline.

use rug::Rational;

use super::marking::{foot, rounded};
use super::outline::Outline;
use super::stretch::end_column;
use super::trace::Tracing;
use super::viewport::{Bounds, Interval, Spot, Viewport, span, united};
use crate::algebra::side::Side;
use crate::sweep::{Link, Point};

/// With more features than this, they need the room more than the approach to an asymptote does.
const FEW_FEATURES: usize = 8;

/// With more legs than this, a curve is taken to fill its window.
const FEW_LEGS: usize = 60;

/// In half windows, how far away an asymptote may pass and still be brought in.
const REACH: f64 = 4.0;

/// In half windows: a width that is not told apart from the error of a spot, and one that is taken for none.
const THIN: f64 = 1e-4;
const FLAT: f64 = 1e-13;

/// How often a window may close in on a curve that is thin in it.
const ROUNDS: usize = 4;

impl Outline<'_> {
    /// A window that holds every feature, turn and bounded path, and enough of every other path to show where
    /// it goes.
    pub fn window(&self, asymptotes: &[Point]) -> Viewport {
        let (core, features) = (self.core(), self.features().count());
        let least = Rational::from(if features < 2 { 2 } else { 0 });
        if !self.is_unbounded() {
            return Viewport::around(&core, 1.2, &least);
        }
        let mut window = Viewport::around(&core, 1.7, &least);
        let mut feet: Vec<_> = asymptotes.iter().map(|line| foot(&rounded(line, &window), &window.centre)).collect();
        feet.retain(|foot| window.spot(foot).iter().all(|c| c.abs() < REACH));
        if !feet.is_empty() {
            let boxes = feet.iter().map(|foot| foot.iter().map(Interval::point).collect());
            let margin = if features <= FEW_FEATURES { 2.8 } else { 1.8 };
            window = Viewport::around(&boxes.fold(core, united), margin, &(least * 2u32));
        }
        if self.legs.len() > FEW_LEGS { window } else { self.closed_in(window, &feet) }
    }

    /// Without the sides that a sketch and the feet of the asymptotes leave empty.
    fn closed_in(&self, mut window: Viewport, feet: &[Vec<Rational>]) -> Viewport {
        for _ in 0..ROUNDS {
            let Tracing { lines, dots, areas } = Tracing::sketch(self, &window);
            let runs = lines.into_iter().map(|line| line.spots).chain(areas.into_iter().flat_map(|area| area.rings));
            let points = dots.into_iter().map(|dot| dot.spot).chain(feet.iter().map(|foot| window.spot(foot)));
            let spots: Vec<Spot> = runs.flatten().chain(points).collect();
            let spans = [0, 1, 2].map(|axis| span(&spots, axis));
            window = trimmed(&window, spans);
            if !spans.iter().any(|[low, high]| (FLAT..THIN).contains(&(high - low))) {
                break;
            }
        }
        window
    }

    /// The box around the features, turns and inflections.
    fn core(&self) -> Bounds {
        let points: Vec<&Point> = self.features().map(|joint| self.joints[joint].at).collect();
        let mut bounds = self.bounds(&points, &self.paths.iter().collect::<Vec<_>>());
        for column in self.upright_columns() {
            let edge = &self.sweep.columns[column].edges[0];
            let x = Interval::point(&edge.finite_ball(0).centre());
            // Without paths, the box so far holds nothing.
            bounds[0] = if self.paths.is_empty() && column == 0 { x } else { x.hull(bounds[0].clone()) };
        }
        bounds
    }

    /// Those of the vertical lines and asymptotes, which occur only in the user's own frame.
    fn upright_columns(&self) -> Vec<usize> {
        let mut columns: Vec<usize> = self.verticals.iter().map(|vertical| vertical.column).collect();
        for leg in &self.legs {
            for side in Side::BOTH {
                if matches!(leg.run.link(self.sweep, side), Link::Off { .. }) {
                    columns.push(end_column(&leg.run, side));
                }
            }
        }
        columns
    }
}

/// A window without the sides that the spans of a curve leave empty, but for a margin.
fn trimmed(window: &Viewport, spans: [[f64; 2]; 3]) -> Viewport {
    let sides = spans.map(|span| match span {
        [low, high] if high < low => [-1.0, 1.0],
        [low, high] if high - low < FLAT => [low - 0.5, high + 0.5],
        [low, high] if high - low < THIN => [low - THIN, high + THIN],
        [low, high] => [(low - 0.14 * (high - low)).max(-1.0), (high + 0.14 * (high - low)).min(1.0)],
    });
    Viewport::around(&window.hull(&[0, 1].map(|end| sides.map(|side| side[end]))), 1.0, &Rational::new())
}
