//! Mining by callback, and the statistics of a run.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use super::boundary::{call, choose, gaston_error, gaston_status, get, required};
use super::database::gaston_database;
use super::options::{flow, gaston_options};
use super::pattern::{KINDS, gaston_pattern};
use crate::{Pattern, Progress, Sink, Summary};

/// Takes one pattern, on the calling thread. The pattern lives until the callback returns. It returns 0 to go on
/// and anything else to stop.
pub type gaston_pattern_callback =
    Option<unsafe extern "C" fn(pattern: &gaston_pattern<'_>, user_data: *mut c_void) -> c_int>;

/// The statistics of a run. It never changes, so any number of threads may read it.
pub struct gaston_summary(pub(super) Summary);

struct Callbacks {
    options: gaston_options,
    pattern: gaston_pattern_callback,
    user_data: *mut c_void,
}

impl Sink for Callbacks {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        // SAFETY: the caller of `gaston_mine` vouched for the callback and for its data.
        flow(
            self.pattern.map_or(0, |callback| unsafe { callback(&gaston_pattern(*pattern), self.user_data) }),
        )
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.options.report(progress)
    }
}

/// Finds every connected subgraph that occurs in enough graphs, and hands each to `callback`. The patterns and
/// their order are the same for every thread count and memory limit.
///
/// With a NULL `callback` the patterns are only counted. Unless `summary` is NULL or the status is negative,
/// the caller frees `*summary` with `gaston_summary_free`. Any thread; no other thread outlives the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_mine(
    database: Option<&gaston_database>,
    options: Option<&gaston_options>,
    callback: gaston_pattern_callback,
    user_data: *mut c_void,
    summary: Option<&mut MaybeUninit<Box<gaston_summary>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let options = options.cloned().unwrap_or_default();
        let mut sink = Callbacks { options: options.clone(), pattern: callback, user_data };
        let found = required(database, "database")?.0.mine(&options.options, &mut sink)?;
        let outcome = found.outcome();
        if let Some(summary) = summary {
            summary.write(Box::new(gaston_summary(found)));
        }
        Ok(outcome)
    })
}

/// Frees statistics that no other thread is using.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_free(summary: Option<Box<gaston_summary>>) {
    drop(summary);
}

/// Gives the number of patterns delivered. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_patterns(
    summary: Option<&gaston_summary>,
    patterns: Option<&mut MaybeUninit<u64>>,
) -> gaston_status {
    get(summary, patterns, |summary| summary.0.patterns())
}

/// Gives the least support of the run as a number of graphs. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_min_support(
    summary: Option<&gaston_summary>,
    graphs: Option<&mut MaybeUninit<u64>>,
) -> gaston_status {
    get(summary, graphs, |summary| summary.0.min_support())
}

/// Gives how often gSpan or gRed tested a DFS code for being minimal; 0 for Gaston. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_minimality_tests(
    summary: Option<&gaston_summary>,
    tests: Option<&mut MaybeUninit<u64>>,
) -> gaston_status {
    get(summary, tests, |summary| summary.0.minimality_tests())
}

/// Gives the number of frequent candidates that failed the minimality test; 0 for Gaston. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_duplicates(
    summary: Option<&gaston_summary>,
    duplicates: Option<&mut MaybeUninit<u64>>,
) -> gaston_status {
    get(summary, duplicates, |summary| summary.0.duplicates())
}

/// Gives the edges of the largest pattern delivered, or 0. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_max_edges(
    summary: Option<&gaston_summary>,
    edges: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    get(summary, edges, |summary| summary.0.max_edges())
}

/// Gives the number of patterns delivered that have one edge count and one `gaston_kind`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_summary_count(
    summary: Option<&gaston_summary>,
    edges: usize,
    kind: i32,
    patterns: Option<&mut MaybeUninit<u64>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let count = required(summary, "summary")?.0.count(edges, choose(kind, &KINDS, "gaston_kind")?);
        required(patterns, "patterns")?.write(count);
        Ok(())
    })
}
