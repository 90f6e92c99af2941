//! Polynomials in one variable whose coefficients are real algebraic numbers.
//!
//! Over Q each operation is that of [`Poly`]. Otherwise the roots are found among those of the norm,
//! the product of the conjugate polynomials.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rug::{Integer, Rational};

use super::bivariate::Bivariate;
use super::lazy::{Ladder, Lazy, once, refine};
use super::number::{Annihilator, Number, Relation, is_plainly_nonzero};
use super::polynomials::{THETA, X, Y};
use super::real_field::RealField;
use super::roots::{RootClass, enclosed_roots, real_roots, root_classes, roots_of, upper_roots};
use crate::flint::{Ball, Complex, MPoly, Poly, negation, operator};

/// The operands of an operation must be over Q or over one field.
#[derive(Clone)]
pub struct RealPoly(Parts);

#[derive(Clone)]
enum Parts {
    Rational(Poly),
    Irrational(Arc<Irrational>),
}

struct Irrational {
    /// The polynomials that multiply the powers of the generator: two or more, the last not zero.
    parts: Vec<Poly>,
    field: RealField,
    /// The square-free factors of the norm, with their multiplicities.
    norm: OnceLock<Vec<(Poly, usize)>>,
}

impl From<Poly> for RealPoly {
    fn from(poly: Poly) -> Self {
        Self(Parts::Rational(poly))
    }
}

impl From<Rational> for RealPoly {
    fn from(q: Rational) -> Self {
        Poly::constant(&q).into()
    }
}

impl PartialEq for RealPoly {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts() && self.field() == other.field()
    }
}

impl RealPoly {
    pub fn zero() -> Self {
        Poly::zero().into()
    }

    pub fn one() -> Self {
        Poly::one().into()
    }

    pub fn x() -> Self {
        Poly::x().into()
    }

    /// The sum of `parts[i]` times the generator to the power `i`.
    pub fn from_parts(mut parts: Vec<Poly>, field: &RealField) -> Self {
        if parts.len() > field.degree() {
            let modulus = field.abstracted().0;
            while parts.len() > field.degree() {
                let top = parts.pop().expect("there are more parts than the degree");
                let lower = parts.len() - field.degree();
                for (k, part) in parts[lower..].iter_mut().enumerate() {
                    *part = &*part - top.scaled(&modulus.coefficient(k));
                }
            }
        }
        while parts.last().is_some_and(Poly::is_zero) {
            parts.pop();
        }
        if parts.len() < 2 {
            return parts.pop().unwrap_or_else(Poly::zero).into();
        }
        Self(Parts::Irrational(Arc::new(Irrational { parts, field: field.clone(), norm: OnceLock::new() })))
    }

    /// For a polynomial in `var` alone.
    pub fn from_mpoly(f: &MPoly, var: usize, field: &RealField) -> Self {
        if f.degree(THETA) == 0 {
            return f.to_poly(var).into();
        }
        Self::from_parts(f.coefficients(THETA).iter().map(|part| part.to_poly(var)).collect(), field)
    }

    /// A constant.
    pub fn from_element(element: &Poly, field: &RealField) -> Self {
        Self::from_mpoly(&MPoly::from_poly(element, THETA), X, field)
    }

    pub fn to_mpoly(&self, var: usize) -> MPoly {
        match self.rational() {
            Some(poly) => MPoly::from_poly(poly, var),
            None => MPoly::from_coefficients(self.parts().iter().map(|f| MPoly::from_poly(f, var)).collect(), THETA),
        }
    }

    pub fn rational(&self) -> Option<&Poly> {
        if let Parts::Rational(poly) = &self.0 { Some(poly) } else { None }
    }

    pub fn parts(&self) -> &[Poly] {
        match &self.0 {
            Parts::Rational(poly) => std::slice::from_ref(poly),
            Parts::Irrational(irrational) => &irrational.parts,
        }
    }

    pub fn field(&self) -> RealField {
        if let Parts::Irrational(irrational) = &self.0 { irrational.field.clone() } else { RealField::default() }
    }

    /// The field of those that are not over Q.
    pub fn common_field<'a>(all: impl IntoIterator<Item = &'a Self>) -> RealField {
        let mut fields = all.into_iter().map(Self::field).filter(|field| !field.is_rational());
        let first = fields.next().unwrap_or_default();
        assert!(fields.all(|field| field == first), "polynomials that meet are over one field");
        first
    }

    /// The same polynomial, over a field that holds its own.
    pub fn over(&self, field: &RealField) -> Self {
        Self::from_mpoly(&field.lift(&self.to_mpoly(X), &self.field()), X, field)
    }

    /// For a change that is linear over Q.
    fn map(&self, change: impl Fn(&Poly) -> Poly) -> Self {
        match &self.0 {
            Parts::Rational(poly) => change(poly).into(),
            Parts::Irrational(irrational) => {
                Self::from_parts(irrational.parts.iter().map(change).collect(), &irrational.field)
            }
        }
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.parts().iter().map(Poly::degree).max().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.rational().is_some_and(Poly::is_zero)
    }

    pub fn is_constant(&self) -> bool {
        self.degree() == 0
    }

    /// As a constant polynomial.
    pub fn coefficient(&self, power: usize) -> Self {
        self.map(|f| Poly::constant(&f.coefficient(power)))
    }

    pub fn leading(&self) -> Self {
        self.coefficient(self.degree())
    }

    /// As a constant polynomial.
    pub fn value(&self, x: &Rational) -> Self {
        self.map(|f| Poly::constant(&f.value(x)))
    }

    /// A coefficient, as a polynomial in the generator.
    pub fn element(&self, power: usize) -> Poly {
        Poly::from_rationals(&self.parts().iter().map(|f| f.coefficient(power)).collect::<Vec<_>>())
    }

    /// The value of a constant.
    pub fn number(&self) -> Number {
        self.field().number(&self.element(0))
    }

    /// The least common denominator of the rationals in it.
    pub fn denominator(&self) -> Integer {
        self.parts().iter().fold(Integer::from(1), |lcm, f| lcm.lcm(&f.denominator()))
    }

    pub fn scaled(&self, c: &Rational) -> Self {
        self.map(|f| f.scaled(c))
    }

    pub fn derivative(&self) -> Self {
        self.map(Poly::derivative)
    }

    /// `x^degree * self(1/x)`.
    pub fn reversed(&self, degree: usize) -> Self {
        self.map(|f| f.reversed(degree))
    }

    pub fn pow(&self, exponent: usize) -> Self {
        match self.rational() {
            Some(poly) => poly.pow(exponent).into(),
            None => (0..exponent).fold(Self::one(), |power, _| power * self),
        }
    }

    /// `denominator^degree * self(numerator / denominator)`.
    pub fn at_fraction(&self, numerator: &Self, denominator: &Self, degree: usize) -> Self {
        let mut power = Self::one();
        (0..degree).rev().fold(self.coefficient(degree), |sum, k| {
            power = &power * denominator;
            sum * numerator + self.coefficient(k) * &power
        })
    }

    /// A constant multiple that depends on the roots and their multiplicities alone.
    pub fn normalised(&self) -> Self {
        match self.rational() {
            Some(poly) => poly.primitive().into(),
            None => Self::from_mpoly(&self.field().normalised(&self.to_mpoly(X)), X, &self.field()),
        }
    }

    /// With x for the generator and y for the variable, as [`super::field::Field`] has it.
    fn transposed(&self) -> Bivariate {
        Bivariate::new((0..=self.degree()).map(|power| self.element(power)).collect())
    }

    fn from_transposed(f: &Bivariate, field: &RealField) -> Self {
        Self::from_mpoly(&f.to_mpoly(THETA, Y), Y, field)
    }

    /// Zero only if both are.
    pub fn gcd(&self, other: &Self) -> Self {
        // First the factors over Q, which every part has.
        let rational = self.parts().iter().chain(other.parts()).fold(Poly::zero(), |gcd, f| gcd.gcd(f));
        let field = Self::common_field([self, other]);
        if field.is_rational() {
            return rational.into();
        }
        let mut all = [self, other].map(|f| f.map(|part| part / &rational)).to_vec();
        // Euclid's algorithm is slow here. The gcd divides that of the norms, which mostly shortens it.
        let lowest = all[0].degree().min(all[1].degree());
        if lowest > 3 {
            let shared = all[0].norm().gcd(&all[1].norm());
            if shared.degree() < lowest {
                all = all.iter().map(|f| f.map(|part| part % &shared)).collect();
                all.push(shared.into());
            }
        }
        let all: Vec<Bivariate> = all.iter().map(Self::transposed).collect();
        let rest = Self::from_transposed(&field.abstracted().gcd(&all), &field);
        (rest * Self::from(rational)).normalised()
    }

    pub fn radical(&self) -> Self {
        match self.rational() {
            Some(poly) => poly.radical().into(),
            None => self / self.gcd(&self.derivative()),
        }
    }

    /// Splits a non-zero polynomial into `square^2 * rest`, with `rest` square-free.
    pub fn split_square(&self) -> (Self, Self) {
        if let Some(poly) = self.rational() {
            let (root, rest) = poly.split_square();
            return (root.into(), rest.into());
        }
        let (mut root, mut rest) = (Self::one(), self.clone());
        // Each round lowers the degree of the rest.
        loop {
            let repeated = rest.gcd(&rest.derivative()).radical();
            if repeated.is_constant() {
                return (root, rest);
            }
            (root, rest) = (root * &repeated, rest / repeated.pow(2));
        }
    }

    /// With a number put for the generator.
    pub fn with_generator(&self, value: &Rational) -> Poly {
        self.parts().iter().rev().fold(Poly::zero(), |sum, part| sum.scaled(value) + part)
    }

    /// With x to a power above its degree put for the generator.
    fn packed(&self, power: usize) -> Poly {
        let (last, rest) = self.parts().split_last().expect("even zero has one part");
        rest.iter().rev().fold(last.clone(), |sum, part| sum * Poly::x().pow(power) + part)
    }

    /// The weights, as a polynomial, that combine the independent `columns` into `target`.
    pub fn solve(columns: &[Self], target: &Self) -> Self {
        let field = Self::common_field(columns.iter().chain([target]));
        let room = columns.iter().map(Self::degree).max().unwrap_or(0) + 1;
        let mut unknowns = Vec::new();
        for power in 0..field.degree() {
            let unit = Self::from_element(&Poly::x().pow(power), &field);
            unknowns.extend(columns.iter().map(|f| (f * &unit).packed(room)));
        }
        unknowns.push(target.packed(room));
        Self::from_parts(Poly::solve(&unknowns).chunks(columns.len()).map(Poly::from_rationals).collect(), &field)
    }

    /// A polynomial over Q with all its roots, and those of its conjugates.
    pub fn norm(&self) -> Poly {
        self.rational().cloned().unwrap_or_else(|| self.field().norm(&self.to_mpoly(X)).to_poly(X))
    }

    /// Enclosures of the coefficients of a positive multiple, lowest first.
    pub fn balls(&self, bits: u32) -> Vec<Ball> {
        let Parts::Irrational(irrational) = &self.0 else { return self.parts()[0].balls(bits) };
        (0..=self.degree()).map(|power| self.element(power).at(&irrational.field.generator().ball(bits))).collect()
    }

    pub fn at(&self, x: &Ball) -> Ball {
        let Parts::Irrational(irrational) = &self.0 else { return self.parts()[0].at(x) };
        irrational
            .field
            .generator()
            .ball(x.precision())
            .horner(&irrational.parts.iter().map(|f| f.at(x)).collect::<Vec<_>>())
    }

    pub fn at_complex(&self, x: &Complex) -> Complex {
        let Parts::Irrational(irrational) = &self.0 else { return self.parts()[0].at_complex(x) };
        self.conjugate_at(&irrational.field.generator().complex(x.re().precision()), x)
    }

    fn conjugate_at(&self, generator: &Complex, x: &Complex) -> Complex {
        self.parts().iter().rev().fold(Complex::real(&Ball::zero()), |sum, f| sum * generator + f.at_complex(x))
    }

    /// Exactly whether it is zero at a number.
    pub fn vanishes_at(&self, x: &Number) -> bool {
        let Parts::Irrational(irrational) = &self.0 else { return x.is_root_of(&self.parts()[0]) };
        if let Some(x) = x.exact() {
            return self.value(x).is_zero();
        }
        if x.is_transcendental() || is_plainly_nonzero(|bits| vec![self.at_complex(&x.complex(bits))]) {
            return false;
        }
        let factors = once(&irrational.norm, || self.norm().squarefree_factors());
        let Some(&(_, total)) = factors.iter().find(|(factor, _)| x.is_root_of(factor)) else { return false };
        self.order_at(x, total) > 0
    }

    /// The multiplicity of a root that has multiplicity `total` in the norm. That is the sum of its
    /// multiplicities in the conjugates. Enclosures bound each from above, so once the bounds add up
    /// to it they are exact.
    pub fn order_at(&self, x: &Number, total: usize) -> usize {
        let Parts::Irrational(irrational) = &self.0 else { return total };
        let derivatives: Vec<Self> =
            std::iter::successors(Some(self.clone()), |f| Some(f.derivative())).take(total + 1).collect();
        refine(|bits| {
            let (x, conjugates) = (x.complex(bits), irrational.field.conjugates(bits));
            let bound = |generator| derivatives.iter().position(|f| !f.conjugate_at(generator, &x).may_be_zero());
            let order = bound(&conjugates[0])?;
            let is_exact = || conjugates.iter().map(bound).sum::<Option<usize>>() == Some(total);
            (order == 0 || is_exact()).then_some(order)
        })
    }

    /// The exact sign at a real number.
    pub fn sign_at(&self, x: &Number) -> Ordering {
        if self.vanishes_at(x) { Ordering::Equal } else { refine(|bits| self.at(&x.ball(bits)).sign()) }
    }

    /// The real roots of a non-zero polynomial, with their multiplicities.
    pub fn root_classes(&self) -> Vec<RootClass> {
        let mut classes = Vec::new();
        for class in root_classes(self.norm().squarefree_factors()) {
            classes.extend(class.regrouped(|x, total| Some(self.order_at(x, total)).filter(|&order| order > 0)));
        }
        classes
    }

    /// The distinct real roots of a non-zero polynomial, ascending.
    pub fn real_roots(&self) -> Vec<Number> {
        if let Some(poly) = self.rational() {
            return real_roots(poly);
        }
        let mut roots: Vec<Number> = self.root_classes().into_iter().flat_map(|class| class.roots).collect();
        roots.sort_by(Number::compare_distinct);
        roots
    }

    /// The same for a square-free polynomial, without computing its norm.
    pub fn simple_roots(&self) -> Vec<Number> {
        if let Some(poly) = self.rational() {
            return roots_of(&Annihilator::of_squarefree(poly.primitive()));
        }
        let [for_norm, for_balls, f] = [(); 3].map(|()| self.clone());
        let annihilator = Arc::new(Lazy::new(move || Annihilator::new(&for_norm.norm())));
        let balls = Ladder::new(move |bits| for_balls.balls(bits));
        let origin =
            move || Relation { polynomial: f.to_mpoly(Y).renamed(&[(THETA, X)]), numbers: vec![f.field().generator()] };
        enclosed_roots(&balls, move || annihilator.get().clone(), Arc::new(origin))
    }

    /// The distinct roots of a non-zero polynomial that lie above the real axis.
    pub fn upper_roots(&self) -> Vec<Number> {
        upper_roots(&self.norm()).into_iter().filter(|z| self.rational().is_some() || self.vanishes_at(z)).collect()
    }
}

operator!(Add, add, RealPoly, |a, b| {
    if let (Some(a), Some(b)) = (a.rational(), b.rational()) {
        return (a + b).into();
    }
    let (long, short) = if a.parts().len() < b.parts().len() { (b, a) } else { (a, b) };
    let mut parts = long.parts().to_vec();
    parts.iter_mut().zip(short.parts()).for_each(|(sum, part)| *sum = &*sum + part);
    RealPoly::from_parts(parts, &RealPoly::common_field([a, b]))
});
operator!(Sub, sub, RealPoly, |a, b| a + -b);
operator!(Mul, mul, RealPoly, |a, b| {
    if let (Some(a), Some(b)) = (a.rational(), b.rational()) {
        return (a * b).into();
    }
    let mut parts = vec![Poly::zero(); a.parts().len() + b.parts().len() - 1];
    for (i, f) in a.parts().iter().enumerate() {
        parts[i..].iter_mut().zip(b.parts()).for_each(|(sum, g)| *sum = &*sum + f * g);
    }
    RealPoly::from_parts(parts, &RealPoly::common_field([a, b]))
});
operator!(Div, div, RealPoly, |a, b| {
    if let Some(divisor) = b.rational() {
        return a.map(|part| part / divisor);
    }
    let field = RealPoly::common_field([a, b]);
    let inverse = RealPoly::from_element(&field.abstracted().inverse(&b.element(b.degree())), &field);
    let (quotient, remainder) = field.abstracted().divide(&a.transposed(), &(b * &inverse).transposed());
    assert!(remainder.is_zero(), "an exact division");
    RealPoly::from_transposed(&quotient, &field) * inverse
});
negation!(RealPoly, |a| a.map(|f| -f));

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::real_field::Span;

    #[test]
    fn roots_are_told_from_those_of_the_conjugate() {
        let mut span = Span::new(&RealField::default());
        span.add_root(Y, &Poly::small(&[2]), 2).unwrap();
        let root = RealPoly::from_element(&span.element(&MPoly::var(Y)), &span.field);
        // The conjugate has the same roots, with the multiplicities swapped.
        let f = (RealPoly::x() - &root).pow(3) * (RealPoly::x() + &root) * (RealPoly::x() - &root - RealPoly::one());
        let mut found: Vec<(i64, usize)> = (f.root_classes().iter())
            .flat_map(|class| class.roots.iter().map(|x| ((x.ball(64).to_f64() * 100.0) as i64, class.multiplicity)))
            .collect();
        found.sort_unstable();
        assert_eq!(found, [(-141, 1), (141, 3), (241, 1)]);
        assert_eq!(f.split_square().0.degree(), 1);
    }
}
