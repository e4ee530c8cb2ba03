// What Bevy's lights need to know of a point, for the high quality.

#define_import_path muster::physical

#import bevy_pbr::{mesh_types::MESH_FLAGS_SHADOW_RECEIVER_BIT, mesh_view_bindings::view, pbr_functions, pbr_types}

// The caller adds the material.
fn surface_at(clip: vec4<f32>, world: vec3<f32>, normal: vec3<f32>) -> pbr_types::PbrInput {
    var surface = pbr_types::pbr_input_new();
    surface.frag_coord = clip;
    surface.world_position = vec4(world, 1.0);
    surface.world_normal = normalize(normal);
    surface.N = surface.world_normal;
    surface.is_orthographic = view.clip_from_view[3].w == 1.0;
    surface.V = pbr_functions::calculate_view(surface.world_position, surface.is_orthographic);
    surface.flags = MESH_FLAGS_SHADOW_RECEIVER_BIT;
    return surface;
}
