//! The polynomials that vanish on the image of a rational map, by exact linear algebra. Unlike
//! resultants, this brings in no extraneous factors.

use std::collections::BTreeMap;

use rug::{Integer, Rational};

use crate::error::refuse;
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

/// For each degree from 1 on, a basis of the polynomials up to that degree that vanish on the image.
/// `map` is homogeneous, with the denominator last. Its domain is given by `moduli`, whose leading
/// monomials are coprime, and of which none brings back the leading monomial of an earlier one.
pub fn relations<'a>(map: &'a [MPoly], moduli: &'a [MPoly]) -> impl Iterator<Item = Vec<MPoly>> + 'a {
    let mut values = BTreeMap::from([(vec![0; map.len()], MPoly::int(1))]);
    (1..).map(move |degree| {
        let powers = monomials(map.len(), degree);
        if powers.len() > MOST_MONOMIALS {
            refuse(format!(
                "the implicit equation has degree {degree} or more, past the limit of {MOST_MONOMIALS} terms"
            ));
        }
        let columns = crate::progress::map("finding implicit equations", &powers, |powers| {
            let mut lower = powers.clone();
            let factor = lower.iter().rposition(|&e| e > 0).expect("a positive degree");
            lower[factor] -= 1;
            moduli.iter().fold(&values[&lower] * &map[factor], |f, modulus| f % modulus)
        });
        let kernel = small_kernel(&Matrix::of_conditions(conditions(&columns), columns.len()), columns.len());
        values = powers.iter().cloned().zip(columns).collect();
        let affine = |weights: Vec<Integer>| {
            MPoly::from_terms(
                powers.iter().zip(weights).map(|(e, c)| (e[..map.len() - 1].to_vec(), c.into())).collect(),
            )
        };
        kernel.into_iter().map(|weights| affine(weights).primitive()).collect()
    })
}

/// The relations of least degree.
pub fn lowest_relations(map: &[MPoly], moduli: &[MPoly]) -> Vec<MPoly> {
    relations(map, moduli).find(|found| !found.is_empty()).expect("the degrees do not end")
}
