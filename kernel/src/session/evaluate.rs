//! Evaluating a syntax tree: names, arithmetic, and the user's functions.

use curvetop_core::Term;

use super::Session;
use super::fault::Fault;
use super::sort::{self, Sort};
use super::value::{Function, Value};
use super::variables::{self, Letter, PARAMETER};
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::lexer::{Kind, Token, tokens};
use crate::language::parser::{DECIMAL_COMMA, number};
use crate::language::tree::{Form, Named, Node};
use crate::language::{DEEPEST_NESTING, builtins, names};

/// Levels of recursion, which the stack has room for. One level of nesting takes a few.
const DEEPEST_RECURSION: usize = 12 * DEEPEST_NESTING;

pub enum Stop {
    Error(Diagnostic),
    /// A sketch gives up on this statement.
    TooLong,
}

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Self {
        Self::Error(error)
    }
}

pub type Result<T> = std::result::Result<T, Stop>;

/// Gives a failure its place.
pub trait At<T> {
    fn at(self, span: Span) -> Result<T>;
}

impl<T, E: Into<Fault>> At<T> for std::result::Result<T, E> {
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|fault| match fault.into() {
            Fault::Message(message) => Stop::Error(span.error(message)),
            Fault::TooLong => Stop::TooLong,
        })
    }
}

/// The names that are bound in one figure or one call. They do not reach into functions.
#[derive(Clone, Default)]
pub struct Scope {
    pub letters: Vec<Letter>,
    /// The names that `variables = [...]` gives to the figures inside.
    pub declared: Vec<String>,
    /// Whether an equation here is a part of something, and no figure of its own.
    pub is_in_figure: bool,
}

pub struct Evaluator<'a> {
    pub session: &'a Session,
    /// How many of the session's definitions it sees: all, unless it is restoring one.
    pub known: usize,
    /// `None` inside a function, whose spans belong to an earlier text.
    source: Option<&'a str>,
    /// The arguments of the function that is running.
    locals: Vec<(String, Value)>,
    /// The parameter of a family, which reaches into functions too.
    pub parameter: Option<String>,
    /// The values of the sliders, which do too.
    pub sliders: Vec<(String, Term)>,
    pub scope: Scope,
    /// Inside an `assert`, where a name without a value is an answer left blank, and never an unknown.
    pub is_in_claim: bool,
    depth: usize,
    calls: usize,
}

/// All that an evaluator sees, kept so that it can go on later.
pub struct Context {
    session: Session,
    known: usize,
    source: Option<String>,
    locals: Vec<(String, Value)>,
}

impl Context {
    pub fn evaluator(&self) -> Evaluator<'_> {
        let (known, source, locals) = (self.known, self.source.as_deref(), self.locals.clone());
        Evaluator { known, source, locals, ..Evaluator::new(&self.session, "") }
    }
}

impl<'a> Evaluator<'a> {
    pub fn saved(&self) -> Context {
        let (source, locals) = (self.source.map(str::to_owned), self.locals.clone());
        Context { session: self.session.clone(), known: self.known, source, locals }
    }

    pub fn new(session: &'a Session, source: &'a str) -> Self {
        let known = session.definitions.len();
        let (locals, sliders, scope) = Default::default();
        let (parameter, is_in_claim, depth, calls) = Default::default();
        Self { session, known, source: Some(source), locals, parameter, sliders, scope, is_in_claim, depth, calls }
    }

    pub fn is_restoring(&self) -> bool {
        self.known < self.session.definitions.len()
    }

    pub fn is_sketch(&self) -> bool {
        self.session.is_sketch()
    }

    pub fn text(&self, span: Span) -> &'a str {
        self.source.map_or("", |source| span.text(source))
    }

    pub fn value(&mut self, node: &Node) -> Result<Value> {
        if self.is_sketch() {
            self.session.fuel.set(self.session.fuel.get().checked_sub(1).ok_or(Stop::TooLong)?);
        }
        if self.depth == DEEPEST_RECURSION {
            return Err(too_deep(node.span));
        }
        self.depth += 1;
        let value = self.form(node);
        self.depth -= 1;
        value
    }

    pub fn scalar(&mut self, node: &Node) -> Result<Term> {
        let value = self.value(node)?;
        self.as_scalar(value, node)
    }

    /// `value` is that of `node`.
    pub fn as_scalar(&self, value: Value, node: &Node) -> Result<Term> {
        match value {
            Value::Scalar(scalar) => Ok(scalar),
            Value::Function(_) | Value::Builtin(_) => {
                let advice = "give it its argument, and in an exponent put brackets around both";
                Err(node.span.error(format!("expected a formula, but this is a function; {advice}")).into())
            }
            other => self.comma_check(node).and_then(|()| other.to_scalar().cloned().at(node.span)),
        }
    }

    /// A point such as `(0,5)` in the middle of arithmetic was meant as a number.
    pub fn comma_check(&self, node: &Node) -> Result<()> {
        if let Form::Round(items) = &node.form { self.decimal_comma(items) } else { Ok(()) }
    }

    /// An error at the first comma that stands between two numbers, with no space.
    pub fn decimal_comma(&self, items: &[Node]) -> Result<()> {
        let is_digit = |c: char| c.is_ascii_digit();
        let ends_in_name = |text: &str| matches!(tokens(text).pop(), Some(Token { kind: Kind::Name(_), .. }));
        let is_tight = |pair: &&[Node]| {
            pair[0].span.end + 1 == pair[1].span.start
                && self.text(pair[0].span).ends_with(is_digit)
                && self.text(pair[1].span).starts_with(is_digit)
                && !ends_in_name(self.text(pair[0].span))
        };
        let Some(comma) =
            items.windows(2).find(is_tight).map(|pair| Span { start: pair[0].span.end, end: pair[1].span.start })
        else {
            return Ok(());
        };
        Err(Span { start: comma.start - 1, end: comma.end + 1 }.error(DECIMAL_COMMA).with_fix(comma, ".").into())
    }

    fn form(&mut self, node: &Node) -> Result<Value> {
        let span = node.span;
        Ok(match &node.form {
            Form::Number(value) => Value::number(value.clone()),
            Form::Text(text) => Value::Text(text.clone()),
            Form::Name(_) | Form::Power(_) => self.run(std::slice::from_ref(node), span)?,
            Form::Run(items) => self.run(items, span)?,
            Form::Round(items) if items.len() == 1 => self.value(&items[0])?,
            Form::Round(items) if items.is_empty() => return Err(span.error("these brackets are empty").into()),
            Form::Round(items) => self.tuple(items, span)?,
            Form::Square(items) => Value::List(
                items
                    .iter()
                    .map(|item| Ok((self.text(item.span).to_owned(), self.value(item)?)))
                    .collect::<Result<_>>()?,
            ),
            Form::Sum(terms) => Value::Scalar(self.sum(terms, span)?),
            Form::Product(factors) => Value::Scalar(self.product(factors, span)?),
            Form::Fraction(pair) => Value::Scalar(self.scalar(&pair[0])?.divide(&self.scalar(&pair[1])?).at(span)?),
            Form::Root(pair) => {
                let arguments = [self.scalar(&pair[1])?, self.scalar(&pair[0])?];
                self.of_formulas(builtins::find("root").expect("it is in the table"), &arguments, span)?
            }
            Form::Absolute(inner) => Value::Scalar(self.scalar(inner)?.abs().at(span)?),
            Form::Range(_) => {
                let message = "a range is given to a variable, as in y = x^2, x = 0..1 or plot(C, x = -2..2)";
                return Err(span.error(message).into());
            }
            Form::Equation(_) | Form::Comparison(..) | Form::Restricted(_) => self.relation(node)?,
            Form::System(pieces) => self.system(pieces, span)?,
        })
    }

    /// By halves, so that a long sum takes nearly linear time.
    fn sum(&mut self, terms: &[(bool, Node)], span: Span) -> Result<Term> {
        if let [(is_negated, only)] = terms {
            return self.scalar(only).map(|term| if *is_negated { term.negated() } else { term });
        }
        let (left, right) = terms.split_at(terms.len() / 2);
        self.sum(left, span)?.plus(&self.sum(right, span)?).at(span)
    }

    fn product(&mut self, factors: &[(bool, Node)], span: Span) -> Result<Term> {
        let mut product = self.scalar(&factors[0].1)?;
        for (is_divisor, node) in &factors[1..] {
            if !is_divisor {
                product = product.times(&self.scalar(node)?).at(span)?;
                continue;
            }
            let parts = match &node.form {
                Form::Run(items) => self.factors(items)?,
                Form::Name(_) | Form::Power(_) => self.factors(std::slice::from_ref(node))?,
                _ => vec![(Value::Scalar(self.scalar(node)?), node.span)],
            };
            // 1/2 x is half of x, but x/2y is read both ways.
            if parts.len() > 1 && !(product.is_constant() && parts[0].0.to_number().is_ok()) {
                let message = "is all of this in the denominator? Put it in brackets if so, and write * after the denominator if not";
                return Err(node.span.error(message).with_fix(node.span, format!("({})", self.text(node.span))).into());
            }
            for (i, (part, place)) in parts.iter().enumerate() {
                let part = part.to_scalar().at(*place)?;
                product = if i == 0 { product.divide(part) } else { product.times(part) }.at(*place)?;
            }
        }
        Ok(product)
    }

    /// The value of a name that is a letter of the figure, a parameter of the function or the family, or a slider.
    fn local(&self, name: &str) -> Option<Value> {
        if let Some(letter) = self.scope.letters.iter().find(|letter| letter.name == name) {
            return Some(Value::Scalar(variables::term(letter.var)));
        }
        if let Some((_, value)) = self.locals.iter().find(|(own, _)| own == name) {
            return Some(value.clone());
        }
        if let Some((_, value)) = self.sliders.iter().find(|(own, _)| own == name) {
            return Some(Value::Scalar(value.clone()));
        }
        (self.parameter.as_deref() == Some(name)).then(|| Value::Scalar(variables::term(PARAMETER)))
    }

    pub fn sort(&self, name: &str) -> Option<Sort> {
        self.local(name).map(|value| Sort::of(&value)).or_else(|| self.session.sort_among(self.known, name))
    }

    /// The value of digits, or of a name that has a sort.
    pub fn lookup(&self, name: &str, span: Span) -> Result<Value> {
        if names::is_digits(name) {
            return Ok(Value::number(number(name).expect("a word that is split is short")));
        }
        if let Some(value) = self.local(name) {
            return Ok(value);
        }
        let Some(index) = self.session.definitions.find(self.known, name) else {
            if self.is_in_claim && name != names::unaliased(name) && names::is_coordinate(name) {
                let message = format!("{name} is not defined; in a claim, the coordinates are x, y and z");
                return Err(span.error(message).into());
            }
            return Ok(predefined(name).expect("a name with a sort has a value"));
        };
        if !self.is_restoring() {
            self.session.reads.borrow_mut().insert(index);
        }
        self.session.value(index).at(span)
    }

    /// The values that a word stands for: one if it is a name, several if it is a product.
    pub fn resolve(&self, word: Named, next: Option<&Node>) -> Result<Vec<(Value, Span)>> {
        let Some(names) = sort::names_in(word, next, &|name| self.sort(name)) else {
            return Err(self.unknown(word, next).into());
        };
        names.into_iter().map(|(name, span)| Ok((self.lookup(name, span)?, span))).collect()
    }

    pub fn apply(&mut self, function: &Function, arguments: &[Node], name: Span, span: Span) -> Result<Value> {
        if arguments.len() != function.parameters.len() {
            self.decimal_comma(arguments)?;
            return Err(span
                .error(format!(
                    "this is the wrong number of arguments for a function of {}",
                    function.parameters.join(", ")
                ))
                .into());
        }
        if self.calls == DEEPEST_NESTING {
            return Err(too_deep(span));
        }
        let locals = function
            .parameters
            .iter()
            .zip(arguments)
            .map(|(name, node)| Ok((name.clone(), self.value(node)?)))
            .collect::<Result<_>>()?;
        let (parameter, sliders, scope) = (self.parameter.clone(), self.sliders.clone(), Scope::default());
        let mut inner = Self { source: None, locals, parameter, sliders, scope, calls: self.calls + 1, ..*self };
        inner.value(&function.body).map_err(|stop| match stop {
            Stop::Error(error) if self.source.is_some() => {
                span.error(format!("in {}: {}", self.text(name), error.message)).into()
            }
            other => other,
        })
    }
}

/// What a name means for as long as it is not defined.
fn predefined(name: &str) -> Option<Value> {
    if let Some(var) = variables::named(name) {
        return Some(Value::Scalar(variables::term(var)));
    }
    match name {
        "pi" | "Pi" => Some(Value::Scalar(Term::pi())),
        "°" => Term::pi().divide(&180.into()).ok().map(Value::Scalar),
        "true" | "false" => Some(Value::Truth(name == "true", None)),
        _ => builtins::find(name).map(Value::Builtin),
    }
}

pub fn predefined_sort(name: &str) -> Option<Sort> {
    if names::is_variable(name) { Some(Sort::Variable) } else { predefined(name).map(|value| Sort::of(&value)) }
}

fn too_deep(span: Span) -> Stop {
    span.error(format!(
        "calls are nested more deeply than the limit of {DEEPEST_NESTING}; does a function call itself?"
    ))
    .into()
}
