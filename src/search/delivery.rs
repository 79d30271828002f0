//! The calling thread's part of a run: it feeds the sink, reports progress and enforces the limits.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use super::gaston::KeyTable;
use super::options::Options;
use super::records::{Assembler, Record};
use super::scheduler::{Next, Scheduler};
use super::sink::{Outcome, Progress, Sink, Summary};
use crate::error::Result;

const TICK: Duration = Duration::from_millis(50);

pub(super) struct Delivery<'a> {
    options: &'a Options,
    sink: &'a mut dyn Sink,
    keys: &'a KeyTable<'a>,
    summary: Summary,
    start: Instant,
    /// When, counted from the start, progress is next due.
    next_tick: Duration,
    fraction: f64,
}

impl<'a> Delivery<'a> {
    pub(super) fn new(options: &'a Options, sink: &'a mut dyn Sink, keys: &'a KeyTable<'a>) -> Self {
        Self {
            options,
            sink,
            keys,
            summary: Summary::default(),
            start: Instant::now(),
            next_tick: Duration::ZERO,
            fraction: 0.0,
        }
    }

    /// Delivers until the run ends. Returns `None` if a worker panicked.
    pub(super) fn run<T>(mut self, scheduler: &Scheduler<'_, T>) -> Option<Result<Summary>> {
        let mut assembler = Assembler::default();
        self.summary.outcome = 'run: loop {
            if let Break(outcome) = self.tick(scheduler) {
                break outcome;
            }
            let next;
            (next, self.fraction) = scheduler.next(self.next_tick.saturating_sub(self.start.elapsed()));
            let chunk = match next {
                Next::Chunk(chunk) => chunk,
                Next::NotYet => continue,
                Next::End => break Outcome::Complete,
                Next::Failed(failure) => return failure.map(Err),
            };
            let mut words = &chunk[..];
            while let Some(record) = Record::read(&mut words) {
                let pattern = assembler.apply(&record);
                match self.keys.is_first(record.key) {
                    Ok(true) if pattern.vertex_labels.len() >= self.options.min_vertices => {}
                    Ok(_) => continue,
                    Err(error) => return Some(Err(error)),
                }
                if Some(self.summary.patterns()) == self.options.max_patterns {
                    break 'run Outcome::PatternLimit;
                }
                if let Break(outcome) = self.tick(scheduler) {
                    break 'run outcome;
                }
                self.summary.add(&pattern);
                if self.sink.pattern(&pattern).is_break() {
                    break 'run Outcome::Stopped;
                }
            }
        };
        Some(Ok(self.summary))
    }

    #[inline]
    fn tick<T>(&mut self, scheduler: &Scheduler<'_, T>) -> ControlFlow<Outcome> {
        let elapsed = self.start.elapsed();
        if elapsed < self.next_tick {
            return Continue(());
        }
        let timeout = self.options.timeout.unwrap_or(Duration::MAX);
        if elapsed >= timeout {
            return Break(Outcome::TimeLimit);
        }
        self.next_tick = timeout.min(elapsed + TICK);
        // A slow search would otherwise show nothing until a chunk is full.
        scheduler.call_attention();
        let progress =
            Progress { patterns: self.summary.patterns(), fraction: self.fraction.min(1.0), elapsed };
        self.sink.progress(&progress).map_break(|()| Outcome::Cancelled)
    }
}
