//! The critical lines of a plane curve, the points on them, and which of those are singular.

use std::sync::Arc;

use rug::Rational;

use super::connect;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::fibre::Fibre;
use crate::algebra::gcd::GcdTable;
use crate::algebra::lazy::Lazy;
use crate::algebra::number::{Annihilator, Number};
use crate::algebra::polynomials::{THETA, X, Y};
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_field::RealField;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::resultant::{real_resultant, resultant_powers};
use crate::algebra::roots::{RootClass, coprime_factors, root_classes, samples_around, separate};
use crate::computation::progress;
use crate::flint::{MPoly, Poly};
use crate::sweep::Link;

pub struct Analysis {
    /// The square-free equation without its vertical lines.
    pub f: Arc<RealBivariate>,
    pub lines: Vec<Line>,
    /// A rational x before, between and after the lines, and the roots over each.
    pub samples: Vec<Rational>,
    pub strands: Vec<Vec<Number>>,
}

pub struct Line {
    pub fibre: Fibre,
    /// The factor of the resultant that has this x as a root, and its multiplicity.
    pub factor: Annihilator,
    pub multiplicity: usize,
    /// Whether the degree in y drops here, so that there may be a vertical asymptote.
    pub degree_drops: bool,
    pub is_covered: bool,
    /// For each root, whether `f` is singular there.
    pub singular: Vec<bool>,
    /// Where the strands on the left go, and those on the right.
    pub links: [Vec<Link>; 2],
}

/// What the roots of one factor of the resultant share.
struct Family {
    factor: Annihilator,
    multiplicity: usize,
    with_dy: GcdTable,
    with_dx: Lazy<GcdTable>,
}

/// The square-free equation without vertical lines, the product of those lines, and the coprime
/// factors, with multiplicities, of the resultant of the former and its derivative in y.
pub fn critical_factors(equation: &MPoly, extra: &[Poly]) -> (Bivariate, Poly, Vec<(Poly, usize)>) {
    progress::begin("factoring the equation", 0);
    let vertical = equation.content(Y);
    let (rest, vertical) = (equation / &vertical, vertical.to_poly(X));
    let factors = split(&rest);
    let parts: Vec<Bivariate> = factors.iter().map(|f| Bivariate::from_mpoly(f, X, Y)).collect();
    // The resultant of a product is the product of those of its factors and, twice, of their pairs.
    let mut product: Vec<(Poly, usize)> = extra.iter().chain([&vertical]).map(|f| (f.clone(), 0)).collect();
    for (i, part) in parts.iter().enumerate() {
        product.extend(resultant_powers(part, &part.dy()));
        let pairs = parts[..i].iter().flat_map(|other| resultant_powers(part, other));
        product.extend(pairs.map(|(factor, power)| (factor, 2 * power)));
    }
    progress::begin("factoring a resultant", 0);
    (Bivariate::from_mpoly(&MPoly::product(factors), X, Y), vertical, coprime_factors(product))
}

/// Coprime square-free factors, mostly irreducible, of an equation without vertical lines.
fn split(equation: &MPoly) -> Vec<MPoly> {
    // Factoring only saves time, and on a curve such as x^100 + y^100 = 1 it would take most of it.
    let is_sparse = equation.total_degree() > 30.max(equation.term_count());
    if is_sparse { equation.squarefree_factors() } else { equation.factors() }.into_iter().map(|f| f.0).collect()
}

/// An equation without repeated factors and vertical lines, and the x at which a sweep must stop.
pub struct Projection {
    pub f: RealBivariate,
    /// The product of the vertical lines.
    pub vertical: RealPoly,
    /// With their multiplicities in the resultant of `f` and its derivative in y.
    pub critical: Vec<RootClass>,
}

impl Projection {
    /// The roots of `extra` count as critical too.
    pub fn new(equation: &MPoly, field: &RealField, extra: &[Poly]) -> Self {
        let equation = field.normalised(equation);
        if equation.degree(THETA) == 0 {
            let (f, vertical, factors) = critical_factors(&equation, extra);
            return Self { f: f.real(), vertical: vertical.into(), critical: root_classes(factors) };
        }
        let vertical = field.content(&equation, Y);
        let f = RealBivariate::over_field(&field.radical(&field.quotient(&equation, &vertical)), X, Y, field);
        let vertical = RealPoly::from_mpoly(&vertical, X, field);
        let resultant = if f.degree() == 0 { RealPoly::one() } else { real_resultant(&f, &f.dy()) };
        // The roots of the norms hold those of the conjugate curves too.
        let others = extra.iter().cloned().chain([vertical.norm()]).map(|poly| (poly, 0));
        let own = |x: &Number, total: usize| {
            let order = resultant.order_at(x, total);
            (order > 0 || vertical.vanishes_at(x) || extra.iter().any(|poly| x.is_root_of(poly))).then_some(order)
        };
        let classes = root_classes(coprime_factors(others.chain([(resultant.norm(), 1)])));
        Self { critical: classes.into_iter().flat_map(|class| class.regrouped(own)).collect(), f, vertical }
    }
}

impl Analysis {
    pub fn new(Projection { f, vertical, critical }: Projection) -> Self {
        let (dx, dy, f) = (Arc::new(f.dx()), f.dy(), Arc::new(f));
        let families = progress::map("counting multiple roots", &critical, |class| {
            let (factor, multiplicity) = (class.annihilator.clone(), class.multiplicity);
            let (own_factor, own_f, dx) = (factor.clone(), f.clone(), dx.clone());
            let with_dx = Lazy::new(move || GcdTable::new(&own_factor, &own_f, &dx, 0));
            let with_dy = GcdTable::on_resultant(&factor, multiplicity, &f, &dy);
            (Family { factor, multiplicity, with_dy, with_dx }, class.roots.clone())
        });
        let mut critical: Vec<(&Number, &Family)> =
            families.iter().flat_map(|(family, xs)| xs.iter().map(move |x| (x, family))).collect();
        progress::map("refining the critical values", &critical, |line| drop(line.0.ball(64)));
        critical.sort_by(|a, b| a.0.compare_distinct(b.0));
        let samples = samples_around(&separate(&critical.iter().map(|line| line.0.clone()).collect::<Vec<_>>()));
        let strands = progress::map("sampling the strips", &samples, |x| f.fibre(x).simple_roots());
        let lines = progress::map("analysing the critical lines", &(0..critical.len()).collect::<Vec<_>>(), |&k| {
            let (x, family) = critical[k];
            let fibre = Fibre::new(&f, &family.with_dy, x);
            let degree_drops = fibre.distinct.degree + fibre.repeated.degree < f.degree();
            let links = [k, k + 1].map(|strip| {
                let counted = (!degree_drops).then(|| connect::by_counting(&fibre, strands[strip].len())).flatten();
                counted.unwrap_or_else(|| connect::by_boxes(&f, &fibre, &samples[strip]))
            });
            let singular =
                (0..fibre.roots.len()).map(|i| is_singular(&fibre, i, family, &links, degree_drops, &dx)).collect();
            let is_covered = vertical.vanishes_at(x);
            Line {
                fibre,
                factor: family.factor.clone(),
                multiplicity: family.multiplicity,
                degree_drops,
                is_covered,
                singular,
                links,
            }
        });
        Self { f, lines, samples, strands }
    }
}

/// By Teissier's lemma, the multiplicity of x in the resultant is the degree of the gcd over it
/// plus the Milnor numbers of the points over it, if the degree in y does not drop.
fn is_singular(
    fibre: &Fibre,
    root: usize,
    family: &Family,
    links: &[Vec<Link>; 2],
    degree_drops: bool,
    dx: &RealBivariate,
) -> bool {
    let multiplicity = fibre.roots[root].1;
    if multiplicity == 1 || (!degree_drops && family.multiplicity == fibre.repeated.degree) {
        return false;
    }
    let is_only_multiple_root = !degree_drops && multiplicity == fibre.repeated.degree + 1;
    let half_branches = links.iter().flatten().filter(|&&link| link == Link::Site(root)).count();
    is_only_multiple_root
        || half_branches != 2
        || (!fibre.is_plainly_off(dx, root) && fibre.is_on(family.with_dx.get(), root))
}
