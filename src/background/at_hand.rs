//! Keeping a second thread awake for work that is shared out in small parts.

use std::sync::atomic::{AtomicBool, Ordering};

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
