//! Turns each person's chosen way into a direction and a speed.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;
use rayon::prelude::*;

use super::{Route, Routes};
use crate::scene::Model;
use crate::sim::clock::Clock;
use crate::sim::passages::InStairwell;
use crate::sim::person::{Circling, Intent, Position, Traits, Velocity};
use crate::sim::random::{Purpose, Seed};
use crate::sim::{LayerId, PersonId, Site};

/// Fewer people than this are not worth handing to another thread.
const PEOPLE_PER_TASK: usize = 1024;
/// Coming this much nearer to the exit counts as headway.
const HEADWAY_M: f32 = 0.1;
/// Someone who has made no headway for this long starts to try other directions...
const PATIENCE_S: f64 = 30.0;
const PATIENCE_IN_A_PANIC_S: f64 = 4.0;
/// ...and after this much longer, any. Without that, an arch at a door or a head-on meeting could last for ever.
const EXASPERATION_S: f64 = 10.0;
const TRY_EACH_DIRECTION_S: f64 = 1.5;
/// Outside a panic, that is a shuffle: nobody darts out of a queue.
const SHUFFLING_M_S: f32 = 0.3;
/// Someone who is this much further from the exit than they once were, and moves this fast, is not stuck.
const ADRIFT_M: f32 = 2.0;
const UNHINDERED_M_S: f32 = 1.0;

/// The share of their speed at which people stroll, or find themselves a spot to stand on.
const STROLLING: f32 = 0.6;
const AT_THE_SPOT_M: f32 = 0.3;

type Walker<'a> = (&'a PersonId, &'a LayerId, &'a Position, &'a Velocity, &'a Traits, &'a mut Route, &'a mut Intent);

pub(in crate::sim) fn set_headings(
    site: Res<Site>,
    routes: Res<Routes>,
    clock: Res<Clock>,
    seed: Res<Seed>,
    mut people: Query<Walker, Without<InStairwell>>,
) {
    let (site, routes, now_s, seed) = (&*site, &*routes, clock.now_s(), *seed);
    let is_panic = site.scene().model == Model::Panic;
    let patience_s = match site.scene().model {
        Model::Panic => PATIENCE_IN_A_PANIC_S,
        // Their steps are draws already, and a fluid forms no arch.
        Model::FloorField | Model::Disc | Model::Flow => f64::INFINITY,
        Model::SocialForce => PATIENCE_S,
    };
    let is_before_the_alarm = now_s < site.scene().alarm;
    let tables = people.contiguous_iter_mut().expect("these components are stored in tables");
    for (ids, layers, positions, velocities, traits, mut plans, mut intents) in tables {
        let columns = (ids, layers, positions, velocities, traits, &mut *plans, &mut *intents).into_par_iter();
        columns.with_min_len(PEOPLE_PER_TASK).for_each(|(&id, &layer, position, velocity, traits, route, intent)| {
            let Position(position) = *position;
            let last_heading = std::mem::take(intent).heading;
            let Some(gate) = route.gate else { return };
            let way = routes.standpoint(layer, position, traits.ability).guide_to(gate);
            route.distance_m = way.map_or(route.distance_m, |way| way.distance_m);

            let strolls = is_before_the_alarm && route.errand.is_some();
            let is_waiting = !strolls && now_s < traits.sets_off_s;
            if is_waiting || route.arrived_tick.is_some() || route.spot.is_some() {
                route.headway_m = f32::INFINITY;
                if let Some(spot) = route.spot.filter(|spot| !is_waiting && spot.distance(position) > AT_THE_SPOT_M) {
                    let heading = (spot - position).normalize();
                    *intent = Intent { heading, speed_m_s: STROLLING * traits.desired_speed_m_s, ..Intent::default() };
                }
                return;
            }
            if route.remaining_m() < route.headway_m - HEADWAY_M {
                (route.headway_m, route.headway_s) = (route.remaining_m(), now_s);
            }
            let impatience = ((now_s - route.headway_s - patience_s) / EXASPERATION_S).min(1.0) as f32;
            let mut heading = way.map_or(last_heading, |way| way.heading.rotate(route.veer.unwrap_or(Vec2::X)));
            if impatience > 0.0 {
                let attempt = ((now_s - route.headway_s) / TRY_EACH_DIRECTION_S) as u64 + route.headway_s as u64;
                let mut stream = seed.occasion(Purpose::Jostle, id, attempt);
                let whim = Vec2::new(stream.random(), stream.random()) * 2.0 - 1.0;
                // Whoever has got clear of the jam runs back to it, and not about the room.
                let is_adrift =
                    route.remaining_m() > route.headway_m + ADRIFT_M && velocity.0.length() > UNHINDERED_M_S;
                heading = (heading + if is_adrift { 0.0 } else { 1.5 * impatience } * whim).normalize_or_zero();
            }
            let flight = site.layer(layer).slope_at(position).map(|slope| &slope.flight);
            let speed_m_s = flight.map_or(traits.desired_speed_m_s, |flight| traits.speed_on(flight, heading));
            let is_on_steps = flight.is_some_and(|flight| flight.has_steps);
            let speed_m_s = if impatience > 0.0 && !is_panic { speed_m_s.min(SHUFFLING_M_S) } else { speed_m_s };
            let speed_m_s = speed_m_s * if strolls { STROLLING } else { 1.0 };
            *intent = Intent { heading, speed_m_s, is_on_steps, is_en_route: true };
        });
    }
}

pub(in crate::sim) fn keep_circling(clock: Res<Clock>, mut people: Query<(&Circling, &Traits, &mut Intent)>) {
    for (&Circling(heading), traits, mut intent) in &mut people {
        let walking = Intent { heading, speed_m_s: traits.desired_speed_m_s, ..Intent::default() };
        *intent = if clock.now_s() >= traits.sets_off_s { walking } else { Intent::default() };
    }
}
