//! Exact and enclosed algebra that knows nothing of curves.

pub mod bivariate;
pub mod bracket;
pub mod compact;
pub mod coprime;
pub mod eliminate;
mod factor;
pub mod fibre;
pub mod field;
pub mod gcd;
pub mod isolate;
pub mod lazy;
mod model;
mod modular;
pub mod number;
pub mod polynomials;
pub mod real_bivariate;
pub mod real_field;
mod real_mpoly;
pub mod real_poly;
pub mod relations;
pub mod resultant;
pub mod roots;
pub mod samples;
pub mod search;
pub mod side;
pub mod solve;
mod square;

#[cfg(test)]
pub mod fixtures;
#[cfg(test)]
mod tests;
