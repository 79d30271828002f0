//! Parallel work whose results and progress reach the calling thread, in order.

use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::threads::{StopFlag, lock, run_beside, run_on};
use crate::error::Result;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(40);
const STACK_BYTES: usize = 1 << 20;
/// How many runs may wait for their turn, for each thread.
const RUNS_AHEAD: usize = 32;

/// Items `0..count`, to be shared out in runs of at most `largest`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Batches {
    pub(crate) count: usize,
    pub(crate) largest: usize,
    pub(crate) threads: usize,
}

/// The results that wait for their turn. A channel of the standard library would leave a block behind on a C
/// host's thread, which valgrind reports.
struct Line<T> {
    waiting: Mutex<(BTreeMap<usize, Result<T>>, usize)>,
    changed: Condvar,
    stop: StopFlag,
}

/// Stops the other threads when this one leaves by a panic, or in any case if `always` is set.
struct Close<'a, T> {
    line: &'a Line<T>,
    always: bool,
}

impl<T> Drop for Close<'_, T> {
    fn drop(&mut self) {
        if self.always || thread::panicking() {
            let _waiting = lock(&self.line.waiting);
            self.line.stop.raise();
            self.line.changed.notify_all();
        }
    }
}

/// Calls `make` for each run on other threads, each with a state from `start`. This thread hands the results to
/// `consume` in order, and tells `progress` the share that is done. It breaks if either did, and otherwise
/// ends with the first error in order.
pub(crate) fn run<S, T: Send>(
    Batches { count, largest, threads }: Batches,
    start: impl Fn() -> Result<S> + Sync,
    make: impl Fn(&mut S, Range<usize>, &StopFlag) -> Result<T> + Sync,
    mut consume: impl FnMut(T) -> Result<ControlFlow<()>>,
    progress: &mut dyn FnMut(f64) -> ControlFlow<()>,
) -> Result<ControlFlow<()>> {
    let size = (count / (threads * 16)).clamp(1, largest);
    let runs = count.div_ceil(size);
    let next = AtomicUsize::new(0);
    let line = &Line {
        waiting: Mutex::new((BTreeMap::new(), 0)),
        changed: Condvar::new(),
        stop: StopFlag::default(),
    };
    let work = || {
        let _close = Close { line, always: false };
        let mut state = start();
        while let Some(run) = Some(next.fetch_add(1, Relaxed)).filter(|&run| run < runs) {
            let is_early =
                |(_, turn): &mut (_, usize)| run >= *turn + threads * RUNS_AHEAD && !line.stop.is_raised();
            drop(line.changed.wait_while(lock(&line.waiting), is_early));
            if line.stop.is_raised() {
                return;
            }
            let items = run * size..count.min((run + 1) * size);
            let made = state
                .as_mut()
                .map_err(|error| error.clone())
                .and_then(|state| make(state, items, &line.stop));
            if made.is_err() {
                next.store(runs, Relaxed);
            }
            lock(&line.waiting).0.insert(run, made);
            line.changed.notify_all();
        }
    };
    let attend = || {
        let _close = Close { line, always: true };
        let (mut turn, mut report_at) = (0, Instant::now());
        loop {
            if Instant::now() >= report_at {
                if progress(turn as f64 / runs.max(1) as f64).is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                report_at = Instant::now() + PROGRESS_INTERVAL;
            }
            if turn == runs {
                return Ok(ControlFlow::Continue(()));
            }
            // Only a worker's panic raises the flag this early, and the join then resumes that panic.
            line.stop.check()?;
            let time = report_at.saturating_duration_since(Instant::now());
            let waited = line
                .changed
                .wait_timeout_while(lock(&line.waiting), time, |(waiting, _)| !waiting.contains_key(&turn));
            let mut waiting = waited.unwrap_or_else(PoisonError::into_inner).0;
            let Some(made) = waiting.0.remove(&turn) else { continue };
            turn += 1;
            waiting.1 = turn;
            drop(waiting);
            line.changed.notify_all();
            if consume(made?)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
    };
    run_beside(STACK_BYTES, || run_on(threads.min(runs), STACK_BYTES, work), attend)?
}
