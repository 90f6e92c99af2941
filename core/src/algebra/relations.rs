//! The polynomials that vanish on the image of a rational map, by exact linear algebra. Unlike
//! resultants, this brings in no extraneous factors.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::computation::error::refuse;
use crate::flint::{MPoly, Matrix};

/// The most unknown coefficients in one linear system.
const MOST_MONOMIALS: usize = 2500;

/// The exponents of the monomials of one degree.
pub fn monomials(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    if variables == 1 {
        return vec![vec![degree]];
    }
    (0..=degree)
        .rev()
        .flat_map(|first| {
            monomials(variables - 1, degree - first).into_iter().map(move |rest| [vec![first], rest].concat())
        })
        .collect()
}

/// One row for each monomial: the conditions that a combination of the polynomials be zero.
pub fn conditions(polynomials: &[MPoly]) -> Vec<Vec<Rational>> {
    let mut rows = BTreeMap::new();
    for (column, f) in polynomials.iter().enumerate() {
        for (powers, c) in f.terms() {
            rows.entry(powers).or_insert_with(|| vec![Rational::new(); polynomials.len()])[column] = c;
        }
    }
    rows.into_values().collect()
}

pub fn weighted_sum(weights: &[Integer], polynomials: &[MPoly]) -> MPoly {
    MPoly::sum(weights.iter().zip(polynomials).map(|(weight, f)| f.scaled(&weight.into())))
}

/// A basis with small coefficients of the solutions of linear conditions.
pub fn small_kernel(conditions: &Matrix, columns: usize) -> Vec<Vec<Integer>> {
    let kernel = conditions.kernel();
    if kernel.len() < 2 { kernel } else { Matrix::new(&kernel, columns).saturated().rows() }
}

/// The image of a map, with the monomials of one degree in the map's entries.
pub struct Image<'a> {
    map: &'a [MPoly],
    moduli: &'a [MPoly],
    monomials: BTreeMap<Vec<usize>, MPoly>,
}

impl<'a> Image<'a> {
    /// `map` is homogeneous, with the denominator last. Its domain is given by `moduli`, whose leading
    /// monomials are coprime, and of which none brings back the leading monomial of an earlier one.
    pub fn new(map: &'a [MPoly], moduli: &'a [MPoly]) -> Self {
        Self { map, moduli, monomials: BTreeMap::from([(vec![0; map.len()], MPoly::int(1))]) }
    }

    /// Passes to the monomials of the next degree, and gives the conditions that a combination vanish.
    fn raise(&mut self, powers: &[Vec<usize>]) -> Vec<Vec<Rational>> {
        let columns = crate::computation::progress::map("finding implicit equations", powers, |powers| {
            let mut lower = powers.clone();
            let factor = lower.iter().rposition(|&e| e > 0).expect("the degree has been raised above 0");
            lower[factor] -= 1;
            self.moduli.iter().fold(&self.monomials[&lower] * &self.map[factor], |f, modulus| f % modulus)
        });
        let rows = conditions(&columns);
        self.monomials = powers.iter().cloned().zip(columns).collect();
        rows
    }
}

/// The polynomials that vanish on one or more images in one space, one degree after another.
pub struct Relations<'a> {
    images: Vec<Image<'a>>,
    degree: usize,
}

impl<'a> Relations<'a> {
    pub fn new(images: Vec<Image<'a>>) -> Self {
        Self { images, degree: 0 }
    }

    /// A basis of the relations up to the next degree, from 1 on. It refuses past a limit.
    pub fn raise(&mut self) -> Vec<MPoly> {
        self.degree += 1;
        let dimension = self.images[0].map.len() - 1;
        let powers = monomials(dimension + 1, self.degree);
        if powers.len() > MOST_MONOMIALS {
            refuse(format!(
                "the implicit equation has degree {} or more, past the limit of {MOST_MONOMIALS} terms",
                self.degree
            ));
        }
        let rows: Vec<_> = self.images.iter_mut().flat_map(|image| image.raise(&powers)).collect();
        let kernel = small_kernel(&Matrix::of_conditions(rows, powers.len()), powers.len());
        let affine = |weights: Vec<Integer>| {
            MPoly::from_terms(powers.iter().zip(weights).map(|(e, c)| (e[..dimension].to_vec(), c.into())).collect())
        };
        kernel.into_iter().map(|weights| affine(weights).primitive()).collect()
    }
}

/// The relations of least degree. There are some, as the image must not fill its space.
pub fn lowest_relations(map: &[MPoly], moduli: &[MPoly]) -> Vec<MPoly> {
    let mut relations = Relations::new(vec![Image::new(map, moduli)]);
    loop {
        let found = relations.raise();
        if !found.is_empty() {
            return found;
        }
    }
}
