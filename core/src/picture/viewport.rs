//! A box around part of a curve. It is exact, so that it can be far smaller, or further away, than
//! floats reach; points are turned into floats only relative to it.

use rug::Rational;

use crate::algebra::lazy::{Ladder, refine_from};
use crate::algebra::number::Number;
use crate::flint::Ball;
use crate::sweep::Sweep;
use crate::sweep::frame::Frame;

/// A point relative to a viewport, which is the cube from -1 to 1. In the plane, the last is 0.
pub type Spot = [f64; 3];

/// Sides that differ by more than this factor are drawn at different scales. In space, where a stretched
/// curve looks like another, that is the last resort.
fn most_elongation(dimension: usize) -> u32 {
    if dimension == 2 { 6 } else { 25 }
}

#[derive(Clone)]
pub struct Viewport {
    pub centre: Vec<Rational>,
    pub half: Vec<Rational>,
}

/// The least and greatest value of each coordinate.
pub type Bounds = Vec<(Rational, Rational)>;

impl Viewport {
    /// A box `margin` times as large as the bounds, whose longest half-side is at least `least`.
    pub fn around(bounds: &Bounds, margin: f64, least: &Rational) -> Self {
        let margin = Rational::from_f64(margin / 2.0).expect("finite");
        let mut half: Vec<Rational> =
            bounds.iter().map(|(low, high)| Rational::from(high - low).max(Rational::new()) * &margin).collect();
        let longest = half.iter().max().expect("an axis").clone();
        if longest <= *least {
            half.fill(if least.is_zero() { 1.into() } else { least.clone() });
        }
        let longest = half.iter().max().expect("an axis").clone();
        let shortest = if bounds.len() == 2 { longest.clone() * 2u32 / 3u32 } else { longest.clone() / 4u32 };
        for side in
            half.iter_mut().filter(|side| side.is_zero() || (*side).clone() * most_elongation(bounds.len()) >= longest)
        {
            *side = side.clone().max(shortest.clone());
        }
        Self { centre: bounds.iter().map(|(low, high)| Rational::from(low + high) >> 1).collect(), half }
    }

    pub fn bounds(&self) -> Bounds {
        self.centre.iter().zip(&self.half).map(|(c, h)| (Rational::from(c - h), Rational::from(c + h))).collect()
    }

    /// The box around some spots, of which there must be one.
    pub fn hull(&self, spots: &[Spot]) -> Bounds {
        let side = |axis: usize| {
            let place = |c: f64| Rational::from_f64(c).unwrap_or_default() * &self.half[axis] + &self.centre[axis];
            let [low, high] = span(spots, axis);
            (place(low), place(high))
        };
        (0..self.half.len()).map(side).collect()
    }

    pub fn scaled(&self, factor: u32) -> Self {
        Self { centre: self.centre.clone(), half: self.half.iter().map(|side| side.clone() * factor).collect() }
    }

    /// The drawn length of each side, relative to the longest.
    pub fn proportions(&self) -> Spot {
        let longest = self.half.iter().max().expect("an axis");
        let true_to_scale =
            |axis: usize| self.half.get(axis).map_or(0.0, |side| Rational::from(side / longest).to_f64());
        [0, 1, 2].map(|axis| {
            Some(true_to_scale(axis))
                .filter(|&side| side * f64::from(most_elongation(self.half.len())) >= 1.0)
                .unwrap_or(0.75)
        })
    }

    pub fn spot(&self, point: &[Rational]) -> Spot {
        [0, 1, 2].map(|i| {
            point
                .get(i)
                .map_or(0.0, |c| (Rational::from(c - &self.centre[i]) / &self.half[i]).to_f64().clamp(-1e9, 1e9))
        })
    }
}

/// Takes points of a sweep to their spots, to well within a pixel.
pub struct Lens {
    frame: Frame,
    /// The centre and the half-side of each axis.
    axes: Ladder<Vec<[Ball; 2]>>,
}

impl Lens {
    pub fn new(sweep: &Sweep, viewport: &Viewport) -> Self {
        let Viewport { centre, half } = viewport.clone();
        let axes = move |bits| centre.iter().zip(&half).map(|(c, h)| [c, h].map(|q| Ball::rational(q, bits))).collect();
        Self { frame: sweep.frame.clone(), axes: Ladder::new(axes) }
    }

    pub fn locate(&self, point: &[Number]) -> Spot {
        self.refined(&mut 0, |bits| Some(point.iter().map(|c| c.ball(bits)).collect()))
    }

    /// For a point that `enclose` gives. It starts at the precision `least`, and leaves there the one that served.
    pub fn refined(&self, least: &mut u32, enclose: impl Fn(u32) -> Option<Vec<Ball>>) -> Spot {
        refine_from(*least, |bits| {
            let (mut spot, axes) = ([0.0; 3], self.axes.at(bits));
            for (i, (c, [centre, half])) in
                self.frame.enclosures(enclose(bits)?, bits).into_iter().zip(axes.iter()).enumerate()
            {
                let relative = (c - centre) / half;
                if relative.radius_exponent() >= relative.exponent().max(0) - 16 || !relative.is_finite() {
                    return None;
                }
                spot[i] = relative.to_f64().clamp(-1e9, 1e9);
            }
            *least = bits;
            Some(spot)
        })
    }
}

pub fn united(a: Bounds, b: Bounds) -> Bounds {
    a.into_iter().zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))).collect()
}

/// The least and greatest value of a coordinate.
pub fn span<'a>(spots: impl IntoIterator<Item = &'a Spot>, axis: usize) -> [f64; 2] {
    spots.into_iter().fold([f64::MAX, f64::MIN], |[low, high], spot| [low.min(spot[axis]), high.max(spot[axis])])
}

pub fn distance(a: &Spot, b: &Spot) -> f64 {
    (0..3).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>().sqrt()
}

pub fn between(a: &Spot, b: &Spot, share: f64) -> Spot {
    [0, 1, 2].map(|i| a[i] + share * (b[i] - a[i]))
}

/// The distance from `p` to the segment from `a` to `b`.
pub fn deviation(p: &Spot, a: &Spot, b: &Spot) -> f64 {
    let along: f64 = (0..3).map(|i| (p[i] - a[i]) * (b[i] - a[i])).sum();
    distance(p, &between(a, b, (along / distance(a, b).powi(2).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)))
}
