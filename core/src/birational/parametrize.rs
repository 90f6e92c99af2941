//! Parametrizing a curve of genus 0: the task of Algorithm 4.5 of Gao and Chou (1992), by adjoint curves.

use rug::Integer;

use super::conic;
use super::descent::{Descent, descend};
use super::forms::{MovingPoint, composed, field_of, line};
use super::lowering::Lowered;
use super::reflection::centres;
use super::singular::Resolution;
use super::textbook::textbook;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::field::Field;
use crate::algebra::polynomials::{S, T, X, Y, Z};
use crate::computation::error::{Result, undefined};
use crate::computation::progress;
use crate::flint::MPoly;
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

    /// That of the coefficients.
    pub(crate) fn field(&self) -> Field {
        field_of(self.radicand.as_ref())
    }

    fn satisfies(&self, equations: &[MPoly]) -> bool {
        let (point, modulus) = (homogeneous(&self.coordinates), MPoly::from_poly(&self.field().0, S));
        equations.iter().all(|g| (g.at_point(&point) % &modulus).is_zero())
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

/// Parametrizes the image of a plane curve under the birational map `coordinates`, and verifies the
/// result in the image's `equations`. An error unless the genus is 0.
pub fn parametrize(plane: &MPoly, coordinates: &[Expr], equations: &[MPoly]) -> Result<Parametrization> {
    let lowered = Lowered::new(plane);
    require_rational(lowered.resolution.genus())?;
    progress::begin("parametrizing", 0);
    let Descent { conic, forms } = line_or_conic(&lowered.resolution);
    let coordinates = coordinates.iter().map(|g| lowered.function(g)).collect();
    let lift = Lift { forms, degree: lowered.resolution.f.total_degree(), coordinates };
    let mut found = match &conic {
        Some(conic) => lift.of_conic(conic),
        None => lift.shrunk(&MovingPoint { coordinates: vec![MPoly::var(T), MPoly::int(1)], radicand: None }),
    };
    found.coordinates = textbook(&found.coordinates);
    assert!(found.satisfies(equations), "the parametrization satisfies the equations");
    Ok(found)
}

/// The descent of any curve of genus 0, a vertical line too.
fn line_or_conic(resolution: &Resolution) -> Descent {
    let f = &resolution.f;
    if f.degree(Y) > 0 {
        return descend(resolution);
    }
    Descent { conic: None, forms: vec![-f.coefficient(X, 0), f.leading_in(X) * MPoly::var(X), f.leading_in(X)] }
}

/// The way from a line or a conic, through a plane curve, to the curve itself.
struct Lift {
    /// The homogeneous coordinates of the plane curve, on the line or conic.
    forms: Vec<MPoly>,
    /// Of the plane curve.
    degree: usize,
    /// Those of the curve, on the plane curve.
    coordinates: Vec<Expr>,
}

impl Lift {
    /// With a rational denominator, if the poles show a reflection of the conic that keeps them.
    fn of_conic(&self, conic: &MPoly) -> Parametrization {
        let point = conic::parametrize(conic);
        if point.radicand.is_none() {
            return self.shrunk(&point);
        }
        let first = self.of_plane(point.mapped(&self.forms));
        for centre in centres(conic, &point, &first.coordinates) {
            let found = self.shrunk(&conic::parametrize_around(conic, &centre));
            if found.coordinates.iter().all(|f| f.denominator.degree(S) == 0) {
                return found;
            }
        }
        self.shrunk(&point)
    }

    /// From a moving point of the line or conic, with a change of parameter that makes the coefficients small.
    fn shrunk(&self, point: &MovingPoint) -> Parametrization {
        let MovingPoint { coordinates, radicand } = point.mapped(&self.forms);
        self.of_plane(MovingPoint { coordinates: shrink(coordinates, self.degree), radicand })
    }

    /// From a moving point of the plane curve.
    fn of_plane(&self, point: MovingPoint) -> Parametrization {
        let coordinates: Vec<Expr> = self.coordinates.iter().map(|g| function_at(g, &point)).collect();
        // A map of degree d onto a plane curve of degree d is one to one (the converse of Theorem 4.4).
        let has_low_degree = point.coordinates.iter().all(|g| g.degree(T) <= self.degree);
        assert!(has_low_degree && coordinates.iter().any(|g| g.degree_in(Var::T) > 0), "the parametrization is proper");
        Parametrization { coordinates, radicand: point.radicand }
    }
}

/// A function of x and y at a moving point of the plane, in lowest terms.
fn function_at(g: &Expr, point: &MovingPoint) -> Expr {
    let [top, bottom] =
        [&g.numerator, &g.denominator].map(|h| composed(&h.homogenized(Z, g.degree()), &point.coordinates));
    if point.radicand.is_some() { lowest_terms(top, bottom, &point.field()) } else { Expr::ratio(top, &bottom) }
}

/// A fraction over a quadratic field, whose denominator has a rational leading coefficient.
fn lowest_terms(top: MPoly, bottom: MPoly, field: &Field) -> Expr {
    let [top, bottom] = [top, bottom].map(|h| field.reduce(&Bivariate::from_mpoly(&h, S, T)));
    let (common, inverse) = (field.gcd([&top, &bottom]), field.inverse(&bottom.leading()));
    let cancelled = |h: &Bivariate| {
        let (quotient, _) = field.divide(h, &common);
        quotient.map(|c| field.mul(c, &inverse)).to_mpoly(S, T)
    };
    Expr::ratio(cancelled(&top), &cancelled(&bottom))
}

/// The a, b, c and d of the changes t → (a t + b) / (c t + d) that [`shrink`] tries: shifts of t and of 1 / t,
/// and those of determinant 2 or 3.
const SIMPLE_CHANGES: [[i64; 4]; 11] = [
    [1, 1, 0, 1],
    [1, -1, 0, 1],
    [1, 0, 1, 1],
    [1, 0, -1, 1],
    [2, -1, 0, 1],
    [2, 0, 0, 1],
    [1, 0, 0, 2],
    [3, -1, 0, 1],
    [3, 0, 0, 1],
    [3, 1, 0, 1],
    [1, 0, 0, 3],
];

/// Makes binary forms smaller by changes of parameter, for as long as a simple one helps. Their
/// size is a positive integer that falls at every step.
fn shrink(mut forms: Vec<MPoly>, degree: usize) -> Vec<MPoly> {
    let mut best = size(&forms);
    loop {
        let before = best.clone();
        for change in SIMPLE_CHANGES {
            let [a, mut b, mut c, d] = change.map(Integer::from);
            loop {
                let (top, bottom) = (line(&a, &b), line(&c, &d));
                let next: Vec<MPoly> = forms.iter().map(|g| g.at_fraction(T, &top, &bottom, degree)).collect();
                let next_size = size(&next);
                if next_size >= best {
                    break;
                }
                (forms, best) = (next, next_size);
                // A shift that helps is tried twice as far.
                (b, c) = (b * 2, c * 2);
            }
        }
        if best == before {
            return forms;
        }
    }
}

/// The sum of the absolute values of all coefficients, once they are coprime integers.
fn size(forms: &[MPoly]) -> Integer {
    let all = MPoly::from_coefficients(forms.to_vec(), X).primitive();
    all.terms().map(|(_, c)| c.numer().clone().abs()).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, xy};

    fn of_plane_curve(f: MPoly) -> Result<Parametrization> {
        parametrize(&f.clone(), &[Var::X, Var::Y].map(Expr::from), &[f])
    }

    #[test]
    fn the_parametric_equations_have_the_degree_of_the_curve() {
        let [x, y] = xy();
        let lemniscate = (x.pow(2) + y.pow(2)).pow(2) - x.pow(2) + y.pow(2);
        for f in [&x - int(2), y.pow(2) - x.pow(3) - x.pow(2), lemniscate] {
            let found = of_plane_curve(f.clone()).unwrap();
            assert_eq!(found.radicand, None);
            assert_eq!(homogeneous(&found.coordinates).iter().map(|g| g.degree(T)).max(), Some(f.total_degree()));
        }
    }

    #[test]
    fn a_smooth_cubic_is_not_rational() {
        let error = of_plane_curve(MPoly::var(Y).pow(3) + MPoly::var(X).pow(2) - int(1)).unwrap_err();
        assert!(error.to_string().contains("genus 1"));
    }

    #[test]
    fn shrinking_undoes_a_shift() {
        let t = MPoly::var(T) + int(40);
        assert_eq!(size(&shrink(vec![t.pow(2), t, int(1)], 2)), 3);
    }
}
