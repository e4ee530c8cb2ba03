//! Someone whom the user steers. The crowd makes way for them, but they are in no count and no frame.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use serde::{Deserialize, Serialize};

use super::{FloorId, LayerId, Site};

/// The floor or stair that someone is on. It is `pub` as a field of a `Command`, but other crates cannot name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Footing(u16);

impl From<LayerId> for Footing {
    fn from(layer: LayerId) -> Self {
        Self(layer.0)
    }
}

impl From<Footing> for LayerId {
    fn from(footing: Footing) -> Self {
        Self(footing.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct VisitorBody {
    pub layer: LayerId,
    pub position: Vec2,
    pub velocity: Vec2,
}

impl VisitorBody {
    pub const RADIUS_M: f32 = 0.25;
}

#[derive(Resource, Clone, Copy, Debug, Default)]
pub(crate) struct Visitor(pub Option<VisitorBody>);

impl Site {
    /// Whether the site has such a footing, and the point lies within its bounds.
    pub(crate) fn spans(&self, footing: Footing, point: Vec2) -> bool {
        let ground = self.fabric().layers.get(LayerId::from(footing).index());
        ground.is_some_and(|ground| ground.region.bounds().contains(point))
    }

    /// The footing of someone on a floor, off its stairs.
    #[cfg(any(test, feature = "view"))]
    pub(crate) fn footing(&self, floor: FloorId) -> Footing {
        LayerId::from(floor).into()
    }

    /// The footing of someone who is put down at a point of a floor, or on a stair there if its steps are nearer that height.
    #[cfg(feature = "view")]
    pub(crate) fn footing_near(&self, floor: FloorId, point: Vec2, elevation_m: f32) -> Footing {
        let stairs = (0..).map(LayerId).zip(&self.fabric().layers).filter(|(_, layer)| {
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
    #[cfg(feature = "view")]
    pub(crate) fn step_over(&self, footing: Footing, point: Vec2) -> Footing {
        self.layer(footing.into())
            .seams
            .iter()
            .find(|seam| seam.is_crossed(point))
            .map_or(footing, |seam| seam.to.into())
    }

    /// The height of the ground.
    #[cfg(any(test, feature = "view"))]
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
