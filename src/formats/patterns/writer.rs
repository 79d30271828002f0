//! Writes mined patterns to a stream.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::cells::Syntax;
use super::lines::LineWriter;
use super::table::TableWriter;
use crate::graph::{Database, Pattern};
use crate::search::{Options, Progress, Sink};

const FLUSH_BYTES: usize = 64 << 10;

/// A layout of pattern files. `docs/output.md` shows each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// That of the original Gaston program: `# support`, `t n`, and `v` and `e` lines.
    #[default]
    Gaston,
    /// That of gSpan: `t # id * support`, `v` and `e` lines, and a blank line.
    Gspan,
    /// A header, and a row for each pattern with its minimum DFS code.
    Csv,
    /// A JSON object on each line, with the code, the vertices and the edges.
    Jsonl,
}

enum Layout<'a> {
    Lines(LineWriter<'a>),
    Table(Box<TableWriter<'a>>),
}

/// A sink that writes patterns.
///
/// A failed write stops the run, and [`PatternWriter::finish`] returns the error.
pub struct PatternWriter<'a, W> {
    layout: Layout<'a>,
    out: W,
    buffer: Vec<u8>,
    written: u64,
    failure: Option<io::Error>,
}

impl<'a, W: Write> PatternWriter<'a, W> {
    /// A writer of the [`OutputFormat::Gaston`] layout, for patterns of `database`. It buffers, so `out` need not.
    pub fn new(database: &'a Database, out: W) -> Self {
        Self::with_format(database, &Options::default(), OutputFormat::Gaston, out)
    }

    /// A writer of any layout. `options` are those of the run, which decide the columns of a table.
    pub fn with_format(database: &'a Database, options: &Options, format: OutputFormat, out: W) -> Self {
        let mut buffer = Vec::new();
        let mut table =
            |syntax| Layout::Table(Box::new(TableWriter::new(database, options, syntax, &mut buffer)));
        let layout = match format {
            OutputFormat::Gaston => Layout::Lines(LineWriter::new(database, false)),
            OutputFormat::Gspan => Layout::Lines(LineWriter::new(database, true)),
            OutputFormat::Csv => table(Syntax::Csv),
            OutputFormat::Jsonl => table(Syntax::Json),
        };
        Self { layout, out, buffer, written: 0, failure: None }
    }

    /// Writes what is still buffered and returns the stream.
    ///
    /// # Errors
    /// If this or an earlier write failed, or a pattern passed the limit of the DFS code. In that case the
    /// error holds an [`Error`](crate::Error).
    pub fn finish(mut self) -> io::Result<W> {
        let _ = self.flush();
        self.failure.map_or(Ok(self.out), Err)
    }

    fn flush(&mut self) -> ControlFlow<()> {
        if self.failure.is_none() {
            self.failure = self.out.write_all(&self.buffer).and_then(|()| self.out.flush()).err();
        }
        self.buffer.clear();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl<W: Write> Sink for PatternWriter<'_, W> {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        match &mut self.layout {
            Layout::Lines(lines) => lines.write(self.written, pattern, &mut self.buffer),
            Layout::Table(table) => {
                if let Err(error) = table.write(self.written, pattern, &mut self.buffer) {
                    self.flush()?;
                    self.failure = Some(io::Error::other(error));
                    return ControlFlow::Break(());
                }
            }
        }
        self.written += 1;
        if self.buffer.len() < FLUSH_BYTES { ControlFlow::Continue(()) } else { self.flush() }
    }

    /// Lets the reader of a pipe see the patterns of a slow search as they are found.
    fn progress(&mut self, _: &Progress) -> ControlFlow<()> {
        self.flush()
    }
}
