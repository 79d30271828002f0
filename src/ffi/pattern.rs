//! One pattern.

use std::mem::MaybeUninit;

use super::boundary::{gaston_status, get, lend};
use crate::{Edge, Kind, Pattern};

/// The class of a connected graph. Each is more general than the one before.
#[repr(i32)]
#[allow(dead_code, reason = "C callers name these")]
pub enum gaston_kind {
    /// No cycle and no branch. A single vertex is a path.
    GASTON_KIND_PATH = 0,
    /// No cycle, and a vertex with three edges or more.
    GASTON_KIND_TREE = 1,
    /// At least one cycle.
    GASTON_KIND_CYCLIC = 2,
}

pub(super) const KINDS: [Kind; 3] = [Kind::Path, Kind::Tree, Kind::Cyclic];

/// An undirected edge between two vertices, which are numbered from 0. In a pattern, `from < to`.
#[repr(C)]
pub struct gaston_edge {
    from: u32,
    to: u32,
    label: i32,
}

impl gaston_edge {
    pub(super) fn as_rust(edges: &[Self]) -> &[Edge] {
        // SAFETY: both types are `repr(C)` with the same fields.
        unsafe { std::slice::from_raw_parts(edges.as_ptr().cast(), edges.len()) }
    }

    pub(super) fn from_rust(edges: &[Edge]) -> &[Self] {
        // SAFETY: both types are `repr(C)` with the same fields.
        unsafe { std::slice::from_raw_parts(edges.as_ptr().cast(), edges.len()) }
    }
}

/// A connected graph with its support. It never changes, so any number of threads may read it while it lives.
pub struct gaston_pattern<'a>(pub(super) Pattern<'a>);

/// Gives the number of graphs that hold the pattern; with two classes, of the focus. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_support(
    pattern: Option<&gaston_pattern<'_>>,
    support: Option<&mut MaybeUninit<u32>>,
) -> gaston_status {
    get(pattern, support, |pattern| pattern.0.support())
}

/// Gives the pattern's `gaston_kind`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_kind(
    pattern: Option<&gaston_pattern<'_>>,
    kind: Option<&mut MaybeUninit<i32>>,
) -> gaston_status {
    get(pattern, kind, |pattern| pattern.0.kind() as i32)
}

/// Lends the label of each vertex, for as long as the pattern lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_vertex_labels(
    pattern: Option<&gaston_pattern<'_>>,
    labels: Option<&mut MaybeUninit<*const i32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(pattern, labels, count, |pattern| pattern.0.vertex_labels())
}

/// Lends the edges, for as long as the pattern lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_edges(
    pattern: Option<&gaston_pattern<'_>>,
    edges: Option<&mut MaybeUninit<*const gaston_edge>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(pattern, edges, count, |pattern| gaston_edge::from_rust(pattern.0.edges()))
}

/// Lends the ascending ids of the graphs that hold the pattern, in either class, for as long as it lives. There
/// are none unless `gaston_options_set_graph_ids` asked for them. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_graph_ids(
    pattern: Option<&gaston_pattern<'_>>,
    ids: Option<&mut MaybeUninit<*const u32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(pattern, ids, count, |pattern| pattern.0.graph_ids().unwrap_or_default())
}

/// Frees a pattern that came from `gaston_result_pattern`, and that no other thread is using.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_pattern_free(pattern: Option<Box<gaston_pattern<'_>>>) {
    drop(pattern);
}
