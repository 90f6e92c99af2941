//! The common points of a curve and a patch: those on its whole surface that real parameters give.

use super::Intersection;
use super::found::{Found, members};
use super::surface::Surface;
use crate::computation::error::{Error, Result, attempt};
use crate::curve::{Curve, Patch};
use crate::notation::expr::Expr;
use crate::term::Term;
use crate::term::system::Condition;

impl Patch {
    /// The points in which a curve meets it, without multiplicities or tangencies. The equation of
    /// its surface must have degree 8 or less, and no arc of the curve may lie in that surface.
    pub fn intersect_curve(&self, curve: &Curve) -> Result<Intersection> {
        let curve = curve.in_dimension(3)?;
        attempt(|| {
            let equation = Condition::zero(Term::new(Expr::polynomial(self.low_equation()?))?);
            let mut found = Found::default();
            let whole = Surface::new(&[equation])?.member;
            if !found.add_pairs(&members(&curve), &[whole]).is_empty() {
                let text = "part of this curve may lie in the surface of the patch, which is not supported";
                return Err(Error::Refused(text.to_owned()));
            }
            found.hits.retain(|hit| self.contains(&hit.point));
            let mut intersection = found.finish();
            // Those of the whole surface count sheets that the patch may lack.
            for point in &mut intersection.points {
                (point.multiplicity, point.is_tangent) = (None, None);
            }
            Ok(intersection)
        })
    }
}
