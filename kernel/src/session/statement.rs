//! Telling a definition from an equation, and evaluating either.

use std::cell::{Cell, OnceCell};

use curvetop_core::Var;

use super::Session;
use super::sort::Sort;
use super::value::Value;
use crate::language::builtins::{self, Role};
use crate::language::diagnostic::Diagnostic;
use crate::language::names::{self, RESERVED};
use crate::language::tree::{Named, Shape, Statement};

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
    right: OnceCell<Result<Value, Diagnostic>>,
    is_guess: Cell<bool>,
}

impl Session {
    pub fn evaluate<'a>(&self, statement: &'a Statement, source: &str) -> Evaluated<'a> {
        self.reads.take();
        let whole = || self.value_among(self.definitions.len(), &statement.node, source);
        let Some(shape) = statement.shape() else {
            if statement.sign == Some(':') {
                let message = "only a name, or a function such as f(x), can stand before :=";
                return Evaluated::shown(Err(statement.node.children()[0].span.error(message)));
            }
            return Evaluated::shown(whole());
        };
        let candidate =
            Candidate { session: self, shape: &shape, source, right: OnceCell::new(), is_guess: false.into() };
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
}

impl Candidate<'_> {
    fn right(&self) -> &Result<Value, Diagnostic> {
        self.right
            .get_or_init(|| self.session.value_among(self.session.definitions.len(), self.shape.body, self.source))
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
        matches!(right, Value::Scalar(f) if vars.iter().any(|&var| f.has(var)))
    }

    fn right_is_zero(&self) -> bool {
        self.right().as_ref().is_ok_and(|right| right.to_rational().is_ok_and(|q| q.is_zero()))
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
        self.right().clone()
    }

    fn is_equation(&self) -> Result<bool, Diagnostic> {
        let (name, span) = self.shape.name;
        Ok(match (&self.shape.parameters, self.sort(name)) {
            (Some(parameters), None) if names::is_variable(name) => {
                let call = span.to(parameters.last().map_or(span, |last| last.1));
                return Err(call.error(format!("{name} is a variable, not a function; write {name} = ... for a graph, {name}*(...) for a product, or param(X, Y) for a parametrization")));
            }
            (Some(_), None) => builtins::find(name).is_some_and(|builtin| builtin.role == Role::Formula),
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
        self.right_has(&free)
            || (free.is_empty() && self.right().as_ref().is_ok_and(|right| right.to_rational().is_ok()))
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
