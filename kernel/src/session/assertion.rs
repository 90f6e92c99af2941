//! `assert`: reading a claim, and the error that says why it is false. It passes only what is shown to be true.

use std::cmp::Ordering;

use curvetop_core::Condition;

use super::arguments::text;
use super::equality::{ROUNDED, Side, difference, exact_sign};
use super::evaluate::{At, Evaluator, Result, Scope};
use super::fault::Fallible;
use super::system::System;
use super::value::Value;
use crate::language::diagnostic::Span;
use crate::language::tree::{Form, Node};

/// A longer side is not quoted by its text.
const LONGEST_QUOTE: usize = 60;

/// Why a claim is false.
struct Failure {
    /// Empty if the claim is just `false`.
    reason: String,
    span: Span,
}

impl Failure {
    fn of(reason: Option<String>, span: Span) -> Option<Self> {
        reason.map(|reason| Self { reason, span })
    }
}

impl Evaluator<'_> {
    pub fn assert(&mut self, arguments: &[Node], span: Span) -> Result<Value> {
        let (claim, message) = match arguments {
            [claim] => (claim, "assertion failed".to_owned()),
            [claim, message] if !message.is_relation() => (claim, text(&self.value(message)?).at(message.span)?),
            _ => {
                self.decimal_comma(arguments)?;
                let message = "assert takes one claim, and perhaps a message in quotes; give each claim its own assert";
                return Err(span.error(message).into());
            }
        };
        let outer = std::mem::replace(&mut self.is_in_claim, true);
        let failure = self.within(Scope::default(), |this| this.failure(claim));
        self.is_in_claim = outer;
        match failure? {
            None => Ok(Value::Nothing),
            Some(Failure { reason, span }) if reason.is_empty() => Err(span.error(message).into()),
            Some(Failure { reason, span }) => {
                Err(span.error(format!("{}: {reason}", message.trim_end_matches(['.', ':']))).into())
            }
        }
    }

    /// `None` if the claim is true.
    fn failure(&mut self, claim: &Node) -> Result<Option<Failure>> {
        match &claim.form {
            Form::Round(only) if only.len() == 1 => self.failure(&only[0]),
            Form::System(claims) => claims.iter().find_map(|claim| self.failure(claim).transpose()).transpose(),
            Form::Equation(sides) if sides[1].is_relation() => {
                let message = "a claim has one =; put an equation that is compared in brackets, as in C = (y = x^2)";
                Err(claim.span.error(message).into())
            }
            Form::Equation(sides) => {
                let left = self.claimed(&sides[0], "the left side")?;
                let right = self.claimed(&sides[1], "the right side")?;
                Ok(Failure::of(difference(&left, &right, self.session).at(claim.span)?, claim.span))
            }
            Form::Comparison(sides, signs) => self.false_inequality(sides, signs),
            _ => {
                let side = self.claimed(claim, "this")?;
                Ok(Failure::of(untruth(&side).at(claim.span)?, claim.span))
            }
        }
    }

    fn false_inequality(&mut self, nodes: &[Node], signs: &[char]) -> Result<Option<Failure>> {
        let sides = nodes.iter().map(|node| self.claimed(node, "a side")).collect::<Result<Vec<_>>>()?;
        for (index, &sign) in signs.iter().enumerate() {
            let (left, right) = (&sides[index], &sides[index + 1]);
            let (first, second) = (nodes[index].span, nodes[index + 1].span);
            let excess = left.value.to_number().at(first)?.minus(&right.value.to_number().at(second)?);
            let span = first.to(second);
            let order = exact_sign(&excess.at(span)?).at(span)?;
            let (holds, relation) = match sign {
                '<' => (order.is_lt(), "less than"),
                '≤' => (order.is_le(), "at most"),
                '>' => (order.is_gt(), "greater than"),
                _ => (order.is_ge(), "at least"),
            };
            if !holds {
                let reason = format!("{} is not {relation} {}", left.described(), right.described());
                return Ok(Some(Failure { reason: reason.trim_end_matches(',').to_owned(), span }));
            }
        }
        Ok(None)
    }

    /// `place` names it if its text cannot.
    fn claimed(&mut self, node: &Node, place: &str) -> Result<Side> {
        let value = self.value(node)?;
        if value.is_rounded() {
            return Err(node.span.error(ROUNDED).into());
        }
        let typed = self.text(node.span);
        let is_quotable = (1..=LONGEST_QUOTE).contains(&typed.len()) && !typed.contains('\n');
        Ok(Side { name: if is_quotable { typed } else { place }.to_owned(), value })
    }
}

/// Why a value is not true. It may be a relation that a definition or a function holds.
fn untruth(side: &Side) -> Fallible<Option<String>> {
    let is_true = match side.value.bare() {
        Value::Truth(false, Some(reason)) => return Ok(Some(reason.clone())),
        Value::Truth(false, None) if side.name == "false" => return Ok(Some(String::new())),
        Value::Truth(truth, _) => *truth,
        Value::Equation(difference) if difference.is_constant() => exact_sign(difference)?.is_eq(),
        Value::System(System { subject: None, conditions }) if are_of_numbers(conditions) => {
            conditions.iter().map(holds).collect::<Fallible<Vec<_>>>()?.into_iter().all(|holds| holds)
        }
        other => return Err(other.mismatch("a claim, such as genus(C) = 1 or isotopic(C, D)")),
    };
    Ok((!is_true).then(|| format!("{} is false", side.name)))
}

fn are_of_numbers(conditions: &[Condition]) -> bool {
    !conditions.is_empty() && conditions.iter().all(|condition| condition.term().is_constant())
}

fn holds(condition: &Condition) -> Fallible<bool> {
    Ok(match exact_sign(condition.term())? {
        Ordering::Less => false,
        Ordering::Equal => !condition.is_strict(),
        Ordering::Greater => !condition.is_equation(),
    })
}
