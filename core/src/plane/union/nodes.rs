//! The columns of a product, and the points in them at which a member has a site or two members cross.
//!
//! Every common point of two members is known, so points of one column are equal just if a crossing
//! joins them. No y is ever tested for equality.

use std::collections::{BTreeMap, HashMap};

use super::member::Member;
use crate::algebra::number::{Number, insert_sorted};
use crate::algebra::polynomials::Y;
use crate::computation::progress;
use crate::sweep::arrange::Node;
use crate::sweep::crossing::Crossing;
use crate::sweep::graph::Partition;

/// A point of one member in a column of the union: a site of its own column there, or a strand that passes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Spot {
    pub member: usize,
    pub column: usize,
    pub index: usize,
}

/// What a column of the union is in the sweep of one member.
pub enum Within {
    Column(usize),
    Strip(usize),
}

pub struct Columns {
    /// Ascending.
    pub xs: Vec<Number>,
    /// For each member, where its columns are among these.
    pub of_members: Vec<Vec<usize>>,
    /// The column of each crossing.
    of_crossings: Vec<usize>,
}

impl Columns {
    pub fn new(members: &[Member], crossings: &[Crossing]) -> Self {
        progress::begin("ordering the columns", 0);
        let mut xs: Vec<Number> = Vec::new();
        // Each x is replaced by the entry that is equal to it, which is then found by its identity.
        let mut entry = |x: &Number| insert_sorted(&mut xs, x.clone()).identity();
        let mut of_members: Vec<Vec<usize>> = Vec::new();
        for member in members {
            of_members.push(member.sweep.columns.iter().map(|column| entry(&column.edges[0])).collect());
        }
        let mut of_crossings: Vec<usize> = crossings.iter().map(|crossing| entry(&crossing.x)).collect();
        let column_by_identity: HashMap<usize, usize> = xs.iter().map(Number::identity).zip(0..).collect();
        for entry in of_members.iter_mut().flatten().chain(&mut of_crossings) {
            *entry = column_by_identity[entry];
        }
        Self { xs, of_members, of_crossings }
    }

    pub fn within(&self, member: usize, column: usize) -> Within {
        self.of_members[member].binary_search(&column).map_or_else(Within::Strip, Within::Column)
    }

    /// For a point that is known to be on the member.
    fn spot(&self, members: &[Member], member: usize, column: usize, y: &Number) -> Spot {
        let sweep = &members[member].sweep;
        let among = |ys: Vec<Number>| y.index_among(&ys);
        let index = match self.within(member, column) {
            Within::Column(k) => among(sweep.columns[k].sites.iter().map(|site| site.at[Y].clone()).collect()),
            Within::Strip(k) if sweep.strips[k].strands.len() == 1 => 0,
            Within::Strip(k) => among(sweep.trace(k, &self.xs[column]).iter().map(|at| at[Y].clone()).collect()),
        };
        Spot { member, column, index }
    }
}

#[derive(Default)]
pub struct Nodes {
    pub all: Vec<Node>,
    /// The spots of each.
    pub spots: Vec<Vec<Spot>>,
    /// The node of every site of a member, and of every crossing.
    pub by_spot: BTreeMap<Spot, usize>,
}

impl Nodes {
    /// The `columns` are those of these members and crossings.
    pub fn new(members: &[Member], crossings: &[Crossing], columns: &Columns) -> Self {
        let indices: Vec<usize> = (0..crossings.len()).collect();
        let joined = progress::map("locating the crossings", &indices, |&i| {
            crossings[i].members.map(|member| columns.spot(members, member, columns.of_crossings[i], &crossings[i].y))
        });
        let mut ys: BTreeMap<Spot, Number> = BTreeMap::new();
        for (crossing, spots) in crossings.iter().zip(&joined) {
            ys.extend(spots.map(|spot| (spot, crossing.y.clone())));
        }
        for (member, Member { sweep, .. }) in members.iter().enumerate() {
            for (k, index, site) in sweep.sites() {
                let spot = Spot { member, column: columns.of_members[member][k], index };
                ys.entry(spot).or_insert(site.at[Y].clone());
            }
        }
        Self::of_classes(ys, &joined)
    }

    /// One for each class of the spots, which come with their y, where those that are `joined` are equal.
    fn of_classes(ys: BTreeMap<Spot, Number>, joined: &[[Spot; 2]]) -> Self {
        let numbers: BTreeMap<Spot, usize> = ys.keys().copied().zip(0..).collect();
        let mut classes = Partition::new(ys.len());
        for [a, b] in joined {
            classes.join(numbers[a], numbers[b]);
        }
        let mut nodes = Self::default();
        for ((spot, y), node) in ys.into_iter().zip(classes.labels()) {
            if node == nodes.all.len() {
                nodes.all.push(Node { y, is_one_point: true });
                nodes.spots.push(Vec::new());
            }
            nodes.spots[node].push(spot);
            nodes.by_spot.insert(spot, node);
        }
        nodes
    }
}
