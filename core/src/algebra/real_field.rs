//! Fields of real algebraic numbers, and how they grow.
//!
//! A polynomial over one is an [`MPoly`] in which the variable [`THETA`] stands for the generator of a
//! field that is known from the context. It is kept reduced, so it is zero only if it looks so.

use std::sync::{Arc, Weak};

use rug::Rational;

use super::bivariate::Bivariate;
use super::field::Field;
use super::lazy::{Ladder, Memo, refine_from, survivor};
use super::number::{Annihilator, Number, Relation};
use super::polynomials::{THETA, X, Y};
use crate::computation::error::refuse;
use crate::flint::{Ball, Complex, MPoly, Poly};

/// The highest degree over Q of the field of one curve's coefficients.
pub const HIGHEST_DEGREE: usize = 64;

/// The default is Q. Two are equal only if they are one object.
#[derive(Clone, Default)]
pub struct RealField(Option<Arc<Embedded>>);

struct Embedded {
    /// With a monic modulus.
    field: Field,
    generator: Number,
    /// All the roots of the modulus, the generator first.
    conjugates: Ladder<Vec<Complex>>,
    /// The generators of subfields, as elements of this one.
    subfields: Memo<Subfield, Poly>,
}

#[derive(Clone)]
struct Subfield(Weak<Embedded>);

impl PartialEq for Subfield {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl PartialEq for RealField {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }
}

impl RealField {
    /// `modulus` is irreducible, of degree 2 or more, and has the root `generator`.
    fn new(modulus: &Poly, generator: Number) -> Self {
        let conjugates = {
            let (modulus, generator) = (modulus.clone(), generator.clone());
            Ladder::new(move |bits| refine_from(bits, |bits| roots_from(&generator, &modulus, bits)))
        };
        let field = Field(modulus.scaled(&modulus.leading().recip()));
        Self(Some(Arc::new(Embedded { field, generator, conjugates, subfields: Memo::default() })))
    }

    /// The least field that holds them all.
    pub fn join<'a>(fields: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut seen: Vec<&Self> = Vec::new();
        let mut joint = Self::default();
        for field in fields.into_iter().filter(|field| !field.is_rational()) {
            if seen.is_empty() {
                joint = field.clone();
            } else if !seen.contains(&field) {
                let mut span = Span::new(&joint);
                span.add(X, &field.generator());
                joint = span.field.limited();
            }
            seen.push(field);
        }
        joint
    }

    /// Refuses a field that is too large for the coefficients of a curve.
    pub fn limited(self) -> Self {
        if self.degree() > HIGHEST_DEGREE {
            refuse(format!(
                "together, the irrational numbers here have degree {}, past the limit of {HIGHEST_DEGREE}",
                self.degree()
            ));
        }
        self
    }

    pub fn is_rational(&self) -> bool {
        self.0.is_none()
    }

    pub fn degree(&self) -> usize {
        self.0.as_ref().map_or(1, |embedded| embedded.field.degree())
    }

    /// Without its embedding.
    pub fn abstracted(&self) -> Field {
        self.0.as_ref().map_or_else(Field::rationals, |embedded| embedded.field.clone())
    }

    pub fn generator(&self) -> Number {
        self.0.as_ref().map_or_else(|| Rational::new().into(), |embedded| embedded.generator.clone())
    }

    /// The values at which a polynomial over this field is evaluated at a point: [`THETA`] is the generator.
    pub fn values_at(&self, point: &[Number]) -> Vec<Number> {
        let mut values = point.to_vec();
        values.resize(THETA + 1, self.generator());
        values
    }

    /// Enclosures of the generator, and then of its conjugates.
    pub fn conjugates(&self, bits: u32) -> Arc<Vec<Complex>> {
        self.0
            .as_ref()
            .map_or_else(|| Arc::new(vec![Complex::real(&Ball::zero())]), |embedded| embedded.conjugates.at(bits))
    }

    /// An element, which is a polynomial in the generator.
    pub fn number(&self, element: &Poly) -> Number {
        self.abstracted().embed(element, &self.generator())
    }

    /// The root of an element, if it is the square of one.
    pub fn square_root(&self, element: &Poly) -> Option<Poly> {
        let mut span = Span::new(self);
        span.add_root(X, element, 2)?;
        (span.field == *self).then(|| span.element(&MPoly::var(X)))
    }

    pub fn reduce(&self, f: MPoly) -> MPoly {
        match &self.0 {
            Some(embedded) if f.degree(THETA) >= embedded.field.degree() => {
                f % MPoly::from_poly(&embedded.field.0, THETA)
            }
            _ => f,
        }
    }

    /// A polynomial over a subfield, written over this one.
    pub fn lift(&self, f: &MPoly, from: &Self) -> MPoly {
        let (Some(embedded), Some(other)) = (&self.0, &from.0) else { return f.clone() };
        if self == from {
            return f.clone();
        }
        let generator = embedded.subfields.get(&Subfield(Arc::downgrade(other)), || {
            let mut span = Span::new(self);
            span.add(X, &other.generator);
            assert!(span.field == *self, "a polynomial is lifted from a subfield");
            span.element(&MPoly::var(X))
        });
        self.reduce(f.substitute(&[(THETA, MPoly::from_poly(&generator, THETA))]))
    }
}

/// Enclosures of the roots of a polynomial, beginning with `first`. `None` if the precision does not single it out.
fn roots_from(first: &Number, poly: &Poly, bits: u32) -> Option<Vec<Complex>> {
    let (mut roots, others): (Vec<Complex>, Vec<Complex>) =
        poly.complex_roots(bits).into_iter().partition(|z| z.overlaps(&first.complex(bits)));
    if roots.len() != 1 {
        return None;
    }
    roots.extend(others);
    Some(roots)
}

/// Real algebraic values for some variables, in one field that grows as they are added.
pub struct Span {
    pub field: RealField,
    values: Vec<(usize, Poly)>,
    /// The numbers that have been met, with their elements.
    known: Vec<(Number, Poly)>,
}

impl Span {
    /// Polynomials that are evaluated are over `field`.
    pub fn new(field: &RealField) -> Self {
        let values = if field.is_rational() { Vec::new() } else { vec![(THETA, Poly::x())] };
        Self { field: field.clone(), values, known: vec![(field.generator(), Poly::x())] }
    }

    pub fn has(&self, var: usize) -> bool {
        self.values.iter().any(|&(set, _)| set == var)
    }

    pub fn set(&mut self, var: usize, element: Poly) {
        self.values.push((var, element));
    }

    pub fn add(&mut self, var: usize, number: &Number) {
        let element = self.find(number);
        self.set(var, element);
    }

    /// The element for a number. The field grows if it must.
    fn find(&mut self, number: &Number) -> Poly {
        if let Some(q) = number.exact() {
            return Poly::constant(q);
        }
        if let Some((_, element)) = self.known.iter().find(|(known, _)| known.is(number)) {
            return element.clone();
        }
        let relation = number.relation().map(|relation| self.over_field(&relation)).filter(|f| !f.is_zero());
        let minimal = || Bivariate::from_mpoly(&MPoly::from_poly(number.minimal().poly(), Y), X, Y);
        let element = self.adjoin(&relation.unwrap_or_else(minimal), number);
        self.known.push((number.clone(), element.clone()));
        element
    }

    /// A relation as a polynomial over the field, once that holds its numbers.
    fn over_field(&mut self, Relation { polynomial, numbers }: &Relation) -> Bivariate {
        let used: Vec<usize> = polynomial.variables().into_iter().filter(|&var| var < numbers.len()).collect();
        // Each may make the field grow, so their elements are taken only after all are in it.
        for &var in &used {
            self.find(&numbers[var]);
        }
        // Ascending, but for the variable that the values are written in.
        let order = used.iter().filter(|&&var| var == THETA).chain(used.iter().filter(|&&var| var != THETA));
        let values: Vec<(usize, Poly)> = order.map(|&var| (var, self.find(&numbers[var]))).collect();
        let coefficients = polynomial.coefficients(numbers.len());
        Bivariate::new(coefficients.iter().map(|c| put(c, &values, &self.field).to_poly(THETA)).collect())
    }

    /// The non-negative root of an element if `index` is even, and the real one if not. `None` if
    /// there is none.
    pub fn add_root(&mut self, var: usize, element: &Poly, index: u32) -> Option<()> {
        if self.is_negative(element) && index.is_multiple_of(2) {
            return None;
        }
        let relation = MPoly::var(Y).pow(index as usize) - MPoly::from_poly(element, X);
        let radicand = self.field.number(element);
        let root = Number::enclosed(move |bits| radicand.ball(bits).root(index));
        let element = self.adjoin(&Bivariate::from_mpoly(&relation, X, Y), &root);
        self.set(var, element);
        Some(())
    }

    pub fn is_negative(&self, element: &Poly) -> bool {
        !element.is_zero() && self.field.number(element).compare_distinct(&Rational::new().into()).is_lt()
    }

    /// `number` is a root of `relation`, a polynomial over the field, and need only be enclosed.
    fn adjoin(&mut self, relation: &Bivariate, number: &Number) -> Poly {
        let field = self.field.abstracted();
        if let [constant, lead] = relation.coefficients() {
            return field.mul(&-constant, &field.inverse(lead));
        }
        let norm = field.separating_norm(&field.radical(relation));
        let (number, old, shift) = (number.clone(), self.field.generator(), Ball::int(norm.shift));
        let enclose = move |bits| Complex::real(&(number.ball(bits) + old.ball(bits) * &shift));
        let factors = norm.factors();
        let factor = &factors[survivor(factors.len(), |i, bits| factors[i].at_complex(&enclose(bits)).may_be_zero())];
        let extension = field.extension(&norm, factor);
        if extension.field.degree() > field.degree() {
            let annihilator = Annihilator::of_squarefree(factor.clone());
            self.field = RealField::new(factor, Number::algebraic(enclose, move || annihilator.clone()));
            let of_values = self.values.iter_mut().map(|(_, element)| element);
            for element in of_values.chain(self.known.iter_mut().map(|(_, element)| element)) {
                *element = extension.image(element);
            }
        }
        extension.root
    }

    /// `f` with the values put in, over the field as it is now.
    pub fn evaluate(&self, f: &MPoly) -> MPoly {
        put(f, &self.values, &self.field)
    }

    /// For a polynomial all of whose variables have values.
    pub fn element(&self, f: &MPoly) -> Poly {
        self.evaluate(f).to_poly(THETA)
    }

    /// The element for a quotient; `None` if the denominator is zero.
    pub fn ratio(&self, top: &MPoly, bottom: &MPoly) -> Option<Poly> {
        let (field, bottom) = (self.field.abstracted(), self.element(bottom));
        (!bottom.is_zero()).then(|| field.mul(&self.element(top), &field.inverse(&bottom)))
    }
}

/// One value at a time keeps the degrees low. That of [`THETA`], an old generator, must come first.
fn put(f: &MPoly, values: &[(usize, Poly)], field: &RealField) -> MPoly {
    let mut f = f.clone();
    for (var, element) in values {
        if f.degree(*var) > 0 {
            let value = MPoly::from_poly(element, THETA);
            f = f.coefficients(*var).into_iter().rev().fold(MPoly::zero(), |sum, c| field.reduce(sum * &value) + c);
        }
    }
    f
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With variables 8, 9, ... for the square roots.
    fn roots(radicands: &[i64]) -> Span {
        let mut span = Span::new(&RealField::default());
        for (var, &radicand) in (8..).zip(radicands) {
            span.add_root(var, &Poly::small(&[radicand]), 2).unwrap();
        }
        span
    }

    #[test]
    fn a_span_finds_the_relations_among_its_numbers() {
        let span = roots(&[2, 3, 6]);
        let [two, three, six] = [8, 9, 10].map(MPoly::var);
        assert_eq!(span.field.degree(), 4);
        assert!(span.element(&(&two * &three - &six)).is_zero());
        assert!(span.is_negative(&span.element(&(two - three))));
    }
}
