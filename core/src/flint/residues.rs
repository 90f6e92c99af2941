//! Polynomials and fractions modulo primes of one word.

use flint3_sys::*;
use rug::Integer;

use super::integers::{Fmpq, Fmpz};
use super::{Poly, initialised};

/// The monic factors of a polynomial that is `simple * double^2` modulo a prime, lowest coefficient first.
pub struct SquareResidues {
    pub prime: u64,
    pub simple: Vec<u64>,
    /// The gcd with the derivative.
    pub double: Vec<u64>,
}

/// The primes above 2^60, ascending.
pub fn large_primes() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(1 << 60), |&n| Some(unsafe { n_nextprime(n, 1) })).skip(1)
}

/// That of the fraction with this residue whose terms are below the root of half the modulus, if there is one.
pub fn denominator_modulo(residue: &Integer, modulus: &Integer) -> Option<Integer> {
    let (mut fraction, residue) = (Fmpq::zero(), Fmpz::new(&residue.clone().modulo(modulus)));
    let is_found = unsafe { fmpq_reconstruct_fmpz(&mut fraction.0, &residue.0, &Fmpz::new(modulus).0) != 0 };
    is_found.then(|| fraction.get().into_numer_denom().1)
}

impl Poly {
    /// `None` if the prime lowers the degree of the numerator, or leaves a root that is more than double.
    pub fn square_residues(&self, prime: u64) -> Option<SquareResidues> {
        assert!(!self.is_zero());
        unsafe {
            let [mut whole, mut other, mut double, mut simple] =
                [(); 4].map(|()| initialised(|f| nmod_poly_init(f, prime)));
            fmpz_poly_get_nmod_poly(&mut whole, &self.numerator());
            let is_split = whole.length == self.0.length && {
                nmod_poly_make_monic(&raw mut whole, &raw const whole);
                nmod_poly_derivative(&mut other, &whole);
                nmod_poly_gcd(&mut double, &whole, &other);
                nmod_poly_mul(&mut other, &double, &double);
                nmod_poly_divides(&mut simple, &whole, &other) != 0
            };
            let list = |f: &nmod_poly_struct| (0..f.length).map(|i| nmod_poly_get_coeff_ui(f, i)).collect();
            let found = is_split.then(|| SquareResidues { prime, simple: list(&simple), double: list(&double) });
            for poly in [&mut whole, &mut other, &mut double, &mut simple] {
                nmod_poly_clear(poly);
            }
            found
        }
    }
}
