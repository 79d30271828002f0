//! Perfect extensions among whole rings, where a pattern grows by an *ear*: a path that leaves it by a leg, and returns.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::count::{Embedding, KindId, Leg};
use crate::error::Result;
use crate::search::context::Context;

/// Past these limits a walk is given up: the edges of an ear after its leg, and the steps of one walk.
const LONGEST: usize = 8;
const MOST_STEPS: u32 = 2000;

/// The kinds of the edges that lead from the end of a leg, over free vertices, to the pattern vertex `end`.
struct Ear {
    end: u32,
    kinds: Vec<KindId>,
}

/// Walks the simple paths over the free vertices of one embedding. `Break` means that it gave up or has arrived.
#[derive(Default)]
pub(super) struct Ears {
    path: Vec<u32>,
    kinds: Vec<KindId>,
    steps: u32,
}

impl Ears {
    /// Whether a perfect leg starts one and the same ear in every embedding.
    pub(super) fn has_perfect_ear(&mut self, leg: &Leg, context: &mut Context<'_>) -> Result<bool> {
        let mut ears = Vec::new();
        let pass = context.counter.each_embedding(0, |at| {
            if !ears.is_empty() {
                ears.retain(|ear| self.has(&at, leg, ear));
            } else if let Some(end) = at.end_of(leg.from, leg.kind, |vertex| at.place(vertex).is_none()) {
                self.start();
                // Whatever was found before the walk gave up will do.
                let _ = self.explore(&at, leg, end.vertex, &mut ears);
            }
            if ears.is_empty() { Break(()) } else { Continue(()) }
        })?;
        Ok(pass.is_continue())
    }

    fn start(&mut self) {
        self.path.clear();
        self.kinds.clear();
        self.steps = 0;
    }

    #[inline]
    fn enter(&mut self, vertex: u32) -> ControlFlow<()> {
        self.path.push(vertex);
        self.steps += 1;
        if self.steps > MOST_STEPS { Break(()) } else { Continue(()) }
    }

    /// Lists the ears that go on from `vertex`.
    fn explore(
        &mut self,
        at: &Embedding<'_>,
        leg: &Leg,
        vertex: u32,
        ears: &mut Vec<Ear>,
    ) -> ControlFlow<()> {
        self.enter(vertex)?;
        let came_by = self.kinds.last().copied().unwrap_or(leg.kind);
        at.each_neighbour(vertex, at.alphabet.kind(came_by).to, |next| {
            if !next.is_bridge && !self.path.contains(&next.vertex) {
                self.kinds.push(next.kind);
                match at.place(next.vertex) {
                    Some(end) if end == leg.from && self.kinds.len() == 1 => {}
                    Some(end) => ears.push(Ear { end, kinds: self.kinds.clone() }),
                    None if self.kinds.len() < LONGEST => self.explore(at, leg, next.vertex, ears)?,
                    None => {}
                }
                self.kinds.pop();
            }
            Continue(())
        })?;
        self.path.pop();
        Continue(())
    }

    /// Whether an ear, taken backwards, is seen to arrive at an end of `leg`.
    fn has(&mut self, at: &Embedding<'_>, leg: &Leg, ear: &Ear) -> bool {
        self.start();
        self.retrace(at, leg, at.image(ear.end), &ear.kinds).is_break() && self.steps <= MOST_STEPS
    }

    fn retrace(&mut self, at: &Embedding<'_>, leg: &Leg, vertex: u32, kinds: &[KindId]) -> ControlFlow<()> {
        let Some((&last, rest)) = kinds.split_last() else {
            return at.end_of(leg.from, leg.kind, |end| end == vertex).map_or(Continue(()), |_| Break(()));
        };
        let kind = at.alphabet.kind(last);
        self.enter(vertex)?;
        at.each_neighbour(vertex, kind.to, |next| {
            if next.kind == kind.back && !self.path.contains(&next.vertex) && at.place(next.vertex).is_none()
            {
                self.retrace(at, leg, next.vertex, rest)?;
            }
            Continue(())
        })?;
        self.path.pop();
        Continue(())
    }
}
