//! A camera that orbits a point of the plan, or looks straight down on it.

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::camera::ScalingMode;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::cluster::ClusterConfig;
use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;

use super::{ExitMarkers, Playback, Stacking, to_world};

const FIELD_OF_VIEW: f32 = 0.6;
const HOME_PITCH: f32 = 0.85;
/// Low enough to see in between floors.
const HOME_PITCH_OVER_FLOORS: f32 = 0.5;
const LOWEST_PITCH: f32 = 0.08;
const RADIANS_PER_POINT: f32 = 0.006;
const CLOSEST_M: f32 = 3.0;
/// The share of the free part of the window that the whole plan takes up.
const FILL: f32 = 0.92;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Viewpoint>()
        .add_systems(Startup, spawn_camera)
        .add_systems(Update, (frame_floors.run_if(resource_changed::<Stacking>), place_camera).chain());
}

#[derive(Resource, Clone, Debug)]
pub(crate) struct Viewpoint {
    pub is_plan_view: bool,
    /// The part of the window that no panel covers, in shares of the window with y down.
    pub free: Rect,
    /// Whether to keep the whole plan in view, as until the user pans or zooms.
    shows_all: bool,
    focus: Vec3,
    distance_m: f32,
    yaw: f32,
    pitch: f32,
    /// The yaw at which the plan's long side lies across the window.
    home_yaw: f32,
    home_pitch: f32,
    /// The corners of the box that holds all that is shown.
    corners: [Vec3; 8],
}

impl FromWorld for Viewpoint {
    fn from_world(world: &mut World) -> Self {
        let site = world.resource::<Playback>().site();
        let size_m = site.bounds().size();
        let home_yaw = if size_m.y > 1.5 * size_m.x { FRAC_PI_2 } else { 0.0 };
        let home_pitch = if site.floors().len() > 1 { HOME_PITCH_OVER_FLOORS } else { HOME_PITCH };
        Self {
            is_plan_view: false,
            free: Rect::new(0.0, 0.0, 1.0, 1.0),
            shows_all: true,
            focus: Vec3::ZERO,
            distance_m: CLOSEST_M,
            yaw: home_yaw,
            pitch: home_pitch,
            home_yaw,
            home_pitch,
            corners: [Vec3::ZERO; 8],
        }
    }
}

impl Viewpoint {
    pub fn go_home(&mut self) {
        (self.shows_all, self.yaw, self.pitch) = (true, self.home_yaw, self.home_pitch);
    }

    /// Turns by a drag of so many screen points.
    pub fn orbit(&mut self, drag: Vec2) {
        self.shows_all = false;
        self.yaw = (self.yaw - drag.x * RADIANS_PER_POINT) % (2.0 * PI);
        self.pitch = (self.pitch + drag.y * RADIANS_PER_POINT).clamp(LOWEST_PITCH, FRAC_PI_2);
    }

    /// Drags the ground by so many window heights, with y down.
    pub fn pan(&mut self, drag: Vec2) {
        let (yaw, pitch) = self.angles();
        let along_the_ground = Vec3::new(drag.x, 0.0, drag.y / pitch.sin().max(0.3)) * self.window_height_m();
        self.move_focus(self.focus - Quat::from_rotation_y(yaw) * along_the_ground);
    }

    /// Comes nearer by a factor, towards where the ray meets the ground.
    pub fn zoom(&mut self, factor: f32, ray: Option<Ray3d>) {
        let distance_m = (self.distance_m / factor).clamp(CLOSEST_M, 8.0 * self.across_m() + 50.0);
        let ground = ray.and_then(|ray| ray.plane_intersection_point(self.focus, InfinitePlane3d::new(Vec3::Y)));
        self.move_focus(ground.unwrap_or(self.focus).lerp(self.focus, distance_m / self.distance_m));
        self.distance_m = distance_m;
    }

    /// The plan cannot be lost altogether.
    fn move_focus(&mut self, to: Vec3) {
        let margin_m = 0.2 * self.across_m();
        self.focus = to.clamp(self.corners[7] - margin_m, self.corners[0] + margin_m);
        self.shows_all = false;
    }

    fn across_m(&self) -> f32 {
        self.corners[0].distance(self.corners[7])
    }

    fn angles(&self) -> (f32, f32) {
        if self.is_plan_view { (self.home_yaw, FRAC_PI_2) } else { (self.yaw, self.pitch) }
    }

    fn rotation(&self) -> Quat {
        let (yaw, pitch) = self.angles();
        Quat::from_euler(EulerRot::YXZ, yaw, -pitch, 0.0)
    }

    /// What the window's height spans at the focus.
    fn window_height_m(&self) -> f32 {
        2.0 * self.distance_m * (FIELD_OF_VIEW / 2.0).tan()
    }

    fn fit(&mut self, aspect: f32) {
        self.focus =
            self.corners[0].midpoint(self.corners[7]).with_y(self.corners[0].y.midpoint(self.corners[7].y) - 1.0);
        let slope =
            (FIELD_OF_VIEW / 2.0).tan() * FILL * self.free.size().max(Vec2::splat(0.1)) * Vec2::new(aspect, 1.0);
        let needed_m = |corner: Vec3| {
            let seen = self.rotation().inverse() * (corner - self.focus);
            (seen.xy().abs() / slope).max_element() + if self.is_plan_view { 0.0 } else { seen.z }
        };
        self.distance_m = self.corners.map(needed_m).into_iter().fold(CLOSEST_M, f32::max);
    }
}

fn spawn_camera(adapter: Res<RenderAdapterInfo>, mut commands: Commands) {
    let is_software = adapter.device_type == wgpu::DeviceType::Cpu;
    commands.spawn((
        Camera3d::default(),
        if is_software { Msaa::Off } else { Msaa::Sample4 },
        Tonemapping::None,
        DebandDither::Disabled,
        // There are no lights to sort into clusters.
        ClusterConfig::Single,
    ));
}

fn frame_floors(
    playback: Res<Playback>,
    stacking: Res<Stacking>,
    markers: Res<ExitMarkers>,
    mut viewpoint: ResMut<Viewpoint>,
) {
    let (site, plan) = (playback.site(), playback.site().bounds().grown(0.5));
    let heights_m =
        site.floors().iter().filter(|floor| stacking.shows(floor.id)).map(|floor| stacking.floor_height_m(floor.id));
    let floors = heights_m.flat_map(|height_m| [to_world(plan.min, height_m), to_world(plan.max, height_m + 2.0)]);
    let markers = markers.0.iter().filter(|marker| stacking.shows(marker.floor));
    let points: Vec<Vec3> =
        floors.chain(markers.map(|marker| marker.label_at + Vec3::Y * stacking.floor_height_m(marker.floor))).collect();
    let least = points.iter().fold(Vec3::MAX, |least, &point| least.min(point));
    let greatest = points.iter().fold(Vec3::MIN, |greatest, &point| greatest.max(point));
    viewpoint.corners =
        std::array::from_fn(|bits| Vec3::select(BVec3::new(bits & 1 > 0, bits & 2 > 0, bits & 4 > 0), least, greatest));
    // Someone who has zoomed in stays there, but on the floor that they chose.
    if stacking.arrangement != super::Arrangement::Apart {
        viewpoint.focus.y = greatest.y - 2.0;
    }
}

fn place_camera(mut viewpoint: ResMut<Viewpoint>, camera: Single<(&Camera, &mut Transform, &mut Projection)>) {
    let (camera, mut transform, mut projection) = camera.into_inner();
    let Some(window) = camera.logical_viewport_size().filter(|size| size.min_element() > 0.0) else { return };
    let aspect = window.x / window.y;
    if viewpoint.shows_all {
        viewpoint.fit(aspect);
    }
    let height_m = viewpoint.window_height_m();
    // Step aside, so that the focus appears in the middle of what the panels leave free.
    let aside_m = (viewpoint.free.center() - 0.5) * Vec2::new(-aspect, 1.0) * height_m;
    let far = 2.0 * (viewpoint.distance_m + viewpoint.across_m());
    let back_m = if viewpoint.is_plan_view { far / 2.0 } else { viewpoint.distance_m };
    transform.rotation = viewpoint.rotation();
    transform.translation = viewpoint.focus + transform.rotation * aside_m.extend(back_m);
    *projection = if viewpoint.is_plan_view {
        let scaling_mode = ScalingMode::FixedVertical { viewport_height: height_m };
        OrthographicProjection { scaling_mode, far, ..OrthographicProjection::default_3d() }.into()
    } else {
        PerspectiveProjection { fov: FIELD_OF_VIEW, aspect_ratio: aspect, near: 0.2, far, ..default() }.into()
    };
}
