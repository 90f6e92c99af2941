//! `intersect`: two surfaces meet in a curve, and a curve meets anything in points.

use std::rc::Rc;

use curvetop_core::{Condition, Curve, Var};

use super::answer::{Answer, Finding};
use super::arguments::Arguments;
use super::evaluate::{At, Evaluator, Result};
use super::fault::Fallible;
use super::locus::{Locus, common_axes};
use super::surfaces::Sheet;
use super::system::System;
use super::value::Value;

enum Operand {
    Sheet(Sheet),
    Curve(Curve, Rc<Locus>),
}

/// The conditions of a value that is one equation, which may be a plane curve or a surface.
fn one_equation(value: &Value) -> Option<Vec<Condition>> {
    let conditions = match value {
        Value::Equation(term) | Value::Scalar(term) => vec![Condition::zero(term.clone())],
        Value::System(System { subject: None, conditions }) => conditions.clone(),
        _ => return None,
    };
    (conditions.iter().filter(|own| own.is_equation()).count() == 1).then_some(conditions)
}

pub fn sheet(value: &Value) -> Fallible<Sheet> {
    match value {
        Value::Surface(sheet) => Ok(sheet.clone()),
        Value::System(System { subject: None, conditions }) => Sheet::of_conditions(conditions.clone()),
        _ => Sheet::of_conditions(one_equation(value).ok_or_else(|| value.mismatch("a surface"))?),
    }
}

/// Which of the things in a picture are surfaces. Beside one, any equation is; beside a space curve, any with z.
pub fn are_surfaces(values: &[&Value]) -> Vec<bool> {
    let has_z = |value: &Value| one_equation(value).is_some_and(|all| all.iter().any(|own| own.term().has(Var::Z)));
    let is_surface = |value: &Value| match value {
        Value::Surface(_) => true,
        _ => has_z(value) && value.to_form().is_none() && value.to_curve().is_err(),
    };
    let is_space_curve = |value: &Value| one_equation(value).is_none() && is_in_space(value).unwrap_or(false);
    let has_surface = values.iter().any(|value| is_surface(value))
        || (values.iter().any(|value| has_z(value)) && values.iter().any(|value| is_space_curve(value)));
    values.iter().map(|value| has_surface && (one_equation(value).is_some() || is_surface(value))).collect()
}

fn is_in_space(value: &Value) -> Fallible<bool> {
    Ok(match one_equation(value) {
        Some(conditions) => conditions.iter().any(|own| own.term().has(Var::Z)),
        None => matches!(value, Value::Surface(_)) || value.to_curve()?.dimension() == 3,
    })
}

/// Beside anything in space, one equation is a surface even if it has no z.
fn operand(value: &Value, in_space: bool) -> Fallible<Operand> {
    if matches!(value, Value::Surface(_)) || (in_space && one_equation(value).is_some()) {
        return sheet(value).map(Operand::Sheet);
    }
    let locus = value.to_locus()?;
    Ok(Operand::Curve(locus.curve()?, locus))
}

impl Evaluator<'_> {
    /// `curve(S, T)` of surfaces.
    pub fn meeting(&self, values: &[Value]) -> Option<Fallible<Value>> {
        let [first, second] = values else { return None };
        let is_equation = |value: &Value| matches!(value, Value::Surface(_) | Value::Equation(_) | Value::Scalar(_));
        let has_surface = values.iter().any(|value| matches!(value, Value::Surface(_)));
        (has_surface && values.iter().all(is_equation)).then(|| of_sheets(&sheet(first)?, &sheet(second)?))
    }

    pub fn intersect(&self, arguments: &Arguments) -> Result<Value> {
        let in_space = arguments.get(0, is_in_space)? | arguments.get(1, is_in_space)?;
        let [first, second] = [0, 1].map(|index| arguments.get(index, |value| operand(value, in_space)));
        let labels = arguments.values.iter().map(|(_, span)| self.text(*span).to_owned()).collect();
        let answer = match (first?, second?) {
            (Operand::Sheet(first), Operand::Sheet(second)) => of_sheets(&first, &second),
            (Operand::Curve(curve, _), Operand::Sheet(sheet)) => with_sheet(curve, &sheet, false),
            (Operand::Sheet(sheet), Operand::Curve(curve, _)) => with_sheet(curve, &sheet, true),
            (Operand::Curve(first, a), Operand::Curve(second, b)) => of_curves([first, second], [a, b], labels),
        };
        answer.at(arguments.span)
    }
}

fn of_curves(curves: [Curve; 2], loci: [Rc<Locus>; 2], mut labels: Vec<String>) -> Fallible<Value> {
    let finding = Finding::Intersection(curves[0].intersect(&curves[1])?);
    let (axes, mut notes) = (common_axes(&loci), [curves[0].notes(), curves[1].notes()].concat());
    notes.dedup();
    notes.extend(loci[0].note_on_axes().filter(|_| !axes.is_empty()));
    // A plane curve and a space curve share a picture only as their union.
    let is_mixed = curves[0].dimension() != curves[1].dimension();
    if is_mixed || labels.iter().any(String::is_empty) {
        labels.clear();
    }
    let curves = if is_mixed { vec![Curve::union(&curves)?] } else { curves.to_vec() };
    Ok(Value::answer(Answer { finding, curves, labels, axes }).noted(notes))
}

fn with_sheet(curve: Curve, sheet: &Sheet, is_second: bool) -> Fallible<Value> {
    let mut intersection = match sheet {
        Sheet::Patch(patch, _) => patch.intersect_curve(&curve)?,
        _ => curve.intersect_surface(&sheet.conditions()?)?,
    };
    if is_second {
        intersection.points.iter_mut().for_each(|point| point.parameters.reverse());
    }
    let notes = [curve.notes(), sheet.notes()].concat();
    let curves = if curve.dimension() == 3 { vec![curve] } else { Vec::new() };
    Ok(Value::answer(Answer { curves, ..Finding::Intersection(intersection).into() }).noted(notes))
}

fn of_sheets(first: &Sheet, second: &Sheet) -> Fallible<Value> {
    let mut notes = [first.notes(), second.notes()].concat();
    notes.dedup();
    let curve = match (first, second) {
        (Sheet::Patch(first, _), Sheet::Patch(second, _)) => Value::Curve(first.intersect_patch(second)?),
        (Sheet::Patch(patch, _), other) | (other, Sheet::Patch(patch, _)) => {
            Value::Curve(patch.intersect(&other.conditions()?)?)
        }
        _ => {
            if let (Some(first), Some(second)) = (first.whole()?, second.whole()?) {
                // Its topology has a note of its own, where one is due.
                return Ok(Value::Curve(first.intersect(second)?));
            }
            let system = System::from([first.conditions()?, second.conditions()?].concat());
            Value::drawn(Rc::new(system.locus(&[], &["x", "y", "z"].map(str::to_owned))?))?
        }
    };
    Ok(curve.noted(notes))
}
