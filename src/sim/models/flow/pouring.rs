//! One step of the fluid: whose turn it is at each opening, and how much passes.

use std::cmp::Ordering;
use std::ops::Range;

use bevy::ecs::entity::Entity;

use super::graph::{Graph, OpeningId};
use super::shares::{Crossing, DROPS, in_people};
use super::state::FlowState;
use crate::scene::FlowParameters;
use crate::sim::common::{GateId, PersonId};

/// Drops of one person that wait before one crossing.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub entity: Entity,
    pub person: PersonId,
    /// The exit or place that they queue for, and the walk to it from the landing.
    pub goal: Option<GateId>,
    pub remaining_m: f32,
    /// Its place among the person's crossings, and a copy that the step changes.
    pub index: usize,
    pub crossing: Crossing,
    pub drops: u32,
}

impl Request {
    fn cmp_arrival(&self, other: &Self) -> Ordering {
        let by_time = self.crossing.reached_s.total_cmp(&other.crossing.reached_s);
        by_time.then((self.person, self.index).cmp(&(other.person, other.index)))
    }
}

/// The requests to enter one node.
pub(super) struct Inflows {
    nearest_m: f32,
    requests: Range<usize>,
}

/// Lets those begin who have waited longest, as far as openings have time to spare and nodes have room.
pub(super) fn admit(requests: &mut Vec<Request>, state: &mut FlowState, graph: &Graph, rules: &FlowParameters) {
    let must_wait = |Request { crossing, goal, remaining_m, .. }: &Request, state: &FlowState| {
        let Crossing { from, into, opening, .. } = *crossing;
        let is_busy = |opening: OpeningId| {
            state.openings[opening.index()].pressing
                >= rules.step as f32 * state.wanted_per_s(from, opening, graph, rules)
        };
        !crossing.has_begun
            && (opening.is_some_and(is_busy) || into != from && state.bars(into, *goal, *remaining_m, graph, rules))
    };
    // Most of a queue is ruled out at once, and need not be sorted.
    requests.retain(|request| !must_wait(request, state));
    requests.sort_unstable_by(Request::cmp_arrival);
    requests.retain_mut(|request| {
        if must_wait(request, state) {
            return false;
        }
        let Crossing { from, into, opening, has_begun, .. } = &mut request.crossing;
        if !std::mem::replace(has_begun, true) {
            state.nodes[into.index()].booked += f32::from(into != from);
            opening.iter().for_each(|opening| state.openings[opening.index()].pressing += in_people(request.drops));
        }
        true
    });
}

/// Moves the drops. Nodes are worked from the exits upstream, so that each has made room before it takes any in.
pub(super) fn pour(
    requests: &mut [Request],
    nodes: &mut Vec<Inflows>,
    state: &mut FlowState,
    graph: &Graph,
    rules: &FlowParameters,
) {
    let edge = |request: &Request| (request.crossing.into, request.crossing.from, request.crossing.opening);
    requests.sort_unstable_by(|a, b| edge(a).cmp(&edge(b)).then_with(|| a.cmp_arrival(b)));
    nodes.clear();
    for inflows in requests.chunk_by(|a, b| a.crossing.into == b.crossing.into) {
        let first = nodes.last().map_or(0, |node| node.requests.end);
        let nearest_m = inflows.iter().map(|request| request.remaining_m).fold(f32::INFINITY, f32::min);
        nodes.push(Inflows { nearest_m, requests: first..first + inflows.len() });
    }
    nodes.sort_unstable_by(|a, b| a.nearest_m.total_cmp(&b.nearest_m).then(a.requests.start.cmp(&b.requests.start)));
    nodes.iter().for_each(|node| fill(&mut requests[node.requests.clone()], state, graph, rules));
}

/// Where more is wanted than a node has room for, its inflows share the room in proportion.
fn fill(inflows: &mut [Request], state: &mut FlowState, graph: &Graph, rules: &FlowParameters) {
    let is_one_edge =
        |a: &Request, b: &Request| (a.crossing.from, a.crossing.opening) == (b.crossing.from, b.crossing.opening);
    let wanted = |edge: &[Request], state: &FlowState| {
        let (Crossing { from, opening, .. }, waiting) =
            (edge[0].crossing, edge.iter().map(|request| in_people(request.drops)).sum());
        opening.map_or(waiting, |opening| {
            let spare_s = (rules.step as f32 - state.openings[opening.index()].used_s).max(0.0);
            f32::min(waiting, spare_s * state.wanted_per_s(from, opening, graph, rules))
        })
    };
    let into = inflows[0].crossing.into;
    let entering = inflows.chunk_by(is_one_edge).filter(|edge| edge[0].crossing.from != into);
    let share = (state.room(into, graph, rules) / entering.map(|edge| wanted(edge, state)).sum::<f32>()).min(1.0);
    for edge in inflows.chunk_by_mut(is_one_edge) {
        let Crossing { from, opening, .. } = edge[0].crossing;
        let people = wanted(edge, state) * if from == into { 1.0 } else { share };
        if let Some(opening) = opening {
            state.openings[opening.index()].used_s += people / state.wanted_per_s(from, opening, graph, rules);
        }
        state.nodes[from.index()].left += if from == into { 0.0 } else { people };
        let mut drops = (people * DROPS as f32).ceil() as u32;
        for request in edge {
            let passing = drops.min(request.drops);
            request.crossing.passed += passing;
            drops -= passing;
        }
    }
}
