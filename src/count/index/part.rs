//! The sites of many graphs, end to end, in one width of integer.

use hashbrown::HashMap;

use super::adjacency::{Adjacency, Link};
use super::alphabet::{Alphabet, RARE, Traits};
use super::site::{ARCS, Site, Vertex};
use crate::error::Result;
use crate::system::budget::Budget;

/// The arcs of one vertex, sorted by kind.
pub(in crate::count) struct Arcs<'a, V> {
    pub(in crate::count) targets: &'a [V],
    pub(in crate::count) tags: &'a [V],
}

/// A graph is named by its *base*: the place of its header, which its vertices follow.
#[derive(Default)]
pub(in crate::count) struct Part<V> {
    /// Vertex `v` of a graph is at its base plus `v`.
    pub(in crate::count) sites: Vec<Site<V>>,
    /// For each site, its label if embeddings start there, else `NONE`. Padded by `PADDING`.
    pub(in crate::count) starts: Vec<V>,
    /// For each hub, the targets of its arcs, then their tags.
    hub_arcs: Vec<V>,
    /// For each vertex label that it has, the graphs that have it.
    by_label: HashMap<u32, Vec<u32>>,
}

const PADDING: usize = 32;
/// About what an entry of `Part::by_label` takes before it lists a graph.
const LABEL_BYTES: usize = 96;
const WHAT: &str = "the database, with its index,";

impl<V: Vertex> Part<V> {
    /// Adds a graph to a block.
    pub(super) fn push(&mut self, id: u32, graph: &Adjacency, alphabet: &Alphabet) {
        let base = self.sites.len() as u32;
        self.sites.push(Site::holding(id, graph.labels.len() as u32));
        self.starts.push(V::NONE);
        self.starts.extend(
            graph
                .labels
                .iter()
                .zip(&graph.starts)
                .map(|(&label, &start)| if start { V::new(label) } else { V::NONE }),
        );
        let flag = |set: bool, flag: u32| u32::from(set) * flag;
        let arc = |link: &Link| {
            let flags = flag(link.twin, V::TWIN.into()) | flag(!link.in_ring, V::BRIDGE.into());
            (V::new(link.to + 1), V::new(alphabet.kind(link.kind).local | flags))
        };
        self.sites.extend(graph.firsts.windows(2).map(|ends| {
            let (links, mut previous) = (&graph.links[ends[0] as usize..ends[1] as usize], None);
            for link in links {
                let repeats = previous.replace(link.kind) == Some(link.kind);
                alphabet.add_traits(
                    link.kind,
                    flag(link.in_ring, Traits::IN_RING)
                        | flag(repeats, Traits::REPEATS)
                        | flag(links.len() > 1, Traits::ACCOMPANIED),
                );
            }
            if links.len() <= ARCS {
                return Site::new(links.iter().map(arc));
            }
            let before = self.hub_arcs.len() / 2;
            self.hub_arcs
                .extend(links.iter().map(|link| arc(link).0).chain(links.iter().map(|link| arc(link).1)));
            Site::hub(before as u32, links.len() as u32)
        }));
        // Most vertices have one of a few labels, which are not looked up again.
        let mut seen = 0;
        for &label in graph.labels.iter().filter(|&&label| label != RARE) {
            let bit = 1u64.checked_shl(label).unwrap_or(0);
            if seen & bit != 0 {
                continue;
            }
            seen |= bit;
            let graphs = self.by_label.entry(label).or_default();
            if graphs.last() != Some(&base) {
                graphs.push(base);
            }
        }
    }

    pub(super) fn append(&mut self, block: &Self, budget: &Budget) -> Result<()> {
        let (sites, arcs) = (self.sites.len() as u32, (self.hub_arcs.len() / 2) as u32);
        let moved = |site: &Site<V>| {
            if site.is_hub() { Site::hub(arcs + site.numbers().0, site.numbers().1) } else { *site }
        };
        extend(&mut self.sites, block.sites.iter().map(moved), budget)?;
        extend(&mut self.starts, block.starts.iter().copied(), budget)?;
        extend(&mut self.hub_arcs, block.hub_arcs.iter().copied(), budget)?;
        for (&label, more) in &block.by_label {
            let all = self.by_label.entry(label).or_default();
            if all.is_empty() {
                budget.take(LABEL_BYTES, WHAT)?;
            }
            extend(all, more.iter().map(|base| sites + base), budget)?;
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, budget: &Budget) -> Result<()> {
        extend(&mut self.starts, [V::NONE; PADDING].into_iter(), budget)
    }

    /// The graphs that have a vertex label.
    #[inline]
    pub(in crate::count) fn graphs_with(&self, label: u32) -> &[u32] {
        self.by_label.get(&label).map_or(&[], Vec::as_slice)
    }

    /// A graph's place in the database.
    #[inline(always)]
    pub(in crate::count) fn id(&self, graph: u32) -> u32 {
        self.sites[graph as usize].numbers().0
    }

    #[inline(always)]
    pub(in crate::count) fn vertex_count(&self, graph: u32) -> usize {
        self.sites[graph as usize].numbers().1 as usize
    }

    #[inline(always)]
    pub(in crate::count) fn arcs_of(&self, site: usize) -> Arcs<'_, V> {
        let site = &self.sites[site];
        if site.is_hub() {
            let (before, degree) = site.numbers();
            let (targets, tags) =
                self.hub_arcs[2 * before as usize..][..2 * degree as usize].split_at(degree as usize);
            return Arcs { targets, tags };
        }
        let degree = site.targets[..ARCS].iter().filter(|&&target| target != V::default()).count();
        Arcs { targets: &site.targets[..degree], tags: &site.tags[..degree] }
    }
}

fn extend<T>(values: &mut Vec<T>, more: impl ExactSizeIterator<Item = T>, budget: &Budget) -> Result<()> {
    budget.take(more.len() * size_of::<T>(), WHAT)?;
    values.try_reserve(more.len())?;
    values.extend(more);
    Ok(())
}
