//! Telling a definition from an equation, and evaluating either.

use std::cell::{Cell, OnceCell};

use curvetop_core::{Term, Var};

use super::evaluate::Evaluator;
use super::letters::{Mentions, VARIABLES};
use super::locus::{Carrier, Locus};
use super::sort::{Sort, names_in, names_with_letters};
use super::system::{RADII, Subject, System};
use super::value::Value;
use super::{Outcome, Session, variables};
use crate::language::builtins::{self, Role};
use crate::language::diagnostic::Diagnostic;
use crate::language::names::{self, RESERVED, stem_and_digits};
use crate::language::tree::{Form, Named, Shape, Statement};

/// What a statement comes to. The session has not changed yet.
pub struct Evaluated<'a> {
    /// `None` if it shows its value.
    pub defines: Option<Shape<'a>>,
    pub value: Result<Value, Diagnostic>,
    /// Whether a sketch chose between definition and equation without a value that decides it.
    pub is_guess: bool,
}

impl Evaluated<'_> {
    pub fn shown(value: Result<Value, Diagnostic>) -> Self {
        Self { defines: None, value, is_guess: false }
    }
}

/// A statement that has the shape of a definition.
struct Candidate<'a> {
    session: &'a Session,
    shape: &'a Shape<'a>,
    source: &'a str,
    is_last: bool,
    right: OnceCell<Result<Value, Diagnostic>>,
    is_guess: Cell<bool>,
}

impl Session {
    pub fn evaluate<'a>(&self, statement: &'a Statement, source: &str) -> Evaluated<'a> {
        self.reads.take();
        let whole = || self.value_among(self.definitions.len(), &statement.node, source);
        let Some(shape) = statement.shape() else {
            if statement.sign == Some(':') && matches!(statement.node.form, Form::System(_)) {
                let message = "a comma joins equations; to end a definition, use ; or a new line";
                return Evaluated::shown(Err(statement.node.span.error(message)));
            }
            if statement.sign == Some(':') {
                let message = "only a name, or a function such as f(x), can stand before :=";
                return Evaluated::shown(Err(statement.node.children()[0].span.error(message)));
            }
            return Evaluated::shown(whole());
        };
        let candidate = Candidate {
            session: self,
            shape: &shape,
            source,
            is_last: statement.is_last,
            right: OnceCell::new(),
            is_guess: false.into(),
        };
        let is_equation = if statement.sign == Some('=') { candidate.is_equation() } else { Ok(false) };
        let (is_guess, (name, span)) = (candidate.is_guess.get(), shape.name);
        match is_equation {
            Err(error) => Evaluated::shown(Err(error)),
            Ok(true) => Evaluated { defines: None, value: whole(), is_guess },
            Ok(false) if RESERVED.contains(&name) => Evaluated::shown(Err(
                span.error(format!("{name} is reserved as a variable, and cannot be defined; choose another name"))
            )),
            Ok(false) => Evaluated { value: candidate.defined_value(statement), defines: Some(shape), is_guess },
        }
    }

    /// The value that a definition gives its name, after the first `known` definitions.
    pub(super) fn defined_among(&self, known: usize, shape: &Shape, source: &str) -> Result<Value, Diagnostic> {
        if let Some(parameters) = &shape.parameters {
            return Ok(Value::function(parameters, shape.body));
        }
        let sort = |name: &Named| self.sort_among(known, name.0);
        let declares = |names: &Vec<Named>| {
            names.iter().any(|name| sort(name).is_none())
                && names.iter().all(|name| sort(name).is_none_or(|sort| sort == Sort::Variable))
        };
        match shape.body.as_names().filter(|names| shape.name.0 == VARIABLES && declares(names)) {
            Some(names) => {
                Ok(Value::List(names.iter().map(|own| (own.0.to_owned(), Value::Text(own.0.to_owned()))).collect()))
            }
            None => self.value_among(known, shape.body, source),
        }
    }

    /// What `r = 1 + cos(θ)` shows, besides defining r.
    pub(super) fn polar_curve(&self, statement: &Statement, outcome: &Outcome, source: &str) -> Option<Value> {
        if !may_be_polar(statement) || self.sort("theta") != Some(Sort::Variable) {
            return None;
        }
        let value = match outcome {
            Outcome::Defined(_, Value::Function(function)) => {
                self.value_among(self.definitions.len(), &function.body, source).ok()?
            }
            Outcome::Defined(_, value) => value.clone(),
            Outcome::Shows(_) => return None,
        };
        let System { subject: Some(Subject::Formula(radius)), conditions } = value.to_system().ok()? else {
            return None;
        };
        if variables::reserved().any(|letter| radius.has(letter.var) != (letter.var == Var::T)) {
            return None;
        }
        let equation = variables::term(Var::S).minus(&radius).ok()?;
        let locus = Locus::new(Carrier::Polar(equation), conditions, Vec::new());
        // The definition stands, so a curve that is refused does not fail the cell.
        Some(match locus.figure() {
            Ok(_) => Value::locus(locus),
            Err(fault) => Value::Message(format!("The radius is defined, but not drawn: {}.", fault.message())),
        })
    }
}

fn may_be_polar(statement: &Statement) -> bool {
    let Some(Shape { name, parameters, body }) = statement.shape() else { return false };
    let is_of_angle = parameters.is_none_or(|all| matches!(all[..], [("theta", _)]));
    statement.is_last
        && RADII.contains(&name.0)
        && is_of_angle
        && body.names().iter().any(|word| word.0.contains("theta"))
}

/// Whether a definition does more than define, because of the name that it has.
pub fn is_special(statement: &Statement) -> bool {
    may_be_polar(statement) || statement.shape().is_some_and(|shape| shape.name.0 == VARIABLES)
}

impl Candidate<'_> {
    fn right(&self) -> &Result<Value, Diagnostic> {
        let value = || self.session.defined_among(self.session.definitions.len(), self.shape, self.source);
        let body = || self.session.value_among(self.session.definitions.len(), self.shape.body, self.source);
        self.right.get_or_init(|| if self.shape.parameters.is_some() { body() } else { value() })
    }

    /// The right side, without its conditions.
    fn right_formula(&self) -> Option<&Term> {
        match self.right().as_ref().ok()? {
            Value::System(System { subject: Some(Subject::Formula(formula)), .. }) => Some(formula),
            other => other.to_scalar().ok(),
        }
    }

    /// The sort of a name that the user has defined.
    fn sort(&self, name: &str) -> Option<Sort> {
        let definitions = &self.session.definitions;
        Some(definitions.get(definitions.find(definitions.len(), name)?).sort)
    }

    fn right_has(&self, vars: &[Var]) -> bool {
        let Ok(right) = self.right() else { return false };
        if Sort::of(right) == Sort::Unknown {
            self.is_guess.set(true);
        }
        self.right_formula().is_some_and(|f| vars.iter().any(|&var| f.has(var)))
    }

    fn right_is_zero(&self) -> bool {
        self.right_formula().and_then(Term::to_rational).is_some_and(|q| q.is_zero())
    }

    fn defined_value(&self, statement: &Statement) -> Result<Value, Diagnostic> {
        if let Some(parameters) = &self.shape.parameters {
            // Its names are read when it is called.
            self.session.reads.take();
            return Ok(Value::function(parameters, self.shape.body));
        }
        // `f = 0` leaves f as it is if that is a formula, so a sketch still does not know f.
        if statement.sign == Some('=') && self.sort(self.shape.name.0) == Some(Sort::Unknown) && self.right_is_zero() {
            return Ok(Value::unknown());
        }
        self.right().clone().map_err(|error| self.with_equation_advice(error))
    }

    /// `q = p^2` lacks a value for p, or else a second `=`.
    fn with_equation_advice(&self, mut error: Diagnostic) -> Diagnostic {
        let (name, mentions) = (self.shape.name.0, self.mentions());
        if let [other] = mentions.undefined[..]
            && mentions.variables.is_empty()
            && self.sort(name).is_none()
            && other.name != name
            && other.word.1 == error.span
            && error.fix.is_none()
            && !self.shape.body.is_relation()
        {
            error.message += &format!(", or write == for the curve in {} and {name}", other.name);
        }
        error
    }

    fn mentions(&self) -> Mentions<'_> {
        Mentions::of(&[self.shape.body], &|name| self.session.sort(name))
    }

    fn is_equation(&self) -> Result<bool, Diagnostic> {
        let (name, span) = self.shape.name;
        Ok(match (&self.shape.parameters, self.sort(name)) {
            (Some(parameters), None) if names::is_variable(name) => {
                let call = span.to(parameters.last().map_or(span, |last| last.1));
                return Err(call.error(format!("{name} is a variable, not a function; write {name} = ... for a graph, {name}*(...) for a product, or x = X, y = Y for a parametrization")));
            }
            (Some(parameters), None) => self.equates_a_builtin(parameters),
            (Some(parameters), Some(Sort::Function)) => self.equates_a_call(parameters),
            (Some(parameters), Some(Sort::Unknown)) => {
                if self.equates_a_call(parameters) {
                    self.is_guess.set(true);
                }
                false
            }
            (None, Some(Sort::PlaneFormula)) => self.right_is_zero(),
            (_, Some(_)) => false,
            (None, None) if RESERVED.contains(&name) => true,
            (None, None) if ["X", "Y", "Z"].contains(&name) => !self.right_has(&[Var::T, Var::S, Var::U, Var::V]),
            (None, None) if self.is_axis() => true,
            (None, None) => {
                let is_product = self.is_product(&[Sort::Number]);
                self.is_guess.set(is_product != self.is_product(&[Sort::Number, Sort::Unknown]));
                is_product
            }
        })
    }

    /// `f(x, y) = 1` and `f(x) = y^2`, where f is already a function.
    fn equates_a_call(&self, parameters: &[Named]) -> bool {
        let mut free = Vec::new();
        for (name, var) in [("x", Var::X), ("y", Var::Y)] {
            if parameters.iter().all(|parameter| parameter.0 != name) {
                free.push(var);
            }
        }
        self.right_has(&free) || (free.is_empty() && self.right_formula().is_some_and(Term::is_constant))
    }

    /// `abs(x) = abs(y)` and `max(x, y) = 1`, whose right sides are no formulas in the parameters. `abs(x) = x`
    /// could be either, and is an equation if nothing follows it in the cell that could call it.
    fn equates_a_builtin(&self, parameters: &[Named]) -> bool {
        let Some(builtin) = builtins::find(self.shape.name.0).filter(|own| own.role == Role::Formula) else {
            return false;
        };
        if !builtin.arguments.contains(&parameters.len()) || (builtin.parameters.len() > 1 && parameters.len() == 1) {
            return false;
        }
        let is_parameter = |name: &str| parameters.iter().any(|parameter| parameter.0 == name);
        let sort_of = |name: &str| if is_parameter(name) { Some(Sort::Other) } else { self.session.sort(name) };
        let pieces = |word| names_in(word, None, &sort_of).unwrap_or_else(|| names_with_letters(word, &sort_of));
        let uses_parameter = self.shape.body.names().into_iter().flat_map(pieces).any(|piece| is_parameter(piece.0));
        let are_coordinates = parameters.iter().all(|parameter| names::is_coordinate(parameter.0));
        !uses_parameter
            || Mentions::of(&[self.shape.body], &sort_of).has_coordinate()
            || (self.is_last && are_coordinates && !builtin.takes_angle())
    }

    /// The `x2` of `x2 = x1^2`, and a name that `variables = [...]` has declared.
    fn is_axis(&self) -> bool {
        let (name, span) = self.shape.name;
        let (stem, digits) = stem_and_digits(name);
        let is_numbered = !digits.is_empty() && names::is_variable(stem.trim_end_matches('_'));
        let has_sibling = || {
            let undefined = |word: &Named| word.0 != name && self.session.sort(word.0).is_none();
            self.shape.body.names().iter().any(|word| stem_and_digits(word.0).0 == stem && undefined(word))
        };
        let declared = || Evaluator::new(self.session, self.source).lasting_variables(span).unwrap_or_default();
        (is_numbered && has_sibling()) || declared().iter().any(|own| own == name)
    }

    /// `xy = 1`, and `ay = x^2` where a has one of these sorts.
    fn is_product(&self, coefficients: &[Sort]) -> bool {
        let is_coordinate = |piece: &str| piece.len() == 1 && "xyzXYZ".contains(piece);
        let is_factor =
            |piece: &str| self.sort(piece).map_or(is_coordinate(piece), |sort| coefficients.contains(&sort));
        let (name, span) = self.shape.name;
        names::split(name, span, &is_factor).is_some_and(|pieces| pieces.iter().any(|piece| is_coordinate(piece.0)))
    }
}
