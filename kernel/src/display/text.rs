//! A value as a formula whose text pastes back in.

use curvetop_core::{Condition, Expr, Formula, Line, Parametrization, Rational, Real, Result, Term, Var};

use super::latex;
use crate::session::answer::Finding;
use crate::session::locus::{Carrier, Locus};
use crate::session::surfaces::Sheet;
use crate::session::system::{Subject, System};
use crate::session::value::Value;
use crate::session::varieties::{Given, Variety, spelt, usual_names};

fn words(text: &str) -> Formula {
    Formula::new(text, latex::in_formula(text))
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
    zeros(all.iter().map(|f| f.formula(&[])).collect(), None)
}

fn zeros(formulas: Vec<Formula>, option: Option<Formula>) -> Formula {
    let rows: Vec<String> = formulas.iter().map(|f| format!("{} &= 0", f.latex)).collect();
    Formula::new(
        joined(Some("curve"), formulas.into_iter().chain(option)).text,
        format!("\\begin{{aligned}} {} \\end{{aligned}}", rows.join(" \\\\ ")),
    )
}

/// Formulas in the first variables, which have these names.
pub fn in_names(formulas: &[Expr], names: &[String]) -> Vec<Formula> {
    let is_usual = names.len() <= 3 && names == usual_names(names.len());
    formulas.iter().map(|f| f.formula(&if is_usual { Vec::new() } else { spelt(names) })).collect()
}

pub fn variety(variety: &Variety) -> Formula {
    match variety.given {
        Given::Equations(_) => {
            zeros(variety.formulas(), Some(words(&format!("variables = [{}]", variety.names.join(", ")))))
        }
        Given::Coordinates(_) => joined(Some("param"), variety.formulas()),
    }
}

pub fn parametrization(parametrization: &Parametrization) -> Formula {
    let formulas = parametrization.formulas();
    let names = spelt(&usual_names(formulas.len()));
    let rows: Vec<String> =
        formulas.iter().zip(names).map(|(f, name)| format!("{} &= {}", name.1.latex, f.latex)).collect();
    Formula::new(
        joined(Some("param"), formulas).text,
        format!("\\begin{{aligned}} {} \\end{{aligned}}", rows.join(" \\\\[1ex] ")),
    )
}

fn surface(sheet: &Sheet) -> Result<Formula> {
    if let Some(surface) = sheet.whole()? {
        let Formula { text, latex, .. } = surface.equation().formula(&[]);
        return Ok(Formula::new(format!("surface({text})"), latex + " = 0"));
    }
    let arguments = match sheet {
        Sheet::Patch(_, chart) => {
            let range = |(name, ends): (&str, &Option<[Term; 2]>)| {
                let [from, to] = ends.as_ref()?.each_ref().map(|end| end.formula(&[]));
                let latex = format!("{} \\le {name} \\le {}", from.latex, to.latex);
                Some(Formula::new(format!("{name} = {}..{}", from.text, to.text), latex))
            };
            let ranges = ["u", "v"].into_iter().zip(&chart.ranges).filter_map(range);
            chart.coordinates.iter().map(|own| own.formula(&[])).chain(ranges).collect()
        }
        Sheet::Written(conditions) if conditions.len() == 1 => vec![condition(&conditions[0], &[])],
        Sheet::Written(conditions) => vec![point(conditions.iter().map(|own| condition(own, &[])))],
        Sheet::Algebraic(_) | Sheet::Closure(_) => unreachable!("these are whole"),
    };
    Ok(joined(Some("surface"), arguments))
}

/// `x + b y + c = 0`. For a reader, a coefficient that is long gives way to its decimals.
pub fn line(line: &Line, is_for_reader: bool) -> Formula {
    let mut sum = String::new();
    for (number, name) in line.coefficients.iter().zip(["*x", "*y", ""]) {
        let exact = if is_for_reader { number.short_form() } else { number.exact.as_ref() };
        let text = exact.map_or(&number.decimal, |exact| &exact.text);
        let (sign, size) = match text.strip_prefix('-') {
            _ if text.contains(' ') && !text.starts_with('(') => ("+", format!("({text})")),
            Some(size) => ("-", size.to_owned()),
            None => ("+", text.clone()),
        };
        if size != "0" {
            let term = if size == "1" && !name.is_empty() { name[1..].to_owned() } else { size + name };
            sum += &if sum.is_empty() { term } else { format!(" {sign} {term}") };
        }
    }
    words(&(sum + " = 0"))
}

fn points<'a>(all: impl Iterator<Item = &'a Vec<Real>>) -> Formula {
    joined(None, all.map(|own| point(own.iter().map(real))))
}

pub fn finding(finding: &Finding) -> Formula {
    match finding {
        Finding::Singularities(all) => points(all.iter().map(|own| &own.point)),
        Finding::ComplexSingularities(all) => joined(None, all.iter().map(|own| point(own.coordinates.clone()))),
        Finding::Intersection(own) => points(own.points.iter().map(|own| &own.point)),
        Finding::Asymptotes(all) | Finding::Tangents(all, _) => joined(None, all.iter().map(|own| line(own, false))),
        Finding::Inflections(all) => points(all.iter()),
        Finding::Projective(own) => equals_zero(own.equation()),
        Finding::Proper(own) => parametrization(&own.parametrization),
        Finding::Equations(own) => variety(own),
    }
}

/// The exact number, or else its decimals as a fraction.
fn real(number: &Real) -> Formula {
    let rounded = || {
        crate::language::parser::number(number.decimal.trim_start_matches('-')).unwrap_or_default()
            * if number.decimal.starts_with('-') { -1 } else { 1 }
    };
    number.exact.clone().unwrap_or_else(|| Expr::from(rounded()).formula(&[]))
}

pub fn equals_zero(left: Formula) -> Formula {
    relation(left, "=", "=")
}

fn relation(left: Formula, sign: &str, latex: &str) -> Formula {
    Formula::new(format!("{} {sign} 0", left.text), format!("{} {latex} 0", left.latex))
}

fn condition(condition: &Condition, names: &[(Var, Formula)]) -> Formula {
    let left = condition.term().formula(names);
    match (condition.is_equation(), condition.is_strict()) {
        (true, _) => equals_zero(left),
        (false, true) => relation(left, ">", ">"),
        (false, false) => relation(left, ">=", "\\ge"),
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
        Carrier::Polar(equation) => Some(equals_zero(equation.formula(&radius))),
        Carrier::Curve(curve) => Some(equations(&curve.equations()?)),
        Carrier::Variety(own) => Some(variety(own)),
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
        Value::Equation(scalar) => equals_zero(scalar.formula(&[])),
        Value::System(own) => system(own)?,
        Value::Locus(own) => locus(own)?,
        Value::Noted(value, _) => formula(value)?,
        Value::Text(text) => words(&format!("\"{text}\"")),
        Value::Truth(truth, _) => words(&truth.to_string()),
        Value::Point(entries) => point(all(&mut entries.iter())?),
        Value::List(entries) => joined(None, all(&mut entries.iter().map(|entry| &entry.1))?),
        Value::Curve(curve) | Value::Implicitized(curve) => equations(&curve.equations()?),
        Value::Surface(sheet) => surface(sheet)?,
        Value::Parametrization(own) => parametrization(own),
        Value::Answer(answer) => finding(&answer.finding),
        Value::Components(components) => joined(None, all(&mut components.iter().map(|own| &own.curve))?),
        Value::PlaneModel(model, _) => equations(std::slice::from_ref(&model.equation)),
        Value::Knot(knot) => joined(
            None,
            knot.pd_code.iter().map(|edges| point(edges.map(|edge| Expr::from(Rational::from(edge)).formula(&[])))),
        ),
        Value::Family(family, _) => joined(None, family.changes.iter().map(|change| real(&change.value))),
        Value::Function(function) => words(&format!("a function of {}", function.parameters.join(", "))),
        Value::Builtin(builtin) => words(builtin.name),
        Value::Message(text) => words(text),
        Value::Nothing | Value::Plot(..) | Value::Exploration(_) | Value::Explanation(_) | Value::Unknown(_) => {
            words(value.kind())
        }
    })
}
