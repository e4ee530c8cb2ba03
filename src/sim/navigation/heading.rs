//! Turns each person's chosen exit into a direction to walk in.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;
use rayon::prelude::*;

use super::Route;
use crate::sim::clock::Clock;
use crate::sim::person::{Intent, Position, Traits};
use crate::sim::random::{Purpose, Seed};
use crate::sim::{FloorId, PersonId, Site};

/// Fewer people than this are not worth handing to another thread.
const PEOPLE_PER_TASK: usize = 1024;
/// Coming this much nearer to the exit counts as headway.
const HEADWAY_M: f32 = 0.1;
/// Someone who has made no headway for this long starts to try other directions...
const PATIENCE_S: f64 = 4.0;
/// ...and after this much longer, any. Without that, an arch at a door or a head-on meeting could last for ever.
const EXASPERATION_S: f64 = 10.0;
const TRY_EACH_DIRECTION_S: f64 = 1.5;

pub(in crate::sim) fn set_headings(
    site: Res<Site>,
    clock: Res<Clock>,
    seed: Res<Seed>,
    mut people: Query<(&PersonId, &FloorId, &Position, &Traits, &mut Route, &mut Intent)>,
) {
    let (routes, now_s, seed) = (site.routes(), clock.now_s(), *seed);
    let tables = people.contiguous_iter_mut().expect("these components are stored in tables");
    for (ids, floors, positions, traits, mut plans, mut intents) in tables {
        let columns = (ids, floors, positions, traits, &mut *plans, &mut *intents).into_par_iter();
        columns.with_min_len(PEOPLE_PER_TASK).for_each(|(&id, &floor, position, traits, route, intent)| {
            let Some(exit) = route.exit else {
                *intent = Intent::default();
                return;
            };
            // Someone squeezed into a nook that no route reaches keeps their heading, and jostles free.
            let way = routes.standpoint(floor, position.0, traits.size).way_to(exit);
            route.distance_m = way.map_or(route.distance_m, |way| way.distance_m);
            if now_s < traits.sets_off_s || route.arrived_tick.is_some() {
                route.headway_m = f32::INFINITY;
                *intent = Intent::default();
                return;
            }
            if route.distance_m < route.headway_m - HEADWAY_M {
                (route.headway_m, route.headway_s) = (route.distance_m, now_s);
            }
            let heading = way.map_or(intent.heading, |way| way.heading);
            *intent = Intent { heading: jostled(heading, id, route, now_s, seed), speed_m_s: traits.desired_speed_m_s };
        });
    }
}

fn jostled(heading: Vec2, person: PersonId, route: &Route, now_s: f64, seed: Seed) -> Vec2 {
    let impatience = ((now_s - route.headway_s - PATIENCE_S) / EXASPERATION_S).min(1.0) as f32;
    if impatience <= 0.0 {
        return heading;
    }
    let attempt = ((now_s - route.headway_s) / TRY_EACH_DIRECTION_S) as u64 + route.headway_s as u64;
    let mut stream = seed.stream(Purpose::Jostle, u64::from(person.0) << 32 | attempt);
    let whim = Vec2::new(stream.random(), stream.random()) * 2.0 - 1.0;
    (heading + 1.5 * impatience * whim).normalize_or_zero()
}
