//! Lifts. Each has a gate and a queue of its own on every floor that it serves, and one car that answers their calls.

mod car;
mod lobby;
mod service;
mod shaft;
mod waits;

use bevy::ecs::prelude::*;

use super::ConnectorKind;
use crate::geometry::Region;
use crate::scene::Layout;
use crate::sim::building::Building;
use crate::sim::common::{LiftId, RunBuilder, Slot};
use crate::sim::site::Site;

pub(crate) use car::{Cars, LiftFrame, VisitorRide};
pub(crate) use shaft::LiftSite;

#[derive(Default)]
pub(crate) struct Lifts(Vec<LiftSite>);

impl Site {
    /// In the order of their ids.
    pub(crate) fn lifts(&self) -> &[LiftSite] {
        self.connectors_of::<Lifts>().map_or(&[], |lifts| &lifts.0)
    }
}

impl ConnectorKind for Lifts {
    fn landings(&self, layout: &Layout, floor: usize) -> Vec<Region> {
        layout.lifts.iter().filter(|lift| lift.stops[0] == floor).map(|lift| lift.before_the_door(1.0)).collect()
    }

    fn build(&mut self, layout: &mut Layout, building: &mut Building) {
        self.0.extend(layout.lifts.drain(..).zip(0..).map(|(lift, id)| LiftSite::new(LiftId(id), lift, building)));
    }

    fn plugin(&self, run: &mut RunBuilder) {
        if self.0.is_empty() {
            return;
        }
        let cars = Cars::at_rest(&self.0);
        run.on_start(|world| {
            world.insert_resource(cars);
            world.init_resource::<lobby::Lobbies>();
        })
        .add_systems(Slot::Commands, service::command_lifts)
        .add_systems(Slot::Barriers, service::take_out_of_service)
        .add_systems(Slot::Perception, waits::estimate_waits)
        .add_systems(Slot::Halting, (lobby::line_up, service::hold_the_queues).chain())
        .add_systems(Slot::Boarding, car::run_cars)
        .add_systems(Slot::Termination, service::await_cars);
    }
}
