//! Which edges of a graph lie on rings.

use super::adjacency::{Bond, refill};
use super::alphabet::KindId;
use crate::graph::{GraphRef, LabelId};

/// In a search for whole rings, this bit of its label sets a ring edge apart from a bridge.
pub(in crate::count) const RING: u32 = 1 << 31;

/// Lists the edges of a graph as the search tells them apart.
#[derive(Default)]
pub(in crate::count) struct Marker {
    edges: Vec<Bond>,
    forest: Forest,
}

impl Marker {
    #[inline]
    pub(in crate::count) fn edges(
        &mut self,
        graph: &GraphRef<'_>,
        whole_rings: bool,
    ) -> impl Iterator<Item = (u32, u32, LabelId)> {
        if whole_rings {
            self.edges.clear();
            self.edges.extend(graph.edges().map(|(a, b, label)| Bond {
                a,
                b,
                label,
                kind: KindId::default(),
            }));
            self.forest.find_rings(graph.vertex_count(), &self.edges);
        }
        let in_ring = &self.forest.in_ring;
        graph.edges().enumerate().map(move |(edge, (a, b, label))| {
            (a, b, if whole_rings && in_ring[edge] { LabelId(label.0 | RING) } else { label })
        })
    }
}

/// Finds the edges that lie on a cycle, in near-linear time and without recursion.
#[derive(Default)]
pub(super) struct Forest {
    pub(super) in_ring: Vec<bool>,
    nodes: Vec<Node>,
    extra: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// Leads to the representative of a set: first of a component, then of the rings found so far.
    set: u32,
    degree: u32,
    /// The exclusive or of the indices of its forest edges; once it is peeled, the edge to its parent.
    edge: u32,
    /// When it was peeled. A parent comes after its children.
    time: u32,
}

impl Forest {
    fn find(&mut self, mut vertex: u32) -> u32 {
        loop {
            let above = self.nodes[vertex as usize].set;
            if above == vertex {
                return vertex;
            }
            let next = self.nodes[above as usize].set;
            self.nodes[vertex as usize].set = next;
            vertex = next;
        }
    }

    pub(super) fn find_rings(&mut self, count: usize, edges: &[Bond]) {
        refill(&mut self.in_ring, edges.len(), false);
        self.nodes.clear();
        self.nodes.extend((0..count as u32).map(|set| Node { set, ..Node::default() }));
        self.extra.clear();
        for (&Bond { a, b, .. }, edge) in edges.iter().zip(0..) {
            let sets = (self.find(a), self.find(b));
            if sets.0 == sets.1 {
                self.extra.push(edge);
                continue;
            }
            self.nodes[sets.0.max(sets.1) as usize].set = sets.0.min(sets.1);
            for end in [a, b] {
                self.nodes[end as usize].degree += 1;
                self.nodes[end as usize].edge ^= edge;
            }
        }
        if self.extra.is_empty() {
            return;
        }
        // Peeling leaves roots the forest.
        let other_end = |edge: u32, vertex: u32| edges[edge as usize].a ^ edges[edge as usize].b ^ vertex;
        for (node, vertex) in self.nodes.iter_mut().zip(0..) {
            (node.set, node.time) = (vertex, u32::MAX);
        }
        let mut time = 0;
        for start in (0..count as u32).rev() {
            let mut vertex = start;
            while vertex >= start && self.nodes[vertex as usize].degree == 1 {
                let node = &mut self.nodes[vertex as usize];
                (node.degree, node.time) = (0, time);
                time += 1;
                let edge = node.edge;
                vertex = other_end(edge, vertex);
                self.nodes[vertex as usize].degree -= 1;
                self.nodes[vertex as usize].edge ^= edge;
            }
        }
        // Each other edge closes a ring: climb from both its ends, merging what is climbed.
        for index in 0..self.extra.len() {
            let edge = self.extra[index] as usize;
            self.in_ring[edge] = true;
            let (mut a, mut b) = (self.find(edges[edge].a), self.find(edges[edge].b));
            while a != b {
                if self.nodes[a as usize].time > self.nodes[b as usize].time {
                    (a, b) = (b, a);
                }
                let up = self.nodes[a as usize].edge;
                self.in_ring[up as usize] = true;
                let parent = self.find(other_end(up, a));
                self.nodes[a as usize].set = parent;
                a = parent;
            }
        }
    }
}
