//! Principal subresultant coefficients modulo one prime, by evaluation and interpolation.
//!
//! Euclid's algorithm runs on a block of evaluation points at once, one point to a vector lane, in
//! Montgomery arithmetic. The vector instructions are chosen at run time.

use multiversion::multiversion;

use super::search::{Search, scrambled};

const LANES: usize = 64;
type Lanes = [u32; LANES];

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
        let multiple = u64::from((wide as u32).wrapping_mul(self.negated_inverse)) * u64::from(self.prime);
        self.fold(((wide + multiple) >> 32) as u32)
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
        let mut out = [0; LANES];
        for i in 0..LANES {
            out[i] = self.mul(a[i], b[i]);
        }
        out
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
        tree[LANES..].copy_from_slice(values);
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
        tree[LANES..].try_into().ok()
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
        for block in (0..points).step_by(LANES) {
            let xs = std::array::from_fn(|i| field.enter(field.fold(start + (block + i) as u32)));
            let found = euclid(field, evaluate(field, a, &xs), evaluate(field, b, &xs), count)?;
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
fn evaluate(field: Field, f: &[Vec<u32>], xs: &Lanes) -> Vec<Lanes> {
    let square = field.product(xs, xs);
    let cube = field.product(&square, xs);
    let mut values = vec![[0; LANES]; f.len()];
    for (sum, coefficients) in values.iter_mut().zip(f) {
        // Horner's rule in x^3 shares one reduction among three products.
        for chunk in coefficients.chunks(3).rev() {
            let [c0, c1, c2] = [0, 1, 2].map(|k| chunk.get(k).copied().unwrap_or(0));
            for i in 0..LANES {
                let wide = u64::from(sum[i]) * u64::from(cube[i])
                    + u64::from(c2) * u64::from(square[i])
                    + u64::from(c1) * u64::from(xs[i]);
                sum[i] = field.fold(field.reduce(wide) + c0);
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
    let mut found = vec![[0; LANES]; count];
    let mut scale = [field.one; LANES];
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
            let value = field.times_power(scale, &lead, n - m);
            found[m] = if swaps % 2 == 1 { value.map(|x| field.sub(0, x)) } else { value };
        }
        if m == 0 {
            // A constant that vanishes in some lanes is right there too, unless it is `b` itself.
            return (degrees.len() > 2 || !lead.contains(&0)).then_some(found);
        }
        let inverse = field.negated_inverses(&lead)?;
        while a.len() > m {
            let top = a.len() - 1;
            let high = field.product(&a[top], &inverse);
            // Two terms of the quotient at a time, where two remain.
            if top > m {
                let carried = field.product(&high, &b[m - 1]);
                let low = field.product(&std::array::from_fn(|i| field.fold(a[top - 1][i] + carried[i])), &inverse);
                let shift = top - m - 1;
                for k in 0..m {
                    let (row, own, below) = (&mut a[shift + k], &b[k], if k == 0 { &[0; LANES] } else { &b[k - 1] });
                    for i in 0..LANES {
                        let wide = u64::from(low[i]) * u64::from(own[i]) + u64::from(high[i]) * u64::from(below[i]);
                        row[i] = field.fold(row[i] + field.reduce(wide));
                    }
                }
                a.truncate(top - 1);
            } else {
                for (row, own) in a.iter_mut().zip(&b[..m]) {
                    for i in 0..LANES {
                        row[i] = field.fold(row[i] + field.mul(high[i], own[i]));
                    }
                }
                a.truncate(top);
            }
        }
        while a.last() == Some(&[0; LANES]) {
            a.pop();
        }
        if a.is_empty() {
            return Some(found);
        }
        scale = field.times_power(scale, &lead, n - (a.len() - 1));
        std::mem::swap(&mut a, &mut b);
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
    values.fill(0);
    next.fill(0);
    for k in (0..count).rev() {
        // Multiply by x - (start + k), with Shoup's precomputed quotient, and add the next term.
        let factor = field.sub(0, field.fold(start + k as u32));
        let quotient = (u64::from(factor) << 32) / u64::from(field.prime);
        let times = |x: u32| {
            let estimate = ((u64::from(quotient as u32) * u64::from(x)) >> 32) as u32;
            field.fold(x.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(field.prime)))
        };
        let length = count - k;
        next[0] = field.fold(times(values[0]) + field.mul(differences[k], weight));
        for ((to, &own), &below) in next[1..length].iter_mut().zip(&values[1..length]).zip(&values[..length - 1]) {
            *to = field.fold(times(own) + below);
        }
        std::mem::swap(&mut values, &mut next);
        weight = field.mul(weight, field.enter(k as u32));
    }
    values[..count].iter().map(|&x| field.reduce(x.into())).collect()
}
