//! Notices when files change.

cfg_select! {
    target_family = "wasm" => {
        mod page;
        pub(super) use page::FileWatcher;
    }
    _ => {
        mod folders;
        pub(super) use folders::FileWatcher;
    }
}
