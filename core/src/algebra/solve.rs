//! The real solutions of two polynomial equations in two unknowns.

use std::sync::Arc;

use super::fibre::{Fibre, origin_over};
use super::gcd::{Enclosed, GcdTable};
use super::lazy::{Lazy, Memo, refine_from};
use super::number::{Annihilator, Number};
use super::polynomials::{U, V, X, Y, small_integers};
use super::real_bivariate::RealBivariate;
use super::real_field::{RealField, Span};
use super::real_poly::RealPoly;
use super::resultant::real_resultant;
use super::roots::RootClass;
use super::search::Search;
use crate::computation::progress;
use crate::flint::{Ball, Complex, MPoly, Poly};

/// A polynomial whose multiplicity at each x is at least the sum of those of the solutions over it:
/// the resultant. `None` if the polynomials have a common factor.
pub fn eliminant(a: &RealBivariate, b: &RealBivariate) -> Option<RealPoly> {
    if a.is_zero() || b.is_zero() {
        let other = if a.is_zero() { b } else { a };
        return (!other.is_zero() && other.degree() + other.leading().degree() == 0).then(RealPoly::one);
    }
    let content = b.coefficients().iter().fold(a.content(), |gcd, c| gcd.gcd(c));
    let resultant = real_resultant(a, b);
    (content.is_constant() && !resultant.is_zero()).then_some(resultant)
}

/// The real solutions `(x, y)`, each once, over the roots of `eliminant`. That is the whole
/// [`eliminant`], or a factor of it that is coprime to the rest.
pub fn real_solutions(a: &RealBivariate, b: &RealBivariate, eliminant: &RealPoly) -> Vec<(Number, Number)> {
    solutions_by([a, b], eliminant, |roots, multiplicity| GcdTable::on_resultant(roots, multiplicity, a, b))
}

/// The same over the roots of any non-zero polynomial, for coprime `a` and `b`.
pub fn real_solutions_over(a: &RealBivariate, b: &RealBivariate, xs: &RealPoly) -> Vec<(Number, Number)> {
    solutions_by([a, b], xs, |roots, _| GcdTable::new(roots, a, b, 0))
}

/// `table` is given a factor of `xs` and its multiplicity.
fn solutions_by(
    [a, b]: [&RealBivariate; 2],
    xs: &RealPoly,
    table: impl Fn(&Annihilator, usize) -> GcdTable,
) -> Vec<(Number, Number)> {
    let system = Arc::new(System { equations: [a, b].map(|f| Arc::new(f.clone())), annihilators: Memo::default() });
    let mut tasks = Vec::new();
    progress::begin("factoring a resultant", 0);
    for RootClass { annihilator, multiplicity, roots } in xs.root_classes() {
        let common = table(&annihilator, multiplicity);
        let with_dy = system.equations.clone().map(|f| {
            let annihilator = annihilator.clone();
            Lazy::new(move || GcdTable::new(&annihilator, &f, &f.dy(), 0))
        });
        let tables = Arc::new(Tables { common, with_dy });
        tasks.extend(roots.into_iter().map(|x| (x, tables.clone())));
    }
    let solutions = progress::map("solving over each root", &tasks, |(x, tables)| {
        system.ys_over(x, tables).into_iter().map(|y| (x.clone(), y)).collect::<Vec<_>>()
    });
    solutions.concat()
}

struct System {
    equations: [Arc<RealBivariate>; 2],
    /// Those of the y of the solutions, by the minimal polynomial of x.
    annihilators: Memo<Poly, Annihilator>,
}

/// The gcds over one class of x: that of the two equations, and that of each with its derivative.
struct Tables {
    common: GcdTable,
    with_dy: [Lazy<GcdTable>; 2],
}

impl System {
    fn ys_over(self: &Arc<Self>, x: &Number, tables: &Tables) -> Vec<Number> {
        let gcd = tables.common.over(x).gcd;
        match gcd.degree {
            0 => Vec::new(),
            1 => vec![self.root_of_line(x, gcd)],
            _ => self.roots_in_fibre(x, &gcd, tables),
        }
    }

    /// The gcd may have multiple roots, so they are picked out of the fibre of an equation that is not zero over x.
    fn roots_in_fibre(&self, x: &Number, gcd: &Enclosed, tables: &Tables) -> Vec<Number> {
        let which = if self.equations[0].coefficients().iter().all(|c| c.vanishes_at(x)) { 1 } else { 0 };
        let fibre = Fibre::new(&self.equations[which], tables.with_dy[which].get(), x);
        fibre.ys().into_iter().filter(|y| fibre.multiplicity_in(gcd, y) > 0).collect()
    }

    fn root_of_line(self: &Arc<Self>, x: &Number, line: Enclosed) -> Number {
        let lowest = self.equations.iter().filter(|f| f.degree() > 0).min_by_key(|f| f.degree());
        let origin = origin_over(lowest.expect("an equation holds y, since their gcd does"), x);
        let (system, x) = (self.clone(), x.clone());
        Number::derived(move |bits| Complex::real(&narrow_root(&line, bits)), move || system.annihilator(&x), origin)
    }

    fn annihilator(&self, x: &Number) -> Annihilator {
        let minimal = x.minimal();
        self.annihilators.get(minimal.poly(), || {
            let field = RealPoly::common_field(self.equations.iter().flat_map(|f| f.coefficients()));
            common_annihilator(minimal.poly(), &self.equations.each_ref().map(|f| f.to_mpoly(X, Y)), &field)
        })
    }
}

/// The root of a gcd of degree 1. Euclid's algorithm may lose many bits, which those who ask should not have
/// to know.
fn narrow_root(line: &Enclosed, bits: u32) -> Ball {
    refine_from(bits, |working| {
        let coefficients = line.coefficients.at(working);
        let y = -(&coefficients[0] / &coefficients[1]);
        let is_narrow = y.radius_exponent() < y.exponent().max(0) - i64::from(bits) * 5 / 8;
        is_narrow.then(|| y.with_precision(bits))
    })
}

/// An annihilator for the y of every common zero of coprime `equations` whose x is a root of the
/// irreducible `minimal`.
pub fn common_annihilator(minimal: &Poly, equations: &[MPoly; 2], field: &RealField) -> Annihilator {
    // Either way serves. Over Q, that with the lower bound on its degree is taken.
    let [f, g] = equations;
    let direct = f.degree(X) * g.degree(Y) + g.degree(X) * f.degree(Y);
    if !field.is_rational() || direct <= minimal.degree() * f.degree(Y).min(g.degree(Y)) {
        return Annihilator::new(&field.norm(&field.resultant(f, g, X)).to_poly(Y));
    }
    let [first, second] = equations.each_ref().map(|f| MPoly::from_poly(minimal, X).resultant(f, X).to_poly(Y));
    Annihilator::new(&first.gcd(&second))
}

/// The real common zeros of two polynomials in x and y. `None` if they have a common factor.
pub fn common_zeros(equations: [&MPoly; 2], field: &RealField) -> Option<Vec<Vec<Number>>> {
    let [a, b] = equations.map(|f| RealBivariate::over_field(f, X, Y, field));
    Some(real_solutions(&a, &b, &eliminant(&a, &b)?).into_iter().map(|(x, y)| vec![x, y]).collect())
}

/// The intersection multiplicity of two coprime polynomials in x and y at a common zero.
///
/// It is the order of their resultant, taken along a line that holds no other common zero, finite or
/// not. Each other zero, and each point at infinity of the first, rules out one slope.
pub fn multiplicity_at(equations: [&MPoly; 2], field: &RealField, point: &[Number]) -> usize {
    let mut span = Span::new(field);
    span.add(X, &point[0]);
    span.add(Y, &point[1]);
    let steps = [(X, MPoly::var(X) + MPoly::var(U)), (Y, MPoly::var(Y) + MPoly::var(V))];
    let local = equations.map(|f| span.evaluate(&f.substitute(&steps)));
    let order = |f: &MPoly, var: usize| f.coefficients(var).iter().take_while(|c| c.is_zero()).count();
    let limit = equations[0].degree_in_unknowns() * (equations[1].degree_in_unknowns() + 1) + 1;
    Search::new("line through just one common point", limit, small_integers()).first(|slope| {
        let [f, g] = local.each_ref().map(|f| f.substitute(&[(U, MPoly::var(U) + MPoly::int(slope) * MPoly::var(V))]));
        let on_line = span.field.gcd(&f.coefficient(U, 0), &g.coefficient(U, 0));
        let is_alone = f.leading_in(V).is_number() && order(&on_line, V) == on_line.degree(V);
        is_alone.then(|| order(&span.field.resultant(&f, &g, V), U))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{int, integers, number, xy};

    fn solutions(a: MPoly, b: MPoly) -> Option<Vec<Vec<i64>>> {
        let mut points: Vec<_> = common_zeros([&a, &b], &RealField::default())?.iter().map(|at| integers(at)).collect();
        points.sort();
        Some(points)
    }

    #[test]
    fn each_real_solution_comes_once() {
        let [x, y] = xy();
        let circle = x.pow(2) + y.pow(2) - int(1);
        // Two tangencies over one x; an equation that is zero over it; solutions with a real x alone.
        assert_eq!(solutions(circle.clone(), y.pow(2) - int(1)).unwrap(), [[0, -1], [0, 1]]);
        assert_eq!(solutions(&x * (&y - int(5)), circle.clone()).unwrap(), [[0, -1], [0, 1]]);
        assert!(solutions(circle, &x - int(2)).unwrap().is_empty());
    }

    #[test]
    fn a_common_vertical_line_is_seen_though_the_resultant_is_not_zero() {
        let [x, y] = xy();
        assert_eq!(solutions(&x * &y, x * (y - int(1))), None);
    }

    #[test]
    fn another_solution_on_the_line_does_not_add_to_a_multiplicity() {
        // A parabola touches a line at the origin, and two other lines cross at (0, 1).
        let [x, y] = xy();
        let (f, g) = ((&y - x.pow(2)) * (&y - int(1)), &y * (&y - int(1) - x));
        assert_eq!(multiplicity_at([&f, &g], &RealField::default(), &[number(0), number(0)]), 2);
    }
}
