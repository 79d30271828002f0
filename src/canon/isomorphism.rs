//! The isomorphism test and canonical labelling, through Nauty.

use super::code::beyond_limit;
use super::graph::{Graph, Ranked};
use crate::error::Result;

impl Graph {
    /// Whether a renumbering of the vertices makes the two graphs equal, labels included. They need not be
    /// connected.
    ///
    /// # Errors
    /// As [`Graph::canonical_order`].
    pub fn is_isomorphic(&self, other: &Self) -> Result<bool> {
        let (this, other) = (self.ranked(), other.ranked());
        Ok(label(&this)?.0 == label(&other)?.0 && this.values == other.values)
    }

    /// The vertices in Nauty's canonical order: isomorphic graphs become equal when renumbered by it.
    /// The order may change from one release to the next, so store a [`Code`](crate::Code) instead.
    ///
    /// # Errors
    /// [`Unsupported`](crate::ErrorKind::Unsupported) in a build without the `nauty` feature, and for more
    /// than 20,000 vertices and edges together.
    pub fn canonical_order(&self) -> Result<Vec<u32>> {
        Ok(label(&self.ranked())?.1)
    }
}

/// Nauty's key and order.
#[cfg(feature = "nauty")]
fn label(graph: &Ranked) -> Result<(Vec<u32>, Vec<u32>)> {
    // Nauty's memory can grow with the square of the size, and it ends the process when it gets none.
    const MAX_SIZE: usize = 20_000;
    // It can also recurse once for each vertex, which only small graphs may do on the caller's stack.
    const SMALL: usize = 256;

    let run = || {
        let (mut nauty, mut key) = (super::nauty::Nauty::new(), Vec::new());
        nauty.key(&graph.labels, &graph.edges, &mut key);
        (key, nauty.order().collect())
    };
    match graph.labels.len() + graph.edges.len() {
        0..=SMALL => Ok(run()),
        size @ ..=MAX_SIZE => std::thread::scope(|scope| {
            let thread =
                std::thread::Builder::new().stack_size((size + 256) << 10).spawn_scoped(scope, run)?;
            Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        }),
        _ => Err(beyond_limit(format!("Nauty is given at most {MAX_SIZE} vertices and edges together"))),
    }
}

#[cfg(not(feature = "nauty"))]
fn label(_: &Ranked) -> Result<(Vec<u32>, Vec<u32>)> {
    Err(beyond_limit("this build has no Nauty; compare DFS codes instead".into()))
}
