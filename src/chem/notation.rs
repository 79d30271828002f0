//! Writes a molecule in the line notation that SMILES and SMARTS share.

use std::fmt::Write;

use super::element::{self, CARBON, HYDROGEN};
use super::model::Model;
use super::molecule::{Atom, Hydrogens, Molecule, Order};
use super::topology::{NONE, Topology};
use super::valence;

/// How to spell atoms and bonds.
pub(super) trait Spelling {
    fn atom(&self, atom: usize, out: &mut String);
    /// Spells a bond as it is walked from the atom `from`.
    fn bond(&self, bond: usize, from: usize, out: &mut String);
}

enum Step {
    /// An atom, with the bond and the atom that lead to it.
    Atom(usize, Option<(usize, usize)>),
    Text(char),
}

/// Writes the atoms that are `shown`, depth first and without recursion.
pub(super) fn write(
    molecule: &Molecule,
    topology: &Topology,
    shown: impl Fn(usize) -> bool,
    spelling: &impl Spelling,
) -> String {
    let count = molecule.atoms.len();
    let links = |atom: usize| topology.links(atom).filter(|&(other, _)| shown(other));
    // Starting at the end of a chain saves a branch, and a carbon is the customary start.
    let mut roots: Vec<usize> = (0..count).filter(|&atom| shown(atom)).collect();
    roots.sort_by_key(|&atom| {
        let element = molecule.atoms[atom].element;
        (links(atom).nth(1).is_some(), element != CARBON, element)
    });
    let (mut way_in, mut sizes, mut seen) = (vec![NONE; count], vec![1u32; count], vec![false; count]);
    roots.retain(|&root| {
        if std::mem::replace(&mut seen[root], true) {
            return false;
        }
        let mut path = vec![(root, links(root))];
        while let Some((atom, rest)) = path.last_mut() {
            if let Some((other, bond)) = rest.find(|&(other, _)| !seen[other]) {
                (seen[other], way_in[other]) = (true, bond as u32);
                path.push((other, links(other)));
            } else {
                let size = sizes[*atom];
                path.pop();
                path.last().into_iter().for_each(|(parent, _)| sizes[*parent] += size);
            }
        }
        true
    });

    let mut out = String::new();
    let mut numbers = RingNumbers { of_bond: vec![0; molecule.bonds.len()], ..RingNumbers::default() };
    let mut steps: Vec<Step> =
        roots.iter().rev().flat_map(|&root| [Step::Atom(root, None), Step::Text('.')]).collect();
    steps.pop();
    let mut children = Vec::new();
    while let Some(step) = steps.pop() {
        let (atom, entry) = match step {
            Step::Atom(atom, entry) => (atom, entry),
            Step::Text(text) => {
                out.push(text);
                continue;
            }
        };
        if let Some((bond, from)) = entry {
            spelling.bond(bond, from, &mut out);
        }
        spelling.atom(atom, &mut out);
        for (other, bond) in links(atom).filter(|&(_, bond)| way_in[atom] != bond as u32) {
            if way_in[other] == bond as u32 {
                children.push((other, bond));
                continue;
            }
            if numbers.of_bond[bond] != 0 {
                spelling.bond(bond, atom, &mut out);
            }
            numbers.write(bond, &mut out);
        }
        numbers.free.append(&mut numbers.closed);
        // The largest part continues the chain, and the others are its branches.
        children.sort_by_key(|&(child, _)| sizes[child]);
        for (index, (child, bond)) in children.drain(..).rev().enumerate() {
            let child = Step::Atom(child, Some((bond, atom)));
            if index == 0 {
                steps.push(child)
            } else {
                steps.extend([Step::Text(')'), child, Step::Text('(')])
            }
        }
    }
    out
}

#[derive(Default)]
struct RingNumbers {
    of_bond: Vec<u32>,
    used: u32,
    free: std::collections::BTreeSet<u32>,
    /// Closed at the present atom, and so not to be opened again before the next.
    closed: std::collections::BTreeSet<u32>,
}

impl RingNumbers {
    fn write(&mut self, bond: usize, out: &mut String) {
        let number = &mut self.of_bond[bond];
        if *number == 0 {
            *number = self.free.pop_first().unwrap_or(self.used + 1);
            self.used = self.used.max(*number);
        } else {
            self.closed.insert(*number);
        }
        let _ = match *number {
            ..10 => write!(out, "{number}"),
            10..100 => write!(out, "%{number}"),
            _ => write!(out, "%({number})"),
        };
    }
}

pub(super) fn write_charge(charge: i8, out: &mut String) {
    let _ = match charge {
        1 => write!(out, "+"),
        -1 => write!(out, "-"),
        _ => write!(out, "{charge:+}"),
    };
}

pub(super) fn bond_symbol(order: Order) -> &'static str {
    match order {
        Order::Single | Order::Dative => "-",
        Order::Double => "=",
        Order::Triple => "#",
        Order::Quadruple => "$",
        Order::Aromatic | Order::Implied => ":",
    }
}

/// Spells SMILES, with no more brackets and bond symbols than a reader needs.
pub(super) struct Smiles<'a> {
    molecule: &'a Molecule,
    topology: &'a Topology,
    /// Hydrogen atoms that are written as a count of their neighbour.
    folded: &'a [bool],
    lower_case: Vec<bool>,
}

impl<'a> Smiles<'a> {
    pub(super) fn write(Model { molecule, topology, .. }: &'a Model, folded: &'a [bool]) -> String {
        let mut lower_case = vec![false; molecule.atoms.len()];
        for atom in
            molecule.bonds.iter().filter(|bond| bond.order == Order::Aromatic).flat_map(|bond| bond.atoms())
        {
            lower_case[atom] = element::has_aromatic_symbol(molecule.atoms[atom].element);
        }
        let spelling = Self { molecule, topology, folded, lower_case };
        write(molecule, topology, |atom| !spelling.is_folded(atom), &spelling)
    }

    fn is_folded(&self, atom: usize) -> bool {
        self.folded.get(atom) == Some(&true)
    }
}

impl Spelling for Smiles<'_> {
    fn atom(&self, index: usize, out: &mut String) {
        let atom = &self.molecule.atoms[index];
        let folded = self.topology.links(index).filter(|&(other, _)| self.is_folded(other)).count() as u32;
        let (lower_case, hydrogens) = (self.lower_case[index], atom.hydrogen_count() + folded);
        let bonded = self.topology.valence(self.molecule, index) - folded;
        let implied =
            valence::free_valence(&Atom::of(atom.element), bonded).saturating_sub(lower_case.into());
        let bare = element::is_organic(atom.element)
            && (atom.charge, atom.isotope) == (0, 0)
            && (atom.hydrogens == Hydrogens::Usual || hydrogens == implied);
        if !bare {
            out.push('[');
        }
        if atom.isotope != 0 {
            let _ = write!(out, "{}", atom.isotope);
        }
        let symbol = element::symbol(atom.element).unwrap_or("*");
        out.extend(
            symbol.chars().map(|letter| if lower_case { letter.to_ascii_lowercase() } else { letter }),
        );
        if !bare {
            let _ = match hydrogens {
                0 => Ok(()),
                1 => write!(out, "H"),
                _ => write!(out, "H{hydrogens}"),
            };
            if atom.charge != 0 {
                write_charge(atom.charge, out);
            }
            out.push(']');
        }
    }

    fn bond(&self, index: usize, from: usize, out: &mut String) {
        let bond = &self.molecule.bonds[index];
        let (ends, in_ring) = (bond.atoms(), self.topology.is_ring_bond(index));
        let lower_case = ends.map(|atom| self.lower_case[atom]);
        let wildcard = ends.iter().any(|&atom| self.molecule.atoms[atom].element == 0);
        let joins_rings = || !in_ring && ends.iter().all(|&atom| self.topology.is_ring_atom(atom));
        out.push_str(match (bond.order, lower_case) {
            (Order::Dative, _) => {
                if ends[0] == from {
                    "->"
                } else {
                    "<-"
                }
            }
            (Order::Aromatic, [true, true]) if !joins_rings() => "",
            (Order::Single, [true, true]) => "-",
            (Order::Single, [true, _] | [_, true]) if wildcard && in_ring => "-",
            (Order::Single, _) => "",
            (order, _) => bond_symbol(order),
        });
    }
}

impl Model {
    /// The SMILES of the molecule that was last interpreted, with charges and isotopes but no stereo marks.
    pub(crate) fn smiles(&self) -> String {
        let Self { molecule, topology, .. } = self;
        let can_hold = |atom: usize| {
            molecule.atoms[atom].element > HYDROGEN
                && topology.links(atom).len() as u32 + molecule.atoms[atom].hydrogen_count() <= 9
        };
        let is_plain_hydrogen = |(index, atom): (usize, &Atom)| {
            (atom.element, atom.charge, atom.isotope, atom.hydrogen_count()) == (HYDROGEN, 0, 0, 0)
                && topology.links(index).len() == 1
                && topology
                    .links(index)
                    .all(|(other, bond)| can_hold(other) && molecule.bonds[bond].order == Order::Single)
        };
        let folded: Vec<bool> = molecule.atoms.iter().enumerate().map(is_plain_hydrogen).collect();
        Smiles::write(self, &folded)
    }
}
