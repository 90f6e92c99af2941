//! Searches that end. Each goes through a fixed sequence of choices, of which one is known to be
//! good, and refuses at a limit.

use rug::Integer;
use rug::ops::Pow;

use crate::computation::error::refuse;

/// Choices that never run out: asking for one too many is a refusal.
pub struct Search<I> {
    sought: &'static str,
    limit: usize,
    tried: usize,
    choices: I,
}

impl<I: Iterator> Search<I> {
    /// `sought` completes the sentence "found no ...".
    pub fn new(sought: &'static str, limit: usize, choices: I) -> Self {
        Self { sought, limit, tried: 0, choices }
    }

    /// The next choice.
    pub fn draw(&mut self) -> I::Item {
        if self.tried < self.limit
            && let Some(choice) = self.choices.next()
        {
            self.tried += 1;
            return choice;
        }
        refuse(format!("found no {} within the limit of {} attempts", self.sought, self.limit))
    }

    /// What the first good choice gives.
    pub fn first<T>(mut self, mut try_choice: impl FnMut(I::Item) -> Option<T>) -> T {
        loop {
            if let Some(found) = try_choice(self.draw()) {
                return found;
            }
        }
    }
}

impl<I: Iterator> Iterator for Search<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        Some(self.draw())
    }
}

/// How many of the [`general_points`] are small.
const SMALL_POINTS: u64 = 24;

/// A limit for a search through the [`general_points`], where the last have some 40 digits.
pub const MOST_POINTS: usize = 64;

/// Integer points of which any non-zero polynomial vanishes at only finitely many.
///
/// The first are small and scrambled, and nearly every search ends among them. Then come the points
/// (2^n, 3^n, 5^n, ...). There a polynomial with k terms is a sum of k exponentials in n with
/// distinct bases, which has fewer than k real zeros by Descartes' rule of signs.
pub fn general_points(dimension: usize) -> impl Iterator<Item = Vec<Integer>> {
    let mut state = 1;
    let small = (0..SMALL_POINTS).map(move |index| {
        let largest = (index + 2).max(index * index);
        let mut point = Vec::new();
        for _ in 0..dimension {
            state = scrambled(state);
            let size = Integer::from((state >> 33) % largest + 1);
            point.push(if state >> 63 == 0 { size } else { -size });
        }
        point
    });
    let powers = (1u32..).map(move |exponent| {
        let primes = std::iter::successors(Some(Integer::from(2)), |prime| Some(prime.clone().next_prime()));
        primes.take(dimension).map(|prime| prime.pow(exponent)).collect()
    });
    small.chain(powers)
}

/// One step of Knuth's linear congruential generator. Its high bits are the well mixed ones.
pub fn scrambled(state: u64) -> u64 {
    state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::computation::error::{Error, attempt};

    #[test]
    fn a_search_refuses_at_its_limit() {
        let find = |wanted: u32| attempt(|| Ok(Search::new("match", 5, 0..).first(|n| (n == wanted).then_some(n))));
        assert_eq!(find(4), Ok(4));
        assert_eq!(find(5), Err(Error::Refused("found no match within the limit of 5 attempts".into())));
    }

    #[test]
    fn general_points_leave_a_curve_through_all_the_small_ones() {
        let small: Vec<Vec<Integer>> = general_points(2).take(SMALL_POINTS as usize).collect();
        let is_off = |point: &Vec<Integer>| small.iter().all(|own| own[0] != point[0] && own[1] != point[1]);
        assert!(general_points(2).take(MOST_POINTS).any(|point| is_off(&point)));
    }
}
