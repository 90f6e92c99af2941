//! Birational algebra, after Gao and Chou (1992): components, resolvents, genus, parametrization.

pub mod absolute;
pub mod affine;
mod conic;
mod descent;
mod forms;
mod inverse;
pub mod lowering;
pub mod parametrize;
pub mod part;
mod projection;
pub mod properness;
mod reflection;
pub mod resolvent;
pub mod singular;
pub mod space;
pub mod textbook;
pub mod union;
