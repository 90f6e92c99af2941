//! The choice of the parameter. Proper parametrizations of a curve differ by a change
//! t → (a t + b) / (c t + d), and no such change can make one wrong.

use std::cmp::Reverse;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::forms::line;
use crate::algebra::polynomials::{S, T};
use crate::flint::{MPoly, prime_factors};
use crate::notation::expr::{Expr, Var, homogeneous};

/// The most special parameters that are tried at ∞, and at 0.
const MOST_SPECIAL: usize = 8;

/// The same curve with the parameter that a textbook takes: a coordinate if one will do, otherwise one
/// that gives polynomials if any does, and in any case one that gives short formulas.
pub fn textbook(coordinates: &[Expr]) -> Vec<Expr> {
    let is_parameter = |f: &&Expr| f.degree_in(Var::T) == 1 && f.degree_in(Var::S) == 0;
    if let Some(graph) = coordinates.iter().find(is_parameter) {
        return changed(coordinates, &inverse(graph));
    }
    let charts = match polynomials(coordinates) {
        Some(polynomials) => vec![polynomials],
        None => {
            let moved = special(coordinates).into_iter().map(|at| changed(coordinates, &to_infinity(&at)));
            [coordinates.to_vec()].into_iter().chain(moved).collect()
        }
    };
    let mut candidates = Vec::new();
    for chart in &charts {
        for origin in origins(chart) {
            let shifted = changed(chart, &Expr::polynomial(MPoly::var(T) + MPoly::constant(&origin)));
            let scale = best_scale(&shifted);
            for scale in [scale.clone(), -scale] {
                candidates.push(changed(&shifted, &Expr::polynomial(MPoly::var(T).scaled(&scale))));
            }
        }
    }
    candidates.into_iter().min_by_key(|candidate| Looks::of(candidate)).expect("0 is an origin")
}

fn changed(coordinates: &[Expr], change: &Expr) -> Vec<Expr> {
    coordinates.iter().map(|f| f.substitute(Var::T, change).expect("the change is not constant")).collect()
}

/// Of a function of degree 1.
fn inverse(f: &Expr) -> Expr {
    let [[b, a], [d, c]] = [&f.numerator, &f.denominator].map(|g| [0, 1].map(|power| g.coefficient(T, power)));
    Expr::ratio(d * MPoly::var(T) - b, &(a - c * MPoly::var(T)))
}

/// A change after which t = ∞ gives what `at` gave. Its determinant is ±1, so it brings in no primes.
fn to_infinity(at: &Rational) -> Expr {
    let (_, u, v) = at.numer().clone().extended_gcd(at.denom().clone(), Integer::new());
    Expr::ratio(line(at.numer(), &v), &line(at.denom(), &-u))
}

/// The map with its only pole at t = ∞, if it has only one.
fn polynomials(coordinates: &[Expr]) -> Option<Vec<Expr>> {
    let poles = homogeneous(coordinates).pop()?;
    if poles.is_constant() {
        return Some(coordinates.to_vec());
    }
    let is_finite_at_infinity = coordinates.iter().all(|f| f.numerator.degree(T) <= f.denominator.degree(T));
    let poles = poles.radical();
    if !is_finite_at_infinity || poles.degree(T) != 1 || poles.degree(S) > 0 {
        return None;
    }
    Some(changed(coordinates, &to_infinity(&mean_root(&poles)?)))
}

/// The mean of the roots, if there are some and the coefficients are rational.
fn mean_root(f: &MPoly) -> Option<Rational> {
    let degree = f.degree(T);
    if degree == 0 || f.degree(S) > 0 {
        return None;
    }
    Some(-f.coefficient(T, degree - 1).leading() / f.leading() / Rational::from(degree))
}

/// The first rational parameters at which a coordinate has a pole, is zero or is stationary.
fn special(coordinates: &[Expr]) -> Vec<Rational> {
    let slope = |f: &Expr| f.numerator.derivative(T) * &f.denominator - f.denominator.derivative(T) * &f.numerator;
    let poles = coordinates.iter().map(|f| f.denominator.clone());
    let zeros = coordinates.iter().map(|f| f.numerator.clone());
    let mut found = Vec::new();
    for f in poles.chain(zeros).chain(coordinates.iter().map(slope)).filter(|f| !f.is_zero()) {
        for (factor, _) in f.content(S).factors() {
            if factor.degree(T) == 1
                && let Some(root) = mean_root(&factor)
                && !found.contains(&root)
            {
                found.push(root);
            }
        }
    }
    found.truncate(MOST_SPECIAL);
    found
}

/// The parameters that are worth moving to 0, since that removes a term.
fn origins(coordinates: &[Expr]) -> Vec<Rational> {
    let means = coordinates.iter().flat_map(|f| [&f.denominator, &f.numerator]).filter_map(mean_root);
    let mut origins = vec![Rational::new()];
    for origin in special(coordinates).into_iter().chain(means.take(MOST_SPECIAL)) {
        if !origins.contains(&origin) {
            origins.push(origin);
        }
    }
    origins
}

/// A term of a fraction with coprime integer coefficients, as it is printed.
#[derive(Clone)]
struct Term {
    power: u32,
    coefficient: Integer,
    is_below: bool,
}

#[derive(Clone)]
struct Fraction {
    terms: Vec<Term>,
}

impl Fraction {
    fn new(f: &Expr) -> Self {
        let common = f.numerator.terms().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let mut terms = Vec::new();
        for (part, is_below) in [(&f.numerator, false), (&f.denominator, true)] {
            for (powers, c) in part.terms() {
                terms.push(Term { power: powers[T] as u32, coefficient: (c * &common).numer().clone(), is_below });
            }
        }
        Self { terms }
    }

    /// With `scale * t` put for t.
    fn scaled(&self, scale: &Rational) -> Self {
        let degree = self.terms.iter().map(|term| term.power).max().unwrap_or(0);
        let mut terms = self.terms.clone();
        for term in &mut terms {
            term.coefficient *= scale.numer().clone().pow(term.power) * scale.denom().clone().pow(degree - term.power);
        }
        let content = terms.iter().fold(Integer::new(), |gcd, term| gcd.gcd(&term.coefficient));
        terms.iter_mut().for_each(|term| term.coefficient /= &content);
        Self { terms }
    }

    /// The first and last coefficients above and below the line.
    fn outer_coefficients(&self) -> impl Iterator<Item = &Integer> {
        let parts = self.terms.chunk_by(|a, b| a.is_below == b.is_below);
        parts.flat_map(|part| [&part[0].coefficient, &part[part.len() - 1].coefficient])
    }
}

/// How long the formulas are. Less is better, and the first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Size {
    /// For polynomials the product of their denominators, so that integers are preferred.
    denominators: Integer,
    /// The product of the coefficients, and of 8 for each term: its digits measure those of the formulas.
    product: Integer,
}

impl Size {
    fn of(fractions: &[Fraction]) -> Self {
        let terms = || fractions.iter().flat_map(|fraction| &fraction.terms);
        let below = || terms().filter(|term| term.is_below);
        let are_polynomials = below().all(|term| term.power == 0);
        Self {
            denominators: below().filter(|_| are_polynomials).map(|term| term.coefficient.clone().abs()).product(),
            product: terms().map(|term| term.coefficient.clone().abs() * 8u32).product(),
        }
    }
}

/// The positive multiple of t that gives the least size, as far as the primes are easy to find. The size
/// is a pair of positive integers that falls at every step.
fn best_scale(coordinates: &[Expr]) -> Rational {
    let mut fractions: Vec<Fraction> = coordinates.iter().map(Fraction::new).collect();
    let mut primes = Vec::new();
    for c in fractions.iter().flat_map(Fraction::outer_coefficients) {
        let effort = (c.significant_bits() > 48).then_some(10);
        primes.extend(prime_factors(&c.clone().abs(), effort).into_iter().map(|(prime, _)| Rational::from(prime)));
    }
    primes.sort();
    primes.dedup();
    let (mut scale, mut best) = (Rational::from(1), Size::of(&fractions));
    for step in primes.into_iter().flat_map(|prime| [prime.clone(), prime.recip()]) {
        loop {
            let next: Vec<Fraction> = fractions.iter().map(|fraction| fraction.scaled(&step)).collect();
            let size = Size::of(&next);
            if size >= best {
                break;
            }
            (fractions, best) = (next, size);
            scale *= &step;
        }
    }
    scale
}

/// The size, and then the habits that decide among formulas of one size.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Looks {
    size: Size,
    degree_below: usize,
    minus_signs: usize,
    /// A circle starts at its rightmost point.
    start: Reverse<Rational>,
    leading_minus_signs: usize,
    degrees: Vec<usize>,
}

impl Looks {
    fn of(coordinates: &[Expr]) -> Self {
        let fractions: Vec<Fraction> = coordinates.iter().map(Fraction::new).collect();
        let [top, bottom] = [&coordinates[0].numerator, &coordinates[0].denominator].map(|f| f.coefficient(T, 0));
        let start = if bottom.is_zero() { Rational::new() } else { top.leading() / bottom.leading() };
        Self {
            size: Size::of(&fractions),
            degree_below: coordinates.iter().map(|f| f.denominator.degree(T)).sum(),
            minus_signs: fractions.iter().flat_map(|f| &f.terms).filter(|term| term.coefficient.is_negative()).count(),
            start: Reverse(start),
            leading_minus_signs: coordinates.iter().filter(|f| f.numerator.leading().is_negative()).count(),
            degrees: coordinates.iter().map(|f| f.numerator.degree(T)).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::int;

    #[test]
    fn a_coordinate_of_degree_one_becomes_the_parameter() {
        let t = Expr::from(Var::T);
        let x = Expr::ratio(line(&2.into(), &1.into()), &line(&1.into(), &(-3).into()));
        assert_eq!(textbook(&[x.pow(2), x]), [t.pow(2), t]);
    }

    #[test]
    fn a_single_pole_goes_to_infinity() {
        let t = Expr::from(Var::T);
        let u = Expr::ratio(int(6), &line(&1.into(), &(-3).into()));
        assert_eq!(textbook(&[u.pow(2), u.pow(3)]), [t.pow(2), t.pow(3)]);
    }
}
