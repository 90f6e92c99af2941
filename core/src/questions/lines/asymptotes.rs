//! Which lines the outermost strands of a plane curve follow to infinity.

use rug::Rational;

use super::Lines;
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{W, X, Y};
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::samples::{samples_around, separate};
use crate::algebra::side::Side;
use crate::flint::{Ball, MPoly};
use crate::part::layout::Layout;
use crate::part::meet::all_vanish;
use crate::part::{self, Part};

/// False only to save time: for an image that has no real pole, or only ranges that miss its poles.
pub fn may_be_unbounded(part: &Part) -> bool {
    let Some(image) = part.birational() else { return true };
    if !image.map.is_rational() {
        return true;
    }
    let may_approach = |t: Option<&Number>| image.covers.iter().any(|cover| cover.may_approach(t));
    let coordinates = &image.map.coordinates;
    let has_pole_at_infinity = coordinates.iter().any(|f| f.b.degree() > f.a.degree());
    coordinates.iter().flat_map(|f| f.a.real_roots()).any(|t| may_approach(Some(&t)))
        || (has_pole_at_infinity && may_approach(None))
}

/// The terms of highest degree, at x = 1 and y = w.
pub fn slope_equation(f: &MPoly) -> MPoly {
    f.substitute(&[(Y, MPoly::var(W) * MPoly::var(X))]).leading_in(X)
}

#[derive(Default)]
pub struct Asymptotes {
    pub(super) all: Lines,
    /// Those that lie in a carrier.
    pub(super) contained: Lines,
}

impl Asymptotes {
    pub fn of(parts: &[Part]) -> Self {
        let mut found = Self::default();
        for part in part::tidied(parts).iter().filter(|part| may_be_unbounded(part)) {
            found.add(&Layout::new(2, &[std::slice::from_ref(part)], &[]));
        }
        found
    }

    /// In the frame of a layout no asymptote is vertical, so its slope is a root of the terms of
    /// highest degree.
    fn add(&mut self, layout: &Layout) {
        let (f, field) = layout.equation();
        let frame = &layout.sweep().frame;
        if Side::BOTH.iter().all(|&side| layout.strands(outermost_strip(layout, side)).is_empty()) {
            return;
        }
        for slope in RealPoly::from_mpoly(&slope_equation(&f), W, field).real_roots() {
            let parallels = Parallels::new(&f, field, &slope);
            for intercept in Side::BOTH.into_iter().flat_map(|side| parallels.followed(layout, side)) {
                let start = [Rational::new().into(), intercept];
                let point = frame.numbers(&start);
                let direction = frame.numbers(&[Rational::from(1).into(), slope.clone()]);
                self.all.add(&point, &direction);
                if all_vanish(&parallels.coefficients, &parallels.field, &start) {
                    self.contained.add(&point, &direction);
                }
            }
        }
    }
}

fn outermost_strip(layout: &Layout, side: Side) -> usize {
    [0, layout.sweep().columns.len()][side]
}

/// The lines y = slope * x + c of one slope.
///
/// If y - slope * x is bounded along a strand, it tends to a root of the equation's leading coefficient
/// in x. The lines between those roots miss the curve far out, so they fence the strands in.
struct Parallels {
    slope: Number,
    /// The roots, ascending.
    intercepts: Vec<Number>,
    fences: Vec<Rational>,
    /// No fence meets the curve where |x| is this or more.
    reach: Rational,
    /// Of the powers of x in the equation along such a line, with y for its c.
    coefficients: Vec<MPoly>,
    field: RealField,
}

impl Parallels {
    fn new(f: &MPoly, field: &RealField, slope: &Number) -> Self {
        let mut span = Span::new(field);
        span.add(W, slope);
        let tilted = span.evaluate(&f.substitute(&[(Y, MPoly::var(W) * MPoly::var(X) + MPoly::var(Y))]));
        let intercepts = RealPoly::from_mpoly(&tilted.leading_in(X), Y, &span.field).real_roots();
        let fences = samples_around(&separate(&intercepts));
        let bound = |c: &Rational| root_bound(&RealPoly::from_mpoly(&tilted.with_value(Y, c), X, &span.field));
        let reach = fences.iter().map(bound).max().unwrap_or_default();
        Self {
            slope: slope.clone(),
            intercepts,
            fences,
            reach,
            coefficients: tilted.coefficients(X),
            field: span.field,
        }
    }

    /// The c of each line that a strand follows, as x goes to infinity on one side.
    fn followed(&self, layout: &Layout, side: Side) -> Vec<Number> {
        let (sweep, strip) = (layout.sweep(), outermost_strip(layout, side));
        let x = (sweep.strips[strip].x.clone().abs() + &self.reach).ceil() * side.sign();
        let points = sweep.trace(strip, &x.clone().into());
        layout.strands(strip).into_iter().filter_map(|strand| self.fenced_with(&x, &points[strand][Y])).collect()
    }

    /// The intercept between the same two fences as a point beyond their reach; `None` outside them all.
    fn fenced_with(&self, x: &Rational, y: &Number) -> Option<Number> {
        let height = |bits| y.ball(bits) - self.slope.ball(bits) * Ball::rational(x, bits);
        let is_below = |c: &Rational| refine(|bits| (height(bits) - Ball::rational(c, bits)).sign()).is_gt();
        let fences_below = self.fences.partition_point(is_below);
        self.intercepts.get(fences_below.checked_sub(1)?).cloned()
    }
}

/// Cauchy's: every root of a non-zero polynomial is smaller in size.
fn root_bound(f: &RealPoly) -> Rational {
    let (_, upper) = refine(|bits| {
        let balls = f.balls(bits);
        let sum = balls.iter().fold(Ball::zero(), |sum, c| sum + c.abs()) / balls[f.degree()].abs();
        sum.is_finite().then(|| sum.ends())
    });
    upper + 1u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn far_out_a_branch_lies_between_the_fences_of_its_asymptote() {
        // The graph of 3 + 100 / x, and the line y = 0.
        let [x, y] = xy();
        let f = (x * (&y - int(3)) - int(100)) * y;
        let level = Parallels::new(&f, &RealField::default(), &Rational::new().into());
        assert_eq!(level.intercepts.len(), 2);
        for x in [level.reach.clone(), -level.reach.clone()] {
            let y = Rational::from(100) / &x + 3u32;
            assert_eq!(level.fenced_with(&x, &y.into()).unwrap().to_rational(), Some(3.into()));
        }
    }

    #[test]
    fn a_candidate_that_no_real_branch_follows_is_no_asymptote() {
        let [x, y] = xy();
        let count = |f: MPoly| Asymptotes::of(&[Part::whole(vec![f])]).all.lines.len();
        assert_eq!(count(x.pow(2) * y.pow(2) - &y), 2);
        assert_eq!(count((x.pow(2) * y.pow(2) + int(1)) * (y - x.pow(2))), 0);
    }
}
