//! The frequent vertex labels and the frequent kinds of edge.

use std::cmp::Reverse;
use std::hash::Hash;
use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use hashbrown::HashMap;

use super::Source;
use super::adjacency::Scratch;
use super::rings::{Marker, RING};
use crate::error::Result;
use crate::graph::{Class, Database, LabelId};
use crate::system::threads::make_in_order;

/// Stands for a label that is not frequent.
pub(super) const RARE: u32 = u32::MAX;

/// An index into the kinds of an [`Alphabet`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct KindId(pub(in crate::count) u32);

/// A frequent edge seen from one of its ends. Vertex labels and edge labels are numbered apart, each
/// from the commonest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeKind {
    pub(crate) from: u32,
    pub(crate) edge: u32,
    pub(crate) to: u32,
    /// The same edge seen from its other end.
    pub(crate) back: KindId,
    /// The rank of `(to, edge)` among all kinds: the order of the tuples of a depth sequence.
    pub(crate) tuple: u32,
    /// The rank of the undirected edge, higher for rarer ones.
    pub(crate) rarity: u32,
    /// In a search for whole rings, whether its edges are the ring edges with these labels. Else false.
    pub(crate) is_ring: bool,
    /// The rank among the kinds that leave `from`, from the commonest.
    pub(in crate::count) local: u32,
}

/// What holds for at least one arc of a kind, anywhere in the database.
pub(super) struct Traits;

impl Traits {
    /// It lies on a cycle.
    pub(super) const IN_RING: u32 = 1;
    /// Its source has another arc.
    pub(super) const ACCOMPANIED: u32 = 2;
    /// Its source has another arc of the same kind.
    pub(super) const REPEATS: u32 = 4;
}

struct VertexLabel {
    code: i32,
    support: u32,
    kinds: Range<u32>,
}

type Triple = (LabelId, LabelId, LabelId);

pub(crate) struct Alphabet {
    labels: Vec<VertexLabel>,
    edge_codes: Vec<i32>,
    kinds: Vec<EdgeKind>,
    traits: Vec<AtomicU32>,
    /// The number of each of the database's labels as a vertex label, or `RARE`.
    ranks: Vec<u32>,
    by_labels: HashMap<u128, KindId>,
}

/// One integer hashes faster than three.
fn key((from, edge, to): Triple) -> u128 {
    u128::from(from.0) | u128::from(edge.0) << 32 | u128::from(to.0) << 64
}

fn triple(key: u128) -> Triple {
    (LabelId(key as u32), LabelId((key >> 32) as u32), LabelId((key >> 64) as u32))
}

/// For each key, the graphs that hold it and the last of them.
struct Supports<K>(HashMap<K, (u32, usize)>);

impl<K: Hash + Eq> Supports<K> {
    #[inline]
    fn see(&mut self, key: K, graph: usize) {
        let (support, last) = self.0.entry(key).or_insert((0, usize::MAX));
        *support += u32::from(*last != graph);
        *last = graph;
    }

    /// Returns about the bytes by which the table grew.
    fn absorb(&mut self, other: Self) -> Result<usize> {
        let before = self.0.len();
        self.0
            .try_reserve(other.0.len())
            .map_err(|_| std::io::Error::from(std::io::ErrorKind::OutOfMemory))?;
        other.0.into_iter().for_each(|(key, (support, _))| self.0.entry(key).or_default().0 += support);
        Ok((self.0.len() - before) * 3 * size_of::<(K, (u32, usize))>())
    }

    fn frequent(self, least: u32) -> impl Iterator<Item = (K, u32)> {
        self.0
            .into_iter()
            .map(|(key, (support, _))| (key, support))
            .filter(move |&(_, support)| support >= least)
    }
}

impl<K> Default for Supports<K> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl Alphabet {
    pub(super) fn count(source: Source<'_>, blocks: &[Range<usize>]) -> Result<Self> {
        let make = |(labels, marker): &mut (Vec<LabelId>, Marker), block: usize| {
            source.stop.check()?;
            let (mut vertices, mut edges) = (Supports::default(), Supports::default());
            for id in blocks[block].clone().filter(|&id| source.class(id) == Class::Focus) {
                let graph = source.database.graph(id);
                let _scratch = Scratch::for_graph(&graph, source.budget)?;
                labels.clear();
                labels.extend(graph.vertex_labels());
                labels.iter().for_each(|&label| vertices.see(label, id));
                for (a, b, edge) in marker.edges(&graph, source.whole_rings) {
                    let (a, b) = (labels[a as usize], labels[b as usize]);
                    edges.see(key((a.min(b), edge, a.max(b))), id);
                }
            }
            Ok((vertices, edges))
        };
        let (mut vertices, mut edges, mut taken) = (Supports::default(), Supports::default(), 0);
        make_in_order(source.threads, blocks.len(), make, |block| {
            let bytes = vertices.absorb(block.0)? + edges.absorb(block.1)?;
            taken += bytes;
            source.budget.take(bytes, "the database")
        })?;
        let vertices = vertices.frequent(source.support).collect();
        let edges: Vec<_> =
            edges.frequent(source.support).map(|(key, support)| (triple(key), support)).collect();
        source.budget.give_back(taken);
        source.budget.take(edges.len() * 256, "the database")?;
        Ok(Self::new(source.database, vertices, edges))
    }

    fn new(database: &Database, mut vertices: Vec<(LabelId, u32)>, mut edges: Vec<(Triple, u32)>) -> Self {
        let (table, plain) = (database.labels(), |edge: LabelId| LabelId(edge.0 & !RING));
        vertices.sort_unstable_by_key(|&(label, support)| (Reverse(support), table.value(label)));
        let mut ranks = vec![RARE; table.len()];
        vertices.iter().zip(0..).for_each(|(&(label, _), rank)| ranks[label.index()] = rank);
        edges.sort_unstable_by_key(|&((a, edge, b), support)| {
            let (a, b) = (ranks[a.index()], ranks[b.index()]);
            (Reverse(support), a.min(b), a.max(b), table.value(plain(edge)), edge)
        });

        let (mut edge_codes, mut edge_ranks, mut directed) = (Vec::new(), HashMap::new(), Vec::new());
        for (&((a, edge, b), _), rarity) in edges.iter().zip(0u32..) {
            edge_ranks.entry(edge).or_insert_with(|| {
                edge_codes.push(table.code(plain(edge)));
                edge_codes.len() as u32 - 1
            });
            directed.push(((a, edge, b), rarity));
            directed.extend((a != b).then_some(((b, edge, a), rarity)));
        }
        directed.sort_unstable_by_key(|&((from, ..), rarity)| (ranks[from.index()], rarity));
        let by_labels: HashMap<_, _> =
            directed.iter().zip(0..).map(|(kind, id)| (key(kind.0), KindId(id))).collect();

        let tuple_of = |(_, edge, to): Triple| (ranks[to.index()], edge_ranks[&edge]);
        let mut tuples: Vec<_> = directed.iter().map(|kind| tuple_of(kind.0)).collect();
        tuples.sort_unstable();
        let first_kind =
            |label: u32| directed.partition_point(|((from, ..), _)| ranks[from.index()] < label) as u32;
        let kinds = directed.iter().zip(0..).map(|(&((a, label, b), rarity), id)| {
            let (from, (to, edge)) = (ranks[a.index()], tuple_of((a, label, b)));
            let tuple = tuples.partition_point(|&other| other < (to, edge)) as u32;
            EdgeKind {
                from,
                edge,
                to,
                back: by_labels[&key((b, label, a))],
                tuple,
                rarity,
                is_ring: label.0 & RING != 0,
                local: id - first_kind(from),
            }
        });
        let labels = vertices.iter().zip(0..).map(|(&(label, support), rank)| VertexLabel {
            code: table.code(label),
            support,
            kinds: first_kind(rank)..first_kind(rank + 1),
        });
        let (labels, kinds) = (labels.collect(), kinds.collect());
        let traits = directed.iter().map(|_| AtomicU32::new(0)).collect();
        Self { labels, edge_codes, kinds, traits, ranks, by_labels }
    }

    pub(crate) fn label_count(&self) -> usize {
        self.labels.len()
    }

    /// A vertex label as callers see it.
    pub(crate) fn vertex_code(&self, label: u32) -> i32 {
        self.labels[label as usize].code
    }

    /// An edge label as callers see it.
    pub(crate) fn edge_code(&self, edge: u32) -> i32 {
        self.edge_codes[edge as usize]
    }

    pub(crate) fn label_support(&self, label: u32) -> u32 {
        self.labels[label as usize].support
    }

    #[inline]
    pub(crate) fn kind(&self, id: KindId) -> &EdgeKind {
        &self.kinds[id.0 as usize]
    }

    #[inline]
    fn traits(&self, id: KindId) -> u32 {
        self.traits[id.0 as usize].load(Relaxed)
    }

    /// Whether an arc of this kind lies on a cycle anywhere in the database.
    #[inline]
    pub(crate) fn in_ring(&self, id: KindId) -> bool {
        self.traits(id) & Traits::IN_RING != 0
    }

    /// Whether an arc of this kind leads to a vertex with another edge anywhere in the database.
    #[inline]
    pub(crate) fn leads_on(&self, id: KindId) -> bool {
        self.traits(self.kind(id).back) & Traits::ACCOMPANIED != 0
    }

    /// Whether a vertex has two arcs of this kind anywhere in the database.
    #[inline]
    pub(crate) fn repeats(&self, id: KindId) -> bool {
        self.traits(id) & Traits::REPEATS != 0
    }

    /// The ids of the kinds that leave a vertex label.
    #[inline]
    pub(in crate::count) fn kinds_from(&self, label: u32) -> Range<u32> {
        self.labels[label as usize].kinds.clone()
    }

    #[inline]
    pub(super) fn rank(&self, label: LabelId) -> u32 {
        self.ranks[label.index()]
    }

    #[inline]
    pub(super) fn find(&self, labels: Triple) -> Option<KindId> {
        self.by_labels.get(&key(labels)).copied()
    }

    #[inline]
    pub(super) fn add_traits(&self, id: KindId, traits: u32) {
        if traits & !self.traits(id) != 0 {
            self.traits[id.0 as usize].fetch_or(traits, Relaxed);
        }
    }
}
