//! The points that three or more equations define apart from their curve.

use super::shadow::{SLOPE, Source, View, on_every_slope};
use crate::algebra::bivariate::Bivariate;
use crate::algebra::eliminate::{combination, common_factor, eliminate};
use crate::algebra::field::Field;
use crate::algebra::polynomials::{X, Y, Z, small_integers};
use crate::algebra::search::Search;
use crate::flint::{MPoly, Poly};

/// How many eliminants are compared, so that few roots are left over which no point lies.
const ELIMINANTS: usize = 3;

/// Conjugate points whose x, in the frame, generates their field.
#[derive(PartialEq)]
pub struct Orbit {
    pub field: Field,
    pub y: Poly,
    pub z: Poly,
}

impl Orbit {
    /// Whether the points lie on a surface, given in the frame's coordinates.
    fn satisfies(&self, f: &MPoly) -> bool {
        self.field.value(&over(f, &self.field, &self.y), &self.z).is_zero()
    }
}

/// `f` as a polynomial in z, with x the generator of the field and y an element of it.
fn over(f: &MPoly, field: &Field, y: &Poly) -> Bivariate {
    Bivariate::new(f.coefficients(Z).iter().map(|c| field.value(&Bivariate::from_mpoly(c, X, Y), y)).collect())
}

/// The points that are on no curve of the view, none of them over its first projection. `None`
/// if the frame does not show that. A general frame does: the cofactors vanish only under finitely
/// many points that depend on the equations alone, and it gives those distinct x and projects no
/// other point of the curve onto them.
pub fn orbits(view: &View, is_wanted: impl Fn(&Field) -> bool) -> Option<Vec<Orbit>> {
    let mut found = Vec::new();
    for source in &view.sources {
        let Source::Equations(equations) = source else { continue };
        if equations.len() < 3 {
            continue;
        }
        let equations: Vec<MPoly> = equations.iter().map(|f| view.frame.express(f)).collect();
        let projected = eliminate(&equations, Z, SLOPE)?;
        let curve = common_factor(&projected);
        // A lone point is a zero of all the cofactors, even if it lies over the curve.
        let rest: Vec<MPoly> = projected.iter().map(|f| f / &curve).collect();
        for field in fields(&rest).into_iter().filter(&is_wanted) {
            let Some(y) = only_root(&field, rest.iter().map(|f| Bivariate::from_mpoly(f, X, Y)))? else { continue };
            let z = only_root(&field, equations.iter().map(|f| over(f, &field, &y)))??;
            let orbit = Orbit { field, y, z };
            // It is the only solution over its projection, so it is on this curve if that is.
            if orbit.satisfies(&curve) || found.contains(&orbit) {
                continue;
            }
            if !orbit.satisfies(&view.shadows[0]) {
                found.push(orbit);
                continue;
            }
            if !on_every_slope(view.pencil()).iter().all(|f| orbit.satisfies(f)) {
                return None;
            }
        }
    }
    Some(found)
}

/// Fields that hold the x of every common zero of coprime polynomials in x and y.
fn fields(equations: &[MPoly]) -> Vec<Field> {
    if equations.iter().any(MPoly::is_constant) {
        return Vec::new();
    }
    let (first, others) = (&equations[0], &equations[1..]);
    let eliminant = |weight: i64| {
        let other = combination(others, weight);
        if !first.gcd(&other).is_constant() {
            return None;
        }
        Some(first.resultant(&other, Y))
    };
    // No factor of the first divides all the others, so it divides their combination for fewer
    // weights than there are others.
    let limit = first.total_degree() * others.len() + ELIMINANTS;
    let weights = Search::new("coprime combinations of the equations", limit, small_integers());
    let several: Vec<MPoly> = weights.filter_map(eliminant).take(ELIMINANTS).collect();
    common_factor(&several).to_poly(X).factors().into_iter().map(|f| Field(f.0)).collect()
}

/// The common root, if there is one; the outer `None` if there are several.
fn only_root(field: &Field, polynomials: impl Iterator<Item = Bivariate>) -> Option<Option<Poly>> {
    let gcd = Some(field.gcd(&polynomials.collect::<Vec<_>>())).filter(|gcd| !gcd.is_zero())?;
    let radical = field.radical(&gcd);
    (radical.degree() <= 1).then(|| (radical.degree() == 1).then(|| -&radical.coefficients()[0]))
}
