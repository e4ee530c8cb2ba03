//! A second run beside the one that the window shows: on the same clock, and seen from the same place.

use std::sync::atomic::{AtomicBool, Ordering};

use bevy::asset::uuid_handle;
use bevy::platform::time::Instant;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderAdapter, RenderAdapterInfo, RenderDevice, RenderInstance, RenderQueue};
use bevy::render::settings::RenderResources;
use bevy::render::texture::GpuImage;
use bevy::render::{Extract, ExtractSchedule, RenderApp};

use super::camera::OverviewCamera;
use super::exits::ExitMarkers;
use super::offscreen::{OffscreenRenderer, RenderFailure};
use super::overlay::Overlay;
use super::playback::{Playback, ROUNDING_S, STEP_BUDGET, StepLimit};
use super::setup::PreparedView;
use super::stacking::Stacking;

/// The two runs take turns to go on by so much, so neither gets ahead when time runs short.
const TURN_S: f64 = 0.25;

/// A device reports its errors to one app alone, so with two they come here.
static HAS_FAILED: AtomicBool = AtomicBool::new(false);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<ComparisonPictures>().add_systems(Last, exit.run_if(|| HAS_FAILED.load(Ordering::Relaxed)));
    app.sub_app_mut(RenderApp).add_systems(ExtractSchedule, extract_picture);
    app.add_plugins(ShareInstance);
}

/// Bevy leaves the instance to the render world, which has gone to another thread by the time that it is needed.
struct ShareInstance;

impl Plugin for ShareInstance {
    fn build(&self, _: &mut App) {}

    fn finish(&self, app: &mut App) {
        app.insert_resource(app.sub_app(RenderApp).world().resource::<RenderInstance>().clone());
    }
}

/// What the second run's app has drawn, for the window's. They share a device, so no pixel leaves it.
#[derive(Resource, Default)]
pub(crate) struct ComparisonPictures {
    newest: Option<GpuImage>,
    before: Option<GpuImage>,
}

impl ComparisonPictures {
    /// The newest one, in the window's render world.
    pub const IMAGE: Handle<Image> = uuid_handle!("b7e0c5d2-41a9-4f38-86d3-5c92f0a1e74b");
}

fn extract_picture(pictures: Extract<Res<ComparisonPictures>>, mut images: ResMut<RenderAssets<GpuImage>>) {
    if let Some(picture) = &pictures.newest {
        images.insert(&ComparisonPictures::IMAGE, picture.clone());
    }
}

fn exit(mut exits: MessageWriter<AppExit>) {
    exits.write(AppExit::error());
}

/// It has a Bevy app of its own, and so stays on the main thread.
pub(crate) struct ComparisonRun {
    renderer: OffscreenRenderer,
}

/// How the first run is seen.
pub(crate) struct SharedView<'a> {
    pub overview: &'a OverviewCamera,
    pub stacking: &'a Stacking,
    pub overlay: Overlay,
    /// Of the whole window, in pixels.
    pub size: UVec2,
}

impl ComparisonRun {
    /// On the device of the window.
    pub fn open(setup: PreparedView, window: &World) -> Result<Self, RenderFailure> {
        let device = window.resource::<RenderDevice>();
        let (queue, adapter) = (window.resource::<RenderQueue>().clone(), window.resource::<RenderAdapter>().clone());
        let shared = RenderResources(
            device.clone(),
            queue,
            window.resource::<RenderAdapterInfo>().clone(),
            adapter,
            window.resource::<RenderInstance>().clone(),
        );
        let renderer = OffscreenRenderer::start(setup, UVec2::ONE, shared.into(), ());
        let fail = |cause: &dyn std::fmt::Display| {
            error!("the graphics adapter failed: {cause}");
            HAS_FAILED.store(true, Ordering::Relaxed);
        };
        device.wgpu_device().on_uncaptured_error(std::sync::Arc::new(move |cause| fail(&cause)));
        device.wgpu_device().set_device_lost_callback(move |_, cause| fail(&cause));
        renderer.map(|renderer| Self { renderer })
    }

    /// Much quicker than opening another.
    pub fn change_to(&mut self, setup: PreparedView) {
        setup.open(self.renderer.world_mut());
    }

    pub fn playback(&self) -> &Playback {
        self.renderer.playback()
    }

    pub fn markers(&self) -> &ExitMarkers {
        self.renderer.world().resource()
    }

    pub fn stacking(&self) -> &Stacking {
        self.renderer.world().resource()
    }

    /// As it was for the last picture.
    pub fn camera(&self) -> Option<(&Camera, &GlobalTransform)> {
        self.renderer.camera()
    }

    /// Plays both on to the time that is due, or as far as both get.
    pub fn play_in_step(&mut self, first: &mut Playback, due_s: f64) {
        let (mut second, deadline) =
            (self.renderer.world_mut().resource_mut::<Playback>(), Instant::now() + STEP_BUDGET);
        if second.picture_s() > first.picture_s() + ROUNDING_S || first.picture_s() > second.picture_s() + TURN_S {
            second.seek(first.picture_s());
        }
        loop {
            let limit = if second.is_seeking() { StepLimit::Until(deadline) } else { StepLimit::Unlimited };
            second.advance_to(first.picture_s(), limit);
            if second.is_seeking() || first.picture_s() >= due_s || Instant::now() > deadline {
                return;
            }
            let before_s = first.picture_s();
            first.advance_to(due_s.min(before_s + TURN_S), StepLimit::Until(deadline + STEP_BUDGET));
            if first.picture_s() <= before_s {
                return;
            }
        }
    }

    /// Draws the part of the picture that the first run's camera has free.
    pub fn draw(&mut self, shared: &SharedView, pictures: &mut ComparisonPictures) -> Result<(), RenderFailure> {
        let whole = shared.size.as_vec2();
        let (corner, free) = ((shared.overview.free.min * whole).round(), shared.overview.free.size() * whole);
        let world = self.renderer.world_mut();
        world.resource_mut::<OverviewCamera>().copy_view_from(shared.overview);
        world.resource_mut::<Overlay>().set_if_neq(shared.overlay);
        let arranged = world.resource::<Stacking>().arranged_as(shared.stacking);
        world.resource_mut::<Stacking>().set_if_neq(arranged);
        self.renderer.crop(shared.size, corner, free.round().as_uvec2().max(UVec2::ONE));
        let picture = self.renderer.quick_picture(pictures.before.take())?;
        pictures.before = pictures.newest.replace(picture);
        Ok(())
    }
}
