//! The current pattern as a DFS code, and which edges its descendants can still get.

use crate::canon::dfs::{DfsEdge, MinimalityTest};
use crate::count::{Alphabet, KindId, Leg};
use crate::error::Result;
use crate::graph::Kind;

/// The place of an edge, seen from one end, in the order of DFS codes: its label, then that of the other end.
pub(super) type Key = u64;

/// In a search for whole rings the keys of ring edges are lower than this, so a code finishes the rings at a
/// vertex before it takes a bridge there.
pub(super) const FIRST_BRIDGE: Key = 1 << 63;

/// The floor of a vertex that can get no further edge.
pub(super) const DEAD: Key = Key::MAX;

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

#[derive(Clone, Default)]
pub(super) struct Code {
    edges: Vec<DfsEdge>,
    kinds: Vec<KindId>,
    pub(super) vertices: Vec<Vertex>,
    /// One for each prefix of `edges`.
    states: Vec<State>,
    /// For each vertex, the lowest key that a further edge at it can have. It never falls as the code grows.
    pub(super) floors: Vec<Key>,
    /// Vertices, each with a kind of edge that no minimum code can add to it.
    banned: Vec<(u32, KindId)>,
    /// A vertex label that comes before all others, which go from the rarest to the commonest.
    pub(super) first_label: Option<u32>,
}

impl Code {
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
        }];
        self.states = vec![State { vertices: 1, kind: Kind::Path, unfinished: 0, banned: 0 }];
        self.floors = vec![0];
    }

    #[inline]
    pub(super) fn state(&self) -> State {
        self.states[self.edges.len()]
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edges.len()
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

    /// Goes back to the first `edges` edges, and adds a leg.
    #[inline]
    pub(super) fn branch(&mut self, edges: usize, leg: &Leg, alphabet: &Alphabet) {
        self.edges.truncate(edges);
        self.kinds.truncate(edges);
        self.states.truncate(edges + 1);
        let mut state = self.state();
        self.vertices.truncate(state.vertices);
        self.banned.truncate(state.banned);
        let (edge, kind) = (self.edge(leg, alphabet), alphabet.kind(leg.kind));
        state.kind = self.kind_with(leg);
        if leg.is_closing() {
            while state.unfinished > edge.to {
                state.unfinished = self.vertices[state.unfinished as usize].unfinished_above;
            }
        } else {
            let system = if kind.is_ring { self.vertices[leg.from as usize].system } else { edge.to };
            self.vertices.push(Vertex {
                label: kind.to,
                parent: leg.from,
                kind: leg.kind,
                key: self.key(leg.kind, alphabet),
                system,
                unfinished_above: state.unfinished,
            });
            state.vertices += 1;
            state.unfinished = if kind.is_ring { edge.to } else { state.unfinished };
        }
        self.edges.push(edge);
        self.kinds.push(leg.kind);
        self.states.push(state);

        // Only the rightmost path grows, and an edge below the one by which the path leaves a vertex would have
        // come first in a lower code.
        self.floors.clear();
        self.floors.resize(state.vertices, DEAD);
        let mut at = state.vertices - 1;
        self.floors[at] = 0;
        while at > 0 {
            let Vertex { parent, key, .. } = self.vertices[at];
            at = parent as usize;
            self.floors[at] = key;
        }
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
        let Some(to) = leg.closes_to() else { return self.may_leave(leg.from, leg.kind, alphabet) };
        leg.from as usize + 1 == self.vertices.len()
            && self.edges.last().is_some_and(|last| last.from < last.to || last.to < to)
            && self.may_leave(to, alphabet.kind(leg.kind).back, alphabet)
    }

    /// False if a leg would leave a ring edge behind that no cycle can reach any more.
    #[inline]
    pub(super) fn keeps_rings_whole(&self, leg: &Leg, alphabet: &Alphabet) -> bool {
        let unfinished = self.state().unfinished;
        unfinished == 0 || leg.from > unfinished || leg.from == unfinished && alphabet.kind(leg.kind).is_ring
    }

    /// Drops the children, which are in order of rank, whose codes are not minimal.
    #[inline]
    pub(super) fn keep_minimal(
        &mut self,
        children: &mut Vec<Leg>,
        alphabet: &Alphabet,
        test: &mut MinimalityTest,
    ) -> Result<()> {
        let mut kept = 0;
        for index in 0..children.len() {
            let (leg, edge) = (children[index], self.edge(&children[index], alphabet));
            // gRed's third and fourth propositions: higher labels do no harm, unless the new vertex could be a root.
            let follows = children[..kept]
                .last()
                .is_some_and(|lower| (lower.from, lower.closes_to()) == (leg.from, leg.closes_to()))
                && (leg.is_closing() || alphabet.kind(leg.kind).to != self.vertices[0].label);
            if follows || test.accepts(&mut self.edges, edge)? {
                children[kept] = leg;
                kept += 1;
            } else if test.is_hopeless() && !leg.is_closing() {
                self.banned.push((leg.from, leg.kind));
                self.states[self.edges.len()].banned += 1;
            }
        }
        children.truncate(kept);
        Ok(())
    }
}
