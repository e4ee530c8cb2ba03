//! The least time, with the queues at the next connector and at the exit.

use super::{ExitChoice, Planner, Situation};
use crate::sim::navigation::fields::Way;
use crate::sim::navigation::queues::Queues;

/// Among ways whose queues take equally long, the walk decides with this weight.
const WALK_WEIGHT: f32 = 0.1;

pub(crate) struct Quickest;

impl Planner for Quickest {
    fn choose(&self, choice: ExitChoice) -> Option<Way> {
        let ExitChoice { situation, person, queues, .. } = choice;
        choice.best_way(situation.wanted(person), |way| {
            expected_s(way, person.traits.desired_speed_m_s, queues, situation)
        })
    }
}

fn expected_s(way: &Way, speed_m_s: f32, queues: &Queues, situation: &Situation) -> f32 {
    let Situation { site, routes, clock, exits, .. } = situation;
    let walk_s = way.total_m() / speed_m_s;
    let by_the_connector_s = site.gate(way.gate).connector().map_or(0.0, |connector| {
        queues.ahead(way.gate, way.distance_m) / connector.flow_per_s + way.onward.distance_m / speed_m_s
    });
    let at_the_exit_s = site.exits().get(way.goal.index()).map_or(0.0, |exit| {
        let shut_for_s = if exits.not_yet_open.contains(exit.id) { (exit.opens_s - clock.now_s()) as f32 } else { 0.0 };
        // What people reckon that it lets through, from its width and its boarding rate.
        let most_per_s = site.exit_rate_per_s(exit.id).unwrap_or(f64::INFINITY) as f32;
        let flow_per_s = site.door_flow_per_s(routes.approach_width_m(exit.id)).min(most_per_s);
        shut_for_s + queues.ahead(way.goal, way.total_m()) / flow_per_s
    });
    // The queue at an exit may outlast those at all the stairs, which should still be shared out.
    walk_s.max(by_the_connector_s).max(at_the_exit_s) + WALK_WEIGHT * walk_s.max(by_the_connector_s)
}
