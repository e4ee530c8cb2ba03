//! Work that goes on beside the window: on threads of its own, or in a browser in turns with the page.

mod at_hand;

pub(crate) use at_hand::with_a_thread_at_hand;

cfg_select! {
    all(feature = "view", target_family = "wasm") => {
        mod turns;
        pub(crate) use turns::{give_way, spawn};
    }
    _ => {
        mod threads;
        pub(crate) use threads::{give_way, spawn};
    }
}

/// Where there is only one thread, the more urgent work goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Urgency {
    /// Nobody has asked for it.
    Spare,
    /// It may take minutes.
    Long,
    /// The user is waiting for it.
    Awaited,
}
