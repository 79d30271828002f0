//! Hydrogen counts, and one way to write the groups that have two.

use super::element::{self, CARBON, NITROGEN, OXYGEN, PHOSPHORUS};
use super::molecule::{Atom, Hydrogens, Molecule, Order};
use super::topology::Topology;

/// The valence that an atom with bonds of order `bonded` has left, for hydrogens or a double bond.
pub(super) fn free_valence(atom: &Atom, bonded: u32) -> u32 {
    let usual = |used: u32| {
        // Files write nitro groups and N-oxides with five bonds to nitrogen.
        let neutral_nitrogen = atom.element == NITROGEN && atom.charge == 0;
        let valences = if neutral_nitrogen { &[3, 5] } else { element::valences(atom.element, atom.charge) };
        valences.iter().find_map(|valence| valence.checked_sub(used)).unwrap_or(0)
    };
    match atom.hydrogens {
        Hydrogens::Usual | Hydrogens::Fewer(_) if element::is_metal(atom.element) => 0,
        Hydrogens::Usual => usual(bonded),
        Hydrogens::Fewer(count) | Hydrogens::Exactly(count) => usual(bonded + u32::from(count)),
        Hydrogens::ToValence(valence) => u32::from(valence).saturating_sub(bonded),
    }
}

/// Fixes the hydrogen count of an atom whose bonds have a total order of `bonded`.
pub(super) fn settle_hydrogens(atom: &mut Atom, bonded: u32) {
    if !matches!(atom.hydrogens, Hydrogens::Exactly(_)) {
        atom.hydrogens = Hydrogens::Exactly(free_valence(atom, bonded) as u8);
    }
}

/// Writes nitro groups, N-oxides, azides, phosphorus ylide oxides and halogen oxides with charges.
pub(super) fn separate_charges(molecule: &mut Molecule, topology: &Topology) {
    for atom in 0..molecule.atoms.len() {
        let Atom { element, charge, aromatic, .. } = molecule.atoms[atom];
        if charge != 0 || !matches!(element, NITROGEN | PHOSPHORUS | 17 | 35 | 53) {
            continue;
        }
        let valence = topology.valence(molecule, atom);
        if valence < 3 {
            continue;
        }
        let link_to = |molecule: &Molecule, element: u8, order: Order| {
            topology.links(atom).find(|&(other, bond)| {
                let other = &molecule.atoms[other];
                molecule.bonds[bond].order == order && other.element == element && other.charge == 0
            })
        };
        let oxo = |molecule: &Molecule| link_to(molecule, OXYGEN, Order::Double);
        let is_ylide = |(other, bond): (usize, usize)| {
            molecule.bonds[bond].order == Order::Double
                && matches!(molecule.atoms[other].element, CARBON | NITROGEN)
                && topology.links(other).len() > 1
        };
        let only_oxygen = || topology.links(atom).all(|(other, _)| molecule.atoms[other].element == OXYGEN);
        let times = match (element, valence) {
            (NITROGEN, 5) => 1,
            (NITROGEN, 4) if aromatic => 1,
            (PHOSPHORUS, 5) if topology.links(atom).len() == 3 && topology.links(atom).any(is_ylide) => 1,
            (17.., 3 | 5 | 7) if only_oxygen() => 3,
            _ => 0,
        };
        for _ in 0..times {
            let azide = || link_to(molecule, NITROGEN, Order::Triple).filter(|_| element == NITROGEN);
            let Some((other, bond)) = oxo(molecule).or_else(azide) else { break };
            let order = &mut molecule.bonds[bond].order;
            *order = if *order == Order::Triple { Order::Double } else { Order::Single };
            molecule.atoms[atom].charge += 1;
            molecule.atoms[other].charge = -1;
        }
    }
}

/// Where an atom has one bond too many and is bonded to a metal, makes that bond dative.
pub(super) fn find_dative_bonds(molecule: &mut Molecule, topology: &Topology) {
    if !molecule.atoms.iter().any(|atom| element::is_metal(atom.element)) {
        return;
    }
    for (index, atom) in molecule.atoms.iter().enumerate() {
        let Some(&most) = element::valences(atom.element, atom.charge).last() else { continue };
        let valence = topology.valence(molecule, index) + atom.hydrogen_count();
        // An aromatic atom with four neighbours has no electron left for its ring.
        let crowded = atom.aromatic && topology.links(index).len() as u32 + atom.hydrogen_count() == 4;
        if element::is_metal(atom.element) || valence + u32::from(crowded) <= most {
            continue;
        }
        let to_metal = topology.links(index).find(|&(other, bond)| {
            molecule.bonds[bond].order == Order::Single && element::is_metal(molecule.atoms[other].element)
        });
        if let Some((metal, bond)) = to_metal {
            molecule.bonds[bond].ends = [index as u32, metal as u32];
            molecule.bonds[bond].order = Order::Dative;
        }
    }
}
