//! Birational algebra, after Gao and Chou (1992): components, resolvents, genus, parametrization.

pub mod absolute;
pub mod affine;
mod conic;
mod descent;
pub mod lowering;
pub mod parametrize;
mod projection;
pub mod properness;
mod reflection;
pub mod resolvent;
pub mod singular;
pub mod space;
pub mod textbook;
pub mod union;
