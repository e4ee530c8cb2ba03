//! Turns each person's chosen way into a direction and a speed.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;
use rayon::prelude::*;

use super::fields::{Guidance, LookUp, Routes};
use super::route::{LastLookUp, Route};
use crate::geometry::Walls;
use crate::sim::agents::{Circling, Intent, OffTheFloor, Pace, Position, Traits};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, LayerId, PersonId, Purpose, Seed, prefetch, set_bits, tables_mut, whole_share};
use crate::sim::models::ModelProperties;
use crate::sim::site::Site;

/// A look-up in a route field mostly waits on memory. So these many are asked for before any is read.
const LOOKED_UP_AT_ONCE: usize = 32;
/// Steps under forces are so short that a look-up holds for several. In the open, this far from the gate and half as
/// far from walls, a route hardly bends. Elsewhere a few centimetres would cost a door 2 % of its flow.
const OPEN_M: f32 = 2.0;
const HOLDS_IN_THE_OPEN_M: f32 = 0.3;
const HOLDS_ELSEWHERE_M: f32 = 0.01;
/// Someone who has lost patience tries any direction after this much longer. Without
/// that, an arch at a door or a head-on meeting could last for ever.
const EXASPERATION_S: f64 = 10.0;
const TRY_EACH_DIRECTION_S: f64 = 1.5;
/// Whoever has regained some ground keeps to their route for this long, and so for good once the way is free.
const PRESSING_ON_S: f64 = 1.0;

/// Someone whose walk to their gate grows by this much in one step has been pushed through a portal.
const ASTRAY_M: f32 = 1.0;

/// The share of their speed at which people stroll, or find themselves a spot to stand on.
const STROLLING: f32 = 0.6;
const AT_THE_SPOT_M: f32 = 0.3;

type Columns<'a> = (&'a PersonId, &'a LayerId, &'a Position, &'a Traits, &'a mut Route, &'a mut Intent);

pub(crate) fn set_headings(
    site: Res<Site>,
    routes: Res<Routes>,
    walls: Res<LiveWalls>,
    clock: Res<Clock>,
    seed: Res<Seed>,
    mut people: Query<Columns, Without<OffTheFloor>>,
) {
    let guide = HeadingRules::new(&site, &clock, *seed);
    for (ids, layers, positions, traits, mut plans, mut intents) in tables_mut(&mut people) {
        let groups =
            (plans.par_chunks_mut(LOOKED_UP_AT_ONCE), intents.par_chunks_mut(LOOKED_UP_AT_ONCE)).into_par_iter();
        groups
            .with_min_len(whole_share(ids.len().div_ceil(LOOKED_UP_AT_ONCE), LOOKED_UP_AT_ONCE))
            .enumerate()
            .for_each(|(group, (plans, intents))| {
                let rows = group * LOOKED_UP_AT_ONCE..;
                let (mut ways, mut stale) = ([None; LOOKED_UP_AT_ONCE], 0_u64);
                for (member, (route, row)) in plans.iter().zip(rows.clone()).enumerate() {
                    ways[member] =
                        route.last_look_up.and_then(|last| last.guide(positions[row].0, traits[row].ability));
                    stale |= u64::from(route.gate.is_some() & ways[member].is_none()) << member;
                    prefetch(route, LOOKED_UP_AT_ONCE);
                    prefetch(&traits[row], LOOKED_UP_AT_ONCE);
                }
                let mut look_ups = [None; LOOKED_UP_AT_ONCE];
                for (member, row) in set_bits(stale).map(|member| (member, rows.start + member)) {
                    let sampler = routes.sampler(layers[row], positions[row].0, traits[row].ability);
                    look_ups[member] = plans[member].gate.map(|gate| sampler.look_up(gate)).inspect(LookUp::fetch);
                }
                for (member, row) in set_bits(stale).map(|member| (member, rows.start + member)) {
                    ways[member] = look_ups[member].as_ref().and_then(LookUp::guide);
                    let (at, ability) = (positions[row].0, traits[row].ability);
                    plans[member].last_look_up = ways[member].filter(|_| site.model().has_forces).map(|guidance| {
                        let holds_within_m = holds_within_m(guidance, walls.on(layers[row]), at);
                        LastLookUp { at, ability, guidance, holds_within_m }
                    });
                }
                for (((way, route), intent), row) in ways.into_iter().zip(plans).zip(intents).zip(rows) {
                    let walker =
                        Walker { id: ids[row], layer: layers[row], position: positions[row].0, traits: &traits[row] };
                    *intent = guide.intent(&walker, route, way, intent.heading);
                }
            });
    }
}

#[inline]
fn holds_within_m(way: Guidance, walls: &Walls, at: Vec2) -> f32 {
    let is_in_the_open = way.distance_m > OPEN_M && walls.near(at, OPEN_M / 2.0).next().is_none();
    if is_in_the_open { HOLDS_IN_THE_OPEN_M } else { HOLDS_ELSEWHERE_M }
}

struct Walker<'a> {
    id: PersonId,
    layer: LayerId,
    position: Vec2,
    traits: &'a Traits,
}

struct HeadingRules<'a> {
    site: &'a Site,
    seed: Seed,
    now_s: f64,
    is_before_the_alarm: bool,
    patience_s: f64,
    jostling_m_s: f32,
}

impl<'a> HeadingRules<'a> {
    fn new(site: &'a Site, clock: &Clock, seed: Seed) -> Self {
        let ModelProperties { patience_s, jostling_m_s, .. } = *site.model();
        let now_s = clock.now_s();
        Self { site, seed, now_s, is_before_the_alarm: now_s < site.last_alarm_s(), patience_s, jostling_m_s }
    }

    #[inline]
    fn intent(&self, walker: &Walker, route: &mut Route, way: Option<Guidance>, last_heading: Vec2) -> Intent {
        let (&Walker { position, traits, .. }, now_s) = (walker, self.now_s);
        if route.gate.is_none() {
            return Intent::default();
        }
        route.is_astray = way.is_none_or(|way| way.distance_m > route.distance_m + ASTRAY_M);
        route.distance_m = way.map_or(route.distance_m, |way| way.distance_m);
        let strolls = self.is_before_the_alarm && now_s < traits.sets_off_s && route.errand.is_some();
        let is_waiting = !strolls && now_s < traits.sets_off_s;
        if is_waiting || route.arrived_tick.is_some() || route.spot.is_some() {
            route.progress.start_afresh();
            let spot = route.spot.filter(|spot| !is_waiting && spot.distance(position) > AT_THE_SPOT_M);
            return spot.map_or_else(Intent::default, |spot| Intent {
                heading: (spot - position).normalize(),
                speed_m_s: STROLLING * traits.desired_speed_m_s,
                ..Intent::default()
            });
        }
        route.progress.note(route.remaining_m(), now_s);
        let mut heading = way.map_or(last_heading, |way| way.heading.rotate(route.veer.unwrap_or(Vec2::X)));
        let mut fastest_m_s = f32::INFINITY;
        if now_s - route.progress.since_s() > self.patience_s && now_s - route.progress.regained_s() > PRESSING_ON_S {
            (heading, fastest_m_s) = (self.jostle(walker.id, heading, route.progress.since_s()), self.jostling_m_s);
        }
        let Pace { speed_m_s, is_on_steps } = traits.pace_at(self.site.layer(walker.layer), position, heading);
        Intent {
            heading,
            speed_m_s: speed_m_s.min(fastest_m_s) * if strolls { STROLLING } else { 1.0 },
            is_on_steps,
            is_en_route: true,
            to_the_exit_m: (route.exit.is_some() && route.is_on_the_last_leg()).then_some(route.distance_m),
        }
    }

    /// The heading of someone who has been stuck since that time, and has lost patience.
    fn jostle(&self, person: PersonId, heading: Vec2, since_s: f64) -> Vec2 {
        let impatience = ((self.now_s - since_s - self.patience_s) / EXASPERATION_S).min(1.0) as f32;
        let attempt = ((self.now_s - since_s) / TRY_EACH_DIRECTION_S) as u64 + since_s as u64;
        let mut stream = self.seed.occasion(Purpose::Jostle, person, attempt);
        let random = Vec2::new(stream.random(), stream.random()) * 2.0 - 1.0;
        (heading + 1.5 * impatience * random).normalize_or_zero()
    }
}

pub(crate) fn keep_circling(clock: Res<Clock>, mut people: Query<(&Circling, &Traits, &mut Intent)>) {
    for (&Circling(heading), traits, mut intent) in &mut people {
        let walking = Intent { heading, speed_m_s: traits.desired_speed_m_s, ..Intent::default() };
        *intent = if clock.now_s() >= traits.sets_off_s { walking } else { Intent::default() };
    }
}
