//! The lowest list of closings over the automorphisms of a spanning tree.
//!
//! An automorphism only exchanges equal sibling branches. The lowest next closing gives its two ends, and so
//! their ancestors, the first places that are still free; the search branches only where closings tie.

use std::cmp::Ordering;

use super::adjacency::NONE;
use super::code::out_of_steps;
use super::dfs::MinimumCode;
use super::spanning::SpanningCode;
use super::tree::FreeTree;
use crate::error::Result;

/// A vertex of the tree.
#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    /// Its place in the depth sequence, or `NONE` while that is open.
    place: u32,
    /// The first of its equal siblings, which holds the two fields below for them all.
    leader: u32,
    /// How far the first of them stands from the parent, and how many of them have a place.
    offset: u32,
    placed: u32,
}

/// The search and its memory. It counts steps over all the trees of a graph.
#[derive(Debug, Default)]
pub(super) struct Closings {
    slots: Vec<Slot>,
    /// The vertices that have a place, in the order in which they got it.
    trail: Vec<u32>,
    list: Vec<[u32; 3]>,
    /// The closing and direction behind each entry of `list`, and of the best list if it is from this tree.
    picks: Vec<usize>,
    best_picks: Vec<usize>,
    steps: u64,
}

impl Closings {
    /// Lowers the closings of `best`, which has this tree's sequence and may have no `order` yet.
    pub(super) fn improve(
        &mut self,
        tree: &FreeTree,
        edges: &[(u32, u32, u32)],
        best: &mut SpanningCode,
    ) -> Result<()> {
        self.slots.resize(tree.order.len(), Slot::default());
        for (place, &vertex) in (0..).zip(&tree.order) {
            self.slots[vertex as usize].place = place;
            let branch = tree.branches[vertex as usize];
            let start = self.slots.get(branch.parent as usize).map_or(0, |parent| parent.place + 1);
            let is_equal = |&other: &u32| {
                let other = tree.branches[other as usize];
                (other.parent, other.rank) == (branch.parent, branch.rank)
            };
            let before =
                place.checked_sub(branch.size).map(|place| tree.order[place as usize]).filter(is_equal);
            let leader = before.map_or(vertex, |before| self.slots[before as usize].leader);
            self.slots[vertex as usize] = Slot { place, leader, offset: place - start, placed: 0 };
        }
        self.slots.iter_mut().for_each(|slot| slot.place = NONE);
        self.best_picks.clear();
        self.extend(tree, edges, best).map(drop)
    }

    /// Returns the length of `list` to which the search goes back: when two lists are equal, all that follows
    /// from the point where they parted is the image of what was already seen.
    fn extend(
        &mut self,
        tree: &FreeTree,
        edges: &[(u32, u32, u32)],
        best: &mut SpanningCode,
    ) -> Result<isize> {
        let level = self.list.len();
        let against_best =
            if best.order.is_empty() { Ordering::Less } else { self.list[..].cmp(&best.closings[..level]) };
        match against_best {
            Ordering::Equal if level == edges.len() => {
                let parted = self.picks.iter().zip(&self.best_picks).position(|(a, b)| a != b);
                return Ok(parted.map_or(-1, |level| level as isize));
            }
            Ordering::Less if level == edges.len() => self.keep(tree, best),
            Ordering::Greater => {}
            _ if self.steps > MinimumCode::MAX_STEPS => return Err(out_of_steps()),
            _ => {
                let (mark, mut lowest, mut ties) = (self.trail.len(), [NONE; 3], 0u64);
                for pick in 0..edges.len() * 2 {
                    if self.picks.iter().any(|earlier| earlier / 2 == pick / 2) {
                        continue;
                    }
                    let closing = self.place_closing(tree, edges, pick);
                    self.undo(mark);
                    if closing < lowest {
                        (lowest, ties) = (closing, 0);
                    }
                    ties |= u64::from(closing == lowest) << pick;
                }
                for pick in (0..edges.len() * 2).filter(|pick| ties >> pick & 1 == 1) {
                    self.place_closing(tree, edges, pick);
                    self.list.push(lowest);
                    self.picks.push(pick);
                    let back_to = self.extend(tree, edges, best)?;
                    self.list.pop();
                    self.picks.pop();
                    self.undo(mark);
                    if back_to < level as isize {
                        return Ok(back_to);
                    }
                }
            }
        }
        Ok(level as isize)
    }

    fn keep(&mut self, tree: &FreeTree, best: &mut SpanningCode) {
        let mark = self.trail.len();
        best.order.resize(tree.order.len(), 0);
        for &vertex in &tree.order {
            best.order[self.place(tree, vertex) as usize] = vertex;
        }
        self.undo(mark);
        best.closings.clone_from(&self.list);
        self.best_picks.clone_from(&self.picks);
    }

    /// A direction that puts the higher place first is never the lowest: the other one is lower.
    fn place_closing(&mut self, tree: &FreeTree, edges: &[(u32, u32, u32)], pick: usize) -> [u32; 3] {
        let (a, b, label) = edges[pick / 2];
        let (a, b) = if pick.is_multiple_of(2) { (a, b) } else { (b, a) };
        [self.place(tree, a), self.place(tree, b), label]
    }

    fn place(&mut self, tree: &FreeTree, vertex: u32) -> u32 {
        let (mark, mut above) = (self.trail.len(), vertex);
        while self.slots.get(above as usize).is_some_and(|slot| slot.place == NONE) {
            self.trail.push(above);
            above = tree.branches[above as usize].parent;
        }
        let mut start = self.slots.get(above as usize).map_or(0, |slot| slot.place + 1);
        for &vertex in self.trail[mark..].iter().rev() {
            let leader = self.slots[vertex as usize].leader;
            let leader = &mut self.slots[leader as usize];
            let place = start + leader.offset + leader.placed * tree.branches[vertex as usize].size;
            leader.placed += 1;
            self.slots[vertex as usize].place = place;
            start = place + 1;
        }
        self.steps += (self.trail.len() - mark) as u64 + 1;
        self.slots[vertex as usize].place
    }

    fn undo(&mut self, mark: usize) {
        for vertex in self.trail.drain(mark..) {
            let leader = self.slots[vertex as usize].leader;
            self.slots[vertex as usize].place = NONE;
            self.slots[leader as usize].placed -= 1;
        }
    }
}
