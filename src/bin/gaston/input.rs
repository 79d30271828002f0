//! The arguments that say how to load a database, which all subcommands share.

use std::path::Path;

use gaston::{Database, ReadOptions};

use crate::run::{Failure, note};
use crate::values;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Resources")]
pub struct Resources {
    /// Threads to work with [default: every core available]
    #[arg(long, value_name = "N", env = "GASTON_THREADS", value_parser = values::threads)]
    pub threads: Option<usize>,
    /// The most memory to use, such as 512M or 2G [default: three quarters of what is available]
    #[arg(long, value_name = "SIZE", value_parser = values::bytes)]
    pub memory_limit: Option<usize>,
}

impl Resources {
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.threads = self.threads.unwrap_or(0);
        options.memory_limit = self.memory_limit;
        options
    }
}

/// Loads a file, or standard input for `-`, and reports the records that were skipped.
pub fn load(path: &Path, options: &ReadOptions) -> Result<Database, Failure> {
    let database = if path == Path::new("-") {
        Database::read(std::io::stdin(), "standard input", options)
    } else {
        Database::open(path, options)
    }?;
    let skipped = database.skipped();
    skipped.iter().for_each(|record| note(&record.error.to_string()));
    if !skipped.is_empty() {
        note(&format!("skipped {} of {} records", skipped.len(), skipped.len() + database.len()));
    }
    Ok(database)
}

/// Loads patterns, codes or any graphs from a file, or from standard input for `-`.
pub fn load_patterns(path: &Path, options: &ReadOptions) -> Result<Database, Failure> {
    Ok(if path == Path::new("-") {
        Database::read_patterns(std::io::stdin(), "standard input", options)
    } else {
        Database::open_patterns(path, options)
    }?)
}

/// What to call an input in a result that may be passed on: its file name, without the folders.
pub fn short_name(path: &Path) -> String {
    if path == Path::new("-") {
        return "standard input".into();
    }
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}
