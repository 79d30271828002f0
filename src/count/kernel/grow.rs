//! The passes of a refinement that adds a vertex.

use super::access::{at, borrow, span_mut};
use super::source::Source;
use super::{Kernel, Progress, Scratch, put_bits};
use crate::count::index::{Arcs, EVERY_ARC, SLOTS, Vertex};
use crate::count::isa::{Isa, bits};
use crate::count::page::Page;
use crate::count::step::{Leg, Step, Twin};

impl<I: Isa> Kernel<'_, I> {
    /// Refines the parent's rows from `next` on, and returns the first that is left. `leg.from` is within the
    /// source's maps, and those of `out` are one longer.
    #[inline(always)]
    pub(super) fn grow<const SMALL: bool>(
        &mut self,
        source: Source<'_, I, SMALL>,
        leg: &Leg,
        step: &mut Step,
        mut next: usize,
        out: &mut Page,
    ) -> (Progress, usize) {
        let (isa, Scratch { selected, targets, parents, suspects }) = (self.isa, &mut *self.scratch);
        if parents.len() < out.capacity + 64 + SLOTS {
            let length = out.capacity + 64 + SLOTS;
            selected.resize(length, (0, 0));
            targets.resize(length, Vertex::NONE);
            parents.resize(length, 0);
            suspects.resize(length, (0, 0));
        }
        while next < source.len {
            let room = out.capacity - out.len;
            let (chosen, end) = isa.enter(
                #[inline(always)]
                || self.select(source, leg, next, room),
            );
            let (count, stopped) = isa.enter(
                #[inline(always)]
                || self.find_extensions(source, leg, step.twin, chosen, room),
            );
            let suspects = isa.enter(
                #[inline(always)]
                || self.write_rows(source, leg, step, count, out),
            );
            if suspects > 0 {
                isa.enter(
                    #[inline(always)]
                    || self.examine::<SMALL>(step, leg.from, suspects, out),
                );
            }
            if !step.shared.is_empty() {
                isa.enter(
                    #[inline(always)]
                    || share_legs::<I::Vertex>(&step.shared, count, out),
                );
            }
            out.len += count;
            if let Some((row, needed)) = stopped {
                return (Progress::Full(needed), row);
            }
            next = end;
        }
        (Progress::Done, next)
    }

    /// Lists the rows from `next` on that have the leg, until they pass `room`. Returns how many they are, and
    /// the first row that was not looked at.
    #[inline(always)]
    fn select<const SMALL: bool>(
        &mut self,
        source: Source<'_, I, SMALL>,
        leg: &Leg,
        next: usize,
        room: usize,
    ) -> (usize, usize) {
        let (sites, from, bit) = (&self.part.sites[..], leg.from as usize, leg.bit);
        let selected = &mut self.scratch.selected[..room + 64];
        let (mut count, mut start, mut wanted) = (0, next / 64 * 64, u64::MAX << (next % 64));
        while start < source.len && count <= room {
            for row in bits(source.select(start, bit) & wanted).map(|bit| start + bit) {
                // SAFETY: `select` gives at most 64 rows, all of the source, and `from` is within their maps.
                unsafe {
                    let site = at(source.rows.graphs, row) as usize + at(source.map(row), from).index();
                    source.isa.prefetch(sites, site);
                    span_mut(selected, count, 1)[0] = (row as u32, site as u32);
                }
                count += 1;
            }
            (start, wanted) = (start + 64, u64::MAX);
        }
        (count, start.min(source.len))
    }

    /// Lists the free arcs that the leg stands for in the `chosen` rows, up to `room`. Returns how many they are,
    /// and the row that did not fit with the room that it needs.
    #[inline(always)]
    fn find_extensions<const SMALL: bool>(
        &mut self,
        source: Source<'_, I, SMALL>,
        leg: &Leg,
        twin: Option<Twin>,
        chosen: usize,
        room: usize,
    ) -> (usize, Option<(usize, usize)>) {
        let (isa, sites) = (source.isa, &self.part.sites[..]);
        let (kind, repeats) =
            (Vertex::new(self.alphabet.kind(leg.kind).local), self.alphabet.repeats(leg.kind));
        let (selected, from) = (&self.scratch.selected[..chosen], leg.from as usize);
        let (targets, parents) =
            (&mut self.scratch.targets[..room + SLOTS], &mut self.scratch.parents[..room + SLOTS]);
        // Twins are stored in the order of their arcs only, if both arcs have this flag.
        let (twin, flag) = match twin {
            Some(Twin::Unbranched(place)) => (Some(place), Vertex::BRIDGE),
            Some(Twin::Final(place)) => (Some(place), Vertex::new(0)),
            None => (None, Vertex::new(0)),
        };
        let mut count = 0;
        for &(row, site) in selected {
            // SAFETY: `select` listed rows of the source, and sites from their maps.
            let (map, slots) = unsafe { (source.map(row as usize), borrow(sites, site as usize)) };
            // SAFETY: the loop ends once `count` passes `room`.
            let (new_targets, new_parents) =
                unsafe { (span_mut(targets, count, SLOTS), span_mut(parents, count, SLOTS)) };
            let twin = twin.map(|twin| map[twin as usize]);
            let more = if !slots.is_hub() {
                let mut free = isa.equal(&slots.tags, Vertex::KIND, kind) & EVERY_ARC;
                let mut taken = free;
                // The row has the leg, so a kind's only arc is free.
                if repeats {
                    free ^= isa.members(map, source.width, &slots.targets, free);
                    taken = free & !(free << 1 & isa.equal(&slots.tags, Vertex::TWIN, Vertex::TWIN));
                }
                if let Some(twin) = twin {
                    let ordered = isa.equal(&slots.tags, flag, flag) & EVERY_ARC;
                    taken &= !(ordered
                        & (isa.equal(&slots.targets, Vertex::NONE, twin) & ordered).saturating_sub(1));
                }
                isa.compress(&slots.targets, taken, new_targets.try_into().expect("a span of `SLOTS`"));
                // The site that `write_rows` will read. If there is no extension it may be any address.
                isa.prefetch(sites, (site as usize + new_targets[0].index()).wrapping_sub(map[from].index()));
                new_parents.fill(row * 2 + u32::from(free.count_ones() == 1));
                taken.count_ones() as usize
            } else {
                let arcs = self.part.arcs_of(site as usize);
                let twin = twin.map(|twin| (twin, flag));
                let (more, free) =
                    extensions_at_hub(isa, map, source.width, &arcs, kind, twin, &mut targets[count..room]);
                parents[count..room.min(count + more)].fill(row * 2 + u32::from(free == 1));
                more
            };
            if count + more > room {
                return (count, Some((row as usize, more)));
            }
            count += more;
        }
        (count, None)
    }

    /// Writes a row for each of `count` extensions as if no ring closed, and lists those that may differ.
    #[inline(always)]
    fn write_rows<const SMALL: bool>(
        &mut self,
        source: Source<'_, I, SMALL>,
        leg: &Leg,
        step: &Step,
        count: usize,
        out: &mut Page,
    ) -> usize {
        let (isa, sites) = (source.isa, &self.part.sites[..]);
        let (start, words, width) = (out.len, if SMALL { 1 } else { out.layout.words }, source.width + 1);
        let rows = out.rows_mut();
        let (graphs, legs) =
            (&mut rows.graphs[start..][..count], &mut rows.legs[start * words..][..count * words]);
        let (targets, parents, suspects) = (
            &self.scratch.targets[..count],
            &self.scratch.parents[..count],
            &mut self.scratch.suspects[..count],
        );
        let (keep, shift, spent) = (step.keep[0], step.kept.len(), leg.bit);
        let not_back =
            !1u16.checked_shl(self.alphabet.kind(self.alphabet.kind(leg.kind).back).local).unwrap_or(0);
        let (in_ring, mut suspected) = (self.alphabet.in_ring(leg.kind), 0);
        for index in 0..count {
            let (vertex, row, used_up) =
                (targets[index], parents[index] as usize / 2, u64::from(parents[index] & 1));
            // SAFETY: the row is the source's and the vertex is a target in its graph. The new row is within the
            // capacity, as the slices above show, and `suspected` is at most `index`.
            unsafe {
                graphs[index] = at(source.rows.graphs, row);
                let slots = borrow(sites, graphs[index] as usize + vertex.index());
                let onward = u64::from(slots.once() & not_back | slots.twice());
                if SMALL {
                    legs[index] =
                        isa.gather_bits(at(source.rows.legs, row) ^ used_up << spent, keep) | onward << shift;
                } else {
                    source.join(row, &step.keep, spent, used_up, &mut legs[index * words..][..words]);
                    put_bits(&mut legs[index * words..][..words], shift, onward);
                }
                let touched = if in_ring {
                    isa.members(source.map(row), source.width, &slots.targets, EVERY_ARC)
                } else {
                    0
                };
                span_mut(suspects, suspected, 1)[0] = ((start + index) as u32, touched);
                suspected += usize::from((touched.count_ones() > 1) | slots.is_irregular());
                source.copy_map(row, source.width, rows.maps, (start + index) * width);
                span_mut(rows.maps, (start + index) * width + source.width, 1)[0] = vertex;
            }
        }
        suspected
    }
}

/// Copies bits onto the legs that share them, in the `count` rows that are being added to a page.
#[inline(always)]
fn share_legs<V: Vertex>(shared: &[(u32, u32)], count: usize, out: &mut Page) {
    let (start, words) = (out.len, out.layout.words);
    let rows = &mut out.rows_mut::<V>().legs[start * words..][..count * words];
    for &(from, to) in shared {
        if words == 1 {
            rows.iter_mut().for_each(|legs| *legs |= (*legs >> from & 1) << to);
        } else {
            for legs in rows.chunks_exact_mut(words) {
                put_bits(legs, to as usize, legs[from as usize / 64] >> (from % 64) & 1);
            }
        }
    }
}

/// The rules of `find_extensions`, arc by arc, for a vertex of any degree. Returns how many extensions there
/// are, which may be more than `targets` holds, and how many free arcs.
#[inline(always)]
fn extensions_at_hub<I: Isa>(
    isa: I,
    map: &[I::Vertex],
    width: usize,
    arcs: &Arcs<'_, I::Vertex>,
    kind: I::Vertex,
    twin: Option<(I::Vertex, I::Vertex)>,
    targets: &mut [I::Vertex],
) -> (usize, usize) {
    let local = |tag: &I::Vertex| (*tag & Vertex::KIND).index();
    let run = arcs.tags.partition_point(|tag| local(tag) < kind.index())
        ..arcs.tags.partition_point(|tag| local(tag) <= kind.index());
    let is_ordered = |arc: usize| twin.is_some_and(|(_, flag)| arcs.tags[arc].has(flag));
    let twin_arc = twin
        .and_then(|(twin, _)| run.clone().find(|&arc| arcs.targets[arc] == twin && is_ordered(arc)))
        .unwrap_or(0);
    let (mut count, mut free, mut previous_is_free) = (0, 0, false);
    for arc in run {
        let is_free = isa.find(map, width, arcs.targets[arc]) >= width;
        let is_needless =
            previous_is_free && arcs.tags[arc].has(Vertex::TWIN) || arc < twin_arc && is_ordered(arc);
        if let Some(target) = targets.get_mut(count) {
            *target = arcs.targets[arc];
        }
        count += usize::from(is_free && !is_needless);
        (free, previous_is_free) = (free + usize::from(is_free), is_free);
    }
    (count, free)
}
