//! Sweeping the carriers of some parts, whole.

use super::Part;
use crate::algebra::polynomials::Y;
use crate::algebra::real_field::RealField;
use crate::flint::MPoly;
use crate::sweep::frame::Frame;
use crate::sweep::{Describe, Point, Sweep};
use crate::{plane, space};

/// In the first frame that `suits`, which a general frame must. `field` holds that of the carriers.
pub fn sweep(dimension: usize, parts: &[Part], field: &RealField, suits: impl Fn(&Frame) -> bool) -> Sweep {
    if dimension == 3 {
        return space::sweep(&parts.iter().map(Part::carrier).collect::<Vec<_>>(), suits);
    }
    let factors: Vec<MPoly> = parts.iter().flat_map(|part| part.factors(field)).collect();
    // Only the user's own frame may have vertical lines and asymptotes. No more shears have them
    // than the equation has degree.
    Frame::sequence(2).first(|frame| {
        let framed: Vec<MPoly> = factors.iter().map(|f| frame.express(f)).collect();
        let is_fit = (frame.is_identity() || framed.iter().all(|f| f.leading_in(Y).is_number())) && suits(&frame);
        is_fit.then(|| Sweep { frame, ..plane::sweep_of_product(&framed, field) })
    })
}

pub struct SingularPoint {
    /// In the user's coordinates.
    pub at: Point,
    pub describe: Describe,
}

/// The real singular points of the union of the carriers.
pub fn singular_points(dimension: usize, parts: &[Part]) -> Vec<SingularPoint> {
    let sweep = sweep(dimension, parts, &Part::common_field(dimension, parts), |_| true);
    let mut points = Vec::new();
    for site in sweep.columns.iter().flat_map(|column| &column.sites) {
        if let Some(describe) = site.singular.clone() {
            points.push(SingularPoint { at: sweep.frame.numbers(&site.at), describe });
        }
    }
    points
}
