//! Roots of polynomials, as [`Number`]s.

use std::sync::Arc;

use rug::Rational;

use super::isolate::{Enclosure, Isolated, isolate};
use super::lazy::{Ladder, refine, refine_from};
use super::number::{Annihilator, Number, Origin};
use super::polynomials::stride;
use crate::computation::progress;
use crate::flint::{Ball, Complex, Poly};

/// The distinct real roots of a non-zero polynomial, ascending.
pub fn real_roots(poly: &Poly) -> Vec<Number> {
    roots_of(&Annihilator::new(poly))
}

/// The real roots of a square-free polynomial, ascending.
pub fn roots_of(annihilator: &Annihilator) -> Vec<Number> {
    let poly = annihilator.poly();
    if poly.degree() == 1 {
        return vec![(-poly.coefficient(0) / poly.leading()).into()];
    }
    let number = |root: Option<Enclosure>| match root {
        Some(root) => Number::root_of(annihilator, move |bits| Complex::real(&root(bits))),
        None => Rational::new().into(),
    };
    let Some((deflated, stride)) = deflated(poly) else { return enclosures(poly).into_iter().map(number).collect() };
    let powers = enclosures(&deflated).into_iter().flatten().map(|power| (power, ())).collect();
    radicals(powers, stride).into_iter().map(|(root, ())| number(Some(root))).collect()
}

/// The real roots of a square-free polynomial, ascending, with `None` for zero.
fn enclosures(poly: &Poly) -> Vec<Option<Enclosure>> {
    let has_zero = poly.coefficient(0).is_zero();
    if poly.degree() == 1 && !has_zero {
        let root = -poly.coefficient(0) / poly.leading();
        return vec![Some(Arc::new(move |bits| Ball::rational(&root, bits)))];
    }
    let integral = Arc::new(poly.scaled(&poly.denominator().into()));
    let coefficients = {
        let integral = integral.clone();
        Ladder::new(move |bits| integral.balls(bits))
    };
    let enclosure = |root: Isolated| {
        let (bracket, integral) = (&root.bracket, integral.clone());
        let is_zero = has_zero && bracket.low.is_below(&Ball::zero()) && Ball::zero().is_below(&bracket.high);
        (!is_zero).then(|| root.enclosure(move |x| integral.at(x)))
    };
    isolate(&coefficients).into_iter().map(enclosure).collect()
}

/// A polynomial without the root zero as one in a higher power of x, and that power.
pub(super) fn deflated(poly: &Poly) -> Option<(Poly, usize)> {
    if poly.coefficient(0).is_zero() || !poly.coefficient(1).is_zero() {
        return None;
    }
    let coefficients = poly.integers();
    let stride = stride([&coefficients]);
    (stride > 1).then(|| (Poly::from_integers(&coefficients.into_iter().step_by(stride).collect::<Vec<_>>()), stride))
}

/// The real roots of this index, ascending, of ascending numbers other than zero. Each keeps its label.
pub fn radicals<T: Copy>(mut powers: Vec<(Enclosure, T)>, index: usize) -> Vec<(Enclosure, T)> {
    if index == 1 {
        return powers;
    }
    let radical = |(power, label): &(Enclosure, T), is_negated: bool| -> (Enclosure, T) {
        let power = power.clone();
        let root = move |bits| power(bits).root(index as u32);
        (Arc::new(move |bits| if is_negated { -root(bits) } else { root(bits) }), *label)
    };
    let mut roots = Vec::new();
    if index.is_multiple_of(2) {
        powers.drain(..powers.partition_point(|(power, _)| refine(|bits| power(bits).sign()).is_lt()));
        roots.extend(powers.iter().rev().map(|power| radical(power, true)));
    }
    roots.extend(powers.iter().map(|power| radical(power, false)));
    roots
}

/// Multiple factors up to this degree are factored: that is cheap, and finds the rational roots.
pub(super) const FACTORED_DEGREE: usize = 24;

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
            factor.factors().into_iter().map(|(irreducible, _)| (irreducible, multiplicity)).collect()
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
    let number = |root| {
        let root = enclosure_by(coefficients, root);
        Number::derived(move |bits| Complex::real(&root(bits)), annihilator.clone(), origin.clone())
    };
    isolate(coefficients).into_iter().map(number).collect()
}

/// That of a simple root of the polynomial with these coefficients.
pub fn enclosure_by(coefficients: &Ladder<Vec<Ball>>, root: Isolated) -> Enclosure {
    let coefficients = coefficients.clone();
    root.enclosure(move |x| x.horner(&coefficients.at(x.precision())))
}

/// Enclosures of all roots that stay in one order. `find` isolates them at a precision, if it can.
pub fn tracked_roots(find: impl Fn(u32) -> Option<Vec<Complex>> + Send + Sync + 'static) -> Ladder<Vec<Complex>> {
    Ladder::climbing(move |below: Option<&Vec<Complex>>, bits| {
        // The old enclosures are disjoint, so narrow enough new ones meet one each.
        refine_from(bits, |bits| {
            let found = find(bits)?;
            let Some(below) = below else { return Some(found) };
            below.iter().map(|old| only_overlap(old, &found)).collect()
        })
    })
}

fn only_overlap(old: &Complex, found: &[Complex]) -> Option<Complex> {
    let mut near = found.iter().filter(|new| new.overlaps(old));
    match (near.next(), near.next()) {
        (Some(only), None) => Some(only.clone()),
        _ => None,
    }
}

/// The distinct roots of a non-zero polynomial that lie above the real axis.
pub fn upper_roots(poly: &Poly) -> Vec<Number> {
    let annihilator = Annihilator::new(poly);
    let squarefree = annihilator.clone();
    let all = tracked_roots(move |bits| Some(squarefree.poly().complex_roots(bits)));
    let mut upper = Vec::new();
    for i in 0..annihilator.poly().degree() {
        if refine(|bits| all.at(bits)[i].im().sign()).is_gt() {
            let (all, annihilator) = (all.clone(), annihilator.clone());
            upper.push(Number::algebraic(move |bits| all.at(bits)[i].clone(), move || annihilator.clone()));
        }
    }
    upper
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::integers;

    #[test]
    fn roots_in_a_power_of_x_come_in_order() {
        // (x^2 - 1)(x^2 - 4)(x^2 + 9), and (x^3 + 8)(x^3 - 1).
        assert_eq!(integers(&real_roots(&Poly::small(&[36, 0, -41, 0, 4, 0, 1]))), [-2, -1, 1, 2]);
        assert_eq!(integers(&real_roots(&Poly::small(&[-8, 0, 0, 7, 0, 0, 1]))), [-2, 1]);
    }
}
