//! Integers and rationals between `rug` and FLINT, and number theory.

use flint3_sys::*;
use rug::{Integer, Rational, integer::Order};

use super::initialised;

pub(super) struct Fmpz(pub fmpz);

impl Fmpz {
    pub fn new(n: &Integer) -> Self {
        let mut z = Self(0);
        unsafe { store(&mut z.0, n) };
        z
    }

    pub fn get(&self) -> Integer {
        unsafe { load(&self.0) }
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        unsafe { fmpz_clear(&mut self.0) }
    }
}

pub(super) unsafe fn store(to: *mut fmpz, n: &Integer) {
    unsafe {
        if let Some(small) = n.to_i64() {
            return fmpz_set_si(to, small);
        }
        let limbs = n.as_limbs();
        fmpz_set_ui_array(to, limbs.as_ptr(), limbs.len() as slong);
        if n.is_negative() {
            fmpz_neg(to, to);
        }
    }
}

pub(super) unsafe fn load(from: *const fmpz) -> Integer {
    unsafe {
        if fmpz_fits_si(from) != 0 {
            return Integer::from(fmpz_get_si(from));
        }
        let mut size = Fmpz(0);
        fmpz_abs(&mut size.0, from);
        let mut limbs = vec![0u64; fmpz_size(from) as usize];
        fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as slong, &size.0);
        let n = Integer::from_digits(&limbs, Order::Lsf);
        if fmpz_sgn(from) < 0 { -n } else { n }
    }
}

pub(super) struct Fmpq(pub fmpq);

impl Fmpq {
    pub fn zero() -> Self {
        Self(fmpq { num: 0, den: 1 })
    }

    pub fn new(q: &Rational) -> Self {
        let mut r = Self::zero();
        unsafe {
            store(&mut r.0.num, q.numer());
            store(&mut r.0.den, q.denom());
        }
        r
    }

    pub fn get(&self) -> Rational {
        // FLINT keeps its fractions in lowest terms, with a positive denominator.
        unsafe { Rational::from_canonical(load(&self.0.num), load(&self.0.den)) }
    }
}

impl Drop for Fmpq {
    fn drop(&mut self) {
        unsafe { fmpq_clear(&mut self.0) }
    }
}

pub fn is_prime(n: u32) -> bool {
    unsafe { n_is_prime(n.into()) != 0 }
}

/// The primes of a non-zero integer with their exponents, in ascending order. With `bits`, only
/// primes up to about that size are sought, and the last entry may be composite.
pub fn prime_factors(n: &Integer, bits: Option<u32>) -> Vec<(Integer, u32)> {
    assert!(!n.is_zero());
    let n = Fmpz::new(n);
    unsafe {
        let mut found = initialised(|f| fmpz_factor_init(f));
        match bits {
            Some(bits) => drop(fmpz_factor_smooth(&mut found, &n.0, bits.into(), 0)),
            None => fmpz_factor(&mut found, &n.0),
        }
        let mut primes: Vec<_> =
            (0..found.num as usize).map(|i| (load(found.p.add(i)), *found.exp.add(i) as u32)).collect();
        fmpz_factor_clear(&mut found);
        primes.sort();
        primes
    }
}

/// A square root of `a` modulo the prime `p`, if there is one.
pub fn sqrt_modulo(a: &Integer, p: &Integer) -> Option<Integer> {
    let (mut root, a, p) = (Fmpz(0), Fmpz::new(&a.clone().modulo(p)), Fmpz::new(p));
    unsafe { fmpz_sqrtmod(&mut root.0, &a.0, &p.0) != 0 }.then(|| root.get())
}

/// For each index in `range`, the integer nearest zero that is `residues[k][index]` modulo
/// `primes[k]` for every `k`. The primes must differ.
pub fn combine_residues<T: Copy + Into<ulong>>(
    primes: &[T],
    residues: &[&[T]],
    range: std::ops::Range<usize>,
) -> Vec<Integer> {
    assert!(!primes.is_empty() && primes.len() == residues.len());
    let primes: Vec<ulong> = primes.iter().map(|&p| p.into()).collect();
    unsafe {
        let mut comb = initialised(|c| fmpz_comb_init(c, primes.as_ptr(), primes.len() as slong));
        let mut scratch = initialised(|s| fmpz_comb_temp_init(s, &comb));
        let mut value = Fmpz(0);
        let values = range
            .map(|index| {
                let column: Vec<ulong> = residues.iter().map(|row| row[index].into()).collect();
                fmpz_multi_CRT_ui(&mut value.0, column.as_ptr(), &comb, &mut scratch, 1);
                value.get()
            })
            .collect();
        fmpz_comb_temp_clear(&mut scratch);
        fmpz_comb_clear(&mut comb);
        values
    }
}

/// The gcd of two polynomials modulo the prime `p`, lowest coefficient first.
pub fn gcd_modulo(a: &[u32], b: &[u32], p: u32) -> Vec<u32> {
    unsafe {
        let [mut g, mut a, mut b] = [&[][..], a, b].map(|coefficients| {
            let mut poly = initialised(|f| nmod_poly_init(f, p.into()));
            for (i, &c) in coefficients.iter().enumerate().rev() {
                nmod_poly_set_coeff_ui(&mut poly, i as slong, c.into());
            }
            poly
        });
        nmod_poly_gcd(&mut g, &a, &b);
        let found = (0..g.length).map(|i| nmod_poly_get_coeff_ui(&g, i) as u32).collect();
        for poly in [&mut g, &mut a, &mut b] {
            nmod_poly_clear(poly);
        }
        found
    }
}
