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
    /// Upward from the first end to the second, through infinity if that is less. `None` is infinity.
    Between([Option<Number>; 2]),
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
        Ok(Self::Between(ends))
    }

    pub fn has_infinity(&self) -> bool {
        match self {
            Self::Line | Self::Zero => false,
            Self::Between([Some(low), Some(high)]) => low.compare_distinct(high).is_gt(),
            Self::Turn | Self::Between(_) => true,
        }
    }

    pub fn has(&self, value: &Number) -> bool {
        let ends = match self {
            Self::Line | Self::Turn => return true,
            Self::Zero => return value.is_zero(),
            Self::Between(ends) => ends,
        };
        let is_past_start = ends[0].as_ref().is_some_and(|low| value.compare(low).is_ge());
        let is_before_end = ends[1].as_ref().is_some_and(|high| value.compare(high).is_le());
        if self.has_infinity() { is_past_start || is_before_end } else { is_past_start && is_before_end }
    }

    /// Polynomials in `var` that vanish at its finite ends.
    fn guards(&self, var: usize) -> Vec<MPoly> {
        match self {
            Self::Line | Self::Turn => Vec::new(),
            Self::Zero => vec![MPoly::var(var)],
            Self::Between(ends) => {
                ends.iter().flatten().map(|end| MPoly::from_poly(end.minimal().poly(), var)).collect()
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
        self.extents.iter().zip(at).all(|(extent, value)| extent.has(value)) && self.map.is_defined(at)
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
