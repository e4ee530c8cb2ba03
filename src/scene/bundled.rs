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
    ($($name:literal),*) => {
        &[$(Bundled { name: $name, text: include_str!(concat!("../../scenes/", $name, ".ron")) }),*]
    };
}

/// Every bundled scene.
pub const BUNDLED: &[Bundled] = bundle!["cruise-ship", "one-room", "panic-room", "two-boats"];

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
