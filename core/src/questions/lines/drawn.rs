//! The asymptotes that a picture shows: those that cost little to find, and are not part of the curve.

use rug::Rational;

use super::asymptotes::{Asymptotes, may_be_unbounded, slope_equation};
use crate::algebra::number::Number;
use crate::algebra::polynomials::{W, X, Y, Z};
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::computation::error::attempt;
use crate::curve::Curve;
use crate::flint::MPoly;
use crate::part::{self, Part};
use crate::space::shadow::Source;
use crate::sweep::Point;

/// Past these sizes a part goes without asymptotes.
const MOST_PARTS: usize = 8;
const MOST_DEGREE: usize = 20;
const MOST_MAP_DEGREE: usize = 10;
const MOST_BITS: usize = 256;
const MOST_FIELD_DEGREE: usize = 4;

/// The same where they take a sweep of their own, and a number field for each direction.
const MOST_SWEPT_TERMS: usize = 30;
const MOST_SWEPT_DIRECTIONS: usize = 4;

impl Curve {
    /// The a, b and c of each ax + by + c = 0.
    pub(crate) fn drawn_asymptotes(&self) -> Vec<Point> {
        if self.parts.len() > MOST_PARTS {
            return Vec::new();
        }
        let find = || Ok(part::tidied(&self.parts).iter().filter(|part| is_small(part)).flat_map(of_part).collect());
        attempt(find).unwrap_or_default()
    }
}

fn is_small(part: &Part) -> bool {
    let (polynomials, most) = match part.carrier() {
        Source::Image(map) => (map.homogeneous().to_vec(), MOST_MAP_DEGREE),
        Source::Equations(equations) => (equations, MOST_DEGREE),
    };
    part.field().degree() <= MOST_FIELD_DEGREE
        && polynomials.iter().all(|f| f.degree_in_unknowns() <= most && f.bits() <= MOST_BITS)
}

fn of_part(part: &Part) -> Vec<Point> {
    if !may_be_unbounded(part) {
        return Vec::new();
    }
    let field = part.field();
    let f = part.equation(&field);
    if part.is_whole()
        && field.is_rational()
        && let Some(lines) = tangents_at_infinity(&f.homogenized(Z, f.total_degree()))
    {
        return lines.into_iter().filter(|line| !seems_to_hold(&f, line)).collect();
    }
    let directions = slope_equation(&f).radical().degree(W);
    if f.term_count() > MOST_SWEPT_TERMS || directions > MOST_SWEPT_DIRECTIONS {
        return Vec::new();
    }
    let Asymptotes { all, contained } = Asymptotes::of(std::slice::from_ref(part));
    all.lines.into_iter().filter(|line| !contained.has(line)).collect()
}

/// If the line at infinity crosses the curve simply at each real point, the tangents there are the asymptotes.
fn tangents_at_infinity(form: &MPoly) -> Option<Vec<Point>> {
    let [zero, one] = [0, 1].map(Rational::from);
    let slopes = form.coefficient(Z, 0).with_value(X, &one);
    let roots = |f: &MPoly| match f.is_constant() {
        true => Vec::new(),
        false => RealPoly::from_mpoly(f, Y, &RealField::default()).real_roots(),
    };
    let vertical = form.total_degree() - slopes.degree(Y);
    if vertical > 1 || !roots(&slopes.gcd(&slopes.derivative(Y))).is_empty() {
        return None;
    }
    let mut directions: Vec<[Number; 2]> = roots(&slopes).into_iter().map(|m| [one.clone().into(), m]).collect();
    if vertical == 1 {
        directions.push([zero.into(), one.into()]);
    }
    let gradient = [X, Y, Z].map(|var| form.derivative(var).coefficient(Z, 0));
    Some(directions.iter().map(|at| gradient.iter().map(|f| Number::evaluate(f, at)).collect()).collect())
}

/// Whether a line is part of a curve, judged by one point on it that is special in no way.
fn seems_to_hold(f: &MPoly, line: &Point) -> bool {
    let ([a, b, c], far) = ([X, Y, Z].map(MPoly::var), MPoly::constant(&Rational::from((1009, 317))));
    let point = [&b * &far - &a * &c, -(&a * &far) - &b * &c, a.pow(2) + b.pow(2)];
    let point = point.map(|coordinate| Number::evaluate(&coordinate, line));
    Number::evaluate(&f.homogenized(Z, f.total_degree()), &point).ball(2 * MOST_BITS as u32).may_be_zero()
}
