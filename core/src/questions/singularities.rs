//! The types of the singular points of a curve, real and complex.

mod complex;
mod generator;
mod germs;
mod series;

pub use complex::ComplexSingularity;
pub(super) use generator::Generator;

use super::listing::Equality;
use crate::algebra::number::Number;
use crate::computation::error::{Result, attempt, undefined};
use crate::curve::Curve;
use crate::part::Part;
use crate::topology::Singularity;
use crate::topology::singularity::SingularPoint;
use germs::Germs;

impl Curve {
    /// The points of [`Topology::singularities`](crate::Topology::singularities), with their parameters
    /// on whole curves too, and with Arnold's name, the Milnor number and δ where a plane curve has the
    /// germ of an algebraic one.
    ///
    /// ```
    /// use curvetop_core::{Curve, Expr, Var};
    /// let (x, y) = (Expr::from(Var::X), Expr::from(Var::Y));
    /// let points = Curve::implicit(&[x.pow(3) - y.pow(5)])?.singularities()?;
    /// assert_eq!((points[0].arnold.as_deref(), points[0].delta), (Some("E8"), Some(4)));
    /// # Ok::<(), curvetop_core::Error>(())
    /// ```
    pub fn singularities(&self) -> Result<Vec<Singularity>> {
        let topology = self.topology()?;
        let is_by_parameters = topology.sweep.as_ref().is_some_and(|sweep| sweep.shadows.is_empty());
        attempt(|| {
            let (germs, mut all) = (Germs::new(self), Vec::new());
            for mut point in topology.singular_points()? {
                point.local.parameters = self.parameters(&point, is_by_parameters);
                let (written, invariants) = (point.written(), germs.invariants(&point));
                all.push(Singularity {
                    multiplicity: written.multiplicity.or(invariants.map(|found| found.multiplicity)),
                    arnold: invariants.and_then(|found| found.arnold()),
                    milnor: invariants.map(|found| found.milnor),
                    delta: invariants.map(|found| found.delta),
                    ..written
                });
            }
            Ok(all)
        })
    }

    /// On arcs and whole curves, ascending.
    fn parameters(&self, point: &SingularPoint, is_by_parameters: bool) -> Vec<Number> {
        let mut values = point.local.parameters.clone();
        values.extend(point.local.whole_parameters.iter().flat_map(|find| find()));
        if !is_by_parameters && point.at.iter().all(Number::is_algebraic) {
            values.extend(self.parameters_by_equations(point));
        }
        Equality::Exact.ascending(values)
    }

    /// Those that a sweep of equations has not found, for an algebraic point.
    fn parameters_by_equations(&self, point: &SingularPoint) -> Vec<Number> {
        let mut values = Vec::new();
        for image in self.parts.iter().filter_map(Part::image) {
            // Arcs have given theirs, unless they were judged as mere strands.
            let is_wanted = image.is_whole() || point.local.parameters.is_empty();
            if is_wanted && image.map.coordinates.iter().any(|f| f.degree() > 0) {
                values.extend(image.held_at(&point.at).iter().flat_map(|at| image.parameters(at)));
            }
        }
        for part in self.parts.iter() {
            if let Part::Zeros(zeros) = part {
                values.extend(zeros.test().into_iter().flat_map(|test| test.parameters(&point.at)));
            }
        }
        values
    }

    /// An error that names what is `wanted`, unless this is a whole algebraic curve in the plane.
    pub(super) fn require_whole_in_plane(&self, wanted: &str) -> Result<()> {
        if self.dimension != 2 {
            return undefined(format!("only a plane curve has {wanted} here, and this curve is in space"));
        }
        if !self.parts.iter().all(Part::is_whole) {
            return undefined(format!(
                "only a whole algebraic curve has {wanted}, and ranges, real parameters, roots, absolute values or \
                conditions give only part of one"
            ));
        }
        Ok(())
    }
}
