// What every shader of the draw list is given. Binding 3 holds a call's settings.

#define_import_path muster::draw_list

#import bevy_render::view::View

@group(0) @binding(0) var<uniform> view: View;
#ifdef MULTISAMPLED
@group(0) @binding(1) var depths: texture_multisampled_2d<f32>;
#else
@group(0) @binding(1) var depths: texture_2d<f32>;
#endif
@group(0) @binding(2) var items: texture_2d<u32>;
@group(0) @binding(11) var depth_sampler: sampler;

// The corners of two triangles that cover the square from -1 to 1.
fn corner_of(vertex: u32) -> vec2<f32> {
    let bit = vertex % 6u;
    return vec2(f32((0x16u >> bit) & 1u), f32((0x34u >> bit) & 1u)) * 2.0 - 1.0;
}

fn is_orthographic() -> bool {
    return view.clip_from_view[3].w == 1.0;
}

// The depth of the scene at a pixel. It is 1 at the camera and 0 at infinity.
fn depth_at(pixel: vec2<f32>) -> f32 {
#ifdef WEBGL2
    // Without a sampler that does not filter, it would read every depth as 0.
    return textureSampleLevel(depths, depth_sampler, pixel / vec2<f32>(textureDimensions(depths)), 0.0).r;
#else
    return textureLoad(depths, vec2<i32>(pixel), 0).r;
#endif
}

// How far in front of the camera a depth lies.
fn metres_at(depth: f32) -> f32 {
    let seen = view.view_from_clip * vec4(0.0, 0.0, max(depth, 1e-7), 1.0);
    return -seen.z / seen.w;
}

// The share of a fragment that nothing in the scene hides.
fn unhidden(fragment: vec4<f32>) -> f32 {
#ifdef MULTISAMPLED
    // The samples lie off the pixel's middle, where a slanting surface is nearer or further.
    let nearest = fragment.z + 0.5 * fwidth(fragment.z);
    let samples = i32(textureNumSamples(depths));
    var shown = 0.0;
    for (var index = 0; index < samples; index++) {
        shown += step(textureLoad(depths, vec2<i32>(fragment.xy), index).r, nearest);
    }
    return shown / f32(samples);
#else
    return step(depth_at(fragment.xy), fragment.z);
#endif
}
