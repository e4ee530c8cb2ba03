// Straight lines whose width is given in pixels.

#import muster::draw_list::{corner_of, items, unhidden, view}
#import muster::items::floats

struct LineInstance {
    start: vec3<f32>,
    start_width_px: f32,
    end: vec3<f32>,
    end_width_px: f32,
    colour: vec4<f32>,
}

fn line_at(index: u32) -> LineInstance {
    let start = floats(items, 3u * index);
    let end = floats(items, 3u * index + 1u);
    return LineInstance(start.xyz, start.w, end.xyz, end.w, floats(items, 3u * index + 2u));
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // How far from the middle of the line, and half its width, both times w. Dividing by w undoes the perspective.
    @location(0) across: vec3<f32>,
    @location(1) @interpolate(flat) colour: vec4<f32>,
}

// Moves an end that is behind the camera along the line, to just in front of it.
fn in_front(end: vec4<f32>, other: vec4<f32>) -> vec4<f32> {
    const NEAREST = 0.05;
    return select(end, mix(end, other, (NEAREST - end.w) / (other.w - end.w)), end.w < NEAREST && other.w > NEAREST);
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Fragment {
    let segment = line_at(index / 6u);
    let corner = corner_of(index);
    let ends = array(view.clip_from_world * vec4(segment.start, 1.0), view.clip_from_world * vec4(segment.end, 1.0));
    let start = in_front(ends[0], ends[1]);
    let end = in_front(ends[1], ends[0]);
    let along = normalize((end.xy / end.w - start.xy / start.w) * view.viewport.zw + 1e-6);
    let half_width_px = 0.5 * select(segment.start_width_px, segment.end_width_px, corner.x > 0.0);
    let aside_px = corner.y * (half_width_px + 0.5);
    var clip = select(start, end, corner.x > 0.0);
    clip += vec4(vec2(-along.y, along.x) * aside_px * 2.0 / view.viewport.zw * clip.w, 0.0, 0.0);
    return Fragment(clip, vec3(aside_px, half_width_px, 1.0) * clip.w, segment.colour);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let cover = saturate((in.across.y - abs(in.across.x)) / in.across.z + 0.5);
    return vec4(in.colour.rgb, 1.0) * in.colour.a * cover * unhidden(in.clip);
}
