//! Measured tracks: where real people, or those of another program, were at each frame.

mod guess;
mod header;
mod rows;
mod sqlite;
mod text;
mod track;

use std::io::Read;
use std::path::Path;

use crate::scene::{Diagnostic, FieldPath, InputError, Problem, Shape};
pub(crate) use guess::guess_exits;
pub use track::{Sample, Track};

/// The content of a trajectory file, in metres and in seconds since its first frame.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tracks {
    /// The file's name, without its extension.
    pub name: String,
    /// In the order of their ids. There is at least one.
    pub people: Vec<Track>,
    /// The walkable area, if the file gives one.
    pub ground: Option<Shape>,
    /// What was skipped or guessed while reading.
    pub warnings: Vec<Diagnostic>,
}

impl Tracks {
    /// The time of the last frame.
    pub fn duration_s(&self) -> f64 {
        self.people.iter().map(|track| track.last().time_s).fold(0.0, f64::max)
    }
}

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

fn warning(message: String, help: Option<&str>) -> Diagnostic {
    let problem = Problem { help: help.map(str::to_owned), ..Problem::warning(FieldPath::default(), message) };
    Diagnostic { problem, place: None }
}
