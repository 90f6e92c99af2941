//! Isolating the real roots of a square-free polynomial whose coefficients are known by balls.
//!
//! An interval is subdivided until the polynomial has no zero, or is monotone, on every piece. The
//! models of the pieces are hardware floats until their digits run out, and are then renewed from
//! fixed-point integers. As in Kobel, Rouillier and Sagraloff (2016), no more bits are read than the
//! piece needs.

use std::cmp::Ordering;

use rug::Integer;

use super::bracket::Bracket;
use super::lazy::{Ladder, Memo, refine, refine_from};
use super::model::{Model, Piece};
use crate::flint::Ball;

/// Brackets for the real roots, ascending. The leading coefficient must not be zero.
pub fn isolate(coefficients: &Ladder<Vec<Ball>>) -> Vec<Bracket> {
    let Some(split) = refine(|bits| split_point(&coefficients.at(bits), bits)) else {
        return Vec::new();
    };
    let scaled = |bits: u32| {
        let mut power = Ball::int(1).with_precision(bits);
        let scale = |c: &Ball| {
            let product = c * &power;
            power = &power * &split;
            product
        };
        coefficients.at(bits).iter().map(scale).collect::<Vec<_>>()
    };
    let degree = coefficients.at(64).len() - 1;
    let chart = |outer| Chart { coefficients: &scaled, outer, degree, models: Memo::default() }.brackets(&split);
    let (mut found, outer) =
        if degree > 100 { rayon::join(|| chart(false), || chart(true)) } else { (chart(false), chart(true)) };
    let (negative, positive): (Vec<_>, Vec<_>) =
        outer.into_iter().rev().partition(|b| b.low.sign() == Some(Ordering::Less));
    found.splice(..0, negative);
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
struct Chart<'a> {
    coefficients: &'a (dyn Fn(u32) -> Vec<Ball> + Sync),
    outer: bool,
    degree: usize,
    models: Memo<u32, Option<std::sync::Arc<Model>>>,
}

/// The pieces from left to right, each with its sign, or `None` where it is monotone.
type Pieces = Vec<(Piece, Option<Ordering>)>;

/// A piece that is still to be settled, with the best model at hand and the precision behind it.
type Open = (Piece, Option<Model>, u32);

impl Chart<'_> {
    fn brackets(&self, split: &Ball) -> Vec<Bracket> {
        let pieces = self.settle();
        let signed: Vec<(&Piece, Ordering)> =
            pieces.iter().filter_map(|(piece, sign)| Some((piece, (*sign)?))).collect();
        // Neighbouring monotone pieces share an end, so a run of them is monotone: it holds one
        // root if the signs around it differ, and none if they agree.
        let changes = signed.windows(2).filter(|pair| pair[0].1 != pair[1].1);
        changes
            .map(|pair| {
                let (low, high) = (pair[0].0.quarter(1), pair[1].0.quarter(-1));
                // Rounding keeps the ends well inside the pieces that have no root.
                if !self.outer {
                    return Bracket {
                        low: (low * split).middle(),
                        high: (high * split).middle(),
                        sign_below: pair[0].1,
                    };
                }
                let flipped = self.degree % 2 == 1 && low.sign() == Some(Ordering::Less);
                let sign_below = if flipped { pair[0].1 } else { pair[1].1 };
                Bracket { low: (split / high).middle(), high: (split / low).middle(), sign_below }
            })
            .collect()
    }

    /// The polynomial and its derivative have no common zero, so every short enough piece is settled.
    /// A model serves only until its digits run out, and the precision of the next has a limit.
    fn settle(&self) -> Pieces {
        let mut settled = Pieces::new();
        let mut open: Vec<Open> = vec![(Piece { centre: Integer::new(), depth: 0 }, None, 32)];
        while let Some((piece, model, bits)) = open.pop() {
            let (model, bits) = match model.filter(|m| m.is_sharp(self.degree)) {
                Some(model) => (model, bits),
                None => refine_from(2 * bits, |b| Some((self.renewed(&piece, b)?, b))),
            };
            let mut stack = vec![(model.floats(), 0i64, 0u32)];
            while let Some((floats, centre, depth)) = stack.pop() {
                let sign = floats.sign();
                if sign.is_some() || (floats.is_monotone(self.degree) && !self.needs_sign(&piece.part(centre, depth))) {
                    settled.push((piece.part(centre, depth), sign));
                } else if depth == 0 || (depth < 60 && floats.size() > 16.0 * self.degree as f64 * floats.error) {
                    stack.extend([1, -1].map(|side| (floats.half(side as f64), 2 * centre + side, depth + 1)));
                } else {
                    open.push((
                        piece.part(centre, depth),
                        Some(model.on(&Piece { centre: centre.into(), depth })),
                        bits,
                    ));
                }
            }
        }
        settled.sort_by(|(a, _), (b, _)| {
            let depth = a.depth.max(b.depth);
            Integer::from(&a.centre << (depth - a.depth)).cmp(&Integer::from(&b.centre << (depth - b.depth)))
        });
        settled
    }

    fn renewed(&self, piece: &Piece, bits: u32) -> Option<Model> {
        let whole = self.models.get(&bits, || {
            let mut balls = (self.coefficients)(bits);
            if self.outer {
                balls.reverse();
            }
            Model::new(&balls, bits).map(std::sync::Arc::new)
        })?;
        Some(whole.on(piece)).filter(|model| model.is_sharp(self.degree))
    }

    /// A bracket must not reach the ends of the chart, nor infinity. None of these is a root.
    fn needs_sign(&self, piece: &Piece) -> bool {
        let reach = piece.centre.clone().abs() + 1u32;
        reach.significant_bits() > piece.depth || (self.outer && reach <= 2)
    }
}
