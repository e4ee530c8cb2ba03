//! Connectors: what joins one part of a building to another.
//!
//! A kind adds gates with a `Connector` to the building, which tell routes who may pass, where to, and at what cost.
//! Routes, seams, smoke and coming out of a shaft then need nothing more of it.

mod door;
mod escalator;
mod lift;
mod stair;
mod stairwell;
mod transit;

use std::any::Any;

use crate::geometry::Region;
use crate::scene::{Layout, Problem};
use crate::sim::building::Building;
use crate::sim::common::RunBuilder;
use crate::sim::site::Site;

pub(crate) use door::{Doors, Leaves};
pub(crate) use escalator::Escalators;
pub(crate) use lift::{Cars, LiftFrame, LiftSite, Lifts, VisitorRide};
pub(crate) use stair::Stairs;
pub(crate) use stairwell::{StairwellSite, Stairwells};
pub(crate) use transit::{Conveyance, InTransit, alight, cross_seams};

/// A kind of connector, with all of its kind on one site.
pub(crate) trait ConnectorKind: Any + Send + Sync {
    /// The ground of a floor on to which people come by it. That tells the inside of an exit door from the outside.
    fn landings(&self, _layout: &Layout, _floor: usize) -> Vec<Region> {
        Vec::new()
    }

    /// Adds its layers and gates. The building has its floors and exits by then.
    fn build(&mut self, _layout: &mut Layout, _building: &mut Building) {}

    /// Adds its systems and state to a run.
    fn plugin(&self, _run: &mut RunBuilder) {}

    /// What cannot be used as it is drawn.
    fn warnings(&self, _site: &Site) -> Vec<Problem> {
        Vec::new()
    }
}
