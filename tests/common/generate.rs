//! Seeded random databases of small graphs, rich in the shapes that break miners.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::Graph;

pub struct Random(TestRng);

#[derive(Clone, Copy, Debug)]
pub enum Family {
    Trees,
    FusedRings,
    Dense,
    /// Copies of one branch around a centre, an edge or a ring, and other regular graphs.
    Symmetric,
    /// Edges anywhere, so mostly disconnected.
    Scattered,
}

pub const FAMILIES: [Family; 5] =
    [Family::Trees, Family::FusedRings, Family::Dense, Family::Symmetric, Family::Scattered];

/// The most edges of a graph; the brute-force miner takes two to this power steps.
const MAX_EDGES: usize = 11;

/// A hub with label 0 and an arm for each list of labels.
pub fn hub(arms: impl IntoIterator<Item = Vec<i32>>) -> Graph {
    let mut graph = Graph::new([0], []);
    for arm in arms {
        arm.into_iter().fold(0, |end, label| graph.attach(end, 0, label));
    }
    graph
}

/// A chain of so many units C-C-O.
pub fn polymer(units: u32) -> Graph {
    Graph { labels: [6, 6, 8].repeat(units as usize), ..Graph::path(3 * units) }
}

impl Random {
    pub fn new(seed: u64) -> Self {
        let mut bytes = [7; 32];
        bytes[..8].copy_from_slice(&seed.to_le_bytes());
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &bytes))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high + 1 - low)
    }

    pub fn pick<T: Copy>(&mut self, values: &[T]) -> T {
        values[self.below(values.len())]
    }

    pub fn shuffle<T>(&mut self, values: &mut [T]) {
        (1..values.len()).for_each(|at| values.swap(at, self.below(at + 1)));
    }

    /// A tree with random labels, and up to `closings` more edges.
    pub fn graph(&mut self, vertices: u32, closings: u32, labels: usize) -> Graph {
        let mut graph = Graph::new([self.below(labels) as i32], []);
        for count in 1..vertices as usize {
            graph.attach(self.below(count) as u32, 0, self.below(labels) as i32);
        }
        for _ in 0..closings {
            let [a, b] = [(); 2].map(|()| self.below(vertices as usize) as u32);
            graph.add_edge(a, b, 0);
        }
        graph
    }

    /// The same graph with its vertices and edges in another order.
    pub fn renumber(&mut self, graph: &Graph) -> Graph {
        let mut places: Vec<u32> = (0..graph.labels.len() as u32).collect();
        self.shuffle(&mut places);
        let mut labels = graph.labels.clone();
        places.iter().zip(&graph.labels).for_each(|(&place, &label)| labels[place as usize] = label);
        let mut edges: Vec<_> = graph
            .edges
            .iter()
            .map(|edge| (places[edge.from as usize], places[edge.to as usize], edge.label))
            .collect();
        self.shuffle(&mut edges);
        Graph::new(labels, edges)
    }

    /// One to five graphs with one to three vertex labels and edge labels. Some are variations of an earlier one,
    /// so that large patterns are frequent too.
    pub fn database(&mut self, family: Family) -> Vec<Graph> {
        let labels = (self.between(1, 3), self.pick(&[1, 1, 2, 3]));
        let mut graphs: Vec<Graph> = Vec::new();
        for _ in 0..self.between(1, 5) {
            let earlier =
                (!graphs.is_empty() && self.below(2) == 0).then(|| graphs[self.below(graphs.len())].clone());
            let mut builder = Builder { random: self, labels, graph: Graph::default() };
            match earlier {
                Some(graph) => builder.vary(graph),
                None => builder.make(family),
            }
            let mut graph = builder.graph;
            graph.edges.truncate(MAX_EDGES);
            graphs.push(self.renumber(&graph));
        }
        graphs
    }
}

struct Builder<'a> {
    random: &'a mut Random,
    labels: (usize, usize),
    graph: Graph,
}

impl Builder<'_> {
    /// Label 0 is the commonest, as carbon is.
    fn label(&mut self, count: usize) -> i32 {
        self.random.below(count).min(self.random.below(count + 1)) as i32
    }

    fn vertex(&mut self) -> u32 {
        self.random.below(self.graph.labels.len()) as u32
    }

    fn attach(&mut self, from: u32) -> u32 {
        let (edge, label) = (self.label(self.labels.1), self.label(self.labels.0));
        self.graph.attach(from, edge, label)
    }

    fn join(&mut self, from: u32, to: u32) {
        let label = self.label(self.labels.1);
        self.graph.add_edge(from, to, label);
    }

    fn sprout(&mut self, count: usize) {
        for _ in 0..count {
            let from =
                if self.random.below(2) == 0 { self.vertex() } else { self.graph.labels.len() as u32 - 1 };
            self.attach(from);
        }
    }

    fn add_chords(&mut self, count: usize) {
        for _ in 0..count {
            let (from, to) = (self.vertex(), self.vertex());
            self.join(from, to);
        }
    }

    fn vary(&mut self, graph: Graph) {
        self.graph = graph;
        for _ in 0..self.random.below(3).min(self.graph.edges.len()) {
            let at = self.random.below(self.graph.edges.len());
            self.graph.edges.remove(at);
        }
        let (leaves, chords) = (self.random.below(3), self.random.below(2));
        self.sprout(leaves);
        self.add_chords(chords);
    }

    fn make(&mut self, family: Family) {
        let (label, size) = (self.label(self.labels.0), self.random.between(1, MAX_EDGES));
        self.graph.add_vertex(label);
        match family {
            Family::Trees => self.sprout(size),
            Family::FusedRings => {
                self.sprout(1);
                while self.graph.edges.len() < size {
                    let edge = self.random.pick(&self.graph.edges);
                    let end = (0..self.random.between(1, 4)).fold(edge.from, |end, _| self.attach(end));
                    let (to, leaves) =
                        (self.random.pick(&[edge.to, edge.to, edge.from]), self.random.below(2));
                    self.join(end, to);
                    self.sprout(leaves);
                }
            }
            Family::Dense => {
                self.sprout(2 + size % 4);
                self.add_chords(size * 2);
            }
            Family::Symmetric => self.symmetric(),
            Family::Scattered => {
                self.sprout(size);
                self.graph.edges.clear();
                self.add_chords(size);
            }
        }
    }

    fn symmetric(&mut self) {
        let (size, chords) = (self.random.below(4), self.random.pick(&[0, 0, 2]));
        self.sprout(size);
        self.add_chords(chords);
        let branch = std::mem::take(&mut self.graph);
        let (label, edge, count) =
            (self.label(self.labels.0), self.label(self.labels.1), branch.labels.len() as u32);
        // The branches hang from no, one or two hubs, and their roots or tips may form a ring or a clique.
        let (hubs, links) = (self.random.pick(&[0, 1, 1, 2]), self.random.pick(&[0, 0, 1, 2]));
        let copies = (MAX_EDGES / (branch.edges.len() + hubs + links).max(1))
            .clamp(2, self.random.between(2, 7)) as u32;
        for copy in 0..copies {
            self.graph.labels.extend(&branch.labels);
            branch
                .edges
                .iter()
                .for_each(|e| self.graph.add_edge(copy * count + e.from, copy * count + e.to, e.label));
        }
        for _ in 0..hubs {
            let (hub, end) = (self.graph.add_vertex(label), self.random.pick(&[0, count - 1]));
            (0..copies).for_each(|copy| self.graph.add_edge(hub, copy * count + end, edge));
        }
        for step in 1..=links.max(usize::from(hubs == 0)) as u32 {
            let (from, to) = (self.random.pick(&[0, count - 1]), self.random.pick(&[0, count - 1]));
            (0..copies).for_each(|copy| {
                self.graph.add_edge(copy * count + from, (copy + step) % copies * count + to, edge)
            });
        }
        let leaves = self.random.below(2);
        self.sprout(leaves);
    }
}
