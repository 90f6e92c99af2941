//! How many factors a polynomial has over C.

use rug::Integer;

use super::forms::monomial;
use crate::algebra::polynomials::{X, Y, small_integers};
use crate::algebra::relations::{conditions, monomials};
use crate::computation::error::{Result, refuse, undefined};
use crate::flint::{MPoly, Matrix};

const HIGHEST_DEGREE: usize = 60;

/// It is 2 × 16001 + 1, so most powers are bijections modulo it, and sparse curves have points too.
const PRIME: u32 = 32003;

/// An error unless the components over Q are one curve, and no set of isolated points.
pub fn require_irreducible(curves: usize, points: usize) -> Result<()> {
    match (curves, points) {
        (0, _) => undefined("these equations define no curve, even over C"),
        (1, 0) => Ok(()),
        _ => undefined(format!(
            "this curve is reducible: it has {} components over Q; take one of components(C)",
            curves + points
        )),
    }
}

/// The same polynomial, which is irreducible over Q; an error if it is not over C.
pub fn absolutely_irreducible(f: MPoly) -> Result<MPoly> {
    match absolute_factors(&f) {
        1 => Ok(f),
        count => undefined(format!("this curve is reducible over C: it splits into {count} conjugate components")),
    }
}

/// A short cut that proves irreducibility over C, since factors would stay factors modulo a prime. There
/// the factors of an irreducible polynomial are conjugate, and a smooth rational point lies on just one.
fn is_irreducible_modulo_prime(f: &MPoly) -> bool {
    let degree = f.total_degree();
    let has_simple_root = |x: i64| f.with_value(X, &x.into()).factor_degrees_modulo(PRIME).contains(&(1, 1));
    f.factor_degrees_modulo(PRIME) == [(degree, 1)] && small_integers().take(4 * degree).any(has_simple_root)
}

/// For a polynomial in x and y that is irreducible over Q.
pub fn absolute_factors(f: &MPoly) -> usize {
    let degree = f.total_degree();
    if f.degree(X) == 0 || f.degree(Y) == 0 {
        return degree;
    }
    if has_coprime_degrees(f) || is_irreducible_modulo_prime(f) {
        return 1;
    }
    if degree > HIGHEST_DEGREE {
        refuse(format!(
            "counting components over C is limited to degree {HIGHEST_DEGREE}, and this curve has degree {degree}"
        ));
    }
    closed_forms(f)
}

/// A short cut that proves irreducibility over C. The factors are conjugate, so their number divides
/// each degree of `f`. It also divides the degree of any smooth point, as that lies on just one of them.
fn has_coprime_degrees(f: &MPoly) -> bool {
    let fibres_at = |c: i64| [f.with_value(X, &c.into()).to_poly(Y), f.with_value(Y, &c.into()).to_poly(X)];
    let points = small_integers().take(5).flat_map(fibres_at).flat_map(|fibre| fibre.factors());
    let of_smooth_points = points.filter(|&(_, power)| power == 1).map(|(factor, _)| factor.degree());
    let mut common = Integer::from(f.total_degree());
    for multiple in [f.degree(X), f.degree(Y)].into_iter().chain(of_smooth_points) {
        common.gcd_mut(&multiple.into());
        if common == 1 {
            return true;
        }
    }
    false
}

/// The dimension of the closed forms (g dx + h dy) / f of low degree. They are spanned by the logarithmic
/// differentials of the factors over C (Ruppert 1999, Gao 2003).
fn closed_forms(f: &MPoly) -> usize {
    let (dx, dy) = (f.derivative(X), f.derivative(Y));
    let mut columns = Vec::new();
    for powers in monomials(3, f.total_degree() - 1) {
        let term = monomial(&powers[..2]);
        let is_in_g = powers[X] < f.degree(X) && powers[Y] <= f.degree(Y);
        if is_in_g {
            columns.push(f * term.derivative(Y) - &term * &dy);
        }
        let is_in_h = powers[X] <= f.degree(X) && powers[Y] < f.degree(Y);
        if is_in_h {
            columns.push(&term * &dx - f * term.derivative(X));
        }
    }
    let system = Matrix::of_conditions(conditions(&columns), columns.len());
    if system.nullity_bound() == 1 { 1 } else { system.kernel().len() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    #[test]
    fn a_prime_never_hides_conjugate_factors() {
        let [x, y] = xy();
        for radicand in [-1, 2, 3, 5, 7, PRIME.into()] {
            let norm = (x.pow(3) + y.pow(3) + int(5)).pow(2) - (&x * &y + int(1)).pow(2) * int(radicand);
            assert_eq!(absolute_factors(&norm), 2);
        }
        assert_eq!(absolute_factors(&(x.pow(64) + y.pow(64) + int(5))), 1);
    }

    #[test]
    fn each_factor_gives_one_closed_form() {
        let [x, y] = xy();
        assert_eq!(closed_forms(&(x.pow(2) + y.pow(2) + int(1))), 1);
        assert_eq!(closed_forms(&(x.pow(2) + y.pow(2))), 2);
        assert_eq!(closed_forms(&(x.pow(3) - int(2) * y.pow(3))), 3);
    }

    #[test]
    fn a_singular_rational_point_proves_nothing() {
        let [x, y] = xy();
        assert!(has_coprime_degrees(&(x.pow(2) + y.pow(2) - int(1))));
        assert!(!has_coprime_degrees(&(x.pow(2) + y.pow(2))));
    }
}
