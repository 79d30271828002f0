//! Turns the rows of a pattern into the rows of one refinement.
//!
//! *Join* carries the parent's leg bits over to each new row. *Extend* adds the legs of the new vertex,
//! which its site already knows unless a ring closes. Each job is a pass of its own with few branches,
//! because whether a row has one extension or two, or closes a ring, cannot be predicted, and because a
//! pass without surprises keeps many reads of a large index in flight.
//!
//! # Safety
//! The inner loops skip bounds checks. They rest on one invariant: in the first `len` rows of a page, each
//! graph is a base in the kernel's part, and each map entry is a vertex of that graph. Only this module
//! writes rows, from the part's own arcs or from other such rows, and `Counter` never mixes parts.
#![allow(unsafe_code)]

mod access;
mod grow;
mod rings;
mod source;

use self::source::Source;
use super::index::{Alphabet, Part, SLOTS, Vertex};
use super::isa::{Isa, WINDOW, bits};
use super::page::Page;
use super::step::{Leg, Step};

/// What one pass leaves for the next.
#[derive(Default)]
pub(super) struct Scratch<V> {
    /// The parent rows that have the leg, each with the site that it leaves from.
    selected: Vec<(u32, u32)>,
    /// For each extension, the new vertex, and the parent row doubled, plus one if the row has no other.
    targets: Vec<V>,
    parents: Vec<u32>,
    /// The new rows whose legs need a closer look, each with a bit for each arc of its new vertex that leads into
    /// the embedding.
    suspects: Vec<(u32, u32)>,
}

/// Where a call stopped.
pub(super) enum Progress {
    Done,
    /// The output page needs this many free rows to go on.
    Full(usize),
}

pub(super) struct Kernel<'a, I: Isa> {
    pub(super) isa: I,
    pub(super) part: &'a Part<I::Vertex>,
    pub(super) alphabet: &'a Alphabet,
    pub(super) scratch: &'a mut Scratch<I::Vertex>,
}

impl<I: Isa> Kernel<'_, I> {
    /// Appends to `out` the refinements of the parent's rows from `next` on, and moves `next` past them.
    #[inline]
    pub(super) fn refine(
        &mut self,
        step: &mut Step,
        parent: &Page,
        next: &mut usize,
        out: &mut Page,
    ) -> Progress {
        if parent.layout.words == 1
            && out.layout.words == 1
            && parent.layout.width * size_of::<I::Vertex>() <= WINDOW
        {
            self.refine_by(Source::<I, true>::new(self.isa, parent), step, next, out)
        } else {
            self.refine_by(Source::<I, false>::new(self.isa, parent), step, next, out)
        }
    }

    #[inline(always)]
    fn refine_by<const SMALL: bool>(
        &mut self,
        source: Source<'_, I, SMALL>,
        step: &mut Step,
        next: &mut usize,
        out: &mut Page,
    ) -> Progress {
        let leg = step.leg.expect("a refinement has a leg");
        if leg.is_closing() {
            return self.isa.enter(
                #[inline(always)]
                || close(source, &leg, step, next, out),
            );
        }
        assert!((leg.from as usize) < source.width && out.layout.width == source.width + 1);
        let progress;
        (progress, *next) = self.grow(source, &leg, step, *next, out);
        progress
    }

    /// Appends a row for each start in `graph` with the step's label, from vertex `next + 1` on. `hint` has
    /// bit `(v - 1) % 32` set for each vertex `v` that is worth a try.
    #[inline(always)]
    pub(super) fn seed(
        &self,
        step: &mut Step,
        graph: u32,
        hint: u32,
        next: &mut usize,
        out: &mut Page,
    ) -> Progress {
        let (base, count) = (graph as usize, self.part.vertex_count(graph));
        let (words, capacity, mut row) = (out.layout.words, out.capacity, out.len);
        let rows = out.rows_mut::<I::Vertex>();
        let (mut start, mut wanted) = (*next / 32 * 32, hint & u32::MAX << (*next % 32));
        while start < count {
            let labels = self.part.starts[base + 1 + start..][..32].as_chunks::<SLOTS>().0.iter().rev();
            let labelled = labels.fold(0, |all, labels| {
                all << SLOTS | self.isa.equal(labels, Vertex::NONE, Vertex::new(step.label))
            });
            for vertex in bits(labelled & wanted & u32::MAX >> (32 - (count - start).min(32)))
                .map(|bit| start + bit + 1)
            {
                if row == capacity {
                    (*next, out.len) = (vertex - 1, row);
                    return Progress::Full(1);
                }
                (rows.graphs[row], rows.maps[row]) = (graph, Vertex::new(vertex as u32));
                let (site, legs) = (&self.part.sites[base + vertex], &mut rows.legs[row * words..][..words]);
                legs[0] = site.once().into();
                if site.is_irregular() || words > 1 {
                    legs.fill(0);
                    for &tag in self.part.arcs_of(base + vertex).tags {
                        put_bits(legs, step.free_bit((tag & Vertex::KIND).into()), 1);
                    }
                }
                row += 1;
            }
            (start, wanted) = (start + 32, hint);
        }
        out.len = row;
        Progress::Done
    }
}

/// A closing adds no vertex: the rows that have it go on as they are.
#[inline(always)]
fn close<I: Isa, const SMALL: bool>(
    source: Source<'_, I, SMALL>,
    leg: &Leg,
    step: &Step,
    next: &mut usize,
    out: &mut Page,
) -> Progress {
    let (words, width) = (if SMALL { 1 } else { out.layout.words }, out.layout.width);
    assert!(width <= source.width);
    let (capacity, mut at) = (out.capacity, out.len);
    let rows = out.rows_mut();
    let (mut start, mut wanted) = (*next / 64 * 64, u64::MAX << (*next % 64));
    while start < source.len {
        for row in bits(source.select(start, leg.bit) & wanted).map(|bit| start + bit) {
            if at == capacity {
                (*next, out.len) = (row, at);
                return Progress::Full(1);
            }
            rows.graphs[at] = source.rows.graphs[row];
            // SAFETY: `select` gives rows of the source, the width was checked, and `at` is within the capacity.
            unsafe { source.copy_map(row, width, rows.maps, at * width) };
            source.join(row, &step.keep, 0, 0, &mut rows.legs[at * words..][..words]);
            at += 1;
        }
        (start, wanted) = (start + 64, u64::MAX);
    }
    (*next, out.len) = (source.len, at);
    Progress::Done
}

/// Sets `bits` from place `at` on. Bits past the end are dropped; the caller learns of that from `Step::bits`.
#[inline(always)]
fn put_bits(words: &mut [u64], at: usize, bits: u64) {
    if let Some(word) = words.get_mut(at / 64) {
        *word |= bits << (at % 64);
    }
    if let Some(word) = words.get_mut(at / 64 + 1) {
        *word |= bits >> 1 >> (63 - at % 64);
    }
}
