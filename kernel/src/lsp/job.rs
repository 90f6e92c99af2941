//! An analysis in the making. A thread takes in what a sketching process reports; when that dies in
//! a statement, the next one leaves the statement unknown. Dropping the job kills the process.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::time::{Duration, Instant};

use super::analysis::{Analysis, Report, State};
use super::sketch::Order;
use crate::process;

/// How long one job goes on evaluating statements.
const PATIENCE: Duration = Duration::from_secs(2);
const MOST_ABANDONED: usize = 10_000;

/// The statements that have taken too long, in any document, by their keys.
static ABANDONED: Mutex<BTreeSet<u64>> = Mutex::new(BTreeSet::new());

#[derive(Default)]
struct Control {
    process: Option<Child>,
    is_stopped: bool,
    /// Whether the text has changed since.
    is_outdated: bool,
    has_ended: bool,
}

#[derive(Default)]
struct Shared {
    analysis: RwLock<Analysis>,
    control: Mutex<Control>,
    changed: Condvar,
}

pub struct Job(Arc<Shared>);

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job {
    pub fn start(cells: Vec<String>) -> Self {
        let shared = Arc::new(Shared::default());
        let own = shared.clone();
        std::thread::spawn(move || {
            own.analyse(cells);
            locked(&own.control).has_ended = true;
            own.changed.notify_all();
        });
        Self(shared)
    }

    /// What is known so far.
    pub fn analysis(&self) -> RwLockReadGuard<'_, Analysis> {
        self.0.analysis.read().unwrap_or_else(PoisonError::into_inner)
    }

    /// The whole analysis of some cells.
    pub fn run(cells: Vec<String>) -> Analysis {
        let shared = Shared::default();
        shared.analyse(cells);
        shared.analysis.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for the end, up to a deadline.
    pub fn wait_until(&self, deadline: Instant) {
        self.wait(Some(deadline), |control| !control.has_ended);
    }

    /// Waits for the end, but not once the text has changed.
    pub fn wait_while_current(&self, deadline: Option<Instant>) {
        self.wait(deadline, |control| !control.has_ended && !control.is_outdated);
    }

    fn wait(&self, deadline: Option<Instant>, goes_on: fn(&mut Control) -> bool) {
        let control = locked(&self.0.control);
        match deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
            Some(time) => drop(self.0.changed.wait_timeout_while(control, time, goes_on)),
            None => drop(self.0.changed.wait_while(control, goes_on)),
        }
    }

    /// Does something unless the text has changed, and before anything is done for a later text.
    pub fn if_current(&self, action: impl FnOnce()) {
        let control = locked(&self.0.control);
        if !control.is_outdated {
            action();
        }
    }

    pub fn outdate(&self) {
        locked(&self.0.control).is_outdated = true;
        self.0.changed.notify_all();
    }

    pub fn stop(&self) {
        let mut control = locked(&self.0.control);
        control.is_stopped = true;
        if let Some(process) = &mut control.process {
            let _ = process.kill();
        }
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.stop();
    }
}

impl Shared {
    fn analysis(&self) -> RwLockWriteGuard<'_, Analysis> {
        self.analysis.write().unwrap_or_else(PoisonError::into_inner)
    }

    /// It ends, since a process that starts when the patience has run out evaluates nothing.
    fn analyse(&self, cells: Vec<String>) {
        let (started, mut order) = (Instant::now(), Order { cells, abandoned: BTreeSet::new(), patience: PATIENCE });
        loop {
            order.abandoned.clone_from(&locked(&ABANDONED));
            order.patience = PATIENCE.saturating_sub(started.elapsed());
            let fatal = self.launch(&order).and_then(|output| self.follow(output));
            self.reap();
            if locked(&self.control).is_stopped || self.analysis().state == State::Complete {
                return;
            }
            let Some(key) = fatal else {
                self.analysis().state = State::Failed;
                return;
            };
            let mut abandoned = locked(&ABANDONED);
            if abandoned.len() == MOST_ABANDONED {
                abandoned.clear();
            }
            abandoned.insert(key);
        }
    }

    /// `None` if the job was stopped, or no process can be started.
    fn launch(&self, order: &Order) -> Option<ChildStdout> {
        if locked(&self.control).is_stopped {
            return None;
        }
        let mut process = process::child("sketch").ok()?.stderr(Stdio::null()).spawn().ok()?;
        let (mut input, output) = process.stdin.take().zip(process.stdout.take()).expect("both are piped");
        // Diagnostics need this lock, so it was not held while the process started.
        let mut control = locked(&self.control);
        control.process = Some(process);
        if control.is_stopped {
            return None;
        }
        drop(control);
        // If this fails the process has died, and its output ends too.
        let _ = input.write_all(&serde_json::to_vec(order).expect("plain data"));
        Some(output)
    }

    /// Returns the key of the statement in which the process died, if it did.
    fn follow(&self, output: ChildStdout) -> Option<u64> {
        let mut evaluating = None;
        for line in BufReader::new(output).lines().map_while(Result::ok) {
            // FLINT prints why it aborts.
            let Ok(report) = serde_json::from_str(&line) else { continue };
            evaluating = if let Report::Evaluating(key) = report { Some(key) } else { None };
            self.analysis().take_in(report);
        }
        evaluating
    }

    fn reap(&self) {
        let Some(mut process) = locked(&self.control).process.take() else { return };
        let _ = process.kill();
        let _ = process.wait();
    }
}
