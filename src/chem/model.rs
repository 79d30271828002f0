//! The chemistry model: from a molecule as written to a labelled graph.

use super::aromaticity::Perception;
use super::element::{self, HYDROGEN, NITROGEN};
use super::kekule::{Matching, Need};
use super::molecule::{Atom, Effort, Hydrogens, Molecule, Order, refill};
use super::topology::{NONE, Topology};
use super::valence;
use crate::error::{Error, Result};
use crate::graph::{Chemistry, Edge};

/// A charge stands in the thousands of a vertex label: N+ is 1007 and O- is -1008.
const CHARGE_UNIT: i32 = 1000;

fn vertex_label(atom: &Atom, chemistry: Chemistry) -> i32 {
    let charge = if chemistry.charges { i32::from(atom.charge) } else { 0 };
    charge * CHARGE_UNIT + i32::from(atom.element) * if charge < 0 { -1 } else { 1 }
}

/// The atom that a vertex label stands for.
pub(super) fn atom_of_label(label: i32) -> Option<Atom> {
    let element = u8::try_from((label % CHARGE_UNIT).abs()).ok().filter(|&z| element::symbol(z).is_some())?;
    Some(Atom { charge: (label / CHARGE_UNIT).try_into().ok()?, ..Atom::of(element) })
}

/// Turns one molecule after another into a graph, reusing its memory.
#[derive(Debug, Default)]
pub(crate) struct Model {
    /// The molecule in work; a reader fills it.
    pub(crate) molecule: Molecule,
    /// The graph of the last molecule. Added hydrogens follow the atoms that were written.
    pub(crate) vertex_labels: Vec<i32>,
    pub(crate) edges: Vec<Edge>,
    pub(super) topology: Topology,
    matching: Matching,
    perception: Perception,
    vertices: Vec<u32>,
}

impl Model {
    /// Brings the molecule into its normal form, and makes its graph.
    pub(crate) fn interpret(&mut self, chemistry: Chemistry) -> Result<()> {
        self.normalise(chemistry.bonds_as_written)?;
        self.make_graph(chemistry, chemistry.hydrogens)
    }

    /// Settles every hydrogen count and, unless they stay `as_written`, the form of the bonds.
    pub(super) fn normalise(&mut self, as_written: bool) -> Result<()> {
        let Self { molecule, topology, .. } = self;
        topology.link(molecule)?;
        if !as_written {
            valence::separate_charges(molecule, topology);
            valence::find_dative_bonds(molecule, topology);
        }
        topology.find_ring_bonds(molecule);
        self.resolve_implied_bonds();
        let mut effort = Effort::new();
        if !as_written {
            self.kekulise(&mut effort)?;
        }
        let Self { molecule, topology, .. } = self;
        for index in 0..molecule.atoms.len() {
            let bonded = topology.valence(molecule, index);
            let aromatic = as_written
                && topology.links(index).any(|(_, bond)| molecule.bonds[bond].order == Order::Aromatic);
            let atom = &mut molecule.atoms[index];
            let double = aromatic && valence::free_valence(atom, bonded) > 0;
            valence::settle_hydrogens(atom, bonded + u32::from(double));
        }
        if !as_written {
            self.perception.run(molecule, topology, &mut effort)?;
            self.clear_fusion_bonds(&mut effort)?;
        }
        Ok(())
    }

    /// Decides the bonds that a SMILES left unwritten: single between two rings or to a wildcard outside one.
    fn resolve_implied_bonds(&mut self) {
        let Self { molecule: Molecule { atoms, bonds }, topology, .. } = self;
        for (index, bond) in bonds.iter_mut().enumerate().filter(|(_, bond)| bond.order == Order::Implied) {
            let ends = bond.atoms();
            let single = !topology.is_ring_bond(index)
                && (ends.iter().all(|&atom| topology.is_ring_atom(atom))
                    || ends.iter().any(|&atom| !atoms[atom].aromatic));
            bond.order = if single { Order::Single } else { Order::Aromatic };
        }
    }

    /// Replaces the aromatic bonds by single and double ones.
    ///
    /// Where only the bonds were marked aromatic, as in a connection table, nothing says which nitrogen has
    /// a hydrogen: those get one that can have no double bond.
    pub(super) fn kekulise(&mut self, effort: &mut Effort) -> Result<()> {
        let Self { molecule, topology, matching, .. } = self;
        let fault = |atom: usize, cause: &str| {
            Err(Error::input(format!(
                "aromatic atom {} {cause}; mend it, or read the bonds as written",
                atom + 1
            )))
        };
        refill(&mut matching.needs, molecule.atoms.len(), Need::No);
        for (index, bond) in molecule.bonds.iter_mut().enumerate() {
            if bond.order == Order::Aromatic {
                bond.atoms().into_iter().for_each(|atom| matching.needs[atom] = Need::Yes);
                if !topology.is_ring_bond(index) {
                    bond.order = Order::Single;
                }
            }
        }
        for (index, atom) in molecule.atoms.iter().enumerate() {
            if !atom.aromatic && matching.needs[index] == Need::No {
                continue;
            }
            if !topology.is_ring_atom(index) {
                return fault(index, "is not in a ring");
            }
            let bonded = topology.valence(molecule, index);
            let unsure = !atom.aromatic && atom.element == NITROGEN && atom.charge == 0 && bonded == 2;
            let has_double =
                || topology.links(index).any(|(_, bond)| molecule.bonds[bond].order == Order::Double);
            matching.needs[index] = match valence::free_valence(atom, bonded) {
                _ if atom.element == 0 => {
                    if has_double() {
                        Need::No
                    } else {
                        Need::IfPossible
                    }
                }
                0 => Need::No,
                _ if unsure && atom.hydrogens == Hydrogens::Usual => Need::IfPossible,
                // What is left over is a radical.
                _ if matches!(atom.hydrogens, Hydrogens::Exactly(_)) && has_double() => Need::No,
                _ => Need::Yes,
            };
        }
        if let Some(atom) = matching.solve(molecule, topology, effort)? {
            return fault(atom, "cannot be given a double bond (a pyrrole nitrogen is written [nH])");
        }
        for bond in molecule.bonds.iter_mut().filter(|bond| bond.order == Order::Aromatic) {
            let [a, b] = bond.atoms();
            bond.order = if matching.mate(a) == Some(b) { Order::Double } else { Order::Single };
        }
        molecule.atoms.iter_mut().for_each(|atom| atom.aromatic = false);
        Ok(())
    }

    /// Makes a double bond between aromatic rings single where another Kekulé structure has it so.
    /// Otherwise the bonds between the rings of biphenylene would depend on the structure that was drawn.
    fn clear_fusion_bonds(&mut self, effort: &mut Effort) -> Result<()> {
        let Self { molecule, topology, matching, perception, .. } = self;
        let is_fusion = |molecule: &Molecule, bond: usize| {
            molecule.bonds[bond].order == Order::Double
                && topology.is_ring_bond(bond)
                && molecule.bonds[bond].atoms().iter().all(|&atom| molecule.atoms[atom].aromatic)
        };
        let fusions: Vec<usize> =
            (0..molecule.bonds.len()).filter(|&bond| is_fusion(molecule, bond)).collect();
        if fusions.is_empty() {
            return Ok(());
        }
        refill(&mut matching.needs, molecule.atoms.len(), Need::No);
        for &bond in perception.double_bonds.iter().chain(&fusions) {
            molecule.bonds[bond].atoms().into_iter().for_each(|atom| matching.needs[atom] = Need::Yes);
        }
        if matching.solve(molecule, topology, effort)?.is_none() {
            fusions.into_iter().for_each(|bond| molecule.bonds[bond].order = Order::Single);
        }
        Ok(())
    }

    /// Makes the graph of a molecule in normal form, with vertices for its implicit hydrogens if `filled`.
    pub(super) fn make_graph(&mut self, chemistry: Chemistry, filled: bool) -> Result<()> {
        let Self { molecule, topology, vertex_labels, edges, vertices, .. } = self;
        let edge_label = |order: Order| if chemistry.ignore_edge_labels { 0 } else { order.label() };
        vertex_labels.clear();
        edges.clear();
        refill(vertices, molecule.atoms.len(), NONE);
        for (index, atom) in molecule.atoms.iter().enumerate() {
            // A proton, a hydride, H2 and a bridging hydrogen have no atom to be a part of.
            let dropped = atom.element == HYDROGEN
                && !chemistry.hydrogens
                && atom.charge == 0
                && topology.links(index).len() == 1
                && topology.links(index).all(|(other, _)| molecule.atoms[other].element != HYDROGEN);
            if !dropped {
                vertices[index] = vertex_labels.len() as u32;
                vertex_labels.push(vertex_label(atom, chemistry));
            }
        }
        for bond in &molecule.bonds {
            let [from, to] = bond.atoms().map(|atom| vertices[atom]);
            if from != NONE && to != NONE {
                edges.push(Edge { from, to, label: edge_label(bond.order) });
            }
        }
        for (atom, &from) in molecule.atoms.iter().zip(&*vertices).filter(|_| filled) {
            edges.try_reserve(atom.hydrogen_count() as usize)?;
            vertex_labels.try_reserve(atom.hydrogen_count() as usize)?;
            for _ in 0..atom.hydrogen_count() {
                edges.push(Edge { from, to: vertex_labels.len() as u32, label: edge_label(Order::Single) });
                vertex_labels.push(HYDROGEN.into());
            }
        }
        Ok(())
    }

    /// The place in the molecule of each vertex's atom, or `None` if no atom was dropped.
    pub(crate) fn atom_places(&self) -> Option<impl Iterator<Item = u32>> {
        let kept = (0..).zip(&self.vertices).filter(|&(_, &vertex)| vertex != NONE).map(|(atom, _)| atom);
        // Hydrogens are added only where none is dropped.
        (self.vertex_labels.len() < self.vertices.len()).then_some(kept)
    }

    /// The elements that accept a dative bond in this molecule, one bit each.
    pub(crate) fn acceptors(&self) -> u128 {
        let dative = self.molecule.bonds.iter().filter(|bond| bond.order == Order::Dative);
        dative.fold(0, |set, bond| set | 1 << self.molecule.atoms[bond.atoms()[1]].element)
    }
}

#[cfg(test)]
mod tests;
