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
use super::model::{Floats, Model, Piece};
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
    charts(coefficients, false).map_or_else(Vec::new, |charts| simple_roots(&charts))
}

/// The simple real roots, ascending, and the double root, of a polynomial whose gcd with its
/// derivative has degree 1. That root is real. It lies in no piece that has a sign or is monotone,
/// and every other point does once the pieces are short enough.
pub fn isolate_beside_double(coefficients: &Ladder<Vec<Ball>>) -> (Vec<Isolated>, Enclosure) {
    let mut charts = charts(coefficients, true).expect("a double root");
    loop {
        for (own, other) in [(0, 1), (1, 0)] {
            if charts[other].bent.is_empty()
                && let Some(double) = charts[own].double_root()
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

/// The inner and the outer chart, subdivided; `None` for a constant.
fn charts(coefficients: &Ladder<Vec<Ball>>, has_double: bool) -> Option<[Chart; 2]> {
    let split = refine(|bits| split_point(&coefficients.at(bits), bits))?;
    let degree = coefficients.at(64).len() - 1;
    let (coefficients, factor) = (coefficients.clone(), split.clone());
    let scaled = Ladder::new(move |bits: u32| {
        let mut power = Ball::int(1).with_precision(bits);
        let scale = |c: &Ball| {
            let product = c * &power;
            power = &power * &factor;
            product
        };
        coefficients.at(bits).iter().map(scale).collect::<Vec<_>>()
    });
    let chart = |outer| {
        let (scaled, split, models) = (scaled.clone(), split.clone(), Memo::default());
        let mut chart = Chart { scaled, split, outer, degree, has_double, models, settled: vec![], bent: vec![] };
        chart.settle(vec![chart.renewed(Piece { centre: Integer::new(), depth: 0 }, 64)]);
        chart
    };
    Some(if degree > 100 { rayon::join(|| chart(false), || chart(true)).into() } else { [chart(false), chart(true)] })
}

fn simple_roots([inner, outer]: &[Chart; 2]) -> Vec<Isolated> {
    let (mut found, positive): (Vec<_>, Vec<_>) =
        outer.sign_changes().into_iter().rev().partition(|root| root.bracket.low.sign() == Some(Ordering::Less));
    found.extend(inner.sign_changes());
    found.extend(positive);
    found
}

/// A point near the geometric mean of the roots' sizes such that neither it nor its negative is a
/// root. The inner `None` is for a constant. The candidates are distinct and grow in number with the
/// precision, and each root spoils one at most.
fn split_point(coefficients: &[Ball], bits: u32) -> Option<Option<Ball>> {
    let degree = coefficients.len() - 1;
    if coefficients[degree].may_be_zero() || !coefficients.iter().all(Ball::is_finite) {
        return None;
    }
    if degree == 0 {
        return Some(None);
    }
    let lowest = coefficients.iter().position(|c| !c.may_be_zero())?;
    let spread = (coefficients[lowest].exponent() - coefficients[degree].exponent()) as f64;
    let exponent = (spread / (degree - lowest).max(1) as f64).round() as i64;
    let step = if degree > 100 { 1 } else { 337 };
    (0..bits / 32)
        .map(|i| Ball::dyadic(&(4096 + step * i).into(), exponent - 12).with_precision(bits))
        .find(|x| !x.horner(coefficients).may_be_zero() && !(-x).horner(coefficients).may_be_zero())
        .map(Some)
}

/// The scaled polynomial on [-1, 1], or its reversal, whose roots are the reciprocals.
struct Chart {
    /// The polynomial in units of `split`.
    scaled: Ladder<Vec<Ball>>,
    split: Ball,
    outer: bool,
    degree: usize,
    has_double: bool,
    models: Memo<u32, Option<Arc<Model>>>,
    settled: Vec<(Piece, Verdict)>,
    /// From left to right, the pieces that may hold the double root. The second derivative has no zero there.
    bent: Vec<Cell>,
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
                self.settled.push((cell.piece(), Verdict::Sign(sign)));
            } else if cell.floats.is_monotone(self.degree) && !self.needs_sign(&cell.piece()) {
                self.settled.push((cell.piece(), Verdict::Monotone(self.guess(&cell))));
            } else if self.has_double && cell.floats.is_bent(self.degree) && !self.needs_sign(&cell.piece()) {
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
            let half = |side: i64| Cell {
                source: source.clone(),
                centre: 2 * centre + side,
                depth: depth + 1,
                floats: floats.half(side as f64),
            };
            return vec![half(1), half(-1)];
        }
        let model = source.model.on(&Piece { centre: (*centre).into(), depth: *depth });
        if !model.is_sharp(self.degree) {
            return vec![self.renewed(cell.piece(), source.next_bits)];
        }
        vec![Self::cell(cell.piece(), model, source.bits, source.next_bits)]
    }

    fn renewed(&self, piece: Piece, least_bits: u32) -> Cell {
        refine_from(least_bits, |bits| {
            let whole = self.models.get(&bits, || {
                let scaled = self.scaled.at(bits);
                Model::new(&scaled, bits).map(|model| Arc::new(if self.outer { model.reversed() } else { model }))
            })?;
            let model = whole.on(&piece);
            model.is_sharp(self.degree).then(|| Self::cell(piece.clone(), model, bits, 2 * bits))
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
        on_line(&self.split, self.outer, point)
    }

    fn guess(&self, cell: &Cell) -> Option<Guess> {
        let (offset, error) = cell.floats.likely_zero()?;
        let fine = cell.piece().part((offset * (1u64 << 60) as f64) as i64, 60);
        let own = Ball::dyadic(&fine.centre, -i64::from(fine.depth)).with_precision(fine.depth + 16);
        let point = self.on_line(&own).middle();
        let stretch = self.split.exponent() - if self.outer { 2 * own.exponent() - 1 } else { 0 };
        let error = i64::from(((error * (1u64 << 60) as f64) as u64 | 1).ilog2()) - i64::from(fine.depth) + stretch;
        point.is_finite().then_some(Guess { point, error, precision: cell.source.bits })
    }

    /// Neighbouring monotone pieces share an end, so a run of them is monotone: it holds one root
    /// if the signs around it differ, and none if they agree. A run that has the bent pieces in it
    /// leads away from zero on both sides of the double root.
    fn sign_changes(&self) -> Vec<Isolated> {
        let mut pieces: Vec<&(Piece, Verdict)> = self.settled.iter().collect();
        sort_by_piece(&mut pieces, |entry| entry.0.clone());
        let (mut found, mut before, mut guess) = (Vec::new(), None, None);
        for (piece, verdict) in pieces {
            match verdict {
                Verdict::Monotone(own) => guess = guess.or(own.as_ref()),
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
        if !self.outer {
            return Bracket { low, high, sign_below: left_sign };
        }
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
        let (scaled, split, outer) = (self.scaled.clone(), self.split.clone(), self.outer);
        let slope = Ladder::new(move |bits| {
            let mut own = scaled.at(bits).to_vec();
            if outer {
                own.reverse();
            }
            derivative(&own)
        });
        let zero = bracket.zero_of(move |u| u.horner(&slope.at(u.precision())));
        Some(Arc::new(move |bits| on_line(&split, outer, &zero(bits)).with_precision(bits)))
    }

    /// A bracket must not reach the ends of the chart, nor infinity. None of these is a root.
    fn needs_sign(&self, piece: &Piece) -> bool {
        let reach = piece.centre.clone().abs() + 1u32;
        reach.significant_bits() > piece.depth || (self.outer && reach <= 2)
    }
}

fn on_line(split: &Ball, outer: bool, point: &Ball) -> Ball {
    if outer { split / point } else { split * point }
}

pub fn derivative(f: &[Ball]) -> Vec<Ball> {
    (1..).zip(&f[1..]).map(|(k, c)| c * Ball::int(k)).collect()
}
