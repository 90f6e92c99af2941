//! Live pictures, as comms of the widget protocol that anywidget's front end shows.
//!
//! Their frames come from a worker of their own, which inherits the definitions. So a frame neither waits
//! for a cell nor holds one up, and to stop one loses nothing.

use std::collections::HashMap;
use std::time::{Duration, SystemTime};

use indexmap::IndexMap;
use serde_json::{Value, json};
use tokio::sync::mpsc::UnboundedReceiver;

use super::interrupts;
use super::pipe::{Commission, Described, Task};
use super::sockets::{Channel, Publisher};
use super::supervisor::{Caps, Event, INTERRUPTED, Supervisor};
use super::wire::Request;
use crate::display::VIEWER;

const TARGET: &str = "jupyter.widget";

/// A frame that has run for this long is stopped once another is wanted.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Widget {
    pub id: String,
    /// What gave it, and how many definitions that saw.
    pub statement: String,
    pub known: usize,
    /// What a new view starts from. It follows the last frame.
    pub setup: Value,
}

/// A new widget, with the definitions that were made since the last.
pub struct Opening {
    pub widget: Widget,
    pub definitions: Vec<Described>,
}

impl Widget {
    fn state(&self) -> Value {
        json!({
            "_model_module": "anywidget", "_model_name": "AnyModel", "_model_module_version": "*",
            "_view_module": "anywidget", "_view_name": "AnyView", "_view_module_version": "*",
            "_anywidget_id": "curvetop.Viewer", "_esm": VIEWER, "setup": self.setup,
        })
    }

    /// Opens its comm, and returns the content of the message that displays it.
    pub fn open(&self, publisher: &Publisher, request: &Request) -> Value {
        let content =
            json!({"comm_id": self.id, "target_name": TARGET, "data": {"state": self.state(), "buffer_paths": []}});
        publisher.publish_with(request, "comm_open", &json!({"version": "2.1.0"}), &content);
        let view = json!({"model_id": self.id, "version_major": 2, "version_minor": 1});
        let text = "This picture moves in a running notebook, where the package anywidget is installed.";
        json!({"data": {"application/vnd.jupyter.widget-view+json": view, "text/plain": text}, "metadata": {}})
    }

    /// `None` if the viewer's message is malformed.
    fn commission(&self, message: &Value) -> Option<Commission> {
        let (sliders, indices) = (self.setup["sliders"].as_array()?, message["stops"].as_array()?);
        let stop = |(slider, index): (&Value, &Value)| slider["stops"].get(index.as_u64()? as usize).cloned();
        let mut wish = message.clone();
        wish["stops"] = sliders
            .iter()
            .zip(indices)
            .map(stop)
            .collect::<Option<Value>>()
            .filter(|_| sliders.len() == indices.len())?;
        Some(Commission {
            statement: self.statement.clone(),
            known: self.known,
            wish: serde_json::from_value(wish).ok()?,
        })
    }

    fn remember(&mut self, message: &Value, frame: &Value) {
        self.setup["frame"] = frame.clone();
        for (index, stop) in message["stops"].as_array().into_iter().flatten().enumerate() {
            self.setup["sliders"][index]["start"] = stop.clone();
        }
    }
}

/// The widgets, and what is asked of them.
struct Desk {
    channel: Channel,
    publisher: Publisher,
    openings: UnboundedReceiver<Opening>,
    widgets: HashMap<String, Widget>,
    /// Those that the worker's supervisor does not have yet.
    definitions: Vec<Described>,
    /// The last request for a frame of each widget. Earlier ones are dropped.
    waiting: IndexMap<String, Request>,
}

fn custom(request: &Request) -> &Value {
    &request.content["data"]["content"]
}

impl Desk {
    /// Takes one message; `None` when the kernel is to end.
    async fn receive(&mut self) -> Option<()> {
        tokio::select! {
            biased;
            opening = self.openings.recv() => {
                let Opening { widget, definitions } = opening?;
                self.definitions.extend(definitions);
                self.widgets.insert(widget.id.clone(), widget);
            }
            request = self.channel.requests.recv() => self.answer(request?),
        }
        Some(())
    }

    fn answer(&mut self, request: Request) {
        let id = request.content["comm_id"].as_str().unwrap_or_default().to_owned();
        let (busy, widget) = (self.publisher.busy(&request), self.widgets.get(&id));
        let mut wants_frame = false;
        match (request.kind(), request.content["data"]["method"].as_str(), widget) {
            ("comm_info_request", ..) => {
                let is_wanted = request.content["target_name"].as_str().is_none_or(|name| name == TARGET);
                let comms =
                    self.widgets.keys().filter(|_| is_wanted).map(|id| (id.clone(), json!({"target_name": TARGET})));
                self.channel.reply(&request, &json!({"status": "ok", "comms": Value::Object(comms.collect())}));
            }
            ("comm_open", ..) => self.publisher.publish(&request, "comm_close", &json!({"comm_id": id, "data": {}})),
            ("comm_close", ..) => {
                self.widgets.remove(&id);
                self.waiting.shift_remove(&id);
            }
            ("comm_msg", Some("request_state"), Some(widget)) => {
                let data = json!({"method": "update", "state": widget.state(), "buffer_paths": []});
                self.publisher.publish(&request, "comm_msg", &json!({"comm_id": id, "data": data}));
            }
            ("comm_msg", Some("custom"), Some(_)) => wants_frame = custom(&request).is_object(),
            _ => (),
        }
        drop(busy);
        self.publisher.resume_cell();
        if wants_frame {
            self.waiting.insert(id, request);
        }
    }

    fn reply(&mut self, id: &str, request: &Request, result: Result<Value, String>) {
        let (Some(widget), message) = (self.widgets.get_mut(id), custom(request)) else { return };
        let mut reply = json!({"viewer": message["viewer"], "id": message["id"]});
        match result {
            Ok(frame) => {
                widget.remember(message, &frame);
                reply["frame"] = frame;
            }
            Err(error) => reply["error"] = error.into(),
        }
        self.publisher.publish(
            request,
            "comm_msg",
            &json!({"comm_id": id, "data": {"method": "custom", "content": reply}}),
        );
    }

    /// Has the worker draw a frame, and takes messages meanwhile. It returns the frame or the content of an error.
    async fn draw(&mut self, id: &str, order: &str, studio: &mut Studio) -> Option<Result<Value, Value>> {
        studio.supervisor.definitions.append(&mut self.definitions);
        let (mut frame, mut is_stopped) = (Value::Null, false);
        let deadline = tokio::time::Instant::now() + PATIENCE;
        let result = {
            let tell = |event| {
                if let Event::Display(content) = event {
                    frame = content;
                }
            };
            let mut run = std::pin::pin!(studio.supervisor.run(Task::Frame, order, SystemTime::now(), tell));
            loop {
                let is_stale = !is_stopped && (!self.waiting.is_empty() || !self.widgets.contains_key(id));
                tokio::select! {
                    result = &mut run => break result,
                    received = self.receive() => received?,
                    () = tokio::time::sleep_until(deadline), if is_stale => {
                        is_stopped = studio.interrupter.send(SystemTime::now()).is_ok();
                    }
                }
            }
        };
        Some(result.map(|()| frame))
    }
}

/// The worker that draws frames.
struct Studio {
    supervisor: Supervisor,
    interrupter: interrupts::Interrupter,
}

/// `channel` brings the messages about comms. This returns when the kernel is to end.
pub async fn serve(
    channel: Channel,
    publisher: Publisher,
    openings: UnboundedReceiver<Opening>,
    caps: Caps,
) -> Option<()> {
    let (interrupter, interrupts) = interrupts::channel();
    let mut studio = Studio { supervisor: Supervisor::new(caps, interrupts), interrupter };
    let (widgets, definitions, waiting) = Default::default();
    let mut desk = Desk { channel, publisher, openings, widgets, definitions, waiting };
    loop {
        let Some((id, request)) = desk.waiting.shift_remove_index(0) else {
            desk.receive().await?;
            continue;
        };
        let Some(commission) = desk.widgets[&id].commission(custom(&request)) else {
            desk.reply(&id, &request, Err("the request is malformed".to_owned()));
            continue;
        };
        match desk.draw(&id, &json!(commission).to_string(), &mut studio).await? {
            Ok(frame) => desk.reply(&id, &request, Ok(frame)),
            Err(error) if error["ename"] != INTERRUPTED => {
                desk.reply(&id, &request, Err(error["evalue"].as_str().unwrap_or_default().to_owned()))
            }
            Err(_) if desk.waiting.contains_key(&id) => (),
            Err(_) => desk.reply(&id, &request, Err("it was slow, and gave way to another picture".to_owned())),
        }
    }
}
