//! Perfect extensions on rings.
//!
//! Let every embedding of a pattern have a leg from `v` to a free vertex `w`, and let a descendant never take it.
//! If the edge is a bridge, the descendant has the leg in every embedding too, so it is not closed. On a ring it may
//! reach `w` by a *detour*: a path of new vertices that starts with another leg, its *entrance*. Then the leg is a
//! closing in some graphs and not in others, and the descendant may well be closed.
//!
//! A detour does no such harm if it is too rare or too long for a descendant to hold it, or if it always arrives at an
//! end of the leg. Then either some embedding of the descendant covers its `w`, and every embedding has the closing,
//! or all have the leg.

use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use super::code::{Code, Rank};
use super::credit::Credit;
use super::walks::{Arrivals, Walks};
use crate::count::{Embedding, KindId, Leg, Neighbour};
use crate::error::Result;
use crate::search::context::Context;

/// A perfect leg, which leaves any of the pattern vertices `sources`, and how many of the first children may take it.
struct Goal {
    sources: Range<u32>,
    kind: KindId,
    spared: usize,
}

impl Goal {
    /// Its `w` in an embedding. Any free end will do, and one behind a bridge is out of reach.
    fn end(&self, at: &Embedding<'_>) -> Option<Neighbour> {
        let (label, mut end) = (at.alphabet.kind(self.kind).from, None);
        let _ = self.sources.clone().try_for_each(|source| {
            at.each_neighbour(at.image(source), label, |next| {
                if next.kind != self.kind || at.place(next.vertex).is_some() {
                    return Continue(());
                }
                end = Some(next);
                if next.is_bridge { Break(()) } else { Continue(()) }
            })
        });
        end
    }
}

/// Those of the goals in `set` that pass a test. A set has a bit for each goal.
#[inline]
fn those(goals: &[Goal], set: u64, mut test: impl FnMut(&Goal) -> bool) -> u64 {
    let members = goals.iter().zip(0..).filter(|&(_, bit)| set >> bit & 1 == 1);
    members.fold(0, |passed, (goal, bit)| passed | u64::from(test(goal)) << bit)
}

#[derive(Default)]
pub(super) struct Detours {
    pub(super) credit: Credit,
    goals: Vec<Goal>,
    /// In order of rank.
    entrances: Vec<(Rank, Leg)>,
    walks: Walks,
}

impl Detours {
    /// Drops the last children of a pattern with the frequent `legs`, as far as they are proved to have no closed
    /// descendant. Each of the `perfect` legs comes with the number of children that it spares.
    pub(super) fn prune(
        &mut self,
        code: &Code,
        (legs, perfect): (&[Leg], &[(usize, Leg)]),
        children: &mut Vec<Leg>,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let (alphabet, room) = (context.alphabet, context.bounds.room(code.state().vertices));
        // A small, common pattern has many embeddings to walk from, and the proof mostly fails.
        if self.credit.steps() == 0 || code.edge_count() < 16 && perfect[0].1.support > 16 {
            return Ok(());
        }
        let goal =
            |&(spared, leg): &(usize, Leg)| Goal { sources: code.sources(&leg), kind: leg.kind, spared };
        self.goals.clear();
        self.goals.extend(perfect.iter().take(64).map(goal));
        self.prune_by_bridges(children, context)?;
        let mut set = those(&self.goals, u64::MAX, |goal| goal.spared < children.len());
        if set == 0 {
            return Ok(());
        }

        let is_entrance =
            |leg: &&Leg| !leg.is_closing() && alphabet.in_ring(leg.kind) && code.is_open(leg, alphabet);
        self.entrances.clear();
        self.entrances
            .extend(legs.iter().rev().filter(is_entrance).map(|leg| (code.rank(leg, alphabet), *leg)));
        self.entrances.sort_unstable_by_key(|&(rank, _)| rank);
        // A child leaves aside each leg of a lower rank, so it has all the entrances of the later children, and more.
        while let Some(child) = children.last().filter(|_| set != 0) {
            let lowest = code.rank(child, alphabet);
            (self.walks.steps, self.walks.most_steps) = (0, self.credit.steps());
            while let Some((_, entrance)) = self.entrances.pop_if(|(rank, _)| set != 0 && *rank >= lowest) {
                set = self.unharmed(set, &entrance, room, context)?;
            }
            self.credit.add_proof(self.walks.steps, set != 0);
            children.pop_if(|_| set != 0);
            set = those(&self.goals, set, |goal| goal.spared < children.len());
        }
        Ok(())
    }

    /// Cuts by the goals that lie on no ring in any embedding, although their kind does elsewhere.
    fn prune_by_bridges(&mut self, children: &mut Vec<Leg>, context: &mut Context<'_>) -> Result<()> {
        let (mut set, mut steps) = (u64::MAX, 0);
        let _ = context.counter.each_embedding(0, |at| {
            set = those(&self.goals, set, |goal| goal.end(&at).is_some_and(|end| end.is_bridge));
            steps += 1;
            if set == 0 { Break(()) } else { Continue(()) }
        })?;
        self.credit.add_proof(steps, set != 0);
        for (goal, bit) in self.goals.iter().zip(0..) {
            children.truncate(if set >> bit & 1 == 1 { goal.spared } else { usize::MAX });
        }
        Ok(())
    }

    /// Those of the goals in `set` that are proved safe from the detours of at most `room` vertices that
    /// start with `entrance`.
    fn unharmed(
        &mut self,
        mut set: u64,
        entrance: &Leg,
        room: usize,
        context: &mut Context<'_>,
    ) -> Result<u64> {
        let (goals, walks) = (&self.goals[..], &mut self.walks);
        if !walks.start(entrance, context)? {
            return Ok(0);
        }
        for _ in 0..room {
            if set == 0 || !walks.has_live_path(context.support) {
                break;
            }
            let touch = move |at: &Embedding<'_>, vertex, place, kind| {
                let all = those(goals, set, |goal| goal.kind == kind && goal.sources.contains(&place));
                Arrivals {
                    some: those(goals, all, |goal| goal.end(at).is_some_and(|end| end.vertex == vertex)),
                    all,
                }
            };
            let Some(paths) = walks.grow(touch, context)? else { return Ok(0) };
            set = paths.fold(set, |safe, arrivals| safe & (!arrivals.some | arrivals.all));
        }
        Ok(set)
    }
}
