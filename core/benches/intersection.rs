//! Seeded pairs of cubic Bézier arcs with double-precision control points: the time from the control
//! points to the exact answer, minimal polynomials included.

use std::time::Instant;

use curvetop_core::{Curve, Rational};

const PAIRS: usize = 200;

struct Random(u64);

impl Random {
    /// A double from 0 to 1 with all of its 53 bits.
    fn coordinate(&mut self) -> Rational {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Rational::from_f64(self.0 as f64 / 2f64.powi(64)).expect("a finite float")
    }

    fn control_points(&mut self) -> Vec<Vec<Rational>> {
        (0..4).map(|_| vec![self.coordinate(), self.coordinate()]).collect()
    }
}

fn main() -> curvetop_core::Result<()> {
    let (mut random, mut crossing, mut apart) = (Random(2010), Vec::new(), Vec::new());
    for _ in 0..PAIRS {
        let [first, second] = [random.control_points(), random.control_points()];
        let start = Instant::now();
        let meeting = Curve::bezier(&first)?.intersect(&Curve::bezier(&second)?)?;
        let times = if meeting.points.is_empty() { &mut apart } else { &mut crossing };
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    println!("| cubic Bézier arcs | pairs | median, ms | slowest, ms |\n|---|---|---|---|");
    for (name, mut times) in [("that meet", crossing), ("that do not", apart)] {
        times.sort_by(f64::total_cmp);
        println!("| {name} | {} | {:.2} | {:.2} |", times.len(), times[times.len() / 2], times[times.len() - 1]);
    }
    Ok(())
}
