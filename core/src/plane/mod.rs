//! Plane curves given by an equation, in any position and without a shear, after Berberich,
//! Emeliyanenko, Kobel and Sagraloff (2013).

pub mod analysis;
pub mod connect;
mod germ;
pub mod projection;
mod root;
mod single;
mod union;

pub use single::sweep;

use crate::algebra::real_field::RealField;
use crate::flint::MPoly;
use crate::sweep::Sweep;

/// A product of at most this degree is multiplied out, which costs less than to arrange its factors.
const MOST_MULTIPLIED: usize = 6;

/// The sweep of a product of non-zero polynomials in x and y.
pub fn sweep_of_product(factors: &[MPoly], field: &RealField) -> Sweep {
    let is_large = factors.len() > 1 && factors.iter().map(MPoly::degree_in_unknowns).sum::<usize>() > MOST_MULTIPLIED;
    let arranged = if is_large { union::sweep(factors, field) } else { None };
    arranged.unwrap_or_else(|| sweep(&field.product(factors.iter().cloned()), field))
}
