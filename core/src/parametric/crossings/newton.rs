//! Enclosing the parameters at which two arcs cross, by the interval Newton method (Moore 1966).

use super::cell::Cell;
use crate::algebra::lazy::{Ladder, precisions, refine_from};
use crate::flint::Ball;
use crate::parametric::arc::Arc;
use crate::parametric::function::Function;

/// The first enclosure may take this many times the precision of the knots.
const MOST_GROWTH: u32 = 4;

/// A parameter on each of two arcs.
pub type Both = [Ball; 2];

#[derive(Clone)]
struct System([Arc; 2]);

enum Miss {
    /// Newton's method left the cells.
    Astray,
    /// It came this far.
    TooCoarse(Both),
}

/// The crossing of two cells that have at most one. `None` if it was not found.
pub fn crossing(cells: [&Cell; 2]) -> Option<Ladder<Both>> {
    let (system, mut guess) = (System(cells.map(|cell| cell.arc.clone())), on_chords(cells)?);
    let least = cells.iter().flat_map(|cell| &cell.knots).map(|knot| knot.bits).min()?;
    let is_inside = |both: &Both| cells[0].holds(&both[0]) && cells[1].holds(&both[1]);
    for bits in precisions().skip_while(|&bits| bits < least).take_while(|&bits| bits <= MOST_GROWTH * least) {
        match system.solve(&guess, bits, is_inside) {
            Ok(found) => return Some(system.refined(found, cells.map(|cell| cell.parameters().map(|t| t.cloned())))),
            Err(Miss::Astray) => return None,
            Err(Miss::TooCoarse(reached)) => guess = reached,
        }
    }
    None
}

/// The parameters that are as far along the cells as the crossing of their chords, or about.
fn on_chords(cells: [&Cell; 2]) -> Option<Both> {
    let [[a, b], [c, d]] = cells.map(|cell| cell.knots.each_ref().map(|knot| knot.place()));
    let cross = |p: [f64; 2], q: [f64; 2], r: [f64; 2], s: [f64; 2]| {
        (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0])
    };
    let shares = [cross(a, c, c, d), cross(a, c, a, b)].map(|area| area / cross(a, b, c, d));
    let parameter = |cell: &Cell, share: f64| {
        let (left, right) = (cell.knots[0].t.as_ref()?, cell.knots[1].t.as_ref()?);
        let steps = Some(share * 65536.0).filter(|steps| (1.0..65535.0).contains(steps))?;
        Some((left + (right - left) * Ball::int(steps as i64).times_power_of_two(-16)).middle())
    };
    Some([parameter(cells[0], shares[0])?, parameter(cells[1], shares[1])?])
}

impl System {
    /// The difference of the two points.
    fn gap(&self, both: &Both) -> [Ball; 2] {
        let along = |which: usize, axis: usize| {
            let arc = &self.0[which];
            arc.map.coordinates[axis].along(&both[which], arc.interval.sheet)
        };
        [0, 1].map(|axis| along(0, axis) - along(1, axis))
    }

    /// The derivative in t of each point.
    fn tangents(&self, both: &Both) -> [[Ball; 2]; 2] {
        [0, 1].map(|which| {
            let (map, sheet, t) = (&self.0[which].map, self.0[which].interval.sheet, &both[which]);
            // On a Weierstrass curve the velocity is s times the derivative in t.
            let s = map.p().at(t).sqrt() * Ball::int(sheet.into());
            let derivative = |f: &Function| f.along(t, sheet) / &s;
            [0, 1].map(|axis| derivative(&map.velocity().coordinates[axis]))
        })
    }

    /// Newton's steps from a guess, until a box around the last is mapped into itself, and so holds a zero.
    /// The digits double with each step, so there are few.
    fn solve(&self, guess: &Both, bits: u32, is_inside: impl Fn(&Both) -> bool) -> Result<Both, Miss> {
        let mut centre = guess.each_ref().map(|t| t.middle().with_precision(bits));
        for _ in 0..bits.ilog2() + 3 {
            let gap = self.gap(&centre);
            let step = correction(&gap, &self.tangents(&centre));
            if !step.iter().all(Ball::is_finite) {
                return Err(Miss::TooCoarse(centre));
            }
            let size = centre.iter().map(Ball::exponent).fold(0, i64::max);
            let reach =
                step.iter().map(|own| own.exponent().max(own.radius_exponent())).fold(size - i64::from(bits), i64::max);
            if reach < size - i64::from(bits) * 3 / 8 {
                let margin = Ball::int(1).times_power_of_two(reach + 3);
                let boxed = centre.each_ref().map(|t| (t - &margin).hull(&(t + &margin)));
                let exact = correction(&gap, &self.tangents(&boxed));
                if exact.iter().all(|own| own.abs().is_below(&margin)) && is_inside(&boxed) {
                    return Ok([0, 1].map(|which| &centre[which] + &exact[which]));
                }
            }
            if step.iter().all(Ball::may_be_zero) {
                return Err(Miss::TooCoarse(centre));
            }
            centre = [0, 1].map(|which| (&centre[which] + &step[which]).middle());
            if !is_inside(&centre) {
                return Err(Miss::Astray);
            }
        }
        Err(Miss::Astray)
    }

    /// The zero is simple, and the only one between the `limits`. So Newton's method converges to it from
    /// its enclosure, and a box around it is mapped into itself once the precision is high enough.
    fn refined(self, first: Both, limits: [[Option<Ball>; 2]; 2]) -> Ladder<Both> {
        Ladder::climbing(move |below: Option<&Both>, bits| {
            let known = below.unwrap_or(&first);
            if bits <= known[0].precision() {
                return known.clone();
            }
            let is_between = |t: &Ball, [low, high]: &[Option<Ball>; 2]| {
                low.as_ref().is_none_or(|low| low.is_below(t)) && high.as_ref().is_none_or(|high| t.is_below(high))
            };
            let is_inside = |both: &Both| is_between(&both[0], &limits[0]) && is_between(&both[1], &limits[1]);
            refine_from(bits, |bits| self.solve(known, bits, is_inside).ok())
        })
    }
}

/// The steps along the two tangents that close the gap, by Cramer's rule.
fn correction(gap: &[Ball; 2], [first, second]: &[[Ball; 2]; 2]) -> Both {
    let cross = |a: &[Ball; 2], b: &[Ball; 2]| &a[0] * &b[1] - &a[1] * &b[0];
    let area = cross(first, second);
    [cross(second, gap) / &area, cross(first, gap) / area]
}
