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

/// The roots of a polynomial in x, over all of which the gcd has one degree.
struct Stratum {
    roots: Poly,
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
    subresultants: Memo<Subresultant, RealPoly>,
}

/// Names a principal subresultant coefficient of the two polynomials, cut down to these degrees.
#[derive(Clone, PartialEq)]
struct Subresultant {
    degrees: [usize; 2],
    index: usize,
}

impl Examiner {
    fn case(&self, x: &Number) -> Case {
        let [a, b] = [&self.a, &self.b].map(|f| without_vanishing_lead(f, x));
        if a.is_zero() || b.is_zero() {
            return Case { degree: a.degree().max(b.degree()), a, b };
        }
        if let Some(x) = x.exact() {
            return Case { degree: a.fibre(x).gcd(&b.fibre(x)).degree(), a, b };
        }
        let survive = a.degree() == self.a.degree() && b.degree() == self.b.degree();
        let (least, most) = if survive { self.possible.clone().into_inner() } else { (0, usize::MAX) };
        let most = most.min(a.degree()).min(b.degree());
        let degree = (least..most).find(|&index| !self.subresultant(&a, &b, index).vanishes_at(x)).unwrap_or(most);
        Case { a, b, degree }
    }

    fn subresultant(&self, a: &RealBivariate, b: &RealBivariate, index: usize) -> RealPoly {
        let key = Subresultant { degrees: [a.degree(), b.degree()], index };
        self.subresultants.get(&key, || subresultant(a, b, index))
    }
}

fn without_vanishing_lead(f: &RealBivariate, x: &Number) -> RealBivariate {
    let mut f = f.clone();
    while !f.is_zero() && f.leading().vanishes_at(x) {
        f = f.tail();
    }
    f
}

/// The first of two polynomials, and their gcd, over one x.
pub struct GcdOver {
    pub first: Enclosed,
    pub gcd: Enclosed,
}

impl Case {
    fn over(&self, x: &Number) -> GcdOver {
        let (a, b, degree) = (Enclosed::over(&self.a, x), Enclosed::over(&self.b, x), self.degree);
        let coefficients = if let Some(x) = x.exact() {
            let gcd = self.a.fibre(x).gcd(&self.b.fibre(x));
            Ladder::new(move |bits| gcd.balls(bits))
        } else if degree == 0 {
            Ladder::new(|_| vec![Ball::int(1)])
        } else if degree == a.degree {
            a.coefficients.clone()
        } else if degree == b.degree {
            b.coefficients
        } else {
            let (a, b) = (a.coefficients.clone(), b.coefficients);
            Ladder::new(move |bits| enclose_gcd(&a.at(bits), &b.at(bits), degree, bits))
        };
        GcdOver { first: a, gcd: Enclosed { degree, coefficients } }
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
        let (f, x) = (f.clone(), x.clone());
        Self { degree: f.degree(), coefficients: Ladder::new(move |bits| f.over(&x.ball(bits))) }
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
        for (factor, cut_a) in by_degree(roots.poly().clone(), &a) {
            for (factor, cut_b) in by_degree(factor, &b) {
                let least = if cut_a.degree() == a.degree() && cut_b.degree() == b.degree() { least } else { 0 };
                for Stratum { roots, degree } in strata(factor, &cut_a, &cut_b, least) {
                    cases.push((roots, Case { a: cut_a.real(), b: cut_b.real(), degree }));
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

    /// For one of the real roots, over which the polynomials do not both vanish.
    pub fn over(&self, x: &Number) -> GcdOver {
        match &self.0 {
            Cases::ByFactor(cases) => {
                let may_hold_x = |(factor, _): &(Poly, Case), bits| x.may_be_root(factor, bits);
                let (_, case) = &cases[survivor(cases.len(), |i, bits| may_hold_x(&cases[i], bits))];
                case.over(x)
            }
            Cases::ByRoot(examiner) => examiner.case(x).over(x),
        }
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

/// Splits the roots by the degree of the gcd, which is at least `least`. No leading coefficient vanishes at one.
fn strata(roots: Poly, a: &Bivariate, b: &Bivariate, least: usize) -> Vec<Stratum> {
    if a.is_zero() || b.is_zero() {
        return vec![Stratum { roots, degree: a.degree().max(b.degree()) }];
    }
    if a.degree().min(b.degree()) <= least {
        return vec![Stratum { roots, degree: a.degree().min(b.degree()) }];
    }
    let stride = common_stride(a.stride(), b.stride());
    if stride > 1 {
        return deflated_strata(roots, a, b, stride, least);
    }
    // Reducing saves points but, unless the modulus is monic, costs bits.
    let worth = if roots.leading() == 1 { roots.degree() } else { 2 * roots.degree() - 1 };
    let reduced = |f: &Bivariate| if worth <= f.weighted_degree(0) { f.map(|c| c % &roots) } else { f.clone() };
    let (a, b) = (reduced(a), reduced(b));
    if a.weighted_degree(0) + b.weighted_degree(0) == 0 {
        return vec![Stratum { roots, degree: a.fibre(&0.into()).gcd(&b.fibre(&0.into())).degree() }];
    }
    strata_by_subresultants(roots, &Pair::new(&a, &b), least)
}

/// Each principal subresultant coefficient in turn takes the roots at which it does not vanish.
fn strata_by_subresultants(mut roots: Poly, pair: &Pair, least: usize) -> Vec<Stratum> {
    let most = pair.first_coprime_index(&roots, least);
    let mut strata = Vec::new();
    if most > least {
        for (degree, coefficient) in (least..).zip(pair.coefficients(least..most)) {
            let higher = roots.gcd(&coefficient);
            strata.push(Stratum { roots: &roots / &higher, degree });
            roots = higher;
        }
    }
    strata.push(Stratum { roots, degree: most });
    strata.retain(|stratum| !stratum.roots.is_constant());
    strata
}

/// Where A(0) and B(0) are not zero, the gcd of y^i A(y^s) and y^j B(y^s) is y^min(i, j) times that of
/// A and B in y^s. Where one is zero, its term is dropped.
fn deflated_strata(roots: Poly, a: &Bivariate, b: &Bivariate, stride: usize, least: usize) -> Vec<Stratum> {
    for (f, other) in [(a, b), (b, a)] {
        let vanishing = roots.gcd(&f.coefficients()[f.order()]);
        if !vanishing.is_constant() {
            let mut terms = f.coefficients().to_vec();
            terms[f.order()] = Poly::zero();
            let rest = &roots / &vanishing;
            let mut found = strata(vanishing, &Bivariate::new(terms), other, least);
            if !rest.is_constant() {
                found.extend(deflated_strata(rest, a, b, stride, least));
            }
            return found;
        }
    }
    let order = a.order().min(b.order());
    let least = least.saturating_sub(order).div_ceil(stride);
    let deflated = strata(roots, &a.deflated(stride), &b.deflated(stride), least);
    deflated.into_iter().map(|Stratum { roots, degree }| Stratum { roots, degree: order + stride * degree }).collect()
}

/// Leaves the remainder in `a`, and returns the quotient.
pub fn divide(a: &mut Vec<Ball>, b: &[Ball]) -> Vec<Ball> {
    let (lead, rest) = b.split_last().expect("a divisor is not zero");
    let mut quotient = Vec::new();
    while a.len() > rest.len() {
        let term = a.pop().expect("it is longer than the rest of the divisor") / lead;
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
    let mut gcd = gcd_by_euclid(a.to_vec(), b.to_vec(), degree);
    if gcd.is_none() && bits as usize >= 8 * (a.len() + b.len()) {
        gcd = gcd_by_system(a, b, degree, bits);
    }
    let Some(gcd) = gcd else {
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
    let mut columns: Vec<Shifted> = Vec::new();
    for (f, other) in [(a, b), (b, a)] {
        columns.extend((0..other.len() - 1 - degree).map(|shift| Shifted { f, shift }));
    }
    let row = |power: usize| columns.iter().map(move |column| column.coefficient(power));
    let equation = |i: usize| row(degree + i).chain([Ball::int((i == 0).into())]).collect();
    let weights = solve_balls(&(0..columns.len()).map(equation).collect::<Vec<_>>(), bits)?;
    let coefficient = |power: usize| row(power).zip(&weights).fold(Ball::zero(), |sum, (c, weight)| sum + c * weight);
    Some((0..=degree).map(coefficient).collect())
}

/// `f` times `y^shift`.
struct Shifted<'a> {
    f: &'a [Ball],
    shift: usize,
}

impl Shifted<'_> {
    fn coefficient(&self, power: usize) -> Ball {
        power.checked_sub(self.shift).and_then(|k| self.f.get(k)).cloned().unwrap_or_else(Ball::zero)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{bivariate, int, number, xy};

    #[test]
    fn the_degree_is_found_over_each_root_and_where_a_lead_vanishes() {
        // Over x = 0, 1 and 2 the first has the roots {1}, {1, -1} and {1, -1/2}, and the second {0, -1}, {1, -1}
        // and {2, -1}.
        let [x, y] = xy();
        let (a, b) = ((&y - int(1)) * (&x * &y + int(1)), (&y - &x) * (&y + int(1)));
        let table = GcdTable::new(&Annihilator::new(&Poly::small(&[0, 2, -3, 1])), &bivariate(&a), &bivariate(&b), 0);
        let degrees = [0, 1, 2].map(|x| table.over(&number(x))).map(|over| [over.first.degree, over.gcd.degree]);
        assert_eq!(degrees, [[1, 0], [2, 2], [2, 0]]);
    }

    #[test]
    fn the_linear_system_finds_the_gcd_where_euclid_meets_a_doubtful_zero() {
        // (y - 1)(y^2 + 1) and (y - 1)(y^2 + 2) differ by y - 1, so the first remainder skips a degree.
        let third = Ball::int(1).with_precision(128) / Ball::int(3);
        let [a, b] = [[-1, 1, -1, 1], [-2, 2, -1, 1]].map(|f| f.map(|c| Ball::int(c) * &third).to_vec());
        assert!(gcd_by_euclid(a.clone(), b.clone(), 1).is_none());
        let gcd: Vec<_> = enclose_gcd(&a, &b, 1, 128).iter().map(|c| c.only_integer().unwrap()).collect();
        assert_eq!(gcd, [-1, 1]);
    }
}
