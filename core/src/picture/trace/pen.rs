//! Choosing enough points of one stretch for its polyline to look smooth.

use crate::algebra::side::Side;
use crate::picture::stretch::Stretch;
use crate::picture::viewport::{Lens, Spot, deviation, distance};
use crate::sweep::Link;

/// In units of half the window, which is about 200 pixels: how far the curve may stray from a
/// chord that is halved once more, and how long each half may be.
pub const SAG: f64 = 0.002;

const STRIDE: f64 = 0.25;

/// As a share of a stretch.
const SHORTEST_STEP: f64 = 1.0 / (1u64 << 48) as f64;

/// A share of the way along a stretch.
#[derive(Clone, Copy)]
pub struct Sample {
    pub share: f64,
    /// `None` at an asymptote.
    pub spot: Option<Spot>,
}

/// The drawing of one stretch.
pub struct Pen<'a, 'b> {
    lens: &'a Lens,
    stretch: &'a Stretch<'b>,
    links: [Link; 2],
    sag: f64,
    bits: u32,
    spots: Vec<Spot>,
}

/// What the middle of a step shows.
struct Verdict {
    is_rough: bool,
    /// How far it is from the chord.
    strays: f64,
}

impl<'a, 'b> Pen<'a, 'b> {
    pub fn new(lens: &'a Lens, stretch: &'a Stretch<'b>, links: [Link; 2], sag: f64) -> Self {
        Self { lens, stretch, links, sag, bits: 0, spots: Vec::new() }
    }

    pub fn spot(&mut self, share: f64) -> Spot {
        self.lens.refined(&mut self.bits, |bits| self.stretch.enclose(share, bits))
    }

    pub fn draw(mut self, first: Sample, last: Sample) -> Vec<Spot> {
        self.spots.extend(first.spot);
        self.subdivide(first, last, first.spot.zip(last.spot).map_or(1.0, |(a, b)| distance(&a, &b) / 2.0));
        self.spots
    }

    /// Appends the spots after the first, up to and with the last. The chord before this one `strayed` so far.
    fn subdivide(&mut self, first: Sample, last: Sample, strayed: f64) {
        let (share, step) = ((first.share + last.share) / 2.0, last.share - first.share);
        let spot = self.spot(share);
        let Verdict { is_rough, strays } = match (first.spot, last.spot) {
            (Some(a), Some(b)) => self.judge_chord([a, spot, b], step, strayed),
            (Some(known), None) => self.judge_approach(Side::Right, [known, spot], step),
            (None, Some(known)) => self.judge_approach(Side::Left, [known, spot], step),
            (None, None) => Verdict { is_rough: true, strays: 1.0 },
        };
        if is_rough && step > SHORTEST_STEP {
            let middle = Sample { share, spot: Some(spot) };
            self.subdivide(first, middle, strays);
            self.subdivide(middle, last, strays);
        } else {
            self.spots.push(spot);
            self.spots.extend(last.spot);
        }
    }

    /// A wave can put the middle on the chord, so that is trusted only if the chord before was not far off.
    fn judge_chord(&self, [a, middle, b]: [Spot; 3], step: f64, strayed: f64) -> Verdict {
        let strays = deviation(&middle, &a, &b);
        let stride = distance(&a, &middle).max(distance(&middle, &b));
        let outside = beyond_one_wall(&[a, middle, b]);
        let is_rough = if outside > 0.0 {
            outside < 4.0 * stride && (step > 0.125 || outside < strays)
        } else {
            strays > self.sag || stride > STRIDE * (self.sag / SAG).sqrt() || strayed > 16.0 * self.sag
        };
        Verdict { is_rough, strays }
    }

    /// A strand is followed toward its asymptote on one side until it has left the window that way.
    fn judge_approach(&self, side: Side, spots: [Spot; 2], step: f64) -> Verdict {
        let has_left = match self.links[side] {
            Link::Off { axis, is_up } => {
                spots.iter().all(|spot| if is_up { spot[axis] > 1.0 } else { spot[axis] < -1.0 })
            }
            _ => false,
        };
        Verdict { is_rough: !(has_left && step < 0.5), strays: 1.0 }
    }
}

/// How far they all are beyond one wall of the window; 0 if there is no such wall.
fn beyond_one_wall(spots: &[Spot]) -> f64 {
    let beyond = |axis: usize, sign: f64| spots.iter().map(|p| sign * p[axis] - 1.0).fold(f64::MAX, f64::min);
    (0..3).map(|axis| beyond(axis, 1.0).max(beyond(axis, -1.0))).fold(0.0, f64::max)
}
