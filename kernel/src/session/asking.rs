//! The built-ins that ask about a curve.

use std::rc::Rc;

use curvetop_core::{AffineCurve, Curve, Expr, Family, PlaneModel, Term, Var};

use super::answer::{Answer, Finding};
use super::arguments::{Arguments, text};
use super::counting::{connected_components, count};
use super::evaluate::{At, Evaluator, Result};
use super::fault::Fallible;
use super::locus::{Carrier, Locus, listed};
use super::value::{Component, Value};
use super::variables::PARAMETER;
use super::varieties::{Variety, usual_names};
use crate::language::builtins::{self, Builtin};
use crate::language::diagnostic::Span;
use crate::language::tree::Node;

/// What is asked of one curve.
struct Question {
    name: &'static str,
    is_complex: bool,
    /// For `tangents`.
    point: Vec<Term>,
}

impl Evaluator<'_> {
    pub fn ask(&mut self, builtin: &'static Builtin, arguments: &Arguments) -> Result<Value> {
        let span = arguments.span;
        if ["topology", "plot", "projective"].contains(&builtin.name)
            && arguments.values.len() + arguments.options.len() == 1
            && let Some(projective) = arguments.get(0, Value::projected)?
        {
            return Ok(projective);
        }
        match builtin.name {
            "plot" | "graph" => self.plot(builtin, arguments),
            "topology" => arguments.get(0, |value| {
                let locus = value.to_locus()?;
                locus.figure()?;
                Value::drawn(locus)
            }),
            "isotopic" => isotopic(&arguments.get(0, Value::to_curve)?, &arguments.get(1, Value::to_curve)?).at(span),
            "count" => arguments.get(0, count),
            "connected_components" => arguments.get(0, connected_components),
            "export" => {
                let path = arguments.get(1, text)?;
                let notes = match self.is_restoring() {
                    true => Vec::new(),
                    false => (self.session.exporter)(&arguments.values[0].0, &path).at(span)?,
                };
                let lines = notes.iter().map(|note| format!("\nNote: {note}"));
                Ok(Value::Message(format!("wrote {path}{}", lines.collect::<String>())))
            }
            "help" if arguments.values.is_empty() => Ok(Value::Builtin(builtin)),
            "help" => arguments.get(0, help),
            name => self.question(name, arguments),
        }
    }

    fn question(&mut self, name: &'static str, arguments: &Arguments) -> Result<Value> {
        let mut question = Question { name, is_complex: false, point: Vec::new() };
        if let Some(node) = arguments.option("complex") {
            let Value::Truth(is_complex, _) = self.value(node)? else {
                return Err(node.span.error("expected true or false").into());
            };
            question.is_complex = is_complex;
        }
        if name == "tangents" {
            question.point = arguments.get(1, point)?;
        }
        let is_projective = question.is_complex || name == "genus";
        let locus = arguments.get(0, if is_projective { affine_part } else { Value::to_locus })?;
        if let Some(variety) = locus.variety() {
            return of_variety(name, variety).at(arguments.span);
        }
        if name == "plane_model"
            && let Some(model) = of_surface(&locus)
        {
            return model.at(arguments.span);
        }
        of_curve(question, &locus, &locus.curve().at(arguments.values[0].1)?).at(arguments.span)
    }

    /// An equation, with the family's variable for a name.
    pub fn family_locus(&mut self, equation: &Node, name: &str) -> Result<Rc<Locus>> {
        let outer = self.parameter.replace(name.to_owned());
        let value = self.curve_argument(equation);
        self.parameter = outer;
        let locus = value?.to_locus().at(equation.span)?;
        if !matches!(locus.carrier, Carrier::Everything) {
            let message = "a family needs an equation in x and y, and this curve is not given by one";
            return Err(equation.span.error(message).into());
        }
        Ok(locus)
    }

    pub fn family(&mut self, equation: &Node, parameter: &Node, span: Span) -> Result<Value> {
        let (name, _) = parameter
            .name()
            .filter(|name| !["x", "y"].contains(&name.0))
            .ok_or("the parameter must be a name other than x and y, as in family(y^2 = x^3 + a, a)")
            .at(parameter.span)?;
        let locus = self.family_locus(equation, name)?;
        if self.is_sketch() {
            return Ok(Value::Unknown("a family of plane curves".to_owned()));
        }
        let family = Family::of(&locus.conditions, PARAMETER, name).at(span)?;
        let notes = family.notes.iter().cloned().chain(locus.note_on_axes()).collect();
        Ok(Value::Family(family, name.to_owned()).noted(notes))
    }
}

/// A projective curve without the line z = 0 is the closure of its part in the plane.
fn affine_part(value: &Value) -> Fallible<Rc<Locus>> {
    let Some(form) = value.to_form() else { return value.to_locus() };
    if form.substitute(Var::Z, &0.into())?.to_rational().is_some() {
        return Err("this projective curve holds the line z = 0, and this question takes none that does".into());
    }
    Value::Equation(form.substitute(Var::Z, &1.into())?).to_locus()
}

fn point(value: &Value) -> Fallible<Vec<Term>> {
    let entries = value.entries().ok_or_else(|| value.mismatch("a point, such as (0, 1)"))?;
    entries.iter().map(|entry| entry.1.to_number()).collect()
}

/// The answer, with the curve in its picture.
fn marked(finding: Finding, locus: &Locus, curve: &Curve) -> Value {
    Value::answer(Answer { curves: vec![curve.clone()], axes: locus.axes.clone(), ..finding.into() })
}

fn of_curve(question: Question, locus: &Locus, curve: &Curve) -> Fallible<Value> {
    let marked = |finding| marked(finding, locus, curve);
    let answer = match question.name {
        "singularities" if question.is_complex => {
            Value::answer(Finding::ComplexSingularities(curve.complex_singularities()?))
        }
        "singularities" => marked(Finding::Singularities(curve.singularities()?)),
        "asymptotes" => marked(Finding::Asymptotes(curve.asymptotes()?)),
        "tangents" => {
            let point = question.point.iter().map(Term::to_real).collect::<curvetop_core::Result<_>>()?;
            marked(Finding::Tangents(curve.tangents(&question.point)?, point))
        }
        "inflections" => marked(Finding::Inflections(curve.inflections()?)),
        "projective" => {
            return Ok(Value::projective(curve.projective()?).noted(locus.note_on_axes().into_iter().collect()));
        }
        "components" => {
            let component = |own: curvetop_core::Component| Component {
                curve: Value::Implicitized(own.curve),
                complex_components: own.complex_components,
                is_finite: own.is_finite,
            };
            Value::Components(curve.components()?.into_iter().map(component).collect())
        }
        "genus" => Value::number(curve.genus()?),
        "plane_model" => Value::PlaneModel(curve.plane_model()?, usual_names(curve.dimension())),
        "parametrize" => Value::Parametrization(curve.parametrize()?),
        "proper" => Value::answer(Finding::Proper(curve.proper()?)),
        "implicitize" => Value::Implicitized(curve.implicitize()?),
        "knot" => Value::Knot(curve.topology()?.knot()?),
        _ => Value::Explanation(curve.explain()?),
    };
    let mut notes = curve.notes();
    if !["genus", "knot"].contains(&question.name) {
        notes.extend(locus.note_on_axes());
    }
    if question.point.iter().any(Term::is_rounded) {
        notes.push("The coordinates of the point are not algebraic, and were rounded to 15 digits.".to_owned());
    }
    Ok(answer.noted(notes))
}

fn of_variety(name: &str, variety: &Variety) -> Fallible<Value> {
    let by_equations =
        |curve: &AffineCurve| variety.beside(curve).map(|own| Value::answer(Finding::Equations(Rc::new(own))));
    Ok(match name {
        "components" => {
            let mut all = Vec::new();
            for own in &variety.curve.components()? {
                let (complex_components, is_finite) = (own.complex_components, own.is_finite);
                all.push(Component { curve: by_equations(&own.curve)?, complex_components, is_finite });
            }
            Value::Components(all)
        }
        "genus" => Value::number(variety.curve.genus()?),
        "plane_model" => Value::PlaneModel(variety.plane_model()?, variety.names.clone()),
        "parametrize" => {
            let is_usual = variety.names == usual_names(variety.names.len());
            let order = (!is_usual).then(|| format!("The coordinates are {}.", listed(&variety.names)));
            Value::Parametrization(variety.curve.parametrize()?).noted(order.into_iter().collect())
        }
        "implicitize" => by_equations(&variety.curve)?,
        _ => return Err(variety.refusal()),
    })
}

/// The resolvent of one equation in three variables, which is no curve.
fn of_surface(locus: &Locus) -> Option<Fallible<Value>> {
    let equations: Vec<Expr> = locus.rational_equations()?.into_iter().cloned().collect();
    let names = if locus.axes.is_empty() { usual_names(3) } else { locus.axes.clone() };
    let is_surface = matches!(&equations[..], [only] if only.degree_in(Var::Z) > 0 || locus.axes.len() == 3);
    is_surface.then(|| Ok(Value::PlaneModel(PlaneModel::new(&equations, 3)?, names)))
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
