//! What people know of the ways out, which one each takes, and in which direction that lies.

mod choice;
mod detours;
mod fallen;
mod fields;
mod fires;
mod heading;
mod jams;
mod knowledge;
mod locks;
mod lost;
mod news;
mod plan;
mod planners;
mod queues;
mod route;
mod side_rooms;
mod smoke;
mod wayfinding;

pub(crate) use choice::{choose_ways, rebuild_walls};
pub(crate) use detours::{Deterrent, Detours};
pub(crate) use fallen::{Fallen, see_the_fallen};
pub(crate) use fields::{
    Ability, CellRoutes, FieldSampler, Guidance, NodeSpacing, Routes, WallPenalty, Wanted, Waypoint,
};
pub(crate) use fires::{Rerouting, reroute, review_routes, round_all_fires, see_fires};
pub(crate) use heading::{keep_circling, set_headings};
pub(crate) use jams::steer_round_jams;
pub(crate) use knowledge::{CommonKnowledge, Knowledge, KnownFires};
pub(crate) use locks::{GateState, GateStates, Service, find_locks, wait_at_shut_gates};
pub(crate) use lost::search_for_exits;
pub(crate) use news::{announce, circle_radius_m, pass_the_word, see_closed_exits, widen_circles};
pub(crate) use plan::{Plan, follow_plans};
#[cfg(test)]
pub(crate) use planners::{Choice, ExitChoice};
pub(crate) use planners::{Nearest, Planner, Quickest};
pub(crate) use route::Route;
pub(crate) use smoke::look_for_smoke;
pub(crate) use wayfinding::learn_exits;
