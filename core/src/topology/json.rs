//! A topology as JSON, and back.

use std::sync::Arc;

use serde_json::{Value, json};

use super::Topology;
use crate::computation::error::{Error, Result};
use crate::sweep::graph::{Graph, Vertex};

const FORMAT: &str = "curvetop.topology/1";

impl Topology {
    /// One line of JSON, in the format `curvetop.topology/1`.
    pub fn to_json(&self) -> String {
        let summary = self.summary();
        let document = json!({
            "format": FORMAT,
            "type": "topology",
            "dimension": self.dimension,
            "vertices": self.vertices().iter().map(write_vertex).collect::<Value>(),
            "edges": self.edges(),
            "summary": {"components": summary.components, "ends": summary.ends, "isolated": summary.isolated, "cycles": summary.cycles},
            "notes": self.notes,
        });
        document.to_string()
    }

    /// Reads what [`Self::to_json`] wrote. The result holds the graph alone, so it is drawn with
    /// straight edges. Its form is checked, but not that its edges are disjoint.
    pub fn from_json(text: &str) -> Result<Self> {
        Self::read(text).map_err(|what| Error::Undefined(format!("not a curvetop topology: {what}")))
    }

    /// The error says what is wrong with the text.
    fn read(text: &str) -> std::result::Result<Self, String> {
        let document: Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| error.to_string())?;
        if document["format"] != FORMAT {
            return Err(format!("its format is {}, and this version reads \"{FORMAT}\"", document["format"]));
        }
        let Some(dimension @ 2..=3) = read_index(&document["dimension"]) else {
            return Err("the dimension must be 2 or 3".into());
        };
        let entries = |key: &str| document[key].as_array().ok_or_else(|| format!("\"{key}\" must be a list"));
        let mut graph = Graph { vertices: Vec::new(), edges: Vec::new() };
        for (i, entry) in entries("vertices")?.iter().enumerate() {
            graph.vertices.push(read_vertex(entry, dimension).ok_or_else(|| format!("vertex {i} is malformed"))?);
        }
        for (i, entry) in entries("edges")?.iter().enumerate() {
            let edge = read_edge(entry, graph.vertices.len());
            graph.edges.push(edge.ok_or_else(|| format!("edge {i} does not join two vertices"))?);
        }
        let notes = document["notes"].as_array().into_iter().flatten();
        let notes = notes.filter_map(Value::as_str).map(str::to_owned).collect();
        Ok(Self { dimension, graph: Arc::new(graph), sweep: None, notes, backdrop: Arc::default() })
    }
}

fn write_vertex(vertex: &Vertex) -> Value {
    let Vertex { point, approx, singular, missing, at_infinity } = vertex;
    let point: Vec<String> = point.iter().map(ToString::to_string).collect();
    let mut entry = json!({"point": point, "approx": approx, "singular": singular, "at_infinity": at_infinity});
    if *missing {
        entry["missing"] = true.into();
    }
    entry
}

fn read_vertex(entry: &Value, dimension: usize) -> Option<Vertex> {
    Some(Vertex {
        point: list(&entry["point"], dimension, |c| c.as_str()?.parse().ok())?,
        approx: list(&entry["approx"], dimension, Value::as_f64)?,
        singular: entry["singular"].as_bool()?,
        missing: entry.get("missing").map_or(Some(false), Value::as_bool)?,
        at_infinity: entry["at_infinity"].as_bool()?,
    })
}

fn read_edge(entry: &Value, vertices: usize) -> Option<[usize; 2]> {
    match list(entry, 2, read_index)?[..] {
        [a, b] if a != b && a.max(b) < vertices => Some([a, b]),
        _ => None,
    }
}

fn read_index(value: &Value) -> Option<usize> {
    value.as_u64()?.try_into().ok()
}

fn list<T>(value: &Value, length: usize, entry: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array().filter(|all| all.len() == length)?.iter().map(entry).collect()
}
