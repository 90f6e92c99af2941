//! The real solutions of two polynomial equations in two unknowns.

use std::sync::Arc;

use super::fibre::{Fibre, origin_over};
use super::gcd::GcdTable;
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
use crate::flint::{Complex, MPoly, Poly};

/// A polynomial whose multiplicity at each x is at least the sum of those of the solutions over it:
/// the resultant. `None` if the polynomials have a common factor.
pub fn eliminant(a: &RealBivariate, b: &RealBivariate) -> Option<RealPoly> {
    if a.is_zero() || b.is_zero() {
        let other = if a.is_zero() { b } else { a };
        return (!other.is_zero() && other.degree() + other.leading().degree() == 0).then(RealPoly::one);
    }
    let content = b.coefficients().iter().fold(a.content(), |gcd, c| gcd.gcd(c));
    Some(real_resultant(a, b)).filter(|r| !r.is_zero() && content.is_constant())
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
    let both = [a, b].map(|f| Arc::new(f.clone()));
    let mut tasks = Vec::new();
    progress::begin("factoring a resultant", 0);
    for RootClass { annihilator: roots, multiplicity, roots: xs } in xs.root_classes() {
        let table = table(&roots, multiplicity);
        let own_tables = both.clone().map(|f| {
            let roots = roots.clone();
            Lazy::new(move || GcdTable::new(&roots, &f, &f.dy(), 0))
        });
        let tables = Arc::new((table, own_tables));
        tasks.extend(xs.into_iter().map(|x| (x, tables.clone())));
    }
    let annihilators: Arc<Memo<Poly, Annihilator>> = Arc::default();
    let solutions = progress::map("solving over each root", &tasks, |(x, tables)| {
        let gcd = tables.0.over(x).1;
        match gcd.degree {
            0 => Vec::new(),
            1 => {
                let lower =
                    both.iter().filter(|f| f.degree() > 0).min_by_key(|f| f.degree()).expect("the gcd has a degree");
                let origin = origin_over(lower, x);
                let (own, both, annihilators) = (x.clone(), both.clone(), annihilators.clone());
                let annihilator = move || {
                    let minimal = own.minimal();
                    annihilators.get(minimal.poly(), || {
                        let field = RealPoly::common_field(both.iter().flat_map(|f| f.coefficients()));
                        common_annihilator(minimal.poly(), &both.each_ref().map(|f| f.to_mpoly(X, Y)), &field)
                    })
                };
                let line = gcd.coefficients;
                // Euclid's algorithm may lose many bits, which those who ask should not have to know.
                let root = move |bits: u32| {
                    refine_from(bits, |working| {
                        let y = -(&line.at(working)[0] / &line.at(working)[1]);
                        let is_narrow = y.radius_exponent() < y.exponent().max(0) - i64::from(bits) * 5 / 8;
                        is_narrow.then(|| Complex::real(&y.with_precision(bits)))
                    })
                };
                vec![(x.clone(), Number::derived(root, annihilator, origin))]
            }
            // This gcd may have multiple roots, so pick its roots out of one polynomial's fibre.
            _ => {
                let which = usize::from(a.coefficients().iter().all(|c| c.vanishes_at(x)));
                let fibre = Fibre::new(&both[which], tables.1[which].get(), x);
                fibre
                    .roots
                    .iter()
                    .filter(|(y, _)| fibre.multiplicity_in(&gcd, y) > 0)
                    .map(|(y, _)| (x.clone(), y.clone()))
                    .collect()
            }
        }
    });
    solutions.concat()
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
