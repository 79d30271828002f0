//! Canonical codes.

use std::ffi::{CString, c_char, c_int, c_void};
use std::mem::MaybeUninit;

use super::boundary::{array, call, choose, gaston_error, gaston_status, get, lend, required, string};
use super::database::gaston_database;
use super::graph::{gaston_graph, make_graph};
use super::matching::watch;
use super::options::{flow, gaston_options};
use crate::formats::no_numbers;
use crate::{Code, CodeKind, CodeOptions, Graph, Outcome, Result};

/// One of the four codes.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_code_kind {
    /// For paths.
    GASTON_CODE_PATH = 0,
    /// For free trees, paths included.
    GASTON_CODE_TREE = 1,
    /// For connected graphs with few cycles.
    GASTON_CODE_SPANNING = 2,
    /// For connected graphs: gSpan's minimum DFS code.
    GASTON_CODE_DFS = 3,
}

fn code_kind(constant: i32) -> Result<CodeKind> {
    choose(constant, &CodeKind::ALL, "gaston_code_kind")
}

/// A code of a connected graph. Canonical codes of one kind have equal texts exactly for isomorphic graphs, in
/// every release. It never changes, so any number of threads may use it.
pub struct gaston_code {
    code: Code,
    text: CString,
    numbers: Option<Vec<i32>>,
}

fn make_code(
    out: Option<&mut MaybeUninit<Box<gaston_code>>>,
    error: Option<&mut gaston_error>,
    make: impl FnOnce() -> Result<Code>,
) -> gaston_status {
    call(error, || {
        let (out, code) = (required(out, "code")?, make()?);
        let text = CString::new(code.to_string()).unwrap_or_default();
        out.write(Box::new(gaston_code { text, numbers: code.numbers(), code }));
        Ok(())
    })
}

/// Computes the canonical code of one `gaston_code_kind`. A graph that is empty, disconnected or of the wrong
/// class is an invalid argument, and one that passes a limit on work is unsupported. The caller frees `*code`
/// with `gaston_code_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_new(
    graph: Option<&gaston_graph>,
    kind: i32,
    code: Option<&mut MaybeUninit<Box<gaston_code>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_code(code, error, || Graph::code(&required(graph, "graph")?.0, code_kind(kind)?))
}

/// Reads the text of a code, which need not be canonical. The caller frees `*code` with `gaston_code_free`.
/// Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_code_from_text(
    text: *const c_char,
    code: Option<&mut MaybeUninit<Box<gaston_code>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    // SAFETY: the header requires a C string.
    make_code(code, error, || unsafe { string(text, "text") }?.to_string_lossy().parse())
}

/// Reads the numbers of a code of one `gaston_code_kind`, which need not be canonical. The caller frees `*code`
/// with `gaston_code_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_code_from_numbers(
    kind: i32,
    numbers: *const i32,
    count: usize,
    code: Option<&mut MaybeUninit<Box<gaston_code>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_code(code, error, || {
        // SAFETY: the header requires `count` numbers.
        Code::from_numbers(code_kind(kind)?, unsafe { array(numbers, count, "numbers") }?)
    })
}

/// Frees a code that no other thread is using. What it lent becomes invalid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_free(code: Option<Box<gaston_code>>) {
    drop(code);
}

/// Lends the ASCII text of a code, for as long as the code lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_text(
    code: Option<&gaston_code>,
    text: Option<&mut MaybeUninit<*const c_char>>,
) -> gaston_status {
    get(code, text, |code| code.text.as_ptr())
}

/// Lends the numbers of a code, for as long as the code lives. A code that has a word for a label has none,
/// and is an invalid argument. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_numbers(
    code: Option<&gaston_code>,
    numbers: Option<&mut MaybeUninit<*const i32>>,
    count: Option<&mut MaybeUninit<usize>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let found = required(code, "code")?.numbers.as_ref().ok_or_else(no_numbers)?;
        let (numbers, count) = (required(numbers, "numbers")?, required(count, "count")?);
        numbers.write(found.as_ptr());
        count.write(found.len());
        Ok(())
    })
}

/// Lends, for each vertex of the code, the vertex of the encoded graph that it stands for, for as long as the
/// code lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_vertex_order(
    code: Option<&gaston_code>,
    order: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(code, order, count, |code| code.code.vertex_order())
}

/// Gives the graph of a code, numbered as in the code. The caller frees `*graph` with `gaston_graph_free`.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_decode(
    code: Option<&gaston_code>,
    graph: Option<&mut MaybeUninit<Box<gaston_graph>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_graph(graph, error, || Ok(required(code, "code")?.code.decode()))
}

/// Tells whether a code is the canonical one of its graph; for a DFS code, gSpan's `isMin`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_code_is_minimal(
    code: Option<&gaston_code>,
    minimal: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        required(minimal, "minimal")?.write(required(code, "code")?.code.is_minimal()?);
        Ok(())
    })
}

/// Takes the result for one graph, on the calling thread: `GASTON_OK` and the text of its code, or a failure and
/// its cause. The text lives until the callback returns. It returns 0 to go on and anything else to stop.
pub type gaston_code_callback = Option<
    unsafe extern "C" fn(
        graph: usize,
        status: gaston_status,
        text: *const c_char,
        user_data: *mut c_void,
    ) -> c_int,
>;

/// Computes the code of every graph in parallel, and hands each to `callback` in order. With `components`, a
/// graph gets the codes of its components, sorted and separated by spaces. Of `options`, only the threads and
/// the progress callback count. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_database_codes(
    database: Option<&gaston_database>,
    kind: i32,
    components: bool,
    options: Option<&gaston_options>,
    callback: gaston_code_callback,
    user_data: *mut c_void,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (database, callback) = (required(database, "database")?, required(callback, "callback")?);
        let (limits, progress) = watch(options);
        let options =
            CodeOptions { kind: code_kind(kind)?, components, threads: limits.threads, ..Default::default() };
        let (mut graph, mut reason) = (0, Outcome::Cancelled);
        let each = |line: Result<String>| {
            let (status, text) =
                line.map_or_else(|error| (error.kind().into(), error.to_string()), |text| (().into(), text));
            let text = CString::new(text).unwrap_or_default();
            // SAFETY: the caller vouched for the callback and for its data.
            let answer = unsafe { callback(graph, status, text.as_ptr(), user_data) };
            graph += 1;
            flow(answer).map_break(|()| reason = Outcome::Stopped)
        };
        let ending = database.0.code_lines(&options, each, progress)?;
        Ok(if ending.is_break() { reason } else { Outcome::Complete })
    })
}
