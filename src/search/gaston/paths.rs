//! Phase one: paths (section 3.1 of the paper).
//!
//! A path is read from either end as a string of labels, and grows only from the path that lacks its
//! higher end. Common labels are high, so a path's predecessor keeps its rare end and has short lists.

use std::cmp::Ordering;

use super::Node;
use super::shape::Shape;
use crate::count::Alphabet;

/// The end vertices of a path.
#[derive(Clone, Copy, Default)]
pub(super) struct Ends {
    pub(super) front: u32,
    pub(super) back: u32,
}

impl Ends {
    pub(super) fn contains(self, vertex: u32) -> bool {
        vertex == self.front || vertex == self.back
    }

    /// The ends after the one at `from` has grown to `to`.
    pub(super) fn moved(self, from: u32, to: u32) -> Self {
        if from == self.back { Self { back: to, ..self } } else { Self { front: to, ..self } }
    }
}

/// How a string compares with its reverse.
fn symmetry(string: &[u32]) -> Ordering {
    string.iter().cmp(string.iter().rev())
}

/// Adds to the node's children the legs that make a longer path whose predecessor is this one.
pub(super) fn add_children(
    shape: &Shape,
    ends: Ends,
    node: &mut Node,
    string: &mut Vec<u32>,
    alphabet: &Alphabet,
) {
    let tuple = |vertex: u32| {
        let grown = &shape.vertices[vertex as usize];
        [!grown.label, !alphabet.kind(grown.kind).edge]
    };
    string.clear();
    string.extend(shape.climb(ends.front).flat_map(tuple));
    string.push(!shape.vertices[0].label);
    let middle = string.len();
    string.extend(shape.climb(ends.back).flat_map(tuple));
    string[middle..].reverse();

    let last = string.len() - 1;
    let total_symmetry = symmetry(string);
    // Of the string without its last vertex, and without its first.
    let front_symmetry = symmetry(&string[..last.saturating_sub(1)]);
    let back_symmetry = symmetry(string.get(2..).unwrap_or_default());
    node.children.extend(node.legs.iter().filter(|leg| !leg.is_closing()).filter(|leg| {
        let kind = alphabet.kind(leg.kind);
        let new = [!kind.to, !kind.edge];
        if last == 0 {
            new[0] >= string[0]
        } else if leg.from == ends.back {
            new.cmp(&[string[0], string[1]]).then(back_symmetry.reverse()).is_ge()
        } else {
            // A symmetric path grows at the back only.
            leg.from == ends.front
                && total_symmetry.is_ne()
                && new.cmp(&[string[last], string[last - 1]]).then(front_symmetry).is_ge()
        }
    }));
}
