//! Whether two strands of a carrier leave a point in one direction.
//!
//! A strand's slope tends to a real root of the tangent cone, or to infinity. Lines through the point
//! whose slopes lie between those roots miss the curve nearby, so they fence the strands in.

use rug::Rational;

use crate::algebra::lazy::refine;
use crate::algebra::number::{Number, Terms, is_plainly_nonzero};
use crate::algebra::polynomials::{U, V, X, Y};
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::real_poly::RealPoly;
use crate::algebra::samples::{dyadic_between, samples_around, separate};
use crate::flint::{Ball, MPoly};
use crate::sweep::{Arm, Point, Sweep};

#[derive(Clone, Copy, PartialEq)]
enum Heading {
    /// Into this strip, along the real root of the cone with this index.
    Sloped {
        strip: usize,
        root: usize,
    },
    Vertical {
        is_up: bool,
    },
}

/// For a sweep by equations over `field`. `None` if the frame does not show it: in space, when both
/// strands leave at right angles to x, which in a general frame they do not.
pub fn is_cusp(sweep: &Sweep, field: &RealField, at: &Point, arms: [Arm; 2]) -> Option<bool> {
    let projected = |axis: usize| [at[0].clone(), at[axis + 1].clone()];
    if sweep.shadows.iter().enumerate().any(|(axis, f)| has_distinct_tangents(f, field, &projected(axis))) {
        return Some(false);
    }
    // For each projection, the headings of the two strands.
    let mut headings: Vec<[Heading; 2]> = Vec::new();
    for (axis, shadow) in sweep.shadows.iter().enumerate() {
        let fan = Fan::new(&field.radical(shadow), field, projected(axis));
        headings.push(arms.map(|arm| fan.heading(sweep, arm, axis + 1)));
    }
    let is_upright = |strand: usize| headings.iter().any(|pair| matches!(pair[strand], Heading::Vertical { .. }));
    if at.len() == 3 && is_upright(0) && is_upright(1) {
        return None;
    }
    Some(headings.iter().all(|[first, second]| first == second))
}

/// For a plane sweep: the direction, in its frame, in which each strand leaves a site.
pub fn directions(sweep: &Sweep, field: &RealField, at: &Point, arms: &[Arm]) -> Vec<Point> {
    let fan = Fan::new(&field.radical(&sweep.shadows[0]), field, [at[0].clone(), at[1].clone()]);
    let integer = |n: i32| Number::from(Rational::from(n));
    let direction = |&arm: &Arm| match fan.heading(sweep, arm, 1) {
        Heading::Vertical { is_up } => vec![integer(0), integer(if is_up { 1 } else { -1 })],
        Heading::Sloped { strip, root } => {
            let sign = Number::from(sweep.strips[strip].x.clone()).compare_distinct(&at[0]) as i32;
            let rise = Number::evaluate(&MPoly::var(0).scaled(&sign.into()), &fan.tangents[root..=root]);
            vec![integer(sign), rise]
        }
    };
    arms.iter().map(direction).collect()
}

/// Whether enclosures show a smooth point or a node, where no two half-branches have one direction.
fn has_distinct_tangents(f: &MPoly, field: &RealField, at: &[Number; 2]) -> bool {
    let point = field.values_at(at);
    let [dx, dy] = [X, Y].map(|var| f.derivative(var));
    let partials = [dx.derivative(X), dx.derivative(Y), dy.derivative(Y), dx, dy].each_ref().map(Terms::new);
    is_plainly_nonzero(|bits| {
        let [xx, xy, yy, x, y] = partials.each_ref().map(|g| g.enclose(&point, bits));
        vec![xx * yy - &xy * &xy, x, y]
    })
}

/// Lines through a point of a plane curve, between its tangents and beyond them.
struct Fan {
    at: [Number; 2],
    /// The real roots of the tangent cone, ascending.
    tangents: Vec<Number>,
    slopes: Vec<Rational>,
    /// The equation along each, as a polynomial in the step in x, without its root at the point.
    along: Vec<RealPoly>,
}

impl Fan {
    fn new(f: &MPoly, field: &RealField, at: [Number; 2]) -> Self {
        let mut span = Span::new(field);
        span.add(X, &at[0]);
        span.add(Y, &at[1]);
        // The step is u in x, and u v in y.
        let steps = [(X, MPoly::var(X) + MPoly::var(U)), (Y, MPoly::var(Y) + MPoly::var(U) * MPoly::var(V))];
        let local = span.evaluate(&f.substitute(&steps));
        let order = local.coefficients(U).iter().take_while(|c| c.is_zero()).count();
        let local = local / MPoly::var(U).pow(order);
        let cone = RealPoly::from_mpoly(&local.coefficient(U, 0), V, &span.field);
        let tangents = cone.real_roots();
        let slopes = samples_around(&separate(&tangents));
        let along =
            slopes.iter().map(|slope| RealPoly::from_mpoly(&local.with_value(V, slope), U, &span.field)).collect();
        Self { at, tangents, slopes, along }
    }

    /// `axis` is the coordinate of the sweep that this curve has for y.
    fn heading(&self, sweep: &Sweep, arm: Arm, axis: usize) -> Heading {
        let x = self.reach(&sweep.strips[arm.strip].x);
        let y = sweep.trace(arm.strip, &x.clone().into()).swap_remove(arm.strand).swap_remove(axis);
        let step = |bits| Ball::rational(&x, bits) - self.at[0].ball(bits);
        let slope = |bits| (y.ball(bits) - self.at[1].ball(bits)) / step(bits);
        let is_steeper_than =
            |fence: &Rational| refine(|bits| (slope(bits) - Ball::rational(fence, bits)).sign()).is_gt();
        let fences_below = self.slopes.iter().filter(|fence| is_steeper_than(fence)).count();
        if 0 < fences_below && fences_below < self.slopes.len() {
            return Heading::Sloped { strip: arm.strip, root: fences_below - 1 };
        }
        // Beyond the outermost fence the cone has no root, so the slope tends to infinity.
        let (is_rising, is_rightward) = (fences_below > 0, refine(|bits| step(bits).sign()).is_gt());
        Heading::Vertical { is_up: is_rising == is_rightward }
    }

    /// An x toward a sample, up to which no line meets the curve again. None does so at the point
    /// itself, so a short enough step does, and the step shortens as the precision rises.
    fn reach(&self, toward: &Rational) -> Rational {
        refine(|bits| {
            let centre = self.at[0].ball(bits);
            if !centre.is_finite() {
                return None;
            }
            let near = match centre.ends() {
                (_, high) if *toward > high => high,
                (low, _) if *toward < low => low,
                _ => return None,
            };
            let far = (Rational::from(toward - &near) >> (bits / 8)) + &near;
            let x = dyadic_between((&near).min(&far), (&near).max(&far));
            let steps = (Ball::rational(&x, bits) - centre).hull(&Ball::zero());
            self.along.iter().all(|g| !g.at(&steps).may_be_zero()).then_some(x)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{integers, number};
    use crate::parametric::tests::point;

    /// Whether the two half-branches that leave the origin to the right have one direction.
    fn is_cusp_on_the_right(f: MPoly) -> Option<bool> {
        let field = RealField::default();
        let sweep = crate::plane::sweep(&f, &field);
        let strip = sweep.columns.len();
        is_cusp(&sweep, &field, &point(&[0, 0]), [0, 1].map(|strand| Arm { strip, strand }))
    }

    #[test]
    fn the_fences_lie_between_and_beyond_the_roots_of_the_tangent_cone() {
        let (x, y) = (MPoly::var(X), MPoly::var(Y));
        let fan = Fan::new(&(y.pow(2) - x.pow(2) - x.pow(3)), &RealField::default(), [number(0), number(0)]);
        assert_eq!(integers(&fan.tangents), [-1, 1]);
        assert!(
            matches!(&fan.slopes[..], [low, middle, high] if *low < -1 && *middle > -1 && *middle < 1 && *high > 1)
        );
    }

    #[test]
    fn strands_with_one_tangent_make_a_cusp_unless_they_leave_it_in_opposite_directions() {
        let (x, y) = (MPoly::var(X), MPoly::var(Y));
        assert_eq!(is_cusp_on_the_right(y.pow(2) - x.pow(3)), Some(true));
        assert_eq!(is_cusp_on_the_right(y.pow(2) - x.pow(2) - x.pow(3)), Some(false));
        assert_eq!(is_cusp_on_the_right(y.pow(4) - x.pow(3)), Some(false));
    }
}
