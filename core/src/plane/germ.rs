//! The multiplicity and type of a singular point of an implicit plane curve.

use super::analysis::Line;
use crate::algebra::polynomials::{X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::flint::MPoly;
use crate::sweep::Germ;

/// `f` is the whole square-free equation, and `root` a singular point on the line.
pub fn classify(f: &MPoly, field: &RealField, line: &Line, root: usize) -> Germ {
    // A lone double root is a point A_k, and k is its Milnor number: see Teissier's lemma.
    if line.fibre.repeated.degree == 1 && !line.degree_drops && !line.is_covered {
        return match line.multiplicity - 1 {
            1 => Germ::TwoTangents,
            2 => Germ::Cusp,
            milnor => Germ::Degenerate(Some(milnor)),
        };
    }
    let all_vanish = |polynomials: &[MPoly]| {
        let polynomials: Vec<RealBivariate> =
            polynomials.iter().map(|g| RealBivariate::over_field(&field.reduce(g.clone()), X, Y, field)).collect();
        !polynomials.iter().any(|g| line.fibre.is_plainly_off(g, root))
            && polynomials.iter().all(|g| line.fibre.vanishes(g, root))
    };
    let next = |partials: &[MPoly]| -> Vec<MPoly> {
        [partials[0].derivative(X)].into_iter().chain(partials.iter().map(|g| g.derivative(Y))).collect()
    };
    let second = next(&next(std::slice::from_ref(f)));
    let orders = std::iter::successors(Some(second.clone()), |partials| Some(next(partials)));
    let multiplicity = 2 + orders.take_while(|partials| all_vanish(partials)).count();
    if multiplicity > 2 {
        return Germ::Multiple(multiplicity);
    }
    if !all_vanish(&[&second[0] * &second[2] - second[1].pow(2)]) {
        return Germ::TwoTangents;
    }
    // The tangent is the kernel of the Hessian, and each row gives it or zero. The cusp is ordinary
    // if the cubic terms do not vanish along it.
    let third = next(&second);
    let cubic = |a: &MPoly, b: MPoly| {
        MPoly::sum(
            [1, 3, 3, 1].into_iter().enumerate().map(|(k, c)| MPoly::int(c) * &third[k] * a.pow(3 - k) * b.pow(k)),
        )
    };
    if all_vanish(&[cubic(&second[1], -&second[0]), cubic(&second[2], -&second[1])]) {
        Germ::Degenerate(None)
    } else {
        Germ::Cusp
    }
}
