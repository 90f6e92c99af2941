//! Bézier and NURBS curves, as rational arcs.

use rug::Rational;

use super::Curve;
use super::parametrized::image;
use crate::algebra::roots::real_roots;
use crate::error::{Result, attempt, undefined};
use crate::flint::Poly;
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::part::cover::{Cover, Domain};
use crate::part::range::Range;

impl Curve {
    /// The Bézier arc, for t from 0 to 1, of control points in the plane or in space.
    pub fn bezier(points: &[Vec<Rational>]) -> Result<Self> {
        let knots: Vec<Rational> = [0, 1].iter().flat_map(|&end| vec![end.into(); points.len()]).collect();
        Self::nurbs(points, &vec![1.into(); points.len()], &knots)
    }

    /// The NURBS curve whose degree is one less than the excess of knots over points.
    pub fn nurbs(points: &[Vec<Rational>], weights: &[Rational], knots: &[Rational]) -> Result<Self> {
        let (count, dimension) = (points.len(), points.first().map_or(0, Vec::len));
        if count < 2 {
            return undefined("an arc needs at least two control points");
        }
        if !(2..=3).contains(&dimension) || points.iter().any(|point| point.len() != dimension) {
            return undefined("the control points must all have two coordinates, or all have three");
        }
        if weights.len() != count {
            return undefined(format!("there are {count} control points but {} weights", weights.len()));
        }
        if !(count + 2..=2 * count).contains(&knots.len()) {
            return undefined(format!(
                "{count} control points need {} to {} knots (points + degree + 1), not {}",
                count + 2,
                2 * count,
                knots.len()
            ));
        }
        if let Some(pair) = knots.windows(2).find(|pair| pair[0] > pair[1]) {
            return undefined(format!("the knots are out of order: {} comes before {}", pair[0], pair[1]));
        }
        let degree = knots.len() - count - 1;
        if knots[degree] == knots[count] {
            return undefined("the knots leave an empty range for the parameter");
        }
        attempt(|| {
            let mut spans = Vec::new();
            for span in (degree..count).filter(|&i| knots[i] < knots[i + 1]) {
                let (low, high, basis) = (&knots[span], &knots[span + 1], basis(knots, degree, span));
                let blend = |value: &dyn Fn(usize) -> Rational| {
                    (span - degree..)
                        .zip(&basis)
                        .fold(Poly::zero(), |sum, (i, f)| sum + f.scaled(&(value(i) * &weights[i])))
                };
                let total = blend(&|_| 1.into());
                if total.is_zero()
                    || real_roots(&total)
                        .iter()
                        .any(|t| t.compare(&low.clone().into()).is_ge() && t.compare(&high.clone().into()).is_le())
                {
                    return undefined(format!(
                        "the weight sum is zero for a parameter from {low} to {high}, so the curve would run to infinity"
                    ));
                }
                let map = Map::new(
                    (0..dimension).map(|axis| Function::ratio(&blend(&|i| points[i][axis].clone()), &total)).collect(),
                );
                if !map.is_constant() {
                    let range = Range::new([low.clone().into(), high.clone().into()], None);
                    spans.push(image(&map, &[Cover::new(Domain::line()).within(&range)]));
                }
            }
            if spans.is_empty() {
                undefined("the control points are all one point, so this is not a curve")
            } else {
                Ok(Self::new(dimension, spans))
            }
        })
    }
}

/// The B-splines that are not zero on a span, by the recurrence of Cox and de Boor.
fn basis(knots: &[Rational], degree: usize, span: usize) -> Vec<Poly> {
    (1..=degree).fold(vec![Poly::one()], |lower, order| {
        let mut higher = vec![Poly::zero(); order + 1];
        for (k, f) in lower.iter().enumerate() {
            let (from, to) = (&knots[span + 1 + k - order], &knots[span + 1 + k]);
            let rising = f * (Poly::x() - Poly::constant(from)).scaled(&Rational::from(to - from).recip());
            higher[k] = &higher[k] + f - &rising;
            higher[k + 1] = rising;
        }
        higher
    })
}
