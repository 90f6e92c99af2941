//! Roots of polynomials, as [`Number`]s.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::isolate::isolate;
use super::lazy::{Ladder, refine, refine_from};
use super::number::{Annihilator, Number, Origin};
use super::polynomials::stride;
use crate::flint::{Ball, Complex, Poly};
use crate::progress;

/// The distinct real roots of a non-zero polynomial, ascending.
pub fn real_roots(poly: &Poly) -> Vec<Number> {
    roots_of(&Annihilator::new(poly))
}

/// The real roots of a square-free polynomial, ascending.
pub fn roots_of(annihilator: &Annihilator) -> Vec<Number> {
    let poly = annihilator.poly().clone();
    if poly.degree() == 1 {
        return vec![(-poly.coefficient(0) / poly.leading()).into()];
    }
    let has_zero = poly.coefficient(0).is_zero();
    let own = annihilator.clone();
    let coefficients = Ladder::new(move |bits| own.poly().balls(bits));
    let sign = Arc::new(poly.scaled(&poly.denominator().into()));
    isolate(&coefficients)
        .into_iter()
        .map(|bracket| {
            if has_zero && bracket.low.is_below(&Ball::zero()) && Ball::zero().is_below(&bracket.high) {
                return Rational::new().into();
            }
            let (sign, annihilator) = (sign.clone(), annihilator.clone());
            let zero = bracket.zero_of(move |x| sign.at(x));
            Number::algebraic(move |bits| Complex::real(&zero(bits)), move || annihilator.clone())
        })
        .collect()
}

/// Multiple factors up to this degree are factored: that is cheap, and finds the rational roots.
const FACTORED_DEGREE: usize = 24;

/// Real roots of one square-free polynomial that have one multiplicity in another.
#[derive(Clone)]
pub struct RootClass {
    pub annihilator: Annihilator,
    pub multiplicity: usize,
    pub roots: Vec<Number>,
}

impl RootClass {
    /// The classes of the roots for which `multiplicity`, given the old one, has a new one.
    pub fn regrouped(self, multiplicity: impl Fn(&Number, usize) -> Option<usize>) -> Vec<Self> {
        let mut classes: Vec<Self> = Vec::new();
        for root in self.roots {
            let Some(multiplicity) = multiplicity(&root, self.multiplicity) else { continue };
            match classes.iter_mut().find(|class| class.multiplicity == multiplicity) {
                Some(class) => class.roots.push(root),
                None => classes.push(Self { annihilator: self.annihilator.clone(), multiplicity, roots: vec![root] }),
            }
        }
        classes
    }
}

/// The real roots of coprime square-free factors with multiplicities. Small factors are split further.
pub fn root_classes(factors: Vec<(Poly, usize)>) -> Vec<RootClass> {
    let split = |(factor, multiplicity): (Poly, usize)| -> Vec<(Poly, usize)> {
        if factor.degree() <= FACTORED_DEGREE && (multiplicity > 1 || factor.degree() <= 4) {
            factor.factors().into_iter().map(|f| (f.0, multiplicity)).collect()
        } else if factor.coefficient(0).is_zero() {
            vec![(Poly::x(), multiplicity), (factor / Poly::x(), multiplicity)]
        } else {
            vec![(factor, multiplicity)]
        }
    };
    let factors: Vec<(Poly, usize)> = factors.into_iter().flat_map(split).collect();
    let mut classes = progress::map("isolating real roots", &factors, |(factor, multiplicity)| {
        let annihilator = Annihilator::of_squarefree(factor.clone());
        RootClass { roots: roots_of(&annihilator), annihilator, multiplicity: *multiplicity }
    });
    classes.retain(|class| !class.roots.is_empty());
    classes
}

/// The real roots, ascending, of a square-free polynomial with real algebraic coefficients.
pub fn enclosed_roots(
    coefficients: &Ladder<Vec<Ball>>,
    annihilator: impl Fn() -> Annihilator + Send + Sync + Clone + 'static,
    origin: Origin,
) -> Vec<Number> {
    isolate(coefficients)
        .into_iter()
        .map(|bracket| {
            let coefficients = coefficients.clone();
            let zero = bracket.zero_of(move |x| x.horner(&coefficients.at(x.precision())));
            Number::derived(move |bits| Complex::real(&zero(bits)), annihilator.clone(), origin.clone())
        })
        .collect()
}

/// Enclosures of all roots that stay in one order. `find` isolates them at a precision, if it can.
pub fn tracked_roots(find: impl Fn(u32) -> Option<Vec<Complex>> + Send + Sync + 'static) -> Ladder<Vec<Complex>> {
    Ladder::climbing(move |below: Option<&Vec<Complex>>, bits| {
        let matched = |bits| {
            let found = find(bits)?;
            let Some(below) = below else { return Some(found) };
            let follow = |old: &Complex| {
                let mut near = found.iter().filter(|new| new.overlaps(old));
                near.next().filter(|_| near.next().is_none()).cloned()
            };
            below.iter().map(follow).collect()
        };
        // The old enclosures are disjoint, so narrow enough new ones meet one each.
        refine_from(bits, matched)
    })
}

/// The distinct roots of a non-zero polynomial that lie above the real axis.
pub fn upper_roots(poly: &Poly) -> Vec<Number> {
    let annihilator = Annihilator::new(poly);
    let own = annihilator.clone();
    let all = tracked_roots(move |bits| Some(own.poly().complex_roots(bits)));
    (0..annihilator.poly().degree())
        .filter(|&i| refine(|bits| all.at(bits)[i].im().sign()).is_gt())
        .map(|i| {
            let (all, annihilator) = (all.clone(), annihilator.clone());
            Number::algebraic(move |bits| all.at(bits)[i].clone(), move || annihilator.clone())
        })
        .collect()
}

/// The same as FLINT's, but quick on a polynomial in a power of x, as for x^1000 + y^1000 = 1.
fn squarefree_factors(poly: &Poly) -> Vec<(Poly, usize)> {
    let coefficients = poly.integers();
    let stride = stride([&coefficients]);
    if stride == 1 || coefficients[0].is_zero() {
        return poly.squarefree_factors();
    }
    let deflated = Poly::from_integers(&coefficients.into_iter().step_by(stride).collect::<Vec<_>>());
    deflated.squarefree_factors().into_iter().map(|(f, power)| (f.compose(&Poly::x().pow(stride)), power)).collect()
}

/// Splits a product of powers into coprime square-free factors, with their multiplicities in it.
pub fn coprime_factors(product: impl IntoIterator<Item = (Poly, usize)>) -> Vec<(Poly, usize)> {
    let mut basis: Vec<(Poly, usize)> = Vec::new();
    for (poly, power) in product {
        for (mut rest, multiplicity) in squarefree_factors(&poly) {
            let multiplicity = multiplicity * power;
            for i in 0..basis.len() {
                let shared = rest.gcd(&basis[i].0);
                if !shared.is_constant() {
                    (rest, basis[i].0) = (rest / &shared, &basis[i].0 / &shared);
                    basis.push((shared, basis[i].1 + multiplicity));
                }
            }
            basis.push((rest, multiplicity));
            basis.retain(|factor| !factor.0.is_constant());
        }
    }
    basis
}

/// The fraction of least denominator, and then of least size, from `low` to `high` inclusive.
pub fn simplest_between(low: &Rational, high: &Rational) -> Rational {
    if high.is_negative() {
        return -simplest_between(&-high.clone(), &-low.clone());
    }
    if !low.is_positive() {
        return Rational::new();
    }
    let ((mut a, mut b), (mut c, mut d)) = (low.clone().into_numer_denom(), high.clone().into_numer_denom());
    let (mut last, mut before) = ((Integer::from(1), Integer::new()), (Integer::new(), Integer::from(1)));
    // This is Euclid's algorithm on `low`, so it ends.
    loop {
        let (whole, rest) = a.div_rem_floor(b.clone());
        let ceiling = whole.clone() + u32::from(!rest.is_zero());
        let done = Integer::from(&ceiling * &d) <= c;
        let digit = if done { ceiling } else { whole };
        (last, before) = ((before.0 + &digit * &last.0, before.1 + &digit * &last.1), last);
        if done {
            return last.into();
        }
        (a, b, c, d) = (d.clone(), c - digit * d, b, rest);
    }
}

/// A short dyadic fraction in the middle half of an interval.
pub fn dyadic_between(low: &Rational, high: &Rational) -> Rational {
    let quarter: Rational = Rational::from(high - low) >> 2;
    let (low, high) = (low.clone() + &quarter, high.clone() - &quarter);
    let coarsest = quarter.numer().significant_bits() as i32 - quarter.denom().significant_bits() as i32 + 3;
    let multiple = |exponent: i32| Some((low.clone() >> exponent).ceil() << exponent).filter(|q| *q <= high);
    // Two quarters exceed 2^(coarsest - 3), so they hold a multiple of that.
    (coarsest - 3..=coarsest).rev().find_map(multiple).expect("an interval with room")
}

/// A rational before, between and after disjoint ascending intervals.
pub fn samples_around(intervals: &[(Rational, Rational)]) -> Vec<Rational> {
    let (Some(first), Some(last)) = (intervals.first(), intervals.last()) else {
        return vec![Rational::new()];
    };
    let margin: Rational = if intervals.len() == 1 { 2.into() } else { Rational::from(&last.1 - &first.0) >> 1 };
    let mut samples = vec![dyadic_between(&(first.0.clone() - &margin), &first.0)];
    samples.extend(intervals.windows(2).map(|pair| dyadic_between(&pair[0].1, &pair[1].0)));
    samples.push(dyadic_between(&last.1, &(last.1.clone() + &margin)));
    samples
}

/// Enclosures of distinct ascending numbers, each much narrower than the gaps beside it.
pub fn separate(numbers: &[Number]) -> Vec<(Rational, Rational)> {
    let needed = |a: &Number, b: &Number| {
        refine(|bits| {
            let gap = b.ball(bits) - a.ball(bits);
            (gap.radius_exponent() + 8 < gap.exponent()).then_some(bits)
        })
    };
    let gaps: Vec<u32> = numbers.windows(2).map(|pair| needed(&pair[0], &pair[1])).collect();
    (0..numbers.len())
        .map(|i| {
            let enclosure = |bits| Some(numbers[i].ball(bits)).filter(Ball::is_finite).map(|ball| ball.ends());
            // Enclosures need not nest, so keep what both neighbours saw.
            let seen = gaps[i.saturating_sub(1)..gaps.len().min(i + 1)].iter().filter_map(|&bits| enclosure(bits));
            seen.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))).unwrap_or_else(|| refine(enclosure))
        })
        .collect()
}
