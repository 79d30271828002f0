//! Holds patterns back, to deliver the best first.

use std::cmp::Ordering;

use super::options::{Options, Sort};
use crate::error::Result;
use crate::graph::{Contrast, Edge, Kind, Pattern};
use crate::system::budget::Budget;

/// Lower is better: the measure, then the larger pattern. Among equals the earlier pattern stays first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Score(f64, i64, isize);

struct Entry {
    score: Score,
    vertex_labels: Box<[i32]>,
    edges: Box<[Edge]>,
    graph_ids: Option<Box<[u32]>>,
    kind: Kind,
    support: u32,
    contrast: Option<Contrast>,
    whole_rings: bool,
}

impl Entry {
    fn pattern(&self) -> Pattern<'_> {
        let &Self { kind, support, contrast, whole_rings, .. } = self;
        Pattern {
            vertex_labels: &self.vertex_labels,
            edges: &self.edges,
            kind,
            support,
            graph_ids: self.graph_ids.as_deref(),
            contrast,
            whole_rings,
        }
    }
}

/// About what an entry takes, with its share of the room that the list and the sort need.
fn bytes(pattern: &Pattern<'_>) -> usize {
    3 * size_of::<Entry>()
        + size_of_val(pattern.vertex_labels)
        + size_of_val(pattern.edges)
        + pattern.graph_ids.map_or(0, size_of_val)
}

pub(super) struct Ranking<'a> {
    sort: Sort,
    top: usize,
    /// Never more than twice `top`.
    entries: Vec<Entry>,
    /// The score that `top` entries are known to reach.
    bar: Option<Score>,
    budget: &'a Budget,
}

impl<'a> Ranking<'a> {
    /// `None` if the options ask for the order of the search.
    pub(super) fn new(options: &Options, budget: &'a Budget) -> Option<Self> {
        let by_default = if options.classes.is_some() { Sort::PValue } else { Sort::Support };
        let sort = options.sort.or(options.top.map(|_| by_default))?;
        Some(Self { sort, top: options.top.unwrap_or(usize::MAX), entries: Vec::new(), bar: None, budget })
    }

    pub(super) fn add(&mut self, pattern: &Pattern<'_>) -> Result<()> {
        let (edges, support) = (-(pattern.edges.len() as isize), -i64::from(pattern.support));
        let score = match (self.sort, pattern.contrast) {
            (Sort::PValue, Some(contrast)) => Score(contrast.log_p_value(), 0, edges),
            (Sort::Difference, Some(contrast)) => Score(0.0, -contrast.scaled_difference(), edges),
            (Sort::Size, _) => Score(edges as f64, support, 0),
            _ => Score(0.0, support, edges),
        };
        if self.bar.is_some_and(|bar| score >= bar) {
            return Ok(());
        }
        self.budget.take(bytes(pattern), "the result to be sorted")?;
        self.entries.try_reserve(1)?;
        let &Pattern { kind, support, contrast, whole_rings, .. } = pattern;
        let (vertex_labels, edges, graph_ids) =
            (pattern.vertex_labels.into(), pattern.edges.into(), pattern.graph_ids.map(Box::from));
        self.entries.push(Entry {
            score,
            vertex_labels,
            edges,
            graph_ids,
            kind,
            support,
            contrast,
            whole_rings,
        });
        if self.entries.len() / 2 >= self.top {
            self.cut();
        }
        Ok(())
    }

    fn cut(&mut self) {
        self.entries.sort_by(|a, b| a.score.partial_cmp(&b.score).unwrap_or(Ordering::Equal));
        for entry in self.entries.drain(self.top.min(self.entries.len())..) {
            self.budget.give_back(bytes(&entry.pattern()));
        }
        self.bar = self.entries.last().map(|last| last.score);
    }

    /// The best patterns, in order.
    pub(super) fn best(&mut self) -> impl Iterator<Item = Pattern<'_>> {
        self.cut();
        self.entries.iter().map(Entry::pattern)
    }
}
