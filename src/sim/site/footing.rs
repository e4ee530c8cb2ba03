//! The ground under a point: its floor or stair, and its height.

use bevy::math::Vec2;

use super::Site;
use crate::scene::{Point, can_burn};
use crate::sim::common::{FloorId, Footing, LayerId};

impl Site {
    /// A point of the scene in plan coordinates, if the site has such a floor and the point lies on it.
    pub(crate) fn on_the_floor(&self, floor: FloorId, at: Point) -> Option<Vec2> {
        let floor = self.floors().get(floor.index())?;
        Some(self.to_plan(at.into())).filter(|&at| can_burn(at, &floor.unfurnished))
    }

    /// Whether the site has such a footing, and the point lies within its bounds.
    pub(crate) fn spans(&self, footing: Footing, point: Vec2) -> bool {
        let ground = self.building().layers.get(LayerId::from(footing).index());
        ground.is_some_and(|ground| ground.region.bounds().contains(point))
    }

    /// The footing of someone on a floor, off its stairs.
    pub(crate) fn footing(&self, floor: FloorId) -> Footing {
        LayerId::from(floor).into()
    }

    /// The footing of someone who is put down at a point of a floor, or on a stair there if its steps are nearer that height.
    pub(crate) fn footing_near(&self, floor: FloorId, point: Vec2, elevation_m: f32) -> Footing {
        let stairs = (0..).map(LayerId).zip(&self.building().layers).filter(|(_, layer)| {
            layer.stair.is_some_and(|stair| self.stairs()[stair.index()].footprint.contains(point))
        });
        let gap_m = |footing: &Footing| (self.height_at(*footing, point) - elevation_m).abs();
        let nearest = stairs.map(|(id, _)| id.into()).min_by(|a, b| gap_m(a).total_cmp(&gap_m(b)));
        let is_on_the_floor = self.floor(floor).walkable.contains(point);
        nearest
            .filter(|stair| !is_on_the_floor || gap_m(stair) < gap_m(&self.footing(floor)) - 0.01)
            .unwrap_or(self.footing(floor))
    }

    /// The footing after a short move to this point: another, if that led on to a stair or off one.
    pub(crate) fn step_over(&self, footing: Footing, point: Vec2) -> Footing {
        self.layer(footing.into())
            .seams
            .iter()
            .find(|seam| seam.is_crossed(point))
            .map_or(footing, |seam| seam.to.into())
    }

    /// The height of the ground.
    pub(crate) fn height_at(&self, footing: Footing, point: Vec2) -> f32 {
        self.layer(footing.into()).height_at(point)
    }

    /// The floor; on a stair, the nearer one.
    pub(crate) fn floor_at(&self, footing: Footing, point: Vec2) -> FloorId {
        let layer = self.layer(footing.into());
        let Some(stair) = layer.stair.map(|stair| &self.stairs()[stair.index()]) else { return layer.floor };
        let half_way_m = self.floor(stair.lower).elevation_m.midpoint(self.floor(stair.upper).elevation_m);
        if layer.height_at(point) > half_way_m { stair.upper } else { stair.lower }
    }
}
