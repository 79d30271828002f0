//! Reading databases and writing patterns, one file a format.

mod chunks;
mod convert;
mod counted;
mod decode;
mod detect;
mod layout;
mod load;
mod molecules;
mod molfile;
mod options;
mod patterns;
mod rows;
mod sdf;
mod smiles_lines;
mod smiles_list;
mod table;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod text;
mod tve;

pub use convert::DatabaseFormat;
pub use options::{InputFormat, ReadOptions};
pub(crate) use patterns::no_numbers;
pub use patterns::{CodeOptions, MatchFormat, MatchReport, OutputFormat, PatternWriter};
