//! Lifts and escalators at the time shown, and what the user can do to them.

use bevy::prelude::*;

use super::Playback;
use crate::sim::{Command, LiftFrame, LiftId, StairSite};

impl Playback {
    pub(crate) fn lift(&self, lift: LiftId) -> LiftFrame {
        let (frame, car) = (self.frame(), self.frame().lifts[lift.index()]);
        let early_s = (frame.time_s - self.shown_s()).max(0.0) as f32;
        LiftFrame { elevation_m: car.elevation_m - car.climb_m_s * early_s, ..car }
    }

    /// Of a stair's steps, in the plan.
    pub(crate) fn belt_velocity(&self, stair: &StairSite) -> Vec2 {
        let (flight, belt) =
            (stair.flights[0], stair.belt.filter(|_| self.frame().running_escalators.contains(&stair.id)));
        let upward = flight.centre_line.span().extend(flight.high_m - flight.low_m).normalize().xy();
        belt.map_or(Vec2::ZERO, |belt| upward * if belt.is_upward { belt.speed_m_s } else { -belt.speed_m_s })
    }

    /// Takes the lift out of service, or puts it back.
    pub(crate) fn toggle_lift(&mut self, lift: LiftId) {
        self.send(if self.lift(lift).is_in_service { Command::StopLift(lift) } else { Command::StartLift(lift) });
    }
}
