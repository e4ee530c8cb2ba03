//! Work that must not hold up the picture.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, TryRecvError, channel};
use std::task::Poll;

use crate::study::spawn_with_pool;

/// Dropping it lets the work run on, and throws its result away.
pub(super) struct BackgroundTask<T>(Mutex<Receiver<T>>);

impl<T: Send + 'static> BackgroundTask<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, receiver) = channel();
        // With no thread to be had the sender is dropped, and the work has come to nothing.
        spawn_with_pool(spare_threads(), move || drop(sender.send(work()))).ok();
        Self(Mutex::new(receiver))
    }

    /// `None` if the work came to nothing, or its result has been taken.
    pub fn wait(self) -> Option<T> {
        self.0.into_inner().ok()?.recv().ok()
    }

    /// `Ready(None)` if the work came to nothing, or its result has been taken.
    pub fn poll(&mut self) -> Poll<Option<T>> {
        match self.0.get_mut().map(|receiver| receiver.try_recv()) {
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
