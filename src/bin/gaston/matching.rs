//! `gaston match`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use gaston::{Database, Detail, MatchFormat, MatchOptions, MatchReport, Matcher};

use crate::input::{self, Resources};
use crate::output::{Output, Watched};
use crate::reading::Reading;
use crate::run::{Ending, Failure, Watch, note};
use crate::values::{by_extension, one_of};

const FORMATS: &[(&str, MatchFormat)] = &[
    ("csv", MatchFormat::Csv),
    ("jsonl", MatchFormat::Jsonl),
    ("matrix-csv", MatchFormat::MatrixCsv),
    ("libsvm", MatchFormat::Libsvm),
    ("mtx", MatchFormat::MatrixMarket),
];

#[derive(clap::Args)]
pub struct Match {
    /// The patterns: the output of mine or canon, or any graphs; - for standard input
    patterns: PathBuf,
    /// The database, or - for standard input
    database: PathBuf,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// A row for each pattern (csv, jsonl) or the graph-by-pattern matrix [default: by the extension of FILE, else csv]
    #[arg(long, value_parser = one_of(FORMATS))]
    format: Option<MatchFormat>,
    /// List the graphs that hold each pattern
    #[arg(long)]
    graph_ids: bool,
    /// Also count the occurrences in each graph; a matrix then holds counts in place of 0 and 1
    #[arg(long)]
    counts: bool,
    /// Also list where each occurrence lies, in the input's vertex ids
    #[arg(long)]
    embeddings: bool,
    /// Let ring bonds match only ring bonds, and chain bonds only chain bonds, as when mining with this flag
    #[arg(long)]
    whole_rings: bool,
    /// The column or data field of the database whose numbers are the targets of libsvm [default: all 0]
    #[arg(long, value_name = "NAME")]
    target_column: Option<String>,
    /// Print no progress and no summary
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

impl Match {
    fn check(&self, format: MatchFormat) -> Result<(), Failure> {
        Err(Failure::Message(
            if [&self.patterns, &self.database] == [Path::new("-"); 2] {
                "only one of the patterns and the database can come from standard input"
            } else if self.embeddings && format.is_matrix() {
                "a matrix cannot hold --embeddings; use --format csv or jsonl"
            } else if self.target_column.is_some() && format != MatchFormat::Libsvm {
                "--target-column needs --format libsvm"
            } else {
                return Ok(());
            }
            .into(),
        ))
    }

    pub fn run(self) -> Result<Ending, Failure> {
        let start = Instant::now();
        let format =
            self.format.or_else(|| by_extension(self.output.as_deref(), FORMATS)).unwrap_or_default();
        self.check(format)?;
        let (read_options, mut options) = (self.reading.options(&self.resources), MatchOptions::default());
        (options.threads, options.memory_limit) = (read_options.threads, read_options.memory_limit);
        options.whole_rings = self.whole_rings;
        options.detail = match self {
            Self { embeddings: true, .. } => Detail::Embeddings,
            Self { counts: true, .. } => Detail::Counts,
            _ if self.graph_ids || format.is_matrix() => Detail::GraphIds,
            _ => Detail::Support,
        };

        // The layout is that of the database, and to skip a pattern would shift the ids of the others.
        let mut for_patterns = read_options.clone();
        (for_patterns.format, for_patterns.skip_invalid) = (None, false);
        (for_patterns.smiles_column, for_patterns.name_column) = (None, None);
        let patterns = input::load_patterns(&self.patterns, &for_patterns)?;
        if read_options.keep_hydrogens && patterns.holds_molecules() && !patterns.is_empty() && !self.quiet {
            note(
                "the patterns are read as whole molecules, with all their hydrogens; give fragments as codes",
            );
        }
        let database = input::load(&self.database, &read_options)?;
        let targets = self.target_column.as_deref().map(|column| targets(&database, column)).transpose()?;
        let mut output = Output::open(self.output.as_deref(), &[&self.patterns, &self.database])?;
        let mut watch = Watch::new(Watch::suits(self.quiet, self.output.as_deref()));
        let Some(matcher) = Matcher::new(&patterns, &options, |share| watch.share(share / 4.0))? else {
            return Ok(Ending::interrupted());
        };
        let Some(matches) = matcher.run(&database, &options, |share| watch.share(0.25 + share * 0.75))?
        else {
            return Ok(Ending::interrupted());
        };
        let report = MatchReport { matches: &matches, patterns: &patterns, targets: targets.as_deref() };
        let written = report.write(format, Watched(&mut output, &mut watch));
        if watch.share(1.0).is_break() {
            return Ok(Ending::interrupted());
        }
        drop(watch);
        written.map_err(|error| output.failure(&error))?;
        output.commit()?;
        if !self.quiet {
            let found = matches.supports().iter().filter(|&&support| support > 0).count();
            let (patterns, graphs, seconds) = (patterns.len(), database.len(), start.elapsed().as_secs_f64());
            note(&format!("{found} of {patterns} patterns occur in the {graphs} graphs, {seconds:.2} s"));
        }
        Ok(Ending::Complete)
    }
}

fn targets(database: &Database, name: &str) -> Result<Vec<f64>, Failure> {
    let column = database.find_column(name)?;
    let target = |graph: usize| {
        let text = database.value(column, graph).unwrap_or_default();
        text.parse().ok().filter(|target: &f64| target.is_finite()).ok_or_else(|| {
            Failure::Message(format!(
                "a LIBSVM target must be a number, but graph {} has `{text}` in `{name}`",
                database.record_number(graph)
            ))
        })
    };
    (0..database.len()).map(target).collect()
}
