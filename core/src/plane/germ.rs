//! The multiplicity and type of a singular point of an implicit plane curve.

use super::analysis::Line;
use crate::algebra::fibre::Fibre;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::flint::MPoly;
use crate::sweep::Germ;

/// `f` is the whole square-free equation, and `root` a singular point on the line.
pub fn classify(f: &MPoly, field: &RealField, line: &Line, root: usize) -> Germ {
    // A lone double root is a point A_k, and k is its Milnor number.
    if line.fibre.repeated.degree == 1
        && !line.is_covered
        && let Some(milnor) = line.milnor_sum()
    {
        return match milnor {
            1 => Germ::TwoTangents,
            2 => Germ::Cusp,
            _ => Germ::Degenerate(Some(milnor)),
        };
    }
    let point = SingularPoint { fibre: &line.fibre, root, field };
    let second = next_partials(&next_partials(std::slice::from_ref(f)));
    match point.multiplicity(&second) {
        2 => point.double_point(&second),
        multiplicity => Germ::Multiple(multiplicity),
    }
}

/// From the partial derivatives of one order to those of the next, by ascending order in y.
fn next_partials(partials: &[MPoly]) -> Vec<MPoly> {
    [partials[0].derivative(X)].into_iter().chain(partials.iter().map(|g| g.derivative(Y))).collect()
}

struct SingularPoint<'a> {
    fibre: &'a Fibre,
    root: usize,
    field: &'a RealField,
}

impl SingularPoint<'_> {
    /// Enclosures get their chance on each polynomial before any algebra.
    fn all_vanish(&self, polynomials: &[MPoly]) -> bool {
        let over_field = |g: &MPoly| RealBivariate::over_field(&self.field.reduce(g.clone()), X, Y, self.field);
        let polynomials: Vec<RealBivariate> = polynomials.iter().map(over_field).collect();
        !polynomials.iter().any(|g| self.fibre.is_plainly_off(g, self.root))
            && polynomials.iter().all(|g| self.fibre.vanishes(g, self.root))
    }

    /// The least order of a partial derivative that does not vanish. It is at most the degree.
    fn multiplicity(&self, second: &[MPoly]) -> usize {
        let (mut order, mut partials) = (2, second.to_vec());
        while self.all_vanish(&partials) {
            (order, partials) = (order + 1, next_partials(&partials));
        }
        order
    }

    fn double_point(&self, second: &[MPoly]) -> Germ {
        let (xx, xy, yy) = (&second[0], &second[1], &second[2]);
        if !self.all_vanish(&[xx * yy - xy.pow(2)]) {
            return Germ::TwoTangents;
        }
        // The tangent is the kernel of the Hessian, and each row gives it or zero. The cusp is ordinary
        // if the cubic terms do not vanish along it.
        let third = next_partials(second);
        if self.all_vanish(&[cubic_form(&third, xy, &-xx), cubic_form(&third, yy, &-xy)]) {
            Germ::Degenerate(None)
        } else {
            Germ::Cusp
        }
    }
}

/// The third derivative in the direction (a, b), from the third partials.
fn cubic_form(third: &[MPoly], a: &MPoly, b: &MPoly) -> MPoly {
    let binomials = [1, 3, 3, 1];
    MPoly::sum((0..=3).map(|k| MPoly::int(binomials[k]) * &third[k] * a.pow(3 - k) * b.pow(k)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};
    use crate::plane::analysis::Analysis;
    use crate::plane::projection::Projection;

    /// That of the lowest point over x = 0.
    fn germ(f: &MPoly) -> Germ {
        let field = RealField::default();
        let lines = Analysis::new(Projection::new(f, &field, &[])).lines;
        classify(f, &field, lines.iter().find(|line| line.fibre.x.is_zero()).unwrap(), 0)
    }

    #[test]
    fn a_lone_double_root_is_named_by_its_milnor_number() {
        let [x, y] = xy();
        let germs = [2, 3, 6].map(|power| germ(&(y.pow(2) - x.pow(power))));
        assert_eq!(germs, [Germ::TwoTangents, Germ::Cusp, Germ::Degenerate(Some(5))]);
    }

    #[test]
    fn with_a_vertical_tangent_the_derivatives_decide() {
        let [x, y] = xy();
        assert_eq!(germ(&(x.pow(2) - y.pow(3))), Germ::Cusp);
        assert_eq!(germ(&(x.pow(2) - y.pow(4))), Germ::Degenerate(None));
        assert_eq!(germ(&(x.pow(4) - y.pow(5))), Germ::Multiple(4));
    }

    #[test]
    fn a_vertical_line_counts_as_a_branch() {
        let [x, y] = xy();
        assert_eq!(germ(&(&x * (&y - int(1)))), Germ::TwoTangents);
        assert_eq!(germ(&(&x * (y.pow(2) - &x))), Germ::Degenerate(None));
    }
}
