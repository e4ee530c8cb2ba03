//! What makes a plan a ship: its hull, and its lifeboats.

mod hull;
mod launching;

use bevy::prelude::*;

pub(super) use hull::freeboard_m;
pub(super) use launching::Seats;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((hull::plugin, launching::plugin));
}
