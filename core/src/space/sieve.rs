//! Which heights lie over a point of the first projection (Cheng et al. 2024, Section 3.3).
//!
//! A candidate is a pair: a root y of the first projection, and a root of the second over the same x, which
//! serves as its height y + z. Further projections, the *witnesses*, rule out the false pairs by enclosures.
//! What is left is true if it is the only candidate, or if multiplicities add up.

use std::sync::Arc;

use rug::Rational;

use super::shadow::member::Member;
use crate::algebra::bivariate::Bivariate;
use crate::algebra::fibre::{Fibre, Root};
use crate::algebra::lazy::{Ladder, Memo, precisions, survivor};
use crate::algebra::number::{Number, PATIENCE};
use crate::algebra::polynomials::{X, Y};
use crate::algebra::search::Search;
use crate::flint::{Ball, Complex};

/// The projection to (x, y + slope * z).
struct Witness {
    slope: Rational,
    shadow: Bivariate,
}

/// Those of one member, each computed when it is first wanted.
pub struct Witnesses {
    member: Arc<Member>,
    by_index: Memo<usize, Option<Arc<Witness>>>,
}

impl Witnesses {
    pub fn new(member: &Arc<Member>) -> Arc<Self> {
        Arc::new(Self { member: member.clone(), by_index: Memo::default() })
    }

    /// The slopes are distinct, and none is 0 or 1. `None` if this one is unfit.
    fn nth(&self, index: usize) -> Option<Arc<Witness>> {
        self.by_index.get(&index, || {
            let slope = Rational::from((17 + 12 * index, 7));
            let shadow = Bivariate::from_mpoly(&self.member.shadow(&slope)?, X, Y);
            Some(Arc::new(Witness { slope, shadow }))
        })
    }

    /// More as the precision rises, up to a number that rules out every false pair.
    ///
    /// A false pair is a point off the curve. It shares its projection with each of the n points of
    /// the curve over its x for one slope at most, and 0 and 1 are two of those. So of any n - 1
    /// further slopes, one rules it out.
    fn at_precision(&self, bits: u32) -> Vec<Arc<Witness>> {
        let enough = self.member.degree().saturating_sub(1);
        let wanted = ((bits / (2 * PATIENCE)) as usize).min(enough).max(1);
        let indices = Search::new("further projection of the curve", wanted + self.member.most_unfit_slopes(), 0..);
        indices.filter_map(|index| self.nth(index)).take(wanted).collect()
    }
}

/// A witness over one x, as a polynomial in y + slope * z.
struct Section {
    slope: Ball,
    coefficients: Vec<Ball>,
}

impl Section {
    fn new(witness: &Witness, x: &Number, bits: u32) -> Self {
        Self { slope: Ball::rational(&witness.slope, bits), coefficients: witness.shadow.over(&x.ball(bits)) }
    }

    fn may_hold(&self, y: &Ball, height: &Ball) -> bool {
        (y + &self.slope * (height - y)).horner(&self.coefficients).may_be_zero()
    }

    fn may_hold_complex(&self, y: &Complex, height: &Complex) -> bool {
        (y + Complex::real(&self.slope) * (height - y)).horner(&self.coefficients).may_be_zero()
    }
}

/// The witnesses over one x. A true pair passes at every precision, and a false one fails at all high ones.
pub struct Sieve(Ladder<Vec<Section>>);

impl Sieve {
    pub fn new(witnesses: &Arc<Witnesses>, x: &Number) -> Self {
        let (witnesses, x) = (witnesses.clone(), x.clone());
        Self(Ladder::new(move |bits| {
            witnesses.at_precision(bits).iter().map(|witness| Section::new(witness, &x, bits)).collect()
        }))
    }

    fn passes(&self, y: &Number, height: &Number, bits: u32) -> bool {
        let (y, height) = (y.ball(bits), height.ball(bits));
        self.0.at(bits).iter().all(|section| section.may_hold(&y, &height))
    }

    fn passes_complex(&self, y: &Number, height: &Complex, bits: u32) -> bool {
        let y = y.complex(bits);
        self.0.at(bits).iter().all(|section| section.may_hold_complex(&y, height))
    }

    /// Which height belongs to a y that has exactly one point above it.
    pub fn only_height(&self, y: &Number, heights: &[Number]) -> usize {
        survivor(heights.len(), |index, bits| self.passes(y, &heights[index], bits))
    }

    /// Which roots of the second projection are the real heights over a singular point of the first. `None`
    /// if `most_bits` of precision do not show it.
    pub fn heights_above(&self, below: &Root, second: &Fibre, most_bits: u32) -> Option<Vec<usize>> {
        precisions().take_while(|&bits| bits <= most_bits).find_map(|bits| self.proved_heights(below, second, bits))
    }

    /// The true heights, complex ones too, have multiplicities that add up to at least that of the root
    /// below. If those of the candidates add up to exactly that, all are true, and no other point of the
    /// curve has one of them.
    fn proved_heights(&self, below: &Root, second: &Fibre, bits: u32) -> Option<Vec<usize>> {
        let passes = |&index: &usize| self.passes(&below.y, &second.roots[index].y, bits);
        let real: Vec<usize> = (0..second.roots.len()).filter(passes).collect();
        let real_total: usize = real.iter().map(|&index| second.roots[index].multiplicity).sum();
        if real_total > below.multiplicity {
            return None;
        }
        let mut nonreal = nonreal_roots(second, bits)?;
        nonreal.retain(|height| self.passes_complex(&below.y, height, bits));
        let is_simple = |height: &Complex| !height.horner(&second.repeated.coefficients.at(bits)).may_be_zero();
        let adds_up = nonreal.iter().all(is_simple) && real_total + nonreal.len() == below.multiplicity;
        adds_up.then_some(real)
    }
}

/// Enclosures of the distinct roots that are not real. `None` if this precision does not isolate them.
fn nonreal_roots(fibre: &Fibre, bits: u32) -> Option<Vec<Complex>> {
    let count = fibre.distinct.degree - fibre.roots.len();
    if count == 0 {
        return Some(Vec::new());
    }
    let mut roots = Complex::roots(&fibre.distinct.coefficients.at(bits), bits)?;
    roots.retain(|root| !root.im().may_be_zero());
    (roots.len() == count).then_some(roots)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::{fibre, int, integers, number, xyz};
    use crate::flint::MPoly;
    use crate::space::shadow::Source;
    use crate::space::shadow::member::Framed;

    /// The heights over each real point of the first projection at x = 0.
    fn heights_over_zero(equations: &[MPoly]) -> Vec<Option<Vec<i64>>> {
        let part = Framed(Source::Equations(equations.to_vec()));
        let member = Arc::new(Member::group(vec![part]).unwrap().remove(0));
        let [first, second] = member.shadows.each_ref().map(|f| fibre(f, &number(0)));
        let (sieve, heights) = (Sieve::new(&Witnesses::new(&member), &number(0)), integers(&second.ys()));
        let above = |root| Some(sieve.heights_above(root, &second, 1024)?.iter().map(|&i| heights[i]).collect());
        first.roots.iter().map(above).collect()
    }

    #[test]
    fn false_pairs_are_ruled_out() {
        // Three lines, through (y, z) = (0, -1), (0, 1) and (2, 3) at x = 0.
        let [x, y, z] = xyz();
        let zs = (z.pow(2) - int(1)) * (&z - int(3));
        let heights = heights_over_zero(&[zs, int(4) * (y - x * &z) - z.pow(2) + int(1)]);
        assert_eq!(heights, [Some(vec![-1, 1]), Some(vec![5])]);
    }

    #[test]
    fn an_isolated_point_of_the_shadow_of_conjugate_lines_has_no_real_height() {
        let [x, y, z] = xyz();
        assert_eq!(heights_over_zero(&[z.pow(2) + int(1), y - x * z]), [Some(Vec::new())]);
    }

    #[test]
    fn a_height_that_two_points_share_is_not_proved() {
        // The points (y, z) = (0, 1) and (1, 0) have one height, which is double where their y are simple.
        let [x, y, z] = xyz();
        assert_eq!(heights_over_zero(&[z.pow(2) - &z, y + &z - x * z - int(1)]), [None, None]);
    }
}
