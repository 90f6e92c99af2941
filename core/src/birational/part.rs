//! An irreducible component in any number of variables, and the steps that gather equations for it.

use super::absolute::absolute_factors;
use super::forms::monomial;
use crate::algebra::polynomials::X;
use crate::algebra::relations::{Image, conditions, monomials};
use crate::flint::{MPoly, Matrix};

/// An irreducible component, as the image of a simpler set.
#[derive(Clone)]
pub struct Part {
    /// Homogeneous, in the user's coordinates.
    pub map: Vec<MPoly>,
    /// The equation of the simpler set; there is none for a line.
    pub domain: Vec<MPoly>,
    /// A birational plane curve; `None` for a finite set.
    pub shadow: Option<MPoly>,
}

impl Part {
    pub fn is_finite(&self) -> bool {
        self.shadow.is_none()
    }

    pub fn complex_components(&self) -> usize {
        self.shadow.as_ref().map_or(self.domain[0].degree(X), absolute_factors)
    }

    pub fn lies_on(&self, f: &MPoly) -> bool {
        self.domain.iter().fold(f.at_point(&self.map), |value, modulus| value % modulus).is_zero()
    }

    pub fn image(&self) -> Image<'_> {
        Image::new(&self.map, &self.domain)
    }
}

/// Adds an equation. On a plane, it does without one variable.
pub fn extend(equations: &mut Vec<MPoly>, candidate: MPoly) {
    let planes = equations.iter().filter(|f| f.total_degree() == 1);
    equations.push(planes.fold(candidate, |g, plane| g % plane).primitive());
}

/// The candidates of this degree that are not plain consequences of the equations, or of each other.
pub fn fresh(candidates: Vec<MPoly>, equations: &[MPoly], variables: usize, degree: usize) -> Vec<MPoly> {
    let mut columns = Vec::new();
    for g in equations {
        for powers in monomials(variables + 1, degree - g.total_degree()) {
            columns.push(monomial(&powers[..variables]) * g);
        }
    }
    let known = columns.len();
    columns.extend(candidates);
    let pivots = Matrix::of_conditions(conditions(&columns), columns.len()).pivots();
    pivots.into_iter().filter(|&i| i >= known).map(|i| columns[i].clone()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xyz;

    #[test]
    fn a_combination_of_multiples_is_not_fresh() {
        let [x, y, z] = xyz();
        let candidates = vec![&x * &z, &x * &y, &x * &y + z.pow(2)];
        assert_eq!(fresh(candidates, &[z], 3, 2), [x * y]);
    }
}
