//! Formulas evaluated in floats, to sample surfaces with.

use std::f64::consts;

use crate::flint::MPoly;
use crate::notation::expr::Expr;
use crate::term::Term;
use crate::term::symbols::{ANGLES, Atom, COSINE, FIRST_ATOM, PI, TANGENT};

struct Monomial {
    coefficient: f64,
    /// Each as often as its power says.
    variables: Vec<usize>,
}

struct Polynomial {
    terms: Vec<Monomial>,
}

struct Ratio {
    numerator: Polynomial,
    denominator: Polynomial,
}

/// How a symbol gets its value.
enum Step {
    Tangent { angle: usize, rate: f64 },
    Root { radicand: Ratio, index: u32 },
    Abs(Ratio),
}

/// It is NaN where the term is not real.
pub struct Function {
    /// Of all variables and symbols.
    values: Vec<f64>,
    steps: Vec<(usize, Step)>,
    ratio: Ratio,
}

impl Polynomial {
    fn new(f: &MPoly) -> Self {
        let repeated = |powers: Vec<usize>| (0..).zip(powers).flat_map(|(var, power)| vec![var; power]).collect();
        Self {
            terms: f
                .terms()
                .map(|(powers, c)| Monomial { coefficient: c.to_f64(), variables: repeated(powers) })
                .collect(),
        }
    }

    fn at(&self, values: &[f64]) -> f64 {
        let value =
            |term: &Monomial| term.variables.iter().fold(term.coefficient, |product, &var| product * values[var]);
        self.terms.iter().map(value).sum()
    }
}

impl Ratio {
    fn at(&self, values: &[f64]) -> f64 {
        self.numerator.at(values) / self.denominator.at(values)
    }
}

impl Function {
    /// `images` are put for variables exactly, before anything is rounded.
    pub fn new(term: &Term, images: &[(usize, MPoly)]) -> Self {
        let (expr, symbols) = term.written();
        let rounded = |f: &MPoly| Polynomial::new(&f.substitute(images));
        let ratio = |f: &Expr| Ratio { numerator: rounded(&f.numerator), denominator: rounded(&f.denominator) };
        let mut values = vec![0.0; FIRST_ATOM + symbols.atoms.len()];
        values[PI] = consts::PI;
        values[COSINE] = symbols.order.map_or(0.0, |order| (consts::PI / f64::from(order)).cos());
        let tangents =
            symbols.angles().map(|(k, rate)| (TANGENT + k, Step::Tangent { angle: ANGLES[k], rate: rate.to_f64() }));
        let mut steps: Vec<(usize, Step)> = tangents.collect();
        for (var, atom) in (FIRST_ATOM..).zip(&symbols.atoms) {
            match atom {
                Atom::Root { radicand, index } => {
                    steps.push((var, Step::Root { radicand: ratio(radicand), index: *index }))
                }
                Atom::Abs(argument) => steps.push((var, Step::Abs(ratio(argument)))),
                Atom::Rounded { value, .. } => values[var] = value.to_f64(),
                Atom::Value(number) => values[var] = number.ball(64).to_f64(),
            }
        }
        Self { values, steps, ratio: ratio(expr) }
    }

    /// If a variable stands in a sine or cosine, the length of a full turn.
    pub fn period(&self, var: usize) -> Option<f64> {
        self.steps.iter().find_map(|(_, step)| match step {
            Step::Tangent { angle, rate } if *angle == var => Some(consts::PI / rate.abs()),
            _ => None,
        })
    }

    pub fn at(&mut self, point: &[(usize, f64)]) -> f64 {
        self.numerator_at(point) / self.ratio.denominator.at(&self.values)
    }

    /// Unlike the value, it does not change its sign at a pole.
    pub fn numerator_at(&mut self, point: &[(usize, f64)]) -> f64 {
        point.iter().for_each(|&(var, value)| self.values[var] = value);
        for (var, step) in &self.steps {
            self.values[*var] = match step {
                Step::Tangent { angle, rate } => (rate * self.values[*angle]).tan(),
                Step::Root { radicand, index } => root(radicand.at(&self.values), *index),
                Step::Abs(argument) => argument.at(&self.values).abs(),
            };
        }
        self.ratio.numerator.at(&self.values)
    }
}

fn root(x: f64, index: u32) -> f64 {
    match index {
        2 => x.sqrt(),
        _ if index % 2 == 1 => x.abs().powf(1.0 / f64::from(index)).copysign(x),
        _ => x.powf(1.0 / f64::from(index)),
    }
}
