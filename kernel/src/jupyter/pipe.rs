//! What the supervisor and its worker say to each other, as lines of JSON.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::session::Definition;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Task {
    Cell,
    /// One of a request's `user_expressions`, which may define nothing.
    Expression,
}

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub task: Task,
    pub code: String,
    /// For a new worker, every definition that was made before it.
    pub inherited: Vec<Definition>,
}

/// A definition, with what inspection says of it.
#[derive(Serialize, Deserialize)]
pub struct Described {
    pub definition: Definition,
    pub description: String,
}

#[derive(Serialize, Deserialize)]
pub enum Report {
    /// The cell's own work begins, or goes on.
    Running,
    /// It waits for a definition that was lost with an earlier worker.
    Restoring,
    Progress(String),
    Defined(Described),
    /// The content of a `display_data` message.
    Display(Value),
    Done,
    /// The content of an `error` message.
    Failed(Value),
}
