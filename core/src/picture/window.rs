//! The window that shows the shape of an outline.

use rug::Rational;

use super::marking::{foot, rounded};
use super::outline::Outline;
use super::trace::Tracing;
use super::viewport::{Bounds, Spot, Viewport, span, united};
use crate::algebra::lazy::refine;
use crate::flint::Ball;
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
            let boxes = feet.iter().map(|foot| foot.iter().map(|c| (c.clone(), c.clone())).collect());
            let margin = if features <= FEW_FEATURES { 2.8 } else { 1.8 };
            window = Viewport::around(&boxes.fold(core, united), margin, &(least * 2u32));
        }
        if self.legs.len() > FEW_LEGS {
            return window;
        }
        for _ in 0..ROUNDS {
            let Tracing { lines, marks, areas } = Tracing::sketch(self, &window);
            let runs = lines.into_iter().map(|line| line.spots).chain(areas.into_iter().flat_map(|area| area.0));
            let points = marks.into_iter().map(|mark| mark.0).chain(feet.iter().map(|foot| window.spot(foot)));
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
        // Vertical lines and asymptotes, which occur only in the user's own frame.
        let asymptotes = self.legs.iter().flat_map(|leg| {
            let leaves = |side: &usize| matches!(leg.run.link(self.sweep, *side), Link::Off { .. });
            (0..2).filter(leaves).map(|side| leg.run.strip(side) + side - 1)
        });
        for k in self.verticals.iter().map(|own| own.0).chain(asymptotes) {
            let x = refine(|bits| Some(self.sweep.columns[k].edges[0].ball(bits)).filter(Ball::is_finite)).centre();
            bounds[0] = match self.paths.is_empty() && k == 0 {
                true => (x.clone(), x),
                false => (x.clone().min(bounds[0].0.clone()), x.max(bounds[0].1.clone())),
            };
        }
        bounds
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
