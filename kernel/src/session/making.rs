//! The built-ins that make curves and surfaces.

use std::rc::Rc;

use curvetop_core::{Bound, Condition, Curve, Side, Term, Var};

use super::arguments::{Arguments, Setting, no_such_option, text};
use super::evaluate::{At, Evaluator, Result};
use super::fault::Fallible;
use super::locus::{Carrier, Locus, common_axes};
use super::meeting::sheet;
use super::surfaces::{Chart, NO_BOUND, Sheet};
use super::value::Value;
use super::variables::{self, Letter, Move, PARAMETER, moved};
use super::varieties::Variety;
use crate::language::builtins::Builtin;
use crate::language::diagnostic::Span;
use crate::language::names::unaliased;
use crate::language::tree::{Form, Node};

const MOST_CONTROL_POINTS: usize = 1001;

impl Evaluator<'_> {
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
            "intersect" if self.is_sketch() => Ok(Value::Unknown("an intersection".to_owned())),
            name if self.is_sketch() => Ok(Value::Unknown(format!("a curve made by {name}"))),
            "bezier" => bezier(&arguments.get(0, points)?).map(Value::Curve).at(span),
            "nurbs" => {
                Curve::spline(&arguments.get(0, points)?, &arguments.get(1, numbers)?, &arguments.get(2, numbers)?)
                    .map(Value::Curve)
                    .at(span)
            }
            "offset" => self.offset(arguments),
            "union" => union(arguments),
            "intersect" => self.intersect(arguments),
            _ => self.surface(builtin, arguments).map(Value::Surface),
        }
    }

    fn offset(&mut self, arguments: &Arguments) -> Result<Value> {
        let locus = arguments.get(0, Value::to_locus)?;
        let (curve, distance) = (locus.curve().at(arguments.values[0].1)?, arguments.get(1, Value::to_number)?);
        let offset = match arguments.option("side") {
            None => curve.offset_by(&distance),
            Some(node) => match self.value(node).ok().and_then(|side| text(&side).ok()).as_deref() {
                Some("left") => curve.offset_on(&distance, Side::Left),
                Some("right") => curve.offset_on(&distance, Side::Right),
                _ => return Err(node.span.error("the side is \"left\" or \"right\", in quotes").into()),
            },
        };
        Ok(Value::labelled(offset.at(arguments.span)?, locus.axes.clone()))
    }

    fn surface(&mut self, builtin: &Builtin, arguments: &Arguments) -> Result<Sheet> {
        let span = arguments.span;
        if let [only] = &arguments.entries(Value::entries)[..] {
            if let Some(Setting { name: (_, place), .. }) = arguments.options.first() {
                let message =
                    "ranges are for u and v; an equation takes conditions in braces, as in z = x y {0 < x < 1}";
                return Err(place.error(message).into());
            }
            return sheet(&only.value).at(span);
        }
        let coordinates: [Term; 3] = (arguments.flattened(Value::to_equation)?.try_into())
            .map_err(|_| span.error("a surface takes one equation, or three formulas in u and v"))?;
        let mut ranges = [None, None];
        for &Setting { name, value } in &arguments.options {
            let index = builtin.options.iter().position(|&own| own == name.0);
            ranges[index.ok_or_else(|| no_such_option(builtin, name))?] = Some(self.range(value)?);
        }
        Sheet::of_chart(Chart { coordinates, ranges }).at(span)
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
        if coordinates.len() > 3 {
            if range.is_some() {
                return Err(span.error("in four or more variables, a curve takes no range").into());
            }
            return Ok(Value::locus(Locus::of_variety(Rc::new(Variety::parametrized(&coordinates).at(span)?))));
        }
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
            let [from, to] = self.range(value)?.map(|end| end.to_bound().ok_or(NO_BOUND).at(value.span));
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
