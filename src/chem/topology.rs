//! Which atoms are neighbours, and which bonds lie in rings.

use super::molecule::{Molecule, Order, refill};
use crate::error::{Error, Result};

/// No atom, or no bond.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(super) struct Topology {
    starts: Vec<u32>,
    /// For each atom, its neighbours and the bonds to them.
    links: Vec<(u32, u32)>,
    in_ring: Vec<bool>,
    ring_degrees: Vec<u32>,
    /// A union-find forest, or marks.
    scratch: Vec<u32>,
    /// For each atom, its depth, its parent and the bond to that, in a spanning forest.
    tree: Vec<(u32, u32, u32)>,
    queue: Vec<u32>,
}

impl Topology {
    /// Finds the neighbours, and refuses two bonds on one pair of atoms.
    pub(super) fn link(&mut self, molecule: &Molecule) -> Result<()> {
        let count = molecule.atoms.len();
        refill(&mut self.starts, count + 2, 0);
        molecule.bonds.iter().flat_map(|bond| bond.atoms()).for_each(|atom| self.starts[atom + 2] += 1);
        (2..count + 2).for_each(|index| self.starts[index] += self.starts[index - 1]);
        refill(&mut self.links, 2 * molecule.bonds.len(), (0, 0));
        for (index, bond) in molecule.bonds.iter().enumerate() {
            for (atom, other) in [(bond.ends[0], bond.ends[1]), (bond.ends[1], bond.ends[0])] {
                let next = &mut self.starts[atom as usize + 1];
                self.links[*next as usize] = (other, index as u32);
                *next += 1;
            }
        }
        refill(&mut self.scratch, count, NONE);
        for atom in 0..count {
            for &(other, _) in &self.links[self.starts[atom] as usize..self.starts[atom + 1] as usize] {
                if std::mem::replace(&mut self.scratch[other as usize], atom as u32) == atom as u32 {
                    return Err(Error::input(format!(
                        "atoms {} and {} are bonded twice",
                        atom + 1,
                        other + 1
                    )));
                }
            }
        }
        Ok(())
    }

    /// Marks the bonds that lie on a cycle without a dative bond, in nearly linear time.
    ///
    /// Each bond outside a spanning forest marks the tree path between its ends; marked paths are
    /// contracted, so that no bond is walked twice.
    pub(super) fn find_ring_bonds(&mut self, molecule: &Molecule) {
        let Self { starts, links, in_ring, ring_degrees, scratch: top, tree, queue } = self;
        let count = molecule.atoms.len();
        in_ring.clear();
        in_ring.extend(molecule.bonds.iter().map(|bond| bond.order != Order::Dative));
        refill(tree, count, (NONE, NONE, NONE));
        for root in 0..count {
            if tree[root].0 != NONE {
                continue;
            }
            tree[root].0 = 0;
            queue.push(root as u32);
            while let Some(atom) = queue.pop() {
                let here = atom as usize;
                for &(other, bond) in &links[starts[here] as usize..starts[here + 1] as usize] {
                    if tree[other as usize].0 == NONE && in_ring[bond as usize] {
                        in_ring[bond as usize] = false;
                        tree[other as usize] = (tree[here].0 + 1, atom, bond);
                        queue.push(other);
                    }
                }
            }
        }
        queue.extend((0..in_ring.len() as u32).filter(|&bond| in_ring[bond as usize]));
        top.clear();
        top.extend(0..count as u32);
        for bond in queue.drain(..) {
            let [mut a, mut b] = molecule.bonds[bond as usize].atoms().map(|atom| find(top, atom));
            while a != b {
                if tree[a].0 < tree[b].0 {
                    std::mem::swap(&mut a, &mut b);
                }
                in_ring[tree[a].2 as usize] = true;
                top[a] = tree[a].1;
                a = find(top, a);
            }
        }
        refill(ring_degrees, count, 0);
        for (bond, _) in molecule.bonds.iter().zip(in_ring).filter(|(_, in_ring)| **in_ring) {
            bond.atoms().into_iter().for_each(|atom| ring_degrees[atom] += 1);
        }
    }

    /// The neighbours of an atom, each with the bond to it.
    #[inline]
    pub(super) fn links(&self, atom: usize) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone {
        let links = &self.links[self.starts[atom] as usize..self.starts[atom + 1] as usize];
        links.iter().map(|&(other, bond)| (other as usize, bond as usize))
    }

    #[inline]
    pub(super) fn ring_links(&self, atom: usize) -> impl Iterator<Item = (usize, usize)> {
        self.links(atom).filter(|&(_, bond)| self.in_ring[bond])
    }

    #[inline]
    pub(super) fn is_ring_bond(&self, bond: usize) -> bool {
        self.in_ring[bond]
    }

    pub(super) fn is_ring_atom(&self, atom: usize) -> bool {
        self.ring_degrees[atom] > 0
    }

    /// Whether an atom has three ring bonds or more. In a system of several rings each ring has such an atom.
    pub(super) fn is_junction(&self, atom: usize) -> bool {
        self.ring_degrees[atom] > 2
    }

    /// The sum of an atom's bond orders, an aromatic bond counted as single.
    #[inline]
    pub(super) fn valence(&self, molecule: &Molecule, atom: usize) -> u32 {
        self.links(atom).map(|(_, bond)| molecule.bonds[bond].valence_at(atom)).sum()
    }
}

/// The root of an element of a union-find forest.
fn find(parents: &mut [u32], mut element: usize) -> usize {
    while parents[element] as usize != element {
        parents[element] = parents[parents[element] as usize];
        element = parents[element] as usize;
    }
    element
}
