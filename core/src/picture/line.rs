//! Polylines in a viewport: joining, clipping and thinning them.

use std::collections::HashMap;

use super::viewport::{Spot, between, deviation};

#[derive(Clone)]
pub struct Line {
    pub spots: Vec<Spot>,
    pub component: usize,
    /// Whether its start, and its end, go on to infinity.
    pub open: [bool; 2],
    /// Whether it is an edge that a region leaves out.
    pub is_dashed: bool,
}

impl Line {
    pub fn plain(spots: Vec<Spot>, component: usize) -> Self {
        Self { spots, component, open: [false; 2], is_dashed: false }
    }

    /// The parts inside the window.
    pub fn clipped(&self) -> Vec<Self> {
        let mut runs: Vec<Vec<Spot>> = Vec::new();
        let mut is_inside = false;
        for pair in self.spots.windows(2) {
            let Some([enter, leave]) = visible_shares(&pair[0], &pair[1]) else {
                is_inside = false;
                continue;
            };
            let end = between(&pair[0], &pair[1], leave);
            match runs.last_mut() {
                Some(run) if is_inside => run.push(end),
                _ => runs.push(vec![between(&pair[0], &pair[1], enter), end]),
            }
            is_inside = leave == 1.0;
        }
        let (count, [is_open_at_start, is_open_at_end]) = (runs.len(), self.open);
        let part =
            |(i, spots)| Self { spots, open: [is_open_at_start && i == 0, is_open_at_end && i + 1 == count], ..*self };
        runs.into_iter().enumerate().map(part).collect()
    }
}

/// How far along a segment it enters the window, and how far it leaves it.
fn visible_shares(from: &Spot, to: &Spot) -> Option<[f64; 2]> {
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for (a, b) in from.iter().zip(to).filter(|(a, b)| a.abs() > 1.0 || b.abs() > 1.0) {
        let [s, t] = [-1.0, 1.0].map(|wall| (wall - a) / (b - a));
        (enter, leave) = (enter.max(s.min(t)), leave.min(s.max(t)));
    }
    (enter <= leave).then_some([enter, leave])
}

/// A line, with the vertex at each end at which it may be joined to another.
pub struct Piece {
    pub line: Line,
    pub start: Option<usize>,
    pub end: Option<usize>,
}

impl Piece {
    fn reverse(&mut self) {
        self.line.spots.reverse();
        self.line.open.reverse();
        std::mem::swap(&mut self.start, &mut self.end);
    }

    fn looks_like(&self, other: &Self) -> bool {
        self.line.is_dashed == other.line.is_dashed && self.line.component == other.line.component
    }

    /// One end of `next` is at the end of this.
    fn append(&mut self, mut next: Self) {
        if next.start != self.end {
            next.reverse();
        }
        self.line.spots.extend(&next.line.spots[1..]);
        self.line.open[1] = next.line.open[1];
        self.end = next.end;
    }
}

/// Joins the pieces at the vertices that are plain.
pub fn joined(pieces: Vec<Piece>, is_plain: impl Fn(usize) -> bool) -> Vec<Line> {
    let mut at: HashMap<usize, Vec<usize>> = HashMap::new();
    for (i, piece) in pieces.iter().enumerate() {
        for vertex in [piece.start, piece.end].into_iter().flatten().filter(|&vertex| is_plain(vertex)) {
            at.entry(vertex).or_default().push(i);
        }
    }
    let mut left: Vec<Option<Piece>> = pieces.into_iter().map(Some).collect();
    let mut lines = Vec::new();
    for i in 0..left.len() {
        let Some(mut whole) = left[i].take() else { continue };
        // First at its end, and then at its start.
        for _ in 0..2 {
            while let Some(neighbours) = whole.end.and_then(|vertex| at.get(&vertex))
                && let Some(next) = neighbours.iter().find_map(|&j| left[j].take_if(|next| next.looks_like(&whole)))
            {
                whole.append(next);
            }
            whole.reverse();
        }
        lines.push(whole.line);
    }
    lines
}

/// Drops the points that matter by less than `tolerance` (Douglas and Peucker 1973).
pub fn thinned(spots: &[Spot], tolerance: f64) -> Vec<Spot> {
    let (mut kept, mut open) = (vec![0], vec![spots.len() - 1]);
    while let Some(&to) = open.last() {
        let from = kept[kept.len() - 1];
        let deviations = (from + 1..to).map(|i| (i, deviation(&spots[i], &spots[from], &spots[to])));
        match deviations.max_by(|(_, a), (_, b)| a.total_cmp(b)) {
            Some((i, worst)) if worst > tolerance => open.push(i),
            _ => kept.extend(open.pop()),
        }
    }
    kept.into_iter().map(|i| spots[i]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on_axis(xs: &[f64]) -> Vec<Spot> {
        xs.iter().map(|&x| [x, 0.0, 0.0]).collect()
    }

    #[test]
    fn a_line_that_leaves_and_returns_has_two_parts_and_keeps_its_outer_arrows() {
        let parts = Line { open: [true; 2], ..Line::plain(on_axis(&[-3.0, 1.0, 5.0, 3.0, -1.0]), 0) }.clipped();
        let [first, second] = &parts[..] else { panic!("there are two parts") };
        assert_eq!((first.spots[0][0], first.open), (-1.0, [true, false]));
        assert_eq!((&second.spots, second.open), (&on_axis(&[1.0, -1.0]), [false, true]));
    }

    #[test]
    fn pieces_are_joined_only_at_plain_vertices() {
        let piece = |[start, end]: [usize; 2]| Piece {
            line: Line::plain(on_axis(&[start as f64, end as f64]), 0),
            start: Some(start),
            end: Some(end),
        };
        let lines = joined([[1, 2], [1, 0], [2, 3]].map(piece).into(), |vertex| vertex != 2);
        let spots: Vec<Vec<Spot>> = lines.into_iter().map(|line| line.spots).collect();
        assert_eq!(spots, [on_axis(&[0.0, 1.0, 2.0]), on_axis(&[2.0, 3.0])]);
    }
}
