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
        let vertex = |v: &Vertex| {
            let point: Vec<String> = v.point.iter().map(ToString::to_string).collect();
            let mut vertex =
                json!({"point": point, "approx": v.approx, "singular": v.singular, "at_infinity": v.at_infinity});
            if v.missing {
                vertex["missing"] = true.into();
            }
            vertex
        };
        let summary = self.summary();
        let document = json!({
            "format": FORMAT,
            "type": "topology",
            "dimension": self.dimension,
            "vertices": self.vertices().iter().map(vertex).collect::<Value>(),
            "edges": self.edges(),
            "summary": {"components": summary.components, "ends": summary.ends, "isolated": summary.isolated, "cycles": summary.cycles},
            "notes": self.notes,
        });
        document.to_string()
    }

    /// Reads what [`Self::to_json`] wrote. The result holds the graph alone, so it is drawn with
    /// straight edges. Its form is checked, but not that its edges are disjoint.
    pub fn from_json(text: &str) -> Result<Self> {
        let bad = |what: String| Error::Undefined(format!("not a curvetop topology: {what}"));
        let document: Value =
            serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| bad(error.to_string()))?;
        if document["format"] != FORMAT {
            return Err(bad(format!("its format is {}, and this version reads \"{FORMAT}\"", document["format"])));
        }
        let dimension = document["dimension"]
            .as_u64()
            .filter(|d| (2..=3).contains(d))
            .ok_or_else(|| bad("the dimension must be 2 or 3".into()))? as usize;
        let vertex = |v: &Value| {
            let point = list(&v["point"], dimension, |c| c.as_str()?.parse().ok())?;
            Some(Vertex {
                point,
                approx: list(&v["approx"], dimension, Value::as_f64)?,
                singular: v["singular"].as_bool()?,
                missing: v.get("missing").map_or(Some(false), Value::as_bool)?,
                at_infinity: v["at_infinity"].as_bool()?,
            })
        };
        let entries = |key: &str| {
            document[key]
                .as_array()
                .map(|all| all.iter().enumerate())
                .ok_or_else(|| bad(format!("\"{key}\" must be a list")))
        };
        let vertices: Vec<Vertex> = entries("vertices")?
            .map(|(i, v)| vertex(v).ok_or_else(|| bad(format!("vertex {i} is malformed"))))
            .collect::<Result<_>>()?;
        let edge = |e: &Value| {
            list(e, 2, |end| end.as_u64().map(|end| end as usize).filter(|&end| end < vertices.len()))
                .map(|e| [e[0], e[1]])
                .filter(|e| e[0] != e[1])
        };
        let edges = entries("edges")?
            .map(|(i, e)| edge(e).ok_or_else(|| bad(format!("edge {i} does not join two vertices"))))
            .collect::<Result<_>>()?;
        let notes = document["notes"]
            .as_array()
            .into_iter()
            .flatten()
            .filter_map(|note| note.as_str().map(str::to_owned))
            .collect();
        Ok(Self { dimension, graph: Arc::new(Graph { vertices, edges }), sweep: None, notes, backdrop: Arc::default() })
    }
}

fn list<T>(value: &Value, length: usize, entry: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array().filter(|all| all.len() == length)?.iter().map(entry).collect()
}
