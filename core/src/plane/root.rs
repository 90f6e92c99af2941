//! A strand as one root in y, enclosed for a picture without isolating all the roots again.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

use crate::algebra::bivariate::RealBivariate;
use crate::algebra::bracket::Bracket;
use crate::algebra::isolate::derivative;
use crate::algebra::lazy::{Ladder, Lazy};
use crate::algebra::number::Number;
use crate::algebra::roots::{samples_around, separate};
use crate::flint::Ball;
use crate::sweep::course::Course;
use crate::sweep::{Point, Strip};

/// Past this precision, a sign that is still in doubt is left to root isolation.
const MOST_BITS: u32 = 512;

/// How often a fence on which the sign is wrong is moved.
const MOST_MOVES: usize = 3;

struct Root {
    f: Arc<RealBivariate>,
    index: usize,
    /// Heights below, between and above the strands over the strip's sample.
    fences: Arc<Lazy<Vec<Ball>>>,
    exact: Arc<dyn Course>,
}

enum Miss {
    Doubt,
    Wrong,
}

impl Root {
    /// The number of real roots is that of the strip. So if the sign changes from each fence to the next,
    /// they part the roots.
    fn bracket(&self, fibre: &[Ball], bits: u32) -> Result<Bracket, Miss> {
        let (fences, mut beside) = (self.fences.get(), Vec::new());
        let top = fibre[fibre.len() - 1].sign().ok_or(Miss::Doubt)?;
        let sign_at = |k: usize| if (fences.len() - 1 - k).is_multiple_of(2) { top } else { top.reverse() };
        let mut last: Option<Ball> = None;
        for k in 0..fences.len() {
            let fence = self.fence(fibre, k, sign_at(k), bits)?;
            if last.is_some_and(|last| !last.is_below(&fence)) {
                return Err(Miss::Wrong);
            }
            beside.extend((k == self.index || k == self.index + 1).then(|| fence.clone()));
            last = Some(fence);
        }
        Ok(Bracket { high: beside.remove(1), low: beside.remove(0), sign_below: sign_at(self.index) })
    }

    /// An outer one is moved outward, and an inner one toward the turn of the fibre by Newton's method.
    fn fence(&self, fibre: &[Ball], k: usize, sign: Ordering, bits: u32) -> Result<Ball, Miss> {
        let fences = self.fences.get();
        let mut y = fences[k].clone().with_precision(bits);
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
            _ => match self.bracket(&fibre, bits) {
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

/// Makes the strands of a strip of `f` such roots.
pub fn follow(f: &Arc<RealBivariate>, strip: &mut Strip) {
    let ys: Vec<Number> = strip.strands.iter().map(|strand| strand.at[1].clone()).collect();
    let fences = Arc::new(Lazy::new(move || {
        let exact = |y: &Rational| Ball::rational(y, y.numer().significant_bits().max(64));
        samples_around(&separate(&ys)).iter().map(exact).collect()
    }));
    for (index, strand) in strip.strands.iter_mut().enumerate() {
        strand.course = Arc::new(Root { f: f.clone(), index, fences: fences.clone(), exact: strand.course.clone() });
    }
}
