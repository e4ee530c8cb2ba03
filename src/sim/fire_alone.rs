//! The fire of a run that has ended, followed on without its people.

use bevy::ecs::prelude::*;

use super::clock::Clock;
use super::events::Events;
use super::fire::{self, Air, Blaze};
use super::inspection::{all, fires_in};
use super::{Event, FireFrame, Simulation, Site, copy, schedule};

/// Time goes on by single steps for this long after smoke has appeared, so that whoever samples the air sees when.
const NOTICED_WITHIN_S: f64 = 3.0;

/// A copy of a run in which only the fire, the doors and the exits go on. It burns as it would have with people.
pub(crate) struct FireAlone {
    world: World,
    schedule: Schedule,
    last_tick: u64,
}

impl FireAlone {
    /// `None` if the run has no fire or smoke, or has followed them for long enough.
    pub fn after(simulation: &Simulation) -> Option<Self> {
        let fires = all::<&Blaze>(&simulation.world).into_iter();
        let until_s = fire::followed_until_s(simulation.site(), fires).filter(|_| simulation.air().is_some())?;
        let clock = simulation.world.resource::<Clock>();
        let last_tick = clock.first_tick_at(until_s);
        (clock.tick < last_tick).then(|| Self {
            world: copy::copy_of(&simulation.world),
            schedule: schedule::fire_alone(),
            last_tick,
        })
    }

    pub fn is_over(&self) -> bool {
        self.clock().tick >= self.last_tick
    }

    /// Goes on to when the fields next advance. While the air is steady, goes on to when fire or smoke next starts.
    pub fn step(&mut self) {
        let clock = self.clock();
        let every = clock.ticks_in(fire::STEP_S);
        self.world.resource_mut::<Events>().0.clear();
        let steady_until = self.steady_until_s().map_or(0, |until_s| clock.first_tick_at(until_s));
        // Doors catch up with their timetables in one step, and the air with the doors in the next.
        let next_tick =
            (clock.tick + 1).next_multiple_of(every).max(steady_until.saturating_sub(2 * every) / every * every);
        if clock.every(fire::STEP_S) {
            self.schedule.run(&mut self.world);
            self.world.clear_trackers();
        }
        self.world.resource_mut::<Clock>().tick = next_tick.min(self.last_tick);
    }

    /// `None` while the air or a dose in it changes.
    fn steady_until_s(&self) -> Option<f64> {
        let site = self.world.resource::<Site>();
        self.air().is_steady(site).then(|| {
            let fires = all::<&Blaze>(&self.world).into_iter().filter(|blaze| !blaze.is_out).map(|blaze| blaze.start_s);
            let smoke = site.fabric().incidents.smoke.iter().map(|smoke| smoke.start_s);
            fires
                .chain(smoke.filter(|start_s| start_s + NOTICED_WITHIN_S > self.time_s()))
                .fold(f64::INFINITY, f64::min)
        })
    }

    fn clock(&self) -> Clock {
        *self.world.resource()
    }

    pub fn time_s(&self) -> f64 {
        self.clock().now_s()
    }

    pub fn air(&self) -> &Air {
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
