//! When a run is over.

use bevy::ecs::prelude::*;
use serde::{Deserialize, Serialize};

use crate::scene::Role;
use crate::sim::agents::{Circling, EntryQueue, Intent, RunningDrill, Traits};
use crate::sim::building::CrowdSite;
use crate::sim::common::{Clock, Events, ExitSet, Happening, copied};
use crate::sim::environment::{Atmosphere, FireState};
use crate::sim::exits::{ExitState, ExitsByStatus};
use crate::sim::navigation::Route;
use crate::sim::site::Site;

/// A run in which nobody has got out and the crowd has come no nearer for this long is stuck for good.
/// It is longer than a turn at the slowest boarding rate.
const STALL_S: f64 = 120.0;
const LOOK_EVERY_S: f64 = 10.0;
/// In a crowd that is stuck, people still change places, so it is the sum of their advances that counts. By chance that
/// grows with the root of their number, and it must pass this many times the root.
const ADVANCE_M: f32 = 0.25;
/// Whoever breaks new ground at this share of their speed is walking.
const WALKING_SHARE: f32 = 0.5;

/// Why a run ended.
///
/// Where fire or smoke may yet overcome someone who cannot get out, a run goes on for as long as the fire is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// Everyone has left.
    EveryoneOut,
    /// Those who remain are casualties, or have no exit that they can reach and that will take them.
    NoWayOut,
    /// The scene's `duration` is up.
    TimeLimit,
    /// People have a way out, but for two minutes nobody has left and the crowd has come no nearer.
    Stalled,
}

impl Ending {
    /// Whether the run would go on if a way were opened.
    pub(crate) fn leaves_people_waiting(self) -> bool {
        matches!(self, Self::NoWayOut | Self::Stalled)
    }
}

#[derive(Resource, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Termination {
    pub ending: Option<Ending>,
    /// Whether one is due to open, so that those whom it cuts off are not stranded yet. Kinds set it anew in each step.
    pub awaits_a_connector: bool,
    /// Whether a lift has riders, or the visitor waits for one. No run ends so, but at its time limit.
    pub awaits_a_car: bool,
    /// While the run goes on only for those who are left in a fire: when nobody else could leave, or the last went down.
    pub halted_s: Option<f64>,
    /// When something last happened, or was still due to.
    busy_s: f64,
    /// How much nearer people have come since, summed. Whole numbers add up alike in any order.
    advance_mm: i64,
}

impl Termination {
    /// Something is under way that will get people on.
    pub fn note_activity(&mut self, now_s: f64) {
        self.busy_s = now_s;
    }
}

pub(crate) fn note_progress(
    (site, clock, summary, events): (Res<Site>, Res<Clock>, Res<ExitsByStatus>, Res<Events>),
    mut termination: ResMut<Termination>,
    crowds: Query<&EntryQueue>,
    mut people: Query<(&mut Route, &Traits, &Intent)>,
) {
    let now_s = clock.now_s();
    termination.awaits_a_connector = false;
    let is_progress = |what| !matches!(what, Happening::ChangedMind { .. } | Happening::Injured { .. });
    if events.0.iter().any(|event| is_progress(event.what)) {
        (termination.busy_s, termination.advance_mm) = (now_s, 0);
    }
    if !clock.every(LOOK_EVERY_S) {
        return;
    }
    let (mut is_moving, mut due_s, mut walkers) = (false, 0.0_f64, 0_u32);
    for (mut route, traits, intent) in &mut people {
        let advance_m = route.progress.take_advance_m();
        termination.advance_mm += (1000.0 * advance_m).round() as i64;
        walkers += u32::from(intent.is_en_route);
        // The sum would hide a lone walker behind a large crowd that is stuck.
        is_moving |= advance_m > WALKING_SHARE * intent.speed_m_s * LOOK_EVERY_S as f32
            && now_s - route.progress.best_s() < LOOK_EVERY_S;
        due_s = due_s.max(traits.sets_off_s).max(route.progress.excused_until_s());
    }
    if termination.advance_mm as f32 > 1000.0 * ADVANCE_M * (walkers as f32).sqrt() {
        (is_moving, termination.advance_mm) = (true, 0);
    }
    let entering = crowds.iter().filter_map(|queue| queue.next_due_s(&site));
    let opening = summary.not_yet_open.iter().map(|exit| site.exit(exit).opens_s);
    if is_moving || entering.chain(opening).fold(due_s, f64::max) > now_s - LOOK_EVERY_S {
        termination.busy_s = now_s;
    }
}

pub(crate) fn check_termination(
    (site, clock, summary, events): (Res<Site>, Res<Clock>, Res<ExitsByStatus>, Res<Events>),
    mut termination: ResMut<Termination>,
    (exits, fires): (Query<&ExitState>, Query<&FireState>),
    (air, drill): (Option<Res<Atmosphere>>, Res<RunningDrill>),
    crowds: Query<&EntryQueue>,
    people: Query<(&Route, &Traits)>,
    circling: Query<(), With<Circling>>,
) {
    let now_s = clock.now_s();
    if termination.awaits_a_connector || !circling.is_empty() {
        termination.busy_s = now_s;
    }
    let has_a_way_out = |reachable: &ExitSet| !reachable.is_subset(&summary.closed);
    // Those who cannot use stairs are given the time to get to a refuge.
    let seeks_a_refuge = |route: &Route, traits: &Traits| {
        !traits.ability.uses_stairs
            && route.spot.is_none()
            && (route.errand.is_some() || now_s < traits.sets_off_s + 2.0 * clock.step_s)
    };
    let may_yet_leave = |crowd: &CrowdSite| has_a_way_out(&crowd.reachable) || crowd.direction.is_some();
    let anyone_can_leave = termination.awaits_a_connector
        || !circling.is_empty()
        || people.iter().any(|(route, traits)| has_a_way_out(&route.reachable) || seeks_a_refuge(route, traits))
        || crowds.iter().any(|queue| queue.next_due_s(&site).is_some() && may_yet_leave(queue.crowd(&site)));
    let ending = if exits.iter().map(|exit| exit.count).sum::<u32>() == site.people() {
        Some(Ending::EveryoneOut)
    } else if !anyone_can_leave {
        Some(Ending::NoWayOut)
    } else if now_s - termination.busy_s >= STALL_S {
        Some(Ending::Stalled)
    } else {
        site.scene().duration.filter(|&duration_s| now_s >= duration_s).map(|_| Ending::TimeLimit)
    };

    let is_stuck = matches!(ending, Some(Ending::NoWayOut | Ending::Stalled));
    let is_to_come = |queue: &EntryQueue| {
        queue.next_due_s(&site).is_some() && queue.crowd(&site).description.role != Role::Responder
    };
    let followed_until_s =
        |air: Res<Atmosphere>| air.followed_until_s(site.scene(), fires.iter().map(|fire| fire.start_s));
    let is_anyone_exposed = is_stuck
        && air.filter(|air| air.is_harmful()).and_then(followed_until_s).is_some_and(|until_s| now_s < until_s)
        && (people.iter().any(|(_, traits)| traits.role != Role::Responder) || crowds.iter().any(is_to_come));
    let befalls_someone = |what| matches!(what, Happening::Injured { .. } | Happening::Entered { .. });
    let is_uneventful = is_stuck && !events.0.iter().any(|event| befalls_someone(event.what));
    termination.halted_s = termination.halted_s.filter(|_| is_uneventful).or(is_anyone_exposed.then_some(now_s));
    let is_out_of_time = site.scene().duration.is_some_and(|duration_s| now_s >= duration_s);
    let goes_on = is_anyone_exposed || drill.is_under_way() || (termination.awaits_a_car && !is_out_of_time);
    termination.ending = ending.filter(|_| !goes_on);
}
