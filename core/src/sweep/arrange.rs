//! Ordering courses that meet only at known nodes (Bentley and Ottmann 1979).
//!
//! Each strip inherits its order from the one before, so only what starts in a column is compared. The
//! work that takes arithmetic grows with the nodes, and not with the strands that pass them.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use rug::Rational;

use super::course::{Course, Position};
use super::{Link, Strand, Strip, strip_beside};
use crate::algebra::number::Number;
use crate::algebra::polynomials::Y;
use crate::algebra::side::Side;
use crate::computation::progress;

/// A stretch of a course that meets no other, even in the projection along z, but at its ends.
pub struct Track {
    pub course: Arc<dyn Course>,
    /// Not empty.
    pub strips: Range<usize>,
    /// At its left and right end, unless that is at infinity.
    pub nodes: [Option<usize>; 2],
}

/// What takes one level of a column.
pub struct Node {
    pub y: Number,
    /// False if it gathers points that may have tracks between them.
    pub is_one_point: bool,
}

/// What a level of a column holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Holds {
    Node(usize),
    /// One that passes.
    Track(usize),
}

impl Holds {
    pub fn node(self) -> Option<usize> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

/// How a track ends at a column.
pub enum Tip {
    Node(usize),
    /// At infinity.
    Open(Link),
}

/// A track, with its point over the sample of a strip.
struct Entry {
    track: usize,
    at: Position,
}

impl Entry {
    fn new(tracks: &[Track], track: usize, x: &Number) -> Self {
        Self { track, at: Position::on(&tracks[track].course, x) }
    }

    fn compare(&self, other: &Self) -> Ordering {
        self.at[Y].compare_distinct(&other.at[Y])
    }
}

/// The tracks that start in one strip from one node, or from infinity.
struct Fan {
    strip: usize,
    source: Option<usize>,
    /// From the bottom up.
    entries: Vec<Entry>,
}

pub struct Arrangement<'a> {
    tracks: &'a [Track],
    nodes: &'a [Node],
    samples: &'a [Rational],
    /// For each strip, from the bottom up.
    orders: Vec<Vec<Entry>>,
}

impl<'a> Arrangement<'a> {
    /// `samples` has an x inside each strip.
    pub fn new(tracks: &'a [Track], nodes: &'a [Node], samples: &'a [Rational]) -> Self {
        let xs: Vec<Number> = samples.iter().cloned().map(Number::from).collect();
        let mut fans = fans(tracks, &xs).into_iter().peekable();
        progress::begin("ordering the strips", 0);
        let mut arrangement = Self { tracks, nodes, samples, orders: Vec::new() };
        for (strip, x) in xs.iter().enumerate() {
            let mut starting = Vec::new();
            while let Some(fan) = fans.next_if(|fan| fan.strip == strip) {
                starting.push(fan);
            }
            let mut order = arrangement.inherited_order(strip, x, &mut starting);
            for fan in starting {
                insert_ascending(&mut order, fan.entries);
            }
            arrangement.orders.push(order);
        }
        arrangement
    }

    /// What is known of the order in a strip without a comparison. Tracks that go on keep their order. Those
    /// that leave a point take the place of those that reach it, since none can cross these; they are taken
    /// out of their fan.
    fn inherited_order(&self, strip: usize, x: &Number, fans: &mut [Fan]) -> Vec<Entry> {
        let mut order = Vec::new();
        for &Entry { track, .. } in self.orders.last().into_iter().flatten() {
            let Track { strips, nodes, .. } = &self.tracks[track];
            if strips.contains(&strip) {
                order.push(Entry::new(self.tracks, track, x));
            } else if let Some(node) = nodes[Side::Right]
                && self.nodes[node].is_one_point
                && let Ok(fan) = fans.binary_search_by_key(&Some(node), |fan| fan.source)
            {
                order.append(&mut fans[fan].entries);
            }
        }
        order
    }

    pub fn passes(&self, track: usize, column: usize) -> bool {
        let strips = &self.tracks[track].strips;
        strips.start <= column && column + 1 < strips.end
    }

    /// What the tracks on one side of a column are in it, from the bottom up, but for those that go to infinity.
    fn seen_from(&self, side: Side, column: usize) -> Vec<Holds> {
        let mut seen = Vec::new();
        for &Entry { track, .. } in &self.orders[strip_beside(column, side)] {
            if self.passes(track, column) {
                seen.push(Holds::Track(track));
            } else if let Some(node) = self.tracks[track].nodes[side.opposite()] {
                seen.push(Holds::Node(node));
            }
        }
        seen.dedup();
        seen
    }

    /// The levels of a column that have tracks, from the bottom up. `None` if the two sides show no one
    /// order, as they may not when the column is a slab that is too wide.
    ///
    /// The two lists are merged. What both have must come in the same order, and only a node that one side
    /// has alone is ever compared, with such a node of the other.
    pub fn levels(&self, column: usize) -> Option<Vec<Holds>> {
        let [left, right] = Side::BOTH.map(|side| self.seen_from(side, column));
        let (left_nodes, right_nodes) = (distinct_nodes(&left)?, distinct_nodes(&right)?);
        let y_if_one_sided = |next: Option<&Holds>, other_side: &HashSet<usize>| match next {
            Some(Holds::Node(node)) if !other_side.contains(node) => Some(&self.nodes[*node].y),
            _ => None,
        };
        let (mut levels, mut left, mut right) = (Vec::new(), left.into_iter().peekable(), right.into_iter().peekable());
        while left.peek().is_some() || right.peek().is_some() {
            let (ending, starting) =
                (y_if_one_sided(left.peek(), &right_nodes), y_if_one_sided(right.peek(), &left_nodes));
            let lowest = match (ending, starting) {
                (Some(ending), Some(starting)) if starting.compare_distinct(ending).is_lt() => right.next(),
                (Some(_), _) => left.next(),
                (None, Some(_)) => right.next(),
                (None, None) if left.peek() == right.peek() => left.next().and(right.next()),
                (None, None) => return None,
            };
            levels.extend(lowest);
        }
        Some(levels)
    }

    /// The strips, given what the sites of each column hold, and the `tip` of a track at either end.
    pub fn into_strips(self, stacks: &[Vec<Holds>], tip: impl Fn(usize, Side) -> Tip) -> Vec<Strip> {
        let mut strips: Vec<Strip> = (0..self.orders.len()).map(|strip| self.unlinked_strip(strip)).collect();
        let (mut site_of_track, mut site_of_node) = (vec![0; self.tracks.len()], HashMap::new());
        for (column, stack) in stacks.iter().enumerate() {
            for (site, holds) in stack.iter().enumerate() {
                match *holds {
                    Holds::Node(node) => drop(site_of_node.insert(node, site)),
                    Holds::Track(track) => site_of_track[track] = site,
                }
            }
            let link = |track: usize, end: Side| {
                if self.passes(track, column) {
                    return Link::Site(site_of_track[track]);
                }
                match tip(track, end) {
                    Tip::Node(node) => Link::Site(site_of_node[&node]),
                    Tip::Open(link) => link,
                }
            };
            for side in Side::BOTH {
                let (strip, end) = (strip_beside(column, side), side.opposite());
                for (strand, entry) in strips[strip].strands.iter_mut().zip(&self.orders[strip]) {
                    strand.links[end] = link(entry.track, end);
                }
            }
        }
        strips
    }

    fn unlinked_strip(&self, strip: usize) -> Strip {
        let strand = |Entry { track, at }: &Entry| Strand {
            at: at.clone(),
            course: self.tracks[*track].course.clone(),
            links: [Link::Out; 2],
        };
        Strip { x: self.samples[strip].clone(), strands: self.orders[strip].iter().map(strand).collect() }
    }
}

/// By strip, and then by source. Each is sorted over the sample of its strip, which is one of the `xs`.
fn fans(tracks: &[Track], xs: &[Number]) -> Vec<Fan> {
    let start = |&track: &usize| (tracks[track].strips.start, tracks[track].nodes[Side::Left]);
    let mut by_start: Vec<usize> = (0..tracks.len()).collect();
    by_start.sort_by_key(start);
    let groups: Vec<&[usize]> = by_start.chunk_by(|a, b| start(a) == start(b)).collect();
    progress::map("sampling the strips", &groups, |group| {
        let (strip, source) = start(&group[0]);
        let mut entries: Vec<Entry> = group.iter().map(|&track| Entry::new(tracks, track, &xs[strip])).collect();
        entries.sort_by(Entry::compare);
        Fan { strip, source, entries }
    })
}

/// Both lists ascend.
fn insert_ascending(order: &mut Vec<Entry>, fan: Vec<Entry>) {
    let mut least = 0;
    for entry in fan {
        let is_below = |other: &Entry| other.compare(&entry).is_lt();
        // The tracks of a fan are mostly neighbours.
        let is_next = least > 0 && !order.get(least).is_some_and(is_below);
        let index = if is_next { least } else { least + order[least..].partition_point(is_below) };
        order.insert(index, entry);
        least = index + 1;
    }
}

/// The nodes in a list. `None` if one comes twice, so that something lies between its tracks.
fn distinct_nodes(list: &[Holds]) -> Option<HashSet<usize>> {
    let mut nodes = HashSet::new();
    for node in list.iter().filter_map(|holds| holds.node()) {
        if !nodes.insert(node) {
            return None;
        }
    }
    Some(nodes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::sweep::Point;

    /// The line y = slope * x + height.
    struct Straight {
        slope: i64,
        height: i64,
    }

    impl Course for Straight {
        fn point(&self, x: &Number) -> Point {
            vec![x.clone(), (x.exact().unwrap().clone() * self.slope + self.height).into()]
        }
    }

    fn track([slope, height]: [i64; 2], strips: Range<usize>, nodes: [Option<usize>; 2]) -> Track {
        Track { course: Arc::new(Straight { slope, height }), strips, nodes }
    }

    /// Those of a column at x = 0, between samples at -1 and 1.
    fn levels(tracks: &[Track], ys: &[i64]) -> Option<Vec<Holds>> {
        let nodes: Vec<Node> = ys.iter().map(|&y| Node { y: number(y), is_one_point: true }).collect();
        Arrangement::new(tracks, &nodes, &[(-1).into(), 1.into()]).levels(0)
    }

    #[test]
    fn a_column_has_the_order_of_both_sides_and_compares_the_nodes_that_one_has_alone() {
        let tracks = [
            track([0, 9], 0..2, [None, None]),
            track([1, 0], 0..1, [None, Some(0)]),
            track([-1, 0], 0..1, [None, Some(0)]),
            track([1, 0], 1..2, [Some(0), None]),
            track([0, 6], 0..1, [None, Some(1)]),
            track([0, 3], 1..2, [Some(2), None]),
        ];
        let expected = [Holds::Node(0), Holds::Node(2), Holds::Node(1), Holds::Track(0)];
        assert_eq!(levels(&tracks, &[0, 6, 3]).unwrap(), expected);
    }

    #[test]
    fn a_track_between_two_that_share_a_node_leaves_no_order() {
        let ending = |height| track([0, height], 0..1, [None, Some(0)]);
        assert_eq!(levels(&[ending(-1), track([0, 0], 0..2, [None, None]), ending(1)], &[1]), None);
    }
}
