//! The search for the depth-first traversal with the lowest code.
//!
//! A lowest traversal always takes a lowest arc from its deepest open vertex, so it has a choice only among
//! arcs of one kind. Three facts keep the search over those choices small:
//!
//! 1. An arc leads through one whole component of the unvisited vertices, and what follows does not depend
//!    on the way taken through it. Equal components are interchangeable. So a choice is settled for good
//!    once each candidate has been followed to the end of its component.
//! 2. What lies beyond a cut vertex has one best order however the vertex was reached. It is found once.
//! 3. Two candidates that give one component the same code reveal an automorphism, which rules out
//!    candidates in later choices.
//!
//! Most graphs need only the first, so the other two start when a first attempt has run too long.

use super::adjacency::{Adjacency, Arc, Blocks, NONE};

/// An edge of a code, with depths in place of vertex numbers so that it can stand anywhere in a code.
/// Tokens compare as their edges do.
pub(super) type Token = u128;

#[inline]
pub(super) fn forward(from_depth: u32, kind: u64) -> Token {
    u128::from(!from_depth) << 64 | u128::from(kind)
}

#[inline]
pub(super) fn backward(to_depth: u32, edge_label: u32) -> Token {
    u128::from(to_depth) << 64 | u128::from(edge_label)
}

/// The most words kept for orders beyond cut vertices, and for automorphisms.
const MAX_REMEMBERED: usize = 1 << 24;
const MAX_MOVES: usize = 1 << 18;

/// Why a search ended without a traversal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// The given code is not the lowest: another is lower within so many tokens.
    NotLowest(usize),
    OutOfSteps,
}

/// A vertex at which candidates are being compared.
#[derive(Clone, Copy, Debug)]
struct Choice {
    vertex: u32,
    /// The first candidate and the one being followed.
    first: u32,
    arc: u32,
    /// The length of `taken`, and the place in `best`, before any candidate.
    visited: usize,
    position: usize,
    /// Where the arcs of the best candidates so far start in `winners`.
    winner: usize,
    /// The value of `improvements` when that candidate won.
    improvements: u64,
    /// Set when this is no choice but a search beyond a cut vertex, whose code starts here in `best`.
    apart: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    /// From 1 at the root; `NONE` while unvisited.
    depth: u32,
    parent: u32,
    /// All earlier arcs lead to visited vertices.
    next_arc: u32,
}

/// The search and its reusable memory. An extra vertex, numbered last, has an arc to each possible root.
#[derive(Debug, Default)]
pub(super) struct Traversal {
    pub(super) graph: Adjacency,
    /// The lowest code so far, which starts with a token for the root.
    pub(super) best: Vec<Token>,
    /// The arc by which each vertex was reached, in order.
    pub(super) taken: Vec<u32>,
    /// How much of `best` was given by the caller.
    given: usize,
    position: usize,
    improvements: u64,
    steps: u64,
    visits: Vec<Visit>,
    choices: Vec<Choice>,
    winners: Vec<u32>,
    closings: Vec<Token>,

    thorough: bool,
    blocks: Blocks,
    /// For each arc, the part of `remembered` that holds the best order beyond it.
    beyond: Vec<(u32, u32)>,
    remembered: Vec<u32>,
    /// Each automorphism as the vertices it moves and their images; `automorphisms` has where each ends.
    moves: Vec<(u32, u32)>,
    automorphisms: Vec<usize>,
    /// A union-find forest, and the vertices that are not roots in it.
    orbits: Vec<u32>,
    joined: Vec<u32>,
}

impl Traversal {
    /// Leaves the lowest traversal of `graph`, which is connected and has an edge, in `taken`.
    /// If `best` holds a code, the search stops as soon as that proves not to be the lowest.
    pub(super) fn search(&mut self, max_steps: u64) -> Result<(), Stop> {
        self.given = self.best.len();
        self.add_roots();
        self.thorough = false;
        match self.run(self.graph.arcs.len() as u64 * 48) {
            Err(Stop::OutOfSteps) => {}
            done => return done,
        }
        self.thorough = true;
        self.best.truncate(self.given);
        self.blocks.find(&self.graph);
        self.forget();
        self.moves.clear();
        self.automorphisms.clear();
        self.orbits.clear();
        self.orbits.extend(0..self.graph.vertex_count() as u32);
        self.run(max_steps)
    }

    fn forget(&mut self) {
        self.beyond.clear();
        self.beyond.resize(self.graph.arcs.len(), (0, 0));
        self.remembered.clear();
    }

    /// The roots are the vertices with a lowest first edge, less all but one of each set of twin leaves.
    fn add_roots(&mut self) {
        let graph = &mut self.graph;
        let (top, real_arcs) = (graph.vertex_count() as u32, graph.arcs.len());
        let label = graph.labels.iter().copied().min().unwrap_or(0);
        self.visits.clear();
        self.visits.resize(top as usize + 1, Visit { depth: NONE, parent: NONE, next_arc: 0 });
        let mut lowest = u64::MAX;
        for vertex in 0..top {
            if graph.labels[vertex as usize] != label {
                continue;
            }
            let first = graph.of(vertex)[0];
            if first.kind < lowest {
                lowest = first.kind;
                graph.arcs.truncate(real_arcs);
            }
            // Until the search starts, `parent` holds the last leaf of a vertex that was made a root.
            let mut is_twin = || {
                let earlier = std::mem::replace(&mut self.visits[first.to as usize].parent, vertex);
                earlier != NONE && graph.of(earlier)[0].kind == lowest
            };
            if first.kind == lowest && !(graph.degree(vertex) == 1 && is_twin()) {
                graph.arcs.push(Arc { kind: label.into(), from: top, to: vertex });
            }
        }
        graph.close_extra_vertex();
        self.taken.clear();
    }

    fn run(&mut self, max_steps: u64) -> Result<(), Stop> {
        let top = self.graph.vertex_count() as u32;
        self.undo(0);
        self.visits[top as usize] = Visit { depth: 0, parent: NONE, next_arc: self.graph.range(top).start };
        self.choices.clear();
        self.winners.clear();
        (self.position, self.steps) = (0, 0);
        let mut at = top;
        loop {
            // `None` when the traversal has turned out higher than the best.
            let mut next = if self.choices.last().is_some_and(|choice| choice.vertex == at) {
                self.finish_candidate()?
            } else if at == top && !self.taken.is_empty() {
                return Ok(());
            } else {
                self.advance(at)?
            };
            at = loop {
                if self.steps > max_steps {
                    return Err(Stop::OutOfSteps);
                }
                match next {
                    Some(vertex) => break vertex,
                    None if self.choices.is_empty() => return Err(Stop::NotLowest(self.given)),
                    None => next = self.next_candidate()?,
                }
            };
        }
    }

    /// Takes the lowest arc from `at` to an unvisited vertex, or steps back if there is none.
    #[inline]
    fn advance(&mut self, at: u32) -> Result<Option<u32>, Stop> {
        let Visit { next_arc, parent, depth } = self.visits[at as usize];
        let end = self.graph.range(at).end;
        let Some(arc) = (next_arc..end).find(|&arc| self.is_open(arc)) else { return Ok(Some(parent)) };
        self.visits[at as usize].next_arc = arc;
        let token = forward(depth, self.graph.arcs[arc as usize].kind);
        if self.best.get(self.position).is_some_and(|&best| token > best) {
            return Ok(None);
        }
        if self.rival(at, arc, arc).is_some() {
            self.open(at, arc, None);
        }
        self.follow(arc)
    }

    #[inline]
    fn is_open(&self, arc: u32) -> bool {
        self.visits[self.graph.arcs[arc as usize].to as usize].depth == NONE
    }

    /// The next candidate after `arc`. A leaf never beats an earlier arc of its kind, except as the root.
    #[inline]
    fn rival(&self, vertex: u32, first: u32, arc: u32) -> Option<u32> {
        let graph = &self.graph;
        let (kind, is_top) = (graph.arcs[first as usize].kind, vertex as usize == graph.vertex_count());
        let ties = |&other: &u32| {
            let other = graph.arcs[other as usize];
            other.kind == kind && (is_top || graph.degree(other.to) > 1)
        };
        (arc + 1..graph.range(vertex).end).take_while(ties).find(|&other| self.is_open(other))
    }

    fn open(&mut self, vertex: u32, arc: u32, apart: Option<usize>) {
        self.choices.push(Choice {
            vertex,
            first: arc,
            arc,
            visited: self.taken.len(),
            position: self.position,
            winner: self.winners.len(),
            improvements: self.improvements,
            apart,
        });
    }

    #[inline]
    fn follow(&mut self, arc: u32) -> Result<Option<u32>, Stop> {
        let Arc { from, to, .. } = self.graph.arcs[arc as usize];
        if self.thorough && self.leaves_block(from, to) {
            if self.beyond[arc as usize].1 != 0 {
                return self.recall(arc);
            }
            self.open(from, arc, Some(self.best.len()));
            self.position = self.best.len();
        }
        Ok(self.visit(arc)?.then_some(to))
    }

    /// Whether the arc leads from a branching cut vertex to more than a leaf.
    fn leaves_block(&self, from: u32, to: u32) -> bool {
        let Visit { depth, parent, .. } = self.visits[from as usize];
        depth > 1
            && self.graph.degree(from) > 2
            && self.graph.degree(to) > 1
            && self.blocks.of(parent, from) != self.blocks.of(from, to)
    }

    fn recall(&mut self, arc: u32) -> Result<Option<u32>, Stop> {
        let (start, end) = self.beyond[arc as usize];
        for index in start..end {
            if !self.visit(self.remembered[index as usize])? {
                return Ok(None);
            }
        }
        Ok(Some(self.graph.arcs[arc as usize].from))
    }

    /// Adds a vertex with its forward and backward edges; false if that makes the code higher than the best.
    #[inline]
    fn visit(&mut self, arc: u32) -> Result<bool, Stop> {
        let Arc { kind, from, to } = self.graph.arcs[arc as usize];
        let (depth, arcs) = (self.visits[from as usize].depth, self.graph.range(to));
        self.steps += arcs.len() as u64;
        if !self.emit(forward(depth, kind))? {
            return Ok(false);
        }
        self.visits[to as usize] = Visit { depth: depth + 1, parent: from, next_arc: arcs.start };
        self.taken.push(arc);
        for other in &self.graph.arcs[arcs.start as usize..arcs.end as usize] {
            let above = self.visits[other.to as usize].depth;
            if above < depth {
                self.closings.push(backward(above, other.edge_label()));
            }
        }
        if self.closings.is_empty() { Ok(true) } else { self.emit_closings() }
    }

    fn emit_closings(&mut self) -> Result<bool, Stop> {
        self.closings.sort_unstable_by(|a, b| b.cmp(a));
        while let Some(token) = self.closings.pop() {
            let outcome = self.emit(token);
            if outcome != Ok(true) {
                self.closings.clear();
                return outcome;
            }
        }
        Ok(true)
    }

    #[inline]
    fn emit(&mut self, token: Token) -> Result<bool, Stop> {
        match self.best.get(self.position) {
            Some(&best) if token == best => {}
            Some(&best) if token > best => return Ok(false),
            _ if self.position < self.given => return Err(Stop::NotLowest(self.position + 1)),
            _ => {
                self.best.truncate(self.position);
                self.best.push(token);
                self.improvements += 1;
            }
        }
        self.position += 1;
        Ok(true)
    }

    #[inline]
    fn undo(&mut self, visited: usize) {
        for arc in self.taken.drain(visited..) {
            self.visits[self.graph.arcs[arc as usize].to as usize].depth = NONE;
        }
    }

    /// The candidate of the innermost choice has reached the end of its component.
    fn finish_candidate(&mut self) -> Result<Option<u32>, Stop> {
        let innermost = self.choices.len() - 1;
        let choice = self.choices[innermost];
        if let Some(start) = choice.apart {
            self.choices.pop();
            if self.remembered.len() > MAX_REMEMBERED {
                self.forget();
            }
            let from = self.remembered.len() as u32;
            self.remembered.extend_from_slice(&self.taken[choice.visited..]);
            self.beyond[choice.arc as usize] = (from, self.remembered.len() as u32);
            self.undo(choice.visited);
            self.best.truncate(start);
            (self.position, self.improvements) = (choice.position, choice.improvements);
            return self.recall(choice.arc);
        }
        let leaving = forward(self.visits[choice.vertex as usize].depth, 0);
        if self.best.get(self.position).is_some_and(|&best| best < leaving) {
            // The best code goes on within its component, which is lower than to leave it.
            return Ok(None);
        }
        let wins = self.winners.len() == choice.winner || self.improvements != choice.improvements;
        if !wins && self.thorough {
            if self.has_one_entrance(choice) {
                // An equal component comes right after the winner's, which spares it a choice of its own.
                self.winners.extend_from_slice(&self.taken[choice.visited..]);
                return Ok(None);
            }
            self.note_automorphism(choice);
        }
        let (arcs, after) = (&self.graph.arcs, choice.arc + 1);
        if after == self.graph.range(choice.vertex).end
            || arcs[after as usize].kind != arcs[choice.arc as usize].kind
        {
            self.winners.truncate(choice.winner);
            self.choices.pop();
            return Ok(Some(choice.vertex));
        }
        if wins {
            self.winners.truncate(choice.winner);
            self.winners.extend_from_slice(&self.taken[choice.visited..]);
            self.choices[innermost].improvements = self.improvements;
        }
        Ok(None)
    }

    /// Follows the next candidate of the innermost choice, or settles that choice.
    fn next_candidate(&mut self) -> Result<Option<u32>, Stop> {
        let innermost = self.choices.len() - 1;
        let choice = self.choices[innermost];
        self.undo(choice.visited);
        self.position = choice.position;
        let mut rival = self.rival(choice.vertex, choice.first, choice.arc);
        if self.thorough
            && rival.is_some_and(|arc| !self.leaves_block(choice.vertex, self.graph.arcs[arc as usize].to))
        {
            rival = self.skip_equivalent(choice, rival);
        }
        if let Some(arc) = rival {
            self.choices[innermost].arc = arc;
            return self.follow(arc);
        }
        self.choices.pop();
        let mut holds = self.winners.len() > choice.winner;
        for index in choice.winner..self.winners.len() {
            holds = holds && self.visit(self.winners[index])?;
        }
        self.winners.truncate(choice.winner);
        Ok(holds.then_some(choice.vertex))
    }

    /// Whether no other candidate leads into the component that was just finished.
    fn has_one_entrance(&self, choice: Choice) -> bool {
        let mut others = self.taken[choice.visited + 1..].iter().map(|&arc| self.graph.arcs[arc as usize].to);
        choice.visited > 0
            && others.all(|vertex| self.graph.of(vertex).iter().all(|arc| arc.to != choice.vertex))
    }

    fn note_automorphism(&mut self, choice: Choice) {
        // If the winner went through another component, settling the choice has dealt with the symmetry.
        if self.is_open(self.winners[choice.winner]) || self.moves.len() > MAX_MOVES {
            return;
        }
        let end = |&arc: &u32| self.graph.arcs[arc as usize].to;
        let images = self.taken[choice.visited..].iter().map(end);
        self.moves.extend(self.winners[choice.winner..].iter().map(end).zip(images).filter(|(a, b)| a != b));
        self.automorphisms.push(self.moves.len());
    }

    /// The first candidate from `rival` on that no known automorphism, fixing every visited vertex, maps
    /// to an earlier one.
    fn skip_equivalent(&mut self, choice: Choice, mut rival: Option<u32>) -> Option<u32> {
        let mut orbits = std::mem::take(&mut self.orbits);
        let mut start = 0;
        for &end in &self.automorphisms {
            let moves = &self.moves[std::mem::replace(&mut start, end)..end];
            let blocked = moves.iter().position(|&(vertex, _)| self.visits[vertex as usize].depth != NONE);
            self.steps += blocked.unwrap_or(moves.len()) as u64 + 1;
            for &(a, b) in if blocked.is_none() { moves } else { &[] } {
                let (a, b) = (lowest_of(&mut orbits, a), lowest_of(&mut orbits, b));
                if a != b {
                    orbits[a.max(b) as usize] = a.min(b);
                    self.joined.push(a.max(b));
                }
            }
        }
        while let Some(arc) = rival {
            let vertex = self.graph.arcs[arc as usize].to;
            if orbits[vertex as usize] == vertex {
                break;
            }
            rival = self.rival(choice.vertex, choice.first, arc);
        }
        self.joined.drain(..).for_each(|vertex| orbits[vertex as usize] = vertex);
        self.orbits = orbits;
        rival
    }
}

/// The representative of a vertex in a union-find forest.
pub(super) fn lowest_of(forest: &mut [u32], mut vertex: u32) -> u32 {
    while forest[vertex as usize] != vertex {
        forest[vertex as usize] = forest[forest[vertex as usize] as usize];
        vertex = forest[vertex as usize];
    }
    vertex
}
