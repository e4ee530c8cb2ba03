//! Opens whatever can stand for a scene: a bundled name, a RON file, or a file of another program.

mod conf;
mod deck;
mod picture;
mod reader;
mod storeys;
mod trace;
mod tracks;

use std::path::Path;

use crate::scene::{BUNDLED, Bundled, Document, FieldPath, InputError, Problem, suggestion};
pub(crate) use tracks::guess_exits;
pub use tracks::{Sample, Track, Tracks, read_tracks};

/// Reads a scene. A file comes before a bundled scene of the same name.
pub fn open(name: &Path) -> Result<Document, InputError> {
    let spelled = name.to_string_lossy();
    if let Some(bundled) = Bundled::find(&spelled).filter(|_| !name.is_file()) {
        return bundled.document();
    }
    let refuse =
        |message: String, help: String| Err(Problem::error(FieldPath::default(), message).with_help(help).into());
    match name.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
        Some("ron") => Document::read(name),
        Some("conf") => reader::read(name),
        None if !name.exists() => refuse(
            format!("there is no file or bundled scene called `{spelled}`"),
            suggestion(&spelled, BUNDLED.iter().map(|bundled| bundled.name)),
        ),
        _ => refuse(
            format!("cannot tell what kind of scene {spelled} is"),
            "open a `.ron` scene, or the `.conf` file of a picture plan".to_owned(),
        ),
    }
}
