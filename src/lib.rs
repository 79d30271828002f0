//! Exact frequent-subgraph mining.

mod canon;
mod chem;
mod error;
mod formats;
mod graph;
mod system;

pub use error::{Error, ErrorKind, Result};
pub use formats::{InputFormat, ReadOptions};
pub use graph::{Database, DatabaseBuilder, Edge, Kind, Pattern, Skipped};
