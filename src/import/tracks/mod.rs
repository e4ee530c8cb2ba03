//! Measured tracks: where real people, or those of another program, were at each frame.

mod header;
mod rows;
#[cfg(not(target_family = "wasm"))]
mod sqlite;
mod text;

use std::path::Path;

use crate::disk;
use crate::scene::InputError;
use crate::sim::Tracks;

/// Reads trajectories from text with the columns `id frame x y z`, or from a JuPedSim SQLite file.
pub(crate) fn read_tracks(path: &Path) -> Result<Tracks, InputError> {
    if !is_a_database(path) {
        return text::read(path);
    }
    cfg_select! {
        target_family = "wasm" => Err(InputError::plain(format!("cannot read {}: a browser has no SQLite", path.display()))),
        _ => sqlite::read(path),
    }
}

fn is_a_database(path: &Path) -> bool {
    disk::first_bytes(path, 16) == b"SQLite format 3\0"
}
