//! Accounting against a memory limit.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::{Error, ErrorKind, Result};

/// Bytes in use, counted against a limit by all the threads of one call.
#[derive(Debug)]
pub(crate) struct Budget {
    limit: usize,
    used: AtomicUsize,
}

impl Budget {
    /// A budget of `limit` bytes, or of what the system has available.
    pub(crate) fn new(limit: Option<usize>) -> Self {
        Self { limit: limit.unwrap_or_else(super::available::default_limit), used: AtomicUsize::new(0) }
    }

    /// Takes `bytes` that the work cannot do without; `what` names them in the error.
    pub(crate) fn take(&self, bytes: usize, what: &str) -> Result<()> {
        if self.take_leaving(bytes, 0) { Ok(()) } else { Err(self.exceeded(what)) }
    }

    /// Takes `bytes` if `reserve` bytes stay free after that.
    pub(crate) fn take_leaving(&self, bytes: usize, reserve: usize) -> bool {
        let ceiling = self.limit.saturating_sub(reserve);
        let taken = |used: usize| used.checked_add(bytes).filter(|&total| total <= ceiling);
        self.used.fetch_update(Relaxed, Relaxed, taken).is_ok()
    }

    /// Takes `bytes` for something that only saves time, and is about to hold `total`. It leaves most of the memory
    /// to the search.
    pub(crate) fn take_spare(&self, bytes: usize, total: usize) -> bool {
        self.take_leaving(bytes, 12 * total)
    }

    pub(crate) fn give_back(&self, bytes: usize) {
        self.used.fetch_sub(bytes, Relaxed);
    }

    pub(crate) fn free(&self) -> usize {
        self.limit.saturating_sub(self.used.load(Relaxed))
    }

    pub(crate) fn exceeded(&self, what: &str) -> Error {
        let limit = match self.limit {
            bytes @ ..100_000 => format!("{bytes} bytes"),
            bytes => format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20)),
        };
        Error::new(ErrorKind::OutOfMemory, format!("{what} does not fit in the memory limit of {limit}"))
    }
}
