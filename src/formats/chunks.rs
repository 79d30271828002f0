//! Parses a stream on several threads, in chunks of whole records, without ever holding all its text.

use std::collections::BTreeMap;
use std::io::Read;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::Result;
use crate::graph::DatabaseBuilder;
use crate::system::budget::Budget;
use crate::system::threads::{self, lock};

const CHUNK_BYTES: usize = 256 << 10;
const STACK_BYTES: usize = 2 << 20;
/// Parsing takes up to about this many bytes for each byte of text, the text included.
const PARSE_FACTOR: usize = 4;

/// A text format whose records can be told apart without parsing from the start.
pub(super) trait Records: Sync {
    /// Where the last record that starts after the first byte of `text` starts.
    fn last_start(&self, text: &[u8]) -> Option<usize>;

    /// Parses whole records. Errors count lines from the start of `text`.
    fn parse(&self, text: &[u8]) -> Result<Parsed>;
}

/// What one chunk held.
#[derive(Default)]
pub(super) struct Parsed {
    pub(super) graphs: DatabaseBuilder,
    pub(super) lines: u64,
    /// The chunk held an end mark, so nothing after it counts.
    pub(super) ends_input: bool,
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
            text.try_reserve(wanted)?;
            if (&mut self.source).take(wanted as u64).read_to_end(text)? < wanted {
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
struct Joiner {
    whole: Parsed,
    next: usize,
    waiting: BTreeMap<usize, Result<Parsed>>,
    failure: Option<crate::Error>,
}

impl Joiner {
    /// Returns whether more chunks are wanted.
    fn add(&mut self, index: usize, chunk: Result<Parsed>, budget: &Budget) -> bool {
        self.waiting.insert(index, chunk);
        while self.failure.is_none() && !self.whole.ends_input {
            let Some(chunk) = self.waiting.remove(&self.next) else { return true };
            self.next += 1;
            let lines = self.whole.lines;
            self.failure =
                chunk.and_then(|chunk| self.join(&chunk, budget)).err().map(|error| error.after_lines(lines));
        }
        false
    }

    fn join(&mut self, chunk: &Parsed, budget: &Budget) -> Result<()> {
        let before = self.whole.graphs.bytes();
        self.whole.graphs.append(&chunk.graphs)?;
        self.whole.lines += chunk.lines;
        self.whole.ends_input = chunk.ends_input;
        budget.take(self.whole.graphs.bytes() - before, "the database")
    }
}

pub(super) fn load(
    source: &mut (dyn Read + Send),
    format: &dyn Records,
    threads: usize,
    budget: &Budget,
) -> Result<DatabaseBuilder> {
    let splitter = Mutex::new(Splitter { source, rest: Vec::new(), chunks: 0, exhausted: false });
    let joiner = Mutex::new(Joiner::default());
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
        let chunk = read.and_then(|()| format.parse(text));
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
    let Joiner { whole, failure, .. } = std::mem::take(&mut *lock(&joiner));
    failure.map_or(Ok(whole.graphs), Err)
}
