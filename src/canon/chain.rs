//! The test for a minimum DFS code, for a long path.
//!
//! A traversal of a path runs to one end, comes back to its start, and runs to the other. So the lowest begins with
//! the lowest suffix of the path, read in either direction. Finding that takes linear time and memory, whereas a
//! periodic path has a tie for each stretch that repeats its start.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::dfs::DfsEdge;
use super::ties::{DEAD, Key, key};

/// Below this many edges ties cost little, and are worth having for their floors.
pub(super) const LONG: usize = 64;

/// A vertex's label and the key of the next edge. An end has `DEAD`, since a code that turns back is higher.
type Link = (u32, Key);

#[derive(Debug, Default)]
pub(super) struct Chain {
    /// The path towards the end that the code reaches first, and towards the other.
    onward: Vec<Link>,
    back: Vec<Link>,
}

/// The edges of a code that lead to one end of its graph and those that lead to the other, if that is a long path.
#[inline]
pub(super) fn long_arms(code: &[DfsEdge]) -> Option<[&[DfsEdge]; 2]> {
    if code.len() < LONG { None } else { arms(code) }
}

fn arms(code: &[DfsEdge]) -> Option<[&[DfsEdge]; 2]> {
    Some(first_arms(code)).filter(|[first, second]| first.len() + second.len() == code.len())
}

/// The arms of the longest start of a code that is a path.
pub(super) fn first_arms(code: &[DfsEdge]) -> [&[DfsEdge]; 2] {
    let run = |edges: &[DfsEdge]| edges.iter().take_while(|edge| edge.from + 1 == edge.to).count();
    let (first, rest) = code.split_at(run(code));
    let second = rest.split_first().filter(|(turn, _)| turn.from == 0).map_or(0, |(_, arm)| 1 + run(arm));
    [first, &rest[..second]]
}

impl Chain {
    /// Whether the code with these arms is minimal.
    pub(super) fn is_minimal(&mut self, [first, second]: [&[DfsEdge]; 2]) -> bool {
        let Self { onward, back } = self;
        let root = first[0].from_label;
        spell(second, root, first, onward);
        spell(first, root, second, back);
        let last = onward.len() - 1;
        let (start, rival) = (second.len(), lowest_suffix(back));
        lowest_suffix(onward) == start
            && (&onward[start..], &back[last - start..]) <= (&back[rival..], &onward[last - rival..])
    }
}

/// Lists the path that comes in along one arm, passes the vertex labelled `root`, and goes out along the other.
fn spell(inward: &[DfsEdge], root: u32, outward: &[DfsEdge], links: &mut Vec<Link>) {
    links.clear();
    links.extend(inward.iter().rev().map(|edge| (edge.to_label, key(edge.edge_label, edge.from_label))));
    links.extend(outward.iter().map(|edge| (edge.from_label, key(edge.edge_label, edge.to_label))));
    links.push((outward.last().map_or(root, |edge| edge.to_label), DEAD));
}

/// Where the lowest suffix starts. The last link differs from all others, so no suffix is the start of another.
fn lowest_suffix(links: &[Link]) -> usize {
    let (mut best, mut rival, mut equal) = (0, 1, 0);
    while rival + equal < links.len() {
        // Each suffix that starts within the loser's equal stretch loses in the same way.
        match links[rival + equal].cmp(&links[best + equal]) {
            Equal => equal += 1,
            Greater => (rival, equal) = (rival + equal + 1, 0),
            Less => {
                best = rival.max(best + equal + 1);
                (rival, equal) = (best + 1, 0);
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::super::dfs::{MinimalityTest, MinimumCode, Verdict};
    use super::super::samples::Random;
    use super::*;
    use crate::system::budget::Budget;

    /// The code that starts at vertex `start` of a path whose vertex and edge labels alternate in `labels`.
    fn code_from(labels: &[u32], start: usize) -> Vec<DfsEdge> {
        let onward = (start..labels.len() / 2).map(|at| (at, at + 1));
        let steps = onward.chain((0..start).rev().map(|at| (at + 1, at)));
        let edge = |(to, (a, b)): (u32, (usize, usize))| DfsEdge {
            from: if a == start { 0 } else { to - 1 },
            to,
            from_label: labels[2 * a],
            edge_label: labels[a + b],
            to_label: labels[2 * b],
        };
        (1..).zip(steps).map(edge).collect()
    }

    #[test]
    fn every_code_of_every_short_path_gets_the_verdict_of_the_full_search() {
        let (mut chain, mut full) = (Chain::default(), MinimalityTest::new());
        for edges in 1..=7 {
            for choice in 0..2 << (2 * edges) {
                let labels: Vec<u32> = (0..=2 * edges).map(|bit| choice >> bit & 1).collect();
                for code in (0..edges).map(|start| code_from(&labels, start)) {
                    assert_eq!(
                        Some(chain.is_minimal(arms(&code).unwrap())),
                        full.is_minimal(&code),
                        "{code:?}"
                    );
                }
            }
        }
    }

    #[test]
    fn only_paths_have_arms() {
        let (mut random, mut minimum) = (Random(3), MinimumCode::default());
        for round in 0..3000 {
            let graph = random.graph(2 + round % 6, round % 5 / 2, 2, 1);
            let degree =
                |vertex| graph.edges.iter().filter(|edge| edge.0 == vertex || edge.1 == vertex).count();
            let is_path = graph.edges.len() < graph.labels.len() && (0..8).all(|vertex| degree(vertex) <= 2);
            assert!(minimum.compute(&graph.labels, &graph.edges, MinimumCode::MAX_STEPS));
            assert_eq!(arms(&minimum.code).is_some(), is_path, "{graph:?}");
        }
    }

    #[test]
    fn a_long_periodic_path_takes_no_memory_for_ties() {
        let labels: Vec<u32> = [0, 0, 1, 0, 1, 0].into_iter().cycle().take(2001).collect();
        let (code, mut test, budget) =
            (code_from(&labels, 0), MinimalityTest::new(), Budget::new(Some(1 << 30)));
        let (mut free, mut floors) = (0, Vec::new());
        for (length, &edge) in code.iter().enumerate() {
            assert_eq!(test.extend(&mut code[..length].to_vec(), edge, &budget).unwrap(), Verdict::Minimal);
            assert!(test.floors(&code[..=length], &mut floors, &budget));
            assert_eq!(floors.is_empty(), length + 1 >= LONG);
            free = if length < LONG { budget.free() } else { free };
        }
        assert_eq!(budget.free(), free);
    }
}
