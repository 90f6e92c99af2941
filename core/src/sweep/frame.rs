//! Linear coordinates in which to sweep. They come from a fixed sequence, and whoever takes one
//! proves that it is fit.

use rug::{Integer, Rational};

use crate::algebra::number::Number;
use crate::algebra::polynomials::small_integers;
use crate::algebra::search::{MOST_POINTS, Search, general_points};
use crate::flint::{Ball, MPoly};

/// The most frames that are tried in the plane.
const MOST_SHEARS: usize = 1024;

/// How many frames in space, the identity included, leave the last coordinate alone.
const TRIANGULAR: usize = 3;

/// Coordinate `to` gains a multiple of coordinate `from`.
#[derive(Clone, Copy)]
struct Shear {
    to: usize,
    from: usize,
}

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

    /// The identity, and then frames of which only finitely many fail a condition that holds in
    /// general position. It refuses at a limit, so it never returns `None`.
    ///
    /// In the plane they are the shears (x + k y, y), which give x every integer slope once.
    /// Otherwise every coordinate gains multiples of the later ones, and then of the earlier ones.
    /// Up to the scale of its rows almost every matrix is such a product, so the multiples that
    /// fail lie on a hypersurface, which the [`general_points`] leave.
    pub fn sequence(dimension: usize) -> Search<impl Iterator<Item = Self>> {
        let (limit, frames): (usize, Box<dyn Iterator<Item = Self> + Send>) = match dimension {
            2 => (MOST_SHEARS, Box::new(small_integers().map(|k| Self::identity(2).sheared(0, 1, k)))),
            _ => (MOST_POINTS, Box::new(Self::general(dimension))),
        };
        Search::new("coordinates in which the curve is in general position", limit, frames)
    }

    /// The first few are triangular, which keeps equations short.
    fn general(dimension: usize) -> impl Iterator<Item = Self> {
        let upper: Vec<Shear> =
            (0..dimension).flat_map(|to| (to + 1..dimension).map(move |from| Shear { to, from })).collect();
        let lower = upper.iter().map(|shear| Shear { to: shear.from, from: shear.to });
        let all: Vec<Shear> = upper.iter().copied().chain(lower).collect();
        let frames = move |shears: Vec<Shear>| {
            general_points(shears.len()).map(move |weights| Self::product(dimension, &shears, weights))
        };
        let triangular = frames(upper).take(TRIANGULAR).skip(1);
        [Self::identity(dimension)].into_iter().chain(triangular).chain(frames(all).skip(TRIANGULAR))
    }

    fn product(dimension: usize, shears: &[Shear], weights: Vec<Integer>) -> Self {
        let mut frame = Self::identity(dimension);
        for (shear, weight) in shears.iter().zip(weights) {
            frame = frame.sheared(shear.to, shear.from, weight);
        }
        frame
    }

    /// The frame in which coordinate `to` gains `weight` times coordinate `from`.
    pub fn sheared(mut self, to: usize, from: usize, weight: impl Into<Integer>) -> Self {
        let weight: Integer = weight.into();
        for k in 0..self.dimension() {
            let (gain, loss) = (self.rows[from][k].clone() * &weight, self.inverse[k][to].clone() * &weight);
            self.rows[to][k] += gain;
            self.inverse[k][from] -= loss;
        }
        self
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    pub fn is_identity(&self) -> bool {
        self.rows.iter().enumerate().all(|(i, row)| row.iter().enumerate().all(|(j, c)| *c == i32::from(i == j)))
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
        if self.is_identity() {
            return point.to_vec();
        }
        self.inverse.iter().map(|row| row.iter().zip(point).map(|(a, b)| Rational::from(a * b)).sum()).collect()
    }

    /// The user's coordinates of a point.
    pub fn numbers(&self, point: &[Number]) -> Vec<Number> {
        self.inverse.iter().map(|row| Number::evaluate(&MPoly::linear(row), point)).collect()
    }

    /// The frame's coordinates of a point that is given in the user's.
    pub fn framed(&self, point: &[Number]) -> Vec<Number> {
        self.rows.iter().map(|row| Number::evaluate(&MPoly::linear(row), point)).collect()
    }

    /// Enclosures of the user's coordinates of a point.
    pub fn balls(&self, point: &[Number], bits: u32) -> Vec<Ball> {
        self.enclosures(point.iter().map(|c| c.ball(bits)).collect(), bits)
    }

    /// The same from enclosures of the frame's.
    pub fn enclosures(&self, framed: Vec<Ball>, bits: u32) -> Vec<Ball> {
        if self.is_identity() {
            return framed;
        }
        let coordinate = |row: &Vec<Rational>| {
            let terms = row.iter().zip(&framed).filter(|(weight, _)| !weight.is_zero());
            terms.fold(Ball::zero(), |sum, (weight, ball)| sum + Ball::rational(weight, bits) * ball)
        };
        self.inverse.iter().map(coordinate).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, number, xy};

    #[test]
    fn a_shear_moves_points_and_equations_alike() {
        // The frame's x is the user's x + 2y.
        let ([x, y], frame) = (xy(), Frame::identity(2).sheared(0, 1, 2));
        assert_eq!(frame.express(&(&x + int(2) * y)), x);
        assert_eq!(integers(&frame.framed(&[number(1), number(3)])), [7, 3]);
        assert_eq!(frame.exact(&[7.into(), 3.into()]), [1, 3]);
    }

    #[test]
    fn every_frame_in_space_has_its_inverse() {
        let point = [2, -3, 5];
        for frame in Frame::sequence(3).take(MOST_POINTS) {
            assert_eq!(integers(&frame.numbers(&frame.framed(&point.map(number)))), point);
        }
    }
}
