//! Where one line on the page passes under another, and the gap that it leaves there.

use std::ops::Range;

use super::viewport::{Spot, between, distance};

/// Half the length of a gap, in pixels.
const GAP: f64 = 5.0;

/// Where one projected line passes under another.
pub struct Crossing {
    line: usize,
    /// How far along the line, in pixels.
    along: f64,
    pub at: Spot,
    /// The sine of the angle between the two.
    pub sine: f64,
}

pub fn flat_distance(a: &Spot, b: &Spot) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

struct Segment {
    line: usize,
    /// How far along the line it starts, in pixels.
    along: f64,
    from: Spot,
    to: Spot,
}

impl Segment {
    fn left(&self) -> f64 {
        self.from[0].min(self.to[0])
    }

    fn right(&self) -> f64 {
        self.from[0].max(self.to[0])
    }

    fn crossing(&self, other: &Self) -> Option<Crossing> {
        let (a, b, c, d) = (&self.from, &self.to, &other.from, &other.to);
        let cross =
            |p: &Spot, q: &Spot, r: &Spot, s: &Spot| (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0]);
        let area = cross(a, b, c, d);
        let (s, t) = (cross(a, c, c, d) / area, cross(a, c, a, b) / area);
        if !(0.0..1.0).contains(&s) || !(0.0..1.0).contains(&t) {
            return None;
        }
        let (p, q) = (between(a, b, s), between(c, d, t));
        // Strands at one height meet, or come too close for a picture of this size.
        if (p[2] - q[2]).abs() <= 0.7 {
            return None;
        }
        let (under, at) = if p[2] < q[2] { (self, p) } else { (other, q) };
        let sine = area.abs() / (flat_distance(a, b) * flat_distance(c, d));
        Some(Crossing { line: under.line, along: under.along + flat_distance(&under.from, &at), at, sine })
    }
}

pub fn crossings(lines: &[Vec<Spot>]) -> Vec<Crossing> {
    let mut segments = Vec::new();
    for (line, spots) in lines.iter().enumerate() {
        let mut along = 0.0;
        for pair in spots.windows(2) {
            segments.push(Segment { line, along, from: pair[0], to: pair[1] });
            along += flat_distance(&pair[0], &pair[1]);
        }
    }
    segments.sort_by(|a, b| a.left().total_cmp(&b.left()));
    let mut found = Vec::new();
    for (i, first) in segments.iter().enumerate() {
        let overlapping = segments[i + 1..].iter().take_while(|second| second.left() <= first.right());
        found.extend(overlapping.filter_map(|second| first.crossing(second)));
    }
    found
}

/// The runs of each projected line that are left between the gaps.
pub fn with_gaps(lines: &[Vec<Spot>]) -> Vec<Vec<Vec<Spot>>> {
    if lines.iter().flatten().all(|spot| spot[2] == 0.0) {
        return lines.iter().map(|line| vec![line.clone()]).collect();
    }
    let mut gaps = vec![Vec::new(); lines.len()];
    for Crossing { line, along, sine, .. } in crossings(lines) {
        let half = GAP / sine.max(0.4);
        gaps[line].push(along - half..along + half);
    }
    lines.iter().zip(gaps).map(|(spots, gaps)| without(spots, gaps)).collect()
}

/// The runs of a line outside some ranges of the distance along it. On a closed line those wrap around.
fn without(spots: &[Spot], mut gaps: Vec<Range<f64>>) -> Vec<Vec<Spot>> {
    let length: f64 = spots.windows(2).map(|pair| flat_distance(&pair[0], &pair[1])).sum();
    if distance(&spots[0], &spots[spots.len() - 1]) < 0.01 {
        gaps = gaps
            .iter()
            .flat_map(|gap| [-length, 0.0, length].map(|shift| gap.start + shift..gap.end + shift))
            .collect();
    }
    gaps.sort_by(|a, b| a.start.total_cmp(&b.start));
    gaps.push(length..length);
    let (mut runs, mut from) = (Vec::new(), 0.0f64);
    for gap in gaps {
        if gap.start.min(length) > from {
            runs.push(stretch(spots, from, gap.start));
        }
        from = from.max(gap.end);
    }
    runs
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_line_gets_a_gap_and_lines_that_meet_get_none() {
        let runs = |height: f64| {
            with_gaps(&[vec![[-16.0, 0.0, 1.0], [16.0, 0.0, 1.0]], vec![[0.0, -16.0, height], [0.0, 16.0, height]]])
        };
        let [upper, lower] = &runs(-9.0)[..] else { panic!("there are two lines") };
        assert_eq!(upper.len(), 1);
        assert_eq!([lower[0][1][1], lower[1][0][1]], [-GAP, GAP]);
        assert!(runs(1.0).iter().all(|line| line.len() == 1));
    }
}
