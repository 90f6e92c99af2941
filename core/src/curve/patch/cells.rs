//! Curves in the plane of the parameters, cut into cells on which some guards keep their signs.

use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::solve::{common_zeros, eliminant};
use crate::flint::MPoly;
use crate::plane;
use crate::sweep::frame::Frame;
use crate::sweep::{Point, Sweep};

/// The components of a square-free curve on which a guard does not vanish. `None` if there are none, or
/// if the guard is a number.
fn apart_from(f: &MPoly, guard: &MPoly, field: &RealField) -> Option<MPoly> {
    if guard.is_zero() || guard.is_number() {
        return None;
    }
    let rest = field.without(f.clone(), guard);
    (!rest.is_number()).then_some(rest)
}

/// The real points at which a guard vanishes on those components of a curve that do not lie in it.
pub fn meeting_points(f: &MPoly, guard: &MPoly, field: &RealField) -> Vec<Point> {
    let Some(rest) = apart_from(f, guard, field) else { return Vec::new() };
    common_zeros([&rest, guard], field).expect("the factors of the guard were taken out")
}

/// Numbers among which are the x of those points.
pub fn meeting_xs(f: &MPoly, guard: &MPoly, field: &RealField) -> Vec<Number> {
    let Some(rest) = apart_from(f, guard, field) else { return Vec::new() };
    let [a, b] = [&rest, guard].map(|g| RealBivariate::over_field(g, X, Y, field));
    eliminant(&a, &b).expect("the factors of the guard were taken out").real_roots()
}

/// The sweep of a square-free curve, with a column wherever a guard's sign may change. `None` if it has
/// a vertical line in this frame.
pub fn sweep(f: &MPoly, guards: &[MPoly], field: &RealField, frame: &Frame) -> Option<Sweep> {
    let f = frame.express(f);
    if !field.content(&f, Y).is_number() {
        return None;
    }
    let xs: Vec<Number> = guards.iter().flat_map(|guard| meeting_xs(&f, &frame.express(guard), field)).collect();
    Some(Sweep { frame: frame.clone(), ..plane::sweep(&f, field) }.split(&xs).0)
}

/// A point of each cell of a square-free curve, those with one rational coordinate first.
pub fn samples(f: &MPoly, guards: &[MPoly], field: &RealField) -> Vec<Point> {
    // Each line of the curve is vertical in one frame at most.
    let sweep = Frame::sequence(2).first(|frame| sweep(f, guards, field, &frame));
    let strands = sweep.strips.iter().flat_map(|strip| &strip.strands).map(|strand| &strand.at);
    strands.chain(sweep.sites().map(|(_, _, site)| &site.at)).map(|at| sweep.frame.numbers(at)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn a_component_that_lies_in_the_guard_gives_no_meeting_point() {
        let [x, y] = xy();
        let (circle, field) = (x.pow(2) + y.pow(2) - int(1), RealField::default());
        assert_eq!(meeting_points(&(circle * &y), &y, &field).len(), 2);
        assert!(meeting_points(&y, &y, &field).is_empty());
    }
}
