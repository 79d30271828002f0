//! Checks graphs and gathers them into a database.

use std::collections::HashMap;

use super::database::{Columns, Database};
use super::label::{Interner, Label, LabelId};
use super::notes::{Notes, Slot};
use super::pattern::Edge;
use crate::error::{Error, ErrorKind, Result};

/// The most graphs, and the most vertices and edges in all, that a database holds: every index, and
/// the index of each direction of an edge, fits in 32 bits.
const MAX_ITEMS: usize = i32::MAX as usize - 64;

/// One graph on its way into a builder. A reader keeps one and refills it.
#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub(crate) vertex_labels: Vec<LabelId>,
    /// What the input calls each vertex; empty when that is 0, 1, 2 and so on.
    pub(crate) vertex_ids: Vec<u32>,
    /// Indices into `vertex_labels`, in either order, and a label.
    pub(crate) edges: Vec<(u32, u32, LabelId)>,
}

impl Draft {
    pub(crate) fn clear(&mut self) {
        self.vertex_labels.clear();
        self.vertex_ids.clear();
        self.edges.clear();
    }

    fn id(&self, vertex: u32) -> u32 {
        self.vertex_ids.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// A quick proof that a small graph has only sound edges, none of them repeated.
    fn is_small_and_simple(&self) -> bool {
        let count = self.vertex_labels.len();
        let mut higher = [0u64; 64];
        count <= higher.len()
            && self.edges.iter().all(|&(a, b, _)| {
                let (low, high) = (a.min(b) as usize, a.max(b) as usize);
                let sound = low != high && high < count && higher[low] >> high & 1 == 0;
                higher[low % 64] |= 1 << (high % 64);
                sound
            })
    }

    /// Drops the repeats of an edge, and refuses what a simple graph cannot hold.
    fn simplify(&mut self, labels: &[Label], place: impl Fn(usize, Error) -> Error) -> Result<()> {
        let mut seen = HashMap::new();
        seen.try_reserve(self.edges.len())?;
        let mut kept = 0;
        for index in 0..self.edges.len() {
            let (a, b, label) = self.edges[index];
            let fault = |cause: String| Err(place(index, Error::input(cause)));
            if a.max(b) as usize >= self.vertex_labels.len() {
                return fault(format!("the edge names vertex {}, which this graph does not have", a.max(b)));
            }
            if a == b {
                return fault(format!(
                    "the edge joins vertex {} to itself; self-loops are not allowed",
                    self.id(a)
                ));
            }
            match seen.insert((a.min(b), a.max(b)), label) {
                None => {
                    self.edges[kept] = (a, b, label);
                    kept += 1;
                }
                Some(other) if other == label => {}
                Some(other) => {
                    let (a, b, first, second) =
                        (self.id(a), self.id(b), &labels[other.index()], &labels[label.index()]);
                    return fault(format!(
                        "vertices {a} and {b} have two different edges, labelled {first} and {second}"
                    ));
                }
            }
        }
        self.edges.truncate(kept);
        Ok(())
    }
}

/// Builds a [`Database`] graph by graph.
///
/// ```
/// use gaston::{DatabaseBuilder, Edge};
///
/// let mut builder = DatabaseBuilder::new();
/// builder.add_graph(&[6, 8], &[Edge { from: 0, to: 1, label: 2 }])?;
/// assert_eq!(builder.build().len(), 1);
/// # Ok::<(), gaston::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct DatabaseBuilder {
    columns: Columns,
    labels: Interner,
    notes: Notes,
}

impl DatabaseBuilder {
    /// A builder without graphs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a graph whose edges index `vertex_labels`. An edge given twice with one label counts once.
    ///
    /// # Errors
    /// On a self-loop, an unknown vertex, or two different edges on one pair. The graph is then not added.
    pub fn add_graph(&mut self, vertex_labels: &[i32], edges: &[Edge]) -> Result<()> {
        let mut draft = Draft::default();
        draft.vertex_labels.try_reserve(vertex_labels.len())?;
        draft.edges.try_reserve(edges.len())?;
        draft.vertex_labels.extend(vertex_labels.iter().map(|&label| self.number(label)));
        draft.edges.extend(edges.iter().map(|edge| (edge.from, edge.to, self.number(edge.label))));
        let graph = self.columns.ends.len();
        self.push(&mut draft, |edge, error| Error::argument(format!("graph {graph}, edge {edge}: {error}")))
    }

    /// The finished database.
    pub fn build(self) -> Database {
        Database {
            bytes: self.bytes(),
            columns: self.columns,
            labels: self.labels.finish(),
            notes: self.notes,
        }
    }

    #[inline]
    pub(crate) fn number(&mut self, number: i32) -> LabelId {
        self.labels.number(number)
    }

    pub(crate) fn label(&mut self, label: &Label) -> LabelId {
        self.labels.intern(label)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.columns.bytes() + self.labels.bytes() + self.notes.bytes()
    }

    pub(crate) fn notes(&mut self) -> &mut Notes {
        &mut self.notes
    }

    /// Gives a text to the graph that was added last.
    pub(crate) fn annotate(&mut self, slot: Slot, text: &str) -> Result<()> {
        self.notes.set(slot, self.columns.ends.len() - 1, text)
    }

    /// Notes that the next record is left out.
    pub(crate) fn skip(&mut self, error: Error) -> Result<()> {
        self.notes.skip(self.columns.ends.len(), error)
    }

    /// Adds a graph, or nothing. `place` is given the index of a faulty edge, to say where it stands.
    pub(crate) fn push(&mut self, draft: &mut Draft, place: impl Fn(usize, Error) -> Error) -> Result<()> {
        if !draft.is_small_and_simple() {
            draft.simplify(self.labels.labels(), place)?;
        }
        let (vertices, edges) = (draft.vertex_labels.len(), draft.edges.len());
        self.check_room(1, vertices, edges)?;
        let (last_vertex, last_label) = (vertices.saturating_sub(1) as u32, self.last_label());
        let columns = &mut self.columns;
        columns.ends.try_reserve(1)?;
        columns.vertex_labels.reserve(vertices, last_label)?;
        columns
            .vertex_ids
            .reserve(vertices, draft.vertex_ids.iter().copied().max().unwrap_or(last_vertex))?;
        columns.edge_from.reserve(edges, last_vertex)?;
        columns.edge_to.reserve(edges, last_vertex)?;
        columns.edge_labels.reserve(edges, last_label)?;

        columns.vertex_labels.extend(draft.vertex_labels.iter().map(|label| label.0));
        columns.vertex_ids.extend((0..vertices as u32).map(|vertex| draft.id(vertex)));
        columns.edge_from.extend(draft.edges.iter().map(|&(a, b, _)| a.min(b)));
        columns.edge_to.extend(draft.edges.iter().map(|&(a, b, _)| a.max(b)));
        columns.edge_labels.extend(draft.edges.iter().map(|&(_, _, label)| label.0));
        columns.ends.push((columns.vertex_labels.len(), columns.edge_labels.len()));
        Ok(())
    }

    /// Adds the graphs of another builder; `place` completes the errors of its skipped records.
    /// After an error this builder is of no more use.
    pub(crate) fn append(&mut self, other: &Self, place: impl Fn(Error) -> Error) -> Result<()> {
        self.notes.append(&other.notes, self.columns.ends.len(), place)?;
        self.append_columns(&other.columns, other.labels.labels())
    }

    fn append_columns(&mut self, more: &Columns, labels: &[Label]) -> Result<()> {
        self.check_room(more.ends.len(), more.vertex_labels.len(), more.edge_labels.len())?;
        let ids: Vec<LabelId> = labels.iter().map(|label| self.labels.intern(label)).collect();
        let last_label = self.last_label();
        let columns = &mut self.columns;
        let (vertices, edges) = (columns.vertex_labels.len(), columns.edge_labels.len());
        columns.ends.try_reserve(more.ends.len())?;
        columns.ends.extend(more.ends.iter().map(|end| (vertices + end.0, edges + end.1)));
        columns.vertex_labels.append(&more.vertex_labels, last_label, |label| ids[label as usize].0)?;
        columns.edge_labels.append(&more.edge_labels, last_label, |label| ids[label as usize].0)?;
        columns.vertex_ids.append(&more.vertex_ids, more.vertex_ids.bound(), |id| id)?;
        columns.edge_from.append(&more.edge_from, more.edge_from.bound(), |vertex| vertex)?;
        columns.edge_to.append(&more.edge_to, more.edge_to.bound(), |vertex| vertex)?;
        Ok(())
    }

    fn last_label(&self) -> u32 {
        self.labels.labels().len().saturating_sub(1) as u32
    }

    fn check_room(&self, graphs: usize, vertices: usize, edges: usize) -> Result<()> {
        let Columns { ends, vertex_labels, edge_labels, .. } = &self.columns;
        if (ends.len() + graphs).max(vertex_labels.len() + vertices).max(edge_labels.len() + edges)
            > MAX_ITEMS
        {
            let cause = format!("a database holds at most {MAX_ITEMS} graphs, vertices or edges");
            return Err(Error::new(ErrorKind::Unsupported, cause));
        }
        Ok(())
    }
}

impl Database {
    /// A database of these graphs, then those of `other`, with their names and columns. It holds molecules if
    /// both do.
    ///
    /// # Errors
    /// If the two hold molecules that were read under different options, or the result would be too large.
    pub fn join(&self, other: &Self) -> Result<Self> {
        let chemistry = self.notes.chemistry.zip(other.notes.chemistry);
        if chemistry.is_some_and(|(first, second)| first != second) {
            return Err(Error::argument("the two databases were read with different chemistry options"));
        }
        let mut joined = DatabaseBuilder::new();
        for part in [self, other] {
            joined.notes.append(&part.notes, joined.columns.ends.len(), |error| error)?;
            joined.append_columns(&part.columns, part.labels.values())?;
        }
        joined.notes.merge_spellings()?;
        joined.notes.read_with = self.notes.read_with;
        joined.notes.chemistry = chemistry.map(|(first, _)| first);
        joined.notes.rename(
            [self, other].into_iter().flat_map(|part| (0..part.len()).map(|graph| part.name(graph))),
        )?;
        Ok(joined.build())
    }
}
