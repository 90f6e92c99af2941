//! From syntax trees to values, with the definitions that last between cells.

pub mod answer;
mod arguments;
mod asking;
mod assertion;
mod calls;
mod counting;
mod definitions;
mod equality;
mod evaluate;
pub mod exploration;
mod exploring;
pub mod fault;
mod formulas;
pub mod letters;
pub mod locus;
mod making;
mod meeting;
mod plotting;
mod recent;
mod relations;
mod restore;
mod run;
pub mod slider;
pub mod sort;
mod statement;
pub mod surfaces;
pub mod system;
mod unknown;
pub mod value;
mod variables;
pub mod varieties;

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::language::diagnostic::Diagnostic;
use crate::language::parser::parse;
use crate::language::tree::{Node, Statement};
pub use arguments::is_option;
pub use definitions::Definition;
use definitions::Definitions;
use evaluate::{Evaluator, Stop, predefined_sort};
use sort::Sort;
pub use statement::{Evaluated, is_special};
use value::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Full,
    /// For an editor: whatever is known to take long is left [`Value::Unknown`].
    Sketch,
}

/// Writes a value to a file, for `export`, and returns notes on that.
pub type Exporter = fn(&Value, &str) -> Result<Vec<String>, String>;

#[derive(Clone)]
pub struct Session {
    mode: Mode,
    definitions: Definitions,
    /// The definitions whose values the last statement read.
    reads: RefCell<BTreeSet<usize>>,
    exporter: Exporter,
    /// Hears the name of each definition that is about to be restored, and then `None`.
    pub on_restore: fn(Option<&str>),
    /// Only for a client that asks by whole expressions.
    pub recent: Option<recent::Recent>,
    /// The steps of evaluation that are left, in a sketch.
    fuel: Cell<u64>,
}

/// What a statement did.
pub enum Outcome {
    Defined(Definition, Value),
    Shows(Value),
}

impl Session {
    pub fn new(mode: Mode, exporter: Exporter) -> Self {
        let (definitions, reads) = Default::default();
        Self { mode, definitions, reads, exporter, on_restore: |_| (), recent: None, fuel: 100_000.into() }
    }

    fn is_sketch(&self) -> bool {
        self.mode == Mode::Sketch
    }

    /// Sets the steps that a sketch may take. With none, every value that it needs is unknown.
    pub fn refuel(&self, steps: u64) {
        self.fuel.set(steps);
    }

    /// The sort of what a name means now.
    pub fn sort(&self, name: &str) -> Option<Sort> {
        self.sort_among(self.definitions.len(), name)
    }

    /// The sort of what a name means after the first `known` definitions.
    fn sort_among(&self, known: usize, name: &str) -> Option<Sort> {
        match self.definitions.find(known, name) {
            Some(index) => Some(self.definitions.get(index).sort),
            None => predefined_sort(name),
        }
    }

    /// The value of a node among the first `known` definitions.
    pub fn value_among(&self, known: usize, node: &Node, source: &str) -> Result<Value, Diagnostic> {
        let mut evaluator = Evaluator::new(self, source);
        evaluator.known = known;
        match evaluator.value(node) {
            Ok(value) => Ok(value),
            Err(Stop::Error(error)) => Err(error),
            Err(Stop::TooLong) => Ok(Value::unknown()),
        }
    }

    /// Gives a name a value. That is never lost while it is needed, so its text is not kept.
    pub fn define(&mut self, name: &str, value: Value) {
        let definition =
            Definition { name: name.to_owned(), sort: Sort::of(&value), text: String::new(), reads: Vec::new() };
        self.definitions.push(definition, Some(value));
    }

    /// Runs a text, unless it has a syntax error, and stops at the first error. `report` hears of
    /// each statement that defines or shows something, with its text, and may fail in showing it.
    pub fn run(
        &mut self,
        source: &str,
        mut report: impl FnMut(Outcome, &str) -> Result<(), String>,
    ) -> Result<(), Diagnostic> {
        let statements: Vec<Statement> =
            parse(source).into_iter().collect::<Result<_, _>>().map_err(|error| error.0)?;
        for group in &statements {
            for statement in self.steps(group) {
                let span = statement.node.span;
                let step = || {
                    let outcome = self.execute(statement, source)?;
                    if matches!(outcome, Outcome::Shows(Value::Nothing)) {
                        return Ok(());
                    }
                    let polar = self.polar_curve(statement, &outcome, source).map(Outcome::Shows);
                    let mut outcomes = [outcome].into_iter().chain(polar);
                    outcomes.try_for_each(|own| report(own, span.text(source))).map_err(|message| span.error(message))
                };
                guarded(step).map_err(|message| span.error(message))??;
            }
        }
        Ok(())
    }

    /// The statement, or else its lines if it was joined from some that have no parameter.
    pub fn steps<'a>(&self, statement: &'a Statement) -> &'a [Statement] {
        let is_one = || letters::is_parametrization(&statement.node.children(), &|name| self.sort(name));
        if statement.lines.is_empty() || is_one() { std::slice::from_ref(statement) } else { &statement.lines }
    }

    pub fn execute(&mut self, statement: &Statement, source: &str) -> Result<Outcome, Diagnostic> {
        let Evaluated { defines, value, .. } = self.evaluate(statement, source);
        let value = value?;
        let Some(shape) = defines else { return Ok(Outcome::Shows(value)) };
        let definition = Definition {
            name: shape.name.0.to_owned(),
            sort: Sort::of(&value),
            text: statement.node.span.text(source).to_owned(),
            reads: self.reads.take().into_iter().collect(),
        };
        self.define(&definition.name, value.clone());
        Ok(Outcome::Defined(definition, value))
    }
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
