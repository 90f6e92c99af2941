//! Parametrizing a curve of genus 0.

use rug::{Integer, Rational};

use super::conic;
use super::descent::descend;
use super::singular::Resolution;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, X, Y};
use crate::curve::Curve;
use crate::error::Result;
use crate::expr::{Expr, Var, homogeneous};
use crate::flint::{MPoly, Poly};
use crate::formula::Formula;
use crate::progress;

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

    /// The curve that it traces.
    pub fn curve(&self) -> Result<Curve> {
        match &self.radicand {
            None => Curve::rational(&self.coordinates),
            Some(n) => {
                Curve::hyperelliptic(&(Expr::from(Var::S).pow(2) - Expr::from(Rational::from(n))), &self.coordinates)
            }
        }
    }
}

/// Parametrizes the image of a rational plane curve under the birational map `coordinates`, and
/// verifies the result in the image's `equations`.
pub fn parametrize(resolution: &Resolution, coordinates: &[Expr], equations: &[MPoly]) -> Parametrization {
    progress::begin("parametrizing", 0);
    let (f, degree) = (&resolution.f, resolution.f.total_degree());
    let (plane, radicand) = if f.degree(Y) == 0 {
        (vec![-f.coefficient(X, 0), f.leading_in(X) * MPoly::var(T), f.leading_in(X)], None)
    } else {
        let descent = descend(resolution);
        let (point, radicand) =
            descent.conic.as_ref().map_or((vec![MPoly::var(T), MPoly::int(1)], None), conic::parametrize);
        (
            descent
                .forms
                .iter()
                .map(|form| form.substitute(&point.iter().cloned().enumerate().collect::<Vec<_>>()))
                .collect(),
            radicand,
        )
    };
    let field =
        radicand.as_ref().map_or_else(Field::rationals, |n| Field(Poly::x().pow(2) - Poly::constant(&n.into())));
    let modulus = MPoly::from_poly(&field.0, S);
    let plane = shrink(plane.iter().map(|g| g % &modulus).collect(), degree);
    let coordinate = |g: &Expr| {
        let [top, bottom] = [&g.numerator, &g.denominator]
            .map(|h| h.homogenized(2, g.degree()).at_point(&[plane.clone(), vec![MPoly::int(1)]].concat()));
        let parts = [top, bottom].map(|h| field.reduce(&Bivariate::from_mpoly(&h, S, T)));
        let (common, inverse) = (field.gcd(&parts), field.inverse(&parts[1].leading()));
        let [top, bottom] = parts.map(|h| field.divide(&h, &common).0.map(|c| field.mul(c, &inverse)).to_mpoly(S, T));
        Expr::ratio(top, &bottom)
    };
    let coordinates: Vec<Expr> = coordinates.iter().map(coordinate).collect();
    let point = homogeneous(&coordinates);
    assert!(
        equations.iter().all(|g| (g.at_point(&point) % &modulus).is_zero()),
        "the parametrization satisfies the equations"
    );
    // A map of degree d onto a plane curve of degree d is one to one.
    assert!(
        plane.iter().all(|g| g.degree(T) <= degree) && coordinates.iter().any(|g| g.degree_in(Var::T) > 0),
        "the parametrization is proper"
    );
    Parametrization { coordinates, radicand }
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
