// Surfaces whose light is baked into their vertex colours. Without a GPU, every operation per pixel counts.

#import bevy_pbr::mesh_functions::{get_world_from_local, mesh_position_local_to_world}
#import bevy_pbr::view_transformations::position_world_to_clip

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> tint: vec4<f32>;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    // Alpha is the contrast of the one-metre tiles.
    @location(5) colour: vec4<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec4<f32>,
    @location(1) plan_m: vec2<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let world = mesh_position_local_to_world(get_world_from_local(in.instance), vec4(in.position, 1.0));
    return Fragment(position_world_to_clip(world.xyz), in.colour * tint, world.xz);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let tile = floor(in.plan_m);
    let is_dark = 2.0 * fract(0.5 * (tile.x + tile.y));
    return vec4(in.colour.rgb * (1.0 - in.colour.a * is_dark), 1.0);
}
