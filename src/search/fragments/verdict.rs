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
    /// Whether a leg of the current pattern clears it. The complement is counted only if it does in the focus.
    #[inline]
    fn is_cleared(self, leg: &Leg, context: &mut Context<'_>) -> Result<bool> {
        match self {
            Self::Frequent => Ok(true),
            Self::Equal(focus) => Ok(leg.support == focus && context.counter.keeps_complement(leg)?),
        }
    }

    /// Whether one of these legs clears it and completes a supergraph. Those that clear it and only lead round a
    /// ring are added to `pending`, with the depth of the current pattern.
    #[inline]
    fn is_cleared_by(
        self,
        legs: &[Leg],
        pending: &mut Vec<(usize, Leg)>,
        context: &mut Context<'_>,
    ) -> Result<bool> {
        for leg in legs {
            if self.is_cleared(leg, context)? {
                if leg.is_closing() || !context.alphabet.kind(leg.kind).is_ring {
                    return Ok(true);
                }
                pending.push((context.counter.depth(), *leg));
            }
        }
        Ok(false)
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
        let mut found = bar.is_cleared_by(legs, &mut self.pending, context)?;
        while let Some((at, leg)) = self.pending.pop().filter(|_| !found) {
            context.counter.back_to(at);
            context.counter.probe(&leg, &mut self.legs)?;
            self.legs.retain(|leg| {
                alphabet.kind(leg.kind).is_ring && leg.closes_to().is_none_or(|to| (to as usize) < vertices)
            });
            found = bar.is_cleared_by(&self.legs, &mut self.pending, context)?;
            context.stop.check()?;
        }
        context.counter.back_to(depth);
        Ok(found)
    }
}
