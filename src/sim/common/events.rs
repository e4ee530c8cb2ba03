//! What happened during a step.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use serde::Serialize;

use super::clock::Clock;
use super::copy::copied;
use super::ids::{DoorId, ExitId, FireId, FloorId, LiftId, PersonId, PlaceId};

/// Something that happened, and when.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// Simulated seconds since the start.
    pub time_s: f64,
    /// What it was.
    pub what: Happening,
}

/// The kinds of [`struct@Event`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields are named by their types and units")]
pub enum Happening {
    /// A person was placed in the scene. [`crate::sim::Site::profile_name`] names the profile.
    #[non_exhaustive]
    Entered { person: PersonId, profile: u16, radius_m: f32, desired_speed_m_s: f32, sets_off_s: f64 },
    /// A person noticed flames, smoke, staff or others leaving, and will set off sooner than they would have.
    #[non_exhaustive]
    Alerted { person: PersonId, sets_off_s: f64 },
    /// A person gave up one way out for another that promised to be quicker or shorter.
    #[non_exhaustive]
    ChangedMind { person: PersonId, exit: ExitId },
    /// A person got to the place that they were making for.
    #[non_exhaustive]
    Arrived { person: PersonId, place: PlaceId },
    /// A person left by an exit, from that point of the plan, and with that fractional effective dose (FED).
    #[non_exhaustive]
    Left { person: PersonId, exit: ExitId, position: Vec2, dose: f32 },
    /// A person went down, and is an obstacle from now on.
    #[non_exhaustive]
    Injured { person: PersonId, harm: Harm },
    /// An exit began to let people out.
    #[non_exhaustive]
    ExitOpened { exit: ExitId },
    /// An exit stopped letting people out.
    #[non_exhaustive]
    ExitClosed { exit: ExitId, why: Closure },
    /// An inner door was unlocked or locked.
    #[non_exhaustive]
    DoorMoved { door: DoorId, is_open: bool },
    /// A lift went out of service, or back into it.
    #[non_exhaustive]
    LiftService { lift: LiftId, is_in_service: bool },
    /// A fire broke out.
    #[non_exhaustive]
    FireStarted { fire: FireId },
    /// The smoke of a fire grew hot enough to light the floor under it, for the first time.
    #[non_exhaustive]
    Flashover { fire: FireId },
    /// A sprinkler opened over a fire, which grows no more.
    #[non_exhaustive]
    SprinklerOpened { fire: FireId },
    /// A detector or a sprinkler raised the alarm.
    AlarmRaised,
    /// The visitor of a drill got out by this exit, or failed. The dose is their FED.
    #[non_exhaustive]
    DrillEnded { exit: Option<ExitId>, dose: f32 },
    /// A fire had nothing left to burn.
    #[non_exhaustive]
    FireOut { fire: FireId },
    /// A static hazard struck.
    #[non_exhaustive]
    AreaBlocked { floor: FloorId },
}

/// The events of the current step, in order.
#[derive(Resource, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Events(pub Vec<Event>);

impl Events {
    pub fn record(&mut self, clock: &Clock, what: Happening) {
        self.0.push(Event { time_s: clock.now_s(), what });
    }
}

/// Why an exit closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Closure {
    /// Its seats are taken.
    Full,
    /// Its closing time came.
    Timetable,
    /// A [`crate::sim::Command`] closed it.
    Command,
    /// A fire reached it. No command opens it again.
    Fire,
    /// It is a boat on the high side, and the ship heels too far to lower it.
    Heel,
}

/// What brought someone down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Harm {
    /// Crowd pressure.
    Crush,
    /// The dose of gases.
    Smoke,
    /// The dose of hot air and radiation.
    Heat,
    /// A static hazard.
    Hazard,
}
