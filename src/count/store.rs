//! What the counters of one run share.

use super::embeddings::Reserves;
use super::index::Index;
use super::isa::Vector;
use super::page::Spares;
use crate::system::budget::Budget;
use crate::system::threads::StopFlag;

/// How support is counted. The result is the same for all three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Counting {
    /// Keep embedding lists while they fit in the memory limit, and recompute where they do not.
    #[default]
    Auto,
    /// Always keep embedding lists, and fail if they do not fit.
    Lists,
    /// Keep no lists: the least memory, at several times the time.
    Recompute,
}

pub(crate) struct Store<'a> {
    pub(super) index: &'a Index,
    pub(super) budget: &'a Budget,
    pub(super) stop: &'a StopFlag,
    pub(super) spares: Spares,
    pub(super) reserves: Reserves,
    pub(super) vector: Option<Vector>,
    pub(super) lists_graphs: bool,
}

impl<'a> Store<'a> {
    pub(crate) fn new(index: &'a Index, budget: &'a Budget, stop: &'a StopFlag, counting: Counting) -> Self {
        // What lists leave is for hints, and what hints leave is for the pages being worked on.
        let lists = match counting {
            Counting::Auto => budget.free() / 3,
            Counting::Lists => 0,
            Counting::Recompute => usize::MAX,
        };
        let reserves = Reserves { lists, hints: budget.free() / 6 };
        Self {
            index,
            budget,
            stop,
            spares: Spares::default(),
            reserves,
            vector: Vector::detect(),
            lists_graphs: false,
        }
    }

    /// Whether to use no vector instructions.
    pub(crate) fn portable(self, portable: bool) -> Self {
        Self { vector: self.vector.filter(|_| !portable), ..self }
    }

    /// Whether counters list the graphs of each pattern.
    pub(crate) fn listing_graphs(self, lists_graphs: bool) -> Self {
        Self { lists_graphs, ..self }
    }
}
