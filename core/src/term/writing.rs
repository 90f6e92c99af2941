//! Writing a formula with its roots, absolute values, sines and cosines, in place of the variables for them.

use rug::Rational;

use super::symbols::{ANGLES, Atom, COSINE, FIRST_ATOM, PI, Symbols, TANGENT};
use crate::flint::MPoly;
use crate::notation::expr::{Expr, Var};
use crate::notation::formula::{Formula, Real};

impl Symbols {
    /// A formula, with the names that are given for the user's variables.
    pub fn formula(&self, expr: &Expr, given: &[(Var, Formula)]) -> Formula {
        let mut writer = Writer { names: given.to_vec(), angles: Vec::new(), spare: FIRST_ATOM + self.atoms.len() };
        writer.names.push((Var(PI), Formula::new("pi", "\\pi")));
        for (index, rate) in self.angles() {
            let angle = Expr::from(Var(ANGLES[index])) * Expr::from(rate.clone() * 2u32);
            writer.add_angle(TANGENT + index, &writer.write(&angle));
        }
        if let Some(order) = self.order {
            let angle = writer.write(&(Expr::from(Var(PI)) * Expr::from(Rational::from((1, order)))));
            writer.names.push((Var(COSINE), call("cos", &angle)));
        }
        for (var, atom) in (FIRST_ATOM..).zip(&self.atoms) {
            writer.add_atom(var, atom);
        }
        writer.write(expr)
    }
}

fn call(name: &str, argument: &Formula) -> Formula {
    Formula::new(format!("{name}({})", argument.text), format!("\\{name}\\left({}\\right)", argument.latex))
}

fn root(Formula { text, latex }: Formula, index: u32) -> Formula {
    match index {
        2 => Formula::new(format!("sqrt({text})"), format!("\\sqrt{{{latex}}}")),
        3 => Formula::new(format!("cbrt({text})"), format!("\\sqrt[3]{{{latex}}}")),
        _ => Formula::new(format!("(({text})^(1/{index}))"), format!("\\sqrt[{index}]{{{latex}}}")),
    }
}

struct Writer {
    names: Vec<(Var, Formula)>,
    angles: Vec<Angle>,
    /// The first variable that is free for a sine.
    spare: usize,
}

/// The variables of one angle.
struct Angle {
    /// Of half the angle. It is also the one that is written as the cosine of the whole.
    tangent: usize,
    sine: usize,
}

impl Writer {
    fn add_angle(&mut self, tangent: usize, angle: &Formula) {
        let sine = self.spare + self.angles.len();
        self.angles.push(Angle { tangent, sine });
        self.names.extend([(Var(tangent), call("cos", angle)), (Var(sine), call("sin", angle))]);
    }

    fn add_atom(&mut self, var: usize, atom: &Atom) {
        let name = match atom {
            Atom::Root { radicand, index } => root(self.write(radicand), *index),
            Atom::Abs(argument) => {
                let Formula { text, latex } = self.write(argument);
                Formula::new(format!("abs({text})"), format!("\\left|{latex}\\right|"))
            }
            Atom::Value(value) => Formula::plain(Real::decimals(value)),
            Atom::Rounded { angle, .. } => return self.add_angle(var, angle),
        };
        self.names.push((Var(var), name));
    }

    fn write(&self, expr: &Expr) -> Formula {
        let mut parts = [expr.numerator.clone(), expr.denominator.clone()];
        for angle in &self.angles {
            let degree = expr.degree_in(Var(angle.tangent));
            if degree > 0 {
                parts = parts.map(|f| angle.in_sine_and_cosine(&f, degree.div_ceil(2)));
            }
        }
        let [numerator, denominator] = parts;
        Expr { denominator, ..Expr::polynomial(numerator) }.formula(&self.names)
    }
}

impl Angle {
    /// A polynomial in the tangent, times (1 + cos)^`power`. The tangent is sin / (1 + cos), and its square
    /// is (1 - cos) / (1 + cos).
    fn in_sine_and_cosine(&self, f: &MPoly, power: usize) -> MPoly {
        let (var, cosine) = (self.tangent, MPoly::var(self.tangent));
        let [even, odd] = [0, 1].map(|parity| {
            let in_square =
                MPoly::from_coefficients(f.coefficients(var).into_iter().skip(parity).step_by(2).collect(), var);
            in_square.at_fraction(var, &(MPoly::int(1) - &cosine), &(MPoly::int(1) + &cosine), power - parity)
        });
        even + odd * MPoly::var(self.sine)
    }
}
