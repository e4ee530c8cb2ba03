//! Work that goes on while its caller does something else.

use std::io;
use std::thread::JoinHandle;

/// Does the work in a pool of its own. In the usual one, the window's thread could pick up a share of it in the middle
/// of a step.
pub(crate) fn spawn(threads: usize, work: impl FnOnce() + Send + 'static) -> io::Result<JoinHandle<()>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(io::Error::other)?;
    std::thread::Builder::new().spawn(move || pool.install(work))
}
