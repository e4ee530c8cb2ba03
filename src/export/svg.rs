//! A drawing that can be a file of its own or a part of a report.

use std::io::Write;
use std::path::Path;

use crate::disk::{WriteError, write_whole};

/// A whole `<svg>` element, in which all text is escaped.
#[derive(Clone, Debug)]
pub(crate) struct Svg(pub(super) String);

impl Svg {
    pub fn write(&self, path: &Path) -> Result<(), WriteError> {
        write_whole(path, |out| out.write_all(self.0.as_bytes()))
    }
}
