//! Relaxing a drawing like a foam. Strands are taut and stiff, so they become round; a face pushes harder the
//! smaller it is, so the faces even out; and crossings turn toward right angles.
//!
//! Lengths are in steps, the distance between neighbouring beads. Nothing here keeps strands apart, so the
//! result must be checked. Only correctly rounded operations are used, so every processor finds the same one.

use super::diagram::{Diagram, Face};
use super::packing::{Drawing, Point};

const ROUNDS: usize = 16;
const MOVES_IN_A_ROUND: usize = 100;
/// The mean length of an edge at the start.
const EDGE: f64 = 7.0;
/// The forces, relative to the tension of a strand.
const STIFFNESS: f64 = 6.0;
const SQUARENESS: f64 = 1.5;
const PRESSURE: f64 = 0.12;
/// A face has that pressure if it has this area for each of its sides, and for two more.
const AREA: f64 = 11.0;
/// Moves are stable while this is below 3.8 / (4 + 16 × stiffness), with room for the other forces.
const PACE: f64 = 0.018;
const MOMENTUM: f64 = 0.95;
const LONGEST_MOVE: f64 = 0.1;

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn norm(a: Point) -> f64 {
    dot(a, a).sqrt()
}

fn add(sum: &mut Point, factor: f64, a: Point) {
    *sum = [sum[0] + factor * a[0], sum[1] + factor * a[1]];
}

fn length(line: &[Point]) -> f64 {
    line.windows(2).map(|pair| norm(minus(pair[1], pair[0]))).sum()
}

/// The drawing scaled so that an edge has the usual mean length.
pub fn in_steps(drawing: &Drawing) -> Drawing {
    let scale = EDGE * drawing.len() as f64 / drawing.iter().map(|edge| length(edge)).sum::<f64>();
    // Rounding hides the last bits, in which the sines of two processors may differ.
    let scaled = |point: &Point| point.map(|c| (c * scale * 65536.0).round() / 65536.0);
    drawing.iter().map(|edge| edge.iter().map(scaled).collect()).collect()
}

/// `inner` are the bounded faces.
pub fn relaxed(diagram: &Diagram, inner: &[&Face], mut drawing: Drawing) -> Drawing {
    for _ in 0..ROUNDS {
        let mut foam = Foam::new(diagram, inner, &drawing);
        foam.settle();
        drawing = foam.edges.iter().map(|edge| edge.iter().map(|&bead| foam.beads[bead]).collect()).collect();
    }
    drawing
}

/// Points about a step apart between the ends of a line, and at least three.
fn beads_along(line: &[Point]) -> Vec<Point> {
    let whole = length(line);
    let count = whole.round().clamp(4.0, 20.0 * EDGE);
    let (mut beads, mut passed) = (Vec::new(), 0.0);
    for pair in line.windows(2) {
        let (step, mut next) = (minus(pair[1], pair[0]), beads.len() as f64 + 1.0);
        while next < count && next * whole / count <= passed + norm(step) {
            let mut bead = pair[0];
            add(&mut bead, (next * whole / count - passed) / norm(step).max(f64::MIN_POSITIVE), step);
            beads.push(bead);
            next += 1.0;
        }
        passed += norm(step);
    }
    beads
}

/// A bounded face.
struct Bubble {
    /// Anticlockwise.
    rim: Vec<usize>,
    usual_area: f64,
}

/// Beads on strings. The first beads are the crossings, which two strings share.
struct Foam {
    beads: Vec<Point>,
    edges: Vec<Vec<usize>>,
    /// Each three beads that follow one another on a strand.
    bends: Vec<[usize; 3]>,
    /// The bead next to each crossing at each of its ports.
    arms: Vec<[usize; 4]>,
    faces: Vec<Bubble>,
}

impl Foam {
    fn new(diagram: &Diagram, inner: &[&Face], drawing: &Drawing) -> Self {
        let (mut beads, mut edges) = (vec![[0.0; 2]; diagram.crossings()], Vec::new());
        // The beads of the edge at each port, from there on.
        let mut leaving = vec![Vec::new(); 4 * diagram.crossings()];
        for (line, [from, to]) in drawing.iter().zip(diagram.ports()) {
            let first = beads.len();
            beads[from.crossing] = line[0];
            beads.extend(beads_along(line));
            let edge: Vec<usize> = [from.crossing].into_iter().chain(first..beads.len()).chain([to.crossing]).collect();
            (leaving[from.index()], leaving[to.index()]) = (edge.clone(), edge.iter().rev().copied().collect());
            edges.push(edge);
        }
        let arms: Vec<[usize; 4]> = leaving.chunks(4).map(|edges| [0, 1, 2, 3].map(|slot| edges[slot][1])).collect();
        let along = edges.iter().flat_map(|edge| edge.windows(3)).map(|three| [three[0], three[1], three[2]]);
        let across = arms.iter().zip(0..).flat_map(|(&[a, b, c, d], crossing)| [[a, crossing, c], [b, crossing, d]]);
        let face = |ports: &&Face| Bubble {
            rim: ports.iter().flat_map(|port| &leaving[port.index()][1..]).copied().collect(),
            usual_area: AREA * (ports.len() + 2) as f64,
        };
        Self { bends: along.chain(across).collect(), faces: inner.iter().map(face).collect(), beads, edges, arms }
    }

    fn settle(&mut self) {
        let mut speeds = vec![[0.0; 2]; self.beads.len()];
        for _ in 0..MOVES_IN_A_ROUND {
            let mut forces = vec![[0.0; 2]; self.beads.len()];
            self.straighten(&mut forces);
            self.inflate(&mut forces);
            self.square(&mut forces);
            for ((bead, speed), force) in self.beads.iter_mut().zip(&mut speeds).zip(forces) {
                *speed = [0, 1].map(|k| MOMENTUM * speed[k] + PACE * force[k]);
                if dot(*speed, *speed) > LONGEST_MOVE * LONGEST_MOVE {
                    *speed = speed.map(|c| c * LONGEST_MOVE / norm(*speed));
                }
                add(bead, 1.0, *speed);
            }
        }
    }

    fn straighten(&self, forces: &mut [Point]) {
        for &[before, bead, after] in &self.bends {
            let bend = minus(minus(self.beads[after], self.beads[bead]), minus(self.beads[bead], self.beads[before]));
            add(&mut forces[bead], 1.0 + 2.0 * STIFFNESS, bend);
            add(&mut forces[before], -STIFFNESS, bend);
            add(&mut forces[after], -STIFFNESS, bend);
        }
    }

    fn inflate(&self, forces: &mut [Point]) {
        for Bubble { rim, usual_area } in &self.faces {
            let sides = || rim.iter().zip(rim[1..].iter().chain(&rim[..1])).map(|(&a, &b)| (a, b));
            let outward =
                |a: usize, b: usize| [self.beads[b][1] - self.beads[a][1], self.beads[a][0] - self.beads[b][0]];
            let area = sides().map(|(a, b)| dot(self.beads[a], outward(a, b))).sum::<f64>() / 2.0;
            let squeeze = usual_area / area.max(usual_area / 10.0);
            for (a, b) in sides() {
                for bead in [a, b] {
                    add(&mut forces[bead], PRESSURE * squeeze * squeeze / 2.0, outward(a, b));
                }
            }
        }
    }

    /// Lowers the square of the cosine at each crossing.
    fn square(&self, forces: &mut [Point]) {
        for &[a, b, c, d] in &self.arms {
            let [u, v] = [(c, a), (d, b)].map(|(head, tail)| minus(self.beads[head], self.beads[tail]));
            for (along, other, head, tail) in [(u, v, c, a), (v, u, d, b)] {
                let (square, product) = (dot(along, along).max(1.0), dot(along, other));
                let mut aside = other;
                add(&mut aside, -product / square, along);
                let strength = SQUARENESS * product / (square * dot(other, other).max(1.0));
                add(&mut forces[head], -strength, aside);
                add(&mut forces[tail], strength, aside);
            }
        }
    }
}
