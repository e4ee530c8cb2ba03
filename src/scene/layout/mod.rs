//! A scene's plan, worked out: parts unfolded, shapes combined, names resolved.
//!
//! Plan coordinates are scene coordinates less an origin at the plan's corner. That keeps single precision exact
//! enough for a plan drawn in map coordinates.

mod crowds;
mod drafting;
mod expand;
mod floors;
mod furnishings;
mod incidents;
mod marks;
mod stairs;
mod stairwells;
mod tangles;

use bevy::math::DVec2;

use super::limits::LARGEST_EXTENT_M;
use super::{FieldPath, Problem, Scene};
pub(crate) use crowds::{CrowdLayout, CrowdStart};
use drafting::Drafter;
use expand::Expanded;
pub(crate) use floors::{FloorLayout, LoopLayout};
pub(crate) use furnishings::Furnishings;
pub(crate) use furnishings::{FurnitureLayout, PictureLayout};
pub(crate) use incidents::{Incidents, can_burn};
pub(crate) use marks::{ExitLayout, Marks, PlaceLayout, SignLayout};
pub(crate) use marks::{Gauge, GaugeShape};
pub(crate) use stairs::Flight;
pub(crate) use stairs::{StairEnd, StairLayout};
pub(crate) use stairwells::StairwellLayout;

pub(crate) struct Layout {
    pub origin: DVec2,
    pub floors: Vec<FloorLayout>,
    pub stairs: Vec<StairLayout>,
    pub stairwells: Vec<StairwellLayout>,
    pub marks: Marks,
    pub incidents: Incidents,
    pub crowds: Vec<CrowdLayout>,
    pub warnings: Vec<Problem>,
}

impl Layout {
    /// The layout, or the errors that prevent one.
    pub fn of(scene: &Scene) -> Result<Self, Vec<Problem>> {
        let problems = unless_errors(scene.problems())?;
        let expanded: Vec<Expanded> = (FieldPath::default().items("floors", &scene.floors))
            .map(|(path, floor)| Expanded::from_floor(floor, &path))
            .collect();
        let origin = origin(&expanded).map_err(|problem| vec![problem])?;
        tangles::check(&scene.floors, &expanded, origin).map_err(|problem| vec![problem])?;
        let mut drafter = Drafter { origin, problems };

        let stairs = stairs::lay_out(scene, &expanded, &mut drafter);
        let floors: Vec<FloorLayout> =
            expanded.iter().enumerate().map(|(index, items)| drafter.floor(scene, index, items, &stairs)).collect();
        drafter.problems.extend(stairs.iter().filter_map(|stair| stair.blocked_end(&floors)));
        drafter.problems = unless_errors(drafter.problems)?;

        let stairwells = stairwells::lay_out(scene, &floors, &mut drafter);
        let marks = Marks::lay_out(scene, &expanded, &floors, &stairs, &mut drafter);
        let crowds = crowds::lay_out(scene, &expanded, &floors, &marks, &mut drafter);
        let incidents = Incidents::lay_out(scene, &floors, &mut drafter);
        Ok(Self {
            incidents,
            origin: drafter.origin,
            floors,
            stairs,
            stairwells,
            marks,
            crowds,
            warnings: unless_errors(drafter.problems)?,
        })
    }
}

fn unless_errors(mut problems: Vec<Problem>) -> Result<Vec<Problem>, Vec<Problem>> {
    if problems.iter().any(Problem::is_error) {
        problems.retain(Problem::is_error);
        return Err(problems);
    }
    Ok(problems)
}

fn origin(floors: &[Expanded]) -> Result<DVec2, Problem> {
    let corners = || floors.iter().flat_map(Expanded::floor_corners);
    let origin = corners().reduce(DVec2::min).unwrap_or_default();
    let extent_m = corners().map(|corner| (corner - origin).max_element()).fold(0.0, f64::max);
    if extent_m > LARGEST_EXTENT_M {
        let message = format!("the plan is {extent_m:.0} m across, past the limit of {LARGEST_EXTENT_M} m");
        return Err(Problem::error(FieldPath::of("floors"), message).with_help("coordinates are in metres"));
    }
    Ok(origin)
}
