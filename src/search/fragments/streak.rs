//! Puts off slow tests for a minimum code where the search has no choice.
//!
//! No code is minimal unless its start is, so one test answers for all the ancestors of a pattern. A *streak* is a
//! line of only children, as pruning leaves them around a hub. It is tested each time it has doubled, where it forks,
//! and before a pattern is reported. So it takes a logarithm of the tests, and a duplicate is followed for no more
//! steps than led to it.

#[derive(Clone, Copy, Default)]
pub(super) struct Streak {
    length: usize,
}

impl Streak {
    /// The streak of the children of a pattern that is in this one.
    #[inline]
    pub(super) fn with(self, children: usize) -> Self {
        Self { length: if children == 1 { self.length + 1 } else { 0 } }
    }

    /// Whether the code at its end is tested before the search goes there.
    #[inline]
    pub(super) fn is_tested(self) -> bool {
        self.length == 0 || self.length.is_power_of_two()
    }
}
