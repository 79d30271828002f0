//! Cuts a count short once the pattern is sure to have no child.
//!
//! A search for closed patterns keeps every frequent leg, though it may take few. When none of those can be frequent
//! any more, the rows are of no further use, and all that is left to learn is whether some leg reaches a bar. For
//! that a graph need only be followed until it has shown each leg that still can.

use super::index::Alphabet;
use super::step::{Leg, Step};
use super::tally::Tally;

/// Which legs of a refinement matter to the search.
pub(crate) struct Interest<F> {
    /// False for a leg that cannot make a child. It is not asked about the new vertex's closings.
    pub(crate) may_take: F,
    /// False if no leg of the new vertex can make a child.
    pub(crate) may_go_on: bool,
    /// If there is no child, legs with less support may be left out, or listed with too little.
    pub(crate) bar: u32,
}

/// What the rest of a count can still tell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prospect {
    /// The pattern may have a child.
    Children,
    /// It has none, but a leg may reach the bar.
    Bar,
    /// The same, and the last graph has shown all such legs.
    BarInLaterGraphs,
    Nothing,
}

#[derive(Default)]
pub(super) struct Lookout {
    /// A bit for each leg that may make a child. The legs that the count has yet to meet are all like `rest`.
    wanted: Vec<u64>,
    rest: u64,
    bar: u32,
}

impl Lookout {
    /// Gets ready for the count of a step that takes `leg`.
    pub(super) fn reset(
        &mut self,
        (step, leg): (&Step, &Leg),
        interest: Interest<impl Fn(&Leg) -> bool>,
        alphabet: &Alphabet,
    ) {
        let goes_on = interest.may_go_on && !leg.is_closing() && alphabet.leads_on(leg.kind);
        let may_meet = || {
            alphabet.in_ring(leg.kind) || alphabet.kinds_from(step.label).len() > step.dense_kinds as usize
        };
        (self.rest, self.bar) = (if goes_on && may_meet() { u64::MAX } else { 0 }, interest.bar);
        self.wanted.clear();
        self.wanted.resize(step.bits().div_ceil(64), self.rest);
        for leg in (0..step.bits()).map(|place| step.leg_at(place)) {
            let bit = leg.bit as usize;
            let is_wanted = (goes_on || bit < step.kept.len()) && (interest.may_take)(&leg);
            self.wanted[bit / 64] ^= ((self.rest & 1) ^ u64::from(is_wanted)) << (bit % 64);
        }
    }

    /// Whether a leg that makes a child may come to have `least` graphs. `unseen` graphs hold the pattern and have no
    /// row in the tally yet.
    #[inline(always)]
    pub(super) fn may_have_child(&self, tally: &Tally, unseen: u32, least: u32) -> bool {
        let wanted = self.wanted.iter().chain(std::iter::repeat(&self.rest));
        self.rest != 0 && may_be_met(least, unseen)
            || tally.may_reach(least, unseen).zip(wanted).any(|(legs, wanted)| legs & wanted != 0)
    }

    /// The prospect of a pattern that has no child.
    #[inline(always)]
    pub(super) fn without_child(&self, tally: &Tally, unseen: u32) -> Prospect {
        let (mut alive, mut missed) = (0, 0);
        for (legs, shown) in tally.may_reach(self.bar, unseen).zip(tally.in_last_graph()) {
            (alive, missed) = (alive | legs, missed | legs & !shown);
        }
        match (alive, missed) {
            _ if may_be_met(self.bar, unseen) => Prospect::Bar,
            (0, _) => Prospect::Nothing,
            (_, 0) => Prospect::BarInLaterGraphs,
            _ => Prospect::Bar,
        }
    }
}

/// Whether a leg that no row has shown, and that may have no bit yet, can still come to have `least` graphs.
#[inline(always)]
fn may_be_met(least: u32, unseen: u32) -> bool {
    unseen + 1 >= least
}
