//! Where exits are clicked and labelled.

use bevy::prelude::*;

use super::assembly::AssemblyPoint;
use super::layout::Storeys;
use super::lifeboat::Boat;
use super::math::to_world;
use crate::geometry::Region;
use crate::scene::{ExitKind, Theme};
use crate::sim::{ExitId, ExitSite, FloorId, Site};

/// A pad is at least this deep, so that a mere line of an exit can be seen and clicked.
const PAD_MARGIN_M: f64 = 0.2;

/// Where each exit is drawn, by exit id.
#[derive(Resource)]
pub(crate) struct ExitMarkers(pub Vec<ExitMarker>);

impl ExitMarkers {
    pub(super) fn of(site: &Site, storeys: &Storeys) -> Self {
        Self(site.exits().iter().map(|exit| ExitMarker::new(exit, site, storeys)).collect())
    }
}

pub(crate) struct ExitMarker {
    pub id: ExitId,
    pub floor: FloorId,
    /// Where its label belongs, in the world but from its floor's height.
    pub label_at: Vec3,
    /// From the exit towards its label, so that the label can be kept off the boat.
    pub label_side: Vec3,
    pub(super) boat: Option<Boat>,
    pub(super) assembly_point: Option<AssemblyPoint>,
    pub(super) pad: Region,
}

impl ExitMarker {
    fn new(exit: &ExitSite, site: &Site, storeys: &Storeys) -> Self {
        let threshold = storeys.0[exit.floor.index()].thresholds.iter().find(|threshold| threshold.exit == exit.id);
        let boat = threshold.filter(|_| exit.kind == ExitKind::Boat).map(|threshold| Boat::at(exit, threshold, site));
        let raised_m = site.floor(exit.floor).relief.height_at(exit.centre);
        let (label_at, label_side) = match &boat {
            Some(boat) => {
                (to_world(boat.centre + boat.outward * boat.size_m.y / 2.0, 0.0), to_world(boat.outward, 0.0))
            }
            None => (to_world(exit.centre, raised_m + 2.0), Vec3::Y),
        };
        let is_on_land =
            raised_m < 0.5 && site.theme() != Theme::Ship && boat.is_none() && exit.floor == storeys.ground().floor;
        // An exit may take more than its share.
        let people = site.people() as usize * 3 / (2 * site.exits().len()).max(3);
        let assembly_point = threshold
            .filter(|_| is_on_land)
            .and_then(|threshold| AssemblyPoint::outside(threshold, storeys.ground(), people));
        Self {
            assembly_point,
            id: exit.id,
            label_at,
            label_side,
            boat,
            floor: exit.floor,
            pad: exit.area.grown(PAD_MARGIN_M),
        }
    }

    /// What a picture of the whole must hold of it, in the world but from its floor's height.
    pub(super) fn extremes(&self) -> impl Iterator<Item = Vec3> {
        let outline = self.boat.iter().flat_map(Boat::outline);
        outline.map(|point| to_world(point, Boat::WATERLINE_M)).chain([self.label_at])
    }

    /// Whether a point of its floor is on the pad or the boat.
    pub fn covers(&self, point: Vec2) -> bool {
        self.pad.contains(point) || self.boat.as_ref().is_some_and(|boat| boat.contains(point))
    }
}
