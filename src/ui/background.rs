//! Work that must not hold up the picture.

use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::sync::{Arc, Mutex};
use std::task::Poll;

use crate::background::{self, Urgency};

/// Dropping it lets work that has begun run on, and throws its result away.
pub(super) struct BackgroundTask<T>(Arc<Mutex<Receiver<T>>>);

impl<T: Send + 'static> BackgroundTask<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        let task = Self(Arc::new(Mutex::new(receiver)));
        let wanted = Arc::downgrade(&task.0);
        let work = move || drop((wanted.strong_count() > 0).then(|| sender.send(work())));
        // With no thread to be had the sender is dropped, and the work has come to nothing.
        background::spawn(Urgency::Awaited, spare_threads(), work).ok();
        task
    }

    /// `None` if the work came to nothing, or its result has been taken. A browser cannot wait.
    pub fn wait(self) -> Option<T> {
        self.0.lock().ok()?.recv().ok()
    }

    /// `Ready(None)` if the work came to nothing, or its result has been taken.
    pub fn poll(&mut self) -> Poll<Option<T>> {
        match self.0.lock().map(|receiver| receiver.try_recv()) {
            Ok(Ok(result)) => Poll::Ready(Some(result)),
            Ok(Err(TryRecvError::Empty)) => Poll::Pending,
            Ok(Err(TryRecvError::Disconnected)) | Err(_) => Poll::Ready(None),
        }
    }
}

/// All but one, which is left to the window.
pub(super) fn spare_threads() -> usize {
    rayon::current_num_threads().saturating_sub(1).max(1)
}
