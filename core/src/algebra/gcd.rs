//! The gcd in y of two polynomials over each root of a polynomial in x.
//!
//! Its degree is exact: it is the index of the first principal subresultant coefficient that does
//! not vanish. Once the degree is known, the gcd is a continuous function of the coefficients, and
//! balls enclose it. No arithmetic in a number field is needed.

use std::ops::RangeInclusive;

use super::bivariate::{Bivariate, common_stride};
use super::lazy::{Ladder, Memo, survivor};
use super::number::{Annihilator, Number};
use super::real_bivariate::RealBivariate;
use super::real_poly::RealPoly;
use super::resultant::{Pair, subresultant};
use crate::flint::{Ball, Poly, solve_balls};

/// The two polynomials without the terms that vanish over some x, and the degree of their gcd there.
#[derive(Clone)]
struct Case {
    a: RealBivariate,
    b: RealBivariate,
    degree: usize,
}

/// The degree of the gcd over every root of a square-free polynomial.
pub struct GcdTable(Cases);

enum Cases {
    /// Over Q, factors of that polynomial, over all of whose roots one case occurs.
    ByFactor(Vec<(Poly, Case)>),
    /// Over a larger field conjugate roots may differ, so each is examined when it is asked for.
    ByRoot(Examiner),
}

struct Examiner {
    a: RealBivariate,
    b: RealBivariate,
    /// The degrees that the gcd may have where both leading coefficients survive.
    possible: RangeInclusive<usize>,
    /// By the two degrees and the index.
    subresultants: Memo<[usize; 3], RealPoly>,
}

impl Examiner {
    fn case(&self, x: &Number) -> Case {
        let [a, b] = [&self.a, &self.b].map(|f| {
            let mut f = f.clone();
            while !f.is_zero() && f.leading().vanishes_at(x) {
                f = f.tail();
            }
            f
        });
        if a.is_zero() || b.is_zero() {
            return Case { degree: a.degree().max(b.degree()), a, b };
        }
        if let Some(x) = x.exact() {
            return Case { degree: a.fibre(x).gcd(&b.fibre(x)).degree(), a, b };
        }
        let survive = a.degree() == self.a.degree() && b.degree() == self.b.degree();
        let (least, most) = if survive { self.possible.clone().into_inner() } else { (0, usize::MAX) };
        let most = most.min(a.degree()).min(b.degree());
        let is_degree = |&index: &usize| {
            !self.subresultants.get(&[a.degree(), b.degree(), index], || subresultant(&a, &b, index)).vanishes_at(x)
        };
        Case { degree: (least..most).find(is_degree).unwrap_or(most), a, b }
    }
}

/// A polynomial over one algebraic x: its exact degree, and enclosures of its coefficients.
#[derive(Clone)]
pub struct Enclosed {
    pub degree: usize,
    pub coefficients: Ladder<Vec<Ball>>,
}

impl Enclosed {
    /// `f` over `x`, where its leading coefficient does not vanish.
    pub fn over(f: &RealBivariate, x: &Number) -> Self {
        let (own, x) = (f.clone(), x.clone());
        Self { degree: f.degree(), coefficients: Ladder::new(move |bits| own.over(&x.ball(bits))) }
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub fn divided_by(&self, divisor: &Self) -> Self {
        let (a, b) = (self.coefficients.clone(), divisor.coefficients.clone());
        Self {
            degree: self.degree - divisor.degree,
            coefficients: Ladder::new(move |bits| divide(&mut a.at(bits).to_vec(), &b.at(bits))),
        }
    }
}

impl GcdTable {
    /// `least` is a degree that the gcd is known to reach wherever both leading coefficients
    /// survive; if one prime shows that it goes no higher, nothing more is computed.
    pub fn new(roots: &Annihilator, a: &RealBivariate, b: &RealBivariate, least: usize) -> Self {
        let (Some(a), Some(b)) = (a.rational(), b.rational()) else { return Self::by_root(a, b, least..=usize::MAX) };
        let mut cases = Vec::new();
        for (factor, own_a) in by_degree(roots.poly().clone(), &a) {
            for (factor, own_b) in by_degree(factor, &b) {
                let least = if own_a.degree() == a.degree() && own_b.degree() == b.degree() { least } else { 0 };
                for (factor, degree) in gcd_degrees(factor, &own_a, &own_b, least) {
                    cases.push((factor, Case { a: own_a.real(), b: own_b.real(), degree }));
                }
            }
        }
        Self(Cases::ByFactor(cases))
    }

    fn by_root(a: &RealBivariate, b: &RealBivariate, possible: RangeInclusive<usize>) -> Self {
        Self(Cases::ByRoot(Examiner { a: a.clone(), b: b.clone(), possible, subresultants: Memo::default() }))
    }

    /// For roots that have the given multiplicity in the resultant of `a` and `b`. Where both
    /// leading coefficients survive, the degree is at most that, and is positive if that is.
    pub fn on_resultant(roots: &Annihilator, multiplicity: usize, a: &RealBivariate, b: &RealBivariate) -> Self {
        if !(a.field().is_rational() && b.field().is_rational()) {
            return Self::by_root(a, b, multiplicity.min(1)..=multiplicity);
        }
        if multiplicity <= 1 && roots.poly().gcd(&(a.leading() * b.leading()).norm()).is_constant() {
            let case = Case { a: a.clone(), b: b.clone(), degree: multiplicity };
            return Self(Cases::ByFactor(vec![(roots.poly().clone(), case)]));
        }
        Self::new(roots, a, b, multiplicity.min(1))
    }

    /// For polynomials over Q: the factors of that in x, each with the degree of the gcd over its roots.
    pub fn degrees(&self) -> impl Iterator<Item = (&Poly, usize)> {
        let Cases::ByFactor(cases) = &self.0 else { unreachable!("the polynomials are over Q") };
        cases.iter().map(|(factor, case)| (factor, case.degree))
    }

    /// The first polynomial and the gcd over one of the real roots. They must not both vanish.
    pub fn over(&self, x: &Number) -> (Enclosed, Enclosed) {
        let part = match &self.0 {
            Cases::ByFactor(cases) => &cases[survivor(cases.len(), |i, bits| x.may_be_root(&cases[i].0, bits))].1,
            Cases::ByRoot(examiner) => &examiner.case(x),
        };
        let (a, b, degree) = (Enclosed::over(&part.a, x), Enclosed::over(&part.b, x), part.degree);
        let gcd = if let Some(x) = x.exact() {
            let gcd = part.a.fibre(x).gcd(&part.b.fibre(x));
            Ladder::new(move |bits| gcd.balls(bits))
        } else if degree == 0 {
            Ladder::new(|_| vec![Ball::int(1)])
        } else if let Some((whole, _)) =
            [(&a, &part.a), (&b, &part.b)].into_iter().find(|f| !f.1.is_zero() && f.0.degree == degree)
        {
            whole.coefficients.clone()
        } else {
            let (a, b) = (a.coefficients.clone(), b.coefficients);
            Ladder::new(move |bits| enclose_gcd(&a.at(bits), &b.at(bits), degree, bits))
        };
        (a, Enclosed { degree, coefficients: gcd })
    }
}

/// Splits the roots by the degree of `f` over them, and drops the terms that vanish.
fn by_degree(mut roots: Poly, f: &Bivariate) -> Vec<(Poly, Bivariate)> {
    let (mut f, mut parts) = (f.clone(), Vec::new());
    while !roots.is_constant() {
        let lower = if f.is_zero() { Poly::one() } else { roots.gcd(&f.leading()) };
        if lower.degree() < roots.degree() {
            parts.push((&roots / &lower, f.clone()));
        }
        (roots, f) = (lower, f.tail());
    }
    parts
}

fn gcd_degrees(mut roots: Poly, a: &Bivariate, b: &Bivariate, least: usize) -> Vec<(Poly, usize)> {
    if a.is_zero() || b.is_zero() {
        return vec![(roots, a.degree().max(b.degree()))];
    }
    if a.degree().min(b.degree()) <= least {
        return vec![(roots, a.degree().min(b.degree()))];
    }
    let stride = common_stride(a.stride(), b.stride());
    if stride > 1 {
        return deflated_gcd_degrees(roots, a, b, stride, least);
    }
    // Reducing saves points but, unless the modulus is monic, costs bits.
    let worth = if roots.leading() == 1 { roots.degree() } else { 2 * roots.degree() - 1 };
    let reduced = |f: &Bivariate| if worth <= f.weighted_degree(0) { f.map(|c| c % &roots) } else { f.clone() };
    let (a, b) = (reduced(a), reduced(b));
    if a.weighted_degree(0) + b.weighted_degree(0) == 0 {
        return vec![(roots, a.fibre(&0.into()).gcd(&b.fibre(&0.into())).degree())];
    }
    let pair = Pair::new(&a, &b);
    let most = pair.first_coprime_index(&roots, least);
    let mut parts = Vec::new();
    if most > least {
        for (index, coefficient) in (least..).zip(pair.coefficients(least..most)) {
            let higher = roots.gcd(&coefficient);
            parts.push((&roots / &higher, index));
            roots = higher;
        }
    }
    parts.push((roots, most));
    parts.retain(|part| !part.0.is_constant());
    parts
}

/// Where A(0) and B(0) are not zero, the gcd of y^i A(y^s) and y^j B(y^s) is y^min(i, j) times that of
/// A and B in y^s. Where one is zero, its term is dropped.
fn deflated_gcd_degrees(roots: Poly, a: &Bivariate, b: &Bivariate, stride: usize, least: usize) -> Vec<(Poly, usize)> {
    for (own, other) in [(a, b), (b, a)] {
        let vanishing = roots.gcd(&own.coefficients()[own.order()]);
        if !vanishing.is_constant() {
            let mut terms = own.coefficients().to_vec();
            terms[own.order()] = Poly::zero();
            let rest = &roots / &vanishing;
            let mut parts = gcd_degrees(vanishing, &Bivariate::new(terms), other, least);
            if !rest.is_constant() {
                parts.extend(deflated_gcd_degrees(rest, a, b, stride, least));
            }
            return parts;
        }
    }
    let order = a.order().min(b.order());
    let least = least.saturating_sub(order).div_ceil(stride);
    let parts = gcd_degrees(roots, &a.deflated(stride), &b.deflated(stride), least);
    parts.into_iter().map(|(factor, degree)| (factor, order + stride * degree)).collect()
}

/// Leaves the remainder in `a`, and returns the quotient.
pub fn divide(a: &mut Vec<Ball>, b: &[Ball]) -> Vec<Ball> {
    let (lead, rest) = b.split_last().expect("a divisor");
    let mut quotient = Vec::new();
    while a.len() > rest.len() {
        let term = a.pop().expect("a term") / lead;
        let shift = a.len() - rest.len();
        a[shift..].iter_mut().zip(rest).for_each(|(to, c)| to.subtract_product(&term, c));
        quotient.push(term);
    }
    quotient.reverse();
    quotient
}

/// Encloses the monic gcd, whose degree is known and below both degrees.
fn enclose_gcd(a: &[Ball], b: &[Ball], degree: usize, bits: u32) -> Vec<Ball> {
    // Euclid's algorithm fails on a coefficient that is zero without its ball being so. The linear
    // system never does, but it is cubic: it is tried once too little precision is unlikely.
    let by_system = || (bits as usize >= 8 * (a.len() + b.len())).then(|| gcd_by_system(a, b, degree, bits)).flatten();
    let Some(gcd) = gcd_by_euclid(a.to_vec(), b.to_vec(), degree).or_else(by_system) else {
        return vec![Ball::unbounded(); degree + 1];
    };
    gcd[..degree].iter().map(|c| c / &gcd[degree]).chain([Ball::int(1)]).collect()
}

fn gcd_by_euclid(mut a: Vec<Ball>, mut b: Vec<Ball>, degree: usize) -> Option<Vec<Ball>> {
    loop {
        while b.last()?.sign()?.is_eq() {
            b.pop();
        }
        if b.len() == degree + 1 {
            return Some(b);
        }
        divide(&mut a, &b);
        std::mem::swap(&mut a, &mut b);
    }
}

/// Solves `deg(a * v + b * u - y^degree) < degree` for cofactors of the least degrees. The matrix is
/// that of the principal subresultant coefficient, which is not zero, and the sum is the gcd.
fn gcd_by_system(a: &[Ball], b: &[Ball], degree: usize, bits: u32) -> Option<Vec<Ball>> {
    let shifts = |f: &'_ [Ball], other: &[Ball]| {
        (0..other.len() - 1 - degree).map(|shift| (f.to_vec(), shift)).collect::<Vec<_>>()
    };
    let columns = [shifts(a, b), shifts(b, a)].concat();
    let row = |power: usize| {
        columns
            .iter()
            .map(move |(f, shift)| power.checked_sub(*shift).and_then(|k| f.get(k)).cloned().unwrap_or_else(Ball::zero))
    };
    let rows: Vec<Vec<Ball>> =
        (0..columns.len()).map(|i| row(degree + i).chain([Ball::int((i == 0).into())]).collect()).collect();
    let weights = solve_balls(&rows, bits)?;
    Some(
        (0..=degree)
            .map(|power| row(power).zip(&weights).fold(Ball::zero(), |sum, (c, weight)| sum + c * weight))
            .collect(),
    )
}
