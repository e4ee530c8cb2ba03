//! The light on each floor: baked once, and mixed anew when the alarm sounds or the roof comes off.

mod baking;
mod field;
mod mixing;
mod physical;

use bevy::prelude::*;

use super::schedule::Staging;
use super::sight::look_around;
pub(super) use baking::Luminaires;
pub(super) use mixing::{Lighting, mix_light};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(physical::plugin).add_systems(PostUpdate, mix_light.before(look_around).in_set(Staging));
}
