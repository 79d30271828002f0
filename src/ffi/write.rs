//! Writing patterns and matches as text, through a callback.

use std::ffi::{c_char, c_int, c_void};
use std::io::{self, Write};
use std::mem::MaybeUninit;
use std::ops::ControlFlow;

use super::boundary::{array, call, choose, gaston_error, gaston_status, required};
use super::database::gaston_database;
use super::matching::gaston_matches;
use super::mine::gaston_summary;
use super::options::gaston_options;
use crate::{Error, MatchFormat, MatchReport, OutputFormat, Pattern, PatternWriter, Progress, Result, Sink};

/// A layout of pattern files.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_output_format {
    /// That of the original Gaston program.
    GASTON_OUTPUT_GASTON = 0,
    /// That of gSpan.
    GASTON_OUTPUT_GSPAN = 1,
    /// A header, and a row for each pattern with its minimum DFS code.
    GASTON_OUTPUT_CSV = 2,
    /// A JSON object on each line.
    GASTON_OUTPUT_JSONL = 3,
}

/// A layout for the result of matching. A matrix needs graph ids, and holds counts if there are any.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_match_format {
    /// A row for each pattern.
    GASTON_MATCH_CSV = 0,
    /// The same as JSON lines.
    GASTON_MATCH_JSONL = 1,
    /// The dense feature matrix, with a row for each graph.
    GASTON_MATCH_MATRIX_CSV = 2,
    /// The feature matrix for LIBSVM.
    GASTON_MATCH_LIBSVM = 3,
    /// The feature matrix in Matrix Market's coordinate form.
    GASTON_MATCH_MATRIX_MARKET = 4,
}

/// Takes the next `size` bytes of UTF-8 text, on the calling thread. They end anywhere, have no NUL after them,
/// and live until the callback returns. It returns 0, or anything else to end the call with `GASTON_IO_ERROR`.
pub type gaston_write_callback =
    Option<unsafe extern "C" fn(text: *const c_char, size: usize, user_data: *mut c_void) -> c_int>;

struct Stream {
    callback: unsafe extern "C" fn(*const c_char, usize, *mut c_void) -> c_int,
    user_data: *mut c_void,
    has_failed: bool,
}

impl Stream {
    fn new(callback: gaston_write_callback, user_data: *mut c_void) -> Result<Self> {
        Ok(Self { callback: required(callback, "callback")?, user_data, has_failed: false })
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the caller vouched for the callback and for its data.
        self.has_failed = self.has_failed
            || unsafe { (self.callback)(bytes.as_ptr().cast(), bytes.len(), self.user_data) } != 0;
        if self.has_failed { Err(io::Error::other("the write callback failed")) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn unwrapped(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(Error::from)
}

struct Reporting<'a>(PatternWriter<'a, Stream>, &'a gaston_options);

impl Sink for Reporting<'_> {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        self.0.pattern(pattern)
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.0.progress(progress)?;
        self.1.report(progress)
    }
}

/// Mines as `gaston_mine` does, and writes the patterns in one `gaston_output_format`. Unless `summary` is NULL or
/// the status is negative, the caller frees `*summary` with `gaston_summary_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_mine_to_text(
    database: Option<&gaston_database>,
    options: Option<&gaston_options>,
    format: i32,
    callback: gaston_write_callback,
    user_data: *mut c_void,
    summary: Option<&mut MaybeUninit<Box<gaston_summary>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    use OutputFormat::{Csv, Gaston, Gspan, Jsonl};
    call(error, || {
        let (database, options) = (&required(database, "database")?.0, options.cloned().unwrap_or_default());
        let format = choose(format, &[Gaston, Gspan, Csv, Jsonl], "gaston_output_format")?;
        let writer =
            PatternWriter::with_format(database, &options.options, format, Stream::new(callback, user_data)?);
        let mut sink = Reporting(writer, &options);
        let found = database.mine(&options.options, &mut sink)?;
        sink.0.finish().map_err(unwrapped)?;
        let outcome = found.outcome();
        summary.map(|summary| summary.write(Box::new(gaston_summary(found))));
        Ok(outcome)
    })
}

/// Writes matches in one `gaston_match_format`. `patterns` are those that the matcher was made from. `targets`
/// is NULL, or has a value for each graph, for the first column of LIBSVM. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_matches_write(
    matches: Option<&gaston_matches>,
    patterns: Option<&gaston_database>,
    format: i32,
    targets: *const f64,
    callback: gaston_write_callback,
    user_data: *mut c_void,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    use MatchFormat::{Csv, Jsonl, Libsvm, MatrixCsv, MatrixMarket};
    call(error, || {
        let (matches, patterns) = (&required(matches, "matches")?.0, &required(patterns, "patterns")?.0);
        let format = choose(format, &[Csv, Jsonl, MatrixCsv, Libsvm, MatrixMarket], "gaston_match_format")?;
        // SAFETY: the header requires a value for each graph.
        let targets =
            (!targets.is_null()).then(|| unsafe { array(targets, matches.graph_count(), "targets") });
        let report = MatchReport { matches, patterns, targets: targets.transpose()? };
        report.write(format, Stream::new(callback, user_data)?).map_err(unwrapped)
    })
}
