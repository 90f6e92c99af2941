//! Link diagrams as Gauss codes: Reidemeister moves, and invariants.

use crate::flint::{Poly, polynomial_determinant};
use crate::sweep::graph::Partition;

#[derive(Clone, Copy, Debug)]
pub struct Pass {
    pub crossing: usize,
    pub is_over: bool,
}

/// One of the four ends of edges at a crossing.
#[derive(Clone, Copy, PartialEq)]
pub struct Port {
    pub crossing: usize,
    /// From 0 to 3, anticlockwise from the incoming under-strand.
    pub slot: usize,
}

impl Port {
    /// Among all those of a diagram.
    pub fn index(self) -> usize {
        4 * self.crossing + self.slot
    }

    /// So many quarter turns further, anticlockwise.
    fn turned(self, quarters: usize) -> Self {
        Self { slot: (self.slot + quarters) % 4, ..self }
    }

    fn is_over(self) -> bool {
        self.slot % 2 == 1
    }
}

/// The ports through which a walk around a face leaves the crossings.
pub type Face = Vec<Port>;

/// Between two passes that follow one another, by their places in a strand.
#[derive(Clone, Copy)]
struct Edge {
    strand: usize,
    from: usize,
    to: usize,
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

    fn edges(&self) -> Vec<Edge> {
        let mut edges = Vec::new();
        for (strand, passes) in self.strands.iter().enumerate() {
            edges.extend((0..passes.len()).map(|from| Edge { strand, from, to: (from + 1) % passes.len() }));
        }
        edges
    }

    fn ends(&self, Edge { strand, from, to }: Edge) -> [Pass; 2] {
        [self.strands[strand][from], self.strands[strand][to]]
    }

    /// The port through which a pass comes in.
    fn entry(&self, Pass { crossing, is_over }: Pass) -> Port {
        let of_over_strand = if self.signs[crossing] > 0 { 3 } else { 1 };
        Port { crossing, slot: if is_over { of_over_strand } else { 0 } }
    }

    /// For each edge, the port that it leaves and that which it enters.
    pub fn ports(&self) -> Vec<[Port; 2]> {
        let ends = self.edges().into_iter().map(|edge| self.ends(edge));
        ends.map(|[from, to]| [self.entry(from).turned(2), self.entry(to)]).collect()
    }

    /// The edge at each port of each crossing.
    pub fn pd_code(&self) -> Vec<[usize; 4]> {
        let mut code = vec![[0; 4]; self.crossings()];
        for (edge, ports) in self.ports().into_iter().enumerate() {
            for Port { crossing, slot } in ports {
                code[crossing][slot] = edge;
            }
        }
        code
    }

    /// In the order of their first ports.
    pub fn faces(&self) -> Vec<Face> {
        let all: Vec<Port> =
            (0..self.crossings()).flat_map(|crossing| (0..4).map(move |slot| Port { crossing, slot })).collect();
        let mut next = all.clone();
        for [a, b] in self.ports() {
            (next[a.index()], next[b.index()]) = (b.turned(3), a.turned(3));
        }
        let (mut faces, mut is_seen) = (Vec::new(), vec![false; all.len()]);
        for mut port in all {
            let mut face = Vec::new();
            while !is_seen[port.index()] {
                is_seen[port.index()] = true;
                face.push(port);
                port = next[port.index()];
            }
            if !face.is_empty() {
                faces.push(face);
            }
        }
        faces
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
        let mut kept = self.clone();
        let (mut random, mut idle) = (1usize, 0);
        while idle < PATIENCE * self.crossings() {
            if let Some(gone) = self.removable() {
                self.remove(&gone);
                (idle, kept) = (0, self.clone());
                continue;
            }
            let triangles = self.movable_triangles();
            if triangles.is_empty() {
                break;
            }
            random = (random * 48271) % 0x7fff_ffff;
            // The third move reverses the order of the two passes on each side.
            for Edge { strand, from, to } in triangles[random % triangles.len()] {
                self.strands[strand].swap(from, to);
            }
            idle += 1;
        }
        kept
    }

    /// The sides of the triangular faces of which one side is on top at both its ends.
    fn movable_triangles(&self) -> Vec<[Edge; 3]> {
        let (edges, code) = (self.edges(), self.pd_code());
        let mut triangles = Vec::new();
        for face in self.faces() {
            let [a, b, c] = face[..] else { continue };
            let sides = [a, b, c].map(|port| edges[code[port.crossing][port.slot]]);
            if sides.iter().any(|&side| self.ends(side).iter().all(|pass| pass.is_over)) {
                triangles.push(sides);
            }
        }
        triangles
    }

    /// The crossing of a kink, or the two of a bigon with one strand on top.
    fn removable(&self) -> Option<Vec<usize>> {
        self.faces().into_iter().find_map(|face| match face[..] {
            [kink] => Some(vec![kink.crossing]),
            [a, b] if a.crossing != b.crossing && a.is_over() != b.is_over() => Some(vec![a.crossing, b.crossing]),
            _ => None,
        })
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

    /// A first minor of the Alexander matrix, without powers of t and with a positive constant term.
    pub fn alexander(&self) -> Poly {
        let Some(matrix) = self.alexander_matrix() else {
            // A component that is never below lifts off the others.
            return if self.strands.len() == 1 { Poly::one() } else { Poly::zero() };
        };
        let minor = polynomial_determinant(&matrix[1..].iter().map(|row| row[1..].to_vec()).collect::<Vec<_>>());
        let lowest_first = minor.reversed(minor.degree());
        let trimmed = lowest_first.reversed(lowest_first.degree());
        if trimmed.coefficient(0).is_negative() { -trimmed } else { trimmed }
    }

    /// That of the Wirtinger presentation, with a row for each crossing and a column for each arc. An arc has the
    /// number of the crossing from under which it starts. `None` if a component passes under none.
    fn alexander_matrix(&self) -> Option<Vec<Vec<Poly>>> {
        let mut matrix = vec![vec![Poly::zero(); self.crossings()]; self.crossings()];
        for strand in &self.strands {
            let mut arc = strand.iter().rfind(|pass| !pass.is_over)?.crossing;
            for &Pass { crossing, is_over } in strand {
                let row = &mut matrix[crossing];
                if is_over {
                    row[arc] = &row[arc] + Poly::small(&[1, -1]);
                } else {
                    let (right, left) = if self.signs[crossing] > 0 { (arc, crossing) } else { (crossing, arc) };
                    row[right] = &row[right] + Poly::x();
                    row[left] = &row[left] - Poly::one();
                    arc = crossing;
                }
            }
        }
        Some(matrix)
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// The closure of a braid, in which ±k crosses strands k and k + 1.
    pub fn closure(width: usize, word: &[i64]) -> Diagram {
        let (mut strands, mut is_seen) = (Vec::new(), vec![false; width]);
        for start in 0..width {
            let (mut at, mut passes) = (start, Vec::new());
            if is_seen[start] {
                continue;
            }
            while !std::mem::replace(&mut is_seen[at], true) {
                for (crossing, letter) in word.iter().enumerate() {
                    let right = letter.unsigned_abs() as usize;
                    if at + 1 == right || at == right {
                        passes.push(Pass { crossing, is_over: (at < right) == (*letter > 0) });
                        at = 2 * right - 1 - at;
                    }
                }
            }
            strands.push(passes);
        }
        Diagram { strands, signs: word.iter().map(|letter| letter.signum()).collect() }
    }

    #[test]
    fn a_connected_diagram_has_two_more_faces_than_crossings() {
        assert_eq!(closure(2, &[1; 3]).faces().len(), 5);
        assert_eq!(closure(3, &[1, -2, 1, -2]).faces().len(), 6);
    }

    #[test]
    fn the_trefoil_the_figure_eight_and_a_split_link_have_their_polynomials() {
        assert_eq!(closure(2, &[1; 3]).alexander(), Poly::small(&[1, -1, 1]));
        assert_eq!(closure(3, &[1, -2, 1, -2]).alexander(), Poly::small(&[1, -3, 1]));
        assert_eq!(closure(2, &[1, -1]).alexander(), Poly::zero());
    }

    #[test]
    fn moves_remove_only_crossings_that_are_not_needed() {
        assert_eq!(closure(2, &[1, 1, -1]).simplified().crossings(), 0);
        assert_eq!(closure(2, &[1, 1]).simplified().linking(0, 1), 1);
        // This trefoil has neither a kink nor a loose bigon, so it takes a third move.
        assert_eq!(closure(3, &[1, 2, 1, 2]).simplified().crossings(), 3);
    }
}
