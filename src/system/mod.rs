//! What the machine has to give: memory and threads.

pub(crate) mod available;
pub(crate) mod batches;
pub(crate) mod budget;
pub(crate) mod threads;
