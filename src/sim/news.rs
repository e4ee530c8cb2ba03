//! How people learn of a closed exit or a fire. What a person has learnt stays with the person.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::clock::Clock;
use super::exits::{ExitState, ExitSummary};
use super::fire::Blaze;
use super::knowledge::{CommonKnowledge, Heard, KnownFires};
use super::person::Position;
use super::route::Route;
use super::routes::Routes;
use super::{ExitId, FireId, FloorId, LayerId, PersonId, Site};
use crate::geometry::{CellIndex, LayerPoint};
use crate::scene::News;

/// Whoever is this short a walk from their exit sees whether it is closed.
const SEEN_FROM_M: f32 = 2.0;
/// The time it takes to pass the word to those around.
const TELLING_S: f64 = 1.0;

/// How far news has come that spreads in a circle.
pub(super) fn circle_radius_m(speed_m_s: f32, state: &ExitState, clock: &Clock) -> f32 {
    speed_m_s * (clock.now_s() - state.since_s) as f32
}

/// Reopenings reach everyone at once. So do closures if the scene says so, and then fires too, from the alarm on.
pub(super) fn announce(
    (site, clock, exits): (Res<Site>, Res<Clock>, Res<ExitSummary>),
    mut common: ResMut<CommonKnowledge>,
    fires: Query<(&FireId, &Blaze)>,
    mut people: Query<&mut Heard>,
) {
    let reopened = common.in_the_news.closed.without(exits.closed);
    if !reopened.is_empty() {
        common.known.closed = common.known.closed.without(reopened);
        people.iter_mut().for_each(|mut heard| heard.closed = heard.closed.without(reopened));
    }
    let started = fires.iter().filter(|(_, blaze)| blaze.has_started).map(|(&fire, _)| KnownFires::One(fire));
    common.in_the_news = Heard { closed: exits.closed, fires: started.fold(KnownFires::None, KnownFires::with) };
    if site.scene().news == News::Instant {
        common.known.closed = exits.closed;
        if clock.now_s() >= site.scene().alarm {
            common.known.fires = common.in_the_news.fires;
        }
    }
}

pub(super) fn see_closed_exits(common: Res<CommonKnowledge>, mut people: Query<(&Route, &mut Heard)>) {
    let spreading = common.spreading();
    if spreading.is_empty() {
        return;
    }
    for (route, mut heard) in &mut people {
        let is_in_sight =
            route.is_on_the_last_leg() && (route.distance_m < SEEN_FROM_M || route.arrived_tick.is_some());
        if let Some(exit) = route.exit.filter(|&exit| is_in_sight && spreading.contains(exit)) {
            heard.closed.insert(exit);
        }
    }
}

pub(super) fn widen_circles(
    site: Res<Site>,
    clock: Res<Clock>,
    mut common: ResMut<CommonKnowledge>,
    exits: Query<(&ExitId, &ExitState)>,
    fires: Query<(&FireId, &Blaze)>,
    mut people: Query<(&Position, &LayerId, &mut Heard)>,
) {
    let News::Circle { speed } = site.scene().news else { return };
    let (spreading, known_fires) = (common.spreading(), common.known.fires);
    let mut tell = |news: Heard, floor: FloorId, source: Vec2, radius_m: f32| {
        if radius_m > site.diameter_m() {
            common.known = common.known.with(news);
            return;
        }
        let centre = source.extend(site.floor(floor).elevation_m);
        for (position, &layer, mut heard) in &mut people {
            if position.0.extend(site.layer(layer).height_at(position.0)).distance_squared(centre)
                <= radius_m * radius_m
            {
                *heard = heard.with(news);
            }
        }
    };
    for (&exit, state) in exits.iter().filter(|(exit, _)| spreading.contains(**exit)) {
        let news = Heard { closed: exit.into(), ..Heard::default() };
        tell(news, site.exit(exit).floor, site.exit(exit).centre, circle_radius_m(speed, state, &clock));
    }
    for (&fire, blaze) in fires.iter().filter(|(fire, blaze)| blaze.has_started && !known_fires.includes(**fire)) {
        let told_for_s = clock.now_s() - blaze.start_s.max(site.scene().alarm);
        if told_for_s >= 0.0 {
            tell(
                Heard { fires: KnownFires::One(fire), ..Heard::default() },
                blaze.floor,
                blaze.at,
                speed * told_for_s as f32,
            );
        }
    }
}

/// Buffers kept from one telling to the next.
#[derive(Default)]
pub(super) struct Gossip {
    spots: Vec<LayerPoint>,
    heard_before: Vec<Heard>,
    index: CellIndex,
}

pub(super) fn pass_the_word(
    site: Res<Site>,
    clock: Res<Clock>,
    common: Res<CommonKnowledge>,
    routes: Res<Routes>,
    mut gossip: Local<Gossip>,
    mut people: Query<(&PersonId, &Position, &LayerId, &mut Heard)>,
) {
    let News::WordOfMouth { range } = site.scene().news else { return };
    if common.in_the_news == common.known || !clock.every(TELLING_S) {
        return;
    }
    // All listen to what the others knew before, so that news moves one hop at a time in any order of listeners.
    let Gossip { spots, heard_before, index } = &mut *gossip;
    spots.clear();
    heard_before.clear();
    for (person, position, layer, heard) in &people {
        spots.push(LayerPoint { position: position.0, layer: layer.0.into(), key: person.0 });
        heard_before.push(*heard);
    }
    index.rebuild(spots, range);
    for (listener, (_, &Position(here), &layer, mut heard)) in people.iter_mut().enumerate() {
        if common.with(&heard) == common.in_the_news {
            continue;
        }
        for teller in index.around(listener) {
            let there = spots[teller].position;
            let has_news = heard.with(heard_before[teller]) != *heard;
            if has_news && here.distance(there) <= range && !routes.walls(layer).block(here, there) {
                *heard = heard.with(heard_before[teller]);
            }
        }
    }
}
