//! Which exit each person makes for, and which way that lies.
//!
//! A route field leads to one gate of one layer, and a small table joins the gates of all layers.
//! Closing an exit changes what people choose, never a field. Those who know of a fire have fields that go round it.

mod cells;
mod choice;
mod danger;
mod detour;
mod field;
mod heading;
mod headway;
mod judge;
mod lattice;
mod layer_routes;
mod onward;
mod queues;
mod route;
mod routes;
mod sizes;
mod standpoint;
#[cfg(feature = "view")]
mod trace;

pub(crate) use cells::{CELL_M, CellRoutes};
pub(super) use choice::choose_ways;
pub(crate) use danger::DangerSpot;
pub(super) use detour::weigh_detours;
pub(crate) use field::Guidance;
pub(super) use heading::{keep_circling, set_headings};
pub(crate) use route::Route;
pub(crate) use routes::{Ability, Routes};
#[cfg(feature = "view")]
pub(super) use trace::route_of;
