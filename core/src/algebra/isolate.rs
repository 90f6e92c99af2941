//! Isolating the real roots of a polynomial whose coefficients are known by balls.
//!
//! An interval is subdivided until the polynomial has no zero, or is monotone, on every piece. The
//! models of the pieces are hardware floats until their digits run out, and are then renewed from
//! fixed-point integers. As in Kobel, Rouillier and Sagraloff (2016), no more bits are read than the
//! piece needs.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Integer;

use super::bracket::{Bracket, Guess};
use super::lazy::{Ladder, Memo, refine, refine_from};
use super::model::{Floats, LikelyZero, Model, Piece};
use super::side::Side;
use crate::flint::Ball;

/// Encloses one real number at any precision.
pub type Enclosure = Arc<dyn Fn(u32) -> Ball + Send + Sync>;

/// A simple root.
pub struct Isolated {
    pub bracket: Bracket,
    guess: Option<Guess>,
}

impl Isolated {
    /// `polynomial` encloses its value at a point, at that point's precision.
    pub fn enclosure(self, polynomial: impl Fn(&Ball) -> Ball + Send + Sync + 'static) -> Enclosure {
        Arc::new(self.bracket.zero_near(self.guess, polynomial))
    }
}

/// The real roots of a square-free polynomial, ascending. The leading coefficient must not be zero.
pub fn isolate(coefficients: &Ladder<Vec<Ball>>) -> Vec<Isolated> {
    if coefficients.at(64).len() == 1 {
        return Vec::new();
    }
    simple_roots(&charts(coefficients, Roots::Simple))
}

/// The simple real roots, ascending, and the double root, of a polynomial whose gcd with its
/// derivative has degree 1. That root is real. It lies in no piece that has a sign or is monotone,
/// and every other point does once the pieces are short enough.
pub fn isolate_beside_double(coefficients: &Ladder<Vec<Ball>>) -> (Vec<Isolated>, Enclosure) {
    let mut charts = charts(coefficients, Roots::OneDouble);
    loop {
        let [inner, outer] = &charts;
        for (chart, other) in [(inner, outer), (outer, inner)] {
            if other.bent.is_empty()
                && let Some(double) = chart.double_root()
            {
                return (simple_roots(&charts), double);
            }
        }
        assert!(charts.iter().any(|chart| !chart.bent.is_empty()), "an enclosure ruled out a double root");
        for chart in &mut charts {
            let halves = std::mem::take(&mut chart.bent).iter().flat_map(|cell| chart.divided(cell)).collect();
            chart.settle(halves);
        }
    }
}

/// What is known of the multiplicities of the roots, complex ones too.
#[derive(Clone, Copy, PartialEq)]
enum Roots {
    Simple,
    OneDouble,
}

/// Which points of the line a chart has. Its own coordinate u runs from -1 to 1.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// The points `split * u`.
    Inner,
    /// The points `split / u`.
    Outer,
}

impl Reach {
    fn on_line(self, split: &Ball, u: &Ball) -> Ball {
        match self {
            Self::Inner => split * u,
            Self::Outer => split / u,
        }
    }
}

/// The inner and the outer chart of a polynomial of positive degree, subdivided.
fn charts(coefficients: &Ladder<Vec<Ball>>, roots: Roots) -> [Chart; 2] {
    let split = refine(|bits| split_point(&coefficients.at(bits), bits));
    let degree = coefficients.at(64).len() - 1;
    let (coefficients, unit) = (coefficients.clone(), split.clone());
    let scaled = Ladder::new(move |bits| in_units_of(&unit, &coefficients.at(bits), bits));
    let chart = |reach| {
        let (scaled, split, models) = (scaled.clone(), split.clone(), Memo::default());
        let mut chart = Chart { scaled, split, reach, degree, roots, models, settled: vec![], bent: vec![] };
        chart.settle(vec![chart.renewed(Piece { centre: Integer::new(), depth: 0 }, 64)]);
        chart
    };
    let (inner, outer) = (|| chart(Reach::Inner), || chart(Reach::Outer));
    if degree > 100 { rayon::join(inner, outer).into() } else { [inner(), outer()] }
}

/// The coefficients of `f(unit * u)`.
fn in_units_of(unit: &Ball, f: &[Ball], bits: u32) -> Vec<Ball> {
    let (mut power, mut scaled) = (Ball::int(1).with_precision(bits), Vec::with_capacity(f.len()));
    for c in f {
        scaled.push(c * &power);
        power = &power * unit;
    }
    scaled
}

fn simple_roots([inner, outer]: &[Chart; 2]) -> Vec<Isolated> {
    let (mut found, positive): (Vec<_>, Vec<_>) =
        outer.sign_changes().into_iter().rev().partition(|root| root.bracket.low.sign() == Some(Ordering::Less));
    found.extend(inner.sign_changes());
    found.extend(positive);
    found
}

/// A point near the geometric mean of the roots' sizes such that neither it nor its negative is a
/// root. `None` if this precision shows none. The candidates are distinct and grow in number with the
/// precision, and each root spoils one at most.
fn split_point(coefficients: &[Ball], bits: u32) -> Option<Ball> {
    let degree = coefficients.len() - 1;
    if coefficients[degree].may_be_zero() || !coefficients.iter().all(Ball::is_finite) {
        return None;
    }
    let lowest = coefficients.iter().position(|c| !c.may_be_zero())?;
    let spread = (coefficients[lowest].exponent() - coefficients[degree].exponent()) as f64;
    let exponent = (spread / (degree - lowest).max(1) as f64).round() as i64;
    let step = if degree > 100 { 1 } else { 337 };
    (0..bits / 32)
        .map(|i| Ball::dyadic(&(4096 + step * i).into(), exponent - 12).with_precision(bits))
        .find(|x| !x.horner(coefficients).may_be_zero() && !(-x).horner(coefficients).may_be_zero())
}

/// The scaled polynomial on [-1, 1], or its reversal, whose roots are the reciprocals.
struct Chart {
    /// The polynomial in units of `split`.
    scaled: Ladder<Vec<Ball>>,
    split: Ball,
    reach: Reach,
    degree: usize,
    roots: Roots,
    models: Memo<u32, Option<Arc<Model>>>,
    settled: Vec<Settled>,
    /// From left to right, the pieces that may hold the double root. The second derivative has no zero there.
    bent: Vec<Cell>,
}

struct Settled {
    piece: Piece,
    verdict: Verdict,
}

enum Verdict {
    Sign(Ordering),
    Monotone(Option<Guess>),
}

/// A model in fixed point, from which those in floats descend.
struct Source {
    piece: Piece,
    model: Model,
    /// The precision behind it, and that at which to renew it.
    bits: u32,
    next_bits: u32,
}

/// A part of the piece of a source.
struct Cell {
    source: Arc<Source>,
    centre: i64,
    depth: u32,
    floats: Floats,
}

impl Cell {
    fn new(source: Source) -> Self {
        Self { floats: source.model.floats(), source: Arc::new(source), centre: 0, depth: 0 }
    }

    fn piece(&self) -> Piece {
        self.source.piece.part(self.centre, self.depth)
    }
}

/// Sorts by pieces that do not overlap.
fn sort_by_piece<T>(items: &mut [T], piece: impl Fn(&T) -> Piece) {
    let depth = items.iter().map(|item| piece(item).depth).max().unwrap_or(0);
    items.sort_by_cached_key(|item| {
        let piece = piece(item);
        piece.centre << (depth - piece.depth)
    });
}

impl Chart {
    /// The polynomial and its derivative have no common zero but the double root, where the second
    /// derivative has none. So every short enough piece is settled or bent.
    fn settle(&mut self, mut open: Vec<Cell>) {
        while let Some(cell) = open.pop() {
            if let Some(sign) = cell.floats.sign() {
                self.settled.push(Settled { piece: cell.piece(), verdict: Verdict::Sign(sign) });
            } else if cell.floats.is_monotone(self.degree) && !self.needs_sign(&cell.piece()) {
                self.settled.push(Settled { piece: cell.piece(), verdict: Verdict::Monotone(self.guess(&cell)) });
            } else if self.roots == Roots::OneDouble
                && cell.floats.is_bent(self.degree)
                && !self.needs_sign(&cell.piece())
            {
                self.bent.push(cell);
            } else {
                open.extend(self.divided(&cell));
            }
        }
        sort_by_piece(&mut self.bent, Cell::piece);
    }

    /// The halves of a cell, or the cell with a better model if its digits have run out. The
    /// precision of that has a limit.
    fn divided(&self, cell: &Cell) -> Vec<Cell> {
        let Cell { source, centre, depth, floats } = cell;
        if *depth == 0 || (*depth < 60 && floats.size() > 16.0 * self.degree as f64 * floats.error) {
            let half = |side: Side| Cell {
                source: source.clone(),
                centre: 2 * centre + side.sign(),
                depth: depth + 1,
                floats: floats.half(side),
            };
            return vec![half(Side::Right), half(Side::Left)];
        }
        let model = source.model.on(&Piece { centre: (*centre).into(), depth: *depth });
        if !model.is_sharp(self.degree) {
            return vec![self.renewed(cell.piece(), source.next_bits)];
        }
        vec![Self::cell(cell.piece(), model, source.bits, source.next_bits)]
    }

    fn renewed(&self, piece: Piece, least_bits: u32) -> Cell {
        refine_from(least_bits, |bits| {
            let model = self.whole_model(bits)?.on(&piece);
            model.is_sharp(self.degree).then(|| Self::cell(piece.clone(), model, bits, 2 * bits))
        })
    }

    /// That on [-1, 1]. `None` if a coefficient is not yet bounded.
    fn whole_model(&self, bits: u32) -> Option<Arc<Model>> {
        self.models.get(&bits, || {
            let model = Model::new(&self.scaled.at(bits), bits)?;
            Some(Arc::new(if self.reach == Reach::Outer { model.reversed() } else { model }))
        })
    }

    fn cell(piece: Piece, model: Model, bits: u32, next_bits: u32) -> Cell {
        Cell::new(match model.shortened() {
            Some(model) => Source { piece, model, bits, next_bits: bits },
            None => Source { piece, model, bits, next_bits },
        })
    }

    /// The point of the line that a point of the chart stands for.
    fn on_line(&self, point: &Ball) -> Ball {
        self.reach.on_line(&self.split, point)
    }

    fn guess(&self, cell: &Cell) -> Option<Guess> {
        let LikelyZero { offset, error } = cell.floats.likely_zero()?;
        let fine = cell.piece().part((offset * (1u64 << 60) as f64) as i64, 60);
        let u = Ball::dyadic(&fine.centre, -i64::from(fine.depth)).with_precision(fine.depth + 16);
        let point = self.on_line(&u).middle();
        let stretch = self.split.exponent() - if self.reach == Reach::Outer { 2 * u.exponent() - 1 } else { 0 };
        let error = i64::from(((error * (1u64 << 60) as f64) as u64 | 1).ilog2()) - i64::from(fine.depth) + stretch;
        point.is_finite().then_some(Guess { point, error, precision: cell.source.bits })
    }

    /// Neighbouring monotone pieces share an end, so a run of them is monotone: it holds one root
    /// if the signs around it differ, and none if they agree. A run that has the bent pieces in it
    /// leads away from zero on both sides of the double root.
    fn sign_changes(&self) -> Vec<Isolated> {
        let mut pieces: Vec<&Settled> = self.settled.iter().collect();
        sort_by_piece(&mut pieces, |settled| settled.piece.clone());
        let (mut found, mut before, mut guess) = (Vec::new(), None, None);
        for Settled { piece, verdict } in pieces {
            match verdict {
                Verdict::Monotone(likely) => guess = guess.or(likely.as_ref()),
                Verdict::Sign(sign) => {
                    if let Some((left, left_sign)) = before
                        && left_sign != *sign
                    {
                        found.push(Isolated { bracket: self.bracket(left, piece, left_sign), guess: guess.cloned() });
                    }
                    (before, guess) = (Some((piece, *sign)), None);
                }
            }
        }
        found
    }

    /// From one piece without a root to another. Rounding keeps the ends well inside them.
    fn bracket(&self, left: &Piece, right: &Piece, left_sign: Ordering) -> Bracket {
        let [low, high] = [left.point(1), right.point(-1)].map(|point| self.on_line(&point).middle());
        if self.reach == Reach::Inner {
            return Bracket { low, high, sign_below: left_sign };
        }
        // The reciprocal turns the order round, and the chart has the polynomial times u to its degree.
        let flipped = self.degree % 2 == 1 && left.centre.is_negative();
        Bracket { low: high, high: low, sign_below: if flipped { left_sign } else { left_sign.reverse() } }
    }

    /// If the bent pieces form one run, the derivative is monotone on it: its one zero there is the
    /// double root, and there is no other root.
    fn double_root(&self) -> Option<Enclosure> {
        let (first, last) = (self.bent.first()?, self.bent.last()?);
        if !self.bent.windows(2).all(|pair| pair[0].piece().adjoins(&pair[1].piece())) {
            return None;
        }
        let (low, high) = (first.piece().point(-2), last.piece().point(2));
        let bracket = Bracket { low, high, sign_below: first.floats.bend().reverse() };
        let (scaled, split, reach) = (self.scaled.clone(), self.split.clone(), self.reach);
        let slope = Ladder::new(move |bits| {
            let mut in_chart = scaled.at(bits).to_vec();
            if reach == Reach::Outer {
                in_chart.reverse();
            }
            derivative(&in_chart)
        });
        let zero = bracket.zero_of(move |u| u.horner(&slope.at(u.precision())));
        Some(Arc::new(move |bits| reach.on_line(&split, &zero(bits)).with_precision(bits)))
    }

    /// A bracket must not reach the ends of the chart, nor infinity. None of these is a root.
    fn needs_sign(&self, piece: &Piece) -> bool {
        let far_end = piece.centre.clone().abs() + 1u32;
        let (touches_end, touches_zero) = (far_end.significant_bits() > piece.depth, far_end <= 2);
        touches_end || (self.reach == Reach::Outer && touches_zero)
    }
}

pub fn derivative(f: &[Ball]) -> Vec<Ball> {
    (1..).zip(&f[1..]).map(|(k, c)| c * Ball::int(k)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flint::Poly;

    fn with_roots(roots: &[i64]) -> Ladder<Vec<Ball>> {
        let poly = roots.iter().fold(Poly::one(), |product, root| product * Poly::small(&[-root, 1]));
        Ladder::new(move |bits| poly.balls(bits))
    }

    /// Whether each bracket holds its root, and has the sign of a monic polynomial below that.
    fn are_bracketed(found: &[Isolated], roots: &[i64]) -> bool {
        let holds = |(i, Isolated { bracket, .. }): (usize, &Isolated)| {
            let (root, is_odd) = (Ball::int(roots[i]), (roots.len() - i) % 2 == 1);
            bracket.low.is_below(&root) && root.is_below(&bracket.high) && bracket.sign_below.is_lt() == is_odd
        };
        found.len() == roots.len() && found.iter().enumerate().all(holds)
    }

    #[test]
    fn both_charts_give_ascending_brackets_in_odd_and_even_degree() {
        for roots in [&[-1000, -1, 0, 2, 900][..], &[-1000, -999, 1, 900], &[]] {
            assert!(are_bracketed(&isolate(&with_roots(roots)), roots));
        }
    }

    #[test]
    fn the_double_root_is_found_in_either_chart() {
        for double in [1, 5000] {
            let (simple, enclosure) = isolate_beside_double(&with_roots(&[-70, double, double, 80]));
            assert!(are_bracketed(&simple, &[-70, 80]));
            assert_eq!(enclosure(64).only_integer().unwrap(), double);
        }
    }
}
