//! What receives patterns, and what a run reports about itself.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::graph::{Kind, Pattern};

/// Receives the patterns of a run, on the thread that called [`Database::mine`](crate::Database::mine).
///
/// Any closure that takes a `&Pattern` and returns a `ControlFlow` is a sink.
pub trait Sink {
    /// Takes the next pattern. `Break` ends the run with [`Outcome::Stopped`].
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()>;

    /// Called at the start, then twenty times a second. `Break` ends the run with [`Outcome::Cancelled`].
    fn progress(&mut self, _progress: &Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

impl<F: FnMut(&Pattern<'_>) -> ControlFlow<()>> Sink for F {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        self(pattern)
    }
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The patterns found so far. Unless they are to be sorted, they have been delivered.
    pub patterns: u64,
    /// A rough estimate of the share of the search that is done. It never falls.
    pub fraction: f64,
    /// The time since the run began.
    pub elapsed: Duration,
}

/// Why a run ended. Whatever the reason, the patterns delivered are the first of the complete result. If
/// they are sorted, they are the best of those found before a limit was reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// Every pattern was delivered.
    #[default]
    Complete,
    /// [`Sink::pattern`] asked to stop.
    Stopped,
    /// [`Sink::progress`] asked to stop.
    Cancelled,
    /// There are more patterns than `max_patterns`.
    PatternLimit,
    /// The timeout passed.
    TimeLimit,
}

/// The statistics of a run.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(super) outcome: Outcome,
    pub(super) min_support: u64,
    pub(super) minimality_tests: u64,
    pub(super) duplicates: u64,
    /// By edge count, then by kind.
    by_size: Vec<[u64; 3]>,
    patterns: u64,
}

impl Summary {
    /// Why the run ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The least support, as a number of graphs.
    pub fn min_support(&self) -> u64 {
        self.min_support
    }

    /// The number of patterns delivered.
    pub fn patterns(&self) -> u64 {
        self.patterns
    }

    /// How often gSpan or gRed tested a DFS code for being minimal; 0 for Gaston. In a complete run it does not
    /// depend on the threads.
    pub fn minimality_tests(&self) -> u64 {
        self.minimality_tests
    }

    /// The frequent candidates that failed that test.
    pub fn duplicates(&self) -> u64 {
        self.duplicates
    }

    /// The edges of the largest pattern delivered, or 0.
    pub fn max_edges(&self) -> usize {
        self.by_size.len().saturating_sub(1)
    }

    /// The number of patterns delivered that have one edge count and one kind.
    pub fn count(&self, edges: usize, kind: Kind) -> u64 {
        self.by_size.get(edges).map_or(0, |counts| counts[kind as usize])
    }

    pub(super) fn add(&mut self, pattern: &Pattern<'_>) {
        if self.by_size.len() <= pattern.edges.len() {
            self.by_size.resize(pattern.edges.len() + 1, [0; 3]);
        }
        self.by_size[pattern.edges.len()][pattern.kind as usize] += 1;
        self.patterns += 1;
    }
}
