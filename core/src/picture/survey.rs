//! The box around parts of an outline, from samples that show where they turn and bend.

use std::cmp::Ordering;

use rug::Rational;

use super::outline::{Outline, Path};
use super::stretch::outer_point;
use super::viewport::Bounds;
use crate::algebra::lazy::refine;
use crate::algebra::roots::dyadic_between;
use crate::computation::progress;
use crate::flint::Ball;
use crate::sweep::{Link, Point};

/// With more legs than these, each is looked at in three places and then in one, and not in seven.
const FEW_LEGS: usize = 24;
const MANY_LEGS: usize = 400;

/// How often the samples beyond the columns close in on a turn.
const ROUNDS: usize = 3;

fn balls(point: &Point, bits: u32) -> Option<Vec<Ball>> {
    Some(point.iter().map(|c| c.ball(bits)).collect())
}

impl Outline<'_> {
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

    /// The box around some points and bounded paths, and around the turns and inflections of each other path,
    /// or else its elbow or its nearest point.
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
            let turns = samples.windows(3).filter(|p| turning_axis([&p[0], &p[1], &p[2]]).is_some());
            let mut notable: Vec<Bounds> = turns.map(|p| p[1].clone()).collect();
            let remoteness =
                |p: &Bounds| p.iter().zip(&anchor).map(|(a, b)| Rational::from(&a.0 - &b.0).square()).sum::<Rational>();
            if dimension == 2 && self.legs.len() <= FEW_LEGS {
                // A slight bend far out must not dwarf the features.
                let is_near = |p: &Bounds| points.len() < 2 || remoteness(p) < unit.clone().square() * 3u32;
                notable.extend(inflections(&samples, fine).into_iter().filter(is_near));
            }
            if notable.is_empty() && path.features == [None; 2] {
                notable.extend(elbow(&samples).or_else(|| samples.iter().min_by_key(|p| remoteness(p))).cloned());
            }
            notable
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
            self.survey_outside(leg, side, xs, fine)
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

    /// Points of a leg over ascending x in its first (0) or last (1) strip, and more of them near its turns.
    fn survey_outside(&self, leg: usize, side: usize, xs: Vec<Rational>, fine: i64) -> Vec<Bounds> {
        let sample = |x: Rational| {
            let point = outer_point(self.sweep, &self.legs[leg].run, side, &x);
            (x, self.enclose(fine, |bits| balls(&point, bits)))
        };
        let mut samples: Vec<(Rational, Bounds)> = xs.into_iter().map(sample).collect();
        for _ in 0..ROUNDS {
            let fresh: Vec<Rational> = samples.windows(3).filter_map(apex).collect();
            samples.extend(fresh.into_iter().map(sample));
            samples.sort_by(|a, b| a.0.cmp(&b.0));
            samples.dedup_by(|a, b| a.0 == b.0);
        }
        samples.into_iter().map(|sample| sample.1).collect()
    }

    /// Where no two features give a scale, they reach much further, in longer steps.
    fn outward_xs(&self, from: &Rational, step: &Rational) -> Vec<Rational> {
        let has_scale = self.features().nth(1).is_some();
        let near = (-3..if has_scale { 3 } else { 5 }).flat_map(|e: i32| [2, 3].map(|m| (step.clone() * m) << (e - 1)));
        let far =
            [5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20].into_iter().filter(|_| !has_scale).map(|e: i32| step.clone() << e);
        let xs: Vec<Rational> = near.chain(far).map(|offset| offset + from).collect();
        xs.windows(2).map(|pair| dyadic_between((&pair[0]).min(&pair[1]), (&pair[0]).max(&pair[1]))).collect()
    }
}

/// A coordinate in which the second of three points is clearly beyond both others.
fn turning_axis([a, b, c]: [&Bounds; 3]) -> Option<usize> {
    (0..b.len()).find(|&i| b[i].0 > *(&a[i].1).max(&c[i].1) || b[i].1 < *(&a[i].0).min(&c[i].0))
}

/// Where a path changes from running along one axis to running along another, as a hyperbola does.
fn elbow(samples: &[Bounds]) -> Option<&Bounds> {
    let runs_along = |a: &Bounds, b: &Bounds, axis: usize| {
        let step = |i: usize| Rational::from(&a[i].0 - &b[i].0).abs();
        (0..a.len()).all(|other| other == axis || step(other) * 9u32 < step(axis) * 8u32)
    };
    let heading = |pair: &[Bounds]| (0..pair[0].len()).find(|&axis| runs_along(&pair[0], &pair[1], axis));
    let mut steps = samples.windows(2).filter_map(|pair| Some((heading(pair)?, &pair[0])));
    let first = steps.next()?.0;
    steps.find(|step| step.0 != first).map(|step| step.1)
}

/// If three samples turn, the x at the vertex of the parabola through them, which lies between the outer two.
fn apex(samples: &[(Rational, Bounds)]) -> Option<Rational> {
    let [a, b, c] = samples else { return None };
    let axis = turning_axis([&a.1, &b.1, &c.1])?;
    let [left, right] = [a, c].map(|own| Rational::from(&own.0 - &b.0));
    let [before, after] = [a, c].map(|own| Rational::from(&own.1[axis].0 - &b.1[axis].0));
    let (p, q) = (after * &left, before * &right);
    let shift = (p.clone() * &left - q.clone() * &right) / ((p - q) * 2u32);
    Some(Ball::rational(&shift, 32).centre() + &b.0)
}

/// The samples on both sides of each inflection of a plane path. They are known to within 2^`fine`.
fn inflections(samples: &[Bounds], fine: i64) -> Vec<Bounds> {
    let bend = |p: &[Bounds]| {
        let [[a, b], [c, d]] = [0, 1].map(|k| [0, 1].map(|i| Rational::from(&p[k + 1][i].0 - &p[k][i].0)));
        let noise = [&a, &b, &c, &d].map(|q| q.clone().abs()).into_iter().sum::<Rational>() << (fine as i32 + 3);
        let area = a * d - b * c;
        (area.clone().abs() > noise).then(|| (area.cmp0(), p[1].clone()))
    };
    let bends: Vec<(Ordering, Bounds)> = samples.windows(3).filter_map(bend).collect();
    bends.windows(2).filter(|pair| pair[0].0 != pair[1].0).flat_map(|pair| [&pair[0].1, &pair[1].1]).cloned().collect()
}
