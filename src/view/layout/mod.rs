//! What a plan means for a building: its storeys, walls, windows and style. It holds no mesh.

mod room_use;
mod storey;
mod style;

use bevy::prelude::*;

use super::mesh::{MeshLayer, Paint};
use crate::geometry::{Region, Segment};
use crate::scene::{Cover, Door, Finish, Furnishings, PictureLayout, Relief, Theme, WallOpening};
use crate::sim::{LiftSite, Site};
pub(super) use room_use::RoomUse;
pub(super) use storey::{SLAB_M, Storey, Storeys, Threshold, WallFace, bays, beside, is_underground};
pub(super) use style::{BRASS, IRON, LAMP, LIMESTONE, OAK, STEEL, Style, WALNUT, WHITE};

/// A wall is an outer one if the open air begins within this distance behind its face.
const THICKEST_OUTER_WALL_M: f32 = 1.1;
const OWN_DOOR_M: f32 = 2.5;

/// All that is known of one floor, and the questions that builders ask of it.
#[derive(Clone, Copy)]
pub(super) struct StoreyPlan<'a> {
    pub site: &'a Site,
    pub style: &'static Style,
    pub storeys: &'a [Storey],
    pub storey: &'a Storey,
    pub furnishings: &'a Furnishings,
}

impl Storeys {
    pub fn plans<'a>(&'a self, site: &'a Site) -> impl Iterator<Item = StoreyPlan<'a>> {
        let style = Style::of(site);
        (self.0.iter()).map(move |storey| StoreyPlan {
            site,
            style,
            storeys: &self.0,
            storey,
            furnishings: &site.floor(storey.floor).furnishings,
        })
    }
}

impl<'a> StoreyPlan<'a> {
    /// The glazed part of the ceiling.
    pub fn skylights(&self) -> Region {
        let is_glazed = |finish: Finish| finish.cover == Some(Cover::Skylight);
        let glazed = self.furnishings.spaces.iter().filter(|space| space.finish.is_some_and(is_glazed));
        let middles: Vec<Region> =
            glazed.map(|space| space.area.grown(-0.3 * f64::from(space.area.bounds().size().min_element()))).collect();
        Region::union_of(&middles).within(&self.storey.clear_area).without(&self.storey.ceiling_holes)
    }

    /// From the floor to the top of the doorway on this line. An exit has that of the door that leads to it.
    pub fn door_m(&self, line: Segment) -> f32 {
        let gap_m = |doorway: &WallOpening| doorway.line.middle().distance(line.middle());
        let nearest = self.furnishings.doorways.iter().min_by(|a, b| gap_m(a).total_cmp(&gap_m(b)));
        let own = nearest.filter(|doorway| gap_m(doorway) < OWN_DOOR_M);
        let height_m = own.map_or(Door::USUAL_HEIGHT_M as f32, |doorway| doorway.height_m);
        (self.relief().height_at(line.middle()) + height_m).min(self.storey.ceiling_m - 0.1)
    }

    pub fn relief(&self) -> &'a Relief {
        &self.site.floor(self.storey.floor).relief
    }

    /// Those that stop here.
    pub fn lifts(self) -> impl Iterator<Item = &'a LiftSite> {
        self.site.lifts().iter().filter(move |lift| lift.layout.stops.contains(&self.storey.floor.index()))
    }

    /// The layer of something that stands at this point.
    pub fn layer_at(&self, point: Vec2) -> MeshLayer {
        if self.storey.envelope.contains(point) { MeshLayer::Furniture } else { MeshLayer::Outdoors }
    }

    /// Whether this face of a wall looks into a room.
    pub fn is_indoors(&self, face: Segment) -> bool {
        self.storey.envelope.contains(beside(face, 0.05))
    }

    pub fn wall_paint(&self, face: Segment) -> Paint {
        self.style.wall.tinted(self.storey.finish_at(beside(face, 0.15)).wall_colour)
    }

    pub fn lowest(&self) -> &'a Storey {
        self.storeys.iter().min_by(|a, b| a.elevation_m.total_cmp(&b.elevation_m)).unwrap_or(self.storey)
    }

    /// The window that a bay has, along the wall from its middle and in height.
    pub fn window_in(self, bay: Segment) -> Option<Rect> {
        let (StoreyPlan { storey, style, .. }, length_m) = (self, bay.span().length());
        let is_between_in_and_out =
            self.is_indoors(bay) != storey.envelope.contains(beside(bay, -THICKEST_OUTER_WALL_M));
        let has_windows = || {
            let is_inner = self.is_indoors(bay);
            let finish = storey.finish_at(beside(bay, if is_inner { 0.3 } else { -THICKEST_OUTER_WALL_M }));
            // A room that is lit from above keeps its walls for pictures, behind a facade with blind windows.
            finish.windows.unwrap_or(!is_inner || finish.cover != Some(Cover::Skylight))
        };
        let is_free = || !self.is_taken(bay) && has_windows();
        let (share, sill_m, head_m) = match style.theme {
            Theme::Plain => (0.62, 1.05, storey.ceiling_m - 0.4),
            Theme::Ship => (0.72, 1.0, storey.ceiling_m - 0.35),
            Theme::Museum => (0.4, 1.1, 0.82 * storey.ceiling_m),
        };
        let fits = length_m > 0.55 * style.bay_m && head_m > sill_m + 0.4;
        (is_between_in_and_out && fits && !storey.is_underground && is_free())
            .then(|| Rect::new(-share * length_m / 2.0, sill_m, share * length_m / 2.0, head_m))
    }

    /// Whether the scene has a use for this bay.
    pub fn is_taken(self, bay: Segment) -> bool {
        let faces_the_same_way = |picture: &PictureLayout| picture.facing.dot(bay.span().perp()) < 0.0;
        let is_near = |picture: &PictureLayout| bay.distance_to(picture.at) < picture.width_m / 2.0 + 0.3;
        self.furnishings.pictures.iter().any(|picture| faces_the_same_way(picture) && is_near(picture))
    }
}
