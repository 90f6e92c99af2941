//! The answer: a straight-line graph, with what is needed to draw and describe the curve.

pub(crate) mod chart;
mod drawing;
mod isotopy;
mod json;
mod plane_map;
pub(crate) mod singularity;

use std::sync::Arc;

pub use isotopy::Comparison;
pub use singularity::Singularity;

use crate::algebra::lazy::Lazy;
use crate::computation::error::{Result, attempt};
use crate::flint::MPoly;
use crate::notation::words::counted;
use crate::sweep::graph::{Graph, Summary, Vertex};
use crate::sweep::{Point, Sweep};

/// A straight-line graph that is ambient isotopic to the real points of a curve. Cloning is cheap.
#[derive(Clone)]
pub struct Topology {
    dimension: usize,
    pub(crate) graph: Arc<Graph>,
    /// `None` for a topology that was read from JSON.
    pub(crate) sweep: Option<Arc<Sweep>>,
    notes: Vec<String>,
    pub(crate) backdrop: Arc<Backdrop>,
}

/// What a picture may show behind the curve.
pub(crate) struct Backdrop {
    /// The a, b and c of each ax + by + c = 0.
    pub asymptotes: Lazy<Vec<Point>>,
    /// The equations of a space curve, if it was given by some.
    pub surfaces: Vec<MPoly>,
}

impl Default for Backdrop {
    fn default() -> Self {
        Self { asymptotes: Lazy::known(Vec::new()), surfaces: Vec::new() }
    }
}

impl std::fmt::Debug for Topology {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Topology").field(&self.summary()).finish()
    }
}

impl Topology {
    pub(crate) fn new(sweep: Sweep) -> Self {
        Self {
            dimension: sweep.frame.dimension(),
            graph: Arc::new(sweep.graph()),
            notes: sweep.notes.clone(),
            sweep: Some(Arc::new(sweep)),
            backdrop: Arc::default(),
        }
    }

    pub(crate) fn before(self, backdrop: Backdrop) -> Self {
        Self { backdrop: Arc::new(backdrop), ..self }
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The vertices. No two have the same point.
    pub fn vertices(&self) -> &[Vertex] {
        &self.graph.vertices
    }

    /// The edges, as indices of vertices. They meet only at their ends.
    pub fn edges(&self) -> &[[usize; 2]] {
        &self.graph.edges
    }

    /// The numbers of components, ends, isolated points and cycles.
    pub fn summary(&self) -> Summary {
        self.graph.summary()
    }

    /// What the user should know about how the input was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// One line such as "1 component, 1 node, 2 branches to infinity".
    pub fn caption(&self) -> Result<String> {
        let Summary { components, ends, .. } = self.summary();
        if components == 0 {
            return Ok("no real points".to_owned());
        }
        let mut names = attempt(|| Ok(self.singular_names()))?;
        names.sort();
        let mut parts = vec![counted(components, "component")];
        parts.extend(names.chunk_by(|a, b| a == b).map(|same| counted(same.len(), &same[0])));
        parts.extend((ends > 0).then(|| counted(ends, "branch") + " to infinity"));
        Ok(parts.join(", "))
    }
}
