//! Running cells as a sketch, so that the rules are the session's own. This is the work of a process
//! of its own, which the system ends if a statement takes too long, wherever it then is.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::io::Write;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::analysis::{Choice, Doubt, Finding, MOST_ERRORS, Place, Report, Symbol, Word};
use super::reader::{Function, Global, Reader, Reading, Scope};
use crate::language::diagnostic::Span;
use crate::language::lexer::{Kind, tokens};
use crate::language::names;
use crate::language::parser::parse;
use crate::language::tree::{Named, Shape, Statement};
use crate::process;
use crate::session::value::Value;
use crate::session::{Evaluated, Mode, Session, guarded, is_special};

/// Processor time, so that what is left unknown does not depend on what else the machine does.
const STATEMENT_TIME: Duration = Duration::from_millis(20);
/// What the whole process may use.
const MOST_SECONDS: u64 = 5;
const MOST_MEGABYTES: u64 = 2048;
/// Steps of evaluation for one statement.
const FUEL: u64 = 100_000;

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub cells: Vec<String>,
    /// The keys of statements that took too long, and are not evaluated again. A key is the statement's
    /// meaning, so it outlasts edits elsewhere, but not a change to something that the statement uses.
    pub abandoned: BTreeSet<u64>,
    /// After this, statements are read but not evaluated.
    pub patience: Duration,
}

pub fn serve() -> Result<(), String> {
    process::cap_memory(MOST_MEGABYTES);
    process::cap_processor_time(MOST_SECONDS);
    let order = std::io::read_to_string(std::io::stdin()).map_err(|error| error.to_string())?;
    let order: Order = serde_json::from_str(&order).map_err(|error| error.to_string())?;
    sketch(&order, &mut |report| {
        process::end_after(if matches!(report, Report::Evaluating(_)) { STATEMENT_TIME } else { Duration::ZERO });
        let line = serde_json::to_string(&report).expect("plain data") + "\n";
        if std::io::stdout().write_all(line.as_bytes()).is_err() {
            std::process::exit(0);
        }
    });
    Ok(())
}

pub fn sketch(order: &Order, report: &mut dyn FnMut(Report)) {
    let started = Instant::now();
    let parsed: Vec<_> = order.cells.iter().map(|source| parse(source)).collect();
    let errors = parsed.iter().map(|cell| {
        cell.iter().filter_map(|parsed| Some(parsed.as_ref().err()?.0.clone())).take(MOST_ERRORS).collect()
    });
    report(Report::SyntaxErrors(errors.collect()));
    let session = Session::new(Mode::Sketch, |_, _| Ok(Vec::new()));
    let scope = Scope { cells: &order.cells, session, globals: HashMap::new(), functions: Vec::new() };
    let (reported, called) = Default::default();
    let mut sketch = Sketch { order, started, scope, report, count: 0, reported, called };
    for (cell, statements) in parsed.iter().enumerate() {
        for statement in statements {
            match statement {
                Ok(group) => {
                    for statement in sketch.scope.session.steps(group) {
                        let finding = sketch.statement(cell, statement);
                        sketch.send(finding);
                    }
                }
                Err((_, span)) => {
                    let finding = sketch.broken(Place { cell, span: *span });
                    sketch.send(finding);
                }
            }
        }
    }
    sketch.uncalled_functions();
    (sketch.report)(Report::Done);
}

struct Sketch<'a> {
    order: &'a Order,
    started: Instant,
    scope: Scope<'a>,
    report: &'a mut dyn FnMut(Report),
    /// The findings so far.
    count: usize,
    reported: HashSet<Word>,
    /// The functions whose bodies have been read.
    called: HashSet<usize>,
}

fn hash(facts: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(facts)
}

impl<'a> Sketch<'a> {
    fn send(&mut self, mut finding: Finding) {
        finding.symbols.retain(|symbol| !self.reported.contains(&symbol.word()));
        finding.words.extend(finding.symbols.iter().map(Symbol::word));
        finding.words.retain(|word| self.reported.insert(word.clone()));
        (self.report)(Report::Found(self.count, Box::new(finding)));
        self.count += 1;
    }

    fn finding(&mut self, place: Place, reading: Reading) -> Finding {
        let Reading { meaning, words, symbols, called, doubt, .. } = reading;
        self.called.extend(called);
        Finding { place, meaning, words, symbols, doubt, ..Finding::default() }
    }

    fn statement(&mut self, cell: usize, statement: &'a Statement) -> Finding {
        let (source, place) = (&self.order.cells[cell], Place { cell, span: statement.node.span });
        let whole = Reader::new(&self.scope, place).shown(&statement.node);
        let Evaluated { defines, value, is_guess } = self.evaluate(statement, source, whole.meaning);
        let (error, value) = match value {
            Ok(value) => (None, value),
            // The name is defined all the same, so that one error does not cause others.
            Err(error) => (Some(error), Value::unknown()),
        };
        let description = guarded(|| value.description()).unwrap_or_else(|_| value.kind().to_owned());
        let choice = sign(statement, source).map(|sign| Choice { sign, is_definition: defines.is_some() });
        let mut finding = match defines {
            Some(shape) => self.definition(place, shape, value, description),
            None => Finding { shown: error.is_none().then_some(description), ..self.finding(place, whole) },
        };
        if choice.is_some_and(|choice| choice.is_definition) || statement.sign == Some(':') {
            finding.meaning = hash((finding.meaning, is_special(statement)));
        }
        if is_guess {
            finding.doubt = Some(Doubt::DefinitionOrEquation);
        }
        Finding { error, choice, ..finding }
    }

    fn evaluate(&mut self, statement: &'a Statement, source: &str, key: u64) -> Evaluated<'a> {
        let is_tried = !self.order.abandoned.contains(&key) && self.started.elapsed() < self.order.patience;
        if is_tried {
            (self.report)(Report::Evaluating(key));
        }
        self.scope.session.refuel(if is_tried { FUEL } else { 0 });
        let span = statement.node.span;
        let evaluate_and_check = || {
            let evaluated = self.scope.session.evaluate(statement, source);
            if let (None, Ok(value)) = (&evaluated.defines, &evaluated.value)
                && value.is_figure()
                && value.to_form().is_none()
                && let Err(fault) = value.to_locus().and_then(|locus| locus.description())
            {
                return Evaluated { value: Err(span.error(fault.message())), ..evaluated };
            }
            evaluated
        };
        guarded(evaluate_and_check).unwrap_or_else(|message| Evaluated::shown(Err(span.error(message))))
    }

    fn definition(&mut self, place: Place, shape: Shape<'a>, value: Value, description: String) -> Finding {
        let mut symbol = Symbol::global(shape.name, place, description);
        let Some(parameters) = shape.parameters else {
            let reading = Reader::new(&self.scope, place).value(shape.body);
            return self.define_value(place, symbol, value, reading);
        };
        symbol.parameters = Some(parameters.iter().map(|(name, _)| (*name).to_owned()).collect());
        let meaning = hash(("function", parameters.len()));
        let functions = vec![self.scope.functions.len()];
        self.define(&symbol.name, value, Global { place: symbol.place, meaning, functions, is_function: true });
        let mut symbols: Vec<Symbol> = parameters.iter().map(|&name| Symbol::parameter(name, place)).collect();
        symbols.push(symbol);
        self.scope.functions.push(Function { statement: place, parameters, body: shape.body });
        Finding { place, meaning, symbols, ..Finding::default() }
    }

    fn define_value(&mut self, place: Place, symbol: Symbol, value: Value, reading: Reading) -> Finding {
        let (meaning, functions) = (hash(("value", reading.meaning)), reading.passed.iter().copied().collect());
        self.define(&symbol.name, value, Global { place: symbol.place, meaning, functions, is_function: false });
        let mut finding = Finding { meaning, ..self.finding(place, reading) };
        finding.symbols.push(symbol);
        finding
    }

    fn define(&mut self, name: &str, value: Value, global: Global) {
        self.scope.session.define(name, value);
        self.scope.globals.insert(name.to_owned(), global);
    }

    /// Half-typed text still mentions names, and may be defining one.
    fn broken(&mut self, place: Place) -> Finding {
        let mut tokens = tokens(place.span.text(&self.order.cells[place.cell]));
        for token in &mut tokens {
            token.span = Span { start: place.span.start + token.span.start, end: place.span.start + token.span.end };
        }
        if let [first, second, rest @ ..] = &tokens[..]
            && let (Kind::Name(name), Kind::Symbol('=' | ':')) = (&first.kind, &second.kind)
            && !names::is_variable(name)
        {
            let name: Named = (name, first.span);
            let symbol = Symbol::global(name, place, Value::unknown().description());
            let reading = Reader::new(&self.scope, place).tokens(rest);
            return self.define_value(place, symbol, Value::unknown(), reading);
        }
        let reading = Reader::new(&self.scope, place).tokens(&tokens);
        self.finding(place, reading)
    }

    /// They are read as a further cell would call them, since they may use names that come after them.
    fn uncalled_functions(&mut self) {
        for function in (0..self.scope.functions.len()).rev() {
            if self.called.contains(&function) {
                continue;
            }
            let place = self.scope.functions[function].statement;
            let reading = Reader::new(&self.scope, place).function(function);
            let finding = self.finding(place, reading);
            self.send(finding);
        }
    }
}

/// The `=` of a statement that has the shape of a definition.
fn sign(statement: &Statement, source: &str) -> Option<Span> {
    let shape = statement.shape()?;
    let gap = Span { start: statement.node.children()[0].span.end, end: shape.body.span.start };
    let sign = tokens(gap.text(source)).into_iter().find(|token| token.kind == Kind::Symbol('='))?.span;
    Some(Span { start: gap.start + sign.start, end: gap.start + sign.end })
}
