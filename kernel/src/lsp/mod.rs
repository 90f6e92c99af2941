//! The language server. It serves plain documents, which is how jupyterlab-lsp sends a notebook,
//! and the notebook documents of LSP 3.17.

mod analysis;
mod features;
mod workspace;

use lsp_server::{Connection, ErrorCode, Message, Notification, Response};
use serde_json::{Value, json};

use crate::session::guarded;
use workspace::Workspace;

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
    let (connection, threads) = Connection::stdio();
    let (id, _) = connection.initialize_start().map_err(|error| error.to_string())?;
    let send = |message: Message| connection.sender.send(message).map_err(|error| error.to_string());
    send(Response::new_ok(id, json!({"capabilities": capabilities(), "serverInfo": {"name": "curvetop", "version": env!("CARGO_PKG_VERSION")}})).into())?;
    let (mut workspace, mut is_shut_down) = (Workspace::default(), false);
    for message in &connection.receiver {
        match message {
            Message::Request(request) => {
                is_shut_down |= request.method == "shutdown";
                let response = match guarded(|| features::answer(&workspace, &request.method, &request.params)) {
                    Ok(Some(Ok(result))) => Response::new_ok(request.id, result),
                    Ok(None) => Response::new_err(
                        request.id,
                        ErrorCode::MethodNotFound as i32,
                        format!("{} is not supported", request.method),
                    ),
                    Ok(Some(Err(message))) | Err(message) => {
                        Response::new_err(request.id, ErrorCode::RequestFailed as i32, message)
                    }
                };
                send(response.into())?;
            }
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => {
                for uri in guarded(|| workspace.update(&notification.method, &notification.params)).unwrap_or_default()
                {
                    let params = json!({"uri": uri, "diagnostics": features::diagnostics(&workspace, &uri)});
                    send(Notification::new("textDocument/publishDiagnostics".to_owned(), params).into())?;
                }
            }
            Message::Response(_) => (),
        }
    }
    drop(connection);
    threads.join().map_err(|error| error.to_string())?;
    if is_shut_down { Ok(()) } else { Err("the client left without a shutdown request".to_owned()) }
}
