//! The test for a minimum DFS code, for a code that grows and shrinks an edge at a time.
//!
//! A *tie* is a traversal of part of the pattern that spells the start of the code. The code is minimal unless some
//! tie can go on with a lower edge than the code does. A tie stays one as the pattern grows, so a new leaf costs only
//! the ties that pass through it. A closing changes what many traversals spell, and starts the search again.
//!
//! Ties also say what the pattern can never get. One that has turned back from a vertex would be lower with any
//! further edge there, and one that *waits* at a vertex to leave it by some key would be lower with any lower key.
//! So each vertex has a *floor*.
//!
//! A very symmetric pattern has too many ties, and one with a hub has slow ones. They are then given up, for it and
//! for its descendants.

mod path;

use std::cmp::Ordering::{Equal, Greater, Less};
use std::iter::successors;

use super::adjacency::NONE;
use super::chain::LONG;
use super::dfs::{DfsEdge, Verdict};
use crate::system::budget::Budget;

/// The place of an edge, seen from one end, in the order of DFS codes: its label, then that of the other end.
pub(crate) type Key = u64;

/// The floor of a vertex that can get no further edge. No edge may have this key.
pub(crate) const DEAD: Key = Key::MAX;

/// The new ties that one leaf may bring, for each vertex of the pattern.
const TIES_PER_VERTEX: usize = 16;
/// The edges that a vertex may have. A tie looks at them all each time it comes back there, which makes a hub's ties
/// far slower than the full search.
const MOST_EDGES: usize = 12;
/// Ties are numbered in 32 bits, with room for those that come between two looks at the budget.
const MOST_TIES: usize = 1 << 30;

#[derive(Clone, Copy, Debug)]
struct Tie {
    /// Its last vertex, and the number that the code gives to that.
    vertex: u32,
    place: u32,
    /// The shorter ties that end at that vertex's parent, and at the parent's previous child.
    up: u32,
    elder: u32,
    /// The next tie that waits where this one does.
    next: u32,
    /// Its vertices among the first 64, which hold every cycle.
    visited: u64,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    label: u32,
    /// The code's edge to it: where it comes from, its key, and its index. The vertex's closings follow.
    parent: u32,
    key: Key,
    edge: u32,
    closings: u32,
    /// An equal leaf just before it. Neither can grow, so a tie need only take the two in order.
    twin: u32,
    last_arc: u32,
    /// Its neighbours among the first 64 vertices.
    near: u64,
}

#[derive(Clone, Copy, Debug)]
struct Arc {
    key: Key,
    to: u32,
    previous: u32,
}

/// A vertex's floor, and the list of the ties that wait there for an edge with just that key.
#[derive(Clone, Copy, Debug)]
struct Wait {
    floor: Key,
    first: u32,
}

/// Where the entries of one edge of the code start.
#[derive(Clone, Copy, Debug, Default)]
struct Level {
    ties: usize,
    whole: usize,
    waits: usize,
    is_given_up: bool,
}

/// Why a search ended early.
enum Halt {
    Lower { is_hopeless: bool },
    TooMany,
}

#[derive(Debug, Default)]
pub(super) struct Ties {
    code: Vec<DfsEdge>,
    vertices: Vec<Vertex>,
    arcs: Vec<Arc>,
    /// One for each edge of `code`, and the three stacks that they divide.
    levels: Vec<Level>,
    ties: Vec<Tie>,
    /// The ties that spell all of the code: its automorphisms.
    whole: Vec<u32>,
    /// One for each vertex.
    waits: Vec<Wait>,
    closings: Vec<(u32, u32)>,
    /// What has been taken from the budget.
    charged: usize,
}

#[inline]
fn bit(vertex: u32) -> u64 {
    1u64.checked_shl(vertex).unwrap_or(0)
}

/// How many of their first edges two codes have in common.
#[inline]
fn shared_edges(a: &[DfsEdge], b: &[DfsEdge]) -> usize {
    // Mostly all but the last, which one comparison of memory shows.
    let most = a.len().min(b.len()).saturating_sub(1);
    let is_same = bytemuck::cast_slice::<_, u32>(&a[..most]) == bytemuck::cast_slice::<_, u32>(&b[..most]);
    let known = if is_same { most } else { 0 };
    known + a[known..].iter().zip(&b[known..]).take_while(|(a, b)| a == b).count()
}

#[inline]
pub(super) fn key(edge_label: u32, to_label: u32) -> Key {
    u64::from(edge_label) << 32 | u64::from(to_label)
}

impl Ties {
    /// Makes a code the current one. If it is not minimal, its ties are given up.
    #[inline]
    pub(super) fn go_to(&mut self, code: &[DfsEdge], budget: &Budget) {
        let shared = shared_edges(&self.code, code);
        (shared..self.code.len()).for_each(|_| self.pop());
        if code.len() >= LONG {
            self.go_along_path(code, budget);
        }
        self.go_on_to(code, budget);
    }

    /// Like `go_to`, for a code that starts with the current one.
    #[inline]
    fn go_on_to(&mut self, code: &[DfsEdge], budget: &Budget) {
        for &edge in &code[self.code.len()..] {
            if self.push(edge, budget).is_err() {
                self.give_up();
            }
        }
    }

    /// Whether the current code stays minimal with one more edge, which it may keep. `None` if the ties cannot tell.
    /// The edge must not lengthen a long path.
    #[inline]
    pub(super) fn try_edge(&mut self, edge: DfsEdge, budget: &Budget) -> Option<Verdict> {
        // No tie takes such a leaf but the code's own.
        if edge.from < edge.to
            && self.whole.len() == self.level().whole + 1
            && !self.code.is_empty()
            && edge.to_label > self.vertices[0].label
            && key(edge.edge_label, edge.to_label) > self.wait(edge.from).floor
        {
            return Some(Verdict::Minimal);
        }
        match self.push(edge, budget) {
            Ok(()) => Some(Verdict::Minimal),
            Err(Halt::TooMany) => {
                self.give_up();
                None
            }
            Err(Halt::Lower { is_hopeless }) => {
                self.pop();
                Some(Verdict::Lower { is_hopeless })
            }
        }
    }

    /// The floor of each vertex of the current code, or of none if the ties were given up.
    #[inline]
    pub(super) fn floors(&self) -> impl Iterator<Item = Key> {
        self.waits[self.level().waits..].iter().map(|wait| wait.floor)
    }

    #[inline]
    fn level(&self) -> Level {
        self.levels.last().copied().unwrap_or_default()
    }

    fn push(&mut self, edge: DfsEdge, budget: &Budget) -> Result<(), Halt> {
        if self.code.is_empty() {
            self.start(edge.from_label);
        }
        let (before, level) = (self.level(), self.add_level(edge));
        if before.is_given_up || !self.has_room(budget) {
            return Err(Halt::TooMany);
        }
        self.waits.extend_from_within(before.waits..);
        let count = self.vertices.len();
        let allowance = if edge.from < edge.to {
            self.take_leaf(edge.to, before.whole..level.whole)?;
            TIES_PER_VERTEX * count
        } else {
            self.take_closing(edge)?;
            TIES_PER_VERTEX * count * count / 4
        };
        // The shortest ties come first, so a code that loses early is found hopeless.
        let mut tie = level.ties;
        while tie < self.ties.len() {
            if self.ties.len() - level.ties > allowance {
                return Err(Halt::TooMany);
            }
            self.go_on(tie as u32)?;
            tie += 1;
        }
        Ok(())
    }

    /// Adds an edge to the code, and a level that is still empty.
    #[inline]
    fn add_level(&mut self, edge: DfsEdge) -> Level {
        let (ties, whole, waits) = (self.ties.len(), self.whole.len(), self.waits.len());
        let level = Level { ties, whole, waits, is_given_up: false };
        self.levels.push(level);
        self.link(edge);
        level
    }

    fn start(&mut self, label: u32) {
        self.vertices.clear();
        self.vertices.push(Vertex {
            label,
            parent: NONE,
            key: 0,
            edge: 0,
            closings: 0,
            twin: NONE,
            last_arc: NONE,
            near: 0,
        });
        self.ties.clear();
        self.ties.push(Tie { vertex: 0, place: 0, up: NONE, elder: NONE, next: NONE, visited: 1 });
        self.whole.clear();
        self.whole.push(0);
        self.waits.clear();
        self.waits.push(Wait { floor: 0, first: NONE });
    }

    #[inline]
    fn has_room(&mut self, budget: &Budget) -> bool {
        let bytes = size_of_val(&self.ties[..]) + size_of_val(&self.waits[..]);
        if bytes <= self.charged / 2 {
            return true;
        }
        let more = 3 * bytes - self.charged;
        let fits = self.ties.len() <= MOST_TIES
            && self.ties.try_reserve(self.ties.len() / 2).is_ok()
            && self.waits.try_reserve(self.waits.len() / 2).is_ok()
            && budget.take_spare(more, bytes);
        self.charged += if fits { more } else { 0 };
        fits
    }

    #[inline]
    fn link(&mut self, edge: DfsEdge) {
        let DfsEdge { from, to, from_label, edge_label, to_label } = edge;
        if from < to {
            let (key, last) = (key(edge_label, to_label), &self.vertices[to as usize - 1]);
            let is_twin = (last.parent, last.key, last.closings) == (from, key, 0);
            self.vertices.push(Vertex {
                label: to_label,
                parent: from,
                key,
                edge: self.code.len() as u32,
                closings: 0,
                twin: if is_twin { to - 1 } else { NONE },
                last_arc: NONE,
                near: 0,
            });
        } else {
            self.vertices[from as usize].closings += 1;
        }
        for (from, to, label) in [(from, to, to_label), (to, from, from_label)] {
            let vertex = &mut self.vertices[from as usize];
            self.arcs.push(Arc { key: key(edge_label, label), to, previous: vertex.last_arc });
            (vertex.last_arc, vertex.near) = (self.arcs.len() as u32 - 1, vertex.near | bit(to));
        }
        self.code.push(edge);
    }

    #[inline]
    fn give_up(&mut self) {
        let level = self.levels.last_mut().expect("an edge was pushed");
        level.is_given_up = true;
        self.ties.truncate(level.ties);
        self.whole.truncate(level.whole);
        self.waits.truncate(level.waits);
    }

    #[inline]
    fn pop(&mut self) {
        self.give_up();
        self.levels.pop();
        let DfsEdge { from, to, .. } = self.code.pop().expect("an edge was pushed");
        for end in [to, from] {
            let (arc, vertex) = (self.arcs.pop().expect("it has two arcs"), &mut self.vertices[end as usize]);
            (vertex.last_arc, vertex.near) = (arc.previous, vertex.near & !bit(arc.to));
        }
        if from < to {
            self.vertices.pop();
        } else {
            self.vertices[from as usize].closings -= 1;
        }
    }

    /// Starts the ties that a new leaf brings. `whole` is where those of the shorter code are listed.
    #[inline]
    fn take_leaf(&mut self, leaf: u32, whole: std::ops::Range<usize>) -> Result<(), Halt> {
        let Vertex { parent, key, twin, .. } = self.vertices[leaf as usize];
        if leaf as usize > MOST_EDGES && self.arcs_of(parent).count() > MOST_EDGES {
            return Err(Halt::TooMany);
        }
        self.waits.push(Wait { floor: if twin == NONE { 0 } else { DEAD }, first: NONE });
        let Wait { floor, first } = *self.wait(parent);
        if key < floor {
            return Err(Halt::Lower { is_hopeless: true });
        }
        // The code's own tie comes first in the list, and never refutes it.
        whole.into_iter().rev().try_for_each(|index| self.go_on(self.whole[index]))?;
        let mut tie = if key == floor { first } else { NONE };
        while tie != NONE {
            let Tie { place, next, visited, .. } = self.ties[tie as usize];
            let (mut at, mut child) = (tie, NONE);
            while self.ties[at as usize].vertex != parent {
                (at, child) = (self.ties[at as usize].up, at);
            }
            self.enter(leaf, place + 1, at, child, visited)?;
            tie = next;
        }
        self.take_root(leaf)
    }

    /// Starts all ties again.
    fn take_closing(&mut self, edge: DfsEdge) -> Result<(), Halt> {
        let ends = [(edge.from, edge.to_label), (edge.to, edge.from_label)];
        if ends.into_iter().any(|(end, label)| key(edge.edge_label, label) < self.wait(end).floor) {
            return Err(Halt::Lower { is_hopeless: true });
        }
        if bit(edge.from) == 0 {
            return Err(Halt::TooMany);
        }
        (0..=edge.from).try_for_each(|vertex| {
            self.wait(vertex).first = NONE;
            self.take_root(vertex)
        })
    }

    #[inline]
    fn take_root(&mut self, vertex: u32) -> Result<(), Halt> {
        let Vertex { label, twin, .. } = self.vertices[vertex as usize];
        match label.cmp(&self.vertices[0].label) {
            Less => return Err(Halt::Lower { is_hopeless: true }),
            Equal if twin == NONE => self.ties.push(Tie {
                vertex,
                place: 0,
                up: NONE,
                elder: NONE,
                next: NONE,
                visited: bit(vertex),
            }),
            _ => {}
        }
        Ok(())
    }

    #[inline]
    fn wait(&mut self, vertex: u32) -> &mut Wait {
        let first = self.waits.len() - self.vertices.len();
        &mut self.waits[first + vertex as usize]
    }

    /// Notes that a tie would leave a vertex by an edge with this key.
    #[inline]
    fn wait_at(&mut self, vertex: u32, tie: u32, key: Key) {
        let wait = self.wait(vertex);
        if key >= wait.floor {
            let next = if key == wait.floor { wait.first } else { NONE };
            *wait = Wait { floor: key, first: tie };
            self.ties[tie as usize].next = next;
        }
    }

    /// Whether a tie that stands at the end of the tie `at`, and has last come back from `child`, has visited a
    /// neighbour of that vertex.
    #[inline]
    fn has_visited(&self, neighbour: u32, at: u32, child: u32, visited: u64) -> bool {
        if bit(neighbour) != 0 {
            return visited & bit(neighbour) != 0;
        }
        let tie = |index: u32| self.ties.get(index as usize);
        let children = successors(tie(child), |younger| tie(younger.elder));
        children.chain(tie(self.ties[at as usize].up)).any(|tie| tie.vertex == neighbour)
    }

    #[inline]
    fn arcs_of(&self, vertex: u32) -> impl Iterator<Item = &Arc> {
        let arc = |index: u32| self.arcs.get(index as usize);
        successors(arc(self.vertices[vertex as usize].last_arc), move |later| arc(later.previous))
    }

    /// Follows the code from the end of a tie to its next vertex, in every way.
    #[inline]
    fn go_on(&mut self, tie: u32) -> Result<(), Halt> {
        let Tie { mut vertex, place, visited, .. } = self.ties[tie as usize];
        let Some(&Vertex { parent, key, .. }) = self.vertices.get(place as usize + 1) else {
            self.whole.push(tie);
            return Ok(());
        };
        let lower = Err(Halt::Lower { is_hopeless: place as usize + 2 < self.vertices.len() });
        let (mut at, mut child) = (tie, NONE);
        while self.ties[at as usize].place != parent {
            let has_more = if self.vertices.len() <= 64 {
                self.vertices[vertex as usize].near & !visited != 0
            } else {
                self.arcs_of(vertex).any(|arc| !self.has_visited(arc.to, at, child, visited))
            };
            if has_more {
                return lower;
            }
            self.wait(vertex).floor = DEAD;
            (at, child) = (self.ties[at as usize].up, at);
            vertex = self.ties[at as usize].vertex;
        }

        self.wait_at(vertex, tie, key);
        let mut index = self.vertices[vertex as usize].last_arc;
        while let Some(&arc) = self.arcs.get(index as usize) {
            if arc.key <= key && !self.has_visited(arc.to, at, child, visited) {
                if arc.key < key {
                    return lower;
                }
                self.enter(arc.to, place + 1, at, child, visited)?;
            }
            index = arc.previous;
        }
        Ok(())
    }

    /// Lets a tie go on to `vertex` by the right key, and keeps the result if the closings there are the code's too.
    #[inline]
    fn enter(&mut self, vertex: u32, place: u32, up: u32, elder: u32, visited: u64) -> Result<(), Halt> {
        let Vertex { near, twin, .. } = self.vertices[vertex as usize];
        if twin != NONE && !self.has_visited(twin, up, elder, visited) {
            return Ok(());
        }
        let closed = near & visited & !bit(self.ties[up as usize].vertex);
        let order = match closed {
            0 if self.vertices[place as usize].closings == 0 => Equal,
            0 => Greater,
            _ => self.compare_closings(vertex, place, up, closed),
        };
        match order {
            Less => return Err(Halt::Lower { is_hopeless: place as usize + 2 < self.vertices.len() }),
            Equal => {
                self.ties.push(Tie { vertex, place, up, elder, next: NONE, visited: visited | bit(vertex) })
            }
            Greater => {}
        }
        Ok(())
    }

    /// Compares the edges from `vertex` to the vertices `closed`, which are above the tie `up`, with the closings
    /// of the code at `place`.
    fn compare_closings(
        &mut self,
        vertex: u32,
        place: u32,
        mut up: u32,
        mut closed: u64,
    ) -> std::cmp::Ordering {
        self.closings.clear();
        while closed != 0 {
            let above = self.ties[up as usize];
            if closed & bit(above.vertex) != 0 {
                closed ^= bit(above.vertex);
                let arc = self.arcs_of(vertex).find(|arc| arc.to == above.vertex).expect("it is a neighbour");
                self.closings.push((above.place, (arc.key >> 32) as u32));
            }
            up = above.up;
        }
        let Vertex { edge, closings, .. } = self.vertices[place as usize];
        let code = self.code[edge as usize + 1..][..closings as usize].iter();
        // What follows the closings is higher than any of them.
        let end = [(NONE, 0)];
        let own = self.closings.iter().rev().copied().chain(end);
        own.cmp(code.map(|edge| (edge.to, edge.edge_label)).chain(end))
    }
}

#[cfg(test)]
mod tests;
