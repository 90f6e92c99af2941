//! The outputs of the values that are tables or have several parts.

use curvetop_core::{Expr, Family, Formula, Knot, PlaneModel, Real, Result, Step};

use super::panels::{self, Panel};
use super::table::{Cell, Table, plain, typeset};
use super::{Output, escaped, text};
use crate::language::builtins::BUILTINS;
use crate::language::typeset::label;
use crate::session::value::Component;
use crate::session::varieties::{spelt, usual_names};

/// A minimal polynomial with more characters than this is left to the JSON.
const LONGEST_POLYNOMIAL: usize = 160;

pub fn table(rows: Vec<Vec<Cell>>) -> Output {
    Output::Table(Table::new(rows))
}

/// The exact form if it is short, and otherwise the decimals with what determines them.
pub fn real(number: &Real) -> String {
    match (number.short_form(), &number.minimal_polynomial) {
        (Some(exact), _) if exact.text.contains("sqrt") => format!("{} ≈ {}", exact.text, number.decimal),
        (Some(exact), _) => exact.text.clone(),
        (_, Some(minimal)) if minimal.text.len() <= LONGEST_POLYNOMIAL => {
            format!("{}, a root of {}", number.decimal, minimal.text)
        }
        (_, Some(minimal)) => format!(
            "{}, a root of a polynomial with {} terms (see the JSON)",
            number.decimal,
            minimal.text.split(' ').count().div_ceil(2)
        ),
        (None, None) if number.exact.is_some() => format!("{}, a long fraction (see the JSON)", number.decimal),
        (None, None) => number.decimal.clone(),
    }
}

pub fn components(components: &[Component]) -> Result<Vec<Output>> {
    if components.is_empty() {
        return Ok(vec![Output::Text("no components: the equations have no solution, even over C".to_owned())]);
    }
    let mut rows = vec![["", "irreducible over Q", "components over C"].map(plain).to_vec()];
    for (component, number) in components.iter().zip(1..) {
        let count = format!("{}{}", component.complex_components, if component.is_finite { " (points)" } else { "" });
        rows.push(vec![plain(number), typeset(&text::formula(&component.curve)?.text), plain(count)]);
    }
    Ok(vec![table(rows)])
}

/// The model's coordinates are written in capitals, which paste back in as x, y and z.
pub fn plane_model(model: &PlaneModel, names: &[String]) -> Vec<Output> {
    let capitals: Vec<String> = usual_names(model.forward.len()).iter().map(|name| name.to_uppercase()).collect();
    let line = |left: &[String], right: &[Expr], from: &[String]| {
        let (left, right) =
            (text::point(spelt(left).into_iter().map(|own| own.1)), text::point(text::in_names(right, from)));
        Output::Formula(Formula::new(
            format!("{} = {}", left.text, right.text),
            format!("{} = {}", left.latex, right.latex),
        ))
    };
    let equation = text::in_names(std::slice::from_ref(&model.equation), &capitals).remove(0);
    vec![
        Output::Formula(text::equals_zero(equation)),
        line(&capitals, &model.forward, names),
        line(names, &model.inverse, &capitals),
    ]
}

pub fn knot(knot: &Knot) -> Vec<Output> {
    let code: Vec<String> = knot.pd_code.iter().map(|[a, b, c, d]| format!("({a}, {b}, {c}, {d})")).collect();
    let closure = if knot.is_closed_at_infinity { ", closed through infinity" } else { "" };
    let mut rows = vec![
        vec![
            plain(if knot.components == 1 { "knot" } else { "link" }),
            plain(format!("{} component{}{closure}", knot.components, if knot.components == 1 { "" } else { "s" })),
        ],
        vec![plain("PD code"), plain(format!("[{}]", code.join(", ")))],
        vec![plain("determinant"), plain(&knot.determinant)],
        vec![plain("Alexander polynomial"), typeset(&knot.alexander.text)],
    ];
    rows.extend(
        knot.linking_numbers
            .iter()
            .map(|(a, b, number)| vec![plain(format!("linking number of {} and {}", a + 1, b + 1)), plain(number)]),
    );
    let verdict = match knot.matches {
        _ if knot.pd_code.is_empty() => {
            format!("the un{}: its diagram has no crossings", if knot.components == 1 { "knot" } else { "link" })
        }
        Some("0_1") => "the unknot (a match of invariants, not a proof)".to_owned(),
        Some(name) => {
            let common = [("3_1", ", the trefoil"), ("4_1", ", the figure-eight knot"), ("5_1", ", the cinquefoil")]
                .into_iter()
                .find(|own| own.0 == name)
                .unwrap_or_default()
                .1;
            format!("{name}{common}, or its mirror image (a match of invariants, not a proof)")
        }
        None if knot.components == 1 => "no prime knot of up to seven crossings has these invariants".to_owned(),
        None => String::new(),
    };
    rows.extend((!verdict.is_empty()).then(|| vec![plain("name"), plain(verdict)]));
    let (own, picture_text) = (knot.clone(), format!("a diagram with {} crossings", knot.pd_code.len()));
    vec![Output::Picture(picture_text, Box::new(move || Ok(own.picture()))), table(rows)]
}

pub fn explanation(steps: &[Step]) -> Vec<Output> {
    let outputs = |(step, number): (&Step, usize)| {
        let words = Output::Html(
            format!("{number}. {}. {}", step.heading, step.text),
            format!("<p><b>{number}. {}.</b> {}</p>", escaped(&step.heading), escaped(&step.text)),
        );
        [words]
            .into_iter()
            .chain(step.formulas.iter().cloned().map(Output::Formula))
            .chain(step.picture.clone().map(Output::drawn))
            .collect::<Vec<_>>()
    };
    steps.iter().zip(1..).flat_map(outputs).collect()
}

pub fn family(family: &Family, name: &str) -> Result<Vec<Output>> {
    let mut rows = vec![vec![plain(name), plain("topology")]];
    let mut cases = Vec::new();
    let short = |value: &Real| {
        if value.exact.as_ref().is_some_and(|exact| exact.text.len() < 20) {
            value.to_string()
        } else {
            value.decimal.clone()
        }
    };
    for (k, (sample, curve)) in family.samples.iter().enumerate() {
        let interval = match (k.checked_sub(1).map(|k| &family.changes[k]), family.changes.get(k)) {
            (None, None) => format!("every {name}"),
            (Some(low), None) => format!("{name} > {}", short(&low.value)),
            (low, Some(high)) => format!(
                "{}{name} < {}",
                low.map(|low| short(&low.value) + " < ").unwrap_or_default(),
                short(&high.value)
            ),
        };
        rows.push(vec![typeset(&interval), plain(curve.topology()?.caption()?)]);
        let heading = if family.changes.is_empty() { format!("every {}", label(name)) } else { label(&interval) };
        cases.push(Panel { title: format!("{heading} (at {})", label(&sample.to_string())), curve: curve.clone() });
        if let Some(change) = family.changes.get(k) {
            let there = match &change.curve {
                Some(curve) => curve.topology()?.caption()?,
                None if change.is_proved => "the topology changes".to_owned(),
                None => "the two sides agree; the curve at this value was not examined".to_owned(),
            };
            rows.push(vec![typeset(&format!("{name} = {}", real(&change.value))), plain(there)]);
            let title = label(&format!("{name} = {}", short(&change.value)));
            cases.extend(change.curve.clone().map(|curve| Panel { title, curve }));
        }
    }
    let text = format!("{} pictures, one for each case", cases.len());
    Ok(vec![table(rows), Output::Picture(text, Box::new(move || panels::picture(&cases)))])
}

/// The list of built-ins.
pub fn index() -> Output {
    let rows = BUILTINS.iter().map(|builtin| vec![plain(builtin.name), plain(builtin.example)]);
    table([vec![plain("help(name) tells more"), plain("example")]].into_iter().chain(rows).collect())
}
