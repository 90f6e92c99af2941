//! What every computation shares: how it fails, and how it tells its progress and uses the cores.

pub mod error;
pub mod progress;
