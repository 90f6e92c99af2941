//! Principal subresultant coefficients modulo one prime, by evaluation and interpolation.
//!
//! Euclid's algorithm runs on a block of evaluation points at once, one point to a vector lane, in
//! Montgomery arithmetic. The vector instructions are chosen at run time.

use multiversion::multiversion;

use super::search::{Search, scrambled};

const LANES: usize = 64;

/// A residue for each point of a block. No vector of it straddles two cache lines.
#[derive(Clone, Copy, PartialEq)]
#[repr(align(64))]
struct Lanes([u32; LANES]);

const ZEROS: Lanes = Lanes([0; LANES]);

impl std::ops::Deref for Lanes {
    type Target = [u32; LANES];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl std::ops::DerefMut for Lanes {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// So many products of residues, and 2^32 times the prime, fit in 64 bits.
const MOST_PRODUCTS: usize = 12;

/// Arithmetic modulo a prime below 2^30, on residues times 2^32.
#[derive(Clone, Copy)]
pub struct Field {
    pub prime: u32,
    negated_inverse: u32,
    one: u32,
    one_squared: u32,
}

impl Field {
    pub fn new(prime: u32) -> Self {
        let inverse = (0..4).fold(prime, |x, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x))));
        let one = (1u64 << 32) % u64::from(prime);
        Self {
            prime,
            negated_inverse: inverse.wrapping_neg(),
            one: one as u32,
            one_squared: (one * one % u64::from(prime)) as u32,
        }
    }

    /// `wide / 2^32`, for `wide` below four times the prime squared.
    #[inline(always)]
    fn reduce(self, wide: u64) -> u32 {
        self.fold(self.shifted(wide))
    }

    /// The same for up to [`MOST_PRODUCTS`] times the prime squared.
    #[inline(always)]
    fn reduce_long(self, wide: u64) -> u32 {
        let x = self.shifted(wide);
        self.fold(x.min(x.wrapping_sub(2 * self.prime)))
    }

    /// Congruent to `wide / 2^32`, and less than a prime above it.
    #[inline(always)]
    fn shifted(self, wide: u64) -> u32 {
        let multiple = u64::from((wide as u32).wrapping_mul(self.negated_inverse)) * u64::from(self.prime);
        ((wide + multiple) >> 32) as u32
    }

    #[inline(always)]
    fn fold(self, x: u32) -> u32 {
        x.min(x.wrapping_sub(self.prime))
    }

    #[inline(always)]
    fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    #[inline(always)]
    fn sub(self, a: u32, b: u32) -> u32 {
        self.fold(a + self.prime - b)
    }

    fn ones(self) -> Lanes {
        Lanes([self.one; LANES])
    }

    fn enter(self, x: u32) -> u32 {
        self.mul(x, self.one_squared)
    }

    fn inverse(self, x: u32) -> u32 {
        (0..30).rev().fold(self.one, |power, bit| {
            let square = self.mul(power, power);
            if (self.prime - 2) >> bit & 1 == 1 { self.mul(square, x) } else { square }
        })
    }

    #[inline(always)]
    fn product(self, a: &Lanes, b: &Lanes) -> Lanes {
        let mut out = ZEROS;
        for i in 0..LANES {
            out[i] = self.mul(a[i], b[i]);
        }
        out
    }

    /// The sum of up to [`MOST_PRODUCTS`] multiples, with one reduction.
    #[inline(always)]
    fn combination<'a>(self, terms: impl Iterator<Item = (&'a u32, &'a [u32; LANES])>) -> Lanes {
        let (mut wide, mut out) = ([0u64; LANES], ZEROS);
        for (&c, lanes) in terms {
            for i in 0..LANES {
                wide[i] += u64::from(c) * u64::from(lanes[i]);
            }
        }
        for i in 0..LANES {
            out[i] = self.reduce_long(wide[i]);
        }
        out
    }

    /// Replaces a polynomial of less than full length by `constant + (x - node)` times it.
    fn horner_step(self, polynomial: &mut [u32], node: u32, constant: u32) {
        let mut below = constant;
        for c in polynomial {
            (*c, below) = (self.sub(below, self.mul(*c, node)), *c);
        }
    }

    /// `factor * base^exponent`.
    #[inline(always)]
    fn times_power(self, mut factor: Lanes, base: &Lanes, exponent: usize) -> Lanes {
        for _ in 0..exponent {
            factor = self.product(&factor, base);
        }
        factor
    }

    /// The negated inverses of all lanes by one inversion; `None` if a lane is zero.
    #[inline(always)]
    fn negated_inverses(self, values: &Lanes) -> Option<Lanes> {
        // A heap whose level of width w starts at w; a node is the product of two nodes w apart.
        let mut tree = [0; 2 * LANES];
        tree[LANES..].copy_from_slice(&values.0);
        for width in [32, 16, 8, 4, 2, 1] {
            for i in 0..width {
                tree[width + i] = self.mul(tree[2 * width + i], tree[3 * width + i]);
            }
        }
        if tree[1] == 0 {
            return None;
        }
        tree[1] = self.sub(0, self.inverse(tree[1]));
        for width in [1, 2, 4, 8, 16, 32] {
            for i in 0..width {
                let (inverse, left, right) = (tree[width + i], tree[2 * width + i], tree[3 * width + i]);
                (tree[2 * width + i], tree[3 * width + i]) = (self.mul(inverse, right), self.mul(inverse, left));
            }
        }
        tree[LANES..].try_into().ok().map(Lanes)
    }
}

/// The values of the principal subresultant coefficients at consecutive points.
pub struct Samples {
    field: Field,
    start: u32,
    values: Vec<Vec<u32>>,
}

impl Samples {
    /// Samples the coefficients of index below `count` at `points` points. `a` and `b` list the
    /// coefficients of y, each a polynomial in x, and `a` is at least as long as `b`. `None` if a
    /// leading coefficient vanishes modulo the prime.
    ///
    /// The points must avoid the zeros of the remainders' leading coefficients. The runs of points
    /// that are tried are disjoint, so each zero spoils one at most. They start elsewhere for each
    /// prime, so that an integer zero does not cost time at every one.
    pub fn new(field: Field, a: &[Vec<u32>], b: &[Vec<u32>], count: usize, points: usize) -> Option<Self> {
        if [a, b].iter().any(|f| f[f.len() - 1].iter().all(|&c| c == 0)) {
            return None;
        }
        let enter =
            |f: &[Vec<u32>]| f.iter().map(|c| c.iter().map(|&x| field.enter(x)).collect()).collect::<Vec<Vec<u32>>>();
        let (a, b) = (enter(a), enter(b));
        let (prime, length) = (field.prime as usize, points.next_multiple_of(LANES));
        let first = (scrambled(field.prime.into()) >> 33) as usize;
        let starts = (first..).step_by(length).map(|start| (start % prime) as u32);
        let runs = Search::new("points at which to sample a resultant", prime / length, starts);
        Some(runs.first(|start| Self::on_run(field, &a, &b, count, start, points)))
    }

    /// `None` if a leading coefficient vanishes at some points of the run.
    fn on_run(field: Field, a: &[Vec<u32>], b: &[Vec<u32>], count: usize, start: u32, points: usize) -> Option<Self> {
        let mut values = vec![Vec::with_capacity(points + LANES); count];
        let mut powers = vec![field.ones(); a.iter().chain(b).map(Vec::len).max()?];
        for block in (0..points).step_by(LANES) {
            let xs = Lanes(std::array::from_fn(|i| field.enter(field.fold(start + (block + i) as u32))));
            fill_powers(field, &xs, &mut powers);
            let found = euclid(field, evaluate(field, a, &powers), evaluate(field, b, &powers), count)?;
            for (row, lanes) in values.iter_mut().zip(found) {
                row.extend(&lanes[..LANES.min(points - block)]);
            }
        }
        Some(Self { field, start, values })
    }

    /// The coefficients in x, lowest first, of the principal subresultant coefficient `index`.
    pub fn polynomial(&self, index: usize) -> Vec<u32> {
        interpolate(self.field, self.start, self.values[index].clone())
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn fill_powers(field: Field, xs: &Lanes, powers: &mut [Lanes]) {
    for k in 1..powers.len() {
        powers[k] = field.product(&powers[k - 1], xs);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn evaluate(field: Field, f: &[Vec<u32>], powers: &[Lanes]) -> Vec<Lanes> {
    let mut values = vec![ZEROS; f.len()];
    for (sum, coefficients) in values.iter_mut().zip(f) {
        for (chunk, powers) in coefficients.chunks(MOST_PRODUCTS).zip(powers.chunks(MOST_PRODUCTS)) {
            let part = field.combination(chunk.iter().zip(powers.iter().map(|power| &power.0)));
            for i in 0..LANES {
                sum[i] = field.fold(sum[i] + part[i]);
            }
        }
    }
    values
}

/// The principal subresultant coefficients from the remainder sequence, by the fundamental theorem
/// of subresultants. With degrees n_0, n_1, ... and leading coefficients c_i, that of index n_i is
/// ±c_i^(n_(i-1) - n_i) times the product of c_j^(n_(j-1) - n_(j+1)) over 0 < j < i; others are 0.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn euclid(field: Field, mut a: Vec<Lanes>, mut b: Vec<Lanes>, count: usize) -> Option<Vec<Lanes>> {
    let mut found = vec![ZEROS; count];
    // That product so far is `scale / divisor`, and `a` and `b` are the remainders times `excess`.
    let (mut scale, mut divisor, mut excess) = (field.ones(), field.ones(), [field.ones(); 2]);
    let mut degrees = vec![a.len() - 1];
    if a[a.len() - 1].contains(&0) {
        return None;
    }
    loop {
        let (n, m) = (a.len() - 1, b.len() - 1);
        let lead = b[m];
        degrees.push(m);
        if m < count {
            let swaps: usize = degrees.windows(2).map(|pair| (pair[0] - m) * (pair[1] - m)).sum();
            let inverse = field.negated_inverses(&field.times_power(divisor, &excess[1], n - m))?;
            let negated = field.product(&field.times_power(scale, &lead, n - m), &inverse);
            found[m] = if swaps % 2 == 1 { negated } else { Lanes(negated.map(|x| field.sub(0, x))) };
        }
        let is_spoilt = lead.iter().fold(false, |any, &x| any | (x == 0));
        if m == 0 {
            // A constant that vanishes in some lanes is right there too, unless it is `b` itself.
            return (degrees.len() > 2 || !is_spoilt).then_some(found);
        }
        if is_spoilt {
            return None;
        }
        if n == m + 1 {
            pseudo_divide(field, &mut a, &b);
            excess[0] = field.times_power(excess[0], &lead, 2);
        } else {
            divide(field, &mut a, &b, &field.negated_inverses(&lead)?);
        }
        while a.last() == Some(&ZEROS) {
            a.pop();
        }
        if a.is_empty() {
            return Some(found);
        }
        scale = field.times_power(scale, &lead, n - (a.len() - 1));
        divisor = field.times_power(divisor, &excess[1], n - (a.len() - 1));
        std::mem::swap(&mut a, &mut b);
        excess.swap(0, 1);
    }
}

/// Leaves the remainder in `a`. `inverse` is the negated inverse of the leading coefficient of `b`.
#[inline(always)]
fn divide(field: Field, a: &mut Vec<Lanes>, b: &[Lanes], inverse: &Lanes) {
    let m = b.len() - 1;
    for top in (m..a.len()).rev() {
        let term = field.product(&a[top], inverse);
        for (row, of_b) in a[top - m..top].iter_mut().zip(b) {
            for i in 0..LANES {
                row[i] = field.fold(row[i] + field.mul(term[i], of_b[i]));
            }
        }
    }
    a.truncate(m);
}

/// The usual step, where the degrees differ by one, without an inversion: it leaves the remainder
/// times the square of the leading coefficient of `b`.
#[inline(always)]
fn pseudo_divide(field: Field, a: &mut Vec<Lanes>, b: &[Lanes]) {
    let m = b.len() - 1;
    let (mut square, mut high, mut low) = (ZEROS, ZEROS, ZEROS);
    for i in 0..LANES {
        let (lead, top) = (b[m][i], a[m + 1][i]);
        square[i] = field.mul(lead, lead);
        high[i] = field.sub(0, field.mul(lead, top));
        low[i] = field.sub(field.mul(top, b[m - 1][i]), field.mul(lead, a[m][i]));
    }
    a.truncate(m);
    let mut below = &ZEROS;
    for (row, of_b) in a.iter_mut().zip(b) {
        let mut next = ZEROS;
        for i in 0..LANES {
            let wide = |x: &Lanes, y: &Lanes| u64::from(x[i]) * u64::from(y[i]);
            next[i] = field.reduce(wide(&square, row) + wide(&low, of_b) + wide(&high, below));
        }
        (*row, below) = (next, of_b);
    }
}

/// Newton's forward-difference formula for values at `start`, `start + 1`, ...
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn interpolate(field: Field, start: u32, mut values: Vec<u32>) -> Vec<u32> {
    let count = values.len();
    let mut differences = Vec::with_capacity(count);
    let mut next = vec![0; count + 1];
    values.push(0);
    for length in (1..=count).rev() {
        differences.push(values[0]);
        for ((to, &a), &b) in next[..length - 1].iter_mut().zip(&values[1..length]).zip(&values[..length - 1]) {
            *to = field.sub(a, b);
        }
        std::mem::swap(&mut values, &mut next);
    }
    let factorial = (1..count).fold(field.one, |product, k| field.mul(product, field.enter(k as u32)));
    let mut weight = field.inverse(factorial);
    // Horner's rule takes a group of nodes at a time. Zeros pad the sum on both sides.
    const GROUP: usize = MOST_PRODUCTS - 1;
    let (mut sum, mut length) = (vec![0; GROUP + count + LANES], 0);
    for first in (0..count).step_by(GROUP).rev() {
        let (mut factor, mut term) = ([0; GROUP + 1], [0; GROUP]);
        factor[0] = field.one;
        for (done, k) in (first..count.min(first + GROUP)).rev().enumerate() {
            let node = field.enter(field.fold(start + k as u32));
            field.horner_step(&mut factor[..done + 2], node, 0);
            field.horner_step(&mut term[..=done], node, field.mul(differences[k], weight));
            weight = field.mul(weight, field.enter(k as u32));
            length += 1;
        }
        for block in (0..length).step_by(LANES).rev() {
            let shifted = (0..=GROUP)
                .map(|power| sum[GROUP + block - power..].first_chunk().expect("a block of zeros pads the sum"));
            let product = field.combination(factor.iter().zip(shifted));
            sum[GROUP + block..][..LANES].copy_from_slice(&product.0);
        }
        sum[GROUP..].iter_mut().zip(term).for_each(|(to, c)| *to = field.fold(*to + c));
    }
    sum[GROUP..][..count].iter().map(|&x| field.reduce(x.into())).collect()
}
