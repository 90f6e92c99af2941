//! The answers to the editor's requests.

use std::collections::{BTreeSet, HashMap};

use serde_json::{Map, Value, json};

use super::analysis::{Analysis, Place, State, Symbol};
use super::job::Job;
use super::rename::rename;
use super::text::Text;
use super::workspace::Unit;
use crate::assist;
use crate::language::builtins::{self, Builtin};
use crate::language::diagnostic::{Diagnostic, Span};

/// A request at a cursor in a cell.
struct Cursor<'a> {
    unit: &'a Unit,
    analysis: &'a Analysis,
    cell: usize,
    text: &'a Text,
    offset: usize,
    params: &'a Value,
}

type Answer = fn(&Cursor) -> Result<Option<Value>, String>;

pub struct Feature {
    answer: Answer,
    /// Whether an answer from a part of the analysis would mislead.
    pub needs_whole: bool,
}

/// `None` for a method that is not supported.
pub fn find(method: &str) -> Option<Feature> {
    let (at_once, whole) = (
        |answer: Answer| Feature { answer, needs_whole: false },
        |answer: Answer| Feature { answer, needs_whole: true },
    );
    Some(match method.strip_prefix("textDocument/")? {
        "hover" => at_once(|cursor| Ok(cursor.hover())),
        "completion" => at_once(|cursor| Ok(Some(cursor.completion()))),
        "signatureHelp" => at_once(|cursor| Ok(cursor.signature())),
        "documentHighlight" => at_once(|cursor| Ok(Some(cursor.highlights()))),
        "codeAction" => at_once(|cursor| Ok(Some(cursor.fixes()))),
        "definition" => whole(|cursor| Ok(cursor.symbol().map(|(_, symbol)| cursor.location(symbol.place)))),
        "references" => whole(|cursor| Ok(Some(cursor.references()))),
        "prepareRename" => whole(|cursor| Ok(cursor.symbol().map(|(span, _)| cursor.text.range(span)))),
        "rename" => whole(|cursor| cursor.rename().map(Some)),
        "documentSymbol" => whole(|cursor| Ok(Some(cursor.symbols()))),
        _ => return None,
    })
}

impl Feature {
    pub fn answer(&self, unit: &Unit, cell: usize, params: &Value) -> Result<Value, String> {
        let (analysis, text) = (&unit.job.analysis(), &unit.texts[cell]);
        let cursor = Cursor { unit, analysis, cell, text, offset: text.offset(&params["position"]), params };
        (self.answer)(&cursor).map(Option::unwrap_or_default)
    }
}

/// Its message ends with the fix, since jupyterlab-lsp shows no code actions.
fn diagnostic(text: &Text, error: &Diagnostic) -> Value {
    let message = match &error.fix {
        Some((span, new)) => format!("{}\nFix: {}", error.message, fix_title(span.text(&text.source), new)),
        None => error.message.clone(),
    };
    json!({"range": text.range(error.span), "severity": 1, "source": "curvetop", "message": message})
}

fn fix_title(old: &str, new: &str) -> String {
    match (old, new) {
        ("", _) => format!("Insert {new}"),
        (_, "") => format!("Remove {old}"),
        _ => format!("Replace \"{old}\" with \"{new}\""),
    }
}

/// The diagnostics of each cell, as far as they are known.
pub fn diagnostics(unit: &Unit) -> Vec<Value> {
    let analysis = unit.job.analysis();
    let mut all: Vec<Vec<Value>> = Vec::new();
    for (text, errors) in unit.texts.iter().zip(analysis.errors(unit.texts.len())) {
        all.push(errors.into_iter().map(|error| diagnostic(text, error)).collect());
    }
    if analysis.state == State::Failed {
        let mut warning =
            diagnostic(&unit.texts[0], &Span::default().error("this text could not be checked to its end"));
        warning["severity"] = 2.into();
        all[0].push(warning);
    }
    all.into_iter().map(Value::from).collect()
}

fn markdown(builtin: &Builtin) -> Value {
    json!({"kind": "markdown", "value": format!("```\n{}\n```\n{}\n\nExample: `{}`", builtin.signature(), builtin.summary, builtin.example)})
}

impl Cursor<'_> {
    fn symbol(&self) -> Option<(Span, &Symbol)> {
        self.analysis.symbol_at(self.cell, self.offset)
    }

    fn location(&self, Place { cell, span }: Place) -> Value {
        json!({"uri": self.unit.uris[cell], "range": self.unit.texts[cell].range(span)})
    }

    fn mentions(&self, with_definition: bool) -> BTreeSet<Place> {
        let Some((_, symbol)) = self.symbol() else { return BTreeSet::new() };
        let own = self.analysis.pieces().filter(|piece| piece.symbol == Some(symbol.place));
        own.map(|piece| piece.place).filter(|&place| with_definition || place != symbol.place).collect()
    }

    fn references(&self) -> Value {
        let with_definition = self.params["context"]["includeDeclaration"] != false;
        self.mentions(with_definition).into_iter().map(|place| self.location(place)).collect()
    }

    fn highlights(&self) -> Value {
        let here = self.mentions(true).into_iter().filter(|place| place.cell == self.cell);
        here.map(|place| json!({"range": self.text.range(place.span)})).collect()
    }

    fn hover(&self) -> Option<Value> {
        let hover = |span, contents| Some(json!({"contents": contents, "range": self.text.range(span)}));
        let plain = |text: &str| json!({"kind": "plaintext", "value": text});
        if let Some((span, symbol)) = self.symbol() {
            return hover(span, plain(&format!("{}: {}", symbol.name, symbol.description)));
        }
        if let Some((word, span)) = assist::word_at(&self.text.source, self.offset)
            && let Some(builtin) = builtins::find(&word)
        {
            return hover(span, markdown(builtin));
        }
        let is_here = |place: Place| place.touches(self.cell, self.offset);
        let finding =
            self.analysis.findings.iter().find(|finding| finding.shown.is_some() && is_here(finding.place))?;
        hover(finding.place.span, plain(finding.shown.as_ref()?))
    }

    fn completion(&self) -> Value {
        let mut visible: HashMap<&str, &Symbol> = HashMap::new();
        for symbol in self.analysis.symbols() {
            let is_here = |span: Span| symbol.place.cell == self.cell && span.touches(self.offset);
            if !is_here(symbol.place.span) && (!symbol.is_local || is_here(symbol.statement)) {
                visible.insert(&symbol.name, symbol);
            }
        }
        let item = |found: assist::Completion| match found.builtin {
            Some(builtin) => {
                json!({"label": found.name, "kind": 3, "detail": builtin.signature(), "documentation": markdown(builtin)})
            }
            None => {
                json!({"label": found.name, "kind": 6, "detail": visible.get(&found.name[..]).map(|symbol| &symbol.description)})
            }
        };
        assist::complete(&self.text.source, self.offset, visible.keys().copied()).1.into_iter().map(item).collect()
    }

    fn signature(&self) -> Option<Value> {
        assist::calls_at(&self.text.source, self.offset).into_iter().find_map(|(name, index)| {
            let (parameters, summary): (Vec<String>, &str) = match self.analysis.global(&name) {
                Some(symbol) => (symbol.parameters.clone()?, ""),
                None => builtins::find(&name).map(|builtin| (builtin.parameters.iter().map(|&own| own.to_owned()).collect(), builtin.summary))?,
            };
            let signature = json!({"label": format!("{name}({})", parameters.join(", ")), "documentation": summary, "parameters": parameters.iter().map(|own| json!({"label": own})).collect::<Value>()});
            Some(json!({"signatures": [signature], "activeSignature": 0, "activeParameter": index.min(parameters.len().saturating_sub(1))}))
        })
    }

    fn rename(&self) -> Result<Value, String> {
        let (_, symbol) = self.symbol().ok_or("only a name that you defined can be renamed")?;
        let cells: Vec<&str> = self.unit.texts.iter().map(|text| &text.source[..]).collect();
        let name = self.params["newName"].as_str().unwrap_or_default();
        let mut changes = Map::new();
        for (Place { cell, span }, new) in rename(&cells, self.analysis, symbol, name, Job::run)? {
            let edit = json!({"range": self.unit.texts[cell].range(span), "newText": new});
            changes.entry(&self.unit.uris[cell]).or_insert(json!([])).as_array_mut().expect("a list").push(edit);
        }
        Ok(json!({"changes": changes}))
    }

    fn symbols(&self) -> Value {
        let own = self.analysis.symbols().filter(|symbol| symbol.place.cell == self.cell && !symbol.is_local);
        own.map(|symbol| {
            let kind = if symbol.parameters.is_some() { 12 } else { 13 };
            json!({"name": symbol.name, "detail": symbol.description, "kind": kind, "range": self.text.range(symbol.statement), "selectionRange": self.text.range(symbol.place.span)})
        })
        .collect()
    }

    fn fixes(&self) -> Value {
        let [start, end] = ["start", "end"].map(|key| self.text.offset(&self.params["range"][key]));
        let action = |error: &Diagnostic| {
            let (span, text) = error.fix.as_ref().filter(|_| error.span.start <= end && start <= error.span.end)?;
            let title = fix_title(span.text(&self.text.source), text);
            let edit =
                json!({"changes": {&self.unit.uris[self.cell]: [{"range": self.text.range(*span), "newText": text}]}});
            let diagnostics = [diagnostic(self.text, error)];
            Some(
                json!({"title": title, "kind": "quickfix", "diagnostics": diagnostics, "isPreferred": true, "edit": edit}),
            )
        };
        self.analysis.errors(self.unit.texts.len()).swap_remove(self.cell).into_iter().filter_map(action).collect()
    }
}
