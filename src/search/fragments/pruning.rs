//! Perfect-extension pruning. If every embedding of a pattern has a leg, a descendant that leaves the leg aside for
//! good has a supergraph with the same supports, and is neither closed nor maximal. That holds as it stands for
//! closings and bridges; `detours` proves it for ring edges, and `branches` weakens "every".

use super::branches::Branches;
use super::code::{Code, FIRST_BRIDGE, forward_rank};
use super::detours::Walker;
use crate::count::{Alphabet, Leg};
use crate::error::Result;
use crate::search::context::Context;

#[derive(Default)]
pub(super) struct Pruner {
    /// The perfect legs that may lie on a ring, each with the number of children that it spares.
    on_rings: Vec<(usize, Leg)>,
    walker: Walker,
    branches: Branches,
}

impl Pruner {
    /// Drops children, which are in order of rank, of the current pattern. `legs` are all its frequent legs.
    /// Unless `in_both` is set, only the focus counts: enough to stay frequent.
    #[inline]
    pub(super) fn prune(
        &mut self,
        code: &Code,
        legs: &[Leg],
        (support, in_both): (u32, bool),
        children: &mut Vec<Leg>,
        context: &mut Context<'_>,
    ) -> Result<()> {
        let (alphabet, everywhere) = (context.alphabet, &mut self.branches.legs);
        everywhere.clear();
        if children.is_empty() {
            return Ok(());
        }
        for leg in legs.iter().filter(|leg| leg.support == support) {
            if !in_both || context.counter.keeps_complement(leg)? {
                everywhere.push(*leg);
            }
        }
        if everywhere.is_empty() {
            return Ok(());
        }
        self.on_rings.clear();
        for leg in everywhere.iter().filter(|leg| context.counter.is_perfect(leg)) {
            let spared = spared_by(leg, code, children, alphabet);
            if leg.is_closing() || !(alphabet.in_ring(leg.kind) || alphabet.kind(leg.kind).is_ring) {
                children.truncate(spared);
            } else {
                self.on_rings.push((spared, *leg));
            }
        }

        self.on_rings.sort_by_key(|&(spared, _)| spared);
        for &(spared, leg) in &self.on_rings {
            // The children that are cut leave the rightmost path where the first of them does, or above.
            let Some(first_cut) = children.get(spared) else { break };
            let may_leave = |vertex, kind| {
                (first_cut.is_closing() || vertex <= first_cut.from)
                    && (vertex, kind) != (leg.from, leg.kind)
                    && code.may_leave(vertex, kind, alphabet)
            };
            self.walker.sources = code.sources(&leg);
            let is_proved = if alphabet.kind(leg.kind).is_ring {
                self.walker.has_perfect_ear(&leg, context)?
            } else {
                // A small, common pattern has many embeddings to walk from, and the proof mostly fails.
                (code.edge_count() >= 16 || support <= 16) && self.walker.is_safe(&leg, may_leave, context)?
            };
            if is_proved {
                children.truncate(spared);
            }
        }

        // Among whole rings, a pattern with one more ring edge is no fragment.
        everywhere.retain(|leg| leg.is_closing() || !alphabet.kind(leg.kind).is_ring);
        let Some(highest) = children.last().map(|child| child.from) else { return Ok(()) };
        if let Some(root) = self.branches.smallest(code, highest, in_both, context)? {
            children.retain(|child| child.from >= root);
        }
        Ok(())
    }
}

/// How many of the first children may still take a perfect leg, themselves or in a descendant. Among whole
/// rings, an ear is safe from detours only when its ring system can get no further edge.
#[inline]
fn spared_by(leg: &Leg, code: &Code, children: &[Leg], alphabet: &Alphabet) -> usize {
    let (is_open, last) = if alphabet.kind(leg.kind).is_ring && !leg.is_closing() {
        let system = code.vertices[leg.from as usize].system;
        (code.may_add_to(system), forward_rank(system, FIRST_BRIDGE - 1))
    } else {
        (code.is_open(leg, alphabet), code.rank(leg, alphabet))
    };
    if is_open { children.partition_point(|child| code.rank(child, alphabet) <= last) } else { 0 }
}
