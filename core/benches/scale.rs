//! Seeded dense curves: time, its multiple of the largest resultant, memory, and the cost of a picture.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use curvetop_core::{Condition, Curve, Expr, Figure, Integer, Progress, Rational, Term, Var};

struct Random(u64);

impl Random {
    /// Of either sign, and below `2^bits`.
    fn coefficient(&mut self, bits: u32) -> Expr {
        let mut bit = || {
            self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            self.0 >> 63
        };
        let size = (0..bits).fold(Integer::new(), |n, _| (n << 1) + bit());
        Rational::from(if bit() == 0 { size } else { -size }).into()
    }

    fn dense(&mut self, variables: &[Var], degree: u32, bits: u32) -> Expr {
        let Some((&first, rest)) = variables.split_first() else { return self.coefficient(bits) };
        (0..=degree).fold(Expr::from(0), |sum, power| {
            sum + Expr::from(first).pow(power) * self.dense(rest, degree - power, bits)
        })
    }
}

/// The time of `work`, and of the longest resultant in it, by polling its stage.
fn timed(work: impl FnOnce()) -> (f64, f64) {
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let (mut since, mut longest) = (Instant::now(), 0.0f64);
            while !is_done.load(Relaxed) {
                std::thread::sleep(Duration::from_millis(1));
                if ["computing a resultant", "combining residues"].contains(&Progress::now().stage) {
                    longest = longest.max(since.elapsed().as_secs_f64());
                } else {
                    since = Instant::now();
                }
            }
            longest
        });
        let start = Instant::now();
        work();
        let seconds = start.elapsed().as_secs_f64();
        is_done.store(true, Relaxed);
        (seconds, watcher.join().expect("the watcher only reads"))
    })
}

/// The most memory that the process has held so far, on Linux.
fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

/// The median of three seeds.
fn scale(name: &str, make: impl Fn(&mut Random) -> curvetop_core::Result<Curve>) {
    let mut runs = [1, 2, 3]
        .map(|seed| make(&mut Random(seed)).expect("a curve"))
        .map(|curve| timed(|| drop(curve.topology().expect("an answer"))));
    runs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (seconds, resultant) = runs[1];
    println!(
        "| {name} | {seconds:.3} | {:.3} | {:.1} | {} |",
        runs[2].0,
        seconds / resultant,
        peak_megabytes().unwrap_or(0)
    );
}

fn picture(name: &str, curve: curvetop_core::Result<Curve>) {
    let topology = curve.and_then(|curve| curve.topology()).expect("an answer");
    let start = Instant::now();
    let svg = topology.picture().expect("a picture").svg();
    println!("| {name} | {:.1} | {:.1} |", start.elapsed().as_secs_f64() * 1e3, svg.len() as f64 / 1e3);
}

fn main() {
    let [x, y, z, t, s] = [Var::X, Var::Y, Var::Z, Var::T, Var::S].map(Expr::from);
    println!("| Curve | Median s | Slowest s | × resultant | Peak MB so far |\n|---|--:|--:|--:|--:|");
    for (degree, bits) in [(30, 10), (50, 10), (20, 10), (20, 100), (20, 1000), (100, 10)] {
        scale(&format!("plane, degree {degree}, {bits} bits"), |random| {
            Curve::implicit(&[random.dense(&[Var::X, Var::Y], degree, bits)])
        });
    }
    scale("plane, degree 10 over Q(√2, √3), 10 bits", |random| {
        let mut sum = Term::from(0);
        for radicand in [1, 2, 3, 6] {
            let part = Term::new(random.dense(&[Var::X, Var::Y], 10, 10))?;
            sum = sum.plus(&part.times(&Term::from(radicand).sqrt()?)?)?;
        }
        let Figure::Curve(curve) = Figure::new(&[Condition::zero(sum)])? else { unreachable!("it holds on no area") };
        Ok(curve)
    });
    scale("rational, degree 50, 10 bits", |random| {
        let [p, q, r] = [(); 3].map(|()| random.dense(&[Var::T], 50, 10));
        Curve::rational(&[p.divide(&r)?, q.divide(&r)?])
    });
    scale("two surfaces, degree 6, 10 bits", |random| {
        Curve::implicit(&[(); 2].map(|()| random.dense(&[Var::X, Var::Y, Var::Z], 6, 10)))
    });

    println!("\n| Picture | ms | kB of SVG |\n|---|--:|--:|");
    let n = |n: i64| Expr::from(n);
    picture("nodal cubic", Curve::implicit(&[y.pow(2) - x.pow(3) - x.pow(2)]));
    picture("heart", Curve::implicit(&[(x.pow(2) + y.pow(2) - n(1)).pow(3) - x.pow(2) * y.pow(3)]));
    picture("dense, degree 8", Curve::implicit(&[Random(1).dense(&[Var::X, Var::Y], 8, 10)]));
    picture(
        "hyperelliptic, genus 2",
        Curve::hyperelliptic(&(s.pow(2) - t.pow(5) + n(5) * t.pow(3) - n(4) * &t), &[t.pow(2), &s + &t]),
    );
    picture(
        "polynomial trefoil",
        Curve::rational(&[t.pow(3) - n(3) * &t, t.pow(4) - n(4) * t.pow(2), t.pow(5) - n(10) * &t]),
    );
    picture(
        "Viviani's curve",
        Curve::implicit(&[x.pow(2) + y.pow(2) + z.pow(2) - n(4), (x - n(1)).pow(2) + y.pow(2) - n(1)]),
    );
}
