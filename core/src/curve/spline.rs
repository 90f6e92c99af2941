//! Bézier and NURBS curves, as rational arcs.

use rug::Rational;

use super::Curve;
use super::parametrized::image;
use crate::algebra::number::Number;
use crate::algebra::real_poly::RealPoly;
use crate::computation::error::{Result, attempt, undefined};
use crate::parametric::function::Function;
use crate::parametric::map::Map;
use crate::part::cover::{Cover, Domain};
use crate::part::range::{Bound, Range};
use crate::term::Term;

impl Curve {
    /// The Bézier arc, for t from 0 to 1, of control points in the plane or in space.
    pub fn bezier(points: &[Vec<Rational>]) -> Result<Self> {
        let knots: Vec<Rational> = [0, 1].iter().flat_map(|&end| vec![end.into(); points.len()]).collect();
        Self::nurbs(points, &vec![1.into(); points.len()], &knots)
    }

    /// The NURBS curve whose degree is one less than the excess of knots over points.
    pub fn nurbs(points: &[Vec<Rational>], weights: &[Rational], knots: &[Rational]) -> Result<Self> {
        let terms = |all: &[Rational]| all.iter().cloned().map(Term::from).collect::<Vec<Term>>();
        Self::spline(&points.iter().map(|point| terms(point)).collect::<Vec<_>>(), &terms(weights), &terms(knots))
    }

    /// The same for any real numbers.
    pub fn spline(points: &[Vec<Term>], weights: &[Term], knots: &[Term]) -> Result<Self> {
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
        let all: Vec<&Term> = points.iter().flatten().chain(weights).chain(knots).collect();
        attempt(|| {
            let values = Term::values(&all)?;
            let (coordinates, rest) = values.split_at(count * dimension);
            let (weights, knot_values) = rest.split_at(count);
            let spline =
                Spline { points: coordinates.chunks(dimension).collect(), weights, knots: knot_values, names: knots };
            Ok(spline.curve()?.rounded(all.iter().any(|term| term.is_rounded())))
        })
    }
}

/// With each number as a constant polynomial.
struct Spline<'a> {
    points: Vec<&'a [RealPoly]>,
    weights: &'a [RealPoly],
    knots: &'a [RealPoly],
    /// The knots as they were written.
    names: &'a [Term],
}

impl Spline<'_> {
    fn degree(&self) -> usize {
        self.knots.len() - self.points.len() - 1
    }

    fn curve(&self) -> Result<Curve> {
        let numbers: Vec<Number> = self.knots.iter().map(RealPoly::number).collect();
        if let Some(k) = numbers.windows(2).position(|pair| pair[0].compare(&pair[1]).is_gt()) {
            return undefined(format!(
                "the knots are out of order: {} comes before {}",
                self.names[k],
                self.names[k + 1]
            ));
        }
        if self.knots[self.degree()] == self.knots[self.points.len()] {
            return undefined("the knots leave an empty range for the parameter");
        }
        let mut spans = Vec::new();
        for span in (self.degree()..self.points.len()).filter(|&i| self.knots[i] != self.knots[i + 1]) {
            let range = Range::new([span, span + 1].map(|i| Bound::algebraic(numbers[i].clone())), None)?;
            let map = self.map(span, &range)?;
            if !map.is_constant() {
                spans.push(image(&map, &[Cover::new(Domain::line()).within(&range)])?);
            }
        }
        if spans.is_empty() {
            return undefined("the control points are all one point, so this is not a curve");
        }
        Ok(Curve::new(self.points[0].len(), spans))
    }

    fn map(&self, span: usize, range: &Range) -> Result<Map> {
        let basis = self.basis(span);
        let blend = |value: &dyn Fn(usize) -> RealPoly| {
            (span - self.degree()..)
                .zip(&basis)
                .fold(RealPoly::zero(), |sum, (i, f)| sum + value(i) * &self.weights[i] * f)
        };
        let total = blend(&|_| RealPoly::one());
        if total.is_zero() || total.real_roots().iter().any(|t| !range.parameters(Some(t)).is_empty()) {
            return undefined(format!(
                "the weight sum is zero for a parameter from {} to {}, so the curve would run to infinity",
                self.names[span],
                self.names[span + 1]
            ));
        }
        let coordinate = |axis: usize| Function::ratio(&blend(&|i| self.points[i][axis].clone()), &total);
        Ok(Map::new((0..self.points[0].len()).map(coordinate).collect()))
    }

    /// The B-splines that are not zero on a span, by the recurrence of Cox and de Boor.
    fn basis(&self, span: usize) -> Vec<RealPoly> {
        let mut basis = vec![RealPoly::one()];
        for order in 1..=self.degree() {
            let mut higher = vec![RealPoly::zero(); order + 1];
            for (k, f) in basis.iter().enumerate() {
                let (from, to) = (&self.knots[span + 1 + k - order], &self.knots[span + 1 + k]);
                let rising = (RealPoly::x() - from) / (to - from) * f;
                higher[k] = &higher[k] + f - &rising;
                higher[k + 1] = rising;
            }
            basis = higher;
        }
        basis
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::poly;

    #[test]
    fn the_basis_of_one_span_with_repeated_knots_is_that_of_bernstein() {
        let knots = [0, 0, 0, 1, 1, 1].map(|knot| poly(&[knot]));
        let spline = Spline { points: vec![&[]; 3], weights: &[], knots: &knots, names: &[] };
        assert!(spline.basis(2) == [poly(&[1, -2, 1]), poly(&[0, 2, -2]), poly(&[0, 0, 1])]);
    }
}
