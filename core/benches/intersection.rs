//! Seeded pairs of cubic Bézier arcs, and bicubic patches, with double-precision control points: the time
//! from the control points to the exact answer.

use std::time::Instant;

use curvetop_core::{Bound, Condition, Curve, Expr, Patch, Rational, Result, Term, Var};

const PAIRS: usize = 200;
const PATCHES: usize = 20;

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

    /// Over the unit square. Its control points are those of a grid with step 1, each moved within a unit cube.
    fn patch(&mut self) -> Result<Patch> {
        let bernstein = |var: Var, k: u32| {
            let t = Expr::from(var);
            Expr::from([1, 3, 3, 1][k as usize]) * t.pow(k) * (Expr::from(1) - t).pow(3 - k)
        };
        let mut sums = [0; 3].map(Expr::from);
        for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
            for (sum, corner) in sums.iter_mut().zip([i, j, 0]) {
                *sum = &*sum + Expr::from(self.coordinate() + corner) * bernstein(Var::U, i) * bernstein(Var::V, j);
            }
        }
        let [x, y, z] = sums.map(Term::new);
        let range = || Some([0, 1].map(|end| Bound::from(Rational::from(end))));
        Patch::new(&[x?, y?, z?], [range(), range()])
    }
}

fn main() -> Result<()> {
    let (mut random, mut crossing, mut apart) = (Random(2010), Vec::new(), Vec::new());
    for _ in 0..PAIRS {
        let [first, second] = [random.control_points(), random.control_points()];
        let start = Instant::now();
        let meeting = Curve::bezier(&first)?.intersect(&Curve::bezier(&second)?)?;
        let times = if meeting.points.is_empty() { &mut apart } else { &mut crossing };
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    println!("| Work | Cases | Median ms | Slowest ms |\n|---|--:|--:|--:|");
    report("two cubic arcs that meet", crossing);
    report("two that do not", apart);

    let [x, y, z, two] = [Var::X.into(), Var::Y.into(), Var::Z.into(), Expr::from(2)];
    let plane = Expr::from(20) * &z + &x - &y - Expr::from(10);
    let ellipsoid = (&x - &two).pow(2) + (&y - &two).pow(2) + Expr::from(3) * z.pow(2) + &x * &z - Expr::from(3);
    for (name, surface) in [("a plane", plane), ("a quadric", ellipsoid)] {
        let mut times = Vec::new();
        for _ in 0..PATCHES {
            let start = Instant::now();
            random.patch()?.intersect(&[Condition::zero(Term::new(surface.clone())?)])?.topology()?;
            times.push(start.elapsed().as_secs_f64() * 1e3);
        }
        report(&format!("a bicubic patch and {name}"), times);
    }
    Ok(())
}

fn report(name: &str, mut times: Vec<f64>) {
    times.sort_by(f64::total_cmp);
    println!("| {name} | {} | {:.1} | {:.1} |", times.len(), times[times.len() / 2], times[times.len() - 1]);
}
