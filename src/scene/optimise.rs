//! What `muster optimise` may change in a scene, and how it judges the result. Nothing else reads this section.

use serde::{Deserialize, Serialize};

use super::{Point, Shape};

/// Where doors and columns may go, and what makes a design good. With neither, doors may go in any outer wall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Optimise {
    /// The walls that are cut into door slots.
    pub walls: Vec<DoorWall>,
    /// Whether designs add to the exits of the scene. If not, those are walled up first.
    pub keep_exits: bool,
    /// The width of one slot, in metres. Doors in neighbouring slots make one wide opening.
    pub door_width: f64,
    /// No design adds more doors.
    pub most_doors: u32,
    /// No design has more doors side by side, round a corner too.
    pub most_adjacent: Option<u32>,
    /// Where columns may stand.
    pub columns: Vec<ColumnArea>,
    /// In metres.
    pub column_radius: f64,
    /// No design adds more columns.
    pub most_columns: u32,
    /// What is to be made least.
    pub fitness: Fitness,
    /// The seconds that a door costs under [`Fitness::TimeAndDoors`].
    pub door_cost: f64,
    /// The number of designs to judge. By default, fewer for a large crowd.
    pub evaluations: Option<u32>,
    /// The runs by which each design is judged. By default, fewer for a large crowd.
    pub seeds: Option<u32>,
    /// The further runs by which the best are judged again. By default, five times `seeds`, and at least 10.
    pub fresh_seeds: Option<u32>,
}

impl Default for Optimise {
    fn default() -> Self {
        Self {
            walls: Vec::new(),
            keep_exits: true,
            door_width: 1.0,
            most_doors: 12,
            most_adjacent: None,
            columns: Vec::new(),
            column_radius: 0.3,
            most_columns: 3,
            fitness: Fitness::default(),
            door_cost: 1.0,
            evaluations: None,
            seeds: None,
            fresh_seeds: None,
        }
    }
}

/// Walls in which doors may go.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DoorWall {
    /// The corners of a line that follows them. With none, the floor's outer walls.
    pub along: Vec<Point>,
    /// The name of their floor. By default, the first.
    pub floor: Option<String>,
}

/// An area in which columns may stand, on a square grid.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ColumnArea {
    /// The grid is centred on it.
    pub area: Shape,
    /// From one place to the next, in metres.
    #[serde(default = "default_spacing")]
    pub spacing: f64,
    /// The name of its floor. By default, the first.
    #[serde(default)]
    pub floor: Option<String>,
}

pub(super) fn default_spacing() -> f64 {
    0.5
}

/// The figure by which designs are compared. Lower is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Fitness {
    /// Round A: half of doors / slots, plus half of time / time with one door.
    Balanced,
    /// Round B: the time.
    Time,
    /// Round C: the time, plus a cost for each door.
    #[default]
    TimeAndDoors,
}
