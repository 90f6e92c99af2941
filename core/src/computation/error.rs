//! The one error type.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// Why there is no answer. The text names the cause and, where it can, the cure.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input is not a curve, or the question has no answer for it.
    Undefined(String),
    /// There may be an answer, but it lies past a limit or could not be proved.
    Refused(String),
}

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (Self::Undefined(text) | Self::Refused(text)) = self;
        f.write_str(text)
    }
}

impl std::error::Error for Error {}

pub(crate) fn undefined<T>(text: impl Into<String>) -> Result<T> {
    Err(Error::Undefined(text.into()))
}

/// Leaves a computation from any depth. Refinement happens inside comparisons and lazy numbers,
/// where a `Result` would infect every signature, so a refusal unwinds to [`attempt`] instead.
pub(crate) fn refuse(text: impl Into<String>) -> ! {
    resume_unwind(Box::new(Error::Refused(text.into())))
}

/// Runs a computation that may [`refuse`]. Every public entry that refines goes through here.
pub(crate) fn attempt<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    crate::computation::progress::start();
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| match cause.downcast::<Error>() {
        Ok(error) => Err(*error),
        Err(bug) => resume_unwind(bug),
    })
}
