//! Parses a stream on several threads, in chunks of whole records, without ever holding all its text.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::decode::read_more;
use super::options::ReadOptions;
use super::text::Lines;
use crate::error::{Error, ErrorKind, Result};
use crate::graph::{DatabaseBuilder, Draft};
use crate::system::budget::Budget;
use crate::system::threads::{self, lock};

pub(super) const MAX_LINE_BYTES: usize = 16 << 20;
const CHUNK_BYTES: usize = 256 << 10;
const STACK_BYTES: usize = 2 << 20;
/// Parsing takes up to about this many bytes for each byte of text, the text included.
const PARSE_FACTOR: usize = 4;

/// A text format whose records can be told apart without parsing from the start.
pub(super) trait Records: Sync {
    /// Where the last record that starts after the first byte of `text` starts.
    fn last_start(&self, text: &[u8]) -> Option<usize>;

    /// Parses whole records. Errors count lines from the start of `text`.
    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()>;
}

/// What one chunk held. Its memory counts against the budget until it is dropped.
pub(super) struct Chunk<'a> {
    pub(super) graphs: DatabaseBuilder,
    pub(super) lines: u64,
    /// The chunk held an end mark, so nothing after it counts.
    pub(super) ends_input: bool,
    pub(super) options: &'a ReadOptions,
    budget: &'a Budget,
    text_bytes: usize,
    held: usize,
}

impl<'a> Chunk<'a> {
    fn new(text_bytes: usize, options: &'a ReadOptions, budget: &'a Budget) -> Self {
        Self {
            graphs: DatabaseBuilder::new(),
            lines: 0,
            ends_input: false,
            options,
            budget,
            text_bytes,
            held: 0,
        }
    }

    /// Takes the outcome of a record. A bad one stops the load, unless the options say to skip it.
    pub(super) fn end_record(&mut self, added: Result<()>) -> Result<()> {
        match added {
            Err(error) if self.options.skip_invalid && error.kind() != ErrorKind::OutOfMemory => {
                self.graphs.skip(error)?;
            }
            _ => added?,
        }
        self.account(0)
    }

    /// Makes room in a draft for `more` vertices and edges, so that one huge graph can neither pass the
    /// memory limit nor abort the process.
    pub(super) fn make_room(&mut self, draft: &mut Draft, more: usize) -> Result<()> {
        // A vertex or an edge is held in vectors that double, in a hash table, and at last in the columns.
        const ITEM_BYTES: usize = 80;
        self.account((draft.vertex_labels.len() + draft.edges.len() + more) * ITEM_BYTES)?;
        draft.vertex_ids.try_reserve(more)?;
        draft.vertex_labels.try_reserve(more)?;
        Ok(draft.edges.try_reserve(more)?)
    }

    /// Accounts for the text, the graphs so far, and `working` bytes that the parser holds besides.
    pub(super) fn account(&mut self, working: usize) -> Result<()> {
        let needed = self.text_bytes + self.graphs.bytes() + working;
        if needed > self.held {
            // The slack spares the threads a visit to the shared counter for each record.
            let more = needed - self.held + needed / 64;
            self.budget.take(more, "the database")?;
            self.held += more;
        }
        Ok(())
    }
}

impl Drop for Chunk<'_> {
    fn drop(&mut self) {
        self.budget.give_back(self.held);
    }
}

pub(super) fn check_line_lengths(text: &[u8]) -> Result<()> {
    let mut start = 0;
    while let Some(window) = text.get(start..=start + MAX_LINE_BYTES) {
        let Some(end) = memchr::memrchr2(b'\n', b'\r', window) else {
            let cause = format!("the line is longer than {} MiB, which is the limit", MAX_LINE_BYTES >> 20);
            let line = Lines::new(&text[..=start]).count() as u64;
            return Err(Error::new(ErrorKind::Unsupported, cause).at_line(line));
        };
        start += end + 1;
    }
    Ok(())
}

struct Splitter<'a> {
    source: &'a mut (dyn Read + Send),
    /// The start of a record that the last chunk left over.
    rest: Vec<u8>,
    chunks: usize,
    exhausted: bool,
}

impl Splitter<'_> {
    /// Fills `text` with the next whole records.
    fn next(&mut self, text: &mut Vec<u8>, format: &dyn Records, budget: &Budget) -> Result<()> {
        text.clear();
        text.append(&mut self.rest);
        loop {
            // Doubling keeps the search for a record's end linear in its length.
            let wanted = CHUNK_BYTES.max(text.len());
            if text.len() * PARSE_FACTOR > budget.free() {
                return Err(budget.exceeded("the database"));
            }
            let more = read_more(self.source, text, wanted)?;
            check_line_lengths(text)?;
            if !more {
                self.exhausted = true;
                return Ok(());
            }
            if let Some(start) = format.last_start(text) {
                self.rest.try_reserve(text.len() - start)?;
                self.rest.extend(text.drain(start..));
                return Ok(());
            }
        }
    }
}

/// Joins the chunks in input order, so that the database and the first error are the same for any thread count.
#[derive(Default)]
struct Joiner<'a> {
    name: &'a str,
    graphs: DatabaseBuilder,
    lines: u64,
    ended: bool,
    next: usize,
    waiting: BTreeMap<usize, Result<Chunk<'a>>>,
    failure: Option<Error>,
}

impl<'a> Joiner<'a> {
    /// Returns whether more chunks are wanted.
    fn add(&mut self, index: usize, chunk: Result<Chunk<'a>>, budget: &Budget) -> bool {
        self.waiting.insert(index, chunk);
        while self.failure.is_none() && !self.ended {
            let Some(chunk) = self.waiting.remove(&self.next) else { return true };
            self.next += 1;
            let lines = self.lines;
            self.failure =
                chunk.and_then(|chunk| self.join(&chunk, budget)).err().map(|error| error.after_lines(lines));
        }
        false
    }

    fn join(&mut self, chunk: &Chunk, budget: &Budget) -> Result<()> {
        let before = self.graphs.bytes();
        self.graphs.append(&chunk.graphs, |error| error.after_lines(self.lines).in_file(self.name))?;
        self.lines += chunk.lines;
        self.ended = chunk.ends_input;
        budget.take(self.graphs.bytes() - before, "the database")
    }
}

/// Adds the records of `source` to `start`, which holds what the lines before them gave, and their count.
pub(super) fn load(
    source: &mut (dyn Read + Send),
    name: &str,
    format: &dyn Records,
    start: (DatabaseBuilder, u64),
    options: &ReadOptions,
) -> Result<DatabaseBuilder> {
    let threads = threads::resolve(options.threads)?;
    let budget = &Budget::new(options.memory_limit);
    budget.take(start.0.bytes(), "the database")?;
    let splitter = Mutex::new(Splitter { source, rest: Vec::new(), chunks: 0, exhausted: false });
    let joiner = Mutex::new(Joiner { name, graphs: start.0, lines: start.1, ..Joiner::default() });
    let wanted = AtomicBool::new(true);
    let one_chunk = |text: &mut Vec<u8>| {
        let mut splitter = lock(&splitter);
        if splitter.exhausted || !wanted.load(Relaxed) {
            return false;
        }
        let index = splitter.chunks;
        splitter.chunks += 1;
        let read = splitter.next(text, format, budget);
        splitter.exhausted |= read.is_err();
        let more = !splitter.exhausted;
        drop(splitter);
        let chunk = read.and_then(|()| {
            let mut chunk = Chunk::new(text.len(), options, budget);
            format.parse(text, &mut chunk)?;
            chunk.account(0).map(|()| chunk)
        });
        if !lock(&joiner).add(index, chunk, budget) {
            wanted.store(false, Relaxed);
        }
        more
    };
    // An input of one chunk is not worth a thread.
    if one_chunk(&mut Vec::new()) {
        let affordable = budget.free() / (8 * CHUNK_BYTES * PARSE_FACTOR);
        threads::run_on(threads.min(affordable), STACK_BYTES, || {
            let mut text = Vec::new();
            while one_chunk(&mut text) {}
        });
    }
    let Joiner { graphs, failure, .. } = std::mem::take(&mut *lock(&joiner));
    failure.map_or(Ok(graphs), Err)
}
