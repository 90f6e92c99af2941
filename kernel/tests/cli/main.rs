//! The program as a user runs it. A new case is one more row.

mod answers;
mod claims;
mod errors;
mod files;
mod parts;
mod pictures;
mod questions;
mod typing;
mod written;

use std::io::Write;
use std::process::{Command, Output, Stdio};

fn curvetop(arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_curvetop"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

fn succeed(arguments: &[&str], input: &[u8]) -> String {
    let output = curvetop(arguments, input);
    assert!(output.status.success(), "{}\n{}", String::from_utf8_lossy(input), String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim_end().to_owned()
}

fn text(script: &str) -> String {
    succeed(&["run", "-"], script.as_bytes())
}

/// The last document.
fn json(script: &str) -> serde_json::Value {
    serde_json::from_str(succeed(&["run", "--json", "-"], script.as_bytes()).lines().last().unwrap()).unwrap()
}
