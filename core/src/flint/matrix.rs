//! Linear algebra over the integers, polynomials and balls.

use flint3_sys::*;
use rug::{Integer, Rational};

use super::integers::{Fmpz, load, store};
use super::{Ball, Poly, initialised};

/// A matrix of integers.
pub struct Matrix(fmpz_mat_struct);

impl Matrix {
    fn zero(rows: usize, columns: usize) -> Self {
        Self(unsafe { initialised(|m| fmpz_mat_init(m, rows as slong, columns as slong)) })
    }

    pub fn new(rows: &[Vec<Integer>], columns: usize) -> Self {
        let matrix = Self::zero(rows.len(), columns);
        for (i, row) in rows.iter().enumerate() {
            assert_eq!(row.len(), columns);
            for (j, entry) in row.iter().enumerate() {
                unsafe { store(fmpz_mat_entry(&matrix.0, i as slong, j as slong), entry) }
            }
        }
        matrix
    }

    /// The matrix whose rows are these, each scaled to coprime integers.
    pub fn of_conditions(rows: impl IntoIterator<Item = Vec<Rational>>, columns: usize) -> Self {
        let scaled = |row: Vec<Rational>| {
            let mut entries = Poly::from_rationals(&row).primitive().integers();
            entries.resize(columns, Integer::new());
            entries
        };
        Self::new(&rows.into_iter().map(scaled).collect::<Vec<_>>(), columns)
    }

    fn entry(&self, i: slong, j: slong) -> Integer {
        unsafe { load(fmpz_mat_entry(&self.0, i, j)) }
    }

    pub fn rows(&self) -> Vec<Vec<Integer>> {
        (0..self.0.r).map(|i| (0..self.0.c).map(|j| self.entry(i, j)).collect()).collect()
    }

    /// A basis over Q of the vectors that the matrix sends to zero, each with coprime entries.
    pub fn kernel(&self) -> Vec<Vec<Integer>> {
        let size = self.0.c as usize;
        let basis = self.lifted_kernel().unwrap_or_else(|| {
            let mut columns = Self::zero(size, size);
            let nullity = unsafe { fmpz_mat_nullspace(&mut columns.0, &self.0) };
            columns.transposed().rows()[..nullity as usize].to_vec()
        });
        let primitive = |vector: Vec<Integer>| {
            let gcd = vector.iter().fold(Integer::new(), |gcd, c| gcd.gcd(c));
            vector.into_iter().map(|c| c / &gcd).collect()
        };
        basis.into_iter().map(primitive).collect()
    }

    /// By Dixon's p-adic method, which takes as long as the answer is large: answers here are mostly
    /// far smaller than the minors. `None` if the prime hid some of the rank.
    fn lifted_kernel(&self) -> Option<Vec<Vec<Integer>>> {
        let (size, bound) = (self.0.c as usize, self.pivots());
        let free: Vec<usize> = (0..size).filter(|column| !bound.contains(column)).collect();
        // The bound columns times the solution are the free ones times the scale.
        let (mut solution, mut scale) = (Self::zero(bound.len(), free.len()), Fmpz::new(&1.into()));
        if !bound.is_empty() && !free.is_empty() {
            let rows = self.transposed().pivots();
            let (square, targets) = (self.submatrix(&rows, &bound), self.submatrix(&rows, &free));
            let solved = unsafe { fmpz_mat_solve_dixon_den(&mut solution.0, &mut scale.0, &square.0, &targets.0) };
            assert!(solved != 0, "a matrix that is regular modulo a prime is regular");
        }
        let mut basis = vec![vec![Integer::new(); size]; free.len()];
        for (k, vector) in basis.iter_mut().enumerate() {
            vector[free[k]] = scale.get();
            for (i, &pivot) in bound.iter().enumerate() {
                vector[pivot] = -solution.entry(i as slong, k as slong);
            }
        }
        self.sends_to_zero(&basis).then_some(basis)
    }

    fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Self {
        let row = |&i: &usize| columns.iter().map(|&j| self.entry(i as slong, j as slong)).collect();
        Self::new(&rows.iter().map(row).collect::<Vec<_>>(), columns.len())
    }

    fn sends_to_zero(&self, vectors: &[Vec<Integer>]) -> bool {
        let columns = Self::new(vectors, self.0.c as usize).transposed();
        let mut product = Self::zero(self.0.r as usize, vectors.len());
        unsafe {
            fmpz_mat_mul(&mut product.0, &self.0, &columns.0);
            fmpz_mat_is_zero(&product.0) != 0
        }
    }

    fn transposed(&self) -> Self {
        let mut transposed = Self::zero(self.0.c as usize, self.0.r as usize);
        unsafe { fmpz_mat_transpose(&mut transposed.0, &self.0) };
        transposed
    }

    /// The dimension of the kernel modulo a fixed prime, which is at least that over Q.
    pub fn nullity_bound(&self) -> usize {
        self.0.c as usize - self.pivots().len()
    }

    /// The columns that are independent of those before them, modulo a fixed prime.
    pub fn pivots(&self) -> Vec<usize> {
        unsafe {
            let mut reduced = initialised(|m| nmod_mat_init(m, self.0.r, self.0.c, (1 << 61) - 1));
            fmpz_mat_get_nmod_mat(&mut reduced, &self.0);
            let rank = nmod_mat_rref(&mut reduced);
            let pivots =
                (0..rank).filter_map(|i| (0..self.0.c).position(|j| nmod_mat_get_entry(&reduced, i, j) != 0)).collect();
            nmod_mat_clear(&mut reduced);
            pivots
        }
    }

    /// An LLL-reduced basis of the lattice of the rows, which must be independent.
    pub fn reduced(mut self) -> Self {
        unsafe {
            let settings = initialised(|s| fmpz_lll_context_init_default(s));
            fmpz_lll(&mut self.0, std::ptr::null_mut(), &settings);
        }
        self
    }

    /// A reduced basis of all the integer vectors in the span over Q of the independent rows.
    pub fn saturated(&self) -> Self {
        // If H is a basis of the lattice of the columns, then H^-1 * self has the wanted rows.
        let (rank, size) = (self.0.r as usize, self.0.c as usize);
        let mut normal = Self::zero(size, rank);
        let (mut answer, mut denominator) = (Self::zero(rank, size), Fmpz(0));
        unsafe {
            fmpz_mat_hnf(&mut normal.0, &self.transposed().0);
            let basis: Vec<Vec<Integer>> =
                (0..self.0.r).map(|i| (0..self.0.r).map(|j| normal.entry(j, i)).collect()).collect();
            assert!(fmpz_mat_solve(&mut answer.0, &mut denominator.0, &Self::new(&basis, rank).0, &self.0) != 0);
            fmpz_mat_scalar_divexact_fmpz(&mut answer.0, &answer.0, &denominator.0);
        }
        answer.reduced()
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        unsafe { fmpz_mat_clear(&mut self.0) }
    }
}

/// The determinant of a square matrix of polynomials with integer coefficients.
pub fn polynomial_determinant(rows: &[Vec<Poly>]) -> Poly {
    assert!(rows.iter().all(|row| row.len() == rows.len() && row.iter().all(|entry| entry.denominator() == 1)));
    unsafe {
        let mut matrix = initialised(|m| fmpz_poly_mat_init(m, rows.len() as slong, rows.len() as slong));
        for (i, row) in rows.iter().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                fmpz_poly_set(fmpz_poly_mat_entry(&matrix, i as slong, j as slong), &entry.numerator());
            }
        }
        let mut determinant = initialised(|f| fmpz_poly_init(f));
        fmpz_poly_mat_det(&mut determinant, &matrix);
        let answer = Poly::make(|f| fmpq_poly_set_fmpz_poly(f, &determinant));
        fmpz_poly_clear(&mut determinant);
        fmpz_poly_mat_clear(&mut matrix);
        answer
    }
}

/// Encloses the solution of a square system, if this precision shows that it is regular. Each row
/// ends with its right-hand side.
pub fn solve_balls(rows: &[Vec<Ball>], precision: u32) -> Option<Vec<Ball>> {
    assert!(rows.iter().all(|row| row.len() == rows.len() + 1));
    let size = rows.len() as slong;
    unsafe {
        let [mut a, mut b, mut x] = [size, 1, 1].map(|columns| initialised(|m| arb_mat_init(m, size, columns)));
        for (i, row) in (0..).zip(rows) {
            for (j, entry) in (0..).zip(row) {
                let to = if j < size { arb_mat_entry_ptr(&mut a, i, j) } else { arb_mat_entry_ptr(&mut b, i, 0) };
                arb_set(to, &entry.raw);
            }
        }
        let solved = arb_mat_solve(&mut x, &a, &b, precision.into()) != 0;
        let answer = solved.then(|| {
            (0..size).map(|i| Ball::make(precision, |to, _| arb_set(to, arb_mat_entry_ptr(&mut x, i, 0)))).collect()
        });
        for matrix in [&mut a, &mut b, &mut x] {
            arb_mat_clear(matrix);
        }
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix<const N: usize>(rows: &[[i64; N]]) -> Matrix {
        Matrix::new(&rows.iter().map(|row| row.map(Integer::from).to_vec()).collect::<Vec<_>>(), N)
    }

    #[test]
    fn rank_that_the_prime_hides_is_found() {
        let hidden = matrix(&[[1, 1], [1, 1 << 61]]);
        assert_eq!(hidden.nullity_bound(), 1);
        assert!(hidden.kernel().is_empty());
        assert_eq!(matrix(&[[2, 4], [3, 6]]).lifted_kernel().map(|basis| basis.len()), Some(1));
    }

    #[test]
    fn saturating_finds_the_integer_vectors_between_the_rows() {
        // The rows span a sublattice of index 2 in that of the plane z = 0.
        let mut rows = matrix(&[[1, 1, 0], [1, -1, 0]]).saturated().rows();
        rows.iter_mut().flatten().for_each(Integer::abs_mut);
        rows.sort();
        assert_eq!(rows, [[0, 1, 0], [1, 0, 0]]);
    }
}
