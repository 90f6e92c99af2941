//! The shaded faces of a region, and the dashes of an edge that it leaves out.

use super::scene::{Colour, Pixel};
use super::viewport::{Spot, between, distance};

/// In pixels.
const DASH: f64 = 6.0;
const GAP: f64 = 5.0;

/// The part of a ring that is inside the window (Sutherland and Hodgman 1974).
pub fn clipped(mut ring: Vec<Spot>) -> Vec<Spot> {
    for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
        let excess = |spot: &Spot| sign * spot[axis] - 1.0;
        let mut inside = Vec::new();
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            inside.extend((excess(a) <= 0.0).then_some(*a));
            if (excess(a) <= 0.0) != (excess(b) <= 0.0) {
                inside.push(between(a, b, excess(a) / (excess(a) - excess(b))));
            }
        }
        ring = inside;
    }
    ring
}

/// A colour, mixed with this share of white.
pub fn tint(colour: Colour, white: f64) -> Colour {
    let mixed = |channel: Colour| channel + (f64::from(255 - channel) * white) as Colour;
    [16, 8, 0].iter().map(|shift| mixed(colour >> shift & 255) << shift).sum()
}

/// The dashes along a polyline in pixels.
pub fn dashes(run: &[Spot]) -> Vec<Vec<Pixel>> {
    let flat = |spot: Spot| [spot[0], spot[1]];
    let (mut dashes, mut is_drawing, mut left) = (vec![vec![flat(run[0])]], true, DASH);
    for pair in run.windows(2) {
        let (length, mut done) = (distance(&pair[0], &pair[1]), 0.0);
        while done + left < length {
            done += left;
            let pixel = flat(between(&pair[0], &pair[1], done / length));
            match dashes.last_mut().filter(|_| is_drawing) {
                Some(dash) => dash.push(pixel),
                None => dashes.push(vec![pixel]),
            }
            (is_drawing, left) = if is_drawing { (false, GAP) } else { (true, DASH) };
        }
        left -= length - done;
        if is_drawing && let Some(dash) = dashes.last_mut() {
            dash.push(flat(pair[1]));
        }
    }
    dashes
}
