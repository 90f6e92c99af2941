//! The built-ins that make curves and surfaces.

use std::rc::Rc;

use curvetop_core::{Bound, Condition, Curve, Expr, Surface, Term, Var};

use super::arguments::{Arguments, Setting, no_such_option};
use super::evaluate::{At, Evaluator, Result};
use super::fault::Fallible;
use super::locus::{Carrier, Locus, common_axes};
use super::system::System;
use super::value::{Sheet, Value};
use super::variables::{self, Letter, Move, PARAMETER, moved};
use crate::language::builtins::Builtin;
use crate::language::diagnostic::Span;
use crate::language::names::unaliased;
use crate::language::tree::{Form, Node};

const MOST_CONTROL_POINTS: usize = 1001;

impl Evaluator<'_> {
    /// `curve(S, T)` of surfaces.
    pub fn meeting(&self, values: &[Value]) -> Option<Fallible<Value>> {
        let [first, second] = values else { return None };
        let is_equation = |value: &Value| matches!(value, Value::Surface(_) | Value::Equation(_) | Value::Scalar(_));
        let has_surface = values.iter().any(|value| matches!(value, Value::Surface(_)));
        (has_surface && values.iter().all(is_equation)).then(|| intersection(&sheet(first)?, &sheet(second)?))
    }

    /// `value` is what the `nodes` ask together.
    pub fn curve(&self, value: &Value, nodes: &[Node], span: Span) -> Result<Value> {
        if let Value::Noted(..) = value {
            return Ok(value.clone());
        }
        let locus = value.to_locus().at(span)?;
        let is_plain = |own: &Condition| own.is_equation() && !own.term().has(Var::Z);
        if matches!(locus.carrier, Carrier::Everything) && locus.conditions.iter().all(is_plain) {
            self.decimal_comma(nodes)?;
        }
        self.finished(locus).at(span)
    }

    /// Makes the figure, so that its errors show here, unless a sketch or a family has no use for it.
    fn finished(&self, locus: Rc<Locus>) -> Fallible<Value> {
        if locus.conditions.iter().any(|own| own.term().has(PARAMETER)) {
            return Ok(Value::Locus(locus));
        }
        if self.is_sketch() {
            return locus.description().map(|_| Value::Locus(locus));
        }
        Value::drawn(locus)
    }

    pub fn make(&mut self, builtin: &Builtin, arguments: &Arguments) -> Result<Value> {
        let span = arguments.span;
        match builtin.name {
            "param" | "polar" => self.parametrized(builtin, arguments),
            "hyperelliptic" => self.hyperelliptic(builtin, arguments),
            "surface" if self.is_sketch() => Ok(Value::Unknown("a surface".to_owned())),
            name if self.is_sketch() => Ok(Value::Unknown(format!("a curve made by {name}"))),
            "bezier" => bezier(&arguments.get(0, points)?).map(Value::Curve).at(span),
            "nurbs" => {
                Curve::spline(&arguments.get(0, points)?, &arguments.get(1, numbers)?, &arguments.get(2, numbers)?)
                    .map(Value::Curve)
                    .at(span)
            }
            "offset" => {
                let locus = arguments.get(0, Value::to_locus)?;
                let curve = locus.curve().at(arguments.values[0].1)?;
                let offset = curve.offset_by(&arguments.get(1, Value::to_number)?).at(span)?;
                Ok(Value::labelled(offset, locus.axes.clone()))
            }
            "union" => union(arguments),
            "intersect" => intersection(&arguments.get(0, sheet)?, &arguments.get(1, sheet)?).at(span),
            _ => surface(arguments).map(Value::Surface),
        }
    }

    fn parametrized(&mut self, builtin: &Builtin, arguments: &Arguments) -> Result<Value> {
        let span = arguments.span;
        let mut coordinates = arguments.flattened(coordinate)?;
        if builtin.name == "polar" {
            let (radius, angle) = (arguments.get(0, coordinate)?, variables::term(Var::T));
            let products = [angle.cos(), angle.sin()].map(|factor| radius.times(&factor?));
            coordinates = products.into_iter().collect::<curvetop_core::Result<_>>().at(span)?;
        }
        let is_used = |letter: &Letter| coordinates.iter().any(|own| own.has(letter.var));
        let used: Vec<Letter> = variables::reserved().filter(is_used).collect();
        if used.len() > 1 && used.iter().all(|letter| [Var::T, Var::S].contains(&letter.var)) {
            let message = "a parametrization has one parameter; for t and s, use hyperelliptic(s^2 = p, X, Y)";
            return Err(span.error(message).into());
        }
        let parameter = arguments.letters.first().or(if used.len() == 1 { used.first() } else { None });
        if let Some(&Letter { var, .. }) = parameter {
            let moves = [Move { from: var, to: Var::T }];
            coordinates = coordinates.iter().map(|own| moved(own, &moves).at(span)).collect::<Result<_>>()?;
        }
        let range = self.bounds(builtin, arguments, parameter.map_or("t", |letter| &letter.name))?;
        Curve::parametrized(&coordinates, range).map(Value::Curve).at(span)
    }

    fn hyperelliptic(&mut self, builtin: &Builtin, arguments: &Arguments) -> Result<Value> {
        let mut formulas = arguments.flattened(Value::to_equation)?;
        if let Some((_, place)) = arguments.values[1..].iter().find(|value| matches!(value.0, Value::Equation(_))) {
            return Err(place.error("expected a formula for a coordinate, but this is an equation").into());
        }
        let range = self.bounds(builtin, arguments, "t")?;
        if formulas.is_empty() {
            return Err(arguments.span.error("these lists are empty").into());
        }
        let equation = formulas.remove(0);
        if self.is_sketch() {
            return Ok(Value::Unknown(format!(
                "hyperelliptic {} curve: a map of degree {} from a curve of degree {}",
                if formulas.len() == 2 { "plane" } else { "space" },
                formulas.iter().map(Term::degree).max().unwrap_or(0),
                equation.degree().max(2)
            )));
        }
        Curve::mapped(&equation, &formulas, range).map(Value::Curve).at(arguments.span)
    }

    /// The ends of `a..b`.
    pub fn range(&mut self, node: &Node) -> Result<[Term; 2]> {
        let Form::Range(ends) = &node.form else {
            return Err(node.span.error("expected a range, such as -1..1").into());
        };
        let mut end = |node: &Node| self.value(node)?.to_number().at(node.span);
        Ok([end(&ends[0])?, end(&ends[1])?])
    }

    /// The range that a call gives its parameter, by that name or as t.
    fn bounds(&mut self, builtin: &Builtin, arguments: &Arguments, parameter: &str) -> Result<Option<[Bound; 2]>> {
        let mut bounds = None;
        for &Setting { name, value } in &arguments.options {
            if bounds.is_some() || ![parameter, "t"].contains(&unaliased(name.0)) {
                return Err(no_such_option(builtin, name));
            }
            let message = "an end of a range must be an algebraic number, plus a rational multiple of pi perhaps";
            let [from, to] = self.range(value)?.map(|end| end.to_bound().ok_or(message).at(value.span));
            bounds = Some([from?, to?]);
        }
        Ok(bounds)
    }
}

fn coordinate(value: &Value) -> Fallible<Term> {
    match value {
        Value::System(_) => {
            Err("expected a formula; a range goes last, as in param(t, t^2, t = 0..1), and braces after the call"
                .into())
        }
        Value::Equation(_) => Err("expected a formula; write either param(X, Y), or x = X, y = Y on its own".into()),
        _ => value.to_scalar().cloned(),
    }
}

fn numbers(list: &Value) -> Fallible<Vec<Term>> {
    let entries = list.entries().ok_or_else(|| list.mismatch("a list of numbers, such as [0, 1]"))?;
    entries.iter().map(|entry| entry.1.to_number()).collect()
}

fn points(list: &Value) -> Fallible<Vec<Vec<Term>>> {
    let entries = list.entries().ok_or_else(|| list.mismatch("a list of points, such as [(0, 0), (1, 2)]"))?;
    if entries.len() > MOST_CONTROL_POINTS {
        return Err("these are more control points than the limit of 1,001".into());
    }
    let point = |point: &Value| match point.entries() {
        Some(_) => numbers(point),
        None => Err(point.mismatch("a point, such as (0, 1)")),
    };
    entries.iter().map(|entry| point(&entry.1)).collect()
}

fn bezier(points: &[Vec<Term>]) -> Fallible<Curve> {
    let repeated = |number: i64| vec![Term::from(number); points.len()];
    Ok(Curve::spline(points, &repeated(1), &[repeated(0), repeated(1)].concat())?)
}

fn union(arguments: &Arguments) -> Result<Value> {
    let (mut loci, mut curves) = (Vec::new(), Vec::new());
    for entry in arguments.entries(Value::figures) {
        let locus = entry.value.to_locus().at(entry.span)?;
        curves.push(locus.curve().at(entry.span)?);
        loci.push(locus);
    }
    Ok(Value::labelled(Curve::union(&curves).at(arguments.span)?, common_axes(&loci)))
}

fn surface(arguments: &Arguments) -> Result<Sheet> {
    let span = arguments.span;
    if let [only] = &arguments.entries(Value::entries)[..] {
        return sheet(&only.value).at(span);
    }
    let formulas = arguments.flattened(Value::to_equation)?;
    let rational: Option<Vec<Expr>> = formulas.iter().map(|own| own.to_expr().cloned()).collect();
    let message = "a parametrized surface takes only rational formulas with rational coefficients; \
        its equation in x, y and z may have roots and irrational numbers";
    let coordinates: [Expr; 3] = (rational.ok_or(message).at(span)?.try_into())
        .map_err(|_| span.error("a surface takes one equation, or three formulas in u and v"))?;
    Sheet::of(Surface::parametric(&coordinates).at(span)?, true).at(span)
}

fn sheet(value: &Value) -> Fallible<Sheet> {
    let conditions = match value {
        Value::Surface(sheet) => return Ok(sheet.clone()),
        Value::Equation(term) | Value::Scalar(term) => match term.to_expr() {
            Some(expr) => return Sheet::of(Surface::implicit(expr)?, false),
            None => vec![Condition::zero(term.clone())],
        },
        Value::System(System { subject: None, conditions }) => conditions.clone(),
        _ => return Err(value.mismatch("a surface")),
    };
    if conditions.iter().filter(|own| own.is_equation()).count() != 1 {
        return Err("a surface has one equation".into());
    }
    Ok(Sheet { conditions, whole: None, is_parametrized: false })
}

fn intersection(first: &Sheet, second: &Sheet) -> Fallible<Value> {
    if let (Some(first), Some(second)) = (&first.whole, &second.whole) {
        return Ok(Value::Curve(first.intersect(second)?));
    }
    let system = System::from([first.conditions.clone(), second.conditions.clone()].concat());
    let curve = Value::drawn(Rc::new(system.locus(&[], &["x", "y", "z"].map(str::to_owned))?))?;
    let note = "A parametrized surface is taken whole, so the curve may hold points that real u and v do not give.";
    Ok(if first.is_parametrized || second.is_parametrized { curve.noted(vec![note.to_owned()]) } else { curve })
}
