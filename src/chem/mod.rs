//! Atoms, bonds, rings and aromaticity: one model that turns a molecule of any format into a graph.

mod aromaticity;
mod cycles;
mod element;
mod fragment;
mod kekule;
mod model;
mod molecule;
mod notation;
mod smiles;
mod topology;
mod valence;

pub(crate) use element::{atomic_number, mass_number};
pub(crate) use model::Model;
pub(crate) use molecule::{Atom, Hydrogens, Molecule, Order};
pub(crate) use smiles::SmilesParser;
