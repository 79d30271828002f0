//! The current pattern: a tree in the order in which it grew, and closings on it.

use crate::count::{Alphabet, KindId, Leg};

#[derive(Clone, Copy)]
pub(super) struct Grown {
    pub(super) label: u32,
    /// The earlier vertex that it grew from, and by which kind of edge. Neither means anything for vertex 0.
    pub(super) parent: u32,
    pub(super) kind: KindId,
}

#[derive(Clone, Default)]
pub(super) struct Shape {
    pub(super) vertices: Vec<Grown>,
    pub(super) closings: Vec<Leg>,
}

impl Shape {
    pub(super) fn reset(&mut self, label: u32) {
        self.truncate(0, 0);
        self.vertices.push(Grown { label, parent: 0, kind: KindId::default() });
    }

    #[inline]
    pub(super) fn truncate(&mut self, vertices: usize, closings: usize) {
        self.vertices.truncate(vertices);
        self.closings.truncate(closings);
    }

    /// Adds the leg's new vertex and returns it.
    #[inline]
    pub(super) fn grow(&mut self, leg: &Leg, alphabet: &Alphabet) -> u32 {
        self.vertices.push(Grown { label: alphabet.kind(leg.kind).to, parent: leg.from, kind: leg.kind });
        self.vertices.len() as u32 - 1
    }

    /// The vertices from `vertex` up to vertex 0, which is left out.
    pub(super) fn climb(&self, vertex: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(vertex), |&vertex| Some(self.vertices[vertex as usize].parent))
            .take_while(|&vertex| vertex != 0)
    }

    /// The tree edges of the cycle that a closing makes, each named by its later vertex.
    #[inline]
    pub(super) fn cycle(&self, closing: &Leg) -> impl Iterator<Item = u32> {
        let (mut a, mut b) = (closing.from, closing.closes_to().unwrap_or(closing.from));
        std::iter::from_fn(move || {
            let later = a.max(b);
            (a != b).then(|| {
                (a, b) = (self.vertices[later as usize].parent, a.min(b));
                later
            })
        })
    }

    /// A graph need only grow from the spanning trees that have its commonest edges. Those are the trees on
    /// which every closing passes this test, and no later vertex changes its outcome.
    #[inline]
    pub(super) fn is_rarest_on_its_cycle(&self, closing: &Leg, alphabet: &Alphabet) -> bool {
        let rarity = alphabet.kind(closing.kind).rarity;
        self.cycle(closing).all(|vertex| alphabet.kind(self.vertices[vertex as usize].kind).rarity <= rarity)
    }

    /// Every edge, the tree's first, as its earlier vertex, its later vertex and its kind in either direction.
    pub(super) fn edges(&self) -> impl Iterator<Item = (u32, u32, KindId)> {
        let tree =
            self.vertices.iter().zip(0..).skip(1).map(|(grown, vertex)| (grown.parent, vertex, grown.kind));
        tree.chain(self.closings.iter().filter_map(|leg| Some((leg.closes_to()?, leg.from, leg.kind))))
    }
}
