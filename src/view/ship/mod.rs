//! What makes a plan a ship: its hull, and its lifeboats.

mod boat;
mod hull;
mod launching;

use bevy::prelude::*;

pub(super) use boat::Boat;
pub(crate) use launching::Seats;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((hull::plugin, launching::plugin));
}

/// From the lowest deck down to the water.
pub(super) fn freeboard_m(site: &crate::sim::Site) -> f32 {
    (0.3 * site.bounds().size().min_element()).clamp(3.5, 9.0)
}
