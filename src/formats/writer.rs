//! Writes patterns to a stream.

use std::io::{self, Write};
use std::ops::ControlFlow;

use crate::graph::{Database, Edge, Pattern};
use crate::search::Sink;

const FLUSH_BYTES: usize = 64 << 10;

/// A sink that writes patterns in the layout of the original Gaston program.
///
/// A failed write stops the run, and [`PatternWriter::finish`] returns the error.
pub struct PatternWriter<'a, W> {
    database: &'a Database,
    out: W,
    buffer: Vec<u8>,
    written: u64,
    vertex_lines: Lines<i32>,
    edge_lines: Lines<Edge>,
    failure: Option<io::Error>,
}

/// The lines of the last pattern. The next one mostly starts with the same, so they are not formatted again.
struct Lines<T> {
    items: Vec<T>,
    ends: Vec<usize>,
    text: Vec<u8>,
}

impl<T: Copy + PartialEq> Lines<T> {
    fn new() -> Self {
        Self { items: Vec::new(), ends: Vec::new(), text: Vec::new() }
    }

    fn update(&mut self, items: &[T], format: impl Fn(usize, &T, &mut Vec<u8>)) -> &[u8] {
        let same = self.items.iter().zip(items).take_while(|(old, new)| old == new).count();
        self.items.truncate(same);
        self.ends.truncate(same);
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
        for (index, item) in items.iter().enumerate().skip(same) {
            format(index, item, &mut self.text);
            self.items.push(*item);
            self.ends.push(self.text.len());
        }
        &self.text
    }
}

fn push_number(text: &mut Vec<u8>, before: &str, number: impl itoa::Integer) {
    text.extend_from_slice(before.as_bytes());
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// Ends a line with a label. Only a negative one can stand for a word.
fn push_label(text: &mut Vec<u8>, label: i32, database: &Database) {
    match (label < 0).then(|| database.label_text(label)).flatten() {
        Some(word) => text.extend(b" ".iter().chain(word.as_bytes())),
        None => push_number(text, " ", label),
    }
    text.push(b'\n');
}

impl<'a, W: Write> PatternWriter<'a, W> {
    /// A writer for patterns of `database`. It buffers, so `out` need not.
    pub fn new(database: &'a Database, out: W) -> Self {
        let (vertex_lines, edge_lines) = (Lines::new(), Lines::new());
        Self { database, out, buffer: Vec::new(), written: 0, vertex_lines, edge_lines, failure: None }
    }

    /// Writes what is still buffered and returns the stream.
    ///
    /// # Errors
    /// If this or an earlier write failed.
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
        self.written += 1;
        push_number(&mut self.buffer, "# ", pattern.support());
        push_number(&mut self.buffer, "\nt ", self.written);
        self.buffer.push(b'\n');
        self.buffer.extend_from_slice(self.vertex_lines.update(
            pattern.vertex_labels(),
            |vertex, &label, text| {
                push_number(text, "v ", vertex);
                push_label(text, label, self.database);
            },
        ));
        self.buffer.extend_from_slice(self.edge_lines.update(pattern.edges(), |_, edge, text| {
            push_number(text, "e ", edge.from);
            push_number(text, " ", edge.to);
            push_label(text, edge.label, self.database);
        }));
        if self.buffer.len() < FLUSH_BYTES { ControlFlow::Continue(()) } else { self.flush() }
    }

    /// Lets the reader of a pipe see the patterns of a slow search as they are found.
    fn progress(&mut self, _: &crate::search::Progress) -> ControlFlow<()> {
        self.flush()
    }
}
