//! The calling thread's part of a run: it feeds the sink, reports progress and enforces the limits.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use super::classes::Classes;
use super::gaston::KeyTable;
use super::options::Options;
use super::ranking::Ranking;
use super::records::{Assembler, Record};
use super::scheduler::{Next, Scheduler};
use super::sink::{Outcome, Progress, Sink, Summary};
use crate::error::{Error, Result};
use crate::graph::{Contrast, Pattern};

const TICK: Duration = Duration::from_millis(50);

pub(super) struct Delivery<'a> {
    options: &'a Options,
    sink: &'a mut dyn Sink,
    keys: &'a KeyTable<'a>,
    classes: Option<Classes>,
    summary: Summary,
    /// The patterns that passed the filters. Unless they are ranked, they have been delivered.
    found: u64,
    timeout: Duration,
    start: Instant,
    /// When, counted from the start, progress is next due.
    next_tick: Duration,
    fraction: f64,
}

impl<'a> Delivery<'a> {
    pub(super) fn new(
        options: &'a Options,
        sink: &'a mut dyn Sink,
        keys: &'a KeyTable<'a>,
        classes: Option<Classes>,
    ) -> Self {
        Self {
            options,
            sink,
            keys,
            classes,
            summary: Summary::default(),
            found: 0,
            timeout: options.timeout.unwrap_or(Duration::MAX),
            start: Instant::now(),
            next_tick: Duration::ZERO,
            fraction: 0.0,
        }
    }

    /// Delivers until the run ends. Returns `None` if a worker panicked.
    pub(super) fn run<T>(
        mut self,
        scheduler: &Scheduler<'_, T>,
        mut ranking: Option<Ranking<'_>>,
    ) -> Option<Result<Summary>> {
        let mut outcome = match self.drain(scheduler, &mut ranking) {
            Ok(outcome) => outcome,
            Err(failure) => return failure.map(Err),
        };
        if let Some(ranking) = ranking.as_mut().filter(|_| outcome != Outcome::Cancelled) {
            scheduler.halt(None);
            self.timeout = Duration::MAX;
            let delivered = ranking.best().try_for_each(|pattern| self.deliver(&pattern, scheduler));
            outcome = delivered.break_value().unwrap_or(outcome);
        }
        self.summary.outcome = outcome;
        Some(Ok(self.summary))
    }

    /// Takes the output of the search until it ends or is cut short.
    fn drain<T>(
        &mut self,
        scheduler: &Scheduler<'_, T>,
        ranking: &mut Option<Ranking<'_>>,
    ) -> Result<Outcome, Option<Error>> {
        let mut assembler = Assembler::default();
        loop {
            if let Break(outcome) = self.tick(scheduler) {
                return Ok(outcome);
            }
            let next;
            (next, self.fraction) = scheduler.next(self.next_tick.saturating_sub(self.start.elapsed()));
            let chunk = match next {
                Next::Chunk(chunk) => chunk,
                Next::NotYet => continue,
                Next::End => return Ok(Outcome::Complete),
                Next::Failed(failure) => return Err(failure),
            };
            let mut words = &chunk[..];
            while let Some(record) = Record::read(&mut words) {
                let contrast = self.classes.map(|classes| Contrast {
                    supports: [record.support, record.complement],
                    sizes: classes.sizes,
                });
                let pattern =
                    Pattern { contrast, whole_rings: self.options.whole_rings, ..assembler.apply(&record) };
                if !self.keys.is_first(record.key)?
                    || record.is_hidden
                    || pattern.vertex_labels.len() < self.options.min_vertices
                {
                    continue;
                }
                if Some(self.found) == self.options.max_patterns {
                    return Ok(Outcome::PatternLimit);
                }
                if let Some(ranking) = ranking {
                    ranking.add(&pattern)?;
                } else if let Break(outcome) = self.deliver(&pattern, scheduler) {
                    return Ok(outcome);
                }
                self.found += 1;
            }
        }
    }

    #[inline]
    fn deliver<T>(&mut self, pattern: &Pattern<'_>, scheduler: &Scheduler<'_, T>) -> ControlFlow<Outcome> {
        self.tick(scheduler)?;
        self.summary.add(pattern);
        self.sink.pattern(pattern).map_break(|()| Outcome::Stopped)
    }

    #[inline]
    fn tick<T>(&mut self, scheduler: &Scheduler<'_, T>) -> ControlFlow<Outcome> {
        let elapsed = self.start.elapsed();
        if elapsed < self.next_tick {
            return Continue(());
        }
        if elapsed >= self.timeout {
            return Break(Outcome::TimeLimit);
        }
        self.next_tick = self.timeout.min(elapsed + TICK);
        // A slow search would otherwise show nothing until a chunk is full.
        scheduler.call_attention();
        let progress = Progress { patterns: self.found, fraction: self.fraction.min(1.0), elapsed };
        self.sink.progress(&progress).map_break(|()| Outcome::Cancelled)
    }
}
