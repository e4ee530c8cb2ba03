//! Ctrl-C, for the commands that have something to finish before they stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on the first Ctrl-C or `kill` only raises a flag, and a second one ends the program at once. A hang-up is
/// left alone, so that `nohup` works.
pub(super) fn catch() {
    const INTERRUPTED: i32 = 130;
    for signal in [SIGINT, SIGTERM] {
        // If that fails, the signal keeps its usual effect.
        flag::register_conditional_shutdown(signal, INTERRUPTED, Arc::clone(&IS_INTERRUPTED))
            .and_then(|_| flag::register(signal, Arc::clone(&IS_INTERRUPTED)))
            .ok();
    }
}

/// Makes a write past the limit on a file's size fail as on a full disk. Otherwise it ends the program without a word.
pub(super) fn survive_the_file_size_limit() {
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).ok();
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}
