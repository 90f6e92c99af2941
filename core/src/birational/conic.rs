//! A point on a conic over Q, by minimisation and reduction of its form (Simon 2005).

use rug::{Integer, Rational};

use crate::algebra::polynomials::{S, T};
use crate::algebra::relations::small_kernel;
use crate::computation::error::refuse;
use crate::flint::{MPoly, Matrix, Poly, polynomial_determinant, prime_factors, sqrt_modulo};
use crate::notation::formula::split_square;

/// The largest composite number that is factored.
const MOST_BITS: u32 = 230;

pub type Vector = [Integer; 3];

/// A form up to scale, in a basis of a lattice.
struct Form {
    gram: [Vector; 3],
    basis: [Vector; 3],
}

fn dot(a: &Vector, b: &Vector) -> Integer {
    a.iter().zip(b).map(|(a, b)| Integer::from(a * b)).sum()
}

fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| Integer::from(&a[i] * &b[j]) - &a[j] * &b[i])
}

fn unit(axis: usize, length: &Integer) -> Vector {
    std::array::from_fn(|i| if i == axis { length.clone() } else { Integer::new() })
}

/// Three quadratics in t that parametrize a smooth conic, and the integer whose square root is
/// written s in them. There is none if the conic has a rational point, and it is positive if the
/// conic has a real one.
pub fn parametrize(conic: &MPoly) -> (Vec<MPoly>, Option<Integer>) {
    let mut form = Form::new(conic);
    // Each step divides the determinant, which is not zero, by the prime.
    primes_of(&form.determinant()).iter().for_each(|prime| while form.shed(prime) {});
    let in_polynomials = |v: &Vector| v.each_ref().map(|c| MPoly::constant(&c.into()));
    // A form of determinant ±1 that is reduced is so small that it has a zero in sight, if any.
    let small: Vec<Vector> =
        (0..125).map(|n| [25, 5, 1].map(|d| [0, 1, -1, 2, -2][n / d % 5].into())).skip(1).collect();
    let zero = form.reduce().or_else(|| small.iter().find(|v| form.pair(v, v).is_zero()).cloned());
    let (point, radicand) = zero.map_or_else(
        || {
            // Cut the conic with the simplest line; a real one if there is one.
            let mut vectors: Vec<Vector> =
                small.iter().filter(|v| v.iter().all(|c| c.significant_bits() < 2)).cloned().collect();
            vectors.extend(form.orthogonal());
            let discriminant = |u: &Vector, v: &Vector| form.pair(u, v).square() - form.pair(u, u) * form.pair(v, v);
            let lines = vectors
                .iter()
                .flat_map(|u| vectors.iter().map(move |v| (u, v)))
                .filter(|(u, v)| !discriminant(u, v).is_zero());
            let (u, v) = lines
                .min_by_key(|(u, v)| (discriminant(u, v).is_negative(), discriminant(u, v).abs()))
                .expect("a line");
            let (root, radicand) = split_square(&discriminant(u, v));
            let along_u = MPoly::var(S).scaled(&root.into()) - MPoly::constant(&form.pair(u, v).into());
            (
                [0, 1, 2]
                    .map(|i| &along_u * &in_polynomials(u)[i] + in_polynomials(v)[i].scaled(&form.pair(u, u).into())),
                Some(radicand),
            )
        },
        |zero| (in_polynomials(&zero), None),
    );
    // The other point on the line from there to a moving point of a coordinate line.
    let axis = (0..3)
        .filter(|&i| !point[i].is_zero())
        .min_by_key(|&i| (point[i].term_count(), point[i].bits()))
        .expect("a point");
    let moving = [0, 1, 2].map(|i| [MPoly::zero(), MPoly::var(T), MPoly::int(1)][(i + 3 - axis) % 3].clone());
    let pair = |a: &[MPoly; 3], b: &[MPoly; 3]| {
        MPoly::sum((0..9).map(|n| (&a[n / 3] * &b[n % 3]).scaled(&(&form.gram[n / 3][n % 3]).into())))
    };
    let other =
        [0, 1, 2].map(|i| pair(&moving, &moving) * &point[i] - MPoly::int(2) * pair(&point, &moving) * &moving[i]);
    ((0..3).map(|j| MPoly::sum((0..3).map(|i| other[i].scaled(&(&form.basis[i][j]).into())))).collect(), radicand)
}

/// The pole of a line: the point where the tangents at its points of the conic meet.
pub fn pole(conic: &MPoly, line: &MPoly) -> Vector {
    let line = line.primitive();
    Form::new(conic).pole(&[0, 1, 2].map(|i| line.derivative(i).leading().into_numer_denom().0))
}

/// The rational centres of the reflections that keep a smooth conic and another one: the singular points
/// of the members of their pencil, and the pole of a member that is a double line.
pub fn vertices(conic: &MPoly, other: &MPoly) -> Vec<Vector> {
    let (own, other) = (Form::new(conic), Form::new(other));
    let entry = |i: usize, j: usize| Poly::from_integers(&[other.gram[i][j].clone(), own.gram[i][j].clone()]);
    let pencil = [0, 1, 2].map(|i| (0..3).map(|j| entry(i, j)).collect::<Vec<Poly>>());
    let mut found = Vec::new();
    for (factor, _) in polynomial_determinant(&pencil).factors().iter().filter(|(factor, _)| factor.degree() == 1) {
        let root = -factor.coefficient(0) / factor.leading();
        let member = pencil.iter().map(|row| row.iter().map(|entry| entry.value(&root)).collect());
        let kernel = Matrix::of_conditions(member, 3).kernel();
        let points: Vec<Vector> = kernel.iter().map(|v| [0, 1, 2].map(|i| v[i].clone())).collect();
        if let [a, b] = &points[..] {
            found.push(own.pole(&cross(a, b)));
        }
        found.extend(points);
    }
    found
}

/// Like [`parametrize`], for a conic without a rational point. The square root multiplies only the
/// share of `centre`, so conjugation is the reflection in that point, and a form that the reflection
/// keeps becomes a multiple of a polynomial over Q.
pub fn parametrize_around(conic: &MPoly, centre: &Vector) -> (Vec<MPoly>, Integer) {
    let form = Form::new(conic);
    let polar = |v: &Vector| form.gram.each_ref().map(|row| dot(row, v));
    let other = |v: &Vector| primitive(cross(&polar(centre), &polar(v)));
    let c = form.pair(centre, centre);
    let kernel = small_kernel(&Matrix::new(&[polar(centre).to_vec()], 3), 3);
    let [u, v] = [0, 1].map(|which| [0, 1, 2].map(|i| kernel[which][i].clone()));
    // The centre, u and the other are orthogonal. So if the conic is real, one square is positive.
    let square = |e: &Vector| -form.pair(e, e) * &c;
    let choices = [u.clone(), v, other(&u)].into_iter();
    let first = choices.min_by_key(|e| (square(e).is_negative(), split_square(&square(e)).1.abs())).expect("three");
    let (second, (root, radicand)) = (other(&first), split_square(&square(&first)));
    // With a and b their values, a (a t² - b)² + b (2 a t)² = a (a t² + b)².
    let constant = |n: &Integer| MPoly::constant(&n.into());
    let [a, b] = [&first, &second].map(|e| constant(&form.pair(e, e)));
    let t = MPoly::var(T);
    let along_first = constant(&c) * (&a * t.pow(2) - &b);
    let along_second = constant(&c) * MPoly::int(2) * &a * &t;
    let along_centre = constant(&root) * MPoly::var(S) * (a * t.pow(2) + b);
    let coordinate = |i: usize| {
        &along_first * constant(&first[i]) + &along_second * constant(&second[i]) + &along_centre * constant(&centre[i])
    };
    ((0..3).map(coordinate).collect(), radicand)
}

fn primitive(v: Vector) -> Vector {
    let content = v.iter().fold(Integer::new(), |gcd, c| gcd.gcd(c));
    v.map(|c| c / &content)
}

fn primes_of(n: &Integer) -> Vec<Integer> {
    let split = |(factor, _): (Integer, u32)| {
        if factor.significant_bits() > MOST_BITS && factor.is_probably_prime(30) == rug::integer::IsPrime::No {
            refuse(format!(
                "deciding whether there is a rational point needs the factors of a number past the limit of {MOST_BITS} bits"
            ));
        }
        prime_factors(&factor, None)
    };
    prime_factors(n, Some(30)).into_iter().flat_map(split).map(|factor| factor.0).collect()
}

impl Form {
    fn new(conic: &MPoly) -> Self {
        let conic = conic.primitive();
        let gram =
            [0, 1, 2].map(|i| [0, 1, 2].map(|j| conic.derivative(i).derivative(j).leading().into_numer_denom().0));
        let mut form = Self { gram, basis: [0, 1, 2].map(|i| unit(i, &1.into())) };
        form.change(form.basis.clone());
        form
    }

    fn pair(&self, a: &Vector, b: &Vector) -> Integer {
        dot(a, &self.gram.each_ref().map(|row| dot(row, b)))
    }

    fn pole(&self, line: &Vector) -> Vector {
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

    /// Takes a prime out of the determinant once or twice, if that can be done. If the prime stays,
    /// the conic has no point over the p-adic numbers.
    fn shed(&mut self, p: &Integer) -> bool {
        if !self.determinant().is_divisible(p) {
            return false;
        }
        let normalised = |v: Vector| {
            let axis = v.iter().position(|c| !c.is_divisible(p))?;
            let inverse = v[axis].clone().invert(p).ok()?;
            Some((axis, v.map(|c| (c * &inverse).modulo(p))))
        };
        let kernel =
            [(0, 1), (0, 2), (1, 2)].into_iter().find_map(|(i, j)| normalised(cross(&self.gram[i], &self.gram[j])));
        let line = match kernel {
            None => self.gram.iter().cloned().find_map(normalised),
            Some((axis, v)) if self.determinant().is_divisible(&p.clone().square()) => {
                self.change([0, 1, 2].map(|i| if i == axis { v.clone() } else { unit(i, p) }));
                return true;
            }
            Some((axis, v)) => {
                let (i, j) = ((axis + 1) % 3, (axis + 2) % 3);
                let (a, b, c) = (&self.gram[i][i], &self.gram[i][j], &self.gram[j][j]);
                let mut zero = unit(i, &1.into());
                if !a.is_divisible(p) {
                    let Some(root) = sqrt_modulo(&(b.clone().square() - a * c), p) else { return false };
                    (zero[i], zero[j]) = (root - b, a.clone());
                }
                normalised(cross(&v, &zero))
            }
        };
        // The form vanishes modulo p on this line.
        let (axis, line) = line.expect("a primitive form has a rank");
        self.change([0, 1, 2].map(|i| {
            let mut row = unit(i, &1.into());
            row[axis] = if i == axis { p.clone() } else { -line[i].clone() };
            row
        }));
        true
    }

    /// Multiples of the Gram-Schmidt vectors, unless an earlier one is a zero of the form.
    fn orthogonal(&self) -> [Vector; 3] {
        let g = &self.gram;
        [unit(0, &1.into()), [-g[0][1].clone(), g[0][0].clone(), Integer::new()], cross(&g[0], &g[1])]
    }

    /// LLL with the absolute values of the form. Returns a zero if it meets one. It ends because each
    /// swap shrinks the product of the leading minors, a non-zero integer, by a fixed factor.
    fn reduce(&mut self) -> Option<Vector> {
        loop {
            let stars = self.orthogonal();
            if let Some(zero) = stars.iter().find(|v| self.pair(v, v).is_zero()) {
                return Some(zero.clone());
            }
            let one = Integer::from(1);
            let length = |i: usize| Rational::from((self.pair(&stars[i], &stars[i]), stars[i][i].clone().square()));
            let share = |i: usize, j: usize| {
                Rational::from((self.pair(&unit(i, &one), &stars[j]), stars[j][j].clone())) / length(j)
            };
            let mut rows = [0, 1, 2].map(|i| unit(i, &one));
            if let Some((i, j)) =
                [(1, 0), (2, 1), (2, 0)].into_iter().find(|&(i, j)| share(i, j).abs() > Rational::from((1, 2)))
            {
                rows[i][j] = -share(i, j).round().into_numer_denom().0;
            } else {
                let shrinks = |&i: &usize| {
                    (length(i) + share(i, i - 1).square() * length(i - 1)).abs() * 100u32 < length(i - 1).abs() * 99u32
                };
                let i = [1, 2].into_iter().find(shrinks)?;
                rows.swap(i - 1, i);
            }
            self.change(rows);
        }
    }
}
