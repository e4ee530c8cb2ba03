//! The systems that take the place of a model: people appear, move and leave as their tracks say.

use bevy::ecs::prelude::*;

use super::placing::{PlacedTrack, TrackEnd, layer_under};
use crate::scene::Role;
use crate::sim::agents::{Intent, Position, Pressure, Traits, Velocity};
use crate::sim::common::{Clock, Events, ExitId, Happening, LayerId, PersonId};
use crate::sim::environment::Dose;
use crate::sim::exits::ExitState;
use crate::sim::navigation::{Knowledge, Route, Routes};
use crate::sim::run::{Ending, Termination};
use crate::sim::site::Site;

/// Tracks say nothing of bodies. This is the middle of an adult's range.
const RADIUS_M: f32 = 0.2;
/// The clock and a file's frames round their times differently.
const SAME_TIME_S: f64 = 1e-7;

pub(crate) fn start_tracks(
    (site, routes, clock): (Res<Site>, Res<Routes>, Res<Clock>),
    mut events: ResMut<Events>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    let before_s = clock.tick.checked_sub(1).map_or(f64::MIN, |tick| Clock { tick, ..*clock }.now_s());
    for (person, placed) in (0..).map(PersonId).zip(site.tracks()) {
        let starts_s = placed.track.first().time_s - SAME_TIME_S;
        if starts_s <= before_s || starts_s > now_s {
            continue;
        }
        let (speed_m_s, sample) = (placed.track.briskest_m_s() as f32, placed.track.at(now_s));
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
            layer_under(&sample, &site, placed.floor.into()),
            Position(site.to_plan(sample.position)),
            Velocity(placed.track.velocity_at(now_s).as_vec2()),
            Traits {
                radius_m: RADIUS_M,
                ability: routes.ability(RADIUS_M, true),
                desired_speed_m_s: speed_m_s,
                stairs_up_m_s: speed_m_s,
                stairs_down_m_s: speed_m_s,
                contest_weight: 1.0,
                uses_wheelchair: false,
                notices: false,
                has_a_passenger: false,
                role: Role::Occupant,
                crowd: person.0,
                sets_off_s: now_s,
            },
            Intent { speed_m_s, ..Intent::default() },
            Route { reachable: site.all_exits(), exit: placed.exit(), ..Route::default() },
            (Pressure::default(), Knowledge::default(), Dose::default()),
        ));
    }
}

pub(crate) fn follow_tracks(
    (site, clock): (Res<Site>, Res<Clock>),
    mut events: ResMut<Events>,
    mut people: Query<(Entity, &PersonId, &mut LayerId, &mut Position, &mut Velocity)>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    for (entity, &person, mut layer, mut position, mut velocity) in people.iter_mut().sort::<&PersonId>() {
        let placed = &site.tracks()[person.index()];
        let (sample, is_over) = (placed.track.at(now_s), placed.ends_s - SAME_TIME_S <= now_s);
        *layer = layer_under(&sample, &site, *layer);
        position.0 = site.to_plan(sample.position);
        velocity.0 = placed.track.velocity_at(now_s).as_vec2();
        if !is_over || placed.end_of_track == TrackEnd::StillInside {
            continue;
        }
        commands.entity(entity).despawn();
        for (&exit, mut state) in exits.iter_mut().filter(|(exit, _)| Some(**exit) == placed.exit()) {
            state.count += 1;
            events.record(&clock, Happening::Left { person, exit, position: position.0, dose: 0.0 });
        }
    }
}

pub(crate) fn check_end_of_tracks(
    site: Res<Site>,
    clock: Res<Clock>,
    mut termination: ResMut<Termination>,
    exits: Query<&ExitState>,
) {
    // Someone who was seen only once leaves in the step after.
    let is_done = |placed: &PlacedTrack| {
        let ends_s = if placed.exit().is_some() { placed.ends_s + 2.0 * clock.step_s } else { placed.ends_s };
        ends_s - SAME_TIME_S <= clock.now_s()
    };
    let is_cut_off = site.scene().duration.is_some_and(|duration_s| clock.now_s() >= duration_s);
    termination.ending = if exits.iter().map(|exit| exit.count).sum::<u32>() == site.people() {
        Some(Ending::EveryoneOut)
    } else {
        (is_cut_off || site.tracks().iter().all(is_done)).then_some(Ending::TimeLimit)
    };
}
