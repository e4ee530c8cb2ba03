//! What can be asked of a simulation beyond its frame: fires, fields, walls, and one person's plans.

use bevy::ecs::prelude::*;
use bevy::ecs::query::ReadOnlyQueryData;
use bevy::math::{Vec2, Vec3};

use super::blockages::Hazard;
use super::exits::ExitState;
use super::fire::{Air, Blaze, Burning, BurntOut};
use super::navigation::{Route, Routes, trace};
use super::news::{CommonKnowledge, Heard};
use super::person::{Position, Traits};
use super::{
    Activity, CellChance, Closure, ExitId, ExitStatus, FieldMap, FireFrame, FireId, Flame, FloorId, FloorSite, Footing,
    Footprint, Forces, Frame, LayerId, PersonId, Quantity, Simulation, doors, movement,
};
use crate::geometry::{Region, Segment, Walls};
use crate::scene::Role;

/// Every entity that has these components.
pub(super) fn all<D: ReadOnlyQueryData + bevy::ecs::query::ReleaseStateQueryData>(
    world: &World,
) -> Vec<D::Item<'_, 'static>> {
    world.try_query::<D>().map_or_else(Vec::new, |mut query| query.iter(world).map(D::release_state).collect())
}

/// What one person knows of the ways out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Knowledge {
    /// The exits that they know of, and have a way to.
    pub exits: Vec<ExitId>,
    /// The exits that they know to have closed.
    pub closed: Vec<ExitId>,
}

impl Simulation {
    /// The fires that have started, in the order of their ids.
    pub fn fires(&self) -> Vec<FireFrame> {
        let started = all::<(&FireId, &Blaze)>(&self.world).into_iter().filter(|(_, blaze)| blaze.has_started);
        started.map(|(&id, blaze)| blaze.frame(id)).collect()
    }

    /// The floor that burns or has burnt.
    pub fn flames(&self) -> Vec<Flame> {
        let Some(air) = self.air() else { return Vec::new() };
        let burning = all::<&Burning>(&self.world).into_iter().map(|burning| (burning.cell, Some(burning)));
        let burnt = all::<&BurntOut>(&self.world).into_iter().map(|burnt| (burnt.0, None));
        burning.chain(burnt).map(|(cell, burning)| Flame::on(cell, burning, air, self.site())).collect()
    }

    /// Counts the steps in which flames and smoke can change.
    pub fn fire_rounds(&self) -> u64 {
        super::fire::rounds(self.world.resource())
    }

    /// The static hazards that have struck.
    pub fn blocked_areas(&self) -> Vec<&Footprint> {
        let hazards = all::<(&Hazard, &Footprint)>(&self.world).into_iter();
        hazards.filter(|(hazard, _)| hazard.has_struck).map(|(_, footprint)| footprint).collect()
    }

    /// How many of the stranded would have a way out but for fires and hazards.
    pub fn cut_off(&self) -> u32 {
        if self.air().is_none() && self.blocked_areas().is_empty() {
            return 0;
        }
        let is_usable = |(_, state): &(&ExitId, &ExitState)| !matches!(state.status, ExitStatus::Closed(why) if why != Closure::Fire);
        let usable =
            all::<(&ExitId, &ExitState)>(&self.world).into_iter().filter(is_usable).map(|(&exit, _)| exit).collect();
        let Frame { people, shut_doors, .. } = self.frame();
        // With the doors as they stand, and without the hazards.
        let mut routes = self.world.resource::<Routes>().clone();
        if !self.blocked_areas().is_empty() && people.iter().any(|person| person.activity == Activity::Stranded) {
            let shut = || shut_doors.iter().map(|door| &self.site().doors()[door.index()]);
            let leaves_on = |floor: &FloorSite| {
                let leaves: Vec<Region> = shut().filter(|door| door.floor == floor.id).map(doors::leaf).collect();
                (!leaves.is_empty()).then(|| (floor.id.into(), Region::union_of(&leaves)))
            };
            routes = self.site().routes().clone();
            routes.set_blocked(&self.site().floors().iter().filter_map(leaves_on).collect::<Vec<_>>());
        }
        let stranded =
            people.iter().filter(|person| person.activity == Activity::Stranded && person.role != Role::Responder);
        let had_a_way = stranded.filter(|person| {
            let ability = routes.ability(person.radius_m, person.uses_stairs);
            !routes.standpoint(person.footing.into(), person.position, ability).exits().within(usable).is_empty()
        });
        had_a_way.count() as u32
    }

    /// A quantity over one floor; `None` if the run has no such thing.
    pub fn map(&self, floor: FloorId, quantity: Quantity) -> Option<FieldMap> {
        FieldMap::capture(&self.world, floor, quantity)
    }

    /// The thickness of the smoke at a point, in 1/m.
    pub fn extinction_at(&self, footing: Footing, point: Vec2) -> f32 {
        let at = |air: &Air| Some(air.conditions(air.cell_at(footing.into(), point)?).extinction_per_m);
        self.air().and_then(at).unwrap_or(0.0)
    }

    /// The walls within a distance of up to 3 m, and perhaps a few more, each with the floor on its left.
    /// Furniture, shut doors and hazards are walls too.
    pub fn walls_near(&self, footing: Footing, point: Vec2, reach_m: f32) -> impl Iterator<Item = Segment> {
        let walls = self.world.resource::<Routes>().walls(footing.into());
        walls.near(point, reach_m.min(Walls::REACH_M)).map(|wall| wall.segment)
    }

    /// The way that a person means to take, as points of the plan with their heights.
    pub fn route_of(&self, person: PersonId) -> Vec<Vec3> {
        let Some(mut people) = self.world.try_query::<(&PersonId, &LayerId, &Position, &Traits, &Route)>() else {
            return Vec::new();
        };
        people.iter(&self.world).find(|(id, ..)| **id == person).map_or_else(
            Vec::new,
            |(_, &layer, position, traits, route)| {
                trace(self.site(), self.world.resource(), (layer, position.0), traits.ability, route)
            },
        )
    }

    /// `None` for someone who is not in the scene.
    pub fn knowledge_of(&self, person: PersonId) -> Option<Knowledge> {
        let (_, route, heard) =
            all::<(&PersonId, &Route, &Heard)>(&self.world).into_iter().find(|(id, ..)| **id == person)?;
        let closed = self.world.resource::<CommonKnowledge>().with(heard).closed;
        Some(Knowledge {
            exits: route.reachable.without(route.unknown).iter().collect(),
            closed: closed.iter().collect(),
        })
    }

    /// Under the social force models: what pushes a person now. `None` for someone who is not on a floor or a stair.
    pub fn forces_on(&self, person: PersonId) -> Option<Forces> {
        movement::forces_on(&self.world, person)
    }

    /// Under the floor field: the cells that a person would pick from if it were their turn now, their own first.
    /// Empty for someone who is not going anywhere.
    pub fn cell_chances(&self, person: PersonId) -> Vec<CellChance> {
        movement::cell_chances(&self.world, person)
    }

    /// Under the graph flow: how many are in each node.
    pub fn flow(&self) -> Option<movement::FlowFrame> {
        movement::flow_frame(&self.world)
    }

    /// `None` until the run has fire or smoke.
    pub(crate) fn air(&self) -> Option<&Air> {
        self.world.get_resource()
    }
}
