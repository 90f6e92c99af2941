//! Enclosing the parameters at which two arcs cross, by the interval Newton method (Moore 1966).

use super::cell::{Cell, Knot, Span};
use crate::algebra::lazy::{Ladder, precisions, refine_from};
use crate::flint::Ball;
use crate::parametric::arc::Arc;
use crate::parametric::function::Function;

/// The first enclosure may take this many times the precision of the knots.
const MOST_GROWTH: u32 = 4;

/// A parameter on each of two arcs.
pub type Both = [Ball; 2];

/// The two equations that say that the arcs have one point.
struct System {
    arcs: [Arc; 2],
}

enum Miss {
    /// Newton's method left the cells.
    Astray,
    /// It came this far.
    TooCoarse(Both),
}

/// The crossing of two cells that have at most one. `None` if it was not found.
pub fn crossing(cells: [&Cell; 2]) -> Option<Ladder<Both>> {
    let mut guess = on_chords(cells)?;
    let system = System { arcs: cells.map(|cell| cell.arc.clone()) };
    let least = cells[0].bits().min(cells[1].bits());
    let is_inside = |both: &Both| cells[0].holds(&both[0]) && cells[1].holds(&both[1]);
    for bits in precisions().skip_while(|&bits| bits < least).take_while(|&bits| bits <= MOST_GROWTH * least) {
        match system.solve(&guess, bits, is_inside) {
            Ok(found) => return Some(system.refined(found, cells.map(|cell| cell.parameters().cloned()))),
            Err(Miss::Astray) => return None,
            Err(Miss::TooCoarse(reached)) => guess = reached,
        }
    }
    None
}

/// The parameters that are as far along the cells as the crossing of their chords, or about.
fn on_chords(cells: [&Cell; 2]) -> Option<Both> {
    let [[a, b], [c, d]] = cells.map(|cell| cell.knots.each_ref().map(Knot::middle));
    let cross = |p: [f64; 2], q: [f64; 2], r: [f64; 2], s: [f64; 2]| {
        (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0])
    };
    let shares = [cross(a, c, c, d), cross(a, c, a, b)].map(|area| area / cross(a, b, c, d));
    let parameter = |cell: &Cell, share: f64| {
        let [Some(left), Some(right)] = cell.knots.each_ref().map(|knot| knot.t.as_ref()) else { return None };
        let steps = share * 65536.0;
        if !(1.0..65535.0).contains(&steps) {
            return None;
        }
        Some((left + (right - left) * Ball::int(steps as i64).times_power_of_two(-16)).middle())
    };
    Some([parameter(cells[0], shares[0])?, parameter(cells[1], shares[1])?])
}

impl System {
    /// The difference of the two points.
    fn gap(&self, both: &Both) -> [Ball; 2] {
        let along = |which: usize, axis: usize| {
            let arc = &self.arcs[which];
            arc.map.coordinates[axis].along(&both[which], arc.interval.sheet)
        };
        [0, 1].map(|axis| along(0, axis) - along(1, axis))
    }

    /// The derivative in t of each point.
    fn tangents(&self, both: &Both) -> [[Ball; 2]; 2] {
        [0, 1].map(|which| {
            let (map, sheet, t) = (&self.arcs[which].map, self.arcs[which].interval.sheet, &both[which]);
            // On a Weierstrass curve the velocity is s times the derivative in t.
            let s = sheet.root_of(&map.p().at(t));
            let derivative = |f: &Function| f.along(t, sheet) / &s;
            [0, 1].map(|axis| derivative(&map.velocity().coordinates[axis]))
        })
    }

    /// Newton's steps from a guess, until a box around the last is shown to hold a zero.
    /// The digits double with each step, so there are few.
    fn solve(&self, guess: &Both, bits: u32, is_inside: impl Fn(&Both) -> bool) -> Result<Both, Miss> {
        let mut centre = guess.each_ref().map(|t| t.middle().with_precision(bits));
        for _ in 0..bits.ilog2() + 3 {
            let gap = self.gap(&centre);
            let step = correction(&gap, &self.tangents(&centre));
            if !step.iter().all(Ball::is_finite) {
                return Err(Miss::TooCoarse(centre));
            }
            if let Some(margin) = margin_after(&step, &centre, bits)
                && let Some(zero) = self.zero_within(&centre, &gap, &margin, &is_inside)
            {
                return Ok(zero);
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

    /// The interval Newton step on the box with this centre and margin. If it maps the box into itself, its
    /// image holds a zero. `gap` is that at the centre.
    fn zero_within(
        &self,
        centre: &Both,
        gap: &[Ball; 2],
        margin: &Ball,
        is_inside: impl Fn(&Both) -> bool,
    ) -> Option<Both> {
        let boxed = centre.each_ref().map(|t| (t - margin).hull(&(t + margin)));
        let step = correction(gap, &self.tangents(&boxed));
        if !step.iter().all(|length| length.abs().is_below(margin)) || !is_inside(&boxed) {
            return None;
        }
        Some([0, 1].map(|which| &centre[which] + &step[which]))
    }

    /// The zero is simple, and the only one in the `spans`. So Newton's method converges to it from
    /// its enclosure, and a box around it is mapped into itself once the precision is high enough.
    fn refined(self, first: Both, spans: [Span; 2]) -> Ladder<Both> {
        Ladder::climbing(move |below: Option<&Both>, bits| {
            let known = below.unwrap_or(&first);
            if bits <= known[0].precision() {
                return known.clone();
            }
            let is_inside = |both: &Both| spans[0].holds(&both[0]) && spans[1].holds(&both[1]);
            refine_from(bits, |bits| self.solve(known, bits, is_inside).ok())
        })
    }
}

/// A margin of some eight times the step, once that is short enough for a box to be worth trying.
fn margin_after(step: &Both, centre: &Both, bits: u32) -> Option<Ball> {
    let size = centre.iter().map(Ball::exponent).fold(0, i64::max);
    let lengths = step.iter().map(|length| length.exponent().max(length.radius_exponent()));
    let reach = lengths.fold(size - i64::from(bits), i64::max);
    (reach < size - i64::from(bits) * 3 / 8).then(|| Ball::int(1).times_power_of_two(reach + 3))
}

/// The steps along the two tangents that close the gap, by Cramer's rule.
fn correction(gap: &[Ball; 2], [first, second]: &[[Ball; 2]; 2]) -> Both {
    let cross = |a: &[Ball; 2], b: &[Ball; 2]| &a[0] * &b[1] - &a[1] * &b[0];
    let area = cross(first, second);
    [cross(second, gap) / &area, cross(first, gap) / area]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parametric::tests::{arc_between, polynomial_map};

    #[test]
    fn the_crossing_of_a_parabola_and_a_line_is_enclosed_to_any_precision() {
        // (t, t²) = (u + 5, 2) at t = √2.
        let parabola = arc_between(polynomial_map(&[&[0, 1], &[0, 0, 1]]), 1, 2);
        let line = arc_between(polynomial_map(&[&[5, 1], &[2]]), -4, -3);
        let [a, b] = [&parabola, &line].map(|arc| Cell::whole(arc).unwrap());
        let both = crossing([&a, &b]).unwrap().at(512);
        let root = Ball::int(2).with_precision(1024).sqrt();
        assert!(both[0].overlaps(&root) && both[1].overlaps(&(root - Ball::int(5))));
        assert!(both[0].radius_exponent() < -256);
    }
}
