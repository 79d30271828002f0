//! Pattern files: writing mined patterns, codes and matches, and reading patterns back.

mod cells;
mod code_lines;
mod content;
mod lines;
mod matches;
mod read;
mod table;
mod writer;

pub(super) use cells::{Syntax, push_number};
pub use code_lines::CodeOptions;
pub(crate) use code_lines::no_numbers;
pub(super) use lines::push_label;
pub use matches::{MatchFormat, MatchReport};
pub use writer::{OutputFormat, PatternWriter};
