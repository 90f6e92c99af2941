//! Which point of a critical line each strand beside it runs into.

use std::iter::repeat_n;

use rug::Rational;

use crate::algebra::fibre::Fibre;
use crate::algebra::lazy::refine;
use crate::algebra::number::Number;
use crate::algebra::polynomials::Y;
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::real_poly::RealPoly;
use crate::algebra::samples::{dyadic_between, samples_around, separate};
use crate::flint::Ball;
use crate::sweep::Link;

/// Without asymptotes, a simple root takes one strand, so a lone multiple root takes the rest. `None` if
/// there are several multiple roots.
pub fn by_counting(fibre: &Fibre, strands: usize) -> Option<Vec<Link>> {
    let simple = fibre.roots.iter().filter(|root| root.multiplicity == 1).count();
    if fibre.roots.len() - simple > 1 {
        return None;
    }
    let mut links = Vec::new();
    for (site, root) in fibre.roots.iter().enumerate() {
        links.extend(repeat_n(Link::Site(site), if root.multiplicity == 1 { 1 } else { strands - simple }));
    }
    Some(links)
}

/// The links of the strands on the side of a line that is `toward` a sample.
pub fn by_fences(f: &RealBivariate, fibre: &Fibre, toward: &Rational) -> Vec<Link> {
    let fences = Fences::new(f, fibre, toward);
    f.fibre(&fences.x).simple_roots().iter().map(|y| fences.link(y)).collect()
}

/// Horizontal segments from a line to `x` that miss the curve: below, between and above the points of the line.
pub struct Fences {
    pub x: Rational,
    heights: Vec<Rational>,
}

impl Fences {
    /// They reach some way `toward` a sample. None meets the curve on the line itself, so
    /// enclosures show that short enough ones miss it, and they shorten as the precision rises.
    pub fn new(f: &RealBivariate, fibre: &Fibre, toward: &Rational) -> Self {
        let heights = samples_around(&separate(&fibre.ys()));
        let along: Vec<RealPoly> = heights.iter().map(|y| at_height(f, y)).collect();
        let x = refine(|bits| {
            let line = fibre.x.ball(bits);
            let x = step_from(&line, toward, bits / 8)?;
            let reach = line.hull(&Ball::rational(&x, bits));
            along.iter().all(|g| !g.at(&reach).may_be_zero()).then_some(x)
        });
        Self { x, heights }
    }

    /// Where the root `y` over `x` goes: a strand stays between its two fences.
    pub fn link(&self, y: &Number) -> Link {
        let below = self.heights.partition_point(|fence| Number::from(fence.clone()).compare_distinct(y).is_lt());
        if below == 0 || below == self.heights.len() {
            return Link::Off { axis: Y, is_up: below > 0 };
        }
        Link::Site(below - 1)
    }
}

/// `f` along a horizontal line.
fn at_height(f: &RealBivariate, y: &Rational) -> RealPoly {
    f.coefficients().iter().rev().fold(RealPoly::zero(), |sum, c| sum.scaled(y) + c)
}

/// A short fraction outside a ball, less than `2^-halvings` of the way `toward` a number. `None` if the ball
/// holds that.
fn step_from(ball: &Ball, toward: &Rational, halvings: u32) -> Option<Rational> {
    let (low, high) = ball.ends();
    let stepped = |from: &Rational| ((toward.clone() - from) >> halvings) + from;
    if *toward > high {
        Some(dyadic_between(&high, &stepped(&high)))
    } else if *toward < low {
        Some(dyadic_between(&stepped(&low), &low))
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::Link::{Off, Site};
    use super::*;
    use crate::algebra::fixtures::{bivariate, fibre, int, number, xy};

    #[test]
    fn the_only_multiple_root_takes_the_strands_that_are_left() {
        let [x, y] = xy();
        let fibre = fibre(&((y.pow(2) - x) * (y.pow(2) - int(1))), &number(0));
        assert_eq!(by_counting(&fibre, 2).unwrap(), [Site(0), Site(2)]);
        assert_eq!(by_counting(&fibre, 4).unwrap(), [Site(0), Site(1), Site(1), Site(2)]);
    }

    #[test]
    fn fences_tell_two_folds_apart_where_counting_cannot() {
        let [x, y] = xy();
        let f = (y.pow(2) - &x) * ((y - int(5)).pow(2) + x);
        let fibre = fibre(&f, &number(0));
        assert_eq!(by_counting(&fibre, 2), None);
        assert_eq!(by_fences(&bivariate(&f), &fibre, &(-1).into()), [Site(1), Site(1)]);
        assert_eq!(by_fences(&bivariate(&f), &fibre, &1.into()), [Site(0), Site(0)]);
    }

    #[test]
    fn a_strand_outside_all_fences_has_an_asymptote() {
        let [x, y] = xy();
        let f = (x * &y - int(1)) * y;
        let links = |toward: i32| by_fences(&bivariate(&f), &fibre(&f, &number(0)), &toward.into());
        assert_eq!(links(-1), [Off { axis: Y, is_up: false }, Site(0)]);
        assert_eq!(links(1), [Site(0), Off { axis: Y, is_up: true }]);
    }
}
