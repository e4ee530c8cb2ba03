//! Fires, smoke and hazards, laid out on their floors.

use bevy::math::Vec2;

use super::builder::LayoutBuilder;
use super::floors::FloorLayout;
use crate::geometry::Region;
use crate::scene::{Growth, PlacedItems, Problem};

/// A fire may be drawn on a wall, this far from the floor.
const FIRE_SNAP_M: f32 = 3.0;

/// Each list is in the order of its starting times.
#[derive(Default)]
pub(crate) struct Incidents {
    pub fires: Vec<FireLayout>,
    pub smoke: Vec<SmokeLayout>,
    pub hazards: Vec<HazardLayout>,
}

#[derive(Clone, Copy)]
pub(crate) struct FireLayout {
    pub floor: usize,
    pub at: Vec2,
    pub start_s: f64,
    pub growth: Growth,
}

pub(crate) struct SmokeLayout {
    pub floor: usize,
    pub area: Region,
    pub start_s: f64,
    pub extinction_per_m: f32,
    pub co_ppm: f32,
}

pub(crate) struct HazardLayout {
    pub floor: usize,
    pub area: Region,
    pub start_s: f64,
}

/// Whether a fire can start at the point, given the floor without its furniture.
pub(crate) fn can_burn(at: Vec2, unfurnished: &Region) -> bool {
    unfurnished.closest_point(at).distance(at) <= FIRE_SNAP_M && at.is_finite()
}

impl Incidents {
    pub(super) fn lay_out(placed_items: &[PlacedItems], floors: &[FloorLayout], builder: &mut LayoutBuilder) -> Self {
        let mut incidents = Self::default();
        for (floor, (items, layout)) in placed_items.iter().zip(floors).enumerate() {
            for fire in &items.fires {
                let at = builder.point(fire, fire.item.at);
                if !can_burn(at, &layout.unfurnished) {
                    builder.report(Problem::error(fire.path.field("at"), "the fire is not on the floor"));
                }
                incidents.fires.push(FireLayout { floor, at, start_s: fire.item.start, growth: fire.item.growth });
            }
            for smoke in &items.smoke {
                incidents.smoke.push(SmokeLayout {
                    floor,
                    area: builder.on_floor(smoke, &smoke.item.area, &layout.walkable, "the smoke"),
                    start_s: smoke.item.start,
                    extinction_per_m: smoke.item.extinction,
                    co_ppm: smoke.item.carbon_monoxide,
                });
            }
            for hazard in &items.hazards {
                // As drawn, since it may reach on to a stair.
                let area = builder.region(hazard, &hazard.item.area);
                if area.within(&layout.unfurnished.union_with(&layout.walkable)).is_empty() {
                    builder.report(Problem::error(hazard.path.field("area"), "the hazard is not on the floor"));
                }
                incidents.hazards.push(HazardLayout { floor, area, start_s: hazard.item.start });
            }
        }
        incidents.fires.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
        incidents.smoke.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
        incidents.hazards.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
        incidents
    }
}
