//! From syntax trees to values, with the definitions that last between cells.

mod calls;
mod evaluate;
pub mod limits;
mod making;
mod run;
mod scalar;
pub mod value;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use curvetop_core::Var;

use crate::language::builtins;
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::names::{self, RESERVED};
use crate::language::parser::parse;
use crate::language::tree::{Shape, Statement};
use evaluate::{Evaluator, Stop};
use value::{Function, Value};

#[derive(Clone, Copy, PartialEq, Default)]
pub enum Mode {
    #[default]
    Full,
    /// Running definitions again in a new worker: no file is written.
    Replay,
    /// For an editor: whatever might take long is left [`Value::Unknown`].
    Sketch,
}

/// Writes a value to a file, for `export`.
pub type Exporter = fn(&Value, &str) -> Result<(), String>;

pub struct Session {
    pub mode: Mode,
    definitions: BTreeMap<String, Value>,
    exporter: Exporter,
    /// The steps of evaluation that are left, in a sketch.
    fuel: std::cell::Cell<u64>,
}

/// What a statement did.
pub enum Outcome {
    Defined(String, Value),
    Shows(Value),
}

impl Session {
    pub fn new(mode: Mode, exporter: Exporter) -> Self {
        Self { mode, definitions: BTreeMap::new(), exporter, fuel: 100_000.into() }
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.definitions.get(name)
    }

    /// Makes a name known without a value, so that one error does not cause others.
    pub fn assume(&mut self, name: &str) {
        self.definitions.insert(name.to_owned(), Value::Unknown("a value".to_owned()));
    }

    /// Runs a text, unless it has a syntax error, and stops at the first error. `report` hears of
    /// each statement, with its text, and may fail in showing it.
    pub fn run(
        &mut self,
        source: &str,
        mut report: impl FnMut(Outcome, &str) -> Result<(), String>,
    ) -> Result<(), Diagnostic> {
        let statements: Vec<Statement> =
            parse(source).into_iter().collect::<Result<_, _>>().map_err(|error| error.0)?;
        for statement in &statements {
            let span = statement.node.span;
            let step =
                || report(self.execute(statement, source)?, span.text(source)).map_err(|message| span.error(message));
            guarded(step).map_err(|message| span.error(message))??;
        }
        Ok(())
    }

    pub fn execute(&mut self, statement: &Statement, source: &str) -> Result<Outcome, Diagnostic> {
        let evaluate = |session: &Self, node| match Evaluator::new(session, source).value(node) {
            Ok(value) => Ok(value),
            Err(Stop::Error(error)) => Err(error),
            Err(Stop::TooLong) => Ok(Value::Unknown("a value".to_owned())),
        };
        let Some(shape) = statement.shape() else {
            if statement.sign == Some(':') {
                return Err(statement.node.children()[0]
                    .span
                    .error("only a name, or a function such as f(x), can stand before :="));
            }
            return Ok(Outcome::Shows(evaluate(self, &statement.node)?));
        };
        let (name, span) = shape.name;
        if statement.sign == Some('=') && self.is_equation(&shape, source)? {
            return Ok(Outcome::Shows(evaluate(self, &statement.node)?));
        }
        if RESERVED.contains(&name) {
            return Err(
                span.error(format!("{name} is reserved as a variable, and cannot be defined; choose another name"))
            );
        }
        let value = match &shape.parameters {
            Some(parameters) => Value::Function(Rc::new(Function {
                parameters: parameters.iter().map(|p| p.0.to_owned()).collect(),
                body: shape.body.clone(),
            })),
            None => evaluate(self, shape.body)?,
        };
        self.definitions.insert(name.to_owned(), value.clone());
        Ok(Outcome::Defined(name.to_owned(), value))
    }

    /// Whether `left = right` is an equation although it has the shape of a definition.
    fn is_equation(&self, shape: &Shape, source: &str) -> Result<bool, Diagnostic> {
        let (name, span) = shape.name;
        let right = || Evaluator::new(self, source).value(shape.body).ok();
        let right_has = |vars: &[Var]| matches!(right(), Some(Value::Scalar(f)) if vars.iter().any(|&var| f.has(var)));
        let right_is_zero = || right().is_some_and(|value| value.to_rational().is_ok_and(|q| q.is_zero()));
        Ok(match (&shape.parameters, self.get(name)) {
            (Some(parameters), None) if names::is_variable(name) => {
                return Err(ambiguous_call(name, span.to(parameters.last().map_or(span, |last| last.1))));
            }
            (Some(_), None) => builtins::find(name).is_some_and(|builtin| builtin.role == builtins::Role::Formula),
            // f(x, y) = 1 and f(x) = y^2, where f is already a function.
            (Some(parameters), Some(Value::Function(_))) => {
                let free: Vec<Var> = [("x", Var::X), ("y", Var::Y)]
                    .into_iter()
                    .filter(|var| parameters.iter().all(|p| p.0 != var.0))
                    .map(|var| var.1)
                    .collect();
                right_has(&free) || (free.is_empty() && right().is_some_and(|value| value.to_rational().is_ok()))
            }
            (None, Some(Value::Scalar(f))) => (f.has(Var::X) || f.has(Var::Y)) && right_is_zero(),
            (_, Some(_)) => false,
            (None, None) if RESERVED.contains(&name) => true,
            (None, None) if ["X", "Y", "Z"].contains(&name) => !right_has(&[Var::T, Var::S, Var::U, Var::V]),
            // xy = 1, and ay = x^2 where a is a number.
            (None, None) => {
                let is_coordinate = |piece: &str| piece.len() == 1 && "xyzXYZ".contains(piece);
                let is_factor =
                    |piece: &str| self.get(piece).map_or(is_coordinate(piece), |value| value.to_rational().is_ok());
                names::split(name, span, &is_factor)
                    .is_some_and(|pieces| pieces.iter().any(|piece| is_coordinate(piece.0)))
            }
        })
    }
}

fn ambiguous_call(name: &str, span: Span) -> Diagnostic {
    span.error(format!("{name} is a variable, not a function; write {name} = ... for a graph, {name}*(...) for a product, or param(X, Y) for a parametrization"))
}

/// Turns a failed internal check into a message.
pub fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|cause| {
        let text = cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        format!(
            "an internal check failed ({}), so there is no answer; please report this input",
            text.unwrap_or("no details")
        )
    })
}
