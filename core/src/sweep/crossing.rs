//! Where the members of a union meet, or in space their projections. Only there do two change their order.

use crate::algebra::number::Number;
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::solve::{eliminant, real_solutions};

/// A real common zero of the equations of two members, the earlier member first.
pub struct Crossing {
    pub members: [usize; 2],
    pub x: Number,
    pub y: Number,
}

impl Crossing {
    /// All those of two members. `None` if their equations have a common factor.
    pub fn of_pair(members: [usize; 2], [a, b]: [&RealBivariate; 2]) -> Option<Vec<Self>> {
        let solutions = real_solutions(a, b, &eliminant(a, b)?);
        Some(solutions.into_iter().map(|(x, y)| Self { members, x, y }).collect())
    }
}

/// Each two of `count` members, ordered by the later one.
pub fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|later| (0..later).map(move |earlier| [earlier, later]))
}
