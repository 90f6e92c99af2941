//! Polynomials in several variables over the rationals.

use std::borrow::Cow;
use std::sync::{Mutex, OnceLock};

use flint3_sys::*;
use rug::Rational;

use super::integers::Fmpq;
use super::{Poly, initialised, is_prime};

/// FLINT's description of a ring. Rings are made once and never freed.
struct Ring {
    raw: fmpq_mpoly_ctx_struct,
    size: usize,
}

unsafe impl Send for Ring {}
unsafe impl Sync for Ring {}

impl Ring {
    const STEP: usize = 16;

    /// The smallest ring with at least this many variables.
    fn holding(variables: usize) -> &'static Self {
        static FIRST: OnceLock<Ring> = OnceLock::new();
        static LARGER: Mutex<Vec<&'static Ring>> = Mutex::new(Vec::new());
        let size = variables.max(1).next_multiple_of(Self::STEP);
        let new = || Self { raw: unsafe { initialised(|r| fmpq_mpoly_ctx_init(r, size as slong, 0)) }, size };
        if size == Self::STEP {
            return FIRST.get_or_init(new);
        }
        let mut rings = LARGER.lock().expect("no panic holds this lock");
        rings.iter().find(|r| r.size == size).copied().unwrap_or_else(|| {
            let ring: &'static Self = Box::leak(Box::new(new()));
            rings.push(ring);
            ring
        })
    }
}

type Raw = fmpq_mpoly_struct;
type Context = *const fmpq_mpoly_ctx_struct;

/// A polynomial over Q in variables numbered from 0, its terms in lexicographic order. Divisors
/// and factors come out primitive.
pub struct MPoly {
    raw: Raw,
    ring: &'static Ring,
}

unsafe impl Send for MPoly {}
unsafe impl Sync for MPoly {}

fn succeed(status: c_int) {
    assert!(status != 0, "an exponent is too large for FLINT");
}

impl MPoly {
    fn make(ring: &'static Ring, fill: impl FnOnce(*mut Raw, Context)) -> Self {
        let mut poly = Self { raw: unsafe { initialised(|f| fmpq_mpoly_init(f, &ring.raw)) }, ring };
        fill(&mut poly.raw, &ring.raw);
        poly
    }

    pub fn zero() -> Self {
        Self::make(Ring::holding(0), |_, _| ())
    }

    pub fn int(n: i64) -> Self {
        Self::constant(&n.into())
    }

    pub fn constant(c: &Rational) -> Self {
        Self::make(Ring::holding(0), |f, r| unsafe { fmpq_mpoly_set_fmpq(f, &Fmpq::new(c).0, r) })
    }

    pub fn var(index: usize) -> Self {
        Self::make(Ring::holding(index + 1), |f, r| unsafe { fmpq_mpoly_gen(f, index as slong, r) })
    }

    /// From pairs of exponents and a coefficient, in any order.
    pub fn from_terms(terms: Vec<(Vec<usize>, Rational)>) -> Self {
        let ring = Ring::holding(terms.iter().map(|(powers, _)| powers.len()).max().unwrap_or(0));
        Self::make(ring, |f, r| unsafe {
            for (powers, c) in terms.iter().filter(|(_, c)| !c.is_zero()) {
                let powers: Vec<ulong> = (0..ring.size).map(|i| powers.get(i).map_or(0, |&e| e as ulong)).collect();
                fmpq_mpoly_push_term_fmpq_ui(f, &Fmpq::new(c).0, powers.as_ptr(), r);
            }
            fmpq_mpoly_sort_terms(f, r);
            fmpq_mpoly_combine_like_terms(f, r);
        })
    }

    pub fn from_poly(poly: &Poly, var: usize) -> Self {
        Self::make(Ring::holding(var + 1), |f, r| unsafe { fmpq_mpoly_set_fmpq_poly(f, &poly.0, var as slong, r) })
    }

    /// The same polynomial, which must hold no variable but `var`.
    pub fn to_poly(&self, var: usize) -> Poly {
        let own = self.within(Ring::holding(self.ring.size.max(var + 1)));
        Poly::make(|f| assert!(unsafe { fmpq_mpoly_get_fmpq_poly(f, &own.raw, var as slong, &own.ring.raw) } != 0))
    }

    /// Exponents and coefficient of each term, the leading term first.
    pub fn terms(&self) -> impl Iterator<Item = (Vec<usize>, Rational)> + '_ {
        (0..self.term_count() as slong).map(|i| unsafe {
            let (mut powers, mut c) = (vec![0; self.ring.size], Fmpq::zero());
            fmpq_mpoly_get_term_exp_ui(powers.as_mut_ptr(), &self.raw, i, &self.ring.raw);
            fmpq_mpoly_get_term_coeff_fmpq(&mut c.0, &self.raw, i, &self.ring.raw);
            (powers.into_iter().map(|e| e as usize).collect(), c.get())
        })
    }

    pub fn term_count(&self) -> usize {
        self.raw.zpoly[0].length as usize
    }

    pub fn is_zero(&self) -> bool {
        self.term_count() == 0
    }

    pub fn is_constant(&self) -> bool {
        unsafe { fmpq_mpoly_is_fmpq(&self.raw, &self.ring.raw) != 0 }
    }

    /// The coefficient of the leading term.
    pub fn leading(&self) -> Rational {
        self.terms().next().map(|(_, c)| c).unwrap_or_default()
    }

    /// The degree in one variable; 0 for the zero polynomial.
    pub fn degree(&self, var: usize) -> usize {
        if var >= self.ring.size {
            return 0;
        }
        unsafe { fmpq_mpoly_degree_si(&self.raw, var as slong, &self.ring.raw) }.max(0) as usize
    }

    pub fn total_degree(&self) -> usize {
        unsafe { fmpq_mpoly_total_degree_si(&self.raw, &self.ring.raw) }.max(0) as usize
    }

    /// The variables that occur.
    pub fn variables(&self) -> Vec<usize> {
        let mut used = vec![0; self.ring.size];
        unsafe { fmpq_mpoly_used_vars(used.as_mut_ptr(), &self.raw, &self.ring.raw) };
        (0..used.len()).filter(|&i| used[i] != 0).collect()
    }

    /// A bound on the bits of any numerator or denominator.
    pub fn bits(&self) -> usize {
        let content = &self.raw.content[0];
        let largest = unsafe { fmpz_mpoly_max_bits(self.raw.zpoly.as_ptr()) }.unsigned_abs();
        unsafe { (largest + fmpz_bits(&content.num)).max(fmpz_bits(&content.den)) as usize }
    }

    /// The coefficient of `var^power`.
    pub fn coefficient(&self, var: usize, power: usize) -> Self {
        self.about(var, |f, own, var, r| unsafe { fmpq_mpoly_get_coeff_vars_ui(f, own, &var, &(power as ulong), 1, r) })
    }

    pub fn derivative(&self, var: usize) -> Self {
        self.about(var, |f, own, var, r| unsafe { fmpq_mpoly_derivative(f, own, var, r) })
    }

    /// With a number put for one variable.
    pub fn with_value(&self, var: usize, value: &Rational) -> Self {
        self.about(var, |f, own, var, r| {
            succeed(unsafe { fmpq_mpoly_evaluate_one_fmpq(f, own, var, &Fmpq::new(value).0, r) })
        })
    }

    /// The gcd of the coefficients of the powers of `var`.
    pub fn content(&self, var: usize) -> Self {
        self.about(var, |f, own, mut var, r| succeed(unsafe { fmpq_mpoly_content_vars(f, own, &mut var, 1, r) }))
            .primitive()
    }

    /// With polynomials put for some variables, all at once.
    pub fn substitute(&self, images: &[(usize, Self)]) -> Self {
        let ring = Ring::holding(images.iter().map(|(_, image)| image.ring.size).fold(self.ring.size, usize::max));
        let image =
            |var| images.iter().find(|&&(moved, _)| moved == var).map_or_else(|| Self::var(var), |(_, f)| f.clone());
        let all: Vec<Self> = (0..self.ring.size).map(|var| image(var).within(ring).into_owned()).collect();
        let pointers: Vec<*mut Raw> = all.iter().map(|p| (&raw const p.raw).cast_mut()).collect();
        Self::make(ring, |f, r| {
            succeed(unsafe { fmpq_mpoly_compose_fmpq_mpoly(f, &self.raw, pointers.as_ptr(), &self.ring.raw, r) })
        })
    }

    pub fn scaled(&self, c: &Rational) -> Self {
        Self::make(self.ring, |f, r| unsafe { fmpq_mpoly_scalar_mul_fmpq(f, &self.raw, &Fmpq::new(c).0, r) })
    }

    pub fn primitive(&self) -> Self {
        // FLINT stores a rational content times a primitive polynomial.
        let mut copy = self.clone();
        if !self.is_zero() {
            unsafe { fmpq_one(copy.raw.content.as_mut_ptr()) };
        }
        copy
    }

    pub fn pow(&self, exponent: usize) -> Self {
        Self::make(self.ring, |f, r| succeed(unsafe { fmpq_mpoly_pow_ui(f, &self.raw, exponent as ulong, r) }))
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.with(other, |f, a, b, r| succeed(unsafe { fmpq_mpoly_gcd(f, a, b, r) })).primitive()
    }

    /// The quotient, if the division is exact.
    pub fn quotient(&self, divisor: &Self) -> Option<Self> {
        assert!(!divisor.is_zero());
        let mut exact = 0;
        let quotient = self.with(divisor, |f, a, b, r| exact = unsafe { fmpq_mpoly_divides(f, a, b, r) });
        (exact != 0).then_some(quotient)
    }

    /// FLINT's own resultant, which suits sparse polynomials in many variables.
    pub fn sparse_resultant(&self, other: &Self, var: usize) -> Self {
        assert!(self.degree(var) + other.degree(var) > 0);
        self.with(other, |f, a, b, r| succeed(unsafe { fmpq_mpoly_resultant(f, a, b, var as slong, r) }))
    }

    /// Coprime square-free factors with their multiplicities.
    pub fn squarefree_factors(&self) -> Vec<(Self, usize)> {
        self.factored(fmpq_mpoly_factor_squarefree)
    }

    /// Irreducible factors with their multiplicities, by FLINT's general method.
    pub fn unordered_factors(&self) -> Vec<(Self, usize)> {
        self.factored(fmpq_mpoly_factor)
    }

    /// The degree and multiplicity of each irreducible factor of the primitive part modulo a prime.
    pub fn factor_degrees_modulo(&self, prime: u32) -> Vec<(usize, usize)> {
        assert!(!self.is_zero() && is_prime(prime));
        unsafe {
            let mut ring = initialised(|r| nmod_mpoly_ctx_init(r, self.ring.size as slong, 0, prime.into()));
            let mut reduced = initialised(|f| nmod_mpoly_init(f, &ring));
            // The terms come in the order of both rings.
            for (powers, c) in self.primitive().terms() {
                let powers: Vec<ulong> = powers.into_iter().map(|e| e as ulong).collect();
                nmod_mpoly_push_term_ui_ui(&mut reduced, c.numer().mod_u(prime).into(), powers.as_ptr(), &ring);
            }
            nmod_mpoly_combine_like_terms(&mut reduced, &ring);
            let mut found = initialised(|f| nmod_mpoly_factor_init(f, &ring));
            succeed(nmod_mpoly_factor(&mut found, &reduced, &ring));
            let degree = |i: usize| nmod_mpoly_total_degree_si(found.poly.add(i), &ring) as usize;
            let degrees =
                (0..found.num as usize).map(|i| (degree(i), fmpz_get_ui(found.exp.add(i)) as usize)).collect();
            nmod_mpoly_factor_clear(&mut found, &ring);
            nmod_mpoly_clear(&mut reduced, &ring);
            nmod_mpoly_ctx_clear(&mut ring);
            degrees
        }
    }

    fn factored(
        &self,
        method: unsafe extern "C" fn(*mut fmpq_mpoly_factor_struct, *const Raw, Context) -> c_int,
    ) -> Vec<(Self, usize)> {
        assert!(!self.is_zero());
        unsafe {
            let mut found = initialised(|f| fmpq_mpoly_factor_init(f, &self.ring.raw));
            succeed(method(&mut found, &self.raw, &self.ring.raw));
            let factors = (0..found.num as usize)
                .map(|i| {
                    let factor = Self::make(self.ring, |f, r| fmpq_mpoly_set(f, found.poly.add(i), r));
                    (factor.primitive(), fmpz_get_ui(found.exp.add(i)) as usize)
                })
                .collect();
            fmpq_mpoly_factor_clear(&mut found, &self.ring.raw);
            factors
        }
    }

    /// The same polynomial in a ring at least as large.
    fn within(&self, ring: &'static Ring) -> Cow<'_, Self> {
        if ring.size == self.ring.size {
            return Cow::Borrowed(self);
        }
        let same: Vec<slong> = (0..self.ring.size as slong).collect();
        Cow::Owned(Self::make(ring, |f, r| unsafe {
            fmpq_mpoly_compose_fmpq_mpoly_gen(f, &self.raw, same.as_ptr(), &self.ring.raw, r)
        }))
    }

    fn about(&self, var: usize, op: impl FnOnce(*mut Raw, *const Raw, slong, Context)) -> Self {
        let own = self.within(Ring::holding(self.ring.size.max(var + 1)));
        Self::make(own.ring, |f, r| op(f, &own.raw, var as slong, r))
    }

    fn with(&self, other: &Self, op: impl FnOnce(*mut Raw, *const Raw, *const Raw, Context)) -> Self {
        let ring = if self.ring.size < other.ring.size { other.ring } else { self.ring };
        let (a, b) = (self.within(ring), other.within(ring));
        Self::make(ring, |f, r| op(f, &a.raw, &b.raw, r))
    }
}

operator!(Add, add, MPoly, |a, b| a.with(b, |f, a, b, r| unsafe { fmpq_mpoly_add(f, a, b, r) }));
operator!(Sub, sub, MPoly, |a, b| a.with(b, |f, a, b, r| unsafe { fmpq_mpoly_sub(f, a, b, r) }));
operator!(Mul, mul, MPoly, |a, b| a.with(b, |f, a, b, r| unsafe { fmpq_mpoly_mul(f, a, b, r) }));
operator!(Div, div, MPoly, |a, b| a.quotient(b).expect("an exact division"));
operator!(Rem, rem, MPoly, |a, b| {
    assert!(!b.is_zero());
    let mut quotient = a.with(b, |_, _, _, _| ());
    a.with(b, |f, a, b, r| unsafe { fmpq_mpoly_divrem(&mut quotient.raw, f, a, b, r) })
});
negation!(MPoly, |a| a.scaled(&(-1).into()));

impl PartialEq for MPoly {
    fn eq(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }
}

impl std::fmt::Debug for MPoly {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.terms()).finish()
    }
}

impl Clone for MPoly {
    fn clone(&self) -> Self {
        Self::make(self.ring, |f, r| unsafe { fmpq_mpoly_set(f, &self.raw, r) })
    }
}

impl Drop for MPoly {
    fn drop(&mut self) {
        unsafe { fmpq_mpoly_clear(&mut self.raw, &self.ring.raw) }
    }
}
