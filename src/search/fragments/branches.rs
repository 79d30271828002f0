//! Extensions that are perfect up to the choice of embedding for one branch.
//!
//! Let a branch of the pattern hang by a bridge in every embedding. Once the code has left it, nothing else can
//! come to lie beyond that bridge, so embeddings that differ only within the branch have the same future. If each
//! set of such embeddings has one with a certain leg in the branch, no descendant that has left the branch is
//! closed. This settles the many ways in which a part of a ring system fits into the whole.

use std::ops::ControlFlow::{Break, Continue};

use super::code::Code;
use crate::count::{Embedding, KindId, Leg, Neighbour, bits};
use crate::error::Result;
use crate::search::context::Context;

/// The branch that starts at `root`, a vertex of the rightmost path, and so holds all later vertices.
struct Branch {
    root: u32,
    parent: u32,
    kind: KindId,
    /// A bit for each leg that every finished set has, and for each that the current set has.
    common: u64,
    current: u64,
}

impl Branch {
    fn hangs_by_a_bridge(&self, at: &Embedding<'_>) -> bool {
        let root = at.image(self.root);
        let is_it =
            |next: Neighbour| if next.vertex == root && next.is_bridge { Break(()) } else { Continue(()) };
        !at.alphabet.in_ring(self.kind)
            || at.each_neighbour(at.image(self.parent), at.alphabet.kind(self.kind).from, is_it).is_break()
    }
}

#[derive(Default)]
pub(super) struct Branches {
    /// The legs to try.
    pub(super) legs: Vec<Leg>,
    open: Vec<Branch>,
}

impl Branches {
    /// The root of the smallest such branch below the pattern vertex `above`. Embeddings in the complement count
    /// if `in_both` is set.
    pub(super) fn smallest(
        &mut self,
        code: &Code,
        above: u32,
        in_both: bool,
        context: &mut Context<'_>,
    ) -> Result<Option<u32>> {
        let Self { legs, open } = self;
        legs.truncate(64);
        open.clear();
        for (parent, root, kind) in code.rightmost_path().take_while(|&(_, root, _)| root > above) {
            let common = legs.iter().rev().fold(0, |bits, leg| bits << 1 | u64::from(leg.from >= root));
            open.extend((common != 0).then_some(Branch { root, parent, kind, common, current: u64::MAX }));
        }
        let Some(deepest) = open.first().map(|branch| branch.root) else { return Ok(None) };
        // While no set lacks a leg that is wanted, an embedding with all of them changes nothing.
        let (mut wanted, mut is_level) = (0u64, false);
        // Embeddings come in lexicographic order, so each set is a run.
        let _ = context.counter.each_embedding(0, |at| {
            if !at.in_focus && !in_both {
                return Break(());
            }
            if is_level && bits(wanted).all(|bit| at.has(&legs[bit])) {
                return Continue(());
            }
            let shared = at.shared(deepest + 1);
            let has = legs.iter().rev().fold(0, |bits, leg| bits << 1 | u64::from(at.has(leg)));
            open.retain_mut(|branch| {
                let is_new_set = shared <= branch.root;
                if is_new_set {
                    branch.common &= std::mem::take(&mut branch.current);
                }
                branch.current |= has;
                branch.common != 0 && (!is_new_set || branch.hangs_by_a_bridge(&at))
            });
            wanted = open.iter().fold(0, |all, branch| all | branch.common);
            is_level = open
                .iter()
                .all(|branch| branch.common & !branch.current == 0 && !at.alphabet.in_ring(branch.kind));
            if open.is_empty() { Break(()) } else { Continue(()) }
        })?;
        Ok(open.iter().find(|branch| branch.common & branch.current != 0).map(|branch| branch.root))
    }
}
