//! Decides whether a property of embeddings is rare, at little cost when it is not.

/// Counts the graphs of the focus in which some embedding has a property.
pub(super) struct Census {
    /// The least support, and that of the pattern.
    least: u64,
    graphs: u64,
    seen: u64,
    hits: u64,
    /// The graph being looked at, and whether it has been counted.
    current: Option<(u32, bool)>,
}

impl Census {
    /// So many graphs are enough for a guess.
    const SAMPLE: u64 = 32;

    pub(super) fn new(least: u32, graphs: u32) -> Self {
        Self { least: least.into(), graphs: graphs.into(), seen: 0, hits: 0, current: None }
    }

    /// Takes in the next embedding. `has_property` is not called once its graph has been counted.
    #[inline]
    pub(super) fn see(&mut self, graph: u32, has_property: impl FnOnce() -> bool) {
        if self.current.is_none_or(|(last, _)| last != graph) {
            self.seen += 1;
        } else if self.current == Some((graph, true)) {
            return;
        }
        let hit = has_property();
        self.hits += u64::from(hit);
        self.current = Some((graph, hit));
    }

    /// Whether the property is frequent, or looks as if it will be. A wrong yes costs only a chance to prune.
    #[inline]
    pub(super) fn may_be_frequent(&self) -> bool {
        self.hits >= self.least
            || self.hits >= Self::SAMPLE && self.hits * self.graphs >= self.least * self.seen
    }
}
