//! Powers, roots and the built-in functions of formulas.

use curvetop_core::{Term, Var};

use super::evaluate::{At, Evaluator, Result, Stop};
use super::fault::Fallible;
use super::unknown::ONLY_ALGEBRAIC;
use super::value::Value;
use crate::language::builtins::Builtin;
use crate::language::diagnostic::Span;

/// The degrees of a power that a sketch leaves unknown. A higher one is refused at once.
const SLOW_DEGREES: std::ops::RangeInclusive<f64> = 101.0..=1000.0;

const MOST_DERIVATIVES: u32 = 100;

impl Evaluator<'_> {
    pub fn power(&self, base: &Term, exponent: &Term, span: Span) -> Result<Term> {
        let Some(exponent) = exponent.to_rational() else {
            let message =
                format!("this power is not algebraic, as its exponent is not a rational number; {ONLY_ALGEBRAIC}");
            return Err(span.error(message).into());
        };
        if self.is_sketch() && SLOW_DEGREES.contains(&(base.degree() as f64 * exponent.numer().to_f64().abs())) {
            return Err(Stop::TooLong);
        }
        base.pow(&exponent).at(span)
    }

    /// `arguments` are as many as the function takes.
    pub fn of_formulas(&self, builtin: &Builtin, arguments: &[Term], span: Span) -> Result<Value> {
        let Some(first) = arguments.first() else { return Err(span.error("this list is empty").into()) };
        let is_of_other =
            || (0..16).map(Var::new).any(|var| ![Var::T, Var::U, Var::V].contains(&var) && first.has(var));
        if builtin.takes_angle() && is_of_other() {
            let call = Some(self.text(span)).filter(|text| (1..40).contains(&text.len())).unwrap_or(builtin.name);
            let message = format!(
                "{call} is not algebraic; {ONLY_ALGEBRAIC}. sin and cos can be taken of a number, \
                or of the parameter of a curve, as in x = cos(t), y = sin(t)"
            );
            return Err(span.error(message).into());
        }
        applied(builtin.name, first, &arguments[1..]).map(Value::Scalar).at(span)
    }
}

fn root(radicand: &Term, index: &Term) -> Fallible<Term> {
    let index = index.to_rational().filter(|index| index.is_integer() && index.is_positive());
    let index = index.ok_or("the index of a root must be a positive whole number")?;
    Ok(radicand.root(index.numer().to_u32().unwrap_or(u32::MAX))?)
}

/// By each variable in turn. A whole number after one is how often.
fn derivative(formula: &Term, steps: &[Term]) -> Fallible<Term> {
    let (mut result, mut last) = (formula.clone(), None);
    for step in steps {
        let variable = (0..16).map(Var::new).find(|&var| step.to_expr() == Some(&var.into()));
        let order = step.to_rational().filter(|order| order.is_integer()).and_then(|order| order.numer().to_u32());
        let (var, times) = match (variable, last.take(), order) {
            (Some(var), ..) => (*last.insert(var), 1),
            (None, Some(var), Some(order @ 1..=MOST_DERIVATIVES)) => (var, order - 1),
            _ => {
                let order = format!("and perhaps an order up to {MOST_DERIVATIVES}");
                return Err(format!("diff takes a variable {order}, as in diff(f, x) or diff(f, x, 2)").into());
            }
        };
        for _ in 0..times {
            result = result.derivative(var)?;
        }
    }
    Ok(result)
}

fn applied(name: &str, first: &Term, others: &[Term]) -> Fallible<Term> {
    let one = Term::from(1);
    Ok(match name {
        "sqrt" => first.sqrt()?,
        "cbrt" => first.root(3)?,
        "root" => root(first, &others[0])?,
        "abs" => first.abs()?,
        "diff" => derivative(first, others)?,
        "min" => others.iter().try_fold(first.clone(), |least, other| least.min(other))?,
        "max" => others.iter().try_fold(first.clone(), |greatest, other| greatest.max(other))?,
        "sin" => first.sin()?,
        "cos" => first.cos()?,
        "tan" => first.sin()?.divide(&first.cos()?)?,
        "sec" => one.divide(&first.cos()?)?,
        "csc" => one.divide(&first.sin()?)?,
        _ => first.cos()?.divide(&first.sin()?)?,
    })
}
