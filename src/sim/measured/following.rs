//! The systems that take the place of a model: people appear, move and leave as their tracks say.

use bevy::ecs::prelude::*;

use super::placing::layer_under;
use crate::scene::Role;
use crate::sim::clock::Clock;
use crate::sim::ending::Outlook;
use crate::sim::events::Events;
use crate::sim::exits::ExitState;
use crate::sim::fire::Ordeal;
use crate::sim::knowledge::Heard;
use crate::sim::person::{Intent, Position, Pressure, Traits, Velocity};
use crate::sim::route::Route;
use crate::sim::routes::Routes;
use crate::sim::site::Outcome;
use crate::sim::{Ending, ExitId, Happening, LayerId, PersonId, Site};

/// Tracks say nothing of bodies. This is the middle of an adult's range.
const RADIUS_M: f32 = 0.2;
/// The clock and a file's frames round their times differently.
const SAME_TIME_S: f64 = 1e-7;

pub(in crate::sim) fn appear(
    (site, routes, clock): (Res<Site>, Res<Routes>, Res<Clock>),
    mut events: ResMut<Events>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    let before_s = clock.tick.checked_sub(1).map_or(f64::MIN, |tick| Clock { tick, ..*clock }.now_s());
    for (person, walk) in (0..).map(PersonId).zip(site.walks()) {
        let starts_s = walk.track.first().time_s - SAME_TIME_S;
        if starts_s <= before_s || starts_s > now_s {
            continue;
        }
        let (speed_m_s, sample) = (walk.track.briskest_m_s() as f32, walk.track.at(now_s));
        let entered = Happening::Entered {
            person,
            profile: 0,
            radius_m: RADIUS_M,
            desired_speed_m_s: speed_m_s,
            sets_off_s: now_s,
        };
        events.record(&clock, entered);
        commands.spawn((
            person,
            layer_under(&sample, &site, walk.floor.into()),
            Position(site.to_plan(sample.position)),
            Velocity(walk.track.velocity_at(now_s).as_vec2()),
            Traits {
                radius_m: RADIUS_M,
                ability: routes.ability(RADIUS_M, true),
                desired_speed_m_s: speed_m_s,
                stairs_up_m_s: speed_m_s,
                stairs_down_m_s: speed_m_s,
                contest_weight: 1.0,
                role: Role::Occupant,
                crowd: person.0,
                sets_off_s: now_s,
            },
            Intent { speed_m_s, ..Intent::default() },
            Route { reachable: site.all_exits(), exit: walk.exit(), ..Route::default() },
            (Pressure::default(), Heard::default(), Ordeal::default()),
        ));
    }
}

pub(in crate::sim) fn follow(
    (site, clock): (Res<Site>, Res<Clock>),
    mut events: ResMut<Events>,
    mut people: Query<(Entity, &PersonId, &mut LayerId, &mut Position, &mut Velocity)>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    for (entity, &person, mut layer, mut position, mut velocity) in people.iter_mut().sort::<&PersonId>() {
        let walk = &site.walks()[person.index()];
        let (sample, is_over) = (walk.track.at(now_s), walk.ends_s - SAME_TIME_S <= now_s);
        *layer = layer_under(&sample, &site, *layer);
        position.0 = site.to_plan(sample.position);
        velocity.0 = walk.track.velocity_at(now_s).as_vec2();
        if !is_over || walk.outcome == Outcome::StillInside {
            continue;
        }
        commands.entity(entity).despawn();
        for (&exit, mut state) in exits.iter_mut().filter(|(exit, _)| Some(**exit) == walk.exit()) {
            state.count += 1;
            events.record(&clock, Happening::Left { person, exit, position: position.0, dose: 0.0 });
        }
    }
}

pub(in crate::sim) fn judge(
    site: Res<Site>,
    clock: Res<Clock>,
    mut outlook: ResMut<Outlook>,
    exits: Query<&ExitState>,
) {
    // Someone who was seen only once leaves in the step after.
    let is_done = |walk: &crate::sim::site::Walk| {
        let ends_s = if walk.exit().is_some() { walk.ends_s + 2.0 * clock.step_s } else { walk.ends_s };
        ends_s - SAME_TIME_S <= clock.now_s()
    };
    let is_cut_off = site.scene().duration.is_some_and(|duration_s| clock.now_s() >= duration_s);
    outlook.ending = if exits.iter().map(|exit| exit.count).sum::<u32>() == site.people() {
        Some(Ending::EveryoneOut)
    } else {
        (is_cut_off || site.walks().iter().all(is_done)).then_some(Ending::TimeLimit)
    };
}
