//! Threads that live for one call.

use std::panic::resume_unwind;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::error::{Error, Result};

/// The most threads that one call takes.
pub(crate) const MAX_THREADS: usize = 1024;

/// The thread count for a request, where 0 asks for every core available.
pub(crate) fn resolve(requested: usize) -> Result<usize> {
    match requested {
        0 => Ok(thread::available_parallelism().map_or(1, |cores| cores.get().min(MAX_THREADS))),
        1..=MAX_THREADS => Ok(requested),
        _ => Err(Error::argument(format!("the thread count must be at most {MAX_THREADS}"))),
    }
}

/// Runs `work` on the calling thread and on up to `threads - 1` others, and joins them all.
///
/// `work` must draw from a common queue: when the system refuses a thread, the others do its share.
pub(crate) fn run_on(threads: usize, stack_bytes: usize, work: impl Fn() + Sync) {
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(stack_bytes).spawn_scoped(scope, &work).ok();
        let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
        work();
        // The end of a scope waits for the closures only; `join` waits for the threads themselves.
        let results: Vec<_> = helpers.into_iter().map(thread::ScopedJoinHandle::join).collect();
        results.into_iter().for_each(|result| result.unwrap_or_else(|panic| resume_unwind(panic)));
    });
}

/// Locks a mutex even after a panic elsewhere; that panic reaches the caller when its thread is joined.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
