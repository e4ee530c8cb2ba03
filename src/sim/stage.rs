//! The parts of a step.

use bevy::ecs::prelude::*;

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
    /// People leave by exits, and enter stairwells.
    Departures,
    /// People enter the scene, and leave stairwells.
    Entries,
    /// Pressure injures, and the run is found to be over or not.
    Measurements,
}
