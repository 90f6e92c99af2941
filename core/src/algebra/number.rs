//! Numbers that can be enclosed to any precision, and compared exactly.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rug::Rational;

use super::lazy::{Ladder, Lazy, once, precisions, refine, refine_from, survivor};
use crate::computation::error::refuse;
use crate::flint::{Ball, Complex, MPoly, Poly};

/// Enclosures are refined to this many bits, and half as many after the point, before exact algebra
/// is tried. It affects speed alone.
pub const PATIENCE: u32 = 256;

/// Whether enclosures of some values show, within [`PATIENCE`], that one of them is not zero.
pub fn is_plainly_nonzero(enclose: impl Fn(u32) -> Vec<Complex>) -> bool {
    refine(|bits| {
        let values = enclose(bits);
        if !values.iter().all(Complex::may_be_zero) {
            return Some(true);
        }
        let is_narrow = |z: &Complex| bits >= PATIENCE && z.radius_exponent() < -i64::from(PATIENCE / 2);
        values.iter().all(|z| z.is_zero() || is_narrow(z)).then_some(false)
    })
}

/// Two transcendental numbers that agree to this precision are refused, not compared.
const TRANSCENDENTAL_LIMIT: u32 = 1 << 14;

/// A square-free polynomial, shared by the numbers that are its roots.
#[derive(Clone)]
pub struct Annihilator(Arc<Squarefree>);

struct Squarefree {
    poly: Poly,
    irreducible_factors: OnceLock<Vec<Annihilator>>,
}

impl Annihilator {
    /// For the roots of any non-zero polynomial.
    pub fn new(poly: &Poly) -> Self {
        Self::of_squarefree(poly.radical())
    }

    pub fn of_squarefree(poly: Poly) -> Self {
        Self(Arc::new(Squarefree { poly, irreducible_factors: OnceLock::new() }))
    }

    pub fn poly(&self) -> &Poly {
        &self.0.poly
    }

    fn factors(&self) -> &[Self] {
        let factor = || self.poly().factors().into_iter().map(|(factor, _)| Self::of_squarefree(factor)).collect();
        once::<Vec<Self>>(&self.0.irreducible_factors, factor)
    }
}

/// A real or complex number. Enclosures prove inequality. Equality is proved from a polynomial
/// that has the number as a root, which is found only if enclosures fail.
#[derive(Clone)]
pub struct Number(Arc<Kind>);

enum Kind {
    Rational(Rational),
    Algebraic {
        ladder: Ladder<Complex>,
        annihilator: Lazy<Annihilator>,
        origin: Option<Origin>,
    },
    Transcendental(Ladder<Complex>),
    /// Enclosed for order or display, and never tested for equality.
    Enclosed(Ladder<Complex>),
}

/// A polynomial with `numbers[i]` for variable `i`, and a root in the next variable.
pub struct Relation {
    pub polynomial: MPoly,
    pub numbers: Vec<Number>,
}

impl Relation {
    /// Eliminates each of the numbers with its minimal polynomial. The relation must be monic.
    fn annihilator(&self) -> Annihilator {
        let (root, mut f) = (self.numbers.len(), self.polynomial.clone());
        for var in self.polynomial.variables().into_iter().filter(|&var| var != root) {
            f = f.resultant(&MPoly::from_poly(self.numbers[var].minimal().poly(), var), var);
        }
        Annihilator::new(&f.to_poly(root))
    }
}

/// Finds the relation from which a number came.
pub type Origin = Arc<dyn Fn() -> Relation + Send + Sync>;

impl From<Rational> for Number {
    fn from(q: Rational) -> Self {
        Self(Arc::new(Kind::Rational(q)))
    }
}

impl Number {
    pub fn algebraic(
        enclose: impl Fn(u32) -> Complex + Send + Sync + 'static,
        annihilator: impl Fn() -> Annihilator + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(Kind::Algebraic {
            ladder: Ladder::new(enclose),
            annihilator: Lazy::new(annihilator),
            origin: None,
        }))
    }

    /// The same, where the annihilator is at hand.
    pub fn root_of(annihilator: &Annihilator, enclose: impl Fn(u32) -> Complex + Send + Sync + 'static) -> Self {
        Self(Arc::new(Kind::Algebraic {
            ladder: Ladder::new(enclose),
            annihilator: Lazy::known(annihilator.clone()),
            origin: None,
        }))
    }

    /// The same, for a number that was found from others.
    pub fn derived(
        enclose: impl Fn(u32) -> Complex + Send + Sync + 'static,
        annihilator: impl Fn() -> Annihilator + Send + Sync + 'static,
        origin: Origin,
    ) -> Self {
        Self(Arc::new(Kind::Algebraic {
            ladder: Ladder::new(enclose),
            annihilator: Lazy::new(annihilator),
            origin: Some(origin),
        }))
    }

    /// How it was found, which is mostly a far shorter way to it than its minimal polynomial.
    pub fn relation(&self) -> Option<Relation> {
        if let Kind::Algebraic { origin: Some(origin), .. } = &*self.0 { Some(origin()) } else { None }
    }

    /// A number that is known to be a root of no polynomial.
    pub fn transcendental(enclose: impl Fn(u32) -> Complex + Send + Sync + 'static) -> Self {
        Self(Arc::new(Kind::Transcendental(Ladder::new(enclose))))
    }

    pub fn enclosed(enclose: impl Fn(u32) -> Ball + Send + Sync + 'static) -> Self {
        Self(Arc::new(Kind::Enclosed(Ladder::new(move |bits| Complex::real(&enclose(bits))))))
    }

    /// The value, if the number was made as a rational.
    pub fn exact(&self) -> Option<&Rational> {
        match &*self.0 {
            Kind::Rational(q) => Some(q),
            _ => None,
        }
    }

    pub fn is_algebraic(&self) -> bool {
        matches!(*self.0, Kind::Rational(_) | Kind::Algebraic { .. })
    }

    pub fn is_transcendental(&self) -> bool {
        matches!(*self.0, Kind::Transcendental(_))
    }

    /// Whether exact algebra on it costs less than refining it. It affects speed alone.
    fn is_small(&self) -> bool {
        match &*self.0 {
            Kind::Rational(_) => true,
            Kind::Algebraic { annihilator, .. } => annihilator.peek().is_some_and(|known| known.poly().degree() <= 12),
            _ => false,
        }
    }

    pub fn complex(&self, bits: u32) -> Complex {
        match &*self.0 {
            Kind::Rational(q) => Complex::real(&Ball::rational(q, bits)),
            Kind::Algebraic { ladder, .. } | Kind::Transcendental(ladder) | Kind::Enclosed(ladder) => {
                (*ladder.at(bits)).clone()
            }
        }
    }

    /// An enclosure of the real part.
    pub fn ball(&self, bits: u32) -> Ball {
        match &*self.0 {
            Kind::Rational(q) => Ball::rational(q, bits),
            Kind::Algebraic { ladder, .. } | Kind::Transcendental(ladder) | Kind::Enclosed(ladder) => {
                ladder.at(bits).re().with_precision(bits)
            }
        }
    }

    /// The first such enclosure that is finite, of those with at least so many bits.
    pub fn finite_ball(&self, least_bits: u32) -> Ball {
        refine_from(least_bits, |bits| {
            let ball = self.ball(bits);
            ball.is_finite().then_some(ball)
        })
    }

    pub fn conjugate(&self) -> Self {
        let (a, b) = (self.clone(), self.clone());
        Self::algebraic(move |bits| a.complex(bits).conjugate(), move || b.annihilator())
    }

    /// A polynomial with `point[i]` for variable `i`, wherever that is an exact rational.
    pub fn substitute_exact(f: &MPoly, point: &[Self]) -> MPoly {
        let mut f = f.clone();
        for (var, number) in point.iter().enumerate() {
            if let Some(value) = number.exact() {
                f = f.with_value(var, value);
            }
        }
        f
    }

    /// The value of a polynomial, with `point[i]` for variable `i`.
    pub fn evaluate(f: &MPoly, point: &[Self]) -> Self {
        let f = Self::substitute_exact(f, point);
        match f.variables()[..] {
            [] => return f.leading().into(),
            [only] if f == MPoly::var(only) => return point[only].clone(),
            _ => (),
        }
        let (terms, values, numbers) = (Terms::new(&f), point.to_vec(), point.to_vec());
        let origin: Origin =
            Arc::new(move || Relation { polynomial: MPoly::var(numbers.len()) - &f, numbers: numbers.clone() });
        let relation = origin.clone();
        Self::derived(move |bits| terms.enclose(&values, bits), move || relation().annihilator(), origin)
    }

    pub fn annihilator(&self) -> Annihilator {
        match &*self.0 {
            Kind::Rational(q) => Annihilator::of_squarefree((Poly::x() - Poly::constant(q)).primitive()),
            Kind::Algebraic { annihilator, .. } => annihilator.get().clone(),
            Kind::Transcendental(_) => {
                refuse("this needs an algebraic number, and an end of the range is transcendental")
            }
            Kind::Enclosed(_) => unreachable!("an enclosed number is never tested for equality"),
        }
    }

    /// The minimal polynomial.
    pub fn minimal(&self) -> Annihilator {
        let annihilator = self.annihilator();
        let factors = annihilator.factors();
        factors[survivor(factors.len(), |i, bits| self.may_be_root(factors[i].poly(), bits))].clone()
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Option<Rational> {
        if self.is_transcendental() {
            return None;
        }
        let minimal = self.minimal();
        let poly = minimal.poly();
        (poly.degree() == 1).then(|| -poly.coefficient(0) / poly.leading())
    }

    pub fn may_be_root(&self, poly: &Poly, bits: u32) -> bool {
        poly.at_complex(&self.complex(bits)).may_be_zero()
    }

    pub fn is_root_of(&self, poly: &Poly) -> bool {
        if let Some(q) = self.exact() {
            return poly.value(q).is_zero();
        }
        if poly.is_constant() || self.is_transcendental() {
            return poly.is_zero();
        }
        let is_plainly_off = match self.is_small() {
            true => !self.may_be_root(poly, 64),
            false => is_plainly_nonzero(|bits| vec![poly.at_complex(&self.complex(bits))]),
        };
        if is_plainly_off {
            return false;
        }
        // The annihilator is square-free, so exactly one of these two factors vanishes here.
        let annihilator = self.annihilator();
        let shared = annihilator.poly().gcd(poly);
        let parts = [annihilator.poly() / &shared, shared];
        survivor(2, |i, bits| self.may_be_root(&parts[i], bits)) == 1
    }

    pub fn is_zero(&self) -> bool {
        self.complex(64).is_zero() || self.is_root_of(&Poly::x())
    }

    pub fn is_real(&self) -> bool {
        self.complex(64).im().sign() == Some(Ordering::Equal) || self.equals(&self.conjugate())
    }

    /// Whether enclosures alone, within [`PATIENCE`], show that the numbers differ.
    pub fn is_plainly_not(&self, other: &Self) -> bool {
        is_plainly_nonzero(|bits| vec![self.complex(bits) - other.complex(bits)])
    }

    /// Whether the two are one object, which implies that they are equal.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Differs between any two objects that are both alive.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn equals(&self, other: &Self) -> bool {
        if self.is(other) {
            return true;
        }
        if let (Some(a), Some(b)) = (self.exact(), other.exact()) {
            return a == b;
        }
        if self.is_transcendental() != other.is_transcendental() || !self.complex(64).overlaps(&other.complex(64)) {
            return false;
        }
        if !(self.is_small() && other.is_small()) && self.is_plainly_not(other) {
            return false;
        }
        if other.exact().is_some() {
            return self.is_root_of(other.annihilator().poly());
        }
        if self.exact().is_some() {
            return other.is_root_of(self.annihilator().poly());
        }
        if self.is_transcendental() {
            self.part_from_transcendental(other);
            return false;
        }
        self.is_same_root(other)
    }

    /// Both are roots of one square-free polynomial. Where its derivative stays in a convex set
    /// without zero, it is injective, so two roots in such a box are one.
    fn is_same_root(&self, other: &Self) -> bool {
        let (first, second) = (self.annihilator(), other.annihilator());
        let (f, g) = (first.poly(), second.poly());
        let slope = if f == g { f.derivative() } else { (f / f.gcd(g) * g).derivative() };
        refine(|bits| {
            let (a, b) = (self.complex(bits), other.complex(bits));
            if !a.overlaps(&b) {
                return Some(false);
            }
            (!slope.at_complex(&a.hull(&b)).may_be_zero()).then_some(true)
        })
    }

    /// Returns once enclosures show that they differ, or else refuses.
    fn part_from_transcendental(&self, other: &Self) {
        let mut allowed = precisions().take_while(|&bits| bits <= TRANSCENDENTAL_LIMIT);
        if allowed.all(|bits| self.complex(bits).overlaps(&other.complex(bits))) {
            refuse(
                "the ends of the range seem to give one point, \
                but that can be proved only if they are multiples of pi",
            );
        }
    }

    /// The index of this real number among distinct ones, of which one is known to equal it.
    pub fn index_among(&self, candidates: &[Self]) -> usize {
        survivor(candidates.len(), |i, bits| candidates[i].ball(bits).overlaps(&self.ball(bits)))
    }

    /// The order of two real numbers.
    pub fn compare(&self, other: &Self) -> Ordering {
        if let (Some(a), Some(b)) = (self.exact(), other.exact()) {
            return a.cmp(b);
        }
        if self.equals(other) { Ordering::Equal } else { self.compare_distinct(other) }
    }

    /// The order of two real numbers that are known to differ, unless they are one object.
    pub fn compare_distinct(&self, other: &Self) -> Ordering {
        if self.is(other) {
            return Ordering::Equal;
        }
        refine(|bits| (self.ball(bits) - other.ball(bits)).sign())
    }
}

/// A polynomial that is ready to be enclosed at many points.
#[derive(Clone)]
pub struct Terms(Vec<(Vec<usize>, Rational)>);

impl Terms {
    pub fn new(f: &MPoly) -> Self {
        Self(f.terms().collect())
    }

    /// With `point[i]` for variable `i`.
    pub fn enclose(&self, point: &[Number], bits: u32) -> Complex {
        self.with(point.len(), |var| point[var].complex(bits), bits)
    }

    /// With `values[i]` for variable `i`.
    pub fn at(&self, values: &[Complex], bits: u32) -> Complex {
        self.with(values.len(), |var| values[var].clone(), bits)
    }

    fn with(&self, variables: usize, value: impl Fn(usize) -> Complex, bits: u32) -> Complex {
        // The powers of each coordinate, from the first on, as far as they have been wanted.
        let mut powers: Vec<Vec<Complex>> = vec![Vec::new(); variables];
        let mut sum = Complex::real(&Ball::zero());
        for (exponents, c) in &self.0 {
            let mut term = Complex::real(&Ball::rational(c, bits));
            for (var, &exponent) in exponents.iter().enumerate().filter(|(_, exponent)| **exponent > 0) {
                let known = &mut powers[var];
                while known.len() < exponent {
                    known.push(known.last().map_or_else(|| value(var), |last| last * &known[0]));
                }
                term = term * &known[exponent - 1];
            }
            sum = sum + term;
        }
        sum
    }
}

/// Whether two points are one. Every coordinate gets its chance to differ before any algebra.
pub fn same_point(a: &[Number], b: &[Number]) -> bool {
    !is_plainly_nonzero(|bits| a.iter().zip(b).map(|(a, b)| a.complex(bits) - b.complex(bits)).collect())
        && a.iter().zip(b).all(|(a, b)| a.equals(b))
}

/// Puts a real number into an ascending list of distinct ones, and returns the entry equal to it.
pub fn insert_sorted(list: &mut Vec<Number>, number: Number) -> Number {
    sorted_entry(list, |entry| entry.compare(&number), || number.clone()).clone()
}

/// The item of an ascending list that compares equal. If there is none, a `new` one is inserted.
pub fn sorted_entry<T>(list: &mut Vec<T>, compare: impl FnMut(&T) -> Ordering, new: impl FnOnce() -> T) -> &mut T {
    let index = list.binary_search_by(compare).unwrap_or_else(|index| {
        list.insert(index, new());
        index
    });
    &mut list[index]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{sqrt, xy};
    use crate::algebra::roots::real_roots;
    use crate::computation::error::{Error, attempt};

    #[test]
    fn roots_of_different_polynomials_may_be_one() {
        // The roots of (x^2 - 2)(x^2 - 3), ascending.
        let roots = real_roots(&Poly::small(&[6, 0, -5, 0, 1]));
        assert_eq!(roots.iter().map(|root| root.equals(&sqrt(2))).collect::<Vec<_>>(), [false, false, true, false]);
        assert_eq!(sqrt(3).index_among(&roots), 3);
        assert_eq!(*roots[0].minimal().poly(), Poly::small(&[-3, 0, 1]));
    }

    #[test]
    fn a_value_has_the_minimal_polynomial_of_its_conjugates() {
        let [x, y] = xy();
        assert_eq!(*Number::evaluate(&(x + y), &[sqrt(2), sqrt(3)]).minimal().poly(), Poly::small(&[1, 0, -10, 0, 1]));
    }

    #[test]
    fn transcendental_numbers_are_told_apart_or_refused() {
        let pi_plus = |gap: Ball| Number::transcendental(move |bits| Complex::real(&(Ball::pi(bits) + &gap)));
        let equals_pi = |gap: Ball| attempt(|| Ok(pi_plus(gap).equals(&pi_plus(Ball::zero()))));
        assert_eq!(equals_pi(Ball::int(1).times_power_of_two(-1000)), Ok(false));
        assert!(matches!(equals_pi(Ball::zero()), Err(Error::Refused(_))));
    }
}
