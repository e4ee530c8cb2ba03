//! How much smoke lies between a camera indoors and each point around it. The model mixes smoke over the height of a
//! room, so a fan of level sight lines tells it for every pixel.

use bevy::image::ImageAddressMode;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use half::f16;

use super::atlas::SmokeAtlas;
use crate::geometry::{Region, Segment};
use crate::sim::{FloorId, PLAIN_CONTRAST, Site};
use crate::view::math::to_plan;
use crate::view::playback::Playback;
use crate::view::raster::texture;

/// Sight lines, and rings. The rings are closer together near the camera.
pub(super) const SIZE: UVec2 = UVec2::new(256, 48);
pub(super) const REACH_M: f32 = 60.0;
const EYE_HEIGHT_M: f32 = 1.5;
const LONGEST_STEP_M: f32 = 0.6;

/// The walls of each floor that has been looked at from inside.
pub(super) type WallCache = HashMap<FloorId, Vec<Segment>>;

/// Furniture hides no smoke.
fn walls_of(site: &Site, floor: FloorId) -> Vec<Segment> {
    let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
    let stairs = Region::union_of(stairs.map(|stair| &stair.footprint)).grown(0.01);
    site.floor(floor).unfurnished.union_with(&stairs).edges().collect()
}

pub(super) struct SightLines {
    eye: Vec3,
    /// Ring by ring.
    smoke: Vec<SmokeSample>,
}

/// What is on the way to a point.
#[derive(Clone, Copy, Default)]
struct SmokeSample {
    mean_per_m: f32,
    /// The mean firelight on it, as far as it is seen.
    glow: f32,
}

impl SightLines {
    pub fn from(eye: Vec3, floor: FloorId, playback: &Playback, atlas: &SmokeAtlas, walls: &mut WallCache) -> Self {
        let (site, simulation, from) = (playback.site(), playback.simulation(), to_plan(eye));
        let shut = site.doors().iter().filter(|door| door.floor == floor && playback.frame().is_shut(door.id));
        let leaves = shut.map(|door| door.line);
        let walls = walls.entry(floor).or_insert_with(|| walls_of(site, floor));
        let walls_m = nearest_walls_m(from, walls.iter().copied().chain(leaves));
        let start = site.footing_near(floor, from, eye.y - EYE_HEIGHT_M);

        let mut smoke = vec![SmokeSample::default(); SIZE.element_product() as usize];
        for (line, wall_m) in walls_m.into_iter().enumerate() {
            // A point of a wall is read between two rings, so the smoke behind the wall must not count at once.
            let held_m = wall_m - 0.3..ring_m(ring_at(wall_m).ceil() + 1.0);
            let (direction, mut footing, mut extinction) =
                (direction_of(line), start, simulation.extinction_at(start, from));
            let (mut thickness, mut seen, mut glow_seen) = (0.0f32, 0.0, 0.0);
            smoke[line] = SmokeSample { mean_per_m: extinction, glow: atlas.glow_at(floor, from) };
            for ring in 1..SIZE.y as usize {
                let [inner_m, outer_m] = [ring - 1, ring].map(|ring| ring_m(ring as f32));
                let steps = ((outer_m - inner_m) / LONGEST_STEP_M).ceil();
                for away_m in (0..steps as u32).map(|step| inner_m.lerp(outer_m, (step as f32 + 0.5) / steps)) {
                    let point = from + direction * away_m;
                    if !held_m.contains(&away_m) {
                        footing = site.step_over(footing, point);
                        extinction = simulation.extinction_at(footing, point);
                    }
                    let added = extinction * (outer_m - inner_m) / steps;
                    if added > 0.0 && thickness < PLAIN_CONTRAST {
                        let weight = added * (-thickness).exp();
                        seen += weight;
                        glow_seen += weight * atlas.glow_at(floor, from + direction * away_m.min(wall_m - 0.3));
                    }
                    thickness += added;
                }
                smoke[ring * SIZE.x as usize + line] =
                    SmokeSample { mean_per_m: thickness / outer_m, glow: glow_seen / f32::max(seen, 1e-6) };
            }
        }
        Self { eye, smoke }
    }

    /// Extinction times distance, up to a point of the world.
    pub fn thickness_to(&self, point: Vec3) -> f32 {
        let offset = to_plan(point - self.eye);
        let line = (turn_of(offset) * SIZE.x as f32).round() as u32 % SIZE.x;
        let ring = (ring_at(offset.length()).round() as u32).min(SIZE.y - 1);
        self.smoke[(ring * SIZE.x + line) as usize].mean_per_m * point.distance(self.eye).min(REACH_M)
    }

    pub fn texture(&self) -> Image {
        let texel =
            |smoke: &SmokeSample| [smoke.mean_per_m.min(1e3), smoke.glow].map(|value| f16::from_f32(value).to_bits());
        let texels: Vec<[u16; 2]> = self.smoke.iter().map(texel).collect();
        texture(SIZE, TextureFormat::Rg16Float, &texels, ImageAddressMode::Repeat)
    }
}

fn ring_m(ring: f32) -> f32 {
    REACH_M * (ring / (SIZE.y - 1) as f32).powi(2)
}

fn ring_at(away_m: f32) -> f32 {
    (away_m / REACH_M).sqrt() * (SIZE.y - 1) as f32
}

/// How far round a diamond a direction is, from 0 to 1 anticlockwise, as in the shader.
fn turn_of(direction: Vec2) -> f32 {
    let across = direction.x / (direction.abs().element_sum() + 1e-6);
    if direction.y >= 0.0 { 0.25 - 0.25 * across } else { 0.75 + 0.25 * across }
}

fn direction_of(line: usize) -> Vec2 {
    let turn = line as f32 / SIZE.x as f32;
    let across = (4.0 * turn - 2.0).abs() - 1.0;
    Vec2::new(across, (1.0 - across.abs()).copysign(0.5 - turn)).normalize()
}

/// How far each sight line goes before it meets a wall.
fn nearest_walls_m(from: Vec2, walls: impl Iterator<Item = Segment>) -> Vec<f32> {
    let lines = SIZE.x as usize;
    let mut nearest_m = vec![2.0 * REACH_M; lines];
    for wall in walls {
        let (start, end) = (wall.start - from, wall.end - from);
        let (right, left) = if start.perp_dot(end) > 0.0 { (start, end) } else { (end, start) };
        let [first, past] = [right, left].map(|corner| (turn_of(corner) * lines as f32).ceil() as usize);
        for line in (first..if past < first { past + lines } else { past }).map(|line| line % lines) {
            let away_m = right.perp_dot(left) / direction_of(line).perp_dot(left - right);
            nearest_m[line] = nearest_m[line].min(away_m.abs());
        }
    }
    nearest_m
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_sight_line_ends_at_the_wall_that_it_points_to() {
        let room = Region::polygon(&[vec2(-2.0, -3.0), vec2(5.0, -3.0), vec2(5.0, 4.0), vec2(-2.0, 4.0)]);
        for (line, wall_m) in nearest_walls_m(Vec2::ZERO, room.edges()).into_iter().enumerate() {
            assert!((turn_of(direction_of(line)) * SIZE.x as f32 - line as f32).abs() < 1e-2 || line == 0);
            let end = direction_of(line) * wall_m;
            assert!(room.edges().any(|wall| wall.distance_to(end) < 1e-3), "line {line} ends at {end}");
        }
    }
}
