//! Things written side by side: `3xy^2`, `f(x)(x + 1)`, `2cos 3t`, `components(C)[1]`.
//! Which are calls and which are products depends on the values of the names.

use std::collections::VecDeque;

use curvetop_core::Term;

use super::evaluate::{At, Evaluator, Result, Stop};
use super::value::Value;
use crate::language::builtins::{Builtin, Role};
use crate::language::diagnostic::Span;
use crate::language::names::is_digits;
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
        let times =
            |product: Term, (factor, place): &(Value, Span)| product.times(factor.to_scalar().at(*place)?).at(span);
        factors[1..].iter().try_fold(first, times).map(Value::Scalar)
    }

    pub fn factors(&mut self, nodes: &[Node]) -> Result<Vec<(Value, Span)>> {
        let mut items = VecDeque::new();
        for (index, node) in nodes.iter().enumerate() {
            let (base, exponent) = node.as_power();
            match base.name() {
                Some(word) => {
                    items.extend(self.resolve(word, nodes.get(index + 1))?.into_iter().map(|(value, span)| Item {
                        base: Base::Known(Box::new(value)),
                        span,
                        exponent: None,
                    }))
                }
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
                (Value::Builtin(builtin), Some(Form::Square(arguments))) if builtin.role == Role::Formula => {
                    self.call(builtin, arguments, whole)?
                }
                (Value::Builtin(builtin), _) if builtin.name == "assert" => {
                    return Err(name.error("the claim goes in round brackets: assert(...)").into());
                }
                (Value::Function(function), Some(Form::Round(arguments) | Form::Square(arguments))) => {
                    self.apply(function, arguments, name, whole)?
                }
                (Value::Unknown(_), Some(Form::Round(_) | Form::Square(_))) => return Err(Stop::TooLong),
                (_, Some(Form::Square(index)))
                    if index.len() == 1 && value.entries().is_some() && value.to_scalar().is_err() =>
                {
                    self.entry(&value, &index[0])?
                }
                (&Value::Builtin(builtin), _) if builtin.role == Role::Formula && builtin.parameters.len() == 1 => {
                    (value, span) = self.call_without_brackets(builtin, span, items)?;
                    break;
                }
                _ => break,
            };
            exponents.extend(items.pop_front().and_then(|item| item.exponent));
            span = whole;
        }
        for exponent in exponents {
            span = Span { start: span.start, end: span.end.max(exponent.span.end) };
            let (base, exponent) = (value.to_scalar().at(span)?, self.scalar(exponent)?);
            value = Value::Scalar(self.power(base, &exponent, span)?);
        }
        Ok((value, span))
    }

    /// The argument reaches to the next function: cos 2t sin t.
    fn call_without_brackets(
        &mut self,
        builtin: &Builtin,
        name: Span,
        items: &mut VecDeque<Item>,
    ) -> Result<(Value, Span)> {
        self.refuse_lost_sign(builtin, name, items)?;
        let is_function =
            |item: &Item| matches!(&item.base, Base::Known(value) if matches!(**value, Value::Builtin(_)));
        let mut argument = Vec::new();
        while items.front().is_some_and(|item| !is_function(item)) {
            argument.push(self.factor(items, true)?);
        }
        let last = argument.last().ok_or_else(|| name.error("put the argument of this function in brackets"))?;
        let span = name.to(last.1);
        let argument = self.multiplied(argument, span)?.to_scalar().at(span)?.clone();
        Ok((self.of_formulas(builtin, &[argument], span)?, span))
    }

    /// `cos2(t)` may be a square, and `sqrt3 x` the root of 3 alone.
    fn refuse_lost_sign(&self, builtin: &Builtin, name: Span, items: &VecDeque<Item>) -> Result<()> {
        let (Some(first), Some(second)) = (items.front(), items.get(1)) else { return Ok(()) };
        let digits = self.text(first.span);
        if !matches!(first.base, Base::Known(_)) || !is_digits(digits) {
            return Ok(());
        }
        let function = builtin.name;
        let message = match &second.base {
            Base::Known(value) if matches!(**value, Value::Builtin(_)) => return Ok(()),
            _ if !builtin.takes_angle() => format!("how far does {function} reach? Put its argument in brackets"),
            Base::Node(Node { form: Form::Round(_), .. }) => {
                format!("is {digits} a power or a factor? Write {function}(...)^{digits} or {function}({digits} ...)")
            }
            _ => return Ok(()),
        };
        Err(name.to(second.span).error(message).into())
    }

    fn entry(&mut self, list: &Value, index: &Node) -> Result<Value> {
        let mut entries = list.entries().unwrap_or_default();
        let number = self.value(index)?.to_number().at(index.span)?.to_rational().filter(|number| number.is_integer());
        match number.and_then(|number| number.numer().to_usize()).filter(|k| (1..=entries.len()).contains(k)) {
            Some(k) => Ok(entries.swap_remove(k - 1).1),
            None => Err(index
                .span
                .error(format!("the entries of this list are numbered from 1 to {}", entries.len()))
                .into()),
        }
    }
}
