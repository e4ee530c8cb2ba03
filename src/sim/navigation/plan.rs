//! The gates that a person means to pass, and going on from one to the next.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::fields::{FieldSampler, Routes, Wanted, Way};
use super::route::Route;
use crate::sim::agents::{OffTheFloor, Position, Traits};
use crate::sim::building::Building;
use crate::sim::common::{ExitSet, GateId, LayerId, RowFilter, copied, tables_mut};
use crate::sim::site::Site;

/// A longer way is planned anew when these run out.
pub(super) const MOST_GATES: usize = 24;
/// A stair has two gates, and someone who comes off it has passed both.
const MOST_SKIPPED: usize = 2;

#[derive(Component, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Plan {
    gates: [GateId; MOST_GATES],
    /// The walk from each to the goal.
    onward_m: [f32; MOST_GATES],
    len: u8,
    /// The first that has not been passed.
    next: u8,
    /// A planner carries them over from plan to plan.
    pub without_a_seat: BoatsWithoutASeat,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BoatsWithoutASeat {
    /// Those that had none for the person when last seen.
    pub seen: ExitSet,
    /// Those that enough others were ahead for, out of sight.
    pub reckoned: ExitSet,
}

impl Plan {
    /// Its walks are yet to be measured.
    pub fn through(gates: impl IntoIterator<Item = GateId>) -> Self {
        let mut plan = Self::default();
        for (own, gate) in plan.gates.iter_mut().zip(gates) {
            (*own, plan.len) = (gate, plan.len + 1);
        }
        plan
    }

    pub fn ahead(&self) -> &[GateId] {
        &self.gates[self.next.into()..self.len.into()]
    }

    pub fn has_passed(&self, gate: GateId) -> bool {
        self.gates[..self.next.into()].contains(&gate)
    }

    /// The gates ahead, with the walk to each, for someone who has this far to go in all. The last is the goal.
    pub fn stages(&self, goal: GateId, remaining_m: f32) -> impl Iterator<Item = (GateId, f32)> {
        let gates = self.ahead().iter().zip(&self.onward_m[self.next.into()..]).filter(move |(gate, _)| **gate != goal);
        gates.map(move |(&gate, onward_m)| (gate, (remaining_m - onward_m).max(0.0))).chain([(goal, remaining_m)])
    }

    /// Finds the person's place in the plan, and measures the rest. `None` if they are off it, or it leads nowhere.
    pub fn way_from(&mut self, here: &Standing, goal: GateId) -> Option<Way> {
        let Standing { building, layer, position, sampler } = *here;
        let (next, len) = (usize::from(self.next), usize::from(self.len));
        let last_passed = next.checked_sub(1);
        let is_pushed_back =
            |&index: &usize| building.gate(self.gates[index]).portal().is_some_and(|portal| portal.is_before(position));
        let likely = last_passed.filter(is_pushed_back).into_iter().chain(next..len.min(next + MOST_SKIPPED + 1));
        let (index, guidance) = (likely.chain(last_passed))
            .filter(|&index| building.gate(self.gates[index]).layer == layer)
            .find_map(|index| Some((index, sampler.guide_to(self.gates[index])?)))?;
        self.onward_m[len - 1] = sampler.onward_m(self.gates[len - 1], &Wanted::Place(goal))?;
        for from in (index..len - 1).rev() {
            let hop = sampler.hops(self.gates[from]).iter().find(|hop| hop.to == self.gates[from + 1])?;
            self.onward_m[from] = hop.distance_m + self.onward_m[from + 1];
        }
        self.next = index as u8;
        Some(Way { gate: self.gates[index], goal, distance_m: guidance.distance_m, onward_m: self.onward_m[index] })
    }
}

/// Where someone is, and the ways from there as they seem if no door is locked.
#[derive(Clone, Copy)]
pub(crate) struct Standing<'a> {
    building: &'a Building,
    pub layer: LayerId,
    pub position: Vec2,
    pub sampler: FieldSampler<'a>,
}

impl<'a> Standing<'a> {
    pub fn new(site: &'a Site, routes: &'a Routes, layer: LayerId, position: Vec2, traits: &Traits) -> Self {
        let sampler = routes.sampler(layer, position, traits.ability).unlocked();
        Self { building: site.building(), layer, position, sampler }
    }
}

type Walker<'a> = (&'a LayerId, &'a Position, &'a Traits, &'a mut Route, &'a mut Plan);

/// Those who have come into another region, on purpose or not, take the gate that their plan has there.
pub(crate) fn follow_plans(
    (site, routes): (Res<Site>, Res<Routes>),
    mut filter: Local<RowFilter<bool>>,
    mut people: Query<Walker, Without<OffTheFloor>>,
) {
    let within_a_step_m = site.model().longest_stride_m + 1.0;
    for (layers, positions, traits, mut ways, mut plans) in tables_mut(&mut people) {
        filter.run(layers.len(), |row| {
            let route: &Route = &ways[row];
            let near = route.gate.filter(|_| route.distance_m < within_a_step_m);
            let has_passed = near.and_then(|gate| site.gate(gate).portal()?.past_m(positions[row].0)).is_some();
            (has_passed || route.is_astray).then_some(has_passed)
        });
        for (row, has_passed) in filter.found() {
            let (route, plan) = (&mut ways[row], &mut plans[row]);
            route.is_astray = false;
            let Some(goal) = route.goal else { continue };
            let here = Standing::new(&site, &routes, layers[row], positions[row].0, &traits[row]);
            plan.next += u8::from(has_passed && plan.ahead().first().copied() == route.gate);
            let unplanned = route.gate.filter(|_| !has_passed).and_then(|gate| here.sampler.way_by(gate, goal));
            match (plan.way_from(&here, goal), unplanned) {
                (Some(way), _) => route.go_on(way),
                (None, Some(way)) => {
                    *plan = Plan { without_a_seat: plan.without_a_seat.clone(), ..Plan::through([way.gate]) };
                    plan.way_from(&here, goal);
                }
                // Someone squeezed into a nook that no route reaches keeps their way, and jostles free.
                (None, None) if !has_passed && here.sampler.exits().is_empty() => {}
                (None, None) => route.lose_gate(),
            }
        }
    }
}
