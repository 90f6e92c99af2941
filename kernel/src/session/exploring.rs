//! `explore`: which letters get sliders. The rest of its arguments are those of `plot`.

use std::rc::Rc;

use curvetop_core::Term;

use super::arguments::{Setting, is_option};
use super::evaluate::{At, Context, Evaluator, Result, Stop};
use super::exploration::{Call, Exploration, View};
use super::fault::{Fallible, Fault};
use super::letters::{Mentions, is_parametrization};
use super::locus::Locus;
use super::slider::Letter;
use super::sort::Sort;
use super::value::Value;
use crate::language::builtins;
use crate::language::diagnostic::Span;
use crate::language::names::{is_coordinate, is_variable, unaliased};
use crate::language::tree::{Form, Node};

const MOST_SLIDERS: usize = 6;

/// The names that some arguments mention, also inside their commands and the functions that they call.
#[derive(Default)]
struct Found {
    undefined: Vec<String>,
    /// Whether there is a reserved variable, or a formula that may hold one.
    has_variable: bool,
    functions: Vec<String>,
}

/// The arguments of `plot`, and what their names meant.
struct SavedCall {
    context: Context,
    nodes: Vec<Node>,
    /// Those that are no options.
    equation: Vec<Node>,
    has_window: bool,
    span: Span,
}

impl Call for SavedCall {
    fn view(&self, sliders: Vec<(String, Term)>) -> Fallible<View> {
        let value = match self.context.evaluator().plot_with(sliders, &self.nodes, self.span) {
            Ok(value) => value,
            Err(Stop::Error(error)) => return Err(error.message.into()),
            Err(Stop::TooLong) => return Err(Fault::TooLong),
        };
        match value.bare() {
            Value::Plot(plot, figures) => Ok(View { plot: plot.clone(), figures: figures.clone() }),
            other => Err(other.mismatch("a curve in the plane or in space")),
        }
    }

    fn family_locus(&self, letter: &str) -> Option<Rc<Locus>> {
        let [equation] = &self.equation[..] else { return None };
        self.context.evaluator().family_locus(equation, letter).ok()
    }

    fn has_window(&self) -> bool {
        self.has_window
    }
}

impl Evaluator<'_> {
    pub fn explore(&mut self, nodes: &[Node], plain: &[&Node], options: &[Setting], span: Span) -> Result<Value> {
        let mut letters: Vec<Letter> =
            self.free_letters(plain).into_iter().map(|name| Letter { name, range: None }).collect();
        let is_equation = self.is_equation_in_axes(plain);
        let is_slider = |own: &&Setting| {
            let is_other = is_coordinate(own.name.0) || self.scope.declared.iter().any(|name| name == own.name.0);
            matches!(own.value.form, Form::Range(_)) && !is_other && (is_equation || !is_variable(own.name.0))
        };
        let ranges: Vec<&Setting> = options.iter().filter(is_slider).collect();
        for Setting { name, value } in &ranges {
            let [from, to] = self.range(value)?.map(|end| end.approximation().at(value.span));
            let range = [from?, to?];
            if range[0] >= range[1] {
                return Err(value.span.error("the range is empty: its first end must be less than its second").into());
            }
            match letters.iter_mut().find(|letter| letter.name == name.0) {
                Some(letter) => letter.range = Some(range),
                None => letters.push(Letter { name: name.0.to_owned(), range: Some(range) }),
            }
        }
        if letters.len() > MOST_SLIDERS {
            return Err(span
                .error(format!("this has more free letters than the limit of {MOST_SLIDERS} sliders"))
                .into());
        }
        let is_kept = |node: &&Node| {
            !node.as_setting().is_some_and(|(_, own)| ranges.iter().any(|range| range.value.span == own.span))
        };
        let nodes: Vec<Node> = nodes.iter().filter(is_kept).cloned().collect();
        if self.is_sketch() {
            // At a value that is seldom special, only mistakes in the text show.
            let values = letters.iter().map(|own| (own.name.clone(), Term::from(rug::Rational::from((7, 11)))));
            self.plot_with(values.collect(), &nodes, span)?;
            return Ok(Value::Unknown("a live picture".to_owned()));
        }
        let has_window = options.iter().any(|own| is_coordinate(own.name.0));
        let call = SavedCall {
            context: self.saved(),
            nodes,
            equation: plain.iter().map(|&node| node.clone()).collect(),
            has_window,
            span,
        };
        Ok(Value::Exploration(Rc::new(Exploration::of_call(call, letters))))
    }

    /// What `plot` gives, with values for some letters.
    fn plot_with(&mut self, sliders: Vec<(String, Term)>, nodes: &[Node], span: Span) -> Result<Value> {
        let outer = std::mem::replace(&mut self.sliders, sliders);
        let value = self.call(builtins::find("plot").expect("it is in the table"), nodes, span);
        self.sliders = outer;
        value
    }

    /// Then t and the other reserved names are no parameters.
    fn is_equation_in_axes(&self, nodes: &[&Node]) -> bool {
        let pieces: Vec<&Node> = nodes.iter().flat_map(|node| node.pieces()).collect();
        pieces.iter().all(|node| node.is_relation())
            && self.mentions(&pieces).has_coordinate()
            && !is_parametrization(&pieces, &|name| self.sort(name))
    }

    fn free_letters(&self, nodes: &[&Node]) -> Vec<String> {
        let mut found = Found::default();
        nodes.iter().for_each(|node| self.find_letters(node, &[], &mut found));
        let mentions = self.mentions(nodes);
        if self.is_equation_in_axes(nodes) {
            found
                .undefined
                .extend(mentions.variables.iter().filter(|name| !is_coordinate(name)).map(|&name| name.to_owned()));
        } else if !found.has_variable && self.scope.declared.is_empty() {
            // The letters are the axes, or the parameter.
            return Vec::new();
        }
        let is_polar = nodes.iter().any(|node| node.is_relation()) && !mentions.has_coordinate();
        let is_radius = |name: &str| is_polar && mentions.radius == Some(name);
        found.undefined.retain(|name| !is_radius(name) && !self.scope.declared.contains(name));
        found.undefined.sort_by(|a, b| unaliased(a).cmp(unaliased(b)));
        found.undefined.dedup();
        found.undefined
    }

    /// It ends, since each function is read once. `bound` are the parameters of the one that is being read.
    fn find_letters(&self, node: &Node, bound: &[String], found: &mut Found) {
        let sort_of =
            |name: &str| if bound.iter().any(|own| own == name) { Some(Sort::Other) } else { self.sort(name) };
        let mentions = Mentions::of(&[node], &sort_of);
        found.has_variable |= !mentions.variables.is_empty() || mentions.has_formula();
        found.undefined.extend(mentions.undefined.iter().map(|own| own.name.to_owned()));
        for argument in command_arguments(node, &sort_of) {
            self.find_letters(argument, bound, found);
        }
        for name in mentions.functions {
            if !found.functions.iter().any(|own| own == name)
                && let Ok(Value::Function(function)) = self.lookup(name, node.span)
            {
                found.functions.push(name.to_owned());
                self.find_letters(&function.body, &function.parameters, found);
            }
        }
    }
}

/// The arguments of the outermost commands in a node; of an option, its value.
fn command_arguments<'a>(node: &'a Node, sort_of: &dyn Fn(&str) -> Option<Sort>) -> Vec<&'a Node> {
    let (children, mut found) = (node.children(), Vec::new());
    for (index, child) in children.iter().enumerate() {
        let before =
            index.checked_sub(1).filter(|_| matches!(node.form, Form::Run(_))).and_then(|k| children[k].name());
        let command =
            before.filter(|(name, _)| sort_of(name) == Some(Sort::Command)).and_then(|(name, _)| builtins::find(name));
        match command.zip(child.as_arguments()) {
            Some((builtin, arguments)) => found.extend(
                arguments
                    .iter()
                    .map(|own| own.as_setting().filter(|_| is_option(builtin, own)).map_or(own, |(_, value)| value)),
            ),
            None => found.extend(command_arguments(child, sort_of)),
        }
    }
    found
}
