//! Statuses, the error object, and the one place where panics stop.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;

use crate::{Error, ErrorKind, Outcome, Result};

/// What a call came to. Failures are negative. After a failure no output has been written.
#[repr(i32)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum gaston_status {
    /// The call did all its work.
    GASTON_OK = 0,
    /// The pattern callback stopped the run.
    GASTON_STOPPED = 1,
    /// The progress callback cancelled the run.
    GASTON_CANCELLED = 2,
    /// The pattern limit or the timeout cut the run short.
    GASTON_LIMIT_REACHED = 3,
    /// An argument is NULL or out of range.
    GASTON_INVALID_ARGUMENT = -1,
    /// A file could not be read or written.
    GASTON_IO_ERROR = -2,
    /// The input is malformed.
    GASTON_INVALID_INPUT = -3,
    /// The work does not fit in the memory limit, or the system refused memory or a thread.
    GASTON_OUT_OF_MEMORY = -4,
    /// This build lacks the feature, or the input passes a stated limit.
    GASTON_UNSUPPORTED = -5,
    /// A fault in the library. Please report it. Databases, options and results remain usable.
    GASTON_PANIC = -6,
}

impl From<()> for gaston_status {
    fn from((): ()) -> Self {
        Self::GASTON_OK
    }
}

impl From<Outcome> for gaston_status {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Complete => Self::GASTON_OK,
            Outcome::Stopped => Self::GASTON_STOPPED,
            Outcome::Cancelled => Self::GASTON_CANCELLED,
            Outcome::PatternLimit | Outcome::TimeLimit => Self::GASTON_LIMIT_REACHED,
        }
    }
}

impl From<ErrorKind> for gaston_status {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::InvalidArgument => Self::GASTON_INVALID_ARGUMENT,
            ErrorKind::Io => Self::GASTON_IO_ERROR,
            ErrorKind::InvalidInput => Self::GASTON_INVALID_INPUT,
            ErrorKind::OutOfMemory => Self::GASTON_OUT_OF_MEMORY,
            ErrorKind::Unsupported => Self::GASTON_UNSUPPORTED,
        }
    }
}

/// Receives the message of a failure. Each call that is given it overwrites it. One thread at a time.
#[derive(Default)]
pub struct gaston_error {
    message: CString,
    line: u64,
}

/// Runs the body of a function that returns a status.
pub(super) fn call<S: Into<gaston_status>>(
    error: Option<&mut gaston_error>,
    body: impl FnOnce() -> Result<S>,
) -> gaston_status {
    // The library must not print. The hook belongs to its private copy of the Rust runtime, not to the host.
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    let (status, message, line) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(status)) => (status.into(), String::new(), None),
        Ok(Err(failure)) => (failure.kind().into(), failure.to_string(), failure.line()),
        Err(panic) => {
            let text =
                panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
            (
                gaston_status::GASTON_PANIC,
                format!("internal error: {}", text.unwrap_or("unknown cause")),
                None,
            )
        }
    };
    if let Some(error) = error {
        let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
        *error = gaston_error { message, line: line.unwrap_or(0) };
    }
    status
}

/// Runs a function that only copies a value out of a handle.
pub(super) fn get<H, T>(
    handle: Option<&H>,
    out: Option<&mut MaybeUninit<T>>,
    read: impl FnOnce(&H) -> T,
) -> gaston_status {
    call(None, || {
        required(out, "output")?.write(read(required(handle, "handle")?));
        Ok(())
    })
}

/// Runs a function that only lends an array out of a handle. An empty array is lent as NULL.
pub(super) fn lend<H, T>(
    handle: Option<&H>,
    items: Option<&mut MaybeUninit<*const T>>,
    count: Option<&mut MaybeUninit<usize>>,
    read: impl FnOnce(&H) -> &[T],
) -> gaston_status {
    call(None, || {
        let (slice, items, count) =
            (read(required(handle, "handle")?), required(items, "output")?, required(count, "count")?);
        items.write(if slice.is_empty() { std::ptr::null() } else { slice.as_ptr() });
        count.write(slice.len());
        Ok(())
    })
}

/// Runs a function that changes a handle.
pub(super) fn set<H>(
    handle: Option<&mut H>,
    error: Option<&mut gaston_error>,
    change: impl FnOnce(&mut H) -> Result<()>,
) -> gaston_status {
    call(error, || change(required(handle, "options")?))
}

pub(super) fn required<T>(argument: Option<T>, name: &str) -> Result<T> {
    argument.ok_or_else(|| Error::argument(format!("`{name}` is NULL")))
}

/// The value that a C enumeration constant stands for: constant `i` is `values[i]`.
pub(super) fn choose<T: Copy>(constant: i32, values: &[T], name: &str) -> Result<T> {
    let value = usize::try_from(constant).ok().and_then(|index| values.get(index));
    value.copied().ok_or_else(|| Error::argument(format!("{constant} is not a {name}")))
}

/// # Safety
/// Unless it is NULL, `items` must point to `count` values that stay unchanged for `'a`.
pub(super) unsafe fn array<'a, T>(items: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    if count == 0 {
        return Ok(&[]);
    }
    required((!items.is_null()).then_some(()), name)?;
    if !items.is_aligned() || count > isize::MAX as usize / size_of::<T>() {
        return Err(Error::argument(format!("`{name}` is misaligned, or its length is impossible")));
    }
    // SAFETY: the pointer is aligned and not NULL, the size fits, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(items, count) })
}

/// # Safety
/// Unless it is NULL, `text` must point to a NUL-terminated string that stays unchanged for `'a`.
pub(super) unsafe fn string<'a>(text: *const c_char, name: &str) -> Result<&'a CStr> {
    required((!text.is_null()).then_some(()), name)?;
    // SAFETY: the pointer is not NULL, and the caller vouches for the rest.
    Ok(unsafe { CStr::from_ptr(text) })
}

/// # Safety
/// As `string`.
pub(super) unsafe fn path<'a>(text: *const c_char, name: &str) -> Result<&'a std::path::Path> {
    // SAFETY: passed on from the caller.
    let text = unsafe { string(text, name) }?;
    #[cfg(unix)]
    let text = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(text.to_bytes());
    #[cfg(not(unix))]
    let text = text.to_str().map_err(|_| Error::argument(format!("`{name}` is not UTF-8")))?;
    Ok(text.as_ref())
}

/// The version of the library, as "major.minor.patch". The string is static. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Makes an empty error object. The caller frees it with `gaston_error_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_error_new() -> Box<gaston_error> {
    Box::default()
}

/// Frees an error object that no other thread is using.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_error_free(error: Option<Box<gaston_error>>) {
    drop(error);
}

/// The message of the last call, as "file:line: cause" where those are known; "" if that call did not fail
/// or `error` is NULL. It is lent until `error` is next used or freed.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_error_message(error: Option<&gaston_error>) -> *const c_char {
    error.map_or(c"", |error| &error.message).as_ptr()
}

/// The input line at fault, counted from 1; 0 if there is none or `error` is NULL. Only reads `error`.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_error_line(error: Option<&gaston_error>) -> u64 {
    error.map_or(0, |error| error.line)
}
