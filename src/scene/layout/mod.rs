//! A scene's plan, worked out: parts unfolded, shapes combined, names resolved.
//!
//! Plan coordinates are scene coordinates less an origin at the plan's corner. That keeps single precision exact
//! enough for a plan drawn in map coordinates.

mod builder;
mod crowds;
mod extent;
mod floors;
mod furnishings;
mod incidents;
mod lifts;
mod marks;
mod refuges;
mod relief;
mod seats;
mod stairs;

use bevy::math::DVec2;
use rayon::prelude::*;

use super::{FieldPath, PlacedItems, Problem, Scene};
use builder::LayoutBuilder;
pub(crate) use crowds::{CrowdLayout, CrowdStart};
pub(crate) use floors::{FloorLayout, LoopLayout};
pub(crate) use furnishings::{Furnishings, FurnitureLayout, PictureLayout, SpaceLayout, WallOpening};
pub(crate) use incidents::{DesignFire, FireLayout, Incidents, SmokeLayout, SprinklerLayout, can_burn};
pub(crate) use lifts::LiftLayout;
pub(crate) use marks::{ExitLayout, Gauge, GaugeShape, Marks, PlaceLayout, SignLayout, StairwellLayout};
pub(crate) use relief::{RaisedArea, Relief};
pub(crate) use seats::{Seat, SeatKind, Seating, Seatway};
pub(crate) use stairs::{Belt, Flight, STAIR_WALL_M, StairEnd, StairLayout};

pub(crate) struct Layout {
    pub origin: DVec2,
    pub floors: Vec<FloorLayout>,
    pub stairs: Vec<StairLayout>,
    pub stairwells: Vec<StairwellLayout>,
    pub lifts: Vec<LiftLayout>,
    pub marks: Marks,
    pub incidents: Incidents,
    pub crowds: Vec<CrowdLayout>,
    pub warnings: Vec<Problem>,
}

impl Layout {
    /// The layout, or the errors that prevent one.
    pub fn of(scene: &Scene) -> Result<Self, Vec<Problem>> {
        let problems = unless_errors(scene.problems())?;
        let placed_items: Vec<PlacedItems> = (FieldPath::default().items("floors", &scene.floors))
            .map(|(path, floor)| PlacedItems::of(floor, &path))
            .collect();
        let origin = extent::origin(&placed_items).map_err(|problem| vec![problem])?;
        extent::check(&placed_items, origin).map_err(|problem| vec![problem])?;
        let mut builder = LayoutBuilder { origin, problems };

        let stairs = stairs::lay_out(scene, &placed_items, &mut builder);
        let mut lifts = lifts::lay_out(scene, &placed_items, &mut builder);
        let floor = |(index, items): (usize, &PlacedItems)| {
            let mut builder = LayoutBuilder { origin, problems: Vec::new() };
            (builder.floor(scene, index, items, &stairs, &lifts), builder.problems)
        };
        let (floors, problems): (Vec<FloorLayout>, Vec<_>) = placed_items.par_iter().enumerate().map(floor).unzip();
        problems.into_iter().flatten().for_each(|problem| builder.report(problem));
        builder.problems.extend(lifts.iter_mut().filter_map(|lift| lift.find_stops(&floors)));
        builder.problems.extend(stairs.iter().filter_map(|stair| stair.blocked_end(&floors)));
        builder.problems = unless_errors(builder.problems)?;

        let stairwells = marks::lay_out_stairwells(&placed_items, &floors, &mut builder);
        let mut marks = Marks::lay_out(&placed_items, &floors, &stairs, &mut builder);
        marks.add_missing_refuges(&placed_items, &floors, &stairs);
        let crowds = crowds::lay_out(scene, &placed_items, &floors, &marks, &mut builder);
        let incidents = Incidents::lay_out(&placed_items, &floors, &mut builder);
        let warnings = unless_errors(builder.problems)?;
        Ok(Self { origin, floors, stairs, stairwells, lifts, marks, incidents, crowds, warnings })
    }
}

fn unless_errors(mut problems: Vec<Problem>) -> Result<Vec<Problem>, Vec<Problem>> {
    if problems.iter().any(Problem::is_error) {
        problems.retain(Problem::is_error);
        return Err(problems);
    }
    Ok(problems)
}
