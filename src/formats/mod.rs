//! Reading databases and writing patterns, one file a format.

mod chunks;
mod load;
mod tve;

pub use load::ReadOptions;
