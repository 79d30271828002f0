//! The one error type of the library.

use std::fmt;

/// The result of a call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, broadly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option or argument is out of range.
    InvalidArgument,
    /// A file could not be read or written.
    Io,
    /// The input is malformed.
    InvalidInput,
    /// The work does not fit in the memory limit, or the system refused memory or a thread.
    OutOfMemory,
    /// This build lacks the feature, or the input passes a stated limit.
    Unsupported,
}

/// A failure, displayed as `file:line: cause` where the place is known.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}{cause}")]
pub struct Error {
    kind: ErrorKind,
    place: Place,
    cause: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Place {
    file: Option<Box<str>>,
    line: Option<u64>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: "),
            (Some(file), None) => write!(f, "{file}: "),
            (None, Some(line)) => write!(f, "line {line}: "),
            (None, None) => Ok(()),
        }
    }
}

impl Error {
    /// What went wrong, broadly.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The input line at fault, counted from 1.
    pub fn line(&self) -> Option<u64> {
        self.place.line
    }

    pub(crate) fn new(kind: ErrorKind, cause: impl Into<String>) -> Self {
        Self { kind, place: Place::default(), cause: cause.into() }
    }

    pub(crate) fn argument(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, cause)
    }

    pub(crate) fn input(cause: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, cause)
    }

    pub(crate) fn at_line(mut self, line: u64) -> Self {
        self.place.line = Some(line);
        self
    }

    pub(crate) fn or_at_line(self, line: u64) -> Self {
        let line = self.place.line.unwrap_or(line);
        self.at_line(line)
    }

    /// Turns a line counted within a chunk into one counted within the file.
    pub(crate) fn after_lines(mut self, lines: u64) -> Self {
        self.place.line = self.place.line.map(|line| line + lines);
        self
    }

    pub(crate) fn in_file(mut self, file: &str) -> Self {
        self.place.file = Some(file.into());
        self
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        let out_of_memory = error.kind() == std::io::ErrorKind::OutOfMemory;
        Self::new(if out_of_memory { ErrorKind::OutOfMemory } else { ErrorKind::Io }, error.to_string())
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::new(ErrorKind::OutOfMemory, "the system has no more memory to give")
    }
}
