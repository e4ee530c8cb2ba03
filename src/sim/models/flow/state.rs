//! How full each node is and how busy each opening, and the study's equations for what may pass.

use bevy::platform::collections::HashMap;

use super::graph::{Graph, NodeId, OpeningId};
use super::shares::{DROPS, Shares, in_people};
use crate::scene::FlowParameters;
use crate::sim::common::GateId;

const FOOT_M: f32 = 0.3048;
/// The speed grows without end as a node empties. It stops at this much floor for each person.
const MOST_SPACE_M2: f32 = 1000.0;
/// The smallest node holds so many, or people would pass it in fits and starts.
const LEAST_CAPACITY: f32 = 2.0;
/// A full node still takes in this share of its filling rate from those who have begun to enter, so that they finish.
const LEAST_ROOM: f32 = 0.05;
/// Where streams meet, each has to pass the other's full nodes, and neither can wait for room to be made ahead.
const LEAST_ROOM_BETWEEN_STREAMS: f32 = 0.5;
/// Those in the node beyond an opening delay someone by this share of what as many before it would.
const CROWD_BEYOND: f32 = 0.5;

/// In people.
#[derive(Clone, Copy, Default)]
pub(super) struct NodeLoad {
    pub held: f32,
    /// With the rest of those who have begun to enter.
    pub booked: f32,
    /// What has left in this step.
    pub left: f32,
    streams: Streams,
}

/// The exits and places that those who leave or enter a node are making for.
#[derive(Clone, Copy, Default, PartialEq)]
enum Streams {
    #[default]
    None,
    One(Option<GateId>),
    Several,
}

#[derive(Clone, Copy, Default)]
pub(super) struct OpeningLoad {
    /// The people who mean to pass and have not.
    pub queued: f32,
    /// The part of them that is at the opening and has had its turn.
    pub pressing: f32,
    /// The time of this step that has been used.
    pub used_s: f32,
}

/// The state of the graph as a step begins. It follows from where everyone's drops are.
#[derive(Default)]
pub(super) struct FlowState {
    pub nodes: Vec<NodeLoad>,
    pub openings: Vec<OpeningLoad>,
    /// In each node, the shortest walk that remains to anyone in the queue for each exit or place.
    foremost_m: HashMap<(NodeId, Option<GateId>), f32>,
}

impl FlowState {
    pub fn reset(&mut self, graph: &Graph) {
        self.nodes.clear();
        self.nodes.resize(graph.nodes.len(), NodeLoad::default());
        self.openings.clear();
        self.openings.resize(graph.openings.len(), OpeningLoad::default());
        self.foremost_m.clear();
    }

    pub fn count(&mut self, shares: &Shares, standing: impl FnOnce() -> NodeId) {
        let mut gone_on = shares.crossings.iter().map(|crossing| crossing.passed);
        for (node, drops) in shares.in_nodes(standing).take(shares.begun() + 1) {
            let level = &mut self.nodes[node.index()];
            level.held += in_people(drops);
            level.booked += in_people(DROPS - gone_on.next().unwrap_or(0));
        }
        for (crossing, drops) in shares.waiting() {
            let Some(opening) = crossing.opening else { continue };
            let openings = &mut self.openings[opening.index()];
            openings.queued += in_people(DROPS - crossing.passed);
            openings.pressing += if crossing.has_begun { in_people(drops) } else { 0.0 };
        }
    }

    pub fn join_queue(&mut self, node: NodeId, goal: Option<GateId>, remaining_m: f32) {
        let foremost_m = self.foremost_m.entry((node, goal)).or_insert(remaining_m);
        *foremost_m = foremost_m.min(remaining_m);
    }

    pub fn note_stream(&mut self, node: NodeId, goal: Option<GateId>) {
        let (streams, own) = (&mut self.nodes[node.index()].streams, Streams::One(goal));
        *streams = if *streams == Streams::None || *streams == own { own } else { Streams::Several };
    }

    /// A full node bars only those who have someone of their own queue ahead of them in it. So the first of every queue
    /// gets on, and neither two streams that meet nor a crowd that stands about can lock the graph.
    pub fn bars(
        &self,
        node: NodeId,
        goal: Option<GateId>,
        remaining_m: f32,
        graph: &Graph,
        rules: &FlowParameters,
    ) -> bool {
        self.nodes[node.index()].booked >= capacity(node, graph, rules)
            && self.foremost_m.get(&(node, goal)).is_some_and(|&foremost_m| foremost_m < remaining_m)
    }

    /// S W: the people per second who would pass an opening from this node.
    pub fn wanted_per_s(&self, from: NodeId, opening: OpeningId, graph: &Graph, rules: &FlowParameters) -> f32 {
        let space_m2 = (graph.node(from).area_m2 / self.nodes[from.index()].held).min(MOST_SPACE_M2);
        let feet_per_minute = 58.678 + 58.669 * libm::logf(space_m2 / (FOOT_M * FOOT_M));
        (feet_per_minute * FOOT_M / 60.0).max(rules.least_speed) * people_per_m(opening, graph, rules)
    }

    /// The people whom a node can take in during this step.
    pub fn room(&self, node: NodeId, graph: &Graph, rules: &FlowParameters) -> f32 {
        let NodeLoad { held, left, streams, .. } = self.nodes[node.index()];
        let least = if streams == Streams::Several { LEAST_ROOM_BETWEEN_STREAMS } else { LEAST_ROOM };
        let size = (graph.node(node).area_m2 / (graph.side_m * graph.side_m)).max(1.0);
        left + rules.step as f32 * rules.filling_rate * size * (1.0 - held / capacity(node, graph, rules)).max(least)
    }

    /// The time that someone would lose by taking this way into a node.
    pub fn delay_s(
        &self,
        opening: Option<OpeningId>,
        into: NodeId,
        detour_m: f32,
        graph: &Graph,
        rules: &FlowParameters,
    ) -> f32 {
        let jammed_per_s = |people_per_m: f32| rules.least_speed * people_per_m;
        let before_s = opening.map_or(0.0, |opening| {
            (self.openings[opening.index()].queued + 1.0) / jammed_per_s(people_per_m(opening, graph, rules))
        });
        let density = self.nodes[into.index()].booked / graph.node(into).area_m2;
        let beyond_s = density * graph.side_m / jammed_per_s(rules.stream_density);
        before_s + CROWD_BEYOND * beyond_s + detour_m / rules.least_speed
    }
}

fn capacity(node: NodeId, graph: &Graph, rules: &FlowParameters) -> f32 {
    (graph.node(node).area_m2 * rules.greatest_density).max(LEAST_CAPACITY)
}

/// W: the people in each metre of the stream through an opening.
fn people_per_m(opening: OpeningId, graph: &Graph, rules: &FlowParameters) -> f32 {
    let opening = graph.opening(opening);
    rules.stream_density * opening.width_m * if opening.is_on_steps { rules.stair_share } else { 1.0 }
}
