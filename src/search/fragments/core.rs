//! A core that every reported fragment must contain.

use super::code::Code;
use crate::count::{Alphabet, Source};
use crate::error::{Error, Result};
use crate::graph::{Class, Database, Edge, Label, LabelId};
use crate::system::threads::{StopFlag, make_in_order};

/// A connected graph, with its vertices in an order in which each but the first has an earlier neighbour.
pub(in crate::search) struct Core {
    labels: Vec<i32>,
    /// For each vertex, those neighbours and the labels of the edges to them.
    earlier: Vec<Vec<(usize, i32)>>,
    /// For each vertex, the label of each of its edges and that of the other end, sorted.
    surroundings: Vec<Vec<(i32, i32)>>,
}

/// A graph in which to look for the core.
#[derive(Default)]
pub(super) struct Host {
    labels: Vec<i32>,
    /// Entries past the last vertex are kept for their allocations.
    neighbours: Vec<Vec<(u32, i32)>>,
    /// For each core vertex that is placed, its image and the number of candidates tried.
    placed: Vec<(u32, usize)>,
}

impl Host {
    fn load(&mut self, labels: impl Iterator<Item = i32>, edges: impl Iterator<Item = (u32, u32, i32)>) {
        self.labels.clear();
        self.labels.extend(labels);
        self.neighbours.resize(self.neighbours.len().max(self.labels.len()), Vec::new());
        self.neighbours[..self.labels.len()].iter_mut().for_each(Vec::clear);
        for (a, b, label) in edges {
            self.neighbours[a as usize].push((b, label));
            self.neighbours[b as usize].push((a, label));
        }
    }

    pub(super) fn load_pattern(&mut self, code: &Code, alphabet: &Alphabet) {
        let edges = code.edges().map(|(a, b, kind)| (a, b, alphabet.edge_code(alphabet.kind(kind).edge)));
        self.load(code.vertices.iter().map(|vertex| alphabet.vertex_code(vertex.label)), edges);
    }

    /// Loads a graph of a database, with the edges that `keep` accepts.
    pub(super) fn load_graph(&mut self, database: &Database, id: usize, keep: impl Fn(u32, u32) -> bool) {
        let (graph, table) = (database.graph(id), database.labels());
        let edges =
            graph.edges().filter(|&(a, b, _)| keep(a, b)).map(|(a, b, label)| (a, b, table.code(label)));
        self.load(graph.vertex_labels().map(|label| table.code(label)), edges);
    }

    pub(super) fn has_edge(&self, a: u32, b: u32) -> bool {
        self.neighbours[a as usize].iter().any(|&(other, _)| other == b)
    }
}

impl Core {
    pub(in crate::search) fn new(labels: &[i32], edges: &[Edge], database: &Database) -> Result<Self> {
        let has_words = (0..database.labels().len() as u32)
            .any(|id| matches!(database.labels().value(LabelId(id)), Label::Word(_)));
        if has_words && labels.iter().any(|&label| database.label_text(label).is_none()) {
            return Err(Error::argument(
                "a core is looked for by atomic numbers, but this database has words for labels",
            ));
        }
        let mut graph = Host::default();
        graph.load(labels.iter().copied(), edges.iter().map(|edge| (edge.from, edge.to, edge.label)));
        // In a molecule, the heaviest atom tends to be the rarest.
        let mut order: Vec<usize> =
            (0..labels.len()).max_by_key(|&vertex| labels[vertex]).into_iter().collect();
        let (mut places, mut earlier, mut surroundings) = (vec![None; labels.len()], Vec::new(), Vec::new());
        while let Some(vertex) = order.pop() {
            if places[vertex].is_none() {
                let neighbours = graph.neighbours[vertex].iter();
                places[vertex] = Some(earlier.len());
                earlier.push(
                    neighbours
                        .clone()
                        .filter_map(|&(other, label)| Some((places[other as usize]?, label)))
                        .collect(),
                );
                let mut around: Vec<_> =
                    neighbours.clone().map(|&(other, label)| (label, labels[other as usize])).collect();
                around.sort_unstable();
                surroundings.push(around);
                order.extend(neighbours.map(|&(other, _)| other as usize));
            }
        }
        if labels.is_empty() || earlier.len() < labels.len() {
            return Err(Error::argument("the core must be one connected fragment"));
        }
        let mut labels: Vec<_> = places.into_iter().zip(labels).collect();
        labels.sort_unstable();
        Ok(Self { labels: labels.into_iter().map(|(_, &label)| label).collect(), earlier, surroundings })
    }

    /// The core's rarest vertex label, if any is frequent.
    pub(super) fn rarest_label(&self, alphabet: &Alphabet) -> Option<u32> {
        (0..alphabet.label_count() as u32).rfind(|&label| self.labels.contains(&alphabet.vertex_code(label)))
    }

    /// Whether the host holds the core. Once `stop` is raised the answer means nothing.
    pub(super) fn is_in(&self, host: &mut Host, stop: &StopFlag) -> bool {
        let Host { labels, neighbours, placed } = host;
        placed.clear();
        let mut tried = 0;
        while let Some(earlier) = self.earlier.get(placed.len()).filter(|_| !stop.is_raised()) {
            let around = |other: usize| &neighbours[placed[other].0 as usize];
            let candidate = match earlier.first() {
                Some(&(other, _)) => around(other).get(tried).map(|&(vertex, _)| vertex),
                None => (tried < labels.len()).then_some(tried as u32),
            };
            tried += 1;
            let Some(vertex) = candidate else {
                let Some((_, before)) = placed.pop() else { return false };
                tried = before;
                continue;
            };
            // Without this, a hub that lacks one kind of neighbour would be tried with the others in every order.
            let has_enough = |wanted: &[(i32, i32)]| {
                neighbours[vertex as usize]
                    .iter()
                    .filter(|&&(other, label)| (label, labels[other as usize]) == wanted[0])
                    .count()
                    >= wanted.len()
            };
            if labels[vertex as usize] == self.labels[placed.len()]
                && earlier.iter().all(|&(other, label)| around(other).contains(&(vertex, label)))
                && placed.iter().all(|&(other, _)| other != vertex)
                && self.surroundings[placed.len()].chunk_by(|a, b| a == b).all(has_enough)
            {
                placed.push((vertex, std::mem::take(&mut tried)));
            }
        }
        true
    }

    /// The classes of the source's graphs, with those that lack the core left out: no fragment that matters is
    /// in them.
    pub(in crate::search) fn narrow(&self, source: Source<'_>) -> Result<Vec<Class>> {
        let (blocks, mut classes) = (source.blocks(), Vec::new());
        classes.try_reserve_exact(source.database.len())?;
        let make = |host: &mut Host, block: usize| {
            let class = |id| {
                host.load_graph(source.database, id, |_, _| true);
                if self.is_in(host, source.stop) { source.class(id) } else { Class::Neither }
            };
            let classes: Vec<_> = blocks[block].clone().map(class).collect();
            source.stop.check().map(|()| classes)
        };
        make_in_order(source.threads, blocks.len(), make, |block| {
            classes.extend(block);
            Ok(())
        })?;
        Ok(classes)
    }
}
