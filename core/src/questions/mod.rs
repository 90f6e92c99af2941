//! Questions about a curve beyond its topology. Each answer is exact.

mod intersection;
mod lines;
mod projective;
mod singularities;

pub use intersection::*;
pub use lines::*;
pub use projective::*;
pub use singularities::*;
