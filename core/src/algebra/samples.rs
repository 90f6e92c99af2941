//! Short rationals between real numbers.

use rug::{Integer, Rational};

use super::lazy::refine;
use super::number::Number;
use crate::flint::Ball;

/// The fraction of least denominator, and then of least size, from `low` to `high` inclusive.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    if high.is_negative() {
        return -simplest_between(&-high.clone(), &-low.clone());
    }
    if !low.is_positive() {
        return Rational::new();
    }
    // The two ends are a/b and c/d. Their continued fractions are followed until an integer lies between.
    let ((mut a, mut b), (mut c, mut d)) = (low.clone().into_numer_denom(), high.clone().into_numer_denom());
    let [mut numerator, mut last_numerator, mut denominator, mut last_denominator] = [1, 0, 0, 1].map(Integer::from);
    // This is Euclid's algorithm on `low`, so it ends.
    loop {
        let (whole, rest) = a.div_rem_floor(b.clone());
        let ceiling = whole.clone() + u32::from(!rest.is_zero());
        let is_last = Integer::from(&ceiling * &d) <= c;
        let digit = if is_last { ceiling } else { whole };
        (numerator, last_numerator) = (last_numerator + &digit * &numerator, numerator);
        (denominator, last_denominator) = (last_denominator + &digit * &denominator, denominator);
        if is_last {
            return (numerator, denominator).into();
        }
        (a, b, c, d) = (d.clone(), c - digit * d, b, rest);
    }
}

/// A short dyadic fraction in the middle half of an interval.
pub fn dyadic_between(low: &Rational, high: &Rational) -> Rational {
    let quarter: Rational = Rational::from(high - low) >> 2;
    let (low, high) = (low.clone() + &quarter, high.clone() - &quarter);
    let coarsest = quarter.numer().significant_bits() as i32 - quarter.denom().significant_bits() as i32 + 3;
    let multiples = (coarsest - 3..=coarsest).rev().map(|exponent| (low.clone() >> exponent).ceil() << exponent);
    let mut inside = multiples.filter(|multiple: &Rational| *multiple <= high);
    inside.next().expect("two quarters exceed 2^(coarsest - 3), so they hold a multiple of that")
}

/// A rational before, between and after disjoint ascending intervals.
pub fn samples_around(intervals: &[(Rational, Rational)]) -> Vec<Rational> {
    let (Some((lowest, _)), Some((_, highest))) = (intervals.first(), intervals.last()) else {
        return vec![Rational::new()];
    };
    let margin: Rational = if intervals.len() == 1 { 2.into() } else { Rational::from(highest - lowest) >> 1 };
    let mut samples = vec![dyadic_between(&(lowest.clone() - &margin), lowest)];
    for ((_, below), (above, _)) in intervals.iter().zip(&intervals[1..]) {
        samples.push(dyadic_between(below, above));
    }
    samples.push(dyadic_between(highest, &(highest.clone() + &margin)));
    samples
}

/// Enclosures of distinct ascending numbers, each much narrower than the gaps beside it.
pub fn separate(numbers: &[Number]) -> Vec<(Rational, Rational)> {
    let bits_for_gap =
        |pair: &[Number]| refine(|bits| is_plain(&(pair[1].ball(bits) - pair[0].ball(bits))).then_some(bits));
    let gaps: Vec<u32> = numbers.windows(2).map(bits_for_gap).collect();
    let mut intervals = Vec::with_capacity(numbers.len());
    for (i, number) in numbers.iter().enumerate() {
        // Enclosures need not nest, so keep what both neighbours saw.
        let seen = gaps[i.saturating_sub(1)..gaps.len().min(i + 1)].iter().map(|&bits| number.ball(bits).ends());
        let common = seen.reduce(|(low, high), (other_low, other_high)| (low.max(other_low), high.min(other_high)));
        intervals.push(common.unwrap_or_else(|| number.finite_ball(0).ends()));
    }
    intervals
}

/// Whether a gap is far wider than its doubt. The balls that it is the difference of are then finite.
pub fn is_plain(gap: &Ball) -> bool {
    gap.radius_exponent() + 8 < gap.exponent()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;

    #[test]
    fn samples_part_numbers_that_agree_to_many_digits() {
        let near: Rational = Rational::from(1) + (Rational::from(1) >> 300u32);
        let samples = samples_around(&separate(&[number(1), near.clone().into()]));
        assert!(samples[0] < 1 && 1 < samples[1] && samples[1] < near && near < samples[2]);
    }
}
