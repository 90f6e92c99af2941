//! A polynomial on a piece of [-1, 1], known up to an error.
//!
//! A *model* is the polynomial composed with the map from [-1, 1] onto the piece, up to an error
//! polynomial whose coefficients have a bounded sum of magnitudes. Passing to a smaller piece never
//! increases that sum, so one number tracks all rounding, and small high coefficients can be dropped
//! into it: degrees fall fast.

use std::cmp::Ordering;

use multiversion::multiversion;
use rug::Integer;

use super::side::Side;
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

    /// The point that is `halves` halves of a radius from the midpoint.
    pub fn point(&self, halves: i64) -> Ball {
        Ball::dyadic(&self.part(halves, 1).centre, -i64::from(self.depth) - 1).with_precision(self.depth + 64)
    }

    /// Whether `next` begins where this piece ends.
    pub fn adjoins(&self, next: &Self) -> bool {
        (self.centre.clone() + 1) << next.depth == (next.centre.clone() - 1) << self.depth
    }
}

/// How many bits of its values a shortened model keeps.
const SPARE_DIGITS: u32 = 128;

/// A model in fixed point, with its error in the same unit.
#[derive(Clone)]
pub struct Model {
    coefficients: Vec<Integer>,
    error: u64,
}

impl Model {
    pub fn new(balls: &[Ball], bits: u32) -> Option<Self> {
        if !balls.iter().all(Ball::is_finite) {
            return None;
        }
        let unit = balls.iter().map(|c| c.radius_exponent().max(c.exponent() - i64::from(bits))).max()?;
        Some(Self { coefficients: balls.iter().map(|c| c.to_fixed(unit)).collect(), error: 2 * balls.len() as u64 })
    }

    /// The polynomial whose roots are the reciprocals.
    pub fn reversed(mut self) -> Self {
        self.coefficients.reverse();
        self
    }

    fn bits(&self) -> u32 {
        self.coefficients.iter().map(Integer::significant_bits).max().unwrap_or(0)
    }

    /// Whether the model has digits enough to be worth subdividing.
    pub fn is_sharp(&self, degree: usize) -> bool {
        self.bits() > (self.error * degree as u64).ilog2() + 20
    }

    /// Horner's rule with `(centre + u) / 2^depth`. The divisions of several steps are done as one,
    /// which is off by less than one unit in each coefficient.
    pub fn on(&self, piece: &Piece) -> Self {
        if piece.depth == 0 {
            return self.clone();
        }
        // The highest coefficient comes first, and all are `pending` bits too long.
        let (mut sum, mut pending) = (Vec::<Integer>::new(), 0);
        let kept = self.terms_that_matter(piece);
        let mut error = self.error + (self.coefficients.len() - kept) as u64;
        for (power, c) in self.coefficients[..kept].iter().enumerate().rev() {
            pending += piece.depth;
            sum.push(Integer::from(c << pending));
            for k in (1..sum.len()).rev() {
                let (higher, lower) = sum.split_at_mut(k);
                match piece.centre.to_i8() {
                    Some(1) => lower[0] += &higher[k - 1],
                    Some(-1) => lower[0] -= &higher[k - 1],
                    _ => lower[0] += &higher[k - 1] * &piece.centre,
                }
            }
            if pending >= 32 || power == 0 {
                sum.iter_mut().for_each(|c| *c >>= pending);
                (error, pending) = (error + 2 * sum.len() as u64, 0);
                let small = sum[..sum.len() - 1].iter().take_while(|c| c.significant_bits() <= 1).count();
                sum.drain(..small);
            }
        }
        sum.reverse();
        Self { coefficients: sum, error }
    }

    /// Each later term is below one unit on the piece. If that ends a gap short of -1 and 1, the
    /// k-th power has size (1 - gap)^k there, which is at most 2^(-23/16 k gap).
    fn terms_that_matter(&self, piece: &Piece) -> usize {
        let gap = (Integer::from(1) << piece.depth) - piece.centre.clone().abs() - 1u32;
        let decay = (((gap * 23u32) << 20u32) >> piece.depth).to_u64_wrapping();
        let matters = |(k, c): (usize, &Integer)| u64::from(c.significant_bits()) > (k as u64 * decay) >> 24;
        1 + self.coefficients.iter().enumerate().rposition(matters).unwrap_or(0)
    }

    /// A long model without the digits that lie far below its values at -1, 0 and 1, if there are
    /// many. They are seldom needed, and they keep its degree up.
    pub fn shortened(&self) -> Option<Self> {
        if self.coefficients.len() < 48 {
            return None;
        }
        let [even, odd] = [0, 1].map(|first| self.coefficients[first..].iter().step_by(2).sum::<Integer>());
        let values = [Integer::from(&even + &odd), even - odd, self.coefficients[0].clone()];
        let shift = values.iter().map(Integer::significant_bits).min()?.checked_sub(SPARE_DIGITS)?;
        if shift < 64 {
            return None;
        }
        let mut coefficients: Vec<Integer> = self.coefficients.iter().map(|c| Integer::from(c >> shift)).collect();
        let error = 1 + 2 * coefficients.len() as u64;
        while coefficients.last()?.significant_bits() <= 1 {
            coefficients.pop();
        }
        Some(Self { coefficients, error })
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

/// A point of [-1, 1], and how far it is likely to be off.
pub struct LikelyZero {
    pub offset: f64,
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

    /// The same test on the second derivative.
    pub fn is_bent(&self, degree: usize) -> bool {
        let rest: f64 = self.coefficients.iter().enumerate().skip(3).map(|(k, c)| (k * (k - 1)) as f64 * c.abs()).sum();
        self.coefficients.get(2).is_some_and(|c| 2.0 * c.abs() > (rest + (degree * degree) as f64 * self.error) * SLACK)
    }

    /// The sign of the second derivative of a bent model.
    pub fn bend(&self) -> Ordering {
        self.coefficients[2].total_cmp(&0.0)
    }

    /// Where Newton's method finds a monotone model to vanish. It proves nothing.
    pub fn likely_zero(&self) -> Option<LikelyZero> {
        let mut u = 0.0f64;
        for _ in 0..10 {
            let (value, slope) = self.coefficients.iter().rev().fold((0.0, 0.0), |(v, s), c| (v * u + c, s * u + v));
            let next = u - value / slope;
            if !next.is_finite() || (u.abs() == 1.0 && next * u > 1.001) {
                return None;
            }
            if (next - u).abs() < 1e-9 {
                return Some(LikelyZero { offset: next, error: self.error / slope.abs() / 64.0 });
            }
            u = if next.abs() > 1.001 { next.signum() } else { next };
        }
        None
    }

    /// The model on one half.
    pub fn half(&self, side: Side) -> Self {
        half(self, side.sign() as f64)
    }
}

/// Horner's rule with `(side + u) / 2`. Each step rounds every coefficient once and the constant
/// twice, which costs at most one epsilon of the size.
#[multiversion(targets("x86_64+avx2"))]
fn half(floats: &Floats, side: f64) -> Floats {
    let length = floats.coefficients.len();
    let (mut sum, mut next, mut used) = (vec![0.0; length + 1], vec![0.0; length + 1], 1);
    let negligible = floats.error / (4 * length) as f64;
    let mut error = floats.error + floats.size() * (length + 1) as f64 * f64::EPSILON;
    for c in floats.coefficients.iter().rev() {
        sum[used] = 0.0;
        next[0] = 0.5 * side * sum[0] + c;
        for ((to, same), below) in next[1..=used].iter_mut().zip(&sum[1..=used]).zip(&sum[..used]) {
            *to = 0.5 * (side * same + below);
        }
        std::mem::swap(&mut sum, &mut next);
        if sum[used].abs() > negligible {
            used += 1;
        } else {
            error += sum[used].abs();
        }
    }
    sum.truncate(used);
    Floats { coefficients: sum, error: error * SLACK }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_is_the_polynomial_in_its_own_coordinate() {
        // With u = (1 + v) / 2, 4u^2 - 8 is v^2 + 2v - 7.
        let half = Floats { coefficients: vec![-8e9, 0.0, 4e9], error: 1.0 }.half(Side::Right);
        assert_eq!(half.coefficients, [-7e9, 2e9, 1e9]);
        assert!(half.error > 1.0 && half.error < 1.001);
    }

    #[test]
    fn the_error_counts_against_each_verdict() {
        let model = |error| Floats { coefficients: vec![100.0, 50.0, 10.0], error };
        assert_eq!([39.0, 40.0].map(|error| model(error).sign()), [Some(Ordering::Greater), None]);
        assert_eq!([14.0, 15.0].map(|error| model(error).is_monotone(2)), [true, false]);
        assert_eq!([4.0, 5.0].map(|error| model(error).is_bent(2)), [true, false]);
    }
}
