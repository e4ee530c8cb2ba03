//! How people learn that an exit has closed. What a person has learnt stays with the person.

use bevy::ecs::prelude::*;

use super::clock::Clock;
use super::exit_set::ExitSet;
use super::exits::{ExitState, ExitSummary};
use super::navigation::{Route, Routes};
use super::person::Position;
use super::{ExitId, LayerId, PersonId, Site};
use crate::geometry::{CellIndex, Spot};
use crate::scene::News;

/// Whoever is this short a walk from their exit sees whether it is closed.
const SEEN_FROM_M: f32 = 2.0;
/// The time it takes to pass the word to those around.
const TELLING_S: f64 = 1.0;

/// The exits that a person knows to be closed, besides those in [`CommonKnowledge`].
#[derive(Component, Clone, Copy, Debug, Default)]
pub(crate) struct Heard(pub ExitSet);

#[derive(Resource, Debug, Default)]
pub(super) struct CommonKnowledge {
    /// The closures that everyone knows of, whoever enters later included.
    pub closed: ExitSet,
    /// The closures that anyone may have heard of.
    in_the_news: ExitSet,
}

impl CommonKnowledge {
    pub fn with(&self, heard: &Heard) -> ExitSet {
        self.closed.union(heard.0)
    }

    /// The closures whose news is still on its way.
    pub fn spreading(&self) -> ExitSet {
        self.in_the_news.without(self.closed)
    }
}

/// How far news has come that spreads in a circle.
pub(super) fn circle_radius_m(speed_m_s: f32, state: &ExitState, clock: &Clock) -> f32 {
    speed_m_s * (clock.now_s() - state.since_s) as f32
}

/// Reopenings reach everyone at once, and so do closures if the scene says so.
pub(super) fn announce(
    site: Res<Site>,
    exits: Res<ExitSummary>,
    mut common: ResMut<CommonKnowledge>,
    mut people: Query<&mut Heard>,
) {
    let reopened = common.in_the_news.without(exits.closed);
    if !reopened.is_empty() {
        common.closed = common.closed.without(reopened);
        people.iter_mut().for_each(|mut heard| heard.0 = heard.0.without(reopened));
    }
    common.in_the_news = exits.closed;
    if site.scene().news == News::Instant {
        common.closed = exits.closed;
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
            heard.0.insert(exit);
        }
    }
}

pub(super) fn widen_circles(
    site: Res<Site>,
    clock: Res<Clock>,
    mut common: ResMut<CommonKnowledge>,
    exits: Query<(&ExitId, &ExitState)>,
    mut people: Query<(&Position, &LayerId, &mut Heard)>,
) {
    let News::Circle { speed } = site.scene().news else { return };
    let spreading = common.spreading();
    for (&exit, state) in exits.iter().filter(|(exit, _)| spreading.contains(**exit)) {
        let radius_m = circle_radius_m(speed, state, &clock);
        if radius_m > site.diameter_m() {
            common.closed.insert(exit);
            continue;
        }
        let source = site.exit(exit);
        let centre = source.centre.extend(site.floor(source.floor).elevation_m);
        for (position, &layer, mut heard) in &mut people {
            if position.0.extend(site.layer(layer).height_at(position.0)).distance_squared(centre)
                <= radius_m * radius_m
            {
                heard.0.insert(exit);
            }
        }
    }
}

/// Buffers kept from one telling to the next.
#[derive(Default)]
pub(super) struct Gossip {
    spots: Vec<Spot>,
    heard_before: Vec<ExitSet>,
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
    if common.spreading().is_empty() || !clock.every(TELLING_S) {
        return;
    }
    // All listen to what the others knew before, so that news moves one hop at a time in any order of listeners.
    let Gossip { spots, heard_before, index } = &mut *gossip;
    spots.clear();
    heard_before.clear();
    for (person, position, layer, heard) in &people {
        spots.push(Spot { position: position.0, layer: layer.0.into(), key: person.0 });
        heard_before.push(heard.0);
    }
    index.rebuild(spots, range);
    for (_, &Position(here), &layer, mut heard) in &mut people {
        for slot in index.runs_around(here, layer.0.into()).into_iter().flatten() {
            let teller = index.order()[slot] as usize;
            let there = spots[teller].position;
            let has_news = !heard_before[teller].without(heard.0).is_empty();
            if has_news && here.distance(there) <= range && !routes.walls(layer).block(here, there) {
                heard.0 = heard.0.union(heard_before[teller]);
            }
        }
    }
}
