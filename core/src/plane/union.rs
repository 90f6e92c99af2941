//! A product as an arrangement: each factor is swept alone, and each pair is solved once. The strands of
//! the factors are then cut at the crossings, into tracks that meet only at their ends.

mod member;
mod nodes;

use std::ops::Range;
use std::sync::Arc;

use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::computation::progress;
use crate::flint::MPoly;
use crate::sweep::arrange::{Arrangement, Holds, Tip, Track};
use crate::sweep::course::Position;
use crate::sweep::crossing::{Crossing, pairs};
use crate::sweep::frame::Frame;
use crate::sweep::{Column, Describe, Link, Shadow, Site, Strand, Sweep, column_beside};
use member::{Member, Presence};
use nodes::{Columns, Nodes, Spot, Within};

/// Where a track comes from.
struct Origin {
    member: usize,
    /// Of the strand that it is part of.
    links: [Link; 2],
}

struct Union {
    members: Arc<Vec<Member>>,
    field: RealField,
    columns: Columns,
    nodes: Nodes,
    tracks: Vec<Track>,
    /// That of each track.
    origins: Vec<Origin>,
}

/// `None` if two factors that differ have a common one.
pub fn sweep(factors: &[MPoly], field: &RealField) -> Option<Sweep> {
    let members = progress::map("sweeping the factors", &equations(factors, field), |f| Member::new(f, field));
    let crossings = crossings(&members)?;
    let shadows = vec![Shadow::product(factors.to_vec(), field.clone())];
    Some(Sweep { shadows, ..Union::new(members, &crossings, field).sweep() })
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

/// All but those with vertical lines. `None` if two members have a common factor.
fn crossings(members: &[Member]) -> Option<Vec<Crossing>> {
    let pairs: Vec<[usize; 2]> = pairs(members.len()).filter(|&[a, b]| members[a].may_cross(&members[b])).collect();
    let of_pairs = progress::map("finding the crossings", &pairs, |&pair| {
        let crossings = Crossing::of_pair(pair, pair.map(|member| &members[member].f))?;
        // The sort would find the first enclosures too, but on one core.
        for crossing in &crossings {
            crossing.x.ball(64);
        }
        Some(crossings)
    });
    let mut all = Vec::new();
    for crossings in of_pairs {
        all.extend(crossings?);
    }
    Some(all)
}

impl Union {
    fn new(members: Vec<Member>, crossings: &[Crossing], field: &RealField) -> Self {
        let columns = Columns::new(&members, crossings);
        let nodes = Nodes::new(&members, crossings, &columns);
        let (members, field) = (Arc::new(members), field.clone());
        let mut union = Self { members: members.clone(), field, columns, nodes, tracks: vec![], origins: vec![] };
        for (member, Member { sweep, .. }) in members.iter().enumerate() {
            for (k, strip) in sweep.strips.iter().enumerate() {
                for (index, strand) in strip.strands.iter().enumerate() {
                    union.add_tracks(member, k, index, strand);
                }
            }
        }
        union
    }

    /// The strips of the union that make up strip `k` of a member.
    fn strips_of(&self, member: usize, k: usize) -> Range<usize> {
        let columns = &self.columns.of_members[member];
        let first = if k == 0 { 0 } else { columns[k - 1] + 1 };
        let last = columns.get(k).copied().unwrap_or(self.columns.xs.len());
        first..last + 1
    }

    /// The node in which a strand of strip `k` of a member ends, unless it goes to infinity.
    fn end_node(&self, member: usize, k: usize, strand: &Strand, side: Side) -> Option<usize> {
        let index = strand.links[side].site()?;
        let column = self.columns.of_members[member][column_beside(k, side)];
        Some(self.nodes.by_spot[&Spot { member, column, index }])
    }

    /// Cuts the strand that has this index in strip `k` of a member at its crossings.
    fn add_tracks(&mut self, member: usize, k: usize, index: usize, strand: &Strand) {
        let strips = self.strips_of(member, k);
        let [mut from, last_node] = Side::BOTH.map(|side| self.end_node(member, k, strand, side));
        let mut add = |strips: Range<usize>, nodes: [Option<usize>; 2]| {
            self.tracks.push(Track { course: strand.course.clone(), strips, nodes });
            self.origins.push(Origin { member, links: strand.links });
        };
        let lowest_spot = |column: usize| Spot { member, column, index: 0 };
        let mut start = strips.start;
        for (spot, &node) in self.nodes.by_spot.range(lowest_spot(strips.start)..lowest_spot(strips.end - 1)) {
            if spot.index == index {
                add(start..spot.column + 1, [from, Some(node)]);
                (start, from) = (spot.column + 1, Some(node));
            }
        }
        add(start..strips.end, [from, last_node]);
    }

    fn sweep(&self) -> Sweep {
        let samples = samples_around(&separate(&self.columns.xs));
        let arrangement = Arrangement::new(&self.tracks, &self.nodes.all, &samples);
        let isolated = self.isolated_nodes();
        let indices: Vec<usize> = (0..self.columns.xs.len()).collect();
        let stacks = progress::map("ordering the columns", &indices, |&k| self.stack(&arrangement, k, &isolated[k]));
        let vertical = self.members.iter().position(Member::is_vertical);
        let columns = stacks.iter().enumerate().map(|(k, stack)| self.column(k, stack, vertical)).collect();
        let strips = arrangement.into_strips(&stacks, |track, side| match self.tracks[track].nodes[side] {
            Some(node) => Tip::Node(node),
            None => Tip::Open(self.origins[track].links[side]),
        });
        Sweep::new(Frame::identity(2), columns, strips)
    }

    /// For each column, the nodes at which no track ends.
    fn isolated_nodes(&self) -> Vec<Vec<usize>> {
        let mut has_track = vec![false; self.nodes.all.len()];
        for node in self.tracks.iter().flat_map(|track| track.nodes).flatten() {
            has_track[node] = true;
        }
        let mut isolated = vec![Vec::new(); self.columns.xs.len()];
        for (node, spots) in self.nodes.spots.iter().enumerate() {
            if !has_track[node] {
                isolated[spots[0].column].push(node);
            }
        }
        isolated
    }

    /// What a column holds, from the bottom up.
    fn stack(&self, arrangement: &Arrangement, column: usize, isolated: &[usize]) -> Vec<Holds> {
        let mut stack = arrangement.levels(column).expect("a column is one line, whose points have an order");
        for &node in isolated {
            let y = &self.nodes.all[node].y;
            let index = stack.partition_point(|&other| self.position(other, column)[Y].compare_distinct(y).is_lt());
            stack.insert(index, Holds::Node(node));
        }
        stack
    }

    fn position(&self, holds: Holds, column: usize) -> Position {
        let x = &self.columns.xs[column];
        match holds {
            Holds::Node(node) => vec![x.clone(), self.nodes.all[node].y.clone()].into(),
            Holds::Track(track) => Position::on(&self.tracks[track].course, x),
        }
    }

    /// `vertical` is the member of vertical lines.
    fn column(&self, column: usize, stack: &[Holds], vertical: Option<usize>) -> Column {
        let cover = vertical.filter(|&member| matches!(self.columns.within(member, column), Within::Column(_)));
        let mut sites = Vec::with_capacity(stack.len());
        for (level, &holds) in stack.iter().enumerate() {
            let at = self.position(holds, column);
            let singular = self.singular(holds, cover, &at);
            sites.push(Site::new(at, level, singular));
        }
        Column { is_covered: cover.is_some(), ..Column::at(&self.columns.xs[column], sites) }
    }

    /// A point is singular if two members have it, or its one member is singular there. `cover` is the member
    /// of vertical lines, if it has that of the point.
    fn singular(&self, holds: Holds, cover: Option<usize>, at: &Position) -> Option<Describe> {
        let mut present = match holds {
            Holds::Track(_) if cover.is_none() => return None,
            Holds::Track(track) => vec![Presence::smooth(self.origins[track].member)],
            Holds::Node(node) => self.nodes.spots[node].iter().map(|&spot| self.presence(spot)).collect(),
        };
        present.extend(cover.map(Presence::smooth));
        if present.len() == 1 {
            return present.remove(0).singular;
        }
        let (members, at, field) = (self.members.clone(), at.clone(), self.field.clone());
        Some(Arc::new(move || member::describe(&members, &present, &at, &field)))
    }

    fn presence(&self, Spot { member, column, index }: Spot) -> Presence {
        match self.columns.within(member, column) {
            Within::Column(k) => {
                Presence { member, singular: self.members[member].sweep.columns[k].sites[index].singular.clone() }
            }
            Within::Strip(_) => Presence::smooth(member),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, xy};
    use crate::sweep::Germ;

    /// The coordinates, half-branches and germ of each.
    fn singular_points(factors: &[MPoly]) -> Vec<(Vec<i64>, usize, Germ)> {
        let sweep = sweep(factors, &RealField::default()).unwrap();
        let mut points = Vec::new();
        for (column, index, site) in sweep.sites() {
            if let Some(describe) = &site.singular {
                points.push((integers(&site.at), sweep.half_branches(column, index), describe().germ.unwrap()));
            }
        }
        points
    }

    #[test]
    fn three_crossings_in_one_point_make_one_site() {
        let [x, y] = xy();
        assert_eq!(singular_points(&[&y - &x, &y + x, y]), [(vec![0, 0], 6, Germ::Multiple(3))]);
    }

    #[test]
    fn crossings_with_one_x_stay_apart() {
        let [x, y] = xy();
        let points = singular_points(&[y.pow(2) - int(1), &y - x.pow(2) - int(1), y + x + int(1)]);
        let node = |x, y| (vec![x, y], 4, Germ::TwoTangents);
        assert_eq!(points, [node(-2, 1), node(0, -1), (vec![0, 1], 4, Germ::Degenerate(None))]);
    }

    #[test]
    fn an_isolated_point_takes_its_place_between_strands_and_on_a_vertical_line() {
        let [x, y] = xy();
        let points = singular_points(&[y.pow(2) - int(1), x.pow(2) + y.pow(2), x]);
        let node = |y| (vec![0, y], 4, Germ::TwoTangents);
        assert_eq!(points, [node(-1), (vec![0, 0], 2, Germ::Multiple(3)), node(1)]);
    }

    #[test]
    fn factors_with_a_common_one_are_declined() {
        let [x, y] = xy();
        assert!(sweep(&[&y * (&y - &x), &y * (&y + x)], &RealField::default()).is_none());
    }
}
