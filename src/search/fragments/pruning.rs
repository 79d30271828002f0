//! Perfect-extension pruning. If every embedding of a pattern has a leg, a descendant that leaves the leg aside for
//! good has a supergraph with the same supports, and is neither closed nor maximal. That holds as it stands for
//! closings and bridges; `detours` and `ears` prove it for ring edges, and `branches` weakens "every".

use super::branches::Branches;
use super::code::{Code, FIRST_BRIDGE, forward_rank};
use super::detours::Detours;
use super::ears::Ears;
use crate::count::{Alphabet, Leg, LegSet};
use crate::error::Result;
use crate::search::context::Context;

#[derive(Default)]
pub(super) struct Pruner {
    /// The perfect legs that may lie on a ring, each with the number of children that it spares.
    on_rings: Vec<(usize, Leg)>,
    pub(super) detours: Detours,
    ears: Ears,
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
            if lasts(leg, alphabet) {
                children.truncate(spared);
            } else if spared < children.len() {
                self.on_rings.push((spared, *leg));
            }
        }
        // Among whole rings, a pattern with one more ring edge is no fragment.
        everywhere.retain(|leg| leg.is_closing() || !alphabet.kind(leg.kind).is_ring);
        self.on_rings.retain(|&(spared, _)| spared < children.len());
        match self.on_rings.first() {
            Some((_, leg)) if alphabet.kind(leg.kind).is_ring => self.prune_by_ears(children, context)?,
            Some(_) => self.detours.prune(code, (legs, &self.on_rings), children, context)?,
            None => {}
        }

        let Some(highest) = children.last().map(|child| child.from) else { return Ok(()) };
        if let Some(root) = self.branches.smallest(code, highest, in_both, context)? {
            children.retain(|child| child.from >= root);
        }
        Ok(())
    }

    fn prune_by_ears(&mut self, children: &mut Vec<Leg>, context: &mut Context<'_>) -> Result<()> {
        self.on_rings.sort_by_key(|&(spared, _)| spared);
        for (spared, leg) in &self.on_rings {
            if self.ears.has_perfect_ear(leg, context)? {
                children.truncate(*spared);
                break;
            }
        }
        Ok(())
    }
}

/// Whether an embedding that has a leg keeps it in each descendant that does not take it.
#[inline]
pub(super) fn lasts(leg: &Leg, alphabet: &Alphabet) -> bool {
    leg.is_closing() || !(alphabet.in_ring(leg.kind) || alphabet.kind(leg.kind).is_ring)
}

/// Drops, before they are counted, the children that will have a perfect leg which they leave aside. The children are
/// in order of rank, and all leave aside the legs in `passed`, which last.
#[inline]
pub(super) fn prune_ahead(mut passed: LegSet, in_both: bool, children: &mut Vec<Leg>, context: &Context<'_>) {
    children.retain(|child| {
        let is_displaced = context.counter.implies(child, passed, in_both);
        passed.insert_if(lasts(child, context.alphabet), child);
        !is_displaced
    });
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
