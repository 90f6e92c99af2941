//! Link diagrams as Gauss codes: Reidemeister moves, and invariants.

use crate::flint::{Poly, polynomial_determinant};
use crate::sweep::graph::Partition;

#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub crossing: usize,
    pub is_over: bool,
}

/// Passes are numbered through all the strands, and edge `i` is the one that leaves pass `i`.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// The passes along each component.
    pub strands: Vec<Vec<Pass>>,
    /// 1 for each right-handed crossing, else -1.
    pub signs: Vec<i64>,
}

/// Components that are joined by crossings, and their own diagram.
pub struct Piece {
    pub components: Vec<usize>,
    pub diagram: Diagram,
}

/// How many third moves in a row are tried, for each crossing, before the search ends.
const PATIENCE: usize = 60;

impl Diagram {
    pub fn crossings(&self) -> usize {
        self.signs.len()
    }

    /// For each edge, its component, and the places in that of the passes at its ends.
    pub fn edges(&self) -> Vec<(usize, [usize; 2])> {
        self.strands
            .iter()
            .enumerate()
            .flat_map(|(k, strand)| (0..strand.len()).map(move |i| (k, [i, (i + 1) % strand.len()])))
            .collect()
    }

    fn ends(&self, edge: &(usize, [usize; 2])) -> [Pass; 2] {
        edge.1.map(|i| self.strands[edge.0][i])
    }

    /// For each edge, the port that it leaves and that which it enters. The ports of crossing `c`
    /// are `4c..4c + 4`, anticlockwise from the incoming under-strand.
    pub fn ports(&self) -> Vec<[usize; 2]> {
        let entry = |pass: Pass| {
            if !pass.is_over {
                0
            } else if self.signs[pass.crossing] > 0 {
                3
            } else {
                1
            }
        };
        self.edges()
            .iter()
            .map(|edge| self.ends(edge))
            .map(|[from, to]| [4 * from.crossing + (entry(from) ^ 2), 4 * to.crossing + entry(to)])
            .collect()
    }

    pub fn pd_code(&self) -> Vec<[usize; 4]> {
        let mut code = vec![[0; 4]; self.crossings()];
        for (edge, ports) in self.ports().into_iter().enumerate() {
            ports.into_iter().for_each(|port| code[port / 4][port % 4] = edge);
        }
        code
    }

    /// Each face, by the ports through which a walk around it leaves the crossings.
    pub fn faces(&self) -> Vec<Vec<usize>> {
        let mut next = vec![0; 4 * self.crossings()];
        for [a, b] in self.ports() {
            (next[a], next[b]) = (b / 4 * 4 + (b + 3) % 4, a / 4 * 4 + (a + 3) % 4);
        }
        let face = |start: usize| {
            std::iter::successors(Some(start), |&port| Some(next[port]).filter(|&port| port != start))
                .collect::<Vec<_>>()
        };
        (0..next.len()).map(face).filter(|face| face.iter().all(|&port| port >= face[0])).collect()
    }

    /// The connected pieces, in the order of their first components.
    pub fn pieces(&self) -> Vec<Piece> {
        let count = self.strands.len();
        let mut joined = Partition::new(count + self.crossings());
        for (k, strand) in self.strands.iter().enumerate() {
            strand.iter().for_each(|pass| joined.join(k, count + pass.crossing));
        }
        let labels = joined.labels();
        let piece = |first: usize| {
            let components: Vec<usize> = (0..count).filter(|&k| labels[k] == labels[first]).collect();
            let strands = components.iter().map(|&k| self.strands[k].clone()).collect();
            let mut diagram = Self { strands, signs: self.signs.clone() };
            diagram.remove(&(0..self.crossings()).filter(|c| labels[count + c] != labels[first]).collect::<Vec<_>>());
            Piece { components, diagram }
        };
        (0..count).filter(|&k| !labels[..k].contains(&labels[k])).map(piece).collect()
    }

    /// Takes out kinks and bigons, and wanders by third moves in search of more. Each round
    /// removes a crossing or uses up some patience, and wherever it stops the link is the same.
    /// Moves that led nowhere are taken back, since they would spoil the symmetry of a drawing.
    pub fn simplified(mut self) -> Self {
        let (mut state, mut idle, mut kept) = (1usize, 0, self.clone());
        while idle < PATIENCE * self.crossings() {
            if let Some(gone) = self.removable() {
                self.remove(&gone);
                (idle, kept) = (0, self.clone());
                continue;
            }
            let (edges, code) = (self.edges(), self.pd_code());
            let sides = |face: &Vec<usize>| face.iter().map(|port| edges[code[port / 4][port % 4]]).collect::<Vec<_>>();
            let has_top_strand = |sides: &Vec<_>| {
                sides.len() == 3 && sides.iter().any(|edge| self.ends(edge).iter().all(|pass| pass.is_over))
            };
            let triangles: Vec<_> = self.faces().iter().map(sides).filter(has_top_strand).collect();
            if triangles.is_empty() {
                break;
            }
            state = (state * 48271) % 0x7fff_ffff;
            triangles[state % triangles.len()].iter().for_each(|&(strand, [a, b])| self.strands[strand].swap(a, b));
            idle += 1;
        }
        kept
    }

    /// The crossing of a kink, or the two of a bigon with one strand on top.
    fn removable(&self) -> Option<Vec<usize>> {
        let is_loose = |face: &Vec<usize>| match face[..] {
            [_] => true,
            [a, b] => a / 4 != b / 4 && a % 2 != b % 2,
            _ => false,
        };
        self.faces().into_iter().find(is_loose).map(|face| face.iter().map(|port| port / 4).collect())
    }

    fn remove(&mut self, gone: &[usize]) {
        for strand in &mut self.strands {
            strand.retain(|pass| !gone.contains(&pass.crossing));
            strand.iter_mut().for_each(|pass| pass.crossing -= gone.iter().filter(|&&c| c < pass.crossing).count());
        }
        self.signs = (0..self.crossings()).filter(|c| !gone.contains(c)).map(|c| self.signs[c]).collect();
    }

    pub fn linking(&self, a: usize, b: usize) -> i64 {
        let shared =
            self.strands[a].iter().filter(|pass| self.strands[b].iter().any(|other| other.crossing == pass.crossing));
        shared.map(|pass| self.signs[pass.crossing]).sum::<i64>() / 2
    }

    /// A first minor of the Alexander matrix of the Wirtinger presentation.
    pub fn alexander(&self) -> Poly {
        if self.strands.iter().any(|strand| strand.iter().all(|pass| pass.is_over)) {
            // That component lifts off the others.
            return if self.strands.len() == 1 { Poly::one() } else { Poly::zero() };
        }
        // An arc has the number of the crossing from under which it starts.
        let mut matrix = vec![vec![Poly::zero(); self.crossings()]; self.crossings()];
        for strand in &self.strands {
            let mut arc = strand.iter().rfind(|pass| !pass.is_over).expect("checked above").crossing;
            for &Pass { crossing, is_over } in strand {
                let mut add =
                    |arc: usize, entry: &[i64]| matrix[crossing][arc] = &matrix[crossing][arc] + Poly::small(entry);
                if is_over {
                    add(arc, &[1, -1]);
                } else {
                    let (right, left) = if self.signs[crossing] > 0 { (arc, crossing) } else { (crossing, arc) };
                    add(right, &[0, 1]);
                    add(left, &[-1]);
                    arc = crossing;
                }
            }
        }
        let minor = polynomial_determinant(&matrix[1..].iter().map(|row| row[1..].to_vec()).collect::<Vec<_>>());
        let lowest_first = minor.reversed(minor.degree());
        let trimmed = lowest_first.reversed(lowest_first.degree());
        if trimmed.coefficient(0).is_negative() { -trimmed } else { trimmed }
    }
}
