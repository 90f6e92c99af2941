//! From a viewport to the page, and the choice of a direction of view.

use super::gaps::{crossings, flat_distance};
use super::line::{Line, thinned};
use super::scene::Pixel;
use super::viewport::{Spot, distance};

/// From where space is seen, in degrees.
#[derive(Clone, Copy, Debug)]
pub struct Direction {
    /// From x toward y.
    pub azimuth: f64,
    pub elevation: f64,
}

impl Direction {
    /// Those among which a view is chosen.
    fn candidates() -> impl Iterator<Item = Self> {
        let azimuths = [35.0, 55.0, 20.0, 70.0].into_iter().flat_map(|a| [a, a - 90.0, a + 90.0, a - 180.0]);
        azimuths.flat_map(|azimuth| [25.0, 12.0, 40.0, 55.0, 68.0, 80.0].map(|elevation| Self { azimuth, elevation }))
    }

    /// The cost of being far from the usual one.
    fn oddness(self) -> f64 {
        let Self { azimuth, elevation } = self;
        (elevation - 25.0).abs() / 60.0 + (elevation - 55.0).max(0.0) / 25.0 + (azimuth - 35.0).abs() / 900.0
    }
}

/// An affine map to the page's x and y, and the height toward the viewer, all in pixels.
#[derive(Clone)]
pub struct Camera {
    pub rows: [Spot; 3],
    /// Where the centre of the viewport lands, which is also half the size of its image.
    pub centre: Pixel,
}

impl Camera {
    /// `view` is `None` in the plane. The image fits `room`.
    pub fn new(proportions: Spot, view: Option<Direction>, room: Pixel) -> Self {
        let axes = view.map_or([[1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0; 3]], |Direction { azimuth, elevation }| {
            let ((sa, ca), (se, ce)) = (azimuth.to_radians().sin_cos(), elevation.to_radians().sin_cos());
            [[-sa, ca, 0.0], [se * ca, se * sa, -ce], [ce * ca, ce * sa, se]]
        });
        let rows = axes.map(|row| [0, 1, 2].map(|i| row[i] * proportions[i]));
        let reach = [0, 1].map(|k| rows[k].iter().map(|c| c.abs()).sum::<f64>());
        let scale = (room[0] / reach[0]).min(room[1] / reach[1]) / 2.0;
        Self { rows: rows.map(|row| row.map(|c| c * scale)), centre: reach.map(|r| (r * scale).round()) }
    }

    pub fn project(&self, spot: &Spot) -> Spot {
        let [x, y, height] = self.rows.map(|row| (0..3).map(|i| row[i] * spot[i]).sum::<f64>());
        [x + self.centre[0], y + self.centre[1], height]
    }

    fn project_all(&self, spots: &[Spot]) -> Vec<Spot> {
        spots.iter().map(|spot| self.project(spot)).collect()
    }

    pub fn pixel(&self, spot: &Spot) -> Pixel {
        let [x, y, _] = self.project(spot);
        [x, y]
    }
}

/// The view in which the lines cross least: seldom, squarely, and away from the marks and from other
/// crossings. Among such views, one in which they are spread out.
pub fn best_view(lines: &[Line], marks: &[Spot], proportions: Spot) -> Direction {
    let coarse: Vec<Vec<Spot>> = lines.iter().map(|line| thinned(&line.spots, 0.004)).collect();
    let camera = |view: Direction| Camera::new(proportions, Some(view), [400.0; 2]);
    let seen = |camera: &Camera| coarse.iter().map(|spots| camera.project_all(spots)).collect::<Vec<_>>();
    let mut ranked: Vec<(Direction, f64)> =
        Direction::candidates().map(|view| (view, foreshortening(&seen(&camera(view))) + view.oddness())).collect();
    ranked.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    let ((mut best, _), mut least) = (ranked[0], f64::MAX);
    for (view, cost) in ranked {
        // Crossings only add to the cost.
        if cost >= least {
            break;
        }
        let camera = camera(view);
        let cost = cost + clutter(&seen(&camera), camera.project_all(marks), least - cost);
        if cost < least {
            (best, least) = (view, cost);
        }
    }
    best
}

/// A strand that points at the viewer looks like a cusp.
fn foreshortening(lines: &[Vec<Spot>]) -> f64 {
    let (mut steepest, mut seen, mut whole) = (1.0f64, 1e-9, 1e-9);
    for pair in lines.iter().flat_map(|spots| spots.windows(2)) {
        let (flat, length) = (flat_distance(&pair[0], &pair[1]), distance(&pair[0], &pair[1]));
        if length > 0.5 {
            steepest = steepest.min(flat / length);
        }
        (seen, whole) = (seen + flat, whole + length);
    }
    0.5 / steepest.max(0.02) + 4.0 * (1.0 - seen / whole)
}

/// The cost of the crossings, counted until it passes `limit`.
fn clutter(lines: &[Vec<Spot>], mut taken: Vec<Spot>, limit: f64) -> f64 {
    let mut cost = 0.0;
    for crossing in crossings(lines) {
        let near = taken.iter().filter(|other| flat_distance(other, &crossing.at) < 14.0).count();
        cost += 0.6 + 0.15 / crossing.sine.max(0.05) + near as f64;
        if cost > limit {
            break;
        }
        taken.push(crossing.at);
    }
    cost
}
