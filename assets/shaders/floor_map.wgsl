// A floor coloured by a map, with contour lines.

#import muster::draw_list::{items, unhidden, view}
#import muster::items::floats

const COLOURS = 16;

struct Settings {
    // The plan's point at the map's first corner, and the map's size.
    origin_m: vec2<f32>,
    size_m: vec2<f32>,
    height_m: f32,
    // The map runs from 0 to 1 in so many equal bands, with a contour between each two.
    bands: f32,
    // 1 if each band is of one colour, and 0 if the colours run smoothly.
    is_stepped: f32,
    contour_strength: f32,
    colours: array<vec4<f32>, COLOURS>,
}

@group(0) @binding(3) var<uniform> settings: Settings;
// The value, and whether there is one.
@group(0) @binding(5) var map: texture_2d<f32>;
@group(0) @binding(6) var map_sampler: sampler;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) on_map: vec2<f32>,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Fragment {
    let corner = floats(items, index);
    let plan = corner.xy;
    return Fragment(view.clip_from_world * vec4(plan.x, settings.height_m + corner.z, -plan.y, 1.0), (plan - settings.origin_m) / settings.size_m);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let texel = textureSampleLevel(map, map_sampler, in.on_map, 0.0);
    let level = texel.r * settings.bands;
    let per_pixel = max(fwidth(level), 1e-5);
    let edge = round(level);
    let is_contour = f32(edge > 0.5 && edge < settings.bands - 0.5);
    // Where contours crowd together, as at the jump across a wall, they would only blot the map.
    let contour = is_contour * saturate(1.1 - abs(level - edge) / per_pixel) * saturate(1.5 - 4.0 * per_pixel) * settings.contour_strength;

    let place = select(saturate(texel.r) * f32(COLOURS - 1), clamp(floor(level), 0.0, settings.bands - 1.0), settings.is_stepped > 0.5);
    let below = min(i32(place), COLOURS - 2);
    let colour = mix(settings.colours[below], settings.colours[below + 1], place - f32(below));
    let lined = mix(vec4(colour.rgb, 1.0) * colour.a, vec4(0.01, 0.012, 0.02, 1.0), contour);
    return lined * smoothstep(0.3, 0.7, texel.g) * unhidden(in.clip);
}
