//! The arcs of many graphs, end to end, in one width of integer.

use std::ops::BitAnd;

use super::adjacency::Adjacency;
use super::alphabet::{Alphabet, RARE, Traits};
use crate::error::Result;
use crate::system::budget::Budget;

/// The commonest kinds that leave a label have a fixed bit in a [`Site`].
pub(in crate::count) const DENSE_KINDS: u32 = 16;

/// The arcs of a vertex that the kernel handles at once. More take a slower path.
pub(in crate::count) const SLOTS: usize = 8;

/// The integer that numbers the vertices of one graph, the vertex labels and the kinds of one label.
/// Vertices are numbered from 1, because the processor's string instructions stop at a zero.
pub(in crate::count) trait Vertex:
    bytemuck::Pod + Default + Eq + Into<u32> + BitAnd<Output = Self> + Send + Sync
{
    /// Numbers nothing.
    const NONE: Self;
    /// The bits of a tag that hold the arc's local kind.
    const KIND: Self;
    /// Set in the tag of an arc that need not be taken while the target of the arc before it is free.
    const TWIN: Self;
    /// Set in the tag of an arc that lies on no cycle.
    const BRIDGE: Self;

    fn new(number: u32) -> Self;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }

    #[inline(always)]
    fn has(self, flag: Self) -> bool {
        self & flag == flag
    }
}

macro_rules! vertex {
    ($($type:ty),*) => {$(
        impl Vertex for $type {
            const NONE: Self = Self::MAX;
            const KIND: Self = Self::MAX >> 2;
            const TWIN: Self = !(Self::MAX >> 1);
            const BRIDGE: Self = Self::TWIN >> 1;

            #[inline(always)]
            fn new(number: u32) -> Self {
                number as Self
            }
        }
    )*};
}

vertex!(u8, u32);

/// A vertex of the database.
#[derive(Clone, Copy, Default)]
pub(in crate::count) struct Site {
    /// The number of arcs before its own.
    pub(in crate::count) first: u32,
    /// The dense kinds that it has at least once, and at least twice.
    pub(in crate::count) once: u16,
    pub(in crate::count) twice: u16,
}

impl Site {
    /// Its arcs pass `SLOTS` or have other kinds too, so `once` and `twice` say nothing.
    #[inline(always)]
    pub(in crate::count) fn is_irregular(self) -> bool {
        self.twice > self.once
    }
}

/// The arcs of one vertex, sorted by kind.
pub(in crate::count) struct Arcs<'a, V> {
    pub(in crate::count) targets: &'a [V],
    pub(in crate::count) tags: &'a [V],
}

#[derive(Default)]
pub(in crate::count) struct Part<V> {
    /// The place of each graph in the database.
    pub(in crate::count) ids: Vec<u32>,
    /// The vertices before each graph, then their total.
    pub(in crate::count) bases: Vec<u32>,
    /// Vertex `v` of graph `g` is at `bases[g] + v`. One more marks the end of the arcs.
    pub(in crate::count) sites: Vec<Site>,
    /// For each site, its label if embeddings start there, else `NONE`. Padded by `PADDING`.
    pub(in crate::count) starts: Vec<V>,
    /// For each site, the targets of its arcs, then their tags. Padded by `PADDING`.
    pub(in crate::count) arcs: Vec<V>,
    /// For each vertex label, the graphs that have it.
    pub(in crate::count) graphs_with: Vec<Vec<u32>>,
}

const PADDING: usize = 32;

impl<V: Vertex> Part<V> {
    /// A part to append blocks to. Its site 0 is unused.
    pub(super) fn whole() -> Self {
        Self { sites: vec![Site::default()], starts: vec![V::NONE], ..Self::default() }
    }

    /// Adds a graph to a block.
    pub(super) fn push(&mut self, id: u32, graph: &Adjacency, alphabet: &Alphabet) {
        let place = self.ids.len() as u32;
        self.ids.push(id);
        self.bases.push(self.sites.len() as u32);
        self.starts.extend(
            graph
                .labels
                .iter()
                .zip(&graph.starts)
                .map(|(&label, &start)| if start { V::new(label) } else { V::NONE }),
        );
        let first = self.arcs.len();
        self.arcs.resize(first + 2 * graph.links.len(), V::NONE);
        let arcs = &mut self.arcs[first..];
        let flag = |set: bool, flag: u32| u32::from(set) * flag;
        self.sites.extend(graph.firsts.windows(2).map(|ends| {
            let (start, end) = (ends[0] as usize, ends[1] as usize);
            let (targets, tags) = arcs[2 * start..2 * end].split_at_mut(end - start);
            let (mut once, mut twice, mut irregular, mut previous) = (0, 0, end - start > SLOTS, None);
            for ((link, target), tag) in graph.links[start..end].iter().zip(targets).zip(tags) {
                let kind = alphabet.kind(link.kind);
                *target = V::new(link.to + 1);
                *tag = V::new(
                    kind.local | flag(link.twin, V::TWIN.into()) | flag(!link.in_ring, V::BRIDGE.into()),
                );
                let bit = 1 << (kind.local % DENSE_KINDS);
                (once, twice) = (once | bit, twice | once & bit);
                irregular |= kind.local >= DENSE_KINDS;
                let repeats = previous.replace(link.kind) == Some(link.kind);
                alphabet.add_traits(
                    link.kind,
                    flag(link.in_ring, Traits::IN_RING)
                        | flag(repeats, Traits::REPEATS)
                        | flag(end - start > 1, Traits::ACCOMPANIED),
                );
            }
            let (once, twice) = if irregular { (0, 1) } else { (once, twice) };
            Site { first: (first / 2 + start) as u32, once, twice }
        }));
        for &label in graph.labels.iter().filter(|&&label| label != RARE) {
            if self.graphs_with.len() <= label as usize {
                self.graphs_with.resize(label as usize + 1, Vec::new());
            }
            let graphs = &mut self.graphs_with[label as usize];
            if graphs.last() != Some(&place) {
                graphs.push(place);
            }
        }
    }

    pub(super) fn append(&mut self, block: &Self, budget: &Budget) -> Result<()> {
        let (graphs, vertices, arcs) =
            (self.ids.len() as u32, self.sites.len() as u32 - 1, (self.arcs.len() / 2) as u32);
        extend(&mut self.ids, block.ids.iter().copied(), budget)?;
        extend(&mut self.bases, block.bases.iter().map(|base| vertices + base), budget)?;
        extend(
            &mut self.sites,
            block.sites.iter().map(|&site| Site { first: arcs + site.first, ..site }),
            budget,
        )?;
        extend(&mut self.starts, block.starts.iter().copied(), budget)?;
        extend(&mut self.arcs, block.arcs.iter().copied(), budget)?;
        self.graphs_with.resize(self.graphs_with.len().max(block.graphs_with.len()), Vec::new());
        for (all, more) in
            self.graphs_with.iter_mut().zip(&block.graphs_with).filter(|(_, more)| !more.is_empty())
        {
            extend(all, more.iter().map(|graph| graphs + graph), budget)?;
        }
        Ok(())
    }

    /// Adds the end marks and the padding.
    pub(super) fn finish(&mut self, labels: usize, budget: &Budget) -> Result<()> {
        self.graphs_with.resize(labels, Vec::new());
        let (vertices, first) = (self.sites.len() as u32 - 1, (self.arcs.len() / 2) as u32);
        extend(&mut self.bases, [vertices].into_iter(), budget)?;
        extend(&mut self.sites, [Site { first, ..Site::default() }].into_iter(), budget)?;
        extend(&mut self.starts, [V::NONE; PADDING].into_iter(), budget)?;
        extend(&mut self.arcs, [V::NONE; PADDING].into_iter(), budget)
    }

    #[inline(always)]
    pub(in crate::count) fn arcs_of(&self, site: usize) -> Arcs<'_, V> {
        let (start, end) = (self.sites[site].first as usize, self.sites[site + 1].first as usize);
        let (targets, tags) = self.arcs[2 * start..2 * end].split_at(end - start);
        Arcs { targets, tags }
    }
}

fn extend<T>(values: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>, budget: &Budget) -> Result<()> {
    budget.take(more.len() * size_of::<T>(), "the database, with its index,")?;
    values.try_reserve(more.len())?;
    values.extend(more);
    Ok(())
}
