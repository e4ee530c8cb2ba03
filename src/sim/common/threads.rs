//! Working with the threads of the current pool.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Does the work while another thread stays awake to take its share.
///
/// A step hands work over a dozen times in a millisecond. Left to itself, an idle thread falls asleep between two of
/// those, and waking it takes as long as its share would.
pub(crate) fn with_a_thread_at_hand(work: impl FnOnce() + Send) {
    /// Also if the work panics.
    struct SetWhenDropped<'a>(&'a AtomicBool);

    impl Drop for SetWhenDropped<'_> {
        fn drop(&mut self) {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    let is_done = &AtomicBool::new(false);
    let work = || {
        let _done = SetWhenDropped(is_done);
        work();
    };
    // This is offered before any part of the work is, so no thread takes it up while it holds such a part.
    let stand_by = || {
        while !is_done.load(Ordering::Relaxed) {
            if rayon::yield_now() != Some(rayon::Yield::Executed) {
                std::thread::yield_now();
            }
        }
    };
    rayon::join(work, stand_by);
}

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
