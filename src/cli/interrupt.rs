//! Ctrl-C, for the commands that have something to finish before they stop. A browser has no signals.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

static IS_INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on the first Ctrl-C or `kill` only raises a flag, and a second one ends the program at once. A hang-up is
/// left alone, so that `nohup` works.
pub(super) fn catch() {
    #[cfg(not(target_family = "wasm"))]
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
        use signal_hook::flag;

        const INTERRUPTED: i32 = 130;
        // If that fails, the signal keeps its usual effect.
        flag::register_conditional_shutdown(signal, INTERRUPTED, Arc::clone(&IS_INTERRUPTED))
            .and_then(|_| flag::register(signal, Arc::clone(&IS_INTERRUPTED)))
            .ok();
    }
}

/// Makes a write past the limit on a file's size fail as on a full disk. Otherwise it ends the program without a word.
pub(super) fn ignore_file_size_signal() {
    #[cfg(unix)]
    signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).ok();
}

pub(super) fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}
