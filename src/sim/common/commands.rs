//! The only way to change a running simulation.

use std::ops::RangeInclusive;

use bevy::ecs::prelude::*;
use bevy::ecs::system::SystemParam;
use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::copy::copied;
use super::ids::{DoorId, ExitId, FloorId, Footing, LiftId, StairId};
use crate::scene::{Growth, Point, Tuning};

/// A change to a running simulation. It takes effect at the start of the next step.
///
/// One that names nothing on the site, or a point off it, does nothing.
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
    /// Takes a lift out of service. It brings those who are in it first.
    StopLift(LiftId),
    /// Puts a lift back into service, until smoke at one of its landings takes it out again.
    StartLift(LiftId),
    /// Stops an escalator for good. Once those on it are off, it is a stair.
    StopEscalator(StairId),
    /// Starts a fire, unless the run is at its limit of fires.
    StartFire {
        /// On which floor.
        floor: FloorId,
        /// In the scene's coordinates.
        at: Point,
        /// How fast it grows.
        growth: Growth,
    },
    /// Turns a circle into an obstacle, as a static hazard does.
    Block {
        /// On which floor.
        floor: FloorId,
        /// Its centre, in the scene's coordinates.
        at: Point,
        /// From 0.1 to 100.
        radius_m: f64,
    },
    /// Puts a body there that the crowd avoids, until it is moved again or removed. Only the window sends it.
    #[non_exhaustive]
    MoveVisitor {
        /// What it stands on.
        footing: Footing,
        /// In plan coordinates.
        position: [f32; 2],
        /// In m/s.
        velocity: [f32; 2],
        /// The heading and the pitch, in radians. The run takes no notice; it is for showing the walk again.
        gaze: [f32; 2],
    },
    /// Has that body wait for the lift that it stands at, and ride in it.
    CallLift(LiftId),
    /// Takes that body away.
    RemoveVisitor,
    /// From now on fire and smoke harm that body, and the run waits for it to get out or fail. Only the window sends it.
    #[non_exhaustive]
    StartDrill {
        /// The time allowed, from the alarm.
        limit_s: f64,
    },
    /// In a drill, has that body crouch or stand.
    CrouchVisitor(bool),
    /// With the alarm, or at once after it: everyone within 10 m on that floor learns every exit, and sets off within seconds.
    Announce {
        /// On which floor.
        floor: FloorId,
        /// In the scene's coordinates.
        at: Point,
    },
    /// Changes parameters, unless one of them is out of its range. See [`Tuning::needs_a_restart`] for those that stay.
    Tune(Tuning),
}

impl Command {
    pub(crate) const BLOCK_RADIUS_M: RangeInclusive<f64> = 0.1..=100.0;
}

/// A command and the step in which it took effect. A scene and these reproduce a run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct LoggedCommand {
    /// The number of steps taken before it.
    pub tick: u64,
    /// What was done.
    pub command: Command,
}

/// The commands that have taken effect and those that are yet to, in the order of their ticks.
#[derive(Resource, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct CommandLog(pub Vec<LoggedCommand>);

impl CommandLog {
    pub fn before(&self, tick: u64) -> &[LoggedCommand] {
        &self.0[..self.0.partition_point(|logged| logged.tick < tick)]
    }

    pub fn due_at(&self, tick: u64) -> impl Iterator<Item = Command> {
        let later = &self.0[self.before(tick).len()..];
        later.iter().take_while(move |logged| logged.tick == tick).map(|logged| logged.command)
    }

    /// It comes after the others of its tick.
    pub fn add(&mut self, logged: LoggedCommand) {
        self.0.insert(self.0.partition_point(|other| other.tick <= logged.tick), logged);
    }
}

/// The commands that take effect in this step.
#[derive(SystemParam)]
pub(crate) struct DueCommands<'w> {
    log: Res<'w, CommandLog>,
    clock: Res<'w, Clock>,
}

impl DueCommands<'_> {
    pub fn iter(&self) -> impl Iterator<Item = Command> {
        self.log.due_at(self.clock.tick)
    }
}

/// A command that overrules a timetable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Commanded {
    Open,
    Shut,
}
