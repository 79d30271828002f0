//! Finds the aromatic bonds of a Kekulé structure, by the rules of RDKit's default model.
//!
//! A ring, or a group of fused rings, is aromatic if its atoms give it 4n + 2 electrons. The bonds on
//! the group's outline then are aromatic; a bond between two of its rings need not be, as in azulene.

use super::cycles::{Finder, Rings};
use super::element::{self, CARBON, OXYGEN, SULFUR};
use super::molecule::{Effort, Molecule, Order, refill};
use super::topology::Topology;
use crate::error::Result;

/// The most rings that are counted together.
const MAX_GROUP: usize = 6;
/// A system with more rings than this is counted ring by ring and in pairs only.
const MAX_RINGS_FOR_GROUPS: usize = 300;
/// A larger ring is counted on its own only.
const MAX_FUSED_SIZE: usize = 24;
/// An ether or thioether atom can be aromatic only if it lies in a ring of at most this size.
const MAX_ETHER_RING: usize = 8;

/// What an atom gives to a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Donor {
    /// The atom cannot be aromatic.
    Unfit,
    Electrons(u8),
    /// A wildcard: one electron or two.
    Any,
}

fn donor(molecule: &Molecule, topology: &Topology, index: usize) -> Donor {
    let atom = &molecule.atoms[index];
    let hydrogens = atom.hydrogen_count();
    let (mut degree, mut unsaturation, mut multiple_bonds) = (hydrogens, 0, 0);
    let (mut in_ring, mut outside) = (false, None);
    for (other, bond) in topology.links(index) {
        let more = molecule.bonds[bond].order.unsaturation();
        degree += molecule.bonds[bond].valence_at(index) - more;
        if more > 0 {
            unsaturation += more;
            multiple_bonds += 1;
            if topology.is_ring_bond(bond) { in_ring = true } else { outside = Some(other) }
        }
    }
    if multiple_bonds > 1 {
        return Donor::Unfit;
    }
    if atom.element == 0 {
        return if in_ring { Donor::Electrons(1) } else { Donor::Any };
    }
    if degree > 3 || !matches!(atom.element, 5..=8 | 13..=16 | 34 | 52) {
        return Donor::Unfit;
    }
    let Some(&usual) = element::valences(atom.element, atom.charge).first() else { return Donor::Unfit };
    let Some(radicals) = usual.checked_sub(degree + unsaturation) else { return Donor::Unfit };
    if radicals > 0 && (atom.element != CARBON || atom.charge != 0) {
        return Donor::Unfit;
    }
    let (outer, neutral) =
        (element::outer_electrons(atom.element), element::valences(atom.element, 0)[0] as i32);
    let lone = (i32::from(outer) - neutral - i32::from(atom.charge)).max(0);
    let electrons = neutral - degree as i32 + lone - radicals as i32;
    // A double bond to a more electronegative atom outside the ring takes the atom's electron.
    let taken = outside.is_some_and(|other| {
        let other = molecule.atoms[other].element;
        (element::outer_electrons(other), atom.element) > (outer, other)
    });
    match if unsaturation > 1 { electrons.min(1) } else { electrons } {
        0 if outside.is_some() => Donor::Electrons(0),
        0 if in_ring => Donor::Electrons(1),
        1 if multiple_bonds > 0 => Donor::Electrons(u8::from(!taken)),
        1 if atom.charge == 1 => Donor::Electrons(0),
        ..=1 => Donor::Unfit,
        more => Donor::Electrons(2 - (more - i32::from(taken)) as u8 % 2),
    }
}

fn is_ether(molecule: &Molecule, topology: &Topology, index: usize) -> bool {
    let atom = &molecule.atoms[index];
    matches!(atom.element, OXYGEN | SULFUR) && atom.charge == 0 && topology.links(index).len() == 2
}

#[derive(Debug, Default)]
pub(super) struct Perception {
    /// The aromatic bonds that were double in the Kekulé structure.
    pub(super) double_bonds: Vec<usize>,
    finder: Finder,
    groups: Groups,
    seen: Vec<bool>,
    system: Vec<usize>,
}

impl Perception {
    /// Makes the aromatic single and double bonds of a Kekulé structure `Order::Aromatic`.
    pub(super) fn run(
        &mut self,
        molecule: &mut Molecule,
        topology: &Topology,
        effort: &mut Effort,
    ) -> Result<()> {
        let Self { double_bonds, finder, groups, seen, system } = self;
        let count = molecule.atoms.len();
        finder.start(molecule);
        refill(seen, count, false);
        refill(&mut groups.donors, count, Donor::Unfit);
        refill(&mut groups.atom_uses, count, 0);
        refill(&mut groups.bond_uses, molecule.bonds.len(), 0);
        refill(&mut groups.aromatic, molecule.bonds.len(), false);
        for start in 0..count {
            if seen[start] || !topology.is_ring_atom(start) {
                continue;
            }
            seen[start] = true;
            refill(system, 1, start);
            let (mut next, mut fit) = (0, 0);
            while let Some(&atom) = system.get(next) {
                next += 1;
                groups.donors[atom] = donor(molecule, topology, atom);
                fit += usize::from(groups.donors[atom] != Donor::Unfit);
                let others = topology.ring_links(atom).map(|(other, _)| other);
                system.extend(others.filter(|&other| !std::mem::replace(&mut seen[other], true)));
            }
            if fit >= 3 {
                for &atom in system.iter().filter(|_| system.len() > MAX_ETHER_RING) {
                    if is_ether(molecule, topology, atom)
                        && !finder.is_in_ring(topology, atom, MAX_ETHER_RING, effort)?
                    {
                        groups.donors[atom] = Donor::Unfit;
                    }
                }
                finder.find(
                    molecule,
                    topology,
                    system,
                    |atom| groups.donors[atom] != Donor::Unfit,
                    effort,
                )?;
                groups.mark(molecule, &finder.rings, effort)?;
            }
        }
        double_bonds.clear();
        for (index, bond) in
            molecule.bonds.iter_mut().enumerate().filter(|(index, _)| groups.aromatic[*index])
        {
            if bond.order == Order::Double {
                double_bonds.push(index);
            }
            if matches!(bond.order, Order::Single | Order::Double) {
                bond.order = Order::Aromatic;
            }
            bond.atoms().into_iter().for_each(|atom| molecule.atoms[atom].aromatic = true);
        }
        Ok(())
    }
}

/// Tries the rings of one system, alone and in connected groups.
#[derive(Debug, Default)]
struct Groups {
    donors: Vec<Donor>,
    aromatic: Vec<bool>,
    /// Twice the number of the group's rings that hold each atom.
    atom_uses: Vec<u8>,
    bond_uses: Vec<u8>,
    group: Vec<usize>,
    /// For each ring, the rings that share exactly one bond with it.
    neighbours: Vec<Vec<usize>>,
}

impl Groups {
    fn mark(&mut self, molecule: &Molecule, rings: &Rings, effort: &mut Effort) -> Result<()> {
        let is_fit = |ring: usize| {
            let mut atoms = rings.get(ring).iter().flat_map(|&bond| molecule.bonds[bond as usize].atoms());
            atoms.any(|atom| molecule.atoms[atom].element != 0)
        };
        for ring in (0..rings.len()).filter(|&ring| is_fit(ring)) {
            refill(&mut self.group, 1, ring);
            self.try_group(molecule, rings, effort)?;
        }
        let is_open = |aromatic: &[bool], ring| rings.get(ring).iter().any(|&bond| !aromatic[bond as usize]);
        if rings.len() < 2 || !(0..rings.len()).any(|ring| is_open(&self.aromatic, ring)) {
            return Ok(());
        }
        let fusable =
            (0..rings.len()).filter(|&ring| rings.get(ring).len() <= MAX_FUSED_SIZE && is_fit(ring));
        self.find_neighbours(rings, fusable, effort)?;
        // Only a group with an open ring can add a bond. Each is grown from the first that it has.
        let most = if rings.len() > MAX_RINGS_FOR_GROUPS { 2 } else { MAX_GROUP };
        let mut reached = vec![false; rings.len()];
        for ring in 0..rings.len() {
            if is_open(&self.aromatic, ring) {
                reached[ring] = true;
                refill(&mut self.group, 1, ring);
                self.grow(molecule, rings, most, &[], &mut reached, effort)?;
            }
        }
        Ok(())
    }

    fn find_neighbours(
        &mut self,
        rings: &Rings,
        fusable: impl Iterator<Item = usize>,
        effort: &mut Effort,
    ) -> Result<()> {
        let mut uses: Vec<(u32, usize)> =
            fusable.flat_map(|ring| rings.get(ring).iter().map(move |&bond| (bond, ring))).collect();
        uses.sort_unstable();
        let mut pairs = Vec::new();
        for sharing in uses.chunk_by(|a, b| a.0 == b.0) {
            effort.spend(32 * sharing.len() * sharing.len())?;
            for (index, first) in sharing.iter().enumerate() {
                pairs.extend(sharing[..index].iter().map(|second| (first.1, second.1)));
            }
        }
        pairs.sort_unstable();
        refill(&mut self.neighbours, rings.len(), Vec::new());
        for shared in pairs.chunk_by(|a, b| a == b) {
            if let &[(first, second)] = shared {
                self.neighbours[first].push(second);
                self.neighbours[second].push(first);
            }
        }
        Ok(())
    }

    /// Tries each connected group of up to `most` rings that extends the present one, once.
    /// `offered` holds the rings that may still join beside the neighbours of the last one.
    fn grow(
        &mut self,
        molecule: &Molecule,
        rings: &Rings,
        most: usize,
        offered: &[usize],
        reached: &mut [bool],
        effort: &mut Effort,
    ) -> Result<()> {
        let last = self.group[self.group.len() - 1];
        effort.spend(offered.len() + self.neighbours[last].len())?;
        let mut choices = offered.to_vec();
        choices.extend(
            self.neighbours[last].iter().filter(|&&ring| !std::mem::replace(&mut reached[ring], true)),
        );
        for (index, &ring) in choices.iter().enumerate() {
            self.group.push(ring);
            self.try_group(molecule, rings, effort)?;
            if self.group.len() < most {
                self.grow(molecule, rings, most, &choices[index + 1..], reached, effort)?;
            }
            self.group.pop();
        }
        choices[offered.len()..].iter().for_each(|&ring| reached[ring] = false);
        Ok(())
    }

    /// Marks the outline of the group if it obeys Hückel's rule. Atoms inside the group do not count.
    fn try_group(&mut self, molecule: &Molecule, rings: &Rings, effort: &mut Effort) -> Result<()> {
        let Self { donors, aromatic, atom_uses, bond_uses, group, .. } = self;
        let bonds = || group.iter().flat_map(|&ring| rings.get(ring)).map(|&bond| bond as usize);
        effort.spend(group.iter().map(|&ring| rings.get(ring).len()).sum())?;
        for bond in bonds() {
            bond_uses[bond] += 1;
            molecule.bonds[bond].atoms().into_iter().for_each(|atom| atom_uses[atom] += 1);
        }
        let (mut electrons, mut wildcards) = (0, 0);
        for atom in bonds().flat_map(|bond| molecule.bonds[bond].atoms()) {
            match (std::mem::take(&mut atom_uses[atom]), donors[atom]) {
                (2 | 4, Donor::Electrons(count)) => electrons += u32::from(count),
                (2 | 4, Donor::Any) => wildcards += 1,
                _ => {}
            }
        }
        let obeys = match wildcards {
            0 => electrons % 4 == 2,
            1 => electrons == 0 || (electrons >= 4 && electrons % 4 < 2),
            _ => false,
        };
        for bond in bonds() {
            aromatic[bond] |= std::mem::take(&mut bond_uses[bond]) == 1 && obeys;
        }
        Ok(())
    }
}
