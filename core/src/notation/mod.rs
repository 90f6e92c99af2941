//! Polynomials as the user gives them, and polynomials, numbers and counts as they are written back.

pub mod expr;
pub mod formula;
pub mod words;
