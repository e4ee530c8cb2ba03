//! Fire and smoke, and what they do to people. This is a teaching model, not fluid dynamics.
//!
//! Burning cells feed two fields, exposure and smoke, which diffuse and fade. None of this runs, or takes up memory,
//! until a run has a fire or smoke.

mod air;
mod avoidance;
mod diffusion;
mod exits;
mod flames;
mod flues;
mod frames;
mod fuel;
mod period;
mod sighting;
mod toll;

use bevy::ecs::prelude::*;

pub(crate) use air::{Air, Conditions, UNBEARABLE_KW_M2};
pub(super) use avoidance::{Review, reroute};
pub(super) use exits::close_exits;
pub(super) use flames::{Blaze, Burning, BurntOut, burn, ignite};
pub use frames::FireFrame;
pub(super) use fuel::Fuel;
pub(super) use period::{followed_until_s, harms_until_s};
pub(super) use sighting::see_fires;
pub(super) use toll::{Ordeal, breathe, react};

use super::clock::Clock;
use super::routes::Routes;
use super::{FireId, FloorId, Site};

/// The fields advance about this often.
pub(super) const STEP_S: f64 = 0.5;

/// Readies the world for fire and smoke, unless it is.
pub(super) fn prepare(world: &mut World) {
    if !world.contains_resource::<Air>() {
        let clock = world.resource::<Clock>();
        let air = Air::new(world.resource(), world.resource(), clock.ticks_in(STEP_S) as f64 * clock.step_s);
        world.insert_resource(Fuel::new(&air, *world.resource(), world.resource::<Site>().scene().fire));
        world.insert_resource(air);
        world.init_resource::<Review>();
    }
}

pub(super) fn spawn_fires(world: &mut World, site: &Site) {
    let incidents = &site.fabric().incidents;
    if !incidents.fires.is_empty() || !incidents.smoke.is_empty() {
        prepare(world);
    }
    world.spawn_batch(
        (0..)
            .map(FireId)
            .zip(&incidents.fires)
            .map(|(id, fire)| (id, Blaze::new(FloorId(fire.floor as u16), fire.at, fire.start_s, fire.growth))),
    );
}

/// Whether the fields advance in this step.
pub(super) fn is_due(clock: Res<Clock>) -> bool {
    clock.every(STEP_S)
}

/// How often [`is_due`] has been true.
#[cfg(feature = "view")]
pub(super) fn rounds(clock: &Clock) -> u64 {
    clock.tick.div_ceil(clock.ticks_in(STEP_S))
}

pub(super) fn spread(site: Res<Site>, routes: Res<Routes>, clock: Res<Clock>, mut air: ResMut<Air>) {
    air.advance(&site, &routes, clock.now_s());
}
