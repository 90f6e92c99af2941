//! The open documents and notebooks, and positions in them.

use std::collections::BTreeMap;
use std::rc::Rc;

use serde_json::{Value, json};

use super::analysis::Analysis;
use crate::language::diagnostic::Span;

/// Cells that share their definitions: a notebook, or one plain document.
pub struct Unit {
    pub uris: Vec<String>,
    pub texts: Vec<String>,
    pub analysis: Analysis,
}

#[derive(Default)]
pub struct Workspace {
    texts: BTreeMap<String, String>,
    /// The cells of each notebook, in order.
    notebooks: BTreeMap<String, Vec<String>>,
    units: BTreeMap<String, Rc<Unit>>,
}

fn uri(value: &Value) -> String {
    value["uri"].as_str().unwrap_or_default().to_owned()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Where each line starts. The protocol knows three line endings.
fn line_starts(text: &str) -> impl Iterator<Item = usize> {
    let ends = text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
    [0].into_iter().chain(ends.map(|(at, _)| at + 1))
}

/// The protocol counts UTF-16 units. A position past the end of its line is that end.
pub fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap_or(0) as usize);
    let (start, mut units) = (line_starts(text).nth(line).unwrap_or(text.len()), 0);
    let is_before = |c: &char| {
        !matches!(c, '\n' | '\r') && {
            units += c.len_utf16();
            units <= column
        }
    };
    start + text[start..].chars().take_while(is_before).map(char::len_utf8).sum::<usize>()
}

pub fn range(text: &str, span: Span) -> Value {
    let position = |offset: usize| {
        let (line, start) =
            line_starts(text).enumerate().take_while(|line| line.1 <= offset).last().unwrap_or_default();
        json!({"line": line, "character": text[start..offset].encode_utf16().count()})
    };
    json!({"start": position(span.start), "end": position(span.end)})
}

impl Workspace {
    /// The unit of a document, and its place there.
    pub fn find(&self, uri: &str) -> Option<(&Unit, usize)> {
        let unit = self.units.get(uri)?;
        Some((unit, unit.uris.iter().position(|own| own == uri)?))
    }

    /// Takes in a notification, and returns the documents whose diagnostics may have changed.
    pub fn update(&mut self, method: &str, params: &Value) -> Vec<String> {
        let (document, notebook) = (uri(&params["textDocument"]), uri(&params["notebookDocument"]));
        let cells = |cells: &Value| {
            list(cells).iter().map(|cell| cell["document"].as_str().unwrap_or_default().to_owned()).collect::<Vec<_>>()
        };
        let before = self.notebooks.get(&notebook).cloned().unwrap_or_default();
        match method {
            "textDocument/didOpen" => self.open(std::slice::from_ref(&params["textDocument"])),
            "textDocument/didChange" => self.edit(&document, &params["contentChanges"]),
            "textDocument/didClose" => drop(self.texts.remove(&document)),
            "notebookDocument/didOpen" => {
                self.notebooks.insert(notebook.clone(), cells(&params["notebookDocument"]["cells"]));
                self.open(list(&params["cellTextDocuments"]));
            }
            "notebookDocument/didChange" => {
                let (change, order) = (&params["change"]["cells"], self.notebooks.entry(notebook.clone()).or_default());
                let [start, count] = ["start", "deleteCount"]
                    .map(|key| change["structure"]["array"][key].as_u64().unwrap_or(0) as usize);
                order.splice(
                    start.min(order.len())..start.saturating_add(count).min(order.len()),
                    cells(&change["structure"]["array"]["cells"]),
                );
                list(&change["structure"]["didClose"]).iter().for_each(|closed| drop(self.texts.remove(&uri(closed))));
                self.open(list(&change["structure"]["didOpen"]));
                list(&change["textContent"])
                    .iter()
                    .for_each(|edit| self.edit(&uri(&edit["document"]), &edit["changes"]));
            }
            "notebookDocument/didClose" => {
                self.notebooks.remove(&notebook).into_iter().flatten().for_each(|cell| drop(self.texts.remove(&cell)))
            }
            _ => return Vec::new(),
        }
        let mut uris = match self
            .notebooks
            .get(&notebook)
            .or_else(|| self.notebooks.values().find(|cells| cells.contains(&document)))
        {
            Some(cells) => cells.clone(),
            None => Vec::from_iter(Some(document.clone()).filter(|document| !document.is_empty())),
        };
        let mut affected: Vec<String> =
            before.into_iter().filter(|cell| !uris.contains(cell)).chain(uris.clone()).collect();
        affected.dedup();
        affected.iter().for_each(|uri| drop(self.units.remove(uri)));
        uris.retain(|uri| self.texts.contains_key(uri));
        let texts: Vec<String> = uris.iter().map(|uri| self.texts[uri].clone()).collect();
        let unit = Rc::new(Unit {
            analysis: Analysis::new(&texts.iter().map(String::as_str).collect::<Vec<_>>()),
            uris,
            texts,
        });
        self.units.extend(unit.uris.iter().map(|uri| (uri.clone(), unit.clone())));
        affected
    }

    fn open(&mut self, documents: &[Value]) {
        let code = documents.iter().filter(|document| document["languageId"] != "markdown");
        self.texts
            .extend(code.map(|document| (uri(document), document["text"].as_str().unwrap_or_default().to_owned())));
    }

    fn edit(&mut self, uri: &str, changes: &Value) {
        let Some(text) = self.texts.get_mut(uri) else { return };
        for change in list(changes) {
            let [start, end] = if change["range"].is_object() {
                ["start", "end"].map(|key| offset(text, &change["range"][key]))
            } else {
                [0, text.len()]
            };
            text.replace_range(start..end.max(start), change["text"].as_str().unwrap_or_default());
        }
    }
}
