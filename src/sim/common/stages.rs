//! The parts of a step, and how a model, a connector or an environment adds its own to a run.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::ScheduleConfigs;
use bevy::ecs::system::ScheduleSystem;

use super::copy::empty_world;

/// The stages of a step, in their order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Commands that are due take effect.
    Commands,
    /// Fires burn, and heat and smoke spread.
    Fire,
    /// Exits and doors open and close, and hazards strike.
    Exits,
    /// People learn of exits, closures and fires.
    News,
    /// Each person is given a heading and a speed.
    RouteChoice,
    /// Ends by advancing the clock: the stages before it see the step's start, those after it its end.
    Movement,
    /// People leave by exits, and board connectors that take them out of sight.
    Departures,
    /// People enter the scene, and come out of those connectors.
    Entries,
    /// Pressure injures, and the run is found to be over or not.
    Measurements,
}

/// The places in a step that take the systems of kinds, in their order. `run/schedule.rs` has what lies between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// In no step, but once the first people have entered.
    Started,
    /// Before all stages.
    First,
    /// Only in a step with commands, after parameters have been tuned.
    Commands,
    /// In the steps in which fires burn, before they do and after.
    BeforeBurning,
    AfterBurning,
    /// Barriers go up and come down. This and the next also run once at the start.
    Barriers,
    /// The walls and the routes have followed them.
    AfterWalls,
    /// Before people choose their ways.
    Perception,
    /// They have a way, but no heading yet.
    BeforeHeadings,
    /// Changes to intents.
    Steering,
    /// Headings are final, and people stop or slow down for what lies ahead.
    Halting,
    /// Intents become positions and velocities.
    Movement,
    /// Those who have arrived at a gate are known.
    Boarding,
    /// Before the run is found to be over or not, and so also at the start.
    Termination,
    /// In no step, but in each round of a fire that is followed without its people.
    Deserted,
}

pub(crate) type Systems = ScheduleConfigs<ScheduleSystem>;
type Start = Box<dyn FnOnce(&mut World)>;

/// What kinds add to a run, as plugins do to an `App`.
#[derive(Default)]
pub(crate) struct RunBuilder {
    registrations: Vec<fn(&mut World)>,
    starts: Vec<Start>,
    systems: Vec<(Slot, Systems)>,
}

impl RunBuilder {
    /// They run after those that were added to the slot before.
    pub fn add_systems<M>(&mut self, slot: Slot, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) -> &mut Self {
        self.systems.push((slot, systems.into_configs()));
        self
    }

    /// Spawns state when a run starts. A copy of a run has that already.
    pub fn on_start(&mut self, start: impl FnOnce(&mut World) + 'static) -> &mut Self {
        self.starts.push(Box::new(start));
        self
    }

    /// Gives every entity that gets a `T` an `R` too.
    pub fn require<T: Component, R: Component + Default>(&mut self) -> &mut Self {
        self.registrations.push(World::register_required_components::<T, R>);
        self
    }

    pub fn empty_world(&self) -> World {
        let mut world = empty_world();
        self.registrations.iter().for_each(|register| register(&mut world));
        world
    }

    pub fn start(&mut self, world: &mut World) {
        self.starts.drain(..).for_each(|start| start(world));
    }

    pub fn has_systems_in(&self, slot: Slot) -> bool {
        self.systems.iter().any(|(own, _)| *own == slot)
    }

    pub fn take(&mut self, slot: Slot) -> Chain {
        Chain(self.systems.extract_if(.., |(own, _)| *own == slot).map(|(_, systems)| systems).collect())
    }
}

/// Systems that run one after another. There may be none.
#[derive(Default)]
#[must_use]
pub(crate) struct Chain(Vec<Systems>);

impl Chain {
    pub fn then<M>(self, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) -> Self {
        self.when(true, systems)
    }

    pub fn when<M>(mut self, are_needed: bool, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) -> Self {
        self.0.extend(are_needed.then(|| systems.chain()));
        self
    }

    pub fn then_all(mut self, later: Self) -> Self {
        self.0.extend(later.0);
        self
    }

    /// The condition is asked once for all.
    pub fn run_if<M>(self, condition: impl SystemCondition<M>) -> Self {
        Self(Vec::from_iter(self.into_systems().map(|systems| systems.run_if(condition))))
    }

    pub fn into_systems(self) -> Option<Systems> {
        self.0.into_iter().reduce(|earlier, later| (earlier, later).chain())
    }
}
