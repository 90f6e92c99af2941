//! What an editor knows of some cells: errors, definitions, and where each is used.

use serde::{Deserialize, Serialize};

use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::tree::Named;

/// A span in one of the cells.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Serialize, Deserialize)]
pub struct Place {
    pub cell: usize,
    pub span: Span,
}

impl Place {
    pub fn touches(self, cell: usize, offset: usize) -> bool {
        self.cell == cell && self.span.touches(offset)
    }
}

/// One definition of a name, or a parameter. It is known by the place of that name.
#[derive(Clone, Serialize, Deserialize)]
pub struct Symbol {
    pub name: String,
    pub place: Place,
    /// The whole definition.
    pub statement: Span,
    pub description: String,
    pub parameters: Option<Vec<String>>,
    /// Whether it is a parameter, of a function or a family.
    pub is_local: bool,
}

impl Symbol {
    pub fn global((name, span): Named, statement: Place, description: String) -> Self {
        let place = Place { span, ..statement };
        Self { name: name.to_owned(), place, statement: statement.span, description, parameters: None, is_local: false }
    }

    pub fn parameter(name: Named, statement: Place) -> Self {
        Self { is_local: true, ..Self::global(name, statement, "a parameter".to_owned()) }
    }

    /// The word that introduces it.
    pub fn word(&self) -> Word {
        let piece = Piece { name: self.name.clone(), place: self.place, symbol: Some(self.place) };
        Word { place: self.place, spelling: self.name.clone(), pieces: vec![piece], is_operand: false }
    }
}

/// One way in which a word is read. In a function there may be one for each call.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Word {
    pub place: Place,
    pub spelling: String,
    /// Empty if it is not made of known names.
    pub pieces: Vec<Piece>,
    /// Whether it follows `^`, `\sqrt` or `\frac` without brackets, which take one word.
    pub is_operand: bool,
}

/// A name in a word.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Piece {
    pub name: String,
    pub place: Place,
    /// `None` for a variable or a built-in.
    pub symbol: Option<Place>,
}

/// An `=` that could make either a definition or an equation.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Choice {
    pub sign: Span,
    pub is_definition: bool,
}

/// Why it takes a real run to tell what the names of a text mean.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Doubt {
    DefinitionOrEquation,
    /// A built-in is used as a value, so its calls, with their options and parameters, are not seen.
    BuiltinAsValue,
    /// `explore` gives a range to a name that has a value.
    SliderHidesName,
}

/// What is found in a statement, and in the functions that it calls.
#[derive(Default, Serialize, Deserialize)]
pub struct Finding {
    pub place: Place,
    pub error: Option<Diagnostic>,
    /// A description of the value, if the statement shows one.
    pub shown: Option<String>,
    pub symbols: Vec<Symbol>,
    /// The readings that no earlier finding has.
    pub words: Vec<Word>,
    /// A hash of all that its value depends on, and not of the spelling of the user's names.
    pub meaning: u64,
    pub choice: Option<Choice>,
    pub doubt: Option<Doubt>,
}

/// What a sketch tells as it goes, in this order.
#[derive(Serialize, Deserialize)]
pub enum Report {
    /// For each cell.
    SyntaxErrors(Vec<Vec<Diagnostic>>),
    /// A statement with this key is about to be evaluated.
    Evaluating(u64),
    /// With its index.
    Found(usize, Box<Finding>),
    Done,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub enum State {
    #[default]
    Partial,
    Complete,
    /// It will stay partial: reading the text took more than a sketch may use.
    Failed,
}

#[derive(Default)]
pub struct Analysis {
    pub state: State,
    /// For each cell.
    syntax_errors: Vec<Vec<Diagnostic>>,
    /// One for each statement, and then one for each function that is never called.
    pub findings: Vec<Finding>,
}

/// An editor is not helped by more errors than this in one cell.
pub const MOST_ERRORS: usize = 200;

impl Analysis {
    /// A sketch that begins again replaces what the last one found, so nothing goes missing meanwhile.
    pub fn take_in(&mut self, report: Report) {
        match report {
            Report::SyntaxErrors(errors) => self.syntax_errors = errors,
            Report::Evaluating(_) => (),
            Report::Found(index, finding) if index < self.findings.len() => self.findings[index] = *finding,
            Report::Found(_, finding) => self.findings.push(*finding),
            Report::Done => self.state = State::Complete,
        }
    }

    /// The first errors of each of the cells, in order.
    pub fn errors(&self, cells: usize) -> Vec<Vec<&Diagnostic>> {
        let mut errors: Vec<Vec<&Diagnostic>> = self.syntax_errors.iter().map(|own| own.iter().collect()).collect();
        errors.resize(cells, Vec::new());
        for finding in &self.findings {
            errors[finding.place.cell].extend(&finding.error);
        }
        for own in &mut errors {
            own.sort_by_key(|error| error.span.start);
            own.truncate(MOST_ERRORS);
        }
        errors
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = &Symbol> {
        self.findings.iter().flat_map(|finding| &finding.symbols)
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.findings.iter().flat_map(|finding| &finding.words)
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.words().flat_map(|word| &word.pieces)
    }

    /// The symbol that a name has come to mean.
    pub fn global(&self, name: &str) -> Option<&Symbol> {
        self.symbols().rfind(|symbol| symbol.name == name && !symbol.is_local)
    }

    /// The mention at a cursor, and its symbol.
    pub fn symbol_at(&self, cell: usize, offset: usize) -> Option<(Span, &Symbol)> {
        let near = self.pieces().filter(|piece| piece.symbol.is_some() && piece.place.touches(cell, offset));
        let piece = near.max_by_key(|piece| piece.place.span.start)?;
        Some((piece.place.span, self.symbols().find(|symbol| Some(symbol.place) == piece.symbol)?))
    }
}
