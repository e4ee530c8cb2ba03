//! The only way to change a running simulation.

use bevy::ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::ExitId;
use super::clock::Clock;
use super::exits::{ExitState, Order};

/// A change to a running simulation. It takes effect at the start of the next step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Command {
    /// Closes an exit, whatever its timetable says. The news travels as the scene describes.
    CloseExit(ExitId),
    /// Opens an exit that has seats left, whatever its timetable says. Everyone hears at once.
    OpenExit(ExitId),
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
) {
    let CommandLog { waiting, applied } = &mut *log;
    for command in waiting.drain(..) {
        let (target, order) = match command {
            Command::CloseExit(exit) => (exit, Order::Shut),
            Command::OpenExit(exit) => (exit, Order::Open),
        };
        if let Some((_, mut state)) = exits.iter_mut().find(|(exit, _)| **exit == target) {
            state.order = Some(order);
        }
        applied.push(LoggedCommand { tick: clock.tick, command });
    }
}
