//! The ties of a long path, found at once and in linear time.
//!
//! A periodic path has a tie for each stretch that repeats its start, but few are needed. Call the first arm of the
//! code its *spine*, and let two ties that are still spelling it end with the same edge, the shorter within the
//! longer. The rest of the spine is higher after the longer, since no suffix of a minimum code's spine is lower than
//! the whole. So wherever the shorter gets as low as the code, in this or in any larger tree with the same spine, the
//! longer gets lower.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::{DEAD, Halt, Key, NONE, Tie, Ties, Wait, bit, key};
use crate::canon::chain::{LONG, first_arms};
use crate::canon::dfs::DfsEdge;
use crate::system::budget::Budget;

impl Ties {
    /// If `code` starts with a long path, and with the current code, gets at least to the end of that path. Of the
    /// long paths on the way, only the last has ties. They are given up if its code is not minimal, which an untested
    /// code may be: `is_lowest_suffix` stands in for the ties that are left out.
    pub(super) fn go_along_path(&mut self, code: &[DfsEdge], budget: &Budget) {
        let [spine, second] = first_arms(code);
        let length = spine.len() + second.len();
        if length < LONG || self.levels.get(length - 1).is_some_and(|level| !level.is_given_up) {
            return;
        }
        (length - 1..self.code.len()).for_each(|_| self.pop());
        self.go_on_to(&code[..self.code.len().max(LONG - 1)], budget);
        for &edge in &code[self.code.len()..length] {
            if self.code.len() >= LONG {
                self.give_up();
            }
            self.add_level(edge);
        }
        if !(is_lowest_suffix(spine) && self.has_room(budget) && self.tie_path(spine, second).is_ok()) {
            self.give_up();
        }
    }

    /// Fills the last level, which is that of the path with these arms.
    fn tie_path(&mut self, spine: &[DfsEdge], second: &[DfsEdge]) -> Result<(), Halt> {
        self.waits.resize(self.waits.len() + self.vertices.len(), Wait { floor: 0, first: NONE });
        for (inward, outward) in [(second, spine), (spine, second)] {
            let start = inward.last().map_or(0, |edge| edge.to);
            let mut tie = self.start_at(start)?;
            for edge in inward.iter().rev() {
                tie = self.go_along(tie, edge.from, key(edge.edge_label, edge.from_label), spine)?;
            }
            for edge in outward {
                tie = self.go_along(tie, edge.to, key(edge.edge_label, edge.to_label), spine)?;
            }
            // Only here can a tie turn back and still be one. One that starts here belongs to the other direction.
            while self.ties.get(tie as usize).is_some_and(|tie| tie.place > 0) {
                self.go_on(tie)?;
                tie += 1;
            }
        }
        Ok(())
    }

    /// The tie that starts at a vertex, or `NONE`.
    #[inline]
    fn start_at(&mut self, vertex: u32) -> Result<u32, Halt> {
        let tie = self.ties.len();
        self.take_root(vertex)?;
        Ok(if tie < self.ties.len() { tie as u32 } else { NONE })
    }

    /// Follows the path by one edge, and returns the longest tie that ends at its far `vertex`.
    #[inline(always)]
    fn go_along(&mut self, tie: u32, vertex: u32, by: Key, spine: &[DfsEdge]) -> Result<u32, Halt> {
        let Some(&Tie { vertex: from, place, visited, .. }) = self.ties.get(tie as usize) else {
            return self.start_at(vertex);
        };
        let wanted = spine.get(place as usize).map_or(DEAD, |edge| key(edge.edge_label, edge.to_label));
        self.wait_at(from, tie, wanted);
        match by.cmp(&wanted) {
            Less => Err(Halt::Lower { is_hopeless: false }),
            Equal => {
                let visited = visited | bit(vertex);
                self.ties.push(Tie { vertex, place: place + 1, up: tie, elder: NONE, next: NONE, visited });
                Ok(tie + 1)
            }
            Greater => self.start_at(vertex),
        }
    }
}

/// Whether no suffix of a spine is lower than its start.
fn is_lowest_suffix(spine: &[DfsEdge]) -> bool {
    let (labels, mut repeated) = (|edge: &DfsEdge| (edge.from_label, edge.edge_label, edge.to_label), 0);
    spine[1..].iter().all(|edge| {
        let order = labels(edge).cmp(&labels(&spine[repeated]));
        repeated = if order == Equal { repeated + 1 } else { 0 };
        order != Less
    })
}
