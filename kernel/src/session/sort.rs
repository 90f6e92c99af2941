//! As much of a value as the reading of a text depends on. It is known without the value, so
//! reading a cell restores no definition.

use curvetop_core::Var;
use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::value::Value;
use super::variables::PARAMETER;
use crate::language::builtins::{self, Role};
use crate::language::names;
use crate::language::tree::{Named, Node};

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
pub enum Sort {
    Number,
    /// A formula in which x or y occurs.
    PlaneFormula,
    /// A formula in t, s, u, v or w, without x and y.
    Parametric,
    /// A reserved variable, or an alias that is not defined.
    Variable,
    /// A built-in function of formulas.
    Operation,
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
            Value::Builtin(_) => Self::Operation,
            Value::Scalar(f) if f.has(Var::X) || f.has(Var::Y) => Self::PlaneFormula,
            Value::Scalar(f) if !f.is_constant() && !f.has(Var::Z) && !f.has(PARAMETER) => Self::Parametric,
            _ => match value.to_scalar() {
                Ok(scalar) if scalar.is_constant() => Self::Number,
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

pub type SortOf<'a> = &'a dyn Fn(&str) -> Option<Sort>;

/// The names that a word stands for: itself, or else the factors of a product. Digits may follow a
/// function, as in `sin7t`. `next` is what follows the word.
pub fn names_in<'a>(named: Named<'a>, next: Option<&Node>, sort_of: SortOf) -> Option<Vec<Named<'a>>> {
    let (word, span) = named;
    let gives_way = |name: &str| builtins::gives_way(name) && sort_of(name) == Some(Sort::Operation);
    if sort_of(word).is_some() && (!gives_way(word) || is_called(word, next)) {
        return Some(vec![named]);
    }
    if builtins::is_transcendental(word) {
        return None;
    }
    let is_factor = |name: &str| sort_of(name).is_some_and(Sort::is_factor);
    names::split(word, span, &|name| is_factor(name) && !gives_way(name))
        .or_else(|| with_digits(named, &is_factor, sort_of))
}

/// Whether what follows the name of a built-in is plainly its argument. `max(x + 1)` may be a product.
fn is_called(name: &str, next: Option<&Node>) -> bool {
    let takes_one = builtins::find(name).is_some_and(|builtin| builtin.parameters.len() == 1);
    name == "abs" || next.and_then(Node::as_arguments).is_some_and(|arguments| takes_one || arguments.len() > 1)
}

fn with_digits<'a>(
    (word, span): Named<'a>,
    is_known: &dyn Fn(&str) -> bool,
    sort_of: SortOf,
) -> Option<Vec<Named<'a>>> {
    let pieces = names::split(word, span, &|name| is_known(name) || names::is_digits(name))?;
    let is_placed = |pair: &[Named]| !names::is_digits(pair[1].0) || sort_of(pair[0].0) == Some(Sort::Operation);
    pieces.windows(2).all(is_placed).then_some(pieces)
}

/// A word that cannot be read, as a short product in which undefined letters take part: `pq`, `cosφ`.
/// Any other word is one name.
pub fn names_with_letters<'a>(word: Named<'a>, sort_of: SortOf) -> Vec<Named<'a>> {
    let is_known = |name: &str| sort_of(name).map_or_else(|| names::is_letter(name), Sort::is_factor);
    let Some(pieces) = with_digits(word, &is_known, sort_of) else { return vec![word] };
    let count = |sort| pieces.iter().filter(|piece| !names::is_digits(piece.0) && sort_of(piece.0) == sort).count();
    let is_short = count(None) <= 2 && (pieces.len() <= 3 || count(Some(Sort::Operation)) > 0);
    if is_short && !builtins::is_transcendental(word.0) { pieces } else { vec![word] }
}
