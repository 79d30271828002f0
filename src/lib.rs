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

pub use count::Counting;
pub use error::{Error, ErrorKind, Result};
pub use formats::{InputFormat, PatternWriter, ReadOptions};
pub use graph::{Database, DatabaseBuilder, Edge, Kind, Pattern, Skipped};
pub use search::{Dedup, Options, Outcome, PatternSet, Progress, Sink, Summary, Support};
