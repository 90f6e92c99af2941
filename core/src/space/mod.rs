//! Space curves given by equations, after Cheng, Jin, Pouget, Wen and Zhang (2024): shear, sweep
//! one projection, and lift it with the help of a second. Where the paper takes worst-case bounds
//! to make a frame generic, each frame is checked after the fact instead.

mod lift;
pub mod lone;
mod merge;
mod screen;
pub mod shadow;
mod sieve;

use crate::sweep::Sweep;
use crate::sweep::frame::Frame;
use shadow::{Source, View};

/// The precision at which the first frame is given up, and that which none exceeds.
const FIRST_BITS: u32 = 1 << 10;
const LAST_BITS: u32 = 1 << 26;

/// The degree of the number fields that a frame may need rises with its precision. It affects speed alone.
const BITS_PER_DEGREE: u32 = 512;

/// The sweep of the union of the sources, in a frame that `suits`, which a general frame must.
pub fn sweep(sources: &[Source], suits: impl Fn(&Frame) -> bool) -> Sweep {
    // A general frame fails only for want of precision or degree, so each gets more than the last.
    let mut most_bits = FIRST_BITS;
    View::sequence(sources).first(|view| {
        if !suits(&view.frame) {
            return None;
        }
        let swept = in_view(&view, most_bits);
        most_bits = (2 * most_bits).min(LAST_BITS);
        swept
    })
}

/// `None` if the view does not suit, as far as `most_bits` of precision show.
fn in_view(view: &View, most_bits: u32) -> Option<Sweep> {
    let points = lone::real_points(view, (most_bits / BITS_PER_DEGREE) as usize)?;
    let members = view.members.iter().map(|member| lift::lift(member, most_bits)).collect::<Option<_>>()?;
    // The third coordinate of every point is its height y + z.
    let frame = view.frame.clone().sheared(2, 1, 1);
    Some(Sweep {
        shadows: view.shadows.iter().cloned().map(Into::into).collect(),
        ..merge::sweep(frame, members, points)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, xyz};
    use crate::flint::MPoly;

    fn union(systems: Vec<[MPoly; 2]>) -> Sweep {
        let sources: Vec<Source> = systems.into_iter().map(|system| Source::Equations(system.into())).collect();
        sweep(&sources, |_| true)
    }

    fn singular_points(sweep: &Sweep) -> Vec<Vec<i64>> {
        let singular = sweep.sites().filter(|(_, _, site)| site.singular.is_some());
        singular.map(|(_, _, site)| integers(&sweep.frame.numbers(&site.at))).collect()
    }

    #[test]
    fn members_whose_shadows_cross_meet_only_at_equal_heights() {
        // All three shadows pass through the origin, and the second line passes above the others.
        let [x, y, z] = xyz();
        let lines = union(vec![[z.clone(), &y - &x], [&z - int(1), y.clone()], [z, y + x]]);
        assert_eq!(singular_points(&lines), [[0, 0, 0]]);
        assert_eq!((lines.graph().summary().components, lines.graph().summary().ends), (2, 6));
    }

    #[test]
    fn a_circle_in_a_plane_of_the_sweep_is_sheared() {
        let [x, y, z] = xyz();
        let circle = union(vec![[x, y.pow(2) + z.pow(2) - int(1)]]);
        assert!(!circle.frame.rows[0][1].is_zero() || !circle.frame.rows[0][2].is_zero());
        assert_eq!((circle.columns.len(), circle.graph().summary().cycles), (2, 1));
    }

    #[test]
    fn a_lone_point_is_isolated_only_off_the_curve() {
        let [x, y, z] = xyz();
        let line = Source::Equations(vec![y.clone(), z.clone()]);
        let point = |height: i64| Source::Equations(vec![&x - int(2), y.clone(), &z - int(height)]);
        assert_eq!(singular_points(&sweep(&[line, point(0), point(3)], |_| true)), [[2, 0, 3]]);
    }
}
