//! Finds symmetries of a database graph, so that only one of a set of interchangeable embeddings is stored.
//!
//! Order embeddings by their first vertex, then by the arc that each later vertex came through. The least
//! embedding of each orbit must survive, and two rules drop only others:
//!
//! - no embedding starts at a vertex that an automorphism maps to a lower one;
//! - of two *twin* arcs of one vertex, the second is not taken while both targets are free. Arcs are
//!   twins if an automorphism swaps their targets and fixes all that their source reaches without them.
//!
//! That covers equal leaves, equal branches, the flip of a phenyl ring, and cliques. The search for
//! automorphisms is greedy and bounded: one that it misses costs time, never a result.

use super::adjacency::{Adjacency, Bond, Link, refill};
use super::alphabet::KindId;
use crate::system::threads::StopFlag;

const UNSET: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct TwinFinder {
    colours: Vec<u32>,
    previous: Vec<u32>,
    /// The involution being built; a vertex without an image stays in place.
    images: Vec<u32>,
    /// The vertices with an image. Of a swapped pair only one is listed.
    assigned: Vec<u32>,
    /// The kinds by which the two vertices being matched reach each vertex.
    reach: Vec<[Option<KindId>; 2]>,
    seen: Vec<bool>,
    queue: Vec<u32>,
    work_left: isize,
}

fn mix(value: u32) -> u32 {
    let product = u64::from(value ^ 0x5bd1_e995).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product >> 32) as u32 ^ product as u32
}

impl TwinFinder {
    /// Sorts each vertex's links by kind, with twins side by side, and marks twins and needless starts.
    pub(super) fn mark(&mut self, graph: &mut Adjacency, stop: &StopFlag) {
        let count = graph.labels.len();
        self.colour(graph);
        refill(&mut self.images, count, UNSET);
        refill(&mut self.reach, count, [None; 2]);
        refill(&mut self.seen, count, false);
        self.work_left = 256 * (count + graph.links.len() + 256) as isize;
        let order =
            |link: &Link| (u64::from(link.kind.0) << 32 | u64::from(self.colours[link.to as usize]), link.to);
        for vertex in 0..count as u32 {
            let range = graph.range(vertex);
            graph.links[range].sort_unstable_by_key(order);
        }
        for vertex in (0..count as u32).take_while(|_| !stop.is_raised()) {
            let range = graph.range(vertex);
            for second in range.start + 1..range.end {
                let (a, b) = (graph.links[second - 1], graph.links[second]);
                if a.kind == b.kind && self.alike(a.to, b.to) {
                    self.assign(vertex, vertex);
                    graph.links[second].twin =
                        self.swap(graph, a.to, b.to) && self.is_cut_off(graph, vertex, a, b);
                    self.reset();
                }
            }
        }
        // A graph that is symmetric about the middle of an edge has every colour in pairs.
        if self.colours.iter().fold(0, |odd, colour| odd ^ colour) == 0 {
            for a in (0..count as u32).take_while(|_| !stop.is_raised()) {
                for link in graph.range(a) {
                    let b = graph.links[link].to;
                    if a < b && graph.labels[a as usize] == graph.labels[b as usize] && self.alike(a, b) {
                        self.swap(graph, a, b);
                        self.reset();
                    }
                }
            }
        }
    }

    /// Colour refinement: two rounds, and more around a hub, where telling branches apart matters most.
    fn colour(&mut self, graph: &Adjacency) {
        let has_hub = graph.firsts.windows(2).any(|ends| ends[1] - ends[0] > 4);
        self.colours.clone_from(&graph.labels);
        for _ in 0..if has_hub { 12 } else { 2 } {
            std::mem::swap(&mut self.colours, &mut self.previous);
            self.colours.clear();
            self.colours.extend(self.previous.iter().map(|&colour| mix(!colour)));
            for &Bond { a, b, label, .. } in &graph.edges {
                let edge = label.0 << 16;
                for (from, to) in [(a as usize, b as usize), (b as usize, a as usize)] {
                    self.colours[from] =
                        self.colours[from].wrapping_add(mix(self.previous[to].wrapping_add(edge)));
                }
            }
        }
    }

    fn alike(&self, a: u32, b: u32) -> bool {
        self.colours[a as usize] == self.colours[b as usize]
    }

    fn assign(&mut self, a: u32, b: u32) {
        (self.images[a as usize], self.images[b as usize]) = (b, a);
        self.assigned.push(a);
    }

    fn reset(&mut self) {
        for a in self.assigned.drain(..) {
            let b = std::mem::replace(&mut self.images[a as usize], UNSET);
            self.images[b as usize] = UNSET;
        }
    }

    /// Tries to grow the swap of two vertices with one label into an automorphism that moves little else.
    fn swap(&mut self, graph: &mut Adjacency, a: u32, b: u32) -> bool {
        self.assign(a, b);
        let mut done = 0;
        while let Some(&x) = self.assigned.get(done) {
            done += 1;
            let y = self.images[x as usize];
            if x != y && !self.match_neighbours(graph.links(x), graph.links(y)) {
                return false;
            }
        }
        for &x in &self.assigned {
            let y = self.images[x as usize];
            graph.starts[x.max(y) as usize] &= x == y;
        }
        true
    }

    fn match_neighbours(&mut self, here: &[Link], there: &[Link]) -> bool {
        self.work_left -= here.len() as isize;
        if here.len() != there.len() || self.work_left < 0 {
            return false;
        }
        for (side, links) in [here, there].into_iter().enumerate() {
            links.iter().for_each(|link| self.reach[link.to as usize][side] = Some(link.kind));
        }
        let mut others = there.iter();
        let matched = here.iter().all(|link| {
            let (to, kind) = (link.to as usize, Some(link.kind));
            if self.images[to] != UNSET {
                return self.reach[self.images[to] as usize][1] == kind;
            }
            // Both lists are sorted alike, so the search for a partner never turns back.
            let partner = if self.reach[to][1] == kind {
                Some(link)
            } else {
                others.find(|other| {
                    let free =
                        self.images[other.to as usize] == UNSET && self.reach[other.to as usize][0] != kind;
                    free && other.kind == link.kind && self.alike(link.to, other.to)
                })
            };
            partner.inspect(|partner| self.assign(link.to, partner.to)).is_some()
        });
        here.iter().chain(there).for_each(|link| self.reach[link.to as usize] = [None; 2]);
        matched
    }

    /// Whether `source` reaches the vertices that the swap moves only through links `a` and `b`.
    fn is_cut_off(&mut self, graph: &Adjacency, source: u32, a: Link, b: Link) -> bool {
        let moves = |images: &[u32], vertex: u32| ![UNSET, vertex].contains(&images[vertex as usize]);
        if !a.in_ring || self.assigned.iter().filter(|&&vertex| moves(&self.images, vertex)).count() == 1 {
            return true;
        }
        // Any other way would close a cycle, so ring edges are enough.
        self.queue.extend([a.to, b.to, source]);
        self.queue.iter().for_each(|&vertex| self.seen[vertex as usize] = true);
        let (mut done, mut cut_off) = (2, true);
        while let Some(&vertex) = self.queue.get(done).filter(|_| cut_off) {
            done += 1;
            self.work_left -= graph.links(vertex).len() as isize;
            cut_off = self.work_left >= 0 && !moves(&self.images, vertex);
            for link in graph.links(vertex).iter().filter(|link| link.in_ring) {
                if !std::mem::replace(&mut self.seen[link.to as usize], true) {
                    self.queue.push(link.to);
                }
            }
        }
        self.queue.drain(..).for_each(|vertex| self.seen[vertex as usize] = false);
        cut_off
    }
}
