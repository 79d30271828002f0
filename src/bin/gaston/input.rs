//! The arguments that say how to load a database, which all subcommands share.

use std::path::Path;

use gaston::{Database, ReadOptions};

use crate::run::Failure;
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

/// Loads a file, or standard input for `-`.
pub fn load(path: &Path, options: &ReadOptions) -> Result<Database, Failure> {
    Ok(if path == Path::new("-") {
        Database::read(std::io::stdin(), "standard input", options)
    } else {
        Database::open(path, options)
    }?)
}
