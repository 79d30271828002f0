//! Graphs for the unit tests.

#[derive(Clone, Debug)]
pub(super) struct Sample {
    pub(super) labels: Vec<u32>,
    pub(super) edges: Vec<(u32, u32, u32)>,
}

impl Sample {
    fn plain(pairs: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let edges: Vec<_> = pairs.into_iter().map(|(a, b)| (a, b, 0)).collect();
        Self { labels: vec![0; edges.iter().map(|&(a, b, _)| a.max(b) as usize + 1).max().unwrap()], edges }
    }

    pub(super) fn edge(&self, a: u32, b: u32) -> Option<u32> {
        self.edges
            .iter()
            .find(|edge| (edge.0, edge.1) == (a, b) || (edge.0, edge.1) == (b, a))
            .map(|edge| edge.2)
    }
}

/// A linear congruential generator.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn below(&mut self, bound: usize) -> u32 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 >> 33) % bound as u64) as u32
    }

    /// A tree with up to `closings` more edges.
    pub(super) fn graph(
        &mut self,
        size: usize,
        closings: usize,
        labels: usize,
        edge_labels: usize,
    ) -> Sample {
        let mut graph = Sample { labels: (0..size).map(|_| self.below(labels)).collect(), edges: Vec::new() };
        for index in 1..size + closings {
            let a = if index < size { index as u32 } else { self.below(size) };
            let b = self.below(index.min(size));
            if a != b && graph.edge(a, b).is_none() {
                graph.edges.push((a, b, self.below(edge_labels)));
            }
        }
        self.renumber(&graph)
    }

    pub(super) fn renumber(&mut self, graph: &Sample) -> Sample {
        let mut new: Vec<u32> = (0..graph.labels.len() as u32).collect();
        (1..new.len()).for_each(|index| new.swap(index, self.below(index + 1) as usize));
        let mut labels = graph.labels.clone();
        graph.labels.iter().zip(&new).for_each(|(&label, &vertex)| labels[vertex as usize] = label);
        let edges = graph.edges.iter().map(|&(a, b, label)| (new[a as usize], new[b as usize], label));
        Sample { labels, edges: edges.collect() }
    }
}

/// Graphs on which plain backtracking takes exponential time, and deep ones.
pub(super) fn symmetric_samples() -> Vec<Sample> {
    let clique = |size: u32| (0..size).flat_map(|a| (0..a).map(move |b| (a, b)));
    let arms = |count: u32| (1..=count).flat_map(move |arm| [(0, arm), (arm, count + arm)]);
    let ring = |first: u32, size: u32| (0..size).map(move |step| (first + step, first + (step + 1) % size));
    let ring_chain = || (0..40).flat_map(|index| ring(index * 6, 6).chain([(index * 6 + 3, index * 6 + 6)]));
    let mut unequal_arms = Sample::plain(arms(30).chain((31..=60).map(|end| (end, 61))));
    (31..=60).for_each(|end| unequal_arms.labels[end] = 100 - end as u32);
    vec![
        Sample::plain((1..=200).map(|leaf| (0, leaf))),
        Sample::plain(clique(8)),
        Sample::plain(clique(24)),
        Sample::plain(clique(14).chain((0..14).map(|vertex| (vertex, vertex + 14)))),
        Sample::plain(clique(16).filter(|(a, b)| a / 2 != b / 2)),
        Sample::plain(clique(20).filter(|(a, b)| a % 2 != b % 2)),
        Sample::plain(clique(32).filter(|(a, b)| (a ^ b).is_power_of_two())),
        Sample::plain(arms(14)),
        Sample::plain(arms(600)),
        Sample::plain(arms(20).chain((21..=40).map(|end| (end, 41)))),
        Sample::plain(arms(20).chain((21..=40).map(|end| (end, 0)))),
        unequal_arms,
        Sample::plain(ring_chain()),
        Sample::plain(ring_chain().chain((0..40).map(|index| (index * 6 + 1, 241 + index)))),
        Sample::plain(
            (0..40).flat_map(|index| {
                [(0, 1), (0, 2), (1, 3), (2, 3)].map(|(a, b)| (a + index * 3, b + index * 3))
            }),
        ),
        Sample::plain((1..1023).map(|vertex| (vertex, (vertex - 1) / 2))),
        Sample::plain((1..2000).map(|vertex| (vertex, vertex - 1))),
        Sample::plain(ring(0, 3000)),
    ]
}
