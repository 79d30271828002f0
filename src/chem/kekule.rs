//! Places double bonds on aromatic bonds, by Edmonds's matching algorithm ("Paths, Trees, and Flowers").

use super::molecule::{Effort, Molecule, Order, refill};
use super::topology::{NONE, Topology};
use crate::error::Result;

/// Whether an atom is to get a double bond.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    No,
    /// A wildcard, or a nitrogen that may carry a hydrogen instead.
    IfPossible,
    Yes,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    mate: u32,
    /// The way back to the root of the search.
    parent: u32,
    /// The base of the blossom that holds the atom.
    base: u32,
    outer: bool,
    mark: u32,
}

#[derive(Debug, Default)]
pub(super) struct Matching {
    pub(super) needs: Vec<Need>,
    nodes: Vec<Node>,
    /// The atoms of the search tree; only they need to be reset.
    tree: Vec<usize>,
    queue: Vec<usize>,
    mark: u32,
}

impl Matching {
    /// Pairs atoms over aromatic bonds, as `needs` asks. Returns an atom that needs a partner and has none.
    pub(super) fn solve(
        &mut self,
        molecule: &Molecule,
        topology: &Topology,
        effort: &mut Effort,
    ) -> Result<Option<usize>> {
        let count = self.needs.len();
        refill(&mut self.nodes, count, Node { mate: NONE, parent: NONE, base: NONE, outer: false, mark: 0 });
        self.pair_greedily(molecule, topology);
        for need in [Need::Yes, Need::IfPossible] {
            for root in 0..count {
                if self.needs[root] != need || self.mate(root).is_some() {
                    continue;
                }
                let found = self.search(root, molecule, topology, effort);
                for atom in self.tree.drain(..) {
                    self.nodes[atom] = Node { parent: NONE, base: NONE, outer: false, ..self.nodes[atom] };
                }
                if !found? && need == Need::Yes {
                    return Ok(Some(root));
                }
            }
        }
        Ok(None)
    }

    /// Pairs atoms breadth first, which leaves few for the search.
    fn pair_greedily(&mut self, molecule: &Molecule, topology: &Topology) {
        let links =
            |atom| topology.links(atom).filter(|&(_, bond)| molecule.bonds[bond].order == Order::Aromatic);
        self.mark = 1;
        for root in 0..self.needs.len() {
            if self.needs[root] == Need::No || std::mem::replace(&mut self.nodes[root].mark, 1) == 1 {
                continue;
            }
            refill(&mut self.queue, 1, root);
            let mut next = 0;
            while let Some(&atom) = self.queue.get(next) {
                next += 1;
                for (other, _) in links(atom) {
                    if [atom, other]
                        .iter()
                        .all(|&end| self.needs[end] == Need::Yes && self.mate(end).is_none())
                    {
                        (self.nodes[atom].mate, self.nodes[other].mate) = (other as u32, atom as u32);
                    }
                    if std::mem::replace(&mut self.nodes[other].mark, 1) == 0 {
                        self.queue.push(other);
                    }
                }
            }
        }
    }

    pub(super) fn mate(&self, atom: usize) -> Option<usize> {
        Some(self.nodes[atom].mate).filter(|&mate| mate != NONE).map(|mate| mate as usize)
    }

    /// Gives `root` a partner along an alternating path, if there is one.
    fn search(
        &mut self,
        root: usize,
        molecule: &Molecule,
        topology: &Topology,
        effort: &mut Effort,
    ) -> Result<bool> {
        self.queue.clear();
        self.enter(root);
        self.make_outer(root);
        let mut next = 0;
        while let Some(&atom) = self.queue.get(next) {
            next += 1;
            effort.spend(topology.links(atom).len())?;
            if self.needs[root] == Need::Yes && self.needs[atom] == Need::IfPossible {
                // This atom can do without its partner.
                let mate = std::mem::replace(&mut self.nodes[atom].mate, NONE);
                self.flip(mate);
                return Ok(true);
            }
            for (other, bond) in topology.links(atom) {
                if molecule.bonds[bond].order != Order::Aromatic
                    || self.needs[other] == Need::No
                    || self.nodes[other].base == self.nodes[atom].base
                    || self.mate(atom) == Some(other)
                {
                    continue;
                }
                if self.nodes[other].outer {
                    effort.spend(self.tree.len())?;
                    self.contract(atom, other);
                } else if self.nodes[other].base == NONE {
                    self.enter(other);
                    self.nodes[other].parent = atom as u32;
                    let Some(mate) = self.mate(other) else {
                        self.flip(other as u32);
                        return Ok(true);
                    };
                    self.enter(mate);
                    self.make_outer(mate);
                }
            }
        }
        Ok(false)
    }

    fn enter(&mut self, atom: usize) {
        self.nodes[atom].base = atom as u32;
        self.tree.push(atom);
    }

    fn make_outer(&mut self, atom: usize) {
        if !std::mem::replace(&mut self.nodes[atom].outer, true) {
            self.queue.push(atom);
        }
    }

    /// Swaps single and double bonds on the way from `atom` to the root.
    fn flip(&mut self, mut atom: u32) {
        while atom != NONE {
            let parent = self.nodes[atom as usize].parent;
            self.nodes[atom as usize].mate = parent;
            atom = std::mem::replace(&mut self.nodes[parent as usize].mate, atom);
        }
    }

    fn base(&self, atom: usize) -> usize {
        self.nodes[atom].base as usize
    }

    /// The base of the next blossom on the way to the root.
    fn above(&self, base: usize) -> Option<usize> {
        self.mate(base).map(|mate| self.base(self.nodes[mate].parent as usize))
    }

    /// Shrinks the odd cycle that a bond between two outer atoms closes.
    fn contract(&mut self, a: usize, b: usize) {
        let (on_path, in_blossom) = (self.mark + 1, self.mark + 2);
        self.mark = in_blossom;
        let mut next = Some(self.base(a));
        while let Some(base) = next {
            self.nodes[base].mark = on_path;
            next = self.above(base);
        }
        let mut top = self.base(b);
        while let Some(base) = self.above(top).filter(|_| self.nodes[top].mark != on_path) {
            top = base;
        }
        for (mut atom, mut across) in [(a, b), (b, a)] {
            while self.base(atom) != top {
                let mate = self.nodes[atom].mate as usize;
                for base in [self.base(atom), self.base(mate)] {
                    self.nodes[base].mark = in_blossom;
                }
                self.nodes[atom].parent = across as u32;
                (atom, across) = (self.nodes[mate].parent as usize, mate);
            }
        }
        for index in 0..self.tree.len() {
            let atom = self.tree[index];
            if self.nodes[self.base(atom)].mark == in_blossom {
                self.nodes[atom].base = top as u32;
                self.make_outer(atom);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::chem::Atom;
    use crate::formats::testing::seeded;

    /// Whether the atoms that need a partner, among those not `taken`, can all have one.
    fn can_pair(needs: &[Need], bonds: &[[usize; 2]], taken: u32) -> bool {
        let free = |atom: usize| taken >> atom & 1 == 0 && needs[atom] != Need::No;
        let Some(atom) = (0..needs.len()).find(|&atom| free(atom) && needs[atom] == Need::Yes) else {
            return true;
        };
        let mut choices =
            bonds.iter().filter(|ends| ends.contains(&atom) && ends.iter().all(|&end| free(end)));
        choices.any(|[a, b]| can_pair(needs, bonds, taken | 1 << a | 1 << b))
    }

    proptest! {
        #![proptest_config(seeded(5000))]

        #[test]
        fn agrees_with_trying_every_pairing(
            needs in prop::collection::vec(prop_oneof![12 => Just(Need::Yes), 2 => Just(Need::IfPossible), 1 => Just(Need::No)], 14),
            pairs in prop::collection::btree_set((0..14usize, 0..14usize), 25..70),
        ) {
            let bonds: Vec<_> = pairs.into_iter().filter(|(a, b)| a < b).map(|(a, b)| [a, b]).collect();
            let mut molecule = Molecule { atoms: vec![Atom::of(6); 14], bonds: Vec::new() };
            bonds.iter().for_each(|&[a, b]| molecule.add_bond(a as u32, b as u32, Order::Aromatic).unwrap());
            let mut topology = Topology::default();
            topology.link(&molecule).unwrap();
            let mut matching = Matching { needs: needs.clone(), ..Matching::default() };
            let solved = matching.solve(&molecule, &topology, &mut Effort::new()).unwrap().is_none();
            prop_assert_eq!(solved, can_pair(&needs, &bonds, 0));
            for (atom, &need) in needs.iter().enumerate().filter(|_| solved) {
                prop_assert!(match matching.mate(atom) {
                    Some(mate) => need != Need::No
                        && matching.mate(mate) == Some(atom)
                        && bonds.contains(&[atom.min(mate), atom.max(mate)]),
                    None => need != Need::Yes,
                }, "atom {}", atom);
            }
        }
    }
}
