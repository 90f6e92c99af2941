//! The values that a slider stops at.

use curvetop_core::{Change, Rational};
use rug::ops::Pow;
use serde::{Deserialize, Serialize};

/// A free letter, with the range that the user gave it.
pub struct Letter {
    pub name: String,
    pub range: Option<[Rational; 2]>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Stop {
    /// Its place on the slider, from 0 to 1.
    pub at: f64,
    pub label: String,
    /// A fraction. At an irrational critical value it is only near.
    pub value: String,
    /// The index of the critical value that it is.
    pub change: Option<usize>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Slider {
    pub name: String,
    /// Ascending.
    pub stops: Vec<Stop>,
    /// The index of the stop that is shown first.
    pub start: usize,
}

/// The least of 1, 2, 5, 10, 20, ... and their tenths that is at least a positive size.
fn round_step(size: &Rational) -> Rational {
    let bits = f64::from(size.numer().significant_bits()) - f64::from(size.denom().significant_bits());
    let decades = (bits * std::f64::consts::LOG10_2) as i32 - 2..;
    let mut steps = decades.flat_map(|exponent| [1, 2, 5].map(|digit| Rational::from(10).pow(exponent) * digit));
    steps.find(|step| step >= size).expect("the steps grow without bound")
}

/// A short decimal, or else the fraction.
fn label(value: &Rational) -> String {
    let is_short = (value.clone() * 1_000_000_000u32).is_integer() && value.clone().abs() < 1_000_000;
    if is_short { (value.numer().to_f64() / value.denom().to_f64()).to_string() } else { value.to_string() }
}

fn rational(change: &Change) -> Option<Rational> {
    change.value.exact.as_ref()?.text.parse().ok()
}

fn place(change: &Change) -> Rational {
    rational(change).or_else(|| Rational::from_f64(change.value.approx)).unwrap_or_default()
}

/// Round ends, well outside the critical values.
fn default_range(changes: &[Change]) -> [Rational; 2] {
    let (Some(low), Some(high)) = (changes.first().map(place), changes.last().map(place)) else {
        return [(-3).into(), 3.into()];
    };
    let margin = if low == high { low.clone().abs().max(2.into()) } else { Rational::from(&high - &low) / 2u32 };
    let step = round_step(&(margin.clone() / 2u32));
    [((low - &margin) / &step).floor() * &step, ((high + margin) / &step).ceil() * step]
}

impl Slider {
    /// With at most so many even steps, and a stop at each critical value in its range.
    pub fn new(letter: &Letter, changes: &[Change], steps: u32) -> Self {
        let [from, to] = letter.range.clone().unwrap_or_else(|| default_range(changes));
        let width = Rational::from(&to - &from);
        let (step, mut values) = (round_step(&(width.clone() / steps)), Vec::new());
        let stop = |value: &Rational, label, change| {
            (
                value.clone(),
                Stop { at: (Rational::from(value - &from) / &width).to_f64(), label, value: value.to_string(), change },
            )
        };
        for (index, change) in changes.iter().enumerate().filter(|(_, own)| (&from..=&to).contains(&&place(own))) {
            let text =
                rational(change).map(|value| label(&value)).or_else(|| Some(change.value.short_form()?.text.clone()));
            values.push(stop(
                &place(change),
                text.unwrap_or_else(|| format!("{}…", change.value.decimal)),
                Some(index),
            ));
        }
        let first = (from.clone() / &step).ceil() * &step;
        let grid =
            std::iter::successors(Some(first), |value| Some(value.clone() + &step)).take_while(|value| *value <= to);
        // An end such as pi was rounded, and is no value that the user chose.
        let ends = [from.clone(), to.clone()].into_iter().filter(|end| end.denom().significant_bits() < 40);
        for value in grid.chain(ends) {
            if !values.iter().any(|(known, _)| *known == value) {
                values.push(stop(&value, label(&value), None));
            }
        }
        values.sort_by(|a, b| a.0.cmp(&b.0));
        let stops: Vec<Stop> = values.into_iter().map(|(_, stop)| stop).collect();
        let mut slider = Self { name: letter.name.clone(), stops, start: 0 };
        slider.start = slider.nearest(slider.typical(((Rational::from(1) - from) / width).to_f64()));
        slider
    }

    /// The place of 1 if that is well away from the critical values, and else the middle of the widest gap.
    fn typical(&self, one: f64) -> f64 {
        let critical = || self.stops.iter().filter(|stop| stop.change.is_some()).map(|stop| stop.at);
        if (0.0..=1.0).contains(&one) && critical().all(|at| (at - one).abs() > 0.05) {
            return one;
        }
        let walls: Vec<f64> = [0.0].into_iter().chain(critical()).chain([1.0]).collect();
        let widest = walls.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).expect("two ends");
        (widest[0] + widest[1]) / 2.0
    }

    /// The index of the stop nearest to a place.
    pub fn nearest(&self, at: f64) -> usize {
        let distance = |index: &usize| (self.stops[*index].at - at).abs();
        (0..self.stops.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).expect("a stop")
    }
}

#[cfg(test)]
mod tests {
    use curvetop_core::{Expr, Family, Var};

    use super::*;

    #[test]
    fn a_slider_stops_at_round_and_critical_values() {
        let [x, y, a] = [Var::X, Var::Y, Var::W].map(Expr::from);
        let family = Family::new(&(x.pow(2) + y.pow(2) - (a.pow(2) - Expr::from(2)) * &a), Var::W, "a").unwrap();
        let slider = Slider::new(&Letter { name: "a".into(), range: None }, &family.changes, 10);
        let labels: Vec<&str> = slider.stops.iter().map(|stop| &stop.label[..]).collect();
        assert_eq!(labels, ["-3", "-2", "-sqrt(2)", "-1", "0", "1", "sqrt(2)", "2", "3"]);
        assert_eq!(slider.stops.iter().filter_map(|stop| stop.change).collect::<Vec<_>>(), [0, 1, 2]);
        assert_eq!(labels[slider.start], "1");
    }
}
