//! Threads that live for one call.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crossbeam_utils::thread::{Scope, ScopedJoinHandle};

use crate::error::{Error, ErrorKind, Result};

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
    scope(|scope| {
        let spawn = |_| scope.builder().stack_size(stack_bytes).spawn(|_| work()).ok();
        let helpers: Vec<_> = (1..threads).map_while(spawn).collect();
        work();
        helpers.into_iter().for_each(join);
    });
}

/// Runs `work` on a new thread while the calling thread runs `attend`, and joins it.
///
/// `attend` must make `work` end even if it leaves by a panic.
pub(crate) fn run_beside<T>(
    stack_bytes: usize,
    work: impl FnOnce() + Send,
    attend: impl FnOnce() -> T,
) -> Result<T> {
    scope(|scope| {
        let worker = scope.builder().stack_size(stack_bytes).spawn(|_| work());
        let worker = worker
            .map_err(|error| Error::new(ErrorKind::OutOfMemory, format!("cannot start a thread: {error}")))?;
        let result = attend();
        join(worker);
        Ok(result)
    })
}

/// The standard library's scope does not wait for its threads to end, only for their closures, and it leaves
/// a block behind on a C host's thread that valgrind reports.
fn scope<'a, T>(body: impl FnOnce(&Scope<'a>) -> T) -> T {
    crossbeam_utils::thread::scope(body).unwrap_or_else(|panic| resume_unwind(panic))
}

fn join(thread: ScopedJoinHandle<'_, ()>) {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic));
}

/// Locks a mutex even after a panic elsewhere; that panic reaches the caller when its thread is joined.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes items `0..count` on several threads, each with a scratch of its own, and hands them to `consume`
/// in order. The first error, in that order, ends the work.
pub(crate) fn make_in_order<S: Default, T: Send>(
    threads: usize,
    count: usize,
    make: impl Fn(&mut S, usize) -> Result<T> + Sync,
    consume: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    const STACK_BYTES: usize = 1 << 20;
    let next = AtomicUsize::new(0);
    let line = Mutex::new((BTreeMap::new(), 0, consume, Ok(())));
    run_on(threads.min(count), STACK_BYTES, || {
        let mut scratch = S::default();
        while let Some(index) = Some(next.fetch_add(1, Relaxed)).filter(|&index| index < count) {
            let item = make(&mut scratch, index);
            let (waiting, turn, consume, result) = &mut *lock(&line);
            waiting.insert(index, item);
            while let Some(item) = waiting.remove(turn).filter(|_| result.is_ok()) {
                *result = item.and_then(&mut *consume);
                *turn += 1;
            }
            if result.is_err() {
                return;
            }
        }
    });
    line.into_inner().unwrap_or_else(PoisonError::into_inner).3
}

/// Asks the threads of a call to give up.
#[derive(Debug, Default)]
pub(crate) struct StopFlag(AtomicBool);

impl StopFlag {
    pub(crate) fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    #[inline]
    pub(crate) fn is_raised(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// An error that unwinds a worker once the flag is up. Whoever raised the flag knows the real
    /// reason, and discards this one.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.is_raised() { Err(Error::argument("the work was stopped")) } else { Ok(()) }
    }
}
