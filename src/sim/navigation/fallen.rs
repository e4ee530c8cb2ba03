//! Casualties in the way. They narrow the gate that they lie at, and whoever is held up behind them tries another.

use bevy::ecs::prelude::*;
use bevy::platform::collections::HashMap;

use super::detours::{Deterrent, Detours};
use super::fields::Routes;
use super::route::Route;
use crate::sim::agents::{Intent, OffTheFloor, Position, Traits};
use crate::sim::building::{LiveWalls, Obstacle};
use crate::sim::common::{Clock, ExitSet, GateId, LayerId, copied};
use crate::sim::site::Site;

const LOOK_EVERY_S: f64 = 2.0;
/// A casualty this short a walk from a gate lies in it. People leave a metre past an exit's door.
const IN_A_GATE_M: f32 = 1.7;
/// Whoever has come no nearer for this long, with a casualty ahead this near, takes the way to be blocked.
const HELD_UP_S: f64 = 8.0;
const SEEN_FROM_M: f32 = 8.0;
/// It then counts as this much longer. So each way is tried once, and with no other they go on trying.
const BLOCKED_M: f32 = 300.0;
/// Whoever is held up this long on the last way that they know has looked round for others.
const LOOKED_ROUND_S: f64 = 30.0;

/// For the gates at which any lie, the width of their bodies.
#[derive(Resource, Clone, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Fallen(HashMap<GateId, u32>);

impl Fallen {
    #[inline]
    pub fn width_m(&self, gate: GateId) -> f32 {
        self.0.get(&gate).map_or(0.0, |&width_mm| width_mm as f32 / 1000.0)
    }
}

type Walker<'a> = (&'a LayerId, &'a Position, &'a Traits, &'a Intent, &'a mut Route, &'a mut Detours);

type OnTheGround = (With<Obstacle>, Without<OffTheFloor>);

pub(crate) fn see_the_fallen(
    (site, routes, walls, clock): (Res<Site>, Res<Routes>, Res<LiveWalls>, Res<Clock>),
    mut fallen: ResMut<Fallen>,
    casualties: Query<(&LayerId, &Position, &Traits), OnTheGround>,
    mut people: Query<Walker, Without<OffTheFloor>>,
) {
    if !clock.every_at(LOOK_EVERY_S, 0.35) || casualties.is_empty() {
        return;
    }
    fallen.0.clear();
    for (&layer, &Position(at), traits) in &casualties {
        let from = routes.sampler(layer, at, traits.ability);
        let lies_in = |&&gate: &&GateId| match site.gate(gate).portal() {
            Some(portal) => portal.line.distance_to(at) < 2.0 * traits.radius_m + 0.3,
            None => from.guide_to(gate).is_some_and(|way| way.distance_m < IN_A_GATE_M),
        };
        let near = site
            .layer(layer)
            .gates
            .iter()
            .filter(|&&gate| site.gate(gate).target.bounds.grown(IN_A_GATE_M).contains(at));
        near.filter(lies_in).for_each(|&gate| *fallen.0.entry(gate).or_default() += (2000.0 * traits.radius_m) as u32);
    }
    for (&layer, &Position(here), traits, intent, mut route, mut detours) in &mut people {
        let held_up_s = clock.now_s() - route.progress.best_s();
        let is_held_up = intent.is_en_route && route.arrived_tick.is_none() && held_up_s > HELD_UP_S;
        let Some(gate) = route.gate.filter(|_| is_held_up) else { continue };
        if detours.worth_m(gate) >= BLOCKED_M {
            if held_up_s > LOOKED_ROUND_S {
                route.unknown = ExitSet::default();
            }
            continue;
        }
        let is_ahead = |(&on, &Position(there), _): (&LayerId, &Position, &Traits)| {
            let way = || routes.sampler(layer, there, traits.ability).guide_to(gate);
            on == layer
                && there.distance(here) < SEEN_FROM_M
                && way().is_none_or(|way| way.distance_m < route.distance_m)
                && !walls.hide(layer, here, there)
        };
        if casualties.iter().any(is_ahead) {
            detours.note(gate, Deterrent::Casualties, BLOCKED_M);
            route.lose_gate();
        }
    }
}
