//! What one cell publishes, and the progress line below it.

use serde_json::{Value, json};

use super::sockets::Publisher;
use super::wire::Request;

pub struct Outputs<'a> {
    publisher: &'a Publisher,
    request: &'a Request,
    has_shown: bool,
    /// The display id of the progress line, while there is one.
    progress: Option<String>,
}

impl<'a> Outputs<'a> {
    pub fn new(publisher: &'a Publisher, request: &'a Request) -> Self {
        Self { publisher, request, has_shown: false, progress: None }
    }

    pub fn publish(&self, kind: &str, content: &Value) {
        if self.request.content["silent"] != true {
            self.publisher.publish(self.request, kind, content);
        }
    }

    pub fn show(&mut self, content: &Value) {
        self.remove_progress();
        self.publish("display_data", content);
        self.has_shown = true;
    }

    pub fn show_progress(&mut self, text: &str) {
        // Below an output the line leaves an empty one behind. Nobody watches a run that takes no
        // input, and what that saves must not depend on how long the cell took.
        if self.has_shown && self.request.content["allow_stdin"] == false {
            return;
        }
        let kind = if self.progress.is_some() { "update_display_data" } else { "display_data" };
        let id = self.progress.get_or_insert_with(|| uuid::Uuid::new_v4().to_string());
        let content = json!({"data": {"text/plain": text}, "metadata": {}, "transient": {"display_id": id}});
        self.publish(kind, &content);
    }

    /// The protocol can remove only all of a cell's outputs, so below others the line is emptied.
    pub fn remove_progress(&mut self) {
        let Some(id) = self.progress.take() else { return };
        if self.has_shown {
            self.publish("update_display_data", &json!({"data": {}, "metadata": {}, "transient": {"display_id": id}}));
        } else {
            self.publish("clear_output", &json!({"wait": false}));
        }
    }
}
