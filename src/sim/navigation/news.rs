//! How people learn of a closed exit or a fire. What a person has learnt stays with the person.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rayon::prelude::*;

use super::knowledge::{CommonKnowledge, Knowledge, KnownFires};
use super::route::Route;
use crate::geometry::{CellIndex, LayerPoint};
use crate::scene::News;
use crate::sim::agents::Position;
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, ExitId, ExitSet, FireId, FloorId, LayerId, PEOPLE_PER_TASK, PersonId, tables_mut};
use crate::sim::environment::FireState;
use crate::sim::exits::{ExitState, ExitsByStatus};
use crate::sim::site::Site;

/// Whoever is this short a walk from their exit or door finds out whether it is closed.
pub(super) const SEEN_FROM_M: f32 = 2.0;
/// The time it takes to pass the word to those around.
const TELLING_S: f64 = 1.0;

/// How far news has come that spreads in a circle.
pub(crate) fn circle_radius_m(speed_m_s: f32, state: &ExitState, clock: &Clock) -> f32 {
    speed_m_s * (clock.now_s() - state.since_s) as f32
}

/// Reopenings reach everyone at once. So do closures if the scene says so, and then fires too, from the alarm on.
pub(crate) fn announce(
    (site, clock, exits): (Res<Site>, Res<Clock>, Res<ExitsByStatus>),
    mut common: ResMut<CommonKnowledge>,
    fires: Query<(&FireId, &FireState)>,
    mut people: Query<&mut Knowledge>,
) {
    let reopened = common.in_the_news.closed.without(&exits.closed);
    if !reopened.is_empty() {
        common.known.closed = common.known.closed.without(&reopened);
        people.iter_mut().for_each(|mut knowledge| knowledge.closed = knowledge.closed.without(&reopened));
    }
    let started = fires.iter().filter(|(_, state)| state.has_started).map(|(&fire, _)| KnownFires::One(fire));
    common.in_the_news.closed = exits.closed.clone();
    common.in_the_news.fires = started.fold(KnownFires::None, KnownFires::with);
    if site.scene().news == News::Instant {
        common.known.closed = exits.closed.clone();
        if clock.now_s() >= site.alarm_s() {
            common.known.fires = common.in_the_news.fires;
        }
    }
}

pub(crate) fn see_closed_exits(common: Res<CommonKnowledge>, mut people: Query<(&Route, &mut Knowledge)>) {
    let spreading = common.spreading();
    if spreading.is_empty() {
        return;
    }
    for (route, mut knowledge) in &mut people {
        let is_in_sight =
            route.is_on_the_last_leg() && (route.distance_m < SEEN_FROM_M || route.arrived_tick.is_some());
        if let Some(exit) = route.exit.filter(|&exit| is_in_sight && spreading.contains(exit)) {
            knowledge.closed.insert(exit);
        }
    }
}

pub(crate) fn widen_circles(
    site: Res<Site>,
    clock: Res<Clock>,
    mut common: ResMut<CommonKnowledge>,
    exits: Query<(&ExitId, &ExitState)>,
    fires: Query<(&FireId, &FireState)>,
    mut people: Query<(&Position, &LayerId, &mut Knowledge)>,
) {
    let Some(speed) = site.scene().news.circle_speed() else { return };
    let (spreading, known_fires) = (common.spreading(), common.known.fires);
    if matches!(site.scene().news, News::ForgottenCircle { .. }) && !spreading.is_empty() {
        people.iter_mut().for_each(|(.., mut knowledge)| knowledge.closed = ExitSet::default());
    }
    let mut tell = |news: Knowledge, floor: FloorId, source: Vec2, radius_m: f32| {
        if radius_m > site.diameter_m() {
            common.known = common.known.with(&news);
            return;
        }
        let centre = source.extend(site.floor(floor).elevation_m);
        for (position, &layer, mut knowledge) in &mut people {
            if position.0.extend(site.layer(layer).height_at(position.0)).distance_squared(centre)
                <= radius_m * radius_m
            {
                *knowledge = knowledge.with(&news);
            }
        }
    };
    for (&exit, state) in exits.iter().filter(|(exit, _)| spreading.contains(**exit)) {
        let news = Knowledge { closed: exit.into(), ..Knowledge::default() };
        tell(news, site.exit(exit).floor, site.exit(exit).centre, circle_radius_m(speed, state, &clock));
    }
    for (&fire, state) in fires.iter().filter(|(fire, state)| state.has_started && !known_fires.includes(**fire)) {
        let told_for_s = clock.now_s() - state.start_s.max(site.alarm_s());
        if told_for_s >= 0.0 {
            tell(
                Knowledge { fires: KnownFires::One(fire), ..Knowledge::default() },
                state.floor,
                state.at,
                speed * told_for_s as f32,
            );
        }
    }
}

/// Buffers kept from one telling to the next.
#[derive(Default)]
pub(crate) struct Buffers {
    spots: Vec<LayerPoint>,
    knowledge_before: Vec<Knowledge>,
    index: CellIndex,
}

pub(crate) fn pass_the_word(
    site: Res<Site>,
    clock: Res<Clock>,
    common: Res<CommonKnowledge>,
    walls: Res<LiveWalls>,
    mut buffers: Local<Buffers>,
    mut people: Query<(&PersonId, &Position, &LayerId, &mut Knowledge)>,
) {
    let News::WordOfMouth { range } = site.scene().news else { return };
    if common.in_the_news == common.known || !clock.every_at(TELLING_S, 0.3) {
        return;
    }
    // All listen to what the others knew before, so that news moves one hop at a time in any order of listeners.
    let Buffers { spots, knowledge_before, index } = &mut *buffers;
    spots.clear();
    knowledge_before.clear();
    for (person, position, layer, knowledge) in &people {
        spots.push(LayerPoint { position: position.0, layer: layer.0.into(), key: person.0 });
        knowledge_before.push(knowledge.clone());
    }
    if knowledge_before.iter().all(Knowledge::is_empty) {
        return;
    }
    index.rebuild(spots, range);
    let (spots, knowledge_before, index) = (&*spots, &*knowledge_before, &*index);
    let mut first = 0;
    for (ids, positions, layers, mut knowledge) in tables_mut(&mut people) {
        let listeners = knowledge.par_iter_mut().enumerate().with_min_len(PEOPLE_PER_TASK / 2);
        listeners.filter(|(_, knowledge)| common.with(knowledge) != common.in_the_news).for_each(|(row, knowledge)| {
            let here = positions[row].0;
            for teller in index.around(first + row).filter(|&teller| !knowledge_before[teller].is_empty()) {
                let (there, told) = (spots[teller].position, knowledge.with(&knowledge_before[teller]));
                if told != *knowledge && here.distance(there) <= range && !walls.hide(layers[row], here, there) {
                    *knowledge = told;
                }
            }
        });
        first += ids.len();
    }
}
