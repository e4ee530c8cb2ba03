//! The fire of a run that has ended, followed on without its people.

use bevy::ecs::prelude::*;

use super::probing::{all, fires_in};
use super::schedule;
use super::simulation::Simulation;
use crate::sim::common::{Clock, Event, Events};
use crate::sim::environment::{Atmosphere, FireFrame, FireState, ROUND_S};
use crate::sim::site::Site;

/// A copy of a run in which only the fire, the doors and the exits go on. It burns as it would have with people.
pub(crate) struct FireOnlyRun {
    world: World,
    schedule: Schedule,
    last_tick: u64,
}

impl FireOnlyRun {
    /// `None` if the run has no fire or smoke, or has followed them for long enough.
    pub fn after(simulation: &Simulation) -> Option<Self> {
        let fires_s = all::<&FireState>(&simulation.world).into_iter().map(|fire| fire.start_s);
        let until_s = simulation.air()?.followed_until_s(simulation.site().scene(), fires_s)?;
        let clock = simulation.world.resource::<Clock>();
        let last_tick = clock.first_tick_at(until_s);
        (clock.tick < last_tick).then(|| Self {
            world: simulation.copy_of_world(),
            schedule: schedule::fire_only(&simulation.world, &mut simulation.site().plugins()),
            last_tick,
        })
    }

    pub fn is_over(&self) -> bool {
        self.clock().tick >= self.last_tick
    }

    /// Goes on to when the fields next advance. While the air is steady, goes on to when fire or smoke next starts.
    pub fn step(&mut self) {
        let clock = self.clock();
        let every = clock.ticks_in(ROUND_S);
        self.world.resource_mut::<Events>().0.clear();
        let steady_until = self.steady_until_s().map_or(0, |until_s| clock.first_tick_at(until_s));
        // Doors catch up with their timetables in one step, and the air with the doors in the next.
        let next_tick =
            (clock.tick + 1).next_multiple_of(every).max(steady_until.saturating_sub(2 * every) / every * every);
        if clock.every(ROUND_S) {
            self.schedule.run(&mut self.world);
            self.world.clear_trackers();
        }
        self.world.resource_mut::<Clock>().tick = next_tick.min(self.last_tick);
    }

    /// `None` while the air or a dose in it changes.
    fn steady_until_s(&self) -> Option<f64> {
        let until_s = self.air().steady_until_s(self.time_s())?;
        let fires = all::<&FireState>(&self.world).into_iter().filter(|fire| !fire.is_out);
        Some(fires.map(|fire| fire.start_s).fold(until_s, f64::min))
    }

    fn clock(&self) -> Clock {
        *self.world.resource()
    }

    pub fn time_s(&self) -> f64 {
        self.clock().now_s()
    }

    pub fn site(&self) -> &Site {
        self.world.resource()
    }

    pub fn air(&self) -> &Atmosphere {
        self.world.resource()
    }

    /// What happened in the last step.
    pub fn events(&self) -> &[Event] {
        &self.world.resource::<Events>().0
    }

    /// The fires that have started, in the order of their ids.
    pub fn fires(&self) -> Vec<FireFrame> {
        fires_in(&self.world)
    }
}
