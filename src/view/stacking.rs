//! Which floors are shown, and at what heights.

use bevy::prelude::*;

use super::Playback;
use crate::sim::{FloorId, Site};

/// Pulled apart, floors are this share of the plan's depth from each other, so that the lower ones show.
const GAP_PER_DEPTH: f32 = 0.62;

/// A taller site opens on the floor of its first exit, because pulled apart it would be tiny.
const MOST_PULLED_APART: usize = 5;

pub(super) fn plugin(app: &mut App) {
    let stacking = Stacking::of(app.world().resource::<Playback>().site());
    app.insert_resource(stacking).add_systems(Update, place_floors.run_if(resource_changed::<Stacking>));
}

/// How a site with several floors is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Arrangement {
    Apart,
    Stacked,
    /// Stacked, without the floors above the chosen one.
    CutAway,
    /// The chosen floor alone.
    One,
}

#[derive(Resource, Clone, PartialEq)]
pub(crate) struct Stacking {
    pub arrangement: Arrangement,
    pub chosen: FloorId,
    elevations_m: Vec<f32>,
    lowest_m: f32,
    stretch: f32,
}

/// Marks what stands on a floor, with its origin at the floor's height.
#[derive(Component)]
pub(super) struct OnFloor(pub FloorId);

impl Stacking {
    fn of(site: &Site) -> Self {
        let elevations_m: Vec<f32> = site.floors().iter().map(|floor| floor.elevation_m).collect();
        let lowest_m = elevations_m.iter().copied().fold(f32::MAX, f32::min);
        let storey_m =
            (elevations_m.iter().copied().fold(f32::MIN, f32::max) - lowest_m) / (elevations_m.len().max(2) - 1) as f32;
        let stretch = (GAP_PER_DEPTH * site.bounds().size().min_element() / storey_m.max(1.0)).max(1.0);
        let chosen = site.exits().first().map_or(FloorId(0), |exit| exit.floor);
        let arrangement =
            if elevations_m.len() > MOST_PULLED_APART { Arrangement::CutAway } else { Arrangement::Apart };
        Self { arrangement, chosen, elevations_m, lowest_m, stretch }
    }

    /// The height at which something at this elevation is drawn.
    pub fn height_m(&self, elevation_m: f32) -> f32 {
        self.lowest_m
            + (elevation_m - self.lowest_m) * if self.arrangement == Arrangement::Apart { self.stretch } else { 1.0 }
    }

    pub fn floor_height_m(&self, floor: FloorId) -> f32 {
        self.height_m(self.elevations_m[floor.index()])
    }

    pub fn shows(&self, floor: FloorId) -> bool {
        match self.arrangement {
            Arrangement::Apart | Arrangement::Stacked => true,
            Arrangement::CutAway => self.elevations_m[floor.index()] <= self.elevations_m[self.chosen.index()],
            Arrangement::One => floor == self.chosen,
        }
    }

    /// Chooses another floor, and cuts away those above if all were shown.
    pub fn choose(&mut self, floor: usize) {
        self.chosen = FloorId(floor.min(self.elevations_m.len() - 1) as u16);
        if self.arrangement != Arrangement::One {
            self.arrangement = Arrangement::CutAway;
        }
    }
}

fn place_floors(stacking: Res<Stacking>, mut parts: Query<(&OnFloor, &mut Transform, &mut Visibility)>) {
    for (&OnFloor(floor), mut transform, mut visibility) in &mut parts {
        transform.translation.y = stacking.floor_height_m(floor);
        *visibility = if stacking.shows(floor) { Visibility::Inherited } else { Visibility::Hidden };
    }
}
