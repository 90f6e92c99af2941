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
    // One point with a single preimage, counted with multiplicity and at infinity, proves it proper.
    // Three are tried, only to save time: the gcd below decides every case.
    let has_one_preimage = |t: i64| {
        let fibres: Vec<RealPoly> =
            map.coordinates.iter().map(|f| &f.b * f.a.value(&t.into()) - &f.a * f.b.value(&t.into())).collect();
        let misses_infinity =
            fibres.iter().zip(&map.coordinates).any(|(fibre, f)| f.degree() > 0 && fibre.degree() == f.degree());
        misses_infinity && fibres.iter().fold(RealPoly::zero(), |gcd, f| gcd.gcd(f)).degree() == 1
    };
    let unchanged = || (map.clone(), Function::ratio(&RealPoly::x(), &RealPoly::one()));
    if small_integers().skip(3).take(3).any(has_one_preimage) {
        return unchanged();
    }
    let field = map.field();
    let common = map.coordinates.iter().fold(MPoly::zero(), |gcd, f| field.gcd(&gcd, &coincidences(f, f, &field)));
    if common.degree(S) == 1 {
        return unchanged();
    }
    // By Lüroth's theorem, any non-constant ratio of its coefficients generates the field.
    let coefficients: Vec<RealPoly> =
        common.coefficients(S).iter().map(|c| RealPoly::from_mpoly(c, T, &field).normalised()).collect();
    let lead = &coefficients[common.degree(S)];
    let inner =
        coefficients.iter().map(|c| Function::ratio(c, lead)).find(|f| f.degree() > 0).expect("Lüroth's theorem");
    (Map::new(map.coordinates.iter().map(|f| outer(f, &inner)).collect()), inner)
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
    let pairs = first.coordinates.iter().zip(&second.coordinates);
    let common = pairs.fold(MPoly::zero(), |gcd, (f, g)| field.gcd(&gcd, &coincidences(f, g, &field)));
    let coefficient = |power: usize| RealPoly::from_mpoly(&common.coefficient(T, power), S, &field);
    (common.degree(T) == 1 && common.degree(S) == 1).then(|| Function::ratio(&-coefficient(0), &coefficient(1)))
}
