//! How patterns travel from the threads that find them to the calling thread.
//!
//! The search is depth first, so a pattern is an earlier one plus one edge. A record holds just that
//! edge, which keeps waiting output small however large the patterns are.

use crate::error::Result;
use crate::graph::{Edge, Kind, Pattern};

/// One step of the search.
pub(super) struct Record<'a> {
    /// The edges of the pattern. With none, it is the single vertex `label`.
    pub(super) edges: u32,
    /// Its last edge. If `to` is not yet a vertex, it is a new one with `label`.
    pub(super) edge: Edge,
    pub(super) label: i32,
    pub(super) kind: Kind,
    pub(super) support: u32,
    pub(super) complement: u32,
    /// Set if the pattern is only a step on the way to others, or fails a filter.
    pub(super) is_hidden: bool,
    pub(super) graph_ids: &'a [u32],
    /// If not empty, the pattern is reported only where this key first appears.
    pub(super) key: &'a [u32],
}

const KINDS: [Kind; 3] = [Kind::Path, Kind::Tree, Kind::Cyclic];
const HAS_IDS: u32 = 4;
const HAS_KEY: u32 = 8;
const HIDDEN: u32 = 16;
/// The words of a record without its lists.
const FIXED_WORDS: usize = 7;

impl<'a> Record<'a> {
    #[inline]
    pub(super) fn write(&self, words: &mut Vec<u32>) -> Result<()> {
        let flag = |list: &[u32], flag| if list.is_empty() { 0 } else { flag };
        let head = self.edges << 5
            | (u32::from(self.is_hidden) * HIDDEN)
            | flag(self.graph_ids, HAS_IDS)
            | flag(self.key, HAS_KEY)
            | self.kind as u32;
        words.extend([
            head,
            self.edge.from,
            self.edge.to,
            self.edge.label as u32,
            self.label as u32,
            self.support,
            self.complement,
        ]);
        for list in [self.graph_ids, self.key].into_iter().filter(|list| !list.is_empty()) {
            words.try_reserve(list.len() + 1)?;
            words.push(list.len() as u32);
            words.extend_from_slice(list);
        }
        Ok(())
    }

    /// Takes the first record off `words`.
    #[inline]
    pub(super) fn read(words: &mut &'a [u32]) -> Option<Self> {
        let (&[head, from, to, edge_label, label, support, complement], mut rest) =
            words.split_first_chunk::<FIXED_WORDS>()?;
        let [graph_ids, key] = [HAS_IDS, HAS_KEY].map(|flag| {
            let list;
            (list, rest) =
                if head & flag == 0 { rest.split_at(0) } else { rest[1..].split_at(rest[0] as usize) };
            list
        });
        *words = rest;
        let (edge, kind) = (Edge { from, to, label: edge_label as i32 }, KINDS[head as usize % 4]);
        Some(Self {
            edges: head >> 5,
            edge,
            label: label as i32,
            kind,
            support,
            complement,
            is_hidden: head & HIDDEN != 0,
            graph_ids,
            key,
        })
    }
}

/// Rebuilds whole patterns from records in search order.
#[derive(Default)]
pub(super) struct Assembler {
    vertex_labels: Vec<i32>,
    edges: Vec<Edge>,
    /// The vertex count of the pattern with each number of edges.
    vertices: Vec<u32>,
}

impl Assembler {
    #[inline]
    pub(super) fn apply<'a>(&'a mut self, record: &Record<'a>) -> Pattern<'a> {
        self.vertices.truncate(record.edges as usize);
        let before = self.vertices.last().copied().unwrap_or(0);
        self.vertex_labels.truncate(before as usize);
        self.edges.truncate(record.edges.saturating_sub(1) as usize);
        self.edges.extend((record.edges > 0).then_some(record.edge));
        self.vertex_labels.extend((record.edge.to == before).then_some(record.label));
        self.vertices.push(self.vertex_labels.len() as u32);
        Pattern {
            vertex_labels: &self.vertex_labels,
            edges: &self.edges,
            kind: record.kind,
            support: record.support,
            graph_ids: Some(record.graph_ids).filter(|ids| !ids.is_empty()),
            contrast: None,
            whole_rings: false,
        }
    }
}
