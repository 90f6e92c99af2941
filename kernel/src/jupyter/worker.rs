//! The process that runs cells. It reads one line of JSON for each cell, and writes one for each
//! event. It ends when its input does, even in the middle of a cell.

use std::io::{BufRead, Write};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use curvetop_core::Progress;
use serde_json::{Value, json};

use super::supervisor::Caps;
use crate::display::{self, Output, raster};
use crate::session::{Mode, Outcome, Session};

/// When the running cell began. Its lock keeps a line of progress from following the cell's end.
static STARTED: Mutex<Option<Instant>> = Mutex::new(None);

/// LaTeX longer than this takes a browser too long to typeset.
const LONGEST_LATEX: usize = 4000;

fn send(event: &Value) {
    if writeln!(std::io::stdout(), "{event}").is_err() {
        std::process::exit(0);
    }
}

#[allow(unsafe_code)]
fn cap_memory(megabytes: u64) {
    for (resource, bytes) in
        [(libc::RLIMIT_CORE, 0)].into_iter().chain((megabytes > 0).then_some((libc::RLIMIT_DATA, megabytes << 20)))
    {
        // SAFETY: the pointer is to a whole `rlimit`. If a lower cap is in force, this fails and it stays.
        unsafe { libc::setrlimit(resource, &libc::rlimit { rlim_cur: bytes, rlim_max: bytes }) };
    }
}

pub fn serve() -> Result<(), String> {
    let (requests, incoming) = mpsc::channel();
    std::thread::spawn(move || {
        std::io::stdin().lock().lines().map_while(Result::ok).for_each(|line| drop(requests.send(line)));
        std::process::exit(0);
    });
    std::thread::spawn(|| {
        loop {
            std::thread::sleep(Duration::from_millis(250));
            let started = STARTED.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(seconds) = started.map(|start| start.elapsed().as_secs()).filter(|&seconds| seconds > 0) {
                let Progress { stage, done, total, .. } = Progress::now();
                let steps = if total > 1 { format!(", {done} of {total}") } else { String::new() };
                send(
                    &json!({"event": "progress", "text": format!("{}{steps} ({seconds} s)", if stage.is_empty() { "evaluating" } else { stage })}),
                );
            }
        }
    });
    cap_memory(Caps::from_environment()?.megabytes);
    let mut session = Session::new(Mode::Full, display::export);
    for line in incoming {
        let request: Value = serde_json::from_str(&line).map_err(|error| error.to_string())?;
        *STARTED.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        let error = run(&mut session, &request).err();
        *STARTED.lock().unwrap_or_else(PoisonError::into_inner) = None;
        send(&json!({"event": "done", "error": error}));
    }
    Ok(())
}

fn run(session: &mut Session, request: &Value) -> Result<(), Value> {
    session.mode = Mode::Replay;
    for definition in request["replay"].as_array().into_iter().flatten().filter_map(Value::as_str) {
        // It ran before, from the same state.
        let _ = session.run(definition, |_, _| Ok(()));
    }
    session.mode = Mode::Full;
    let code = request["code"].as_str().unwrap_or_default();
    let result = session.run(code, |outcome, text| {
        match outcome {
            Outcome::Defined(name, value) => {
                send(&json!({"event": "defined", "name": name, "text": text, "description": value.description()}))
            }
            Outcome::Shows(value) => display::outputs(&value)?.iter().try_for_each(|output| {
                bundle(output).map(|content| send(&json!({"event": "display", "content": content})))
            })?,
        }
        Ok(())
    });
    result.map_err(|error| json!({"ename": "Error", "evalue": error.message, "traceback": error.render(code, true).lines().collect::<Vec<_>>()}))
}

/// An untrusted notebook skips SVG, so a picture comes as PNG too. HTML and LaTeX would outrank
/// both, so they never share a bundle with a picture.
fn bundle(output: &Output) -> Result<Value, String> {
    let mut content = json!({"data": {"text/plain": output.text()}, "metadata": {}});
    match output {
        Output::Formula(formula) if formula.latex.len() <= LONGEST_LATEX => {
            content["data"]["text/latex"] = format!("$\\displaystyle {}$", formula.latex).into()
        }
        Output::Html(_, html) => content["data"]["text/html"] = html[..].into(),
        Output::Picture(_, draw) => {
            let picture = draw().map_err(|error| error.to_string())?;
            content["data"]["image/svg+xml"] = picture.svg().into();
            content["data"]["image/png"] = BASE64_STANDARD.encode(raster::png(&picture)?).into();
            content["metadata"]["image/png"] = json!({"width": picture.size()[0], "height": picture.size()[1]});
        }
        Output::Text(_) | Output::Formula(_) => (),
    }
    Ok(content)
}
