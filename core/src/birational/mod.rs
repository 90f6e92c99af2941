//! Birational algebra, after Gao and Chou (1992): components, resolvents, genus, parametrization.

pub mod absolute;
mod conic;
mod descent;
pub mod parametrize;
pub mod resolvent;
pub mod singular;
pub mod space;
