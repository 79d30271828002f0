//! The path code: the lower of the two label sequences of a path.

use super::adjacency::{Adjacency, NONE};
use crate::error::{Error, Result};

/// The labels of the vertices and edges in turn, and the vertices in that order. The graph is a tree.
pub(super) fn encode(labels: &[u32], edges: &[(u32, u32, u32)]) -> Result<(Vec<u32>, Vec<u32>)> {
    let mut graph = Adjacency::default();
    graph.labels.extend_from_slice(labels);
    graph.connect(edges.iter().copied());
    let mut vertices = 0..labels.len() as u32;
    if vertices.clone().any(|vertex| graph.degree(vertex) > 2) {
        return Err(Error::argument("the graph has a branch, so it is not a path"));
    }
    let (mut before, mut at) = (NONE, vertices.find(|&vertex| graph.degree(vertex) < 2).unwrap_or(0));
    let (mut sequence, mut order) = (vec![labels[at as usize]], vec![at]);
    while let Some(arc) = graph.of(at).iter().find(|arc| arc.to != before) {
        (before, at) = (at, arc.to);
        sequence.extend([arc.edge_label(), labels[at as usize]]);
        order.push(at);
    }
    if sequence.iter().rev().lt(&sequence) {
        sequence.reverse();
        order.reverse();
    }
    Ok((sequence, order))
}
