//! Whether a pattern is closed or maximal.
//!
//! A supergraph holds a least one: the pattern with one more edge, or, among whole rings, with one more bridge,
//! closing or *ear* (a path of ring edges that returns to the pattern). Only those need to be counted.

use crate::count::Leg;
use crate::error::Result;
use crate::search::context::Context;

/// The supports that a supergraph needs to displace a pattern.
#[derive(Clone, Copy)]
pub(super) enum Bar {
    Frequent,
    /// This one in the focus, and the pattern's own in the complement.
    Equal(u32),
}

impl Bar {
    /// Adds to `out` those legs of the current pattern that clear the bar, each with the pattern's depth. The
    /// complement is counted only if one clears it in the focus.
    #[inline]
    fn clearing(self, legs: &[Leg], out: &mut Vec<(usize, Leg)>, context: &mut Context<'_>) -> Result<()> {
        for leg in legs {
            let clears = match self {
                Self::Frequent => true,
                Self::Equal(focus) => leg.support == focus && context.counter.keeps_complement(leg)?,
            };
            out.extend(clears.then_some((context.counter.depth(), *leg)));
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Judge {
    pending: Vec<(usize, Leg)>,
    legs: Vec<Leg>,
}

impl Judge {
    /// Whether the current pattern, with all its frequent `legs`, has a supergraph that clears the bar.
    #[inline]
    pub(super) fn is_displaced(
        &mut self,
        legs: &[Leg],
        vertices: usize,
        bar: Bar,
        context: &mut Context<'_>,
    ) -> Result<bool> {
        let (alphabet, depth) = (context.alphabet, context.counter.depth());
        self.pending.clear();
        bar.clearing(legs, &mut self.pending, context)?;
        let mut found =
            self.pending.iter().any(|(_, leg)| leg.is_closing() || !alphabet.kind(leg.kind).is_ring);
        while let Some((at, leg)) = self.pending.pop().filter(|_| !found) {
            context.counter.back_to(at);
            context.counter.probe(&leg, &mut self.legs)?;
            self.legs.retain(|leg| {
                alphabet.kind(leg.kind).is_ring && leg.closes_to().is_none_or(|to| (to as usize) < vertices)
            });
            let before = self.pending.len();
            bar.clearing(&self.legs, &mut self.pending, context)?;
            found = self.pending[before..].iter().any(|(_, leg)| leg.is_closing());
            context.stop.check()?;
        }
        context.counter.back_to(depth);
        Ok(found)
    }
}
