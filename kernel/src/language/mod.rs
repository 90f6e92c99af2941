//! From text to syntax trees. Nothing here knows what a curve is.

pub mod builtins;
pub mod diagnostic;
pub mod foreign;
pub mod lexer;
mod lines;
mod marks;
pub mod names;
pub mod parser;
pub mod tree;
pub mod typeset;

/// Bytes in one cell or script.
pub const MOST_BYTES: usize = 10_000_000;
pub const MOST_DIGITS: usize = 100_000;
pub const DEEPEST_NESTING: usize = 200;
