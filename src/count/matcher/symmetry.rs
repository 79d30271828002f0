//! Conditions on an embedding that exactly one embedding of each occurrence meets.
//!
//! As in Grochow and Kellis's motif search: if an automorphism fixes the vertices before `p` and maps `p` to
//! `q`, the image of `q` must be higher than that of `p`. For each `q` the latest such `p` implies the others.

use crate::canon::adjacency::{Adjacency, NONE};
use crate::canon::dfs::MinimumCode;

/// Colours only spare searches, so refining them may stop early.
const MAX_ROUNDS: usize = 32;

/// Reusable memory for finding the conditions.
#[derive(Debug, Default)]
pub(super) struct Symmetry {
    above: Vec<u32>,
    /// Equal for vertices that an automorphism can exchange.
    colours: Vec<u64>,
    scratch: Vec<u64>,
    /// The image of each vertex under a partial automorphism, whether each is an image, and the next arc to try.
    images: Vec<u32>,
    used: Vec<bool>,
    next_arc: Vec<u32>,
    steps: u64,
}

impl Symmetry {
    /// For each vertex, the earlier one whose image must be lower, or `NONE`. Each vertex but the first has an
    /// earlier neighbour in `parents`. Gives up after `MinimumCode::MAX_STEPS`.
    pub(super) fn break_all(&mut self, graph: &Adjacency, parents: &[u32]) -> Option<&[u32]> {
        let count = parents.len();
        self.above.clear();
        self.above.resize(count, NONE);
        if self.refine(graph) == count {
            return Some(&self.above);
        }
        self.images.clear();
        self.images.extend(0..count as u32);
        self.used.clear();
        self.used.resize(count, true);
        self.next_arc.resize(count + 1, 0);
        self.steps = 0;
        for vertex in (1..count as u32).rev() {
            self.used[vertex as usize] = false;
            let siblings = graph.of(parents[vertex as usize]);
            for sibling in siblings.iter().filter(|arc| arc.to > vertex) {
                self.relate(graph, parents, vertex, sibling.to)?;
            }
        }
        self.used[0] = false;
        for other in 1..count as u32 {
            self.relate(graph, parents, 0, other)?;
        }
        Some(&self.above)
    }

    /// Colour refinement. Returns the number of colours.
    fn refine(&mut self, graph: &Adjacency) -> usize {
        let mix = |value: u64| {
            (value ^ value >> 29).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(31)
        };
        let Self { colours, scratch, .. } = self;
        colours.clear();
        colours.extend(graph.labels.iter().map(|&label| mix(label.into())));
        let mut classes = 0;
        for round in 0..MAX_ROUNDS {
            scratch.clear();
            scratch.extend((0..).zip(&*colours).map(|(vertex, &colour)| {
                let around = graph.of(vertex).iter().map(|arc| mix(colours[arc.to as usize] ^ arc.kind));
                mix(around.fold(colour, u64::wrapping_add))
            }));
            colours.clone_from(scratch);
            if round % 3 == 2 {
                scratch.sort_unstable();
                scratch.dedup();
                if std::mem::replace(&mut classes, scratch.len()) == classes || classes == colours.len() {
                    break;
                }
            }
        }
        classes
    }

    /// Adds the condition for `first` and `target` if an automorphism calls for it.
    fn relate(&mut self, graph: &Adjacency, parents: &[u32], first: u32, target: u32) -> Option<()> {
        if self.above[target as usize] != NONE || !self.fits(graph, first, first, target) {
            return Some(());
        }
        let count = parents.len() as u32;
        if first > 0 && graph.degree(first) == 1 {
            // Twin leaves can always be exchanged.
            self.above[target as usize] = first;
            return Some(());
        }
        let (mut vertex, mut image) = (first, Some(target));
        loop {
            if let Some(image) = image {
                (self.images[vertex as usize], self.used[image as usize]) = (image, true);
                vertex += 1;
                if vertex == count {
                    self.used[first as usize..].fill(false);
                    break;
                }
                self.next_arc[vertex as usize] = 0;
            } else {
                vertex -= 1;
                self.used[self.images[vertex as usize] as usize] = false;
                if vertex == first {
                    return Some(());
                }
            }
            let arcs = &graph.of(self.images[parents[vertex as usize] as usize])
                [self.next_arc[vertex as usize] as usize..];
            let found = arcs.iter().position(|arc| self.fits(graph, first, vertex, arc.to));
            let tried = found.map_or(arcs.len(), |index| index + 1);
            self.next_arc[vertex as usize] += tried as u32;
            self.steps += tried as u64 + 1;
            if self.steps > MinimumCode::MAX_STEPS {
                return None;
            }
            image = found.map(|index| arcs[index].to);
        }
        self.above[target as usize] = first;
        Some(())
    }

    /// Whether `vertex` can go to `image`, given the images of the vertices before it. The conditions among
    /// the vertices after `first` are complete, so they may narrow the search.
    fn fits(&self, graph: &Adjacency, first: u32, vertex: u32, image: u32) -> bool {
        let above = self.above[vertex as usize];
        let has_image = |to: u32, kind: u64| {
            graph.of(image).iter().any(|arc| (arc.to, arc.kind) == (self.images[to as usize], kind))
        };
        !self.used[image as usize]
            && self.colours[vertex as usize] == self.colours[image as usize]
            && (graph.labels[vertex as usize], graph.degree(vertex))
                == (graph.labels[image as usize], graph.degree(image))
            && (above == NONE || above <= first || self.images[above as usize] < image)
            && graph.of(vertex).iter().all(|arc| arc.to > vertex || has_image(arc.to, arc.kind))
    }
}
