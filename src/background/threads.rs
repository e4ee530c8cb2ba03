//! Background work on threads.

use std::io;

use super::Urgency;

/// Does the work in a pool of its own. In the usual one, the window's thread could pick up a share of it in the middle
/// of a step.
pub(crate) fn spawn(_: Urgency, threads: usize, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(io::Error::other)?;
    std::thread::Builder::new().spawn(move || pool.install(work)).map(drop)
}

/// Long loops call this every few milliseconds, for the sake of a browser. It changes no result.
///
/// It must not be called while a lock is held or a `OnceLock` is being filled that other work may reach.
#[inline]
pub(crate) fn give_way() {}
