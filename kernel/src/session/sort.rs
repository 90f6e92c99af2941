//! As much of a value as the reading of a text depends on. It is known without the value, so
//! reading a cell restores no definition.

use curvetop_core::Var;
use serde::{Deserialize, Serialize};

use super::limits::Fault;
use super::value::Value;
use crate::language::builtins::{self, Role};
use crate::language::diagnostic::Span;
use crate::language::names;
use crate::language::tree::Named;

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub enum Sort {
    Number,
    /// A formula in which x or y occurs.
    PlaneFormula,
    /// One that the user defined.
    Function,
    /// A built-in that makes a curve or asks about one.
    Command,
    Other,
    /// A sketch has not computed it.
    Unknown,
}

impl Sort {
    pub fn of(value: &Value) -> Self {
        match value {
            Value::Function(_) => Self::Function,
            Value::Builtin(builtin) if builtin.role != Role::Formula => Self::Command,
            Value::Scalar(f) if f.has(Var::X) || f.has(Var::Y) => Self::PlaneFormula,
            _ => match value.to_scalar() {
                Ok(scalar) if scalar.to_rational().is_some() => Self::Number,
                Err(Fault::TooLong) => Self::Unknown,
                _ => Self::Other,
            },
        }
    }

    /// Whether its name may be part of a word.
    pub fn is_factor(self) -> bool {
        self != Self::Command
    }
}

/// The names that a word stands for: itself, or else the factors of a product.
pub fn names_in<'a>(word: &'a str, span: Span, sort_of: &dyn Fn(&str) -> Option<Sort>) -> Option<Vec<Named<'a>>> {
    if sort_of(word).is_some() {
        return Some(vec![(word, span)]);
    }
    if builtins::is_transcendental(word) {
        return None;
    }
    names::split(word, span, &|name| sort_of(name).is_some_and(Sort::is_factor))
}
