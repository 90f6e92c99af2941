//! Parametrizing a curve of genus 0.

use rug::Integer;

use super::conic;
use super::descent::descend;
use super::lowering::Lowered;
use super::reflection::centres;
use super::textbook::textbook;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, X, Y};
use crate::computation::error::{Result, undefined};
use crate::computation::progress;
use crate::flint::{MPoly, Poly};
use crate::notation::expr::{Expr, Var, homogeneous};
use crate::notation::formula::Formula;

/// A proper rational parametrization.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parametrization {
    /// Rational functions of t, in which s stands for the square root of `radicand`.
    pub coordinates: Vec<Expr>,
    /// `None` if the coefficients are rational.
    pub radicand: Option<Integer>,
}

impl Parametrization {
    pub(crate) fn over_rationals(coordinates: Vec<Expr>) -> Self {
        Self { coordinates, radicand: None }
    }

    /// The formula of each coordinate.
    pub fn formulas(&self) -> Vec<Formula> {
        let root: Vec<(Var, Formula)> = self.radicand.iter().map(|n| (Var::S, Formula::root(n))).collect();
        self.coordinates.iter().map(|f| f.formula(&root)).collect()
    }
}

/// An error unless the genus is 0.
pub fn require_rational(genus: usize) -> Result<()> {
    if genus > 0 {
        return undefined(format!(
            "this curve has genus {genus}, and only a curve of genus 0 has a rational parametrization"
        ));
    }
    Ok(())
}

/// The field that a square root generates.
pub fn field_of(radicand: Option<&Integer>) -> Field {
    radicand.map_or_else(Field::rationals, |n| Field(Poly::x().pow(2) - Poly::constant(&n.into())))
}

/// Parametrizes the image of a plane curve under the birational map `coordinates`, and verifies the
/// result in the image's `equations`. An error unless the genus is 0.
pub fn parametrize(plane: &MPoly, coordinates: &[Expr], equations: &[MPoly]) -> Result<Parametrization> {
    let lowered = Lowered::new(plane);
    let resolution = &lowered.resolution;
    require_rational(resolution.genus())?;
    progress::begin("parametrizing", 0);
    let (f, degree) = (&resolution.f, resolution.f.total_degree());
    let (conic, forms) = if f.degree(Y) == 0 {
        (None, vec![-f.coefficient(X, 0), f.leading_in(X) * MPoly::var(X), f.leading_in(X)])
    } else {
        let descent = descend(resolution);
        (descent.conic, descent.forms)
    };
    let coordinates: Vec<Expr> = coordinates.iter().map(|g| lowered.function(g)).collect();
    let lift = Lift { forms, degree, coordinates: &coordinates };
    let Parametrization { coordinates, radicand } = match &conic {
        Some(conic) => lift.of_conic(conic),
        None => lift.of_small(&[MPoly::var(T), MPoly::int(1)], None),
    };
    let coordinates = textbook(&coordinates);
    let (point, modulus) = (homogeneous(&coordinates), MPoly::from_poly(&field_of(radicand.as_ref()).0, S));
    assert!(
        equations.iter().all(|g| (g.at_point(&point) % &modulus).is_zero()),
        "the parametrization satisfies the equations"
    );
    Ok(Parametrization { coordinates, radicand })
}

/// The way from a line or a conic, through a plane curve, to the curve itself.
struct Lift<'a> {
    /// The homogeneous coordinates of the plane curve.
    forms: Vec<MPoly>,
    /// Of the plane curve.
    degree: usize,
    coordinates: &'a [Expr],
}

impl Lift<'_> {
    /// With a rational denominator, if the poles show a reflection of the conic that keeps them.
    fn of_conic(&self, conic: &MPoly) -> Parametrization {
        let (point, radicand) = conic::parametrize(conic);
        if radicand.is_none() {
            return self.of_small(&point, None);
        }
        let first = self.of(self.plane(&point, radicand.as_ref()), radicand.clone());
        for centre in centres(conic, &point, &first) {
            let (point, radicand) = conic::parametrize_around(conic, &centre);
            let found = self.of_small(&point, Some(radicand));
            if found.coordinates.iter().all(|f| f.denominator.degree(S) == 0) {
                return found;
            }
        }
        self.of_small(&point, radicand)
    }

    /// The point of the plane curve over a moving point of the line or conic.
    fn plane(&self, point: &[MPoly], radicand: Option<&Integer>) -> Vec<MPoly> {
        let images: Vec<(usize, MPoly)> = point.iter().cloned().enumerate().collect();
        let modulus = MPoly::from_poly(&field_of(radicand).0, S);
        self.forms.iter().map(|form| form.substitute(&images) % &modulus).collect()
    }

    fn of_small(&self, point: &[MPoly], radicand: Option<Integer>) -> Parametrization {
        self.of(shrink(self.plane(point, radicand.as_ref()), self.degree), radicand)
    }

    fn of(&self, plane: Vec<MPoly>, radicand: Option<Integer>) -> Parametrization {
        let field = field_of(radicand.as_ref());
        let images: Vec<(usize, MPoly)> = plane.iter().cloned().enumerate().collect();
        let coordinate = |g: &Expr| {
            let [top, bottom] =
                [&g.numerator, &g.denominator].map(|h| h.homogenized(2, g.degree()).substitute(&images));
            if radicand.is_some() { lowest_terms(top, bottom, &field) } else { Expr::ratio(top, &bottom) }
        };
        let coordinates: Vec<Expr> = self.coordinates.iter().map(coordinate).collect();
        // A map of degree d onto a plane curve of degree d is one to one.
        assert!(
            plane.iter().all(|g| g.degree(T) <= self.degree) && coordinates.iter().any(|g| g.degree_in(Var::T) > 0),
            "the parametrization is proper"
        );
        Parametrization { coordinates, radicand }
    }
}

/// A fraction over a quadratic field, whose denominator has a rational leading coefficient.
fn lowest_terms(top: MPoly, bottom: MPoly, field: &Field) -> Expr {
    let parts = [top, bottom].map(|h| field.reduce(&Bivariate::from_mpoly(&h, S, T)));
    let (common, inverse) = (field.gcd(&parts), field.inverse(&parts[1].leading()));
    let [top, bottom] = parts.map(|h| field.divide(&h, &common).0.map(|c| field.mul(c, &inverse)).to_mpoly(S, T));
    Expr::ratio(top, &bottom)
}

/// Makes binary forms smaller by changes of parameter, for as long as a simple one helps. Their
/// size is a positive integer that falls at every step.
fn shrink(mut forms: Vec<MPoly>, degree: usize) -> Vec<MPoly> {
    let size = |forms: &[MPoly]| {
        let all = MPoly::from_coefficients(forms.to_vec(), X).primitive();
        all.terms().map(|term| term.1.abs().into_numer_denom().0).sum::<Integer>()
    };
    let moved = |forms: &[MPoly], [a, b, c, d]: [&Integer; 4]| -> Vec<MPoly> {
        let line = |slope: &Integer, constant: &Integer| {
            MPoly::var(T).scaled(&slope.into()) + MPoly::constant(&constant.into())
        };
        forms.iter().map(|g| g.at_fraction(T, &line(a, b), &line(c, d), degree)).collect()
    };
    let mut moves: Vec<[i64; 4]> = vec![[1, 1, 0, 1], [1, -1, 0, 1], [1, 0, 1, 1], [1, 0, -1, 1]];
    moves.extend([2, 3].into_iter().flat_map(|p| (0..p).map(move |r| [p, r - p / 2, 0, 1]).chain([[1, 0, 0, p]])));
    let mut best = size(&forms);
    loop {
        let before = best.clone();
        for step in &moves {
            // A shift that helps is tried twice as far.
            let [a, mut b, mut c, d] = step.map(Integer::from);
            while let Some((smaller, next)) =
                Some(moved(&forms, [&a, &b, &c, &d])).map(|next| (size(&next), next)).filter(|next| next.0 < best)
            {
                (best, forms) = (smaller, next);
                (b, c) = (b * 2, c * 2);
            }
        }
        if best == before {
            return forms;
        }
    }
}
