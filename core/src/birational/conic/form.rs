//! Ternary quadratic forms over Z, and their minimisation and reduction (Simon 2005).

use rug::{Integer, Rational};

use crate::computation::error::refuse;
use crate::flint::{MPoly, prime_factors, sqrt_modulo};

/// The largest composite number that is factored.
const MOST_BITS: u32 = 230;

pub type Vector = [Integer; 3];

pub fn dot(a: &Vector, b: &Vector) -> Integer {
    a.iter().zip(b).map(|(a, b)| Integer::from(a * b)).sum()
}

pub fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| Integer::from(&a[i] * &b[j]) - &a[j] * &b[i])
}

pub fn primitive(v: Vector) -> Vector {
    let content = v.iter().fold(Integer::new(), |gcd, c| gcd.gcd(c));
    v.map(|c| c / &content)
}

fn unit(axis: usize, length: &Integer) -> Vector {
    std::array::from_fn(|i| if i == axis { length.clone() } else { Integer::new() })
}

fn identity() -> [Vector; 3] {
    [0, 1, 2].map(|i| unit(i, &1.into()))
}

fn primes_of(n: &Integer) -> Vec<Integer> {
    let mut primes = Vec::new();
    for (factor, _) in prime_factors(n, Some(30)) {
        if factor.significant_bits() > MOST_BITS && factor.is_probably_prime(30) == rug::integer::IsPrime::No {
            refuse(format!(
                "deciding whether there is a rational point needs the factors of a number past the limit of {MOST_BITS} bits"
            ));
        }
        primes.extend(prime_factors(&factor, None).into_iter().map(|(prime, _)| prime));
    }
    primes
}

/// A point or a line of the projective plane modulo a prime.
struct Residue {
    vector: Vector,
    /// Its first coordinate that is not 0, which is 1.
    axis: usize,
}

impl Residue {
    /// `None` if the prime divides the vector.
    fn new(vector: Vector, p: &Integer) -> Option<Self> {
        let axis = vector.iter().position(|c| !c.is_divisible(p))?;
        let inverse = vector[axis].clone().invert(p).ok()?;
        Some(Self { vector: vector.map(|c| (c * &inverse).modulo(p)), axis })
    }

    /// A basis of the integer vectors that reduce to this point. It has index p².
    fn lattice_of_point(&self, p: &Integer) -> [Vector; 3] {
        [0, 1, 2].map(|i| if i == self.axis { self.vector.clone() } else { unit(i, p) })
    }

    /// A basis of those that reduce to points of this line. It has index p.
    fn lattice_of_line(&self, p: &Integer) -> [Vector; 3] {
        let mut rows = identity();
        for (i, row) in rows.iter_mut().enumerate() {
            row[self.axis] = if i == self.axis { p.clone() } else { -self.vector[i].clone() };
        }
        rows
    }
}

/// A form up to scale, in a basis of a lattice.
pub struct Form {
    /// Its entries are coprime.
    pub gram: [Vector; 3],
    /// In the coordinates of the conic.
    pub basis: [Vector; 3],
}

impl Form {
    pub fn new(conic: &MPoly) -> Self {
        let conic = conic.primitive();
        let entry = |i: usize, j: usize| conic.derivative(i).derivative(j).leading().numer().clone();
        let mut form = Self { gram: [0, 1, 2].map(|i| [0, 1, 2].map(|j| entry(i, j))), basis: identity() };
        form.change(identity());
        form
    }

    /// The line of the points that are orthogonal to one.
    pub fn polar(&self, point: &Vector) -> Vector {
        self.gram.each_ref().map(|row| dot(row, point))
    }

    pub fn pair(&self, a: &Vector, b: &Vector) -> Integer {
        dot(a, &self.polar(b))
    }

    pub fn value(&self, v: &Vector) -> Integer {
        self.pair(v, v)
    }

    pub fn pole(&self, line: &Vector) -> Vector {
        primitive([(1, 2), (2, 0), (0, 1)].map(|(i, j)| dot(&cross(&self.gram[i], &self.gram[j]), line)))
    }

    fn determinant(&self) -> Integer {
        dot(&self.gram[0], &cross(&self.gram[1], &self.gram[2]))
    }

    /// Passes to the lattice with these rows, and divides the form by its content.
    fn change(&mut self, rows: [Vector; 3]) {
        let gram = rows.each_ref().map(|a| rows.each_ref().map(|b| self.pair(a, b)));
        let content = gram.iter().flatten().fold(Integer::new(), |gcd, c| gcd.gcd(c));
        self.gram = gram.map(|row| row.map(|c| c / &content));
        self.basis = rows.map(|row| [0, 1, 2].map(|j| dot(&row, &self.basis.each_ref().map(|old| old[j].clone()))));
    }

    /// Takes from the determinant every prime that can be taken. Each step divides the determinant, which is
    /// not zero, by the prime.
    pub fn minimise(&mut self) {
        for prime in primes_of(&self.determinant()) {
            while let Some(rows) = self.lattice_that_sheds(&prime) {
                self.change(rows);
            }
        }
    }

    /// A lattice on which the form, divided by its content, has the prime less often in its determinant.
    /// If there is none and the prime is still there, the conic has no point over the p-adic numbers.
    fn lattice_that_sheds(&self, p: &Integer) -> Option<[Vector; 3]> {
        let determinant = self.determinant();
        if !determinant.is_divisible(p) {
            return None;
        }
        let Some(vertex) = self.only_singular_point(p) else {
            // The conic is a double line modulo p.
            let line = self.gram.iter().find_map(|row| Residue::new(row.clone(), p));
            return Some(line.expect("the entries are coprime").lattice_of_line(p));
        };
        if determinant.is_divisible(&p.clone().square()) {
            return Some(vertex.lattice_of_point(p));
        }
        Some(self.line_through(&vertex, p)?.lattice_of_line(p))
    }

    /// For a form that is degenerate modulo p: its kernel there, or `None` if its rank is 1.
    fn only_singular_point(&self, p: &Integer) -> Option<Residue> {
        [(0, 1), (0, 2), (1, 2)].into_iter().find_map(|(i, j)| Residue::new(cross(&self.gram[i], &self.gram[j]), p))
    }

    /// One of the two lines of which the conic consists modulo p; `None` if they are conjugate.
    fn line_through(&self, vertex: &Residue, p: &Integer) -> Option<Residue> {
        // They cut a coordinate line that misses the vertex in the zeros of a binary form.
        let (i, j) = ((vertex.axis + 1) % 3, (vertex.axis + 2) % 3);
        let (a, b, c) = (&self.gram[i][i], &self.gram[i][j], &self.gram[j][j]);
        let mut zero = unit(i, &1.into());
        if !a.is_divisible(p) {
            let root = sqrt_modulo(&(b.clone().square() - a * c), p)?;
            (zero[i], zero[j]) = (root - b, a.clone());
        }
        Some(Residue::new(cross(&vertex.vector, &zero), p).expect("the zero is not the vertex"))
    }

    /// Multiples of the Gram-Schmidt vectors, unless an earlier one is a zero of the form.
    pub fn orthogonal(&self) -> [Vector; 3] {
        let g = &self.gram;
        [unit(0, &1.into()), [-g[0][1].clone(), g[0][0].clone(), Integer::new()], cross(&g[0], &g[1])]
    }

    /// LLL with the absolute values of the form. Returns a zero if it meets one. It ends because each
    /// swap shrinks the product of the leading minors, a non-zero integer, by a fixed factor.
    pub fn reduce(&mut self) -> Option<Vector> {
        loop {
            let stars = self.orthogonal();
            if let Some(zero) = stars.iter().find(|v| self.value(v).is_zero()) {
                return Some(zero.clone());
            }
            let rows = self.better_basis(&stars)?;
            self.change(rows);
        }
    }

    /// One step of LLL, from the multiples of the Gram-Schmidt vectors. `None` if the form is reduced.
    fn better_basis(&self, stars: &[Vector; 3]) -> Option<[Vector; 3]> {
        let length = |i: usize| Rational::from((self.value(&stars[i]), stars[i][i].clone().square()));
        let mu = |i: usize, j: usize| Rational::from((dot(&self.gram[i], &stars[j]), stars[j][j].clone())) / length(j);
        let mut rows = identity();
        for (i, j) in [(1, 0), (2, 1), (2, 0)] {
            if mu(i, j).abs() > Rational::from((1, 2)) {
                rows[i][j] = -mu(i, j).round().numer().clone();
                return Some(rows);
            }
        }
        // Lovász's condition.
        for i in [1, 2] {
            let swapped = length(i) + mu(i, i - 1).square() * length(i - 1);
            if swapped.abs() * 100u32 < length(i - 1).abs() * 99u32 {
                rows.swap(i - 1, i);
                return Some(rows);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xyz};

    /// The size of the determinant of a x² + b y² + c z², once it is minimised.
    fn least_determinant(diagonal: [i64; 3]) -> Integer {
        let mut form = Form::new(&MPoly::sum((0..3).map(|i| int(diagonal[i]) * MPoly::var(i).pow(2))));
        form.minimise();
        form.determinant().abs()
    }

    #[test]
    fn an_odd_prime_stays_only_where_the_conic_has_no_local_point() {
        // -1 is a square modulo 5, and not modulo 3.
        assert_eq!(least_determinant([1, 1, -5]), 1);
        assert_eq!(least_determinant([1, 1, -15]), 3);
        // The rank modulo 3 is 2, and then 1.
        assert_eq!(least_determinant([1, 1, -9]), 1);
        assert_eq!(least_determinant([1, 3, -3]), 1);
    }

    #[test]
    fn reduction_finds_the_sum_of_three_squares() {
        let [x, y, z] = xyz();
        let mut form = Form::new(&((x + int(7) * &y).pow(2) + (y - int(5) * &z).pow(2) + z.pow(2)));
        assert_eq!(form.reduce(), None);
        assert_eq!(form.gram, identity());
    }
}
