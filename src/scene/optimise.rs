//! What `muster optimise` may change in a scene, and how it judges the result. Nothing else reads this section.

use serde::{Deserialize, Serialize};

use super::validator::{Allowed, SHARE, Validator, allowed, section};
use super::{FieldPath, Point, Shape, TIME_S};

const SEEDS: Allowed = allowed(1.0, 10_000.0, " seeds");

section! {
    /// Where doors and columns may go, and what makes a design good. With neither, doors may go in any outer wall.
    pub struct Optimise {
        /// The walls that are cut into door slots.
        walls: Vec<DoorWall> = Vec::new();
        /// Whether designs add to the exits of the scene. If not, those are walled up first.
        keep_exits: bool = true;
        /// The width of one slot, in metres. Doors in neighbouring slots make one wide opening.
        door_width: f64 = 1.0, number(allowed(0.5, 20.0, " m"));
        /// No design adds more doors.
        most_doors: u32 = 12, number(allowed(1.0, 200.0, " doors"));
        /// No design has more doors side by side, round a corner too.
        most_adjacent: Option<u32> = None, optional(allowed(1.0, 200.0, " doors"));
        /// Where columns may stand.
        columns: Vec<ColumnArea> = Vec::new();
        /// In metres.
        column_radius: f64 = 0.3, number(allowed(0.05, 5.0, " m"));
        /// No design adds more columns.
        most_columns: u32 = 3, number(allowed(1.0, 200.0, " columns"));
        /// What is to be made least.
        fitness: Fitness = Fitness::default();
        /// The seconds that a door costs under [`Fitness::TimeAndDoors`].
        door_cost: f64 = 1.0, number(TIME_S);
        /// The number of designs to judge. By default, fewer for a large crowd.
        evaluations: Option<u32> = None, optional(allowed(1.0, 1e6, " designs"));
        /// The members of the genetic algorithm and of NSGA-II.
        population: u32 = 40, number(allowed(2.0, 10_000.0, " members"));
        /// The chance that one of their children is mutated.
        mutation: f64 = 0.1, number(SHARE);
        /// The runs by which each design is judged. By default, fewer for a large crowd.
        seeds: Option<u32> = None, optional(SEEDS);
        /// The further runs by which the best are judged again. By default, five times `seeds`, and at least 10.
        fresh_seeds: Option<u32> = None, optional(SEEDS);
    }
}

impl Optimise {
    pub(super) fn check(&self, path: &FieldPath, check: &mut Validator) {
        self.check_ranges(path, check);
        for (path, wall) in path.items("walls", &self.walls) {
            check.points(&path.field("along"), &wall.along);
        }
        for (path, columns) in path.items("columns", &self.columns) {
            check.shape(&path.field("area"), &columns.area);
            check.number(path.field("spacing"), columns.spacing, allowed(0.1, 100.0, " m"));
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
    pub floor: Option<String>,
}

impl ColumnArea {
    /// An area of the first floor, with a place every 0.5 m.
    pub fn new(area: Shape) -> Self {
        Self { area, spacing: default_spacing(), floor: None }
    }
}

fn default_spacing() -> f64 {
    0.5
}

/// The figure by which designs are compared. Lower is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Fitness {
    /// Round A: half of doors / slots, plus half of time / the baseline's time.
    Balanced,
    /// Round B: the time.
    Time,
    /// Round C: the time, plus a cost for each door.
    #[default]
    TimeAndDoors,
}
