//! Fragments of molecules, to and from the notations that chemists use.

use std::fmt::Write;

use super::element::{self, NITROGEN};
use super::model::{Model, atom_of_label};
use super::molecule::{Effort, Hydrogens, Molecule, Order};
use super::notation::{self, Smiles, Spelling};
use super::smiles::SmilesParser;
use crate::canon::Keys;
use crate::error::{Error, Result};
use crate::graph::{Chemistry, Database, Edge, Label, Pattern};

impl Database {
    /// A SMARTS that matches exactly the molecules that hold a pattern of this database. The text does not
    /// depend on how the pattern is numbered.
    ///
    /// # Errors
    /// If the database holds no molecules, the pattern has a label that the database lacks, or it passes the
    /// limit of the DFS code.
    pub fn smarts(&self, pattern: &Pattern) -> Result<String> {
        self.fragment_of_pattern(pattern).map(|fragment| fragment.smarts())
    }

    /// A pattern of this database as SMILES, to be read by people. Part of an aromatic ring stays in lower
    /// case, as in `ccN`, so a toolkit may not take it for a whole molecule.
    ///
    /// # Errors
    /// As [`Database::smarts`].
    pub fn smiles(&self, pattern: &Pattern) -> Result<String> {
        self.fragment_of_pattern(pattern).map(Fragment::smiles)
    }

    fn fragment_of_pattern(&self, pattern: &Pattern) -> Result<Fragment> {
        self.molecules()?;
        let mut keys = Keys::new(self);
        keys.set_pattern(pattern)?;
        self.fragment_of_code(&keys, pattern.whole_rings)
    }

    /// The fragment that `keys` hold, numbered as its code is.
    pub(crate) fn fragment_of_code(&self, keys: &Keys<'_>, whole_rings: bool) -> Result<Fragment> {
        // No molecule has a word for a label, and this number stands for no atom or bond.
        let number = |label: &Label| if let Label::Number(number) = label { *number } else { i32::MIN + 1 };
        let edges = keys.edges().map(|(from, to, label)| Edge { from, to, label: number(label) });
        let mut fragment =
            self.fragment(&keys.vertex_labels().map(number).collect::<Vec<_>>(), &edges.collect::<Vec<_>>())?;
        if whole_rings {
            fragment.whole_rings = true;
            fragment.model.topology.find_ring_bonds(&fragment.model.molecule);
        }
        Ok(fragment)
    }

    /// A labelled graph, seen as a fragment of this database's molecules.
    pub(crate) fn fragment(&self, vertex_labels: &[i32], edges: &[Edge]) -> Result<Fragment> {
        let chemistry = self.molecules()?;
        let mut model = Model::default();
        let unknown =
            |label: i32, what: &str| Error::argument(format!("the label {label} stands for no {what}"));
        for &label in vertex_labels {
            model.molecule.add_atom(atom_of_label(label).ok_or_else(|| unknown(label, "atom"))?)?;
        }
        for edge in edges {
            let order =
                if chemistry.ignore_edge_labels { Some(Order::Single) } else { Order::of_label(edge.label) };
            model.molecule.add_bond(edge.from, edge.to, order.ok_or_else(|| unknown(edge.label, "bond"))?)?;
        }
        model.topology.link(&model.molecule)?;
        Ok(Fragment { model, chemistry, acceptors: self.notes().acceptors, whole_rings: false })
    }

    /// The vertex labels and edges of a fragment that is written as SMILES, under this database's options.
    /// Plain graphs are taken to be labelled as molecules would be under the options that they were read with.
    pub(crate) fn parse_fragment(&self, smiles: &str) -> Result<(Vec<i32>, Vec<Edge>)> {
        let chemistry = self.notes().chemistry.unwrap_or(self.notes().read_with);
        let fault = |error: Error| Error::argument(format!("cannot read the SMILES `{smiles}`: {error}"));
        let mut model = Model::default();
        SmilesParser::default().parse(smiles.trim().as_bytes(), &mut model.molecule).map_err(fault)?;
        model.interpret_fragment(chemistry).map_err(fault)?;
        Ok((model.vertex_labels, model.edges))
    }

    fn molecules(&self) -> Result<Chemistry> {
        self.notes().chemistry.ok_or_else(|| Error::argument("the database holds graphs, not molecules"))
    }
}

impl Model {
    /// Makes the graph of a fragment. Unlike a molecule, it may hold part of an aromatic ring, and has only the
    /// hydrogens that are written as atoms.
    pub(crate) fn interpret_fragment(&mut self, chemistry: Chemistry) -> Result<()> {
        let written = self.molecule.clone();
        // What is written as aromatic may be so through atoms outside the fragment.
        let stays_aromatic =
            |model: &Self| {
                written
                    .atoms
                    .iter()
                    .zip(&model.molecule.atoms)
                    .all(|(before, after)| after.aromatic || !before.aromatic)
                    && written.bonds.iter().zip(&model.molecule.bonds).all(|(before, after)| {
                        before.order != Order::Aromatic || after.order == Order::Aromatic
                    })
            };
        if self.normalise(chemistry.bonds_as_written).is_err() || !stays_aromatic(self) {
            self.molecule = written;
            if !chemistry.bonds_as_written {
                self.topology.link(&self.molecule)?;
                super::valence::separate_charges(&mut self.molecule, &self.topology);
            }
            self.normalise(true)?;
        }
        self.make_graph(chemistry, false)
    }
}

/// A part of a molecule, of which only the labels are known.
pub(crate) struct Fragment {
    model: Model,
    chemistry: Chemistry,
    acceptors: u128,
    /// Whether its bridges match no ring bond.
    whole_rings: bool,
}

impl Fragment {
    pub(crate) fn smarts(&self) -> String {
        notation::write(&self.model.molecule, &self.model.topology, |_| true, self)
    }

    pub(crate) fn smiles(mut self) -> String {
        self.model.topology.find_ring_bonds(&self.model.molecule);
        self.add_ring_hydrogens();
        Smiles::write(&self.model, &[])
    }

    /// Writes `[nH]` where whole aromatic rings need it to be a molecule, as pyrrole does.
    fn add_ring_hydrogens(&mut self) {
        let Model { molecule, topology, .. } = &self.model;
        let is_bare =
            |atom: usize| molecule.atoms[atom].element == NITROGEN && topology.links(atom).len() == 2;
        let aromatic = || molecule.bonds.iter().enumerate().filter(|(_, bond)| bond.order == Order::Aromatic);
        if !aromatic().all(|(index, _)| topology.is_ring_bond(index)) {
            return;
        }
        let nitrogens: Vec<usize> =
            aromatic().flat_map(|(_, bond)| bond.atoms()).filter(|&atom| is_bare(atom)).collect();
        if nitrogens.is_empty() {
            return;
        }
        let mut written = molecule.clone();
        if self.model.kekulise(&mut Effort::new()).is_ok() {
            for atom in nitrogens {
                if written.atoms[atom].charge == 0
                    && self.model.topology.valence(&self.model.molecule, atom) == 2
                {
                    written.atoms[atom].hydrogens = Hydrogens::Exactly(1);
                }
            }
        }
        self.model.molecule = written;
    }
}

/// SMARTS names each atom by number, since a symbol would also say whether it is aromatic.
impl Spelling for Fragment {
    fn atom(&self, atom: usize, out: &mut String) {
        let atom = &self.model.molecule.atoms[atom];
        let _ = write!(out, "[#{}", atom.element);
        if self.chemistry.charges {
            notation::write_charge(atom.charge, out);
        }
        out.push(']');
    }

    fn bond(&self, bond: usize, _: usize, out: &mut String) {
        let Molecule { atoms, bonds } = &self.model.molecule;
        // A toolkit may hold as dative a bond that is single here, and `-` would not match that.
        let accepts = |atom: usize| {
            element::is_metal(atoms[atom].element) || self.acceptors >> atoms[atom].element & 1 == 1
        };
        out.push_str(match bonds[bond].order {
            _ if self.chemistry.ignore_edge_labels => "~",
            Order::Single if bonds[bond].atoms().into_iter().any(accepts) => "!=&!#&!:",
            order => notation::bond_symbol(order),
        });
        if self.whole_rings && !self.model.topology.is_ring_bond(bond) {
            out.push_str("&!@");
        }
    }
}
