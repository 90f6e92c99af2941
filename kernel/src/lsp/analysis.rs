//! What an editor needs to know of some cells: errors, definitions, and where each is used.
//! The cells are run as a sketch, so the rules are the session's own and nothing takes long.

use crate::language::builtins;
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::lexer::{Kind, tokens};
use crate::language::names;
use crate::language::parser::parse;
use crate::language::tree::{Form, Named, Node, Statement};
use crate::session::value::Value;
use crate::session::{Mode, Outcome, Session, guarded};

/// A span in one of the cells.
pub type Place = (usize, Span);

pub struct Symbol {
    pub name: String,
    pub place: Place,
    /// The whole definition.
    pub statement: Span,
    pub description: String,
    pub parameters: Option<Vec<String>>,
    /// Whether it is a parameter, and so known in one statement alone.
    pub is_local: bool,
}

#[derive(Default)]
pub struct Analysis {
    pub errors: Vec<(usize, Diagnostic)>,
    pub symbols: Vec<Symbol>,
    /// Each mention of a symbol, its definition included.
    pub mentions: Vec<(Place, usize)>,
    /// The statements that show a value, with a description of it.
    pub shown: Vec<(Place, String)>,
}

impl Analysis {
    pub fn new(cells: &[&str]) -> Self {
        let (mut analysis, mut session) = (Self::default(), Session::new(Mode::Sketch, |_, _| Ok(())));
        let mut pending: Vec<(usize, String, Span)> = Vec::new();
        for (cell, source) in cells.iter().enumerate() {
            for parsed in parse(source) {
                match parsed {
                    Ok(statement) => analysis.statement(&mut session, cell, source, &statement, &mut pending),
                    Err((error, span)) => {
                        analysis.errors.push((cell, error));
                        analysis.broken(&mut session, cell, source, span);
                    }
                }
            }
        }
        // A function may use a name that is defined after it.
        for (cell, word, span) in pending {
            analysis.mention(cell, (&word, span), &[]);
        }
        analysis
    }

    /// The symbol that a name has come to mean.
    pub fn global(&self, name: &str) -> Option<usize> {
        self.symbols.iter().rposition(|symbol| symbol.name == name && !symbol.is_local)
    }

    pub fn symbol_at(&self, cell: usize, offset: usize) -> Option<(Span, usize)> {
        let near = self.mentions.iter().filter(|mention| mention.0.0 == cell && mention.0.1.touches(offset));
        near.max_by_key(|mention| mention.0.1.start).map(|mention| (mention.0.1, mention.1))
    }

    fn define(&mut self, symbol: Symbol) -> usize {
        self.mentions.push((symbol.place, self.symbols.len()));
        self.symbols.push(symbol);
        self.symbols.len() - 1
    }

    fn plain(name: Named, cell: usize, statement: Span, description: &str, is_local: bool) -> Symbol {
        Symbol {
            name: name.0.to_owned(),
            place: (cell, name.1),
            statement,
            description: description.to_owned(),
            parameters: None,
            is_local,
        }
    }

    /// Notes the symbols in a word. False if it is not made of known names.
    fn mention(&mut self, cell: usize, (word, span): Named, locals: &[usize]) -> bool {
        let find = |name: &str| {
            locals.iter().copied().find(|&local| self.symbols[local].name == name).or_else(|| self.global(name))
        };
        let is_known = |name: &str| {
            find(name).is_some()
                || names::is_variable(name)
                || builtins::find(name).is_some()
                || builtins::CONSTANTS.contains(&name)
        };
        let Some(pieces) = names::split(word, span, &is_known) else { return false };
        let found: Vec<(Place, usize)> =
            pieces.into_iter().filter_map(|(name, span)| Some(((cell, span), find(name)?))).collect();
        self.mentions.extend(found);
        true
    }

    fn statement(
        &mut self,
        session: &mut Session,
        cell: usize,
        source: &str,
        statement: &Statement,
        pending: &mut Vec<(usize, String, Span)>,
    ) {
        let span = statement.node.span;
        let outcome = guarded(|| session.execute(statement, source)).unwrap_or_else(|message| Err(span.error(message)));
        let shape = statement.shape().filter(|shape| {
            outcome
                .as_ref()
                .map_or(!names::is_variable(shape.name.0), |outcome| matches!(outcome, Outcome::Defined(..)))
        });
        let body = shape.as_ref().map_or(&statement.node, |shape| shape.body);
        let parameters =
            shape.iter().flat_map(|shape| shape.parameters.clone()).flatten().chain(family_parameters(body));
        let locals: Vec<usize> =
            parameters.map(|name| self.define(Self::plain(name, cell, span, "a parameter", true))).collect();
        for name in body.names() {
            if !locals.iter().any(|&local| self.symbols[local].place.1 == name.1)
                && !self.mention(cell, name, &locals)
                && !locals.is_empty()
            {
                pending.push((cell, name.0.to_owned(), name.1));
            }
        }
        let description = match outcome {
            Ok(Outcome::Defined(_, value)) => value.description(),
            Ok(Outcome::Shows(value)) => {
                let unfit = matches!(value, Value::Equation(_)).then(|| value.to_curve().err()).flatten();
                self.errors.extend(unfit.map(|fault| (cell, span.error(fault.message()))));
                return self.shown.push(((cell, span), value.description()));
            }
            Err(error) => {
                self.errors.push((cell, error));
                shape.iter().for_each(|shape| session.define(shape.name.0, Value::unknown()));
                "a value".to_owned()
            }
        };
        if let Some(shape) = shape {
            let parameters = shape.parameters.map(|all| all.iter().map(|name| name.0.to_owned()).collect());
            self.define(Symbol { parameters, ..Self::plain(shape.name, cell, span, &description, false) });
        }
    }

    /// Half-typed text still mentions names, and may be defining one.
    fn broken(&mut self, session: &mut Session, cell: usize, source: &str, span: Span) {
        let tokens = tokens(span.text(source));
        let defines = matches!(tokens.get(1).map(|token| &token.kind), Some(Kind::Symbol('=' | ':')));
        for (i, token) in tokens.iter().enumerate().rev() {
            let Kind::Name(name) = &token.kind else { continue };
            let name = (&name[..], Span { start: span.start + token.span.start, end: span.start + token.span.end });
            if i == 0 && defines && !names::is_variable(name.0) {
                session.define(name.0, Value::unknown());
                self.define(Self::plain(name, cell, span, "a value", false));
            } else {
                self.mention(cell, name, &[]);
            }
        }
    }
}

/// The second arguments of the calls of `family`.
fn family_parameters(node: &Node) -> Vec<Named<'_>> {
    let own = match &node.form {
        Form::Run(call) if call[0].name().is_some_and(|name| name.0 == "family") => {
            call[1].children().get(1).and_then(|parameter| parameter.name())
        }
        _ => None,
    };
    own.into_iter().chain(node.children().into_iter().flat_map(family_parameters)).collect()
}
