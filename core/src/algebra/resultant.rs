//! Resultants and principal subresultant coefficients over the integers, from their residues.
//!
//! The number of points comes from a degree bound and the number of primes from a coefficient
//! bound, so the results are exact.

use std::ops::Range;

use rug::{Integer, Rational};

use super::bivariate::{Bivariate, common_stride};
use super::modular::{Field, Samples};
use super::polynomials::{small_integers, stride};
use super::real_bivariate::RealBivariate;
use super::real_field::RealField;
use super::real_poly::RealPoly;
use super::search::Search;
use crate::computation::error::refuse;
use crate::computation::progress;
use crate::flint::{MPoly, Poly, combine_residues, gcd_modulo, is_prime};

/// The most points on which a resultant in several variables is packed into one variable.
const MOST_PACKED_POINTS: usize = 12_000;

/// Up to this many rows of Sylvester's matrix, working over the integers costs less than primes do.
const FEW_ROWS: usize = 6;

/// For each power of y, the coefficients of the powers of x.
type Rows = Vec<Vec<Integer>>;

/// Two polynomials of positive degree in y, with integer coefficients, the first of higher degree.
pub struct Pair {
    rows: [Rows; 2],
    /// Both are polynomials in x to this power, which `rows` and `points` are in terms of.
    stride: usize,
    /// One more than a bound on the degree of every subresultant.
    points: usize,
    /// A bound on the bits of their coefficients, with the sign.
    bits: u64,
}

/// Primes that all exceed 2^(29 + 15/16). One fails only if it divides a leading coefficient, and a
/// coefficient has at most one such factor for every 29 of its bits.
fn primes() -> Search<impl Iterator<Item = u32>> {
    let descending = (1 << 29..1 << 30).rev().filter(|&n| n % 2 == 1 && is_prime(n));
    Search::new("prime that keeps the degrees of the equations", 1 << 21, descending)
}

/// The degree in x of the resultant is at most this. Each weight for y gives a bound; 1 gives Bézout's.
fn degree_bound(a: &Bivariate, b: &Bivariate) -> usize {
    let (n, m) = (a.degree(), b.degree());
    let bound = |weight: usize| m * a.weighted_degree(weight) + n * b.weighted_degree(weight) - weight * n * m;
    bound(0).min(bound(1)).min(bound(2))
}

/// Hadamard's bound on the unit circle (Goldstein and Graham 1974). Sylvester's matrix has as many rows of
/// each polynomial as the other has degree.
fn hadamard_bits([a, b]: &[Rows; 2]) -> u64 {
    let bits_of_squared_length = |f: &Rows| {
        let squares = f.iter().map(|c| c.iter().map(|x| x.clone().abs()).sum::<Integer>().square());
        u64::from(squares.sum::<Integer>().significant_bits())
    };
    let degree = |f: &Rows| f.len() as u64 - 1;
    (degree(b) * bits_of_squared_length(a) + degree(a) * bits_of_squared_length(b)) / 2 + 2
}

/// The residues of some integers modulo one prime.
struct Image {
    prime: u32,
    residues: Vec<u32>,
}

/// The integers nearest zero that have these images.
fn combined(images: &[Image]) -> Vec<Integer> {
    let primes: Vec<u32> = images.iter().map(|image| image.prime).collect();
    let residues: Vec<&[u32]> = images.iter().map(|image| &image.residues[..]).collect();
    let total = residues[0].len();
    let share = total.div_ceil(8).max(2000 / images.len()).max(1);
    let ranges: Vec<Range<usize>> = (0..total).step_by(share).map(|from| from..total.min(from + share)).collect();
    progress::map("combining residues", &ranges, |range| combine_residues(&primes, &residues, range.clone())).concat()
}

impl Pair {
    pub fn new(a: &Bivariate, b: &Bivariate) -> Self {
        let (a, b) = if a.degree() < b.degree() { (b, a) } else { (a, b) };
        assert!(b.degree() > 0);
        let rows: [Rows; 2] = [a, b].map(|f| f.integral().coefficients().iter().map(Poly::integers).collect());
        let stride = stride(rows.iter().flatten());
        let rows = rows.map(|f| f.into_iter().map(|c| c.into_iter().step_by(stride).collect()).collect());
        Self { points: degree_bound(a, b) / stride + 1, bits: hadamard_bits(&rows), rows, stride }
    }

    /// The lower of the two degrees in y: the coefficients have the indices below it.
    pub fn indices(&self) -> usize {
        self.rows[1].len() - 1
    }

    /// Coefficients of the powers of x, from those of the powers of x to the stride.
    fn spread<T: Clone + Default>(&self, coefficients: &[T]) -> Vec<T> {
        coefficients
            .iter()
            .flat_map(|c| [c.clone()].into_iter().chain(std::iter::repeat_n(T::default(), self.stride - 1)))
            .collect()
    }

    fn samples(&self, prime: u32, count: usize) -> Option<Samples> {
        let [a, b] = self
            .rows
            .each_ref()
            .map(|f| f.iter().map(|c| c.iter().map(|x| x.mod_u(prime)).collect()).collect::<Vec<_>>());
        Samples::new(Field::new(prime), &a, &b, count, self.points)
    }

    /// The principal subresultant coefficients with these indices; index 0 is the resultant.
    pub fn coefficients(&self, indices: Range<usize>) -> Vec<Poly> {
        let wanted = (self.bits * 16).div_ceil(29 * 16 + 15) as usize;
        if self.points > 1 << 20 || wanted > 1 << 18 || self.points * wanted * indices.len() > 1 << 31 {
            refuse("this curve needs a resultant larger than the limit of 8 GB or degree 1,000,000");
        }
        let image = |&prime: &u32| {
            let samples = self.samples(prime, indices.end)?;
            Some(Image { prime, residues: indices.clone().flat_map(|j| samples.polynomial(j)).collect() })
        };
        let (mut unused, mut images) = (primes(), Vec::new());
        while images.len() < wanted {
            let batch: Vec<u32> = unused.by_ref().take(wanted - images.len()).collect();
            images.extend(progress::map("computing a resultant", &batch, image).into_iter().flatten());
        }
        combined(&images).chunks(self.points).map(|c| Poly::from_integers(&self.spread(c))).collect()
    }

    /// An index `k >= from` such that the coefficients `from..=k` have no common root with
    /// `factor`, or [`Self::indices`]. One prime proves it, since a common factor over the integers
    /// stays one modulo any prime that keeps the degree of `factor`.
    pub fn first_coprime_index(&self, factor: &Poly, from: usize) -> usize {
        let integers = factor.integers();
        let (prime, samples) = primes().first(|prime| {
            if integers[factor.degree()].is_divisible_u(prime) {
                return None;
            }
            Some((prime, self.samples(prime, self.indices())?))
        });
        let mut rest: Vec<u32> = integers.iter().map(|c| c.mod_u(prime)).collect();
        for index in from..self.indices() {
            rest = gcd_modulo(&rest, &self.spread(&samples.polynomial(index)), prime);
            if rest.len() == 1 {
                return index;
            }
        }
        self.indices()
    }
}

/// The resultant in y, up to a non-zero constant.
pub fn resultant(a: &Bivariate, b: &Bivariate) -> Poly {
    match (a.degree(), b.degree()) {
        _ if a.is_zero() || b.is_zero() => Poly::zero(),
        (0, m) => a.leading().pow(m),
        (n, 0) => b.leading().pow(n),
        (n, m) if n + m <= FEW_ROWS => by_remainders(a, b),
        _ => Pair::new(a, b).coefficients(0..1).remove(0),
    }
}

/// The resultant in y as a product of powers, up to a non-zero constant. That of y^i A(y^s) and
/// y^j B(y^s), where i or j is 0, is A(0)^j B(0)^i times the s-th power of that of A and B.
pub fn resultant_powers(a: &Bivariate, b: &Bivariate) -> Vec<(Poly, usize)> {
    let stride = common_stride(a.stride(), b.stride());
    if stride < 2 || a.is_zero() || b.is_zero() || a.order().min(b.order()) > 0 {
        return vec![(resultant(a, b), 1)];
    }
    let mut powers = vec![(resultant(&a.deflated(stride), &b.deflated(stride)), stride)];
    for (f, other) in [(a, b), (b, a)] {
        if other.order() > 0 {
            powers.push((f.coefficients()[0].clone(), other.order()));
        }
    }
    powers
}

/// The resultant up to sign, by the subresultant sequence of Collins and Brown. The degrees are positive.
pub(super) fn by_remainders(a: &Bivariate, b: &Bivariate) -> Poly {
    let (mut a, mut b) = if a.degree() < b.degree() { (b.clone(), a.clone()) } else { (a.clone(), b.clone()) };
    let (mut lead, mut principal) = (Poly::one(), Poly::one());
    while b.degree() > 0 {
        let gap = a.degree() - b.degree();
        let divisor = lead * principal.pow(gap);
        let next = pseudo_remainder(&a, &b).map(|c| c / &divisor);
        lead = b.leading();
        if gap > 0 {
            principal = lead.pow(gap) / principal.pow(gap - 1);
        }
        (a, b) = (b, next);
    }
    b.leading().pow(a.degree()) / principal.pow(a.degree() - 1)
}

fn pseudo_remainder(a: &Bivariate, b: &Bivariate) -> Bivariate {
    let (lead, rest) = b.coefficients().split_last().expect("a divisor is not zero");
    let mut terms = a.coefficients().to_vec();
    while terms.len() > rest.len() {
        let top = terms.pop().expect("it is longer than the rest of the divisor");
        terms.iter_mut().for_each(|c| *c = &*c * lead);
        terms.iter_mut().rev().zip(rest.iter().rev()).for_each(|(c, below)| *c = &*c - &top * below);
    }
    Bivariate::new(terms)
}

/// The resultant in y, up to a non-zero constant.
pub fn real_resultant(a: &RealBivariate, b: &RealBivariate) -> RealPoly {
    match (a.degree(), b.degree()) {
        _ if a.is_zero() || b.is_zero() => RealPoly::zero(),
        (0, m) => a.leading().pow(m),
        (n, 0) => b.leading().pow(n),
        _ => subresultant(a, b, 0),
    }
}

/// A principal subresultant coefficient, up to a non-zero constant. It is a determinant, and so a
/// polynomial in the generator of the field, which is interpolated from integers put for that.
pub fn subresultant(a: &RealBivariate, b: &RealBivariate, index: usize) -> RealPoly {
    let of = |a: &Bivariate, b: &Bivariate| Pair::new(a, b).coefficients(index..index + 1).remove(0);
    if let (Some(a), Some(b)) = (a.rational(), b.rational()) {
        return if index == 0 { resultant(&a, &b) } else { of(&a, &b) }.into();
    }
    let field = RealPoly::common_field(a.coefficients().iter().chain(b.coefficients()));
    let [a, b] = [a, b].map(|f| {
        let scale = f.coefficients().iter().fold(Integer::from(1), |lcm, c| lcm.lcm(&c.denominator())).into();
        f.map(|c| c.scaled(&scale))
    });
    let height = |f: &RealBivariate| f.coefficients().iter().map(|c| c.parts().len() - 1).max().unwrap_or(0);
    let count = 1 + height(&a) * (b.degree() - index) + height(&b) * (a.degree() - index);
    let at = |f: &RealBivariate, k: i64| {
        Bivariate::new(f.coefficients().iter().map(|c| c.with_generator(&k.into())).collect())
    };
    // A leading coefficient vanishes for fewer integers than the field has degree.
    let keeps_degrees = |&k: &i64| [&a, &b].iter().all(|f| !f.leading().with_generator(&k.into()).is_zero());
    let integers = Search::new("integer that keeps the degrees", count + 2 * field.degree(), small_integers());
    let nodes: Vec<i64> = integers.filter(keeps_degrees).take(count).collect();
    interpolated(&nodes, &field, |k| of(&at(&a, k), &at(&b, k)))
}

/// The polynomial in the generator that has these values at the nodes, by Lagrange's formula. Each basis
/// polynomial is reduced.
fn interpolated(nodes: &[i64], field: &RealField, value: impl Fn(i64) -> Poly + Sync) -> RealPoly {
    let (modulus, line) = (field.abstracted().0, |k: i64| Poly::small(&[-k, 1]));
    let all = nodes.iter().fold(Poly::one(), |product, &k| product * line(k));
    let terms = progress::map("computing a resultant", nodes, |&k| {
        let others = &all / line(k);
        let basis = others.scaled(&others.value(&k.into()).recip()) % &modulus;
        RealPoly::from_element(&basis, field) * RealPoly::from(value(k))
    });
    terms.into_iter().fold(RealPoly::zero(), |sum, term| sum + term)
}

impl MPoly {
    /// The resultant in `var`, made primitive. If neither polynomial holds `var`, it is 1.
    pub fn resultant(&self, other: &Self, var: usize) -> Self {
        let (n, m) = (self.degree(var), other.degree(var));
        if n == 0 || m == 0 {
            return (self.pow(m) * other.pow(n)).primitive();
        }
        let packing = Packing::new(self, other, var);
        let points = packing.points();
        if packing.digits.len() > 1 && (points > MOST_PACKED_POINTS || n.min(m) < 3) {
            return self.sparse_resultant(other, var).primitive();
        }
        let mut pair = Pair::new(&packing.pack(self), &packing.pack(other));
        pair.points = pair.points.min((points - 1) / pair.stride + 1);
        packing.unpack(&pair.coefficients(0..1)[0]).primitive()
    }
}

/// Kronecker's substitution, which writes the powers of all the variables but one as the digits of one power.
struct Packing {
    eliminated: usize,
    /// The most significant first.
    digits: Vec<Digit>,
}

struct Digit {
    var: usize,
    /// It exceeds the degree of that variable in both polynomials, and in their resultant.
    base: usize,
}

impl Packing {
    fn new(a: &MPoly, b: &MPoly, eliminated: usize) -> Self {
        let mut others = [a.variables(), b.variables()].concat();
        others.sort_unstable();
        others.dedup();
        others.retain(|&var| var != eliminated);
        let (n, m) = (a.degree(eliminated), b.degree(eliminated));
        let joint_degree = |f: &MPoly, var: usize| {
            f.coefficients(eliminated).iter().enumerate().map(|(j, c)| j + c.degree(var)).max().unwrap_or(0)
        };
        let mut digits = Vec::new();
        for var in others {
            let by_rows = m * a.degree(var) + n * b.degree(var);
            let by_bezout = m * joint_degree(a, var) + n * joint_degree(b, var) - n * m;
            digits.push(Digit { var, base: 1 + by_rows.min(by_bezout).max(a.degree(var)).max(b.degree(var)) });
        }
        Self { eliminated, digits }
    }

    /// It exceeds the degree of the packed resultant.
    fn points(&self) -> usize {
        self.digits.iter().fold(1, |product, digit| digit.base.saturating_mul(product))
    }

    fn pack(&self, f: &MPoly) -> Bivariate {
        let mut terms = Vec::new();
        for (powers, c) in f.primitive().terms() {
            let packed =
                self.digits.iter().fold(0, |sum, digit| sum * digit.base + powers.get(digit.var).unwrap_or(&0));
            terms.push((vec![packed, powers[self.eliminated]], c));
        }
        Bivariate::from_mpoly(&MPoly::from_terms(terms), 0, 1)
    }

    fn unpack(&self, f: &Poly) -> MPoly {
        let mut terms = Vec::new();
        for (mut packed, c) in f.integers().into_iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            let mut powers = vec![0; self.digits.last().map_or(0, |digit| digit.var + 1)];
            for digit in self.digits.iter().rev() {
                (powers[digit.var], packed) = (packed % digit.base, packed / digit.base);
            }
            terms.push((powers, Rational::from(c)));
        }
        MPoly::from_terms(terms)
    }
}
