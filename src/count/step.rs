//! Legs, and the plan of one refinement. The steps from a root to a pattern are its matching plan.

use std::ops::Range;

use hashbrown::HashMap;

use super::index::{Alphabet, DENSE_KINDS, FOCUS, KindId};
use super::isa::bits;
use super::page::Layout;
use super::tally::Tally;

const NEW_VERTEX: u32 = u32::MAX;

/// A frequent refinement of a pattern: an edge to a new vertex, or a closing between two old ones.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Leg {
    /// The pattern vertex that the edge leaves; of a closing, the later one. Either end may stand for all of a run of
    /// final twins.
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

    #[inline]
    fn edge(&self) -> (u32, u32, KindId) {
        (self.from, self.to, self.kind)
    }
}

/// Some legs of one pattern. It has room for those with the first 64 bits, and ignores others.
#[derive(Clone, Copy, Default)]
pub(crate) struct LegSet(pub(super) u64);

impl LegSet {
    #[inline]
    pub(crate) fn insert_if(&mut self, is_member: bool, leg: &Leg) {
        self.0 |= u64::from(is_member).checked_shl(leg.bit).unwrap_or(0);
    }
}

/// An earlier leaf that grew from the same vertex as a new one, by the same kind of edge. The two can trade places,
/// so one order is enough.
#[derive(Clone, Copy)]
pub(crate) enum Twin {
    /// Neither will get a branch. They may get closings, so both orders stay where they lie on rings.
    Unbranched(u32),
    /// It is the vertex just before the new one, and neither will get any edge. From then on they share their legs:
    /// a row has such a leg if any of the twins has it there, and the leg cannot be taken.
    Final(u32),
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
    /// Whether their bits ascend, so that each is its place in `kept`.
    ascends: bool,
    /// Whether they are all the frequent legs of the step that now precedes this one.
    pub(super) keeps_all: bool,
    /// How many frequent legs this step has listed.
    listed: usize,
    pub(super) dense_kinds: u32,
    pub(super) finds_closings: bool,
    /// Whether its count in the focus may be cut short by the counter's `Lookout`.
    pub(super) has_lookout: bool,
    /// Set if a count of it has left out rows, so that it cannot be refined.
    pub(super) is_cut_short: bool,
    pub(super) twin: Option<Twin>,
    /// The runs of final twins in the pattern.
    runs: Vec<Range<u32>>,
    /// If the new vertex is a final twin, the bits of its free arcs, each with the bit of the leg that it shares.
    pub(super) shared: Vec<(u32, u32)>,
    /// The bits that every row counted so far has.
    pub(super) perfect: Vec<u64>,
    /// The last stratum of the index that it has counted, or is counting.
    pub(super) stratum: usize,
    /// The support of each bit and of the pattern itself, in the strata of the complement up to that one.
    pub(super) complement: Vec<u32>,
    pub(super) complement_graphs: u32,
    /// Set once the pattern has no refinement to come but the next one on the trail.
    pub(super) is_spent: bool,
    /// What this place on the trail has taken from the budget. Its vectors keep their room when it is reused.
    pub(super) charged: usize,
    places: Vec<u32>,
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
    pub(super) rival: Option<Rival>,
}

/// A kept leg that loses a free arc.
#[derive(Clone, Copy)]
pub(super) struct Rival {
    pub(super) bit: u32,
    pub(super) local: u32,
    /// The pattern vertices that share it.
    pub(super) first: u32,
    pub(super) end: u32,
}

/// So few legs are found faster by a scan than by hashing.
const SCANNED: usize = 8;

impl Step {
    /// Starts a plan that keeps the legs `keep` of the rows that `parent` makes.
    #[inline]
    pub(super) fn reset(&mut self, leg: Option<Leg>, keep: &[Leg], parent: &Self) {
        // Siblings that keep every leg share that part of their plan.
        let keeps_all = keep.len() == parent.listed;
        if !(keeps_all && self.keeps_all) {
            self.keep_legs(keep, parent);
        }
        debug_assert!(self.kept.iter().map(Leg::edge).eq(keep.iter().map(Leg::edge)));
        (self.leg, self.keeps_all) = (leg, keeps_all);
        debug_assert!(!parent.is_cut_short, "a leg is taken that was said to be of no interest");
        (self.dense_kinds, self.twin, self.is_spent) = (0, None, false);
        self.has_lookout = false;
        (self.stratum, self.complement_graphs) = (FOCUS, 0);
        self.complement.clear();
        self.runs.clone_from(&parent.runs);
        self.shared.clear();
        self.met.clear();
        self.contacts.clear();
        if !self.met_bits.is_empty() {
            self.met_bits.clear();
        }
    }

    #[inline]
    fn keep_legs(&mut self, keep: &[Leg], parent: &Self) {
        self.keep.clear();
        self.keep.resize(parent.layout.words, 0);
        self.kept.clear();
        let (mut next, mut ascends) = (0, true);
        self.kept.extend(keep.iter().enumerate().map(|(place, &leg)| {
            self.keep[leg.bit as usize / 64] |= 1 << (leg.bit % 64);
            (next, ascends) = (leg.bit + 1, ascends & (leg.bit >= next));
            Leg { bit: place as u32, ..leg }
        }));
        self.ascends = ascends;
        if !ascends {
            self.renumber(keep);
        }
    }

    /// Gives the kept legs their new bits, where `keep` is not in the order of the old ones. A table is faster than
    /// counting bits without the instruction for that.
    #[inline]
    fn renumber(&mut self, keep: &[Leg]) {
        self.places.resize(64 * self.keep.len(), 0);
        let mut place = 0;
        for (places, &word) in self.places.chunks_exact_mut(64).zip(&self.keep) {
            for bit in bits(word) {
                (places[bit], place) = (place, place + 1);
            }
        }
        self.kept.iter_mut().zip(keep).for_each(|(new, old)| new.bit = self.places[old.bit as usize]);
    }

    #[inline]
    pub(super) fn add_vertex(&mut self, label: u32, alphabet: &Alphabet) {
        let kinds = alphabet.kinds_from(label);
        (self.label, self.first_kind) = (label, kinds.start);
        self.dense_kinds = DENSE_KINDS.min(kinds.end - kinds.start);
    }

    /// Gives the new vertex a twin.
    #[inline]
    pub(super) fn add_twin(&mut self, twin: Twin) {
        self.twin = Some(twin);
        let Twin::Final(earlier) = twin else { return };
        let first = self.runs.pop_if(|run| run.contains(&earlier)).map_or(earlier, |run| run.start);
        self.runs.push(first..earlier + 2);
        for index in 0..self.kept.len() {
            let leg = self.kept[index];
            if leg.from == first && !leg.is_closing() {
                let own = self.free_bit(leg.kind.0 - self.first_kind);
                self.shared.push((own as u32, leg.bit));
            }
        }
    }

    /// The pattern vertices that share their legs with one.
    fn run_of(&self, place: u32) -> Range<u32> {
        self.runs.iter().find(|run| run.contains(&place)).cloned().unwrap_or(place..place + 1)
    }

    #[inline]
    pub(super) fn complement_support(&self, leg: &Leg) -> u32 {
        self.complement.get(leg.bit as usize).copied().unwrap_or(0)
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
        let (Range { start: first, end }, own) =
            (self.run_of(place as u32), self.run_of(self.vertices as u32 - 1));
        let rival = self.kept.iter().find(|leg| leg.edge() == (first, NEW_VERTEX, back));
        let rival = rival.map(|leg| Rival { bit: leg.bit, local: alphabet.kind(back).local, first, end });
        let is_shared = |leg: &&Leg| own.contains(&leg.from) && (leg.to, leg.kind) == (first, kind);
        let shared = if own.len() > 1 { self.kept.iter().find(is_shared) } else { None };
        let closing = match shared {
            Some(leg) => leg.bit,
            None if self.finds_closings => self.meet(first, kind),
            None => u32::MAX,
        };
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
        // What only the complement has cannot be frequent, and gets no bit.
        if self.stratum != FOCUS {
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

    /// One of the first `bits()` legs, without its support. Its place is its bit, unless it is kept and those do not
    /// ascend.
    #[inline(always)]
    pub(super) fn leg_at(&self, place: usize) -> Leg {
        let (own, met) = (self.kept.len(), self.kept.len() + self.dense_kinds as usize);
        if place < own {
            self.kept[place]
        } else if place < met {
            let kind = KindId(self.first_kind + (place - own) as u32);
            Leg { from: self.vertices as u32 - 1, to: NEW_VERTEX, kind, support: 0, bit: place as u32 }
        } else {
            self.met[place - met]
        }
    }

    /// Lists the legs with at least `least` graphs: the kept ones in their given order, then those of the new vertex
    /// in the order of their bits.
    #[inline]
    pub(super) fn frequent_legs(&mut self, tally: &Tally, least: u32, legs: &mut Vec<Leg>) {
        legs.clear();
        let mut first = 0;
        if !self.ascends {
            let counted = self.kept.iter().map(|&leg| Leg { support: tally.support(leg.bit), ..leg });
            legs.extend(counted.filter(|leg| leg.support >= least));
            first = self.kept.len();
        }
        let (own, branches) = (self.kept.len(), !matches!(self.twin, Some(Twin::Final(_))));
        for (word, frequent) in tally.frequent(least).enumerate() {
            for bit in bits(frequent).map(|bit| 64 * word + bit).filter(|&bit| bit >= first) {
                let leg = self.leg_at(bit);
                if branches || bit < own || leg.is_closing() {
                    legs.push(Leg { support: tally.support(leg.bit), ..leg });
                }
            }
        }
        self.listed = legs.len();
    }

    /// Sorts the new vertex's part of those legs: closings by their earlier vertex and edge label, then the others
    /// by kind.
    #[inline]
    pub(super) fn sort_new_legs(&self, alphabet: &Alphabet, legs: &mut [Leg]) {
        let kept = self.kept.len() as u32;
        if legs.last().is_some_and(|leg| leg.bit >= kept + self.dense_kinds) {
            let first = legs.partition_point(|leg| leg.bit < kept);
            let label = |leg: &Leg| if leg.is_closing() { alphabet.kind(leg.kind).edge } else { leg.kind.0 };
            legs[first..].sort_unstable_by_key(|leg| (leg.to, label(leg)));
        }
    }
}
