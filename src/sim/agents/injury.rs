//! Injuries, and the crowd pressure that is one cause of them.

use bevy::ecs::prelude::*;
use rayon::prelude::*;

use super::person::{Circling, Intent, Pressure, Velocity};
use crate::sim::building::Obstacle;
use crate::sim::common::{Clock, Events, Happening, Harm, PEOPLE_PER_TASK, PersonId, copied, tables_mut};
use crate::sim::navigation::Route;
use crate::sim::site::Site;

pub(crate) struct Casualty {
    pub entity: Entity,
    pub person: PersonId,
    pub harm: Harm,
}

/// Makes them casualties, who lie where they are. They fall in the order of their ids, and each only once.
pub(crate) fn incapacitate(mut casualties: Vec<Casualty>, clock: &Clock, events: &mut Events, commands: &mut Commands) {
    casualties.sort_unstable_by_key(|casualty| casualty.person);
    casualties.dedup_by_key(|casualty| casualty.person);
    for Casualty { entity, person, harm } in casualties {
        events.record(clock, Happening::Injured { person, harm });
        let at_rest = (Obstacle, Intent::default(), Velocity::default());
        commands.entity(entity).remove::<(Route, Circling)>().insert(at_rest);
    }
}

/// The highest averaged pressure that anyone has borne, in N/m.
#[derive(Resource, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct PeakPressure(pub f32);

pub(crate) fn average_pressure(
    site: Res<Site>,
    clock: Res<Clock>,
    mut peak: ResMut<PeakPressure>,
    mut events: ResMut<Events>,
    mut people: Query<(Entity, &PersonId, &mut Pressure), Without<Obstacle>>,
    mut commands: Commands,
) {
    let crush = site.scene().crush;
    let weight = (1.0 - libm::exp(-clock.step_s / f64::from(crush.averaging_time))) as f32;
    let mut casualties = Vec::new();
    for (entities, ids, mut pressures) in tables_mut(&mut people) {
        let tasks = pressures.par_chunks_mut(PEOPLE_PER_TASK).with_min_len(4);
        let highest_n_m = tasks.map(|pressures| average(pressures, weight)).reduce(|| 0.0, f32::max);
        peak.0 = peak.0.max(highest_n_m);
        if crush.injuries && highest_n_m > crush.pressure {
            let crushed = (0..ids.len()).filter(|&row| pressures[row].averaged_n_m > crush.pressure);
            casualties.extend(crushed.map(|row| Casualty {
                entity: entities[row],
                person: ids[row],
                harm: Harm::Crush,
            }));
        }
    }
    incapacitate(casualties, &clock, &mut events, &mut commands);
}

/// Moves each running mean on, and returns the highest.
fn average(pressures: &mut [Pressure], weight: f32) -> f32 {
    // The bits of numbers that are not negative rank as the numbers do, and their maximum takes vector instructions.
    let mut highest = 0;
    for pressure in pressures {
        let averaged_n_m = pressure.averaged_n_m + weight * (pressure.latest_n_m - pressure.averaged_n_m);
        // Left to fade for ever, it would become a subnormal number, which is slow to work with.
        pressure.averaged_n_m = if averaged_n_m < 1e-3 { 0.0 } else { averaged_n_m };
        highest = highest.max(pressure.averaged_n_m.to_bits());
    }
    f32::from_bits(highest)
}
