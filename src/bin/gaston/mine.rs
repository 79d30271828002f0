//! `gaston mine`, and the run that it shares with the legacy form.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use gaston::{
    Algorithm, Class, Counting, Database, Dedup, Kind, Options, Outcome, OutputFormat, Pattern,
    PatternWriter, Progress, Selection, Sink, Summary, Support,
};

use crate::input::{self, Resources};
use crate::output::Output;
use crate::reading::Reading;
use crate::report::{Captions, Report};
use crate::run::{Ending, Failure, Watch, note};
use crate::selecting::Selecting;
use crate::values::{self, counted, one_of};

#[derive(Clone, Copy)]
enum Format {
    Text(OutputFormat),
    Html,
}

const FORMATS: &[(&str, Format)] = &[
    ("gaston", Format::Text(OutputFormat::Gaston)),
    ("gspan", Format::Text(OutputFormat::Gspan)),
    ("csv", Format::Text(OutputFormat::Csv)),
    ("jsonl", Format::Text(OutputFormat::Jsonl)),
    ("html", Format::Html),
];

/// A format with all that it needs beside the patterns.
pub enum Layout {
    Text(OutputFormat),
    Report(Captions),
}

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
    format: Option<Format>,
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
    /// Stop the search this long after the start, with exit status 3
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
    selecting: Selecting,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

impl Mine {
    fn layout(&self) -> Layout {
        match self.format.or_else(|| values::by_extension(self.output.as_deref(), FORMATS)) {
            None => Layout::Text(OutputFormat::default()),
            Some(Format::Text(format)) => Layout::Text(format),
            Some(Format::Html) => {
                let input = input::short_name(&self.input);
                Layout::Report(Captions { classes: self.selecting.class_names(&input), input })
            }
        }
    }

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
        self.selecting.set(&mut options);
        options.check()?;

        let reading = self.reading.options(&self.resources);
        let (database, classes) = self.selecting.divide(input::load(&self.input, &reading)?, &reading)?;
        options.classes = classes;
        options.timeout = self.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        let output = Output::open(
            self.output.as_deref(),
            &[&self.input, self.selecting.against.as_ref().unwrap_or(&self.input)],
        )?;
        let shows_bar = Watch::suits(self.quiet, self.output.as_deref());
        let (ending, summary) = mine(&database, &options, Some(output), self.layout(), shows_bar)?;
        if !self.quiet && ending != Ending::Interrupted && summary.patterns() > 0 {
            let [paths, trees, cyclic] = totals(&summary);
            let (patterns, support) = (counted(summary.patterns(), "pattern"), summary.min_support());
            let (_, graphs) = focus(&database, &options);
            let seconds = start.elapsed().as_secs_f64();
            note(&format!(
                "{patterns} ({}, {}, {cyclic} cyclic) in at least {support} of {graphs}, {seconds:.2} s",
                counted(paths, "path"),
                counted(trees, "tree")
            ));
            if summary.minimality_tests() > 0 {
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

/// Mines into a sink, which is handed back, under the watch for progress and signals.
fn search<S: Sink>(
    database: &Database,
    options: &Options,
    sink: Option<S>,
    shows_bar: bool,
) -> Result<(Summary, Option<S>), Failure> {
    let mut watched = Watched { sink, watch: Watch::new(shows_bar) };
    Ok((database.mine(options, &mut watched)?, watched.sink))
}

/// Mines into `output`, and says so if the result is empty or not whole.
pub fn mine(
    database: &Database,
    options: &Options,
    mut output: Option<Output>,
    layout: Layout,
    shows_bar: bool,
) -> Result<(Ending, Summary), Failure> {
    let (summary, written) = match (layout, output.as_mut()) {
        (Layout::Text(format), output) => {
            let writer = output.map(|output| PatternWriter::with_format(database, options, format, output));
            let (summary, writer) = search(database, options, writer, shows_bar)?;
            (summary, writer.map_or(Ok(()), |writer| writer.finish().map(drop)))
        }
        (Layout::Report(captions), output) => {
            let report = Report::new(database, options, captions);
            let (summary, report) = search(database, options, Some(report), shows_bar)?;
            let wanted = report.zip(output).filter(|_| summary.outcome() != Outcome::Cancelled);
            let written = wanted.map_or(Ok(()), |(report, output)| {
                report.omission().iter().for_each(|omission| note(omission));
                report.write(&summary, output)
            });
            (summary, written)
        }
    };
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
                note(&format!("no patterns: {}", why_empty(database, summary.min_support(), options)));
            }
            return Ok((Ending::Complete, summary));
        }
    };
    note(&format!(
        "the result is incomplete: {limit} cut it short after {}",
        counted(summary.patterns(), "pattern")
    ));
    Ok((Ending::CutShort, summary))
}

/// How many graphs the support is counted in, as a number and in words.
fn focus(database: &Database, options: &Options) -> (u64, String) {
    match &options.classes {
        None => (database.len() as u64, counted(database.len() as u64, "graph")),
        Some(classes) => {
            let graphs = classes.iter().filter(|&&class| class == Class::Focus).count() as u64;
            (graphs, counted(graphs, "focus graph"))
        }
    }
}

fn why_empty(database: &Database, support: u64, options: &Options) -> String {
    let (graphs, in_words) = focus(database, options);
    let is_filtered = options.selection != Selection::All
        || options.whole_rings
        || options.containing.is_some()
        || options.max_complement.is_some()
        || options.min_difference.is_some();
    let what = match options.min_vertices {
        1 => "no vertex label".into(),
        2 => "no edge".into(),
        vertices => {
            let kind = ["path", "tree", "pattern"][options.kind as usize];
            format!("no {kind} of {vertices} vertices or more")
        }
    };
    if graphs == 0 {
        "the input holds no graphs".into()
    } else if support > graphs {
        format!("the support, {support}, is above the number of graphs, {graphs}")
    } else if is_filtered {
        format!(
            "none that occurs in {support} of the {in_words} passes the selection; relax it, or try a lower support"
        )
    } else if support == 1 {
        format!("the input holds {what}")
    } else {
        format!("{what} occurs in {support} of the {in_words}; try a lower support")
    }
}
