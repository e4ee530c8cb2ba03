//! The ground of one floor with its stairs, which every point of a track must lie in.

use std::cell::OnceCell;

use bevy::math::Vec2;

use crate::geometry::{Region, Segment};
use crate::sim::{FloorId, Site};

/// Rounding to the millimetre moves a point by less.
const MARGIN_M: f32 = 0.002;
/// Other tools refuse an outline that touches itself, as at a crack between a stair and its floor, or where a round
/// table touches a wall. Ground that is larger by this much has no such place.
const OVERLAP_M: f64 = 0.0003;
const BAND_M: f32 = 0.5;

pub(super) struct WalkableArea {
    pub region: Region,
    /// The edges that reach into each band of y, so that a point is tested against a few.
    bands: Vec<Vec<Segment>>,
    lowest_m: f32,
    inset: OnceCell<Region>,
}

impl WalkableArea {
    pub fn of(site: &Site, floor: FloorId) -> Self {
        let own = site.fabric().layers.iter().filter(|layer| match layer.stair {
            Some(stair) => [site.stairs()[stair.index()].lower, site.stairs()[stair.index()].upper].contains(&floor),
            None => layer.floor == floor,
        });
        let region = Region::union_of(own.map(|layer| &layer.region)).grown(OVERLAP_M);
        let bounds = region.bounds();
        let bands = vec![Vec::new(); (bounds.size().y / BAND_M) as usize + 1];
        let mut walkable = Self { region, bands, lowest_m: bounds.min.y, inset: OnceCell::new() };
        for edge in walkable.region.edges() {
            let (low_m, high_m) = (edge.start.y.min(edge.end.y), edge.start.y.max(edge.end.y));
            let bands = walkable.band_at(low_m - MARGIN_M)..=walkable.band_at(high_m + MARGIN_M);
            walkable.bands[bands].iter_mut().for_each(|band| band.push(edge));
        }
        walkable
    }

    /// The point itself, or the nearest that is clear of the walls. The line from one step to the next can cut a corner.
    pub fn well_inside(&self, point: Vec2) -> Vec2 {
        let edges = &self.bands[self.band_at(point.y)];
        let passes_on_the_right = |Segment { start, end }: &&Segment| {
            (start.y > point.y) != (end.y > point.y)
                && point.x < start.x + (end.x - start.x) * (point.y - start.y) / (end.y - start.y)
        };
        let is_inside = edges.iter().filter(passes_on_the_right).count() % 2 == 1;
        if is_inside && edges.iter().all(|edge| edge.distance_to(point) >= MARGIN_M) {
            return point;
        }
        self.inset.get_or_init(|| self.region.grown(-f64::from(MARGIN_M))).closest_point(point)
    }

    fn band_at(&self, y_m: f32) -> usize {
        (((y_m - self.lowest_m) / BAND_M) as usize).min(self.bands.len() - 1)
    }
}
