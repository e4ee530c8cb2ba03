//! Choosing an exit, and thinking again from time to time.

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;

use super::Route;
use super::queues::Queues;
use crate::scene::{Model, Routing};
use crate::sim::clock::Clock;
use crate::sim::events::Events;
use crate::sim::exit_set::ExitSet;
use crate::sim::exits::ExitSummary;
use crate::sim::news::{CommonKnowledge, Heard};
use crate::sim::person::{Position, Traits};
use crate::sim::{ExitId, FloorId, Happening, PersonId, Site};

/// Reviews are held this often, and each person takes part in one of every so many.
const REVIEW_EVERY_S: f64 = 0.25;
const REVIEWS_PER_ROUND: u64 = 8;
/// Another exit must promise to save this share of the time and these seconds, the more so after each change.
const WORTHWHILE_SHARE: f32 = 0.1;
const WORTHWHILE_S: f32 = 2.0;
/// Among exits whose queues take equally long, the walk decides with this weight.
const WALK_WEIGHT: f32 = 0.1;

#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::sim) struct Chooser {
    entity: Entity,
    id: &'static PersonId,
    floor: &'static FloorId,
    position: &'static Position,
    traits: &'static Traits,
    heard: &'static Heard,
    route: &'static mut Route,
}

struct Turn {
    nearest_m: f32,
    person: PersonId,
    entity: Entity,
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Deliberation {
    turns: Vec<Turn>,
    queues: Queues,
}

#[derive(Clone, Copy)]
struct Prospect {
    exit: ExitId,
    distance_m: f32,
    expected_s: f32,
}

pub(in crate::sim) fn choose_exits(
    site: Res<Site>,
    clock: Res<Clock>,
    exits: Res<ExitSummary>,
    common: Res<CommonKnowledge>,
    mut events: ResMut<Events>,
    mut deliberation: Local<Deliberation>,
    mut people: Query<Chooser>,
) {
    let Deliberation { turns, queues } = &mut *deliberation;
    let judge = Judge { site: &site, now_s: clock.now_s(), not_yet_open: exits.not_yet_open };
    let review = clock.every(REVIEW_EVERY_S).then(|| clock.tick / clock.ticks_in(REVIEW_EVERY_S) % REVIEWS_PER_ROUND);

    turns.clear();
    for person in &people {
        let usable = person.route.reachable.without(common.with(person.heard));
        let must_choose = person.route.exit.map_or(!usable.is_empty(), |exit| !usable.contains(exit));
        let may_choose = review == Some(u64::from(person.id.0) % REVIEWS_PER_ROUND) && usable.iter().nth(1).is_some();
        if must_choose || may_choose {
            let standpoint = site.routes().standpoint(*person.floor, person.position.0, person.traits.size);
            let distances_m = usable.iter().filter_map(|exit| standpoint.way_to(exit)).map(|way| way.distance_m);
            turns.push(Turn {
                nearest_m: distances_m.fold(f32::INFINITY, f32::min),
                person: *person.id,
                entity: person.entity,
            });
        }
    }
    if turns.is_empty() {
        return;
    }
    // One at a time, from the front: each sees the queues that those before have made, so they do not all switch.
    turns.sort_unstable_by(|a, b| a.nearest_m.total_cmp(&b.nearest_m).then(a.person.cmp(&b.person)));
    queues.reset(site.exits().len());
    for ChooserReadOnlyItem { route, .. } in &people {
        route.exit.inspect(|&exit| queues.join(exit, route.distance_m));
    }
    for turn in turns {
        let Ok(mut person) = people.get_mut(turn.entity) else { continue };
        let usable = person.route.reachable.without(common.with(person.heard));
        let before = person.route.exit;
        before.inspect(|&exit| queues.leave(exit, person.route.distance_m));
        let choice = judge.choose(&person, usable, queues);
        if choice.map(|prospect| prospect.exit) != before {
            person.route.head_for(choice.map(|best| best.exit), choice.map_or(f32::INFINITY, |best| best.distance_m));
            if let Some(Prospect { exit, .. }) = choice.filter(|_| before.is_some_and(|exit| usable.contains(exit))) {
                person.route.changes_of_mind = person.route.changes_of_mind.saturating_add(1);
                events.record(&clock, Happening::ChangedMind { person: *person.id, exit });
            }
        }
        person.route.exit.inspect(|&exit| queues.join(exit, person.route.distance_m));
    }
}

struct Judge<'a> {
    site: &'a Site,
    now_s: f64,
    not_yet_open: ExitSet,
}

impl Judge<'_> {
    fn choose(&self, person: &ChooserItem, usable: ExitSet, queues: &Queues) -> Option<Prospect> {
        let open_now = usable.without(self.not_yet_open);
        let candidates = match person.route.assigned.filter(|&exit| usable.contains(exit)) {
            Some(assigned) => [assigned].into_iter().collect(),
            None if self.site.scene().routing == Routing::Nearest && !open_now.is_empty() => open_now,
            None => usable,
        };
        let standpoint = self.site.routes().standpoint(*person.floor, person.position.0, person.traits.size);
        let prospect = |exit: ExitId| {
            let distance_m = standpoint.way_to(exit).map_or(f32::INFINITY, |way| way.distance_m);
            Prospect { exit, distance_m, expected_s: self.expected_s(exit, distance_m, person.traits, queues) }
        };
        let best = candidates.iter().map(prospect).min_by(|a, b| a.expected_s.total_cmp(&b.expected_s))?;
        let Some(current) = person.route.exit.filter(|&exit| candidates.contains(exit)).map(prospect) else {
            return Some(best);
        };
        let reluctance = 1.0 + f32::from(person.route.changes_of_mind);
        let margin_s = reluctance * (WORTHWHILE_SHARE * best.expected_s + WORTHWHILE_S);
        Some(if best.expected_s + margin_s < current.expected_s { best } else { current })
    }

    fn expected_s(&self, exit: ExitId, distance_m: f32, traits: &Traits, queues: &Queues) -> f32 {
        let walk_s = distance_m / traits.desired_speed_m_s;
        if self.site.scene().routing == Routing::Nearest {
            return walk_s;
        }
        let shut_s =
            if self.not_yet_open.contains(exit) { (self.site.exit(exit).opens_s - self.now_s) as f32 } else { 0.0 };
        let queue_s = shut_s + queues.ahead(exit, distance_m) / self.flow_per_s(exit);
        walk_s.max(queue_s) + WALK_WEIGHT * walk_s
    }

    /// What people reckon that an exit lets through, from its width and its boarding rate.
    fn flow_per_s(&self, exit: ExitId) -> f32 {
        let per_m_s = if self.site.scene().model == Model::Panic { 1.3 } else { 1.8 };
        let boarding_per_s = self.site.exit(exit).boarding_rate_per_s.unwrap_or(f64::INFINITY) as f32;
        (per_m_s * self.site.routes().approach_width_m(exit)).min(boarding_per_s)
    }
}
