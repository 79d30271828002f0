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

use std::cmp::Reverse;
use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use super::code::{Code, Rank};
use super::credit::Credit;
use super::walks::{Arrivals, Walks};
use crate::count::{Embedding, KindId, Leg, Neighbour, bits};
use crate::error::Result;
use crate::search::context::Context;

/// From so many edges on a pattern is large. A small, common one has many embeddings to walk from, and its proofs
/// mostly fail.
const LARGE: usize = 16;
/// The most vertices of a *pocket*: all the free vertices that ring edges join to `w`. Only entrances to it can start
/// a detour, which spares the walks through the rest of a ring system.
const POCKET: usize = 12;

/// A perfect leg, which leaves any of the pattern vertices `sources`, and how many of the first children may take it.
struct Goal {
    sources: Range<u32>,
    kind: KindId,
    spared: usize,
}

impl Goal {
    /// Its `w` in an embedding. Any free end will do, and one behind a bridge is out of reach.
    fn end(&self, at: &Embedding<'_>) -> Option<Neighbour> {
        let end_of = |source| at.end_of(source, self.kind, |vertex| at.place(vertex).is_none());
        self.sources.clone().filter_map(end_of).max_by_key(|end| end.is_bridge)
    }
}

/// Those of the goals in `set` that pass a test. A set has a bit for each goal.
#[inline]
fn those(goals: &[Goal], set: u64, mut test: impl FnMut(&Goal) -> bool) -> u64 {
    let members = goals.iter().zip(0..).filter(|&(_, bit)| set >> bit & 1 == 1);
    members.fold(0, |passed, (goal, bit)| passed | u64::from(test(goal)) << bit)
}

/// Adds to `pocket` the free vertices that ring edges join to it, and shows `touch` each such edge that leaves the
/// pattern, as its vertex and kind. False if they are more than `most`.
#[inline]
fn flood(
    pocket: &mut Vec<Neighbour>,
    most: usize,
    at: &Embedding<'_>,
    mut touch: impl FnMut(u32, KindId),
) -> bool {
    let mut done = 0;
    while let Some(&Neighbour { vertex, kind, .. }) = pocket.get(done).filter(|_| pocket.len() <= most) {
        let _ = at.each_neighbour(vertex, at.alphabet.kind(kind).to, |next| {
            if !next.is_bridge && pocket.iter().all(|known| known.vertex != next.vertex) {
                match at.place(next.vertex) {
                    Some(place) => touch(place, at.alphabet.kind(next.kind).back),
                    None => pocket.push(next),
                }
            }
            if pocket.len() > most { Break(()) } else { Continue(()) }
        });
        done += 1;
    }
    pocket.len() <= most
}

#[derive(Clone, Copy)]
struct Entrance {
    leg: Leg,
    rank: Rank,
    /// The goals whose pocket it leads to in some embedding.
    pockets: u64,
}

#[derive(Default)]
pub(super) struct Detours {
    pub(super) credit: Credit,
    goals: Vec<Goal>,
    /// From the highest rank down.
    entrances: Vec<Entrance>,
    pocket: Vec<Neighbour>,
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
        let (alphabet, is_large) = (context.alphabet, code.edge_count() >= LARGE);
        if self.credit.steps() == 0 || !is_large && perfect[0].1.support > 16 {
            return Ok(());
        }
        let goal =
            |&(spared, leg): &(usize, Leg)| Goal { sources: code.sources(&leg), kind: leg.kind, spared };
        self.goals.clear();
        self.goals.extend(perfect.iter().take(64).map(goal));
        let is_entrance =
            |leg: &&Leg| !leg.is_closing() && alphabet.in_ring(leg.kind) && code.is_open(leg, alphabet);
        let entrance = |&leg: &Leg| Entrance { leg, rank: code.rank(&leg, alphabet), pockets: 0 };
        self.entrances.clear();
        self.entrances.extend(legs.iter().filter(is_entrance).map(entrance));
        self.entrances.sort_unstable_by_key(|entrance| Reverse(entrance.rank));

        // The goal that spares the fewest children often leaves nothing to the others.
        let best =
            self.goals.iter().zip(0..).min_by_key(|(goal, _)| goal.spared).map_or(0, |(_, bit)| 1 << bit);
        let mut enclosed = 0;
        for set in [best, !best] {
            let set = those(&self.goals, set, |goal| goal.spared < children.len());
            if set != 0 {
                let set = self.find_pockets(set, if is_large { POCKET } else { 0 }, context)?;
                self.cut(set, code, children, context)?;
                enclosed |= set;
            }
        }
        self.entrances.iter_mut().for_each(|entrance| entrance.pockets = u64::MAX);
        self.cut(!enclosed, code, children, context)
    }

    /// Those of the goals in `set` that have a pocket of at most `most` vertices in every embedding. Behind a bridge it
    /// is empty.
    fn find_pockets(&mut self, mut set: u64, most: usize, context: &mut Context<'_>) -> Result<u64> {
        let Self { goals, entrances, pocket, credit, .. } = self;
        let mut steps = 0;
        let _ = context.counter.each_embedding(0, |at| {
            for bit in bits(set) {
                pocket.clear();
                pocket.extend(goals[bit].end(&at).filter(|end| !end.is_bridge));
                let touch = |place, kind| {
                    let touched =
                        entrances.iter_mut().find(|other| (other.leg.from, other.leg.kind) == (place, kind));
                    touched.into_iter().for_each(|entrance| entrance.pockets |= 1 << bit);
                };
                set ^= u64::from(!flood(pocket, most, &at, touch)) << bit;
                steps += 1 + pocket.len() as u64;
            }
            if set == 0 { Break(()) } else { Continue(()) }
        })?;
        credit.add_proof(steps, set != 0);
        Ok(set)
    }

    /// Drops children from the last, while they leave aside a goal in `set` that none of their entrances harms.
    fn cut(
        &mut self,
        mut set: u64,
        code: &Code,
        children: &mut Vec<Leg>,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let (room, mut next) = (context.bounds.room(code.state().vertices), 0);
        while let Some(child) = children.last() {
            set = those(&self.goals, set, |goal| goal.spared < children.len());
            let lowest = code.rank(child, context.alphabet);
            (self.walks.steps, self.walks.most_steps) = (0, self.credit.steps());
            // A child leaves aside each leg of a lower rank, so it has the entrances of the later children, and more.
            while let Some(&entrance) = self.entrances.get(next).filter(|entrance| entrance.rank >= lowest) {
                if set & entrance.pockets != 0 {
                    set &= !entrance.pockets
                        | self.unharmed(set & entrance.pockets, &entrance.leg, room, context)?;
                }
                next += 1;
            }
            self.credit.add_proof(self.walks.steps, set != 0);
            if set == 0 {
                break;
            }
            children.pop();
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
