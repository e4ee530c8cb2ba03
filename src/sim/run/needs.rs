//! What can happen in a run. A step leaves out the systems that would have nothing to do: in a small scene, they would
//! take longer to set up and to pass over than the people take to move.

use bevy::ecs::prelude::*;

use super::own_systems::OwnSystems;
use crate::sim::building::CrowdSite;
use crate::sim::common::{CommandLog, RunBuilder, Slot};
use crate::sim::environment::Atmosphere;
use crate::sim::site::Site;

/// A command or a user's system can bring about anything, so from the first on, only the plan decides.
pub(super) struct Needs {
    pub commands: bool,
    /// Fire or smoke.
    pub air: bool,
    /// Walls or gates that change.
    pub barriers: bool,
    /// Anything that people may get to know of.
    pub news: bool,
    pub casualties: bool,
    pub portals: bool,
    pub seams: bool,
    pub shafts: bool,
    pub seats: bool,
    /// People who know only some exits, or follow others.
    pub wayfinding: bool,
    pub agendas: bool,
    pub wheelchairs: bool,
    pub groups: bool,
    pub excitement: bool,
    pub circling: bool,
}

impl Needs {
    pub fn is_commanded(world: &World) -> bool {
        !world.resource::<CommandLog>().0.is_empty() || world.contains_resource::<OwnSystems>()
    }

    /// `run` must still have all its systems.
    pub fn of(world: &World, run: &RunBuilder) -> Self {
        let (site, commands) = (world.resource::<Site>(), Self::is_commanded(world));
        let (scene, building) = (site.scene(), site.building());
        let any_crowd = |holds: &dyn Fn(&CrowdSite) -> bool| commands || site.crowds().iter().any(holds);
        let air = commands || world.contains_resource::<Atmosphere>();
        let hazards = air || !building.incidents.hazards.is_empty();
        let barriers = hazards || run.has_systems_in(Slot::Barriers);
        let wheelchairs =
            any_crowd(&|crowd| crowd.description.evacuation_chairs || crowd.kinds.iter().any(|kind| !kind.uses_stairs));
        let groups = scene.helping.share > 0.0
            || any_crowd(&|crowd| crowd.description.group.is_some() || crowd.description.group_size.is_some());
        Self {
            commands,
            air,
            barriers,
            news: barriers || site.exits().iter().any(|exit| exit.closes_s.is_some() || exit.capacity.is_some()),
            casualties: hazards || scene.crush.injuries,
            portals: building.gates.len() > building.goals(),
            seams: building.layers.iter().any(|layer| !layer.seams.is_empty()),
            shafts: building.gates.iter().any(|gate| gate.shaft().is_some()),
            seats: site.floors().iter().any(|it| !it.seating.seats.is_empty() || !it.seating.seatways.is_empty()),
            wayfinding: any_crowd(&|crowd| crowd.knows.is_some() || crowd.description.herding > 0.0),
            agendas: wheelchairs || groups || !building.places.is_empty(),
            wheelchairs,
            groups,
            excitement: any_crowd(&|crowd| scene.excitement.reaches(&crowd.description)),
            circling: any_crowd(&|crowd| crowd.direction.is_some()),
        }
    }
}
