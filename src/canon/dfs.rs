//! gSpan's minimum DFS code, and the test for it.

use super::adjacency::NONE;
use super::chain::{Chain, long_arms};
use super::ties::{Key, Ties, key};
use super::traversal::{Stop, Traversal, backward, forward};
use crate::error::{Error, ErrorKind, Result};
use crate::system::budget::Budget;

/// An edge of a DFS code. Vertices are numbered in the order of their discovery.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct DfsEdge {
    pub(crate) from: u32,
    pub(crate) to: u32,
    pub(crate) from_label: u32,
    pub(crate) edge_label: u32,
    pub(crate) to_label: u32,
}

/// Whether a code is the minimum DFS code of its graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Minimal,
    /// Another code is lower. If this one is known to lose before its last edge, it is *hopeless*: no minimum code
    /// with the same start describes a graph that has that edge, however late the edge comes.
    Lower {
        is_hopeless: bool,
    },
}

/// The error of a search that cannot tell whether a code is minimal.
pub(crate) fn too_much_work() -> Error {
    Error::new(ErrorKind::Unsupported, "a pattern passes the limit of work on a minimum DFS code")
}

/// gSpan's `isMin`, with memory that is reused from call to call.
#[derive(Debug, Default)]
pub(crate) struct MinimalityTest {
    ties: Ties,
    chain: Chain,
    traversal: Traversal,
    depths: Vec<u32>,
}

impl MinimalityTest {
    pub(crate) fn new() -> Self {
        Self::default()
    }

    /// Whether `code` is minimal with one more edge. It is fastest if `code` is minimal, and the last call had much
    /// the same one. The memory that this takes from `budget` is never given back.
    ///
    /// # Errors
    /// If finding out takes too long.
    #[inline]
    pub(crate) fn extend(
        &mut self,
        code: &mut Vec<DfsEdge>,
        edge: DfsEdge,
        budget: &Budget,
    ) -> Result<Verdict> {
        code.push(edge);
        let verdict = match long_arms(code).map(|arms| self.chain.is_minimal(arms)) {
            Some(true) => Some(Verdict::Minimal),
            Some(false) => Some(Verdict::Lower { is_hopeless: false }),
            None => {
                self.ties.go_to(&code[..code.len() - 1], budget);
                self.ties.try_edge(edge, budget).or_else(|| self.judge(code))
            }
        };
        code.pop();
        verdict.ok_or_else(too_much_work)
    }

    /// Lists for each vertex of a minimum code a key below which no longer one has a further edge there. The list
    /// may be empty. Returns false if the code's ties were given up, so that `extend` needs the full search.
    #[inline]
    pub(crate) fn floors(&mut self, code: &[DfsEdge], floors: &mut Vec<Key>, budget: &Budget) -> bool {
        floors.clear();
        if long_arms(code).is_some() {
            return true;
        }
        self.ties.go_to(code, budget);
        floors.extend(self.ties.floors());
        !floors.is_empty()
    }

    /// Whether `code`, which has grown by rightmost extensions, is the minimum DFS code of its graph. `None` if
    /// finding out takes more than `MinimumCode::MAX_STEPS`.
    pub(crate) fn is_minimal(&mut self, code: &[DfsEdge]) -> Option<bool> {
        self.judge(code).map(|verdict| verdict == Verdict::Minimal)
    }

    fn judge(&mut self, code: &[DfsEdge]) -> Option<Verdict> {
        let Some(first) = code.first() else { return Some(Verdict::Minimal) };
        let Self { traversal, depths, .. } = self;
        let Traversal { graph, best, .. } = traversal;
        graph.labels.clear();
        graph.labels.push(first.from_label);
        depths.clear();
        depths.push(1);
        best.clear();
        best.push(forward(0, first.from_label.into()));
        for edge in code {
            if edge.from < edge.to {
                let depth = depths[edge.from as usize];
                best.push(forward(depth, key(edge.edge_label, edge.to_label)));
                depths.push(depth + 1);
                graph.labels.push(edge.to_label);
            } else {
                best.push(backward(depths[edge.to as usize], edge.edge_label));
            }
        }
        graph.connect(code.iter().map(|edge| (edge.from, edge.to, edge.edge_label)));
        match traversal.search(MinimumCode::MAX_STEPS) {
            Err(Stop::OutOfSteps) => None,
            Ok(()) => Some(Verdict::Minimal),
            Err(Stop::NotLowest(tokens)) => Some(Verdict::Lower { is_hopeless: tokens <= code.len() }),
        }
    }
}

/// Computes minimum DFS codes, with memory that is reused from call to call.
#[derive(Debug, Default)]
pub(crate) struct MinimumCode {
    traversal: Traversal,
    numbers: Vec<u32>,
    /// The last code.
    pub(crate) code: Vec<DfsEdge>,
    /// The vertex of the graph that each vertex of that code stands for.
    pub(crate) order: Vec<u32>,
}

impl MinimumCode {
    /// Finding the code is hard on some dense graphs; the search gives up after looking at this many arcs.
    pub(crate) const MAX_STEPS: u64 = 200_000_000;

    /// Sets `code` and `order` for a connected graph. False if that takes more than `max_steps`.
    pub(crate) fn compute(
        &mut self,
        vertex_labels: &[u32],
        edges: &[(u32, u32, u32)],
        max_steps: u64,
    ) -> bool {
        let Self { traversal, numbers, code, order } = self;
        code.clear();
        order.clear();
        if edges.is_empty() {
            order.push(0);
            return true;
        }
        traversal.graph.labels.clear();
        traversal.graph.labels.extend_from_slice(vertex_labels);
        traversal.graph.connect(edges.iter().copied());
        traversal.best.clear();
        if traversal.search(max_steps).is_err() {
            return false;
        }
        let graph = &traversal.graph;
        numbers.clear();
        numbers.resize(vertex_labels.len(), NONE);
        for (number, &arc) in (0..).zip(&traversal.taken) {
            let arc = graph.arcs[arc as usize];
            numbers[arc.to as usize] = number;
            order.push(arc.to);
            if number == 0 {
                continue;
            }
            let edge = |from: u32, to: u32, edge_label| DfsEdge {
                from: numbers[from as usize],
                to: numbers[to as usize],
                from_label: vertex_labels[from as usize],
                edge_label,
                to_label: vertex_labels[to as usize],
            };
            code.push(edge(arc.from, arc.to, arc.edge_label()));
            let start = code.len();
            let closings = graph
                .of(arc.to)
                .iter()
                .filter(|back| back.to != arc.from && numbers[back.to as usize] != NONE);
            code.extend(closings.map(|back| edge(back.from, back.to, back.edge_label())));
            code[start..].sort_unstable_by_key(|edge| edge.to);
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples::{Random, Sample, symmetric_samples};
    use super::*;

    /// Every DFS code of a graph, by the definition.
    fn all_codes(
        graph: &Sample,
        order: &[u32],
        path: &[u32],
        code: &[DfsEdge],
        found: &mut Vec<Vec<DfsEdge>>,
    ) {
        let Some((&at, above)) = path.split_last() else { return found.push(code.to_vec()) };
        let open: Vec<u32> = (0..graph.labels.len() as u32)
            .filter(|vertex| !order.contains(vertex) && graph.edge(at, *vertex).is_some())
            .collect();
        if open.is_empty() {
            all_codes(graph, order, above, code, found);
        }
        for next in open {
            let order = [order, &[next]].concat();
            let number = |vertex| order.iter().position(|&other| other == vertex).unwrap() as u32;
            let edge = |from: u32, to: u32| {
                let (from_label, to_label) = (graph.labels[from as usize], graph.labels[to as usize]);
                let edge_label = graph.edge(from, to)?;
                Some(DfsEdge { from: number(from), to: number(to), from_label, edge_label, to_label })
            };
            let mut code = code.to_vec();
            code.extend(edge(at, next));
            code.extend(above.iter().filter_map(|&ancestor| edge(next, ancestor)));
            all_codes(graph, &order, &[path, &[next]].concat(), &code, found);
        }
    }

    fn rank(code: &[DfsEdge]) -> Vec<[u32; 5]> {
        let rank = |e: &DfsEdge| {
            let forward = e.from < e.to;
            [forward.into(), if forward { !e.from } else { e.to }, e.from_label, e.edge_label, e.to_label]
        };
        code.iter().map(rank).collect()
    }

    fn minimum(graph: &Sample) -> Vec<DfsEdge> {
        let mut minimum = MinimumCode::default();
        assert!(minimum.compute(&graph.labels, &graph.edges, MinimumCode::MAX_STEPS));
        minimum.code
    }

    #[test]
    fn only_the_lowest_of_all_codes_is_minimal() {
        let (mut random, mut test) = (Random(1), MinimalityTest::new());
        for round in 0..1500 {
            let graph =
                random.graph(2 + round % 7, round % 5 * (round % 3), 1 + round % 2, 1 + round / 2 % 2);
            let mut codes = Vec::new();
            (0..graph.labels.len() as u32)
                .for_each(|root| all_codes(&graph, &[root], &[root], &[], &mut codes));
            let lowest = codes.iter().min_by_key(|code| rank(code)).unwrap();
            assert_eq!(&minimum(&graph), lowest, "{graph:?}");
            for code in codes.iter().step_by(1 + codes.len() / 100).chain([lowest]) {
                assert_eq!(test.is_minimal(code), Some(code == lowest), "{code:?}");
            }
        }
    }

    #[test]
    fn equal_parts_on_one_hub_are_found_in_any_order() {
        let mut random = Random(4);
        for round in 0..600 {
            let parts = [0, 1, 2].map(|_| random.graph(1 + round % 5, round % 3, 1 + round % 2, 1));
            let mut graph = random.graph(4, round % 2, 1, 1);
            for copy in 0..12 + round % 9 {
                let (part, first) = (&parts[copy % 3], graph.labels.len() as u32);
                graph.labels.extend(&part.labels);
                graph.edges.extend(part.edges.iter().map(|&(a, b, label)| (first + a, first + b, label)));
                graph.edges.push((copy as u32 / 14, first, 0));
                graph.edges.extend((round % 4 == 0).then_some((2, graph.labels.len() as u32 - 1, 0)));
            }
            let code = minimum(&graph);
            assert_eq!(minimum(&random.renumber(&graph)), code, "{graph:?}");
            assert_eq!(MinimalityTest::new().is_minimal(&code), Some(true), "{graph:?}");
        }
    }

    #[test]
    fn large_and_symmetric_graphs_have_one_code() {
        let (mut random, mut test) = (Random(2), MinimalityTest::new());
        let mut graphs = symmetric_samples();
        graphs.extend((0..1500).map(|round| random.graph(10 + round % 50, round % 9, 1 + round % 2, 1)));
        for graph in graphs {
            let code = minimum(&graph);
            assert_eq!(code.len(), graph.edges.len());
            assert_eq!(minimum(&random.renumber(&graph)), code, "{graph:?}");
            for prefix in [&code[..], &code[..code.len() * 2 / 3]] {
                assert_eq!(test.is_minimal(prefix), Some(true), "{graph:?}");
            }
        }
    }
}
