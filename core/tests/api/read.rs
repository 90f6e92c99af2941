//! Formulas from text, so that a test is an input and its answer. Every product needs a `*`.

use curvetop_core::{Condition, Curve, Figure, Term, Var};

pub fn term(text: &str) -> Term {
    let text = text.trim();
    for operators in ["+-", "*/", "^"] {
        let Some(at) = last_outside_brackets(text, operators) else { continue };
        let (left, right) = (if at == 0 { 0.into() } else { term(&text[..at]) }, term(&text[at + 1..]));
        let value = match &text[at..=at] {
            "+" => left.plus(&right),
            "-" => left.minus(&right),
            "*" => left.times(&right),
            "/" => left.divide(&right),
            _ => left.pow(&right.to_rational().unwrap()),
        };
        return value.unwrap();
    }
    let value = match text.split_once('(').map(|(name, rest)| (name, term(&rest[..rest.len() - 1]))) {
        Some(("", inner)) => Ok(inner),
        Some(("sqrt", inner)) => inner.sqrt(),
        Some(("abs", inner)) => inner.abs(),
        Some(("sin", inner)) => inner.sin(),
        Some(("cos", inner)) => inner.cos(),
        Some((name, _)) => panic!("{name} is not a function"),
        None if text == "pi" => Ok(Term::pi()),
        None => match "xyzts".find(text) {
            Some(index) => Term::variable(Var::new(index as u8)),
            None => Ok(text.parse::<i64>().unwrap().into()),
        },
    };
    value.unwrap()
}

fn last_outside_brackets(text: &str, operators: &str) -> Option<usize> {
    let (mut depth, mut found) = (0, None);
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if depth == 0 && operators.contains(c) {
            found = Some(at);
        }
    }
    found
}

fn terms(text: &str) -> Vec<Term> {
    text.split(',').map(term).collect()
}

/// A union, with `;` between its members. Each is `f`, `f if g` for g ≥ 0, `param X, Y`,
/// `param X, Y for a, b`, `traced X, Y` or `polar f`, with s for the radius.
pub fn curve(text: &str) -> Curve {
    Curve::union(&text.split(';').map(|own| member(own.trim())).collect::<Vec<_>>()).unwrap()
}

fn member(text: &str) -> Curve {
    if let Some((rest, condition)) = text.split_once(" if ") {
        return member(rest).such_that(&[Condition::non_negative(term(condition))]).unwrap();
    }
    if let Some(rest) = text.strip_prefix("polar ") {
        return Curve::polar(&term(rest), &[]).unwrap();
    }
    if let Some(rest) = text.strip_prefix("traced ") {
        return Curve::traced(&terms(rest), &[]).unwrap();
    }
    if let Some(rest) = text.strip_prefix("param ") {
        let (coordinates, ends) = rest.split_once(" for ").map_or((rest, None), |(own, ends)| (own, Some(terms(ends))));
        let range = ends.map(|ends| [0, 1].map(|i| ends[i].to_bound().unwrap()));
        return Curve::parametrized(&terms(coordinates), range).unwrap();
    }
    match Figure::new(&[Condition::zero(term(text))]).unwrap() {
        Figure::Curve(curve) => curve,
        _ => panic!("{text} is not a curve"),
    }
}
