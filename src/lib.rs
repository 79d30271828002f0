//! Exact frequent-subgraph mining.
//!
//! Load a [`Database`], or build one with a [`DatabaseBuilder`]. Then [`Database::mine`] streams its frequent
//! connected subgraphs to a [`Sink`], and [`Database::collect`] keeps them in a [`PatternSet`].

mod canon;
mod chem;
mod count;
mod error;
mod ffi;
mod formats;
mod graph;
mod search;
mod system;

pub use canon::{Code, CodeKind, Graph};
pub use count::{Counting, Detail, MatchOptions, Matcher, Matches};
pub use error::{Error, ErrorKind, Result};
pub use formats::{
    CodeOptions, DatabaseFormat, InputFormat, MatchFormat, MatchReport, OutputFormat, PatternWriter,
    ReadOptions,
};
pub use graph::{Class, Contrast, Database, DatabaseBuilder, Edge, Kind, Pattern, Skipped};
pub use search::{
    Algorithm, Dedup, Options, Outcome, PatternSet, Progress, Selection, Sink, Sort, Summary, Support,
};
