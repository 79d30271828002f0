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

/// The graphs of one class.
#[derive(Default)]
pub(super) struct Parts {
    /// The graphs whose vertices, labels and kinds can all be numbered in a byte: nearly every molecule.
    pub(super) narrow: Part<u8>,
    pub(super) wide: Part<u32>,
}

/// Places in the arrays that have an entry for each class.
pub(super) const FOCUS: usize = 0;
pub(super) const COMPLEMENT: usize = 1;

pub(crate) struct Index {
    /// What is frequent in the focus.
    pub(crate) alphabet: Alphabet,
    pub(crate) support: u32,
    pub(super) classes: [Parts; 2],
}

impl Index {
    pub(crate) fn build(source: Source<'_>) -> Result<Self> {
        let blocks = source.blocks();
        let alphabet = Alphabet::count(source, &blocks)?;
        let make = |(graph, twins): &mut (adjacency::Adjacency, twins::TwinFinder), block: usize| {
            let mut classes: [Parts; 2] = Default::default();
            for id in blocks[block].clone() {
                source.stop.check()?;
                let parts = match source.class(id) {
                    Class::Focus => &mut classes[FOCUS],
                    Class::Complement => &mut classes[COMPLEMENT],
                    Class::Neither => continue,
                };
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
            Ok(classes)
        };
        let mut classes: [Parts; 2] = Default::default();
        make_in_order(source.threads, blocks.len(), make, |block| {
            classes.iter_mut().zip(&block).try_for_each(|(all, more)| {
                all.narrow.append(&more.narrow, source.budget)?;
                all.wide.append(&more.wide, source.budget)
            })
        })?;
        for parts in &mut classes {
            parts.narrow.finish(alphabet.label_count(), source.budget)?;
            parts.wide.finish(alphabet.label_count(), source.budget)?;
        }
        Ok(Self { alphabet, support: source.support, classes })
    }

    pub(super) fn has_complement(&self) -> bool {
        let Parts { narrow, wide } = &self.classes[COMPLEMENT];
        !(narrow.sites.is_empty() && wide.sites.is_empty())
    }

    /// The graphs of the complement that have a vertex label.
    pub(super) fn complement_support(&self, label: u32) -> u32 {
        let Parts { narrow, wide } = &self.classes[COMPLEMENT];
        (narrow.graphs_with[label as usize].len() + wide.graphs_with[label as usize].len()) as u32
    }
}
