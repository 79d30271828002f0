//! The entry points that load a database.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{chunks, tve};
use crate::error::{Error, Result};
use crate::graph::Database;
use crate::system::{budget::Budget, threads};

/// How to load a database.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The threads that parse; 0, the default, takes every core available.
    pub threads: usize,
    /// The most bytes that loading may hold. The default follows the memory available.
    pub memory_limit: Option<usize>,
}

impl Database {
    /// Loads a file.
    ///
    /// # Errors
    /// If the file cannot be read, is malformed or does not fit in the memory limit.
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Self::read(file, &name, options)
    }

    /// Loads a stream or a buffer; `name` stands for it in errors.
    ///
    /// ```
    /// let text = "t # 0\nv 0 C\nv 1 O\ne 0 1 double\n";
    /// let database = gaston::Database::read(text.as_bytes(), "example", &Default::default())?;
    /// assert_eq!(database.len(), 1);
    /// # Ok::<(), gaston::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Database::open`].
    pub fn read(mut source: impl Read + Send, name: &str, options: &ReadOptions) -> Result<Self> {
        let threads = threads::resolve(options.threads)?;
        let budget = Budget::new(options.memory_limit);
        let builder =
            chunks::load(&mut source, &tve::Tve, threads, &budget).map_err(|error| error.in_file(name))?;
        Ok(builder.build())
    }
}
