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
    fn parse(&self, text: &[u8], chunk: &mut Chunk) -> Result<()>;
}

/// What one chunk held. Its memory counts against the budget until it is dropped.
pub(super) struct Chunk<'a> {
    pub(super) graphs: DatabaseBuilder,
    pub(super) lines: u64,
    /// The chunk held an end mark, so nothing after it counts.
    pub(super) ends_input: bool,
    budget: &'a Budget,
    text_bytes: usize,
    held: usize,
}

impl<'a> Chunk<'a> {
    fn new(text_bytes: usize, budget: &'a Budget) -> Self {
        Self { graphs: DatabaseBuilder::new(), lines: 0, ends_input: false, budget, text_bytes, held: 0 }
    }

    /// Accounts for the text, the graphs so far, and `working` bytes that the parser holds besides.
    pub(super) fn account(&mut self, working: usize) -> Result<()> {
        let needed = self.text_bytes + self.graphs.bytes() + working;
        if needed > self.held {
            self.budget.take(needed - self.held, "the database")?;
            self.held = needed;
        }
        Ok(())
    }
}

impl Drop for Chunk<'_> {
    fn drop(&mut self) {
        self.budget.give_back(self.held);
    }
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
struct Joiner<'a> {
    graphs: DatabaseBuilder,
    lines: u64,
    ended: bool,
    next: usize,
    waiting: BTreeMap<usize, Result<Chunk<'a>>>,
    failure: Option<crate::Error>,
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
        self.graphs.append(&chunk.graphs)?;
        self.lines += chunk.lines;
        self.ended = chunk.ends_input;
        budget.take(self.graphs.bytes() - before, "the database")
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
        let chunk = read.and_then(|()| {
            let mut chunk = Chunk::new(text.len(), budget);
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
