// Level discs: the shadows under people, and the dots of overlays.

#import muster::draw_list::{corner_of, items, unhidden, view}
#import muster::items::floats

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) offset: vec2<f32>,
    @location(1) @interpolate(flat) colour: vec4<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Fragment {
    // Its centre and its radius, and then its colour.
    let first = index / 6u * 2u;
    let disc = floats(items, first);
    let corner = corner_of(index);
    let world = disc.xyz + vec3(corner.x, 0.0, corner.y) * disc.w;
    return Fragment(view.clip_from_world * vec4(world, 1.0), corner, floats(items, first + 1u));
}

@fragment
fn shadow(in: Fragment) -> @location(0) vec4<f32> {
    let inward = max(1.0 - dot(in.offset, in.offset), 0.0);
    return vec4(0.0, 0.0, 0.0, in.colour.a * inward * inward * unhidden(in.clip));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let out = length(in.offset);
    let pixel = fwidth(out);
    // A dark rim parts a pale dot from a pale floor.
    let rim = saturate((out - 0.86) / pixel + 0.5) * saturate(1.5 - 4.0 * pixel);
    return vec4(in.colour.rgb * (1.0 - 0.75 * rim), 1.0) * in.colour.a * saturate((1.0 - out) / pixel + 0.5) * unhidden(in.clip);
}
