//! Ordering courses that meet only at known nodes (Bentley and Ottmann 1979).
//!
//! Each strip inherits its order from the one before, so only what starts in a column is compared. The
//! work that takes arithmetic grows with the nodes, and not with the strands that pass them.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use rug::Rational;

use super::course::{Course, Position};
use super::{Link, Strand, Strip};
use crate::algebra::number::Number;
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
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
        let mut starting: Vec<Vec<usize>> = vec![Vec::new(); samples.len()];
        tracks.iter().enumerate().for_each(|(index, track)| starting[track.strips.start].push(index));
        let mut groups: Vec<&[usize]> = Vec::new();
        for own in &mut starting {
            own.sort_by_key(|&track| tracks[track].nodes[0]);
            groups.extend(own.chunk_by(|&a, &b| tracks[a].nodes[0] == tracks[b].nodes[0]));
        }
        // The tracks that leave one node are sorted in parallel, and the nodes placed in turn.
        let fans = progress::map("sampling the strips", &groups, |group| {
            let x = &xs[tracks[group[0]].strips.start];
            let mut fan: Vec<Entry> =
                group.iter().map(|&track| Entry { track, at: Position::on(&tracks[track].course, x) }).collect();
            fan.sort_by(|a, b| a.at[1].compare_distinct(&b.at[1]));
            fan
        });
        progress::begin("ordering the strips", 0);
        let (mut own, mut fans) = (Self { tracks, nodes, samples, orders: Vec::new() }, fans.into_iter().peekable());
        for (strip, x) in xs.iter().enumerate() {
            let starts_here = |fan: &Vec<Entry>| tracks[fan[0].track].strips.start == strip;
            let order = own.next_order(x, std::iter::from_fn(|| fans.next_if(starts_here)).collect());
            own.orders.push(order);
        }
        own
    }

    /// Tracks that leave a point take the place of those that reach it, since none can cross these.
    fn next_order(&self, x: &Number, mut fans: Vec<Vec<Entry>>) -> Vec<Entry> {
        let sources: Vec<Option<usize>> = fans.iter().map(|fan| self.tracks[fan[0].track].nodes[0]).collect();
        let mut order: Vec<Entry> = Vec::new();
        for &Entry { track, .. } in self.orders.last().into_iter().flatten() {
            let Track { course, strips, nodes } = &self.tracks[track];
            if strips.contains(&self.orders.len()) {
                order.push(Entry { track, at: Position::on(course, x) });
            } else if nodes[1].is_some_and(|node| self.nodes[node].is_one_point)
                && let Ok(fan) = sources.binary_search(&nodes[1])
            {
                order.append(&mut fans[fan]);
            }
        }
        for fan in fans {
            let mut least = 0;
            for entry in fan {
                let is_below = |other: &Entry| other.at[1].compare_distinct(&entry.at[1]).is_lt();
                // The tracks of a fan are mostly neighbours.
                let is_next = least > 0 && !order.get(least).is_some_and(is_below);
                let index = if is_next { least } else { least + order[least..].partition_point(is_below) };
                order.insert(index, entry);
                least = index + 1;
            }
        }
        order
    }

    pub fn passes(&self, track: usize, column: usize) -> bool {
        let strips = &self.tracks[track].strips;
        strips.start <= column && column + 1 < strips.end
    }

    /// What a track that is beside a column is there, if it does not go to infinity.
    fn holds(&self, track: usize, column: usize) -> Option<Holds> {
        let Track { strips, nodes, .. } = &self.tracks[track];
        if self.passes(track, column) {
            Some(Holds::Track(track))
        } else {
            nodes[usize::from(strips.start <= column)].map(Holds::Node)
        }
    }

    /// The levels of a column that have tracks, from the bottom up. `None` if the two sides show no one
    /// order, as they may not when the column is a slab that is too wide.
    pub fn levels(&self, column: usize) -> Option<Vec<Holds>> {
        let [left, right] = [column, column + 1].map(|strip| {
            let mut seen: Vec<Holds> =
                self.orders[strip].iter().filter_map(|own| self.holds(own.track, column)).collect();
            seen.dedup();
            seen
        });
        let [on_left, on_right] = [&left, &right].map(|side| {
            let nodes: Vec<Holds> = side.iter().copied().filter(|own| matches!(own, Holds::Node(_))).collect();
            Some(nodes.iter().copied().collect::<HashSet<Holds>>()).filter(|set| set.len() == nodes.len())
        });
        let (on_left, on_right) = (on_left?, on_right?);
        let one_sided = |own: Option<&Holds>, other: &HashSet<Holds>| match own {
            Some(&Holds::Node(node)) if !other.contains(&Holds::Node(node)) => Some(&self.nodes[node].y),
            _ => None,
        };
        let (mut levels, mut left, mut right) = (Vec::new(), left.into_iter().peekable(), right.into_iter().peekable());
        while left.peek().is_some() || right.peek().is_some() {
            levels.extend(match (one_sided(left.peek(), &on_right), one_sided(right.peek(), &on_left)) {
                (Some(ending), Some(starting)) if starting.compare_distinct(ending).is_lt() => right.next(),
                (Some(_), _) => left.next(),
                (None, Some(_)) => right.next(),
                (None, None) if left.peek() == right.peek() => left.next().and(right.next()),
                (None, None) => return None,
            });
        }
        Some(levels)
    }

    /// The strips, given what the sites of each column hold, and the `tip` of a track on its left (0) or right (1).
    pub fn into_strips(self, stacks: &[Vec<Holds>], tip: impl Fn(usize, usize) -> Tip) -> Vec<Strip> {
        let strip = |(x, order): (&Rational, &Vec<Entry>)| {
            let strand = |Entry { track, at }: &Entry| Strand {
                at: at.clone(),
                course: self.tracks[*track].course.clone(),
                links: [Link::Out; 2],
            };
            Strip { x: x.clone(), strands: order.iter().map(strand).collect() }
        };
        let mut strips: Vec<Strip> = self.samples.iter().zip(&self.orders).map(strip).collect();
        let (mut site_of_track, mut site_of_node) = (vec![0; self.tracks.len()], HashMap::new());
        for (column, stack) in stacks.iter().enumerate() {
            for (site, holds) in stack.iter().enumerate() {
                match *holds {
                    Holds::Node(node) => drop(site_of_node.insert(node, site)),
                    Holds::Track(track) => site_of_track[track] = site,
                }
            }
            for (strip, side) in [(column, 1), (column + 1, 0)] {
                for (strand, &Entry { track, .. }) in strips[strip].strands.iter_mut().zip(&self.orders[strip]) {
                    strand.links[side] = match self
                        .passes(track, column)
                        .then_some(site_of_track[track])
                        .ok_or_else(|| tip(track, side))
                    {
                        Ok(site) => Link::Site(site),
                        Err(Tip::Node(node)) => Link::Site(site_of_node[&node]),
                        Err(Tip::Open(link)) => link,
                    };
                }
            }
        }
        strips
    }
}
