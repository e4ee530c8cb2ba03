//! Reads the slices that the Fire Dynamics Simulator (FDS) writes. A `.smv` file lists the meshes and the slices, and a
//! `.sf` file holds the frames of one slice on one mesh.

mod slice;
mod smv;

use std::fmt::Display;
use std::path::Path;

pub(crate) use slice::{Slice, SlicePoint};
pub(crate) use smv::{ListedSlice, listed_slices};

#[derive(Debug, thiserror::Error)]
#[error("cannot read {file}: {cause}")]
pub(crate) struct FdsError {
    file: String,
    cause: String,
}

impl FdsError {
    fn at(file: &Path, cause: impl Display) -> Self {
        Self { file: file.display().to_string(), cause: cause.to_string() }
    }
}

/// Its size. A pipe or a device would never end.
fn expect_a_file(file: &Path) -> Result<u64, FdsError> {
    if cfg!(target_family = "wasm") {
        return Err(FdsError::at(file, "a browser reads no results of FDS"));
    }
    crate::disk::size(file).map_err(|error| FdsError::at(file, error))
}
