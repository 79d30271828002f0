//! The DFS code of the current pattern, and its rightmost path.
//!
//! The search orders labels from the rarest, so a pattern is found from its rarest vertex, which has the fewest
//! embeddings. These codes therefore depend on the database, and never leave the search.

use crate::canon::dfs::{DfsEdge, MinimalityTest, Verdict};
use crate::count::{Alphabet, KindId, Leg};
use crate::error::Result;
use crate::graph::Kind;
use crate::search::context::Context;

/// The labels of the source, the edge and the target. They compare as the paper's order on labels does.
pub(super) type Labels = [u32; 3];

#[inline]
pub(super) fn labels(kind: KindId, alphabet: &Alphabet) -> Labels {
    let kind = alphabet.kind(kind);
    [kind.from, kind.edge, kind.to].map(|rank| i32::MAX as u32 - rank)
}

#[inline]
pub(super) fn reversed([from, edge, to]: Labels) -> Labels {
    [to, edge, from]
}

/// Whether the leg alone is a minimum code.
pub(super) fn starts_code(leg: &Leg, alphabet: &Alphabet) -> bool {
    let labels = labels(leg.kind, alphabet);
    labels <= reversed(labels)
}

/// The order of the extensions of one code: backward edges by target, then forward edges from the deepest vertex.
#[inline]
pub(super) fn order(leg: &Leg, alphabet: &Alphabet) -> (u32, Labels) {
    (leg.closes_to().unwrap_or(!leg.from), labels(leg.kind, alphabet))
}

#[derive(Clone, Default)]
pub(super) struct Code {
    edges: Vec<DfsEdge>,
    /// The kind of the pattern that ends with each edge.
    kinds: Vec<Kind>,
    /// For each vertex on the rightmost path but the last, the forward edge by which that path leaves it.
    onward: Vec<Option<Labels>>,
    root_degree: u32,
}

impl Code {
    /// Goes back to an ancestor. Only `push` may follow.
    pub(super) fn truncate(&mut self, edges: usize) {
        self.edges.truncate(edges);
        self.kinds.truncate(edges);
    }

    pub(super) fn push(&mut self, leg: &Leg, alphabet: &Alphabet) {
        self.root_degree = self.edges.iter().filter(|edge| edge.from == 0).count() as u32;
        let kind = if leg.is_closing() {
            Kind::Cyclic
        } else if self.is_end(leg.from) {
            Kind::Path
        } else {
            Kind::Tree
        };
        self.kinds.push(kind.max(self.kind()));
        self.root_degree += u32::from(leg.from == 0);
        self.edges.push(self.edge(leg, alphabet));

        let mut at = self.vertex_count() - 1;
        self.onward.clear();
        self.onward.resize(at + 1, None);
        for edge in self.edges.iter().rev().filter(|edge| edge.from < edge.to) {
            if edge.to as usize == at {
                at = edge.from as usize;
                self.onward[at] = Some([edge.from_label, edge.edge_label, edge.to_label]);
            }
        }
    }

    #[inline]
    fn edge(&self, leg: &Leg, alphabet: &Alphabet) -> DfsEdge {
        let [from_label, edge_label, to_label] = labels(leg.kind, alphabet);
        let to = leg.closes_to().unwrap_or(self.vertex_count() as u32);
        DfsEdge { from: leg.from, to, from_label, edge_label, to_label }
    }

    #[inline]
    pub(super) fn vertex_count(&self) -> usize {
        self.edges.last().map_or(1, |edge| edge.from.max(edge.to) as usize + 1)
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        self.kinds.last().copied().unwrap_or(Kind::Path)
    }

    /// Whether a vertex of a path is one of its ends.
    #[inline]
    pub(super) fn is_end(&self, vertex: u32) -> bool {
        vertex as usize + 1 == self.vertex_count() || vertex == 0 && self.root_degree < 2
    }

    /// The paper's `f` of a vertex; `None` for the rightmost vertex and for those off the rightmost path.
    #[inline]
    pub(super) fn onward(&self, vertex: u32) -> Option<Labels> {
        self.onward[vertex as usize]
    }

    #[inline]
    pub(super) fn first(&self) -> Labels {
        let edge = &self.edges[0];
        [edge.from_label, edge.edge_label, edge.to_label]
    }

    /// Whether the leg, in either direction, would be a lower first edge.
    #[inline]
    pub(super) fn is_below_first(&self, leg: &Leg, alphabet: &Alphabet) -> bool {
        let labels = labels(leg.kind, alphabet);
        labels.min(reversed(labels)) < self.first()
    }

    /// The paper's `isMin`, for the child that a leg gives.
    pub(super) fn is_minimal_with(
        &mut self,
        leg: &Leg,
        test: &mut MinimalityTest,
        context: &Context<'_>,
    ) -> Result<bool> {
        let edge = self.edge(leg, context.alphabet);
        Ok(test.extend(&mut self.edges, edge, context.budget)? == Verdict::Minimal)
    }
}
