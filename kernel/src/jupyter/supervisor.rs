//! Running cells in a worker process. FLINT cannot be interrupted, and aborts when memory runs
//! out, so the worker is killed or dies. The next one inherits the definitions without their values.

use std::process::Stdio;
use std::time::{Duration, Instant, SystemTime};

use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, Lines};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};

use super::interrupts::Interrupts;
use super::pipe::{Described, Order, Report, Task};

const MEMORY: &str = "CURVETOP_MEMORY_MB";
const SECONDS: &str = "CURVETOP_SECONDS";
pub const INTERRUPTED: &str = "Interrupted";

/// What one cell may use. Zero is no cap.
#[derive(Clone, Copy)]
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

pub enum Event {
    /// The content of a `display_data` message.
    Display(Value),
    /// A live picture, with all the definitions before it.
    Live {
        statement: String,
        definitions: Vec<Described>,
        setup: Value,
    },
    Progress(String),
}

/// Why a worker is given up.
enum Loss {
    Interrupted,
    TimedOut,
    /// With what it printed as it died.
    Died(String),
}

/// The time that a cell has left. It stands still while definitions are restored: they were within
/// the cap when they were made, and together they could exceed it on every attempt.
struct Clock {
    /// `None` without a cap.
    left: Option<Duration>,
    running_since: Option<Instant>,
}

impl Clock {
    fn stop(&mut self) {
        if let (Some(left), Some(since)) = (&mut self.left, self.running_since.take()) {
            *left = left.saturating_sub(since.elapsed());
        }
    }

    async fn expiry(&self) {
        match (self.left, self.running_since) {
            (Some(left), Some(since)) => tokio::time::sleep_until((since + left).into()).await,
            _ => std::future::pending().await,
        }
    }
}

struct Worker {
    process: Child,
    input: ChildStdin,
    output: Lines<BufReader<ChildStdout>>,
    /// How many definitions it has.
    known: usize,
}

pub struct Supervisor {
    /// Every definition that was made, in order.
    pub definitions: Vec<Described>,
    worker: Option<Worker>,
    caps: Caps,
    interrupts: Interrupts,
}

/// The content of an `error` message.
fn failure(name: &str, message: &str) -> Value {
    json!({"ename": name, "evalue": message, "traceback": [format!("\x1b[1;31merror:\x1b[0m {message}. Earlier definitions are kept.")]})
}

impl Worker {
    fn start() -> std::io::Result<Self> {
        let mut process =
            Command::from(crate::process::child("worker")?).kill_on_drop(true).stderr(Stdio::piped()).spawn()?;
        let (input, output) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        Ok(Self { process, input, output: BufReader::new(output).lines(), known: 0 })
    }

    async fn order(&mut self, task: Task, code: &str, definitions: &[Described]) {
        let inherited = definitions[self.known..].iter().map(|described| described.definition.clone()).collect();
        let order = Order { task, code: code.to_owned(), inherited };
        // If this fails the worker has died, and its output ends too.
        let _ = self.input.write_all(format!("{}\n", json!(order)).as_bytes()).await;
    }

    async fn next_report(&mut self) -> Result<Report, Loss> {
        let mut last_words = String::new();
        while let Ok(Some(line)) = self.output.next_line().await {
            match serde_json::from_str(&line) {
                Ok(report) => return Ok(report),
                Err(_) => last_words += &line,
            }
        }
        if let Some(mut errors) = self.process.stderr.take() {
            let _ = errors.read_to_string(&mut last_words).await;
        }
        Err(Loss::Died(last_words))
    }

    /// Follows an order to the cell's own result.
    async fn follow(
        &mut self,
        seconds: u64,
        definitions: &mut Vec<Described>,
        mut tell: impl FnMut(Event),
    ) -> Result<Result<(), Value>, Loss> {
        let mut clock = Clock { left: (seconds > 0).then(|| Duration::from_secs(seconds)), running_since: None };
        loop {
            let report = tokio::select! {
                biased;
                () = clock.expiry() => return Err(Loss::TimedOut),
                report = self.next_report() => report?,
            };
            match report {
                Report::Running => clock.running_since = Some(Instant::now()),
                Report::Restoring => clock.stop(),
                Report::Progress(text) => tell(Event::Progress(text)),
                Report::Defined(described) => definitions.push(described),
                Report::Display(content) => tell(Event::Display(content)),
                Report::Live { statement, setup, .. } => {
                    tell(Event::Live { statement, definitions: definitions.clone(), setup })
                }
                Report::Done => return Ok(Ok(())),
                Report::Failed(error) => return Ok(Err(error)),
            }
        }
    }
}

impl Supervisor {
    pub fn new(caps: Caps, interrupts: Interrupts) -> Self {
        Self { definitions: Vec::new(), worker: None, caps, interrupts }
    }

    /// Runs the code of a request that was `sent` at some moment. An error is the content of an
    /// `error` message.
    pub async fn run(
        &mut self,
        task: Task,
        code: &str,
        sent: SystemTime,
        tell: impl FnMut(Event),
    ) -> Result<(), Value> {
        if self.interrupts.take(sent) {
            return Err(self.error(Loss::Interrupted));
        }
        let mut worker =
            self.live_worker().map_err(|error| failure("WorkerError", &format!("cannot start a worker: {error}")))?;
        let exchange = async {
            worker.order(task, code, &self.definitions).await;
            worker.follow(self.caps.seconds, &mut self.definitions, tell).await
        };
        let ending = tokio::select! {
            ending = exchange => ending,
            () = self.interrupts.wait(sent) => Err(Loss::Interrupted),
        };
        match ending {
            Ok(result) => {
                self.worker = Some(Worker { known: self.definitions.len(), ..worker });
                result
            }
            Err(loss) => {
                let _ = worker.process.kill().await;
                Err(self.error(loss))
            }
        }
    }

    fn live_worker(&mut self) -> std::io::Result<Worker> {
        if let Some(mut worker) = self.worker.take()
            && matches!(worker.process.try_wait(), Ok(None))
        {
            return Ok(worker);
        }
        Worker::start()
    }

    fn error(&self, loss: Loss) -> Value {
        let Caps { megabytes, seconds } = self.caps;
        match loss {
            Loss::Interrupted => failure(INTERRUPTED, "interrupted"),
            Loss::TimedOut => {
                failure("TimeoutError", &format!("this cell ran past its limit of {seconds} s, set by {SECONDS}"))
            }
            Loss::Died(words) if ["alloc", "memory"].iter().any(|sign| words.to_lowercase().contains(sign)) => failure(
                "MemoryError",
                &format!("this cell ran out of memory; its limit is {megabytes} MB, set by {MEMORY}"),
            ),
            Loss::Died(_) => failure(
                "WorkerError",
                "the process that ran this cell was killed or crashed, perhaps for want of memory",
            ),
        }
    }
}
