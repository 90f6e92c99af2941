//! Everyday operations on polynomials in several variables, and the names of the variables.

use rug::{Integer, Rational};

use crate::flint::{MPoly, Matrix, Poly};

pub const X: usize = 0;
pub const Y: usize = 1;
pub const Z: usize = 2;
pub const T: usize = 3;
pub const S: usize = 4;
pub const U: usize = 5;
pub const V: usize = 6;
pub const W: usize = 7;
/// The generator of a real number field. It comes after the variables that a user may have.
pub const THETA: usize = 16;

/// The integers 0, 1, -1, 2, -2, ...
pub fn small_integers() -> impl Iterator<Item = i64> {
    (1..).map(|n| if n % 2 == 0 { n / 2 } else { -(n / 2) })
}

/// The greatest k such that these lists of coefficients are polynomials in x^k; 1 for constants.
pub fn stride<'a>(polynomials: impl IntoIterator<Item = &'a Vec<Integer>>) -> usize {
    let powers = polynomials.into_iter().flat_map(|c| (0..c.len()).filter(|&k| !c[k].is_zero()));
    powers.fold(Integer::new(), |gcd, k| gcd.gcd_u(k as u32)).to_usize_wrapping().max(1)
}

impl MPoly {
    /// The coefficients of the powers of `var`, lowest first.
    pub fn coefficients(&self, var: usize) -> Vec<Self> {
        (0..=self.degree(var)).map(|power| self.coefficient(var, power)).collect()
    }

    pub fn from_coefficients(coefficients: Vec<Self>, var: usize) -> Self {
        Self::sum(coefficients.into_iter().enumerate().map(|(power, c)| c * Self::var(var).pow(power)))
    }

    /// The coefficient of the highest power of `var`.
    pub fn leading_in(&self, var: usize) -> Self {
        self.coefficient(var, self.degree(var))
    }

    /// Adds in pairs, so that a long sum takes nearly linear time.
    pub fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        let mut terms: Vec<Self> = terms.into_iter().collect();
        while terms.len() > 1 {
            terms = terms
                .chunks(2)
                .map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |second| &pair[0] + second))
                .collect();
        }
        terms.pop().unwrap_or_else(Self::zero)
    }

    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        factors.into_iter().fold(Self::int(1), |product, f| product * f)
    }

    /// The sum of `coefficients[i]` times variable `i`.
    pub fn linear(coefficients: &[Rational]) -> Self {
        Self::sum(coefficients.iter().enumerate().map(|(i, c)| Self::var(i).scaled(c)))
    }

    /// The product of the distinct irreducible factors.
    pub fn radical(&self) -> Self {
        Self::product(self.squarefree_factors().into_iter().map(|(factor, _)| factor))
    }

    pub fn is_squarefree(&self) -> bool {
        self.squarefree_factors().iter().all(|&(_, multiplicity)| multiplicity == 1)
    }

    /// A non-zero polynomial without the factors that it shares with the divisors.
    pub fn without(mut self, divisors: &[Self]) -> Self {
        for divisor in divisors.iter().filter(|divisor| !divisor.is_zero()) {
            let mut shared = self.gcd(divisor);
            while !shared.is_constant() {
                self = self / shared;
                shared = self.gcd(divisor);
            }
        }
        self
    }

    pub fn divides(&self, other: &Self) -> bool {
        other.quotient(self).is_some()
    }

    /// With each first variable renamed to the second, all at once.
    pub fn renamed(&self, names: &[(usize, usize)]) -> Self {
        let size = names.iter().map(|&(from, to)| from.max(to) + 1).max().unwrap_or(0);
        let rename = |(mut old, c): (Vec<usize>, Rational)| {
            old.resize(old.len().max(size), 0);
            let mut new = old.clone();
            names.iter().for_each(|&(from, _)| new[from] = 0);
            names.iter().for_each(|&(from, to)| new[to] += old[from]);
            (new, c)
        };
        Self::from_terms(self.terms().map(rename).collect())
    }

    /// `denominator^degree * self`, with `numerator / denominator` put for `var`.
    pub fn at_fraction(&self, var: usize, numerator: &Self, denominator: &Self, degree: usize) -> Self {
        let mut power = Self::int(1);
        (0..degree).rev().fold(self.coefficient(var, degree), |sum, k| {
            power = &power * denominator;
            sum * numerator + self.coefficient(var, k) * &power
        })
    }

    /// With one more variable, `var`, that makes it homogeneous of this degree.
    pub fn homogenized(&self, var: usize, degree: usize) -> Self {
        let fill = |(mut powers, c): (Vec<usize>, Rational)| {
            powers.resize(powers.len().max(var + 1), 0);
            powers[var] = degree - powers.iter().sum::<usize>();
            (powers, c)
        };
        Self::from_terms(self.terms().map(fill).collect())
    }

    /// The value at a homogeneous point, times its last coordinate to the total degree.
    pub fn at_point(&self, point: &[Self]) -> Self {
        self.homogenized(point.len() - 1, self.total_degree())
            .substitute(&point.iter().cloned().enumerate().collect::<Vec<_>>())
    }

    /// The remainder in `var` of `self` times a power of the divisor's leading coefficient: the
    /// power is one more than the difference of their degrees.
    pub fn pseudo_remainder(&self, divisor: &Self, var: usize) -> Self {
        let (degree, lead) = (divisor.degree(var), divisor.leading_in(var));
        (degree..=self.degree(var)).rev().fold(self.clone(), |rest, power| {
            &rest * &lead - rest.coefficient(var, power) * Self::var(var).pow(power - degree) * divisor
        })
    }

    /// The subresultant remainder sequence in `var` (Collins 1967), from the higher degree down.
    pub fn remainder_sequence(&self, other: &Self, var: usize) -> Vec<Self> {
        let mut sequence = vec![self.clone(), other.clone()];
        sequence.sort_by_key(|f| std::cmp::Reverse(f.degree(var)));
        let (mut g, mut h) = (Self::int(1), Self::int(1));
        while let [.., a, b] = &sequence[..]
            && b.degree(var) > 0
        {
            let drop = a.degree(var) - b.degree(var);
            let next = a.pseudo_remainder(b, var) / (g * h.pow(drop));
            g = b.leading_in(var);
            h = g.pow(drop) * &h / h.pow(drop);
            sequence.push(next);
        }
        sequence
    }
}

impl Poly {
    /// The real and the imaginary part of (1 + ix)^n.
    pub fn power_of_one_plus_ix(n: usize) -> [Self; 2] {
        let mut parts = [vec![Integer::new(); n + 1], vec![Integer::new(); n + 1]];
        for k in 0..=n {
            parts[k % 2][k] = Integer::from(Integer::binomial_u(n as u32, k as u32)) * [1, 1, -1, -1][k % 4];
        }
        parts.map(|part| Self::from_integers(&part))
    }

    /// The weights that combine the independent `columns` into the last of them.
    pub fn solve(columns: &[Self]) -> Vec<Rational> {
        let integers: Vec<Vec<Integer>> = columns.iter().map(Self::integers).collect();
        let row = |k: usize| integers.iter().map(|column| column.get(k).cloned().unwrap_or_default()).collect();
        let rows: Vec<Vec<Integer>> = (0..integers.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect();
        let kernel = Matrix::new(&rows, columns.len()).kernel().remove(0);
        let mut weights: Vec<Integer> =
            kernel.into_iter().zip(columns).map(|(weight, f)| weight * f.denominator()).collect();
        let scale = -weights.pop().expect("there is a weight for each column");
        weights.into_iter().map(|weight| (weight, scale.clone()).into()).collect()
    }

    /// Splits a non-zero polynomial into `square^2 * rest`, with `rest` square-free.
    pub fn split_square(&self) -> (Self, Self) {
        let root = self.squarefree_factors().iter().fold(Self::one(), |root, (f, power)| root * f.pow(power / 2));
        let rest = self / root.pow(2);
        (root, rest)
    }
}
