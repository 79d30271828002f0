//! A collected result.

use std::ops::ControlFlow;

use super::options::Options;
use super::sink::{Progress, Sink, Summary};
use crate::error::{Error, Result};
use crate::graph::{Contrast, Database, Edge, Kind, Pattern};
use crate::system::budget::Budget;

/// The patterns of one run, in the order in which they were delivered. It does not borrow the database.
#[derive(Debug)]
pub struct PatternSet {
    pub(crate) supports: Vec<u32>,
    pub(crate) kinds: Vec<Kind>,
    /// With one class these are empty and 0.
    pub(crate) complement_supports: Vec<u32>,
    class_sizes: [u32; 2],
    whole_rings: bool,
    pub(crate) vertex_labels: Lists<i32>,
    pub(crate) edges: Lists<Edge>,
    pub(crate) graph_ids: Lists<u32>,
    summary: Summary,
}

/// Lists end to end: list `i` is `items[starts[i]..starts[i + 1]]`.
#[derive(Debug)]
pub(crate) struct Lists<T> {
    pub(crate) starts: Vec<usize>,
    pub(crate) items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    fn new() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    fn get(&self, index: usize) -> &[T] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }

    fn push(&mut self, list: &[T]) -> Result<()> {
        self.starts.try_reserve(1)?;
        self.items.try_reserve(list.len())?;
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len());
        Ok(())
    }
}

impl PatternSet {
    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.supports.len()
    }

    /// Whether there is no pattern.
    pub fn is_empty(&self) -> bool {
        self.supports.is_empty()
    }

    /// A pattern by its place.
    pub fn get(&self, index: usize) -> Option<Pattern<'_>> {
        Some(Pattern {
            support: *self.supports.get(index)?,
            kind: self.kinds[index],
            whole_rings: self.whole_rings,
            contrast: self.complement_supports.get(index).map(|&complement| Contrast {
                supports: [self.supports[index], complement],
                sizes: self.class_sizes,
            }),
            vertex_labels: self.vertex_labels.get(index),
            edges: self.edges.get(index),
            graph_ids: Some(self.graph_ids.get(index)).filter(|ids| !ids.is_empty()),
        })
    }

    /// The patterns in order.
    pub fn iter(&self) -> impl Iterator<Item = Pattern<'_>> {
        (0..).map_while(|index| self.get(index))
    }

    /// The statistics of the run, and why it ended.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    fn push(&mut self, pattern: &Pattern<'_>, budget: &Budget) -> Result<()> {
        let ids = pattern.graph_ids.unwrap_or_default();
        budget.take(
            32 + size_of_val(pattern.vertex_labels) + size_of_val(pattern.edges) + size_of_val(ids),
            "the result",
        )?;
        self.supports.try_reserve(1)?;
        self.kinds.try_reserve(1)?;
        if let Some(contrast) = pattern.contrast {
            self.complement_supports.try_reserve(1)?;
            self.complement_supports.push(contrast.complement_support());
            self.class_sizes = contrast.sizes;
        }
        self.supports.push(pattern.support);
        self.kinds.push(pattern.kind);
        self.vertex_labels.push(pattern.vertex_labels)?;
        self.edges.push(pattern.edges)?;
        self.graph_ids.push(ids)
    }
}

struct Collector<'a, P> {
    set: PatternSet,
    budget: &'a Budget,
    progress: P,
    failure: Option<Error>,
}

impl<P: FnMut(&Progress) -> ControlFlow<()>> Sink for Collector<'_, P> {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        self.failure = self.set.push(pattern, self.budget).err();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn progress(&mut self, progress: &Progress) -> ControlFlow<()> {
        (self.progress)(progress)
    }
}

impl Database {
    /// Mines as [`Database::mine`] does, and keeps the patterns. They count against the memory limit.
    ///
    /// # Errors
    /// As [`Database::mine`].
    pub fn collect(&self, options: &Options) -> Result<PatternSet> {
        self.collect_with_progress(options, |_| ControlFlow::Continue(()))
    }

    pub(crate) fn collect_with_progress(
        &self,
        options: &Options,
        progress: impl FnMut(&Progress) -> ControlFlow<()>,
    ) -> Result<PatternSet> {
        let budget = self.budget(options)?;
        let (supports, kinds, complement_supports, class_sizes, summary) = Default::default();
        let set = PatternSet {
            supports,
            kinds,
            complement_supports,
            class_sizes,
            whole_rings: options.whole_rings,
            vertex_labels: Lists::new(),
            edges: Lists::new(),
            graph_ids: Lists::new(),
            summary,
        };
        let mut collector = Collector { set, budget: &budget, progress, failure: None };
        collector.set.summary = self.mine_within(options, &budget, &mut collector)?;
        collector.failure.map_or(Ok(collector.set), Err)
    }
}
