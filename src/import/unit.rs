//! What to do with a drawing that does not say what its unit is, or says something unlikely.

use std::path::Path;

use super::datum::corners;
use super::drawing::{Drawing, PlanRole};
use crate::scene::InputError;

/// No plan is smaller. One that seems to be was drawn in another unit.
const LEAST_EXTENT_M: f64 = 1.5;
/// Above this many units, a building is as likely to be drawn in centimetres as in metres.
pub(super) const MOST_UNITS_OF_METRES: f64 = 500.0;

impl Drawing {
    /// The longer side of its floor and walls.
    pub fn extent(&self) -> Option<f64> {
        let structure =
            self.primitives().iter().filter(|primitive| matches!(primitive.role, PlanRole::Walkable | PlanRole::Wall));
        corners(structure.flat_map(|primitive| primitive.geometry.points())).map(|[min, max]| (max - min).max_element())
    }

    /// Whether a drawing that was read with a unit of 1 m has the size of a building.
    pub fn could_be_in_metres(&self) -> bool {
        self.extent().is_some_and(|extent| (LEAST_EXTENT_M..=MOST_UNITS_OF_METRES).contains(&extent))
    }

    /// `reason` completes "as ...": "its header says".
    pub fn refuse_if_tiny(&self, unit_m: f64, reason: &str) -> Result<(), InputError> {
        match self.extent().filter(|&extent_m| extent_m > 0.0 && extent_m < LEAST_EXTENT_M) {
            Some(extent_m) => Err(InputError::refusal(
                format!("the plan is only {extent_m:.3} m across if its unit is {unit_m} m, as {reason}"),
                "give the true scale, as in `muster import FILE -o SCENE.ron --scale m`",
            )),
            None => Ok(()),
        }
    }
}

/// `extent` is in the file's own units.
pub(super) fn unknown_scale(file: &Path, extent: Option<f64>) -> InputError {
    let size = extent.map(|extent| format!("; it is {extent:.1} units across")).unwrap_or_default();
    let likely = match extent {
        Some(..=MOST_UNITS_OF_METRES) => "m",
        Some(..5000.0) => "cm",
        _ => "mm",
    };
    InputError::refusal(
        format!("the scale of {} is unknown: it names no unit{size}", file.display()),
        format!("give the length of one unit, as in `muster import FILE -o SCENE.ron --scale {likely}`"),
    )
}
