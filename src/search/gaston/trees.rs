//! Phase two: free trees, from backbones and depth sequences (section 3.2 of the paper).
//!
//! A tree grows only from its *backbone*: the longest path whose two halves, read outward from the centre,
//! are the highest strings. The higher half starts the *first* side. The other half starts the *second*,
//! which also holds the centre and its further branches, if the centre is a vertex. Each side is a rooted
//! tree, written as its highest depth sequence, where at each depth the backbone's tuple ranks above all.
//! The first side grows, then the second; if the halves are equal, the second may not pass the first.
//!
//! Every leg that these rules allow gives a new tree, so there is no duplicate test, and a leg that they
//! refuse once is never needed again.

use std::cmp::Ordering;

use super::paths::Ends;
use super::shape::Shape;
use crate::count::{Alphabet, KindId, Leg, Twin};

const FIRST: usize = 0;
const SECOND: usize = 1;
/// The rank of the backbone's own tuple.
const TOP: u32 = u32::MAX;

/// An entry of a depth sequence: the depth, then the rank of the edge and vertex labels.
fn entry(depth: u32, rank: u32) -> u64 {
    u64::from(depth) << 32 | u64::from(rank)
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    /// 0 for a centre, 1 for its neighbours and for the two ends of a central edge.
    depth: u32,
    side: u8,
    /// How the labels from the centre to here compare with its side's backbone, as `Ordering as i8`.
    string: i8,
    /// Its neighbour toward the centre.
    inward: u32,
    /// Its place in the depth sequence.
    place: u32,
}

/// Where a tree stands in its depth sequence.
#[derive(Clone, Copy)]
pub(super) struct Place {
    length: u32,
    /// The vertex of the last entry.
    last: u32,
    side: usize,
    /// While the sequence repeats that of a left sibling: the paper's next prefix node, the entry that
    /// the next one may not pass.
    next_prefix: Option<u32>,
}

/// What adding a vertex led to.
pub(super) struct Growth {
    pub(super) place: Place,
    /// For each side, the highest entry that an older vertex may still add.
    limits: [u64; 2],
    /// The same for the new vertex.
    own_limit: u64,
    pub(super) may_branch: bool,
    pub(super) twin: Option<Twin>,
}

/// The backbone of the current tree, and its depth sequence. It holds until a longer path is visited.
#[derive(Clone, Default)]
pub(super) struct Backbone {
    /// For each side, the vertices of its half outward from depth 1, and their tuples.
    halves: [Vec<u32>; 2],
    strings: [Vec<u32>; 2],
    symmetric: bool,
    vertices: Vec<Vertex>,
    sequence: Vec<u64>,
    path: Vec<(u32, KindId)>,
}

impl Backbone {
    /// Takes a path of at least three vertices as the backbone.
    pub(super) fn reset(&mut self, shape: &Shape, ends: Ends, alphabet: &Alphabet) {
        // Each vertex from front to back, with the kind that leads to it from the one before.
        let path = &mut self.path;
        path.clear();
        path.extend(shape.climb(ends.back).map(|vertex| (vertex, shape.vertices[vertex as usize].kind)));
        let back_length = path.len();
        path.extend(shape.climb(ends.front).map(|vertex| {
            let grown = &shape.vertices[vertex as usize];
            (grown.parent, alphabet.kind(grown.kind).back)
        }));
        path[back_length..].reverse();
        path.push((ends.front, KindId::default()));
        path.reverse();

        let (count, height) = (path.len(), path.len() / 2);
        let toward_front =
            (0..height).rev().map(|at| (path[at].0, alphabet.kind(alphabet.kind(path[at + 1].1).back).tuple));
        let toward_back =
            path[count - height..].iter().map(|&(vertex, kind)| (vertex, alphabet.kind(kind).tuple));
        let [(half, string), (other_half, other_string)] = {
            let ([a, b], [c, d]) = (&mut self.halves, &mut self.strings);
            [(a, c), (b, d)]
        };
        [&mut *half, string, other_half, other_string].into_iter().for_each(Vec::clear);
        for ((vertex, tuple), (other_vertex, other_tuple)) in toward_front.zip(toward_back) {
            half.push(vertex);
            string.push(tuple);
            other_half.push(other_vertex);
            other_string.push(other_tuple);
        }
        self.symmetric = string == other_string;
        if string < other_string {
            self.halves.swap(FIRST, SECOND);
            self.strings.swap(FIRST, SECOND);
        }

        self.vertices.clear();
        self.vertices.resize(count, Vertex { side: SECOND as u8, ..Vertex::default() });
        for (half, side) in self.halves.iter().zip(0..) {
            let mut inward = path[height].0;
            for (&vertex, place) in half.iter().zip(0..) {
                self.vertices[vertex as usize] = Vertex { depth: place + 1, side, string: 0, inward, place };
                inward = vertex;
            }
        }
        self.sequence.clear();
        self.sequence.extend((1..=height as u32).map(|depth| entry(depth, TOP)));
    }

    fn height(&self) -> u32 {
        self.halves[FIRST].len() as u32
    }

    /// The place of the backbone itself.
    pub(super) fn bare(&self) -> Place {
        Place {
            length: self.height(),
            last: self.halves[FIRST][self.height() as usize - 1],
            side: FIRST,
            next_prefix: None,
        }
    }

    /// How the string of a leg's new vertex compares with the backbone; `None` below the deepest level.
    #[inline]
    fn compare(&self, leg: &Leg, alphabet: &Alphabet) -> Option<Ordering> {
        let from = &self.vertices[leg.from as usize];
        let backbone = self.strings[usize::from(from.side)].get(from.depth as usize)?;
        Some(from.string.cmp(&0).then(alphabet.kind(leg.kind).tuple.cmp(backbone)))
    }

    /// The backbone constraints: the leg makes no longer path, and no higher one of the same length.
    #[inline]
    pub(super) fn survives(&self, leg: &Leg, alphabet: &Alphabet) -> bool {
        self.compare(leg, alphabet)
            .is_some_and(|order| order.is_le() || self.vertices[leg.from as usize].depth + 1 < self.height())
    }

    /// The side and the entry of a leg that `survives`.
    #[inline]
    fn entry_of(&self, leg: &Leg, alphabet: &Alphabet) -> (usize, u64) {
        let (from, tuple) = (&self.vertices[leg.from as usize], alphabet.kind(leg.kind).tuple);
        let side = usize::from(from.side);
        (
            side,
            entry(from.depth + 1, if tuple == self.strings[side][from.depth as usize] { TOP } else { tuple }),
        )
    }

    /// Whether the backbone itself may take a leg. With equal halves, the second cannot be the first to grow.
    pub(super) fn starts_tree(&self, leg: &Leg, alphabet: &Alphabet) -> bool {
        let from = &self.vertices[leg.from as usize];
        self.survives(leg, alphabet)
            && !(self.symmetric && usize::from(from.side) == SECOND && from.depth > 0)
    }

    /// Whether the depth sequence stays the highest with a leg that `survives`.
    #[inline]
    pub(super) fn allows(&self, growth: &Growth, leg: &Leg, alphabet: &Alphabet) -> bool {
        let (side, entry) = self.entry_of(leg, alphabet);
        entry <= if leg.from == growth.place.last { growth.own_limit } else { growth.limits[side] }
    }

    /// Appends the last vertex of `shape`, which came by an allowed `leg`, to the tree at `place`.
    #[inline]
    pub(super) fn grow(&mut self, mut place: Place, leg: &Leg, shape: &Shape, alphabet: &Alphabet) -> Growth {
        let (vertex, height) = (shape.vertices.len() - 1, self.height());
        self.vertices.truncate(vertex);
        self.sequence.truncate(place.length as usize);
        let (side, new) = self.entry_of(leg, alphabet);
        if side != place.side {
            for (&vertex, depth) in self.halves[SECOND].iter().zip(1..) {
                self.vertices[vertex as usize].place = self.sequence.len() as u32;
                self.sequence.push(entry(depth, TOP));
                place.last = vertex;
            }
            place.next_prefix = self.symmetric.then_some(height);
        }

        let depth = self.vertices[leg.from as usize].depth + 1;
        let mut ancestor = place.last;
        while self.vertices[ancestor as usize].depth > depth {
            ancestor = self.vertices[ancestor as usize].inward;
        }
        let sibling = &self.vertices[ancestor as usize];
        let equal_sibling = (self.sequence[sibling.place as usize] == new).then_some(sibling.place);
        let twin = equal_sibling.is_some()
            && ancestor == place.last
            && ancestor != 0
            && shape.vertices[ancestor as usize].parent == leg.from;
        let repeated =
            place.next_prefix.filter(|&next| self.sequence[next as usize] == new).or(equal_sibling);

        let string = self.compare(leg, alphabet).map_or(0, |order| order as i8);
        self.vertices.push(Vertex {
            depth,
            side: side as u8,
            string,
            inward: leg.from,
            place: self.sequence.len() as u32,
        });
        self.sequence.push(new);
        let next_prefix = repeated.map(|place| place + 1);
        let own_limit = next_prefix.map_or(u64::MAX, |next| self.sequence[next as usize]);
        let mut limits = [0, if self.symmetric { self.sequence[height as usize] } else { u64::MAX }];
        limits[side] = own_limit.min(new);
        Growth {
            place: Place { length: self.sequence.len() as u32, last: vertex as u32, side, next_prefix },
            limits,
            own_limit,
            may_branch: depth < height && own_limit >= entry(depth + 1, 0),
            twin: twin.then_some(Twin::Unbranched(ancestor)),
        }
    }
}
