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

/// A curve that takes less of an axis than this is flat, and not just in need of another scale.
const FLAT: f64 = 1e-4;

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
        let Tracing { lines, marks, areas } = Tracing::sketch(self, &window);
        let runs = lines.into_iter().map(|line| line.spots).chain(areas.into_iter().flat_map(|area| area.0));
        let spots = runs.flatten().chain(marks.into_iter().map(|mark| mark.0));
        trimmed(&window, &spots.chain(feet.iter().map(|foot| window.spot(foot))).collect::<Vec<_>>())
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

/// A window without the sides that the spots leave empty, but for a margin.
fn trimmed(window: &Viewport, spots: &[Spot]) -> Viewport {
    let sides = [0, 1, 2].map(|axis| match span(spots, axis) {
        [low, high] if high < low => [-1.0, 1.0],
        [low, high] if high - low < FLAT => [low - 0.5, high + 0.5],
        [low, high] => [(low - 0.14 * (high - low)).max(-1.0), (high + 0.14 * (high - low)).min(1.0)],
    });
    Viewport::around(&window.hull(&[0, 1].map(|end| sides.map(|side| side[end]))), 1.0, &Rational::new())
}
