//! Turns the canvas's drawings into render passes.

use bevy::core_pipeline::tonemapping::tonemapping;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::binding_types::{
    sampler, storage_buffer_read_only_sized, texture_2d, texture_2d_multisampled, uniform_buffer, uniform_buffer_sized,
};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::texture::GpuImage;
use bevy::render::view::{ExtractedView, ViewDepthTexture, ViewTarget, ViewUniform, ViewUniformOffset, ViewUniforms};
use bevy::render::{ExtractSchedule, MainWorld, Render, RenderApp, RenderSystems};

use super::brush::Brush;
use super::drawing::Canvas;
use crate::view::scene_camera::SceneCamera;

pub(super) fn plugin(app: &mut App) {
    let passes = (
        paint::<false>.in_set(Core3dSystems::EarlyPostProcess),
        paint::<true>.in_set(Core3dSystems::PostProcess).after(tonemapping),
    );
    app.sub_app_mut(RenderApp)
        .init_resource::<Canvas>()
        .init_resource::<Pipelines>()
        .add_systems(ExtractSchedule, take_drawings)
        .add_systems(Render, queue_pipelines.in_set(RenderSystems::Prepare))
        .add_systems(Core3d, passes);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    brush: Brush,
    format: TextureFormat,
    is_multisampled: bool,
}

impl Key {
    fn new(brush: Brush, view: &ExtractedView, msaa: Msaa) -> Self {
        Self { brush, format: view.target_format, is_multisampled: msaa != Msaa::Off }
    }
}

#[derive(Resource, Default)]
struct Pipelines(bevy::platform::collections::HashMap<Key, CachedRenderPipelineId>);

fn take_drawings(mut main_world: ResMut<MainWorld>, mut canvas: ResMut<Canvas>) {
    *canvas = std::mem::take(&mut main_world.resource_mut::<Canvas>());
    canvas.0.sort_by_key(|drawing| drawing.brush);
}

fn layout(is_multisampled: bool) -> BindGroupLayoutDescriptor {
    let (exact, smooth) =
        (TextureSampleType::Float { filterable: false }, TextureSampleType::Float { filterable: true });
    let entries = (
        uniform_buffer::<ViewUniform>(true),
        if is_multisampled { texture_2d_multisampled(exact) } else { texture_2d(exact) },
        storage_buffer_read_only_sized(false, None),
        uniform_buffer_sized(false, None),
        texture_2d(exact),
        texture_2d(smooth),
        sampler(SamplerBindingType::Filtering),
        texture_2d(smooth),
        sampler(SamplerBindingType::Filtering),
        texture_2d(smooth),
        sampler(SamplerBindingType::Filtering),
    );
    BindGroupLayoutDescriptor::new(
        "canvas",
        &BindGroupLayoutEntries::sequential(ShaderStages::VERTEX_FRAGMENT, entries),
    )
}

fn queue_pipelines(
    (canvas, cache): (Res<Canvas>, Res<PipelineCache>),
    views: Query<(&ExtractedView, &Msaa), With<SceneCamera>>,
    mut pipelines: ResMut<Pipelines>,
) {
    for (view, &msaa) in &views {
        for key in canvas.0.iter().map(|drawing| Key::new(drawing.brush, view, msaa)) {
            pipelines.0.entry(key).or_insert_with(|| cache.queue_render_pipeline(pipeline(key)));
        }
    }
}

fn pipeline(Key { brush, format, is_multisampled }: Key) -> RenderPipelineDescriptor {
    let has_many_storeys = matches!(brush, Brush::Haze { has_many_storeys: true, .. });
    let switches = [("MULTISAMPLED", is_multisampled), ("MANY_STOREYS", has_many_storeys)];
    let shader_defs: Vec<_> = switches.into_iter().filter(|(_, is_on)| *is_on).map(|(name, _)| name.into()).collect();
    let blend = (!brush.repaints()).then_some(BlendState::PREMULTIPLIED_ALPHA_BLENDING);
    RenderPipelineDescriptor {
        label: Some(format!("{brush:?} brush").into()),
        layout: vec![layout(is_multisampled)],
        vertex: VertexState { shader: brush.shader(), shader_defs: shader_defs.clone(), ..default() },
        fragment: Some(FragmentState {
            shader: brush.shader(),
            shader_defs,
            entry_point: Some(brush.fragment_entry().into()),
            targets: vec![Some(ColorTargetState { format, blend, write_mask: ColorWrites::ALL })],
        }),
        ..default()
    }
}

fn paint<const OVERLAYS: bool>(
    view: ViewQuery<(&ExtractedView, &Msaa, &ViewTarget, &ViewDepthTexture, &ViewUniformOffset), With<SceneCamera>>,
    (canvas, pipelines, cache): (Res<Canvas>, Res<Pipelines>, Res<PipelineCache>),
    (uniforms, images): (Res<ViewUniforms>, Res<RenderAssets<GpuImage>>),
    mut context: RenderContext,
) {
    let (view, &msaa, target, depth, offset) = view.into_inner();
    for drawing in canvas.0.iter().filter(|drawing| drawing.brush.is_for_overlays() == OVERLAYS) {
        let key = Key::new(drawing.brush, view, msaa);
        let pipeline = pipelines.0.get(&key).and_then(|&id| cache.get_render_pipeline(id));
        let textures = drawing.textures.each_ref().map(|texture| images.get(texture));
        let (Some(pipeline), Some(view_uniform), [Some(first), Some(second), Some(third)]) =
            (pipeline, uniforms.uniforms.binding(), textures)
        else {
            continue;
        };
        if drawing.brush.repaints() {
            // The picture so far becomes the other one, which the brush reads.
            target.post_process_write();
        }

        let device = context.render_device();
        let buffer =
            |contents, usage| device.create_buffer_with_data(&BufferInitDescriptor { label: None, contents, usage });
        let (items, settings) =
            (buffer(&drawing.items, BufferUsages::STORAGE), buffer(&drawing.settings, BufferUsages::UNIFORM));
        let entries = BindGroupEntries::sequential((
            view_uniform,
            depth.view(),
            items.as_entire_binding(),
            settings.as_entire_binding(),
            target.main_texture_other_view(),
            &first.texture_view,
            &first.sampler,
            &second.texture_view,
            &second.sampler,
            &third.texture_view,
            &third.sampler,
        ));
        let bindings =
            device.create_bind_group("canvas", &cache.get_bind_group_layout(&layout(key.is_multisampled)), &entries);
        let mut pass = context.command_encoder().begin_render_pass(&RenderPassDescriptor {
            label: Some("canvas"),
            color_attachments: &[Some(target.get_unsampled_color_attachment())],
            ..default()
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &bindings, &[offset.offset]);
        pass.draw(0..drawing.count * drawing.brush.vertices_per_item(), 0..1);
    }
}
