// Flames, sparks and puffs of smoke, on billboards that face the camera; and the faces of burning things and windows.

#import muster::draw_list::{corner_of, depth_at, items, metres_at, view}
#import muster::items::{floats, words}

const TONGUE = 0u;
const PUFF = 1u;
const SPARK = 2u;
const CHAR = 3u;

struct Billboard {
    // A tongue's foot, and the middle of anything else.
    at: vec3<f32>,
    look: u32,
    // From the middle to two edges, and where in the noise it is.
    right: vec3<f32>,
    noise_x: f32,
    up: vec3<f32>,
    noise_y: f32,
    colour: vec4<f32>,
}

fn billboard_at(index: u32) -> Billboard {
    let at = words(items, 4u * index);
    let right = floats(items, 4u * index + 1u);
    let up = floats(items, 4u * index + 2u);
    return Billboard(bitcast<vec3<f32>>(at.xyz), at.w, right.xyz, right.w, up.xyz, up.w, floats(items, 4u * index + 3u));
}

@group(0) @binding(5) var noise: texture_2d<f32>;
@group(0) @binding(6) var noise_sampler: sampler;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // From -1 to 1, and in the noise.
    @location(0) offset: vec2<f32>,
    @location(1) in_noise: vec2<f32>,
    @location(2) away_m: f32,
    @location(3) @interpolate(flat) noise_at: vec2<f32>,
    @location(4) @interpolate(flat) colour: vec4<f32>,
    @location(5) @interpolate(flat) look: u32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Fragment {
    let billboard = billboard_at(index / 6u);
    let corner = corner_of(index);
    let half_size_m = vec2(length(billboard.right), length(billboard.up));
    var offset = billboard.right * corner.x + billboard.up * corner.y;
    var in_noise = corner * vec2(0.11, 0.13);
    if billboard.look == TONGUE {
        // It stands upright, but leans back for a camera above it.
        let up = normalize(view.world_from_view[1].xyz + vec3(0.0, 1.0, 0.0));
        // A fire must show from its first moment, and from afar.
        let pixel_m = 2.0 * (view.clip_from_world * vec4(billboard.at, 1.0)).w / (view.clip_from_view[1].y * view.viewport.w);
        let half_height_m = max(half_size_m.y, max(0.4, 9.0 * pixel_m));
        let half_width_m = max(half_size_m.x, 0.45 * half_height_m);
        offset = view.world_from_view[0].xyz * corner.x * half_width_m + up * (corner.y + 0.95) * half_height_m;
        in_noise = corner * vec2(0.24, 0.2);
    } else if billboard.look <= SPARK {
        offset = view.world_from_view[0].xyz * corner.x * half_size_m.x + view.world_from_view[1].xyz * corner.y * half_size_m.y;
    } else if billboard.look == CHAR {
        in_noise = corner * half_size_m;
    }
    let world = vec4(billboard.at + offset, 1.0);
    let noise_at = vec2(billboard.noise_x, billboard.noise_y);
    return Fragment(view.clip_from_world * world, corner, in_noise, -(view.view_from_world * world).z, noise_at, billboard.colour, billboard.look);
}

// From dull red to nearly white.
fn fire_colour(heat: f32) -> vec3<f32> {
    var fire = mix(vec3(0.55, 0.035, 0.002), vec3(1.0, 0.19, 0.008), smoothstep(0.02, 0.2, heat));
    fire = mix(fire, vec3(1.0, 0.46, 0.035), smoothstep(0.2, 0.48, heat));
    return mix(fire, vec3(1.0, 0.78, 0.3), smoothstep(0.5, 0.9, heat));
}

fn tongue(offset: vec2<f32>, broad: vec2<f32>, fine: vec2<f32>, colour: vec4<f32>) -> vec4<f32> {
    let height = 0.5 + 0.5 * offset.y;
    let sway = offset.x + (broad.x - 0.5) * (0.5 + 1.3 * height);
    // Widest at its foot. The noise rises through it, and tears it into more and more licks on the way.
    let body = 1.0 - sway * sway * (1.3 + 2.2 * height) - 0.62 * height;
    let heat = 0.85 * body + 0.2 - (0.45 * broad.y + 0.75 * fine.x) * (0.55 + 0.55 * height);
    let edges = saturate(5.0 - 5.0 * abs(offset.x)) * saturate(8.0 - 8.0 * height) * smoothstep(0.0, 0.05 + 0.3 * fine.y, height);
    // It hides less than it shines, so that tongues in front of each other add up.
    return vec4(fire_colour(heat * edges) * colour.rgb, 0.72) * smoothstep(0.0, 0.13, heat) * edges * colour.a;
}

// The state is how hard it burns, how bright embers are, how it is lit, and its opacity.
fn charred(offset: vec2<f32>, on_it_m: vec2<f32>, broad: vec2<f32>, fine: vec2<f32>, state: vec4<f32>) -> vec4<f32> {
    let slat = smoothstep(0.0, 0.12, abs(fract(on_it_m.y * 8.0) - 0.5));
    let burnt = smoothstep(0.0, 0.25, 1.1 * state.r + 0.25 * offset.y - broad.x + 0.1);
    let wood = vec3(0.34, 0.18, 0.07) * (0.7 + 0.6 * fine.y) * (0.25 + 0.75 * slat);
    let cracks = max(smoothstep(0.06, 0.0, abs(fine.x - 0.5)) * smoothstep(0.35, 0.6, broad.y), 0.8 * (1.0 - slat));
    let surface = mix(wood, vec3(0.014, 0.012, 0.011) * (0.5 + 2.0 * fine.y), burnt) * state.b;
    return vec4(surface + fire_colour(0.3 * cracks * state.r) * cracks * burnt * state.g * (0.3 + 0.7 * state.r), 1.0) * state.a;
}

// The state is how brightly the room glows, how bright flames are, and how thick its smoke is.
fn pane(offset: vec2<f32>, broad: vec2<f32>, fine: vec2<f32>, state: vec4<f32>) -> vec4<f32> {
    let heat = state.r * (0.25 + 0.7 * broad.x + 0.3 * fine.x - 0.22 * offset.y);
    let bars = smoothstep(0.025, 0.05, min(abs(offset.x), abs(offset.y - 0.35)));
    let smoke = vec3(0.13, 0.125, 0.12) * (0.4 + 1.2 * broad.y) * state.b * (1.0 - state.r);
    return vec4(smoke + fire_colour(0.7 * heat) * saturate(2.2 * heat) * state.g, max(state.b, state.r)) * bars * 0.95;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let broad = textureSampleLevel(noise, noise_sampler, in.noise_at + in.in_noise, 0.0).rg;
    // Finer noise, which rises faster.
    let fine_at = in.noise_at * vec2(1.0, 2.0) + in.in_noise * vec2(2.3, 1.5) + 0.12 * broad;
    let fine = textureSampleLevel(noise, noise_sampler, fine_at, 0.0).gr;
    let in_front_m = metres_at(depth_at(in.clip.xy)) - in.away_m;
    // A billboard fades where it meets a surface or the camera, and so shows no cut edge.
    let clearance_m = min(in_front_m, in.away_m - 0.3);
    let inward = max(1.0 - dot(in.offset, in.offset), 0.0);
    switch in.look {
        case TONGUE: {
            return tongue(in.offset, broad, fine, in.colour) * saturate(6.0 * clearance_m + 0.5);
        }
        case PUFF: {
            let body = smoothstep(0.0, 0.7, inward * (0.3 + 0.8 * broad.x + 0.4 * fine.x) - 0.08);
            let shading = 0.45 + 0.5 * broad.y + 0.4 * fine.y + 0.3 * in.offset.y;
            return vec4(in.colour.rgb * shading, 1.0) * body * in.colour.a * saturate(2.5 * clearance_m);
        }
        case SPARK: {
            return vec4(in.colour.rgb, 0.5) * inward * in.colour.a * saturate(20.0 * clearance_m);
        }
        case CHAR: {
            return charred(in.offset, in.in_noise, broad, fine, in.colour) * step(-0.02, in_front_m);
        }
        default: {
            return pane(in.offset, broad, fine, in.colour) * step(-0.1, in_front_m);
        }
    }
}
