//! The language server. It serves plain documents, which is how jupyterlab-lsp sends a notebook,
//! and the notebook documents of LSP 3.17.
//!
//! The loop here only keeps the `workspace`. After each edit a `job` has a process `sketch` the text,
//! with the `reader`, into an `analysis`. Diagnostics and answers wait for that on threads of their own.

mod analysis;
mod features;
mod job;
mod reader;
mod rename;
pub mod sketch;
mod text;
mod workspace;

use std::sync::Arc;
use std::thread::JoinHandle;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::session::guarded;
use analysis::State;
use features::Feature;
use workspace::{Unit, Workspace};

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": {"openClose": true, "change": 1},
        "notebookDocumentSync": {"notebookSelector": [{"notebook": "*", "cells": [{"language": "curvetop"}]}]},
        "hoverProvider": true,
        "completionProvider": {},
        "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
        "definitionProvider": true,
        "referencesProvider": true,
        "documentHighlightProvider": true,
        "renameProvider": {"prepareProvider": true},
        "documentSymbolProvider": true,
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
    })
}

pub fn serve() -> Result<(), String> {
    let (Connection { sender, receiver }, threads) = initialized()?;
    // If this fails the client has gone, and its messages end too.
    let send = Arc::new(move |message| drop(sender.send(message)));
    let mut server = Server { send, workspace: Workspace::default(), tasks: Vec::new(), is_shut_down: false };
    for message in receiver {
        match message {
            Message::Request(request) => server.request(request),
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.notification(&notification),
            Message::Response(_) => (),
        }
    }
    server.finish();
    let is_shut_down = server.is_shut_down;
    drop(server);
    threads.join().map_err(|error| error.to_string())?;
    if is_shut_down { Ok(()) } else { Err("the client left without a shutdown request".to_owned()) }
}

fn initialized() -> Result<(Connection, lsp_server::IoThreads), String> {
    let (connection, threads) = Connection::stdio();
    let (id, _) = connection.initialize_start().map_err(|error| error.to_string())?;
    let info = json!({"name": "curvetop", "version": env!("CARGO_PKG_VERSION")});
    let response = Response::new_ok(id, json!({"capabilities": capabilities(), "serverInfo": info}));
    connection.sender.send(response.into()).map_err(|error| error.to_string())?;
    Ok((connection, threads))
}

type Outbox = dyn Fn(Message) + Send + Sync;

struct Server {
    send: Arc<Outbox>,
    workspace: Workspace,
    tasks: Vec<JoinHandle<()>>,
    is_shut_down: bool,
}

impl Server {
    fn spawn(&mut self, task: impl FnOnce(&Outbox) + Send + 'static) {
        let send = self.send.clone();
        self.tasks.retain(|task| !task.is_finished());
        self.tasks.push(std::thread::spawn(move || task(&*send)));
    }

    fn request(&mut self, request: Request) {
        if self.is_shut_down {
            return (self.send)(refusal(request, ErrorCode::InvalidRequest, "the server is shut down").into());
        }
        if request.method == "shutdown" {
            self.is_shut_down = true;
            self.finish();
            return (self.send)(Response::new_ok(request.id, Value::Null).into());
        }
        let Some(feature) = features::find(&request.method) else {
            let message = format!("{} is not supported", request.method);
            return (self.send)(refusal(request, ErrorCode::MethodNotFound, &message).into());
        };
        match self.workspace.find(request.params["textDocument"]["uri"].as_str().unwrap_or_default()) {
            Some((unit, cell)) => self.spawn(move |send| send(respond(request, &feature, &unit, cell).into())),
            None => (self.send)(Response::new_ok(request.id, Value::Null).into()),
        }
    }

    fn notification(&mut self, Notification { method, params }: &Notification) {
        if self.is_shut_down {
            return;
        }
        let Ok(Some(change)) = guarded(|| self.workspace.update(method, params)) else { return };
        for uri in change.cleared {
            (self.send)(diagnostics(&uri, &json!([])));
        }
        if let Some(unit) = change.unit {
            self.spawn(move |send| publish(&unit, send));
        }
    }

    /// Sends all that is owed, from what is known when it is due.
    fn finish(&mut self) {
        for unit in self.workspace.units() {
            unit.job.wait_until(unit.due);
            unit.job.stop();
        }
        for task in self.tasks.drain(..) {
            let _ = task.join();
        }
    }
}

fn refusal(request: Request, code: ErrorCode, message: &str) -> Response {
    Response::new_err(request.id, code as i32, message.to_owned())
}

fn respond(request: Request, feature: &Feature, unit: &Unit, cell: usize) -> Response {
    unit.job.wait_until(unit.due);
    if feature.needs_whole {
        unit.job.wait_while_current(None);
        if unit.job.analysis().state == State::Partial {
            return refusal(request, ErrorCode::ContentModified, "the text changed before it had been read");
        }
    }
    match guarded(|| feature.answer(unit, cell, &request.params)) {
        Ok(Ok(result)) => Response::new_ok(request.id, result),
        Ok(Err(message)) | Err(message) => refusal(request, ErrorCode::RequestFailed, &message),
    }
}

fn diagnostics(uri: &str, found: &Value) -> Message {
    Notification::new("textDocument/publishDiagnostics".to_owned(), json!({"uri": uri, "diagnostics": found})).into()
}

/// Publishes what is known when it is due, and again at the end for the cells in which more was found.
fn publish(unit: &Unit, send: &Outbox) {
    let mut published = Vec::new();
    for deadline in [Some(unit.due), None] {
        unit.job.wait_while_current(deadline);
        let found = features::diagnostics(unit);
        unit.job.if_current(|| {
            for (cell, uri) in unit.uris.iter().enumerate() {
                if published.get(cell) != Some(&found[cell]) {
                    send(diagnostics(uri, &found[cell]));
                }
            }
        });
        published = found;
    }
}
