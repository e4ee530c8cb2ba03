//! Discs pick among the exits and signs that they can see, and wander if they neither see nor know a way out.

use std::f32::consts::PI;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::geometry::Segment;
use crate::sim::clock::Clock;
use crate::sim::doors::DoorState;
use crate::sim::events::Events;
use crate::sim::exits::ExitSummary;
use crate::sim::fabric::Target;
use crate::sim::fire::Air;
use crate::sim::groups::{Groups, Member};
use crate::sim::knowledge::{CommonKnowledge, Heard};
use crate::sim::person::{InStairwell, Intent, Position, Traits};
use crate::sim::random::{Purpose, Seed, turn_within};
use crate::sim::route::Route;
use crate::sim::routes::Routes;
use crate::sim::site::{Mark, Prospects};
use crate::sim::{DoorId, ExitId, Happening, LayerId, PersonId, Site};

/// Another exit must have this much more appeal than one's own, the more so after each change of mind.
const WORTHWHILE: f32 = 0.1;
/// A wanderer keeps a direction for this long.
const WANDER_S: f64 = 4.0;

type Looker<'a> = (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a Heard, Option<&'a Member>, &'a mut Route);

/// Buffers kept from step to step.
#[derive(Default)]
pub(in crate::sim) struct Lookout {
    /// The people near each mark, by floor.
    crowds: Vec<Vec<f32>>,
    shut: Vec<DoorId>,
    changes: Vec<(PersonId, ExitId)>,
}

pub(in crate::sim) fn look_for_exits(
    (site, routes, clock, air): (Res<Site>, Res<Routes>, Res<Clock>, Option<Res<Air>>),
    (common, summary, groups): (Res<CommonKnowledge>, Res<ExitSummary>, Res<Groups>),
    mut events: ResMut<Events>,
    mut lookout: Local<Lookout>,
    doors: Query<(&DoorId, &DoorState)>,
    mut people: Query<Looker, Without<InStairwell>>,
) {
    let Some(Prospects(prospects)) = site.prospects().filter(|_| clock.now_s() >= site.scene().alarm) else { return };
    let (rules, sign_range_m) = (&site.scene().disc, site.scene().wayfinding.sign_range);
    let Lookout { crowds, shut, changes } = &mut *lookout;
    crowds.resize_with(prospects.len(), Vec::new);
    for (crowds, prospect) in crowds.iter_mut().zip(prospects) {
        crowds.clear();
        crowds.resize(prospect.marks.len(), 0.0);
    }
    for (_, layer, position, ..) in &people {
        let Some(prospect) = prospects.get(layer.index()) else { continue };
        for (mark, crowd) in prospect.marks.iter().zip(&mut crowds[layer.index()]) {
            *crowd += f32::from(mark.at.distance_squared(position.0) <= rules.crowd_radius * rules.crowd_radius);
        }
    }
    shut.clear();
    shut.extend(doors.iter().filter(|(_, state)| !state.is_open).map(|(&id, _)| id));
    let shut = || shut.iter().map(|id| &site.doors()[id.index()]);

    for (&person, &layer, &Position(here), traits, heard, member, mut route) in &mut people {
        // A few at a time, so that a whole crowd does not turn at once.
        let is_due =
            route.goal.is_none() || (clock.tick + u64::from(person.0)).is_multiple_of(clock.ticks_in(rules.look_every));
        let usable = route.reachable.without(common.with(heard).closed);
        let is_led = member.and_then(|member| groups.lead(member)).is_some_and(|lead| lead.person != person);
        let is_told = route.assigned.is_some_and(|exit| usable.contains(exit));
        let is_free_to_choose = !is_led && !is_told && route.errand.is_none() && route.arrived_tick.is_none();
        let Some(prospect) = prospects.get(layer.index()).filter(|_| is_due && is_free_to_choose) else { continue };

        let shows = |point: Vec2, contrast: f32| {
            Target::is_in_sight(point, here, &prospect.walls)
                && !shut().any(|door| layer == door.floor.into() && door.line.crosses(Segment::new(here, point)))
                && air.as_ref().is_none_or(|air| air.is_clear_between(layer, here, point, contrast))
        };
        let is_seen = |mark: &Mark| {
            let range_m = if mark.doorway.is_some() { rules.sight_range } else { sign_range_m };
            mark.at.distance(here) <= range_m
                && mark.doorway.into_iter().chain([mark.at]).any(|at| shows(at, mark.contrast))
        };
        let standpoint = routes.standpoint(layer, here, traits.ability);
        let appeal = |exit: ExitId, weight: f32, crowd: f32| {
            let walk_m = standpoint.shortest_to(exit.into())?.total_m();
            Some(weight - (crowd / rules.crowd_scale).sqrt() - (walk_m / rules.distance_scale).sqrt())
        };
        let open = usable.without(summary.not_yet_open);
        // Out of sight, an exit that one knows is remembered as a sign would be.
        let remembered = |exit: ExitId| appeal(exit, rules.sign_weight, 0.0);
        let known = open.without(route.unknown);
        let best_known = || {
            let appeals = known.iter().filter_map(|exit| Some((remembered(exit)?, exit)));
            appeals.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, exit)| exit)
        };
        let kept = route.exit.filter(|&exit| known.contains(exit)).or_else(best_known);
        let mut best: Option<(f32, ExitId)> = None;
        let mut own: Option<f32> = None;
        for (mark, &crowd) in prospect.marks.iter().zip(&crowds[layer.index()]) {
            let weight = if mark.doorway.is_some() { rules.exit_weight } else { rules.sign_weight };
            let seen = (open.contains(mark.exit) && is_seen(mark)).then(|| appeal(mark.exit, weight, crowd));
            let Some(appeal) = seen.flatten() else { continue };
            route.unknown = route.unknown.without(mark.exit.into());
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

type Searcher<'a> = (&'a PersonId, &'a LayerId, &'a Traits, &'a mut Route, &'a mut Intent);

pub(in crate::sim) fn wander(
    (site, clock, seed): (Res<Site>, Res<Clock>, Res<Seed>),
    mut people: Query<Searcher, Without<InStairwell>>,
) {
    let now_s = clock.now_s();
    for (&person, &layer, traits, mut route, mut intent) in &mut people {
        let searched_s = now_s - traits.sets_off_s;
        let is_lost = route.exit.is_some() && route.reachable.without(route.unknown).is_empty();
        if is_lost
            && intent.is_en_route
            && searched_s < site.scene().disc.search_time
            && site.layer(layer).stair.is_none()
        {
            let mut whim = seed.occasion(Purpose::Jostle, person, (searched_s / WANDER_S) as u64);
            (intent.heading, intent.is_en_route) = (turn_within(PI, &mut whim), false);
            route.headway.start_afresh();
            route.headway.excuse_until(now_s);
        }
    }
}
