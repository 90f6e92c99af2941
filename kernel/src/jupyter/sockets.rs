//! The five channels.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use bytes::Bytes;
use serde_json::{Value, json};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use zeromq::{PubSocket, RouterSocket, Socket, SocketRecv, SocketSend, ZmqMessage};

use super::wire::{Request, Wire};

/// How long a reply waits for a client that has stopped reading.
const PATIENCE: Duration = Duration::from_secs(2);

#[derive(Clone)]
struct Outbox {
    wire: Arc<Mutex<Wire>>,
    queue: UnboundedSender<Vec<Bytes>>,
}

impl Outbox {
    fn new(wire: &Arc<Mutex<Wire>>, mut socket: impl SocketSend + Send + 'static) -> Self {
        let (queue, mut queued) = unbounded_channel::<Vec<Bytes>>();
        tokio::spawn(async move {
            while let Some(Ok(message)) = queued.recv().await.map(ZmqMessage::try_from) {
                // A client that has left is no fault of the kernel's.
                let _ = tokio::time::timeout(PATIENCE, socket.send(message)).await;
            }
        });
        Self { wire: wire.clone(), queue }
    }

    fn wire(&self) -> MutexGuard<'_, Wire> {
        self.wire.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn send(&self, route: Vec<Bytes>, kind: &str, parent: &Value, metadata: &Value, content: &Value) {
        let _ = self.queue.send(self.wire().encode(route, kind, parent, metadata, content));
    }
}

/// The shell or the control channel.
pub struct Channel {
    pub requests: UnboundedReceiver<Request>,
    outbox: Outbox,
}

impl Channel {
    fn new(wire: &Arc<Mutex<Wire>>, socket: RouterSocket) -> Self {
        let ((sender, mut receiver), (queue, requests)) = (socket.split(), unbounded_channel());
        let outbox = Outbox::new(wire, sender);
        let own = outbox.clone();
        tokio::spawn(async move {
            while let Ok(message) = receiver.recv().await {
                let request = own.wire().decode(message.into_vec());
                request.into_iter().for_each(|request| drop(queue.send(request)));
            }
        });
        Self { requests, outbox }
    }

    pub fn reply(&self, request: &Request, content: &Value) {
        let kind = request.kind().replace("_request", "_reply");
        self.outbox.send(request.identities.clone(), &kind, &request.header, &json!({}), content);
    }

    /// The same channel as two: one with the messages about comms, and one with the others.
    pub fn split_off_comms(mut self) -> (Self, Self) {
        let [(to_comms, comms), (to_others, others)] = [unbounded_channel(), unbounded_channel()];
        let outbox = self.outbox.clone();
        tokio::spawn(async move {
            while let Some(request) = self.requests.recv().await {
                drop(if request.kind().starts_with("comm_") { &to_comms } else { &to_others }.send(request));
            }
        });
        (Self { requests: comms, outbox: outbox.clone() }, Self { requests: others, outbox })
    }
}

#[derive(Clone)]
pub struct Publisher {
    outbox: Outbox,
    /// The header of the request whose cell is running.
    cell: Arc<Mutex<Option<Value>>>,
}

impl Publisher {
    pub fn publish(&self, parent: &Request, kind: &str, content: &Value) {
        self.publish_with(parent, kind, &json!({}), content);
    }

    pub fn publish_with(&self, parent: &Request, kind: &str, metadata: &Value, content: &Value) {
        self.outbox.send(vec![Bytes::from(kind.to_owned())], kind, &parent.header, metadata, content);
    }

    pub fn set_cell(&self, request: Option<&Request>) {
        *self.cell.lock().unwrap_or_else(PoisonError::into_inner) = request.map(|own| own.header.clone());
    }

    /// Says busy again if a cell is running, since front ends show the last status that they heard.
    pub fn resume_cell(&self) {
        if let Some(header) = &*self.cell.lock().unwrap_or_else(PoisonError::into_inner) {
            self.outbox.send(
                vec![Bytes::from("status")],
                "status",
                header,
                &json!({}),
                &json!({"execution_state": "busy"}),
            );
        }
    }

    /// Says busy now, and idle when the result is dropped, however the request ends.
    pub fn busy<'a>(&'a self, request: &'a Request) -> Busy<'a> {
        self.publish(request, "status", &json!({"execution_state": "busy"}));
        Busy(self, request)
    }
}

pub struct Busy<'a>(&'a Publisher, &'a Request);

impl Drop for Busy<'_> {
    fn drop(&mut self) {
        self.0.publish(self.1, "status", &json!({"execution_state": "idle"}));
    }
}

async fn bound<S: Socket>(connection: &Value, port: &str) -> Result<S, String> {
    let (ip, number) = (
        connection["ip"].as_str().ok_or("the connection file has no ip")?,
        connection[port].as_u64().ok_or(format!("the connection file has no {port}"))?,
    );
    let address = match connection["transport"].as_str() {
        Some("ipc") => format!("ipc://{ip}-{number}"),
        _ => format!("tcp://{}:{number}", if ip == "*" { "0.0.0.0" } else { ip }),
    };
    if let Some(path) = address.strip_prefix("ipc://") {
        // A kernel that was killed leaves its socket behind.
        let _ = std::fs::remove_file(path);
    }
    let mut socket = S::new();
    socket.bind(&address).await.map_err(|error| format!("cannot listen on {address}: {error}"))?;
    Ok(socket)
}

/// The shell and control channels, and the publisher. The other two look after themselves.
pub async fn bind(connection: &Value) -> Result<(Channel, Channel, Publisher), String> {
    if connection["signature_scheme"].as_str().is_some_and(|scheme| !["hmac-sha256", ""].contains(&scheme)) {
        return Err(format!(
            "the signature scheme {} is not supported; use hmac-sha256",
            connection["signature_scheme"]
        ));
    }
    let wire = Arc::new(Mutex::new(Wire::new(connection["key"].as_str().unwrap_or_default())));
    let publisher = Publisher {
        outbox: Outbox::new(&wire, bound::<PubSocket>(connection, "iopub_port").await?),
        cell: Arc::default(),
    };
    // The heartbeat echoes. Nothing asks for input, so whatever comes on stdin is dropped.
    for (port, echoes) in [("hb_port", true), ("stdin_port", false)] {
        let mut socket: RouterSocket = bound(connection, port).await?;
        tokio::spawn(async move {
            while let Ok(message) = socket.recv().await {
                if echoes {
                    let _ = tokio::time::timeout(PATIENCE, socket.send(message)).await;
                }
            }
        });
    }
    let control = Channel::new(&wire, bound(connection, "control_port").await?);
    Ok((Channel::new(&wire, bound(connection, "shell_port").await?), control, publisher))
}
