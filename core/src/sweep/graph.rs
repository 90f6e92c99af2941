//! Straight-line graphs with rational vertices, and what can be counted in them.

use rug::Rational;

/// A vertex of a [`Topology`](crate::Topology).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Vertex {
    /// Where the vertex is in the graph.
    pub point: Vec<Rational>,
    /// The point of the curve that it stands for, to 1e-9 relative or better; for an end, `point`.
    pub approx: Vec<f64>,
    /// Whether it is a singular or isolated point of the curve.
    pub singular: bool,
    /// Whether the formula fails there, so that the point is only a limit of the curve's others.
    pub missing: bool,
    /// Whether it ends a branch to infinity.
    pub at_infinity: bool,
}

/// The counts that sum up a [`Topology`](crate::Topology).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// Connected components, isolated points included.
    pub components: usize,
    /// Branches to infinity.
    pub ends: usize,
    /// Isolated points.
    pub isolated: usize,
    /// Independent cycles: edges − vertices + components.
    pub cycles: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<[usize; 2]>,
}

impl Graph {
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut around = vec![Vec::new(); self.vertices.len()];
        for &[a, b] in &self.edges {
            around[a].push(b);
            around[b].push(a);
        }
        around
    }

    /// The component of each vertex, numbered in order of appearance.
    pub fn components(&self) -> Vec<usize> {
        let mut sets = Partition::new(self.vertices.len());
        for &[a, b] in &self.edges {
            sets.join(a, b);
        }
        sets.labels()
    }

    pub fn summary(&self) -> Summary {
        let components = self.components().into_iter().max().map_or(0, |last| last + 1);
        Summary {
            components,
            ends: self.vertices.iter().filter(|v| v.at_infinity).count(),
            isolated: self.neighbours().iter().filter(|around| around.is_empty()).count(),
            cycles: self.edges.len() + components - self.vertices.len(),
        }
    }
}

/// The least and the greatest of some values; zeros if there are none.
pub(crate) fn extent<'a>(values: impl Iterator<Item = &'a Rational> + Clone) -> [Rational; 2] {
    [values.clone().min(), values.max()].map(|end| end.cloned().unwrap_or_default())
}

/// Twice the signed area of a triangle, from the first two coordinates of its corners.
pub(crate) fn turn(a: &[Rational], b: &[Rational], c: &[Rational]) -> Rational {
    Rational::from(&b[0] - &a[0]) * Rational::from(&c[1] - &a[1])
        - Rational::from(&b[1] - &a[1]) * Rational::from(&c[0] - &a[0])
}

/// Consecutive numbers from `next` on, in rows of these lengths.
pub(crate) fn numbered(lengths: impl Iterator<Item = usize>, next: &mut usize) -> Vec<Vec<usize>> {
    let mut rows = Vec::new();
    for length in lengths {
        rows.push((*next..*next + length).collect());
        *next += length;
    }
    rows
}

/// Disjoint sets of indices, each known by its least member.
pub(crate) struct Partition(Vec<usize>);

impl Partition {
    pub fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    pub fn find(&mut self, mut i: usize) -> usize {
        while self.0[i] != i {
            self.0[i] = self.0[self.0[i]];
            i = self.0[i];
        }
        i
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }

    /// The set of each index, numbered in order of appearance.
    pub fn labels(mut self) -> Vec<usize> {
        let (mut labels, mut count) = (Vec::with_capacity(self.0.len()), 0);
        for i in 0..self.0.len() {
            let first = self.find(i);
            labels.push(if first == i { count } else { labels[first] });
            count += usize::from(first == i);
        }
        labels
    }
}
