// The parts of figures. A mesh holds several copies of a part, and an instance's tag is the part of its first copy.

#import bevy_pbr::mesh_functions::get_tag
#import bevy_pbr::view_transformations::position_world_to_clip
#import muster::items::{floats, words}

const BRIGHTEST = 2.0;

// Four texels for each part: the rows of the matrix from the part to the world, and then three colours and the light.
@group(#{MATERIAL_BIND_GROUP}) @binding(0) var parts: texture_2d<u32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<uniform> sun: vec4<f32>;

fn rows_of(part: u32) -> mat3x4<f32> {
    return mat3x4(floats(parts, 4u * part), floats(parts, 4u * part + 1u), floats(parts, 4u * part + 2u));
}

#ifdef PREPASS_PIPELINE

#import bevy_pbr::prepass_io::{Vertex, VertexOutput}

@vertex
fn vertex(in: Vertex) -> VertexOutput {
    let rows = rows_of(get_tag(in.instance_index) + u32(in.uv.x));
    var out: VertexOutput;
    out.world_position = vec4(vec4(in.position, 1.0) * rows, 1.0);
    out.position = position_world_to_clip(out.world_position.xyz);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    out.unclipped_depth = out.position.z;
    out.position.z = min(out.position.z, 1.0);
#endif
#ifdef NORMAL_PREPASS_OR_DEFERRED_PREPASS
    out.world_normal = normalize(vec4(in.normal, 0.0) * rows);
#endif
    return out;
}

#else

#import bevy_pbr::mesh_view_bindings::view
#ifdef LIT_PER_PIXEL
#import bevy_pbr::pbr_functions
#import muster::physical::surface_at
#endif

struct PartVertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
    @location(2) copy: vec2<f32>,
    // How much of each of the part's colours, and of white.
    @location(5) colour_mix: vec4<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec3<f32>,
#ifdef LIT_PER_PIXEL
    @location(1) world: vec3<f32>,
    @location(2) normal: vec3<f32>,
    @location(3) light: vec3<f32>,
#endif
}

fn unpack_colour(packed: u32) -> vec3<f32> {
    let root = unpack4x8unorm(packed).rgb;
    return root * root;
}

// The share of a room's light that a surface gives back: most from above and from the sun's side, and some from the
// camera's, so that faces can always be read.
fn modelling(normal: vec3<f32>) -> f32 {
    let to_camera = view.world_from_view[2].xyz;
    return 0.46 + 0.14 * normal.y + 0.26 * max(dot(normal, sun.xyz), -0.2) + 0.32 * max(dot(normal, to_camera), 0.0);
}

@vertex
fn vertex(in: PartVertex) -> Fragment {
    let part = get_tag(in.instance) + u32(in.copy.x);
    let rows = rows_of(part);
    let colours = words(parts, 4u * part + 3u);
    let world = vec4(in.position, 1.0) * rows;
    let normal = normalize(vec4(in.normal, 0.0) * rows);
    let colour = mat3x3(unpack_colour(colours.x), unpack_colour(colours.y), unpack_colour(colours.z)) * in.colour_mix.xyz + in.colour_mix.w;
    let light = BRIGHTEST * unpack_colour(colours.w) * modelling(normal);
#ifdef LIT_PER_PIXEL
    return Fragment(position_world_to_clip(world), colour, world, normal, light);
#else
    return Fragment(position_world_to_clip(world), colour * light);
#endif
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
#ifdef LIT_PER_PIXEL
    var surface = surface_at(in.clip, in.world, in.normal);
    surface.material.base_color = vec4(in.colour, 1.0);
    surface.material.perceptual_roughness = 0.8;
    surface.material.reflectance = vec3(0.3);
    // The baked light of the room takes the place of most of the even light from all round, which looks flat.
    surface.diffuse_occlusion = vec3(0.35);
    return vec4(pbr_functions::apply_pbr_lighting(surface).rgb + in.colour * in.light * 0.95, 1.0);
#else
    return vec4(in.colour, 1.0);
#endif
}

#endif
