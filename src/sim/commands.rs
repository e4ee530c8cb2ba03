//! The only way to change a running simulation.

use bevy::ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::doors::DoorState;
use super::exits::{ExitState, Order};
use super::{DoorId, ExitId};

/// A change to a running simulation. It takes effect at the start of the next step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Command {
    /// Closes an exit, whatever its timetable says. The news travels as the scene describes.
    CloseExit(ExitId),
    /// Opens an exit that has seats left, whatever its timetable says. Everyone hears at once.
    OpenExit(ExitId),
    /// Shuts an inner door as soon as nobody is in the doorway, whatever its timetable says.
    ShutDoor(DoorId),
    /// Opens an inner door, whatever its timetable says.
    OpenDoor(DoorId),
}

/// A command and the step in which it took effect. A scene and these reproduce a run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LoggedCommand {
    /// The number of steps taken before it.
    pub tick: u64,
    /// What was done.
    pub command: Command,
}

#[derive(Resource, Debug, Default)]
pub(super) struct CommandLog {
    pub waiting: Vec<Command>,
    pub applied: Vec<LoggedCommand>,
}

pub(super) fn apply_commands(
    mut log: ResMut<CommandLog>,
    clock: Res<Clock>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
    mut doors: Query<(&DoorId, &mut DoorState)>,
) {
    let CommandLog { waiting, applied } = &mut *log;
    for command in waiting.drain(..) {
        let order = Some(if matches!(command, Command::OpenExit(_) | Command::OpenDoor(_)) {
            Order::Open
        } else {
            Order::Shut
        });
        match command {
            Command::CloseExit(target) | Command::OpenExit(target) => {
                exits.iter_mut().filter(|(exit, _)| **exit == target).for_each(|(_, mut state)| state.order = order);
            }
            Command::ShutDoor(target) | Command::OpenDoor(target) => {
                doors.iter_mut().filter(|(door, _)| **door == target).for_each(|(_, mut state)| state.order = order);
            }
        }
        applied.push(LoggedCommand { tick: clock.tick, command });
    }
}
