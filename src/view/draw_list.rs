//! Draws on the picture after the scene: shadows under people, smoke, flames and overlays. Every shader here can read
//! how far away each pixel is. An empty list costs nothing.

use bevy::core_pipeline::tonemapping::tonemapping;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::binding_types::{
    sampler, texture_2d, texture_2d_multisampled, uniform_buffer, uniform_buffer_sized,
};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery};
use bevy::render::texture::GpuImage;
use bevy::render::view::{ExtractedView, ViewDepthTexture, ViewTarget, ViewUniform, ViewUniformOffset, ViewUniforms};
use bevy::render::{ExtractSchedule, MainWorld, Render, RenderApp, RenderSystems};
use bytemuck::{Pod, Zeroable};

use super::scene_camera::SceneCamera;
use super::{item_texture, shaders};

/// What is painted on a floor lies this far above it, clear of carpets.
pub(super) const ABOVE_FLOOR_M: f32 = 0.04;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<DrawList>()
        .add_systems(First, |mut draw_list: ResMut<DrawList>| draw_list.0.clear())
        .add_systems(PostUpdate, expose_depth);
    let passes = (
        draw_pass::<false>.in_set(Core3dSystems::EarlyPostProcess),
        draw_pass::<true>.in_set(Core3dSystems::PostProcess).after(tonemapping),
    );
    app.sub_app_mut(RenderApp)
        .init_resource::<DrawList>()
        .init_resource::<DrawPipelines>()
        .add_systems(ExtractSchedule, extract_draw_list)
        .add_systems(Render, queue_pipelines.in_set(RenderSystems::Prepare))
        .add_systems(Core3d, passes);
}

fn expose_depth(mut cameras: Query<&mut Camera3d, Added<SceneCamera>>) {
    for mut camera in &mut cameras {
        camera.depth_texture_usages =
            (TextureUsages::from(camera.depth_texture_usages) | TextureUsages::TEXTURE_BINDING).into();
    }
}

const TEXTURES: usize = 3;

/// What is to be drawn on this picture, which is done in the order of the kinds.
#[derive(Resource, Default)]
pub(super) struct DrawList(Vec<DrawCall>);

pub(super) struct DrawCall {
    kind: DrawKind,
    count: u32,
    items: Vec<u8>,
    settings: Vec<u8>,
    textures: [Handle<Image>; TEXTURES],
}

impl DrawList {
    pub fn add(&mut self, call: DrawCall) {
        if call.count > 0 {
            self.0.push(call);
        }
    }
}

impl DrawCall {
    /// The items are laid out as the kind's shader reads them.
    pub fn new(kind: DrawKind, items: &[impl Pod]) -> Self {
        /// What a texture holds on every adapter.
        const MOST_BYTES: usize = 64 << 20;
        let count = items.first().map_or(0, |item| items.len().min(MOST_BYTES / size_of_val(item)));
        let items = bytemuck::cast_slice(&items[..count]).to_vec();
        Self { kind, count: count as u32, items, settings: vec![0; 16], textures: default() }
    }

    #[must_use]
    pub fn with_settings(self, settings: &impl Pod) -> Self {
        Self { settings: bytemuck::bytes_of(settings).to_vec(), ..self }
    }

    #[must_use]
    pub fn with_textures(mut self, textures: &[&Handle<Image>]) -> Self {
        self.textures.iter_mut().zip(textures).for_each(|(slot, &texture)| *slot = texture.clone());
        self
    }
}

/// A level disc, for [`DrawKind::Shadow`] and [`DrawKind::Dot`].
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct DiscInstance {
    pub centre: Vec3,
    pub radius_m: f32,
    pub colour: LinearRgba,
}

/// In the order in which they are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum DrawKind {
    /// Soft discs.
    Shadow,
    /// Repaints the whole picture with smoke and firelight.
    Smoke { is_inside: bool, has_many_storeys: bool },
    /// Flames, sparks and puffs of smoke that face the camera.
    Flame,
    /// Triangles coloured by a map.
    FloorMap,
    /// Lines of a width in pixels.
    Line,
    /// Discs with a rim.
    Dot,
    /// For flames that an overlay would otherwise cover.
    FlameOverOverlay,
}

impl DrawKind {
    /// Whether it paints on the finished picture, so that its colours are exactly those of the legend.
    fn is_for_overlays(self) -> bool {
        self >= Self::FloorMap
    }

    /// Whether it reads the picture and replaces it, instead of painting over it.
    fn replaces_picture(self) -> bool {
        matches!(self, Self::Smoke { .. })
    }

    fn vertices_per_item(self) -> u32 {
        if matches!(self, Self::Smoke { .. } | Self::FloorMap) { 3 } else { 6 }
    }

    fn shader(self) -> Handle<Shader> {
        match self {
            Self::Shadow | Self::Dot => shaders::DISC,
            Self::Smoke { .. } => shaders::SMOKE,
            Self::Flame | Self::FlameOverOverlay => shaders::FLAME,
            Self::FloorMap => shaders::FLOOR_MAP,
            Self::Line => shaders::LINE,
        }
    }

    fn fragment_entry(self) -> &'static str {
        match self {
            Self::Shadow => "shadow",
            Self::Smoke { is_inside: true, .. } => "inside",
            Self::Smoke { .. } => "above",
            _ => "fragment",
        }
    }
}

/// What the camera takes in, for leaving out or simplifying what it hardly sees.
#[derive(Clone, Copy)]
pub(super) struct CameraView {
    pub eye: Vec3,
    clip_from_world: Mat4,
    /// From metres at unit depth to half widths and half heights of the picture.
    zoom: Vec2,
    height_px: f32,
}

impl CameraView {
    pub fn of(camera: &Camera, placement: &Transform) -> Self {
        let clip_from_view = camera.clip_from_view();
        Self {
            eye: placement.translation,
            clip_from_world: clip_from_view * placement.to_matrix().inverse(),
            zoom: Vec2::new(clip_from_view.x_axis.x, clip_from_view.y_axis.y),
            height_px: camera.physical_viewport_size().map_or(0, |size| size.y) as f32,
        }
    }

    /// How many pixels a metre spans at the middle of a ball, or `None` if none of the ball is in the picture.
    pub fn pixels_per_m(&self, centre: Vec3, radius_m: f32) -> Option<f32> {
        let clip = self.clip_from_world * centre.extend(1.0);
        let is_orthographic = self.clip_from_world.row(3) == Vec4::W;
        let margin = radius_m * if is_orthographic { self.zoom } else { (self.zoom * self.zoom + 1.0).map(f32::sqrt) };
        let is_in_view = clip.w > -radius_m && clip.xy().abs().cmple(clip.w + margin).all();
        is_in_view.then(|| 0.5 * self.height_px * self.zoom.y / clip.w.max(0.1))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PipelineKey {
    kind: DrawKind,
    format: TextureFormat,
    is_multisampled: bool,
}

impl PipelineKey {
    fn new(kind: DrawKind, view: &ExtractedView, msaa: Msaa) -> Self {
        Self { kind, format: view.target_format, is_multisampled: msaa != Msaa::Off }
    }
}

#[derive(Resource, Default)]
struct DrawPipelines(bevy::platform::collections::HashMap<PipelineKey, CachedRenderPipelineId>);

fn extract_draw_list(mut main_world: ResMut<MainWorld>, mut draw_list: ResMut<DrawList>) {
    *draw_list = std::mem::take(&mut main_world.resource_mut::<DrawList>());
    draw_list.0.sort_by_key(|call| call.kind);
}

fn layout(is_multisampled: bool) -> BindGroupLayoutDescriptor {
    let (exact, smooth) =
        (TextureSampleType::Float { filterable: false }, TextureSampleType::Float { filterable: true });
    let entries = (
        uniform_buffer::<ViewUniform>(true),
        if is_multisampled { texture_2d_multisampled(exact) } else { texture_2d(exact) },
        texture_2d(TextureSampleType::Uint),
        uniform_buffer_sized(false, None),
        texture_2d(exact),
        texture_2d(smooth),
        sampler(SamplerBindingType::Filtering),
        texture_2d(smooth),
        sampler(SamplerBindingType::Filtering),
        texture_2d(smooth),
        sampler(SamplerBindingType::Filtering),
        sampler(SamplerBindingType::NonFiltering),
    );
    let entries = BindGroupLayoutEntries::sequential(ShaderStages::VERTEX_FRAGMENT, entries);
    BindGroupLayoutDescriptor::new("draw list", &entries)
}

fn queue_pipelines(
    (draw_list, cache): (Res<DrawList>, Res<PipelineCache>),
    views: Query<(&ExtractedView, &Msaa), With<SceneCamera>>,
    mut pipelines: ResMut<DrawPipelines>,
) {
    for (view, &msaa) in &views {
        for key in draw_list.0.iter().map(|call| PipelineKey::new(call.kind, view, msaa)) {
            pipelines.0.entry(key).or_insert_with(|| cache.queue_render_pipeline(pipeline(key)));
        }
    }
}

fn pipeline(PipelineKey { kind, format, is_multisampled }: PipelineKey) -> RenderPipelineDescriptor {
    let has_many_storeys = matches!(kind, DrawKind::Smoke { has_many_storeys: true, .. });
    let switches = [
        ("MULTISAMPLED", is_multisampled),
        ("MANY_STOREYS", has_many_storeys),
        ("WEBGL2", cfg!(target_family = "wasm")),
    ];
    let shader_defs: Vec<_> = switches.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| name.into()).collect();
    let blend = (!kind.replaces_picture()).then_some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    RenderPipelineDescriptor {
        label: Some(format!("{kind:?} draw").into()),
        layout: vec![layout(is_multisampled)],
        vertex: VertexState { shader: kind.shader(), shader_defs: shader_defs.clone(), ..default() },
        fragment: Some(FragmentState {
            shader: kind.shader(),
            shader_defs,
            entry_point: Some(kind.fragment_entry().into()),
            targets: vec![Some(ColorTargetState { format, blend, write_mask: ColorWrites::ALL })],
        }),
        ..default()
    }
}

fn draw_pass<const OVERLAYS: bool>(
    view: ViewQuery<(&ExtractedView, &Msaa, &ViewTarget, &ViewDepthTexture, &ViewUniformOffset), With<SceneCamera>>,
    (mut draw_list, pipelines, cache): (ResMut<DrawList>, Res<DrawPipelines>, Res<PipelineCache>),
    (uniforms, images, queue): (Res<ViewUniforms>, Res<RenderAssets<GpuImage>>, Res<RenderQueue>),
    mut context: RenderContext,
    mut depth_sampler: Local<Option<Sampler>>,
) {
    let (view, &msaa, target, depth, offset) = view.into_inner();
    for call in draw_list.0.iter_mut().filter(|call| call.kind.is_for_overlays() == OVERLAYS) {
        let key = PipelineKey::new(call.kind, view, msaa);
        let pipeline = pipelines.0.get(&key).and_then(|&id| cache.get_render_pipeline(id));
        let textures = call.textures.each_ref().map(|texture| images.get(texture));
        let (Some(pipeline), Some(view_uniform), [Some(first), Some(second), Some(third)]) =
            (pipeline, uniforms.uniforms.binding(), textures)
        else {
            continue;
        };
        if call.kind.replaces_picture() {
            // The picture so far becomes the other one, which the shader reads.
            target.post_process_write();
        }

        let device = context.render_device();
        let items = upload_items(&mut call.items, device, &queue);
        let (contents, usage) = (&call.settings, BufferUsages::UNIFORM);
        let settings = device.create_buffer_with_data(&BufferInitDescriptor { label: None, contents, usage });
        let entries = BindGroupEntries::sequential((
            view_uniform,
            depth.view(),
            &items,
            settings.as_entire_binding(),
            target.main_texture_other_view(),
            &first.texture_view,
            &first.sampler,
            &second.texture_view,
            &second.sampler,
            &third.texture_view,
            &third.sampler,
            &*depth_sampler.get_or_insert_with(|| device.create_sampler(&default())),
        ));
        let bindings =
            device.create_bind_group("draw list", &cache.get_bind_group_layout(&layout(key.is_multisampled)), &entries);
        let mut pass = context.command_encoder().begin_render_pass(&RenderPassDescriptor {
            label: Some("draw list"),
            color_attachments: &[Some(target.get_unsampled_color_attachment())],
            ..default()
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &bindings, &[offset.offset]);
        pass.draw(0..call.count * call.kind.vertices_per_item(), 0..1);
    }
}

fn upload_items(items: &mut Vec<u8>, device: &RenderDevice, queue: &RenderQueue) -> TextureView {
    let texture = device.create_texture(&TextureDescriptor {
        label: Some("items"),
        size: item_texture::size_for(items.len(), device),
        mip_level_count: 1,
        sample_count: 1,
        dimension: TextureDimension::D2,
        format: item_texture::FORMAT,
        usage: TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
        view_formats: &[],
    });
    item_texture::write(queue, &texture, items);
    texture.create_view(&default())
}
