//! Counts support. The search says which refinement comes next; this module says which legs of the
//! result are frequent.
//!
//! An embedding is a row: its graph, the database vertex of each pattern vertex, and one bit for each
//! leg that it can be extended by. The legs of a pattern therefore share one list, and counting them all
//! is one pass over a column of bits. A leg gets a list of its own only when the search takes it.

mod counter;
mod embeddings;
mod index;
mod isa;
mod kernel;
mod lookout;
mod matcher;
mod output;
mod page;
mod replay;
mod step;
mod store;
mod tally;
mod trail;
mod view;

pub(crate) use counter::{Counter, Wants};
pub(crate) use index::{Alphabet, Index, KindId, Source};
pub(crate) use isa::bits;
pub(crate) use lookout::Interest;
pub use matcher::{Detail, MatchOptions, Matcher, Matches};
pub(crate) use step::{Leg, LegSet, Twin};
pub use store::Counting;
pub(crate) use store::Store;
pub(crate) use trail::Trail;
pub(crate) use view::{Embedding, Neighbour};
