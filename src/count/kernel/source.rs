//! A page of the parent pattern, as the passes read it.

use super::access::{span, span_mut};
use crate::count::isa::{Isa, WINDOW};
use crate::count::page::{Page, Rows};

/// `SMALL` promises one word of legs, in the parent and the child, and a parent map of at most one window.
/// That removes the inner loops.
#[derive(Clone, Copy)]
pub(super) struct Source<'a, I: Isa, const SMALL: bool> {
    pub(super) isa: I,
    pub(super) rows: Rows<'a, I::Vertex>,
    pub(super) len: usize,
    pub(super) width: usize,
    words: usize,
}

impl<'a, I: Isa, const SMALL: bool> Source<'a, I, SMALL> {
    const LANES: usize = WINDOW / size_of::<I::Vertex>();

    #[inline(always)]
    pub(super) fn new(isa: I, page: &'a Page) -> Self {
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

    /// A row's map, and what may be read after it.
    ///
    /// # Safety
    /// `row < self.len`.
    #[inline(always)]
    pub(super) unsafe fn map(&self, row: usize) -> &'a [I::Vertex] {
        // SAFETY: a window of padding follows the last map.
        unsafe {
            span(self.rows.maps, row * self.width, if SMALL { Self::LANES } else { self.width + Self::LANES })
        }
    }

    /// Copies at least `width` vertices of a row's map to `maps[start..]`, in whole windows. The excess lands on
    /// later rows or on the padding.
    ///
    /// # Safety
    /// `row < self.len`, `width <= self.width`, and `start` is where a map of at least that width starts in a page's `maps`.
    #[inline(always)]
    pub(super) unsafe fn copy_map(&self, row: usize, width: usize, maps: &mut [I::Vertex], start: usize) {
        for at in (0..if SMALL { 1 } else { width }).step_by(Self::LANES) {
            // SAFETY: `at` is within both maps, and a window of padding follows the last map of a page.
            unsafe {
                span_mut(maps, start + at, Self::LANES).copy_from_slice(span(self.map(row), at, Self::LANES))
            };
        }
    }

    /// Which of the 64 rows from `start` on have a leg. Rows past the last do not.
    #[inline(always)]
    pub(super) fn select(&self, start: usize, bit: u32) -> u64 {
        let count = (self.len - start).min(64);
        let selected = if self.words == 1 {
            let fours = self.rows.legs[start..][..count.next_multiple_of(4)].as_chunks().0;
            fours
                .iter()
                .enumerate()
                .fold(0, |selected, (at, four)| selected | self.isa.column(four, bit) << (4 * at))
        } else {
            let word = |row: usize| self.rows.legs[row * self.words + bit as usize / 64];
            (start..start + count).rev().fold(0, |selected, row| selected << 1 | word(row) >> (bit % 64) & 1)
        };
        selected & u64::MAX >> (64 - count)
    }

    /// Join: packs the bits of a row that `keep` picks into `legs`. Bit `spent` is dropped if `used_up` is 1.
    #[inline(always)]
    pub(super) fn join(&self, row: usize, keep: &[u64], spent: u32, used_up: u64, legs: &mut [u64]) {
        legs.fill(0);
        let mut at = 0;
        for (index, (&word, &keep)) in
            self.rows.legs[row * self.words..][..self.words].iter().zip(keep).enumerate()
        {
            let word = if index == spent as usize / 64 { word ^ used_up << (spent % 64) } else { word };
            super::put_bits(legs, at, self.isa.gather_bits(word, keep));
            at += keep.count_ones() as usize;
        }
    }
}
