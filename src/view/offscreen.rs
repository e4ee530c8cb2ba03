//! Draws a run at exact times, with no window.

use std::time::{Duration, Instant};

use bevy::app::Plugins;
use bevy::camera::{RenderTarget, SubCameraView};
use bevy::core_pipeline::core_3d::{AlphaMask3d, Opaque3d, Transparent3d};
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_phase::{BinnedPhaseItem, PhaseItem, ViewBinnedRenderPhases, ViewSortedRenderPhases};
use bevy::render::render_resource::{PipelineCache, TextureFormat, TextureUsages};
use bevy::render::renderer::{RenderAdapterInfo, RenderDevice, RenderQueue};
use bevy::render::settings::RenderCreation;
use bevy::render::texture::GpuImage;
use bevy::render::{RenderApp, RenderPlugin};
use bevy::time::TimeUpdateStrategy;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use super::camera::Rig;
use super::output_copy;
use super::playback::{Playback, StepLimit};
use super::scene_camera::{CameraFloor, SceneCamera};
use super::setup::{PreparedView, ViewSetup, has_adapter, quiet_plugins};
use super::stacking::Stacking;
use crate::export::RgbPicture;
use crate::sim::PersonId;

/// New meshes, materials and glyphs take a picture or two to arrive. Whatever still changes after so many never stops.
const MOST_REDRAWS: usize = 8;
/// Shaders load in the background.
const SHADER_TIMEOUT: Duration = Duration::from_secs(120);
const BYTES_PER_PIXEL: usize = 4;

#[derive(Debug, thiserror::Error)]
pub(crate) enum RenderFailure {
    #[error("there is no graphics adapter; a software one will do, such as Mesa's lavapipe (mesa-vulkan-drivers)")]
    NoAdapter,
    #[error("this graphics adapter draws pictures of at most {0} pixels each way")]
    TooLarge(u32),
    #[error("the shaders did not load")]
    NoShaders,
    /// The cause has been logged.
    #[error("the graphics adapter failed")]
    Adapter,
}

pub(crate) struct OffscreenRenderer {
    app: App,
    target: Handle<Image>,
    size: UVec2,
    /// As it was for the last picture.
    state: Option<RenderState>,
}

/// When any of this changes, the picture may hold things that are not ready.
#[derive(PartialEq)]
struct RenderState {
    pipelines: usize,
    camera_floor: CameraFloor,
    stacking: Stacking,
}

impl OffscreenRenderer {
    /// `extras` draw over the picture.
    pub fn open<M>(setup: ViewSetup, size: UVec2, extras: impl Plugins<M>) -> Result<Self, RenderFailure> {
        if !has_adapter() {
            return Err(RenderFailure::NoAdapter);
        }
        Self::start(setup.prepare(), size, RenderCreation::default(), extras)
    }

    /// There must be an adapter.
    pub(super) fn start<M>(
        setup: PreparedView,
        size: UVec2,
        render_creation: RenderCreation,
        extras: impl Plugins<M>,
    ) -> Result<Self, RenderFailure> {
        let mut plugins = quiet_plugins()
            .set(RenderPlugin { render_creation, synchronous_pipeline_compilation: true, ..default() })
            .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
            .disable::<WinitPlugin>();
        cfg_select! {
            target_family = "wasm" => plugins = plugins.disable::<bevy::app::PanicHandlerPlugin>(),
            _ => {
                use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
                plugins = plugins.disable::<PipelinedRenderingPlugin>().disable::<bevy::app::TerminalCtrlCHandlerPlugin>();
            }
        }
        if bevy::log::tracing::dispatcher::has_been_set() {
            plugins = plugins.disable::<LogPlugin>();
        }
        let mut app = App::new();
        app.add_plugins(plugins).insert_resource(TimeUpdateStrategy::ManualDuration(Duration::ZERO));
        setup.install(&mut app);
        app.add_plugins((output_copy::plugin, extras));
        app.finish();
        app.cleanup();

        let most = app.world().resource::<RenderDevice>().limits().max_texture_dimension_2d;
        if size.max_element() > most {
            return Err(RenderFailure::TooLarge(most));
        }
        let mut image = Image::new_target_texture(size.x, size.y, TextureFormat::Rgba8UnormSrgb, None);
        image.texture_descriptor.usage |= TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
        let target = app.world_mut().add_asset(image);
        let drawn_on = RenderTarget::from(target.clone());
        app.add_systems(Startup, move |camera: Single<Entity, With<SceneCamera>>, mut commands: Commands| {
            commands.entity(*camera).insert(drawn_on.clone());
        });
        Ok(Self { app, target, size, state: None })
    }

    pub(super) fn world(&self) -> &World {
        self.app.world()
    }

    pub(super) fn world_mut(&mut self) -> &mut World {
        self.app.world_mut()
    }

    /// From now on it draws only a part of a picture of the full size. All three are in pixels.
    pub(super) fn crop(&mut self, full_size: UVec2, offset: Vec2, size: UVec2) {
        let world = self.app.world_mut();
        if std::mem::replace(&mut self.size, size) != size
            && let Some(mut image) = world.resource_mut::<Assets<Image>>().get_mut(&self.target)
        {
            image.resize(wgpu::Extent3d { width: size.x, height: size.y, depth_or_array_layers: 1 });
        }
        for mut camera in world.query::<&mut Camera>().iter_mut(world) {
            camera.sub_camera_view = Some(SubCameraView { full_size, offset, size });
        }
    }

    pub fn playback(&self) -> &Playback {
        self.app.world().resource()
    }

    /// As it was for the last picture.
    pub(super) fn camera(&self) -> Option<(&Camera, &GlobalTransform)> {
        self.world().try_query_filtered::<(&Camera, &GlobalTransform), With<SceneCamera>>()?.single(self.world()).ok()
    }

    /// Simulated seconds for each second of the film. Cameras that cut or circle keep to the film's time.
    pub fn set_speed(&mut self, speed: f64) {
        self.app.world_mut().resource_mut::<Playback>().speed = speed;
    }

    pub fn adapter_name(&self) -> &str {
        &self.app.world().resource::<RenderAdapterInfo>().name
    }

    /// Whoever the camera should be following, if they have left or not come yet.
    pub fn missing_person(&self) -> Option<PersonId> {
        let Rig::Follow(ride) = self.app.world().resource() else { return None };
        ride.person().filter(|&person| !ride.moves_on && self.playback().person(person).is_none())
    }

    /// Plays on to a time, which is not before the last.
    pub fn play_to(&mut self, time_s: f64) {
        self.app.world_mut().resource_scope(|world, mut rig: Mut<Rig>| {
            rig.play_to(&mut world.resource_mut::<Playback>(), time_s, StepLimit::Unlimited);
        });
    }

    /// The picture of the present moment, with everything in it.
    pub fn picture(&mut self) -> Result<RgbPicture, RenderFailure> {
        self.draw()?;
        let mut picture = self.read_back()?;
        if self.state != Some(self.render_state()) {
            for _ in 0..MOST_REDRAWS {
                let before = self.render_state();
                self.wait_for_shaders()?;
                let earlier = std::mem::replace(&mut picture, self.read_back()?);
                if picture == earlier && self.render_state() == before {
                    break;
                }
            }
            self.state = Some(self.render_state());
        }
        Ok(picture)
    }

    /// Has the present moment drawn, and waits for nothing. What is new in it may be missing.
    ///
    /// The picture is a copy, since the window may still be showing the one before.
    pub(super) fn quick_picture(&mut self, spare: Option<GpuImage>) -> Result<GpuImage, RenderFailure> {
        self.app.update();
        self.app.should_exit().map_or(Ok(()), |_| Err(RenderFailure::Adapter))?;
        let (world, image) = (self.render_world(), self.drawn_image()?);
        let (device, size) = (world.resource::<RenderDevice>(), image.texture.size());
        let copy = spare.filter(|spare| spare.texture.size() == size).unwrap_or_else(|| {
            let texture = device.create_texture(&image.texture_descriptor);
            GpuImage { texture_view: texture.create_view(&default()), texture, ..image.clone() }
        });
        let mut encoder = device.create_command_encoder(&default());
        encoder.copy_texture_to_texture(image.texture.as_image_copy(), copy.texture.as_image_copy(), size);
        world.resource::<RenderQueue>().submit([encoder.finish()]);
        Ok(copy)
    }

    fn drawn_image(&self) -> Result<&GpuImage, RenderFailure> {
        self.render_world().resource::<RenderAssets<GpuImage>>().get(&self.target).ok_or(RenderFailure::Adapter)
    }

    /// Draws the present moment, and waits until the adapter has done so.
    pub fn draw(&mut self) -> Result<(), RenderFailure> {
        self.app.update();
        self.wait_for_adapter()?;
        self.app.should_exit().map_or(Ok(()), |_| Err(RenderFailure::Adapter))
    }

    fn render_world(&self) -> &World {
        self.app.sub_app(RenderApp).world()
    }

    fn render_state(&self) -> RenderState {
        RenderState {
            pipelines: self.render_world().resource::<PipelineCache>().pipelines().count(),
            camera_floor: *self.world().resource(),
            stacking: self.app.world().resource::<Stacking>().clone(),
        }
    }

    /// Draws until a picture has been begun with every shader ready.
    fn wait_for_shaders(&mut self) -> Result<(), RenderFailure> {
        let began = Instant::now();
        while self.render_world().resource::<PipelineCache>().waiting_pipelines().next().is_some() {
            if began.elapsed() > SHADER_TIMEOUT {
                return Err(RenderFailure::NoShaders);
            }
            self.draw()?;
        }
        self.draw()
    }

    fn wait_for_adapter(&self) -> Result<(), RenderFailure> {
        let device = self.render_world().resource::<RenderDevice>();
        device.poll(wgpu::PollType::wait_indefinitely()).map(drop).map_err(|_| RenderFailure::Adapter)
    }

    /// Bevy's own screenshots arrive some pictures late.
    fn read_back(&self) -> Result<RgbPicture, RenderFailure> {
        let world = self.render_world();
        let device = world.resource::<RenderDevice>().wgpu_device();
        let image = self.drawn_image()?;
        let row_bytes = self.size.x as usize * BYTES_PER_PIXEL;
        let padded_bytes = RenderDevice::align_copy_bytes_per_row(row_bytes);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("picture"),
            size: padded_bytes as u64 * u64::from(self.size.y),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(padded_bytes as u32), ..default() };
        let mut encoder = device.create_command_encoder(&default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(image.texture.as_image_copy(), destination, image.texture.size());
        world.resource::<RenderQueue>().submit([encoder.finish()]);
        let (sender, mapped) = std::sync::mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |outcome| sender.send(outcome.is_ok()).unwrap_or(()));
        self.wait_for_adapter()?;
        if mapped.recv() != Ok(true) {
            return Err(RenderFailure::Adapter);
        }

        let mut pixels = Vec::with_capacity(self.size.element_product() as usize);
        for row in buffer.get_mapped_range(..).chunks(padded_bytes) {
            let row = row[..row_bytes].as_chunks::<BYTES_PER_PIXEL>().0;
            pixels.extend(row.iter().map(|&[red, green, blue, _]| [red, green, blue]));
        }
        Ok(RgbPicture { size: self.size, pixels })
    }

    /// The batches of the main pass in the last picture. Each is one draw call, however many instances it has.
    /// Passes over the whole picture, and shadow maps, are not counted.
    pub fn draw_calls(&self) -> usize {
        let world = self.render_world();
        binned::<Opaque3d>(world) + binned::<AlphaMask3d>(world) + transparent(world)
    }
}

fn binned<Item: BinnedPhaseItem>(world: &World) -> usize {
    let phases = world.resource::<ViewBinnedRenderPhases<Item>>().values();
    let calls = phases.map(|phase| {
        phase.multidrawable_meshes.len()
            + phase.batchable_meshes.len()
            + phase.unbatchable_meshes.values().map(|bin| bin.entities.len()).sum::<usize>()
            + phase.non_mesh_items.values().map(|bin| bin.entities.len()).sum::<usize>()
    });
    calls.sum()
}

/// The first item of a batch draws those that follow it.
fn transparent(world: &World) -> usize {
    let mut calls = 0;
    for phase in world.resource::<ViewSortedRenderPhases<Transparent3d>>().values() {
        let mut index = 0;
        while let Some((_, item)) = phase.items.get_index(index) {
            calls += usize::from(!item.batch_range().is_empty());
            index += item.batch_range().len().max(1);
        }
    }
    calls
}
