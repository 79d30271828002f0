//! The rings of a ring system: the cycles that are no sum of shorter ones.
//!
//! Unlike a smallest set of smallest rings, they do not depend on the order of the atoms. The method is
//! Vismara's ("Union of all the minimum cycle bases of a graph"): a cycle is two shortest paths from its
//! highest atom, and one prototype decides for all the cycles that differ from it only in those paths.

use std::ops::Range;

use super::molecule::{Effort, Molecule, refill};
use super::topology::{NONE, Topology};
use crate::error::Result;

/// The most shortest paths that are followed to one atom. A belt of n benzene rings has 2^n.
const MAX_PATHS: usize = 16;

/// Rings, each as its bonds in no order.
#[derive(Debug, Default)]
pub(super) struct Rings {
    bonds: Vec<u32>,
    ends: Vec<usize>,
}

impl Rings {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn get(&self, ring: usize) -> &[u32] {
        &self.bonds[ring.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[ring]]
    }

    fn push(&mut self, bonds: impl Iterator<Item = u32>) {
        self.bonds.extend(bonds);
        self.ends.push(self.bonds.len());
    }

    fn clear(&mut self) {
        self.bonds.clear();
        self.ends.clear();
    }
}

#[derive(Clone, Copy, Debug)]
struct Visit {
    depth: u32,
    parent: u32,
    bond: u32,
    /// The first atom after the root on the way here.
    branch: u32,
    /// More than one shortest path leads here.
    forked: bool,
}

const UNSEEN: Visit = Visit { depth: NONE, parent: NONE, bond: NONE, branch: NONE, forked: false };

#[derive(Clone, Debug)]
struct Prototype {
    root: usize,
    /// Where the two paths end.
    ends: [usize; 2],
    /// Its place in `Finder::bonds`. The one or two bonds between the ends come first.
    bonds: Range<usize>,
    forked: bool,
}

#[derive(Debug, Default)]
pub(super) struct Finder {
    /// The rings of the last system that have only wanted atoms.
    pub(super) rings: Rings,
    visits: Vec<Visit>,
    queue: Vec<usize>,
    /// Each bond's place in the bit vectors.
    bits: Vec<u32>,
    prototypes: Vec<Prototype>,
    bonds: Vec<u32>,
    /// Independent cycles as bit vectors. None holds the pivot of an earlier one.
    basis: Vec<u64>,
    pivots: Vec<usize>,
    vector: Vec<u64>,
}

impl Finder {
    pub(super) fn start(&mut self, molecule: &Molecule) {
        refill(&mut self.visits, molecule.atoms.len(), UNSEEN);
        refill(&mut self.bits, molecule.bonds.len(), 0);
        self.queue.clear();
    }

    /// Finds the rings of the system that consists of `atoms`, and keeps those whose atoms are all `wanted`.
    pub(super) fn find(
        &mut self,
        molecule: &Molecule,
        topology: &Topology,
        atoms: &[usize],
        wanted: impl Fn(usize) -> bool,
        effort: &mut Effort,
    ) -> Result<()> {
        self.rings.clear();
        self.bonds.clear();
        for &atom in atoms {
            for (_, bond) in topology.ring_links(atom).filter(|&(other, _)| other > atom) {
                self.bits[bond] = self.bonds.len() as u32;
                self.bonds.push(bond as u32);
            }
        }
        let is_wanted = |bonds: &[u32]| {
            bonds.iter().all(|&bond| molecule.bonds[bond as usize].atoms().into_iter().all(&wanted))
        };
        let (dimension, words) = (self.bonds.len() + 1 - atoms.len(), self.bonds.len().div_ceil(64));
        if dimension == 1 {
            if is_wanted(&self.bonds) {
                self.rings.push(self.bonds.iter().copied());
            }
            return Ok(());
        }
        self.basis.clear();
        self.pivots.clear();
        // Most systems are spanned by small rings, so the search widens only as far as it must.
        let (mut shortest, mut depth) = (3, 3);
        while self.pivots.len() < dimension {
            self.prototypes.clear();
            self.bonds.clear();
            for &root in atoms.iter().filter(|&&atom| topology.is_junction(atom)) {
                self.spread(topology, root, root, depth, effort)?;
                self.collect_prototypes(topology, root, shortest, effort)?;
            }
            self.prototypes.sort_unstable_by_key(|prototype| prototype.bonds.len());
            let (mut length, mut shorter) = (0, 0);
            for index in 0..self.prototypes.len() {
                let prototype = self.prototypes[index].clone();
                if prototype.bonds.len() > length {
                    (length, shorter) = (prototype.bonds.len(), self.pivots.len());
                    if shorter == dimension {
                        break;
                    }
                }
                if !self.is_relevant(&prototype, shorter, words, effort)? {
                    continue;
                }
                if prototype.forked {
                    self.add_family(topology, &prototype, &is_wanted, effort)?;
                } else if is_wanted(&self.bonds[prototype.bonds.clone()]) {
                    self.rings.push(self.bonds[prototype.bonds].iter().copied());
                }
            }
            (shortest, depth) = (2 * depth as usize + 2, 2 * depth);
        }
        Ok(())
    }

    /// Whether an atom lies on a cycle of at most `size` atoms, which is an even number.
    pub(super) fn is_in_ring(
        &mut self,
        topology: &Topology,
        root: usize,
        size: usize,
        effort: &mut Effort,
    ) -> Result<bool> {
        self.spread(topology, root, usize::MAX, size as u32 / 2, effort)?;
        Ok(self.queue[1..].iter().any(|&atom| {
            let here = self.visits[atom];
            topology.ring_links(atom).map(|(other, _)| self.visits[other]).any(|there| {
                there.branch != NONE && there.branch != here.branch && here.depth + there.depth < size as u32
            })
        }))
    }

    /// Searches breadth first from `root`, through no junction from `ceiling` on.
    fn spread(
        &mut self,
        topology: &Topology,
        root: usize,
        ceiling: usize,
        depth: u32,
        effort: &mut Effort,
    ) -> Result<()> {
        self.queue.drain(..).for_each(|atom| self.visits[atom] = UNSEEN);
        self.visits[root].depth = 0;
        self.queue.push(root);
        let mut next = 0;
        while let Some(&atom) = self.queue.get(next) {
            next += 1;
            // The product pays for the pairs of bonds that `collect_prototypes` tries.
            let (links, in_rings) = (topology.links(atom).len(), topology.ring_links(atom).count());
            effort.spend(links.saturating_mul(in_rings + 1))?;
            let here = self.visits[atom];
            for (other, bond) in topology.ring_links(atom).filter(|_| here.depth < depth) {
                let visit = &mut self.visits[other];
                if visit.depth == here.depth + 1 {
                    visit.forked = true;
                } else if visit.depth == NONE && (other < ceiling || !topology.is_junction(other)) {
                    let branch = if atom == root { other as u32 } else { here.branch };
                    *visit = Visit {
                        depth: here.depth + 1,
                        parent: atom as u32,
                        bond: bond as u32,
                        branch,
                        ..here
                    };
                    self.queue.push(other);
                }
            }
        }
        Ok(())
    }

    fn collect_prototypes(
        &mut self,
        topology: &Topology,
        root: usize,
        shortest: usize,
        effort: &mut Effort,
    ) -> Result<()> {
        let Self { visits, queue, prototypes, bonds, .. } = self;
        let mut add = |ends: [usize; 2], between: &[usize]| {
            let [a, b] = ends.map(|end| visits[end]);
            let length = 2 * a.depth as usize + between.len();
            if a.branch == b.branch || length < shortest {
                return effort.spend(1);
            }
            effort.spend(size_of::<Prototype>() + 4 * length)?;
            let start = bonds.len();
            bonds.extend(between.iter().map(|&bond| bond as u32));
            for mut visit in [a, b] {
                while visit.depth > 0 {
                    bonds.push(visit.bond);
                    visit = visits[visit.parent as usize];
                }
            }
            prototypes.push(Prototype {
                root,
                ends,
                bonds: start..bonds.len(),
                forked: a.forked || b.forked,
            });
            Ok(())
        };
        for &atom in &queue[1..] {
            let depth = visits[atom].depth;
            for (other, bond) in topology.ring_links(atom) {
                if visits[other].depth == depth && other < atom {
                    add([atom, other], &[bond])?;
                } else if visits[other].depth == depth - 1 && visits[atom].forked {
                    for (third, second_bond) in topology.ring_links(atom).take_while(|link| link.0 != other) {
                        if visits[third].depth == depth - 1 {
                            add([other, third], &[bond, second_bond])?;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether a cycle is independent of the first `shorter` of the basis. Adds it if it is of them all.
    fn is_relevant(
        &mut self,
        prototype: &Prototype,
        shorter: usize,
        words: usize,
        effort: &mut Effort,
    ) -> Result<bool> {
        let Self { bits, bonds, basis, pivots, vector, .. } = self;
        effort.spend(pivots.len() / 4 + 8 * words)?;
        refill(vector, words, 0);
        for &bond in &bonds[prototype.bonds.clone()] {
            let bit = bits[bond as usize] as usize;
            vector[bit / 64] |= 1 << (bit % 64);
        }
        let mut reduce = |vector: &mut [u64], rows: Range<usize>| -> Result<Option<usize>> {
            for row in rows {
                if vector[pivots[row] / 64] >> (pivots[row] % 64) & 1 == 1 {
                    effort.spend(words.div_ceil(4))?;
                    vector.iter_mut().zip(&basis[row * words..]).for_each(|(word, other)| *word ^= other);
                }
            }
            Ok(vector.iter().position(|&word| word != 0))
        };
        if reduce(vector, 0..shorter)?.is_none() {
            return Ok(false);
        }
        if let Some(word) = reduce(vector, shorter..pivots.len())? {
            pivots.push(64 * word + vector[word].trailing_zeros() as usize);
            basis.extend_from_slice(vector);
        }
        Ok(true)
    }

    /// Adds the cycles that differ from a prototype in the choice of shortest paths.
    fn add_family(
        &mut self,
        topology: &Topology,
        prototype: &Prototype,
        is_wanted: &impl Fn(&[u32]) -> bool,
        effort: &mut Effort,
    ) -> Result<()> {
        let length = prototype.bonds.len();
        let depth = (length - 1) / 2;
        self.spread(topology, prototype.root, prototype.root, depth as u32, effort)?;
        let between = &self.bonds[prototype.bonds.clone()][..length - 2 * depth];
        if !is_wanted(between) {
            return Ok(());
        }
        let mut sides = prototype.ends.map(|end| vec![(end, Vec::new())]);
        for paths in &mut sides {
            for level in (0..depth as u32).rev() {
                for (atom, path) in std::mem::take(paths) {
                    effort.spend(topology.links(atom).len() + path.len())?;
                    let steps = topology.ring_links(atom).filter(|&(other, bond)| {
                        self.visits[other].depth == level && is_wanted(&[bond as u32])
                    });
                    let steps = steps.take(MAX_PATHS - paths.len());
                    paths.extend(steps.map(|(other, bond)| (other, [&path[..], &[bond as u32]].concat())));
                }
            }
        }
        for (_, first) in &sides[0] {
            for (_, second) in &sides[1] {
                effort.spend(8 * length)?;
                self.rings.push(between.iter().chain(first).chain(second).copied());
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::chem::{Atom, Order};
    use crate::formats::testing::seeded;

    /// The relevant cycles by definition, as sets of bonds.
    fn by_definition(molecule: &Molecule) -> Vec<u32> {
        let even = |set: &u32| {
            let chosen = molecule.bonds.iter().enumerate().filter(|(bond, _)| set >> bond & 1 == 1);
            chosen.fold(0, |odd, (_, bond)| odd ^ 1 << bond.ends[0] ^ 1 << bond.ends[1]) == 0
        };
        let space: Vec<u32> = (1..1 << molecule.bonds.len()).filter(even).collect();
        let is_relevant = |set: &u32| {
            let mut sums = vec![0];
            for shorter in space.iter().filter(|other| other.count_ones() < set.count_ones()) {
                if !sums.contains(shorter) {
                    sums.extend(sums.clone().iter().map(|sum| sum ^ shorter));
                }
            }
            !sums.contains(set)
        };
        space.iter().copied().filter(is_relevant).collect()
    }

    proptest! {
        #![proptest_config(seeded(400))]

        #[test]
        fn finds_the_cycles_that_are_no_sum_of_shorter_ones(
            ears in prop::collection::vec((0..99u32, 0..99u32, 0..7u32), 1..7),
            order in Just((0..16).collect::<Vec<u32>>()).prop_shuffle(),
        ) {
            // Each ear is a path between two atoms, so the graph stays one ring system.
            let (mut count, mut pairs) = (1, Vec::new());
            for (from, to, inner) in ears {
                let (from, to) = (from % count, to % count);
                let inner = if from == to { inner.max(2) } else { inner };
                let repeats = inner == 0 && (pairs.contains(&(from, to)) || pairs.contains(&(to, from)));
                if pairs.len() as u32 + inner < 16 && !repeats {
                    let path: Vec<_> = [from].into_iter().chain(count..count + inner).chain([to]).collect();
                    pairs.extend(path.windows(2).map(|pair| (pair[0], pair[1])));
                    count += inner;
                }
            }
            let mut molecule = Molecule { atoms: vec![Atom::of(6); 16], bonds: Vec::new() };
            for (a, b) in pairs {
                molecule.add_bond(order[a as usize], order[b as usize], Order::Single).unwrap();
            }
            let (mut topology, mut finder) = (Topology::default(), Finder::default());
            topology.link(&molecule).unwrap();
            topology.find_ring_bonds(&molecule);
            let atoms: Vec<_> = (0..16).filter(|&atom| topology.is_ring_atom(atom)).collect();
            finder.start(&molecule);
            finder.find(&molecule, &topology, &atoms, |_| true, &mut Effort::new()).unwrap();
            let as_set = |ring| finder.rings.get(ring).iter().map(|bond| 1 << bond).sum();
            let mut found: Vec<u32> = (0..finder.rings.len()).map(as_set).collect();
            found.sort_unstable();
            prop_assert_eq!(found, by_definition(&molecule));
        }
    }
}
