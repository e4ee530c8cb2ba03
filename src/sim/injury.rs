//! Injuries, and the crowd pressure that is one cause of them.

use bevy::ecs::prelude::*;
use serde::Serialize;

use super::clock::Clock;
use super::events::Events;
use super::navigation::Route;
use super::obstacles::Obstacle;
use super::person::{Circling, Intent, Pressure, Velocity};
use super::{Happening, PersonId, Site};

/// What brought someone down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Harm {
    /// Crowd pressure.
    Crush,
    /// A dose that was mostly carbon monoxide.
    Smoke,
    /// A dose that was mostly heat.
    Heat,
    /// A static hazard.
    Hazard,
}

/// Makes the person a casualty, who lies where they are.
pub(super) fn fell(
    entity: Entity,
    person: PersonId,
    harm: Harm,
    clock: &Clock,
    events: &mut Events,
    commands: &mut Commands,
) {
    events.record(clock, Happening::Injured { person, harm });
    commands.entity(entity).remove::<(Route, Circling)>().insert((Obstacle, Intent::default(), Velocity::default()));
}

/// The highest averaged pressure that anyone has borne, in N/m.
#[derive(Resource, Debug, Default)]
pub(super) struct PeakPressure(pub f32);

pub(super) fn weigh_pressure(
    site: Res<Site>,
    clock: Res<Clock>,
    mut peak: ResMut<PeakPressure>,
    mut events: ResMut<Events>,
    mut people: Query<(Entity, &PersonId, &mut Pressure), Without<Obstacle>>,
    mut commands: Commands,
) {
    let crush = site.scene().crush;
    let weight = (1.0 - libm::exp(-clock.step_s / f64::from(crush.averaging_time))) as f32;
    for (entity, &person, mut pressure) in &mut people {
        let averaged_n_m = pressure.averaged_n_m + weight * (pressure.latest_n_m - pressure.averaged_n_m);
        // Left to fade for ever, it would become a subnormal number, which is slow to work with.
        pressure.averaged_n_m = if averaged_n_m < 1e-3 { 0.0 } else { averaged_n_m };
        peak.0 = peak.0.max(averaged_n_m);
        if crush.injuries && averaged_n_m > crush.pressure {
            fell(entity, person, Harm::Crush, &clock, &mut events, &mut commands);
        }
    }
}
