//! Join and extend: turns the rows of a pattern into the rows of one refinement.
//!
//! *Join* carries the parent's leg bits over to each new row. *Extend* adds the legs of the new vertex,
//! which its arc already knows. Only when that vertex touches the rest of the embedding, that is, when a
//! ring closes, are its edges looked at one by one. Each job is a pass of its own with few branches,
//! because whether a row has one extension or two, or closes a ring, cannot be predicted.

use super::index::{Alphabet, KindId, Part, Vertex};
use super::isa::{Isa, WINDOW};
use super::page::{Page, Rows, RowsMut};
use super::step::{Leg, Step};

/// One way to extend a parent row.
#[derive(Clone, Copy, Default)]
struct Extension {
    /// The parent row, doubled, plus one if this extension uses up the row's last free arc of the leg.
    row: u32,
    arc: u32,
}

#[derive(Default)]
pub(super) struct Scratch {
    extensions: Vec<Extension>,
    irregular: Vec<u32>,
}

/// Where a call stopped.
pub(super) enum Progress {
    Done,
    /// The output page needs this many free rows for the next parent row.
    Full(usize),
}

pub(super) struct Kernel<'a, V, I> {
    pub(super) isa: I,
    pub(super) part: &'a Part<V>,
    pub(super) alphabet: &'a Alphabet,
    pub(super) scratch: &'a mut Scratch,
}

impl<V: Vertex, I: Isa> Kernel<'_, V, I> {
    /// Appends to `out` the refinements of the parent's rows from `next` on, and moves `next` past them.
    #[inline(always)]
    pub(super) fn refine(
        &mut self,
        step: &mut Step,
        parent: &Page,
        next: &mut usize,
        out: &mut Page,
    ) -> Progress {
        let leg = step.leg.expect("a refinement has a leg");
        let small = parent.layout.words == 1
            && out.layout.words == 1
            && parent.layout.width * size_of::<V>() <= WINDOW;
        let isa = self.isa;
        if small {
            isa.enter(
                #[inline(always)]
                || self.refine_by::<true>(&leg, step, parent, next, out),
            )
        } else {
            isa.enter(
                #[inline(always)]
                || self.refine_by::<false>(&leg, step, parent, next, out),
            )
        }
    }

    /// `SMALL` promises one word of legs and a parent map of one window, which removes the inner loops.
    #[inline(always)]
    fn refine_by<const SMALL: bool>(
        &mut self,
        leg: &Leg,
        step: &mut Step,
        parent: &Page,
        next: &mut usize,
        out: &mut Page,
    ) -> Progress {
        let source = Source::<V, I, SMALL>::new(self.isa, parent);
        if leg.is_closing() {
            return source.close(leg, step, next, out);
        }
        let room = out.capacity - out.len;
        if self.scratch.extensions.len() < room + 2 {
            self.scratch.extensions.resize(room + 2, Extension::default());
            self.scratch.irregular.resize(room + 2, 0);
        }
        let (count, progress) = self.find_extensions(&source, leg, step.twin, next, room);
        let irregular = self.write_rows(&source, leg, step, count, out);
        let (start, layout) = (out.len, out.layout);
        let mut rows = out.rows_mut();
        for &at in &self.scratch.irregular[..irregular] {
            self.examine::<SMALL>(step, leg.from, &mut rows, start + at as usize, layout.words);
        }
        out.len += count;
        progress
    }

    /// Lists the free arcs that the leg stands for, in the rows that have it.
    #[inline(always)]
    fn find_extensions<const SMALL: bool>(
        &mut self,
        source: &Source<'_, V, I, SMALL>,
        leg: &Leg,
        twin: Option<u32>,
        next: &mut usize,
        room: usize,
    ) -> (usize, Progress) {
        let Part { bases, firsts, kinds, arcs, .. } = self.part;
        let (bases, firsts, kinds, arcs) = (&bases[..], &firsts[..], &kinds[..], &arcs[..]);
        let kind = V::new(self.alphabet.kind(leg.kind).local);
        let repeats = self.alphabet.traits(leg.kind).repeats();
        let found = &mut self.scratch.extensions[..room + 2];
        let mut count = 0;
        let mut start = *next / 64 * 64;
        let mut wanted = u64::MAX << (*next % 64);
        while start < source.len {
            let mut selected = source.select(start, leg.bit) & wanted;
            while selected != 0 {
                let row = start + selected.trailing_zeros() as usize;
                selected &= selected - 1;
                if count + 2 > room {
                    *next = row;
                    return (count, Progress::Full(2));
                }
                let map = source.map(row);
                let first = firsts
                    [bases[source.rows.graphs[row] as usize] as usize + map[leg.from as usize].index()]
                    as usize;
                // The row has the leg, so the first arc of this kind from here on is the vertex's own.
                let arc = first + V::find(self.isa, &kinds[first..], kinds.len() - first, kind);
                let doubled = row as u32 * 2;
                if !repeats {
                    found[count] = Extension { row: doubled + 1, arc: arc as u32 };
                    count += 1;
                    continue;
                }
                let (one, two) = (&arcs[arc], &arcs[arc + 1]);
                if one.has_more() & (two.has_more() | twin.is_some()) {
                    let more = source.extend_by_run(self.part, row, arc, twin, &mut found[count..room]);
                    if count + more > room {
                        *next = row;
                        return (count, Progress::Full(more));
                    }
                    count += more;
                    continue;
                }
                let (first_free, second_free) =
                    (!source.uses(map, one.to), one.has_more() & !source.uses(map, two.to));
                let row = doubled + u32::from(!(first_free & second_free));
                found[count] = Extension { row, arc: arc as u32 };
                count += usize::from(first_free);
                found[count] = Extension { row, arc: arc as u32 + 1 };
                count += usize::from(second_free & !(first_free & two.is_twin()));
            }
            (start, wanted) = (start + 64, u64::MAX);
        }
        *next = source.len;
        (count, Progress::Done)
    }

    /// Writes a row for each extension as if no ring closed, and lists those where one may.
    #[inline(always)]
    fn write_rows<const SMALL: bool>(
        &mut self,
        source: &Source<'_, V, I, SMALL>,
        leg: &Leg,
        step: &Step,
        count: usize,
        out: &mut Page,
    ) -> usize {
        let (start, words, width) = (out.len, if SMALL { 1 } else { out.layout.words }, source.width + 1);
        let rows = out.rows_mut::<V>();
        let (graphs, legs) =
            (&mut rows.graphs[start..][..count], &mut rows.legs[start * words..][..count * words]);
        let (arcs, suspects) = (&self.part.arcs[..], &mut self.scratch.irregular[..]);
        let (keep, shift, mut irregular) = (step.keep[0], step.kept.len(), 0);
        for (at, extension) in self.scratch.extensions[..count].iter().enumerate() {
            let (row, used_up) = (extension.row as usize / 2, u64::from(extension.row & 1));
            let (arc, map) = (&arcs[extension.arc as usize], source.map(row));
            graphs[at] = source.rows.graphs[row];
            let new_map = &mut rows.maps[(start + at) * width..];
            source.copy_map(map, new_map, source.width);
            new_map[source.width] = arc.to;
            if SMALL {
                let joined = self.isa.gather_bits(source.rows.legs[row] ^ used_up << leg.bit, keep);
                legs[at] = joined | u64::from(arc.onward) << shift;
            } else {
                let new_legs = &mut legs[at * words..][..words];
                let spent = (leg.bit as usize / 64, used_up << (leg.bit % 64));
                source.join(row, &step.keep, spent, new_legs);
                put_bits(new_legs, shift, arc.onward.into());
            }
            suspects[irregular] = at as u32;
            irregular += usize::from(
                source.uses(map, arc.ring[0]) | source.uses(map, arc.ring[1]) | arc.is_irregular(),
            );
        }
        irregular
    }

    /// Finds the legs of a row's new vertex edge by edge. An edge into the embedding is a closing, and
    /// may have been the last free arc of a kept leg.
    #[inline(always)]
    fn examine<const SMALL: bool>(
        &self,
        step: &mut Step,
        parent: u32,
        rows: &mut RowsMut<'_, V>,
        row: usize,
        words: usize,
    ) {
        let (words, width) = (if SMALL { 1 } else { words }, step.vertices);
        let (map, legs) = (&rows.maps[row * width..], &mut rows.legs[row * words..][..words]);
        let base = self.part.bases[rows.graphs[row] as usize] as usize;
        clear_from(legs, step.kept.len());
        for arc in self.part.arcs_of(base + map[width - 1].index()) {
            let (to, local) = (self.part.arcs[arc].to, self.part.kinds[arc].into());
            let place = V::find(self.isa, map, width - 1, to);
            let touched = (place < width - 1).then_some(place as u32);
            if touched == Some(parent) {
                continue;
            }
            if touched.is_none() || step.finds_closings {
                put_bits(legs, step.bit_of(touched, local), 1);
            }
            let Some(touched) = touched else { continue };
            let back = self.alphabet.kind(KindId(step.first_kind + local)).back;
            if let Some(leg) = step.kept.iter().find(|leg| leg.is(touched, back)) {
                let kind = V::new(self.alphabet.kind(back).local);
                let still_free = self.part.arcs_of(base + to.index()).fold(false, |free, other| {
                    free | (self.part.kinds[other] == kind)
                        & (V::find(self.isa, map, width, self.part.arcs[other].to) >= width)
                });
                legs[leg.bit as usize / 64] &= !(u64::from(!still_free) << (leg.bit % 64));
            }
        }
    }

    /// Appends a row for each start in `graph` with the step's label, from vertex `next` on. `hint` has
    /// bit `v % 32` set for each vertex `v` that is worth a try.
    #[inline(always)]
    pub(super) fn seed(
        &self,
        step: &mut Step,
        graph: u32,
        hint: u32,
        next: &mut usize,
        out: &mut Page,
    ) -> Progress {
        let base = self.part.bases[graph as usize] as usize;
        let starts = &self.part.starts[base..self.part.bases[graph as usize + 1] as usize];
        let (words, capacity, mut row) = (out.layout.words, out.capacity, out.len);
        let rows = out.rows_mut::<V>();
        let mut wanted = hint & u32::MAX << (*next % 32);
        for start in (*next / 32 * 32..starts.len()).step_by(32) {
            let labelled = starts[start..]
                .iter()
                .take(32)
                .rev()
                .fold(0, |bits, &label| bits << 1 | u32::from(label == V::new(step.label)));
            let mut selected = labelled & std::mem::replace(&mut wanted, hint);
            while selected != 0 {
                let vertex = start + selected.trailing_zeros() as usize;
                selected &= selected - 1;
                if row == capacity {
                    (*next, out.len) = (vertex, row);
                    return Progress::Full(1);
                }
                (rows.graphs[row], rows.maps[row]) = (graph, V::new(vertex as u32));
                let legs = &mut rows.legs[row * words..][..words];
                clear_from(legs, 0);
                for &kind in &self.part.kinds[self.part.arcs_of(base + vertex)] {
                    put_bits(legs, step.bit_of(None, kind.into()), 1);
                }
                row += 1;
            }
        }
        out.len = row;
        Progress::Done
    }
}

/// Sets `bits` from place `at` on. Bits past the end are dropped; the caller learns of that from `Step::bits`.
#[inline(always)]
fn put_bits(words: &mut [u64], at: usize, bits: u64) {
    let shifted = u128::from(bits) << (at % 64);
    for (word, bits) in [(at / 64, shifted as u64), (at / 64 + 1, (shifted >> 64) as u64)] {
        if let Some(word) = words.get_mut(word) {
            *word |= bits;
        }
    }
}

#[inline(always)]
fn clear_from(words: &mut [u64], at: usize) {
    for (index, word) in words.iter_mut().enumerate() {
        *word &= !u64::MAX.checked_shl(at.saturating_sub(index * 64) as u32).unwrap_or(0);
    }
}

/// A page of the parent.
struct Source<'a, V, I, const SMALL: bool> {
    isa: I,
    rows: Rows<'a, V>,
    len: usize,
    words: usize,
    width: usize,
}

impl<'a, V: Vertex, I: Isa, const SMALL: bool> Source<'a, V, I, SMALL> {
    const LANES: usize = WINDOW / size_of::<V>();

    #[inline(always)]
    fn new(isa: I, page: &'a Page) -> Self {
        // The `min` changes nothing; it lets the compiler use the promise.
        let width = if SMALL { page.layout.width.min(Self::LANES) } else { page.layout.width };
        Self {
            isa,
            rows: page.rows(),
            len: page.len,
            words: if SMALL { 1 } else { page.layout.words },
            width,
        }
    }

    /// A row's map, and at least the padding after it.
    #[inline(always)]
    fn map(&self, row: usize) -> &'a [V] {
        let map = &self.rows.maps[row * self.width..];
        if SMALL { &map[..Self::LANES] } else { map }
    }

    #[inline(always)]
    fn uses(&self, map: &[V], vertex: V) -> bool {
        V::find(self.isa, map, self.width, vertex) < self.width
    }

    /// Copies at least `width` vertices, in whole windows. The excess lands on later rows or on the padding.
    #[inline(always)]
    fn copy_map(&self, map: &[V], copy: &mut [V], width: usize) {
        for start in (0..if SMALL { 1 } else { width }).step_by(Self::LANES) {
            copy[start..][..Self::LANES].copy_from_slice(&map[start..][..Self::LANES]);
        }
    }

    /// Which of the 64 rows from `start` on have a leg.
    #[inline(always)]
    fn select(&self, start: usize, bit: u32) -> u64 {
        let count = (self.len - start).min(64);
        let selected = if self.words == 1 {
            let fours = self.rows.legs[start..][..count.next_multiple_of(4)].as_chunks().0;
            fours.iter().rev().fold(0, |selected, four| selected << 4 | self.isa.column(four, bit))
        } else {
            let word = |row: usize| self.rows.legs[row * self.words + bit as usize / 64];
            (start..start + count).rev().fold(0, |selected, row| selected << 1 | word(row) >> (bit % 64) & 1)
        };
        selected & u64::MAX >> (64 - count)
    }

    /// Packs the kept bits of a row into `legs`, less those that `spent` names by word and mask.
    #[inline(always)]
    fn join(&self, row: usize, keep: &[u64], spent: (usize, u64), legs: &mut [u64]) {
        clear_from(legs, 0);
        let mut at = 0;
        for (index, (&word, &keep)) in
            self.rows.legs[row * self.words..][..self.words].iter().zip(keep).enumerate()
        {
            put_bits(
                legs,
                at,
                self.isa.gather_bits(if index == spent.0 { word ^ spent.1 } else { word }, keep),
            );
            at += keep.count_ones() as usize;
        }
    }

    /// Lists the extensions of one row through a run of any length. Returns how many there are, which
    /// may be more than `found` holds.
    #[inline(always)]
    fn extend_by_run(
        &self,
        part: &Part<V>,
        row: usize,
        first: usize,
        twin: Option<u32>,
        found: &mut [Extension],
    ) -> usize {
        let map = self.map(row);
        let twin = twin.map_or(V::NONE, |twin| map[twin as usize]);
        let (mut count, mut free, mut previous_free) = (0, 0, false);
        for (at, arc) in (first..).zip(&part.arcs[first..]) {
            let is_free = !self.uses(map, arc.to);
            if let Some(slot) = found.get_mut(count) {
                *slot = Extension { row: row as u32 * 2, arc: at as u32 };
            }
            count += usize::from(is_free & !(previous_free & arc.is_twin()));
            (free, previous_free) = (free + usize::from(is_free), is_free);
            if arc.to == twin && !arc.in_ring() && count <= found.len() {
                // Two equal leaves on bridges are stored in the order of their arcs only.
                let earlier = std::mem::take(&mut count);
                for index in 0..earlier {
                    found[count] = found[index];
                    count += usize::from(part.arcs[found[index].arc as usize].in_ring());
                }
            }
            if !arc.has_more() {
                break;
            }
        }
        if let Some(only) = found.first_mut() {
            only.row += u32::from(free == 1);
        }
        count
    }

    /// A closing adds no vertex: the rows that have it go on as they are.
    #[inline(always)]
    fn close(&self, leg: &Leg, step: &Step, next: &mut usize, out: &mut Page) -> Progress {
        let (words, width) = (if SMALL { 1 } else { out.layout.words }, out.layout.width);
        let (capacity, mut at) = (out.capacity, out.len);
        let rows = out.rows_mut::<V>();
        let mut wanted = u64::MAX << (*next % 64);
        for start in (*next / 64 * 64..self.len).step_by(64) {
            let mut selected = self.select(start, leg.bit) & std::mem::replace(&mut wanted, u64::MAX);
            while selected != 0 {
                let row = start + selected.trailing_zeros() as usize;
                selected &= selected - 1;
                if at == capacity {
                    (*next, out.len) = (row, at);
                    return Progress::Full(1);
                }
                rows.graphs[at] = self.rows.graphs[row];
                self.copy_map(self.map(row), &mut rows.maps[at * width..], width);
                self.join(row, &step.keep, (0, 0), &mut rows.legs[at * words..][..words]);
                at += 1;
            }
        }
        (*next, out.len) = (self.len, at);
        Progress::Done
    }
}
