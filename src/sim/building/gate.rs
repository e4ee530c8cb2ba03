//! Gates: everything on a layer that a route can lead to.

use bevy::math::Vec2;

use super::crowd::StartArea;
use crate::geometry::{Bounds, Region, Segment, Walls};
use crate::sim::common::{DoorId, GateId, LayerId};

/// A body this near to a shallow target touches it.
const TOUCH_M: f32 = 0.05;
/// Thinner than this, an area could be stepped over.
const LEAST_HALF_DEPTH_M: f32 = 0.2;

pub(crate) struct Gate {
    pub layer: LayerId,
    /// Its place among the gates of its layer.
    pub local: usize,
    pub target: Target,
    pub kind: GateKind,
}

pub(crate) enum GateKind {
    Exit,
    /// With the ground over which people spread.
    Place(StartArea),
    Connector(Connector),
    Portal(Portal),
}

/// A door or a narrow place between two regions of a floor, in one direction.
#[derive(Clone, Copy)]
pub(crate) struct Portal {
    /// From wall to wall. Both directions have the same line, so that they agree on the side of every point.
    pub line: Segment,
    /// Whether it leads to the line's left.
    pub is_leftward: bool,
    pub width_m: f32,
    pub door: Option<DoorId>,
}

impl Portal {
    /// Whoever is further from it than this has not just crossed it.
    const NEAR_M: f32 = 0.8;

    /// A unit vector, the way that people cross.
    pub fn across(&self) -> Vec2 {
        self.line.span().normalize().perp() * if self.is_leftward { 1.0 } else { -1.0 }
    }

    #[inline]
    pub fn is_ahead_of(&self, point: Vec2) -> bool {
        self.line.has_to_its_left(point) != self.is_leftward
    }

    /// How far a point is past it, if it is just past.
    #[inline]
    pub fn past_m(&self, point: Vec2) -> Option<f32> {
        self.beside_m(point).filter(|_| !self.is_ahead_of(point))
    }

    /// Whether a point is just before it.
    pub fn is_before(&self, point: Vec2) -> bool {
        self.is_ahead_of(point) && self.beside_m(point).is_some()
    }

    /// `None` beyond its ends, where a wall is between its two sides.
    #[inline]
    fn beside_m(&self, point: Vec2) -> Option<f32> {
        let (span, offset) = (self.line.span(), point - self.line.start);
        let is_abreast = (0.0..=span.length_squared()).contains(&span.dot(offset));
        is_abreast.then(|| self.line.distance_to(point)).filter(|&beside_m| beside_m < Self::NEAR_M)
    }
}

/// A way on to another layer.
pub(crate) struct Connector {
    pub to: LayerId,
    /// Where people come out.
    pub landing: Vec2,
    pub users: Users,
    /// People per second, as those who choose it reckon.
    pub flow_per_s: f32,
    /// The gate of that layer that people go on to, if they have no choice, as on a stair.
    pub then: Option<GateId>,
    /// `None` where people walk across a seam.
    pub shaft: Option<Shaft>,
}

/// Who may take a connector.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Users {
    Everyone,
    /// With an evacuation chair too.
    OnFoot,
    /// With their groups.
    Wheelchairs,
}

impl Users {
    pub fn include(self, uses_stairs: bool) -> bool {
        match self {
            Self::Everyone => true,
            Self::OnFoot => uses_stairs,
            Self::Wheelchairs => !uses_stairs,
        }
    }
}

/// A way between layers on which people do not walk among the others.
pub(crate) struct Shaft {
    /// The walk on the level that takes as long.
    pub cost_m: f32,
    pub rise_m: f32,
    /// `None` if no smoke takes it.
    pub open_width_m: Option<f32>,
    /// People come out at the first of these that has room.
    pub spots: Vec<Vec2>,
}

impl Gate {
    pub fn shaft(&self) -> Option<(LayerId, &Shaft)> {
        self.connector().and_then(|connector| Some((connector.to, connector.shaft.as_ref()?)))
    }

    pub fn connector(&self) -> Option<&Connector> {
        match &self.kind {
            GateKind::Connector(connector) => Some(connector),
            _ => None,
        }
    }

    #[inline]
    pub fn portal(&self) -> Option<&Portal> {
        if let GateKind::Portal(portal) = &self.kind { Some(portal) } else { None }
    }
}

/// The ground that counts as being at a gate.
pub(crate) struct Target {
    pub area: Region,
    pub bounds: Bounds,
    /// Where a whole body fits inside the area; `None` for a shallow target, which is reached by touch.
    pub core: Option<Region>,
    /// Nobody outside this has reached the target.
    surroundings: Bounds,
}

impl Target {
    pub fn new(area: &Region, largest_radius_m: f32) -> Self {
        let core = area.grown(-f64::from(largest_radius_m.max(LEAST_HALF_DEPTH_M)));
        // One patch of an area that has several may be too shallow by itself.
        let is_deep = area.patches().all(|patch| !core.within(&patch).is_empty());
        Self {
            surroundings: area.bounds().grown(if is_deep { 0.0 } else { largest_radius_m + TOUCH_M }),
            core: is_deep.then_some(core),
            bounds: area.bounds(),
            area: area.clone(),
        }
    }

    /// A target that routes lead right on to, but at which nobody stops.
    pub fn passing(area: Region) -> Self {
        Self { core: Some(area.clone()), bounds: area.bounds(), area, surroundings: Bounds::EMPTY }
    }

    /// A quick test that rules most people out.
    #[inline]
    pub fn is_near(&self, position: Vec2) -> bool {
        self.surroundings.contains(position)
    }

    pub fn is_reached(&self, position: Vec2, radius_m: f32, walls: &Walls) -> bool {
        self.is_near(position)
            && match self.core {
                Some(_) => self.area.contains(position),
                None => {
                    let nearest = self.area.closest_point(position);
                    nearest.distance(position) <= radius_m + TOUCH_M && Self::is_in_sight(nearest, position, walls)
                }
            }
    }

    /// Whether a point can be seen. It may lie on a wall, so the line stops just short of it.
    pub fn is_in_sight(point: Vec2, from: Vec2, walls: &Walls) -> bool {
        !walls.block(from, point.move_towards(from, 0.002))
    }
}
