//! Sweeping the carriers of some parts, whole.

use super::Part;
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::sweep::frame::Frame;
use crate::sweep::{Describe, Point, Sweep};
use crate::{plane, space};

/// In the first frame that `suits`, which a general frame must. `field` holds that of the carriers.
pub fn sweep(dimension: usize, parts: &[Part], field: &RealField, suits: impl Fn(&Frame) -> bool) -> Sweep {
    if dimension == 3 {
        return space::sweep(&parts.iter().map(Part::carrier).collect::<Vec<_>>(), suits);
    }
    let equation = field.product(parts.iter().map(|part| part.equation(field)));
    // Only the user's own frame may have vertical lines and asymptotes. No more shears have them
    // than the equation has degree.
    Frame::sequence(2).first(|frame| {
        let framed = frame.express(&equation);
        let is_fit = (frame.is_identity() || framed.leading_in(Y).is_number()) && suits(&frame);
        is_fit.then(|| Sweep { frame, ..plane::sweep(&framed, field) })
    })
}

/// The real singular points of the union of the carriers, in the user's coordinates.
pub fn singular_points(dimension: usize, parts: &[Part]) -> Vec<(Point, Describe)> {
    let sweep = sweep(dimension, parts, &Part::common_field(dimension, parts), |_| true);
    sweep
        .sites()
        .filter_map(|(_, _, site)| Some((site.singular.clone()?, site)))
        .map(|(describe, site)| (sweep.frame.numbers(&site.at), describe))
        .collect()
}
