//! Pattern files: writing mined patterns, codes and matches, and reading patterns back.

mod cells;
mod code_lines;
mod lines;
mod matches;
mod read;
mod table;
mod writer;

pub use code_lines::CodeOptions;
pub(crate) use code_lines::no_numbers;
pub use matches::{MatchFormat, MatchReport};
pub use writer::{OutputFormat, PatternWriter};
