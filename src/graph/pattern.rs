//! A mined pattern, as callers see it.

use super::contrast::Contrast;

/// An undirected edge between two vertices, which are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(C)]
pub struct Edge {
    /// One end. In a pattern it is the lower one.
    pub from: u32,
    /// The other end.
    pub to: u32,
    /// The label.
    pub label: i32,
}

/// The class of a connected graph. Each is more general than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(i32)]
pub enum Kind {
    /// No cycle and no branch. A single vertex is a path.
    Path,
    /// No cycle, and a vertex with three edges or more.
    Tree,
    /// At least one cycle.
    Cyclic,
}

/// A connected graph with its support. It borrows from the search or the set that it came from.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub(crate) vertex_labels: &'a [i32],
    pub(crate) edges: &'a [Edge],
    pub(crate) kind: Kind,
    pub(crate) support: u32,
    pub(crate) graph_ids: Option<&'a [u32]>,
    pub(crate) contrast: Option<Contrast>,
    /// Whether its bridges were counted only where they are bridges.
    pub(crate) whole_rings: bool,
}

impl<'a> Pattern<'a> {
    /// The label of each vertex; see [`Database::label_text`](crate::Database::label_text).
    pub fn vertex_labels(&self) -> &'a [i32] {
        self.vertex_labels
    }

    /// The edges, each with `from < to`.
    pub fn edges(&self) -> &'a [Edge] {
        self.edges
    }

    /// Whether it is a path, another tree, or cyclic.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of graphs that hold the pattern; with two classes, of the focus.
    pub fn support(&self) -> u32 {
        self.support
    }

    /// With two classes, how the pattern is spread over them.
    pub fn contrast(&self) -> Option<Contrast> {
        self.contrast
    }

    /// The places in the database of the graphs that hold it, in either class, ascending, if the options asked
    /// for them.
    pub fn graph_ids(&self) -> Option<&'a [u32]> {
        self.graph_ids
    }
}
