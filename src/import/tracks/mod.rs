//! Measured tracks: where real people, or those of another program, were at each frame.

#[cfg(not(target_family = "wasm"))]
mod ground;
#[cfg(not(target_family = "wasm"))]
mod hdf5;
mod header;
mod rows;
#[cfg(not(target_family = "wasm"))]
mod sqlite;
mod text;

use std::path::Path;

use crate::disk;
use crate::scene::InputError;
use crate::sim::Tracks;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Reads trajectories from text with the columns `id frame x y z`, from JuPedSim's SQLite, or from HDF5.
pub(crate) fn read_tracks(path: &Path) -> Result<Tracks, InputError> {
    match &disk::first_bytes(path, 16)[..] {
        #[cfg(not(target_family = "wasm"))]
        b"SQLite format 3\0" => sqlite::read(path),
        #[cfg(not(target_family = "wasm"))]
        [0x89, b'H', b'D', b'F', ..] => hdf5::read(path),
        #[cfg(target_family = "wasm")]
        b"SQLite format 3\0" | [0x89, b'H', b'D', b'F', ..] => {
            Err(InputError::plain(format!("cannot read {}: a browser reads no SQLite or HDF5", path.display())))
        }
        _ => text::read(path),
    }
}
