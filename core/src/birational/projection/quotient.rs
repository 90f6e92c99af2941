//! The polynomials modulo the equations, as an algebra of finite dimension over the rational functions of
//! the base: its multiplication, and its traces.

use std::collections::BTreeMap;

use rug::Rational;

use crate::algebra::eliminate::groebner::Basis;
use crate::birational::forms::monomial;
use crate::flint::{MPoly, Matrix};
use crate::notation::expr::Expr;

/// The powers in a monomial of the fibre.
pub type Powers = Vec<usize>;

/// An element of the algebra, by its coefficients at the standard monomials.
pub type Element = Vec<Expr>;

pub struct Quotient {
    /// Of the base.
    pub dimension: usize,
    /// For an order in which the fibre outweighs the base.
    pub basis: Basis,
    /// A basis of the algebra, with 1 first.
    standard: Vec<Powers>,
    normal_forms: BTreeMap<Powers, Element>,
    /// Of the standard monomials. They are polynomials, since the cover is finite.
    traces: Vec<MPoly>,
}

fn times(a: &[usize], b: &[usize]) -> Powers {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

fn times_variable(powers: &[usize], var: usize) -> Powers {
    let mut product = powers.to_vec();
    product[var] += 1;
    product
}

fn add_multiple(sum: &mut Element, weight: &Expr, element: &Element) {
    for (to, c) in sum.iter_mut().zip(element) {
        if !weight.is_zero() && !c.is_zero() {
            *to = &*to + weight * c;
        }
    }
}

/// The trace of an element, from those of the standard monomials or of their multiples by one factor.
fn trace(element: &Element, traces: &[MPoly]) -> MPoly {
    let mut sum = Expr::from(0);
    for (c, trace) in element.iter().zip(traces).filter(|(c, trace)| !c.is_zero() && !trace.is_zero()) {
        sum = sum + c * Expr::polynomial(trace.clone());
    }
    assert!(sum.denominator.is_constant(), "the trace of an integral element is a polynomial");
    sum.numerator
}

impl Quotient {
    pub fn new(dimension: usize, basis: Basis, standard: Vec<Powers>) -> Self {
        let mut quotient = Self { dimension, basis, standard, normal_forms: BTreeMap::new(), traces: Vec::new() };
        quotient.traces = quotient.standard.clone().iter().map(|powers| quotient.diagonal_sum(powers)).collect();
        quotient
    }

    /// How many points lie over a general one, counted with multiplicity.
    pub fn sheets(&self) -> usize {
        self.standard.len()
    }

    fn zero(&self) -> Element {
        vec![Expr::from(0); self.standard.len()]
    }

    fn fibre_part(&self, powers: &[usize]) -> Powers {
        let power = |var: usize| if var < self.dimension { 0 } else { powers.get(var).copied().unwrap_or(0) };
        (0..self.standard[0].len()).map(power).collect()
    }

    /// The recursion ends, since it asks only for monomials that are lower in the order.
    fn normal_form(&mut self, powers: &Powers) -> Element {
        if let Some(known) = self.normal_forms.get(powers) {
            return known.clone();
        }
        let mut sum = self.zero();
        match self.standard.iter().position(|standard| standard == powers) {
            Some(index) => sum[index] = Expr::from(1),
            None => {
                for (lower, weight) in self.rewritten(powers) {
                    add_multiple(&mut sum, &weight, &self.normal_form(&lower));
                }
            }
        }
        self.normal_forms.insert(powers.clone(), sum.clone());
        sum
    }

    /// A monomial that is not standard, as a combination of lower ones.
    fn rewritten(&mut self, powers: &Powers) -> BTreeMap<Powers, Expr> {
        for var in (0..powers.len()).filter(|&var| powers[var] > 0) {
            let mut divisor = powers.clone();
            divisor[var] -= 1;
            if !self.standard.contains(&divisor) {
                let weights = self.normal_form(&divisor);
                let terms = self.standard.iter().map(|standard| times_variable(standard, var)).zip(weights);
                return terms.filter(|(_, weight)| !weight.is_zero()).collect();
            }
        }
        let lead = self.basis.leads().into_iter().find(|lead| self.fibre_part(lead) == *powers);
        let relation = lead.and_then(|lead| self.basis.relation(&lead)).expect("a least such monomial leads a member");
        let mut coefficients = self.coefficients(&relation);
        let scale = -coefficients.remove(powers).expect("a member has its leading monomial");
        coefficients.into_iter().map(|(lower, c)| (lower, Expr::ratio(c, &scale))).collect()
    }

    /// The coefficients of the monomials of the fibre.
    pub fn coefficients(&self, f: &MPoly) -> BTreeMap<Powers, MPoly> {
        let mut terms: BTreeMap<Powers, Vec<(Powers, Rational)>> = BTreeMap::new();
        for (powers, c) in f.terms() {
            terms.entry(self.fibre_part(&powers)).or_default().push((powers[..self.dimension].to_vec(), c));
        }
        terms.into_iter().map(|(powers, terms)| (powers, MPoly::from_terms(terms))).collect()
    }

    /// The trace of the multiplication by a monomial.
    fn diagonal_sum(&mut self, powers: &Powers) -> MPoly {
        let mut diagonal = self.zero();
        for (i, entry) in diagonal.iter_mut().enumerate() {
            *entry = self.normal_form(&times(powers, &self.standard[i])).swap_remove(i);
        }
        trace(&diagonal, &vec![MPoly::int(1); diagonal.len()])
    }

    /// The products of a polynomial with the standard monomials.
    fn multiples(&mut self, f: &MPoly) -> Vec<Element> {
        let mut products = vec![self.zero(); self.standard.len()];
        for (powers, c) in self.coefficients(f) {
            let weight = Expr::polynomial(c);
            for (i, product) in products.iter_mut().enumerate() {
                add_multiple(product, &weight, &self.normal_form(&times(&powers, &self.standard[i])));
            }
        }
        products
    }

    /// The traces of those products.
    fn traces_with(&mut self, f: &MPoly) -> Vec<MPoly> {
        self.multiples(f).iter().map(|product| trace(product, &self.traces)).collect()
    }

    /// The powers of a polynomial, from 0 to the dimension of the algebra.
    pub fn powers(&mut self, f: &MPoly) -> Vec<Element> {
        let multiples = self.multiples(f);
        let mut powers = vec![self.normal_form(&self.standard[0].clone())];
        for k in 0..self.standard.len() {
            let mut next = self.zero();
            for (weight, multiple) in powers[k].iter().zip(&multiples) {
                add_multiple(&mut next, weight, multiple);
            }
            powers.push(next);
        }
        powers
    }

    /// The square-free, monic equation of the values of an element, by Newton's identities.
    pub fn values(&self, powers: &[Element]) -> MPoly {
        let sums: Vec<MPoly> = powers.iter().map(|power| trace(power, &self.traces)).collect();
        let mut coefficients = vec![MPoly::int(1)];
        for k in 1..sums.len() {
            let sum = MPoly::sum((1..=k).map(|i| &coefficients[k - i] * &sums[i]));
            coefficients.push(sum.scaled(&(-1, k).into()));
        }
        coefficients.reverse();
        let radical = MPoly::from_coefficients(coefficients, self.dimension).radical();
        &radical / radical.leading_in(self.dimension)
    }

    /// The sum of `f(p) * equation / (w - w(p))` over the points p, with their multiplicities, from the
    /// `powers` of w and the `equation` of its values. At a root only the terms of that root's point are left.
    pub fn interpolant(&mut self, f: &MPoly, powers: &[Element], equation: &MPoly) -> MPoly {
        let (w, traces) = (self.dimension, self.traces_with(f));
        let (mut sum, mut horner) = (MPoly::zero(), MPoly::zero());
        for k in (0..equation.degree(w)).rev() {
            horner = horner * MPoly::var(w) + equation.coefficient(w, k + 1);
            sum = sum + trace(&powers[k], &traces) * &horner;
        }
        sum
    }

    /// How many distinct points lie over a general one: the rank of Hermite's trace form.
    pub fn distinct_points(&mut self) -> usize {
        let form: Vec<Vec<MPoly>> = self.standard.clone().iter().map(|b| self.traces_with(&monomial(b))).collect();
        // Full rank at one point proves it in general, and saves the elimination.
        let value = |f: &MPoly| (0..self.dimension).fold(f.clone(), |f, v| f.with_value(v, &(17 + 6 * v * v).into()));
        let rows = form.iter().map(|row| row.iter().map(|f| value(f).leading()).collect());
        if Matrix::of_conditions(rows, form.len()).nullity_bound() == 0 { form.len() } else { rank(form) }
    }
}

/// The rank of a square matrix, by Bareiss's elimination.
fn rank(mut rows: Vec<Vec<MPoly>>) -> usize {
    let (size, mut divisor) = (rows.len(), MPoly::int(1));
    for column in 0..size {
        let Some(index) = rows.iter().position(|row| !row[column].is_zero()) else { continue };
        let pivot = rows.remove(index);
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(a, b)| (a * &pivot[column] - b * &row[column]) / &divisor).collect();
        }
        divisor = pivot[column].clone();
    }
    size - rows.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::eliminate::groebner::{Order, standard_monomials};
    use crate::algebra::fixtures::xy;

    /// Over the x-axis, for an equation that is monic in y.
    fn quotient(f: MPoly) -> Quotient {
        let basis = Basis::new(&[f], Order::blocks([1..2, 0..1]));
        let standard = standard_monomials(&basis.leads(), &[1], 8).unwrap();
        Quotient::new(1, basis, standard)
    }

    #[test]
    fn the_traces_give_the_equation_of_a_function() {
        let [x, y] = xy();
        let mut cube_root = quotient(y.pow(3) - &x);
        let powers = cube_root.powers(&y.pow(2));
        assert_eq!(cube_root.values(&powers), y.pow(3) - x.pow(2));
    }

    #[test]
    fn a_double_sheet_counts_once() {
        let [x, y] = xy();
        let mut lines = quotient((&y - &x).pow(2) * (y + x));
        assert_eq!((lines.sheets(), lines.distinct_points()), (3, 2));
    }
}
