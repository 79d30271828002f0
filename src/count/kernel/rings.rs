//! The last pass: corrects the legs of the rows whose new vertex touches the rest of the embedding. Such an
//! edge is a closing, and it is no longer a free arc for either of its ends.

use super::access::{at, borrow, span, span_mut};
use super::{Kernel, put_bits};
use crate::count::index::{EVERY_ARC, SLOTS, Vertex};
use crate::count::isa::{Isa, WINDOW, bits};
use crate::count::page::Page;
use crate::count::step::{Rival, Step};

/// A new row.
struct Row<'a, V> {
    base: usize,
    /// Its map, and what may be read after it.
    map: &'a [V],
    width: usize,
    legs: &'a mut [u64],
}

impl<V> Row<'_, V> {
    #[inline(always)]
    fn drop_leg_unless(&mut self, bit: usize, stays: bool) {
        if let Some(word) = self.legs.get_mut(bit / 64) {
            *word &= !(u64::from(!stays) << (bit % 64));
        }
    }
}

impl<I: Isa> Kernel<'_, I> {
    /// Examines the first `count` suspects, whose new vertex grew from the pattern vertex `parent`.
    #[inline(always)]
    pub(super) fn examine<const SMALL: bool>(
        &self,
        step: &mut Step,
        parent: u32,
        count: usize,
        out: &mut Page,
    ) {
        let (isa, sites, lanes) = (self.isa, &self.part.sites[..], WINDOW / size_of::<I::Vertex>());
        let (words, width) =
            if SMALL { (1, out.layout.width.min(lanes + 1)) } else { (out.layout.words, out.layout.width) };
        let rows = out.rows_mut::<I::Vertex>();
        let own_bits = step.kept.len();
        for &(index, used) in &self.scratch.suspects[..count] {
            let index = index as usize;
            // SAFETY: `write_rows` has just written this row, and a window of padding follows the last map.
            let (mut row, site) = unsafe {
                let (base, map) =
                    (at(rows.graphs, index) as usize, span(rows.maps, index * width, width + lanes));
                (
                    Row { base, map, width, legs: span_mut(rows.legs, index * words, words) },
                    base + at(map, width - 1).index(),
                )
            };
            // SAFETY: the site is from the row's map.
            let slots = unsafe { borrow(sites, site) };
            if slots.is_irregular() {
                self.examine_arc_by_arc(step, parent, &mut row, site);
                continue;
            }
            for slot in bits(used & !isa.equal(&slots.targets, Vertex::NONE, row.map[parent as usize])) {
                let (other, kind) = (slots.targets[slot % SLOTS], slots.tags[slot % SLOTS] & Vertex::KIND);
                row.drop_leg_unless(
                    own_bits + kind.index(),
                    isa.equal(&slots.tags, Vertex::KIND, kind) & EVERY_ARC & !used != 0,
                );
                let place = isa.find(row.map, width - 1, other);
                self.touch(step, &mut row, place, kind);
            }
        }
    }

    #[inline(always)]
    fn examine_arc_by_arc(&self, step: &mut Step, parent: u32, row: &mut Row<'_, I::Vertex>, site: usize) {
        // An irregular site has given its mark as the first two kinds.
        (0..2).for_each(|kind| row.drop_leg_unless(step.kept.len() + kind, false));
        let arcs = self.part.arcs_of(site);
        for (&other, &tag) in arcs.targets.iter().zip(arcs.tags) {
            match self.isa.find(row.map, row.width - 1, other) {
                place if place >= row.width - 1 => {
                    put_bits(row.legs, step.free_bit((tag & Vertex::KIND).into()), 1)
                }
                place if place == parent as usize => {}
                place => self.touch(step, row, place, tag & Vertex::KIND),
            }
        }
    }

    /// Notes an edge of the local kind `kind` from the new vertex to the pattern vertex `place`.
    #[inline(always)]
    fn touch(&self, step: &mut Step, row: &mut Row<'_, I::Vertex>, place: usize, kind: I::Vertex) {
        let contact = step.contact(place, kind.into(), self.alphabet);
        put_bits(row.legs, contact.closing as usize, 1);
        let Some(Rival { bit, local, first, end }) = contact.rival else { return };
        let mut stays = self.has_free_arc(row, first, Vertex::new(local));
        for twin in first + 1..end {
            stays |= self.has_free_arc(row, twin, Vertex::new(local));
        }
        row.drop_leg_unless(bit as usize, stays);
    }

    /// Whether the pattern vertex `place` has an arc of the local kind `kind` that leaves the embedding.
    #[inline(always)]
    fn has_free_arc(&self, row: &Row<'_, I::Vertex>, place: u32, kind: I::Vertex) -> bool {
        let (isa, site) = (self.isa, row.base + row.map[..row.width][place as usize].index());
        // SAFETY: the site is from the row's map.
        let slots = unsafe { borrow(&self.part.sites, site) };
        if !slots.is_hub() {
            let arcs = isa.equal(&slots.tags, Vertex::KIND, kind) & EVERY_ARC;
            return isa.members(row.map, row.width, &slots.targets, arcs) != arcs;
        }
        let arcs = self.part.arcs_of(site);
        // `any` is not inlined here, and would keep every row out of the registers.
        for (&other, &tag) in arcs.targets.iter().zip(arcs.tags) {
            if tag & Vertex::KIND == kind && isa.find(row.map, row.width, other) >= row.width {
                return true;
            }
        }
        false
    }
}
