//! Evaluating equations, inequalities and systems, with the letters that are bound inside them.

use curvetop_core::{Condition, Term, Var};

use super::evaluate::{At, Evaluator, Result, Scope};
use super::fault::Fallible;
use super::letters::{self, Mentions, VARIABLES};
use super::sort::{Sort, names_in};
use super::system::{RADII, Subject, System};
use super::value::Value;
use super::variables::{self, Letter, SPARE};
use crate::language::diagnostic::Span;
use crate::language::names::unaliased;
use crate::language::tree::{Form, Node};

/// Each may need a spare variable.
const MOST_AXES: usize = (SPARE.end - SPARE.start) as usize;

impl Evaluator<'_> {
    /// Evaluates with another scope.
    pub fn within<T>(&mut self, scope: Scope, evaluate: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = evaluate(self);
        self.scope = outer;
        result
    }

    pub fn mentions<'n>(&self, nodes: &[&'n Node]) -> Mentions<'n> {
        let mut mentions = Mentions::of(nodes, &|name| self.sort(name));
        if self.is_in_claim {
            mentions.undefined.clear();
        }
        mentions
    }

    /// Evaluates nodes that make one figure, unless they are part of a larger one. Their undefined
    /// names are unknowns meanwhile, and each must turn out to be an axis or the parameter.
    pub fn figure(
        &mut self,
        nodes: &[&Node],
        span: Span,
        evaluate: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        if self.scope.is_in_figure {
            return evaluate(self);
        }
        let mentions = self.mentions(nodes);
        let mut declared = self.scope.declared.clone();
        if declared.is_empty() {
            declared = self.lasting_axes(&mentions, span)?;
        }
        let bound = self.bound_letters(nodes, &mentions, &declared);
        let is_meant = |name: &str| {
            declared.iter().any(|own| own == name) || (bound.len() == 2 && bound.iter().any(|own| own.name == name))
        };
        let free =
            mentions.undefined.iter().filter(|own| !is_meant(own.name)).min_by_key(|own| RADII.contains(&own.name));
        let letters = mentions.letters(bound, &declared);
        let scope = Scope { letters: letters.clone(), declared: Vec::new(), is_in_figure: true };
        let value = self.within(scope, evaluate).map_err(|stop| self.blame_undefined(stop, &mentions))?;
        if letters.is_empty() && declared.is_empty() {
            return Ok(value);
        }
        let locus = value.to_system().and_then(|system| system.locus(&letters, &declared));
        match free {
            Some(free) if locus.is_err() => Err(self.free_letter(free.word, &mentions, span).into()),
            _ => locus.map(Value::locus).at(span),
        }
    }

    /// The letters that must be t or the radius before anything is evaluated.
    fn bound_letters(&self, nodes: &[&Node], mentions: &Mentions, declared: &[String]) -> Vec<Letter> {
        let polar = || letters::polar(nodes.first().filter(|_| mentions.radius.is_some())?, &|name| self.sort(name));
        match declared {
            [] => polar().map_or_else(|| mentions.angle(false).into_iter().collect(), Vec::from),
            [parameter] => vec![Letter { name: parameter.clone(), var: Var::T }],
            _ => Vec::new(),
        }
    }

    /// The names in the definition `variables = [a, b]`, if there is one.
    pub fn lasting_variables(&self, span: Span) -> Result<Vec<String>> {
        if self.sort(VARIABLES) != Some(Sort::Other) {
            return Ok(Vec::new());
        }
        let Value::List(entries) = self.lookup(VARIABLES, span)? else { return Ok(Vec::new()) };
        let is_name = |(label, value): &(String, Value)| match value {
            Value::Text(text) => text == label,
            _ => variables::named(label).is_some(),
        };
        if entries.len() > MOST_AXES || !entries.iter().all(is_name) {
            return Ok(Vec::new());
        }
        Ok(entries.into_iter().map(|(label, _)| label).collect())
    }

    /// The same, for a figure that is in those names, and not in x, y and z alone.
    fn lasting_axes(&self, mentions: &Mentions, span: Span) -> Result<Vec<String>> {
        let others = mentions.others();
        if others.is_empty() {
            return Ok(Vec::new());
        }
        let names = self.lasting_variables(span)?;
        let is_declared = |name: &&str| names.iter().any(|own| unaliased(own) == unaliased(name));
        Ok(if others.iter().chain(&mentions.variables).all(is_declared) { names } else { Vec::new() })
    }

    /// The nodes without `variables = [a, b]`, and those names.
    pub fn split_declaration<'n>(&self, nodes: &'n [Node]) -> Result<(Vec<&'n Node>, Vec<String>)> {
        let (mut rest, mut declared) = (Vec::new(), Vec::new());
        for node in nodes {
            let Some(list) = letters::declaration(node) else {
                rest.push(node);
                continue;
            };
            if !declared.is_empty() {
                return Err(node.span.error("variables is given twice").into());
            }
            let names = list.as_names().filter(|names| (1..=MOST_AXES).contains(&names.len()));
            let message = format!("expected a list of up to {MOST_AXES} names for the axes, as in variables = [p, q]");
            for (name, span) in names.ok_or(message).at(list.span)? {
                if declared.iter().any(|own: &String| unaliased(own) == unaliased(name)) {
                    return Err(span.error(format!("{name} is given twice")).into());
                }
                declared.push(name.to_owned());
            }
        }
        Ok((rest, if declared.is_empty() { self.scope.declared.clone() } else { declared }))
    }

    /// An equation, an inequality, or something with conditions in braces.
    pub fn relation(&mut self, node: &Node) -> Result<Value> {
        self.figure(&[node], node.span, |this| match &node.form {
            Form::Equation(sides) => this.equation(&sides[0], &sides[1], node.span),
            Form::Comparison(sides, signs) => this.comparison(sides, signs),
            _ => this.restricted(&node.children()),
        })
    }

    /// A formula, whose own conditions are added to `conditions`.
    fn side(&mut self, node: &Node, conditions: &mut Vec<Condition>) -> Result<Term> {
        match self.value(node)? {
            Value::System(System { subject: Some(Subject::Formula(formula)), conditions: own }) => {
                conditions.extend(own);
                Ok(formula)
            }
            other => self.as_scalar(other, node),
        }
    }

    pub fn equation(&mut self, left: &Node, right: &Node, span: Span) -> Result<Value> {
        let mut conditions = Vec::new();
        match (&left.form, &right.form) {
            (_, Form::Equation(_)) => {
                return Err(span.error("an equation has one =; for two equations, write f = g, g = h").into());
            }
            (_, Form::Comparison(..)) => {
                let message =
                    "an equation cannot go on as an inequality; put a condition in braces, as in y = x {x > 0}";
                return Err(span.error(message).into());
            }
            (_, Form::Range(ends)) => {
                let [from, variable, to] = [&ends[0], left, &ends[1]].map(|node| self.scalar(node));
                return Ok(Value::System(between(&from?, &variable?, &to?).at(span)?.into()));
            }
            (Form::Round(axes), Form::Round(formulas)) if axes.len() > 1 && axes.len() == formulas.len() => {
                for (axis, formula) in axes.iter().zip(formulas) {
                    conditions.push(Condition::zero(self.scalar(axis)?.minus(&self.scalar(formula)?).at(span)?));
                }
                return Ok(Value::System(conditions.into()));
            }
            _ => (),
        }
        let difference = self.side(left, &mut conditions)?.minus(&self.side(right, &mut conditions)?).at(span)?;
        if conditions.is_empty() {
            return Ok(Value::Equation(difference));
        }
        conditions.insert(0, Condition::zero(difference));
        Ok(Value::System(conditions.into()))
    }

    fn comparison(&mut self, sides: &[Node], signs: &[char]) -> Result<Value> {
        let mut conditions = Vec::new();
        let mut left = self.side(&sides[0], &mut conditions)?;
        for (pair, &sign) in sides.windows(2).zip(signs) {
            let right = self.side(&pair[1], &mut conditions)?;
            let excess = if "<≤".contains(sign) { right.minus(&left) } else { left.minus(&right) };
            let excess = excess.at(pair[0].span.to(pair[1].span))?;
            conditions.push(if "<>".contains(sign) {
                Condition::positive(excess)
            } else {
                Condition::non_negative(excess)
            });
            left = right;
        }
        Ok(Value::System(conditions.into()))
    }

    fn restricted(&mut self, nodes: &[&Node]) -> Result<Value> {
        let mut system = self.value(nodes[0])?.to_system().at(nodes[0].span)?;
        for node in &nodes[1..] {
            match self.value(node)? {
                Value::System(System { subject: None, conditions })
                    if !conditions.iter().any(Condition::is_equation) =>
                {
                    system.conditions.extend(conditions);
                }
                other => return Err(other.mismatch("an inequality in these braces")).at(node.span),
            }
        }
        Ok(Value::System(system))
    }

    /// Pieces with commas between them.
    pub fn system(&mut self, pieces: &[Node], span: Span) -> Result<Value> {
        let (nodes, declared) = self.split_declaration(pieces)?;
        if declared.is_empty() {
            self.refuse_definitions(&nodes)?;
        }
        let scope = Scope { declared, ..self.scope.clone() };
        self.within(scope, |this| this.conjunction(&nodes, span, false))
    }

    /// `a = 1, b = 2` is no system.
    fn refuse_definitions(&self, nodes: &[&Node]) -> Result<()> {
        for (index, node) in nodes.iter().enumerate() {
            let Some((word, value)) = node.as_setting().filter(|_| !node.is_limit()) else { continue };
            let is_free =
                self.sort(word.0) == Some(Sort::Number) || names_in(word, None, &|name| self.sort(name)).is_none();
            if is_free && !RADII.contains(&word.0) && nodes.len() > 1 && self.mentions(&[value]).is_constant() {
                let before = index.min(nodes.len() - 2);
                let comma = Span { start: nodes[before].span.end, end: nodes[before + 1].span.start };
                let message = "a comma joins equations; to end a definition, use ; or a new line";
                return Err(comma.error(message).with_fix(comma, "; ").into());
            }
        }
        Ok(())
    }

    /// What all the nodes ask. In `curve(...)`, a formula asks to be 0 and a list stands for its entries.
    pub fn conjunction(&mut self, nodes: &[&Node], span: Span, is_call: bool) -> Result<Value> {
        self.figure(nodes, span, |this| {
            let values = nodes.iter().map(|node| this.piece(node)).collect::<Result<Vec<_>>>()?;
            if let Some(curve) = this.meeting(&values) {
                return curve.at(span);
            }
            let mut system = System::default();
            for (node, value) in nodes.iter().zip(values) {
                if !is_call && matches!(value, Value::Scalar(_)) {
                    let message = "expected an equation or inequality, since a comma joins those; \
                        a point needs brackets, as in (t, t^2), and ; ends a statement";
                    return Err(node.span.error(message).into());
                }
                for entry in value.figures().map_or(vec![value], |all| all.into_iter().map(|own| own.1).collect()) {
                    system = entry.to_system().and_then(|own| system.and(own)).at(node.span)?;
                }
            }
            Ok(Value::System(system))
        })
    }

    /// Among other pieces, `x(t) = X` is `x = X`.
    fn piece(&mut self, node: &Node) -> Result<Value> {
        match &node.form {
            Form::Equation(sides) => self.equation(sides[0].as_axis().unwrap_or(&sides[0]), &sides[1], node.span),
            _ => self.value(node),
        }
    }

    /// Several items in round brackets.
    pub fn tuple(&mut self, items: &[Node], span: Span) -> Result<Value> {
        let nodes: Vec<&Node> = items.iter().collect();
        if letters::is_system(&nodes, &|name| self.sort(name)) {
            return self.system(items, span);
        }
        let mut scope = self.scope.clone();
        if !scope.is_in_figure && !items.iter().any(Node::is_relation) {
            scope.letters.extend(self.mentions(&nodes).angle(false));
        }
        self.within(scope, |this| items.iter().map(|item| this.value(item)).collect()).map(Value::Point)
    }
}

/// `from <= variable <= to`.
pub fn between(from: &Term, variable: &Term, to: &Term) -> Fallible<Vec<Condition>> {
    let length = to.minus(from)?;
    if length.is_constant() && !length.approximation()?.is_positive() {
        return Err("the range is empty: its first end must be less than its second".into());
    }
    Ok(vec![Condition::non_negative(variable.minus(from)?), Condition::non_negative(to.minus(variable)?)])
}
