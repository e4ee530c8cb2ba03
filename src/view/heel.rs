//! The ship stays where it is built. When it heels, the sea, the sky and the camera turn about it.

use bevy::prelude::*;

use super::math::to_world;
use super::playback::Playback;
use crate::scene::Theme;
use crate::sim::Site;

impl Playback {
    /// Turns the ship's upward direction into the true one, at the time shown.
    pub(super) fn lean(&self) -> Quat {
        let heel = self.site().scene().heel_at(self.shown_s());
        Quat::from_axis_angle(to_world(heel.downward, 0.0).cross(Vec3::Y), heel.degrees.to_radians())
    }

    /// The same about the middle of the waterline: from a level world to the ship's. On land the ground stays level.
    pub(super) fn level_world(&self) -> Transform {
        if self.site().theme() != Theme::Ship {
            return Transform::IDENTITY;
        }
        let (middle, lean) = (to_world(self.site().bounds().centre(), waterline_m(self.site())), self.lean());
        Transform::from_translation(middle - lean * middle).with_rotation(lean)
    }
}

/// From the lowest deck down to the water.
pub(super) fn freeboard_m(site: &Site) -> f32 {
    (0.3 * site.bounds().size().min_element()).clamp(3.5, 9.0)
}

pub(super) fn waterline_m(site: &Site) -> f32 {
    site.floors().iter().map(|floor| floor.elevation_m).fold(f32::MAX, f32::min) - freeboard_m(site)
}
