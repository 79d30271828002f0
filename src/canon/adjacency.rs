//! The sorted neighbour lists that the codes are computed on.

use std::collections::TryReserveError;
use std::ops::Range;

/// No vertex, arc or depth.
pub(crate) const NONE: u32 = u32::MAX;

/// One direction of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arc {
    /// The edge's label above the label of `to`, so that one comparison orders both.
    pub(crate) kind: u64,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

impl Arc {
    pub(crate) fn edge_label(self) -> u32 {
        (self.kind >> 32) as u32
    }
}

/// A simple graph whose labels compare as `u32`.
///
/// The arcs of a vertex are sorted by kind, then with leaves last, then by the neighbour's number.
#[derive(Debug, Default)]
pub(crate) struct Adjacency {
    pub(crate) labels: Vec<u32>,
    pub(crate) arcs: Vec<Arc>,
    starts: Vec<u32>,
}

impl Adjacency {
    /// Empties `labels`, and makes room for a graph that may be large.
    pub(crate) fn reserve(&mut self, vertices: usize, edges: usize) -> Result<(), TryReserveError> {
        self.labels.clear();
        self.labels.try_reserve(vertices)?;
        self.starts.try_reserve((vertices + 2).saturating_sub(self.starts.len()))?;
        self.arcs.try_reserve((edges * 2).saturating_sub(self.arcs.len()))
    }

    /// Sets the edges, once `labels` is filled.
    pub(crate) fn connect(&mut self, edges: impl ExactSizeIterator<Item = (u32, u32, u32)> + Clone) {
        let Self { labels, arcs, starts } = self;
        starts.clear();
        starts.resize(labels.len() + 2, 0);
        for (a, b, _) in edges.clone() {
            starts[a as usize + 2] += 1;
            starts[b as usize + 2] += 1;
        }
        let mut total = 0;
        for start in starts.iter_mut() {
            total += *start;
            *start = total;
        }
        arcs.resize(edges.len() * 2, Arc::default());
        for (a, b, label) in edges {
            for (from, to) in [(a, b), (b, a)] {
                let next = &mut starts[from as usize + 1];
                arcs[*next as usize] =
                    Arc { kind: u64::from(label) << 32 | u64::from(labels[to as usize]), from, to };
                *next += 1;
            }
        }
        let key = |arc: &Arc| {
            let is_leaf = starts[arc.to as usize + 1] - starts[arc.to as usize] == 1;
            u128::from(arc.kind) << 64 | u128::from(is_leaf) << 32 | u128::from(arc.to)
        };
        for ends in starts.windows(2) {
            match &mut arcs[ends[0] as usize..ends[1] as usize] {
                [] | [_] => {}
                [a, b] if key(a) < key(b) => {}
                [a, b] => std::mem::swap(a, b),
                list => list.sort_unstable_by_key(key),
            }
        }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.labels.len()
    }

    #[inline]
    pub(crate) fn range(&self, vertex: u32) -> Range<u32> {
        self.starts[vertex as usize]..self.starts[vertex as usize + 1]
    }

    #[inline]
    pub(crate) fn of(&self, vertex: u32) -> &[Arc] {
        let range = self.range(vertex);
        &self.arcs[range.start as usize..range.end as usize]
    }

    #[inline]
    pub(crate) fn degree(&self, vertex: u32) -> usize {
        self.range(vertex).len()
    }

    /// Gives the vertex after the last one the arcs that were pushed since `connect`.
    pub(crate) fn close_extra_vertex(&mut self) {
        self.starts[self.labels.len() + 1] = self.arcs.len() as u32;
    }
}

/// The blocks (biconnected components) of a connected graph, by Hopcroft and Tarjan's low points.
#[derive(Debug, Default)]
pub(super) struct Blocks {
    /// When the search reached each vertex.
    time: Vec<u32>,
    /// The block of the edge by which it did.
    block: Vec<u32>,
    low: Vec<u32>,
    parent: Vec<u32>,
    next_arc: Vec<u32>,
    order: Vec<u32>,
}

impl Blocks {
    pub(super) fn find(&mut self, graph: &Adjacency) {
        let Self { time, block, low, parent, next_arc, order } = self;
        for column in [&mut *time, block, low, parent, next_arc] {
            column.clear();
            column.resize(graph.vertex_count(), NONE);
        }
        order.clear();
        let mut at = 0;
        while at != NONE {
            let here = at as usize;
            if time[here] == NONE {
                (time[here], low[here]) = (order.len() as u32, order.len() as u32);
                next_arc[here] = graph.range(at).start;
                order.push(at);
            }
            if next_arc[here] < graph.range(at).end {
                let to = graph.arcs[next_arc[here] as usize].to;
                next_arc[here] += 1;
                low[here] = low[here].min(time[to as usize]);
                if time[to as usize] == NONE {
                    parent[to as usize] = at;
                    at = to;
                }
            } else {
                at = parent[here];
                if at != NONE {
                    low[at as usize] = low[at as usize].min(low[here]);
                }
            }
        }
        for &vertex in &order[1..] {
            let (here, above) = (vertex as usize, parent[vertex as usize] as usize);
            block[here] = if low[here] >= time[above] { vertex } else { block[above] };
        }
    }

    /// The block of an edge, as a number below the vertex count.
    pub(super) fn of(&self, a: u32, b: u32) -> u32 {
        self.block[if self.time[a as usize] > self.time[b as usize] { a } else { b } as usize]
    }
}
