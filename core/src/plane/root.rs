//! A strand as one root in y, enclosed for a picture without isolating all the roots again.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::algebra::bracket::Bracket;
use crate::algebra::isolate::derivative;
use crate::algebra::lazy::{Ladder, Lazy};
use crate::algebra::number::Number;
use crate::algebra::real_bivariate::RealBivariate;
use crate::flint::Ball;
use crate::sweep::course::Course;
use crate::sweep::{Link, Point, Sweep};

/// Past this precision, a sign that is still in doubt is left to root isolation.
const MOST_BITS: u32 = 512;

/// How often a fence on which the sign is wrong is moved.
const MOST_MOVES: usize = 3;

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
        let side = self.sides[usize::from(middle.x.is_below(x))].as_ref().map_or(middle, Lazy::get);
        let share = Some((x - &middle.x) / (&side.x - &middle.x)).filter(Ball::is_finite).unwrap_or_else(Ball::zero);
        let height = |(from, to): (&Ball, &Ball)| (from + (to - from) * &share).middle().with_precision(x.precision());
        middle.heights.iter().zip(&side.heights).map(height).collect()
    }
}

enum Miss {
    Doubt,
    Wrong,
}

impl Root {
    /// The number of real roots is that of the strip. So if the sign changes from each fence to the next,
    /// they part the roots.
    fn bracket(&self, fibre: &[Ball], x: &Ball) -> Result<Bracket, Miss> {
        let (fences, mut beside) = (self.fences.over(x), Vec::new());
        let top = fibre[fibre.len() - 1].sign().ok_or(Miss::Doubt)?;
        let sign_at = |k: usize| if (fences.len() - 1 - k).is_multiple_of(2) { top } else { top.reverse() };
        let mut last: Option<Ball> = None;
        for k in 0..fences.len() {
            let fence = Self::fence(fibre, &fences, k, sign_at(k))?;
            if last.is_some_and(|last| !last.is_below(&fence)) {
                return Err(Miss::Wrong);
            }
            beside.extend((k == self.index || k == self.index + 1).then(|| fence.clone()));
            last = Some(fence);
        }
        Ok(Bracket { high: beside.remove(1), low: beside.remove(0), sign_below: sign_at(self.index) })
    }

    /// An outer one is moved outward, and an inner one toward the turn of the fibre by Newton's method.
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
            y = Some(y + step).filter(Ball::is_finite).ok_or(Miss::Wrong)?.middle();
        }
        Err(Miss::Wrong)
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
            [c, b, a] => {
                let (middle, reach) = (-(b / a), (b * b - (a * c).times_power_of_two(2)).sqrt() / a.abs());
                if self.index == 1 { middle + reach } else { middle - reach }.times_power_of_two(-1)
            }
            _ => match self.bracket(&fibre, x) {
                Ok(bracket) => {
                    let (f, x) = (self.f.clone(), x.clone());
                    let finer = Ladder::new(move |bits| f.over(&x.clone().with_precision(bits)));
                    let value = move |y: &Ball| {
                        if y.precision() <= bits { y.horner(&fibre) } else { y.horner(&finer.at(y.precision())) }
                    };
                    bracket.zero_of(value)(bits)
                }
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
        let posts = |x: Number, ys: Vec<Number>| Lazy::new(move || Posts::new(&x, &ys));
        let side = |side: usize| {
            let column = sweep.columns.get((k + side).checked_sub(1)?)?;
            let y =
                |link: Link| if let Link::Site(site) = link { Some(column.sites[site].at[1].clone()) } else { None };
            Some(posts(
                column.edges[0].clone(),
                strip.strands.iter().map(|own| y(own.links[side])).collect::<Option<_>>()?,
            ))
        };
        let middle = posts(strip.x.clone().into(), strip.strands.iter().map(|own| own.at[1].clone()).collect());
        let fences = Arc::new(Fences { middle, sides: [side(0), side(1)] });
        for (index, strand) in strip.strands.iter_mut().enumerate() {
            strand.course =
                Arc::new(Root { f: f.clone(), index, fences: fences.clone(), exact: strand.course.clone() });
        }
    }
}
