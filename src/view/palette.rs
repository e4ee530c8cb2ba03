//! The colours of the scene, and its light.

use bevy::prelude::*;

use crate::scene::PlaceKind;
use crate::sim::{Closure, ExitId, ExitStatus};

/// Towards the sun, in the world.
pub(super) const SUN: Vec3 = Vec3::new(-0.42, 0.8, 0.428);

pub(super) const fn hex(code: u32) -> Srgba {
    let [_, red, green, blue] = code.to_be_bytes();
    Srgba::rgb(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0)
}

/// The sky at the horizon, into which the land fades.
pub(super) const HAZE: Srgba = hex(0xD6E6F0);
pub(super) const STAIRWELL: Srgba = hex(0xB0529C);
pub(super) const GAUGE: Srgba = hex(0x00A3B4);
pub(super) const NEWS: Srgba = hex(0xFFB000);

/// The colour that stands for an exit's status, on the floor and in the panels.
pub(crate) fn status_colour(status: ExitStatus) -> Srgba {
    match status {
        ExitStatus::Open => hex(0x15A364),
        ExitStatus::NotYetOpen => hex(0xB58500),
        ExitStatus::Closed(Closure::Full) => hex(0x4A5666),
        ExitStatus::Closed(_) => hex(0xD8342C),
    }
}

pub(super) fn place_colour(kind: PlaceKind) -> Srgba {
    match kind {
        PlaceKind::Station => hex(0x1FA862),
        PlaceKind::Sight => hex(0xD99A86),
        PlaceKind::Refuge => hex(0x3F8FD8),
    }
}

/// An exit's own colour, as in the charts.
pub(crate) fn exit_colour(exit: ExitId) -> Srgba {
    Srgba::from_u8_array_no_alpha(crate::export::exit_colour(exit.index()))
}
