//! The current pattern as a DFS code, and which edges its descendants can still get.

use std::ops::Range;

use crate::canon::dfs::{DfsEdge, MinimalityTest, Verdict, too_much_work};
use crate::canon::ties::{DEAD, Key};
use crate::count::{Alphabet, KindId, Leg, Twin};
use crate::error::Result;
use crate::graph::Kind;
use crate::search::context::Context;
use crate::system::budget::Budget;

/// In a search for whole rings the keys of ring edges are lower than this, so a code finishes the rings at a
/// vertex before it takes a bridge there.
pub(super) const FIRST_BRIDGE: Key = 1 << 63;

/// The order of the children of a pattern. A child rules out for good each leg of a lower rank.
pub(super) type Rank = (u64, Key);

/// The rank of a leg from the pattern vertex `from` to a new one.
pub(super) fn forward_rank(from: u32, key: Key) -> Rank {
    (u64::MAX - u64::from(from), key)
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) label: u32,
    parent: u32,
    /// The kind and the key of the edge from its parent.
    kind: KindId,
    key: Key,
    /// The first vertex that it reaches by ring edges.
    pub(super) system: u32,
    /// `State::unfinished` before this vertex was added.
    unfinished_above: u32,
    /// A bit for it and for each vertex above it, at their numbers modulo 64.
    path: u64,
    /// Whether it shares its legs with the vertex before it.
    is_twin: bool,
}

#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) vertices: usize,
    pub(super) kind: Kind,
    /// The deepest vertex that came by a ring edge which is on no cycle yet, or 0.
    pub(super) unfinished: u32,
    /// The length of `Code::banned`.
    banned: usize,
}

impl Default for State {
    /// That of a single vertex.
    fn default() -> Self {
        Self { vertices: 1, kind: Kind::Path, unfinished: 0, banned: 0 }
    }
}

#[derive(Clone, Default)]
pub(super) struct Code {
    edges: Vec<DfsEdge>,
    kinds: Vec<KindId>,
    pub(super) vertices: Vec<Vertex>,
    state: State,
    /// One for each shorter prefix of `edges`.
    earlier: Vec<State>,
    /// For each vertex, the lowest key that a further edge at it can have. Empty from `back_to` to `find_floors`.
    pub(super) floors: Vec<Key>,
    /// False if the codes of its children need the full search.
    pub(super) is_quick_to_test: bool,
    /// Vertices, each with a kind of edge that no minimum code can add to it.
    banned: Vec<(u32, KindId)>,
    /// A vertex label that comes before all others, which go from the rarest to the commonest.
    pub(super) first_label: Option<u32>,
    merges_twins: bool,
}

impl Code {
    /// Among whole rings twins keep their own legs, because the search for an ear takes them.
    pub(super) fn new(whole_rings: bool) -> Self {
        Self { merges_twins: !whole_rings, ..Self::default() }
    }

    pub(super) fn reset(&mut self, label: u32) {
        self.edges.clear();
        self.kinds.clear();
        self.banned.clear();
        self.vertices = vec![Vertex {
            label,
            parent: 0,
            kind: KindId::default(),
            key: 0,
            system: 0,
            unfinished_above: 0,
            path: 1,
            is_twin: false,
        }];
        self.earlier.clear();
        self.state = State::default();
        (self.floors, self.is_quick_to_test) = (vec![0], true);
    }

    #[inline]
    pub(super) fn state(&self) -> State {
        self.state
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The twin of the last vertex. The earlier of two equal leaves has left the rightmost path, and a code in which
    /// the later one grows is not minimal.
    #[inline]
    pub(super) fn twin(&self) -> Option<Twin> {
        let last = self.vertices.len() - 1;
        self.vertices[last].is_twin.then(|| Twin::Final(last as u32 - 1))
    }

    /// The vertices that share a leg.
    pub(super) fn sources(&self, leg: &Leg) -> Range<u32> {
        let twins = self.vertices[leg.from as usize + 1..].iter().take_while(|vertex| vertex.is_twin);
        leg.from..leg.from + 1 + twins.count() as u32
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (u32, u32, KindId)> {
        self.edges.iter().zip(&self.kinds).map(|(edge, &kind)| (edge.from, edge.to, kind))
    }

    /// The edges from the last vertex up to the first, each as its parent, its child and its kind.
    pub(super) fn rightmost_path(&self) -> impl Iterator<Item = (u32, u32, KindId)> {
        let edge_to = |child: u32| {
            (child > 0)
                .then(|| (self.vertices[child as usize].parent, child, self.vertices[child as usize].kind))
        };
        std::iter::successors(edge_to(self.vertices.len() as u32 - 1), move |&(parent, ..)| edge_to(parent))
    }

    /// False if a vertex is surely not on the rightmost path.
    #[inline]
    pub(super) fn may_be_rightmost(&self, vertex: u32) -> bool {
        self.vertices[self.vertices.len() - 1].path >> (vertex % 64) & 1 == 1
    }

    #[inline]
    fn order(&self, label: u32) -> u32 {
        if Some(label) == self.first_label { 0 } else { i32::MAX as u32 - label }
    }

    #[inline]
    pub(super) fn key(&self, kind: KindId, alphabet: &Alphabet) -> Key {
        let kind = alphabet.kind(kind);
        let edge = u64::from(i32::MAX as u32 - 1 - kind.edge) << 32;
        (if kind.is_ring { 0 } else { FIRST_BRIDGE }) | edge | u64::from(self.order(kind.to))
    }

    #[inline]
    pub(super) fn rank(&self, leg: &Leg, alphabet: &Alphabet) -> Rank {
        let key = self.key(leg.kind, alphabet);
        leg.closes_to().map_or(forward_rank(leg.from, key), |to| (to.into(), key))
    }

    #[inline]
    fn edge(&self, leg: &Leg, alphabet: &Alphabet) -> DfsEdge {
        let key = self.key(leg.kind, alphabet);
        DfsEdge {
            from: leg.from,
            to: leg.closes_to().unwrap_or(self.vertices.len() as u32),
            from_label: self.order(self.vertices[leg.from as usize].label),
            edge_label: (key >> 32) as u32,
            to_label: key as u32,
        }
    }

    /// The kind of the pattern that a leg makes.
    #[inline]
    pub(super) fn kind_with(&self, leg: &Leg) -> Kind {
        let is_end = || {
            leg.from as usize + 1 == self.vertices.len()
                || leg.from == 0 && self.vertices[2..].iter().all(|vertex| vertex.parent != 0)
        };
        match self.state().kind {
            _ if leg.is_closing() => Kind::Cyclic,
            Kind::Path if !is_end() => Kind::Tree,
            kind => kind,
        }
    }

    /// Goes back to the first `edges` edges.
    #[inline]
    pub(super) fn back_to(&mut self, edges: usize) {
        self.edges.truncate(edges);
        self.kinds.truncate(edges);
        self.state = self.earlier.get(edges).copied().unwrap_or(self.state);
        self.earlier.truncate(edges);
        self.vertices.truncate(self.state.vertices);
        self.banned.truncate(self.state.banned);
        self.floors.clear();
    }

    /// Adds a leg, after `back_to`.
    #[inline]
    pub(super) fn branch(&mut self, leg: &Leg, alphabet: &Alphabet) {
        let mut state = self.state();
        let (edge, kind) = (self.edge(leg, alphabet), alphabet.kind(leg.kind));
        state.kind = self.kind_with(leg);
        if leg.is_closing() {
            while state.unfinished > edge.to {
                state.unfinished = self.vertices[state.unfinished as usize].unfinished_above;
            }
        } else {
            let is_twin = self.merges_twins
                && self.kinds.last() == Some(&leg.kind)
                && self.edges.last().is_some_and(|last| last.from == edge.from && last.from < last.to);
            let system = if kind.is_ring { self.vertices[leg.from as usize].system } else { edge.to };
            self.vertices.push(Vertex {
                label: kind.to,
                parent: leg.from,
                kind: leg.kind,
                key: self.key(leg.kind, alphabet),
                system,
                unfinished_above: state.unfinished,
                path: self.vertices[leg.from as usize].path | 1 << (edge.to % 64),
                is_twin,
            });
            state.vertices += 1;
            state.unfinished = if kind.is_ring { edge.to } else { state.unfinished };
        }
        self.edges.push(edge);
        self.kinds.push(leg.kind);
        self.earlier.push(std::mem::replace(&mut self.state, state));
    }

    /// Sets the floors after a `branch`: from all ties if they are known, else from the code alone.
    #[inline]
    pub(super) fn find_floors(&mut self, test: &mut MinimalityTest, budget: &Budget) {
        if !self.floors.is_empty() {
            return;
        }
        self.is_quick_to_test = test.floors(&self.edges, &mut self.floors, budget);
        if !self.floors.is_empty() {
            return;
        }
        // Only the rightmost path grows, and an edge below the one by which the path leaves a vertex would have
        // come first in a lower code.
        self.floors.resize(self.vertices.len(), DEAD);
        let mut at = self.vertices.len() - 1;
        self.floors[at] = if self.vertices[at].is_twin { DEAD } else { 0 };
        while at > 0 {
            let Vertex { parent, key, .. } = self.vertices[at];
            at = parent as usize;
            self.floors[at] = key;
        }
    }

    /// Whether the rightmost path is within the ring system that starts at `system`, or leaves it below that vertex.
    #[inline]
    pub(super) fn may_add_to(&self, system: u32) -> bool {
        let onward = self.rightmost_path().find(|&(parent, ..)| parent == system);
        onward.map_or(system as usize + 1 == self.vertices.len(), |(_, child, _)| {
            self.vertices[child as usize].key < FIRST_BRIDGE
        })
    }

    /// False if no minimum code that starts with this one has a further edge of this kind at `vertex`.
    #[inline]
    pub(super) fn may_leave(&self, vertex: u32, kind: KindId, alphabet: &Alphabet) -> bool {
        let (root, first) = (self.vertices[0].label, self.vertices.get(1).map_or(0, |second| second.key));
        let (edge, key) = (alphabet.kind(kind), self.key(kind, alphabet));
        key >= self.floors[vertex as usize]
            && self.order(edge.to) >= self.order(root)
            && (edge.from != root || key >= first)
            && (edge.to != root || self.key(edge.back, alphabet) >= first)
            && !self.banned.contains(&(vertex, kind))
    }

    /// False if neither this pattern nor a descendant can take a leg.
    #[inline]
    pub(super) fn is_open(&self, leg: &Leg, alphabet: &Alphabet) -> bool {
        if self.floors[leg.from as usize] == DEAD {
            return false;
        }
        let Some(to) = leg.closes_to() else { return self.may_leave(leg.from, leg.kind, alphabet) };
        leg.from as usize + 1 == self.vertices.len()
            && self.key(leg.kind, alphabet) >= self.floors[leg.from as usize]
            && self.edges.last().is_some_and(|last| last.from < last.to || last.to < to)
            && self.may_leave(to, alphabet.kind(leg.kind).back, alphabet)
    }

    /// False if a leg would leave a ring edge behind that no cycle can reach any more.
    #[inline]
    pub(super) fn keeps_rings_whole(&self, leg: &Leg, alphabet: &Alphabet) -> bool {
        let unfinished = self.state().unfinished;
        unfinished == 0 || leg.from > unfinished || leg.from == unfinished && alphabet.kind(leg.kind).is_ring
    }

    /// Tests the code from scratch.
    pub(super) fn is_minimal(&self, test: &mut MinimalityTest) -> Result<bool> {
        test.is_minimal(&self.edges).ok_or_else(too_much_work)
    }

    /// Whether the code stays minimal with a leg.
    #[inline]
    pub(super) fn allows(
        &mut self,
        leg: &Leg,
        test: &mut MinimalityTest,
        context: &Context<'_>,
    ) -> Result<bool> {
        context.stop.check()?;
        let edge = self.edge(leg, context.alphabet);
        let Verdict::Lower { is_hopeless } = test.extend(&mut self.edges, edge, context.budget)? else {
            return Ok(true);
        };
        if is_hopeless && !leg.is_closing() {
            self.banned.push((leg.from, leg.kind));
            self.state.banned += 1;
        }
        Ok(false)
    }

    /// Drops the children whose codes are not minimal.
    #[inline]
    pub(super) fn keep_minimal(
        &mut self,
        children: &mut Vec<Leg>,
        test: &mut MinimalityTest,
        context: &Context<'_>,
    ) -> Result<()> {
        // The search mostly goes on with the last child, and the test is still there.
        let mut index = 0;
        while let Some(child) = children.get(index) {
            if self.allows(child, test, context)? {
                index += 1;
            } else {
                children.remove(index);
            }
        }
        Ok(())
    }
}
