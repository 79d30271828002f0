//! `gaston mine`, and the run that it shares with the legacy form.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use gaston::{
    Algorithm, Counting, Database, Dedup, Kind, Options, Outcome, OutputFormat, Pattern, PatternWriter,
    Progress, Sink, Summary, Support,
};

use crate::input::{self, Resources};
use crate::output::Output;
use crate::reading::Reading;
use crate::run::{Ending, Failure, Watch, note};
use crate::values::{self, one_of};

const FORMATS: &[(&str, OutputFormat)] = &[
    ("gaston", OutputFormat::Gaston),
    ("gspan", OutputFormat::Gspan),
    ("csv", OutputFormat::Csv),
    ("jsonl", OutputFormat::Jsonl),
];

#[derive(clap::Args)]
pub struct Mine {
    /// The database, or - for standard input
    input: PathBuf,
    /// The least number of graphs that hold a pattern, or a percentage of them
    #[arg(short, long, value_name = "N|P%")]
    support: Support,
    /// Where to write the patterns [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The layout of the patterns [default: by the extension of FILE, else gaston]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<OutputFormat>,
    /// List the graphs that hold each pattern, numbered from 0
    #[arg(long)]
    graph_ids: bool,
    /// Print no progress and no summary
    #[arg(short, long)]
    quiet: bool,

    /// The most general kind of pattern
    #[arg(long, help_heading = "Patterns", default_value = "graphs")]
    #[arg(value_parser = one_of(&[("paths", Kind::Path), ("trees", Kind::Tree), ("graphs", Kind::Cyclic)]))]
    kind: Kind,
    /// Report only patterns with at least N vertices
    #[arg(long, help_heading = "Patterns", value_name = "N", default_value = "2")]
    min_vertices: usize,
    /// Mine only patterns with at most N vertices
    #[arg(long, help_heading = "Patterns", value_name = "N")]
    max_vertices: Option<usize>,
    /// Stop after N patterns, with exit status 3 if there are more
    #[arg(long, help_heading = "Patterns", value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_patterns: Option<u64>,
    /// Stop after this time, with exit status 3
    #[arg(long, help_heading = "Patterns", value_name = "SECONDS", value_parser = values::seconds)]
    timeout: Option<Duration>,

    /// The miner; all find the same patterns
    #[arg(long, help_heading = "Method", default_value = "gaston")]
    #[arg(value_parser = one_of(&[("gaston", Algorithm::Gaston), ("gspan", Algorithm::Gspan), ("gred", Algorithm::Gred)]))]
    algorithm: Algorithm,
    /// How Gaston removes duplicate cyclic graphs; none reports them all
    #[arg(long, help_heading = "Method", default_value = "spanning-tree")]
    #[arg(value_parser = one_of(&[("spanning-tree", Dedup::SpanningTree), ("nauty", Dedup::Nauty), ("none", Dedup::None)]))]
    dedup: Dedup,
    /// Whether embeddings are kept in lists or recomputed; auto keeps them while they fit
    #[arg(long, help_heading = "Method", default_value = "auto")]
    #[arg(value_parser = one_of(&[("auto", Counting::Auto), ("lists", Counting::Lists), ("recompute", Counting::Recompute)]))]
    counting: Counting,

    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

impl Mine {
    pub fn run(self) -> Result<Ending, Failure> {
        let start = Instant::now();
        let mut options = Options::default();
        options.support = self.support;
        options.kind = self.kind;
        options.min_vertices = self.min_vertices;
        options.max_vertices = self.max_vertices;
        options.max_patterns = self.max_patterns;
        options.graph_ids = self.graph_ids;
        options.algorithm = self.algorithm;
        options.dedup = self.dedup;
        options.counting = self.counting;
        options.threads = self.resources.threads.unwrap_or(0);
        options.memory_limit = self.resources.memory_limit;
        options.check()?;

        let database = input::load(&self.input, &self.reading.options(&self.resources))?;
        options.timeout = self.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        let output = Output::open(self.output.as_deref(), &[&self.input])?;
        let format = self.format.or_else(|| values::by_extension(self.output.as_deref(), FORMATS));
        let shows_bar = Watch::suits(self.quiet, self.output.as_deref());
        let (ending, summary) =
            mine(&database, &options, Some(output), format.unwrap_or_default(), shows_bar)?;
        if !self.quiet && ending != Ending::Interrupted && summary.patterns() > 0 {
            let [paths, trees, cyclic] = totals(&summary);
            let (patterns, support, graphs) = (summary.patterns(), summary.min_support(), database.len());
            let seconds = start.elapsed().as_secs_f64();
            note(&format!(
                "{patterns} patterns ({paths} paths, {trees} trees, {cyclic} cyclic) in at least {support} of {graphs} graphs, {seconds:.2} s"
            ));
            if self.algorithm != Algorithm::Gaston {
                let (tests, duplicates) = (summary.minimality_tests(), summary.duplicates());
                note(&format!("{tests} minimality tests, {duplicates} duplicate candidates"));
            }
        }
        Ok(ending)
    }
}

pub const KINDS: [Kind; 3] = [Kind::Path, Kind::Tree, Kind::Cyclic];

pub fn totals(summary: &Summary) -> [u64; 3] {
    KINDS.map(|kind| (0..=summary.max_edges()).map(|edges| summary.count(edges, kind)).sum())
}

struct Watched<S> {
    sink: Option<S>,
    watch: Watch,
}

impl<S: Sink> Sink for Watched<S> {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        self.sink.as_mut().map_or(ControlFlow::Continue(()), |sink| sink.pattern(pattern))
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        self.watch.progress(progress)?;
        self.sink.as_mut().map_or(ControlFlow::Continue(()), |sink| sink.progress(progress))
    }
}

/// Mines into `output`, and says so if the result is empty or not whole.
pub fn mine(
    database: &Database,
    options: &Options,
    mut output: Option<Output>,
    format: OutputFormat,
    shows_bar: bool,
) -> Result<(Ending, Summary), Failure> {
    let watch = Watch::new(shows_bar);
    let mut watched = Watched {
        sink: output.as_mut().map(|output| PatternWriter::with_format(database, options, format, output)),
        watch,
    };
    let summary = database.mine(options, &mut watched)?;
    drop(watched.watch);
    let written = watched.sink.map_or(Ok(()), |writer| writer.finish().map(drop));
    if let Some(output) = output {
        written.map_err(|error| output.failure(&error))?;
        if summary.outcome() == Outcome::Cancelled {
            return Ok((Ending::interrupted(), summary));
        }
        output.commit()?;
    }
    let limit = match summary.outcome() {
        Outcome::PatternLimit => "--max-patterns",
        Outcome::TimeLimit => "--timeout",
        _ => {
            if summary.patterns() == 0 {
                note(&format!(
                    "no patterns: {}",
                    why_empty(database.len() as u64, summary.min_support(), options)
                ));
            }
            return Ok((Ending::Complete, summary));
        }
    };
    note(&format!("the result is incomplete: {limit} cut it short after {} patterns", summary.patterns()));
    Ok((Ending::CutShort, summary))
}

fn why_empty(graphs: u64, support: u64, options: &Options) -> String {
    let what = match options.min_vertices {
        1 => "no vertex label".into(),
        2 => "no edge".into(),
        vertices => format!("no pattern of {vertices} vertices or more"),
    };
    if graphs == 0 {
        "the input holds no graphs".into()
    } else if support > graphs {
        format!("the support, {support}, is above the number of graphs, {graphs}")
    } else if support == 1 {
        format!("the input holds {what}")
    } else {
        format!("{what} occurs in {support} of the {graphs} graphs; try a lower support")
    }
}
