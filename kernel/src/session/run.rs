//! Things written side by side: `3xy^2`, `f(x)(x + 1)`, `2cos 3t`, `components(C)[1]`.
//! Which are calls and which are products depends on the values of the names.

use std::collections::VecDeque;

use super::evaluate::{At, Evaluator, Result, Stop};
use super::scalar::Scalar;
use super::value::Value;
use crate::language::builtins::Role;
use crate::language::diagnostic::Span;
use crate::language::tree::{Form, Node};

enum Base<'a> {
    Known(Box<Value>),
    Node(&'a Node),
}

struct Item<'a> {
    base: Base<'a>,
    span: Span,
    exponent: Option<&'a Node>,
}

impl Evaluator<'_> {
    pub fn run(&mut self, nodes: &[Node], span: Span) -> Result<Value> {
        let factors = self.factors(nodes)?;
        self.multiplied(factors, span)
    }

    fn multiplied(&self, mut factors: Vec<(Value, Span)>, span: Span) -> Result<Value> {
        if factors.len() == 1 {
            return Ok(factors.remove(0).0);
        }
        let first = factors[0].0.to_scalar().at(factors[0].1)?.clone();
        let times = |product: Scalar, (factor, place): &(Value, Span)| {
            product.combine('*', factor.to_scalar().at(*place)?, self.is_sketch()).at(span)
        };
        factors[1..].iter().try_fold(first, times).map(Value::Scalar)
    }

    pub fn factors(&mut self, nodes: &[Node]) -> Result<Vec<(Value, Span)>> {
        let mut items = VecDeque::new();
        for node in nodes {
            let (base, exponent) =
                if let Form::Power(pair) = &node.form { (&pair[0], Some(&pair[1])) } else { (node, None) };
            match base.name() {
                Some((word, span)) => items.extend(self.resolve(word, span)?.into_iter().map(|(value, span)| Item {
                    base: Base::Known(Box::new(value)),
                    span,
                    exponent: None,
                })),
                None => items.push_back(Item { base: Base::Node(base), span: base.span, exponent: None }),
            }
            // In xy^2 the power is of y alone.
            items.back_mut().expect("just added").exponent = exponent;
        }
        let mut factors: Vec<(Value, Span)> = Vec::new();
        while let Some(item) = items.front() {
            if let (Base::Node(Node { form: Form::Number(_), span }), Some(before)) = (&item.base, factors.last()) {
                let gap = Span { start: before.1.end.min(span.start), end: span.start };
                return Err(before
                    .1
                    .to(*span)
                    .error("is this number a power or a factor? Write ^ or * before it")
                    .with_fix(gap, "^")
                    .into());
            }
            factors.push(self.factor(&mut items, nodes.len() > 1)?);
        }
        Ok(factors)
    }

    /// Takes one factor off the front.
    fn factor(&mut self, items: &mut VecDeque<Item>, is_in_product: bool) -> Result<(Value, Span)> {
        let Item { base, mut span, exponent } = items.pop_front().expect("an item");
        let mut exponents: Vec<&Node> = exponent.into_iter().collect();
        let mut value = match base {
            Base::Known(value) => *value,
            Base::Node(node) => {
                let value = self.value(node)?;
                if matches!(value, Value::Point(_)) && (is_in_product || exponent.is_some()) {
                    self.comma_check(node)?;
                }
                value
            }
        };
        while let Some(next) = items.front() {
            let (name, whole) = (span, span.to(next.span));
            let form = if let Base::Node(node) = next.base { Some(&node.form) } else { None };
            value = match (&value, form) {
                (Value::Builtin(_) | Value::Function(_), _)
                    if exponents.iter().any(|node| {
                        matches!(node.form, Form::Sum(_) | Form::Round(_)) && self.text(node.span).contains(['-', '⁻'])
                    }) =>
                {
                    return Err(whole
                        .error("an inverse function is not supported; for the reciprocal, write 1/f(...)")
                        .into());
                }
                (Value::Builtin(builtin), Some(Form::Round(arguments))) => self.call(builtin, arguments, whole)?,
                (Value::Function(function), Some(Form::Round(arguments))) => {
                    self.apply(function, arguments, name, whole)?
                }
                (Value::Unknown(_), Some(Form::Round(_) | Form::Square(_))) => return Err(Stop::TooLong),
                (Value::List(_) | Value::Point(_) | Value::Components(_), Some(Form::Square(index)))
                    if index.len() == 1 && value.to_scalar().is_err() =>
                {
                    self.entry(&value, &index[0])?
                }
                // Without brackets, the argument reaches to the next function: cos 2t sin t.
                (&Value::Builtin(builtin), _) if builtin.role == Role::Formula && builtin.parameters.len() == 1 => {
                    let mut argument = Vec::new();
                    while items.front().is_some_and(
                        |item| !matches!(&item.base, Base::Known(value) if matches!(**value, Value::Builtin(_))),
                    ) {
                        argument.push(self.factor(items, true)?);
                    }
                    span = span.to(argument
                        .last()
                        .ok_or_else(|| whole.error("put the argument of this function in brackets"))?
                        .1);
                    value = self.of_formula(builtin.name, &self.multiplied(argument, span)?, span)?;
                    break;
                }
                _ => break,
            };
            exponents.extend(items.pop_front().and_then(|item| item.exponent));
            span = whole;
        }
        for exponent in exponents {
            span = Span { start: span.start, end: span.end.max(exponent.span.end) };
            value =
                Value::Scalar(value.to_scalar().at(span)?.power(&self.scalar(exponent)?, self.is_sketch()).at(span)?);
        }
        Ok((value, span))
    }

    fn entry(&mut self, list: &Value, index: &Node) -> Result<Value> {
        let mut entries = list.entries().unwrap_or_default();
        let number = self.value(index)?.to_rational().at(index.span)?;
        match number.numer().to_usize().filter(|k| number.is_integer() && (1..=entries.len()).contains(k)) {
            Some(k) => Ok(entries.swap_remove(k - 1).1),
            None => Err(index
                .span
                .error(format!("the entries of this list are numbered from 1 to {}", entries.len()))
                .into()),
        }
    }
}
