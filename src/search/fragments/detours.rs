//! Perfect extensions on rings.
//!
//! Let every embedding of a pattern have a leg from `v` to a free vertex `w`, and let a descendant never take it.
//! If the edge is a bridge, the descendant has the leg in every embedding too, so it is not closed. On a ring it may
//! reach `w` by a *detour* from another vertex: then the leg is a closing in some graphs and not in others, and
//! the descendant may well be closed. This file proves, where it can, that no detour does such harm.

use std::ops::ControlFlow::{self, Break, Continue};
use std::ops::Range;

use super::census::Census;
use crate::count::{Embedding, KindId, Leg, Neighbour};
use crate::error::Result;
use crate::search::context::Context;

/// Past these limits a proof is given up: the edges of a detour, the detours of a leg, and the steps of one walk.
const LONGEST: usize = 32;
const MOST_DETOURS: usize = 48;
const MOST_STEPS: u32 = 2000;

/// The kinds of the edges of a path that leads from `w`, over free vertices, to the pattern vertex `end`.
struct Detour {
    end: u32,
    kinds: Vec<KindId>,
}

/// Walks the simple paths over the free vertices of one embedding. `Break` means that it gave up or was told to.
#[derive(Default)]
pub(super) struct Walker {
    /// The pattern vertices that share the leg; any of them can be `v`.
    pub(super) sources: Range<u32>,
    path: Vec<u32>,
    kinds: Vec<KindId>,
    steps: u32,
}

type Found<'a> = dyn FnMut(u32, &[KindId]) -> ControlFlow<()> + 'a;

impl Walker {
    /// Reports each detour from `w`, the end of `leg`, that has at most `longest` edges. A longer one is reported
    /// without edges.
    fn detours(
        &mut self,
        at: &Embedding<'_>,
        leg: &Leg,
        w: u32,
        longest: usize,
        found: &mut Found<'_>,
    ) -> ControlFlow<()> {
        self.path.clear();
        self.kinds.clear();
        self.steps = 0;
        self.explore(at, w, leg.kind, longest, &mut |end, kinds| {
            if kinds.len() == 1 && end == leg.from { Continue(()) } else { found(end, kinds) }
        })
    }

    fn explore(
        &mut self,
        at: &Embedding<'_>,
        vertex: u32,
        came_by: KindId,
        room: usize,
        found: &mut Found<'_>,
    ) -> ControlFlow<()> {
        self.enter(vertex)?;
        at.each_neighbour(vertex, at.alphabet.kind(came_by).to, |next| {
            if !next.is_bridge && !self.path.contains(&next.vertex) {
                self.kinds.push(next.kind);
                match at.place(next.vertex) {
                    Some(end) => found(end, &self.kinds)?,
                    None if room > 1 => self.explore(at, next.vertex, next.kind, room - 1, found)?,
                    None => found(0, &[])?,
                }
                self.kinds.pop();
            }
            Continue(())
        })?;
        self.path.pop();
        Continue(())
    }

    #[inline]
    fn enter(&mut self, vertex: u32) -> ControlFlow<()> {
        self.path.push(vertex);
        self.steps += 1;
        if self.steps > MOST_STEPS { Break(()) } else { Continue(()) }
    }

    /// Takes a detour backwards in every way. Returns whether some way arrives at an end of `leg`, and whether some
    /// way may not.
    fn retrace(&mut self, at: &Embedding<'_>, leg: &Leg, detour: &Detour) -> (bool, bool) {
        self.path.clear();
        self.steps = 0;
        let (sources, mut arrives, mut strays) = (self.sources.clone(), false, false);
        let walk = self.follow(at, at.image(detour.end), &detour.kinds, &mut |vertex| {
            let is_end = |next: Neighbour| {
                if next.vertex == vertex { Break(()) } else { Continue(()) }
            };
            let is_end = each_arc(at, leg, sources.clone(), is_end).is_break();
            (arrives, strays) = (arrives | is_end, strays | !is_end);
        });
        (arrives, strays || walk.is_break())
    }

    fn follow(
        &mut self,
        at: &Embedding<'_>,
        vertex: u32,
        kinds: &[KindId],
        arrive: &mut dyn FnMut(u32),
    ) -> ControlFlow<()> {
        let Some((&last, rest)) = kinds.split_last() else {
            arrive(vertex);
            return Continue(());
        };
        let kind = at.alphabet.kind(last);
        self.enter(vertex)?;
        at.each_neighbour(vertex, kind.to, |next| {
            if next.kind == kind.back && !self.path.contains(&next.vertex) && at.place(next.vertex).is_none()
            {
                self.follow(at, next.vertex, rest, arrive)?;
            }
            Continue(())
        })?;
        self.path.pop();
        Continue(())
    }

    /// Whether no frequent descendant that leaves a perfect leg aside is closed. `may_leave` says whether such a
    /// descendant can have a further edge of some kind at a pattern vertex.
    ///
    /// It is so if each detour that a descendant could hold always arrives at an end of the leg. Then either some
    /// embedding of the descendant covers its `w`, and every embedding has the closing, or all have the leg.
    pub(super) fn is_safe(
        &mut self,
        leg: &Leg,
        may_leave: impl Fn(u32, KindId) -> bool,
        context: &mut Context<'_>,
    ) -> Result<bool> {
        let (alphabet, mut harmless, mut done) = (context.alphabet, Vec::<Detour>::new(), 0);
        while harmless.len() <= MOST_DETOURS {
            let mut fresh = None;
            let pass = context.counter.each_embedding(done, |at| {
                if let Some(w) = free_end(&at, leg, self.sources.clone()).filter(|w| !w.is_bridge) {
                    self.detours(&at, leg, w.vertex, LONGEST, &mut |end, kinds| {
                        let Some(&last) = kinds.last() else { return Break(()) };
                        if !may_leave(end, alphabet.kind(last).back)
                            || harmless.iter().any(|known| known.end == end && known.kinds == kinds)
                        {
                            return Continue(());
                        }
                        fresh = Some(Detour { end, kinds: kinds.into() });
                        Break(())
                    })?;
                }
                done += 1;
                Continue(())
            })?;
            match fresh {
                Some(detour) if self.is_harmless(leg, &detour, context)? => harmless.push(detour),
                _ => return Ok(pass.is_continue()),
            }
        }
        Ok(false)
    }

    /// Whether a detour always arrives at an end of the leg, or is too rare for a descendant to hold it.
    fn is_harmless(&mut self, leg: &Leg, detour: &Detour, context: &mut Context<'_>) -> Result<bool> {
        let (mut census, mut has_strayed) = (Census::new(context.support, leg.support), false);
        let pass = context.counter.each_embedding(0, |at| {
            let (arrives, strays) = self.retrace(&at, leg, detour);
            has_strayed |= strays;
            if at.in_focus {
                census.see(at.graph_id(), || arrives || strays);
            }
            let is_settled = if census.may_be_frequent() { has_strayed } else { !at.in_focus };
            if is_settled { Break(()) } else { Continue(()) }
        })?;
        Ok(pass.is_continue() || !census.may_be_frequent())
    }

    /// Whether a perfect leg starts one and the same *ear*, a path that returns to the pattern, in every embedding.
    pub(super) fn has_perfect_ear(&mut self, leg: &Leg, context: &mut Context<'_>) -> Result<bool> {
        const LONGEST_RING: usize = 8;
        let mut ears = Vec::new();
        let pass = context.counter.each_embedding(0, |at| {
            if !ears.is_empty() {
                ears.retain(|ear| self.retrace(&at, leg, ear).0);
            } else if let Some(w) = free_end(&at, leg, self.sources.clone()) {
                // Whatever was found before the walk gave up will do.
                let _ = self.detours(&at, leg, w.vertex, LONGEST_RING, &mut |end, kinds| {
                    ears.extend((!kinds.is_empty()).then(|| Detour { end, kinds: kinds.into() }));
                    Continue(())
                });
            }
            if ears.is_empty() { Break(()) } else { Continue(()) }
        })?;
        Ok(pass.is_continue())
    }
}

/// Visits the arcs that a leg stands for, whether they are free or not.
#[inline]
fn each_arc(
    at: &Embedding<'_>,
    leg: &Leg,
    mut sources: Range<u32>,
    mut visit: impl FnMut(Neighbour) -> ControlFlow<()>,
) -> ControlFlow<()> {
    sources.try_for_each(|source| {
        at.each_neighbour(at.image(source), at.alphabet.kind(leg.kind).from, |next| {
            if next.kind == leg.kind { visit(next) } else { Continue(()) }
        })
    })
}

/// A free vertex that a leg leads to, by a bridge if there is one.
#[inline]
fn free_end(at: &Embedding<'_>, leg: &Leg, sources: Range<u32>) -> Option<Neighbour> {
    let mut end = None;
    let _ = each_arc(at, leg, sources, |next| {
        if at.place(next.vertex).is_some() {
            return Continue(());
        }
        end = Some(next);
        if next.is_bridge { Break(()) } else { Continue(()) }
    });
    end
}
