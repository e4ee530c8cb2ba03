//! The lessons that are built into the program.

use super::{Lesson, file};
use crate::scene::{InputError, Source};

#[derive(Clone, Copy, Debug)]
pub(crate) struct BundledLesson {
    /// What stands for it on the command line.
    pub name: &'static str,
    /// Its RON text.
    pub text: &'static str,
}

macro_rules! bundle {
    ($($name:literal),*) => {
        &[$(BundledLesson { name: $name, text: include_str!(concat!("../../scenes/lessons/", $name, ".ron")) }),*]
    };
}

/// In an order in which they can be taught.
pub(crate) const BUNDLED: &[BundledLesson] = bundle!(
    "arching",
    "faster-is-slower",
    "column",
    "lanes",
    "fundamental-diagram",
    "herding",
    "lifeboats",
    "quickest-exit",
    "familiarity",
    "contested-cell",
    "fire",
    "five-models"
);

impl BundledLesson {
    pub fn find(name: &str) -> Option<Self> {
        BUNDLED.iter().copied().find(|bundled| bundled.name == name)
    }

    pub fn lesson(self) -> Result<Lesson, InputError> {
        file::read(&Source::new(self.name, self.text), None)
    }
}
