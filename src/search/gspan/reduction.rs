//! gRed's four propositions, which tell whether a child is minimal without the test.

use super::code::{Code, labels, reversed};
use crate::count::{Alphabet, Leg};

/// Propositions 1 and 2: an extension that is lower than the edge by which the rightmost path leaves the same
/// vertex is not minimal, since a search could take it first. That edge only rises in descendants.
#[inline]
pub(super) fn is_below_path(code: &Code, leg: &Leg, alphabet: &Alphabet) -> bool {
    let labels = labels(leg.kind, alphabet);
    let (vertex, leaving) = leg.closes_to().map_or((leg.from, labels), |target| (target, reversed(labels)));
    code.onward(vertex).is_some_and(|onward| leaving < onward)
}

/// Propositions 3 and 4: whether `leg` is minimal because the extension `lower`, which has the same ends and lower
/// labels, is.
///
/// Proposition 3 fails as printed where the new vertex could be the root. A code then starts with the leg reversed,
/// and reversing does not keep the order of two legs. A root needs the first edge of the code, so those legs are
/// tested. `docs/algorithms.md` has an example.
#[inline]
pub(super) fn follows(code: &Code, lower: &Leg, leg: &Leg, alphabet: &Alphabet) -> bool {
    (lower.from, lower.closes_to()) == (leg.from, leg.closes_to())
        && (leg.is_closing() || reversed(labels(leg.kind, alphabet)) != code.first())
}
