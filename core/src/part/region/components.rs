//! The connected components of the cells that pass. Two are connected if one lies on the other's boundary.

use super::site_of;
use crate::algebra::side::Side;
use crate::sweep::graph::Partition;
use crate::sweep::{Shading, Sweep, strip_beside};

pub struct Components {
    pub all: usize,
    pub bounded: usize,
}

/// The number of a cell that passes, and `None` for any other.
type Cell = Option<usize>;

/// `shading` and `sites` say which cells of the sweep pass.
pub fn components(sweep: &Sweep, shading: &Shading, sites: &[Vec<bool>]) -> Components {
    let cells = Numbered::new(shading, sites);
    let mut sets = Partition::new(cells.count);
    for (faces, strands) in cells.faces.iter().zip(&cells.strands) {
        for (i, &strand) in strands.iter().enumerate() {
            connect(&mut sets, strand, faces[i]);
            connect(&mut sets, strand, faces[i + 1]);
        }
    }
    for column in 0..sites.len() {
        let [left, right] = Side::BOTH.map(|side| cells.connect_to_column(&mut sets, sweep, column, side));
        for (left, right) in left.into_iter().zip(right) {
            connect(&mut sets, left, right);
        }
    }
    let labels = sets.labels();
    let mut is_bounded = vec![true; labels.iter().max().map_or(0, |last| last + 1)];
    for cell in cells.unbounded() {
        is_bounded[labels[cell]] = false;
    }
    Components { all: is_bounded.len(), bounded: is_bounded.into_iter().filter(|&is_bounded| is_bounded).count() }
}

fn connect(sets: &mut Partition, a: Cell, b: Cell) {
    if let (Some(a), Some(b)) = (a, b) {
        sets.join(a, b);
    }
}

/// For each strip or column, from the bottom up.
struct Numbered {
    faces: Vec<Vec<Cell>>,
    strands: Vec<Vec<Cell>>,
    sites: Vec<Vec<Cell>>,
    count: usize,
}

impl Numbered {
    fn new(shading: &Shading, sites: &[Vec<bool>]) -> Self {
        let mut numbers = 0..;
        let mut number = |passes: &bool| if *passes { numbers.next() } else { None };
        let [faces, strands, sites] = [&shading.faces[..], &shading.strands, sites]
            .map(|stacks| stacks.iter().map(|stack| stack.iter().map(&mut number).collect()).collect());
        Self { faces, strands, sites, count: numbers.start }
    }

    /// Connects the strands and faces on one side of a column to the sites that they touch. Returns the face
    /// beside each gap: below the first site, between each two, and above the last.
    fn connect_to_column(&self, sets: &mut Partition, sweep: &Sweep, column: usize, side: Side) -> Vec<Cell> {
        let (sites, strip) = (&self.sites[column], strip_beside(column, side));
        let ends: Vec<usize> =
            sweep.strips[strip].strands.iter().map(|strand| site_of(strand.links[side.opposite()])).collect();
        for (&site, &strand) in ends.iter().zip(&self.strands[strip]) {
            connect(sets, strand, sites[site]);
        }
        let mut gaps = vec![None; sites.len() + 1];
        for (i, &face) in self.faces[strip].iter().enumerate() {
            // The sites in which the strands below and above the face end.
            let (below, above) = (i.checked_sub(1).map(|i| ends[i]), ends.get(i).copied());
            for &site in &sites[below.unwrap_or(0)..above.map_or(sites.len(), |site| site + 1)] {
                connect(sets, face, site);
            }
            gaps[below.map_or(0, |site| site + 1)..above.unwrap_or(sites.len()) + 1].fill(face);
        }
        gaps
    }

    /// All in the two outer strips, and the lowest and highest face of every strip.
    fn unbounded(&self) -> impl Iterator<Item = usize> {
        let outer_strips =
            [0, self.faces.len() - 1].into_iter().flat_map(|k| self.faces[k].iter().chain(&self.strands[k]));
        let outer_faces = self.faces.iter().flat_map(|faces| [&faces[0], &faces[faces.len() - 1]]);
        outer_strips.chain(outer_faces).flatten().copied()
    }
}
