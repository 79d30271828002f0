//! Mining into a result set, and its bulk accessors.

use std::mem::MaybeUninit;

use super::boundary::{call, gaston_error, gaston_status, get, lend, required};
use super::database::gaston_database;
use super::mine::gaston_summary;
use super::options::gaston_options;
use super::pattern::{gaston_edge, gaston_pattern};
use crate::{Error, Kind, PatternSet};

/// The patterns of one run. It never changes, so any number of threads may read it.
pub struct gaston_result(pub(super) PatternSet);

/// Mines as `gaston_mine` does, and keeps the patterns. After a cancel or a limit it keeps those found so far.
/// Unless the status is negative, the caller frees `*result` with `gaston_result_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_collect(
    database: Option<&gaston_database>,
    options: Option<&gaston_options>,
    result: Option<&mut MaybeUninit<Box<gaston_result>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (database, out, options) = (
            required(database, "database")?,
            required(result, "result")?,
            options.cloned().unwrap_or_default(),
        );
        let set = database.0.collect_with_progress(&options.options, |progress| options.report(progress))?;
        Ok(out.write(Box::new(gaston_result(set))).0.summary().outcome())
    })
}

/// Frees a result that no other thread is using. What it lent becomes invalid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_free(result: Option<Box<gaston_result>>) {
    drop(result);
}

/// Gives the number of patterns. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_size(
    result: Option<&gaston_result>,
    patterns: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    get(result, patterns, |result| result.0.len())
}

/// Gives a copy of the run's statistics. The caller frees it with `gaston_summary_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_summary(
    result: Option<&gaston_result>,
    summary: Option<&mut MaybeUninit<Box<gaston_summary>>>,
) -> gaston_status {
    get(result, summary, |result| Box::new(gaston_summary(result.0.summary().clone())))
}

/// Gives one pattern, which can be read for as long as the result lives. The caller frees `*pattern` with
/// `gaston_pattern_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_pattern<'a>(
    result: Option<&'a gaston_result>,
    index: usize,
    pattern: Option<&mut MaybeUninit<Box<gaston_pattern<'a>>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let found = required(result, "result")?.0.get(index);
        let found = found.ok_or_else(|| Error::argument(format!("the result has no pattern {index}")))?;
        required(pattern, "pattern")?.write(Box::new(gaston_pattern(found)));
        Ok(())
    })
}

/// Lends the support of each pattern, for as long as the result lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_supports(
    result: Option<&gaston_result>,
    supports: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(result, supports, count, |result| &result.0.supports)
}

/// Lends the `gaston_kind` of each pattern, for as long as the result lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_kinds(
    result: Option<&gaston_result>,
    kinds: Option<&mut MaybeUninit<*const i32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(result, kinds, count, |result| {
        let kinds: &[Kind] = &result.0.kinds;
        // SAFETY: `Kind` is `repr(i32)`.
        unsafe { std::slice::from_raw_parts(kinds.as_ptr().cast(), kinds.len()) }
    })
}

/// Runs a function that lends lists that lie end to end.
pub(super) fn lend_lists<H, T>(
    handle: Option<&H>,
    items: Option<&mut MaybeUninit<*const T>>,
    starts: Option<&mut MaybeUninit<*const usize>>,
    read: impl FnOnce(&H) -> (&[T], &[usize]),
) -> gaston_status {
    call(None, || {
        let (lists, items, starts) =
            (read(required(handle, "handle")?), required(items, "output")?, required(starts, "starts")?);
        items.write(lists.0.as_ptr());
        starts.write(lists.1.as_ptr());
        Ok(())
    })
}

/// Lends the vertex labels of all patterns, for as long as the result lives. Those of pattern `i` run from
/// `labels[starts[i]]` to just before `labels[starts[i + 1]]`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_vertex_labels(
    result: Option<&gaston_result>,
    labels: Option<&mut MaybeUninit<*const i32>>,
    starts: Option<&mut MaybeUninit<*const usize>>,
) -> gaston_status {
    lend_lists(result, labels, starts, |result| {
        (&result.0.vertex_labels.items, &result.0.vertex_labels.starts)
    })
}

/// Lends the edges of all patterns, as `gaston_result_vertex_labels` lends labels. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_edges(
    result: Option<&gaston_result>,
    edges: Option<&mut MaybeUninit<*const gaston_edge>>,
    starts: Option<&mut MaybeUninit<*const usize>>,
) -> gaston_status {
    lend_lists(result, edges, starts, |result| {
        (gaston_edge::from_rust(&result.0.edges.items), &result.0.edges.starts)
    })
}

/// Lends the graph ids of all patterns, as `gaston_result_vertex_labels` lends labels. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_result_graph_ids(
    result: Option<&gaston_result>,
    ids: Option<&mut MaybeUninit<*const u32>>,
    starts: Option<&mut MaybeUninit<*const usize>>,
) -> gaston_status {
    lend_lists(result, ids, starts, |result| (&result.0.graph_ids.items, &result.0.graph_ids.starts))
}
