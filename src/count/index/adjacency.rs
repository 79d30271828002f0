//! One graph while it is being indexed: its frequent edges as sorted arcs, and which of them lie on rings.

use super::alphabet::{Alphabet, KindId, RARE};
use super::rings::{Forest, Marker};
use super::site::Vertex;
use crate::error::Result;
use crate::graph::{GraphRef, LabelId};
use crate::system::budget::Budget;

/// One direction of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    pub(super) kind: KindId,
    pub(super) to: u32,
    pub(super) in_ring: bool,
    /// Interchangeable with the link before it while both their targets are free.
    pub(super) twin: bool,
}

/// An edge, with its kind as seen from `a`.
#[derive(Clone, Copy)]
pub(super) struct Bond {
    pub(super) a: u32,
    pub(super) b: u32,
    pub(super) label: LabelId,
    pub(super) kind: KindId,
}

#[derive(Default)]
pub(super) struct Adjacency {
    pub(super) labels: Vec<u32>,
    /// Whether embeddings need to start at a vertex: not if an automorphism maps it to a lower one.
    pub(super) starts: Vec<bool>,
    /// The links of vertex `v` are `links[firsts[v]..firsts[v + 1]]`.
    pub(super) firsts: Vec<u32>,
    pub(super) links: Vec<Link>,
    pub(super) edges: Vec<Bond>,
    pub(super) fits_in_bytes: bool,
    ids: Vec<LabelId>,
    marker: Marker,
    forest: Forest,
}

/// Holds the budget for the working memory of a large graph.
pub(super) struct Scratch<'a>(&'a Budget, usize);

impl<'a> Scratch<'a> {
    pub(super) fn for_graph(graph: &GraphRef<'_>, budget: &'a Budget) -> Result<Option<Self>> {
        let bytes = (graph.vertex_count() + graph.edge_count()) * 96;
        if bytes < 1 << 20 {
            return Ok(None);
        }
        budget.take(bytes, "the database")?;
        Ok(Some(Self(budget, bytes)))
    }
}

impl Drop for Scratch<'_> {
    fn drop(&mut self) {
        self.0.give_back(self.1);
    }
}

pub(super) fn refill<T: Clone>(values: &mut Vec<T>, count: usize, value: T) {
    values.clear();
    values.resize(count, value);
}

impl Adjacency {
    pub(super) fn load(&mut self, graph: &GraphRef<'_>, alphabet: &Alphabet, whole_rings: bool) {
        let count = graph.vertex_count();
        self.ids.clear();
        self.ids.extend(graph.vertex_labels());
        self.labels.clear();
        self.labels.extend(self.ids.iter().map(|&label| alphabet.rank(label)));
        refill(&mut self.starts, count, true);
        let largest = self.labels.iter().copied().filter(|&label| label != RARE).fold(count as u32, u32::max);

        refill(&mut self.firsts, count + 2, 0);
        self.edges.clear();
        for (a, b, label) in self.marker.edges(graph, whole_rings) {
            if let Some(kind) = alphabet.find((self.ids[a as usize], label, self.ids[b as usize])) {
                self.edges.push(Bond { a, b, label, kind });
                self.firsts[a as usize + 2] += 1;
                self.firsts[b as usize + 2] += 1;
            }
        }
        let (mut total, mut last_kind) = (0, 0);
        for first in &mut self.firsts {
            total += *first;
            *first = total;
        }
        self.forest.find_rings(count, &self.edges);
        refill(&mut self.links, total as usize, Link::default());
        for (&Bond { a, b, kind, .. }, &in_ring) in self.edges.iter().zip(&self.forest.in_ring) {
            for (from, to, kind) in [(a, b, kind), (b, a, alphabet.kind(kind).back)] {
                let place = &mut self.firsts[from as usize + 1];
                self.links[*place as usize] = Link { kind, to, in_ring, twin: false };
                *place += 1;
                last_kind = last_kind.max(alphabet.kind(kind).local);
            }
        }
        self.firsts.pop();
        self.fits_in_bytes = largest < u8::NONE.into() && last_kind < u8::KIND.into();
    }

    #[inline]
    pub(super) fn range(&self, vertex: u32) -> std::ops::Range<usize> {
        self.firsts[vertex as usize] as usize..self.firsts[vertex as usize + 1] as usize
    }

    #[inline]
    pub(super) fn links(&self, vertex: u32) -> &[Link] {
        &self.links[self.range(vertex)]
    }
}
