//! Which points of a sweep become vertices, and the x and y that they get.
//!
//! A small graph has a vertex for every strand and site. A large one starts with the ends of the runs,
//! joined by chords, and a run gains vertices until each chord passes each vertex beside it on the right
//! side. The gap between neighbours is linear from one vertex to the next, so the order on every line is
//! then that of the sweep. Each round adds a vertex, so the rounds end.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::graph::turn;
use super::runs::{Line, Run, Runs};
use super::{Point, Strand, Sweep};
use crate::algebra::lazy::refine;
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::polynomials::Y;
use crate::algebra::samples::{is_plain, simplest_between};
use crate::computation::progress;

/// A sweep with at most this many strands and sites gets a vertex for each.
pub const MOST_WHEN_FULL: usize = 600;

pub struct Placement<'a> {
    sweep: &'a Sweep,
    pub runs: Runs,
    /// By the number of each [`Line`].
    pub lines: Vec<PlacedLine>,
    /// For each run, the lines on which it has a vertex.
    pub stops: Vec<BTreeSet<usize>>,
}

pub struct PlacedLine {
    pub x: Rational,
    /// How far a vertex may be moved to get simple coordinates.
    pub slack: Rational,
    /// The y of each vertex, by the index of its strand or site.
    pub heights: BTreeMap<usize, Rational>,
}

/// The edge of a run that starts on a line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Chord {
    run: usize,
    from: usize,
}

/// A line on which a chord passes a vertex on the wrong side, and about where its run is there.
struct Fault {
    chord: Chord,
    line: usize,
    y: Rational,
}

impl<'a> Placement<'a> {
    pub fn new(sweep: &'a Sweep, most_when_full: usize) -> Self {
        let runs = Runs::new(sweep);
        let is_full = runs.through.iter().map(Vec::len).sum::<usize>() <= most_when_full;
        let chosen = first_vertices(sweep, &runs, is_full);
        let mut stops: Vec<BTreeSet<usize>> = runs.all.iter().map(|run| run.end_lines(sweep).into()).collect();
        for (line, indices) in chosen.iter().enumerate() {
            for run in indices.iter().filter_map(|&index| runs.through[line][index]) {
                stops[run].insert(line);
            }
        }
        let numbers: Vec<usize> = (0..chosen.len()).collect();
        let lines = progress::map("placing the vertices", &numbers, |&line| {
            PlacedLine::new(sweep, Line::numbered(line), &chosen[line])
        });
        let mut placement = Self { sweep, runs, lines, stops };
        if !is_full {
            placement.untangle();
        }
        placement
    }

    fn untangle(&mut self) {
        let mut doubtful = Vec::new();
        for (run, stops) in self.stops.iter().enumerate() {
            doubtful.extend(stops.iter().map(|&from| Chord { run, from }));
        }
        while !doubtful.is_empty() {
            let faults = progress::map("placing the vertices", &doubtful, |&chord| self.fault(chord));
            let mut changed = BTreeSet::new();
            for fault in faults.into_iter().flatten() {
                self.mend(&fault, &mut changed);
            }
            doubtful = changed.into_iter().collect();
        }
    }

    /// At the middle one of the lines on which the chord is wrong.
    fn fault(&self, chord: Chord) -> Option<Fault> {
        let to = *self.stops[chord.run].range(chord.from + 1..).next()?;
        let index_on = |line: usize| self.runs.all[chord.run].index_on(self.sweep, line);
        let ends = [chord.from, to]
            .map(|line| self.lines[line].vertex(index_on(line)).expect("a run has a vertex at each of its stops"));
        let is_wrong = |&line: &usize| !self.lines[line].is_passed_in_order(&ends, index_on(line));
        let wrong: Vec<usize> = (chord.from + 1..to).filter(is_wrong).collect();
        let line = *wrong.get(wrong.len() / 2)?;
        let y = self.sweep.point(Line::numbered(line), index_on(line))[Y].finite_ball(0).centre();
        Some(Fault { chord, line, y })
    }

    /// Adds a vertex. The two parts of the chord are then in doubt, and so are the chords that pass beside it.
    fn mend(&mut self, &Fault { chord, line, ref y }: &Fault, doubtful: &mut BTreeSet<Chord>) {
        let index = self.runs.all[chord.run].index_on(self.sweep, line);
        self.lines[line].insert(index, y);
        self.stops[chord.run].insert(line);
        doubtful.extend([chord, Chord { from: line, ..chord }]);
        for neighbour in [index.wrapping_sub(1), index + 1] {
            if let Some(&Some(run)) = self.runs.through[line].get(neighbour)
                && let Some(&from) = self.stops[run].range(..line).next_back()
            {
                doubtful.insert(Chord { run, from });
            }
        }
    }
}

/// For each line, the strands or sites that get a vertex in any case: those in which runs end, and all
/// those of a strip in which a strand goes to infinity.
fn first_vertices(sweep: &Sweep, runs: &Runs, is_full: bool) -> Vec<BTreeSet<usize>> {
    let mut chosen: Vec<BTreeSet<usize>> = Vec::new();
    for (line, through) in runs.through.iter().enumerate() {
        let is_whole = match Line::numbered(line) {
            Line::Strip(k) => is_full || sweep.strips[k].strands.iter().any(Strand::is_unbounded),
            Line::Column(_) => is_full,
        };
        chosen.push((0..through.len()).filter(|&index| is_whole || through[index].is_none()).collect());
    }
    for run in twins(sweep, runs) {
        let middle = Line::Strip(run.first + run.strands.len() / 2).number();
        chosen[middle].insert(run.index_on(sweep, middle));
    }
    chosen
}

/// The runs that share both ends with another. Without a vertex between, they would be one edge.
fn twins<'a>(sweep: &Sweep, runs: &'a Runs) -> impl Iterator<Item = &'a Run> + use<'a> {
    let mut by_ends: BTreeMap<_, Vec<&Run>> = BTreeMap::new();
    for run in &runs.all {
        let ends = run.end_lines(sweep).map(|line| (line, run.index_on(sweep, line)));
        by_ends.entry(ends).or_default().push(run);
    }
    by_ends.into_values().filter(|alike| alike.len() > 1).flatten()
}

impl PlacedLine {
    /// With a vertex for the strands or sites that have these indices.
    fn new(sweep: &Sweep, line: Line, indices: &BTreeSet<usize>) -> Self {
        let slack = sweep.slack(line);
        let x = match line {
            Line::Strip(k) => sweep.strips[k].x.clone(),
            Line::Column(k) => sweep.x_near_column(k, &slack),
        };
        let indices: Vec<usize> = indices.iter().copied().collect();
        let levels: Vec<&[usize]> = indices.chunk_by(|&a, &b| sweep.level(line, a) == sweep.level(line, b)).collect();
        let ys: Vec<Number> = levels.iter().map(|level| sweep.point(line, level[0])[Y].clone()).collect();
        let mut heights = BTreeMap::new();
        for (level, y) in levels.iter().zip(nearby(&ys, &slack)) {
            heights.extend(level.iter().map(|&index| (index, y.clone())));
        }
        Self { x, slack, heights }
    }

    fn vertex(&self, index: usize) -> Option<[Rational; 2]> {
        let y = self.heights.get(&index)?;
        Some([self.x.clone(), y.clone()])
    }

    /// Whether a chord from left to right, which stands for this index, passes strictly between the vertices
    /// of the two neighbours, as far as they have any.
    fn is_passed_in_order(&self, [start, end]: &[[Rational; 2]; 2], index: usize) -> bool {
        self.vertex(index + 1).is_none_or(|above| turn(start, end, &above).is_positive())
            && self.vertex(index.wrapping_sub(1)).is_none_or(|below| turn(start, end, &below).is_negative())
    }

    /// Adds a vertex in its place among the others, and near `y` if that is there.
    fn insert(&mut self, index: usize, y: &Rational) {
        let below = self.heights.range(..index).next_back().map(|(_, y)| y.clone());
        let above = self.heights.range(index..).next().map(|(_, y)| y.clone());
        let floor = below.unwrap_or_else(|| above.iter().fold(y, Ord::min).clone() - &self.slack);
        let ceiling = above.unwrap_or_else(|| y.max(&floor).clone() + &self.slack);
        let centre = if floor < *y && *y < ceiling { y.clone() } else { Rational::from(&floor + &ceiling) >> 1u32 };
        let room = Rational::from(&centre - &floor).min(ceiling - &centre).min(self.slack.clone()) >> 3u32;
        self.heights.insert(index, simplest_between(&(centre.clone() - &room), &(centre + room)));
    }
}

impl Sweep {
    /// The point of a strand or site, by its line and its index there.
    pub(super) fn point(&self, line: Line, index: usize) -> &Point {
        match line {
            Line::Strip(k) => &self.strips[k].strands[index].at,
            Line::Column(k) => &self.columns[k].sites[index].at,
        }
    }

    fn level(&self, line: Line, index: usize) -> usize {
        match line {
            Line::Strip(_) => index,
            Line::Column(k) => self.columns[k].sites[index].level,
        }
    }

    /// A small part of the distance between the samples around a line.
    fn slack(&self, line: Line) -> Rational {
        let around = match line {
            Line::Strip(k) => k.saturating_sub(1)..self.strips.len().min(k + 2),
            Line::Column(k) => k..k + 2,
        };
        let widths = self.strips[around].windows(2).map(|pair| Rational::from(&pair[1].x - &pair[0].x));
        widths.min().map_or((1, 16).into(), |width| width >> 5u32)
    }

    /// A simple rational strictly between the samples beside the column. The column is too, so a narrow enough
    /// enclosure of it leaves room.
    fn x_near_column(&self, k: usize, slack: &Rational) -> Rational {
        let (before, after) = (&self.strips[k].x, &self.strips[k + 1].x);
        refine(|bits| {
            let x = self.columns[k].edges[0].ball(bits);
            if !x.is_finite() {
                return None;
            }
            let (low, high) = x.ends();
            let room = Rational::from(&low - before).min(Rational::from(after - &high)) >> 3u32;
            if room <= Rational::from(&high - &low) << 5u32 {
                return None;
            }
            let room = room.min(slack.clone());
            Some(simplest_between(&(low - &room), &(high + room)))
        })
    }
}

/// A precision at which the gap between two numbers is plain, or else at which to give up on that.
fn bits_to_part(low: &Number, high: &Number) -> u32 {
    refine(|bits| {
        let gap = high.ball(bits) - low.ball(bits);
        (is_plain(&gap) || (bits > 16 * PATIENCE && gap.is_finite())).then_some(bits)
    })
}

/// Simple ascending rationals near some numbers. Those ascend too, but for points of a slab, which have
/// different x; only the order of the rationals matters.
pub fn nearby(numbers: &[Number], slack: &Rational) -> Vec<Rational> {
    let bits: Vec<u32> = numbers.windows(2).map(|pair| bits_to_part(&pair[0], &pair[1])).collect();
    let gaps_beside = |i: usize| i.saturating_sub(1)..bits.len().min(i + 1);
    let enclosure = |i: usize| numbers[i].finite_ball(bits[gaps_beside(i)].iter().copied().max().unwrap_or(0));
    let (lows, highs): (Vec<Rational>, Vec<Rational>) = (0..numbers.len()).map(|i| enclosure(i).ends()).unzip();
    let rooms: Vec<Rational> = (0..bits.len()).map(|i| Rational::from(&lows[i + 1] - &highs[i]).abs() >> 3).collect();
    let mut found: Vec<Rational> = Vec::new();
    for (i, (low, high)) in lows.into_iter().zip(highs).enumerate() {
        let room = rooms[gaps_beside(i)].iter().fold(slack, Ord::min);
        let simple = simplest_between(&(low - room), &(high + room));
        found.push(match found.last() {
            Some(last) if *last >= simple => last.clone() + (slack.clone() >> 4u32),
            _ => simple,
        });
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, number, sqrt, xy};
    use crate::algebra::real_field::RealField;
    use crate::plane;

    #[test]
    fn nearby_rationals_ascend_even_where_the_numbers_do_not() {
        let slack = Rational::from((1, 16));
        assert_eq!(nearby(&[number(1), sqrt(2)], &slack), [Rational::from(1), (7, 5).into()]);
        assert!(nearby(&[3, 2, 2].map(number), &slack).is_sorted_by(|a, b| a < b));
    }

    #[test]
    fn a_chord_through_a_neighbour_is_wrong() {
        let line = PlacedLine { x: 0.into(), slack: 1.into(), heights: [(0, 0.into()), (2, 2.into())].into() };
        let level = |y: i32| [-1, 1].map(|x| [x, y].map(Rational::from));
        assert_eq!([0, 1, 2].map(|y| line.is_passed_in_order(&level(y), 1)), [false, true, false]);
    }

    #[test]
    fn a_run_gains_a_vertex_only_where_its_chord_is_wrong() {
        // A parabola, and an isolated point on line 1. The samples are at -1 and 1, so the chord is y = 8.
        let [x, y] = xy();
        let stops = |height: i64| {
            let equation = (&y - int(8) * x.pow(2)) * (x.pow(2) + (&y - int(height)).pow(2));
            let sweep = plane::sweep(&equation, &RealField::default());
            Placement::new(&sweep, 0).stops.remove(0)
        };
        assert_eq!(stops(1), [0, 1, 2].into());
        assert_eq!(stops(-1), [0, 2].into());
    }
}
