//! From a viewport to the page: the direction of view, and the gaps where a strand passes under.

use super::scene::Pixel;
use super::trace::{Line, thinned};
use super::viewport::{Spot, between, distance};

/// Half the length of a gap, in pixels.
const GAP: f64 = 5.0;

/// An affine map to the page's x and y, and the height toward the viewer, all in pixels.
#[derive(Clone)]
pub struct Camera {
    pub rows: [Spot; 3],
    /// Where the centre of the viewport lands, which is also half the size of its image.
    pub centre: Pixel,
}

impl Camera {
    /// `view` is the azimuth and elevation in degrees, or `None` in the plane. The image fits `room`.
    pub fn new(proportions: Spot, view: Option<(f64, f64)>, room: Pixel) -> Self {
        let axes = view.map_or([[1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0; 3]], |(azimuth, elevation)| {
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

    pub fn pixel(&self, spot: &Spot) -> Pixel {
        let [x, y, _] = self.project(spot);
        [x, y]
    }
}

/// Where one projected line passes under another.
struct Crossing {
    line: usize,
    /// How far along the line, in pixels.
    along: f64,
    at: Spot,
    /// The sine of the angle between the two.
    sine: f64,
}

pub fn flat_distance(a: &Spot, b: &Spot) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn crossings(lines: &[Vec<Spot>]) -> Vec<Crossing> {
    let mut segments: Vec<(usize, f64, Spot, Spot)> = Vec::new();
    for (line, spots) in lines.iter().enumerate() {
        spots.windows(2).fold(0.0, |along, pair| {
            segments.push((line, along, pair[0], pair[1]));
            along + flat_distance(&pair[0], &pair[1])
        });
    }
    segments.sort_by(|a, b| a.2[0].min(a.3[0]).total_cmp(&b.2[0].min(b.3[0])));
    let mut found = Vec::new();
    for (i, first @ (_, _, a, b)) in segments.iter().enumerate() {
        for second @ (_, _, c, d) in
            segments[i + 1..].iter().take_while(|next| next.2[0].min(next.3[0]) <= a[0].max(b[0]))
        {
            let cross =
                |p: &Spot, q: &Spot, r: &Spot, s: &Spot| (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0]);
            let area = cross(a, b, c, d);
            let (s, t) = (cross(a, c, c, d) / area, cross(a, c, a, b) / area);
            let (p, q) = (between(a, b, s), between(c, d, t));
            // Strands at one height meet, or come too close for a picture of this size.
            if (0.0..1.0).contains(&s) && (0.0..1.0).contains(&t) && (p[2] - q[2]).abs() > 0.7 {
                let (under, at) = if p[2] < q[2] { (first, p) } else { (second, q) };
                let sine = area.abs() / (flat_distance(a, b) * flat_distance(c, d));
                found.push(Crossing { line: under.0, along: under.1 + flat_distance(&under.2, &at), at, sine });
            }
        }
    }
    found
}

/// The runs of each projected line that are left between the gaps.
pub fn with_gaps(lines: &[Vec<Spot>]) -> Vec<Vec<Vec<Spot>>> {
    if lines.iter().flatten().all(|spot| spot[2] == 0.0) {
        return lines.iter().map(|line| vec![line.clone()]).collect();
    }
    let all = crossings(lines);
    let cut = |(line, spots): (usize, &Vec<Spot>)| {
        let mut gaps: Vec<(f64, f64)> = all
            .iter()
            .filter(|c| c.line == line)
            .map(|c| (c.along, GAP / c.sine.max(0.4)))
            .map(|(at, half)| (at - half, at + half))
            .collect();
        let length: f64 = spots.windows(2).map(|pair| flat_distance(&pair[0], &pair[1])).sum();
        if distance(&spots[0], &spots[spots.len() - 1]) < 0.01 {
            gaps = gaps
                .iter()
                .flat_map(|gap| [-length, 0.0, length].map(|shift| (gap.0 + shift, gap.1 + shift)))
                .collect();
        }
        gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut runs, mut from) = (Vec::new(), 0.0f64);
        for (start, end) in gaps.into_iter().chain([(length, length)]) {
            runs.extend((start.min(length) > from).then(|| stretch(spots, from, start)));
            from = from.max(end);
        }
        runs
    };
    lines.iter().enumerate().map(cut).collect()
}

/// The part of a line between two distances along it.
fn stretch(spots: &[Spot], from: f64, to: f64) -> Vec<Spot> {
    let (mut part, mut along) = (Vec::new(), 0.0);
    for pair in spots.windows(2) {
        let step = flat_distance(&pair[0], &pair[1]);
        if along + step > from && along < to && step > 0.0 {
            part.extend(part.is_empty().then(|| between(&pair[0], &pair[1], ((from - along) / step).max(0.0))));
            part.push(between(&pair[0], &pair[1], ((to - along) / step).min(1.0)));
        }
        along += step;
    }
    part
}

/// The view in which the lines cross least: seldom, squarely, and away from the marks and from other
/// crossings. Among such views, one in which they are spread out.
pub fn best_view(lines: &[Line], marks: &[Spot], proportions: Spot) -> (f64, f64) {
    let coarse: Vec<Vec<Spot>> = lines.iter().map(|line| thinned(&line.spots, 0.004)).collect();
    let seen = |view: (f64, f64)| {
        let camera = Camera::new(proportions, Some(view), [400.0; 2]);
        let project = |spots: &[Spot]| spots.iter().map(|spot| camera.project(spot)).collect::<Vec<Spot>>();
        (coarse.iter().map(|spots| project(spots)).collect::<Vec<_>>(), project(marks))
    };
    let azimuths = [35.0, 55.0, 20.0, 70.0].into_iter().flat_map(|a| [a, a - 90.0, a + 90.0, a - 180.0]);
    let views = azimuths.flat_map(|azimuth| [25.0, 12.0, 40.0, 55.0, 68.0, 80.0].map(|elevation| (azimuth, elevation)));
    let oddness = |view: (f64, f64)| {
        (view.1 - 25.0).abs() / 60.0 + (view.1 - 55.0).max(0.0) / 25.0 + (view.0 - 35.0).abs() / 900.0
    };
    let mut ranked: Vec<_> = views.map(|view| (foreshortening(&seen(view).0) + oddness(view), view)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut least, mut best) = (f64::MAX, ranked[0].1);
    for (cost, view) in ranked {
        // Crossings only add to the cost.
        if cost >= least {
            break;
        }
        let (flat, marks) = seen(view);
        let cost = cost + clutter(&flat, marks, least - cost);
        if cost < least {
            (least, best) = (cost, view);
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
