//! One step of the fluid: whose turn it is at each opening, and how much passes.

use bevy::ecs::entity::Entity;

use super::current::{Crossing, DROPS, in_people};
use super::graph::{Graph, OpeningId};
use super::tides::Tides;
use crate::scene::FlowParameters;
use crate::sim::{GateId, PersonId};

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

/// Lets those begin who have waited longest, as far as openings have time to spare and nodes have room.
pub(super) fn admit(requests: &mut Vec<Request>, tides: &mut Tides, graph: &Graph, rules: &FlowParameters) {
    let must_wait = |Request { crossing, goal, remaining_m, .. }: &Request, tides: &Tides| {
        let Crossing { from, into, opening, .. } = *crossing;
        let is_busy = |opening: OpeningId| {
            tides.traffic[opening.index()].pressing
                >= rules.step as f32 * tides.wanted_per_s(from, opening, graph, rules)
        };
        !crossing.has_begun
            && (opening.is_some_and(is_busy) || into != from && tides.bars(into, *goal, *remaining_m, graph, rules))
    };
    // Most of a queue is ruled out at once, and need not be sorted.
    requests.retain(|request| !must_wait(request, tides));
    requests.sort_unstable_by(|a, b| {
        a.crossing.reached_s.total_cmp(&b.crossing.reached_s).then((a.person, a.index).cmp(&(b.person, b.index)))
    });
    requests.retain_mut(|request| {
        if must_wait(request, tides) {
            return false;
        }
        let Crossing { from, into, opening, has_begun, .. } = &mut request.crossing;
        if !std::mem::replace(has_begun, true) {
            tides.levels[into.index()].booked += f32::from(into != from);
            opening.iter().for_each(|opening| tides.traffic[opening.index()].pressing += in_people(request.drops));
        }
        true
    });
}

/// Moves the drops. Nodes are worked from the exits upstream, so that each has made room before it takes any in.
pub(super) fn pour(requests: &mut [Request], tides: &mut Tides, graph: &Graph, rules: &FlowParameters) {
    // The sort is stable, so the requests on each edge stay in their order of arrival.
    requests.sort_by_key(|request| (request.crossing.into, request.crossing.from, request.crossing.opening));
    let mut nodes: Vec<&mut [Request]> = requests.chunk_by_mut(|a, b| a.crossing.into == b.crossing.into).collect();
    let nearest_m = |node: &[Request]| node.iter().map(|request| request.remaining_m).fold(f32::INFINITY, f32::min);
    nodes.sort_by(|a, b| nearest_m(a).total_cmp(&nearest_m(b)));
    nodes.into_iter().for_each(|inflows| fill(inflows, tides, graph, rules));
}

/// Where more is wanted than a node has room for, its inflows share the room in proportion.
fn fill(inflows: &mut [Request], tides: &mut Tides, graph: &Graph, rules: &FlowParameters) {
    let is_one_edge =
        |a: &Request, b: &Request| (a.crossing.from, a.crossing.opening) == (b.crossing.from, b.crossing.opening);
    let wanted = |edge: &[Request], tides: &Tides| {
        let (Crossing { from, opening, .. }, waiting) =
            (edge[0].crossing, edge.iter().map(|request| in_people(request.drops)).sum());
        opening.map_or(waiting, |opening| {
            let spare_s = (rules.step as f32 - tides.traffic[opening.index()].used_s).max(0.0);
            f32::min(waiting, spare_s * tides.wanted_per_s(from, opening, graph, rules))
        })
    };
    let into = inflows[0].crossing.into;
    let entering = inflows.chunk_by(is_one_edge).filter(|edge| edge[0].crossing.from != into);
    let share = (tides.room(into, graph, rules) / entering.map(|edge| wanted(edge, tides)).sum::<f32>()).min(1.0);
    for edge in inflows.chunk_by_mut(is_one_edge) {
        let Crossing { from, opening, .. } = edge[0].crossing;
        let people = wanted(edge, tides) * if from == into { 1.0 } else { share };
        if let Some(opening) = opening {
            tides.traffic[opening.index()].used_s += people / tides.wanted_per_s(from, opening, graph, rules);
        }
        tides.levels[from.index()].left += if from == into { 0.0 } else { people };
        let mut drops = (people * DROPS as f32).ceil() as u32;
        for request in edge {
            let passing = drops.min(request.drops);
            request.crossing.passed += passing;
            drops -= passing;
        }
    }
}
