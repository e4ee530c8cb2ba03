//! What the page does for the program when it runs in a browser. The other side of each function is in `web/site`.

use js_sys::Error;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./background.js")]
extern "C" {
    /// Has `run_background_work` called soon, on a stack that can be suspended.
    #[wasm_bindgen(js_name = wake)]
    pub fn wake_background();

    /// Suspends the background's stack until the page has had its turn.
    #[wasm_bindgen(js_name = suspend)]
    pub fn suspend_background();
}

#[wasm_bindgen(raw_module = "./files.js")]
extern "C" {
    /// A file that the user has brought in, or has downloaded since the page was loaded.
    #[wasm_bindgen(js_name = read)]
    pub fn read_file(path: &str) -> Option<Vec<u8>>;

    /// In bytes.
    #[wasm_bindgen(js_name = size)]
    pub fn file_size(path: &str) -> Option<f64>;

    #[wasm_bindgen(js_name = paths)]
    pub fn file_paths() -> Vec<String>;

    /// Keeps them all for as long as there is unsaved work, which may name them.
    #[wasm_bindgen(js_name = store)]
    pub fn store_files();

    pub fn download(path: &str, bytes: &[u8]);

    /// Opens the browser's dialog. `accept` is as in HTML.
    #[wasm_bindgen(js_name = choose)]
    pub fn choose_files(accept: &str);

    /// `None` while the dialog is open, and empty if it was cancelled.
    #[wasm_bindgen(js_name = takeChosen)]
    pub fn take_chosen_files() -> Option<Vec<String>>;

    #[wasm_bindgen(js_name = takeDropped)]
    pub fn take_dropped_files() -> Vec<String>;
}

#[wasm_bindgen(raw_module = "./storage.js")]
extern "C" {
    /// What outlasts the page, and is shared by all its tabs.
    #[wasm_bindgen(js_name = read)]
    pub fn read_stored(key: &str) -> Option<String>;

    #[wasm_bindgen(js_name = write, catch)]
    pub fn store(key: &str, text: &str) -> Result<(), Error>;

    #[wasm_bindgen(js_name = remove)]
    pub fn remove_stored(key: &str);

    #[wasm_bindgen(js_name = keys)]
    pub fn stored_keys() -> Vec<String>;

    /// Notes what this tab is to go on with if it is reloaded.
    #[wasm_bindgen(js_name = setResumed)]
    pub fn resume_after_reload(key: &str);

    /// `None` unless the tab has just been reloaded.
    #[wasm_bindgen(js_name = resumed)]
    pub fn resumed_after_reload() -> Option<String>;
}

#[wasm_bindgen(raw_module = "./sound.js")]
extern "C" {
    /// How many samples would fill the queue so far ahead. None before the user has touched the page.
    #[wasm_bindgen(js_name = wanted)]
    pub fn samples_wanted(rate_hz: u32, ahead_s: f64) -> usize;

    #[wasm_bindgen(js_name = play)]
    pub fn play_samples(left: &[f32], right: &[f32]);
}

#[wasm_bindgen(raw_module = "./page.js")]
extern "C" {
    /// The names and values after the link's `?` and `#`, in turns.
    #[wasm_bindgen(js_name = linkParameters)]
    pub fn link_parameters() -> Vec<String>;

    /// Puts what has been opened into the page's address, so that a reload opens it again.
    #[wasm_bindgen(js_name = setLink)]
    pub fn set_link(bundled_name: Option<&str>);

    /// Offers the page's address with this ending to be copied.
    #[wasm_bindgen(js_name = share)]
    pub fn share_link(ending: &str, note: &str);

    #[wasm_bindgen(js_name = setTitle)]
    pub fn set_title(title: &str);

    /// Takes away the screen that shows the progress.
    #[wasm_bindgen(js_name = showPicture)]
    pub fn show_picture();

    /// In place of the program, with a way to the start screen.
    #[wasm_bindgen(js_name = refuseLink)]
    pub fn refuse_link(cause: &str);

    /// In place of the program, which cannot go on.
    #[wasm_bindgen(js_name = fail)]
    pub fn report_failure(cause: &str);

    /// Whether fingers are what points at it.
    #[wasm_bindgen(js_name = isTouched)]
    pub fn is_touch_screen() -> bool;

    /// Whether the page is in a frame of another.
    #[wasm_bindgen(js_name = isEmbedded)]
    pub fn is_embedded() -> bool;

    /// Whether the browser has ended a pointer lock or the full screen since the last call, as it does on Esc.
    #[wasm_bindgen(js_name = takeLostPointerLock)]
    pub fn has_lost_pointer_lock() -> bool;

    #[wasm_bindgen(js_name = takeLostFullScreen)]
    pub fn has_lost_full_screen() -> bool;

    #[wasm_bindgen(js_name = log)]
    pub fn log(text: &str);
}
