//! Calling a built-in: evaluating its arguments in the scope that it gives them.

use curvetop_core::Var;

use super::arguments::{Arguments, Setting, option};
use super::evaluate::{Evaluator, Result, Scope};
use super::letters::are_one_figure;
use super::value::Value;
use super::variables::Letter;
use crate::language::builtins::{Builtin, Role};
use crate::language::diagnostic::Span;
use crate::language::names::unaliased;
use crate::language::tree::{Form, Node};

impl Evaluator<'_> {
    pub fn call(&mut self, builtin: &'static Builtin, nodes: &[Node], span: Span) -> Result<Value> {
        let (session, text) = (self.session, self.text(span));
        let sees_no_names = self.known == 0 && self.parameter.is_none() && self.sliders.is_empty();
        match &session.recent {
            Some(recent) if sees_no_names && builtin.role != Role::Formula && builtin.name != "export" => {
                recent.value(builtin.name, text, || self.call_anew(builtin, nodes, span))
            }
            _ => self.call_anew(builtin, nodes, span),
        }
    }

    fn call_anew(&mut self, builtin: &'static Builtin, nodes: &[Node], span: Span) -> Result<Value> {
        if builtin.name == "assert" {
            return self.assert(nodes, span);
        }
        let (given, declared) = self.split_declaration(nodes)?;
        let (mut options, mut plain) = (Vec::<Setting>::new(), Vec::new());
        for node in given {
            match option(builtin, node)? {
                Some(new) if options.iter().any(|old| unaliased(old.name.0) == unaliased(new.name.0)) => {
                    return Err(node.span.error(format!("{} is given twice", new.name.0)).into());
                }
                Some(new) => options.push(new),
                None => plain.push(node),
            }
        }
        let is_one_figure = !plain.is_empty() && are_one_figure(builtin, &plain, &|name| self.sort(name));
        if !is_one_figure && !builtin.arguments.contains(&plain.len()) {
            if nodes.iter().any(|node| !node.names().is_empty()) {
                self.decimal_comma(nodes)?;
            }
            let message =
                format!("this is the wrong number of arguments for {}; write {}", builtin.name, builtin.signature());
            return Err(span.error(message).into());
        }
        if builtin.role == Role::Formula {
            return self.operate(builtin, &plain, span);
        }
        self.within(Scope { declared, ..Scope::default() }, |this| {
            if builtin.name == "family" {
                return this.family(plain[0], plain[1], span);
            }
            if builtin.name == "explore" {
                return this.explore(nodes, &plain, &options, span);
            }
            let mut arguments = Arguments { values: Vec::new(), options, letters: Vec::new(), span };
            if is_one_figure {
                let place = if builtin.name == "curve" { span } else { plain[0].span.to(plain[plain.len() - 1].span) };
                arguments.values.push((this.conjunction(&plain, place, true)?, place));
            } else {
                this.evaluate_arguments(builtin, &plain, &mut arguments)?;
            }
            match builtin.role {
                Role::Makes if builtin.name == "curve" => this.curve(&arguments.values[0].0, nodes, span),
                Role::Makes => this.make(builtin, &arguments),
                _ if this.is_sketch() => Ok(Value::Unknown(format!("the result of {}", builtin.name))),
                _ => this.ask(builtin, &arguments),
            }
        })
    }

    fn operate(&mut self, builtin: &Builtin, nodes: &[&Node], span: Span) -> Result<Value> {
        if builtin.name == "Eq" {
            return self.figure(nodes, span, |this| this.equation(nodes[0], nodes[1], span));
        }
        let values = nodes.iter().map(|node| Ok((self.value(node)?, node.span))).collect::<Result<_>>()?;
        let arguments = Arguments { values, options: Vec::new(), letters: Vec::new(), span };
        let formula = |value: &Value| value.to_scalar().cloned();
        let formulas = match builtin.name {
            "min" | "max" => arguments.flattened(formula)?,
            _ => (0..nodes.len()).map(|index| arguments.get(index, formula)).collect::<Result<_>>()?,
        };
        self.of_formulas(builtin, &formulas, span)
    }

    fn evaluate_arguments(&mut self, builtin: &Builtin, nodes: &[&Node], arguments: &mut Arguments) -> Result<()> {
        let mut scope = self.scope.clone();
        if builtin.role == Role::Makes && !builtin.takes_curves() {
            // Their equations are not plane curves, so no letter in them is an axis.
            scope.is_in_figure = true;
            if ["param", "polar"].contains(&builtin.name) {
                scope.letters = self.parameter_letters(builtin, nodes);
                arguments.letters.clone_from(&scope.letters);
            }
        }
        self.within(scope, |this| {
            for (index, node) in nodes.iter().enumerate() {
                let is_curve =
                    builtin.takes_curves() && (index == 0 || !["offset", "tangents"].contains(&builtin.name));
                let value = if is_curve { this.curve_argument(node)? } else { this.value(node)? };
                arguments.values.push((value, node.span));
            }
            Ok(())
        })
    }

    /// The one unknown of a parametrization, if it is not reserved or has to be t.
    fn parameter_letters(&self, builtin: &Builtin, nodes: &[&Node]) -> Vec<Letter> {
        if let [name] = &self.scope.declared[..] {
            return vec![Letter { name: name.clone(), var: Var::T }];
        }
        let mentions = self.mentions(nodes);
        let angle: Vec<Letter> = mentions.angle(true).into_iter().collect();
        let is_alone = mentions.others().len() == 1 && !mentions.has_formula() && !mentions.has_coordinate();
        if is_alone && builtin.name == "param" { mentions.letters(angle, &[]) } else { angle }
    }

    /// Where a curve is expected, a formula or a point may be in other letters too.
    pub fn curve_argument(&mut self, node: &Node) -> Result<Value> {
        let holds_figures = match &node.form {
            Form::Square(_) | Form::System(_) => true,
            Form::Round(items) => items.iter().any(Node::is_relation),
            _ => false,
        };
        let is_lettered = || !self.scope.declared.is_empty() || !self.mentions(&[node]).undefined.is_empty();
        if holds_figures || node.is_relation() || !is_lettered() {
            return self.value(node);
        }
        self.figure(&[node], node.span, |this| this.value(node))
    }
}
