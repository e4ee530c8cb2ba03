//! Which floors are shown, and at what heights.

use bevy::prelude::*;

use super::layout::is_underground;
use super::scene_camera::CameraFloor;
use super::schedule::CameraSystems;
use crate::scene::Arrangement;
use crate::sim::{FloorId, FloorSite, Site};

/// Pulled apart, floors are this share of the plan's depth from each other, so that the lower ones show.
const GAP_PER_DEPTH: f32 = 0.62;

/// A taller site opens on the floor of its first fire or exit, because pulled apart it would be tiny.
const MOST_PULLED_APART: usize = 5;
/// So does one of more than three floors that would stand higher than this share of its length.
const TALLEST_APART: f32 = 0.8;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, track_camera_floor.after(CameraSystems::Arrange).before(CameraSystems::Aim));
}

#[derive(Resource, Clone, PartialEq)]
pub(crate) struct Stacking {
    pub arrangement: Arrangement,
    pub chosen: FloorId,
    elevations_m: Vec<f32>,
    lowest_m: f32,
    stretch: f32,
    underground: Vec<bool>,
    /// While the camera is in the scene, everything is as built.
    is_inside: bool,
}

/// How one floor is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FloorDisplay {
    Hidden,
    /// With its walls cut off low, so that the crowd shows.
    Cut,
    Whole,
}

impl Stacking {
    pub(super) fn of(site: &Site) -> Self {
        let elevations_m: Vec<f32> = site.floors().iter().map(|floor| floor.elevation_m).collect();
        let lowest_m = elevations_m.iter().copied().fold(f32::MAX, f32::min);
        let storey_m =
            (elevations_m.iter().copied().fold(f32::MIN, f32::max) - lowest_m) / (elevations_m.len().max(2) - 1) as f32;
        let stretch = (GAP_PER_DEPTH * site.bounds().size().min_element() / storey_m.max(1.0)).max(1.0);
        let underground: Vec<bool> = site.floors().iter().map(|floor| is_underground(floor, site)).collect();
        let exit_floors = site.exits().iter().map(|exit| exit.floor);
        let burning = site.floors().iter().zip(&site.scene().floors).find(|(_, written)| !written.fires.is_empty());
        let burning = burning.map(|(floor, _)| floor.id);
        let chosen = burning.or(exit_floors.min_by_key(|floor| underground[floor.index()])).unwrap_or(FloorId(0));
        let is_towering = stretch * storey_m
            > TALLEST_APART * site.bounds().size().max_element() / (elevations_m.len().max(2) - 1) as f32;
        let arrangement = if elevations_m.len() > MOST_PULLED_APART || (is_towering && elevations_m.len() > 3) {
            Arrangement::CutAway
        } else {
            Arrangement::Apart
        };
        Self { arrangement, chosen, elevations_m, lowest_m, stretch, underground, is_inside: false }
    }

    /// The height at which something at this elevation is drawn.
    pub fn height_m(&self, elevation_m: f32) -> f32 {
        let is_stretched = self.arrangement == Arrangement::Apart && !self.is_inside;
        self.lowest_m + (elevation_m - self.lowest_m) * if is_stretched { self.stretch } else { 1.0 }
    }

    /// The same for the ground at a point of a floor, whose rakes keep their size.
    pub fn ground_m(&self, floor: &FloorSite, point: Vec2, elevation_m: f32) -> f32 {
        let raised_m = floor.relief.height_at(point);
        self.height_m(elevation_m - raised_m) + raised_m
    }

    pub fn floor_height_m(&self, floor: FloorId) -> f32 {
        self.height_m(self.elevations_m[floor.index()])
    }

    pub fn shows(&self, floor: FloorId) -> bool {
        self.display(floor) != FloorDisplay::Hidden
    }

    pub fn is_cut_open(&self, floor: FloorId) -> bool {
        self.display(floor) == FloorDisplay::Cut
    }

    pub(super) fn has_a_cut_above(&self, floor: FloorId) -> bool {
        self.display(floor) == FloorDisplay::Whole && self.is_cut_open(self.chosen)
    }

    pub(super) fn display(&self, floor: FloorId) -> FloorDisplay {
        let (own_m, chosen_m) = (self.elevations_m[floor.index()], self.elevations_m[self.chosen.index()]);
        match self.arrangement {
            _ if self.is_inside => FloorDisplay::Whole,
            Arrangement::Stacked => FloorDisplay::Whole,
            Arrangement::CutAway if own_m < chosen_m => FloorDisplay::Whole,
            Arrangement::CutAway if own_m > chosen_m => FloorDisplay::Hidden,
            Arrangement::One if floor != self.chosen => FloorDisplay::Hidden,
            _ => FloorDisplay::Cut,
        }
    }

    /// Whether the land is left out, so that a basement shows.
    pub(super) fn is_excavated(&self) -> bool {
        let displays = |underground: bool| {
            (0..self.underground.len())
                .filter(move |&floor| self.underground[floor] == underground)
                .map(|floor| self.display(FloorId(floor as u16)))
        };
        displays(true).any(|display| display == FloorDisplay::Cut)
            || displays(false).all(|display| display == FloorDisplay::Hidden)
    }

    /// With the other's choices, if the sites have as many floors.
    pub(super) fn arranged_as(&self, other: &Self) -> Self {
        let choices = if other.elevations_m.len() == self.elevations_m.len() { other } else { self };
        Self { arrangement: choices.arrangement, chosen: choices.chosen, ..self.clone() }
    }

    /// Chooses another floor, and cuts away those above if all were shown.
    pub fn choose(&mut self, floor: usize) {
        self.chosen = FloorId(floor.min(self.elevations_m.len() - 1) as u16);
        if self.arrangement != Arrangement::One {
            self.arrangement = Arrangement::CutAway;
        }
    }
}

fn track_camera_floor(camera_floor: Res<CameraFloor>, mut stacking: ResMut<Stacking>) {
    if stacking.is_inside != camera_floor.inside.is_some() {
        stacking.is_inside = camera_floor.inside.is_some();
    }
}
