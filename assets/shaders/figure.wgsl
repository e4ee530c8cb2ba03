// People: one mesh, lit per vertex. Colour, stride and looks come packed in each instance's tag.

#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local, mesh_position_local_to_world}
#import bevy_pbr::view_transformations::position_world_to_clip

// The direction to the sun, and in w the share of light that comes from all around.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> sun: vec4<f32>;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    // How far the vertex swings forward at full stride, and what it is made of.
    @location(2) swing_and_stuff: vec2<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec3<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let tag = get_tag(in.instance);
    let shirt = vec3(f32(tag & 63u), f32((tag >> 6u) & 63u), f32((tag >> 12u) & 63u)) / 63.0;
    let stride = f32((tag >> 18u) & 255u) / 127.5 - 1.0;
    let skin = mix(vec3(0.80, 0.55, 0.42), vec3(0.16, 0.07, 0.04), f32((tag >> 26u) & 7u) / 7.0);
    let fairness = f32(tag >> 29u) / 7.0;
    let hair = mix(vec3(0.02, 0.015, 0.012), vec3(0.42, 0.27, 0.10), fairness * fairness);

    let stuff = in.swing_and_stuff.y;
    let clothes = select(shirt * shirt, vec3(0.035, 0.045, 0.075), stuff > 0.5);
    let colour = select(clothes, select(skin, hair, stuff > 2.5), stuff > 1.5);

    let world_from_local = get_world_from_local(in.instance);
    let posed = in.position + vec3(in.swing_and_stuff.x * stride, 0.0, 0.0);
    let normal = normalize((world_from_local * vec4(in.normal, 0.0)).xyz);
    let light = sun.w + (1.0 - sun.w) * max(dot(normal, sun.xyz), 0.0);
    return Fragment(position_world_to_clip(mesh_position_local_to_world(world_from_local, vec4(posed, 1.0)).xyz), colour * light);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    return vec4(in.colour, 1.0);
}
