//! The options of mining.

use std::ffi::{c_int, c_void};
use std::ops::ControlFlow;
use std::time::Duration;

use super::boundary::{choose, gaston_error, gaston_status, set};
use super::pattern::KINDS;
use crate::system::threads;
use crate::{Algorithm, Counting, Dedup, Error, Options, Progress, Support};

/// The order in which patterns are grown. All find the same patterns, in another order and numbering.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_algorithm {
    /// Paths, then free trees, then cyclic graphs. The default.
    GASTON_ALGORITHM_GASTON = 0,
    /// Rightmost extensions of minimum DFS codes, with a minimality test for each.
    GASTON_ALGORITHM_GSPAN = 1,
    /// gSpan, with rules that settle many extensions without the test.
    GASTON_ALGORITHM_GRED = 2,
}

/// How Gaston removes duplicate cyclic graphs. The other algorithms take only the default.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_dedup {
    /// Keep a graph only where it grows from its least spanning tree. The default.
    GASTON_DEDUP_SPANNING_TREE = 0,
    /// Keep a table of Nauty's canonical forms.
    GASTON_DEDUP_NAUTY = 1,
    /// Report the duplicates too, each with its right support.
    GASTON_DEDUP_NONE = 2,
}

/// How support is counted. The result is the same for all three.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_counting {
    /// Keep embedding lists while they fit in the memory limit, and recompute where they do not. The default.
    GASTON_COUNTING_AUTO = 0,
    /// Always keep embedding lists, and fail if they do not fit.
    GASTON_COUNTING_LISTS = 1,
    /// Keep no lists: the least memory, at several times the time.
    GASTON_COUNTING_RECOMPUTE = 2,
}

/// Told, on the calling thread, how many patterns have been delivered and roughly what fraction of the work is
/// done: at the start, then twenty times a second. It returns 0 to go on and anything else to cancel.
pub type gaston_progress_callback =
    Option<unsafe extern "C" fn(patterns: u64, fraction: f64, user_data: *mut c_void) -> c_int>;

/// What to mine, and how. Any number of threads may mine with it while none changes it.
#[derive(Clone, Default)]
pub struct gaston_options {
    pub(super) options: Options,
    progress: gaston_progress_callback,
    user_data: *mut c_void,
}

impl gaston_options {
    pub(super) fn report(&self, progress: &Progress) -> ControlFlow<()> {
        // SAFETY: whoever set the callback vouched for it and for its data.
        flow(
            self.progress.map_or(0, |callback| unsafe {
                callback(progress.patterns, progress.fraction, self.user_data)
            }),
        )
    }
}

/// What a callback's answer means.
pub(super) fn flow(answer: c_int) -> ControlFlow<()> {
    if answer == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// Runs a setter. `change` checks its argument before it assigns.
pub(super) fn change(
    options: Option<&mut gaston_options>,
    error: Option<&mut gaston_error>,
    change: impl FnOnce(&mut Options) -> crate::Result<()>,
) -> gaston_status {
    set(options, error, |options| change(&mut options.options))
}

/// Runs a setter that takes any value.
pub(super) fn assign(
    options: Option<&mut gaston_options>,
    error: Option<&mut gaston_error>,
    assign: impl FnOnce(&mut Options),
) -> gaston_status {
    change(options, error, |options| {
        assign(options);
        Ok(())
    })
}

/// Makes the default options. The caller frees them with `gaston_options_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_new() -> Box<gaston_options> {
    Box::default()
}

/// Frees options that no other thread is using.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_free(options: Option<Box<gaston_options>>) {
    drop(options);
}

/// Sets the least support as a number of graphs, at least 1. The default is 10%. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_support(
    options: Option<&mut gaston_options>,
    graphs: u64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        Support::Count(graphs).check_minimum().map(|support| options.support = support)
    })
}

/// Sets the least support as a percentage, above 0 and at most 100, which is rounded up to a count.
/// Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_support_percent(
    options: Option<&mut gaston_options>,
    percent: f64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        Support::Percent(percent).check_minimum().map(|support| options.support = support)
    })
}

/// Sets the most general `gaston_kind` to mine. The default, `GASTON_KIND_CYCLIC`, mines all.
/// Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_kind(
    options: Option<&mut gaston_options>,
    kind: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| choose(kind, &KINDS, "gaston_kind").map(|kind| options.kind = kind))
}

/// Sets the fewest vertices of a reported pattern, at least 1. The default is 2. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_min_vertices(
    options: Option<&mut gaston_options>,
    vertices: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        (vertices > 0)
            .then(|| options.min_vertices = vertices)
            .ok_or_else(|| Error::argument("a pattern has at least 1 vertex"))
    })
}

/// Sets the most vertices of a pattern. The default, 0, is no limit. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_max_vertices(
    options: Option<&mut gaston_options>,
    vertices: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| options.max_vertices = (vertices > 0).then_some(vertices))
}

/// Ends a run with `GASTON_LIMIT_REACHED` if there are more patterns. The default, 0, is no limit.
/// Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_max_patterns(
    options: Option<&mut gaston_options>,
    patterns: u64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| options.max_patterns = (patterns > 0).then_some(patterns))
}

/// Ends a run with `GASTON_LIMIT_REACHED` after this time. The default, 0, is no limit.
/// Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_timeout(
    options: Option<&mut gaston_options>,
    seconds: f64,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        let timeout = Duration::try_from_secs_f64(seconds)
            .map_err(|_| Error::argument("the timeout must be a finite number of seconds, not below 0"))?;
        options.timeout = (seconds > 0.0).then_some(timeout);
        Ok(())
    })
}

/// Sets the threads that search, at most 1024. The default, 0, takes every core available.
/// Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_threads(
    options: Option<&mut gaston_options>,
    threads: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| threads::resolve(threads).map(|_| options.threads = threads))
}

/// Sets the most bytes for the database, the search and a collected result together. The default, 0, follows
/// the memory available. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_memory_limit(
    options: Option<&mut gaston_options>,
    bytes: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| options.memory_limit = (bytes > 0).then_some(bytes))
}

/// Sets the `gaston_algorithm`. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_algorithm(
    options: Option<&mut gaston_options>,
    algorithm: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        choose(algorithm, &[Algorithm::Gaston, Algorithm::Gspan, Algorithm::Gred], "gaston_algorithm")
            .map(|algorithm| options.algorithm = algorithm)
    })
}

/// Sets the `gaston_dedup`. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_dedup(
    options: Option<&mut gaston_options>,
    dedup: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        choose(dedup, &[Dedup::SpanningTree, Dedup::Nauty, Dedup::None], "gaston_dedup")
            .map(|dedup| options.dedup = dedup)
    })
}

/// Sets the `gaston_counting`. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_counting(
    options: Option<&mut gaston_options>,
    counting: i32,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    change(options, error, |options| {
        let ways = [Counting::Auto, Counting::Lists, Counting::Recompute];
        choose(counting, &ways, "gaston_counting").map(|counting| options.counting = counting)
    })
}

/// Sets whether each pattern lists the graphs that hold it. By default it does not. Changes `options`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_options_set_graph_ids(
    options: Option<&mut gaston_options>,
    wanted: bool,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    assign(options, error, |options| options.graph_ids = wanted)
}

/// Sets the progress callback; NULL removes it. `user_data` is only passed on, and must stay valid for as long
/// as runs use these options. Changes `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_options_set_progress(
    options: Option<&mut gaston_options>,
    callback: gaston_progress_callback,
    user_data: *mut c_void,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    set(options, error, |options| {
        (options.progress, options.user_data) = (callback, user_data);
        Ok(())
    })
}
