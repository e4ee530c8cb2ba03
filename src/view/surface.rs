//! The material of everything built. On a software renderer, Bevy's standard one costs many times as much.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError};
use bevy::shader::ShaderRef;

use super::model::Pass;
use super::shaders;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<Surface>::default());
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Variant)]
pub(super) struct Surface {
    #[uniform(0)]
    pub bearings: Bearings,
    #[texture(1, dimension = "2d_array")]
    #[sampler(2)]
    pub patterns: Handle<Image>,
    #[texture(3)]
    #[sampler(4)]
    pub light_map: Handle<Image>,
    pub variant: Variant,
}

/// Where a floor and its light map lie; see `surface.wgsl`.
#[derive(ShaderType, Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Bearings {
    pub to_map: Vec4,
    /// Towards the sun, and in w the height at which the floor is drawn.
    pub sun: Vec4,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub pass: Pass,
    /// Whether Bevy's lights and shadows are added to the baked light.
    pub is_physical: bool,
    /// Whether it has a transform of its own. Without a GPU, fetching one is most of the work for a vertex.
    pub is_loose: bool,
}

impl From<&Surface> for Variant {
    fn from(surface: &Surface) -> Self {
        surface.variant
    }
}

impl Material for Surface {
    fn vertex_shader() -> ShaderRef {
        shaders::SURFACE.into()
    }

    fn fragment_shader() -> ShaderRef {
        shaders::SURFACE.into()
    }

    /// Bevy orders its phases by alpha mode. Only glass is in fact blended, and nothing is masked.
    fn alpha_mode(&self) -> AlphaMode {
        match self.variant.pass {
            Pass::Glass => AlphaMode::Blend,
            _ if self.variant.is_physical => AlphaMode::Opaque,
            Pass::First => AlphaMode::Opaque,
            Pass::Late => AlphaMode::Mask(0.0),
            Pass::Outer | Pass::Backdrop => AlphaMode::Blend,
        }
    }

    /// These come before all that is truly transparent.
    fn depth_bias(&self) -> f32 {
        match self.variant.pass {
            Pass::Outer => -2e6,
            Pass::Backdrop => -1e6,
            _ => 0.0,
        }
    }

    fn enable_prepass() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let Variant { pass, is_physical, is_loose } = key.bind_group_data;
        let is_outdoors = matches!(pass, Pass::Outer | Pass::Backdrop);
        let Some(fragment) = &mut descriptor.fragment else { return Ok(()) };
        for (name, is_set) in
            [("PHYSICAL", is_physical), ("LOOSE", is_loose), ("OUTDOORS", is_outdoors), ("GLASS", pass == Pass::Glass)]
        {
            if is_set {
                descriptor.vertex.shader_defs.push(name.into());
                fragment.shader_defs.push(name.into());
            }
        }
        if is_outdoors {
            fragment.targets.iter_mut().flatten().for_each(|target| target.blend = None);
            descriptor.depth_stencil.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(true));
        }
        Ok(())
    }
}
