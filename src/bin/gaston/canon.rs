//! `gaston canon`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use gaston::{CodeKind, CodeOptions, DatabaseFormat, Skipped};

use crate::input::{self, Resources};
use crate::output::{Output, Watched};
use crate::reading::Reading;
use crate::run::{Ending, Failure, Watch, note};
use crate::values::one_of;

const KINDS: &[(&str, CodeKind)] = &[
    ("path", CodeKind::Path),
    ("tree", CodeKind::Tree),
    ("spanning", CodeKind::Spanning),
    ("dfs", CodeKind::Dfs),
];

#[derive(clap::Args)]
pub struct Canon {
    /// The graphs, or - for standard input; pattern files and lists of codes are read too
    input: PathBuf,
    /// Which code to write
    #[arg(long, default_value = "dfs", value_parser = one_of(KINDS))]
    code: CodeKind,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Give a disconnected graph the codes of its components, sorted and separated by spaces
    #[arg(long)]
    components: bool,
    /// Write each code as numbers
    #[arg(long)]
    numbers: bool,
    /// Add a tab and the input's vertex ids in the order of the code
    #[arg(long)]
    order: bool,
    /// Turn codes back into graphs, as t, v and e lines
    #[arg(long, conflicts_with_all = ["code", "components", "numbers", "order", "skip_invalid"])]
    decode: bool,
    /// Print no progress
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    resources: Resources,
}

impl Canon {
    pub fn run(self) -> Result<Ending, Failure> {
        let read_options = self.reading.options(&self.resources);
        let graphs = input::load_patterns(&self.input, &read_options)?;
        let mut output = Output::open(self.output.as_deref(), &[&self.input])?;
        let mut watch = Watch::new(Watch::suits(self.quiet, self.output.as_deref()));
        if self.decode {
            let written = graphs.write(DatabaseFormat::Gaston, Watched(&mut output, &mut watch));
            if watch.share(1.0).is_break() {
                return Ok(Ending::interrupted());
            }
            written.map_err(|error| output.failure(&error))?;
            return output.commit().map(|()| Ending::Complete);
        }
        let (mut out, mut marks) =
            (BufWriter::with_capacity(64 << 10, &mut output), Marks::new(graphs.skipped()));
        let mut written = Ok(());
        let mut options = CodeOptions::default();
        (options.kind, options.threads) = (self.code, read_options.threads);
        (options.components, options.numbers, options.order) = (self.components, self.numbers, self.order);
        let each = |line| {
            written = marks.write(line, &mut out);
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let flow = graphs.code_lines(&options, each, |share| watch.share(share))?;
        let written = written.and_then(|()| marks.write_skipped(&mut out)).and_then(|()| out.flush());
        drop((out, watch));
        written.map_err(|error| output.failure(&error))?;
        if flow.is_break() {
            return Ok(Ending::interrupted());
        }
        output.commit()?;
        let Some((line, cause)) = marks.first else { return Ok(Ending::Complete) };
        note(&format!(
            "{} of {} graphs have no code; the first is on line {line}: {cause}",
            marks.count, marks.lines
        ));
        Ok(Ending::CutShort)
    }
}

/// The graphs that have no code, and the records that gave no graph.
struct Marks<'a> {
    skipped: &'a [Skipped],
    lines: usize,
    count: usize,
    first: Option<(usize, gaston::Error)>,
}

impl<'a> Marks<'a> {
    fn new(skipped: &'a [Skipped]) -> Self {
        Self { skipped, lines: 0, count: 0, first: None }
    }

    /// Writes the line of the next graph.
    fn write(&mut self, line: gaston::Result<String>, out: &mut impl Write) -> io::Result<()> {
        self.write_skipped(out)?;
        self.write_line(line, out)
    }

    /// Marks the skipped records whose turn it is.
    fn write_skipped(&mut self, out: &mut impl Write) -> io::Result<()> {
        while let Some((next, rest)) =
            self.skipped.split_first().filter(|(next, _)| next.record == self.lines)
        {
            self.skipped = rest;
            self.write_line(Err(next.error.clone()), out)?;
        }
        Ok(())
    }

    fn write_line(&mut self, line: gaston::Result<String>, out: &mut impl Write) -> io::Result<()> {
        self.lines += 1;
        match line {
            Ok(line) => writeln!(out, "{line}"),
            Err(cause) => {
                writeln!(out, "error: {cause}")?;
                self.count += 1;
                self.first.get_or_insert((self.lines, cause));
                Ok(())
            }
        }
    }
}
