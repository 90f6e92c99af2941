//! The window that holds every feature of an outline.

use rug::Rational;

use super::outline::{Outline, Path};
use super::stretch::outer_point;
use super::viewport::{Bounds, Viewport};
use crate::algebra::lazy::refine;
use crate::algebra::roots::dyadic_between;
use crate::flint::Ball;
use crate::progress;
use crate::sweep::{Link, Point};

/// With more legs than these, each is looked at in three places and then in one, and not in seven.
const FEW_LEGS: usize = 24;
const MANY_LEGS: usize = 400;

fn balls(point: &Point, bits: u32) -> Option<Vec<Ball>> {
    Some(point.iter().map(|c| c.ball(bits)).collect())
}

impl Outline<'_> {
    /// A window that holds every feature and bounded path, and part of every other path.
    pub fn window(&self) -> Viewport {
        let points: Vec<&Point> = self.features().map(|joint| self.joints[joint].at).collect();
        let is_unbounded = !self.verticals.is_empty() || self.paths.iter().any(Path::is_unbounded);
        let mut bounds = self.bounds(&points, &self.paths.iter().collect::<Vec<_>>());
        // Vertical lines and asymptotes, which occur only in the user's own frame.
        let asymptotes = self.legs.iter().flat_map(|leg| {
            let leaves = |side: &usize| matches!(leg.run.link(self.sweep, *side), Link::Off { .. });
            (0..2).filter(leaves).map(|side| leg.run.strip(side) + side - 1)
        });
        for k in self.verticals.iter().map(|own| own.0).chain(asymptotes) {
            let x = refine(|bits| Some(self.sweep.columns[k].edges[0].ball(bits)).filter(Ball::is_finite)).centre();
            bounds[0] = match self.paths.is_empty() && k == 0 {
                true => (x.clone(), x),
                false => (x.clone().min(bounds[0].0.clone()), x.max(bounds[0].1.clone())),
            };
        }
        let least = if points.len() < 2 { 2 } else { 0 };
        Viewport::around(&bounds, if is_unbounded { 1.7 } else { 1.2 }, &least.into())
    }

    /// The longest side of the box around some distinct points; 1 if there are not two.
    fn extent(&self, points: &[&Point]) -> Rational {
        if points.len() < 2 {
            return 1.into();
        }
        refine(|bits| {
            let all: Vec<Vec<Ball>> = points.iter().map(|point| self.sweep.frame.balls(point, bits)).collect();
            let gaps = all.iter().flat_map(|point| point.iter().zip(&all[0]).map(|(a, b)| (a - b).abs()));
            let widest = gaps
                .filter(|gap| gap.radius_exponent() + 8 < gap.exponent())
                .reduce(|a, b| if a.is_below(&b) { b } else { a });
            widest.map(|gap| dyadic_between(&gap.centre(), &(gap.centre() * 2u32)))
        })
    }

    /// The box around some points and bounded paths, and around the nearest point and the turns of each other path.
    pub fn bounds(&self, points: &[&Point], paths: &[&Path]) -> Bounds {
        let (dimension, unit) = (self.sweep.frame.dimension(), self.extent(points));
        let fine = Ball::rational(&unit, 64).exponent() - 24;
        let mut held: Vec<Bounds> =
            progress::map("choosing the window", points, |point| self.enclose(fine, |bits| balls(point, bits)));
        let anchor = held.first().cloned().unwrap_or(vec![Default::default(); dimension]);
        let surveyed = progress::map("choosing the window", paths, |path| {
            let samples: Vec<Bounds> = path.legs.iter().flat_map(|&leg| self.survey(leg, &unit, fine)).collect();
            if !path.is_unbounded() {
                return samples;
            }
            let remoteness = |p: &&Bounds| {
                p.iter().zip(&anchor).map(|(a, b)| Rational::from(&a.0 - &b.0).square()).sum::<Rational>()
            };
            let nearest = samples.iter().filter(|_| path.features == [None; 2]).min_by_key(remoteness);
            let turns = |p: &&[Bounds]| {
                (0..dimension)
                    .any(|i| p[1][i].0 > *(&p[0][i].1).max(&p[2][i].1) || p[1][i].1 < *(&p[0][i].0).min(&p[2][i].0))
            };
            nearest.into_iter().chain(samples.windows(3).filter(turns).map(|p| &p[1])).cloned().collect()
        });
        held.extend(surveyed.into_iter().flatten());
        // The inner ends of the enclosures, so that their widths do not count as extent.
        let side = |axis: usize| (held.iter().map(|p| &p[axis].1).min(), held.iter().map(|p| &p[axis].0).max());
        (0..dimension)
            .map(side)
            .map(|(low, high)| (low.cloned().unwrap_or_default(), high.cloned().unwrap_or_default()))
            .collect()
    }

    /// Points along a leg, from left to right. Beyond the columns they are spaced by multiples of `unit`.
    fn survey(&self, leg: usize, unit: &Rational, fine: i64) -> Vec<Bounds> {
        let (run, last) = (&self.legs[leg].run, self.sweep.columns.len());
        let outward = |side: usize| {
            let is_idle = self.legs.len() > FEW_LEGS && self.paths[self.legs[leg].path].features != [None; 2];
            if run.link(self.sweep, side) != Link::Out || is_idle {
                return Vec::new();
            }
            let from = self.interior(run.strip(side))[1 - side].clone().unwrap_or_default();
            let mut xs = self.outward_xs(&from, &(unit.clone() * [-1, 1][side]));
            if side == 0 {
                xs.reverse();
                xs.extend((last == 0).then_some(from));
            }
            let points = xs.iter().map(|x| outer_point(self.sweep, run, side, x));
            points.map(|point| self.enclose(fine, |bits| balls(&point, bits))).collect()
        };
        let has_inner = last > 0 && run.strip(1) > 0 && run.strip(0) < last;
        let parts = match self.legs.len() {
            _ if !has_inner => 0,
            count if count <= FEW_LEGS => 8,
            count if count <= MANY_LEGS => 4,
            _ => 2,
        };
        let inner = (1..parts)
            .map(|k| self.enclose(fine, |bits| self.inner_stretch(leg).enclose(f64::from(k) / f64::from(parts), bits)));
        outward(0).into_iter().chain(inner).chain(outward(1)).collect()
    }

    fn outward_xs(&self, from: &Rational, step: &Rational) -> Vec<Rational> {
        let octaves = if self.features().nth(1).is_none() { -3..6 } else { -3..3 };
        let xs: Vec<Rational> =
            octaves.flat_map(|e: i32| [2, 3].map(|m| ((step.clone() * m) << (e - 1)) + from)).collect();
        xs.windows(2).map(|pair| dyadic_between((&pair[0]).min(&pair[1]), (&pair[0]).max(&pair[1]))).collect()
    }
}
