//! A product as an arrangement: each factor is swept alone, and each pair is solved once.
//!
//! Every common point of two members is known, so points of one column are equal just if a crossing
//! joins them. No y is ever tested for equality.

mod member;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::algebra::number::{Number, insert_sorted};
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::algebra::roots::{samples_around, separate};
use crate::computation::progress;
use crate::flint::MPoly;
use crate::sweep::arrange::{Arrangement, Holds, Node, Tip, Track};
use crate::sweep::course::Position;
use crate::sweep::frame::Frame;
use crate::sweep::graph::Partition;
use crate::sweep::{Column, Describe, Link, Shadow, Site, Sweep};
use member::{Member, Presence};

/// A common point of two members.
struct Crossing {
    members: [usize; 2],
    x: Number,
    y: Number,
}

/// A point of one member in a column of the union: a site of its own column there, or a strand that passes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Spot {
    member: usize,
    column: usize,
    index: usize,
}

/// Where a track comes from.
struct Origin {
    member: usize,
    /// Of the strand that it is part of.
    links: [Link; 2],
}

struct Union {
    members: Arc<Vec<Member>>,
    field: RealField,
    xs: Vec<Number>,
    /// For each member, where its columns are among the union's.
    own_columns: Vec<Vec<usize>>,
    /// The node of every site of a member, and of every crossing.
    spots: BTreeMap<Spot, usize>,
    nodes: Vec<Node>,
    /// The spots of each node.
    parts: Vec<Vec<Spot>>,
}

/// `None` if two factors that differ have a common one.
pub fn sweep(factors: &[MPoly], field: &RealField) -> Option<Sweep> {
    let members = progress::map("sweeping the factors", &equations(factors, field), |f| Member::new(f, field));
    let pairs = (0..members.len()).flat_map(|i| (0..i).map(move |j| [j, i]));
    let pairs: Vec<[usize; 2]> = pairs.filter(|&[a, b]| members[a].may_cross(&members[b])).collect();
    let found = progress::map("finding the crossings", &pairs, |&pair| {
        let points = members[pair[0]].crossings(&members[pair[1]])?;
        points.iter().for_each(|(x, _)| drop(x.ball(64)));
        Some(points.into_iter().map(|(x, y)| Crossing { members: pair, x, y }).collect::<Vec<_>>())
    });
    let crossings = found.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
    let shadows = vec![Shadow::product(factors.to_vec(), field.clone())];
    Some(Sweep { shadows, ..Union::new(members, crossings, field).into_sweep() })
}

/// Distinct and square-free, with all the vertical lines in one.
fn equations(factors: &[MPoly], field: &RealField) -> Vec<MPoly> {
    let verticals: Vec<MPoly> = factors.iter().map(|f| field.content(f, Y)).collect();
    let sloped = factors.iter().zip(&verticals).map(|(f, vertical)| field.quotient(f, vertical));
    let mut equations: Vec<MPoly> = Vec::new();
    for f in sloped.chain([field.product(verticals.iter().cloned())]).filter(|f| !f.is_number()) {
        let f = field.normalised(&field.radical(&f));
        if !equations.contains(&f) {
            equations.push(f);
        }
    }
    equations
}

impl Union {
    fn new(members: Vec<Member>, crossings: Vec<Crossing>, field: &RealField) -> Self {
        progress::begin("ordering the columns", 0);
        let mut xs: Vec<Number> = Vec::new();
        let mut own_xs = |member: &Member| {
            member.sweep.columns.iter().map(|column| insert_sorted(&mut xs, column.edges[0].clone())).collect()
        };
        let own_xs: Vec<Vec<Number>> = members.iter().map(&mut own_xs).collect();
        let crossings: Vec<Crossing> =
            crossings.into_iter().map(|own| Crossing { x: insert_sorted(&mut xs, own.x.clone()), ..own }).collect();
        let columns: HashMap<usize, usize> = xs.iter().map(Number::identity).zip(0..).collect();
        let own_columns = own_xs.iter().map(|own| own.iter().map(|x| columns[&x.identity()]).collect()).collect();
        let (spots, nodes, parts) = Default::default();
        let mut union = Self { members: Arc::new(members), field: field.clone(), xs, own_columns, spots, nodes, parts };
        let joined = progress::map("locating the crossings", &crossings, |own| {
            own.members.map(|member| union.spot(member, columns[&own.x.identity()], &own.y))
        });
        union.add_nodes(&crossings, &joined);
        union
    }

    /// The member's own column, or else its strip.
    fn own_line(&self, member: usize, column: usize) -> Result<usize, usize> {
        self.own_columns[member].binary_search(&column)
    }

    /// For a point that is known to be on the member.
    fn spot(&self, member: usize, column: usize, y: &Number) -> Spot {
        let Sweep { columns, strips, .. } = &self.members[member].sweep;
        let index = match self.own_line(member, column) {
            Ok(k) => Member::find(columns[k].sites.len(), |i| columns[k].sites[i].at.to_vec(), y),
            Err(k) => Member::find(strips[k].strands.len(), |i| strips[k].strands[i].course.point(&self.xs[column]), y),
        };
        Spot { member, column, index }
    }

    fn add_nodes(&mut self, crossings: &[Crossing], joined: &[[Spot; 2]]) {
        let mut heights: BTreeMap<Spot, Number> = BTreeMap::new();
        for (crossing, spots) in crossings.iter().zip(joined) {
            heights.extend(spots.map(|spot| (spot, crossing.y.clone())));
        }
        for (member, own) in self.members.iter().enumerate() {
            for (k, index, site) in own.sweep.sites() {
                heights
                    .entry(Spot { member, column: self.own_columns[member][k], index })
                    .or_insert(site.at[1].clone());
            }
        }
        let numbers: BTreeMap<Spot, usize> = heights.keys().copied().zip(0..).collect();
        let mut sets = Partition::new(heights.len());
        joined.iter().for_each(|[a, b]| sets.join(numbers[a], numbers[b]));
        for ((spot, y), node) in heights.into_iter().zip(sets.labels()) {
            if node == self.nodes.len() {
                self.nodes.push(Node { y, is_one_point: true });
                self.parts.push(Vec::new());
            }
            self.parts[node].push(spot);
            self.spots.insert(spot, node);
        }
    }

    /// The strands of the members, cut at the crossings.
    fn tracks(&self) -> (Vec<Track>, Vec<Origin>) {
        let (mut tracks, mut origins) = (Vec::new(), Vec::new());
        for (member, columns) in self.own_columns.iter().enumerate() {
            for (k, strip) in self.members[member].sweep.strips.iter().enumerate() {
                let strips =
                    k.checked_sub(1).map_or(0, |k| columns[k] + 1)..columns.get(k).unwrap_or(&self.xs.len()) + 1;
                let [first, last] = [strips.start, strips.end - 1].map(|column| Spot { member, column, index: 0 });
                for (index, strand) in strip.strands.iter().enumerate() {
                    let end = |side: usize| match strand.links[side] {
                        Link::Site(index) => Some(self.spots[&Spot { member, column: columns[k + side - 1], index }]),
                        _ => None,
                    };
                    let inside = self.spots.range(first..last).filter(|(spot, _)| spot.index == index);
                    let (mut start, mut from) = (strips.start, end(0));
                    for (stop, to) in
                        inside.map(|(spot, &node)| (spot.column + 1, Some(node))).chain([(strips.end, end(1))])
                    {
                        tracks.push(Track { course: strand.course.clone(), strips: start..stop, nodes: [from, to] });
                        origins.push(Origin { member, links: strand.links });
                        (start, from) = (stop, to);
                    }
                }
            }
        }
        (tracks, origins)
    }

    fn into_sweep(self) -> Sweep {
        let ((tracks, origins), samples) = (self.tracks(), samples_around(&separate(&self.xs)));
        let arrangement = Arrangement::new(&tracks, &self.nodes, &samples);
        let mut isolated: Vec<Vec<usize>> = vec![Vec::new(); self.xs.len()];
        let mut has_tracks = vec![false; self.nodes.len()];
        tracks.iter().flat_map(|track| track.nodes).flatten().for_each(|node| has_tracks[node] = true);
        (0..self.nodes.len())
            .filter(|&node| !has_tracks[node])
            .for_each(|node| isolated[self.parts[node][0].column].push(node));
        let indices: Vec<usize> = (0..self.xs.len()).collect();
        let stacks = progress::map("ordering the columns", &indices, |&k| {
            let mut stack = arrangement.levels(k).expect("the points of a line have an order");
            for &node in &isolated[k] {
                let y = |&own: &Holds| self.position(own, k, &tracks)[1].clone();
                let index = stack.partition_point(|own| y(own).compare_distinct(&self.nodes[node].y).is_lt());
                stack.insert(index, Holds::Node(node));
            }
            stack
        });
        let vertical = self.members.iter().position(Member::is_vertical);
        let column = |(k, stack): (usize, &Vec<Holds>)| {
            let cover = vertical.filter(|&member| self.own_line(member, k).is_ok());
            let site = |(level, &holds): (usize, &Holds)| {
                let at = self.position(holds, k, &tracks);
                let singular = match (holds, cover) {
                    (Holds::Track(_), None) => None,
                    (Holds::Track(track), _) => {
                        self.singular(vec![Presence::smooth(origins[track].member)], cover, &at)
                    }
                    (Holds::Node(node), _) => self.singular(self.present(node), cover, &at),
                };
                Site::new(at, level, singular)
            };
            let (x, sites) = (&self.xs[k], stack.iter().enumerate().map(site).collect());
            Column { edges: [x.clone(), x.clone()], sites, is_covered: cover.is_some() }
        };
        let columns = stacks.iter().enumerate().map(column).collect();
        let strips = arrangement.into_strips(&stacks, |track, side| {
            tracks[track].nodes[side].map_or(Tip::Open(origins[track].links[side]), Tip::Node)
        });
        Sweep::new(Frame::identity(2), columns, strips)
    }

    fn position(&self, holds: Holds, column: usize, tracks: &[Track]) -> Position {
        match holds {
            Holds::Node(node) => vec![self.xs[column].clone(), self.nodes[node].y.clone()].into(),
            Holds::Track(track) => Position::on(&tracks[track].course, &self.xs[column]),
        }
    }

    fn present(&self, node: usize) -> Vec<Presence> {
        let presence = |&Spot { member, column, index }: &Spot| {
            let site = self.own_line(member, column).ok().map(|k| &self.members[member].sweep.columns[k].sites[index]);
            Presence { member, singular: site.and_then(|site| site.singular.clone()) }
        };
        self.parts[node].iter().map(presence).collect()
    }

    /// `cover` is the member of vertical lines, if it has this one.
    fn singular(&self, mut present: Vec<Presence>, cover: Option<usize>, at: &Position) -> Option<Describe> {
        present.extend(cover.map(Presence::smooth));
        if present.len() == 1 {
            return present.remove(0).singular;
        }
        let (members, at, field) = (self.members.clone(), at.clone(), self.field.clone());
        Some(Arc::new(move || member::describe(&members, &present, &at, &field)))
    }
}
