//! The box around parts of an outline, from samples that show where they turn and bend.

use std::cmp::Ordering;

use rug::Rational;

use super::outline::{Outline, Path};
use super::stretch::outer_point;
use super::viewport::{Bounds, Interval};
use crate::algebra::lazy::refine;
use crate::algebra::samples::dyadic_between;
use crate::algebra::side::Side;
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
        let anchor = held.first().cloned().unwrap_or(vec![Interval::default(); dimension]);
        let survey = Survey { outline: self, unit, fine, anchor, has_scale: points.len() > 1 };
        held.extend(progress::map("choosing the window", paths, |path| survey.notable(path)).into_iter().flatten());
        // The inner ends of the enclosures, so that their widths do not count as extent.
        let side = |axis: usize| Interval {
            low: held.iter().map(|p| &p[axis].high).min().cloned().unwrap_or_default(),
            high: held.iter().map(|p| &p[axis].low).max().cloned().unwrap_or_default(),
        };
        (0..dimension).map(side).collect()
    }
}

struct Survey<'a, 'b> {
    outline: &'a Outline<'b>,
    /// Beyond the columns, samples are spaced by multiples of this.
    unit: Rational,
    /// They are known to within 2 to this power.
    fine: i64,
    /// The first of the points that are held anyway.
    anchor: Bounds,
    /// Whether the unit is the extent of those points.
    has_scale: bool,
}

/// A point of a leg over an x beyond the columns.
struct Sample {
    x: Rational,
    at: Bounds,
}

impl Survey<'_, '_> {
    /// The samples of a path that the box must hold.
    fn notable(&self, path: &Path) -> Vec<Bounds> {
        let samples: Vec<Bounds> = path.legs.iter().flat_map(|&leg| self.along(leg)).collect();
        if !path.is_unbounded() {
            return samples;
        }
        let turns = samples.windows(3).filter(|p| turning_axis(&p[0], &p[1], &p[2]).is_some());
        let mut notable: Vec<Bounds> = turns.map(|p| p[1].clone()).collect();
        if self.anchor.len() == 2 && self.outline.legs.len() <= FEW_LEGS {
            // A slight bend far out must not dwarf the features.
            let is_near = |p: &Bounds| !self.has_scale || self.remoteness(p) < self.unit.clone().square() * 3u32;
            notable.extend(inflections(&samples, self.fine).into_iter().filter(is_near));
        }
        if notable.is_empty() && path.features == [None; 2] {
            notable.extend(elbow(&samples).or_else(|| samples.iter().min_by_key(|p| self.remoteness(p))).cloned());
        }
        notable
    }

    /// The square of the distance from the anchor.
    fn remoteness(&self, p: &Bounds) -> Rational {
        (0..p.len()).map(|axis| step(&self.anchor, p, axis).square()).sum()
    }

    /// Points along a leg, from left to right.
    fn along(&self, leg: usize) -> Vec<Bounds> {
        let outline = self.outline;
        let (run, last) = (&outline.legs[leg].run, outline.sweep.columns.len());
        let has_inner = last > 0 && run.strip(Side::Right) > 0 && run.strip(Side::Left) < last;
        let parts = match outline.legs.len() {
            _ if !has_inner => 0,
            count if count <= FEW_LEGS => 8,
            count if count <= MANY_LEGS => 4,
            _ => 2,
        };
        let mut samples = self.outside(leg, Side::Left);
        for share in (1..parts).map(|k| f64::from(k) / f64::from(parts)) {
            samples.push(outline.enclose(self.fine, |bits| outline.inner_stretch(leg).enclose(share, bits)));
        }
        samples.extend(self.outside(leg, Side::Right));
        samples
    }

    /// Those beyond the columns on one side, with more of them near the turns.
    fn outside(&self, leg: usize, side: Side) -> Vec<Bounds> {
        let Outline { sweep, legs, paths, .. } = self.outline;
        let is_idle = legs.len() > FEW_LEGS && paths[legs[leg].path].features != [None; 2];
        if legs[leg].run.link(sweep, side) != Link::Out || is_idle {
            return Vec::new();
        }
        let sample = |x: Rational| {
            let point = outer_point(sweep, &legs[leg].run, side, &x);
            Sample { x, at: self.outline.enclose(self.fine, |bits| balls(&point, bits)) }
        };
        let mut samples: Vec<Sample> = self.outer_xs(side).into_iter().map(sample).collect();
        for _ in 0..ROUNDS {
            let fresh: Vec<Rational> = samples.windows(3).filter_map(|p| apex(&p[0], &p[1], &p[2])).collect();
            samples.extend(fresh.into_iter().map(sample));
            samples.sort_by(|a, b| a.x.cmp(&b.x));
            samples.dedup_by(|a, b| a.x == b.x);
        }
        samples.into_iter().map(|sample| sample.at).collect()
    }

    /// Ascending. Where the whole outline has no two features, they reach much further, in longer steps.
    fn outer_xs(&self, side: Side) -> Vec<Rational> {
        let from = self.outline.just_beyond_columns(side).unwrap_or_default();
        let step = self.unit.clone() * side.sign();
        let has_two_features = self.outline.features().nth(1).is_some();
        let octaves = if has_two_features { -3..3 } else { -3..5 };
        let mut offsets: Vec<Rational> =
            octaves.flat_map(|e: i32| [2, 3].map(|m| (step.clone() * m) << (e - 1))).collect();
        if !has_two_features {
            offsets.extend([5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20].map(|e: i32| step.clone() << e));
        }
        let mut ends: Vec<Rational> = offsets.into_iter().map(|offset| offset + &from).collect();
        ends.sort();
        let mut xs: Vec<Rational> = ends.windows(2).map(|pair| dyadic_between(&pair[0], &pair[1])).collect();
        if side == Side::Left && self.outline.sweep.columns.is_empty() {
            xs.push(from);
        }
        xs
    }
}

/// The change in one coordinate from one sample to another.
fn step(from: &Bounds, to: &Bounds, axis: usize) -> Rational {
    Rational::from(&to[axis].low - &from[axis].low)
}

/// A coordinate in which the second of three points is clearly beyond both others.
fn turning_axis(a: &Bounds, b: &Bounds, c: &Bounds) -> Option<usize> {
    let is_above = |p: &Bounds, q: &Bounds, axis: usize| p[axis].low > q[axis].high;
    (0..b.len()).find(|&i| (is_above(b, a, i) && is_above(b, c, i)) || (is_above(a, b, i) && is_above(c, b, i)))
}

/// The axis along which a step clearly runs, if there is one.
fn heading(from: &Bounds, to: &Bounds) -> Option<usize> {
    let lengths: Vec<Rational> = (0..from.len()).map(|axis| step(from, to, axis).abs()).collect();
    let outweighs = |axis: usize, other: usize| lengths[other].clone() * 9u32 < lengths[axis].clone() * 8u32;
    (0..from.len()).find(|&axis| (0..from.len()).all(|other| other == axis || outweighs(axis, other)))
}

/// Where a path changes from running along one axis to running along another, as a hyperbola does.
fn elbow(samples: &[Bounds]) -> Option<&Bounds> {
    let mut steps = samples.windows(2).filter_map(|pair| Some((heading(&pair[0], &pair[1])?, &pair[0])));
    let (first, _) = steps.next()?;
    steps.find(|&(axis, _)| axis != first).map(|(_, start)| start)
}

/// If three samples turn, the x at the vertex of the parabola through them, which lies between the outer two.
fn apex(a: &Sample, b: &Sample, c: &Sample) -> Option<Rational> {
    let axis = turning_axis(&a.at, &b.at, &c.at)?;
    let [left, right] = [a, c].map(|outer| Rational::from(&outer.x - &b.x));
    let [before, after] = [a, c].map(|outer| step(&b.at, &outer.at, axis));
    let (p, q) = (after * &left, before * &right);
    let shift = (p.clone() * &left - q.clone() * &right) / ((p - q) * 2u32);
    Some(Ball::rational(&shift, 32).centre() + &b.x)
}

/// Which way three samples in the plane bend, unless their errors of 2^`fine` may hide that.
fn bend(p: &[Bounds], fine: i64) -> Option<Ordering> {
    let [[a, b], [c, d]] = [0, 1].map(|k| [0, 1].map(|axis| step(&p[k], &p[k + 1], axis)));
    let noise = [&a, &b, &c, &d].map(|q| q.clone().abs()).into_iter().sum::<Rational>() << (fine as i32 + 3);
    let area = a * d - b * c;
    (area.clone().abs() > noise).then(|| area.cmp0())
}

/// The samples on both sides of each inflection of a plane path.
fn inflections(samples: &[Bounds], fine: i64) -> Vec<Bounds> {
    let bends: Vec<(Ordering, &Bounds)> = samples.windows(3).filter_map(|p| Some((bend(p, fine)?, &p[1]))).collect();
    let mut found = Vec::new();
    for (&(before, a), &(after, b)) in bends.iter().zip(bends.iter().skip(1)) {
        if before != after {
            found.extend([a.clone(), b.clone()]);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(x: i32, y: i32) -> Sample {
        Sample { x: x.into(), at: [x, y].map(|c| Interval::point(&c.into())).to_vec() }
    }

    #[test]
    fn the_apex_of_a_parabola_is_found_only_between_the_samples() {
        let apex_of = |xs: [i32; 3]| {
            let [a, b, c] = xs.map(|x| sample(x, (x - 3).pow(2)));
            apex(&a, &b, &c)
        };
        assert_eq!(apex_of([0, 2, 8]), Some(3.into()));
        assert_eq!(apex_of([4, 5, 8]), None);
    }

    #[test]
    fn the_inflection_of_a_cubic_lies_between_two_samples() {
        let samples: Vec<Bounds> = (-3..=3).map(|x| sample(x, x.pow(3)).at).collect();
        assert_eq!(inflections(&samples, -24).iter().map(|p| p[0].low.clone()).collect::<Vec<_>>(), [-1, 1]);
    }
}
