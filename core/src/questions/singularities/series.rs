//! The invariants of some real branches alone, by blowing up their power series. This is for a point at
//! which the carrier has further branches.

use rug::Integer;

use crate::algebra::field::Field;
use crate::algebra::number::Number;
use crate::algebra::polynomials::X;
use crate::algebra::real_field::{RealField, Span};
use crate::algebra::search::Search;
use crate::birational::singular::invariants::Invariants;
use crate::flint::{MPoly, Poly};
use crate::sweep::{Jets, Point};

/// The series have 4, 8, 16, ... terms, in so many rounds at most.
const MOST_ROUNDS: usize = 7;

/// Finitely many blow-ups make distinct branches smooth and disjoint, and they read finitely many terms.
pub fn invariants(jets: &Jets) -> Invariants {
    let lengths = (2..).map(|exponent| 1 << exponent);
    Search::new("length at which power series show the type of a point", MOST_ROUNDS, lengths).first(|length| {
        let jets = jets(length);
        let mut span = Span::new(&RealField::default());
        jets.iter().flatten().flatten().for_each(|number| span.add(X, number));
        let branches: Vec<Branch> = jets.iter().map(|jet| Branch::new(jet, &span.field)).collect();
        let point = resolve(&branches, &span.field.abstracted())?;
        Some(Invariants::by_milnors_formula(point.multiplicity, point.tangents, branches.len(), point.delta))
    })
}

/// The first terms of two coordinates, from the constant on, which is zero. They have equally many.
struct Branch {
    u: Vec<Poly>,
    v: Vec<Poly>,
}

#[derive(PartialEq)]
enum Direction {
    Slope(Poly),
    Vertical,
}

struct Resolved {
    multiplicity: usize,
    tangents: usize,
    delta: usize,
}

/// `None` if the series are too short. Each blow-up shortens them, so the recursion ends.
fn resolve(branches: &[Branch], field: &Field) -> Option<Resolved> {
    let multiplicity = branches.iter().map(Branch::order).sum::<Option<usize>>()?;
    if multiplicity == 1 {
        return Some(Resolved { multiplicity, tangents: 1, delta: 0 });
    }
    let mut near: Vec<(Direction, Vec<Branch>)> = Vec::new();
    for branch in branches {
        let (direction, strict) = branch.blown_up(field)?;
        match near.iter_mut().find(|(known, _)| *known == direction) {
            Some((_, along)) => along.push(strict),
            None => near.push((direction, vec![strict])),
        }
    }
    let mut delta = multiplicity * (multiplicity - 1) / 2;
    for (_, along) in &near {
        delta += resolve(along, field)?.delta;
    }
    Some(Resolved { multiplicity, tangents: near.len(), delta })
}

impl Branch {
    /// From its derivatives, the first one first, which `field` holds.
    fn new(jet: &[Point], field: &RealField) -> Self {
        let element = |number: &Number| {
            let mut span = Span::new(field);
            span.add(X, number);
            span.element(&MPoly::var(X))
        };
        let mut branch = Self { u: vec![Poly::zero()], v: vec![Poly::zero()] };
        let mut factorial = Integer::from(1);
        for (derivative, k) in jet.iter().zip(1u32..) {
            factorial *= k;
            branch.u.push(element(&derivative[0]).scaled(&(1, &factorial).into()));
            branch.v.push(element(&derivative[1]).scaled(&(1, &factorial).into()));
        }
        branch
    }

    fn order(&self) -> Option<usize> {
        self.u.iter().zip(&self.v).position(|(u, v)| !u.is_zero() || !v.is_zero())
    }

    /// Its tangent, and the branch in the chart whose origin that is.
    fn blown_up(&self, field: &Field) -> Option<(Direction, Self)> {
        let (order, Self { u, v }) = (self.order()?, self);
        let is_vertical = u[order].is_zero();
        let (along, across) = if is_vertical { (v, u) } else { (u, v) };
        let mut slopes = quotient(&across[order..], &along[order..], field);
        let slope = std::mem::replace(&mut slopes[0], Poly::zero());
        let direction = if is_vertical { Direction::Vertical } else { Direction::Slope(slope) };
        Some((direction, Self { u: along[..slopes.len()].to_vec(), v: slopes }))
    }
}

/// Of two series of one length; the divisor has a constant term.
fn quotient(top: &[Poly], bottom: &[Poly], field: &Field) -> Vec<Poly> {
    let (inverse, mut terms) = (field.inverse(&bottom[0]), Vec::new());
    for (k, term) in top.iter().enumerate() {
        let rest = (0..k).fold(term.clone(), |rest, i| rest - field.mul(&terms[i], &bottom[k - i]));
        terms.push(field.mul(&rest, &inverse));
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Of the branches (t^a, t^b), from so many terms of each.
    fn delta(exponents: &[[usize; 2]], length: usize) -> Option<usize> {
        let series = |exponent: usize| (0..length).map(|k| Poly::small(&[i64::from(k == exponent)])).collect();
        let branches: Vec<Branch> = exponents.iter().map(|&[a, b]| Branch { u: series(a), v: series(b) }).collect();
        resolve(&branches, &Field::rationals()).map(|point| point.delta)
    }

    #[test]
    fn delta_counts_the_gaps_of_a_branch_and_the_contact_of_two() {
        assert_eq!(delta(&[[3, 5]], 16), Some(4));
        assert_eq!(delta(&[[5, 2]], 16), Some(2));
        assert_eq!(delta(&[[1, 3], [1, 4]], 16), Some(3));
    }

    #[test]
    fn series_that_are_too_short_give_no_answer() {
        assert_eq!(delta(&[[2, 9]], 8), None);
        assert_eq!(delta(&[[1, 5], [1, 6]], 4), None);
    }
}
