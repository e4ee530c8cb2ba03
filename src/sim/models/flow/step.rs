//! One step of everyone: each plans their way on, walks, and queues at the next opening.

use std::f32::consts::PI;

use bevy::ecs::prelude::*;
use bevy::ecs::query::QueryData;

use super::edge_finder::{EdgeFinder, own_speed_m_s};
use super::graph::{Graph, LiveGraph, NodeId};
use super::pouring;
use super::pouring::{Inflows, Request};
use super::shares::{Aim, Shares};
use super::state::FlowState;
use crate::sim::agents::{Circling, Intent, OffTheFloor, Position, Traits, Velocity};
use crate::sim::building::LiveWalls;
use crate::sim::common::{Clock, Events, Happening, LayerId, PersonId, Purpose, Seed, turn_within};
use crate::sim::navigation::{Route, Routes};
use crate::sim::site::Site;

/// Someone who has waited this long at an edge looks whether another has become quicker.
const RETHINK_S: f64 = 4.0;

#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct Flowing {
    entity: Entity,
    id: &'static PersonId,
    layer: &'static LayerId,
    traits: &'static Traits,
    intent: &'static Intent,
    route: Option<&'static Route>,
    circling: Option<&'static Circling>,
    shares: &'static mut Shares,
    position: &'static mut Position,
    velocity: &'static mut Velocity,
}

/// Buffers kept from step to step.
#[derive(Default)]
pub(super) struct Buffers {
    order: Vec<(PersonId, Entity)>,
    state: FlowState,
    requests: Vec<Request>,
    nodes: Vec<Inflows>,
}

pub(super) fn pour_people(
    (site, routes, clock, seed): (Res<Site>, Res<Routes>, Res<Clock>, Res<Seed>),
    (events, walls, graph): (Res<Events>, Res<LiveWalls>, Res<LiveGraph>),
    mut buffers: Local<Buffers>,
    mut people: Query<Flowing, Without<OffTheFloor>>,
    mut in_transit: Query<&mut Shares, With<OffTheFloor>>,
) {
    let graph = &*graph.0;
    let Buffers { order, state, requests, nodes } = &mut *buffers;
    let step = FlowStep { site: &site, routes: &routes, walls: &walls, graph, clock: &clock, seed: *seed };
    let have_walls_changed =
        events.0.iter().any(|event| matches!(event.what, Happening::DoorMoved { .. } | Happening::AreaBlocked { .. }));
    in_transit.iter_mut().for_each(|mut shares| shares.start_afresh(None, clock.now_s()));
    order.clear();
    order.extend(people.iter().map(|person| (*person.id, person.entity)));
    order.sort_unstable();

    state.reset(graph);
    for &(_, entity) in &*order {
        let Ok(mut person) = people.get_mut(entity) else { continue };
        let aim = aim(&person);
        if aim != person.shares.aim || have_walls_changed {
            // What has run ahead comes back to where the person stands.
            person.shares.start_afresh(aim, clock.now_s());
        }
        state.count(&person.shares, || step.standing(&person));
    }
    requests.clear();
    for &(_, entity) in &*order {
        let Ok(mut person) = people.get_mut(entity) else { continue };
        step.plan(&mut person, state);
        step.walk(&mut person);
        step.queue_up(&person, state, requests);
    }
    pouring::admit(requests, state, graph, &site.scene().flow);
    pouring::pour(requests, nodes, state, graph, &site.scene().flow);
    for &Request { entity, index, crossing, .. } in &*requests {
        let Ok(FlowingItem { mut shares, .. }) = people.get_mut(entity) else { continue };
        if !std::mem::replace(&mut shares.crossings[index], crossing).has_begun {
            shares.entered_s = crossing.reached_s.max(clock.now_s() - clock.step_s);
            shares.last_opening = crossing.opening.or(shares.last_opening);
        }
    }
    for mut person in &mut people {
        let start = person.position.0;
        person.position.0 = person.shares.land().unwrap_or(start);
        person.velocity.follow(person.position.0 - start, clock.step_s as f32);
    }
}

fn aim(person: &FlowingItem) -> Option<Aim> {
    let by_route =
        |route: &Route| if person.intent.is_en_route { route.gate.map(Aim::Gate) } else { route.spot.map(Aim::Spot) };
    let aim = person.circling.map(|circling| Aim::Direction(circling.0)).or_else(|| by_route(person.route?));
    aim.filter(|_| person.intent.speed_m_s > 0.0)
}

#[derive(Clone, Copy)]
struct FlowStep<'a> {
    site: &'a Site,
    routes: &'a Routes,
    walls: &'a LiveWalls,
    graph: &'a Graph,
    clock: &'a Clock,
    seed: Seed,
}

impl FlowStep<'_> {
    fn standing(&self, person: &FlowingItem) -> NodeId {
        self.graph.node_around(*person.layer, person.position.0)
    }

    /// Finds the way on for a first drop that has come into a node, or has waited long in it.
    fn plan(&self, person: &mut FlowingItem, state: &mut FlowState) {
        let (Self { site, routes, walls, graph, clock, seed }, now_s) = (*self, self.clock.now_s());
        let (shares, begun) = (&*person.shares, person.shares.begun());
        let front = begun.checked_sub(1).map(|last| shares.crossings[last]);
        let is_due = match shares.crossings.get(begun) {
            Some(planned) => now_s >= planned.reached_s.max(shares.planned_s) + RETHINK_S,
            None => front.is_none_or(|front| !front.is_last),
        };
        let Some(aim) = shares.aim.filter(|_| is_due) else { return };
        let node = shares.crossings.get(begun).map(|planned| planned.from).or(front.map(|front| front.into));
        let finder = EdgeFinder {
            site,
            routes,
            walls,
            graph,
            layer: *person.layer,
            traits: person.traits,
            aim,
            start: front.map_or(person.position.0, |front| front.landing),
            node: node.unwrap_or_else(|| self.standing(person)),
            last_opening: shares.last_opening,
        };
        let shares = &mut *person.shares;
        for opening in shares.crossings.drain(begun..).filter_map(|planned| planned.opening) {
            state.openings[opening.index()].queued -= 1.0;
        }
        let random_heading = || turn_within(PI, &mut seed.occasion(Purpose::Jostle, *person.id, clock.tick));
        let Some(leg) = finder.choose(state, random_heading) else { return };
        shares.planned_s = now_s;
        for crossing in finder.crossings(leg, shares.entered_s) {
            crossing.opening.iter().for_each(|opening| state.openings[opening.index()].queued += 1.0);
            shares.crossings.push_back(crossing);
        }
    }

    /// Smoke, heat and groups slow people down by a share that may change in every step.
    fn walk(&self, person: &mut FlowingItem) {
        let own_m_s =
            own_speed_m_s(person.traits, self.site.layer(*person.layer), person.position.0, person.intent.heading);
        person.shares.walk(self.clock.step_s as f32 * person.intent.speed_m_s / own_m_s);
    }

    fn queue_up(&self, person: &FlowingItem, state: &mut FlowState, requests: &mut Vec<Request>) {
        let shares = &*person.shares;
        let route = person.route.filter(|route| route.spot.is_none());
        let (goal, onward_m) = route.map_or((None, 0.0), |route| (route.goal, route.onward_m));
        if route.is_some_and(Route::waits_at_the_gate) {
            state.join_queue(self.standing(person), goal, f32::NEG_INFINITY);
        } else if let Some(next) = shares.crossings.get(shares.begun()) {
            state.join_queue(next.from, goal, next.remaining_m + onward_m);
        }
        let has_walked = !self.site.scene().flow.walking_time || shares.has_walked();
        for (index, (&crossing, drops)) in shares.waiting().enumerate() {
            state.note_stream(crossing.from, goal);
            state.note_stream(crossing.into, goal);
            if drops > 0 && (crossing.has_begun || has_walked) {
                let remaining_m = crossing.remaining_m + onward_m;
                requests.push(Request {
                    entity: person.entity,
                    person: *person.id,
                    goal,
                    remaining_m,
                    index,
                    crossing,
                    drops,
                });
            }
        }
    }
}
