//! The top level of a scene.

use serde::{Deserialize, Serialize};

use super::problem::index_of;
use super::validator::MissingFiles;
use super::{
    CameraPath, Caption, Crush, DiscParameters, Excitement, Factors, FieldPath, FireParameters, Floor,
    FloorFieldParameters, FlowParameters, Helping, Optimise, PanicParameters, Problem, Profile, Ship,
    SocialForceParameters, Theme, Wayfinding,
};

const STOREY_M: f32 = 3.0;

/// A building or ship, the people in it, and how they behave. In metres and seconds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scene {
    /// The version of the file format.
    pub version: u32,
    /// A short title.
    #[serde(default)]
    pub name: String,
    /// What the scene shows, in a sentence.
    #[serde(default)]
    pub description: String,
    /// How it is drawn. By default a scene with lifeboats is a ship, and any other is plain.
    pub theme: Option<Theme>,
    /// Decides every random draw.
    #[serde(default = "default_seed")]
    pub seed: u64,
    /// How people move.
    #[serde(default)]
    pub model: Model,
    /// The time limit of the run in seconds, and how long a fire is followed.
    pub duration: Option<f64>,
    /// The time the evacuation should take. Results say how many were out by then.
    pub target_time: Option<f64>,
    /// Seconds per step. Forces take shorter steps within it; the other models have steps of their own.
    #[serde(default = "default_time_step")]
    pub time_step: f64,
    /// The total head count, shared among the start areas in proportion to their own counts.
    pub people: Option<u32>,
    /// When the alarm sounds. Until then people stroll between sights, or stand. Detectors may raise it sooner, and
    /// with 0 it waits for them.
    #[serde(default)]
    pub alarm: f64,
    /// Kinds of people, besides the built-in ones.
    #[serde(default)]
    pub profiles: Vec<Profile>,
    /// On everyone's speed and size.
    #[serde(default)]
    pub factors: Factors,
    /// How people learn of exits that they do not know.
    #[serde(default)]
    pub wayfinding: Wayfinding,
    /// How people choose an exit.
    #[serde(default)]
    pub routing: Routing,
    /// How people learn of closed exits, locked doors and fires.
    #[serde(default)]
    pub news: News,
    /// Injury by crowd pressure.
    #[serde(default)]
    pub crush: Crush,
    /// How excitement spreads, and what it does.
    #[serde(default)]
    pub excitement: Excitement,
    /// Who helps slower people.
    #[serde(default)]
    pub helping: Helping,
    /// Seconds, and degrees to starboard.
    #[serde(default)]
    pub heel: Vec<(f64, f64)>,
    /// Where its bow is, and how far it may heel with its boats in use.
    #[serde(default)]
    pub ship: Ship,
    /// The parameters of [`Model::SocialForce`].
    #[serde(default)]
    pub social_force: SocialForceParameters,
    /// The parameters of [`Model::Panic`].
    #[serde(default)]
    pub panic: PanicParameters,
    /// The parameters of [`Model::FloorField`].
    #[serde(default)]
    pub floor_field: FloorFieldParameters,
    /// The parameters of [`Model::Disc`].
    #[serde(default)]
    pub disc: DiscParameters,
    /// The parameters of [`Model::Flow`].
    #[serde(default)]
    pub flow: FlowParameters,
    /// How fires burn.
    #[serde(default)]
    pub fire: FireParameters,
    /// Cameras of its own, which `--camera` takes by name.
    #[serde(default)]
    pub cameras: Vec<CameraPath>,
    /// Words for films of it.
    #[serde(default)]
    pub captions: Vec<Caption>,
    /// What `muster optimise` may change.
    #[serde(default)]
    pub optimise: Optimise,
    /// The floors or decks.
    pub floors: Vec<Floor>,
    #[serde(skip)]
    pub(crate) missing_files: MissingFiles,
}

impl Scene {
    /// The format version that this release writes.
    pub(crate) const VERSION: u32 = 1;

    /// A scene of these floors, with every setting at its default.
    pub fn new(floors: Vec<Floor>) -> Self {
        let empty = format!("(version: {}, floors: [])", Self::VERSION);
        Self { floors, ..ron::from_str(&empty).expect("every other field has a default") }
    }

    pub(crate) fn floor_name(&self, floor: usize) -> String {
        let name = &self.floors[floor].name;
        if name.is_empty() { format!("Floor {}", floor + 1) } else { name.clone() }
    }

    /// The index of the floor of that name, which was written in `field`.
    pub(crate) fn floor_called(&self, name: &str, field: FieldPath) -> Result<usize, Problem> {
        let names: Vec<String> = (0..self.floors.len()).map(|floor| self.floor_name(floor)).collect();
        index_of("floor", name, names.iter().map(String::as_str), field)
    }

    pub(crate) fn elevation_m(&self, floor: usize) -> f32 {
        self.floors[..=floor].iter().fold(-STOREY_M, |below_m, floor| floor.elevation.unwrap_or(below_m + STOREY_M))
    }

    /// Up to the next floor above; for the top floor, as much as from the one below.
    pub(super) fn height_m(&self, floor: usize) -> f32 {
        const LOWEST_STOREY_M: f32 = 2.0;
        const HIGHEST_STOREY_M: f32 = 8.0;
        let rises_m = || (0..self.floors.len()).map(|other| self.elevation_m(other) - self.elevation_m(floor));
        let nearest = |sign: f32| rises_m().map(|m| sign * m).filter(|&m| m >= LOWEST_STOREY_M).reduce(f32::min);
        let storey_m = || nearest(1.0).or_else(|| nearest(-1.0)).unwrap_or(STOREY_M).min(HIGHEST_STOREY_M);
        self.floors[floor].height.unwrap_or_else(storey_m)
    }
}

fn default_seed() -> u64 {
    1
}

fn default_time_step() -> f64 {
    0.05
}

/// A movement model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Model {
    /// Social force for ordinary walking.
    #[default]
    SocialForce,
    /// Social force with the published constants for a crush.
    Panic,
    /// Floor field, on cells of 0.5 m.
    FloorField,
    /// Hard discs that step, and pick the exits that they see.
    Disc,
    /// Graph flow: the crowd as a fluid in nodes of 1.5 m.
    Flow,
}

impl Model {
    pub(crate) const ALL: [Self; 5] = [Self::SocialForce, Self::Panic, Self::FloorField, Self::Disc, Self::Flow];

    /// Whether people push each other.
    pub(crate) fn has_forces(self) -> bool {
        matches!(self, Self::SocialForce | Self::Panic)
    }

    /// The name that `--model` takes.
    pub(crate) fn flag_name(self) -> &'static str {
        match self {
            Self::SocialForce => "social-force",
            Self::Panic => "panic",
            Self::FloorField => "floor-field",
            Self::Disc => "disc",
            Self::Flow => "flow",
        }
    }
}

/// How people choose among the exits that they believe to be usable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Routing {
    /// The shortest walk.
    Nearest,
    /// The earliest expected departure, counting the queue ahead.
    #[default]
    Quickest,
}

/// How news of a closed exit, a locked door or a fire travels. Whoever comes up to one sees it for themselves.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum News {
    /// Everyone hears at once, as from loudspeakers.
    Instant,
    /// A circle grows from the exit, through walls.
    Circle {
        /// How fast its radius grows, in m/s.
        speed: f32,
    },
    /// The same circle, but people know of a closed exit only while they are inside it.
    ForgottenCircle {
        /// How fast its radius grows, in m/s.
        speed: f32,
    },
    /// Those who know tell those near them, but not through walls.
    WordOfMouth {
        /// How far a voice carries, in metres.
        range: f32,
    },
}

impl News {
    /// In m/s, if it spreads in a circle.
    pub(crate) fn circle_speed(self) -> Option<f32> {
        if let Self::Circle { speed } | Self::ForgottenCircle { speed } = self { Some(speed) } else { None }
    }
}

/// A bell does not say where the fire is.
impl Default for News {
    fn default() -> Self {
        Self::WordOfMouth { range: 2.0 }
    }
}
