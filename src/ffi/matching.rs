//! Matching patterns against a database.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;
use std::time::Instant;

use super::boundary::{self, array, call, choose, gaston_error, gaston_status, lend, required};
use super::database::{gaston_database, gaston_read_options, or_default};
use super::options::gaston_options;
use super::result::gaston_result;
use crate::{Database, Detail, Error, MatchOptions, Matcher, Matches, Options, Outcome, Progress, Result};

/// How much matching finds out about each pattern. Each level includes the ones before it.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_detail {
    /// The number of graphs that hold it.
    GASTON_DETAIL_SUPPORT = 0,
    /// Which graphs those are.
    GASTON_DETAIL_GRAPH_IDS = 1,
    /// How often it occurs in each. From here on every occurrence is visited.
    GASTON_DETAIL_COUNTS = 2,
    /// Where each occurrence lies.
    GASTON_DETAIL_EMBEDDINGS = 3,
}

/// Patterns that are ready to be matched. It never changes, so any number of threads may use it at once.
pub struct gaston_matcher(Matcher);

/// Where patterns occur in a database. It never changes, so any number of threads may read it.
pub struct gaston_matches(pub(super) Matches);

/// The limits and the progress callback of `options`.
pub(super) fn watch(options: Option<&gaston_options>) -> (MatchOptions, impl FnMut(f64) -> ControlFlow<()>) {
    let (options, start) = (options.cloned().unwrap_or_default(), Instant::now());
    let Options { threads, memory_limit, whole_rings, .. } = options.options;
    let progress =
        move |fraction| options.report(&Progress { patterns: 0, fraction, elapsed: start.elapsed() });
    (MatchOptions { threads, memory_limit, whole_rings, ..Default::default() }, progress)
}

/// Gives a handle, or NULL for work that was cancelled.
fn unless_cancelled<T>(out: &mut MaybeUninit<Option<Box<T>>>, made: Option<T>) -> Outcome {
    if out.write(made.map(Box::new)).is_some() { Outcome::Complete } else { Outcome::Cancelled }
}

fn make_patterns(
    patterns: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
    make: impl FnOnce() -> Result<Database>,
) -> gaston_status {
    call(error, || {
        required(patterns, "patterns")?.write(Box::new(gaston_database(make()?)));
        Ok(())
    })
}

/// Loads patterns, each as a graph, from a file of any `gaston_output_format`, a list of codes, or anything that
/// `gaston_database_from_path` reads. The caller frees `*patterns` with `gaston_database_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_patterns_from_path(
    path: *const c_char,
    options: Option<&gaston_read_options>,
    patterns: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_patterns(patterns, error, || {
        // SAFETY: the header requires a C string.
        Database::open_patterns(unsafe { boundary::path(path, "path") }?, &or_default(options))
    })
}

/// As `gaston_patterns_from_path`, from the contents of a file in memory; `data` is not needed afterwards. The
/// caller frees `*patterns` with `gaston_database_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_patterns_from_buffer(
    data: *const c_void,
    size: usize,
    options: Option<&gaston_read_options>,
    patterns: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_patterns(patterns, error, || {
        // SAFETY: the header requires `size` bytes.
        Database::read_patterns(
            unsafe { array(data.cast::<u8>(), size, "data") }?,
            "buffer",
            &or_default(options),
        )
    })
}

/// Copies the patterns of a result that was mined from `database`, each as a graph. The caller frees `*patterns`
/// with `gaston_database_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_patterns_from_result(
    result: Option<&gaston_result>,
    database: Option<&gaston_database>,
    patterns: Option<&mut MaybeUninit<Box<gaston_database>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_patterns(patterns, error, || {
        Database::from_patterns(required(result, "result")?.0.iter(), &required(database, "database")?.0)
    })
}

/// Prepares each graph of `patterns`, which must be connected, as a pattern. They may come from a
/// `gaston_patterns_from_` function or from a builder, and are not needed afterwards. Of `options`, only the
/// threads, the memory limit and the progress callback count, and `gaston_options_set_whole_rings`, which the matcher
/// keeps. After a cancel `*matcher` is NULL. The caller frees it with `gaston_matcher_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matcher_new(
    patterns: Option<&gaston_database>,
    options: Option<&gaston_options>,
    matcher: Option<&mut MaybeUninit<Option<Box<gaston_matcher>>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let ((options, progress), out) = (watch(options), required(matcher, "matcher")?);
        let made = Matcher::new(&required(patterns, "patterns")?.0, &options, progress)?;
        Ok(unless_cancelled(out, made.map(gaston_matcher)))
    })
}

/// Frees a matcher that no other thread is using. What it found stays valid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matcher_free(matcher: Option<Box<gaston_matcher>>) {
    drop(matcher);
}

/// Finds the patterns in a database, to one `gaston_detail`. Labels are compared by value, and `options` count as
/// for `gaston_matcher_new`. After a cancel `*matches` is NULL. The caller frees it with `gaston_matches_free`.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_match(
    matcher: Option<&gaston_matcher>,
    database: Option<&gaston_database>,
    detail: i32,
    options: Option<&gaston_options>,
    matches: Option<&mut MaybeUninit<Option<Box<gaston_matches>>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    const DETAILS: [Detail; 4] = [Detail::Support, Detail::GraphIds, Detail::Counts, Detail::Embeddings];
    call(error, || {
        let ((mut options, progress), out) = (watch(options), required(matches, "matches")?);
        options.detail = choose(detail, &DETAILS, "gaston_detail")?;
        let made =
            required(matcher, "matcher")?.0.run(&required(database, "database")?.0, &options, progress)?;
        Ok(unless_cancelled(out, made.map(gaston_matches)))
    })
}

/// Frees matches that no other thread is using. What they lent becomes invalid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matches_free(matches: Option<Box<gaston_matches>>) {
    drop(matches);
}

/// Lends the support of each pattern, for as long as the matches live. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matches_supports(
    matches: Option<&gaston_matches>,
    supports: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(matches, supports, count, |matches| matches.0.supports())
}

/// Runs a function that lends an array that only some details have, and its length or its `starts`.
fn lend_detail<T, E>(
    matches: Option<&gaston_matches>,
    (items, extent): (Option<&mut MaybeUninit<*const T>>, Option<&mut MaybeUninit<E>>),
    error: Option<&mut gaston_error>,
    read: impl FnOnce(&Matches) -> Option<(&[T], E)>,
) -> gaston_status {
    call(error, || {
        let found = read(&required(matches, "matches")?.0);
        let found = found.ok_or_else(|| Error::argument("the matches lack this detail, or this pattern"))?;
        let (items, extent) = (required(items, "output")?, required(extent, "output")?);
        items.write(found.0.as_ptr());
        extent.write(found.1);
        Ok(())
    })
}

/// Lends the graphs that hold each pattern, for as long as the matches live. Those of pattern `i` ascend from
/// `ids[starts[i]]` to just before `ids[starts[i + 1]]`. With `gaston_matches_counts`, these are the
/// graph-by-pattern feature matrix in compressed sparse column form. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matches_graph_ids(
    matches: Option<&gaston_matches>,
    ids: Option<&mut MaybeUninit<*const u32>>,
    starts: Option<&mut MaybeUninit<*const usize>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    lend_detail(matches, (ids, starts), error, |matches| {
        Some((matches.graph_ids()?, matches.starts()?.as_ptr()))
    })
}

/// Lends, for each of the graph ids, the number of occurrences: the distinct subgraphs that equal the pattern.
/// They are valid for as long as the matches live. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matches_counts(
    matches: Option<&gaston_matches>,
    counts: Option<&mut MaybeUninit<*const u64>>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    lend_detail(matches, (counts, count), error, |matches| {
        matches.counts().map(|counts| (counts, counts.len()))
    })
}

/// Lends one embedding for each occurrence of a pattern, end to end in the order of its graph ids, for as long as
/// the matches live. An embedding gives, for each pattern vertex, the input's id of the vertex that it lies on;
/// `count` is the number of ids in all. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_matches_embeddings(
    matches: Option<&gaston_matches>,
    pattern: usize,
    vertices: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    lend_detail(matches, (vertices, count), error, |matches| {
        matches.embeddings(pattern).map(|ids| (ids, ids.len()))
    })
}
