//! Discs pick among the exits and signs that they can see, and wander if they neither see nor know a way out.

use std::f32::consts::PI;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::landmarks::{Landmark, Landmarks};
use crate::sim::agents::{Groups, Intent, Member, OffTheFloor, Position, Traits};
use crate::sim::building::{LiveWalls, Target};
use crate::sim::common::{Clock, Events, ExitId, Happening, LayerId, PersonId, Purpose, Seed, turn_within};
use crate::sim::environment::Atmosphere;
use crate::sim::exits::ExitsByStatus;
use crate::sim::navigation::{CommonKnowledge, Knowledge, Route, Routes};
use crate::sim::site::Site;

/// Another exit must have this much more appeal than one's own, the more so after each change of mind.
const WORTHWHILE: f32 = 0.1;
/// A wanderer keeps a direction for this long.
const WANDER_S: f64 = 4.0;

type Looker<'a> =
    (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a Knowledge, Option<&'a Member>, &'a mut Route);

/// Buffers kept from step to step.
#[derive(Default)]
pub(super) struct Buffers {
    /// The people near each mark, by floor.
    crowds: Vec<Vec<f32>>,
    changes: Vec<(PersonId, ExitId)>,
}

pub(super) fn look_for_exits(
    (site, routes, clock, air): (Res<Site>, Res<Routes>, Res<Clock>, Option<Res<Atmosphere>>),
    (common, summary, groups): (Res<CommonKnowledge>, Res<ExitsByStatus>, Res<Groups>),
    mut events: ResMut<Events>,
    mut buffers: Local<Buffers>,
    (walls, landmarks): (Res<LiveWalls>, Res<Landmarks>),
    mut people: Query<Looker, Without<OffTheFloor>>,
) {
    let floors = &*landmarks.0;
    let (rules, sign_range_m) = (&site.scene().disc, site.scene().wayfinding.sign_range);
    let Buffers { crowds, changes } = &mut *buffers;
    crowds.resize_with(floors.len(), Vec::new);
    for (crowds, floor) in crowds.iter_mut().zip(floors) {
        crowds.clear();
        crowds.resize(floor.marks.len(), 0.0);
    }
    for (_, layer, position, ..) in &people {
        let Some(floor) = floors.get(layer.index()) else { continue };
        for (mark, crowd) in floor.marks.iter().zip(&mut crowds[layer.index()]) {
            *crowd += f32::from(mark.at.distance_squared(position.0) <= rules.crowd_radius * rules.crowd_radius);
        }
    }

    for (&person, &layer, &Position(here), traits, knowledge, member, mut route) in &mut people {
        // A few at a time, so that a whole crowd does not turn at once.
        let is_due =
            route.goal.is_none() || (clock.tick + u64::from(person.0)).is_multiple_of(clock.ticks_in(rules.look_every));
        if !is_due || clock.now_s() < site.alarm_s().min(traits.sets_off_s) {
            continue;
        }
        let usable = route.hoped_for.without(&common.with(knowledge).closed);
        let is_led = member.and_then(|member| groups.lead(member)).is_some_and(|lead| lead.person != person);
        let is_told = route.assigned.is_some_and(|exit| usable.contains(exit));
        let is_free_to_choose = !is_led && !is_told && route.errand.is_none() && route.arrived_tick.is_none();
        let Some(floor) = floors.get(layer.index()).filter(|_| is_free_to_choose) else { continue };

        let shows = |point: Vec2, contrast: f32| {
            Target::is_in_sight(point, here, &floor.walls)
                && !walls.door_hides(layer, here, point)
                && air.as_ref().is_none_or(|air| air.is_clear_between(layer, here, point, contrast))
        };
        let is_seen = |mark: &Landmark| {
            let range_m = if mark.doorway.is_some() { rules.sight_range } else { sign_range_m };
            mark.at.distance(here) <= range_m
                && mark.doorway.into_iter().chain([mark.at]).any(|at| shows(at, mark.contrast))
        };
        let sampler = routes.sampler(layer, here, traits.ability).unlocked();
        let appeal = |exit: ExitId, weight: f32, crowd: f32| {
            let walk_m = sampler.shortest_to(exit.into())?.total_m();
            Some(weight - drawback(crowd / rules.crowd_scale) - drawback(walk_m / rules.distance_scale))
        };
        let open = usable.without(&summary.not_yet_open);
        // Out of sight, an exit that one knows is remembered as a sign would be.
        let remembered = |exit: ExitId| appeal(exit, rules.sign_weight, 0.0);
        let known = open.without(&route.unknown);
        let best_known = || {
            let appeals = known.iter().filter_map(|exit| Some((remembered(exit)?, exit)));
            appeals.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, exit)| exit)
        };
        let kept = route.exit.filter(|&exit| known.contains(exit)).or_else(best_known);
        let mut best: Option<(f32, ExitId)> = None;
        let mut own: Option<f32> = None;
        for (mark, &crowd) in floor.marks.iter().zip(&crowds[layer.index()]) {
            let weight = if mark.doorway.is_some() { rules.exit_weight } else { rules.sign_weight };
            let seen = (open.contains(mark.exit) && is_seen(mark)).then(|| appeal(mark.exit, weight, crowd));
            let Some(appeal) = seen.flatten() else { continue };
            route.unknown.remove(mark.exit);
            if Some(mark.exit) == kept {
                own = Some(own.map_or(appeal, |own| own.max(appeal)));
            }
            if best.is_none_or(|(most, _)| appeal > most) {
                best = Some((appeal, mark.exit));
            }
        }
        let is_own_in_sight = own.is_some();
        let own = own.or_else(|| remembered(kept?));
        let had_set_out = kept.is_some() && kept == route.exit;
        let margin = if had_set_out { WORTHWHILE * (1.0 + f32::from(route.changes_of_mind)) } else { 0.0 };
        match best.filter(|&(most, _)| own.is_none_or(|own| most > own + margin)) {
            Some((_, exit)) => {
                route.sighted = Some(exit);
                if had_set_out {
                    route.changes_of_mind = route.changes_of_mind.saturating_add(1);
                    changes.push((person, exit));
                }
            }
            None if is_own_in_sight => route.sighted = kept,
            None => {}
        }
    }
    // The order of the rows is an accident, and must not show in the events.
    changes.sort_unstable();
    changes.drain(..).for_each(|(person, exit)| events.record(&clock, Happening::ChangedMind { person, exit }));
}

/// The function w of the capacity study: it rises ever more slowly, towards 5.
fn drawback(amount: f32) -> f32 {
    5.0 * amount / (1.0 + amount)
}

type Searcher<'a> = (&'a PersonId, &'a LayerId, &'a Traits, &'a mut Route, &'a mut Intent);

pub(super) fn wander(
    (site, clock, seed): (Res<Site>, Res<Clock>, Res<Seed>),
    mut people: Query<Searcher, Without<OffTheFloor>>,
) {
    let now_s = clock.now_s();
    for (&person, &layer, traits, mut route, mut intent) in &mut people {
        let searched_s = now_s - traits.sets_off_s;
        let is_lost = route.exit.is_some() && route.hoped_for.is_subset(&route.unknown);
        if is_lost
            && intent.speed_m_s > 0.0
            && searched_s < site.scene().disc.search_time
            && site.layer(layer).stair.is_none()
        {
            let mut rng = seed.occasion(Purpose::Jostle, person, (searched_s / WANDER_S) as u64);
            (intent.heading, intent.is_en_route) = (turn_within(PI, &mut rng), false);
            route.progress.start_afresh();
            route.progress.excuse_until(now_s);
        }
    }
}
