//! Work that takes many runs.

pub(crate) mod bench;
pub(crate) mod bench_museum;
pub(crate) mod verify;
