//! Which points of a sweep become vertices, and the x and y that they get.
//!
//! A small graph has a vertex for every strand and site. A large one starts with the ends of the runs,
//! joined by chords, and a run gains vertices until each chord passes each vertex beside it on the right
//! side. The gap between neighbours is linear from one vertex to the next, so the order on every line is
//! then that of the sweep. Each round adds a vertex, so the rounds end.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::graph::turn;
use super::runs::Runs;
use super::{Link, Point, Sweep};
use crate::algebra::lazy::refine;
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::roots::simplest_between;
use crate::computation::progress;
use crate::flint::Ball;

/// A sweep with at most this many strands and sites gets a vertex for each.
pub const MOST_WHEN_FULL: usize = 600;

pub struct Placement<'a> {
    sweep: &'a Sweep,
    pub runs: Runs,
    /// Strips and columns, alternately.
    pub lines: Vec<Line>,
    /// For each run, the lines on which it has a vertex.
    pub stops: Vec<BTreeSet<usize>>,
}

pub struct Line {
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

impl<'a> Placement<'a> {
    pub fn new(sweep: &'a Sweep, most_when_full: usize) -> Self {
        let runs = Runs::new(sweep);
        let is_full = runs.through.iter().map(Vec::len).sum::<usize>() <= most_when_full;
        let chosen = first_vertices(sweep, &runs, is_full);
        let mut stops: Vec<BTreeSet<usize>> =
            runs.all.iter().map(|run| run.lines(sweep).into_inner()).map(|(from, to)| [from, to].into()).collect();
        for (line, indices) in chosen.iter().enumerate() {
            for run in indices.iter().filter_map(|&index| runs.through[line][index]) {
                stops[run].insert(line);
            }
        }
        let chosen: Vec<(usize, BTreeSet<usize>)> = chosen.into_iter().enumerate().collect();
        let lines = progress::map("placing the vertices", &chosen, |(line, indices)| Line::new(sweep, *line, indices));
        let mut placement = Self { sweep, runs, lines, stops };
        if !is_full {
            placement.untangle();
        }
        placement
    }

    fn untangle(&mut self) {
        let chords =
            self.stops.iter().enumerate().flat_map(|(run, own)| own.iter().map(move |&from| Chord { run, from }));
        let mut doubtful: Vec<Chord> = chords.collect();
        while !doubtful.is_empty() {
            let faults = progress::map("placing the vertices", &doubtful, |&chord| {
                let line = self.fault(chord)?;
                let y = &self.sweep.point(line, self.runs.all[chord.run].index_on(self.sweep, line))[1];
                Some((chord, line, refine(|bits| Some(y.ball(bits)).filter(Ball::is_finite)).centre()))
            });
            let mut changed = BTreeSet::new();
            for (chord, line, y) in faults.into_iter().flatten() {
                let index = self.runs.all[chord.run].index_on(self.sweep, line);
                self.lines[line].insert(index, &y);
                self.stops[chord.run].insert(line);
                changed.extend([chord, Chord { from: line, ..chord }]);
                changed.extend([index.wrapping_sub(1), index + 1].into_iter().filter_map(|other| {
                    let run = (*self.runs.through[line].get(other)?)?;
                    Some(Chord { run, from: *self.stops[run].range(..line).next_back()? })
                }));
            }
            doubtful = changed.into_iter().collect();
        }
    }

    /// The middle one of the lines on which a chord is on the wrong side of a vertex beside it.
    fn fault(&self, Chord { run, from }: Chord) -> Option<usize> {
        let (to, run) = (*self.stops[run].range(from + 1..).next()?, &self.runs.all[run]);
        let vertex = |line: usize, index: usize| {
            let Line { x, heights, .. } = &self.lines[line];
            Some([x.clone(), heights.get(&index)?.clone()])
        };
        let [start, end] = [from, to].map(|line| vertex(line, run.index_on(self.sweep, line)).expect("a stop"));
        let is_wrong = |&line: &usize| {
            let index = run.index_on(self.sweep, line);
            vertex(line, index + 1).is_some_and(|above| !turn(&start, &end, &above).is_positive())
                || vertex(line, index.wrapping_sub(1)).is_some_and(|below| !turn(&start, &end, &below).is_negative())
        };
        let wrong: Vec<usize> = (from + 1..to).filter(is_wrong).collect();
        wrong.get(wrong.len() / 2).copied()
    }
}

/// For each line, the strands or sites that get a vertex in any case.
fn first_vertices(sweep: &Sweep, runs: &Runs, is_full: bool) -> Vec<BTreeSet<usize>> {
    let on_line = |(line, through): (usize, &Vec<Option<usize>>)| {
        let is_open = |link: &Link| !matches!(link, Link::Site(_));
        let strands = || sweep.strips[line / 2].strands.iter();
        let is_whole = is_full || (line % 2 == 0 && strands().any(|strand| strand.links.iter().any(is_open)));
        (0..through.len()).filter(|&index| is_whole || through[index].is_none()).collect()
    };
    let mut chosen: Vec<BTreeSet<usize>> = runs.through.iter().enumerate().map(on_line).collect();
    // Two runs with the same ends would be one edge.
    let mut by_ends: BTreeMap<[[usize; 2]; 2], Vec<usize>> = BTreeMap::new();
    for (index, run) in runs.all.iter().enumerate() {
        let (from, to) = run.lines(sweep).into_inner();
        by_ends.entry([from, to].map(|line| [line, run.index_on(sweep, line)])).or_default().push(index);
    }
    for run in by_ends.values().filter(|twins| twins.len() > 1).flatten().map(|&index| &runs.all[index]) {
        let line = 2 * (run.first + run.strands.len() / 2);
        chosen[line].insert(run.index_on(sweep, line));
    }
    chosen
}

impl Line {
    fn new(sweep: &Sweep, line: usize, indices: &BTreeSet<usize>) -> Self {
        let k = line / 2;
        let neighbours = &sweep.strips[k.saturating_sub(1 - line % 2)..sweep.strips.len().min(k + 2)];
        let widths = neighbours.windows(2).map(|pair| Rational::from(&pair[1].x - &pair[0].x) >> 5u32);
        let slack = widths.min().unwrap_or((1, 16).into());
        let x = if line.is_multiple_of(2) {
            sweep.strips[k].x.clone()
        } else {
            let [before, after] = [k, k + 1].map(|strip| sweep.strips[strip].x.clone());
            let enclosure = |bits| Some(sweep.columns[k].edges[0].ball(bits)).filter(Ball::is_finite).map(|x| x.ends());
            refine(|bits| {
                let (low, high) = enclosure(bits)?;
                let room = Rational::from(&low - &before).min(Rational::from(&after - &high)) >> 3u32;
                let room = (room > Rational::from(&high - &low) << 5u32).then(|| room.min(slack.clone()))?;
                Some(simplest_between(&(low - &room), &(high + room)))
            })
        };
        let indices: Vec<usize> = indices.iter().copied().collect();
        let levels: Vec<&[usize]> = indices.chunk_by(|&a, &b| sweep.level(line, a) == sweep.level(line, b)).collect();
        let ys: Vec<Number> = levels.iter().map(|level| sweep.point(line, level[0])[1].clone()).collect();
        let heights =
            levels.iter().zip(nearby(&ys, &slack)).flat_map(|(level, y)| level.iter().map(move |&i| (i, y.clone())));
        Self { x, heights: heights.collect(), slack }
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
    pub(super) fn point(&self, line: usize, index: usize) -> &Point {
        if line.is_multiple_of(2) {
            &self.strips[line / 2].strands[index].at
        } else {
            &self.columns[line / 2].sites[index].at
        }
    }

    pub(super) fn level(&self, line: usize, index: usize) -> usize {
        if line.is_multiple_of(2) { index } else { self.columns[line / 2].sites[index].level }
    }
}

/// Simple ascending rationals near some numbers. Those ascend too, but for points of a slab, which have
/// different x; only the order of the rationals matters.
pub fn nearby(numbers: &[Number], slack: &Rational) -> Vec<Rational> {
    let needed = |pair: &[Number]| {
        refine(|bits| {
            let gap = pair[1].ball(bits) - pair[0].ball(bits);
            (gap.radius_exponent() + 8 < gap.exponent() || (bits > 16 * PATIENCE && gap.is_finite())).then_some(bits)
        })
    };
    let bits: Vec<u32> = numbers.windows(2).map(needed).collect();
    let beside = |i: usize| i.saturating_sub(1)..bits.len().min(i + 1);
    let enclosure = |i: usize| {
        let least = bits[beside(i)].iter().copied().max().unwrap_or(0);
        refine(|bits| Some(numbers[i].ball(bits.max(least))).filter(Ball::is_finite)).ends()
    };
    let boxes: Vec<(Rational, Rational)> = (0..numbers.len()).map(enclosure).collect();
    let gaps: Vec<Rational> = boxes.windows(2).map(|pair| Rational::from(&pair[1].0 - &pair[0].1).abs() >> 3).collect();
    let mut found: Vec<Rational> = Vec::new();
    for (i, (low, high)) in boxes.iter().enumerate() {
        let room = gaps[beside(i)].iter().fold(slack, Ord::min);
        let simple = simplest_between(&(low.clone() - room), &(high.clone() + room));
        found.push(match found.last() {
            Some(last) if *last >= simple => last.clone() + (slack.clone() >> 4u32),
            _ => simple,
        });
    }
    found
}
