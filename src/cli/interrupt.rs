//! Ctrl-C, for the commands that have something to finish before they stop.

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C only raises a flag. A second one ends the program at once.
pub(super) fn catch() {
    const INTERRUPTED: i32 = 130;
    let on_signal = || {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED);
        }
    };
    // This fails where a signal is ignored, as under `nohup`, and then every signal keeps the effect that it had.
    ctrlc::try_set_handler(on_signal).ok();
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}
