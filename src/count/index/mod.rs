//! The database as the kernel reads it: frequent edges only, as arcs grouped by kind, with all that can
//! be known about an arc before the search starts.

mod adjacency;
mod alphabet;
mod part;
mod rings;
mod site;
mod twins;

use std::ops::Range;

pub(crate) use alphabet::{Alphabet, KindId};
pub(super) use part::{Arcs, Part};
pub(super) use rings::{Marker, RING};
pub(super) use site::{DENSE_KINDS, EVERY_ARC, SLOTS, Vertex};

use crate::error::Result;
use crate::graph::{Class, Database};
use crate::system::budget::Budget;
use crate::system::threads::{StopFlag, make_in_order};

/// About this many vertices and edges make one piece of parallel work.
const BLOCK_ITEMS: usize = 1 << 15;

/// What the steps of building an index share.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) database: &'a Database,
    /// The class of each graph; without them all are in the focus.
    pub(crate) classes: Option<&'a [Class]>,
    /// The strata to cut the complement into; at least one.
    pub(crate) strata: u32,
    /// Whether ring edges and bridges are different kinds.
    pub(crate) whole_rings: bool,
    pub(crate) support: u32,
    pub(crate) threads: usize,
    pub(crate) budget: &'a Budget,
    pub(crate) stop: &'a StopFlag,
}

impl Source<'_> {
    pub(crate) fn class(&self, graph: usize) -> Class {
        self.classes.map_or(Class::Focus, |classes| classes[graph])
    }

    /// Each stratum of the complement is a sample of it, about as large as all the earlier ones together.
    fn stratum(&self, graph: usize) -> Option<usize> {
        let rarity = (graph as u32).wrapping_mul(0x9e37_79b9).leading_zeros();
        match self.class(graph) {
            Class::Focus => Some(FOCUS),
            Class::Complement => Some(self.strata.saturating_sub(rarity).max(1) as usize),
            Class::Neither => None,
        }
    }

    /// The graphs, cut into pieces of parallel work.
    pub(crate) fn blocks(&self) -> Vec<Range<usize>> {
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

/// The graphs of one stratum.
#[derive(Default)]
pub(super) struct Parts {
    /// The graphs whose vertices, labels and kinds can all be numbered in a byte: nearly every molecule.
    pub(super) narrow: Part<u8>,
    pub(super) wide: Part<u32>,
}

/// The focus is the first stratum, and the others make up the complement.
pub(super) const FOCUS: usize = 0;

pub(crate) struct Index {
    /// What is frequent in the focus.
    pub(crate) alphabet: Alphabet,
    pub(crate) support: u32,
    pub(super) strata: Vec<Parts>,
}

impl Index {
    pub(crate) fn build(source: Source<'_>) -> Result<Self> {
        let blocks = source.blocks();
        let alphabet = Alphabet::count(source, &blocks)?;
        let empty = || (0..=source.strata).map(|_| Parts::default()).collect::<Vec<_>>();
        let make = |(graph, twins): &mut (adjacency::Adjacency, twins::TwinFinder), block: usize| {
            let mut strata = empty();
            for id in blocks[block].clone() {
                source.stop.check()?;
                let Some(parts) = source.stratum(id).map(|stratum| &mut strata[stratum]) else { continue };
                let input = source.database.graph(id);
                let _scratch = adjacency::Scratch::for_graph(&input, source.budget)?;
                graph.load(&input, &alphabet, source.whole_rings);
                twins.mark(graph, source.stop);
                if graph.fits_in_bytes {
                    parts.narrow.push(id as u32, graph, &alphabet);
                } else {
                    parts.wide.push(id as u32, graph, &alphabet);
                }
            }
            Ok(strata)
        };
        let mut strata = empty();
        make_in_order(source.threads, blocks.len(), make, |block| {
            strata.iter_mut().zip(&block).try_for_each(|(all, more)| {
                all.narrow.append(&more.narrow, source.budget)?;
                all.wide.append(&more.wide, source.budget)
            })
        })?;
        let mut complement = strata.split_off(FOCUS + 1);
        complement.retain(|parts| !(parts.narrow.sites.is_empty() && parts.wide.sites.is_empty()));
        strata.append(&mut complement);
        for parts in &mut strata {
            parts.narrow.finish(source.budget)?;
            parts.wide.finish(source.budget)?;
        }
        Ok(Self { alphabet, support: source.support, strata })
    }

    /// The graphs of the complement that have a vertex label.
    pub(super) fn complement_support(&self, label: u32) -> u32 {
        let graphs =
            |Parts { narrow, wide }: &Parts| narrow.graphs_with(label).len() + wide.graphs_with(label).len();
        self.strata[FOCUS + 1..].iter().map(graphs).sum::<usize>() as u32
    }
}
