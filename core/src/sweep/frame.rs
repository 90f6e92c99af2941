//! Linear coordinates in which to sweep. They come from a fixed sequence, and whoever takes one
//! proves that it is fit.

use rug::Rational;

use crate::algebra::number::Number;
use crate::algebra::polynomials::small_integers;
use crate::flint::{Ball, MPoly};

/// An integer matrix of determinant 1 from the user's coordinates to the frame's, with its inverse.
#[derive(Clone, PartialEq)]
pub struct Frame {
    pub rows: Vec<Vec<Rational>>,
    inverse: Vec<Vec<Rational>>,
}

impl Frame {
    pub fn identity(dimension: usize) -> Self {
        let rows: Vec<Vec<Rational>> =
            (0..dimension).map(|i| (0..dimension).map(|j| i32::from(i == j).into()).collect()).collect();
        Self { inverse: rows.clone(), rows }
    }

    /// The identity, and then shears by which each coordinate gains multiples of the later ones.
    /// The multiples range ever wider, so the sequence leaves every proper algebraic subset.
    pub fn sequence(dimension: usize) -> impl Iterator<Item = Self> {
        let mut state: u64 = 1;
        small_integers().zip(0..).map(move |(plain, attempt): (i64, u64)| {
            let mut frame = Self::identity(dimension);
            for (i, j) in (0..dimension).flat_map(|i| (i + 1..dimension).map(move |j| (i, j))) {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
                let (size, sign) = ((state >> 33) % (2 + attempt) + 1, if state >> 63 == 0 { 1 } else { -1 });
                frame = frame.sheared(i, j, if dimension == 2 || attempt == 0 { plain } else { sign * size as i64 });
            }
            frame
        })
    }

    /// The frame in which coordinate `to` gains `weight` times coordinate `from`.
    pub fn sheared(mut self, to: usize, from: usize, weight: i64) -> Self {
        for k in 0..self.dimension() {
            let (gain, loss) = (self.rows[from][k].clone() * weight, self.inverse[k][to].clone() * weight);
            self.rows[to][k] += gain;
            self.inverse[k][from] -= loss;
        }
        self
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    pub fn is_identity(&self) -> bool {
        *self == Self::identity(self.dimension())
    }

    /// A polynomial in the user's coordinates, written in the frame's.
    pub fn express(&self, f: &MPoly) -> MPoly {
        self.substitute(f, &self.inverse)
    }

    /// A polynomial in the frame's coordinates, written in the user's.
    pub fn restore(&self, f: &MPoly) -> MPoly {
        self.substitute(f, &self.rows)
    }

    fn substitute(&self, f: &MPoly, matrix: &[Vec<Rational>]) -> MPoly {
        if self.is_identity() {
            return f.clone();
        }
        f.substitute(&matrix.iter().map(|row| MPoly::linear(row)).enumerate().collect::<Vec<_>>())
    }

    /// The user's coordinates of a rational point.
    pub fn exact(&self, point: &[Rational]) -> Vec<Rational> {
        self.inverse.iter().map(|row| row.iter().zip(point).map(|(a, b)| Rational::from(a * b)).sum()).collect()
    }

    /// The user's coordinates of a point.
    pub fn numbers(&self, point: &[Number]) -> Vec<Number> {
        self.inverse.iter().map(|row| Number::evaluate(&MPoly::linear(row), point)).collect()
    }

    /// Enclosures of the user's coordinates of a point.
    pub fn balls(&self, point: &[Number], bits: u32) -> Vec<Ball> {
        let own: Vec<Ball> = point.iter().map(|c| c.ball(bits)).collect();
        let row = |row: &Vec<Rational>| {
            row.iter()
                .zip(&own)
                .filter(|term| !term.0.is_zero())
                .fold(Ball::zero(), |sum, (a, b)| sum + Ball::rational(a, bits) * b)
        };
        self.inverse.iter().map(row).collect()
    }
}
