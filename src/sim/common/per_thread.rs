//! Buffers for the threads of the current pool.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// Room to work in for each thread, kept from step to step. No result may depend on what is left in it.
#[derive(Default)]
pub(crate) struct PerThread<T>(Vec<Mutex<T>>);

impl<T: Default> PerThread<T> {
    /// Makes room for the current pool.
    pub fn for_this_pool(&mut self) -> &Self {
        self.0.resize_with(self.0.len().max(rayon::current_num_threads()), Mutex::default);
        self
    }

    /// No work may be shared out while it is held.
    pub fn own(&self) -> MutexGuard<'_, T> {
        self.0[rayon::current_thread_index().unwrap_or(0)].lock().unwrap_or_else(PoisonError::into_inner)
    }
}
