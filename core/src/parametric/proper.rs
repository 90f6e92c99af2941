//! The properness test for rational parametrizations, and their repair (Sederberg 1986).

use super::function::Function;
use super::map::{Map, coincidences};
use crate::algebra::polynomials::{S, T, small_integers};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::flint::MPoly;
use crate::notation::expr::Expr;

/// Writes a non-constant rational map as a proper one after an inner function.
pub fn decompose(map: &Map) -> (Map, Function) {
    match inner_function(map) {
        Some(inner) => (Map::new(map.coordinates.iter().map(|f| outer(f, &inner)).collect()), inner),
        None => (map.clone(), Function::identity()),
    }
}

/// A generator of the field of the coordinates. `None` if t is one, that is if the map is proper.
fn inner_function(map: &Map) -> Option<Function> {
    // Three points are tried, only to save time: the gcd decides every case.
    if small_integers().skip(3).take(3).any(|t| has_one_preimage(map, &t.into())) {
        return None;
    }
    let field = map.field();
    let common = equal_images(map, map, &field);
    if common.degree(S) == 1 {
        return None;
    }
    // By Lüroth's theorem, any non-constant ratio of its coefficients generates the field.
    let coefficients: Vec<RealPoly> =
        common.coefficients(S).iter().map(|c| RealPoly::from_mpoly(c, T, &field).normalised()).collect();
    let lead = &coefficients[common.degree(S)];
    let inner = coefficients.iter().map(|c| Function::ratio(c, lead)).find(|f| f.degree() > 0);
    Some(inner.expect("t is a root in s, so some coefficient depends on t"))
}

/// Whether the image of `t` has no other preimage, counted with multiplicity and at infinity. That proves
/// the map proper.
fn has_one_preimage(map: &Map, t: &rug::Rational) -> bool {
    let fibres: Vec<RealPoly> = map.coordinates.iter().map(|f| &f.b * f.a.value(t) - &f.a * f.b.value(t)).collect();
    let misses_infinity =
        fibres.iter().zip(&map.coordinates).any(|(fibre, f)| f.degree() > 0 && fibre.degree() == f.degree());
    misses_infinity && fibres.iter().fold(RealPoly::zero(), |gcd, f| gcd.gcd(f)).degree() == 1
}

/// The curve on which `first` at t equals `second` at s. For one map it is the G̃ of Alcázar and Díaz-Toca.
fn equal_images(first: &Map, second: &Map, field: &RealField) -> MPoly {
    let pairs = first.coordinates.iter().zip(&second.coordinates);
    pairs.fold(MPoly::zero(), |gcd, (f, g)| field.gcd(&gcd, &coincidences(f, g, field)))
}

/// The formulas in t of a rational map over Q.
pub fn formulas(map: &Map) -> Vec<Expr> {
    map.coordinates.iter().map(|f| Expr::ratio(f.b.to_mpoly(T), &f.a.to_mpoly(T))).collect()
}

/// The function that gives `f` when applied after `inner`.
fn outer(f: &Function, inner: &Function) -> Function {
    let degree = f.degree() / inner.degree();
    let powers: Vec<RealPoly> = (0..=degree).map(|k| inner.b.pow(k) * inner.a.pow(degree - k)).collect();
    // Numerator and denominator are each a form in those of `inner`.
    let [b, a] = [&f.b, &f.a].map(|target| RealPoly::solve(&powers, target));
    Function::ratio(&b, &a)
}

/// If two proper rational maps have one image, the change that takes the second's parameter to
/// the first's.
pub fn reparametrization(first: &Map, second: &Map) -> Option<Function> {
    let field = RealField::join(&[first.field(), second.field()]);
    let common = equal_images(first, second, &field);
    let coefficient = |power: usize| RealPoly::from_mpoly(&common.coefficient(T, power), S, &field);
    (common.degree(T) == 1 && common.degree(S) == 1).then(|| Function::ratio(&-coefficient(0), &coefficient(1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::number;
    use crate::parametric::tests::{nodal_cubic, polynomial_map, ratio, unit_circle};

    #[test]
    fn a_node_has_two_preimages_although_the_map_is_proper() {
        assert!(!has_one_preimage(&nodal_cubic(), &1.into()));
        assert!(has_one_preimage(&nodal_cubic(), &2.into()));
        assert!(inner_function(&nodal_cubic()).is_none());
    }

    #[test]
    fn a_parabola_that_is_traced_twice_is_repaired() {
        let twice = polynomial_map(&[&[0, 0, 1], &[0, 0, 0, 0, 1]]);
        let (proper, inner) = decompose(&twice);
        assert_eq!([inner.degree(), proper.coordinates[0].degree(), proper.coordinates[1].degree()], [2, 1, 2]);
        assert!(proper.coordinates[1].after(&inner).image(Some(&number(3))).unwrap().equals(&number(81)));
    }

    #[test]
    fn two_proper_maps_onto_one_curve_differ_by_a_mobius_change() {
        let shifted = Map::new(unit_circle().coordinates.iter().map(|f| f.after(&ratio(&[1, 1], &[1]))).collect());
        assert!(
            reparametrization(&unit_circle(), &shifted).unwrap().image(Some(&number(4))).unwrap().equals(&number(5))
        );
        assert!(reparametrization(&unit_circle(), &nodal_cubic()).is_none());
    }
}
