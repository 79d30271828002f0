//! Finds given patterns in a database.
//!
//! Each pattern becomes a list of steps (`plan`), the lists are merged into a prefix tree (`trie`), and threads
//! run the tree over one graph after another (`walk`).

mod matches;
mod plan;
mod symmetry;
mod trie;
mod walk;

use std::ops::ControlFlow;

use hashbrown::HashMap;
pub use matches::Matches;
use plan::{Planner, Step};
use trie::{Node, ROOT, TrieBuilder};
use walk::{Found, Task, Walker};

use super::index::{Marker, RING};
use crate::canon::adjacency::NONE;
use crate::error::{Error, Result};
use crate::graph::{Database, GraphRef, Label, LabelId};
use crate::system::batches::{self, Batches};
use crate::system::budget::Budget;
use crate::system::threads;

/// How much to find out about each pattern. Each level includes the ones before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Detail {
    /// The number of graphs that hold it.
    #[default]
    Support,
    /// Which graphs those are.
    GraphIds,
    /// How often it occurs in each. From here on every occurrence is visited.
    Counts,
    /// Where each occurrence lies.
    Embeddings,
}

/// How to match.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MatchOptions {
    /// How much to find out.
    pub detail: Detail,
    /// The threads that work; 0, the default, takes every core available.
    pub threads: usize,
    /// The most bytes that a call may hold, beside its databases. The default follows the memory available.
    pub memory_limit: Option<usize>,
    /// Whether an edge on a cycle of a pattern matches only an edge on a cycle, and a bridge only a bridge, as in
    /// mining with whole rings. [`Matcher::new`] settles this.
    pub whole_rings: bool,
}

/// Patterns that are ready to be matched against any number of databases, by any number of threads at once.
///
/// Labels are compared by value. A graph holds a pattern if the pattern is a subgraph of it, induced or not.
///
/// ```
/// use gaston::{Database, MatchOptions, Matcher};
/// use std::ops::ControlFlow;
///
/// let read = |text: &str| Database::read(text.as_bytes(), "example", &Default::default());
/// let patterns = read("t\nv 0 C\nv 1 O\ne 0 1 2\n")?;
/// let database = read("t\nv 0 N\nt\nv 1 O\nv 2 C\nv 3 O\ne 1 2 2\ne 2 3 2\n")?;
/// let mut options = MatchOptions::default();
/// options.detail = gaston::Detail::Embeddings;
/// let go_on = |_| ControlFlow::Continue(());
/// let matcher = Matcher::new(&patterns, &options, go_on)?.expect("not cancelled");
/// let matches = matcher.run(&database, &options, go_on)?.expect("not cancelled");
/// assert_eq!(matches.graph_ids(), Some(&[1][..]));
/// assert_eq!(matches.embeddings(0), Some(&[2, 1, 2, 3][..]));
/// # Ok::<(), gaston::Error>(())
/// ```
#[derive(Debug)]
pub struct Matcher {
    nodes: Vec<Node>,
    /// The rank of each label among those of vertices and among those of edges, or `NONE`.
    ranks: HashMap<Label, [u32; 2]>,
    /// For each pattern, another one with the same steps, or `NONE`.
    equal: Vec<u32>,
    /// For each pattern, its vertices in the order of placing, and where they end.
    orders: Vec<u32>,
    order_ends: Vec<usize>,
    whole_rings: bool,
}

/// The plans of a run of patterns.
#[derive(Default)]
struct Plans {
    steps: Vec<Step>,
    orders: Vec<u32>,
    ends: Vec<(usize, usize)>,
}

impl Matcher {
    /// Prepares each graph of `patterns` as a pattern. `progress` is called on this thread with the share of
    /// the work that is done, at least ten times a second; if it breaks, the result is `None`.
    ///
    /// # Errors
    /// If a pattern is empty or not connected, or the memory limit is too low.
    pub fn new(
        patterns: &Database,
        options: &MatchOptions,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Option<Self>> {
        let budget = Budget::new(options.memory_limit);
        let vertex_ranks = ranks_by_rarity(patterns, |graph| graph.vertex_labels());
        let edge_ranks = ranks_by_rarity(patterns, |graph| graph.edges().map(|edge| edge.2));
        let (mut trie, mut equal, mut orders, mut order_ends) =
            (TrieBuilder::new(), Vec::new(), Vec::new(), Vec::new());
        let make = |(planner, marker): &mut (Planner, Marker), range, stop: &threads::StopFlag| {
            let mut plans = Plans::default();
            for index in range {
                stop.check()?;
                let pattern = patterns.graph(index);
                planner.labels.clear();
                planner.labels.extend(pattern.vertex_labels().map(|label| vertex_ranks[label.index()]));
                planner.edges.clear();
                planner.edges.extend(ranked_edges(&pattern, &edge_ranks, options.whole_rings, marker));
                let named = |error: Error| {
                    Error::new(error.kind(), format!("pattern {index} cannot be matched: {error}"))
                };
                planner.plan(&mut plans.steps).map_err(named)?;
                plans.orders.extend_from_slice(&planner.order);
                plans.ends.push((plans.steps.len(), plans.orders.len()));
            }
            Ok(plans)
        };
        let consume =
            |plans: Plans| {
                let (nodes, mut start) = (trie.len(), 0);
                equal.try_reserve(plans.ends.len())?;
                order_ends.try_reserve(plans.ends.len())?;
                orders.try_reserve(plans.orders.len())?;
                for (steps, vertices) in plans.ends {
                    equal.push(trie.insert(
                        equal.len() as u32,
                        &plans.steps[std::mem::replace(&mut start, steps)..steps],
                    )?);
                    order_ends.push(orders.len() + vertices);
                }
                orders.extend_from_slice(&plans.orders);
                budget
                    .take(
                        (trie.len() - nodes) * TrieBuilder::NODE_BYTES + plans.orders.len() * 8,
                        "the pattern set",
                    )
                    .map(ControlFlow::Continue)
            };
        let batches =
            Batches { count: patterns.len(), largest: 256, threads: threads::resolve(options.threads)? };
        if batches::run(batches, || Ok(Default::default()), make, consume, &mut progress)?.is_break() {
            return Ok(None);
        }
        let values =
            (0..patterns.labels().len() as u32).map(|id| patterns.labels().value(LabelId(id)).clone());
        let ranks = values.zip(vertex_ranks.into_iter().zip(edge_ranks).map(<[u32; 2]>::from)).collect();
        Ok(Some(Self {
            nodes: trie.finish()?,
            ranks,
            equal,
            orders,
            order_ends,
            whole_rings: options.whole_rings,
        }))
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.equal.len()
    }

    /// Whether there is no pattern.
    pub fn is_empty(&self) -> bool {
        self.equal.is_empty()
    }

    /// Finds the patterns in a database. The result does not depend on the number of threads. `progress` is
    /// as for [`Matcher::new`].
    ///
    /// # Errors
    /// If the result does not fit in the memory limit.
    pub fn run(
        &self,
        database: &Database,
        options: &MatchOptions,
        mut progress: impl FnMut(f64) -> ControlFlow<()>,
    ) -> Result<Option<Matches>> {
        let (budget, threads) = (Budget::new(options.memory_limit), threads::resolve(options.threads)?);
        let task = self.task(database, options.detail, &budget);
        let start = || {
            budget.take(self.nodes.len() * Walker::NODE_BYTES, "the pattern set")?;
            Walker::new(&self.nodes)
        };
        let make = |walker: &mut Walker, range, stop: &threads::StopFlag| {
            let mut found = Found::default();
            for index in range {
                walker.run(&task, &database.graph(index), stop, &mut found)?;
            }
            Ok(found)
        };
        let (mut supports, mut kept) = (vec![0; self.len()], Vec::new());
        let consume = |found: Found| {
            found.patterns.iter().for_each(|&pattern| supports[pattern as usize] += 1);
            if options.detail == Detail::Support {
                budget.give_back(found.bytes)
            } else {
                kept.push(found)
            }
            Ok(ControlFlow::Continue(()))
        };
        let batches = Batches { count: database.len(), largest: 64, threads };
        if batches::run(batches, start, make, consume, &mut progress)?.is_break() {
            return Ok(None);
        }
        for (pattern, &equal) in self.equal.iter().enumerate().rev().filter(|pair| *pair.1 != NONE) {
            supports[equal as usize] = supports[pattern];
        }
        Matches::gather(self, (options.detail, database), supports, kept, &budget).map(Some)
    }

    fn task<'a>(&'a self, database: &Database, detail: Detail, budget: &'a Budget) -> Task<'a> {
        let labels = database.labels();
        let ranks =
            |id| self.ranks.get(labels.value(LabelId(id))).map_or((NONE, NONE), |&ranks| ranks.into());
        let (vertex_ranks, edge_ranks) = (0..labels.len() as u32).map(ranks).unzip();
        let mut starts = vec![NONE; self.ranks.len()];
        for start in self.nodes[ROOT as usize].children.clone() {
            starts[self.nodes[start as usize].step.kind as usize] = start;
        }
        Task {
            nodes: &self.nodes,
            vertex_ranks,
            edge_ranks,
            starts,
            whole_rings: self.whole_rings,
            detail,
            budget,
        }
    }

    /// The pattern of a node, and the others that end there.
    fn with_equals(&self, pattern: u32) -> impl Iterator<Item = usize> {
        let some = |pattern: u32| (pattern != NONE).then_some(pattern as usize);
        std::iter::successors(some(pattern), move |&pattern| some(self.equal[pattern]))
    }

    fn order(&self, pattern: usize) -> &[u32] {
        &self.orders
            [pattern.checked_sub(1).map_or(0, |before| self.order_ends[before])..self.order_ends[pattern]]
    }
}

/// The edges of a graph with the ranks of their labels. With `whole_rings`, ring edges have ranks of their own.
#[inline]
fn ranked_edges(
    graph: &GraphRef<'_>,
    ranks: &[u32],
    whole_rings: bool,
    marker: &mut Marker,
) -> impl Iterator<Item = (u32, u32, u32)> {
    marker
        .edges(graph, whole_rings)
        .map(|(a, b, label)| (a, b, ranks[(label.0 & !RING) as usize] | label.0 & RING))
}

/// A rank for each label that `labels` yields, rare ones first, and `NONE` for the others.
fn ranks_by_rarity<'a, I: Iterator<Item = LabelId>>(
    patterns: &'a Database,
    labels: impl Fn(GraphRef<'a>) -> I,
) -> Vec<u32> {
    let table = patterns.labels();
    let mut uses = vec![0usize; table.len()];
    patterns.graphs().flat_map(labels).for_each(|label| uses[label.index()] += 1);
    let mut used: Vec<LabelId> =
        (0..table.len() as u32).map(LabelId).filter(|label| uses[label.index()] > 0).collect();
    used.sort_unstable_by_key(|&label| (uses[label.index()], table.value(label)));
    let mut ranks = vec![NONE; table.len()];
    (0..).zip(used).for_each(|(rank, label)| ranks[label.index()] = rank);
    ranks
}
