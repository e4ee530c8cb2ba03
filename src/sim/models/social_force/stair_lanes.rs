//! Under the regulatory preset, people keep their lane round a switchback.
//!
//! The shortest way hugs the divider. A crowd that followed it would use little more than a metre of any landing, where
//! design flows count the whole width.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::scene::{Flight, Preset};
use crate::sim::agents::{Intent, OffTheFloor, Position, Traits};
use crate::sim::common::{Clock, LayerId};
use crate::sim::navigation::Route;
use crate::sim::site::Site;

/// Someone whose lane has been blocked for this long, as by a casualty or rubble, follows their route again.
const BLOCKED_S: f64 = 10.0;
/// Someone in a corner of the landing turns in towards the outermost lane, by 45 degrees when this far outside it.
const RETURN_M: f32 = 0.5;

type Walker<'a> = (&'a LayerId, &'a Position, &'a Traits, &'a Route, &'a mut Intent);

pub(super) fn keep_lanes(site: Res<Site>, clock: Res<Clock>, mut people: Query<Walker, Without<OffTheFloor>>) {
    if site.scene().social_force.preset != Preset::Regulatory {
        return;
    }
    for (&layer, &Position(at), traits, route, mut intent) in &mut people {
        let Some(stair) = site.layer(layer).stair.map(|stair| &site.stairs()[stair.index()]) else { continue };
        let (Some(end), [lower, upper]) = (route.gate.and_then(|gate| site.gate(gate).connector()), &stair.flights[..])
        else {
            continue;
        };
        if intent.is_en_route && clock.now_s() - route.progress.since_s() < BLOCKED_S {
            let [first, second] = [lower, upper].map(|flight| flight.centre_line);
            let turn = if end.to == stair.upper.into() { [first.end, second.start] } else { [second.start, first.end] };
            intent.heading = along_the_lane(at, traits.radius_m, lower, turn);
        }
    }
}

/// Straight on a flight, and round the end of the divider on the landing. The flights meet that at the two points.
fn along_the_lane(at: Vec2, radius_m: f32, lower: &Flight, [from, to]: [Vec2; 2]) -> Vec2 {
    let (to_the_landing, across) = (lower.centre_line.span().normalize(), (to - from).normalize());
    let offset = at - from.midpoint(to);
    if offset.dot(to_the_landing) <= 0.0 {
        return to_the_landing * -offset.dot(across).signum();
    }
    let (outward, distance_m) = offset.normalize_and_length();
    let outside_m = (distance_m - (lower.width_m - radius_m)).max(0.0);
    (outward.perp() * to_the_landing.perp_dot(across) - outward * outside_m / RETURN_M).normalize()
}
