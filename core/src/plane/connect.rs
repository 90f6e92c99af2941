//! Which point of a critical line each strand beside it runs into.

use rug::Rational;

use crate::algebra::fibre::Fibre;
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::roots::{dyadic_between, samples_around, separate};
use crate::flint::Ball;
use crate::sweep::Link;

/// Without asymptotes, a simple root takes one strand, so a lone multiple root takes the rest.
pub fn by_counting(fibre: &Fibre, strands: usize) -> Option<Vec<Link>> {
    let multiple = fibre.roots.iter().filter(|root| root.1 > 1).count();
    let taken = |multiplicity| if multiplicity == 1 { 1 } else { strands + 1 - fibre.roots.len() };
    (multiple <= 1)
        .then(|| fibre.roots.iter().enumerate().flat_map(|(i, root)| vec![Link::Site(i); taken(root.1)]).collect())
}

/// The links of the strands on the side of a line that is `toward` a sample.
pub fn by_boxes(f: &RealBivariate, fibre: &Fibre, toward: &Rational) -> Vec<Link> {
    let fences = fences(f, fibre, toward);
    f.fibre(&fences.x).simple_roots().iter().map(|y| fences.link(y)).collect()
}

/// Horizontal segments from a line to `x` that miss the curve, around the points of the line.
pub struct Fences {
    pub x: Rational,
    heights: Vec<Rational>,
}

impl Fences {
    /// Where the root `y` over `x` goes: a strand stays between its two fences.
    pub fn link(&self, y: &Number) -> Link {
        match self.heights.partition_point(|fence| Number::from(fence.clone()).compare_distinct(y).is_lt()) {
            above if above == 0 || above == self.heights.len() => Link::Off { axis: 1, is_up: above > 0 },
            above => Link::Site(above - 1),
        }
    }
}

/// Fences that reach some way `toward` a sample. None meets the curve on the line itself, so
/// enclosures show that short enough ones miss it, and they shorten as the precision rises.
pub fn fences(f: &RealBivariate, fibre: &Fibre, toward: &Rational) -> Fences {
    let heights = samples_around(&separate(&fibre.roots.iter().map(|root| root.0.clone()).collect::<Vec<_>>()));
    let along: Vec<_> = heights
        .iter()
        .map(|y| f.coefficients().iter().rev().fold(RealPoly::zero(), |sum, c| sum.scaled(y) + c))
        .collect();
    let x = refine(|bits| {
        let line = fibre.x.ball(bits);
        let (low, high) = line.ends();
        let x = match toward {
            _ if *toward > high => dyadic_between(&high, &(((toward.clone() - &high) >> (bits / 8)) + &high)),
            _ if *toward < low => dyadic_between(&(((toward.clone() - &low) >> (bits / 8)) + &low), &low),
            _ => return None,
        };
        let reach = line.hull(&Ball::rational(&x, bits));
        along.iter().all(|g| !g.at(&reach).may_be_zero()).then_some(x)
    });
    Fences { x, heights }
}
