//! Reads and writes without bounds checks, for the kernel's inner loops. Debug builds, which the tests use,
//! keep the checks.

use crate::count::index::{Part, SLOTS, Site, Vertex};

/// # Safety
/// `index < values.len()`.
#[inline(always)]
pub(super) unsafe fn at<T: Copy>(values: &[T], index: usize) -> T {
    // SAFETY: passed on from the caller.
    unsafe { span(values, index, 1)[0] }
}

/// # Safety
/// `start + count <= values.len()`.
#[inline(always)]
pub(super) unsafe fn span<T>(values: &[T], start: usize, count: usize) -> &[T] {
    debug_assert!(start + count <= values.len());
    // SAFETY: passed on from the caller.
    unsafe { std::slice::from_raw_parts(values.as_ptr().add(start), count) }
}

/// # Safety
/// `start + count <= values.len()`.
#[inline(always)]
pub(super) unsafe fn span_mut<T>(values: &mut [T], start: usize, count: usize) -> &mut [T] {
    debug_assert!(start + count <= values.len());
    // SAFETY: passed on from the caller.
    unsafe { std::slice::from_raw_parts_mut(values.as_mut_ptr().add(start), count) }
}

/// A vertex of the database, with its first `SLOTS` arcs in arrays that may run on past its own.
pub(super) struct Slots<'a, V> {
    pub(super) site: Site,
    pub(super) degree: usize,
    pub(super) targets: &'a [V; SLOTS],
    pub(super) tags: &'a [V; SLOTS],
}

impl<V> Slots<'_, V> {
    /// A bit for each arc, if the degree is at most `SLOTS`.
    #[inline(always)]
    pub(super) fn all(&self) -> u32 {
        !(u32::MAX << (self.degree % 32)) & 0xFF
    }
}

/// The columns of a part. Copied slices stay in registers, where the vectors behind a reference would be
/// loaded again after every store.
#[derive(Clone, Copy)]
pub(super) struct Sites<'a, V> {
    bases: &'a [u32],
    pub(super) sites: &'a [Site],
    pub(super) arcs: &'a [V],
}

impl<'a, V: Vertex> Sites<'a, V> {
    #[inline(always)]
    pub(super) fn new(part: &'a Part<V>) -> Self {
        Self { bases: &part.bases, sites: &part.sites, arcs: &part.arcs }
    }

    /// # Safety
    /// `graph` is a graph of the part.
    #[inline(always)]
    pub(super) unsafe fn base(self, graph: u32) -> usize {
        // SAFETY: there is a base for each graph.
        unsafe { at(self.bases, graph as usize) as usize }
    }

    /// # Safety
    /// `site` is a graph's base plus one of that graph's vertices.
    #[inline(always)]
    pub(super) unsafe fn slots(self, site: usize) -> Slots<'a, V> {
        // SAFETY: every site has a successor, whose first arc is not lower. The site's `2 * degree` entries
        // lie within `arcs`, which is padded by more than `SLOTS`.
        unsafe {
            let (site, next) = (at(self.sites, site), at(self.sites, site + 1));
            let (start, degree) = (2 * site.first as usize, (next.first - site.first) as usize);
            let window = |start| span(self.arcs, start, SLOTS).try_into().expect("a span of `SLOTS`");
            Slots { site, degree, targets: window(start), tags: window(start + degree) }
        }
    }
}
