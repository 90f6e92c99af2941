//! The process that runs cells. It ends when its input does, even in the middle of a cell.

use std::collections::HashMap;
use std::io::{BufRead, Write};
use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use curvetop_core::Progress;

use super::bundle::{bundle, error_content};
use super::pipe::{Commission, Described, Order, Report, Task};
use super::supervisor::Caps;
use crate::display;
use crate::language::diagnostic::{Diagnostic, Span};
use crate::language::parser::parse;
use crate::session::exploration::Exploration;
use crate::session::fault::{Fallible, Fault};
use crate::session::value::Value;
use crate::session::{Mode, Outcome, Session, guarded};

/// What the progress line tells of the running cell.
struct Activity {
    started: Instant,
    /// The name whose definition is being restored.
    restoring: Option<String>,
}

/// Its lock keeps a line of progress from following the cell's end.
static ACTIVITY: Mutex<Option<Activity>> = Mutex::new(None);

fn activity() -> MutexGuard<'static, Option<Activity>> {
    ACTIVITY.lock().unwrap_or_else(PoisonError::into_inner)
}

fn send(report: &Report) {
    let line = serde_json::to_string(report).expect("plain data");
    if writeln!(std::io::stdout(), "{line}").is_err() {
        std::process::exit(0);
    }
}

pub fn serve() -> Result<(), String> {
    let (orders, incoming) = mpsc::channel();
    std::thread::spawn(move || {
        std::io::stdin().lock().lines().map_while(Result::ok).for_each(|line| drop(orders.send(line)));
        std::process::exit(0);
    });
    std::thread::spawn(report_progress);
    crate::process::cap_memory(Caps::from_environment()?.megabytes);
    let mut session = Session::new(Mode::Full, display::export);
    session.on_restore = note_restoring;
    let mut explorations = Explorations::new();
    for line in incoming {
        let Order { task, code, inherited } = serde_json::from_str(&line).map_err(|error| error.to_string())?;
        for definition in inherited {
            session.inherit(definition);
        }
        *activity() = Some(Activity { started: Instant::now(), restoring: None });
        send(&Report::Running);
        let result = match task {
            Task::Cell => run_cell(&mut session, &code),
            Task::Expression => run_expression(&session, &code, show),
            Task::Document => run_call(&mut session, &code, display::json),
            Task::Brief => run_call(&mut session, &code, |value| display::brief_json(value).map_err(Fault::message)),
            Task::Frame => run_frame(&session, &code, &mut explorations),
        };
        *activity() = None;
        send(&result.map_or_else(|error| Report::Failed(error_content(error, &code)), |()| Report::Done));
    }
    Ok(())
}

fn note_restoring(name: Option<&str>) {
    send(&if name.is_some() { Report::Restoring } else { Report::Running });
    if let Some(activity) = activity().as_mut() {
        activity.restoring = name.map(str::to_owned);
    }
}

fn report_progress() {
    loop {
        std::thread::sleep(Duration::from_millis(250));
        let activity = activity();
        let Some(Activity { started, restoring }) = activity.as_ref() else { continue };
        let seconds = started.elapsed().as_secs();
        if seconds == 0 {
            continue;
        }
        let Progress { stage, done, total, .. } = Progress::now();
        let restoring = restoring.as_ref().map_or(String::new(), |name| format!("restoring {name}: "));
        let stage = if stage.is_empty() { "evaluating" } else { stage };
        let steps = if total > 1 { format!(", {done} of {total}") } else { String::new() };
        send(&Report::Progress(format!("{restoring}{stage}{steps} ({seconds} s)")));
    }
}

fn run_cell(session: &mut Session, code: &str) -> Result<(), Diagnostic> {
    session.run(code, |outcome, statement| match outcome {
        Outcome::Defined(definition, value) => {
            // The supervisor must hear of every definition, since they refer to each other by index.
            let description = guarded(|| value.description()).unwrap_or_else(|_| value.kind().to_owned());
            send(&Report::Defined(Described { definition, description }));
            Ok(())
        }
        Outcome::Shows(value) => show(&value, statement),
    })
}

fn run_call(session: &mut Session, code: &str, write: fn(&Value) -> Result<String, String>) -> Result<(), Diagnostic> {
    session.recent.get_or_insert_default();
    run_expression(session, code, |value, _| {
        send(&Report::Display(serde_json::from_str(&write(value)?).expect("JSON that was just written")));
        Ok(())
    })
}

/// `show` gets the value and its text.
fn run_expression(
    session: &Session,
    code: &str,
    show: impl FnOnce(&Value, &str) -> Result<(), String>,
) -> Result<(), Diagnostic> {
    let statements: Vec<_> = parse(code).into_iter().collect::<Result<_, _>>().map_err(|error| error.0)?;
    let [statement] = &statements[..] else {
        return Err(Span { start: 0, end: code.len() }.error("expected one expression"));
    };
    let span = statement.node.span;
    let evaluate_and_show = || {
        let evaluated = session.evaluate(statement, code);
        if evaluated.defines.is_some() {
            return Err(span.error("expected an expression, but this is a definition"));
        }
        show(&evaluated.value?, span.text(code)).map_err(|message| span.error(message))
    };
    guarded(evaluate_and_show).map_err(|message| span.error(message))?
}

/// By their statement and the number of definitions before it.
type Explorations = HashMap<(String, usize), Rc<Exploration>>;

fn run_frame(session: &Session, code: &str, explorations: &mut Explorations) -> Result<(), Diagnostic> {
    let draw = || -> Fallible<serde_json::Value> {
        let Commission { statement, known, wish } = serde_json::from_str(code)?;
        let key = (statement, known);
        if !explorations.contains_key(&key) {
            let parsed = parse(&key.0).pop().and_then(Result::ok).ok_or("the statement cannot be read")?;
            let value = session.value_among(known, &parsed.node, &key.0).map_err(|error| error.message)?;
            let Value::Exploration(exploration) = value.bare() else { return Err(value.mismatch("a live picture")) };
            explorations.insert(key.clone(), exploration.clone());
        }
        wish.frame(&explorations[&key])
    };
    let frame = guarded(draw).and_then(|frame| frame.map_err(Fault::message));
    send(&Report::Display(frame.map_err(|message| Span::default().error(message))?));
    Ok(())
}

fn show(value: &Value, statement: &str) -> Result<(), String> {
    for output in display::outputs(value)? {
        for output in output.with_notes()? {
            send(&Report::Display(bundle(output, statement)?));
        }
    }
    if let Value::Exploration(exploration) = value.bare() {
        let setup = display::setup(exploration).map_err(Fault::message)?;
        send(&Report::Live { statement: statement.to_owned(), setup, viewer: display::VIEWER.to_owned() });
    }
    Ok(())
}
