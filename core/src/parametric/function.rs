//! Rational functions on the parameter curve: the line, or the Weierstrass curve s² = p(t).

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::sheet::Sheet;
use crate::algebra::compact::Compact;
use crate::algebra::fibre::simple_roots_over;
use crate::algebra::lazy::{Ladder, Memo, once, refine_from, survivor};
use crate::algebra::number::{Annihilator, Number, is_plainly_nonzero};
use crate::algebra::polynomials::{T, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::resultant::real_resultant;
use crate::flint::{Ball, Complex, MPoly, Poly};

/// The function `(b + e s) / a`, which is also `c / (b - e s)`: a root of `a x² - 2 b x + c`.
///
/// Since `a`, `b` and `c` are coprime, one of the two forms is never 0/0. That resolves the base
/// points without any local expansion. If `e` is zero, the function is `b / a` in lowest terms.
#[derive(Clone)]
pub struct Function(Arc<Parts>);

pub struct Parts {
    pub a: RealPoly,
    pub b: RealPoly,
    pub c: RealPoly,
    pub e: RealPoly,
    /// Square-free; 1 on the line.
    pub p: RealPoly,
    annihilators: Memo<Poly, Annihilator>,
    /// a and b, for real parameters.
    compact: OnceLock<[Compact; 2]>,
}

impl std::ops::Deref for Function {
    type Target = Parts;
    fn deref(&self) -> &Parts {
        &self.0
    }
}

/// The second coordinate of a point of the parameter curve.
pub type Ordinate = Ladder<Complex>;

impl Function {
    /// `(plain + times_s * s) / denominator`.
    pub fn new(plain: &RealPoly, times_s: &RealPoly, denominator: &RealPoly, p: &RealPoly) -> Self {
        let common = denominator.gcd(plain).gcd(times_s);
        let [b, e, a] = [plain, times_s, denominator].map(|f| f / &common);
        let parts = if e.is_zero() {
            [a, b, RealPoly::zero(), e]
        } else {
            // It is a root of (a x - b)² - e² p, whose coefficients may still have a common factor.
            let c = b.pow(2) - e.pow(2) * p;
            let all = [a.pow(2), &a * b, c, a * e];
            let common = all[0].gcd(&all[1]).gcd(&all[2]);
            all.map(|f| f / &common)
        };
        let scale = Rational::from(parts.iter().fold(rug::Integer::from(1), |scale, f| scale.lcm(&f.denominator())));
        let [a, b, c, e] = parts.map(|f| f.scaled(&scale));
        Self(Arc::new(Parts { a, b, c, e, p: p.clone(), annihilators: Memo::default(), compact: OnceLock::new() }))
    }

    /// A function on the line.
    pub fn ratio(numerator: &RealPoly, denominator: &RealPoly) -> Self {
        Self::new(numerator, &RealPoly::zero(), denominator, &RealPoly::one())
    }

    /// t itself, on the line.
    pub fn identity() -> Self {
        Self::ratio(&RealPoly::x(), &RealPoly::one())
    }

    /// Zero, on the parameter curve of `p`.
    pub fn zero(p: &RealPoly) -> Self {
        Self::new(&RealPoly::zero(), &RealPoly::zero(), &RealPoly::one(), p)
    }

    /// Whether it has one value on both sheets.
    pub fn is_free_of_s(&self) -> bool {
        self.e.is_zero()
    }

    pub fn constant(&self) -> Option<Number> {
        (self.is_free_of_s() && self.a.is_constant() && self.b.is_constant()).then(|| (&self.b / &self.a).number())
    }

    pub fn field(&self) -> RealField {
        RealPoly::common_field([&self.a, &self.b, &self.e, &self.p])
    }

    /// A function on the line, over a field that holds its own.
    pub fn over(&self, field: &RealField) -> Self {
        if self.field().is_rational() || self.field() == *field {
            return self.clone();
        }
        Self::ratio(&self.b.over(field), &self.a.over(field))
    }

    /// The degree in t of its quadratic, or of its fraction.
    pub fn degree(&self) -> usize {
        self.a.degree().max(self.b.degree()).max(self.c.degree())
    }

    /// `self + weight * other`.
    pub fn plus(&self, weight: &Rational, other: &Self) -> Self {
        if weight.is_zero() {
            return self.clone();
        }
        let add = |first: &RealPoly, second: &RealPoly| first * &other.a + second.scaled(weight) * &self.a;
        Self::new(&add(&self.b, &other.b), &add(&self.e, &other.e), &(&self.a * &other.a), &self.p)
    }

    pub fn times(&self, other: &Self) -> Self {
        let plain = &self.b * &other.b + &self.e * &other.e * &self.p;
        Self::new(&plain, &(&self.b * &other.e + &self.e * &other.b), &(&self.a * &other.a), &self.p)
    }

    /// For a function that is not zero on any sheet.
    pub fn reciprocal(&self) -> Self {
        if self.is_free_of_s() {
            Self::new(&self.a, &self.e, &self.b, &self.p)
        } else {
            Self::new(&self.b, &-&self.e, &self.c, &self.p)
        }
    }

    /// `self(inner(t))`, for functions on the line.
    pub fn after(&self, inner: &Self) -> Self {
        let field = RealField::join(&[self.field(), inner.field()]);
        let [outer, inner] = [self, inner].map(|f| f.over(&field));
        let [b, a] = [&outer.b, &outer.a].map(|f| f.at_fraction(&inner.b, &inner.a, self.degree()));
        Self::ratio(&b, &a)
    }

    /// The derivative along d/dt on the line, and along s d/dt on the Weierstrass curve: vector
    /// fields with no zero or pole at any finite place, ramified ones included.
    pub fn derivative(&self) -> Self {
        let quotient_rule = |f: &RealPoly| f.derivative() * &self.a - f * self.a.derivative();
        if self.p == RealPoly::one() {
            return Self::ratio(&quotient_rule(&self.b), &self.a.pow(2));
        }
        let plain = quotient_rule(&self.e) * &self.p + (&self.e * &self.a * self.p.derivative()).scaled(&(1, 2).into());
        Self::new(&plain, &quotient_rule(&self.b), &self.a.pow(2), &self.p)
    }

    /// The same function in the chart 1/t, with s divided by t to half the even degree of p.
    pub fn flipped(&self) -> Self {
        let half = self.p.degree().div_ceil(2);
        let degree = self.a.degree().max(self.b.degree()).max(self.e.degree() + half);
        Self::new(
            &self.b.reversed(degree),
            &self.e.reversed(degree - half),
            &self.a.reversed(degree),
            &self.p.reversed(2 * half),
        )
    }

    /// A polynomial that vanishes at the t of every zero.
    pub fn zeros(&self) -> &RealPoly {
        if self.is_free_of_s() { &self.b } else { &self.c }
    }

    /// The polynomial, in the variables `t` and `value`, that relates the two: the paper's ξ.
    pub fn relation(&self, t: usize, value: usize) -> MPoly {
        let ([a, b, c], x) = ([&self.a, &self.b, &self.c].map(|f| f.to_mpoly(t)), MPoly::var(value));
        if self.is_free_of_s() { a * x - b } else { (a * &x - MPoly::int(2) * b) * x + c }
    }

    /// A polynomial that vanishes at the t of every place where the function has this value; zero
    /// for a constant.
    pub fn preimages(&self, value: &Number) -> RealPoly {
        if let Some(value) = value.exact().filter(|_| self.is_free_of_s()) {
            return self.a.scaled(value) - &self.b;
        }
        let field = self.field();
        let resultant = field.resultant(&self.relation(T, X), &MPoly::from_poly(value.minimal().poly(), X), X);
        RealPoly::from_mpoly(&resultant, T, &field)
    }

    /// Encloses the values on a set of places. `s` is not called for a function of t alone.
    pub fn enclose(&self, t: &Complex, s: impl FnOnce() -> Complex) -> Complex {
        if self.is_free_of_s() && t.im().sign() == Some(Ordering::Equal) {
            return Complex::real(&self.along(&t.re(), Sheet::Upper));
        }
        let (a, b) = (self.a.at_complex(t), self.b.at_complex(t));
        if self.is_free_of_s() {
            return b / a;
        }
        let odd = self.e.at_complex(t) * s();
        let first = (&b + &odd) / a;
        if first.re().is_sharp() {
            first
        } else {
            std::cmp::min_by_key(first, self.c.at_complex(t) / (b - odd), Complex::radius_exponent)
        }
    }

    /// Encloses the values at real places of one sheet.
    pub fn along(&self, t: &Ball, sheet: Sheet) -> Ball {
        let [a, b] = once(&self.compact, || [&self.a, &self.b].map(Compact::new)).each_ref().map(|f| f.at(t));
        if self.is_free_of_s() {
            return b / a;
        }
        let s = || sheet.root_of(&self.p.at(t));
        let first = (b + self.e.at(t) * s()) / a;
        if first.is_sharp() { first } else { self.enclose(&Complex::real(t), || Complex::real(&s())).re() }
    }

    /// Where a or c vanishes, b² = e² p. If b is not zero there, just one of b ± e s is: whether it is b + e s.
    fn sum_vanishes(&self, t: &Number, s: &Ordinate) -> bool {
        const SUM: usize = 0;
        let may_vanish = |which: usize, bits| {
            let (t, s) = (t.complex(bits), s.at(bits));
            let (b, odd) = (self.b.at_complex(&t), self.e.at_complex(&t) * &*s);
            if which == SUM { b + odd } else { b - odd }.may_be_zero()
        };
        survivor(2, may_vanish) == SUM
    }

    /// Over a root of a, the first form is infinite unless b + e s is zero too. Then the second decides,
    /// and is infinite only if b is zero, in which case c is not.
    fn has_pole(&self, t: &Number, s: &Ordinate) -> bool {
        self.a.vanishes_at(t) && (self.is_free_of_s() || self.b.vanishes_at(t) || !self.sum_vanishes(t, s))
    }

    /// The same argument, for the reciprocal.
    pub fn has_zero(&self, t: &Number, s: &Ordinate) -> bool {
        self.zeros().vanishes_at(t) && (self.is_free_of_s() || self.b.vanishes_at(t) || self.sum_vanishes(t, s))
    }

    /// The real t, ascending, at which a function on the line has an algebraic value.
    pub fn solutions(&self, value: &Number) -> Vec<Number> {
        if value.exact().is_some() {
            return self.preimages(value).real_roots();
        }
        let field = self.field();
        let relation = RealBivariate::over_field(&self.relation(Y, X), X, Y, &field);
        // The roots over a value are simple, and as many as ever, unless this vanishes there: the resultant
        // has the leading coefficient as a factor.
        let discriminant = real_resultant(&relation, &relation.dy());
        if is_plainly_nonzero(|bits| vec![discriminant.at_complex(&value.complex(bits))]) {
            return simple_roots_over(&Arc::new(relation), value);
        }
        let gives_it = |t: &Number| self.image(Some(t)).is_some_and(|image| image.equals(value));
        self.preimages(value).real_roots().into_iter().filter(gives_it).collect()
    }

    /// The value at a place; `None` at a pole.
    pub fn value(&self, t: &Number, s: &Ordinate) -> Option<Number> {
        if let Some(constant) = self.constant() {
            return Some(constant);
        }
        if self.has_pole(t, s) {
            return None;
        }
        if let Some(t) = t.exact().filter(|_| self.is_free_of_s()) {
            return Some((self.b.value(t) / self.a.value(t)).number());
        }
        let enclose = {
            let (function, t, s) = (self.clone(), t.clone(), s.clone());
            move |bits| function.enclose_narrowly(&t, &s, bits)
        };
        if t.is_transcendental() && self.degree() > 0 {
            return Some(Number::transcendental(enclose));
        }
        let (function, t) = (self.clone(), t.clone());
        Some(Number::algebraic(enclose, move || function.annihilator_over(&t)))
    }

    /// For a place that is no pole. The terms of a high degree may cancel, so this raises the precision.
    fn enclose_narrowly(&self, t: &Number, s: &Ordinate, bits: u32) -> Complex {
        refine_from(bits, |working| {
            let value = self.enclose(&t.complex(working), || (*s.at(working)).clone());
            let size = value.re().exponent().max(value.im().exponent()).max(0);
            (value.radius_exponent() < size - i64::from(bits) * 5 / 8).then_some(value)
        })
    }

    /// For its values at the places over an algebraic t.
    fn annihilator_over(&self, t: &Number) -> Annihilator {
        let (minimal, field) = (t.minimal(), self.field());
        self.annihilators.get(minimal.poly(), || {
            let values = field.resultant(&MPoly::from_poly(minimal.poly(), T), &self.relation(T, X), T);
            Annihilator::new(&field.norm(&values).to_poly(X))
        })
    }

    /// The value of a function on the line. `None` is infinity, in and out.
    pub fn image(&self, t: Option<&Number>) -> Option<Number> {
        let unused = Ladder::new(|_| Complex::real(&Ball::int(1)));
        match t {
            Some(t) => self.value(t, &unused),
            None => self.flipped().value(&Rational::new().into(), &unused),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::tests::{poly, ratio};

    fn ordinate(s: i64) -> Ordinate {
        Ladder::new(move |bits| Complex::real(&Ball::int(s).with_precision(bits)))
    }

    #[test]
    fn the_second_form_resolves_a_base_point() {
        // On s² = 1 + 2t + t³, (s - 1) / t is (2 + t²) / (s + 1): 1 at (0, 1), and a pole at (0, -1).
        let f = Function::new(&poly(&[-1]), &poly(&[1]), &poly(&[0, 1]), &poly(&[1, 2, 0, 1]));
        assert!(f.value(&number(0), &ordinate(1)).unwrap().equals(&number(1)));
        assert!(f.value(&number(0), &ordinate(-1)).is_none());
    }

    #[test]
    fn a_zero_lies_on_one_sheet_alone() {
        let f = Function::new(&poly(&[-1]), &poly(&[1]), &poly(&[1]), &poly(&[1, 2, 0, 1]));
        assert!(f.has_zero(&number(0), &ordinate(1)) && !f.has_zero(&number(0), &ordinate(-1)));
    }

    #[test]
    fn the_derivative_of_s_is_half_that_of_p() {
        let s = Function::new(&poly(&[0]), &poly(&[1]), &poly(&[1]), &poly(&[1, 2, 0, 2]));
        let derivative = s.derivative();
        assert!(derivative.is_free_of_s() && &derivative.b / &derivative.a == poly(&[1, 0, 3]));
    }

    #[test]
    fn the_value_at_infinity_is_the_limit() {
        assert!(ratio(&[1, 6], &[5, 2]).image(None).unwrap().equals(&number(3)));
        assert!(ratio(&[0, 0, 1], &[5, 2]).image(None).is_none());
    }
}
