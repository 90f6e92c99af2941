//! A polynomial on a piece of [-1, 1], known up to an error.
//!
//! A *model* is the polynomial composed with the map from [-1, 1] onto the piece, up to an error
//! polynomial whose coefficients have a bounded sum of magnitudes. Passing to a smaller piece never
//! increases that sum, so one number tracks all rounding, and small high coefficients can be dropped
//! into it: degrees fall fast.

use std::cmp::Ordering;

use rug::{Assign, Integer};

use crate::flint::Ball;

/// The piece of [-1, 1] with midpoint `centre / 2^depth` and radius `1 / 2^depth`.
#[derive(Clone)]
pub struct Piece {
    pub centre: Integer,
    pub depth: u32,
}

impl Piece {
    pub fn part(&self, centre: i64, depth: u32) -> Self {
        Self { centre: (self.centre.clone() << depth) + centre, depth: self.depth + depth }
    }

    /// The point half a radius from the midpoint, on the given side.
    pub fn quarter(&self, side: i64) -> Ball {
        Ball::dyadic(&self.part(side, 1).centre, -i64::from(self.depth) - 1).with_precision(self.depth + 64)
    }
}

/// A model in fixed point, with its error in the same unit.
#[derive(Clone)]
pub struct Model {
    coefficients: Vec<Integer>,
    error: u64,
}

impl Model {
    pub fn new(balls: &[Ball], bits: u32) -> Option<Self> {
        balls.iter().all(Ball::is_finite).then_some(())?;
        let unit = balls.iter().map(|c| c.radius_exponent().max(c.exponent() - i64::from(bits))).max()?;
        Some(Self { coefficients: balls.iter().map(|c| c.to_fixed(unit)).collect(), error: 2 * balls.len() as u64 })
    }

    fn bits(&self) -> u32 {
        self.coefficients.iter().map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// Whether the model has digits enough to be worth subdividing.
    pub fn is_sharp(&self, degree: usize) -> bool {
        self.bits() > (self.error * degree as u64).ilog2() + 20
    }

    /// Horner's rule with `(centre + u) / 2^depth`. Each shift is off by less than one unit.
    pub fn on(&self, piece: &Piece) -> Self {
        if piece.depth == 0 {
            return self.clone();
        }
        let (mut sum, mut error, mut scratch) = (vec![Integer::new()], self.error, Integer::new());
        for c in self.coefficients.iter().rev() {
            sum.push(Integer::new());
            for k in (0..sum.len()).rev() {
                scratch.assign(&sum[k] * &piece.centre);
                if k > 0 {
                    scratch += &sum[k - 1];
                }
                sum[k].assign(&scratch >> piece.depth);
            }
            sum[0] += c;
            error += 2 * sum.len() as u64;
            while sum.len() > 1 && sum[sum.len() - 1].significant_bits() <= 1 {
                sum.pop();
            }
        }
        Self { coefficients: sum, error }
    }

    pub fn floats(&self) -> Floats {
        let shift = self.bits().saturating_sub(62);
        let coefficients: Vec<f64> = self.coefficients.iter().map(|c| Integer::from(c >> shift).to_f64()).collect();
        let error = (self.error.checked_shr(shift).unwrap_or(0) + 1 + coefficients.len() as u64) as f64;
        let mut floats = Floats { coefficients, error };
        floats.error += floats.size() * 2.0 * f64::EPSILON;
        floats
    }
}

/// A model in hardware floats. Its error is at least 1, so underflow does not matter.
pub struct Floats {
    coefficients: Vec<f64>,
    pub error: f64,
}

/// Covers the rounding of a sum of up to 2^20 non-negative floats, and of a few products.
const SLACK: f64 = 1.0 + 1.0 / (1 << 30) as f64;

impl Floats {
    pub fn size(&self) -> f64 {
        self.coefficients.iter().map(|c| c.abs()).sum::<f64>() * SLACK
    }

    /// The sign on the whole piece, if the constant term outweighs the rest.
    pub fn sign(&self) -> Option<Ordering> {
        let rest: f64 = self.coefficients[1..].iter().map(|c| c.abs()).sum();
        (self.coefficients[0].abs() > (rest + self.error) * SLACK).then(|| self.coefficients[0].total_cmp(&0.0))
    }

    /// The same test on the derivative. That of the error is at most `degree` times its bound.
    pub fn is_monotone(&self, degree: usize) -> bool {
        let rest: f64 = self.coefficients.iter().enumerate().skip(2).map(|(k, c)| k as f64 * c.abs()).sum();
        self.coefficients.get(1).is_some_and(|c| c.abs() > (rest + degree as f64 * self.error) * SLACK)
    }

    /// The model on one half, by Horner's rule with `(side + u) / 2`. Each step rounds every
    /// coefficient once and the constant twice, which costs at most one epsilon of the size.
    pub fn half(&self, side: f64) -> Self {
        let length = self.coefficients.len();
        let (mut sum, mut next, mut used) = (vec![0.0; length + 1], vec![0.0; length + 1], 1);
        let negligible = self.error / (4 * length) as f64;
        let mut error = self.error + self.size() * (length + 1) as f64 * f64::EPSILON;
        for c in self.coefficients.iter().rev() {
            sum[used] = 0.0;
            next[0] = 0.5 * side * sum[0] + c;
            for ((to, own), below) in next[1..=used].iter_mut().zip(&sum[1..=used]).zip(&sum[..used]) {
                *to = 0.5 * (side * own + below);
            }
            std::mem::swap(&mut sum, &mut next);
            if sum[used].abs() > negligible {
                used += 1;
            } else {
                error += sum[used].abs();
            }
        }
        sum.truncate(used);
        Self { coefficients: sum, error: error * SLACK }
    }
}
