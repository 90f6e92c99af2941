//! Questions about a curve beyond its topology. Each answer is exact.

mod intersection;
mod lines;
mod projective;
mod singularities;

pub use intersection::{CommonPoint, Intersection};
pub use lines::Line;
pub(crate) use projective::Chart;
pub use projective::{Projective, Scheme};
pub use singularities::ComplexSingularity;
