//! What the window asks of a simulation beyond its frame: flames, fields, walls, and one person's plans.

use bevy::math::Vec2;

use super::fire::{Air, Burning, BurntOut};
use super::inspection::all;
use super::knowledge::{CommonKnowledge, Heard};
use super::movement::CellChance;
use super::route::Route;
use super::routes::Routes;
use super::{CellId, ExitId, FieldMap, FloorId, Footing, PersonId, Quantity, Simulation, Site, StairId, movement};
use crate::geometry::{Segment, Walls};

/// What one person knows of the ways out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub(crate) struct Knowledge {
    /// The exits that they know of, and have a way to.
    pub exits: Vec<ExitId>,
    /// The exits that they know to have closed.
    pub closed: Vec<ExitId>,
}

/// A square of floor that burns or has burnt.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Flame {
    /// The floor that it is on; on a stair, the nearer one.
    pub floor: FloorId,
    /// The stair that it is on.
    pub stair: Option<StairId>,
    /// Its centre, in plan coordinates.
    pub position: Vec2,
    /// The height of the ground.
    pub elevation_m: f32,
    /// Its side.
    pub cell_m: f32,
    /// Up to 1, for mean fuel at its full rate or more. It is 0 only when burnt out.
    pub intensity: f32,
}

impl Flame {
    fn on(cell: CellId, burning: Option<&Burning>, air: &Air, site: &Site) -> Self {
        let (cell, full_kw) = (air.tiling.cell(cell), site.scene().fire.burning_rate * air.cell_m2());
        let footing = cell.layer.into();
        Self {
            floor: site.floor_at(footing, cell.centre),
            stair: site.layer(cell.layer).stair,
            position: cell.centre,
            elevation_m: site.height_at(footing, cell.centre),
            cell_m: air.tiling.cell_m,
            intensity: burning.map_or(0.0, |burning| (burning.output_kw / full_kw).clamp(0.01, 1.0) as f32),
        }
    }
}

impl Simulation {
    /// The floor that burns or has burnt.
    pub(crate) fn flames(&self) -> Vec<Flame> {
        let Some(air) = self.air() else { return Vec::new() };
        let burning = all::<&Burning>(&self.world).into_iter().map(|burning| (burning.cell, Some(burning)));
        let burnt = all::<&BurntOut>(&self.world).into_iter().map(|burnt| (burnt.0, None));
        burning.chain(burnt).map(|(cell, burning)| Flame::on(cell, burning, air, self.site())).collect()
    }

    /// Counts the steps in which flames and smoke can change.
    #[cfg(feature = "view")]
    pub(crate) fn fire_rounds(&self) -> u64 {
        super::fire::rounds(self.world.resource())
    }

    /// A quantity over one floor; `None` if the run has no such thing.
    pub(crate) fn map(&self, floor: FloorId, quantity: Quantity) -> Option<FieldMap> {
        FieldMap::capture(&self.world, floor, quantity)
    }

    /// The thickness of the smoke at a point, in 1/m.
    pub(crate) fn extinction_at(&self, footing: Footing, point: Vec2) -> f32 {
        let at = |air: &Air| Some(air.conditions(air.cell_at(footing.into(), point)?).extinction_per_m);
        self.air().and_then(at).unwrap_or(0.0)
    }

    /// The walls within a distance of up to 3 m, and perhaps a few more, each with the floor on its left.
    /// Furniture, shut doors and hazards are walls too.
    pub(crate) fn walls_near(&self, footing: Footing, point: Vec2, reach_m: f32) -> impl Iterator<Item = Segment> {
        let walls = self.world.resource::<Routes>().walls(footing.into());
        walls.near(point, reach_m.min(Walls::REACH_M)).map(|wall| wall.segment)
    }

    /// The way that a person means to take, as points of the plan with their heights.
    #[cfg(feature = "view")]
    pub(crate) fn route_of(&self, person: PersonId) -> Vec<bevy::math::Vec3> {
        super::navigation::route_of(&self.world, person).unwrap_or_default()
    }

    /// `None` for someone who is not in the scene.
    pub(crate) fn knowledge_of(&self, person: PersonId) -> Option<Knowledge> {
        let (_, route, heard) =
            all::<(&PersonId, &Route, &Heard)>(&self.world).into_iter().find(|(id, ..)| **id == person)?;
        let closed = self.world.resource::<CommonKnowledge>().with(heard).closed;
        Some(Knowledge {
            exits: route.reachable.without(route.unknown).iter().collect(),
            closed: closed.iter().collect(),
        })
    }

    /// Under the floor field: the cells that a person would pick from if it were their turn now, their own first.
    /// Empty for someone who is not going anywhere.
    pub(crate) fn cell_chances(&self, person: PersonId) -> Vec<CellChance> {
        movement::cell_chances(&self.world, person)
    }
}
