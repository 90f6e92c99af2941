//! A value as a formula whose text pastes back in.

use curvetop_core::{Condition, Expr, Formula, Rational, Real, Result, Term, Var};

use crate::session::locus::{Carrier, Locus};
use crate::session::system::{Subject, System};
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

fn relation(term: &Term, sign: &str, latex: &str, names: &[(Var, Formula)]) -> Formula {
    let left = term.formula(names);
    Formula::new(format!("{} {sign} 0", left.text), format!("{} {latex} 0", left.latex))
}

fn condition(condition: &Condition, names: &[(Var, Formula)]) -> Formula {
    match (condition.is_equation(), condition.is_strict()) {
        (true, _) => relation(condition.term(), "=", "=", names),
        (false, true) => relation(condition.term(), ">", ">", names),
        (false, false) => relation(condition.term(), ">=", "\\ge", names),
    }
}

/// The conditions after a first piece, as the arguments of `curve` unless there is only one.
fn together(first: Option<Formula>, conditions: &[Condition], names: &[(Var, Formula)]) -> Formula {
    let mut pieces: Vec<Formula> =
        first.into_iter().chain(conditions.iter().map(|own| condition(own, names))).collect();
    if pieces.len() == 1 { pieces.remove(0) } else { joined(Some("curve"), pieces) }
}

fn path(coordinates: &[Term]) -> Formula {
    point(coordinates.iter().map(|own| own.formula(&[])))
}

fn locus(locus: &Locus) -> Result<Formula> {
    let radius = [(Var::S, Formula::new("r", "r"))];
    let first = match &locus.carrier {
        Carrier::Everything => None,
        Carrier::Path(coordinates) => Some(path(coordinates)),
        Carrier::Polar(equation) => Some(relation(equation, "=", "=", &radius)),
        Carrier::Curve(curve) => Some(equations(&curve.equations()?)),
    };
    Ok(together(first, &locus.conditions, &radius))
}

fn system(System { subject, conditions }: &System) -> Result<Formula> {
    let first = match subject {
        None => None,
        Some(Subject::Point(coordinates)) => Some(path(coordinates)),
        Some(Subject::Locus(own)) => Some(locus(own)?),
        Some(Subject::Formula(term)) => {
            let Formula { mut text, mut latex, .. } = term.formula(&[]);
            for own in conditions.iter().map(|own| condition(own, &[])) {
                text += &format!(" {{{}}}", own.text);
                latex += &format!(" \\;\\left\\{{{}\\right\\}}", own.latex);
            }
            return Ok(Formula::new(text, latex));
        }
    };
    Ok(together(first, conditions, &[]))
}

pub fn formula(value: &Value) -> Result<Formula> {
    let all = |values: &mut dyn Iterator<Item = &Value>| values.map(formula).collect::<Result<Vec<_>>>();
    Ok(match value {
        Value::Scalar(scalar) => scalar.formula(&[]),
        Value::Equation(scalar) => relation(scalar, "=", "=", &[]),
        Value::System(own) => system(own)?,
        Value::Locus(own) => locus(own)?,
        Value::Noted(value, _) => formula(value)?,
        Value::Text(text) => words(&format!("\"{text}\"")),
        Value::Truth(truth, _) => words(&truth.to_string()),
        Value::Point(entries) => point(all(&mut entries.iter())?),
        Value::List(entries) => joined(None, all(&mut entries.iter().map(|entry| &entry.1))?),
        Value::Curve(curve) | Value::Implicitized(curve) => equations(&curve.equations()?),
        Value::Surface(sheet) => match &sheet.whole {
            Some(surface) => {
                Formula::new(format!("surface({})", surface.equation()), surface.equation().formula(&[]).latex + " = 0")
            }
            None => joined(
                Some("surface"),
                [match &sheet.conditions[..] {
                    [only] => condition(only, &[]),
                    all => point(all.iter().map(|own| condition(own, &[]))),
                }],
            ),
        },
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
