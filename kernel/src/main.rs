//! The curvetop program: a language for curves, and three front doors to it.
//!
//! Text goes through `language` (syntax tree), `session` (values) and `display` (what is shown).
//! `cli`, `jupyter` and `lsp` are thin, and share `assist` for completion and help.

mod assist;
mod cli;
mod display;
#[cfg(test)]
mod fuzz;
mod jupyter;
mod language;
mod lsp;
mod process;
mod session;

use std::process::ExitCode;

/// Room for the parser and evaluator at the limit of nesting. Only what is touched is used.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let program = std::thread::Builder::new().stack_size(STACK).spawn(cli::main);
    process::leave_interrupts_to_other_threads();
    program.ok().and_then(|thread| thread.join().ok()).unwrap_or(ExitCode::FAILURE)
}
