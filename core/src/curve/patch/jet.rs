//! Enclosures of a polynomial in two variables and of its gradient, over a box.

use crate::algebra::lazy::Ladder;
use crate::algebra::polynomials::{THETA, X, Y};
use crate::algebra::real_field::RealField;
use crate::flint::{Ball, MPoly, Poly};

/// A box in the plane, or the enclosure of a vector.
pub type Pair = [Ball; 2];

pub fn hull(a: &Pair, b: &Pair) -> Pair {
    [a[0].hull(&b[0]), a[1].hull(&b[1])]
}

pub fn cross(a: &Pair, b: &Pair) -> Ball {
    &a[0] * &b[1] - &a[1] * &b[0]
}

/// An exponent of 2 that exceeds both radii.
pub fn size(pair: &Pair) -> i64 {
    pair[0].radius_exponent().max(pair[1].radius_exponent())
}

pub struct Jet {
    /// The value at the middle of the box.
    pub centre: Ball,
    pub range: Ball,
    pub gradient: Pair,
}

/// For each power of x, the coefficients of the powers of y.
pub struct Grid {
    rows: Ladder<Vec<Vec<Ball>>>,
}

impl Grid {
    pub fn new(f: &MPoly, field: &RealField) -> Self {
        let row = |row: &MPoly| (0..=f.degree(Y)).map(|power| row.coefficient(Y, power).to_poly(THETA)).collect();
        let exact: Vec<Vec<Poly>> = (0..=f.degree(X)).map(|power| row(&f.coefficient(X, power))).collect();
        let generator = field.generator();
        let rows = Ladder::new(move |bits| {
            let generator = generator.ball(bits);
            exact.iter().map(|row| row.iter().map(|c| c.at(&generator)).collect()).collect()
        });
        Self { rows }
    }

    /// From the Taylor expansion at the middle, in which little cancels.
    pub fn jet(&self, cell: &Pair, bits: u32) -> Jet {
        let middle = cell.each_ref().map(|side| side.middle().with_precision(bits));
        let rows = self.shifted(&middle, bits);
        let [dx, dy] = [0, 1].map(|axis| (&cell[axis] - &middle[axis]).with_precision(bits));
        let values: Vec<Ball> = rows.iter().map(|row| dy.horner(row)).collect();
        let slopes: Vec<Ball> = rows.iter().map(|row| dy.horner(&derivative(row))).collect();
        let gradient = [dx.horner(&derivative(&values)), dx.horner(&slopes)];
        Jet { centre: rows[0][0].clone(), range: dx.horner(&values), gradient }
    }

    /// The coefficients with a point as the origin, by Horner's scheme in each variable.
    fn shifted(&self, origin: &Pair, bits: u32) -> Vec<Vec<Ball>> {
        let mut rows = (*self.rows.at(bits)).clone();
        let back = origin.each_ref().map(|c| -c);
        for row in &mut rows {
            shift(row, |low, high| low.subtract_product(&back[1], high));
        }
        shift(&mut rows, |low, high| low.iter_mut().zip(high).for_each(|(a, b)| a.subtract_product(&back[0], b)));
        rows
    }
}

/// The points of a curve at which a fraction has a given value.
pub struct LevelSet<'a> {
    pub curve: &'a Grid,
    pub numerator: &'a Grid,
    pub denominator: &'a Grid,
    pub value: &'a Ball,
}

impl LevelSet<'_> {
    /// A box that holds each of them that is in `cell`. `None` if the Jacobian may vanish.
    pub fn newton_step(&self, cell: &Pair, bits: u32) -> Option<Pair> {
        let [curve, top, bottom] = [self.curve, self.numerator, self.denominator].map(|grid| grid.jet(cell, bits));
        let x = self.value;
        let value = top.centre - x * bottom.centre;
        let gradient = [0, 1].map(|var| &top.gradient[var] - x * &bottom.gradient[var]);
        let determinant = cross(&curve.gradient, &gradient);
        if determinant.may_be_zero() {
            return None;
        }
        let steps = [
            &value * &curve.gradient[1] - &curve.centre * &gradient[1],
            &curve.centre * &gradient[0] - &value * &curve.gradient[0],
        ];
        Some([0, 1].map(|var| (cell[var].middle() + &steps[var] / &determinant).with_precision(bits)))
    }
}

/// The Taylor shift of a polynomial. `step` adds to a coefficient the next higher one, times the new origin.
fn shift<T>(coefficients: &mut [T], step: impl Fn(&mut T, &T)) {
    for done in 1..coefficients.len() {
        for power in (done..coefficients.len()).rev() {
            let (low, high) = coefficients.split_at_mut(power);
            step(&mut low[power - 1], &high[0]);
        }
    }
}

fn derivative(coefficients: &[Ball]) -> Vec<Ball> {
    (1..).zip(&coefficients[1..]).map(|(power, c)| c * Ball::int(power)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    fn cell(sides: [[f64; 2]; 2]) -> Pair {
        sides.map(|[low, high]| Ball::float(low).hull(&Ball::float(high)).with_precision(64))
    }

    #[test]
    fn newtons_step_closes_in_on_a_simple_solution_and_declines_a_double_one() {
        let [x, y] = xy();
        let [circle, x, one] = [x.pow(2) + y.pow(2) - int(25), x, int(1)].map(|f| Grid::new(&f, &RealField::default()));
        let step = |value: i64, cell: &Pair| {
            LevelSet { curve: &circle, numerator: &x, denominator: &one, value: &Ball::int(value) }
                .newton_step(cell, 64)
        };
        let start = cell([[2.75, 3.5], [3.5, 4.25]]);
        let next = step(3, &start).unwrap();
        assert!(next[X].overlaps(&Ball::int(3)) && next[Y].overlaps(&Ball::int(4)) && size(&next) < size(&start));
        assert!(step(5, &cell([[4.5, 5.5], [-0.5, 0.5]])).is_none());
    }
}
