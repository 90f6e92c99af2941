//! The arguments of a built-in.

use super::evaluate::{At, Result, Stop};
use super::fault::Fallible;
use super::value::{Entries, Value};
use super::variables::Letter;
use crate::language::builtins::Builtin;
use crate::language::diagnostic::Span;
use crate::language::names::unaliased;
use crate::language::tree::{Form, Named, Node};

pub struct Arguments<'a> {
    pub values: Vec<(Value, Span)>,
    pub options: Vec<Setting<'a>>,
    /// The unknowns in the values, for a parametrization.
    pub letters: Vec<Letter>,
    pub span: Span,
}

/// An argument that is given as `name = value`.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub name: Named<'a>,
    pub value: &'a Node,
}

/// An argument, or an entry of one that is a list.
pub struct Entry {
    /// What it was written as in its list.
    pub label: Option<String>,
    pub value: Value,
    pub span: Span,
}

impl Arguments<'_> {
    pub fn get<T>(&self, index: usize, convert: impl FnOnce(&Value) -> Fallible<T>) -> Result<T> {
        convert(&self.values[index].0).at(self.values[index].1)
    }

    pub fn option(&self, name: &str) -> Option<&Node> {
        self.options.iter().find(|own| own.name.0 == name).map(|own| own.value)
    }

    /// The arguments, with the entries that `open` finds in one in its place.
    pub fn entries(&self, open: fn(&Value) -> Option<Entries>) -> Vec<Entry> {
        let mut all = Vec::new();
        for &(ref value, span) in &self.values {
            match open(value) {
                Some(entries) => {
                    all.extend(entries.into_iter().map(|(label, value)| Entry { label: Some(label), value, span }))
                }
                None => all.push(Entry { label: None, value: value.clone(), span }),
            }
        }
        all
    }

    pub fn flattened<T>(&self, convert: impl Fn(&Value) -> Fallible<T>) -> Result<Vec<T>> {
        self.entries(Value::entries).iter().map(|entry| convert(&entry.value).at(entry.span)).collect()
    }
}

/// Whether an argument is read as `name = value`, rightly or not, so that its name is never looked up.
pub fn is_option(builtin: &Builtin, node: &Node) -> bool {
    !matches!(option(builtin, node), Ok(None))
}

/// An argument of the form `name = value`, where that is not an equation. A range may have any name,
/// since an axis or the parameter may.
pub fn option<'a>(builtin: &Builtin, node: &'a Node) -> Result<Option<Setting<'a>>> {
    let Some((name, value)) = node.as_setting().filter(|_| builtin.name != "assert") else { return Ok(None) };
    let (known, is_range) = (unaliased(name.0), matches!(value.form, Form::Range(_)));
    if is_range && !builtin.takes_ranges() && (builtin.name == "curve" || builtin.arguments == (1..=1)) {
        return Ok(None);
    }
    let looks_like_option = matches!(value.form, Form::Text(_)) || ["t", "view", "title"].contains(&known);
    let is_choice = ["side", "complex", "surfaces"].contains(&known);
    if (is_range && builtin.takes_ranges()) || ((looks_like_option || is_choice) && builtin.options.contains(&known)) {
        return Ok(Some(Setting { name, value }));
    }
    if is_range || (looks_like_option && known != "t") {
        return Err(no_such_option(builtin, name));
    }
    Ok(None)
}

pub fn no_such_option(builtin: &Builtin, (name, span): Named) -> Stop {
    span.error(format!("{} has no option {name}; write {}", builtin.name, builtin.signature())).into()
}

pub fn text(value: &Value) -> Fallible<String> {
    if let Value::Text(text) = value { Ok(text.clone()) } else { Err(value.mismatch("text in quotes")) }
}
