//! One column of a union, from the slices of its members.
//!
//! Two members share a level just if a crossing of their projections joins them, so no y is tested for
//! equality but that of a lone point. Within a level, they share a point if their heights are equal.

use std::sync::Arc;

use super::{Id, Order, Stop};
use crate::algebra::number::{Number, sorted_entry};
use crate::algebra::polynomials::Y;
use crate::algebra::side::Side;
use crate::space::lift::{Lifted, Slice};
use crate::sweep::crossing::Crossing;
use crate::sweep::graph::numbered;
use crate::sweep::{Column, Link, Local, Point, Shape, Site};

pub(super) struct Merged {
    pub column: Column,
    /// That of each member.
    slices: Vec<Slice>,
    /// For each site of each slice, the site of the column that it has become.
    site_in_column: Vec<Vec<usize>>,
}

/// The points over one point of the projection, ascending in height.
struct Level {
    y: Number,
    /// The place in the strip on the left of some strand that ends here.
    rank: Option<usize>,
    points: Vec<Shared>,
}

/// A point of a column, with the sites of the members that have it.
struct Shared {
    site: Site,
    owners: Vec<Id>,
}

impl Merged {
    /// `left` is the order of the strip on its left.
    pub fn new(members: &[Lifted], stop: Stop, left: &Order) -> Self {
        let slices = slices_at(members, &stop, left);
        let mut levels = ascending(shared_levels(&slices, &stop.crossings, left));
        for point in stop.lone_points {
            add_lone_point(&mut levels, point);
        }
        let mut site_in_column: Vec<Vec<usize>> = slices.iter().map(|slice| vec![0; slice.sites.len()]).collect();
        let mut sites = Vec::new();
        for (level, Level { points, .. }) in levels.into_iter().enumerate() {
            for Shared { mut site, owners } in points {
                for owner in &owners {
                    site_in_column[owner.member][owner.index] = sites.len();
                }
                if owners.len() > 1 {
                    site.singular = Some(Arc::new(Local::default));
                }
                sites.push(Site { level, ..site });
            }
        }
        Self { column: Column::at(&stop.x, sites), slices, site_in_column }
    }

    /// How many strands each member has on one side of the column.
    pub fn counts(&self, side: Side) -> Vec<usize> {
        self.slices.iter().map(|slice| slice.ends[side].len()).collect()
    }

    /// The site in which a strand on one side of the column ends.
    fn end(&self, strand: Id, side: Side) -> usize {
        self.site_in_column[strand.member][self.slices[strand.member].ends[side][strand.index]]
    }

    pub fn level_of_end(&self, strand: Id, side: Side) -> usize {
        self.column.sites[self.end(strand, side)].level
    }

    pub fn links(&self, order: &Order, side: Side) -> Vec<Link> {
        order.strands.iter().map(|&strand| Link::Site(self.end(strand, side))).collect()
    }
}

impl Level {
    fn new(y: &Number) -> Self {
        Self { y: y.clone(), rank: None, points: Vec::new() }
    }

    /// The point at the height of a site, which becomes a new one if there is none.
    fn point(&mut self, site: &Site) -> &mut Shared {
        let new = || Shared { site: site.clone(), owners: Vec::new() };
        sorted_entry(&mut self.points, |point| point.site.at[2].compare(&site.at[2]), new)
    }
}

fn slices_at(members: &[Lifted], stop: &Stop, left: &Order) -> Vec<Slice> {
    let mut slices = Vec::new();
    for (member, lifted) in members.iter().enumerate() {
        slices.push(match stop.critical.iter().find(|slice| slice.member == member) {
            Some(slice) => lifted.slices[slice.index].clone(),
            None => lifted.lifter.passing_slice(&stop.x, left.counts[member]),
        });
    }
    slices
}

/// For each y of each slice, its number among those of all the slices. Equal ones get that of the first,
/// since every two members through a point have a crossing there.
fn level_numbers(slices: &[Slice], crossings: &[Crossing]) -> Vec<Vec<usize>> {
    let mut numbers = numbered(slices.iter().map(|slice| slice.ys.len()), &mut 0);
    for &Crossing { members: [earlier, later], ref y, .. } in crossings {
        let [on_earlier, on_later] = [earlier, later].map(|member| y.index_among(&slices[member].ys));
        numbers[later][on_later] = numbers[later][on_later].min(numbers[earlier][on_earlier]);
    }
    numbers
}

/// The distinct levels that have a site, in no order.
fn shared_levels(slices: &[Slice], crossings: &[Crossing], left: &Order) -> Vec<Level> {
    let mut levels: Vec<Level> = slices.iter().flat_map(|slice| &slice.ys).map(Level::new).collect();
    let numbers = level_numbers(slices, crossings);
    for (member, slice) in slices.iter().enumerate() {
        for (index, site) in slice.sites.iter().enumerate() {
            levels[numbers[member][site.level]].point(site).owners.push(Id { member, index });
        }
    }
    for (rank, strand) in left.strands.iter().enumerate() {
        let slice = &slices[strand.member];
        let end = &slice.sites[slice.ends[Side::Left][strand.index]];
        levels[numbers[strand.member][end.level]].rank = Some(rank);
    }
    levels.retain(|level| !level.points.is_empty());
    levels
}

/// Levels that strands reach from the left have the order of those. Only the others are compared.
fn ascending(levels: Vec<Level>) -> Vec<Level> {
    let (mut sorted, unreached): (Vec<Level>, Vec<Level>) = levels.into_iter().partition(|level| level.rank.is_some());
    sorted.sort_by_key(|level| level.rank);
    for level in unreached {
        sorted.insert(sorted.partition_point(|other| other.y.compare_distinct(&level.y).is_lt()), level);
    }
    sorted
}

/// It adds nothing if a member has the point.
fn add_lone_point(levels: &mut Vec<Level>, at: Point) {
    let y = at[Y].clone();
    let describe = || Local { shape: Some(Shape::Lone), ..Local::default() };
    let level = sorted_entry(levels, |level| level.y.compare(&y), || Level::new(&y));
    level.point(&Site::new(at, 0, Some(Arc::new(describe))));
}
