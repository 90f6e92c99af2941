//! Running cells in a worker process. FLINT cannot be interrupted, and aborts when memory runs
//! out, so the worker is killed or dies; the next one is told the definitions again.

use std::process::Stdio;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, Lines};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};
use tokio::sync::watch;

const MEMORY: &str = "CURVETOP_MEMORY_MB";
const SECONDS: &str = "CURVETOP_SECONDS";

/// What one cell may use. Zero is no cap.
pub struct Caps {
    pub megabytes: u64,
    seconds: u64,
}

impl Caps {
    pub fn from_environment() -> Result<Self, String> {
        let read = |name: &str, default: u64| {
            std::env::var(name).map_or(Ok(default), |text| {
                text.trim()
                    .parse::<u32>()
                    .map(u64::from)
                    .map_err(|_| format!("{name} must be a whole number, not \"{text}\""))
            })
        };
        Ok(Self { megabytes: read(MEMORY, 4096)?, seconds: read(SECONDS, 0)? })
    }
}

pub struct Definition {
    pub name: String,
    pub text: String,
    pub description: String,
}

pub enum Event {
    /// The content of a `display_data` message.
    Display(Value),
    Progress(String),
}

struct Worker {
    process: Child,
    input: ChildStdin,
    output: Lines<BufReader<ChildStdout>>,
    /// How many of the definitions it knows.
    known: usize,
}

pub struct Supervisor {
    /// Every definition that was made, in order.
    pub definitions: Vec<Definition>,
    worker: Option<Worker>,
    caps: Caps,
    interrupts: watch::Receiver<()>,
}

/// The content of an `error` message.
fn failure(name: &str, message: &str) -> Value {
    json!({"ename": name, "evalue": message, "traceback": [format!("\x1b[1;31merror:\x1b[0m {message}. Earlier definitions are kept.")]})
}

impl Worker {
    fn start() -> std::io::Result<Self> {
        // On Linux this name holds even after the program has been replaced by a newer one.
        let program = if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { std::env::current_exe()? };
        let mut command = Command::new(program);
        // A group of its own keeps a SIGINT for the kernel away from it.
        command.arg0("curvetop").arg("worker").process_group(0).kill_on_drop(true);
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let (input, output) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        Ok(Self { process, input, output: BufReader::new(output).lines(), known: 0 })
    }

    /// The cell's own result, or else what the worker printed as it died.
    async fn exchange(
        &mut self,
        code: &str,
        definitions: &mut Vec<Definition>,
        report: &mut impl FnMut(Event),
    ) -> Result<Result<(), Value>, String> {
        let replay: Vec<&str> = definitions[self.known..].iter().map(|definition| &definition.text[..]).collect();
        let mut last_words = String::new();
        // If this fails the worker has died, and its output ends too.
        let _ = self.input.write_all(format!("{}\n", json!({"replay": replay, "code": code})).as_bytes()).await;
        while let Ok(Some(line)) = self.output.next_line().await {
            let Ok(mut message) = serde_json::from_str::<Value>(&line) else {
                last_words += &line;
                continue;
            };
            let text = |key: &str| message[key].as_str().unwrap_or_default().to_owned();
            match message["event"].as_str() {
                Some("progress") => report(Event::Progress(text("text"))),
                Some("defined") => definitions.push(Definition {
                    name: text("name"),
                    text: text("text"),
                    description: text("description"),
                }),
                Some("display") => report(Event::Display(message["content"].take())),
                _ => {
                    self.known = definitions.len();
                    return Ok(Some(message["error"].take()).filter(Value::is_object).map_or(Ok(()), Err));
                }
            }
        }
        if let Some(mut errors) = self.process.stderr.take() {
            let _ = errors.read_to_string(&mut last_words).await;
        }
        Err(last_words)
    }
}

impl Supervisor {
    pub fn new(caps: Caps, interrupts: watch::Receiver<()>) -> Self {
        Self { definitions: Vec::new(), worker: None, caps, interrupts }
    }

    /// An error is the content of an `error` message.
    pub async fn run(&mut self, code: &str, mut report: impl FnMut(Event)) -> Result<(), Value> {
        // An interrupt that came while the kernel was idle is not for this cell.
        self.interrupts.mark_unchanged();
        let alive =
            self.worker.take().and_then(|mut worker| matches!(worker.process.try_wait(), Ok(None)).then_some(worker));
        let mut worker = alive
            .map_or_else(Worker::start, Ok)
            .map_err(|error| failure("WorkerError", &format!("cannot start a worker: {error}")))?;
        let Caps { megabytes, seconds } = self.caps;
        let error = tokio::select! {
            result = worker.exchange(code, &mut self.definitions, &mut report) => match result {
                Ok(result) => {
                    self.worker = Some(worker);
                    return result;
                }
                Err(words) if ["alloc", "memory"].iter().any(|sign| words.to_lowercase().contains(sign)) => {
                    failure("MemoryError", &format!("this cell ran out of memory; its limit is {megabytes} MB, set by {MEMORY}"))
                }
                Err(_) => failure("WorkerError", "the process that ran this cell was killed or crashed, perhaps for want of memory"),
            },
            _ = self.interrupts.changed() => failure("Interrupted", "interrupted"),
            () = tokio::time::sleep(Duration::from_secs(seconds)), if seconds > 0 => {
                failure("TimeoutError", &format!("this cell ran past its limit of {seconds} s, set by {SECONDS}"))
            }
        };
        let _ = worker.process.kill().await;
        Err(error)
    }
}
