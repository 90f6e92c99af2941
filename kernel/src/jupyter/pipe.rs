//! What a worker and its client say to each other, as lines of JSON. The client is the kernel's supervisor, or
//! the Python package.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::display::Wish;
use crate::session::Definition;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Task {
    Cell,
    /// One of a request's `user_expressions`, which may define nothing.
    Expression,
    /// An expression, for its JSON document. The values of its calls are kept for the next ones.
    Document,
    /// The same, with no sweep for a curve.
    Brief,
    /// Its code is a [`Commission`].
    Frame,
}

/// A frame of the exploration that a statement gives among the first `known` definitions.
#[derive(Serialize, Deserialize)]
pub struct Commission {
    pub statement: String,
    pub known: usize,
    pub wish: Wish,
}

#[derive(Serialize, Deserialize)]
pub struct Order {
    pub task: Task,
    pub code: String,
    /// The definitions that were made without this worker, since it last heard.
    pub inherited: Vec<Definition>,
}

/// A definition, with what inspection says of it.
#[derive(Clone, Serialize, Deserialize)]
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
    /// The content of a `display_data` message, a frame, or a document.
    Display(Value),
    /// The picture that was just displayed can move, from this setup of the viewer.
    Live {
        statement: String,
        setup: Value,
        /// The viewer's module.
        viewer: String,
    },
    Done,
    /// The content of an `error` message.
    Failed(Value),
}
