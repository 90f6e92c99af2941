//! The built-ins that count.

use curvetop_core::Figure;

use super::answer::Finding;
use super::fault::Fallible;
use super::locus::topology;
use super::value::Value;

const COUNTABLE: &str = "a list or a table, such as singularities(C)";

/// The entries of a list, or the points or lines of a table.
pub fn count(value: &Value) -> Fallible<Value> {
    let count = match value.bare() {
        Value::List(entries) => entries.len(),
        Value::Components(all) => all.len(),
        Value::Answer(answer) => match &answer.finding {
            Finding::Singularities(all) => all.len(),
            Finding::ComplexSingularities(all) => all.iter().map(|class| class.conjugates).sum(),
            Finding::Intersection(all) if all.has_overlap => return Err(Finding::ENDLESS.into()),
            Finding::Intersection(all) => all.points.len(),
            Finding::Asymptotes(all) | Finding::Tangents(all, _) => all.len(),
            Finding::Inflections(all) => all.len(),
            Finding::Projective(_) | Finding::Proper(_) | Finding::Equations(_) => {
                return Err(value.mismatch(COUNTABLE));
            }
        },
        other => return Err(other.mismatch(COUNTABLE)),
    };
    Ok(Value::number(count).noted(value.notes().to_vec()))
}

pub fn connected_components(value: &Value) -> Fallible<Value> {
    if let Some(projective) = value.projected()? {
        return connected_components(&projective);
    }
    if let Value::Answer(answer) = value.bare()
        && let Finding::Projective(curve) = &answer.finding
    {
        return Ok(Value::number(curve.components()).noted(curve.notes()));
    }
    let locus = value.to_locus()?;
    let figure = locus.figure()?;
    let topology = topology(figure)?;
    let count = if let Figure::Region(region) = figure { region.components() } else { topology.summary().components };
    Ok(Value::number(count).noted(topology.notes().to_vec()))
}
