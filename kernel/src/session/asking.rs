//! The built-ins that ask about a curve.

use curvetop_core::{Curve, Family};

use super::arguments::{Arguments, text};
use super::evaluate::{At, Evaluator, Result};
use super::fault::Fallible;
use super::locus::{Carrier, Locus};
use super::value::Value;
use super::variables::PARAMETER;
use crate::language::builtins::{self, Builtin};
use crate::language::diagnostic::Span;
use crate::language::tree::Node;

impl Evaluator<'_> {
    pub fn ask(&mut self, builtin: &'static Builtin, arguments: &Arguments) -> Result<Value> {
        let span = arguments.span;
        match builtin.name {
            "plot" | "graph" => self.plot(builtin, arguments),
            "topology" => arguments.get(0, |value| Value::drawn(value.to_locus()?)),
            "isotopic" => isotopic(&arguments.get(0, Value::to_curve)?, &arguments.get(1, Value::to_curve)?).at(span),
            "export" => {
                let path = arguments.get(1, text)?;
                if !self.is_restoring() {
                    (self.session.exporter)(&arguments.values[0].0, &path).at(span)?;
                }
                Ok(Value::Message(format!("wrote {path}")))
            }
            "help" if arguments.values.is_empty() => Ok(Value::Builtin(builtin)),
            "help" => arguments.get(0, help),
            name => {
                let locus = arguments.get(0, Value::to_locus)?;
                let curve = locus.curve().at(arguments.values[0].1)?;
                question(name, &locus, &curve).at(span)
            }
        }
    }

    pub fn family(&mut self, equation: &Node, parameter: &Node, span: Span) -> Result<Value> {
        let (name, _) = parameter
            .name()
            .filter(|name| !["x", "y"].contains(&name.0))
            .ok_or("the parameter must be a name other than x and y, as in family(y^2 = x^3 + a, a)")
            .at(parameter.span)?;
        let outer = self.parameter.replace(name.to_owned());
        let value = self.curve_argument(equation);
        self.parameter = outer;
        let locus = value?.to_locus().at(equation.span)?;
        if !matches!(locus.carrier, Carrier::Everything) {
            let message = "a family needs an equation in x and y, and this curve is not given by one";
            return Err(equation.span.error(message).into());
        }
        if self.is_sketch() {
            return Ok(Value::Unknown("a family of plane curves".to_owned()));
        }
        let family = Family::of(&locus.conditions, PARAMETER, name).at(span)?;
        let notes = family.notes.iter().cloned().chain(locus.note_on_axes()).collect();
        Ok(Value::Family(family, name.to_owned()).noted(notes))
    }
}

fn question(name: &str, locus: &Locus, curve: &Curve) -> Fallible<Value> {
    let answer = match name {
        "singularities" => Value::Singularities(curve.topology()?.singularities()?),
        "components" => Value::Components(curve.components()?),
        "genus" => Value::number(curve.genus()?),
        "plane_model" => Value::PlaneModel(curve.plane_model()?),
        "parametrize" | "proper" => Value::Parametrization(curve.parametrize()?),
        "implicitize" => Value::Implicitized(curve.implicitize()?),
        "knot" => Value::Knot(curve.topology()?.knot()?),
        _ => Value::Explanation(curve.explain()?),
    };
    let mut notes = curve.notes();
    if !["genus", "knot"].contains(&name) {
        notes.extend(locus.note_on_axes());
    }
    Ok(answer.noted(notes))
}

fn isotopic(first: &Curve, second: &Curve) -> Fallible<Value> {
    let difference = first.topology()?.compare(&second.topology()?)?.difference;
    let reason = match &difference {
        None => "The curves are isotopic.".to_owned(),
        Some(what) => format!("The curves are not isotopic: {what}."),
    };
    let mut notes = [first.notes(), second.notes()].concat();
    notes.dedup();
    Ok(Value::Truth(difference.is_none(), Some(reason)).noted(notes))
}

fn help(topic: &Value) -> Fallible<Value> {
    Ok(Value::Message(match topic {
        Value::Builtin(builtin) => builtin.help(),
        Value::Text(name) => builtins::find(name).ok_or("no built-in has this name; help lists them")?.help(),
        other => other.description(),
    }))
}
