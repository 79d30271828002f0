//! The arcs of many graphs, end to end, in one width of integer.

use std::ops::Range;

use super::adjacency::Adjacency;
use super::alphabet::{Alphabet, RARE, Traits};
use crate::count::isa::{Isa, WINDOW};
use crate::error::Result;
use crate::system::budget::Budget;

/// The commonest kinds that leave a label have a fixed bit in [`Arc::onward`].
pub(in crate::count) const DENSE_KINDS: u32 = 16;

/// The integer that numbers the vertices of one graph, the vertex labels and the kinds of one label.
pub(in crate::count) trait Vertex:
    bytemuck::Pod + Default + Eq + Into<u32> + Send + Sync
{
    /// Numbers nothing.
    const NONE: Self;

    fn new(number: u32) -> Self;

    /// The first place of `value` in `values[..count]`, or `count` and up. `WINDOW` bytes past `count` may be read.
    fn find(isa: impl Isa, values: &[Self], count: usize, value: Self) -> usize;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl Vertex for u8 {
    const NONE: Self = Self::MAX;

    #[inline(always)]
    fn new(number: u32) -> Self {
        number as Self
    }

    #[inline(always)]
    fn find(isa: impl Isa, values: &[Self], count: usize, value: Self) -> usize {
        let mut start = 0;
        loop {
            let place = isa.find_byte(values[start..].first_chunk().expect("padding"), count - start, value);
            if count - start <= WINDOW || place < WINDOW {
                return start + place;
            }
            start += WINDOW;
        }
    }
}

impl Vertex for u32 {
    const NONE: Self = Self::MAX;

    #[inline(always)]
    fn new(number: u32) -> Self {
        number
    }

    #[inline(always)]
    fn find(_: impl Isa, values: &[Self], count: usize, value: Self) -> usize {
        // Whole chunks are tested without a branch, which the compiler turns into vector code.
        let absent = |chunk: &&[u32; 8]| !chunk.iter().fold(false, |found, &other| found | (other == value));
        let start = 8 * values[..count].as_chunks().0.iter().take_while(absent).count();
        start + values[start..count].iter().take_while(|&&other| other != value).count()
    }
}

/// One direction of an edge, with what the kernel needs to follow it without a look at its target.
#[derive(Clone, Copy, Default)]
pub(in crate::count) struct Arc<V> {
    /// The dense kinds of the target's other arcs.
    pub(in crate::count) onward: u16,
    pub(in crate::count) to: V,
    /// If the arc lies on a ring, the target's other ring neighbours: only they can be in an embedding already.
    pub(in crate::count) ring: [V; 2],
    flags: u8,
}

impl<V> Arc<V> {
    const MORE: u8 = 1;
    const TWIN: u8 = 2;
    const IRREGULAR: u8 = 4;
    const IN_RING: u8 = 8;

    /// The next arc has the same source and kind.
    #[inline(always)]
    pub(in crate::count) fn has_more(&self) -> bool {
        self.flags & Self::MORE != 0
    }

    /// It need not be taken while the target of the arc before it is free.
    #[inline(always)]
    pub(in crate::count) fn is_twin(&self) -> bool {
        self.flags & Self::TWIN != 0
    }

    /// `onward` or `ring` had no room for all that the target has.
    #[inline(always)]
    pub(in crate::count) fn is_irregular(&self) -> bool {
        self.flags & Self::IRREGULAR != 0
    }

    #[inline(always)]
    pub(in crate::count) fn in_ring(&self) -> bool {
        self.flags & Self::IN_RING != 0
    }
}

/// What the arcs into a vertex need to know about it.
#[derive(Clone, Copy, Default)]
struct Around<V> {
    /// The dense kinds that it has at least once, and at least twice.
    once: u16,
    twice: u16,
    sparse: bool,
    rings: u32,
    ring: [V; 4],
}

#[derive(Default)]
pub(in crate::count) struct Part<V> {
    /// The place of each graph in the database.
    pub(in crate::count) ids: Vec<u32>,
    /// The first vertex of each graph, then the vertex count.
    pub(in crate::count) bases: Vec<u32>,
    /// The first arc of each vertex, then the arc count.
    pub(in crate::count) firsts: Vec<u32>,
    /// The label of each vertex at which embeddings start, else `NONE`.
    pub(in crate::count) starts: Vec<V>,
    /// The local kind of each arc, ascending within a vertex. Padded for `Vertex::find`.
    pub(in crate::count) kinds: Vec<V>,
    /// Padded, so that the arc after a real one can always be read.
    pub(in crate::count) arcs: Vec<Arc<V>>,
    /// For each vertex label, the graphs that have it.
    pub(in crate::count) graphs_with: Vec<Vec<u32>>,
    around: Vec<Around<V>>,
}

impl<V: Vertex> Part<V> {
    pub(super) fn push(&mut self, id: u32, graph: &Adjacency, alphabet: &Alphabet) {
        let place = self.ids.len() as u32;
        self.ids.push(id);
        self.bases.push(self.firsts.len() as u32);
        let first_arc = self.arcs.len() as u32;
        self.firsts.extend(graph.firsts[..graph.labels.len()].iter().map(|first| first_arc + first));
        self.starts.extend(
            graph
                .labels
                .iter()
                .zip(&graph.starts)
                .map(|(&l, &start)| if start { V::new(l) } else { V::NONE }),
        );
        self.kinds.extend(graph.links.iter().map(|link| V::new(alphabet.kind(link.kind).local)));
        let kinds = &self.kinds[first_arc as usize..];
        let dense_bit = |local: u32| 1u16.checked_shl(local).unwrap_or(0);

        self.around.clear();
        for (&label, vertex) in graph.labels.iter().zip(0..) {
            let mut around = Around { ring: [V::NONE; 4], ..Around::default() };
            for (link, &kind) in graph.links(vertex).iter().zip(&kinds[graph.range(vertex)]) {
                around.twice |= around.once & dense_bit(kind.into());
                around.once |= dense_bit(kind.into());
                around.sparse |= kind.into() >= DENSE_KINDS;
                around.ring[around.rings.min(3) as usize] =
                    if link.in_ring { V::new(link.to) } else { V::NONE };
                around.rings += u32::from(link.in_ring);
            }
            self.around.push(around);
            if label != RARE {
                if self.graphs_with.len() <= label as usize {
                    self.graphs_with.resize(label as usize + 1, Vec::new());
                }
                let graphs = &mut self.graphs_with[label as usize];
                if graphs.last() != Some(&place) {
                    graphs.push(place);
                }
            }
        }

        for vertex in 0..graph.labels.len() as u32 {
            let links = graph.links(vertex);
            self.arcs.extend(links.iter().enumerate().map(|(at, link)| {
                let target = &self.around[link.to as usize];
                let back = alphabet.kind(alphabet.kind(link.kind).back).local;
                let onward = target.once & !dense_bit(back) | target.twice;
                let [a, b, c, _] = if link.in_ring { target.ring } else { [V::NONE; 4] };
                let source = V::new(vertex);
                let ring = [if a == source { c } else { a }, if b == source { c } else { b }];
                let more = links.get(at + 1).is_some_and(|next| next.kind == link.kind);
                let irregular = target.sparse | link.in_ring & (target.rings > 3);
                let flag = |set: bool, flag: u8| u8::from(set) * flag;
                let traits = flag(link.in_ring, Traits::IN_RING)
                    | flag((onward != 0) | target.sparse, Traits::LEADS_ON)
                    | flag(more, Traits::REPEATS);
                alphabet.add_traits(link.kind, traits);
                let flags = flag(more, Arc::<V>::MORE)
                    | flag(link.twin, Arc::<V>::TWIN)
                    | flag(irregular, Arc::<V>::IRREGULAR)
                    | flag(link.in_ring, Arc::<V>::IN_RING);
                Arc { onward, to: V::new(link.to), ring, flags }
            }));
        }
    }

    pub(super) fn append(&mut self, other: &Self, budget: &Budget) -> Result<()> {
        let (graphs, vertices, arcs) =
            (self.ids.len() as u32, self.firsts.len() as u32, self.arcs.len() as u32);
        extend(&mut self.ids, other.ids.iter().copied(), budget)?;
        extend(&mut self.bases, other.bases.iter().map(|base| vertices + base), budget)?;
        extend(&mut self.firsts, other.firsts.iter().map(|first| arcs + first), budget)?;
        extend(&mut self.starts, other.starts.iter().copied(), budget)?;
        extend(&mut self.kinds, other.kinds.iter().copied(), budget)?;
        extend(&mut self.arcs, other.arcs.iter().copied(), budget)?;
        self.graphs_with.resize(self.graphs_with.len().max(other.graphs_with.len()), Vec::new());
        for (all, more) in
            self.graphs_with.iter_mut().zip(&other.graphs_with).filter(|(_, more)| !more.is_empty())
        {
            extend(all, more.iter().map(|graph| graphs + graph), budget)?;
        }
        Ok(())
    }

    /// Adds the end marks and the padding.
    pub(super) fn finish(&mut self, labels: usize) -> Result<()> {
        self.graphs_with.resize(labels, Vec::new());
        self.bases.try_reserve_exact(1)?;
        self.bases.push(self.firsts.len() as u32);
        self.firsts.try_reserve_exact(1)?;
        self.firsts.push(self.arcs.len() as u32);
        self.kinds.try_reserve_exact(WINDOW)?;
        self.kinds.extend([V::NONE; WINDOW]);
        self.arcs.try_reserve_exact(2)?;
        self.arcs.extend([Arc::default(); 2]);
        Ok(())
    }

    /// The arcs of a vertex, given by its place among all the vertices of the part.
    #[inline(always)]
    pub(in crate::count) fn arcs_of(&self, vertex: usize) -> Range<usize> {
        self.firsts[vertex] as usize..self.firsts[vertex + 1] as usize
    }
}

fn extend<T>(values: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>, budget: &Budget) -> Result<()> {
    budget.take(more.len() * size_of::<T>(), "the database, with its index,")?;
    values.try_reserve(more.len())?;
    values.extend(more);
    Ok(())
}
