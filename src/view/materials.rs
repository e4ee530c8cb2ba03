//! Two lean materials. On a software renderer, Bevy's standard one costs many times as much.

use bevy::asset::uuid_handle;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

use super::palette::{AMBIENT, SUN};

const FIGURE_SHADER: Handle<Shader> = uuid_handle!("b84e27a1-95c3-4d06-8f7a-52d9e3160c8b");

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<Figure>::default());
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    for (handle, shader) in
        [(FIGURE_SHADER, Shader::from_wgsl(include_str!("../../assets/shaders/figure.wgsl"), "figure.wgsl"))]
    {
        shaders.insert(&handle, shader).expect("an asset can always be inserted under a UUID");
    }
}

/// For the mesh of [`super::figure`].
#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(super) struct Figure {
    #[uniform(0)]
    sun: Vec4,
}

impl Default for Figure {
    fn default() -> Self {
        Self { sun: SUN.extend(AMBIENT) }
    }
}

macro_rules! lean_material {
    ($material:ty, $shader:expr) => {
        impl Material for $material {
            fn vertex_shader() -> ShaderRef {
                $shader.into()
            }

            fn fragment_shader() -> ShaderRef {
                $shader.into()
            }

            fn enable_prepass() -> bool {
                false
            }

            fn enable_shadows() -> bool {
                false
            }
        }
    };
}

lean_material!(Figure, FIGURE_SHADER);
