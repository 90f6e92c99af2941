//! Completion and help at a cursor, for the kernel and the language server alike.

use crate::language::builtins::{BUILTINS, Builtin};
use crate::language::diagnostic::Span;
use crate::language::lexer::{Kind, tokens};

pub struct Completion {
    pub name: String,
    pub builtin: Option<&'static Builtin>,
}

/// The name that the cursor is in or just after.
pub fn word_at(source: &str, offset: usize) -> Option<(String, Span)> {
    tokens(source).into_iter().find_map(|token| match token.kind {
        Kind::Name(name) if token.span.touches(offset) => Some((name, token.span)),
        _ => None,
    })
}

/// The part of a name before the cursor, and the names that begin with it.
pub fn complete<'a>(source: &str, offset: usize, defined: impl Iterator<Item = &'a str>) -> (Span, Vec<Completion>) {
    let span = Span { start: word_at(source, offset).map_or(offset, |word| word.1.start), end: offset };
    let mut defined: Vec<&str> = defined.collect();
    defined.sort_unstable();
    defined.dedup();
    let builtins =
        BUILTINS.iter().filter(|builtin| !defined.contains(&builtin.name)).map(|builtin| (builtin.name, Some(builtin)));
    let all = defined.iter().map(|&name| (name, None)).chain(builtins).chain([("pi", None)]);
    (
        span,
        all.filter(|entry| entry.0.starts_with(span.text(source)))
            .map(|(name, builtin)| Completion { name: name.to_owned(), builtin })
            .collect(),
    )
}

/// The calls that the cursor is inside, innermost first, each with the index of the argument.
pub fn calls_at(source: &str, offset: usize) -> Vec<(String, usize)> {
    let (mut open, mut before): (Vec<(Option<String>, usize)>, Option<String>) = (Vec::new(), None);
    for token in tokens(&source[..offset]) {
        let name = before.take();
        match token.kind {
            Kind::Name(name) => before = Some(name),
            Kind::Symbol(bracket @ ('(' | '[' | '{')) => open.push((name.filter(|_| bracket == '('), 0)),
            Kind::Symbol(')' | ']' | '}') => drop(open.pop()),
            Kind::Symbol(',') => open.last_mut().into_iter().for_each(|call| call.1 += 1),
            _ => (),
        }
    }
    open.into_iter().rev().filter_map(|(name, index)| Some((name?, index))).collect()
}
