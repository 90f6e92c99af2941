//! A first drawing of a connected diagram, by packing one circle for each crossing, edge and inner face
//! (Collins and Stephenson 2003). Edges stay inside their circles, so they cross nowhere else.

use std::f64::consts::TAU;

use super::diagram::{Diagram, Face, Port};

pub type Point = [f64; 2];
/// Each edge of a diagram as a polyline from crossing to crossing.
pub type Drawing = Vec<Vec<Point>>;

const MOST_ROUNDS: usize = 3000;
/// The relative error in a sum of angles at which the radii are good enough.
const TOLERANCE: f64 = 1e-5;

/// The drawing in which the face `outer` is unbounded.
pub fn drawing(diagram: &Diagram, faces: &[Face], outer: usize) -> Drawing {
    let (crossings, code) = (diagram.crossings(), diagram.pd_code());
    // Circles: the crossings, then the edges, then the faces.
    let rim = |face: &Face| -> Vec<usize> {
        face.iter().flat_map(|port| [port.crossing, crossings + code[port.crossing][port.slot]]).collect()
    };
    let mut corners = Vec::new();
    for face in (0..faces.len()).filter(|&face| face != outer) {
        let rim = rim(&faces[face]);
        for i in 0..rim.len() {
            let [a, b, c] = [3 * crossings + face, rim[i], rim[(i + 1) % rim.len()]];
            corners.extend([[a, b, c], [b, c, a], [c, a, b]]);
        }
    }
    let radii = radii(&corners, &rim(&faces[outer]), 3 * crossings + faces.len());
    let centres = centres(&corners, &radii);
    let touch = |a: usize, b: usize| {
        [0, 1].map(|k| (centres[a][k] * radii[b] + centres[b][k] * radii[a]) / (radii[a] + radii[b]))
    };
    let edge = |(ports, circle): ([Port; 2], usize)| {
        let [from, to] = ports.map(|port| port.crossing);
        vec![centres[from], touch(from, circle), centres[circle], touch(circle, to), centres[to]]
    };
    diagram.ports().into_iter().zip(crossings..).map(edge).collect()
}

/// The angle at the first of three circles that touch.
fn angle([a, b, c]: [f64; 3]) -> f64 {
    2.0 * (b * c / ((a + b) * (a + c))).sqrt().asin()
}

/// The radii with which the triangles close up, inside a polygon with equal angles.
fn radii(corners: &[[usize; 3]], boundary: &[usize], count: usize) -> Vec<f64> {
    let corner = TAU / 2.0 - TAU / boundary.len() as f64;
    let targets: Vec<f64> = (0..count).map(|circle| if boundary.contains(&circle) { corner } else { TAU }).collect();
    let mut radii = vec![1.0; count];
    for _ in 0..MOST_ROUNDS {
        let (mut sums, mut error) = (vec![0.0; count], 0.0f64);
        corners.iter().for_each(|corner| sums[corner[0]] += angle(corner.map(|i| radii[i])));
        for i in (0..count).filter(|&i| sums[i] > 0.0) {
            radii[i] *= sums[i] / targets[i];
            error = error.max((sums[i] / targets[i] - 1.0).abs());
        }
        if error < TOLERANCE {
            break;
        }
    }
    radii
}

/// Places the circles of anticlockwise triangles, each beside two that have their place.
fn centres(corners: &[[usize; 3]], radii: &[f64]) -> Vec<Point> {
    let (mut centres, mut is_placed) = (vec![[0.0; 2]; radii.len()], vec![false; radii.len()]);
    let [a, b, _] = corners[0];
    (is_placed[a], is_placed[b], centres[b]) = (true, true, [radii[a] + radii[b], 0.0]);
    while let Some(&[a, b, c]) = corners.iter().find(|&&[a, b, c]| is_placed[a] && is_placed[b] && !is_placed[c]) {
        let ([x, y], reach) = (centres[a], radii[a] + radii[c]);
        let direction = (centres[b][1] - y).atan2(centres[b][0] - x) + angle([a, b, c].map(|i| radii[i]));
        (centres[c], is_placed[c]) = ([x + reach * direction.cos(), y + reach * direction.sin()], true);
    }
    centres
}
