//! The scenes that are built into the program.

use super::{Document, InputError};

/// The name of the scene that opens when none is given.
pub(crate) const DEFAULT_SCENE: &str = "cruise-ship";

/// A scene that is built into the program.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BundledScene {
    /// What stands for it on the command line.
    pub name: &'static str,
    /// Its RON text.
    pub text: &'static str,
    /// For a variant of another scene: what it changes, each as for `--set`.
    changes: &'static [&'static str],
    folder: &'static str,
}

macro_rules! bundle {
    ($($folder:literal: [$($name:literal $(of $file:literal with $changes:ident)?),*]),*) => {
        &[$($(bundle!($folder, $name $(, $file, $changes)?)),*),*]
    };
    ($folder:literal, $name:literal) => {
        bundle!($folder, $name, $name, &[])
    };
    ($folder:literal, $name:literal, $file:literal, $changes:expr) => {
        BundledScene {
            name: $name,
            text: include_str!(concat!("../../", $folder, "/", $file, ".ron")),
            changes: $changes,
            folder: $folder,
        }
    };
}

const A_FIRE: &[&str] = &[
    "name=Museum on fire",
    "description=The museum, with a fast fire in the long gallery beside the famous portrait.",
    "floors.First.fires=[Fire(at: (68, -27), growth: Fast)]",
];

const A_LIST: &[&str] = &[
    "name=Listing ship",
    "description=That ship heels to starboard while it is abandoned. Past 20 degrees the port boats are lost.",
    "heel=[(0, 4), (60, 12), (240, 22)]",
    // With the rafts on that side.
    "floors.0.parts.3.exits.0.capacity=200",
];

const DESIGN_FLOW: &[&str] = &[
    "name=Door at design flow",
    "description=That gap, under the regulatory preset.",
    "social_force.preset=Regulatory",
];

const ROUND_A: &[&str] = &[
    "name=Evolving exits, round A",
    "description=50 people in that room, with doors and time weighed alike.",
    "floors.0.crowds.0.count=50",
    "optimise.fitness=Balanced",
    "optimise.seeds=10",
    "optimise.evaluations=300",
];

const ROUND_B: &[&str] = &[
    "name=Evolving exits, round B",
    "description=That room, for time alone, with at most two doors side by side.",
    "optimise.fitness=Time",
    "optimise.most_adjacent=2",
    "optimise.seeds=5",
    "optimise.evaluations=800",
];

/// Every bundled scene.
pub(crate) const BUNDLED: &[BundledScene] = bundle!(
    "scenes": [
        "cruise-ship", "listing-ship" of "cruise-ship" with A_LIST, "museum", "museum-fire" of "museum" with A_FIRE,
        "tower", "stadium", "gallery", "one-room", "panic-room", "two-boats", "two-corridors", "study-hall",
        "gymnasium", "gymnasium-bleachers", "lecture-hall", "pool", "ballroom", "measured-gate"
    ],
    "scenes": [
        "evolve-room", "evolve-room-a" of "evolve-room" with ROUND_A, "evolve-room-b" of "evolve-room" with ROUND_B,
        "column-room"
    ],
    "scenes/verify": [
        "rimea-1", "rimea-2", "rimea-3", "rimea-4", "imo-4", "rimea-5", "rimea-6",
        "rimea-7", "imo-8", "rimea-8", "rimea-9", "rimea-10", "rimea-11", "rimea-12",
        "rimea-13", "rimea-14", "rimea-15", "nist-2-5", "nist-2-6", "nist-2-9", "nist-4-1", "measured-door", "measured-corridor",
        "measured-two-way", "measured-exit", "measured-corner", "measured-wide-corner", "measured-stair", "door-choice",
        "design-door" of "measured-door" with DESIGN_FLOW, "design-stair", "narrow-room", "square-room",
        "steckler", "nbs-corridor", "smoke-front", "lift", "escalator", "heeled-corridor"
    ]
);

impl BundledScene {
    /// The bundled scene of that name.
    pub fn find(name: &str) -> Option<Self> {
        BUNDLED.iter().copied().find(|bundled| bundled.name == name)
    }

    /// Whether it is there for `muster verify`.
    pub fn is_a_test_case(self) -> bool {
        self.folder.ends_with("verify")
    }

    /// Reads the scene.
    pub fn document(self) -> Result<Document, InputError> {
        let mut document = Document::from_ron(self.name, self.text)?;
        self.changes.iter().try_for_each(|change| document.set(&change.parse().map_err(InputError::plain)?))?;
        Ok(document)
    }
}
