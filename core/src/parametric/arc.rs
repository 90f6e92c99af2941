//! An open interval of one sheet on which x is finite and strictly monotone.

use std::cmp::Ordering;
use std::ops::Range;

use rug::Rational;

use super::function::Function;
use super::map::Map;
use super::place::{Place, Places, Visit};
use crate::algebra::bracket::Bracket;
use crate::algebra::lazy::{precision_for, precisions, refine};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::search::Search;
use crate::flint::{Ball, Complex};
use crate::sweep::Point;
use crate::sweep::course::{Course, Parametrized, Sampler};

/// The most parameters that are tried on the way to an end. The last take millions of bits.
const MOST_PROBES: usize = 36;

#[derive(Clone)]
pub struct End {
    /// `None` is infinity.
    pub t: Option<Number>,
    /// 1 if this is the end with the greater t, else -1.
    pub side: i8,
    /// `None` if x tends to infinity.
    pub event: Option<usize>,
    /// If x stays finite but the point does not, the first coordinate that tends to infinity.
    pub pole: Option<usize>,
}

/// Where on the parameter curve of which piece an arc lies.
#[derive(Clone)]
pub struct Interval {
    pub piece: usize,
    pub sheet: i8,
    /// A dyadic parameter inside.
    pub sample: Rational,
}

#[derive(Clone)]
pub struct Arc {
    pub map: Map,
    pub interval: Interval,
    /// The sample, as an exact ball.
    inside: Ball,
    /// The end with the lesser x, and that with the greater.
    pub ends: [End; 2],
}

impl Arc {
    /// `ends` ascend in t.
    pub fn new(map: Map, interval: Interval, mut ends: [End; 2]) -> Self {
        let (sheet, sample) = (interval.sheet, &interval.sample);
        let inside = Ball::rational(sample, sample.numer().significant_bits().max(64));
        let slope =
            refine(|bits| map.velocity().coordinates[0].along(&inside.clone().with_precision(bits), sheet).sign());
        // On a Weierstrass curve the velocity is s times the derivative in t.
        if slope.is_gt() != (sheet > 0) {
            ends.reverse();
        }
        Self { map, interval, inside, ends }
    }

    /// The strips that it runs through, given the column of each event and the number of columns.
    pub fn strips(&self, column_of: &[usize], columns: usize) -> Range<usize> {
        let [first, last] = self.ends.each_ref().map(|end| end.event.map(|event| column_of[event]));
        first.map_or(0, |column| column + 1)..last.unwrap_or(columns) + 1
    }

    /// Exact parameters inside the arc that tend to one of its ends, at rising precision. As x is
    /// monotone, their points pass any x within the arc's reach, and then stay clear of it.
    fn approach(&self, end: usize) -> Search<impl Iterator<Item = Ball> + '_> {
        let End { t, side, .. } = &self.ends[end];
        let steps = std::iter::successors(Some(0u32), |&step| Some(step + 1 + step / 2));
        let probes = steps.filter_map(move |step| {
            let (bits, step) = (precision_for(48 + 3 * step), i64::from(step));
            let inside = self.inside.clone().with_precision(bits);
            let Some(t) = t else {
                let stride = Ball::int((*side).into()).times_power_of_two(step + inside.exponent().max(0));
                return Some(if step == 0 { inside } else { (inside + stride).middle() });
            };
            let t = t.ball(bits);
            let probe =
                if step == 0 { inside.clone() } else { (&t + (&inside - &t).times_power_of_two(-step)).middle() };
            let (near, far) = if *side > 0 {
                (probe.is_below(&t), !probe.is_below(&inside))
            } else {
                (t.is_below(&probe), !inside.is_below(&probe))
            };
            (near && far).then_some(probe)
        });
        Search::new("parameter near enough to the end of an arc", MOST_PROBES, probes)
    }

    /// The side of `x` on which the point at `t` lies, unless it is too close to tell. Near a zero or
    /// pole of order k, that takes k times the precision of `t`.
    fn side_of(&self, t: &Ball, x: &Number) -> Option<Ordering> {
        let function = &self.map.coordinates[0];
        let mut tried =
            precisions().skip_while(|&bits| bits < t.precision()).take(2 + function.degree().ilog2() as usize);
        tried.find_map(|bits| {
            (function.along(&t.clone().with_precision(bits), self.interval.sheet) - x.ball(bits)).sign()
        })
    }

    /// Enclosures of the parameter at which the arc has this x, which must be within its reach.
    fn solve(&self, x: &Number) -> impl Fn(u32) -> Ball + Send + Sync + Clone + 'static + use<> {
        let mut best: [Option<Ball>; 2] = [None, None];
        for (end, wanted) in [Ordering::Less, Ordering::Greater].into_iter().enumerate() {
            let mut probes = self.approach(end);
            while best[end].is_none() {
                let t = probes.draw();
                match self.side_of(&t, x) {
                    Some(side) if side == wanted => best[end] = Some(t),
                    Some(side) if side == wanted.reverse() => best[1 - end] = Some(t),
                    _ => (),
                }
            }
        }
        let [before, after] = best.map(|t| t.expect("found above"));
        let bracket = if self.ends[1].side > 0 {
            Bracket { low: before, high: after, sign_below: Ordering::Less }
        } else {
            Bracket { low: after, high: before, sign_below: Ordering::Greater }
        };
        let (function, sheet, x) = (self.map.coordinates[0].clone(), self.interval.sheet, x.clone());
        bracket.zero_of(move |t| function.along(t, sheet) - x.ball(t.precision()))
    }

    /// The place at one end.
    pub fn place(&self, end: usize) -> Place {
        let (End { t, side, .. }, sheet) = (&self.ends[end], self.interval.sheet);
        let mut places = Places::over(&self.map, t.as_ref());
        places.all.swap_remove(places.index(if t.is_some() { sheet } else { self.map.flipped_sheet(sheet, *side > 0) }))
    }

    /// For an arc on which y is monotone too.
    pub fn slope_sign(&self) -> Ordering {
        refine(|bits| self.map.slope().along(&self.inside.clone().with_precision(bits), self.interval.sheet).sign())
    }

    /// The place with this x, which must be algebraic.
    pub fn visit(&self, x: &Number) -> Visit {
        let (enclose, function, x) = (self.solve(x), self.map.coordinates[0].clone(), x.clone());
        let t = Number::algebraic(
            move |bits| Complex::real(&enclose(bits)),
            move || Annihilator::new(&function.preimages(&x).norm()),
        );
        let mut places = Places::over(&self.map, Some(&t));
        let index = places.index(self.interval.sheet);
        Visit::new(self.interval.piece, Some(t), index, places.all.swap_remove(index), true)
    }

    /// Enclosures of y and z between two x.
    pub fn crossing(&self, edges: &[Rational; 2], bits: u32) -> Vec<Ball> {
        let [from, to] = edges.clone().map(|x| self.solve(&x.into())(bits));
        self.map.coordinates[1..].iter().map(|f| f.along(&from.hull(&to), self.interval.sheet)).collect()
    }

    /// Enclosures of y and z from a finite end up to `edge`, or a little further.
    pub fn stub(&self, end: usize, edge: &Rational, bits: u32) -> Vec<Ball> {
        let (map, sheet, span, _) = self.last_stretch(end, edge, bits);
        map.coordinates[1..].iter().map(|f| f.along(&span, sheet)).collect()
    }

    /// For an asymptote: an enclosure, on the same stretch, of the reciprocal of the coordinate that
    /// tends to infinity, and its sign. `None` if they are not yet clear.
    pub fn escape(&self, end: usize, axis: usize, edge: &Rational, bits: u32) -> Option<(Ball, bool)> {
        let (map, sheet, span, t) = self.last_stretch(end, edge, bits);
        let reciprocal = Some(map.coordinates[axis].reciprocal().along(&span, sheet)).filter(Ball::is_finite)?;
        let sign = refine(|bits| {
            self.map.coordinates[axis].along(&t.middle().with_precision(bits), self.interval.sheet).sign()
        });
        Some((reciprocal, sign.is_gt()))
    }

    /// The chart, sheet and parameters of the arc from one end to past `edge`, and the last of them.
    fn last_stretch(&self, end: usize, edge: &Rational, bits: u32) -> (&Map, i8, Ball, Ball) {
        let edge = &Number::from(edge.clone());
        let outside = [Ordering::Greater, Ordering::Less][end];
        let mut sides = self.approach(end).map(|t| (self.side_of(&t, edge), t)).peekable();
        let mut nearest = None;
        while let Some((side, t)) = sides.next_if(|probe| probe.0 != Some(outside.reverse())) {
            nearest = Some(t).filter(|_| side == Some(outside)).or(nearest);
        }
        let t = nearest.unwrap_or_else(|| self.solve(edge)(bits)).with_precision(bits);
        let End { t: own, side, .. } = &self.ends[end];
        let (map, sheet, span) = match own {
            Some(own) => (&self.map, self.interval.sheet, own.ball(bits).hull(&t)),
            None if t.sign() == Some(side.cmp(&0)) => (
                self.map.flipped(),
                self.map.flipped_sheet(self.interval.sheet, *side > 0),
                (Ball::int(1) / &t).hull(&Ball::zero()),
            ),
            None => (&self.map, self.interval.sheet, Ball::unbounded()),
        };
        (map, sheet, span, t)
    }
}

impl Course for Arc {
    fn point(&self, x: &Number) -> Point {
        let t = self.solve(x);
        let coordinate = |f: &Function| {
            let (own, t, sheet) = (f.clone(), t.clone(), self.interval.sheet);
            f.constant().unwrap_or_else(|| Number::enclosed(move |bits| own.along(&t(bits), sheet)))
        };
        [x.clone()].into_iter().chain(self.map.coordinates[1..].iter().map(coordinate)).collect()
    }

    fn parametrized(&self) -> Option<&dyn Parametrized> {
        Some(self)
    }
}

impl Parametrized for Arc {
    fn sampler(&self, clips: [Option<&Number>; 2]) -> Sampler<'_> {
        let limit = |end: usize| clips[end].map(|x| Number::enclosed(self.solve(x))).or(self.ends[end].t.clone());
        let (limits, sign) = ([limit(0), limit(1)], Ball::int(self.ends[1].side.into()));
        Box::new(move |share, bits| {
            let [done, left] = [share, 1.0 - share].map(|part| Ball::float(part).with_precision(bits));
            let stride = |from: &Ball| (from.abs() + Ball::int(1)) * &sign;
            // The parameter, and the length against which its error counts.
            let (t, room) = match limits.each_ref().map(|t| t.as_ref().map(|t| t.ball(bits))) {
                [Some(from), Some(to)] => (&from * &left + &to * &done, to - from),
                [Some(from), None] => (&from + stride(&from) * &done / &left, stride(&from)),
                [None, Some(to)] => (&to - stride(&to) * &left / &done, stride(&to)),
                [None, None] => ((&done - &left) * &sign / (&done * &left), Ball::int(1)),
            };
            let nearness = Some(done * left).filter(|part| !part.may_be_zero()).map_or(0, |part| part.exponent());
            if room.may_be_zero() || t.radius_exponent() > room.exponent() + nearness - 24 {
                return None;
            }
            let t = t.middle().with_precision(bits);
            Some(self.map.coordinates.iter().map(|f| f.along(&t, self.interval.sheet)).collect())
        })
    }
}
