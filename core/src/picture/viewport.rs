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

/// The least and greatest value of a coordinate.
#[derive(Clone, Default)]
pub struct Interval {
    pub low: Rational,
    pub high: Rational,
}

/// A box, by the interval of each coordinate.
pub type Bounds = Vec<Interval>;

impl Interval {
    pub fn point(value: &Rational) -> Self {
        Self { low: value.clone(), high: value.clone() }
    }

    pub fn of_ball(ball: &Ball) -> Self {
        let (low, high) = ball.ends();
        Self { low, high }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn middle(&self) -> Rational {
        Rational::from(&self.low + &self.high) >> 1
    }

    /// Zero if the ends are in the wrong order.
    pub fn length(&self) -> Rational {
        Rational::from(&self.high - &self.low).max(Rational::new())
    }
}

impl Viewport {
    /// A box `margin` times as large as the bounds, whose longest half-side is at least `least`.
    pub fn around(bounds: &Bounds, margin: f64, least: &Rational) -> Self {
        let margin = Rational::from_f64(margin / 2.0).expect("a margin is finite");
        let centre = bounds.iter().map(Interval::middle).collect();
        let mut viewport = Self { centre, half: bounds.iter().map(|side| side.length() * &margin).collect() };
        if viewport.longest() <= least {
            viewport.half.fill(if least.is_zero() { 1.into() } else { least.clone() });
        }
        let longest = viewport.longest().clone();
        let shortest = if bounds.len() == 2 { longest.clone() * 2u32 / 3u32 } else { longest.clone() / 4u32 };
        for side in &mut viewport.half {
            let is_to_scale = side.is_zero() || side.clone() * most_elongation(bounds.len()) >= longest;
            if is_to_scale && *side < shortest {
                *side = shortest.clone();
            }
        }
        viewport
    }

    /// Of the half-sides.
    pub fn longest(&self) -> &Rational {
        self.half.iter().max().expect("a viewport has two or three axes")
    }

    pub fn bounds(&self) -> Bounds {
        self.centre
            .iter()
            .zip(&self.half)
            .map(|(c, h)| Interval { low: (c - h).into(), high: (c + h).into() })
            .collect()
    }

    /// The box around some spots, of which there must be one.
    pub fn hull(&self, spots: &[Spot]) -> Bounds {
        let side = |axis: usize| {
            let place = |c: f64| Rational::from_f64(c).unwrap_or_default() * &self.half[axis] + &self.centre[axis];
            let [low, high] = span(spots, axis);
            Interval { low: place(low), high: place(high) }
        };
        (0..self.half.len()).map(side).collect()
    }

    pub fn scaled(&self, factor: u32) -> Self {
        Self { centre: self.centre.clone(), half: self.half.iter().map(|side| side.clone() * factor).collect() }
    }

    /// The drawn length of each side, relative to the longest.
    pub fn proportions(&self) -> Spot {
        let mut proportions = [0.75; 3];
        for (proportion, side) in proportions.iter_mut().zip(&self.half) {
            let true_to_scale = Rational::from(side / self.longest()).to_f64();
            if true_to_scale * f64::from(most_elongation(self.half.len())) >= 1.0 {
                *proportion = true_to_scale;
            }
        }
        proportions
    }

    /// The user's coordinates of a spot.
    pub fn point(&self, spot: &Spot) -> [f64; 3] {
        [0, 1, 2].map(|i| self.centre.get(i).map_or(0.0, |centre| centre.to_f64() + spot[i] * self.half[i].to_f64()))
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
    a.into_iter().zip(b).map(|(a, b)| a.hull(b)).collect()
}

/// Whether a spot is in the window, or on its edge.
pub fn is_visible(spot: &Spot) -> bool {
    spot.iter().all(|c| c.abs() <= 1.0)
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_box_is_widened_and_a_slender_one_is_stretched() {
        let around = |height: i32| {
            let bounds = [120, height].map(|high| Interval { low: 0.into(), high: high.into() });
            Viewport::around(&bounds.to_vec(), 1.0, &Rational::new())
        };
        assert_eq!(around(0).half, [60, 40]);
        assert_eq!(around(30).half, [60, 40]);
        assert_eq!(around(2).half, [60, 1]);
        assert_eq!(around(2).proportions()[..2], [1.0, 0.75]);
    }
}
