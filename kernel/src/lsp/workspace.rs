//! The open documents and notebooks.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::Value;

use super::job::Job;
use super::text::Text;

/// How long after an edit the editor is told what is known by then.
const LONGEST_WAIT: Duration = Duration::from_millis(50);

/// Cells that share their definitions, as they were at one time: a notebook, or one plain document.
pub struct Unit {
    pub uris: Vec<String>,
    pub texts: Vec<Arc<Text>>,
    pub job: Job,
    /// When diagnostics are due.
    pub due: Instant,
}

#[derive(Default)]
pub struct Workspace {
    texts: BTreeMap<String, Arc<Text>>,
    /// The cells of each notebook, in order.
    notebooks: BTreeMap<String, Vec<String>>,
    /// The unit of each document.
    units: BTreeMap<String, Arc<Unit>>,
}

/// What a notification brought about.
pub struct Change {
    /// The documents that have no diagnostics any more.
    pub cleared: Vec<String>,
    pub unit: Option<Arc<Unit>>,
}

fn uri(value: &Value) -> String {
    value["uri"].as_str().unwrap_or_default().to_owned()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The documents of some notebook cells.
fn cell_uris(cells: &Value) -> Vec<String> {
    list(cells).iter().map(|cell| cell["document"].as_str().unwrap_or_default().to_owned()).collect()
}

impl Workspace {
    /// The unit of a document, and its place there.
    pub fn find(&self, uri: &str) -> Option<(Arc<Unit>, usize)> {
        let unit = self.units.get(uri)?;
        Some((unit.clone(), unit.uris.iter().position(|own| own == uri)?))
    }

    pub fn units(&self) -> impl Iterator<Item = &Arc<Unit>> {
        self.units.values()
    }

    /// Takes in a notification, and starts to analyse what it changed.
    pub fn update(&mut self, method: &str, params: &Value) -> Option<Change> {
        let due = Instant::now() + LONGEST_WAIT;
        let (document, notebook) = (uri(&params["textDocument"]), uri(&params["notebookDocument"]));
        let mut affected = self.notebooks.get(&notebook).cloned().unwrap_or_default();
        match method {
            "textDocument/didOpen" => self.open(std::slice::from_ref(&params["textDocument"])),
            "textDocument/didChange" => self.edit(&document, &params["contentChanges"]),
            "textDocument/didClose" => drop(self.texts.remove(&document)),
            "notebookDocument/didOpen" => {
                self.notebooks.insert(notebook.clone(), cell_uris(&params["notebookDocument"]["cells"]));
                self.open(list(&params["cellTextDocuments"]));
            }
            "notebookDocument/didChange" => self.edit_notebook(&notebook, &params["change"]["cells"]),
            "notebookDocument/didClose" => {
                for cell in self.notebooks.remove(&notebook).unwrap_or_default() {
                    self.texts.remove(&cell);
                }
            }
            _ => return None,
        }
        let cells =
            self.notebooks.get(&notebook).or_else(|| self.notebooks.values().find(|own| own.contains(&document)));
        let mut uris = cells.cloned().unwrap_or_else(|| vec![document]);
        affected.extend(uris.iter().cloned());
        for uri in &affected {
            if let Some(old) = self.units.remove(uri) {
                old.job.outdate();
            }
        }
        uris.retain(|uri| self.texts.contains_key(uri));
        let unit = (!uris.is_empty()).then(|| self.analyse(uris, due));
        affected.retain(|uri| !uri.is_empty() && !self.units.contains_key(uri));
        affected.sort_unstable();
        affected.dedup();
        Some(Change { cleared: affected, unit })
    }

    fn analyse(&mut self, uris: Vec<String>, due: Instant) -> Arc<Unit> {
        let texts: Vec<Arc<Text>> = uris.iter().map(|uri| self.texts[uri].clone()).collect();
        let job = Job::start(texts.iter().map(|text| text.source.clone()).collect());
        let unit = Arc::new(Unit { uris, texts, job, due });
        self.units.extend(unit.uris.iter().map(|uri| (uri.clone(), unit.clone())));
        unit
    }

    fn open(&mut self, documents: &[Value]) {
        for document in documents.iter().filter(|document| document["languageId"] != "markdown") {
            let source = document["text"].as_str().unwrap_or_default().to_owned();
            self.texts.insert(uri(document), Arc::new(Text::new(source)));
        }
    }

    fn edit_notebook(&mut self, notebook: &str, change: &Value) {
        let (structure, order) = (&change["structure"], self.notebooks.entry(notebook.to_owned()).or_default());
        let [start, count] = ["start", "deleteCount"].map(|key| structure["array"][key].as_u64().unwrap_or(0) as usize);
        let replaced = start.min(order.len())..start.saturating_add(count).min(order.len());
        order.splice(replaced, cell_uris(&structure["array"]["cells"]));
        for closed in list(&structure["didClose"]) {
            self.texts.remove(&uri(closed));
        }
        self.open(list(&structure["didOpen"]));
        for edit in list(&change["textContent"]) {
            self.edit(&uri(&edit["document"]), &edit["changes"]);
        }
    }

    fn edit(&mut self, uri: &str, changes: &Value) {
        let Some(text) = self.texts.get_mut(uri) else { return };
        for change in list(changes) {
            let [start, end] = if change["range"].is_object() {
                ["start", "end"].map(|key| text.offset(&change["range"][key]))
            } else {
                [0, text.source.len()]
            };
            let new = change["text"].as_str().unwrap_or_default();
            *text = Arc::new(Text::new([&text.source[..start], new, &text.source[end.max(start)..]].concat()));
        }
    }
}
