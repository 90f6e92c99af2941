//! The order in which an answer lists its points and parameters.

use std::cmp::Ordering;

use crate::algebra::number::Number;
use crate::notation::formula::{Formula, Real};

/// How numbers can be told apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Equality {
    Exact,
    /// For what depends on a transcendental end of a range. It is written in decimals alone, so two that
    /// enclosures do not tell apart count as one.
    ByEnclosures,
}

impl Equality {
    pub fn of_point(is_algebraic: bool) -> Self {
        if is_algebraic { Self::Exact } else { Self::ByEnclosures }
    }

    /// An angle is transcendental even at an algebraic point.
    fn is_exact_for(self, number: &Number) -> bool {
        self == Self::Exact && number.is_algebraic()
    }

    /// Compares points by the first coordinate that differs.
    pub fn order(self, a: &[Number], b: &[Number]) -> Ordering {
        let differ = |(a, b): &(&Number, &Number)| if self == Self::Exact { !a.equals(b) } else { a.is_plainly_not(b) };
        a.iter().zip(b).find(differ).map_or(Ordering::Equal, |(a, b)| a.compare_distinct(b))
    }

    /// The parameters of one point, each once.
    pub fn ascending(self, mut values: Vec<Number>) -> Vec<Number> {
        values.sort_by_cached_key(|t| t.ball(128).centre());
        values.dedup_by(
            |a, b| if self.is_exact_for(a) && self.is_exact_for(b) { a.equals(b) } else { !a.is_plainly_not(b) },
        );
        values
    }

    /// `name` is the variable of its minimal polynomial.
    pub fn shown(self, number: &Number, name: &str) -> Real {
        if self.is_exact_for(number) { Real::algebraic(number, &Formula::plain(name)) } else { Real::decimals(number) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::roots::real_roots;
    use crate::flint::Poly;

    #[test]
    fn one_number_from_two_polynomials_is_listed_once() {
        let values = [[-2, 0, 1, 0], [0, -2, 0, 1]].map(|f| real_roots(&Poly::small(&f))).concat();
        let listed = Equality::Exact.ascending(values);
        assert_eq!(listed.iter().map(|t| t.ball(64).to_f64().round()).collect::<Vec<_>>(), [-1.0, 0.0, 1.0]);
    }
}
