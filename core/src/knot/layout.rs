//! Laying a diagram out in the plane, by packing one circle for each crossing, edge and inner face
//! (Collins and Stephenson 2003). Strands stay inside their circles, so they cross nowhere else.

use std::f64::consts::TAU;

use super::diagram::Diagram;
use crate::graph::Partition;

type Point = [f64; 2];

/// Each component as a closed polyline whose third coordinate is its height.
pub fn strands(diagram: &Diagram) -> Vec<Vec<[f64; 3]>> {
    let (crossings, ports, code) = (diagram.crossings(), diagram.ports(), diagram.pd_code());
    let mut blocks = Partition::new(crossings);
    ports.iter().for_each(|[a, b]| blocks.join(a / 4, b / 4));
    let (blocks, faces) = (blocks.labels(), diagram.faces());
    // Circles: the crossings, then the edges, then the faces.
    let mut circles: Vec<(Point, f64)> = vec![([0.0; 2], 1.0); 3 * crossings + faces.len()];
    let mut left = 0.0;
    for block in 0..blocks.iter().max().map_or(0, |last| last + 1) {
        let own = || faces.iter().enumerate().filter(|face| blocks[face.1[0] / 4] == block);
        let (outer, _) = own().max_by_key(|face| face.1.len()).expect("a face");
        let rim = |face: &[usize]| {
            face.iter().flat_map(|port| [port / 4, crossings + code[port / 4][port % 4]]).collect::<Vec<_>>()
        };
        let fan = |(index, face): (usize, &Vec<usize>)| {
            let rim = rim(face);
            (0..rim.len()).map(|i| [3 * crossings + index, rim[i], rim[(i + 1) % rim.len()]]).collect::<Vec<_>>()
        };
        let triangles: Vec<[usize; 3]> = own().filter(|face| face.0 != outer).flat_map(fan).collect();
        left = pack(&triangles, &rim(&faces[outer]), &mut circles, left);
    }
    let mut first_edge = 0;
    let strand = |passes: &Vec<super::diagram::Pass>| {
        if passes.is_empty() {
            left += 7.0;
            return (0..=60)
                .map(|i| f64::from(i) * TAU / 60.0)
                .map(|angle| [left - 4.0 + 3.0 * angle.cos(), 3.0 * angle.sin(), 0.0])
                .collect();
        }
        let height = |is_over| if is_over { 1.0 } else { -1.0 };
        let path: Vec<(usize, f64)> = passes
            .iter()
            .zip(first_edge..)
            .flat_map(|(pass, edge)| [(pass.crossing, height(pass.is_over)), (crossings + edge, 0.0)])
            .collect();
        first_edge += passes.len();
        let bend = |i: usize| {
            let [before, own, after] = [path.len() - 1, 0, 1].map(|step| circles[path[(i + step) % path.len()].0]);
            let touch =
                |other: (Point, f64)| [0, 1].map(|k| (own.0[k] * other.1 + other.0[k] * own.1) / (own.1 + other.1));
            let (a, b, z) = (touch(before), touch(after), path[i].1);
            (0..12).map(|step| f64::from(step) / 12.0).map(move |u| {
                let [x, y] =
                    [0, 1].map(|k| (1.0 - u) * (1.0 - u) * a[k] + 2.0 * u * (1.0 - u) * own.0[k] + u * u * b[k]);
                [x, y, z]
            })
        };
        (0..path.len()).flat_map(bend).chain(bend(0).take(1)).collect()
    };
    diagram.strands.iter().map(strand).collect()
}

/// The angle at the first of three circles that touch.
fn angle([a, b, c]: [f64; 3]) -> f64 {
    2.0 * (b * c / ((a + b) * (a + c))).sqrt().asin()
}

/// Sizes and places the circles of anticlockwise triangles, to the right of `left`. Returns where
/// the next block may start.
fn pack(triangles: &[[usize; 3]], boundary: &[usize], circles: &mut [(Point, f64)], left: f64) -> f64 {
    let corners: Vec<[usize; 3]> = triangles.iter().flat_map(|&[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]).collect();
    // The boundary is a polygon with equal angles.
    let corner = TAU / 2.0 - TAU / boundary.len() as f64;
    let targets: Vec<f64> =
        (0..circles.len()).map(|circle| if boundary.contains(&circle) { corner } else { TAU }).collect();
    for _ in 0..3000 {
        let mut sums = vec![0.0; circles.len()];
        corners.iter().for_each(|corner| sums[corner[0]] += angle(corner.map(|i| circles[i].1)));
        (0..circles.len()).filter(|&i| sums[i] > 0.0).for_each(|i| circles[i].1 *= (sums[i] / targets[i]).sqrt());
    }
    let [a, b, _] = corners[0];
    let mut placed = vec![a, b];
    (circles[a].0, circles[b].0) = ([0.0; 2], [circles[a].1 + circles[b].1, 0.0]);
    while let Some(&[a, b, c]) =
        corners.iter().find(|[a, b, c]| placed.contains(a) && placed.contains(b) && !placed.contains(c))
    {
        let ([x, y], reach) = (circles[a].0, circles[a].1 + circles[c].1);
        let direction = (circles[b].0[1] - y).atan2(circles[b].0[0] - x) + angle([a, b, c].map(|i| circles[i].1));
        circles[c].0 = [x + reach * direction.cos(), y + reach * direction.sin()];
        placed.push(c);
    }
    let extreme = |axis: usize, sign: f64| {
        placed.iter().map(|&i| sign * circles[i].0[axis] + circles[i].1).fold(f64::MIN, f64::max)
    };
    let (low, high, middle) = (-extreme(0, -1.0), extreme(0, 1.0), (extreme(1, 1.0) - extreme(1, -1.0)) / 2.0);
    let scale = 12.0 / (high - low);
    for i in placed {
        let ([x, y], radius) = circles[i];
        circles[i] = ([left + (x - low) * scale, (y - middle) * scale], radius * scale);
    }
    left + 13.0
}
