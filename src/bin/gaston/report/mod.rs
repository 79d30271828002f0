//! The HTML report: one page that needs no other file, with a picture of each pattern.

mod drawing;
mod layout;
mod page;
mod svg;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use gaston::{Contrast, Database, Edge, Kind, Options, Pattern, Sink, Sort};

/// The most patterns on a page.
const TOP: usize = 1000;
/// The most graphs that are listed under a pattern.
const LISTED: usize = 20;

/// A pattern that is kept for the page.
struct Entry {
    /// Its place in the whole result, from 0.
    id: u64,
    support: u32,
    contrast: Option<Contrast>,
    kind: Kind,
    labels: Vec<i32>,
    edges: Vec<Edge>,
    /// The SMILES and the SMARTS of a fragment.
    notations: Option<(String, String)>,
    /// The first graphs that hold it, if they were asked for.
    graphs: Vec<u32>,
    unlisted: usize,
}

/// Lower is better: the key of the order, then more edges, then the id.
type Rank = (u64, Reverse<usize>, u64);

/// What the page says of the input.
pub struct Captions {
    pub input: String,
    /// What the focus and the complement are, each to follow a count of graphs.
    pub classes: Option<[String; 2]>,
}

/// A sink that keeps the top of a result of any size.
pub struct Report<'a> {
    database: &'a Database,
    options: &'a Options,
    captions: Captions,
    top: BTreeMap<Rank, Entry>,
    seen: u64,
}

impl<'a> Report<'a> {
    pub fn new(database: &'a Database, options: &'a Options, captions: Captions) -> Self {
        Self { database, options, captions, top: BTreeMap::new(), seen: 0 }
    }

    /// Says so if patterns are left out.
    pub fn omission(&self) -> Option<String> {
        let (kept, seen, order) = (self.top.len(), self.seen, self.order());
        (seen > kept as u64).then(|| {
            format!(
                "the report shows the top {kept} of {seen} patterns, by {order}; --format csv writes them all"
            )
        })
    }

    fn order(&self) -> &'static str {
        match (self.options.sort, &self.options.classes) {
            (Some(Sort::Size), _) => "size",
            (Some(Sort::Difference), _) => "difference",
            (Some(Sort::PValue), _) | (None, Some(_)) => "p-value",
            _ => "support",
        }
    }

    fn rank(&self, pattern: &Pattern<'_>, id: u64) -> Rank {
        let edges = Reverse(pattern.edges().len());
        match pattern.contrast() {
            // The patterns come in order.
            _ if self.options.sort.is_some() => (id, edges, id),
            // Floats that are not negative are ordered as their bits are.
            Some(contrast) => (contrast.p_value().to_bits(), edges, id),
            None => ((u32::MAX - pattern.support()).into(), edges, id),
        }
    }
}

impl Sink for Report<'_> {
    fn pattern(&mut self, pattern: &Pattern<'_>) -> ControlFlow<()> {
        let id = self.seen;
        self.seen += 1;
        let rank = self.rank(pattern, id);
        if self.top.len() == TOP {
            match self.top.last_entry() {
                Some(last) if rank < *last.key() => last.remove(),
                _ => return ControlFlow::Continue(()),
            };
        }
        let graphs = pattern.graph_ids().unwrap_or_default();
        let entry = Entry {
            id,
            support: pattern.support(),
            contrast: pattern.contrast(),
            kind: pattern.kind(),
            labels: pattern.vertex_labels().to_vec(),
            edges: pattern.edges().to_vec(),
            notations: self.database.smiles(pattern).ok().zip(self.database.smarts(pattern).ok()),
            graphs: graphs.iter().copied().take(LISTED).collect(),
            unlisted: graphs.len().saturating_sub(LISTED),
        };
        self.top.insert(rank, entry);
        ControlFlow::Continue(())
    }
}
