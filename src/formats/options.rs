//! How to load a database.

use std::str::FromStr;

use crate::error::Error;
use crate::graph::Chemistry;

/// A layout of input files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputFormat {
    /// The `t`, `v` and `e` lines of Gaston and gSpan, and FSG's `u` lines.
    Gaston,
    /// A SMILES on each line, then blanks and a name.
    Smiles,
    /// A table with a column of SMILES, separated by commas, semicolons or bars.
    Csv,
    /// The same, separated by tabs.
    Tsv,
    /// An SD or MOL file, V2000 or V3000.
    Sdf,
    /// Molecules, each as `#name`, a count, element symbols, a count and bonds.
    Counted,
    /// The same layout with any labels, which are kept as they are.
    CountedGraphs,
}

impl FromStr for InputFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        match &*name.to_ascii_lowercase() {
            "gaston" | "gspan" | "fsg" => Ok(Self::Gaston),
            "smiles" | "smi" => Ok(Self::Smiles),
            "csv" => Ok(Self::Csv),
            "tsv" => Ok(Self::Tsv),
            "sdf" | "mol" => Ok(Self::Sdf),
            "counted" => Ok(Self::Counted),
            "counted-graphs" => Ok(Self::CountedGraphs),
            _ => Err(Error::argument(format!(
                "`{name}` is no input format; choose gaston, gspan, fsg, smiles, csv, tsv, sdf, mol, counted \
                 or counted-graphs"
            ))),
        }
    }
}

/// How to load a database.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The threads that parse; 0, the default, takes every core available.
    pub threads: usize,
    /// The most bytes that loading may hold. The default follows the memory available.
    pub memory_limit: Option<usize>,
    /// The layout of the input. By default its content decides.
    pub format: Option<InputFormat>,
    /// The column of a table that holds the SMILES, by its name in any letter case or its number from 1.
    pub smiles_column: Option<String>,
    /// The column or data field that holds the names.
    pub name_column: Option<String>,
    /// Leaves out bad records, and lists them in [`Database::skipped`](crate::Database::skipped).
    pub skip_invalid: bool,
    /// Makes every hydrogen of a molecule a vertex, whether it is written or implied.
    pub keep_hydrogens: bool,
    /// Adds 1000 to an atom's label for each unit of charge, and gives the label the charge's sign.
    pub keep_charges: bool,
    /// Takes the bonds of a molecule as they are written, and finds no aromatic rings.
    pub bonds_as_written: bool,
    /// Gives every edge the label 0.
    pub ignore_edge_labels: bool,
    /// Keeps a SMILES of each molecule, which writing the database as SMILES or CSV needs.
    pub keep_smiles: bool,
    /// Makes a molecule without atoms a bad record. By default it is an empty graph, which has no SMILES.
    pub require_atoms: bool,
}

impl ReadOptions {
    pub(super) fn chemistry(&self) -> Chemistry {
        Chemistry {
            hydrogens: self.keep_hydrogens,
            charges: self.keep_charges,
            bonds_as_written: self.bonds_as_written,
            ignore_edge_labels: self.ignore_edge_labels,
        }
    }
}
