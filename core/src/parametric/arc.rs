//! An open interval of one sheet on which x is finite and strictly monotone.

use std::cmp::Ordering;
use std::ops::Range;

use rug::Rational;

use super::function::Function;
use super::map::Map;
use super::place::{Place, Visit};
use super::sheet::{Direction, Sheet};
use crate::algebra::bracket::Bracket;
use crate::algebra::lazy::{precision_for, precisions, refine};
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::search::Search;
use crate::algebra::side::Side;
use crate::flint::{Ball, Complex};
use crate::sweep::Point;
use crate::sweep::course::{Course, Parametrized, Sampler};

/// The most parameters that are tried on the way to an end. The last take millions of bits.
const MOST_PROBES: usize = 36;

#[derive(Clone)]
pub struct End {
    /// `None` is infinity.
    pub t: Option<Number>,
    /// The way in which t moves as it nears this end.
    pub outward: Direction,
    pub limit: Limit,
}

/// What the points of an arc tend to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Point {
        event: usize,
    },
    /// x stays finite, and `axis` is the first coordinate that does not.
    Asymptote {
        event: usize,
        axis: usize,
    },
    /// x tends to infinity.
    Unbounded,
}

impl End {
    /// `None` if x tends to infinity.
    pub fn event(&self) -> Option<usize> {
        match self.limit {
            Limit::Point { event } | Limit::Asymptote { event, .. } => Some(event),
            Limit::Unbounded => None,
        }
    }
}

/// Where on the parameter curve of which piece an arc lies.
#[derive(Clone)]
pub struct Interval {
    pub piece: usize,
    pub sheet: Sheet,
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

/// How a coordinate tends to infinity on the stub of an asymptote.
pub struct Escape {
    /// Encloses its reciprocal on the whole stub.
    pub reciprocal: Ball,
    pub is_up: bool,
}

/// The stretch of an arc from one end to a little past some x.
struct Stub<'a> {
    /// The map, in the chart that holds the end.
    chart: &'a Map,
    /// In that chart.
    sheet: Sheet,
    /// Encloses its parameters in that chart.
    span: Ball,
    /// The t at which it stops.
    last: Ball,
}

impl Arc {
    /// `ends` ascend in t.
    pub fn new(map: Map, interval: Interval, mut ends: [End; 2]) -> Self {
        let (sheet, sample) = (interval.sheet, &interval.sample);
        let inside = Ball::rational(sample, sample.numer().significant_bits().max(64));
        let velocity =
            refine(|bits| map.velocity().coordinates[0].along(&inside.clone().with_precision(bits), sheet).sign());
        let rightward = if velocity.is_gt() { Direction::Up } else { Direction::Down };
        if rightward.on(sheet) == Direction::Down {
            ends.reverse();
        }
        Self { map, interval, inside, ends }
    }

    /// The way in which t moves as x rises.
    pub fn rightward(&self) -> Direction {
        self.ends[Side::Right].outward
    }

    /// The strips that it runs through, given the column of each event and the number of columns.
    pub fn strips(&self, column_of: &[usize], columns: usize) -> Range<usize> {
        let [first, last] = self.ends.each_ref().map(|end| Some(column_of[end.event()?]));
        first.map_or(0, |column| column + 1)..last.unwrap_or(columns) + 1
    }

    /// Encloses a function on the parameter curve at a parameter of the arc.
    pub fn value(&self, f: &Function, t: &Ball, bits: u32) -> Ball {
        f.along(&t.clone().with_precision(bits), self.interval.sheet)
    }

    /// Exact parameters inside the arc that tend to one of its ends, at rising precision. As x is
    /// monotone, their points pass any x within the arc's reach, and then stay clear of it.
    fn approach(&self, end: Side) -> Search<impl Iterator<Item = Ball> + '_> {
        let steps = std::iter::successors(Some(0u32), |&step| Some(step + 1 + step / 2));
        let probes = steps.filter_map(move |step| self.probe(&self.ends[end], step));
        Search::new("parameter near enough to the end of an arc", MOST_PROBES, probes)
    }

    /// A parameter 2^`step` times as near to an end as the sample is. `None` unless it is shown to be inside.
    fn probe(&self, end: &End, step: u32) -> Option<Ball> {
        let (bits, step) = (precision_for(48 + 3 * step), i64::from(step));
        let inside = self.inside.clone().with_precision(bits);
        let Some(t) = &end.t else {
            let stride = end.outward.sign().times_power_of_two(step + inside.exponent().max(0));
            return Some(if step == 0 { inside } else { (inside + stride).middle() });
        };
        let t = t.ball(bits);
        let probe = if step == 0 { inside.clone() } else { (&t + (&inside - &t).times_power_of_two(-step)).middle() };
        let is_between = match end.outward {
            Direction::Up => probe.is_below(&t) && !probe.is_below(&inside),
            Direction::Down => t.is_below(&probe) && !inside.is_below(&probe),
        };
        is_between.then_some(probe)
    }

    /// The side of `x` on which the point at `t` lies, unless it is too close to tell. Near a zero or
    /// pole of order k, that takes k times the precision of `t`.
    fn side_of(&self, t: &Ball, x: &Number) -> Option<Side> {
        let function = &self.map.coordinates[0];
        let tries = 2 + function.degree().ilog2() as usize;
        let mut tried = precisions().skip_while(|&bits| bits < t.precision()).take(tries);
        match tried.find_map(|bits| (self.value(function, t, bits) - x.ball(bits)).sign())? {
            Ordering::Less => Some(Side::Left),
            Ordering::Equal => None,
            Ordering::Greater => Some(Side::Right),
        }
    }

    /// Two parameters whose points lie on either side of an x within the arc's reach.
    fn bracket(&self, x: &Number) -> Bracket {
        let mut nearest: [Option<Ball>; 2] = [None, None];
        for end in Side::BOTH {
            let mut probes = self.approach(end);
            while nearest[end].is_none() {
                let t = probes.draw();
                if let Some(side) = self.side_of(&t, x) {
                    nearest[side] = Some(t);
                }
            }
        }
        let [left, right] = nearest.map(|t| t.expect("the loop ends with a parameter on each side"));
        match self.rightward() {
            Direction::Up => Bracket { low: left, high: right, sign_below: Ordering::Less },
            Direction::Down => Bracket { low: right, high: left, sign_below: Ordering::Greater },
        }
    }

    /// Enclosures of the parameter at which the arc has this x, which must be within its reach.
    fn solve(&self, x: &Number) -> impl Fn(u32) -> Ball + Send + Sync + Clone + 'static + use<> {
        let bracket = self.bracket(x);
        let (function, sheet, x) = (self.map.coordinates[0].clone(), self.interval.sheet, x.clone());
        bracket.zero_of(move |t| function.along(t, sheet) - x.ball(t.precision()))
    }

    /// The sheet on which it reaches an end, in the chart of that end.
    fn sheet_at(&self, end: &End) -> Sheet {
        if end.t.is_some() { self.interval.sheet } else { self.map.flipped_sheet(self.interval.sheet, end.outward) }
    }

    /// The place at one end.
    pub fn place(&self, end: Side) -> Place {
        let end = &self.ends[end];
        Place::new(&self.map, end.t.as_ref(), self.sheet_at(end))
    }

    /// For an arc on which y is monotone too.
    pub fn slope_sign(&self) -> Ordering {
        refine(|bits| self.value(self.map.slope(), &self.inside, bits).sign())
    }

    /// The place with this x, which must be algebraic.
    pub fn visit(&self, x: &Number) -> Visit {
        let (enclose, function, x) = (self.solve(x), self.map.coordinates[0].clone(), x.clone());
        let t = Number::algebraic(
            move |bits| Complex::real(&enclose(bits)),
            move || Annihilator::new(&function.preimages(&x).norm()),
        );
        let place = Place::new(&self.map, Some(&t), self.interval.sheet);
        Visit::new(self.interval.piece, Some(t), place)
    }

    /// Enclosures of y and z between two x.
    pub fn enclose_between(&self, edges: &[Rational; 2], bits: u32) -> Vec<Ball> {
        let [from, to] = edges.clone().map(|x| self.solve(&x.into())(bits));
        self.map.coordinates[1..].iter().map(|f| f.along(&from.hull(&to), self.interval.sheet)).collect()
    }

    /// Enclosures of y and z from a finite end up to `edge`, or a little further.
    pub fn enclose_stub(&self, end: Side, edge: &Rational, bits: u32) -> Vec<Ball> {
        let stub = self.stub(end, edge, bits);
        stub.chart.coordinates[1..].iter().map(|f| f.along(&stub.span, stub.sheet)).collect()
    }

    /// For an asymptote along `axis`, on the same stretch. `None` if the precision does not show it.
    pub fn escape(&self, end: Side, axis: usize, edge: &Rational, bits: u32) -> Option<Escape> {
        let stub = self.stub(end, edge, bits);
        let reciprocal = stub.chart.coordinates[axis].reciprocal().along(&stub.span, stub.sheet);
        if !reciprocal.is_finite() {
            return None;
        }
        // The coordinate has no zero on the stub, so any one point shows its sign.
        let sign = refine(|bits| self.value(&self.map.coordinates[axis], &stub.last.middle(), bits).sign());
        Some(Escape { reciprocal, is_up: sign.is_gt() })
    }

    fn stub(&self, end: Side, edge: &Rational, bits: u32) -> Stub<'_> {
        let last = self.parameter_past(end, &edge.clone().into(), bits).with_precision(bits);
        let (end, chart, sheet) = (&self.ends[end], &self.map, self.interval.sheet);
        if let Some(t) = &end.t {
            return Stub { chart, sheet, span: t.ball(bits).hull(&last), last };
        }
        // The chart at infinity holds the stub unless that passes t = 0.
        if last.sign() != end.outward.sign().sign() {
            return Stub { chart, sheet, span: Ball::unbounded(), last };
        }
        let span = (Ball::int(1) / &last).hull(&Ball::zero());
        Stub { chart: chart.flipped(), sheet: self.sheet_at(end), span, last }
    }

    /// The last probe toward an end that has not yet passed `edge`; or else the parameter at the edge.
    fn parameter_past(&self, end: Side, edge: &Number, bits: u32) -> Ball {
        let mut nearest = None;
        for t in self.approach(end) {
            match self.side_of(&t, edge) {
                Some(side) if side == end => break,
                Some(_) => nearest = Some(t),
                None => (),
            }
        }
        nearest.unwrap_or_else(|| self.solve(edge)(bits))
    }

    /// The parameter at some share of the way between two limits, of which `None` is infinite. `None` if
    /// the precision is too low to draw it.
    fn interpolate(&self, limits: &[Option<Number>; 2], share: f64, bits: u32) -> Option<Ball> {
        let [done, left] = [share, 1.0 - share].map(|part| Ball::float(part).with_precision(bits));
        let sign = self.rightward().sign();
        let stride = |from: &Ball| (from.abs() + Ball::int(1)) * &sign;
        // The parameter, and the length against which its error counts.
        let (t, room) = match limits.each_ref().map(|t| t.as_ref().map(|t| t.ball(bits))) {
            [Some(from), Some(to)] => (&from * &left + &to * &done, to - from),
            [Some(from), None] => (&from + stride(&from) * &done / &left, stride(&from)),
            [None, Some(to)] => (&to - stride(&to) * &left / &done, stride(&to)),
            [None, None] => ((&done - &left) * &sign / (&done * &left), Ball::int(1)),
        };
        let nearness = done * left;
        let nearness = if nearness.may_be_zero() { 0 } else { nearness.exponent() };
        if room.may_be_zero() || t.radius_exponent() > room.exponent() + nearness - 24 {
            return None;
        }
        Some(t.middle().with_precision(bits))
    }
}

impl Course for Arc {
    fn point(&self, x: &Number) -> Point {
        let t = self.solve(x);
        let mut point = Vec::with_capacity(self.map.coordinates.len());
        point.push(x.clone());
        for f in &self.map.coordinates[1..] {
            let (constant, f, t, sheet) = (f.constant(), f.clone(), t.clone(), self.interval.sheet);
            point.push(constant.unwrap_or_else(|| Number::enclosed(move |bits| f.along(&t(bits), sheet))));
        }
        point
    }

    fn parametrized(&self) -> Option<&dyn Parametrized> {
        Some(self)
    }
}

impl Parametrized for Arc {
    fn sampler(&self, clips: [Option<&Number>; 2]) -> Sampler<'_> {
        let limits = Side::BOTH.map(|end| match clips[end] {
            Some(x) => Some(Number::enclosed(self.solve(x))),
            None => self.ends[end].t.clone(),
        });
        Box::new(move |share, bits| {
            let t = self.interpolate(&limits, share, bits)?;
            Some(self.map.coordinates.iter().map(|f| f.along(&t, self.interval.sheet)).collect())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::tests::{nodal_cubic, weierstrass_cubic};

    /// The parameters from `low` up to infinity.
    fn ray(map: Map, low: i64, sheet: Sheet) -> Arc {
        let ends = [
            End { t: Some(number(low)), outward: Direction::Down, limit: Limit::Point { event: 0 } },
            End { t: None, outward: Direction::Up, limit: Limit::Unbounded },
        ];
        Arc::new(map, Interval { piece: 0, sheet, sample: (low + 1).into() }, ends)
    }

    #[test]
    fn an_x_is_reached_by_one_parameter() {
        // t² - 1 = 24 at t = 5, where t³ - t = 120.
        let visit = ray(nodal_cubic(), 0, Sheet::Upper).visit(&number(24));
        assert!(visit.t.unwrap().equals(&number(5)));
        assert!(visit.place.point().unwrap()[1].equals(&number(120)));
    }

    #[test]
    fn x_rises_with_t_on_both_sheets_although_the_velocity_changes_sign() {
        for sheet in Sheet::BOTH {
            assert_eq!(ray(weierstrass_cubic(), 1, sheet).rightward(), Direction::Up);
        }
    }

    #[test]
    fn a_stub_holds_the_arc_up_to_the_edge() {
        // From t = 0 to t = 1/2, where x = -3/4, y falls from 0 to -3/8.
        let y = ray(nodal_cubic(), 0, Sheet::Upper).enclose_stub(Side::Left, &(-3, 4).into(), 64).remove(0);
        assert!(y.may_be_zero() && y.overlaps(&Ball::float(-0.375)) && y.is_finite());
    }
}
