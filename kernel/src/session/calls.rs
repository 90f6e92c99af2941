//! Calling a built-in: its arguments, and the functions that ask about a curve.

use curvetop_core::{Bound, Expr, Family, Plot, Rational};

use super::evaluate::{At, Evaluator, Result};
use super::limits::Fault;
use super::scalar::{PARAMETER, Scalar};
use super::value::Value;
use crate::language::builtins::{BUILTINS, Builtin, Role};
use crate::language::diagnostic::Span;
use crate::language::names::ALIASES;
use crate::language::tree::{Form, Node};

pub struct Arguments<'a> {
    pub nodes: &'a [Node],
    pub values: Vec<(Value, Span)>,
    /// Those given as `name = value`.
    pub options: Vec<(&'static str, &'a Node)>,
    pub span: Span,
}

impl Arguments<'_> {
    pub fn get<T>(&self, index: usize, convert: impl FnOnce(&Value) -> std::result::Result<T, Fault>) -> Result<T> {
        convert(&self.values[index].0).at(self.values[index].1)
    }

    /// The arguments, with the entries of a list in its place, and the label of each entry.
    fn entries(&self) -> impl Iterator<Item = (Option<String>, Value, Span)> {
        self.values.iter().flat_map(|(value, span)| match value.entries() {
            Some(entries) => entries.into_iter().map(|(label, entry)| (Some(label), entry, *span)).collect(),
            None => vec![(None, value.clone(), *span)],
        })
    }

    pub fn flattened<T>(&self, convert: impl Fn(&Value) -> std::result::Result<T, Fault>) -> Result<Vec<T>> {
        self.entries().map(|(_, value, span)| convert(&value).at(span)).collect()
    }
}

impl Evaluator<'_> {
    pub fn call(&mut self, builtin: &'static Builtin, nodes: &[Node], span: Span) -> Result<Value> {
        let (mut options, mut plain) = (Vec::new(), Vec::new());
        for node in nodes {
            match option(builtin, node)? {
                Some((name, _)) if options.iter().any(|given: &(&str, _)| given.0 == name) => {
                    return Err(node.span.error(format!("{name} is given twice")).into());
                }
                Some(found) => options.push(found),
                None => plain.push(node),
            }
        }
        if !builtin.arguments.contains(&plain.len()) {
            if nodes.iter().any(|node| !node.names().is_empty()) {
                self.decimal_comma(nodes)?;
            }
            return Err(span
                .error(format!(
                    "this is the wrong number of arguments for {}; write {}",
                    builtin.name,
                    builtin.signature()
                ))
                .into());
        }
        if builtin.name == "family" {
            return self.family(plain[0], plain[1], span);
        }
        let values = plain.into_iter().map(|node| Ok((self.value(node)?, node.span))).collect::<Result<_>>()?;
        let arguments = Arguments { nodes, values, options, span };
        match builtin.role {
            Role::Formula if builtin.name == "Eq" => {
                let [left, right] = [0, 1].map(|i| arguments.get(i, |value| value.to_scalar().cloned()));
                Ok(Value::Equation(left?.combine('+', &right?.negated(), self.is_sketch()).at(span)?))
            }
            Role::Formula => self.of_formula(builtin.name, &arguments.values[0].0, span),
            Role::Makes => self.make(builtin.name, &arguments),
            Role::Asks if self.is_sketch() => Ok(Value::Unknown(format!("the result of {}", builtin.name))),
            Role::Asks => self.ask(builtin.name, &arguments),
        }
    }

    pub fn of_formula(&self, name: &str, argument: &Value, span: Span) -> Result<Value> {
        let argument = argument.to_scalar().at(span)?;
        if name == "sqrt" {
            return argument.sqrt().map(Value::Scalar).at(span);
        }
        let ([sine, cosine], one) = (argument.sine_and_cosine(name).at(span)?, Scalar::from(Expr::from(1)));
        let (top, bottom) = match name {
            "sin" => (sine, one),
            "cos" => (cosine, one),
            "tan" => (sine, cosine),
            "sec" => (one, cosine),
            "csc" => (one, sine),
            _ => (cosine, sine),
        };
        top.combine('/', &bottom, self.is_sketch()).map(Value::Scalar).at(span)
    }

    fn ask(&mut self, name: &str, arguments: &Arguments) -> Result<Value> {
        let (span, curve) = (arguments.span, |index| arguments.get(index, Value::to_curve));
        Ok(match name {
            "topology" => Value::Curve(curve(0)?),
            "plot" | "graph" => self.plot(arguments, name == "graph")?,
            "singularities" => {
                Value::Singularities(curve(0)?.topology().and_then(|topology| topology.singularities()).at(span)?)
            }
            "components" => Value::Components(curve(0)?.components().at(span)?),
            "genus" => Value::number(curve(0)?.genus().at(span)?),
            "plane_model" => Value::PlaneModel(curve(0)?.plane_model().at(span)?),
            "parametrize" | "proper" => Value::Parametrization(curve(0)?.parametrize().at(span)?),
            "implicitize" => Value::Implicitized(curve(0)?.implicitize().at(span)?),
            "knot" => Value::Knot(curve(0)?.topology().and_then(|topology| topology.knot()).at(span)?),
            "explain" => Value::Explanation(curve(0)?.explain().at(span)?),
            "isotopic" => {
                let difference =
                    curve(0)?.topology().at(span)?.compare(&curve(1)?.topology().at(span)?).at(span)?.difference;
                Value::Truth(
                    difference.is_none(),
                    Some(difference.map_or("The curves are isotopic.".to_owned(), |what| {
                        format!("The curves are not isotopic: {what}.")
                    })),
                )
            }
            "export" => {
                let path = arguments.get(1, text)?;
                if !self.is_restoring() {
                    (self.session.exporter)(&arguments.values[0].0, &path).at(span)?;
                }
                Value::Message(format!("wrote {path}"))
            }
            _ => match arguments.values.first() {
                None => {
                    Value::Builtin(BUILTINS.iter().find(|builtin| builtin.name == name).expect("help is in the table"))
                }
                Some((Value::Builtin(builtin), _)) => Value::Message(builtin.help()),
                Some((Value::Text(name), place)) => Value::Message(
                    BUILTINS
                        .iter()
                        .find(|builtin| builtin.name == name)
                        .ok_or("no built-in has this name")
                        .at(*place)?
                        .help(),
                ),
                Some((other, _)) => Value::Message(other.description()),
            },
        })
    }

    fn family(&mut self, equation: &Node, parameter: &Node, span: Span) -> Result<Value> {
        let (name, _) = parameter
            .name()
            .filter(|name| !["x", "y"].contains(&name.0))
            .ok_or("the parameter must be a name other than x and y, as in family(y^2 = x^3 + a, a)")
            .at(parameter.span)?;
        let outer = self.parameter.replace(name.to_owned());
        let value = self.value(equation);
        self.parameter = outer;
        let formula = value?.to_equation().at(equation.span)?;
        if self.is_sketch() {
            return Ok(Value::Unknown("a family of plane curves".to_owned()));
        }
        Ok(Value::Family(Family::new(&formula, PARAMETER, name).at(span)?, name.to_owned()))
    }

    pub fn range(&mut self, node: &Node) -> Result<[Bound; 2]> {
        let Form::Range(ends) = &node.form else {
            return Err(node.span.error("expected a range, such as -1..1").into());
        };
        let mut bound = |end: &Node| {
            self.scalar(end)?
                .to_bound()
                .ok_or("an end of a range must be a rational number, plus a rational multiple of pi perhaps")
                .at(end.span)
        };
        Ok([bound(&ends[0])?, bound(&ends[1])?])
    }

    fn plot(&mut self, arguments: &Arguments, is_straight: bool) -> Result<Value> {
        let topologies = arguments.flattened(|value| Ok(value.to_curve()?.topology()?))?;
        let (first, others) = topologies.split_first().ok_or("there is no curve to draw").at(arguments.span)?;
        let mut plot = others.iter().fold(Plot::new(first), Plot::with);
        if !others.is_empty() {
            let labels =
                arguments.entries().map(|(label, _, span)| label.unwrap_or_else(|| self.text(span).to_owned()));
            plot = plot.legend(
                labels.zip(1..).map(|(label, k)| if label.is_empty() { format!("curve {k}") } else { label }).collect(),
            );
        }
        for &(name, node) in &arguments.options {
            plot = match name {
                "title" => plot.title(&text(&self.value(node)?).at(node.span)?),
                "view" => {
                    let angles = self
                        .value(node)?
                        .entries()
                        .filter(|angles| angles.len() == 2)
                        .ok_or("a view is two angles in degrees, as in view = (30, 20)")
                        .at(node.span)?;
                    let [azimuth, elevation] = [0, 1].map(|i| angles[i].1.to_rational().at(node.span));
                    plot.view(azimuth?.to_f64(), elevation?.to_f64())
                }
                axis => {
                    let [from, to]: [Rational; 2] = self.range(node)?.map(|end| end.approximation());
                    plot.range("xyz".find(axis).expect("an axis"), from, to)
                }
            };
        }
        let plot = if is_straight { plot.straight() } else { plot };
        plot.check().at(arguments.span)?;
        Ok(Value::Plot(plot, topologies))
    }
}

/// Whether an argument is read as `name = value`, rightly or not, so that its name is never looked up.
pub fn is_option(builtin: &Builtin, node: &Node) -> bool {
    !matches!(option(builtin, node), Ok(None))
}

/// An argument of the form `name = value`, where that is not an equation.
fn option<'a>(builtin: &Builtin, node: &'a Node) -> Result<Option<(&'static str, &'a Node)>> {
    let Form::Equation(sides) = &node.form else { return Ok(None) };
    let Some((name, span)) = sides[0].name() else { return Ok(None) };
    let name = ALIASES.iter().find(|alias| alias.0 == name).map_or(name, |alias| alias.1);
    let is_option = matches!(sides[1].form, Form::Range(_) | Form::Text(_)) || ["t", "view", "title"].contains(&name);
    match builtin.options.iter().find(|own| **own == name).filter(|_| is_option) {
        Some(name) => Ok(Some((name, &sides[1]))),
        None if is_option && name != "t" || matches!(sides[1].form, Form::Range(_)) => {
            Err(span.error(format!("{} has no option {name}; write {}", builtin.name, builtin.signature())).into())
        }
        None => Ok(None),
    }
}

fn text(value: &Value) -> std::result::Result<String, Fault> {
    if let Value::Text(text) = value { Ok(text.clone()) } else { Err(value.mismatch("text in quotes")) }
}
