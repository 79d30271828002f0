//! Writes the result of matching: a table with a row for each pattern, or the feature matrix.

use std::io::{self, BufWriter, Write};

use super::cells::{Syntax, push_number};
use crate::canon::Keys;
use crate::count::Matches;
use crate::error::Error;
use crate::graph::Database;

/// A layout for the result of matching. `docs/matching.md` shows each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MatchFormat {
    /// A row for each pattern, with all that was found out about it.
    #[default]
    Csv,
    /// The same as JSON lines.
    Jsonl,
    /// The feature matrix, dense, with a header and a row for each graph.
    MatrixCsv,
    /// The feature matrix as LIBSVM reads it.
    Libsvm,
    /// The feature matrix in the coordinate form of Matrix Market.
    MatrixMarket,
}

impl MatchFormat {
    /// Whether this is a feature matrix, which needs at least [`Detail::GraphIds`](crate::Detail::GraphIds).
    /// Its values are the counts if there are any, and else 0 and 1.
    pub fn is_matrix(self) -> bool {
        !matches!(self, Self::Csv | Self::Jsonl)
    }
}

/// The result of matching with all that is needed to write it.
#[derive(Clone, Copy, Debug)]
pub struct MatchReport<'a> {
    /// What was found.
    pub matches: &'a Matches,
    /// The patterns that the matcher was made from.
    pub patterns: &'a Database,
    /// The target value of each graph, for LIBSVM. Without them every target is 0.
    pub targets: Option<&'a [f64]>,
}

fn invalid(cause: &str) -> io::Error {
    io::Error::other(Error::argument(cause))
}

impl MatchReport<'_> {
    /// Writes the result. It buffers, so `out` need not.
    ///
    /// # Errors
    /// If a write fails. Other causes, such as a matrix without graph ids, are held as an [`Error`].
    pub fn write(&self, format: MatchFormat, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(64 << 10, out);
        match format {
            MatchFormat::Csv => self.table(Syntax::Csv, &mut out),
            MatchFormat::Jsonl => self.table(Syntax::Json, &mut out),
            MatchFormat::MatrixCsv => self.matrix()?.dense(&mut out),
            MatchFormat::Libsvm => self.matrix()?.libsvm(self.targets, &mut out),
            MatchFormat::MatrixMarket => self.matrix()?.market(&mut out),
        }?;
        out.flush()
    }

    fn table(&self, syntax: Syntax, out: &mut impl Write) -> io::Result<()> {
        let Self { matches, patterns, .. } = *self;
        let sizes = patterns.graphs().map(|pattern| pattern.vertex_count());
        if !matches.pattern_sizes().iter().map(|&size| size as usize).eq(sizes) {
            return Err(invalid("these are not the patterns that were matched"));
        }
        let (mut text, mut keys) = (Vec::new(), Keys::new(patterns));
        let names = ["id", "support", "code", "graph_ids", "counts", "embeddings"];
        syntax.header(names[..3 + matches.detail() as usize].iter().copied(), &mut text);
        for (id, &support) in matches.supports().iter().enumerate() {
            keys.set_graph(&patterns.graph(id)).map_err(io::Error::other)?;
            let mut row = syntax.row(&mut text);
            row.cell("id").number(id);
            row.cell("support").number(support);
            row.cell("code").quoted(|text| keys.write_code(text));
            let entries = matches.starts().map_or(0..0, |starts| starts[id]..starts[id + 1]);
            if let Some(ids) = matches.graph_ids() {
                row.cell("graph_ids").list(b' ', &ids[entries.clone()], |row, &id| {
                    row.number(matches.record_number(id as usize))
                });
            }
            let counts = matches.counts().map(|counts| &counts[entries]);
            if let Some(counts) = counts {
                row.cell("counts").numbers(counts);
            }
            if let Some((counts, embeddings)) = counts.zip(matches.embeddings(id)) {
                let (mut embeddings, mut written) =
                    (embeddings.chunks(matches.pattern_sizes()[id] as usize), Ok(()));
                row.cell("embeddings").list(b'|', counts, |row, &count| {
                    row.list(b';', embeddings.by_ref().take(count as usize), |row, embedding| {
                        row.numbers(embedding);
                        // One row can be far larger than the embeddings that it spells.
                        if written.is_ok() {
                            written = out.write_all(row.text);
                        }
                        row.text.clear();
                    });
                });
                written?;
            }
            row.end();
            out.write_all(&text)?;
            text.clear();
        }
        out.write_all(&text)
    }

    fn matrix(&self) -> io::Result<Matrix<'_>> {
        let matches = self.matches;
        let (starts, graphs) =
            matches.starts().zip(matches.graph_ids()).ok_or_else(|| invalid("a matrix needs graph ids"))?;
        Ok(Matrix { matches, rows: matches.graph_count(), starts, graphs, counts: matches.counts() })
    }
}

/// The feature matrix, by columns.
struct Matrix<'a> {
    matches: &'a Matches,
    rows: usize,
    starts: &'a [usize],
    graphs: &'a [u32],
    counts: Option<&'a [u64]>,
}

impl Matrix<'_> {
    fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    fn value(&self, entry: usize) -> u64 {
        self.counts.map_or(1, |counts| counts[entry])
    }

    /// Writes a line for each row, given its columns and values in order. Rows are gathered a band at a time,
    /// so that no second copy of the matrix is needed.
    fn by_rows(
        &self,
        out: &mut impl Write,
        mut line: impl FnMut(usize, &[(usize, u64)], &mut Vec<u8>),
    ) -> io::Result<()> {
        const BAND: usize = 64;
        let (mut next, mut text) = (self.starts.to_vec(), Vec::new());
        let mut band = [const { Vec::new() }; BAND];
        for first in (0..self.rows).step_by(BAND) {
            for (column, (entry, &end)) in next.iter_mut().zip(&self.starts[1..]).enumerate() {
                while *entry < end && (self.graphs[*entry] as usize) < first + BAND {
                    band[self.graphs[*entry] as usize - first].push((column, self.value(*entry)));
                    *entry += 1;
                }
            }
            for (row, entries) in (first..self.rows).zip(&mut band) {
                line(row, entries, &mut text);
                text.push(b'\n');
                out.write_all(&text)?;
                text.clear();
                entries.clear();
            }
        }
        Ok(())
    }

    fn dense(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"graph")?;
        (0..self.columns()).try_for_each(|column| write!(out, ",p{column}"))?;
        out.write_all(b"\n")?;
        let zeros = b",0".repeat(self.columns());
        self.by_rows(out, |row, entries, text| {
            push_number(text, "", self.matches.record_number(row));
            let mut next = 0;
            for &(column, value) in entries {
                text.extend_from_slice(&zeros[next * 2..column * 2]);
                push_number(text, ",", value);
                next = column + 1;
            }
            text.extend_from_slice(&zeros[next * 2..]);
        })
    }

    fn libsvm(&self, targets: Option<&[f64]>, out: &mut impl Write) -> io::Result<()> {
        if targets.is_some_and(|targets| {
            targets.len() != self.rows || !targets.iter().all(|target| target.is_finite())
        }) {
            return Err(invalid("there must be one finite target for each graph"));
        }
        self.by_rows(out, |row, entries, text| {
            text.extend_from_slice(targets.map_or(0.0, |targets| targets[row]).to_string().as_bytes());
            for &(column, value) in entries {
                push_number(text, " ", column + 1);
                push_number(text, ":", value);
            }
        })
    }

    fn market(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "%%MatrixMarket matrix coordinate integer general")?;
        writeln!(out, "{} {} {}", self.matches.record_number(self.rows), self.columns(), self.graphs.len())?;
        let mut text = Vec::new();
        for (column, ends) in self.starts.windows(2).enumerate() {
            for entry in ends[0]..ends[1] {
                push_number(&mut text, "", self.matches.record_number(self.graphs[entry] as usize) + 1);
                push_number(&mut text, " ", column + 1);
                push_number(&mut text, " ", self.value(entry));
                text.push(b'\n');
            }
            out.write_all(&text)?;
            text.clear();
        }
        Ok(())
    }
}
