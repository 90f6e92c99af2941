//! A strand as one root in y, enclosed for a picture without isolating all the roots again.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::algebra::bracket::Bracket;
use crate::algebra::isolate::derivative;
use crate::algebra::lazy::{Ladder, Lazy};
use crate::algebra::number::Number;
use crate::algebra::polynomials::Y;
use crate::algebra::real_bivariate::RealBivariate;
use crate::algebra::side::Side;
use crate::flint::Ball;
use crate::sweep::course::Course;
use crate::sweep::{Column, Point, Strip, Sweep, column_beside};

/// Past this precision, a sign that is still in doubt is left to root isolation.
const MOST_BITS: u32 = 512;

/// How often a fence on which the sign is wrong is moved.
const MOST_MOVES: usize = 3;

/// The real root of `f` with this index, counted from below.
struct Root {
    f: Arc<RealBivariate>,
    index: usize,
    fences: Arc<Fences>,
    exact: Arc<dyn Course>,
}

/// Heights below, between and above the strands over one x. They only suggest.
struct Posts {
    x: Ball,
    heights: Vec<Ball>,
}

impl Posts {
    fn lazy(x: Number, ys: Vec<Number>) -> Lazy<Self> {
        Lazy::new(move || Self::new(&x, &ys))
    }

    /// Those over the column on one side of strip `k`, if every strand ends in a site there.
    fn beside(strip: &Strip, k: usize, side: Side, columns: &[Column]) -> Option<Lazy<Self>> {
        let sites: Vec<usize> = strip.strands.iter().map(|strand| strand.links[side].site()).collect::<Option<_>>()?;
        let column = &columns[column_beside(k, side)];
        Some(Self::lazy(column.edges[0].clone(), sites.iter().map(|&site| column.sites[site].at[Y].clone()).collect()))
    }

    fn new(x: &Number, ys: &[Number]) -> Self {
        let ys: Vec<Ball> = ys.iter().map(|y| y.ball(64).middle()).collect();
        let (first, last) = (&ys[0], &ys[ys.len() - 1]);
        let margin = last - first + (first.abs() + last.abs() + Ball::int(1)).times_power_of_two(-4);
        let between = ys.windows(2).map(|pair| (&pair[0] + &pair[1]).times_power_of_two(-1));
        Self {
            x: x.ball(64).middle(),
            heights: [first - &margin].into_iter().chain(between).chain([last + &margin]).collect(),
        }
    }
}

/// Lines from the posts over a strip's sample to those on its columns, where every strand ends in a site.
struct Fences {
    middle: Lazy<Posts>,
    sides: [Option<Lazy<Posts>>; 2],
}

impl Fences {
    fn over(&self, x: &Ball) -> Vec<Ball> {
        let middle = self.middle.get();
        let toward = if middle.x.is_below(x) { Side::Right } else { Side::Left };
        let side = self.sides[toward].as_ref().map_or(middle, Lazy::get);
        let share = (x - &middle.x) / (&side.x - &middle.x);
        let share = if share.is_finite() { share } else { Ball::zero() };
        let height = |(from, to): (&Ball, &Ball)| (from + (to - from) * &share).middle().with_precision(x.precision());
        middle.heights.iter().zip(&side.heights).map(height).collect()
    }
}

/// Why the fences give no bracket.
enum Miss {
    /// A sign needs more precision.
    Doubt,
    /// They do not part the roots.
    Wrong,
}

impl Root {
    /// The number of real roots is that of the strip. So if the sign changes from each fence to the next,
    /// they part the roots.
    fn bracket(&self, fibre: &[Ball], x: &Ball) -> Result<Bracket, Miss> {
        let suggested = self.fences.over(x);
        let top = fibre[fibre.len() - 1].sign().ok_or(Miss::Doubt)?;
        let sign_at = |k: usize| if (suggested.len() - 1 - k).is_multiple_of(2) { top } else { top.reverse() };
        let mut fences: Vec<Ball> = Vec::with_capacity(suggested.len());
        for k in 0..suggested.len() {
            let fence = Self::fence(fibre, &suggested, k, sign_at(k))?;
            if fences.last().is_some_and(|last| !last.is_below(&fence)) {
                return Err(Miss::Wrong);
            }
            fences.push(fence);
        }
        let high = fences.swap_remove(self.index + 1);
        Ok(Bracket { low: fences.swap_remove(self.index), high, sign_below: sign_at(self.index) })
    }

    /// Fence `k`, moved until the fibre has this sign on it: an outer one outward, and an inner one toward the
    /// turn of the fibre by Newton's method.
    fn fence(fibre: &[Ball], fences: &[Ball], k: usize, sign: Ordering) -> Result<Ball, Miss> {
        let mut y = fences[k].clone();
        for _ in 0..=MOST_MOVES {
            if y.horner(fibre).sign().ok_or(Miss::Doubt)? == sign {
                return Ok(y);
            }
            let step = if k == 0 || k + 1 == fences.len() {
                (&y - &fences[k.abs_diff(1)]).times_power_of_two(2)
            } else {
                let slope = derivative(fibre);
                -(y.horner(&slope) / y.horner(&derivative(&slope)))
            };
            let moved = y + step;
            if !moved.is_finite() {
                break;
            }
            y = moved.middle();
        }
        Err(Miss::Wrong)
    }

    /// By the formula, for ay^2 + by + c.
    fn of_quadratic(&self, a: &Ball, b: &Ball, c: &Ball) -> Ball {
        let (sum, gap) = (-(b / a), (b * b - (a * c).times_power_of_two(2)).sqrt() / a.abs());
        let doubled = if self.index == 1 { sum + gap } else { sum - gap };
        doubled.times_power_of_two(-1)
    }

    /// `fibre` is the polynomial over `x`, at the precision of that.
    fn in_bracket(&self, bracket: Bracket, fibre: Vec<Ball>, x: &Ball) -> Ball {
        let (f, x, bits) = (self.f.clone(), x.clone(), x.precision());
        let finer = Ladder::new(move |bits| f.over(&x.clone().with_precision(bits)));
        let value =
            move |y: &Ball| if y.precision() <= bits { y.horner(&fibre) } else { y.horner(&finer.at(y.precision())) };
        bracket.zero_of(value)(bits)
    }
}

impl Course for Root {
    fn point(&self, x: &Number) -> Point {
        self.exact.point(x)
    }

    fn enclose(&self, x: &Ball) -> Vec<Ball> {
        let (fibre, bits) = (self.f.over(x), x.precision());
        let y = match &fibre[..] {
            [c, b] => -(c / b),
            [c, b, a] => self.of_quadratic(a, b, c),
            _ => match self.bracket(&fibre, x) {
                Ok(bracket) => self.in_bracket(bracket, fibre, x),
                Err(Miss::Doubt) if bits < MOST_BITS => Ball::unbounded(),
                Err(_) => return self.exact.enclose(x),
            },
        };
        vec![x.clone(), y]
    }
}

/// Makes the strands in the sweep of `f` such roots.
pub fn follow(f: &Arc<RealBivariate>, sweep: &mut Sweep) {
    for (k, strip) in sweep.strips.iter_mut().enumerate() {
        if strip.strands.is_empty() {
            continue;
        }
        let ys = strip.strands.iter().map(|strand| strand.at[Y].clone()).collect();
        let sides = Side::BOTH.map(|side| Posts::beside(strip, k, side, &sweep.columns));
        let fences = Arc::new(Fences { middle: Posts::lazy(strip.x.clone().into(), ys), sides });
        for (index, strand) in strip.strands.iter_mut().enumerate() {
            strand.course =
                Arc::new(Root { f: f.clone(), index, fences: fences.clone(), exact: strand.course.clone() });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::fixtures::xy;
    use crate::algebra::real_field::RealField;

    #[test]
    fn each_strand_encloses_its_own_root() {
        // Right of x = 0 the roots are -x, 0 and x. The sample of that strip is far from both x.
        let [x, y] = xy();
        let sweep = crate::plane::single::sweep(&(y.pow(3) - x.pow(2) * y), &RealField::default());
        for x in [Ball::int(1000), Ball::int(1).times_power_of_two(-20)] {
            for (strand, slope) in sweep.strips[1].strands.iter().zip([-1, 0, 1]) {
                let y = strand.course.enclose(&x).remove(Y);
                assert!(y.overlaps(&(&x * Ball::int(slope))) && y.radius_exponent() < x.exponent() - 30);
            }
        }
    }
}
