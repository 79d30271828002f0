//! The result of matching.

use super::walk::Found;
use super::{Detail, Matcher};
use crate::error::Result;
use crate::graph::Database;
use crate::system::budget::Budget;

/// Where patterns occur in a database.
///
/// [`starts`](Self::starts), [`graph_ids`](Self::graph_ids) and [`counts`](Self::counts) are the
/// graph-by-pattern feature matrix in compressed sparse column form. What the [`Detail`] left out is `None`.
#[derive(Clone, Debug)]
pub struct Matches {
    detail: Detail,
    graph_count: usize,
    /// For each skipped record of the input, the number of graphs before it.
    gaps: Vec<usize>,
    pattern_sizes: Vec<u32>,
    supports: Vec<u32>,
    starts: Vec<usize>,
    graph_ids: Vec<u32>,
    counts: Vec<u64>,
    embedding_starts: Vec<usize>,
    embeddings: Vec<u32>,
}

impl Matches {
    /// The number of graphs in the database.
    pub fn graph_count(&self) -> usize {
        self.graph_count
    }

    /// For each pattern, the number of graphs that hold it.
    pub fn supports(&self) -> &[u32] {
        &self.supports
    }

    /// Pattern `p` has the entries `starts[p]..starts[p + 1]` of the graph ids and the counts.
    pub fn starts(&self) -> Option<&[usize]> {
        (self.detail >= Detail::GraphIds).then_some(&self.starts)
    }

    /// For each pattern in turn, the graphs that hold it, ascending.
    pub fn graph_ids(&self) -> Option<&[u32]> {
        (self.detail >= Detail::GraphIds).then_some(&self.graph_ids)
    }

    /// For each of the graph ids, the number of occurrences: the distinct subgraphs that equal the pattern.
    pub fn counts(&self) -> Option<&[u64]> {
        (self.detail >= Detail::Counts).then_some(&self.counts)
    }

    /// One embedding for each occurrence of a pattern, end to end, in the order of its graph ids. An embedding
    /// gives, for each pattern vertex, the id that the input has for the vertex it lies on.
    pub fn embeddings(&self, pattern: usize) -> Option<&[u32]> {
        let &[start, end] = self.embedding_starts.get(pattern..)?.first_chunk()?;
        Some(&self.embeddings[start..end])
    }

    /// The place of a graph among the records of the input; for the graph count, the number of records.
    pub(crate) fn record_number(&self, graph: usize) -> usize {
        graph + self.gaps.partition_point(|&gap| gap <= graph)
    }

    pub(crate) fn detail(&self) -> Detail {
        self.detail
    }

    /// The number of vertices of each pattern.
    pub(crate) fn pattern_sizes(&self) -> &[u32] {
        &self.pattern_sizes
    }

    /// Sorts what was found graph by graph into columns.
    pub(super) fn gather(
        matcher: &Matcher,
        (detail, database): (Detail, &Database),
        supports: Vec<u32>,
        batches: Vec<Found>,
        budget: &Budget,
    ) -> Result<Self> {
        let [starts, embedding_starts] = [const { Vec::new() }; 2];
        let (graph_ids, counts, embeddings) = (Vec::new(), Vec::new(), Vec::new());
        let pattern_sizes = (0..matcher.len()).map(|pattern| matcher.order(pattern).len() as u32).collect();
        let mut matches = Self {
            detail,
            graph_count: database.len(),
            gaps: database
                .skipped()
                .iter()
                .enumerate()
                .map(|(before, skipped)| skipped.record - before)
                .collect(),
            pattern_sizes,
            supports,
            starts,
            graph_ids,
            counts,
            embedding_starts,
            embeddings,
        };
        if detail >= Detail::GraphIds {
            matches.gather_graphs(matcher, &batches, budget)?;
        }
        if detail == Detail::Embeddings {
            matches.gather_embeddings(matcher, batches, budget)?;
        }
        Ok(matches)
    }

    fn gather_graphs(&mut self, matcher: &Matcher, batches: &[Found], budget: &Budget) -> Result<()> {
        let mut next = offsets(self.supports.iter().map(|&support| support as usize));
        self.starts = next.clone();
        let total = next[self.supports.len()];
        self.graph_ids = zeros(total, budget)?;
        self.counts = zeros(if self.detail >= Detail::Counts { total } else { 0 }, budget)?;
        let mut graph = 0;
        for found in batches {
            let mut start = 0;
            for &end in &found.ends {
                for entry in std::mem::replace(&mut start, end)..end {
                    for pattern in matcher.with_equals(found.patterns[entry]) {
                        self.graph_ids[next[pattern]] = graph;
                        if let Some(&count) = found.counts.get(entry) {
                            self.counts[next[pattern]] = count;
                        }
                        next[pattern] += 1;
                    }
                }
                graph += 1;
            }
        }
        Ok(())
    }

    fn gather_embeddings(&mut self, matcher: &Matcher, batches: Vec<Found>, budget: &Budget) -> Result<()> {
        let mut next = offsets(self.starts.windows(2).enumerate().map(|(pattern, ends)| {
            self.counts[ends[0]..ends[1]].iter().sum::<u64>() as usize * matcher.order(pattern).len()
        }));
        self.embedding_starts = next.clone();
        self.embeddings = zeros(next[self.supports.len()], budget)?;
        for found in batches {
            let mut rest = &found.embeddings[..];
            while let [first, after @ ..] = rest {
                let images;
                (images, rest) = after.split_at(matcher.order(*first as usize).len());
                for pattern in matcher.with_equals(*first) {
                    for (&vertex, &image) in matcher.order(pattern).iter().zip(images) {
                        self.embeddings[next[pattern] + vertex as usize] = image;
                    }
                    next[pattern] += images.len();
                }
            }
        }
        Ok(())
    }
}

/// Where parts of these lengths start, and where the last one ends.
fn offsets(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut end = 0;
    let ends = lengths.map(|length| {
        end += length;
        end
    });
    std::iter::once(0).chain(ends).collect()
}

fn zeros<T: Clone + Default>(length: usize, budget: &Budget) -> Result<Vec<T>> {
    budget.take(length.saturating_mul(size_of::<T>()), "the result of matching")?;
    let mut list = Vec::new();
    list.try_reserve_exact(length)?;
    list.resize(length, T::default());
    Ok(list)
}
