//! One graph on its own, and the calls that go through Nauty.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::boundary::{array, call, gaston_error, gaston_status, get, lend, required};
use super::database::gaston_database;
use super::pattern::{gaston_edge, gaston_pattern};
use crate::{Error, Graph, Result};

/// One labelled graph, with its vertices numbered from 0. It never changes, so any number of threads may use it.
pub struct gaston_graph(pub(super) Graph);

/// Runs a function that makes a graph.
pub(super) fn make_graph(
    graph: Option<&mut MaybeUninit<Box<gaston_graph>>>,
    error: Option<&mut gaston_error>,
    make: impl FnOnce() -> Result<Graph>,
) -> gaston_status {
    call(error, || {
        required(graph, "graph")?.write(Box::new(gaston_graph(make()?)));
        Ok(())
    })
}

/// Copies a graph from arrays, by the rules of `gaston_builder_add_graph`. The caller frees `*graph` with
/// `gaston_graph_free`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_graph_new(
    vertex_labels: *const i32,
    vertex_count: usize,
    edges: *const gaston_edge,
    edge_count: usize,
    graph: Option<&mut MaybeUninit<Box<gaston_graph>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_graph(graph, error, || {
        // SAFETY: the header requires `vertex_count` labels.
        let labels = unsafe { array(vertex_labels, vertex_count, "vertex_labels") }?;
        // SAFETY: the header requires `edge_count` edges.
        Graph::new(labels, gaston_edge::as_rust(unsafe { array(edges, edge_count, "edges") }?))
    })
}

/// Copies one graph of a database, with its vertices in input order. The caller frees `*graph` with
/// `gaston_graph_free`. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_from_database(
    database: Option<&gaston_database>,
    index: usize,
    graph: Option<&mut MaybeUninit<Box<gaston_graph>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_graph(graph, error, || Graph::from_database(&required(database, "database")?.0, index))
}

/// Copies a pattern that was mined from `database`. The caller frees `*graph` with `gaston_graph_free`.
/// Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_from_pattern(
    pattern: Option<&gaston_pattern<'_>>,
    database: Option<&gaston_database>,
    graph: Option<&mut MaybeUninit<Box<gaston_graph>>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    make_graph(graph, error, || {
        Ok(Graph::from_pattern(&required(pattern, "pattern")?.0, &required(database, "database")?.0))
    })
}

/// Frees a graph that no other thread is using. What it lent becomes invalid.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_free(graph: Option<Box<gaston_graph>>) {
    drop(graph);
}

/// Lends the label of each vertex, for as long as the graph lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_vertex_labels(
    graph: Option<&gaston_graph>,
    labels: Option<&mut MaybeUninit<*const i32>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(graph, labels, count, |graph| graph.0.vertex_labels())
}

/// Lends the edges, each with `from < to`, for as long as the graph lives. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_edges(
    graph: Option<&gaston_graph>,
    edges: Option<&mut MaybeUninit<*const gaston_edge>>,
    count: Option<&mut MaybeUninit<usize>>,
) -> gaston_status {
    lend(graph, edges, count, |graph| gaston_edge::from_rust(graph.0.edges()))
}

/// Lends the UTF-8 word that a label stands for, for as long as the graph lives, or gives NULL if the label is
/// a plain number. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_word(
    graph: Option<&gaston_graph>,
    label: i32,
    word: Option<&mut MaybeUninit<*const c_char>>,
) -> gaston_status {
    get(graph, word, |graph| {
        graph.0.word_with_nul(label).map_or(std::ptr::null(), |text| text.as_ptr().cast())
    })
}

/// Tells, through Nauty, whether a renumbering makes two graphs equal, labels included. They need not be
/// connected. Unsupported without Nauty, and beyond 20,000 vertices and edges together. Any thread.
#[unsafe(no_mangle)]
pub extern "C" fn gaston_graph_is_isomorphic(
    graph: Option<&gaston_graph>,
    other: Option<&gaston_graph>,
    isomorphic: Option<&mut MaybeUninit<bool>>,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let (graph, other) = (required(graph, "graph")?, required(other, "other")?);
        required(isomorphic, "isomorphic")?.write(graph.0.is_isomorphic(&other.0)?);
        Ok(())
    })
}

/// Fills `order`, whose `count` must be the number of vertices, with the vertices in Nauty's canonical order.
/// It may change between releases, so store a code instead. Limits as `gaston_graph_is_isomorphic`. Any thread.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gaston_graph_canonical_order(
    graph: Option<&gaston_graph>,
    order: *mut u32,
    count: usize,
    error: Option<&mut gaston_error>,
) -> gaston_status {
    call(error, || {
        let found = required(graph, "graph")?.0.canonical_order()?;
        if count != found.len() {
            return Err(Error::argument(format!(
                "`count` is {count}, but the graph has {} vertices",
                found.len()
            )));
        }
        required((count == 0 || !order.is_null()).then_some(()), "order")?;
        for (place, vertex) in found.into_iter().enumerate() {
            // SAFETY: the pointer is not NULL, and the header requires room for `count` values.
            unsafe { order.add(place).write_unaligned(vertex) };
        }
        Ok(())
    })
}
