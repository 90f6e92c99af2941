//! The tables and marked pictures of exact answers.

use curvetop_core::{
    CommonPoint, ComplexSingularity, Formula, Intersection, Line, Picture, Plot, Projective, Properness, Real, Result,
    Singularity,
};

use super::reports::{real, table};
use super::table::{Cell, plain, typeset};
use super::{Output, text};
use crate::language::typeset::label;
use crate::session::answer::{Answer, Finding};

pub fn outputs(answer: &Answer) -> Vec<Output> {
    let (rows, points, caption): (Vec<Vec<Cell>>, Vec<Vec<Real>>, String) = match &answer.finding {
        Finding::Singularities(all) => {
            let points = all.iter().map(|own| own.point.clone()).collect();
            (singularities(all), points, counted(all.len(), "real singular point"))
        }
        Finding::ComplexSingularities(all) => {
            let count = counted(all.iter().map(|own| own.conjugates).sum(), "singular point");
            (complex_singularities(all), Vec::new(), format!("{count} in the complex projective plane"))
        }
        Finding::Intersection(own) => {
            let count = counted(own.points.len(), "common point");
            let caption = match (own.has_overlap, own.points.is_empty()) {
                (false, _) => count,
                (true, true) => "a whole arc or component in common, and no other point".to_owned(),
                (true, false) => format!("a whole arc or component in common, and {count} at its ends or apart"),
            };
            (intersection(own), own.points.iter().map(|own| own.point.clone()).collect(), caption)
        }
        Finding::Asymptotes(all) => (lines(all, "asymptote"), Vec::new(), counted(all.len(), "asymptote")),
        Finding::Tangents(all, point) => (lines(all, "tangent"), vec![point.clone()], counted(all.len(), "tangent")),
        Finding::Inflections(all) => {
            let rows = all.iter().map(|point| coordinates(point).to_vec());
            (with_header(&["x", "y", "z"], rows), all.clone(), counted(all.len(), "inflection point"))
        }
        Finding::Projective(own) => return projective(own, text::finding(&answer.finding)),
        Finding::Proper(own) => return proper(own),
        Finding::Equations(variety) => return vec![Output::Formula(text::variety(variety))],
    };
    let summary = if answer.curves.is_empty() { Output::Text(caption) } else { marked(answer, points, caption) };
    (rows.len() > 1).then(|| table(rows)).into_iter().chain([summary]).collect()
}

fn counted(count: usize, name: &str) -> String {
    match count {
        0 => format!("no {name}s"),
        1 => format!("1 {name}"),
        _ => format!("{count} {name}s"),
    }
}

/// The curves, with the points and the lines of the answer.
fn marked(answer: &Answer, points: Vec<Vec<Real>>, caption: String) -> Output {
    let lines = match &answer.finding {
        Finding::Asymptotes(all) | Finding::Tangents(all, _) => all.clone(),
        _ => Vec::new(),
    };
    let (curves, labels, axes, text) = (
        answer.curves.clone(),
        answer.labels.iter().map(|own| label(own)).collect::<Vec<_>>(),
        answer.axes.clone(),
        caption.clone(),
    );
    let draw = move || -> Result<Picture> {
        let mut plot = Plot::new(&curves[0].topology()?).legend(labels.clone()).caption(&caption);
        for curve in &curves[1..] {
            plot = plot.with(&curve.topology()?);
        }
        plot = points.iter().fold(plot, |plot, point| plot.point(point));
        plot = lines.iter().fold(plot, |plot, line| plot.line(&line.coefficients));
        plot.axes(&axes.iter().map(String::as_str).collect::<Vec<_>>()).draw()
    };
    Output::Picture(text, Box::new(draw))
}

fn with_header(header: &[&str], rows: impl Iterator<Item = Vec<Cell>>) -> Vec<Vec<Cell>> {
    [header.iter().map(plain).collect()].into_iter().chain(rows).collect()
}

fn coordinates(point: &[Real]) -> [Cell; 3] {
    [0, 1, 2].map(|axis| typeset(&point.get(axis).map(real).unwrap_or_default()))
}

fn optional(value: Option<impl ToString>) -> Cell {
    plain(value.map(|value| value.to_string()).unwrap_or_default())
}

fn several(numbers: &[Real]) -> Cell {
    typeset(&numbers.iter().map(real).collect::<Vec<_>>().join("; "))
}

fn singularities(all: &[Singularity]) -> Vec<Vec<Cell>> {
    let row = |own: &Singularity| {
        let mut row = vec![plain(&own.name)];
        row.extend(coordinates(&own.point));
        row.extend([plain(own.half_branches), optional(own.multiplicity), several(&own.parameters)]);
        row.extend([optional(own.arnold.as_ref()), optional(own.milnor), optional(own.delta)]);
        row
    };
    let header = ["point", "x", "y", "z", "half-branches", "multiplicity", "parameters", "type", "Milnor", "δ"];
    with_header(&header, all.iter().map(row))
}

fn complex_singularities(all: &[ComplexSingularity]) -> Vec<Vec<Cell>> {
    let row = |own: &ComplexSingularity| {
        let point = own.coordinates.each_ref().map(|c| &c.text[..]).join(" : ");
        let root = own.minimal_polynomial.as_ref().map(|f| format!("{} = 0", f.text)).unwrap_or_default();
        let mut row = vec![typeset(&format!("({point})")), typeset(&root), plain(own.conjugates)];
        row.extend([plain(if own.is_at_infinity { "yes" } else { "no" }), plain(own.multiplicity)]);
        row.extend([plain(own.branches), optional(own.arnold.as_ref()), plain(own.milnor), plain(own.delta)]);
        row
    };
    let header =
        ["(x : y : z)", "where", "conjugates", "at infinity", "multiplicity", "branches", "type", "Milnor", "δ"];
    with_header(&header, all.iter().map(row))
}

fn intersection(all: &Intersection) -> Vec<Vec<Cell>> {
    let row = |own: &CommonPoint| {
        let mut row = coordinates(&own.point).to_vec();
        row.extend([optional(own.multiplicity), optional(own.is_tangent.map(|own| if own { "yes" } else { "no" }))]);
        row.extend(own.parameters.iter().map(|numbers| several(numbers)));
        row
    };
    let header = ["x", "y", "z", "multiplicity", "tangent", "t on the first", "t on the second"];
    with_header(&header, all.points.iter().map(row))
}

/// The equation, and whatever of its coefficients that has rounded.
fn lines(all: &[Line], name: &str) -> Vec<Vec<Cell>> {
    let row = |line: &Line| {
        let long = |number: &Real| if number.short_form().is_some() { String::new() } else { real(number) };
        let [_, b, c] = line.coefficients.each_ref().map(|number| typeset(&long(number)));
        vec![typeset(&text::line(line, true).text), b, c]
    };
    with_header(&[name, "coefficient of y", "constant"], all.iter().map(row))
}

fn projective(curve: &Projective, equation: Formula) -> Vec<Output> {
    let mut rows = vec![vec![plain("components"), plain(curve.components())]];
    if let Some(scheme) = curve.scheme() {
        rows.push(vec![plain("real scheme"), plain(&scheme.viro)]);
        rows.push(vec![plain("one-sided branch"), plain(if scheme.is_one_sided { "yes" } else { "no" })]);
        rows.push(vec![plain("ovals"), plain(scheme.depths.len())]);
    } else {
        rows.push(vec![plain("real scheme"), plain("none, as the curve has a real singular point")]);
    }
    let own = curve.clone();
    vec![Output::Formula(equation), Output::Picture(curve.caption(), Box::new(move || own.picture())), table(rows)]
}

fn proper(own: &Properness) -> Vec<Output> {
    let verdict = match (own.was_proper, own.index) {
        (Some(true), _) => "yes".to_owned(),
        (Some(false), Some(index)) => format!("no: {index} values of t gave each point"),
        (Some(false), None) => "no".to_owned(),
        (None, _) => "it was not given by rational formulas in t".to_owned(),
    };
    let limit = own.limit.as_ref().map(|point| format!("({})", point.iter().map(real).collect::<Vec<_>>().join(", ")));
    let mut rows = vec![
        vec![plain("was proper"), plain(verdict)],
        vec![plain("limit at t = ∞"), limit.as_deref().map_or(plain("no real point"), typeset)],
    ];
    if limit.is_some() {
        let reached = match (own.is_reached, &own.reached_at[..]) {
            (false, _) => plain("no"),
            (true, []) => plain("only a complex one"),
            (true, all) => typeset(&format!("t = {}", all.iter().map(real).collect::<Vec<_>>().join("; "))),
        };
        rows.push(vec![plain("reached by a finite t"), reached]);
    }
    vec![Output::Formula(text::parametrization(&own.parametrization)), table(rows)]
}
