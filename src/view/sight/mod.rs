//! Leaves out what cannot be seen. Without a GPU, a hidden triangle costs nearly as much as a visible one.

mod horizon;

use std::sync::Arc;

use bevy::prelude::*;

use super::axes::{to_plan, to_world};
use super::layout::{Storey, Storeys};
use super::model::Layer;
use super::playback::Playback;
use super::quality::Quality;
use super::scene_camera::{CameraFloor, SceneCamera};
use super::schedule::Staging;
use super::stacking::{Showing, Stacking};
use crate::geometry::{Bounds, Region};
use crate::sim::FloorId;
use horizon::Horizon;

/// Another floor is drawn for this far around a well that is in sight.
const AROUND_A_WELL_M: f32 = 7.0;
/// Details are drawn where the height of the picture spans less than this.
const DETAIL_SPAN_M: f32 = 26.0;
const BODY_M: f32 = 0.6;
const FLASHES_PER_S: f64 = 0.8;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<InSight>().add_systems(PostUpdate, (look_around, show_parts).chain().in_set(Staging));
}

/// A mesh with its origin at a floor's height.
#[derive(Component)]
pub(super) struct Part {
    pub floor: FloorId,
    pub layer: Layer,
    pub bounds: Bounds,
}

/// What the camera may be able to see. It errs towards seeing.
#[derive(Resource, Default)]
pub(super) struct InSight {
    floors: Vec<FloorSight>,
    pub(super) outdoors: bool,
    is_under_a_roof: bool,
}

#[derive(Default)]
struct FloorSight {
    is_all_in_sight: bool,
    horizon: Option<Horizon>,
    around_wells: Vec<Bounds>,
    /// The open parts of the floor, if the outdoors can be seen.
    in_the_open: Option<Arc<Region>>,
}

impl FloorSight {
    fn reaches(&self, bounds: Bounds) -> bool {
        self.is_all_in_sight
            || self.around_wells.iter().any(|near| near.overlaps(bounds))
            || self.horizon.as_ref().is_some_and(|horizon| horizon.reaches(bounds))
    }
}

impl InSight {
    /// Whether someone who stands there may be seen.
    pub fn shows(&self, floor: FloorId, at: Vec2) -> bool {
        self.shows_any_of(floor, Bounds::around([at]).grown(BODY_M))
    }

    pub(super) fn shows_any_of(&self, floor: FloorId, bounds: Bounds) -> bool {
        self.floors.get(floor.index()).is_none_or(|sight| {
            sight.reaches(bounds) || sight.in_the_open.as_ref().is_some_and(|open| open.contains(bounds.centre()))
        })
    }

    fn look_from(&mut self, eye: Vec3, floor: FloorId, storeys: &[Storey]) {
        let (own, at) = (&storeys[floor.index()], to_plan(eye));
        let horizon = Horizon::around(at, &own.screens);
        // A camera that has flown out through the roof has no horizon.
        let is_on_the_floor = eye.y - own.elevation_m < own.ceiling_m;
        self.outdoors = horizon.sees_outdoors || (!is_on_the_floor && !own.ceiling_holes.contains(at));
        self.is_under_a_roof = is_on_the_floor && own.envelope.contains(at);
        for well in own.wells.iter().filter(|well| horizon.reaches(well.bounds)) {
            let (other, near) = (&storeys[well.to.index()], well.bounds.grown(AROUND_A_WELL_M));
            self.floors[well.to.index()].around_wells.push(near);
            self.outdoors |= other.open_air.contains(well.bounds.centre());
            if well.bounds.grown(2.0).contains(at) && self.floors[well.to.index()].horizon.is_none() {
                let there = Horizon::around(at, &other.screens);
                self.outdoors |= there.sees_outdoors;
                self.floors[well.to.index()].horizon = Some(there);
            }
            for onward in
                other.wells.iter().filter(|onward| onward.to != floor && near.contains(onward.bounds.centre()))
            {
                self.floors[onward.to.index()].around_wells.push(onward.bounds.grown(1.0));
            }
        }
        self.floors[floor.index()].horizon = Some(horizon);
    }
}

pub(super) fn look_around(
    (storeys, stacking, vantage): (Res<Storeys>, Res<Stacking>, Res<CameraFloor>),
    quality: Res<Quality>,
    camera: Single<&Transform, With<SceneCamera>>,
    mut sight: ResMut<InSight>,
) {
    // What is hidden still casts shadows, and a GPU can afford it.
    let hides = *quality != Quality::High;
    let is_open_to_view = |showing: Showing| showing == Showing::Cut || (showing == Showing::Whole && !hides);
    let floor_sight =
        |storey: &Storey| FloorSight { is_all_in_sight: is_open_to_view(stacking.showing(storey.floor)), ..default() };
    *sight = InSight { floors: storeys.0.iter().map(floor_sight).collect(), outdoors: true, is_under_a_roof: false };
    if let Some(floor) = vantage.inside.filter(|_| hides) {
        sight.look_from(camera.translation, floor, &storeys.0);
    }
    if sight.outdoors && !sight.is_under_a_roof {
        for storey in storeys.0.iter().filter(|storey| stacking.shows(storey.floor)) {
            // From below, a deck hides those who stand on it.
            if vantage.inside.is_none_or(|own| own != storey.floor && storey.elevation_m < camera.translation.y) {
                sight.floors[storey.floor.index()].in_the_open = Some(storey.open_air.clone());
            }
        }
    }
}

fn show_parts(
    (playback, stacking, sight): (Res<Playback>, Res<Stacking>, Res<InSight>),
    camera: Single<(&Transform, &Projection), With<SceneCamera>>,
    mut parts: Query<(&Part, &mut Transform, &mut Visibility), Without<SceneCamera>>,
) {
    let (eye, projection) = (camera.0.translation, camera.1);
    let is_alarm = playback.is_alarm();
    let is_flash = (playback.picture_s() * FLASHES_PER_S).fract() < 0.5;
    for (&Part { floor, layer, bounds }, mut transform, mut visibility) in &mut parts {
        let (showing, height_m, seen) =
            (stacking.showing(floor), stacking.floor_height_m(floor), &sight.floors[floor.index()]);
        let (is_whole, is_reached) = (showing == Showing::Whole, || seen.reaches(bounds));
        let is_near = || match projection {
            Projection::Perspective(lens) => {
                let nearest = to_world(to_plan(eye).clamp(bounds.min, bounds.max), height_m);
                2.0 * nearest.distance(eye) * (lens.fov / 2.0).tan() < DETAIL_SPAN_M
            }
            Projection::Orthographic(lens) => lens.area.height() < DETAIL_SPAN_M,
            Projection::Custom(_) => true,
        };
        let is_shown = showing != Showing::Hidden
            && match layer {
                Layer::Furniture | Layer::Flooring => is_reached(),
                Layer::Detail => is_near() && is_reached(),
                Layer::Cut => !is_whole,
                Layer::Interior | Layer::Ceiling => is_whole && is_reached(),
                Layer::Alarm => is_whole && is_alarm && is_reached(),
                Layer::Beacon => is_whole && is_alarm && is_flash && is_reached(),
                Layer::Shell => is_whole && sight.outdoors,
                Layer::Shutters => sight.outdoors && !seen.is_all_in_sight && seen.horizon.is_none(),
                Layer::Outdoors | Layer::OpenGround => sight.outdoors,
                Layer::Grounds => sight.outdoors && !stacking.is_excavated(),
                Layer::OutdoorDetail => sight.outdoors && is_near() && (!sight.is_under_a_roof || is_reached()),
                Layer::Glass => sight.outdoors || is_reached(),
                Layer::Landmark => true,
            };
        visibility.set_if_neq(shown_if(is_shown));
        transform.set_if_neq(Transform::from_xyz(0.0, height_m, 0.0));
    }
}

pub(super) fn shown_if(is_shown: bool) -> Visibility {
    if is_shown { Visibility::Inherited } else { Visibility::Hidden }
}
