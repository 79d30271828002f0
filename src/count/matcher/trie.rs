//! The steps of all patterns, as a prefix tree.

use std::ops::Range;

use hashbrown::HashMap;

use super::plan::Step;
use crate::canon::adjacency::NONE;
use crate::error::{Error, ErrorKind, Result};

/// The node above the first steps.
pub(super) const ROOT: u32 = 0;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) step: Step,
    pub(super) children: Range<u32>,
    pub(super) parent: u32,
    /// A pattern that ends here, or `NONE`.
    pub(super) pattern: u32,
}

/// A prefix tree that is still growing.
#[derive(Debug)]
pub(super) struct TrieBuilder {
    nodes: Vec<Node>,
    children: HashMap<(u32, Step), u32>,
    /// The nodes of the last pattern, whose successor often starts in the same way.
    last_path: Vec<u32>,
}

impl TrieBuilder {
    /// About the most memory that a node takes while the tree is built.
    pub(super) const NODE_BYTES: usize = 3 * size_of::<Node>() + 3 * size_of::<((u32, Step), u32)>();

    pub(super) fn new() -> Self {
        let root = Node { step: Step::default(), children: 0..0, parent: NONE, pattern: NONE };
        Self { nodes: vec![root], children: HashMap::new(), last_path: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Adds a pattern, and returns the pattern with the same steps that it displaces, or `NONE`.
    pub(super) fn insert(&mut self, pattern: u32, steps: &[Step]) -> Result<u32> {
        let Self { nodes, children, last_path } = self;
        if nodes.len() + steps.len() >= NONE as usize {
            return Err(Error::new(ErrorKind::Unsupported, "the patterns have too many edges in all"));
        }
        nodes.try_reserve(steps.len())?;
        let no_memory = |_| Error::new(ErrorKind::OutOfMemory, "the system has no memory for the patterns");
        children.try_reserve(steps.len()).map_err(no_memory)?;
        let shared = last_path
            .iter()
            .zip(steps)
            .take_while(|&(&node, step)| nodes[node as usize].step == *step)
            .count();
        last_path.truncate(shared);
        let mut at = last_path.last().copied().unwrap_or(ROOT);
        for &step in &steps[shared..] {
            at = *children.entry((at, step)).or_insert_with(|| {
                nodes.push(Node { step, children: 0..0, parent: at, pattern: NONE });
                nodes.len() as u32 - 1
            });
            last_path.push(at);
        }
        Ok(std::mem::replace(&mut nodes[at as usize].pattern, pattern))
    }

    /// The nodes, with siblings side by side and each subtree close together.
    pub(super) fn finish(self) -> Result<Vec<Node>> {
        let Self { nodes: old, .. } = self;
        let (mut by_parent, mut sources, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        by_parent.try_reserve_exact(old.len())?;
        sources.try_reserve_exact(old.len())?;
        nodes.try_reserve_exact(old.len())?;
        by_parent.extend((0..).zip(&old).map(|(index, node)| (node.parent, index)));
        by_parent.sort_unstable();
        nodes.push(old[ROOT as usize].clone());
        sources.push(ROOT);
        let mut waiting = vec![ROOT];
        while let Some(parent) = waiting.pop() {
            let (source, start) = (sources[parent as usize], nodes.len() as u32);
            let children = &by_parent[by_parent.partition_point(|child| child.0 < source)..];
            for &(_, child) in children.iter().take_while(|child| child.0 == source) {
                nodes.push(Node { parent, ..old[child as usize].clone() });
                sources.push(child);
            }
            let children = start..nodes.len() as u32;
            waiting.extend(children.clone().rev());
            nodes[parent as usize].children = children;
        }
        Ok(nodes)
    }
}
