//! The command line.

mod decode;
mod install;

use std::io::{IsTerminal, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::display;
use crate::language::MOST_BYTES;
use crate::session::fault::Fault;
use crate::session::value::Value;
use crate::session::{Mode, Outcome, Session};

/// Algebraic curves, drawn with their proved topology.
#[derive(Parser)]
#[command(name = "curvetop", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a script
    Run {
        #[command(flatten)]
        showing: Showing,
        /// The script, or - for standard input
        file: PathBuf,
    },
    /// Run a script given on the command line
    Eval {
        #[command(flatten)]
        showing: Showing,
        #[arg(allow_hyphen_values = true)]
        text: String,
    },
    /// Register the kernel and the language server with Jupyter
    Install(install::Place),
    /// Serve as a Jupyter kernel
    Kernel {
        /// The connection file that Jupyter wrote
        #[arg(short = 'f', value_name = "CONNECTION_FILE")]
        file: PathBuf,
        /// Whatever else a front end adds is ignored
        #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
        ignored: Vec<String>,
    },
    /// Serve the language server protocol on standard input and output
    Lsp {
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// The process in which a kernel runs cells
    #[command(hide = true)]
    Worker,
    /// The process in which a language server reads documents
    #[command(hide = true)]
    Sketch,
}

#[derive(Args)]
struct Showing {
    /// Print one JSON document a line for each displayed value
    #[arg(long)]
    json: bool,
    /// Write the last picture as .svg, .png, .pdf, .tex, .html, .json, .obj or .txt
    #[arg(short, long, value_name = "FILE")]
    output: Option<String>,
}

pub fn main() -> ExitCode {
    // A failed check is reported as an error of its statement.
    if std::env::var_os("CURVETOP_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| ()));
    }
    let command = match Cli::try_parse() {
        Ok(cli) => cli.command,
        Err(error) => return ExitCode::from(u8::from(error.print().is_err() || error.use_stderr())),
    };
    let plain = |result: Result<(), String>| result.map_err(|message| format!("error: {message}"));
    let result = match command {
        Command::Run { showing, file } => read(&file)
            .map_err(|error| format!("error: cannot read {}: {error}", file.display()))
            .and_then(|source| run(&source, &showing)),
        Command::Eval { showing, text } => run(&text, &showing),
        Command::Install(place) => plain(install::install(&place)),
        Command::Kernel { file, .. } => plain(crate::jupyter::serve(&file)),
        Command::Lsp { .. } => plain(crate::lsp::serve()),
        Command::Worker => plain(crate::jupyter::worker::serve()),
        Command::Sketch => plain(crate::lsp::sketch::serve()),
    };
    result.map_or_else(
        |message| {
            let _ = writeln!(std::io::stderr(), "{message}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn read(file: &PathBuf) -> std::io::Result<String> {
    let input: Box<dyn Read> =
        if file.as_os_str() == "-" { Box::new(std::io::stdin()) } else { Box::new(std::fs::File::open(file)?) };
    // Enough to be past the limit in any encoding.
    let mut bytes = Vec::new();
    input.take(4 * MOST_BYTES as u64 + 8).read_to_end(&mut bytes)?;
    Ok(decode::decode(&bytes))
}

fn run(source: &str, showing: &Showing) -> Result<(), String> {
    let ending = showing.output.as_deref().map(display::check_ending).transpose();
    let ending = ending.map_err(|message| format!("error: {message}"))?;
    // A file of data is for the curve, not for a table whose points are marked on it.
    let is_data = ending.is_some_and(|ending| ["json", "obj", "txt"].contains(&&ending[..]));
    let (mut last, mut last_picture) = (None, None);
    let result = Session::new(Mode::Full, display::export).run(source, |outcome, _| {
        let Outcome::Shows(value) = outcome else { return Ok(()) };
        let value = value.with_its_curve().map_err(Fault::message)?;
        let lines = if showing.json {
            vec![display::json(&value)?]
        } else {
            display::outputs(&value)?.iter().map(display::Output::text).collect()
        };
        let is_picture = display::has_picture(&value) && !(is_data && matches!(value.bare(), Value::Answer(_)));
        let slot = if is_picture { &mut last_picture } else { &mut last };
        *slot = Some(value);
        lines
            .iter()
            .try_for_each(|line| writeln!(std::io::stdout(), "{line}"))
            .map_err(|error| format!("cannot write the output: {error}"))
    });
    result.map_err(|error| error.render(source, std::io::stderr().is_terminal()))?;
    let Some(path) = &showing.output else { return Ok(()) };
    let value =
        last_picture.or(last).ok_or_else(|| format!("error: nothing was shown, so \"{path}\" was not written"))?;
    let notes = crate::session::guarded(|| display::export(&value, path))
        .and_then(|written| written)
        .map_err(|message| format!("error: {message}"))?;
    notes.iter().for_each(|note| drop(writeln!(std::io::stderr(), "Note: {note}")));
    Ok(())
}
