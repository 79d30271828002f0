//! Reading databases and writing patterns, one file a format.

mod chunks;
mod counted;
mod decode;
mod detect;
mod layout;
mod load;
mod molecules;
mod molfile;
mod options;
mod rows;
mod sdf;
mod smiles_list;
mod table;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod text;
mod tve;
mod writer;

pub use options::{InputFormat, ReadOptions};
pub use writer::PatternWriter;
