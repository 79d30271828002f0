//! A vertex of the database as the kernel reads it: for a molecule, 16 bytes in one cache line.

use std::ops::BitAnd;

/// The commonest kinds that leave a label have a fixed bit in a [`Site`].
pub(in crate::count) const DENSE_KINDS: u32 = 16;

/// The values that the kernel handles at once.
pub(in crate::count) const SLOTS: usize = 8;

/// The arcs that fit in a site, and a bit for each. A vertex with more is a *hub*, and takes a slower path.
pub(super) const ARCS: usize = 6;
pub(in crate::count) const EVERY_ARC: u32 = (1 << ARCS) - 1;

/// The integer that numbers the vertices of one graph, the vertex labels and the kinds of one label.
/// Vertices are numbered from 1, because the processor's string instructions stop at a zero.
pub(in crate::count) trait Vertex:
    bytemuck::Pod + Default + Eq + Into<u32> + BitAnd<Output = Self> + Send + Sync
{
    /// Numbers nothing.
    const NONE: Self;
    /// The bits of a tag that hold the arc's local kind. No kind has them all set.
    const KIND: Self;
    /// Set in the tag of an arc that need not be taken while the target of the arc before it is free.
    const TWIN: Self;
    /// Set in the tag of an arc that lies on no cycle.
    const BRIDGE: Self;

    fn new(number: u32) -> Self;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }

    #[inline(always)]
    fn has(self, flag: Self) -> bool {
        self & flag == flag
    }
}

macro_rules! vertex {
    ($($type:ty),*) => {$(
        impl Vertex for $type {
            const NONE: Self = Self::MAX;
            const KIND: Self = Self::MAX >> 2;
            const TWIN: Self = !(Self::MAX >> 1);
            const BRIDGE: Self = Self::TWIN >> 1;

            #[inline(always)]
            fn new(number: u32) -> Self {
                number as Self
            }
        }
    )*};
}

vertex!(u8, u32);

/// The arcs of a vertex, sorted by kind, and padded with a target of 0 and a tag of `KIND`. The last two slots of
/// each array hold the bytes of `once` and `twice`.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(in crate::count) struct Site<V> {
    pub(in crate::count) targets: [V; SLOTS],
    pub(in crate::count) tags: [V; SLOTS],
}

#[inline(always)]
fn read<V: Vertex, const N: usize>(bytes: &[V]) -> [u8; N] {
    std::array::from_fn(|at| bytes[at].into() as u8)
}

#[inline(always)]
fn write<V: Vertex>(slots: &mut [V], bytes: &[u8]) {
    slots.iter_mut().zip(bytes).for_each(|(slot, &byte)| *slot = V::new(byte.into()));
}

impl<V: Vertex> Site<V> {
    /// Values of `twice` that, with no `once`, mark a site whose arcs have other kinds too, and a hub.
    const SPARSE: u16 = 1;
    const HUB: u16 = 3;

    /// A site with at most `ARCS` arcs, each a target and a tag.
    #[inline]
    pub(super) fn new(arcs: impl Iterator<Item = (V, V)>) -> Self {
        let mut site = Self { targets: [V::default(); SLOTS], tags: [V::KIND; SLOTS] };
        let (mut once, mut twice, mut is_sparse) = (0, 0, false);
        for (slot, (target, tag)) in (0..ARCS).zip(arcs) {
            (site.targets[slot], site.tags[slot]) = (target, tag);
            let local = (tag & V::KIND).into();
            let bit = 1 << (local % DENSE_KINDS);
            (once, twice, is_sparse) = (once | bit, twice | once & bit, is_sparse | (local >= DENSE_KINDS));
        }
        if is_sparse { site.with_kinds(0, Self::SPARSE) } else { site.with_kinds(once, twice) }
    }

    /// A site that holds two numbers in place of arcs: a graph's header, or a hub.
    pub(super) fn holding(first: u32, second: u32) -> Self {
        let mut site = Self::new(std::iter::empty());
        write(&mut site.targets, &first.to_le_bytes());
        write(&mut site.tags, &second.to_le_bytes());
        site
    }

    /// A hub, whose arcs stand apart: so many, after `before` others.
    pub(super) fn hub(before: u32, degree: u32) -> Self {
        Self::holding(before, degree).with_kinds(0, Self::HUB)
    }

    #[inline]
    fn with_kinds(mut self, once: u16, twice: u16) -> Self {
        write(&mut self.targets[ARCS..], &once.to_le_bytes());
        write(&mut self.tags[ARCS..], &twice.to_le_bytes());
        self
    }

    #[inline(always)]
    pub(super) fn numbers(&self) -> (u32, u32) {
        (u32::from_le_bytes(read(&self.targets)), u32::from_le_bytes(read(&self.tags)))
    }

    /// The dense kinds that it has at least once.
    #[inline(always)]
    pub(in crate::count) fn once(&self) -> u16 {
        u16::from_le_bytes(read(&self.targets[ARCS..]))
    }

    /// Those that it has at least twice.
    #[inline(always)]
    pub(in crate::count) fn twice(&self) -> u16 {
        u16::from_le_bytes(read(&self.tags[ARCS..]))
    }

    /// It is a hub or has other kinds too, so `once` and `twice` say nothing.
    #[inline(always)]
    pub(in crate::count) fn is_irregular(&self) -> bool {
        self.twice() > self.once()
    }

    #[inline(always)]
    pub(in crate::count) fn is_hub(&self) -> bool {
        u32::from(self.once()) << 16 | u32::from(self.twice()) == u32::from(Self::HUB)
    }
}
