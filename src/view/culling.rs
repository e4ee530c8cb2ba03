//! Leaves out what cannot be seen. Without a GPU, a hidden triangle costs nearly as much as a visible one.

use std::f32::consts::TAU;
use std::sync::{Arc, LazyLock};

use bevy::prelude::*;

use super::layout::{Storey, Storeys, WallFace};
use super::math::{to_plan, to_world};
use super::mesh::MeshLayer;
use super::playback::Playback;
use super::scene_camera::{CameraFloor, Quality, SceneCamera};
use super::schedule::SceneSystems;
use super::stacking::{FloorDisplay, Stacking};
use crate::geometry::{Bounds, Region};
use crate::sim::FloorId;

/// Another floor is drawn for this far around a well that is in sight.
const AROUND_A_WELL_M: f32 = 7.0;
/// Details are drawn where the height of the picture spans less than this.
const DETAIL_SPAN_M: f32 = 26.0;
const BODY_M: f32 = 0.6;
const FLASHES_PER_S: f64 = 0.8;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<VisibleSet>()
        .add_systems(PostUpdate, (update_visible_set, update_mesh_visibility).chain().in_set(SceneSystems));
}

/// A mesh with its origin at a floor's height.
#[derive(Component)]
pub(super) struct CulledMesh {
    pub floor: FloorId,
    pub layer: MeshLayer,
    pub bounds: Bounds,
}

/// What the camera may be able to see. It errs towards seeing.
#[derive(Resource, Default)]
pub(super) struct VisibleSet {
    floors: Vec<FloorVisibility>,
    pub(super) outdoors: bool,
    is_under_a_roof: bool,
}

#[derive(Default)]
struct FloorVisibility {
    is_all_visible: bool,
    isovist: Option<Isovist>,
    around_wells: Vec<Bounds>,
    /// The open parts of the floor, if the outdoors can be seen.
    in_the_open: Option<Arc<Region>>,
}

impl FloorVisibility {
    fn reaches(&self, bounds: Bounds) -> bool {
        self.is_all_visible
            || self.around_wells.iter().any(|near| near.overlaps(bounds))
            || self.isovist.as_ref().is_some_and(|isovist| isovist.reaches(bounds))
    }
}

impl VisibleSet {
    /// Whether someone who stands there may be seen.
    pub fn shows(&self, floor: FloorId, at: Vec2) -> bool {
        self.shows_any_of(floor, Bounds::around([at]).grown(BODY_M))
    }

    pub(super) fn shows_any_of(&self, floor: FloorId, bounds: Bounds) -> bool {
        self.floors.get(floor.index()).is_none_or(|visible| {
            visible.reaches(bounds) || visible.in_the_open.as_ref().is_some_and(|open| open.contains(bounds.centre()))
        })
    }

    fn look_from(&mut self, eye: Vec3, floor: FloorId, storeys: &[Storey]) {
        let (own, at) = (&storeys[floor.index()], to_plan(eye));
        let isovist = Isovist::around(at, &own.wall_faces);
        // A camera that has flown out through the roof has no isovist.
        let is_on_the_floor = eye.y - own.elevation_m < own.ceiling_m;
        self.outdoors = isovist.sees_outdoors || (!is_on_the_floor && !own.ceiling_holes.contains(at));
        self.is_under_a_roof = is_on_the_floor && own.envelope.contains(at);
        for well in own.wells.iter().filter(|well| isovist.reaches(well.bounds)) {
            let (other, near) = (&storeys[well.to.index()], well.bounds.grown(AROUND_A_WELL_M));
            self.floors[well.to.index()].around_wells.push(near);
            self.outdoors |= other.open_air.contains(well.bounds.centre());
            if well.bounds.grown(2.0).contains(at) && self.floors[well.to.index()].isovist.is_none() {
                let there = Isovist::around(at, &other.wall_faces);
                self.outdoors |= there.sees_outdoors;
                self.floors[well.to.index()].isovist = Some(there);
            }
            for onward in
                other.wells.iter().filter(|onward| onward.to != floor && near.contains(onward.bounds.centre()))
            {
                self.floors[onward.to.index()].around_wells.push(onward.bounds.grown(1.0));
            }
        }
        self.floors[floor.index()].isovist = Some(isovist);
    }
}

pub(super) fn update_visible_set(
    (storeys, stacking, camera_floor): (Res<Storeys>, Res<Stacking>, Res<CameraFloor>),
    quality: Res<Quality>,
    camera: Single<&Transform, With<SceneCamera>>,
    mut visible: ResMut<VisibleSet>,
) {
    // What is hidden still casts shadows, and a GPU can afford it.
    let hides = *quality != Quality::High;
    let is_open_to_view =
        |display: FloorDisplay| display == FloorDisplay::Cut || (display == FloorDisplay::Whole && !hides);
    let is_all_visible = |storey: &Storey| is_open_to_view(stacking.display(storey.floor));
    let floor_visibility = |storey: &Storey| FloorVisibility { is_all_visible: is_all_visible(storey), ..default() };
    *visible =
        VisibleSet { floors: storeys.0.iter().map(floor_visibility).collect(), outdoors: true, is_under_a_roof: false };
    if let Some(floor) = camera_floor.inside.filter(|_| hides) {
        visible.look_from(camera.translation, floor, &storeys.0);
    }
    if visible.outdoors && !visible.is_under_a_roof {
        for storey in storeys.0.iter().filter(|storey| stacking.shows(storey.floor)) {
            // From below, a deck hides those who stand on it.
            if camera_floor.inside.is_none_or(|own| own != storey.floor && storey.elevation_m < camera.translation.y) {
                visible.floors[storey.floor.index()].in_the_open = Some(storey.open_air.clone());
            }
        }
    }
}

fn update_mesh_visibility(
    (playback, stacking, visible): (Res<Playback>, Res<Stacking>, Res<VisibleSet>),
    camera: Single<(&Transform, &Projection), With<SceneCamera>>,
    mut parts: Query<(&CulledMesh, &mut Transform, &mut Visibility), Without<SceneCamera>>,
) {
    let (eye, projection) = (camera.0.translation, camera.1);
    let is_flash = (playback.picture_s() * FLASHES_PER_S).fract() < 0.5;
    for (&CulledMesh { floor, layer, bounds }, mut transform, mut visibility) in &mut parts {
        let (display, height_m, seen) =
            (stacking.display(floor), stacking.floor_height_m(floor), &visible.floors[floor.index()]);
        let (is_whole, is_reached) = (display == FloorDisplay::Whole, || seen.reaches(bounds));
        let is_near = || match projection {
            Projection::Perspective(projection) => {
                let nearest = to_world(to_plan(eye).clamp(bounds.min, bounds.max), height_m);
                2.0 * nearest.distance(eye) * (projection.fov / 2.0).tan() < DETAIL_SPAN_M
            }
            Projection::Orthographic(projection) => projection.area.height() < DETAIL_SPAN_M,
            Projection::Custom(_) => true,
        };
        let is_shown = display != FloorDisplay::Hidden
            && match layer {
                MeshLayer::Furniture | MeshLayer::Flooring => is_reached(),
                MeshLayer::Detail => is_near() && is_reached(),
                MeshLayer::Cut => !is_whole,
                MeshLayer::Interior | MeshLayer::Ceiling => is_whole && is_reached(),
                MeshLayer::Alarm => is_whole && playback.is_alarm_on(floor) && is_reached(),
                MeshLayer::Beacon => is_whole && playback.is_alarm_on(floor) && is_flash && is_reached(),
                MeshLayer::Shell => is_whole && visible.outdoors,
                MeshLayer::Shutters => visible.outdoors && !seen.is_all_visible && seen.isovist.is_none(),
                MeshLayer::Wells => stacking.has_a_cut_above(floor) && !seen.is_all_visible,
                MeshLayer::Outdoors | MeshLayer::OpenGround => visible.outdoors,
                MeshLayer::Grounds => visible.outdoors && !stacking.is_excavated(),
                MeshLayer::OutdoorDetail => visible.outdoors && is_near() && (!visible.is_under_a_roof || is_reached()),
                MeshLayer::Glass => visible.outdoors || is_reached(),
                MeshLayer::Landmark => true,
            };
        visibility.set_if_neq(shown_if(is_shown));
        transform.set_if_neq(Transform::from_xyz(0.0, height_m, 0.0));
    }
}

pub(super) fn shown_if(is_shown: bool) -> Visibility {
    if is_shown { Visibility::Inherited } else { Visibility::Hidden }
}

const RAYS: i32 = 1440;

static DIRECTIONS: LazyLock<Vec<Vec2>> =
    LazyLock::new(|| (0..RAYS).map(|ray| Vec2::from_angle(TAU * ray as f32 / RAYS as f32)).collect());

/// How far one can see in each direction of the plan.
struct Isovist {
    eye: Vec2,
    reach_m: Vec<f32>,
    /// Whether any ray gets into the open.
    pub sees_outdoors: bool,
}

impl Isovist {
    pub fn around(eye: Vec2, wall_faces: &[WallFace]) -> Self {
        let (mut reach_m, mut ends_outdoors) = (vec![f32::INFINITY; RAYS as usize], vec![true; RAYS as usize]);
        for WallFace { line, is_facade } in wall_faces {
            let (start, end) = (line.start - eye, line.end - eye);
            let twice_the_area = end.perp_dot(start);
            if twice_the_area <= 0.0 {
                continue;
            }
            let first = in_rays(end.to_angle());
            for ray in first.ceil() as i32..=(first + in_rays(end.angle_to(start)) + 0.01).floor() as i32 {
                let ray = ray.rem_euclid(RAYS) as usize;
                let distance_m = twice_the_area / DIRECTIONS[ray].perp_dot(start - end);
                if (0.0..reach_m[ray]).contains(&distance_m) {
                    (reach_m[ray], ends_outdoors[ray]) = (distance_m, *is_facade);
                }
            }
        }
        Self { eye, reach_m, sees_outdoors: ends_outdoors.contains(&true) }
    }

    /// Whether any of the rectangle may be in sight.
    pub fn reaches(&self, Bounds { min, max }: Bounds) -> bool {
        let nearest_m = self.eye.clamp(min, max).distance(self.eye);
        if nearest_m == 0.0 {
            return true;
        }
        let middle = min.midpoint(max) - self.eye;
        let turns = [min, vec2(min.x, max.y), max, vec2(max.x, min.y)].map(|corner| middle.angle_to(corner - self.eye));
        let [first, last] =
            [f32::min, f32::max].map(|pick| in_rays(middle.to_angle() + turns.into_iter().fold(0.0, pick)));
        (first.floor() as i32..=last.ceil() as i32).any(|ray| self.reach_m[ray.rem_euclid(RAYS) as usize] >= nearest_m)
    }
}

fn in_rays(radians: f32) -> f32 {
    radians * RAYS as f32 / TAU
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;

    fn sees(walls: &Region, eye: Vec2, point: Vec2) -> (bool, bool) {
        let wall_faces: Vec<WallFace> = walls.edges().map(|line| WallFace { line, is_facade: false }).collect();
        let isovist = Isovist::around(eye, &wall_faces);
        (isovist.reaches(Bounds::around([point]).grown(0.1)), isovist.sees_outdoors)
    }

    #[test]
    fn walls_hide_what_is_behind_them_and_a_door_shows_what_is_in_line_with_it() {
        let shut = Region::rectangle(-0.1, -0.1, 10.1, 10.1).without(&Region::rectangle(0.0, 0.0, 10.0, 10.0));
        let open = shut.without(&Region::rectangle(9.0, 4.5, 11.0, 5.5));
        let eye = vec2(5.0, 5.0);
        assert_eq!(sees(&shut, eye, vec2(9.0, 1.0)), (true, false));
        assert_eq!(sees(&shut, eye, vec2(30.0, 5.0)), (false, false));
        assert_eq!(sees(&open, eye, vec2(30.0, 5.0)), (true, true));
        assert_eq!(sees(&open, eye, vec2(30.0, 12.0)), (false, true));
        assert_eq!(sees(&open, eye, vec2(-3.0, 5.0)), (false, true));
    }
}
