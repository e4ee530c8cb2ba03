//! What people know of the ways out, which one each takes, and in which direction that lies.

mod choice;
mod fields;
mod fires;
mod heading;
mod knowledge;
mod news;
mod planners;
mod queues;
mod route;
mod wayfinding;

pub(crate) use choice::{choose_ways, rebuild_walls};
pub(crate) use fields::{Ability, CellRoutes, Guidance, NodeSpacing, Routes, WallPenalty, Waypoint};
pub(crate) use fires::{Rerouting, reroute, see_fires};
pub(crate) use heading::{keep_circling, set_headings};
pub(crate) use knowledge::{CommonKnowledge, Knowledge, KnownFires};
pub(crate) use news::{announce, circle_radius_m, pass_the_word, see_closed_exits, widen_circles};
pub(crate) use planners::{Nearest, Planner, Quickest};
pub(crate) use route::Route;
pub(crate) use wayfinding::learn_exits;
#[cfg(test)]
pub(crate) use {fields::Way, planners::ExitChoice};
