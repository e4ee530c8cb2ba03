//! Ctrl-C, for the commands that have something to finish before they stop.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C only raises a flag. A second one ends the program at once.
#[cfg(feature = "view")]
pub(super) fn catch() {
    // If that fails, Ctrl-C keeps its usual effect.
    ctrlc::set_handler(on_signal).ok();
}

/// The same for work that may outlive its terminal. Where a signal is ignored, as under `nohup`, none is caught.
pub(super) fn catch_unless_ignored() {
    ctrlc::try_set_handler(on_signal).ok();
}

fn on_signal() {
    const INTERRUPTED: i32 = 130;
    if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
        std::process::exit(INTERRUPTED);
    }
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}
