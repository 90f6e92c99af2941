//! What the running computation is doing, for a front end to poll from another thread.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

static STAGE: Mutex<&'static str> = Mutex::new("");
static DONE: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);

/// A snapshot of the stage that the process began last. It is advice, and affects no result.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words; empty before anything has begun.
    pub stage: &'static str,
    /// The steps of this stage that are finished.
    pub done: usize,
    /// The steps of this stage, or 0 if they are not counted.
    pub total: usize,
}

impl Progress {
    /// The progress at this moment.
    pub fn now() -> Self {
        let total = TOTAL.load(Relaxed);
        Self {
            stage: *STAGE.lock().unwrap_or_else(PoisonError::into_inner),
            done: DONE.load(Relaxed).min(total),
            total,
        }
    }
}

/// Announces a stage, unless it is part of one step of a parallel stage.
pub(crate) fn begin(stage: &'static str, total: usize) {
    if rayon::current_thread_index().is_none() {
        *STAGE.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        DONE.store(0, Relaxed);
        TOTAL.store(total, Relaxed);
    }
}

/// A computation stays on its own thread for this long, since a small one ends before other
/// threads would have woken. Results do not depend on it.
const ALONE: Duration = Duration::from_millis(6);

thread_local! {
    static STARTED: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Marks the start of a computation on this thread.
pub(crate) fn start() {
    STARTED.set(Some(Instant::now()));
}

/// A stage that maps `step` over `items` on all cores, and keeps their order.
pub(crate) fn map<'a, T: Sync, U: Send>(
    stage: &'static str,
    items: &'a [T],
    step: impl Fn(&'a T) -> U + Sync,
) -> Vec<U> {
    let outermost = rayon::current_thread_index().is_none();
    begin(stage, items.len());
    let counted = |item| {
        let result = step(item);
        DONE.fetch_add(outermost.into(), Relaxed);
        result
    };
    let stays = |_: &&T| items.len() < 2 || STARTED.get().is_some_and(|start| start.elapsed() < ALONE);
    let mut results: Vec<U> = items.iter().take_while(stays).map(counted).collect();
    if results.len() < items.len() {
        results.par_extend(items[results.len()..].par_iter().with_max_len(1).map(counted));
    }
    results
}
