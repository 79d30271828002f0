//! The command line of the original Gaston program.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use gaston::{Kind, Options, Summary, Support};

use crate::input::{self, Resources};
use crate::mine::{self, KINDS};
use crate::output::Output;
use crate::run::{Ending, Failure};
use crate::values;

/// Mine as the original Gaston program does. `gaston mine --help` has more options.
#[derive(clap::Parser)]
#[command(name = "gaston", args_override_self = true, allow_negative_numbers = true)]
pub struct Legacy {
    /// Trees of at most SIZE vertices, and cyclic graphs of one fewer; below 2 there is no limit
    #[arg(short = 'm', value_name = "SIZE")]
    size: Option<i64>,
    /// Paths only
    #[arg(short = 'p', overrides_with = "trees")]
    paths: bool,
    /// Paths and trees only
    #[arg(short = 't')]
    trees: bool,
    /// The least number of graphs that hold a pattern, or a percentage of them
    support: Support,
    /// The database, or - for standard input
    input: PathBuf,
    /// Where to write the patterns; without it they are only counted
    output: Option<PathBuf>,
}

impl Legacy {
    pub fn run(self) -> Result<Ending, Failure> {
        let start = Instant::now();
        let threads = values::threads(&std::env::var("GASTON_THREADS").unwrap_or_default());
        let threads = threads.map_err(|cause| Failure::Message(format!("GASTON_THREADS: {cause}")))?;
        let mut options = Options::default();
        options.support = self.support;
        options.threads = threads;
        options.kind = match (self.paths, self.trees) {
            (true, _) => Kind::Path,
            (_, true) => Kind::Tree,
            _ => Kind::Cyclic,
        };
        options.max_vertices =
            self.size.and_then(|size| usize::try_from(size).ok()).filter(|&size| size >= 2);
        options.max_cyclic_vertices = options.max_vertices.map(|size| size - 1);
        options.check()?;

        let database = input::load(
            &self.input,
            &Resources { threads: Some(threads), ..Resources::default() }.read_options(),
        )?;
        let output =
            self.output.as_deref().map(|path| Output::open(Some(path), &[&self.input])).transpose()?;
        let (ending, summary) =
            mine::mine(&database, &options, output, mine::Layout::Text(gaston::OutputFormat::Gaston), true)?;
        if ending == Ending::Complete {
            print_table(&summary, start).map_err(|error| Failure::writing("standard output", &error))?;
        }
        Ok(ending)
    }
}

fn print_table(summary: &Summary, start: Instant) -> io::Result<()> {
    let line = |[paths, trees, cyclic]: [u64; 3]| {
        format!(
            "cyclic graphs: {cyclic} real trees: {trees} paths: {paths} total: {}",
            paths + trees + cyclic
        )
    };
    let mut out = io::stdout().lock();
    for edges in 1..=summary.max_edges() {
        writeln!(out, "Frequent {} {}", edges + 1, line(KINDS.map(|kind| summary.count(edges, kind))))?;
    }
    writeln!(out, "TOTAL:\nFrequent {}", line(mine::totals(summary)))?;
    writeln!(out, "Approximate total runtime: {:.6}s", start.elapsed().as_secs_f64())
}
