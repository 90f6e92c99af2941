//! The zeros of a function in a plane across the window, by marching squares.

use crate::picture::line::{Line, Piece};
use crate::picture::viewport::{Spot, between};

/// A spot with the function's value there.
#[derive(Clone, Copy)]
struct Sample {
    spot: Spot,
    value: f64,
}

/// In the plane where a coordinate has some height. The edges of the cells number the ends.
pub fn contour(f: &mut impl FnMut(&Spot) -> f64, axis: usize, height: f64, cells: usize) -> Vec<Piece> {
    let row = cells + 1;
    let mut nodes = Vec::with_capacity(row * row);
    for index in 0..row * row {
        let mut spot = [height; 3];
        [spot[(axis + 1) % 3], spot[(axis + 2) % 3]] =
            [index % row, index / row].map(|k| 2.0 * k as f64 / cells as f64 - 1.0);
        nodes.push(Sample { spot, value: f(&spot) });
    }
    let mut pieces = Vec::new();
    for corner in (0..row * cells).filter(|index| index % row < cells) {
        let mut entry = None;
        for (from, step) in [(corner, 1), (corner, row), (corner + row, 1), (corner + 1, row)] {
            let Some(spot) = crossing(f, nodes[from], nodes[from + step]) else { continue };
            let edge = Some(2 * from + usize::from(step == 1));
            match entry.take() {
                None => entry = Some((spot, edge)),
                Some((first, start)) => {
                    pieces.push(Piece { line: Line::plain(vec![first, spot], 0), start, end: edge })
                }
            }
        }
    }
    pieces
}

/// Where the function changes its sign on an edge, if it does.
fn crossing(f: &mut impl FnMut(&Spot) -> f64, a: Sample, b: Sample) -> Option<Spot> {
    if a.value * b.value > 0.0 {
        return None;
    }
    let (a, b) = match (a.value.is_finite(), b.value.is_finite()) {
        (true, true) => (a, b),
        (true, false) => (a, last_defined(f, a, b.spot)),
        (false, true) => (b, last_defined(f, b, a.spot)),
        (false, false) => return None,
    };
    ((a.value < 0.0) != (b.value < 0.0)).then(|| zero(f, a, b))
}

/// Close to where a function with roots stops being real, on the way to a spot where it is not.
fn last_defined(f: &mut impl FnMut(&Spot) -> f64, mut inside: Sample, mut outside: Spot) -> Sample {
    for _ in 0..12 {
        let spot = between(&inside.spot, &outside, 0.5);
        match f(&spot) {
            value if value.is_finite() => inside = Sample { spot, value },
            _ => outside = spot,
        }
    }
    inside
}

/// A few steps of false position, between samples of opposite signs.
fn zero(f: &mut impl FnMut(&Spot) -> f64, mut a: Sample, mut b: Sample) -> Spot {
    let guess = |a: &Sample, b: &Sample| between(&a.spot, &b.spot, a.value / (a.value - b.value));
    for _ in 0..3 {
        let spot = guess(&a, &b);
        let next = Sample { spot, value: f(&spot) };
        if !next.value.is_finite() {
            break;
        }
        if (next.value < 0.0) == (b.value < 0.0) { b = next } else { a = next }
    }
    guess(&a, &b)
}
