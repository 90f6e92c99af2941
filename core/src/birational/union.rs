//! Equations for a union of space curves, in time polynomial in their number.

use super::part::Part;
use super::space::Decomposition;
use crate::algebra::eliminate::common_factor;
use crate::algebra::polynomials::T;
use crate::algebra::relations::Relations;
use crate::flint::MPoly;
use crate::space::shadow::Source;

/// A union on surfaces up to this degree is decomposed as a whole. That gives shorter equations, but
/// their proof is costly.
const LOW_DEGREE: usize = 4;

/// Polynomials whose common zeros are the union.
pub fn equations(sources: &[Source]) -> Vec<MPoly> {
    if sources.len() > 1 && lies_on_low_surfaces(sources) {
        return Decomposition::new(sources).equations();
    }
    let mut members: Vec<Vec<MPoly>> = Vec::new();
    for member in sources.iter().map(of_member) {
        if !members.contains(&member) {
            members.push(member);
        }
    }
    products(members)
}

/// The equations of one member.
pub fn of_member(source: &Source) -> Vec<MPoly> {
    match source {
        Source::Equations(equations) => equations.clone(),
        Source::Image(_) => Decomposition::new(std::slice::from_ref(source)).equations(),
    }
}

/// Whether surfaces of low degree hold the union and meet in no more than a curve. It only chooses the method.
fn lies_on_low_surfaces(sources: &[Source]) -> bool {
    let parts: Vec<Part> =
        sources.iter().flat_map(|source| Decomposition::new(std::slice::from_ref(source)).parts()).collect();
    if parts.is_empty() {
        return true;
    }
    let mut relations = Relations::new(parts.iter().map(Part::image).collect());
    (0..LOW_DEGREE).map(|_| relations.raise()).any(|found| !found.is_empty() && common_factor(&found).is_constant())
}

/// Kronecker's product: each member's equations are the coefficients of a polynomial in t, and at any
/// point the product of those is zero just if one of them is. So the numbers of equations add up.
fn products(members: Vec<Vec<MPoly>>) -> Vec<MPoly> {
    if let [only] = &members[..] {
        return only.clone();
    }
    let product = MPoly::product(members.into_iter().map(|equations| MPoly::from_coefficients(equations, T)));
    product.coefficients(T).iter().filter(|f| !f.is_zero()).map(MPoly::primitive).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Curve, Expr, Var};

    fn line(at: [i64; 3], along: [i64; 3]) -> Curve {
        Curve::rational(&[0, 1, 2].map(|i| Expr::from(at[i]) + Expr::from(along[i]) * Expr::from(Var::T))).unwrap()
    }

    #[test]
    fn the_products_cut_out_the_union_and_nothing_else() {
        let at = |k: i64| [k % 2, k % 3 - 1, k / 3];
        let along = |k: i64| [0, 1, 2].map(|axis| i64::from(axis == k % 3));
        let lines: Vec<Curve> = (0..8).map(|k| line(at(k), along(k))).collect();
        let members = Curve::union(&lines).unwrap().sources().iter().map(of_member).collect();
        let equations: Vec<Expr> = products(members).into_iter().map(Expr::polynomial).collect();
        assert!(equations.len() <= lines.len() + 1);
        for point in (0..125).map(|n| [n % 5 - 2, n / 5 % 5 - 2, n / 25 - 2]) {
            let is_on = |k: i64| (0..3).all(|axis| along(k)[axis] == 1 || at(k)[axis] == point[axis]);
            let put = |f: Expr, (var, value): (Var, i64)| f.substitute(var, &value.into()).unwrap();
            let vanishes = |f: &Expr| [Var::X, Var::Y, Var::Z].into_iter().zip(point).fold(f.clone(), put).is_zero();
            assert_eq!(equations.iter().all(vanishes), (0..8).any(is_on));
        }
    }

    #[test]
    fn the_members_have_the_topology_of_the_equations() {
        let t = Expr::from(Var::T);
        let with_acnode = Curve::rational(&[t.pow(2) + Expr::from(1), t.pow(3) + &t, Expr::from(0)]).unwrap();
        for other in [line([0, 0, 1], [1, 0, 0]), line([0, 0, 0], [0, 0, 1]), line([1, 0, 0], [0, 0, 1])] {
            let curve = Curve::union(&[with_acnode.clone(), other]).unwrap().implicitize().unwrap();
            let [general, fast] =
                [Curve::implicit(&curve.equations().unwrap()).unwrap(), curve].map(|curve| curve.topology().unwrap());
            assert_eq!(fast.summary(), general.summary());
            assert_eq!(fast.notes(), general.notes());
        }
    }
}
