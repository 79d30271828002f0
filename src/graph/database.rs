//! The immutable database.

use std::ops::Range;

use super::label::{LabelId, LabelTable};
use super::notes::Notes;
use super::packed::Packed;

/// The columns of all graphs, end to end.
#[derive(Debug, Default)]
pub(super) struct Columns {
    /// For each graph, where its vertices and its edges end.
    pub(super) ends: Vec<(usize, usize)>,
    pub(super) vertex_labels: Packed,
    /// What the input called each vertex.
    pub(super) vertex_ids: Packed,
    pub(super) edge_from: Packed,
    pub(super) edge_to: Packed,
    pub(super) edge_labels: Packed,
}

impl Columns {
    pub(super) fn bytes(&self) -> usize {
        let columns =
            [&self.vertex_labels, &self.vertex_ids, &self.edge_from, &self.edge_to, &self.edge_labels];
        size_of_val(&self.ends[..]) + columns.iter().map(|column| column.bytes()).sum::<usize>()
    }
}

/// A collection of undirected labelled graphs, without self-loops or parallel edges.
///
/// It never changes, so any number of threads may mine it at once. Graphs are numbered from 0 in input order.
#[derive(Debug)]
pub struct Database {
    pub(super) columns: Columns,
    pub(super) labels: LabelTable,
    pub(super) notes: Notes,
    pub(super) bytes: usize,
}

impl Database {
    /// The number of graphs.
    pub fn len(&self) -> usize {
        self.columns.ends.len()
    }

    /// Whether there is no graph.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The text of a label, or `None` if the database has no such label.
    ///
    /// A label that is a 32-bit integer stands for itself. Any other is a word, and stands as a negative
    /// number that has a meaning in this database only.
    pub fn label_text(&self, label: i32) -> Option<&str> {
        self.labels.text_with_nul(label).map(|text| &text[..text.len() - 1])
    }

    pub(crate) fn labels(&self) -> &LabelTable {
        &self.labels
    }

    /// The memory that the database holds.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    #[inline]
    pub(crate) fn graph(&self, index: usize) -> GraphRef<'_> {
        let ends = &self.columns.ends;
        let (start, end) = (index.checked_sub(1).map_or((0, 0), |before| ends[before]), ends[index]);
        GraphRef { columns: &self.columns, vertices: start.0..end.0, edges: start.1..end.1 }
    }

    pub(crate) fn graphs(&self) -> impl ExactSizeIterator<Item = GraphRef<'_>> {
        (0..self.len()).map(|index| self.graph(index))
    }
}

/// One graph of a database. Its vertices are numbered from 0 in input order.
#[derive(Clone, Debug)]
pub(crate) struct GraphRef<'a> {
    columns: &'a Columns,
    vertices: Range<usize>,
    edges: Range<usize>,
}

impl<'a> GraphRef<'a> {
    pub(crate) fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub(crate) fn vertex_labels(&self) -> impl ExactSizeIterator<Item = LabelId> + use<'a> {
        self.columns.vertex_labels.range(self.vertices.clone()).map(LabelId)
    }

    /// What the input called a vertex: its id, or the place of its atom in the record.
    pub(crate) fn vertex_id(&self, vertex: u32) -> u32 {
        self.columns.vertex_ids.get(self.vertices.start + vertex as usize)
    }

    /// Each edge once, as its lower vertex, its higher vertex and its label.
    #[inline]
    pub(crate) fn edges(&self) -> impl ExactSizeIterator<Item = (u32, u32, LabelId)> + use<'a> {
        let Columns { edge_from, edge_to, edge_labels, .. } = self.columns;
        self.edges
            .clone()
            .map(|edge| (edge_from.get(edge), edge_to.get(edge), LabelId(edge_labels.get(edge))))
    }
}
