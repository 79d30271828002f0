//! The database as the kernel reads it: frequent edges only, as arcs grouped by kind, with all that can
//! be known about an arc before the search starts.

mod adjacency;
mod alphabet;
mod part;
mod twins;

use std::ops::Range;

pub(crate) use alphabet::{Alphabet, KindId};
pub(super) use part::{Arcs, DENSE_KINDS, Part, SLOTS, Site, Vertex};

use crate::error::Result;
use crate::graph::Database;
use crate::system::budget::Budget;
use crate::system::threads::{StopFlag, make_in_order};

/// About this many vertices and edges make one piece of parallel work.
const BLOCK_ITEMS: usize = 1 << 15;

/// What the steps of building an index share.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) database: &'a Database,
    pub(crate) support: u32,
    pub(crate) threads: usize,
    pub(crate) budget: &'a Budget,
    pub(crate) stop: &'a StopFlag,
}

impl Source<'_> {
    fn blocks(&self) -> Vec<Range<usize>> {
        let (mut blocks, mut start, mut items) = (Vec::new(), 0, 0);
        for (index, graph) in self.database.graphs().enumerate() {
            items += 1 + graph.vertex_count() + graph.edge_count();
            if items >= BLOCK_ITEMS || index + 1 == self.database.len() {
                blocks.push(start..index + 1);
                (start, items) = (index + 1, 0);
            }
        }
        blocks
    }
}

pub(crate) struct Index {
    pub(crate) alphabet: Alphabet,
    pub(crate) support: u32,
    /// The graphs whose vertices, labels and kinds can all be numbered in a byte: nearly every molecule.
    pub(super) narrow: Part<u8>,
    pub(super) wide: Part<u32>,
}

impl Index {
    pub(crate) fn build(source: Source<'_>) -> Result<Self> {
        let blocks = source.blocks();
        let alphabet = Alphabet::count(source, &blocks)?;
        let (mut narrow, mut wide) = (Part::whole(), Part::whole());
        let make = |(graph, twins): &mut (adjacency::Adjacency, twins::TwinFinder), block: usize| {
            let mut parts = (Part::<u8>::default(), Part::<u32>::default());
            for id in blocks[block].clone() {
                source.stop.check()?;
                let input = source.database.graph(id);
                let _scratch = adjacency::Scratch::for_graph(&input, source.budget)?;
                graph.load(&input, &alphabet);
                twins.mark(graph);
                if graph.fits_in_bytes {
                    parts.0.push(id as u32, graph, &alphabet);
                } else {
                    parts.1.push(id as u32, graph, &alphabet);
                }
            }
            Ok(parts)
        };
        make_in_order(source.threads, blocks.len(), make, |parts| {
            narrow.append(&parts.0, source.budget)?;
            wide.append(&parts.1, source.budget)
        })?;
        narrow.finish(alphabet.label_count(), source.budget)?;
        wide.finish(alphabet.label_count(), source.budget)?;
        Ok(Self { alphabet, support: source.support, narrow, wide })
    }
}
