//! The arguments that say how files and molecules are read.

use gaston::{InputFormat, ReadOptions};

use crate::input::Resources;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// gaston, gspan, fsg, smiles, csv, tsv, sdf, mol, counted or counted-graphs [default: by content]
    #[arg(long, value_name = "FORMAT")]
    input_format: Option<InputFormat>,
    /// The column that holds the SMILES, by name or by number from 1 [default: found by itself]
    #[arg(long, value_name = "NAME")]
    smiles_column: Option<String>,
    /// The column or SD field that names the molecules [default: found by itself]
    #[arg(long, value_name = "NAME")]
    name_column: Option<String>,
    /// Report each bad record and go on without it
    #[arg(long)]
    skip_invalid: bool,
    /// Make every hydrogen of a molecule a vertex
    #[arg(long)]
    keep_hydrogens: bool,
    /// Tell atoms apart by their charge too
    #[arg(long)]
    keep_charges: bool,
    /// Take the bonds of a molecule as they are written, and find no aromatic rings
    #[arg(long)]
    bonds_as_written: bool,
    /// Treat all edges alike
    #[arg(long)]
    ignore_edge_labels: bool,
}

impl Reading {
    pub fn options(&self, resources: &Resources) -> ReadOptions {
        let mut options = resources.read_options();
        options.format = self.input_format;
        options.smiles_column.clone_from(&self.smiles_column);
        options.name_column.clone_from(&self.name_column);
        options.skip_invalid = self.skip_invalid;
        options.keep_hydrogens = self.keep_hydrogens;
        options.keep_charges = self.keep_charges;
        options.bonds_as_written = self.bonds_as_written;
        options.ignore_edge_labels = self.ignore_edge_labels;
        options
    }
}
