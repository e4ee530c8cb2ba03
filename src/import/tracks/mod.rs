//! Measured tracks: where real people, or those of another program, were at each frame.

mod guess;
mod header;
mod rows;
mod sqlite;
mod text;
mod track;

use std::io::Read;
use std::path::Path;

use crate::scene::InputError;
pub(crate) use guess::guess_exits;
pub use track::{Sample, Track, Tracks};

/// Reads trajectories from text with the columns `id frame x y z`, or from a JuPedSim SQLite file.
pub fn read_tracks(path: &Path) -> Result<Tracks, InputError> {
    if is_a_database(path) { sqlite::read(path) } else { text::read(path) }
}

fn is_a_database(path: &Path) -> bool {
    let mut start = [0; 16];
    path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *b"SQLite format 3\0"
}
