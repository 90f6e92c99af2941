//! Whether a bounded patch has a point of a carrier, as far as enclosures show. The exact test works in
//! the field of the point, which on a bicubic patch has a degree of a hundred or more.

use super::chart::{Chart, Extent};
use super::jet::{Grid, LevelSet, Pair, cross};
use super::surface_map::DENOMINATOR;
use crate::algebra::number::{Number, PATIENCE, Terms};
use crate::algebra::polynomials::{X, Y, Z};
use crate::flint::{Ball, Complex, MPoly};

const BITS: u32 = PATIENCE;

/// How often the boxes are quartered, and how many may be left, before giving up.
const DEEPEST: usize = 40;
const MOST_BOXES: usize = 512;

/// Newton's method is tried at every so many depths, with so many steps.
const STRIDE: usize = 8;
const STEPS: usize = 6;

pub struct Screen {
    /// Of each parameter.
    ends: [Pair; 2],
    forms: Vec<Grid>,
    /// The parameters whose images are on the carrier.
    curve: Grid,
    /// Of the carrier's two equations.
    gradients: Vec<[Terms; 3]>,
}

impl Screen {
    /// `surface` cuts the carrier's points out of the patch. `None` if the parameters are not bounded.
    pub fn new(chart: &Chart, surface: &MPoly, carrier: &[MPoly]) -> Option<Self> {
        let ends = |extent: &Extent| match extent {
            Extent::Between { from: Some(low), to: Some(high) } if !extent.has_infinity() => {
                Some([low.ball(BITS), high.ball(BITS)])
            }
            _ => None,
        };
        let grid = |f: &MPoly| Grid::new(f, &chart.map.field);
        Some(Self {
            ends: [ends(&chart.extents[X])?, ends(&chart.extents[Y])?],
            forms: chart.map.forms.iter().map(grid).collect(),
            curve: grid(&chart.map.preimage_of(surface)),
            gradients: carrier.iter().map(|f| [X, Y, Z].map(|var| Terms::new(&f.derivative(var)))).collect(),
        })
    }

    /// For a point of the carrier. `None` if enclosures do not decide.
    pub fn gives(&self, point: &[Number]) -> Option<bool> {
        let point: Vec<Ball> = point.iter().map(|c| c.ball(BITS)).collect();
        let mut cells = vec![self.ends.each_ref().map(|[low, high]| low.hull(high))];
        for depth in 1..=DEEPEST {
            cells = cells.iter().flat_map(quarters).filter(|cell| self.may_give(cell, &point)).collect();
            if cells.is_empty() {
                return Some(false);
            }
            if cells.len() > MOST_BOXES {
                return None;
            }
            let is_found = |cell| [X, Y, Z].into_iter().any(|axis| self.finds(cell, &point, axis));
            if depth % STRIDE == 0 && cells.iter().any(is_found) {
                return Some(true);
            }
        }
        None
    }

    fn may_give(&self, cell: &Pair, point: &[Ball]) -> bool {
        let bottom = self.forms[DENOMINATOR].jet(cell, BITS).range;
        self.forms.iter().zip(point).all(|(top, c)| top.jet(cell, BITS).range.overlaps(&(c * &bottom)))
    }

    /// Whether parameters near a box give the point. If Newton's step takes a box into itself, that holds
    /// parameters whose image is on the carrier, and agrees with the point in the coordinate `axis`.
    fn finds(&self, near: &Pair, point: &[Ball], axis: usize) -> bool {
        let (numerator, denominator) = (&self.forms[axis], &self.forms[DENOMINATOR]);
        let level = LevelSet { curve: &self.curve, numerator, denominator, value: &point[axis] };
        let start = near.each_ref().map(|side| (side - side.middle()).times_power_of_two(2) + side.middle());
        let Some(mut cell) = level.newton_step(&start, BITS) else { return false };
        if !(0..2).all(|var| is_between(&cell[var], &bounds(&start[var]))) {
            return false;
        }
        for _ in 0..STEPS {
            cell = level.newton_step(&cell, BITS).unwrap_or(cell);
        }
        let bottom = self.forms[DENOMINATOR].jet(&cell, BITS).range;
        let image: Vec<Ball> =
            self.forms[..DENOMINATOR].iter().map(|top| top.jet(&cell, BITS).range / &bottom).collect();
        let is_in_range = (0..2).all(|var| is_between(&cell[var], &self.ends[var]));
        is_in_range && !bottom.may_be_zero() && self.are_one(&image, point, axis)
    }

    /// Two points of the carrier that agree in one coordinate are the same, if its equations are one to
    /// one in the other two on a box around both.
    fn are_one(&self, a: &[Ball], b: &[Ball], axis: usize) -> bool {
        let around: Vec<Complex> = a.iter().zip(b).map(|(a, b)| Complex::real(&a.hull(b))).collect();
        let row = |gradient: &[Terms; 3]| [1, 2].map(|step| gradient[(axis + step) % 3].at(&around, BITS).re());
        !cross(&row(&self.gradients[0]), &row(&self.gradients[1])).may_be_zero()
    }
}

fn bounds(side: &Ball) -> Pair {
    let (low, high) = side.ends();
    [low, high].map(|end| Ball::rational(&end, BITS))
}

fn is_between(value: &Ball, [low, high]: &Pair) -> bool {
    low.is_below(value) && value.is_below(high)
}

fn quarters(cell: &Pair) -> Vec<Pair> {
    let [us, vs] = cell.each_ref().map(|side| bounds(side).map(|end| end.hull(&side.middle())));
    us.iter().flat_map(|u| vs.iter().map(|v| [u.clone(), v.clone()])).collect()
}
