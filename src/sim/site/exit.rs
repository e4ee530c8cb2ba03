//! An exit's place and limits.

use bevy::math::Vec2;

use crate::geometry::{Bounds, Region, Walls};
use crate::scene::{ExitKind, ExitLayout, FieldPath};
use crate::sim::{ExitId, FloorId};

/// A body this near to a shallow exit touches it.
const TOUCH_M: f32 = 0.05;
/// Thinner than this, an area could be stepped over.
const LEAST_HALF_DEPTH_M: f32 = 0.2;

/// One exit of a [`super::Site`].
#[derive(Debug)]
pub struct ExitSite {
    /// Its number.
    pub id: ExitId,
    /// Unique on the site.
    pub name: String,
    /// The floor that it is on.
    pub floor: FloorId,
    /// What it looks like.
    pub kind: ExitKind,
    /// The part of its area that is on the floor.
    pub area: Region,
    /// The middle of that area, where news of its closure starts.
    pub centre: Vec2,
    /// Its seats.
    pub capacity: Option<u32>,
    /// The most people who can leave per second.
    pub boarding_rate_per_s: Option<f64>,
    /// When it opens.
    pub opens_s: f64,
    /// When it closes.
    pub closes_s: Option<f64>,
    pub(crate) path: FieldPath,
    /// Where a whole body fits inside the area; `None` for a shallow exit, which is reached by touch.
    pub(crate) core: Option<Region>,
    /// Nobody outside this has reached the exit.
    surroundings: Bounds,
}

impl ExitSite {
    pub(super) fn new(id: ExitId, ExitLayout { path, floor, exit, area }: ExitLayout, largest_radius_m: f32) -> Self {
        let core = area.grown(-f64::from(largest_radius_m.max(LEAST_HALF_DEPTH_M)));
        // One patch of an exit that has several may be too shallow by itself.
        let is_deep = area.patches().all(|patch| !core.within(&patch).is_empty());
        Self {
            id,
            name: exit.name,
            floor: FloorId(floor as u16),
            kind: exit.kind,
            centre: area.closest_point(area.centre()),
            capacity: exit.capacity,
            boarding_rate_per_s: exit.boarding_rate,
            opens_s: exit.opens,
            closes_s: exit.closes,
            path,
            surroundings: area.bounds().grown(if is_deep { 0.0 } else { largest_radius_m + TOUCH_M }),
            core: is_deep.then_some(core),
            area,
        }
    }

    #[inline]
    pub(super) fn is_reached(&self, position: Vec2, radius_m: f32, walls: &Walls) -> bool {
        self.surroundings.contains(position)
            && match self.core {
                Some(_) => self.area.contains(position),
                None => {
                    let nearest = self.area.closest_point(position);
                    nearest.distance(position) <= radius_m + TOUCH_M && Self::is_in_sight(nearest, position, walls)
                }
            }
    }

    /// Whether a point of the area can be seen. It may lie on a wall, so the line stops just short of it.
    pub(crate) fn is_in_sight(point: Vec2, from: Vec2, walls: &Walls) -> bool {
        !walls.block(from, point.move_towards(from, 0.002))
    }
}
