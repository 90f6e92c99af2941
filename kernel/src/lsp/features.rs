//! The answers to the editor's requests.

use serde_json::{Map, Value, json};

use super::analysis::{Place, Symbol};
use super::workspace::{Unit, Workspace, offset, range};
use crate::assist;
use crate::language::builtins::{self, Builtin};
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::lexer::{Kind, tokens};
use crate::language::names;

/// A cursor in a cell.
struct Cursor<'a> {
    unit: &'a Unit,
    cell: usize,
    text: &'a str,
    offset: usize,
}

/// `None` for a method that is not supported.
pub fn answer(workspace: &Workspace, method: &str, params: &Value) -> Option<Result<Value, String>> {
    let feature: fn(&Cursor, &Value) -> Result<Option<Value>, String> =
        match method.strip_prefix("textDocument/").unwrap_or(method) {
            "shutdown" => |_, _| Ok(None),
            "hover" => |cursor, _| Ok(cursor.hover()),
            "completion" => |cursor, _| Ok(Some(cursor.completion())),
            "signatureHelp" => |cursor, _| Ok(cursor.signature()),
            "definition" => |cursor, _| Ok(cursor.symbol().map(|symbol| cursor.location(symbol.place))),
            "references" => |cursor, params| {
                Ok(Some(
                    cursor
                        .mentions(params["context"]["includeDeclaration"] != false)
                        .map(|place| cursor.location(place))
                        .collect(),
                ))
            },
            "documentHighlight" => |cursor, _| {
                Ok(Some(
                    cursor
                        .mentions(true)
                        .filter(|place| place.0 == cursor.cell)
                        .map(|place| json!({"range": range(cursor.text, place.1)}))
                        .collect(),
                ))
            },
            "prepareRename" => |cursor, _| {
                Ok(cursor.unit.analysis.symbol_at(cursor.cell, cursor.offset).map(|found| range(cursor.text, found.0)))
            },
            "rename" => |cursor, params| cursor.rename(params["newName"].as_str().unwrap_or_default()).map(Some),
            "documentSymbol" => |cursor, _| Ok(Some(cursor.symbols())),
            "codeAction" => |cursor, params| Ok(Some(cursor.fixes(&params["range"]))),
            _ => return None,
        };
    let Some((unit, cell)) = workspace.find(params["textDocument"]["uri"].as_str().unwrap_or_default()) else {
        return Some(Ok(Value::Null));
    };
    let cursor = Cursor { unit, cell, text: &unit.texts[cell], offset: offset(&unit.texts[cell], &params["position"]) };
    Some(feature(&cursor, params).map(Option::unwrap_or_default))
}

/// An editor is not helped by more errors than this in one cell.
const MOST_ERRORS: usize = 200;

fn errors(unit: &Unit, cell: usize) -> impl Iterator<Item = (&Diagnostic, Value)> {
    let own = unit.analysis.errors.iter().filter(move |error| error.0 == cell).take(MOST_ERRORS);
    own.map(move |(_, error)| (error, json!({"range": range(&unit.texts[cell], error.span), "severity": 1, "source": "curvetop", "message": error.message})))
}

pub fn diagnostics(workspace: &Workspace, uri: &str) -> Value {
    workspace.find(uri).into_iter().flat_map(|(unit, cell)| errors(unit, cell).map(|error| error.1)).collect()
}

fn markdown(builtin: &Builtin) -> Value {
    json!({"kind": "markdown", "value": format!("```\n{}\n```\n{}\n\nExample: `{}`", builtin.signature(), builtin.summary, builtin.example)})
}

impl Cursor<'_> {
    fn symbol(&self) -> Option<&Symbol> {
        Some(&self.unit.analysis.symbols[self.unit.analysis.symbol_at(self.cell, self.offset)?.1])
    }

    fn location(&self, (cell, span): Place) -> Value {
        json!({"uri": self.unit.uris[cell], "range": range(&self.unit.texts[cell], span)})
    }

    fn mentions(&self, with_definition: bool) -> impl Iterator<Item = Place> {
        let analysis = &self.unit.analysis;
        let wanted = analysis.symbol_at(self.cell, self.offset).map(|found| found.1);
        let mut places: Vec<Place> = analysis
            .mentions
            .iter()
            .filter(|&&(place, symbol)| {
                Some(symbol) == wanted && (with_definition || place != analysis.symbols[symbol].place)
            })
            .map(|mention| mention.0)
            .collect();
        places.sort_by_key(|place| (place.0, place.1.start));
        places.into_iter()
    }

    fn hover(&self) -> Option<Value> {
        let plain = |text: String| json!({"kind": "plaintext", "value": text});
        let named = || {
            self.unit
                .analysis
                .symbol_at(self.cell, self.offset)
                .zip(self.symbol())
                .map(|(found, symbol)| (found.0, plain(format!("{}: {}", symbol.name, symbol.description))))
        };
        let builtin = || {
            assist::word_at(self.text, self.offset)
                .and_then(|(word, span)| Some((span, markdown(builtins::find(&word)?))))
        };
        let shown = || {
            self.unit
                .analysis
                .shown
                .iter()
                .find(|(place, _)| place.0 == self.cell && place.1.touches(self.offset))
                .map(|(place, text)| (place.1, plain(text.clone())))
        };
        named()
            .or_else(builtin)
            .or_else(shown)
            .map(|(span, contents)| json!({"contents": contents, "range": range(self.text, span)}))
    }

    fn completion(&self) -> Value {
        let analysis = &self.unit.analysis;
        let is_here = |span: Span, symbol: &Symbol| symbol.place.0 == self.cell && span.touches(self.offset);
        let visible = analysis.symbols.iter().filter(|symbol| {
            !is_here(symbol.place.1, symbol) && (!symbol.is_local || is_here(symbol.statement, symbol))
        });
        let item = |found: assist::Completion| match found.builtin {
            Some(builtin) => {
                json!({"label": found.name, "kind": 3, "detail": builtin.signature(), "documentation": markdown(builtin)})
            }
            None => {
                json!({"label": found.name, "kind": 6, "detail": analysis.global(&found.name).map(|symbol| &analysis.symbols[symbol].description)})
            }
        };
        assist::complete(self.text, self.offset, visible.map(|symbol| &symbol.name[..]))
            .1
            .into_iter()
            .map(item)
            .collect()
    }

    fn signature(&self) -> Option<Value> {
        let analysis = &self.unit.analysis;
        assist::calls_at(self.text, self.offset).into_iter().find_map(|(name, index)| {
            let (parameters, summary): (Vec<String>, &str) = match analysis.global(&name) {
                Some(symbol) => (analysis.symbols[symbol].parameters.clone()?, ""),
                None => builtins::find(&name).map(|builtin| (builtin.parameters.iter().map(|&own| own.to_owned()).collect(), builtin.summary))?,
            };
            let signature = json!({"label": format!("{name}({})", parameters.join(", ")), "documentation": summary, "parameters": parameters.iter().map(|own| json!({"label": own})).collect::<Value>()});
            Some(json!({"signatures": [signature], "activeSignature": 0, "activeParameter": index.min(parameters.len().saturating_sub(1))}))
        })
    }

    fn rename(&self, name: &str) -> Result<Value, String> {
        let symbol = self.symbol().ok_or("only a name that you defined can be renamed")?;
        if !matches!(&tokens(name)[..], [only] if only.kind == Kind::Name(name.to_owned())) {
            return Err(format!("\"{name}\" is not a name"));
        }
        let is_own = name != symbol.name && self.unit.analysis.symbols.iter().any(|other| other.name == name);
        if is_own
            || names::split(name, Span::default(), &names::is_variable).is_some()
            || builtins::find(name).is_some()
            || builtins::CONSTANTS.contains(&name)
        {
            return Err(format!("{name} already has a meaning"));
        }
        let mut changes = Map::new();
        for (cell, span) in self.mentions(true) {
            // Inside a product such as ax, the new name is set apart.
            let text = &self.unit.texts[cell];
            let space = |neighbour: Option<char>| if neighbour.is_some_and(char::is_alphabetic) { " " } else { "" };
            let new = format!(
                "{}{name}{}",
                space(text[..span.start].chars().next_back()),
                space(text[span.end..].chars().next())
            );
            let edits = changes.entry(&self.unit.uris[cell]).or_insert(json!([]));
            edits.as_array_mut().expect("a list").push(json!({"range": range(text, span), "newText": new}));
        }
        Ok(json!({"changes": changes}))
    }

    fn symbols(&self) -> Value {
        let own = self.unit.analysis.symbols.iter().filter(|symbol| symbol.place.0 == self.cell && !symbol.is_local);
        own.map(|symbol| {
            let kind = if symbol.parameters.is_some() { 12 } else { 13 };
            json!({"name": symbol.name, "detail": symbol.description, "kind": kind, "range": range(self.text, symbol.statement), "selectionRange": range(self.text, symbol.place.1)})
        })
        .collect()
    }

    fn fixes(&self, wanted: &Value) -> Value {
        let [start, end] = ["start", "end"].map(|key| offset(self.text, &wanted[key]));
        let action = |(error, diagnostic): (&Diagnostic, Value)| {
            let (span, text) = error.fix.as_ref().filter(|_| error.span.start <= end && start <= error.span.end)?;
            let title = match (span.text(self.text), &text[..]) {
                ("", _) => format!("Insert {text}"),
                (old, "") => format!("Remove {old}"),
                (old, _) => format!("Replace \"{old}\" with \"{text}\""),
            };
            let edit =
                json!({"changes": {&self.unit.uris[self.cell]: [{"range": range(self.text, *span), "newText": text}]}});
            Some(
                json!({"title": title, "kind": "quickfix", "diagnostics": [diagnostic], "isPreferred": true, "edit": edit}),
            )
        };
        errors(self.unit, self.cell).filter_map(action).collect()
    }
}
