//! The scenes that are built into the program.

use super::{Document, InputError};

/// The name of the scene that opens when none is given.
pub const DEFAULT_SCENE: &str = "cruise-ship";

/// A scene that is built into the program.
#[derive(Clone, Copy, Debug)]
pub struct Bundled {
    /// What stands for it on the command line.
    pub name: &'static str,
    /// Its RON text.
    pub text: &'static str,
}

macro_rules! bundle {
    ($($folder:literal: [$($name:literal),*]),*) => {
        &[$($(Bundled { name: $name, text: include_str!(concat!("../../", $folder, "/", $name, ".ron")) }),*),*]
    };
}

/// Every bundled scene.
pub const BUNDLED: &[Bundled] = bundle!(
    "scenes": ["cruise-ship", "gallery", "one-room", "panic-room", "two-boats"],
    "scenes/verify": [
        "rimea-1", "rimea-2", "rimea-3", "rimea-4", "imo-4", "rimea-5", "rimea-6",
        "rimea-7", "imo-8", "rimea-8", "rimea-9", "rimea-10", "rimea-11", "rimea-12",
        "rimea-13", "rimea-14", "rimea-15", "nist-2-9", "nist-4-1", "measured-door", "measured-corridor",
        "measured-two-way"
    ]
);

impl Bundled {
    /// The bundled scene of that name.
    pub fn find(name: &str) -> Option<Self> {
        BUNDLED.iter().copied().find(|bundled| bundled.name == name)
    }

    /// Reads the scene.
    pub fn document(self) -> Result<Document, InputError> {
        Document::from_ron(self.name, self.text)
    }
}
