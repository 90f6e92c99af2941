//! Whether two values are equal, and what differs if they are not. What cannot be decided exactly is an error.

use std::cmp::Ordering;

use curvetop_core::{Condition, Curve, Figure, Real, Term, Topology, Var, Vertex};

use super::Session;
use super::answer::Finding;
use super::fault::{Fallible, Fault};
use super::value::Value;
use super::variables::{self, Move, moved};
use crate::language::parser::parse;

pub const ROUNDED: &str = "this cannot be decided exactly, since a number in it is not algebraic and would be rounded";

/// What differs, in words; `None` if nothing does.
pub type Difference = Option<String>;

/// A value that is compared, with what a message calls it.
pub struct Side {
    pub name: String,
    pub value: Value,
}

impl Side {
    /// Its name, with its value unless that says the same.
    pub fn described(&self) -> String {
        let value = written(&self.value);
        if self.is_literal() { value } else { format!("{}, which is {value},", self.name) }
    }

    fn is_literal(&self) -> bool {
        self.name == written(&self.value)
    }

    /// For two sides that are known to differ.
    fn unlike(&self, other: &Self) -> String {
        let (own, others) = (written(&self.value), written(&other.value));
        match (self.is_literal(), other.is_literal()) {
            (true, true) => format!("{own} is not {others}"),
            (true, false) => other.unlike(self),
            (false, true) => format!("{} is {own}, not {others}", self.name),
            (false, false) => format!("{} is {own}, but {} is {others}", self.name, other.name),
        }
    }

    fn entries(&self, values: Vec<Value>) -> Vec<Self> {
        values.into_iter().zip(1..).map(|(value, k)| Self { name: format!("{}[{k}]", self.name), value }).collect()
    }
}

fn written(value: &Value) -> String {
    let joined = |entries: Vec<String>| entries.join(", ");
    match value.bare() {
        Value::Scalar(term) => term.to_string(),
        Value::Equation(term) => format!("{term} = 0"),
        Value::Truth(truth, _) => truth.to_string(),
        Value::Text(text) => format!("\"{text}\""),
        Value::Point(entries) => format!("({})", joined(entries.iter().map(written).collect())),
        Value::List(entries) => format!("[{}]", joined(entries.iter().map(|(_, entry)| written(entry)).collect())),
        other => other.description(),
    }
}

/// The sign of a number.
pub fn exact_sign(number: &Term) -> Fallible<Ordering> {
    match number.to_rational() {
        Some(rational) => Ok(rational.cmp0()),
        None if number.is_rounded() => Err(ROUNDED.into()),
        // It is irrational, so not 0, and the error of the approximation is a small part of its size.
        None => Ok(number.approximation()?.cmp0()),
    }
}

/// `session` reads the exact numbers of a table.
pub fn difference(left: &Side, right: &Side, session: &Session) -> Fallible<Difference> {
    let are_equal = match (left.value.bare(), right.value.bare()) {
        (Value::Unknown(_), _) | (_, Value::Unknown(_)) => return Err(Fault::TooLong),
        (Value::Scalar(first), Value::Scalar(second)) => are_equal_formulas(first, second, session)?,
        (Value::Truth(first, _), Value::Truth(second, _)) => first == second,
        (Value::Text(first), Value::Text(second)) => first == second,
        (first, second) if is_curve(first) || is_curve(second) => return difference_of_figures(left, right, session),
        _ => return difference_of_lists(left, right, session),
    };
    Ok((!are_equal).then(|| left.unlike(right)))
}

fn is_curve(value: &Value) -> bool {
    value.is_figure() || value.kind() == "a curve"
}

fn incomparable(left: &Side, right: &Side) -> Fault {
    let (first, second) = (left.value.kind(), right.value.kind());
    format!("{} is {first} and {} is {second}, and these cannot be compared", left.name, right.name).into()
}

/// Rational functions are equal if their difference cancels. Others are if they are written alike, or
/// have one variable and the same graph.
fn are_equal_formulas(left: &Term, right: &Term, session: &Session) -> Fallible<bool> {
    let difference = left.minus(right)?;
    if difference.is_constant() {
        return Ok(exact_sign(&difference)?.is_eq());
    }
    if difference.to_expr().is_some() {
        return Ok(false);
    }
    let occurring: Vec<Var> = (0..16).map(Var::new).filter(|&var| left.has(var) || right.has(var)).collect();
    match occurring[..] {
        _ if left.to_expr().is_none() && right.to_expr().is_none() && left.to_string() == right.to_string() => Ok(true),
        _ if session.is_sketch() => Err(Fault::TooLong),
        [var] if !left.has_angle() && !right.has_angle() => {
            Ok(difference_of_curves(&graph(left, var)?, &graph(right, var)?)?.is_none())
        }
        _ => Err(format!("{left} and {right} could not be shown to be equal").into()),
    }
}

fn graph(formula: &Term, var: Var) -> Fallible<Curve> {
    let height = moved(formula, &[Move { from: var, to: Var::X }])?;
    match Figure::new(&[Condition::zero(variables::term(Var::Y).minus(&height)?)])? {
        Figure::Curve(curve) => Ok(curve),
        _ => Err(format!("the graph of {formula} is no curve").into()),
    }
}

fn difference_of_figures(left: &Side, right: &Side, session: &Session) -> Fallible<Difference> {
    if session.is_sketch() {
        return Err(Fault::TooLong);
    }
    let locus = |side: &Side| side.value.to_locus().map_err(|_| incomparable(left, right));
    let (first, second) = (locus(left)?, locus(right)?);
    if first.is_region() || second.is_region() {
        return Err("regions cannot be compared; connected_components counts the parts of one".into());
    }
    let reason = if first.axes == second.axes {
        difference_of_curves(&first.curve()?, &second.curve()?)?
    } else {
        Some("they are in different variables".to_owned())
    };
    Ok(reason.map(|reason| format!("{} and {} are different curves: {reason}", left.name, right.name)))
}

/// Whether they have the same real points.
///
/// Each lies in their union. If it has as many components, cycles and branches to infinity as the union, and its free
/// ends and isolated points, then it meets every component, and the rest is trees that hang from it. A tree would
/// have a free end of its own, so there is no rest. Without free ends no tree can hang, and the counts are enough.
fn difference_of_curves(first: &Curve, second: &Curve) -> Fallible<Difference> {
    if !first.notes().is_empty() || !second.notes().is_empty() {
        return Err(ROUNDED.into());
    }
    if first.dimension() != second.dimension() {
        return Ok(Some("one lies in the plane, and the other in space".to_owned()));
    }
    let (own, others) = (first.topology()?, second.topology()?);
    if own.summary() != others.summary() {
        return Ok(Some(format!("the first has {}; the second has {}", counts(&own)?, counts(&others)?)));
    }
    let union = Curve::union(&[first.clone(), second.clone()])?;
    let whole = union.topology()?;
    if whole.summary() != own.summary() {
        return Ok(Some("one has points that the other lacks".to_owned()));
    }
    if finite_degrees(&whole).all(|degree| degree != 1) {
        return Ok(None);
    }
    let wanted = ends(&union)?;
    let are_equal = ends(first)? == wanted && ends(second)? == wanted;
    Ok((!are_equal).then(|| "they end at different points".to_owned()))
}

fn counts(topology: &Topology) -> Fallible<String> {
    let cycles = topology.summary().cycles;
    Ok(format!("{}, {cycles} cycle{}", topology.caption()?, if cycles == 1 { "" } else { "s" }))
}

/// The number of edges at each vertex that is a point of the curve.
fn finite_degrees(topology: &Topology) -> impl Iterator<Item = usize> {
    let mut degrees = vec![0; topology.vertices().len()];
    for &vertex in topology.edges().iter().flatten() {
        degrees[vertex] += 1;
    }
    let is_finite = |(vertex, degree): (&Vertex, usize)| (!vertex.at_infinity).then_some(degree);
    topology.vertices().iter().zip(degrees).filter_map(is_finite)
}

/// The points that no branch or an odd number of them leave, by their exact coordinates. They are what a curve's
/// intersection with itself lists, but for one that a formula leaves out.
fn ends(curve: &Curve) -> Fallible<Vec<Vec<String>>> {
    let points = curve.intersect(curve)?.points;
    let count = finite_degrees(&curve.topology()?).filter(|&degree| degree == 0 || degree % 2 == 1).count();
    if points.len() != count {
        return Err("a curve with an end that is left out cannot be compared; isotopic compares its shape".into());
    }
    points.iter().map(|own| own.point.iter().map(|number| Ok(exact_text(number)?.to_owned())).collect()).collect()
}

/// Equal numbers have one text.
fn exact_text(number: &Real) -> Fallible<&str> {
    match &number.exact {
        Some(exact) => Ok(&exact.text),
        None => Err(format!("the coordinate {number} is not rational or quadratic, so it cannot be compared").into()),
    }
}

/// The entries of something that has some.
struct Collection {
    entries: Vec<Side>,
    /// If so its entries are distinct, and their order means nothing.
    is_set: bool,
}

impl Collection {
    fn of(side: &Side, session: &Session) -> Fallible<Option<Self>> {
        let values = match side.value.bare() {
            Value::Answer(answer) => rows(&answer.finding, session)?,
            other => other.entries().map(|entries| entries.into_iter().map(|(_, value)| value).collect()),
        };
        let is_set = matches!(side.value.bare(), Value::Answer(_) | Value::Components(_));
        Ok(values.map(|values| Self { entries: side.entries(values), is_set }))
    }
}

/// The points or the lines of a table.
fn rows(finding: &Finding, session: &Session) -> Fallible<Option<Vec<Value>>> {
    let term = |number: &Real| -> Fallible<Term> {
        let text = exact_text(number)?;
        let statement = parse(text).pop().and_then(Result::ok).ok_or("this number is too long to be compared")?;
        session.value_among(0, &statement.node, text).map_err(|error| error.message)?.to_number()
    };
    let point = |coordinates: &Vec<Real>| -> Fallible<Value> {
        Ok(Value::Point(coordinates.iter().map(|own| term(own).map(Value::Scalar)).collect::<Fallible<_>>()?))
    };
    let line = |[a, b, c]: &[Real; 3]| -> Fallible<Value> {
        let (across, up) = (term(a)?.times(&variables::term(Var::X))?, term(b)?.times(&variables::term(Var::Y))?);
        Ok(Value::Equation(across.plus(&up)?.plus(&term(c)?)?))
    };
    let rows: Fallible<Vec<Value>> = match finding {
        Finding::Singularities(all) => all.iter().map(|own| point(&own.point)).collect(),
        Finding::Intersection(all) if !all.has_overlap => all.points.iter().map(|own| point(&own.point)).collect(),
        Finding::Intersection(_) => Err(Finding::ENDLESS.into()),
        Finding::Inflections(all) => all.iter().map(point).collect(),
        Finding::Asymptotes(all) | Finding::Tangents(all, _) => all.iter().map(|own| line(&own.coefficients)).collect(),
        _ => return Ok(None),
    };
    rows.map(Some)
}

fn difference_of_lists(left: &Side, right: &Side, session: &Session) -> Fallible<Difference> {
    let (Some(first), Some(second)) = (Collection::of(left, session)?, Collection::of(right, session)?) else {
        return Err(incomparable(left, right));
    };
    let (count, others) = (first.entries.len(), second.entries.len());
    if count != others {
        let entries = if count == 1 { "entry" } else { "entries" };
        return Ok(Some(format!("{} has {count} {entries}, but {} has {others}", left.name, right.name)));
    }
    if !first.is_set && !second.is_set {
        let mut pairs = first.entries.iter().zip(&second.entries);
        let found = pairs.find_map(|(own, other)| difference(own, other, session).transpose()).transpose()?;
        let is_flat = first.entries.iter().all(|entry| matches!(entry.value.bare(), Value::Scalar(_)));
        return Ok(found.map(|found| if is_flat { left.unlike(right) } else { found }));
    }
    // Distinct entries, each of which is among as many others, are all of those.
    let (set, list, [holder, lacker]) =
        if first.is_set { (first, second, [left, right]) } else { (second, first, [right, left]) };
    for entry in &set.entries {
        if !is_among(entry, &list.entries, session)? {
            return Ok(Some(format!("{} has {}, which {} lacks", holder.name, written(&entry.value), lacker.name)));
        }
    }
    Ok(None)
}

fn is_among(entry: &Side, others: &[Side], session: &Session) -> Fallible<bool> {
    for other in others {
        if difference(entry, other, session)?.is_none() {
            return Ok(true);
        }
    }
    Ok(false)
}
