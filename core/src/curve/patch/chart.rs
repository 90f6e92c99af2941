//! A map together with the values that its parameters take.

use std::sync::Arc;

use super::surface_map::SurfaceMap;
use crate::algebra::number::Number;
use crate::algebra::polynomials::{X, Y};
use crate::computation::error::{Error, Result};
use crate::flint::MPoly;
use crate::part::range::{Range, are_equal};
use crate::term::angle::rounded;

/// The values of one variable: a parameter, or the tangent of an angle.
#[derive(Clone)]
pub enum Extent {
    /// Every real value.
    Line,
    /// Infinity too.
    Turn,
    /// Upward, through infinity if `to` is less than `from`. `None` is infinity.
    Between { from: Option<Number>, to: Option<Number> },
    /// Zero alone, for the reciprocal of a tangent.
    Zero,
}

impl Extent {
    /// Ends that are not algebraic are rounded.
    pub fn of_range(range: &Range) -> Result<Self> {
        if range.has_full_turn() {
            return Ok(Self::Turn);
        }
        let algebraic = |end: &Number| match end.is_transcendental() {
            true => rounded(|bits| end.ball(bits)).into(),
            false => end.to_rational().map_or_else(|| end.clone(), Number::from),
        };
        let ends = range.ends.each_ref().map(|end| end.as_ref().map(algebraic));
        let order = |[low, high]: &[Option<Number>; 2]| Some(low.as_ref()?.compare(high.as_ref()?));
        if are_equal(ends[0].as_ref(), ends[1].as_ref()) || order(&ends) != order(&range.ends) {
            return Err(Error::Refused("the ends of a range are too close together to be rounded".to_owned()));
        }
        let [from, to] = ends;
        Ok(Self::Between { from, to })
    }

    pub fn has_infinity(&self) -> bool {
        match self {
            Self::Line | Self::Zero => false,
            Self::Between { from: Some(from), to: Some(to) } => from.compare_distinct(to).is_gt(),
            Self::Turn | Self::Between { .. } => true,
        }
    }

    pub fn has(&self, value: &Number) -> bool {
        match self {
            Self::Line | Self::Turn => true,
            Self::Zero => value.is_zero(),
            Self::Between { from, to } => {
                let is_past_start = from.as_ref().is_some_and(|from| value.compare(from).is_ge());
                let is_before_end = to.as_ref().is_some_and(|to| value.compare(to).is_le());
                if self.has_infinity() { is_past_start || is_before_end } else { is_past_start && is_before_end }
            }
        }
    }

    /// Polynomials in `var` that vanish at its finite ends.
    fn guards(&self, var: usize) -> Vec<MPoly> {
        match self {
            Self::Line | Self::Turn => Vec::new(),
            Self::Zero => vec![MPoly::var(var)],
            Self::Between { from, to } => {
                from.iter().chain(to).map(|end| MPoly::from_poly(end.minimal().poly(), var)).collect()
            }
        }
    }
}

#[derive(Clone)]
pub struct Chart {
    pub map: Arc<SurfaceMap>,
    pub extents: [Extent; 2],
}

impl Chart {
    /// Itself, and the charts of the lines and the point at which tangents are infinite. Each pair of
    /// the patch's parameters is finite in exactly one of them.
    pub fn atlas(&self) -> Vec<Self> {
        let mut charts = vec![self.clone()];
        for var in [X, Y].into_iter().filter(|&var| self.extents[var].has_infinity()) {
            for mut far in charts.clone() {
                far.map = far.map.inverted(var);
                far.extents[var] = Extent::Zero;
                charts.push(far);
            }
        }
        charts
    }

    /// Whether finite parameters are in the ranges, and the map is defined there.
    pub fn admits(&self, at: &[Number]) -> bool {
        self.is_in_range(at) && self.map.is_defined(at)
    }

    pub fn is_in_range(&self, at: &[Number]) -> bool {
        self.extents.iter().zip(at).all(|(extent, value)| extent.has(value))
    }

    /// The lines of the ends of the ranges.
    pub fn edges(&self) -> Vec<MPoly> {
        [X, Y].map(|var| self.extents[var].guards(var)).concat()
    }

    /// What it admits changes only at the zeros of these.
    pub fn guards(&self) -> Vec<MPoly> {
        [self.edges(), vec![self.map.denominator().clone()]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;

    #[test]
    fn an_extent_that_starts_above_its_end_passes_through_infinity() {
        let values = |from: Option<i64>, to: Option<i64>| {
            let extent = Extent::Between { from: from.map(number), to: to.map(number) };
            (-2..=2).filter(|&n| extent.has(&number(n))).collect::<Vec<_>>()
        };
        assert_eq!(values(Some(-1), Some(1)), [-1, 0, 1]);
        assert_eq!(values(Some(1), Some(-1)), [-2, -1, 1, 2]);
        assert_eq!(values(Some(1), None), [1, 2]);
    }
}
