//! One embedding, for the rules of the search that must look into the graph around it.

use std::ops::ControlFlow;

use super::index::{Alphabet, KindId, Part, Vertex};
use super::step::Leg;

/// An embedding of the current pattern. The vertices of its graph are numbered from 0, in input order.
#[derive(Clone, Copy)]
pub(crate) struct Embedding<'a> {
    pub(super) side: Side<'a>,
    /// The graph's base in the part.
    pub(super) graph: u32,
    pub(super) legs: &'a [u64],
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) in_focus: bool,
}

/// The part that holds the graph, the row's map, and that of the row before it if that is in the same graph.
#[derive(Clone, Copy)]
pub(super) enum Side<'a> {
    Narrow(&'a Part<u8>, &'a [u8], &'a [u8]),
    Wide(&'a Part<u32>, &'a [u32], &'a [u32]),
}

/// A frequent edge, seen from one of its ends.
#[derive(Clone, Copy)]
pub(crate) struct Neighbour {
    pub(crate) vertex: u32,
    pub(crate) kind: KindId,
    /// Whether the edge lies on no cycle of frequent edges.
    pub(crate) is_bridge: bool,
}

macro_rules! on_either_side {
    ($embedding:expr, |$part:pat_param, $map:pat_param| $body:expr) => {
        match $embedding.side {
            Side::Narrow($part, $map, _) => $body,
            Side::Wide($part, $map, _) => $body,
        }
    };
}

impl Embedding<'_> {
    /// The graph's place in the database.
    #[inline]
    pub(crate) fn graph_id(&self) -> u32 {
        on_either_side!(self, |part, _| part.id(self.graph))
    }

    /// Whether it can be extended by a leg.
    #[inline]
    pub(crate) fn has(&self, leg: &Leg) -> bool {
        leg.is_in(self.legs)
    }

    /// The graph's vertex that a pattern vertex lies on.
    #[inline]
    pub(crate) fn image(&self, place: u32) -> u32 {
        on_either_side!(self, |_, map| map[place as usize].index() as u32 - 1)
    }

    /// How many of the first `places` pattern vertices lie as in the embedding before this one.
    #[inline]
    pub(crate) fn shared(&self, places: u32) -> u32 {
        match self.side {
            Side::Narrow(_, map, previous) => shared(&map[..places as usize], previous),
            Side::Wide(_, map, previous) => shared(&map[..places as usize], previous),
        }
    }

    /// The pattern vertex that lies on a vertex of the graph.
    #[inline]
    pub(crate) fn place(&self, vertex: u32) -> Option<u32> {
        let place = match self.side {
            Side::Narrow(_, map, _) => memchr::memchr(vertex as u8 + 1, map),
            Side::Wide(_, map, _) => map.iter().position(|&other| other == vertex + 1),
        };
        place.map(|place| place as u32)
    }

    /// Calls `visit` for each neighbour of a vertex of the graph, whose label is `label`, until it breaks.
    #[inline]
    pub(crate) fn each_neighbour(
        &self,
        vertex: u32,
        label: u32,
        mut visit: impl FnMut(Neighbour) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let first_kind = self.alphabet.kinds_from(label).start;
        on_either_side!(self, |part, _| {
            let arcs = part.arcs_of(self.graph as usize + vertex as usize + 1);
            arcs.targets
                .iter()
                .zip(arcs.tags)
                .try_for_each(|(&target, &tag)| visit(neighbour(target, tag, first_kind)))
        })
    }
}

#[inline]
fn shared<V: Vertex>(map: &[V], other: &[V]) -> u32 {
    map.iter().zip(other).take_while(|(a, b)| a == b).count() as u32
}

#[inline]
fn neighbour<V: Vertex>(target: V, tag: V, first_kind: u32) -> Neighbour {
    Neighbour {
        vertex: target.into() - 1,
        kind: KindId(first_kind + (tag & V::KIND).into()),
        is_bridge: tag.has(V::BRIDGE),
    }
}
