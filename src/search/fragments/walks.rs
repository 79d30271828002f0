//! Grows the paths that leave a pattern by one leg, an edge at a time and in all embeddings together, while they are
//! frequent. Each is a pattern that the full enumeration counts too, so many cycles do not make them many.

use std::iter::successors;
use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use crate::count::{Embedding, KindId, Leg};
use crate::error::Result;
use crate::search::context::Context;
use crate::system::budget::Budget;

const NONE: u32 = u32::MAX;
/// So many walks take nothing from the budget: under a tight limit, a search that cannot prune holds more lists.
const FREE_WALKS: usize = 1 << 12;
/// Past so many the paths are given up.
const MOST_WALKS: usize = 1 << 16;

/// A sequence of kinds. The sequences form a tree.
#[derive(Clone, Copy)]
struct Path {
    kind: KindId,
    child: u32,
    sibling: u32,
    /// The graphs of the focus that hold it, and the last graph that did.
    support: u32,
    graph: u32,
    /// Whether some walk along it may return to the pattern.
    may_return: bool,
    arrivals: Arrivals,
}

/// One way to take a path in one embedding.
#[derive(Clone, Copy)]
struct Walk {
    embedding: u32,
    path: u32,
    vertex: u32,
    /// The walk that is one edge shorter.
    shorter: u32,
    /// False behind a bridge.
    may_return: bool,
}

/// What is true where the walks along a path end: two sets of bits, of which the first is united over the walks and
/// the second intersected.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrivals {
    pub(super) some: u64,
    pub(super) all: u64,
}

#[derive(Default)]
pub(super) struct Walks {
    /// The work done, and that at which the paths are given up.
    pub(super) steps: u64,
    pub(super) most_steps: u64,
    paths: Vec<Path>,
    /// By length, then by embedding.
    walks: Vec<Walk>,
    /// The longest paths, and the first walk along them.
    longest: Range<usize>,
    next: usize,
    /// The walks whose memory has been taken from the budget.
    charged: usize,
}

impl Walks {
    /// Starts with the path that is just `leg`. False if they are given up.
    pub(super) fn start(&mut self, leg: &Leg, context: &mut Context<'_>) -> Result<bool> {
        self.walks.clear();
        self.paths.clear();
        self.paths.push(Path::new(leg.kind, NONE));
        (self.longest, self.next) = (0..1, 0);
        let (mut embedding, label, budget) = (0, context.alphabet.kind(leg.kind).from, context.budget);
        let pass = context.counter.each_embedding(0, |at| {
            if at.has(leg) {
                let _ = at.each_neighbour(at.image(leg.from), label, |next| {
                    if next.kind == leg.kind && at.place(next.vertex).is_none() {
                        let may_return = !next.is_bridge;
                        self.add(
                            Walk { embedding, path: 0, vertex: next.vertex, shorter: NONE, may_return },
                            &at,
                        );
                    }
                    self.steps += 1;
                    Continue(())
                });
            }
            (embedding, self.steps) = (embedding + 1, self.steps + 1);
            if self.may_go_on(budget) { Continue(()) } else { Break(()) }
        })?;
        Ok(pass.is_continue())
    }

    /// Whether any of the longest paths is frequent and may return to the pattern.
    pub(super) fn has_live_path(&self, least: u32) -> bool {
        self.paths[self.longest.clone()].iter().any(|path| path.is_live(least))
    }

    /// Makes each live path an edge longer, and returns the arrivals that it had before. `touch` gets each edge from
    /// the end of a walk into the pattern: that end, the pattern vertex, and the kind from there. `None` if the paths
    /// are given up.
    pub(super) fn grow<T: Fn(&Embedding<'_>, u32, u32, KindId) -> Arrivals>(
        &mut self,
        touch: T,
        context: &mut Context<'_>,
    ) -> Result<Option<impl Iterator<Item = Arrivals> + use<'_, T>>> {
        let (least, end, mut embedding) =
            (context.support, self.walks.len(), self.walks[self.next].embedding);
        let budget = context.budget;
        let _ = context.counter.each_embedding(embedding as usize, |at| {
            while self.next < end && self.walks[self.next].embedding == embedding && self.may_go_on(budget) {
                if self.paths[self.walks[self.next].path as usize].is_live(least) {
                    self.extend(self.next as u32, &touch, &at);
                }
                self.next += 1;
            }
            (embedding, self.steps) = (embedding + 1, self.steps + 1);
            if self.next < end && self.may_go_on(budget) { Continue(()) } else { Break(()) }
        })?;
        let grown = self.longest.clone();
        self.longest = grown.end..self.paths.len();
        Ok((self.next == end).then(|| self.paths[grown].iter().map(|path| path.arrivals)))
    }

    #[inline]
    fn may_go_on(&mut self, budget: &Budget) -> bool {
        self.steps < self.most_steps
            && (self.walks.len() < FREE_WALKS + self.charged || self.make_room(budget))
    }

    #[cold]
    fn make_room(&mut self, budget: &Budget) -> bool {
        let more = (2 * self.walks.len()).min(MOST_WALKS) - FREE_WALKS - self.charged;
        let bytes = 2 * more * (size_of::<Walk>() + size_of::<Path>());
        let fits = self.walks.len() < MOST_WALKS && budget.take_spare(bytes, bytes);
        self.charged += if fits { more } else { 0 };
        fits
    }

    #[inline]
    fn add(&mut self, walk: Walk, at: &Embedding<'_>) {
        let path = &mut self.paths[walk.path as usize];
        path.support += u32::from(at.in_focus && path.graph != at.graph_id());
        path.graph = at.graph_id();
        path.may_return |= walk.may_return;
        self.walks.push(walk);
    }

    #[inline]
    fn extend(
        &mut self,
        index: u32,
        touch: impl Fn(&Embedding<'_>, u32, u32, KindId) -> Arrivals,
        at: &Embedding<'_>,
    ) {
        let (walk, mut own) = (self.walks[index as usize], Arrivals::default());
        let label = at.alphabet.kind(self.paths[walk.path as usize].kind).to;
        let _ = at.each_neighbour(walk.vertex, label, |next| {
            self.steps += 1;
            if !at.alphabet.in_ring(next.kind) || self.has_passed(walk.shorter, next.vertex) {
                return Continue(());
            }
            if let Some(place) = at.place(next.vertex) {
                let more = touch(at, walk.vertex, place, at.alphabet.kind(next.kind).back);
                own = Arrivals { some: own.some | more.some, all: own.all | more.all };
            } else {
                let (path, may_return) =
                    (self.longer(walk.path, next.kind), walk.may_return && !next.is_bridge);
                self.add(Walk { path, vertex: next.vertex, shorter: index, may_return, ..walk }, at);
            }
            Continue(())
        });
        let Arrivals { some, all } = &mut self.paths[walk.path as usize].arrivals;
        (*some, *all) = (*some | own.some, *all & own.all);
    }

    #[inline]
    fn has_passed(&self, walk: u32, vertex: u32) -> bool {
        let get = |index: u32| self.walks.get(index as usize);
        successors(get(walk), |walk| get(walk.shorter)).any(|walk| walk.vertex == vertex)
    }

    /// The path that goes on from another by an edge of some kind.
    #[inline]
    fn longer(&mut self, path: u32, kind: KindId) -> u32 {
        let first = self.paths[path as usize].child;
        let mut child = first;
        while let Some(known) = self.paths.get(child as usize) {
            if known.kind == kind {
                return child;
            }
            (child, self.steps) = (known.sibling, self.steps + 1);
        }
        self.paths[path as usize].child = self.paths.len() as u32;
        self.paths.push(Path::new(kind, first));
        self.paths.len() as u32 - 1
    }
}

impl Path {
    fn new(kind: KindId, sibling: u32) -> Self {
        let arrivals = Arrivals { some: 0, all: u64::MAX };
        Self { kind, child: NONE, sibling, support: 0, graph: NONE, may_return: false, arrivals }
    }

    #[inline]
    fn is_live(&self, least: u32) -> bool {
        self.support >= least && self.may_return
    }
}
