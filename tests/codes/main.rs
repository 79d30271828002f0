//! The canonical codes, against their definitions in `docs/codes.md`.

#[path = "../common/mod.rs"]
mod common;
mod definitions;
mod golden;
mod miners;
mod properties;

use gaston::{CodeKind, Edge, Graph};

const KINDS: [CodeKind; 4] = [CodeKind::Path, CodeKind::Tree, CodeKind::Spanning, CodeKind::Dfs];

fn graph(labels: &[i32], edges: &[(u32, u32, i32)]) -> Graph {
    let edges: Vec<Edge> = edges.iter().map(|&(from, to, label)| Edge { from, to, label }).collect();
    Graph::new(labels, &edges).unwrap()
}

fn unlabelled(pairs: impl IntoIterator<Item = (u32, u32)>) -> Graph {
    let edges: Vec<_> = pairs.into_iter().map(|(a, b)| (a, b, 0)).collect();
    graph(&vec![0; edges.iter().map(|edge| edge.0.max(edge.1) as usize + 1).max().unwrap_or(1)], &edges)
}

fn clique(size: u32) -> impl Iterator<Item = (u32, u32)> {
    (0..size).flat_map(|a| (0..a).map(move |b| (b, a)))
}

/// The labels and sorted edges of a graph in which vertex `order[i]` has become vertex `i`.
fn renumbered(graph: &Graph, order: &[u32]) -> (Vec<i32>, Vec<(u32, u32, i32)>) {
    let mut numbers = vec![u32::MAX; graph.vertex_labels().len()];
    (0..).zip(order).for_each(|(number, &vertex)| numbers[vertex as usize] = number);
    let ends = |edge: &Edge| (numbers[edge.from as usize], numbers[edge.to as usize], edge.label);
    let mut edges: Vec<_> =
        graph.edges().iter().map(ends).map(|(a, b, label)| (a.min(b), a.max(b), label)).collect();
    edges.sort_unstable();
    (order.iter().map(|&vertex| graph.vertex_labels()[vertex as usize]).collect(), edges)
}

fn permutations(items: &[u32]) -> Vec<Vec<u32>> {
    let Some((&first, rest)) = items.split_first() else { return vec![vec![]] };
    let insertions =
        |order: Vec<u32>| (0..=order.len()).map(move |at| [&order[..at], &[first], &order[at..]].concat());
    permutations(rest).into_iter().flat_map(insertions).collect()
}
