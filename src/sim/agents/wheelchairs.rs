//! Wheelchairs: nobody squeezes past one, so in a narrow place someone backs out; and none is pushed on to steps.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::person::{Intent, OffTheFloor, Position, Traits, Velocity};
use crate::geometry::{Segment, Walls};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, LayerId, PersonId, copied};
use crate::sim::navigation::{Route, Routes};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 0.5;
/// A wheelchair that is in a passage, or has not got on for this long, is blocked by someone oncoming this near.
const BLOCKED_S: f64 = 1.0;
const MEETING_M: f32 = 1.0;
/// The cosine between headings that are opposed.
const HEAD_ON: f32 = -0.3;
/// Those within this distance are on its side or against it, and the side with fewer backs out together.
const BACKING_OUT_M: f32 = 3.0;
/// Whoever has got to where there is room goes this far on and to the side, and waits there.
const ASIDE_M: f32 = 1.5;
const TO_THE_SIDE: Vec2 = Vec2::new(0.6, -0.8);
/// Nobody gives way for longer without thinking again.
const LONGEST_S: f64 = 30.0;
/// A wheelchair looks this far to either side for the walls of a corridor, and back along them for a free spot.
const PARKING_M: f32 = 3.0;

#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Wheelchair {
    /// Where it stood before the last move.
    pub last: Vec2,
}

#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct GivingWay {
    to: Entity,
    until_s: f64,
    has_room_since_s: Option<f64>,
}

/// What staff who have one are doing with it.
#[derive(Component, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) enum EvacuationChair {
    /// Empty, and still where they started.
    AtThePost,
    Empty,
    Fetches {
        user: Entity,
        transfer_ends_s: Option<f64>,
    },
    Carries(Entity),
}

type Person<'a> = (Entity, &'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a Route, &'a Intent);
type OnTheirWay = (Without<GivingWay>, Without<OffTheFloor>);

pub(crate) fn meet_head_on(
    (site, walls, clock): (Res<Site>, Res<LiveWalls>, Res<Clock>),
    chairs: Query<Person, (With<Wheelchair>, OnTheirWay)>,
    people: Query<Person, OnTheirWay>,
    mut commands: Commands,
) {
    if !clock.every(LOOK_EVERY_S) || !site.model().takes_headings || site.model().cells().is_some() {
        return;
    }
    let is_blocked = |&(_, _, &layer, &Position(here), traits, route, intent): &Person| {
        let is_in_a_passage = || !is_as_wide(walls.on(layer), here, intent.heading, 4.0 * traits.radius_m);
        intent.is_en_route && (clock.now_s() - route.progress.since_s() > BLOCKED_S || is_in_a_passage())
    };
    let mut blocked: Vec<Person> = chairs.iter().filter(is_blocked).collect();
    blocked.sort_unstable_by_key(|(_, person, ..)| **person);
    for (chair, person, &layer, &Position(here), traits, route, intent) in blocked {
        let oncoming = people.iter().filter(|&(_, other, &on, there, their_traits, their_route, theirs)| {
            let is_ahead = there.0.distance(here) < BACKING_OUT_M && (there.0 - here).dot(intent.heading) > 0.0;
            // Between wheelchairs, all who are going one way give way.
            let gives_way = !their_traits.uses_wheelchair || (their_route.goal, other) > (route.goal, person);
            on == layer
                && is_ahead
                && gives_way
                && theirs.is_en_route
                && their_route.gate != route.gate
                && theirs.heading.dot(intent.heading) < HEAD_ON
                && !walls.on(layer).block(here, there.0)
        });
        let is_in_the_way = |(_, _, _, there, other, ..): Person| {
            let needed_m = 2.0 * (traits.radius_m + other.radius_m);
            there.0.distance(here) < needed_m / 2.0 + MEETING_M
                && !is_as_wide(walls.on(layer), here.midpoint(there.0), intent.heading, needed_m)
        };
        let in_the_way = oncoming.clone().filter(|&other| is_in_the_way(other));
        let Some((foremost, ..)) = in_the_way.min_by_key(|(_, other, ..)| **other) else { continue };
        let own_side = people.iter().filter(|&(_, _, &on, there, _, their_route, theirs)| {
            let is_near = on == layer && there.0.distance(here) < BACKING_OUT_M;
            is_near && theirs.is_en_route && their_route.gate == route.gate && !walls.on(layer).block(here, there.0)
        });
        let mut back_out = |(entity, ..): Person, to: Entity| {
            commands.entity(entity).insert(GivingWay {
                to,
                until_s: clock.now_s() + LONGEST_S,
                has_room_since_s: None,
            });
        };
        match own_side.clone().count() < oncoming.clone().count() {
            true => own_side.for_each(|person| back_out(person, foremost)),
            false => oncoming.for_each(|person| back_out(person, chair)),
        }
    }
}

fn is_as_wide(walls: &Walls, at: Vec2, heading: Vec2, needed_m: f32) -> bool {
    let half = heading.normalize_or(Vec2::X) * 0.3;
    walls.width_across(Segment::new(at - half, at + half), needed_m) > needed_m
}

type Yielder<'a> = (Entity, &'a LayerId, &'a Position, &'a Traits, &'a mut GivingWay, &'a mut Route, &'a mut Intent);

/// They lead the way back along the route of the one whom they give way to.
pub(crate) fn give_way(
    (routes, walls, clock): (Res<Routes>, Res<LiveWalls>, Res<Clock>),
    others: Query<Person, Without<GivingWay>>,
    mut people: Query<Yielder, Without<OffTheFloor>>,
    mut commands: Commands,
) {
    let now_s = clock.now_s();
    for (entity, &layer, &Position(here), traits, mut giving_way, mut own_route, mut intent) in &mut people {
        let is_still_coming = |&(_, _, &on, there, _, _, theirs): &Person| {
            on == layer
                && theirs.is_en_route
                && (here - there.0).dot(theirs.heading) > 0.0
                && now_s < giving_way.until_s
        };
        let Some((_, _, _, _, other, route, theirs)) = others.get(giving_way.to).ok().filter(is_still_coming) else {
            commands.entity(entity).remove::<GivingWay>();
            continue;
        };
        let way = route.gate.and_then(|gate| routes.sampler(layer, here, other.ability).guide_to(gate));
        let (back, needed_m) =
            (way.map_or(theirs.heading, |way| way.heading), 2.0 * (traits.radius_m + other.radius_m));
        if is_as_wide(walls.on(layer), here, back, needed_m) {
            giving_way.has_room_since_s.get_or_insert(now_s);
        }
        let (heading, speed_m_s) = match giving_way.has_room_since_s {
            None => (back, traits.desired_speed_m_s),
            Some(since_s) if (now_s - since_s) as f32 * traits.desired_speed_m_s < ASIDE_M => {
                (back.rotate(TO_THE_SIDE), traits.desired_speed_m_s)
            }
            Some(_) => (Vec2::ZERO, 0.0),
        };
        *intent = Intent { heading, speed_m_s, is_en_route: false, ..*intent };
        own_route.progress.start_afresh();
    }
}

/// Wheelchairs park in a line along one side, or two would close a corridor.
pub(super) fn parking_spot(
    spots: impl Iterator<Item = Vec2>,
    parked: impl Iterator<Item = Vec2> + Clone,
    here: Vec2,
    radius_m: f32,
    walls: &Walls,
) -> Option<Vec2> {
    const STEP_M: f32 = 0.1;
    let width_m = |along: Vec2| walls.width_across(Segment::new(here, here + along * STEP_M), PARKING_M);
    let along = if width_m(Vec2::X) < width_m(Vec2::Y) { Vec2::X } else { Vec2::Y };
    let best = spots.max_by(|a, b| along.perp_dot(*a).total_cmp(&along.perp_dot(*b)))?;
    let back = along * STEP_M.copysign(along.dot(here - best));
    let line = (0..(PARKING_M / STEP_M) as u32).map(|steps| best + back * steps as f32);
    let is_free = |spot: &Vec2| parked.clone().all(|other| other.distance(*spot) > 2.0 * radius_m + STEP_M);
    line.take_while(|&spot| !walls.block(here, spot)).find(is_free).or(Some(best))
}

/// Takes back the part of a move that would bring a wheelchair to the edge of a stair, and all of it while its
/// brakes are on.
pub(crate) fn resist_pushes(
    (site, walls, clock): (Res<Site>, Res<LiveWalls>, Res<Clock>),
    mut chairs: Query<(&LayerId, &Traits, &Intent, &mut Wheelchair, &mut Position, &mut Velocity)>,
) {
    for (&layer, traits, intent, mut chair, mut position, mut velocity) in &mut chairs {
        let (from, to) = (chair.last, position.0);
        if site.model().has_forces && clock.now_s() < traits.sets_off_s && intent.speed_m_s == 0.0 {
            (position.0, velocity.0) = (from, Vec2::ZERO);
        } else if let Some(towards) =
            site.layer(layer).nears_steps(from, to, traits.radius_m).filter(|_| site.model().has_forces)
        {
            let along = from + (to - from).reject_from_normalized(towards);
            let is_clear = !walls.on(layer).block(from, along) && walls.on(layer).clearance(along, 0.05) >= 0.05;
            position.0 = if is_clear { along } else { from };
            velocity.0 = velocity.0.reject_from_normalized(towards);
        }
        chair.last = position.0;
    }
}
