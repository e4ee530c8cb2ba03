//! Inner doors. One that is locked, by its timetable or a command, is a wall to bodies and a shut gate to routes.

mod leaves;

use bevy::ecs::prelude::*;

use super::ConnectorKind;
use crate::geometry::{Region, Segment};
use crate::scene::{Layout, Leaf};
use crate::sim::agents::Position;
use crate::sim::building::{Building, DoorSite, LiveWalls};
use crate::sim::common::{
    Clock, Command, Commanded, DoorId, DueCommands, Events, Happening, LayerId, RunBuilder, Slot, copied,
};
use crate::sim::navigation::{GateState, GateStates};
use crate::sim::run::Termination;
use crate::sim::site::Site;

const LEAF_M: f32 = 0.04;
/// A door waits while anyone's centre is this near to it.
const DOORWAY_M: f32 = 0.12;

pub(crate) use leaves::Leaves;

#[derive(Default)]
pub(crate) struct Doors {
    are_any: bool,
    have_leaves: bool,
}

impl ConnectorKind for Doors {
    fn build(&mut self, _: &mut Layout, building: &mut Building) {
        self.are_any = !building.doors.is_empty();
        self.have_leaves = building.doors.iter().any(|door| door.leaf != Leaf::Open);
    }

    fn plugin(&self, run: &mut RunBuilder) {
        if !self.are_any {
            return;
        }
        if self.have_leaves {
            leaves::plugin(run);
        }
        run.on_start(spawn_doors)
            .add_systems(Slot::Commands, command_doors)
            .add_systems(Slot::Barriers, move_doors)
            .add_systems(Slot::Termination, await_doors);
    }
}

#[derive(Component, Clone, Debug)]
#[component(on_add = copied::<Self>)]
struct DoorState {
    is_open: bool,
    order: Option<Commanded>,
}

impl DoorState {
    /// Whether it is shut and will open by itself. A time that falls within a step is past before the door moves.
    fn is_due_to_open(&self, door: &DoorSite, now_s: f64) -> bool {
        !self.is_open && door.opens_s.is_some_and(|opens_s| self.should_be_open(door, opens_s.max(now_s)))
    }

    fn should_be_open(&self, door: &DoorSite, now_s: f64) -> bool {
        let [has_opened, has_closed] = [door.opens_s, door.closes_s].map(|time_s| time_s.map(|time_s| now_s >= time_s));
        match self.order {
            Some(order) => order == Commanded::Open,
            None if door.closes_s.is_some() && door.closes_s < door.opens_s => {
                has_closed != Some(true) || has_opened == Some(true)
            }
            None => has_opened != Some(false) && has_closed != Some(true),
        }
    }
}

fn spawn_doors(world: &mut World) {
    let site = world.resource::<Site>().clone();
    world.spawn_batch(site.doors().iter().map(|door| (door.id, DoorState { is_open: true, order: None })));
}

fn command_doors(due: DueCommands, mut doors: Query<(&DoorId, &mut DoorState)>) {
    for command in due.iter() {
        let (target, order) = match command {
            Command::OpenDoor(door) => (door, Commanded::Open),
            Command::ShutDoor(door) => (door, Commanded::Shut),
            _ => continue,
        };
        doors.iter_mut().filter(|(door, _)| **door == target).for_each(|(_, mut state)| state.order = Some(order));
    }
}

fn await_doors(
    site: Res<Site>,
    clock: Res<Clock>,
    mut termination: ResMut<Termination>,
    doors: Query<(&DoorId, &DoorState)>,
) {
    termination.awaits_a_connector |=
        doors.iter().any(|(door, state)| state.is_due_to_open(&site.doors()[door.index()], clock.now_s()));
}

fn move_doors(
    site: Res<Site>,
    clock: Res<Clock>,
    mut walls: ResMut<LiveWalls>,
    (mut events, mut gates): (ResMut<Events>, ResMut<GateStates>),
    mut doors: Query<(&DoorId, &mut DoorState)>,
    people: Query<(&LayerId, &Position)>,
) {
    for (&id, mut state) in &mut doors {
        let door = &site.doors()[id.index()];
        let is_open = state.should_be_open(door, clock.now_s());
        let is_in_the_way = |layer: LayerId, position: &Position| {
            layer == door.floor.into() && door.line.distance_to(position.0) < DOORWAY_M
        };
        if is_open != state.is_open
            && (is_open || !people.iter().any(|(&layer, position)| is_in_the_way(layer, position)))
        {
            state.is_open = is_open;
            events.record(&clock, Happening::DoorMoved { door: id, is_open });
            match is_open {
                true => walls.unlock(id),
                false => walls.lock(door, leaf(door)),
            }
        }
        let shut = door
            .opens_s
            .filter(|_| state.is_due_to_open(door, clock.now_s()))
            .map_or(GateState::Locked, GateState::OpensAt);
        door.gates.iter().for_each(|&gate| gates.set(gate, if state.is_open { GateState::Open } else { shut }));
    }
}

/// It reaches a little into the posts, so that rounding leaves no gap.
fn leaf(door: &DoorSite) -> Region {
    let lap = door.line.span().normalize() * 0.01;
    Region::strip(Segment::new(door.line.start - lap, door.line.end + lap), LEAF_M)
}
