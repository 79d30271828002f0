//! Legs, and the plan of one refinement. The steps from a root to a pattern are its matching plan.

use hashbrown::HashMap;

use super::index::{Alphabet, DENSE_KINDS, KindId};
use super::page::Layout;

const NEW_VERTEX: u32 = u32::MAX;

/// A frequent refinement of a pattern: an edge to a new vertex, or a closing between two old ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leg {
    /// The pattern vertex that the edge leaves; of a closing, the later one.
    pub(crate) from: u32,
    to: u32,
    pub(crate) kind: KindId,
    /// The support of the refined pattern.
    pub(crate) support: u32,
    /// Its place among the leg bits of the pattern's rows.
    pub(super) bit: u32,
}

impl Leg {
    /// Whether its bit is set.
    #[inline]
    pub(super) fn is_in(&self, words: &[u64]) -> bool {
        words[self.bit as usize / 64] >> (self.bit % 64) & 1 == 1
    }

    /// The earlier vertex, if this is a closing.
    #[inline]
    pub(crate) fn closes_to(&self) -> Option<u32> {
        (self.to != NEW_VERTEX).then_some(self.to)
    }

    #[inline]
    pub(crate) fn is_closing(&self) -> bool {
        self.to != NEW_VERTEX
    }
}

/// What turns the rows of a pattern into those of a refinement.
///
/// The new rows' bits are: the legs kept from the parent, in their old order; the dense kinds of the new
/// vertex; then its closings and its other kinds, in the order in which they are met.
#[derive(Clone, Default)]
pub(super) struct Step {
    /// The leg that is taken; `None` for a root.
    pub(super) leg: Option<Leg>,
    /// The label of the new vertex, and the first of its kinds.
    pub(super) label: u32,
    pub(super) first_kind: u32,
    /// The pattern vertices after this step.
    pub(super) vertices: usize,
    pub(super) layout: Layout,
    /// The parent's bits that are kept.
    pub(super) keep: Vec<u64>,
    /// The kept legs, with their new bits.
    pub(super) kept: Vec<Leg>,
    pub(super) dense_kinds: u32,
    pub(super) finds_closings: bool,
    /// A leaf of the pattern that the new vertex can trade places with; see `Wants::twin`.
    pub(super) twin: Option<u32>,
    /// The bits that every row counted so far has.
    pub(super) perfect: Vec<u64>,
    /// Set once the complement is being counted. What only it has cannot be frequent, and gets no bit.
    pub(super) is_frozen: bool,
    /// The support in the complement, by bit.
    pub(super) complement: Vec<u32>,
    /// What this place on the trail has taken from the budget. Its vectors keep their room when it is reused.
    pub(super) charged: usize,
    met: Vec<Leg>,
    /// The bit of each leg in `met` past the first `SCANNED`.
    met_bits: HashMap<(u32, KindId), u32>,
    /// The last contact with each pattern vertex. The next is nearly always of the same kind.
    contacts: Vec<Contact>,
}

/// An edge from the new vertex back into the embedding.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    local: u32,
    /// The bit of the closing; past every row if closings are not wanted.
    pub(super) closing: u32,
    /// The bit and the local kind of the kept leg that loses a free arc.
    pub(super) rival: Option<(u32, u32)>,
}

/// So few legs are found faster by a scan than by hashing.
const SCANNED: usize = 8;

impl Step {
    /// Starts a plan that keeps the legs `keep` of rows with `parent_words` words.
    #[inline]
    pub(super) fn reset(&mut self, leg: Option<Leg>, keep: &[Leg], parent_words: usize) {
        self.leg = leg;
        self.keep.clear();
        self.keep.resize(parent_words, 0);
        keep.iter().for_each(|leg| self.keep[leg.bit as usize / 64] |= 1 << (leg.bit % 64));
        self.kept.clear();
        self.kept.extend(keep.iter().map(|&leg| {
            let (before, word) = self.keep.split_at(leg.bit as usize / 64);
            let below = word[0] & !(u64::MAX << (leg.bit % 64));
            Leg { bit: before.iter().fold(below.count_ones(), |bits, word| bits + word.count_ones()), ..leg }
        }));
        (self.dense_kinds, self.is_frozen) = (0, false);
        self.met.clear();
        self.contacts.clear();
        if !self.met_bits.is_empty() {
            self.met_bits.clear();
        }
    }

    #[inline]
    pub(super) fn add_vertex(&mut self, label: u32, alphabet: &Alphabet) {
        let kinds = alphabet.kinds_from(label);
        (self.label, self.first_kind) = (label, kinds.start);
        self.dense_kinds = DENSE_KINDS.min(kinds.end - kinds.start);
    }

    /// The bits given out so far. If the rows have fewer, they must be made again with more words.
    #[inline(always)]
    pub(super) fn bits(&self) -> usize {
        self.kept.len() + self.dense_kinds as usize + self.met.len()
    }

    /// About the memory that the legs of this step take, here and in the node that the search makes of them.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        6 * size_of::<Leg>() * self.bits() + 2 * size_of_val(&self.contacts[..])
    }

    /// The bit of a leg from the new vertex to a free one.
    #[inline(always)]
    pub(super) fn free_bit(&mut self, local: u32) -> usize {
        if local < DENSE_KINDS {
            self.kept.len() + local as usize
        } else {
            self.meet(NEW_VERTEX, KindId(self.first_kind + local)) as usize
        }
    }

    /// What an edge from the new vertex to the pattern vertex `place` does to a row's bits.
    #[inline(always)]
    pub(super) fn contact(&mut self, place: usize, local: u32, alphabet: &Alphabet) -> Contact {
        match self.contacts.get(place) {
            Some(&contact) if contact.local == local => contact,
            _ => self.new_contact(place, local, alphabet),
        }
    }

    #[cold]
    fn new_contact(&mut self, place: usize, local: u32, alphabet: &Alphabet) -> Contact {
        let kind = KindId(self.first_kind + local);
        let back = alphabet.kind(kind).back;
        let rival =
            self.kept.iter().find(|leg| (leg.from, leg.to, leg.kind) == (place as u32, NEW_VERTEX, back));
        let rival = rival.map(|leg| (leg.bit, alphabet.kind(back).local));
        let closing = if self.finds_closings { self.meet(place as u32, kind) } else { u32::MAX };
        if self.contacts.len() <= place {
            self.contacts.resize(place + 1, Contact { local: u32::MAX, closing, rival });
        }
        self.contacts[place] = Contact { local, closing, rival };
        self.contacts[place]
    }

    fn meet(&mut self, to: u32, kind: KindId) -> u32 {
        if let Some(leg) = self.met.iter().take(SCANNED).find(|leg| leg.to == to && leg.kind == kind) {
            return leg.bit;
        }
        if self.is_frozen {
            return self.met_bits.get(&(to, kind)).copied().unwrap_or(u32::MAX);
        }
        let fresh = self.bits() as u32;
        let bit =
            if self.met.len() < SCANNED { fresh } else { *self.met_bits.entry((to, kind)).or_insert(fresh) };
        if bit == fresh {
            self.met.push(Leg { from: self.vertices as u32 - 1, to, kind, support: 0, bit });
        }
        bit
    }

    /// Lists the legs with at least `least` graphs: the kept ones in their given order, the new closings by
    /// their earlier vertex and edge label, then the other legs of the new vertex by kind.
    #[inline]
    pub(super) fn frequent_legs(
        &self,
        support: impl Fn(u32) -> u32,
        least: u32,
        alphabet: &Alphabet,
        legs: &mut Vec<Leg>,
    ) {
        let mut consider = |leg: Leg| {
            let support = support(leg.bit);
            if support >= least {
                legs.push(Leg { support, ..leg });
            }
            legs.len()
        };
        let kept = self.kept.iter().fold(0, |_, &leg| consider(leg));
        let met = self.met.iter().fold(kept, |_, &leg| consider(leg));
        for local in 0..self.dense_kinds {
            let (kind, bit) = (KindId(self.first_kind + local), self.kept.len() as u32 + local);
            consider(Leg { from: self.vertices as u32 - 1, to: NEW_VERTEX, kind, support: 0, bit });
        }
        if met > kept {
            let label = |leg: &Leg| if leg.is_closing() { alphabet.kind(leg.kind).edge } else { leg.kind.0 };
            legs[kept..].sort_unstable_by_key(|leg| (leg.to, label(leg)));
        }
    }
}
