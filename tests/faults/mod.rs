//! Input that is too large, damaged or saved in odd ways, and output that cannot be written.

mod fuzzing;
mod limits;
#[cfg(unix)]
mod mishaps;
mod old_files;
mod slips;

use std::path::Path;

use muster::import;
use muster::scene::InputError;
use muster::sim::Site;

fn prepare(file: &Path) -> Result<Site, InputError> {
    let document = import::open(file)?;
    Site::of(&document)
}

#[track_caller]
fn refusal_of(file: &Path) -> String {
    prepare(file).err().expect("it should be refused").to_string()
}

/// What is said of a scene file with this text.
#[track_caller]
fn refusal(text: &str) -> String {
    let place = crate::support::Workplace::empty();
    std::fs::write(place.path("plan.ron"), text).unwrap();
    refusal_of(&place.path("plan.ron"))
}
