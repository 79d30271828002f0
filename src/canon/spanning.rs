//! The spanning-tree code: the lowest free-tree code among the spanning trees with the longest backbone,
//! and then the lowest closings.
//!
//! Each edge is given the set of fundamental cycles that it lies on. The edges that a spanning tree leaves out
//! are then exactly the bases of those vectors over GF(2), which Gaussian elimination lists.

use std::cmp::{Ordering, Reverse};

use super::adjacency::{Adjacency, NONE};
use super::closings::Closings;
use super::code::beyond_limit;
use super::tree::FreeTree;
use crate::error::Result;

const MAX_CLOSINGS: usize = 32;
/// The most that the number of spanning trees times the number of vertices may be.
const MAX_WORK: usize = 20_000_000;

#[derive(Debug, Default)]
pub(super) struct SpanningCode {
    pub(super) sequence: Vec<[u32; 3]>,
    /// Two places in `sequence`, and a label.
    pub(super) closings: Vec<[u32; 3]>,
    pub(super) order: Vec<u32>,
}

/// The code of a connected graph.
pub(super) fn encode(labels: &[u32], edges: &[(u32, u32, u32)]) -> Result<SpanningCode> {
    let cycles = edges.len() + 1 - labels.len();
    let refusal =
        |cause: String| Err(beyond_limit(format!("{cause} for the spanning-tree code; use the DFS code")));
    if cycles > MAX_CLOSINGS {
        return refusal(format!(
            "the graph has {cycles} independent cycles, over the limit of {MAX_CLOSINGS}"
        ));
    }
    let crossings = fundamental_cycles(labels, edges);
    let most = MAX_WORK / labels.len();
    if count_spanning_trees(&crossings, cycles) > most as f64 + 0.5 {
        let size = labels.len();
        return refusal(format!(
            "the graph has more than {most} spanning trees, the limit at {size} vertices"
        ));
    }
    let vectors = (0..).zip(crossings).map(|(edge, [with, against])| (edge, with | against));
    let mut search =
        Search { labels, edges, vectors: vectors.filter(|edge| edge.1 != 0).collect(), ..Search::default() };
    search.tree.link(labels.len(), edges);
    search.leave_out(0, cycles)?;
    Ok(search.best)
}

/// For each edge, the fundamental cycles that run along it in one direction and in the other.
fn fundamental_cycles(labels: &[u32], edges: &[(u32, u32, u32)]) -> Vec<[u32; 2]> {
    let mut graph = Adjacency::default();
    graph.labels.extend_from_slice(labels);
    graph.connect((0..edges.len() as u32).map(|edge| (edges[edge as usize].0, edges[edge as usize].1, edge)));
    // A breadth-first tree, as the parent of each vertex and the edge to it.
    let (mut above, mut order) = (vec![(NONE, NONE); labels.len()], vec![0]);
    for next in 0..labels.len() {
        for arc in graph.of(order[next]) {
            if arc.to != 0 && above[arc.to as usize].0 == NONE {
                above[arc.to as usize] = (arc.from, arc.edge_label());
                order.push(arc.to);
            }
        }
    }
    let (mut crossings, mut ends) = (vec![[0; 2]; edges.len()], vec![[0u32; 2]; labels.len()]);
    let closings = (0..)
        .zip(edges)
        .filter(|&(edge, &(a, b, _))| above[a as usize].1 != edge && above[b as usize].1 != edge);
    for (cycle, (edge, &(a, b, _))) in closings.enumerate() {
        crossings[edge as usize][0] = 1 << cycle;
        ends[a as usize][0] |= 1 << cycle;
        ends[b as usize][1] |= 1 << cycle;
    }
    for &vertex in order[1..].iter().rev() {
        let ([starts, stops], (parent, edge)) = (ends[vertex as usize], above[vertex as usize]);
        crossings[edge as usize] = [starts & !stops, stops & !starts];
        ends[parent as usize][0] |= starts;
        ends[parent as usize][1] |= stops;
    }
    crossings
}

/// Kirchhoff's theorem in its cycle form: the determinant of the cycles' Gram matrix. The matrix is the
/// identity plus a positive semidefinite one, so no pivot is below 1 and the error is far below 1/2.
fn count_spanning_trees(crossings: &[[u32; 2]], cycles: usize) -> f64 {
    let mut gram = [[0.0; MAX_CLOSINGS]; MAX_CLOSINGS];
    for &[with, against] in crossings {
        let sign = |cycle: usize| f64::from(with >> cycle & 1) - f64::from(against >> cycle & 1);
        for row in (0..cycles).filter(|&row| sign(row) != 0.0) {
            (0..cycles).for_each(|column| gram[row][column] += sign(row) * sign(column));
        }
    }
    for pivot in 0..cycles {
        let top = gram[pivot];
        for row in &mut gram[pivot + 1..cycles] {
            let factor = row[pivot] / top[pivot];
            row.iter_mut().zip(top).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    (0..cycles).map(|pivot| gram[pivot][pivot]).product()
}

#[derive(Default)]
struct Search<'a> {
    labels: &'a [u32],
    edges: &'a [(u32, u32, u32)],
    /// For each level of the search, the edges that may still be left out and the cycles that they break.
    vectors: Vec<(u32, u32)>,
    left_out: Vec<(u32, u32, u32)>,
    tree: FreeTree,
    closings: Closings,
    backbone: u32,
    best: SpanningCode,
}

impl Search<'_> {
    /// Tries each way to leave out `cycles` more of the edges from `start` on; false if there is none.
    fn leave_out(&mut self, start: usize, cycles: usize) -> Result<bool> {
        if cycles == 0 {
            return self.consider_tree().map(|()| true);
        }
        let end = self.vectors.len();
        let Some(&(_, first)) = self.vectors.get(start) else { return Ok(false) };
        let cycle = first & first.wrapping_neg();
        let mut found = false;
        // Each edge of this cycle is in turn the first of them to be left out.
        for chosen in start..end {
            let (edge, pivot) = self.vectors[chosen];
            if pivot & cycle == 0 {
                continue;
            }
            for other in if cycles > 1 { start..end } else { 0..0 } {
                match self.vectors[other] {
                    (edge, vector) if vector & cycle == 0 => self.vectors.push((edge, vector)),
                    (edge, vector) if other > chosen && vector != pivot => {
                        self.vectors.push((edge, vector ^ pivot))
                    }
                    _ => {}
                }
            }
            self.tree.switch(self.edges, edge, false);
            self.left_out.push(self.edges[edge as usize]);
            let possible = self.leave_out(end, cycles - 1)?;
            self.left_out.pop();
            self.tree.switch(self.edges, edge, true);
            self.vectors.truncate(end);
            if !possible {
                // The edges that must stay hold a cycle, and later turns only add to them.
                break;
            }
            found = true;
        }
        Ok(found)
    }

    fn consider_tree(&mut self) -> Result<()> {
        let Self { tree, best, .. } = self;
        let backbone = tree.find_centre(self.edges);
        if backbone < self.backbone {
            return Ok(());
        }
        tree.arrange(self.labels, self.edges);
        match (Reverse(backbone), &tree.sequence).cmp(&(Reverse(self.backbone), &best.sequence)) {
            Ordering::Greater if !best.sequence.is_empty() => return Ok(()),
            Ordering::Equal => {}
            _ => {
                self.backbone = backbone;
                best.sequence.clone_from(&tree.sequence);
                best.order.clear();
            }
        }
        self.closings.improve(tree, &self.left_out, best)
    }
}
