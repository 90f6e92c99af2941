//! The roots in y of a polynomial over one real algebraic x, with exact multiplicities.

use std::sync::Arc;

use super::gcd::{Enclosed, GcdOver, GcdTable, divide};
use super::isolate::{Enclosure, derivative, isolate, isolate_beside_double};
use super::lazy::{Ladder, Lazy, refine};
use super::number::{Annihilator, Number, Origin, Relation, is_plainly_nonzero};
use super::polynomials::{THETA, X, Y, Z};
use super::real_bivariate::RealBivariate;
use super::roots::{enclosure_by, radicals};
use crate::flint::{Ball, Complex, MPoly};

pub struct Fibre {
    pub x: Number,
    /// The distinct real ones, ascending.
    pub roots: Vec<Root>,
    /// The square-free part.
    pub distinct: Enclosed,
    /// The gcd with the derivative.
    pub repeated: Enclosed,
    f: Arc<RealBivariate>,
}

pub struct Root {
    pub y: Number,
    pub multiplicity: usize,
}

impl Fibre {
    /// `table` is that of `f` and its derivative in y. `f` must not vanish on the whole line.
    pub fn new(f: &Arc<RealBivariate>, table: &GcdTable, x: &Number) -> Self {
        let GcdOver { first: whole, gcd: repeated } = table.over(x);
        // For f = g(y^s) with g(0) not zero, the gcd is that of g and its derivative, in y^s.
        let is_one_fold = repeated.degree == 1
            || (repeated.degree > 1
                && f.stride().is_multiple_of(repeated.degree)
                && is_plainly_nonzero(|bits| vec![Complex::real(&f.coefficients()[0].at(&x.ball(bits)))]));
        if is_one_fold && x.exact().is_none() {
            return Self::with_one_double(f, x, &whole, repeated.degree);
        }
        Self::with_gcd(f, x, whole, repeated)
    }

    /// `whole` is a polynomial in `y^stride`, and as such it has one double root and no other
    /// multiple root. That is found without Euclid's algorithm, which loses many digits.
    fn with_one_double(f: &Arc<RealBivariate>, x: &Number, whole: &Enclosed, stride: usize) -> Self {
        let coefficients = whole.coefficients.clone();
        let deflated =
            Ladder::new(move |bits| coefficients.at(bits).iter().step_by(stride).cloned().collect::<Vec<_>>());
        let (simple, double) = isolate_beside_double(&deflated);
        // No bracket holds the double root, so it is not an end of one.
        let is_below = |end: &Ball| refine(|bits| (end - double(bits)).sign()).is_lt();
        let below = simple.partition_point(|root| is_below(&root.bracket.low));
        let mut powers: Vec<_> = simple.into_iter().map(|root| (enclosure_by(&deflated, root), 1)).collect();
        powers.insert(below, (double.clone(), 2));
        let number = numbers_over(f, x);
        let roots =
            radicals(powers, stride).into_iter().map(|(y, multiplicity)| Root { y: number(y), multiplicity }).collect();
        let binomial = move |bits| [vec![-double(bits)], vec![Ball::zero(); stride - 1], vec![Ball::int(1)]].concat();
        let repeated = Enclosed { degree: stride, coefficients: Ladder::new(binomial) };
        Self { x: x.clone(), roots, distinct: whole.divided_by(&repeated), repeated, f: f.clone() }
    }

    /// The general method: `repeated` is the gcd of `whole` and its derivative.
    pub(super) fn with_gcd(f: &Arc<RealBivariate>, x: &Number, whole: Enclosed, repeated: Enclosed) -> Self {
        let distinct = if repeated.degree == 0 { whole } else { whole.divided_by(&repeated) };
        let ys = roots_on(f, x, &distinct);
        let mut fibre = Self { x: x.clone(), roots: Vec::new(), distinct, repeated, f: f.clone() };
        for y in ys {
            let multiplicity = 1 + fibre.multiplicity_in(&fibre.repeated, &y);
            fibre.roots.push(Root { y, multiplicity });
        }
        fibre
    }

    pub fn ys(&self) -> Vec<Number> {
        self.roots.iter().map(|root| root.y.clone()).collect()
    }

    /// The multiplicity of the root `y` in a polynomial all of whose roots are roots of the fibre.
    /// It is the residue of `g'/g`, an integer, so an enclosure narrower than 1 gives it exactly.
    pub fn multiplicity_in(&self, g: &Enclosed, y: &Number) -> usize {
        if g.degree == 0 {
            return 0;
        }
        refine(|bits| {
            let (g, y) = (g.coefficients.at(bits), y.ball(bits));
            if !y.horner(&g).may_be_zero() {
                return Some(0);
            }
            residue(&g, &self.distinct.coefficients.at(bits), &y).only_integer()?.to_usize()
        })
    }

    /// Whether enclosures alone show that `g` is not zero at a root.
    pub fn is_plainly_off(&self, g: &RealBivariate, root: usize) -> bool {
        is_plainly_nonzero(|bits| vec![Complex::real(&g.at(&self.x.ball(bits), &self.roots[root].y.ball(bits)))])
    }

    /// Whether `g` is zero at a root. `table` is that of the fibre's polynomial and `g`.
    pub fn is_on(&self, table: &GcdTable, root: usize) -> bool {
        self.multiplicity_in(&table.over(&self.x).gcd, &self.roots[root].y) > 0
    }

    /// Whether `g` is zero at a root.
    pub fn vanishes(&self, g: &RealBivariate, root: usize) -> bool {
        !self.is_plainly_off(g, root) && self.is_on(&GcdTable::new(&self.x.minimal(), &self.f, g, 0), root)
    }
}

/// That of `g'/g` at a root `y` of the square-free `h`, which has all the roots of `g`. Then `g'h/g` is a
/// polynomial, and the residue is its value over that of `h'`.
fn residue(g: &[Ball], h: &[Ball], y: &Ball) -> Ball {
    let mut negated_product = vec![Ball::zero(); h.len() + g.len() - 2];
    for (i, a) in derivative(g).iter().enumerate() {
        for (sum, b) in negated_product[i..].iter_mut().zip(h) {
            sum.subtract_product(a, b);
        }
    }
    -y.horner(&divide(&mut negated_product, g)) / y.horner(&derivative(h))
}

/// That of a root of `f` over `x`.
pub fn origin_over(f: &Arc<RealBivariate>, x: &Number) -> Origin {
    let (f, x) = (f.clone(), x.clone());
    Arc::new(move || Relation {
        polynomial: f.to_mpoly(X, Z).renamed(&[(THETA, Y)]),
        numbers: vec![x.clone(), f.field().generator()],
    })
}

/// The real roots of `distinct`, the square-free part of `f` over `x`.
fn roots_on(f: &Arc<RealBivariate>, x: &Number, distinct: &Enclosed) -> Vec<Number> {
    let roots = isolate(&distinct.coefficients).into_iter();
    roots.map(|root| enclosure_by(&distinct.coefficients, root)).map(numbers_over(f, x)).collect()
}

/// Makes numbers of the roots of `f` over `x`.
fn numbers_over(f: &Arc<RealBivariate>, x: &Number) -> impl Fn(Enclosure) -> Number + use<> {
    let (origin, f, x) = (origin_over(f, x), f.clone(), x.clone());
    let annihilator = Arc::new(Lazy::new(move || {
        let minimal = MPoly::from_poly(x.minimal().poly(), X);
        // A vertical line over a conjugate of x would make the resultant zero.
        let (field, content) = (f.field(), f.content());
        let values = field.resultant(&minimal, &f.map(|c| c / &content).to_mpoly(X, Y), X);
        Annihilator::new(&field.norm(&values).to_poly(Y))
    }));
    move |root| {
        let annihilator = annihilator.clone();
        Number::derived(move |bits| Complex::real(&root(bits)), move || annihilator.get().clone(), origin.clone())
    }
}

/// The real roots over an x where `f` keeps its degree and has no multiple root.
pub fn simple_roots_over(f: &Arc<RealBivariate>, x: &Number) -> Vec<Number> {
    match x.exact() {
        Some(x) => f.fibre(x).simple_roots(),
        None => roots_on(f, x, &Enclosed::over(f, x)),
    }
}

/// The distinct real roots of a square-free `f` over any x where it does not vanish.
pub fn roots_over(f: &Arc<RealBivariate>, x: &Number) -> Vec<Number> {
    if let Some(x) = x.exact() {
        return f.fibre(x).real_roots();
    }
    if x.is_transcendental() {
        return simple_roots_over(f, x);
    }
    let table = GcdTable::new(&x.annihilator(), f, &f.dy(), 0);
    Fibre::new(f, &table, x).ys()
}
