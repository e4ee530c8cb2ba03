// Flames, sparks and puffs of smoke, on billboards that face the camera.

#import muster::draw_list::{corner_of, depth_at, metres_at, view}

const TONGUE = 0u;
const PUFF = 1u;

struct Billboard {
    // A tongue's foot, and the middle of anything else.
    at: vec3<f32>,
    kind: u32,
    half_size_m: vec2<f32>,
    // Where in the noise it is.
    noise_at: vec2<f32>,
    colour: vec4<f32>,
}

@group(0) @binding(2) var<storage> billboards: array<Billboard>;
@group(0) @binding(5) var noise: texture_2d<f32>;
@group(0) @binding(6) var noise_sampler: sampler;

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) offset: vec2<f32>,
    @location(1) away_m: f32,
    @location(2) @interpolate(flat) noise_at: vec2<f32>,
    @location(3) @interpolate(flat) colour: vec4<f32>,
    @location(4) @interpolate(flat) kind: u32,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Fragment {
    let billboard = billboards[index / 6u];
    let corner = corner_of(index);
    let right = view.world_from_view[0].xyz;
    var up = view.world_from_view[1].xyz;
    var offset_m = corner * billboard.half_size_m;
    if billboard.kind == TONGUE {
        // It stands upright, but leans back for a camera above it.
        up = normalize(up + vec3(0.0, 1.0, 0.0));
        // A fire must show from its first moment, and from afar.
        let pixel_m = 2.0 * (view.clip_from_world * vec4(billboard.at, 1.0)).w / (view.clip_from_view[1].y * view.viewport.w);
        let half_height_m = max(billboard.half_size_m.y, max(0.45, 9.0 * pixel_m));
        offset_m = vec2(corner.x * max(billboard.half_size_m.x, 0.5 * half_height_m), (corner.y + 0.97) * half_height_m);
    }
    let world = vec4(billboard.at + right * offset_m.x + up * offset_m.y, 1.0);
    return Fragment(view.clip_from_world * world, corner, -(view.view_from_world * world).z, billboard.noise_at, billboard.colour, billboard.kind);
}

fn tongue(offset: vec2<f32>, noise_at: vec2<f32>, sampled: vec2<f32>, colour: vec4<f32>) -> vec4<f32> {
    let height = 0.5 + 0.5 * offset.y;
    let sway = offset.x + (sampled.x - 0.5) * 1.7 * height;
    // Finer noise, which rises faster, tears the tip into licks.
    let licks = textureSampleLevel(noise, noise_sampler, noise_at * vec2(1.0, 2.0) + vec2(0.2 * sway, 0.2 * offset.y), 0.0).g;
    let width = 2.3 * sqrt(height) * (1.0 - height) + 0.02;
    let body = (1.0 - sway * sway / (width * width)) * (1.0 - height) * saturate(0.3 + 5.0 * height);
    let heat = body + 0.14 - (0.35 * sampled.y + 0.65 * licks) * (0.3 + 0.62 * height);
    var fire = mix(vec3(0.8, 0.07, 0.004), vec3(1.0, 0.2, 0.008), smoothstep(0.04, 0.18, heat));
    fire = mix(fire, vec3(1.0, 0.46, 0.03), smoothstep(0.24, 0.42, heat));
    fire = mix(fire, vec3(1.0, 0.75, 0.22), smoothstep(0.52, 0.72, heat));
    // It hides less than it shines, so that tongues in front of each other add up.
    let cover = smoothstep(0.0, 0.11, heat) * saturate(6.0 - 6.0 * abs(offset.x)) * saturate(14.0 * height);
    return vec4(fire * colour.rgb, 0.88) * cover * colour.a;
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let sampled = textureSampleLevel(noise, noise_sampler, in.noise_at + in.offset * vec2(0.09, 0.13), 0.0).rg;
    // A billboard fades where it meets a surface or the camera, and so shows no cut edge.
    let clearance_m = min(metres_at(depth_at(in.clip.xy)) - in.away_m, in.away_m - 0.3);
    if in.kind == TONGUE {
        return tongue(in.offset, in.noise_at, sampled, in.colour) * saturate(6.0 * clearance_m + 0.5);
    }
    let inward = max(1.0 - dot(in.offset, in.offset), 0.0);
    if in.kind == PUFF {
        let body = smoothstep(0.0, 0.7, inward * (0.35 + 1.1 * sampled.x) - 0.08);
        let shading = 0.55 + 0.6 * sampled.y + 0.3 * in.offset.y;
        return vec4(in.colour.rgb * shading, 1.0) * body * in.colour.a * saturate(1.5 * clearance_m);
    }
    return vec4(in.colour.rgb, 0.5) * inward * in.colour.a * saturate(20.0 * clearance_m);
}
