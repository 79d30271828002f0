//! Reading databases and writing patterns, one file a format.

mod chunks;
mod load;
#[cfg(test)]
mod testing;
mod tve;

pub use load::ReadOptions;
