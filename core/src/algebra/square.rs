//! Splitting a large polynomial into `simple * double^2`, as the discriminant of a projection is.
//!
//! Residues suggest both factors, from no more primes than their own coefficients need. The product
//! proves them.

use rug::Integer;

use crate::computation::progress;
use crate::flint::{Poly, SquareResidues, combine_residues, denominator_modulo, large_primes};

/// Below this degree of the double factor, FLINT's gcd is as quick. It affects speed alone.
const LEAST_DEGREE: usize = 40;

/// How many primes are added before the factors are sought again.
const BATCH: usize = 8;

/// The two factors with their multiplicities. `None` unless the polynomial has that form, with a
/// large double factor, and the primes that are tried all show it.
///
/// The gcd with the derivative is a multiple of `double`, and one prime shows that it has no higher
/// degree. So both factors are square-free, and they are coprime.
pub fn simple_and_double(poly: &Poly) -> Option<Vec<(Poly, usize)>> {
    if poly.degree() <= 2 * LEAST_DEGREE {
        return None;
    }
    let (poly, mut primes) = (poly.primitive(), large_primes());
    let first = poly.square_residues(primes.next()?)?;
    let length = first.double.len();
    if length <= LEAST_DEGREE || first.simple.len() == 1 {
        return None;
    }
    // A factor has about as many more bits as the degree at most, and a fraction needs twice its own.
    let bits = poly.integers().iter().map(Integer::significant_bits).max()? as usize + poly.degree();
    let mut images = vec![first];
    for _ in 0..=2 * bits / (60 * BATCH) {
        let batch: Vec<u64> = primes.by_ref().take(BATCH).collect();
        for image in progress::map("factoring a resultant", &batch, |&prime| poly.square_residues(prime)) {
            images.push(image.filter(|image| image.double.len() == length)?);
        }
        if let Some([simple, double]) = suggested(&images, poly.leading().numer())
            && &simple * double.pow(2) == poly
        {
            return Some(vec![(simple, 1), (double, 2)]);
        }
    }
    None
}

/// Factors with these monic residues, whose leading coefficients make up `lead`.
fn suggested(images: &[SquareResidues], lead: &Integer) -> Option<[Poly; 2]> {
    let primes: Vec<u64> = images.iter().map(|image| image.prime).collect();
    let modulus: Integer = primes.iter().map(|&prime| Integer::from(prime)).product();
    let simple: Vec<&[u64]> = images.iter().map(|image| &image.simple[..]).collect();
    let double: Vec<&[u64]> = images.iter().map(|image| &image.double[..]).collect();
    let combined = |rows: &[&[u64]], count: usize| combine_residues(&primes, rows, 0..count);
    // With too few primes, the first coefficients fail already.
    common_denominator(&combined(&simple, simple[0].len().min(4)), &modulus, lead)?;
    let monic = combined(&simple, simple[0].len());
    let simple_lead = common_denominator(&monic, &modulus, lead)?;
    let double_lead = Integer::from(lead / &simple_lead).sqrt();
    let half = Integer::from(&modulus >> 1);
    let scaled = |monic: Vec<Integer>, lead: &Integer| {
        let nearest_zero = |c: Integer| (c * lead + &half).modulo(&modulus) - &half;
        Poly::from_integers(&monic.into_iter().map(nearest_zero).collect::<Vec<_>>())
    };
    Some([scaled(monic, &simple_lead), scaled(combined(&double, double[0].len()), &double_lead)])
}

/// That of the small fractions with these residues. `None` unless they exist, and it divides `lead`.
fn common_denominator(residues: &[Integer], modulus: &Integer, lead: &Integer) -> Option<Integer> {
    let mut denominator = Integer::from(1);
    for residue in residues {
        denominator *= denominator_modulo(&Integer::from(residue * &denominator), modulus)?;
        if !lead.is_divisible(&denominator) {
            return None;
        }
    }
    Some(denominator)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::search::scrambled;

    fn dense(degree: usize, seed: u64, words: u32) -> Poly {
        let states = std::iter::successors(Some(scrambled(seed)), |&state| Some(scrambled(state)));
        let coefficient = |state: u64| (Integer::from(state as i64) << (64 * words)) + (state >> 40);
        Poly::from_integers(&states.take(degree + 1).map(coefficient).collect::<Vec<_>>()).primitive()
    }

    #[test]
    fn the_factors_are_flints() {
        for (seed, words) in [(1, [0, 0]), (2, [9, 0]), (3, [0, 20]), (4, [5, 7])] {
            let poly = dense(30, seed, words[0]) * dense(50, seed + 10, words[1]).pow(2) * Poly::small(&[0, -6]);
            assert_eq!(simple_and_double(&poly), Some(poly.squarefree_factors()));
        }
    }

    #[test]
    fn other_multiplicities_are_declined() {
        let (simple, double) = (dense(90, 1, 0), dense(50, 2, 0));
        for other in [Poly::one(), double.pow(3), double.pow(4), double.pow(2) * Poly::small(&[1, 2]).pow(3)] {
            assert_eq!(simple_and_double(&(&simple * other)), None);
        }
    }
}
