//! A value as a formula whose text pastes back in.

use curvetop_core::{Expr, Formula, Rational, Real, Result};

use crate::session::value::Value;

fn words(text: &str) -> Formula {
    let escaped = |c: char| {
        if c.is_alphanumeric() || " .,:;()=+-/".contains(c) {
            c.to_string()
        } else {
            format!("}}\\unicode{{{}}}\\text{{", c as u32)
        }
    };
    Formula::new(text, format!("\\text{{{}}}", text.chars().map(escaped).collect::<String>()))
}

/// `name(a, b)`, or a list if `name` is `None`. The name is not typeset.
fn joined(name: Option<&str>, parts: impl IntoIterator<Item = Formula>) -> Formula {
    let (texts, latexes): (Vec<String>, Vec<String>) = parts.into_iter().map(|part| (part.text, part.latex)).unzip();
    let (open, close) = if name.is_some() { ('(', ')') } else { ('[', ']') };
    Formula::new(
        format!("{}{open}{}{close}", name.unwrap_or(""), texts.join(", ")),
        format!("\\left{open}{}\\right{close}", latexes.join(",\\; ")),
    )
}

pub fn point(coordinates: impl IntoIterator<Item = Formula>) -> Formula {
    joined(Some(""), coordinates)
}

/// `curve(f, g)`, typeset as equations.
pub fn equations(all: &[Expr]) -> Formula {
    let formulas: Vec<Formula> = all.iter().map(|f| f.formula(&[])).collect();
    let rows: Vec<String> = formulas.iter().map(|f| format!("{} &= 0", f.latex)).collect();
    Formula::new(
        joined(Some("curve"), formulas).text,
        format!("\\begin{{aligned}} {} \\end{{aligned}}", rows.join(" \\\\ ")),
    )
}

/// The exact number, or else its decimals as a fraction.
fn real(number: &Real) -> Formula {
    let rounded = || {
        crate::language::parser::number(number.decimal.trim_start_matches('-')).unwrap_or_default()
            * if number.decimal.starts_with('-') { -1 } else { 1 }
    };
    number.exact.clone().unwrap_or_else(|| Expr::from(rounded()).formula(&[]))
}

pub fn formula(value: &Value) -> Result<Formula> {
    let all = |values: &mut dyn Iterator<Item = &Value>| values.map(formula).collect::<Result<Vec<_>>>();
    Ok(match value {
        Value::Scalar(scalar) => scalar.formula(),
        Value::Equation(scalar) => Formula::new(scalar.formula().text + " = 0", scalar.formula().latex + " = 0"),
        Value::Text(text) => words(&format!("\"{text}\"")),
        Value::Truth(truth, _) => words(&truth.to_string()),
        Value::Point(entries) => point(all(&mut entries.iter())?),
        Value::List(entries) => joined(None, all(&mut entries.iter().map(|entry| &entry.1))?),
        Value::Curve(curve) | Value::Implicitized(curve) => equations(&curve.equations()?),
        Value::Surface(surface) => {
            Formula::new(format!("surface({})", surface.equation()), surface.equation().formula(&[]).latex + " = 0")
        }
        Value::Parametrization(parametrization) => {
            let rows: Vec<String> = parametrization
                .formulas()
                .iter()
                .zip("xyz".chars())
                .map(|(f, name)| format!("{name} &= {}", f.latex))
                .collect();
            Formula::new(
                joined(Some("param"), parametrization.formulas()).text,
                format!("\\begin{{aligned}} {} \\end{{aligned}}", rows.join(" \\\\[1ex] ")),
            )
        }
        Value::Singularities(points) => {
            joined(None, points.iter().map(|singularity| point(singularity.point.iter().map(real))))
        }
        Value::Components(components) => joined(
            None,
            components
                .iter()
                .map(|component| Ok(equations(&component.curve.equations()?)))
                .collect::<Result<Vec<_>>>()?,
        ),
        Value::PlaneModel(model) => equations(std::slice::from_ref(&model.equation)),
        Value::Knot(knot) => joined(
            None,
            knot.pd_code.iter().map(|edges| point(edges.map(|edge| Expr::from(Rational::from(edge)).formula(&[])))),
        ),
        Value::Family(family, _) => joined(None, family.changes.iter().map(|change| real(&change.value))),
        Value::Function(function) => words(&format!("a function of {}", function.parameters.join(", "))),
        Value::Builtin(builtin) => words(builtin.name),
        Value::Message(text) => words(text),
        Value::Plot(..) | Value::Explanation(_) | Value::Unknown(_) => words(value.kind()),
    })
}
