//! Questions about a curve beyond its topology. Each answer is exact.

mod explain;
mod family;
mod intersection;
mod lines;
mod listing;
mod projective;
mod singularities;

pub use explain::Step;
pub use family::{Change, Family};
pub use intersection::{CommonPoint, Intersection};
pub use lines::Line;
pub use projective::{Projective, Scheme};
pub use singularities::ComplexSingularity;
