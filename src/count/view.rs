//! One embedding, for the rules of the search that must look into the graph around it.

use std::ops::ControlFlow;

use super::index::{Alphabet, KindId, Part, Vertex};
use super::isa::{Isa, Portable, WINDOW, find_byte};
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

/// The part that holds the graph, the row's map with a window of padding, and the map of the row before it if that is
/// in the same graph.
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
    #[inline(always)]
    pub(crate) fn place(&self, vertex: u32) -> Option<u32> {
        let (place, width) = match self.side {
            Side::Narrow(_, map, _) => {
                let width = map.len() - WINDOW;
                (find_byte(map, width, vertex as u8 + 1), width)
            }
            Side::Wide(_, map, _) => {
                let (isa, width) = (Portable::default(), map.len() - WINDOW / size_of::<u32>());
                (isa.enter(|| isa.find(map, width, vertex + 1)), width)
            }
        };
        (place < width).then_some(place as u32)
    }

    /// The last vertex that an arc of some kind leads to from a pattern vertex, of those that are `wanted`. One
    /// behind a bridge goes before all.
    #[inline]
    pub(crate) fn end_of(&self, place: u32, kind: KindId, wanted: impl Fn(u32) -> bool) -> Option<Neighbour> {
        let mut end = None;
        let _ = self.each_neighbour(self.image(place), self.alphabet.kind(kind).from, |next| {
            if next.kind != kind || !wanted(next.vertex) {
                return ControlFlow::Continue(());
            }
            end = Some(next);
            if next.is_bridge { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        end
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
