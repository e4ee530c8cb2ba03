//! The sky, and what a site stands in: the sea, or a park with its paths.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::culling::{VisibleSet, shown_if, update_visible_set};
use super::exits::ExitMarkers;
use super::heel::waterline_m;
use super::layout::{SLAB_M, Storey, Storeys, WALNUT, bays};
use super::math::{to_plan, to_world};
use super::mesh::{Light, MeshLayer, MeshSet, Paint, Pass, Vertex, circle, rectangle, spokes};
use super::palette::{HAZE, SUN, hex};
use super::playback::Playback;
use super::scene_camera::Quality;
use super::schedule::{SceneSystems, SpawnSite};
use super::stacking::Stacking;
use super::surface::MeshSpawner;
use super::textures;
use super::textures::{Noise, Pattern, random_at, sea, sky};
use crate::geometry::{Bounds, Region, Segment};
use crate::scene::{Arrangement, Theme};

const SECTORS: u32 = 32;
const WAVES_M: f32 = 80.0;

pub(super) fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(HAZE.into()))
        .add_systems(SpawnSite, build_surroundings)
        .add_systems(PostUpdate, place_surroundings.after(update_visible_set).in_set(SceneSystems));
}

#[derive(Component, Clone, Copy, PartialEq, Eq, Hash)]
enum Surroundings {
    Sky,
    Sea,
    /// Level with the ground floor, and open over the basement's stairs.
    Land,
    /// Under the lowest floor, while a basement is on show.
    SunkenLand,
    /// Under the hole that the land has for the ground floor, while a floor is shown alone.
    Foundation,
}

/// Gives a picture's colour at each place.
type TextureFn = fn(Vec2, &Noise) -> Vec3;

fn build_surroundings(
    (playback, storeys, markers): (Res<Playback>, Res<Storeys>, Res<ExitMarkers>),
    // They are slow to paint, and the same for every site.
    mut textures: Local<HashMap<Surroundings, Option<Handle<Image>>>>,
    mut spawner: MeshSpawner,
) {
    let (site, ground) = (playback.site(), storeys.ground());
    let (bounds, theme) = (site.bounds(), site.theme());
    let horizon_m = (12.0 * bounds.size().length()).max(2500.0);
    let is_high = *spawner.quality == Quality::High;
    let detail = if is_high { 2 } else { 1 };
    let mut build =
        |scenery: Surroundings, mesh: MeshSet, pass: Pass, picture: Option<(&'static str, UVec2, TextureFn)>| {
            let texture = textures.entry(scenery).or_insert_with(|| {
                let ((name, size, colour), noise) = (picture?, Noise::new());
                let paint = || vec![textures::paint(size * detail, |uv| colour(uv, &noise))];
                Some(spawner.images.add(textures::painted_once(name, *spawner.quality, paint)))
            });
            let entity = spawner.spawn_movable(ground.floor, mesh, pass, texture.as_ref());
            spawner.commands.entity(entity).insert(scenery);
        };
    build(
        Surroundings::Sky,
        dome(bounds.centre(), horizon_m),
        Pass::Backdrop,
        Some(("sky", UVec2::new(2048, 512), sky)),
    );
    if theme == Theme::Ship {
        build(Surroundings::Sea, water(bounds, horizon_m), Pass::Backdrop, Some(("sea", UVec2::splat(1024), sea)));
    } else {
        let grass = Paint::hex(0x86A468).with(Pattern::Grass).lit(Light::Day);
        build(Surroundings::SunkenLand, plain(bounds, &Region::default(), horizon_m, grass), Pass::Backdrop, None);
        let points = || markers.0.iter().flat_map(|marker| &marker.assembly_point);
        let (apron, paving) = match theme {
            Theme::Museum => (ground.slab.closed(30.0).filled().grown(14.0), hex(0xA9A294)),
            _ => (ground.slab.closed(2.0).grown(1.6), hex(0xB3AFA6)),
        };
        let paths: Vec<Region> = points().map(|point| point.paving()).collect();
        let (grounds, paving) = (
            Region::union_of(paths.iter().chain([&apron])),
            Paint { pattern: Pattern::Paving, colour: paving, ..grass },
        );
        let mut land = plain(bounds, &grounds, horizon_m, grass);
        land.flat(&grounds.without(&ground.slab.grown(-0.1)), 0.0, paving);
        build(Surroundings::Land, land, Pass::Backdrop, None);
        let (mut foundation, mut trees) = (MeshSet::default(), avenue(&grounds, bounds.size().length()));
        foundation.on(MeshLayer::Landmark).flat(&ground.slab.grown(3.0), 0.0, paving.dimmed(0.8));
        build(Surroundings::Foundation, foundation, Pass::Backdrop, None);
        points().for_each(|point| trees.in_daylight(|mesh| point.add_sign(mesh)));
        build(Surroundings::Land, trees, Pass::Outer, None);
        if theme == Theme::Museum {
            build(Surroundings::Land, town(grounds.bounds()), Pass::Outer, None);
        }
        // In high quality the sun casts shadows of its own.
        for storey in storeys.0.iter().filter(|storey| !storey.is_underground && !is_high) {
            let mut mesh = MeshSet::default();
            let shade = shadow(storey, ground).without(&ground.slab);
            for (area, paint) in [(shade.within(&grounds), paving), (shade.without(&grounds), grass)] {
                let paint = Paint { colour: paint.colour.mix(&hex(0x2A3550), 0.36), ..paint };
                mesh.on(MeshLayer::Shell).flat(&area, ground.elevation_m - storey.elevation_m - 0.015, paint);
            }
            spawner.spawn(storey.floor, mesh, None);
        }
    }
}

/// Faces between rings of corners, each of which ends where it began.
fn between_rings(rings: &[Vec<Vertex>]) -> MeshSet {
    let (mut mesh, stride) = (MeshSet::default(), SECTORS + 1);
    let quads = (0..rings.len() as u32 - 1).flat_map(|ring| (0..SECTORS).map(move |sector| ring * stride + sector));
    mesh.on(MeshLayer::Landmark)
        .add(&rings.concat(), quads.flat_map(|i| [[i, i + stride, i + stride + 1], [i, i + stride + 1, i + 1]]));
    mesh
}

fn ring(corner: impl Fn(f32, Vec2) -> Vertex) -> Vec<Vertex> {
    let shares = (0..=SECTORS).map(|sector| sector as f32 / SECTORS as f32);
    shares.map(|share| corner(share, Vec2::from_angle(TAU * share))).collect()
}

fn dome(centre: Vec2, radius_m: f32) -> MeshSet {
    let paint = Paint::hex(0xFFFFFF).lit(Light::Unlit);
    between_rings(&[-0.1, 0.0, 0.1, 0.25, 0.45, 0.7, 1.0].map(|height: f32| {
        let slope = Vec2::from_angle(FRAC_PI_2 * height) * radius_m;
        ring(|share, spoke| {
            let at = (centre + spoke * slope.x).extend(slope.y);
            Vertex { at, normal: Vec3::NEG_Z, uv: vec2(share, height.clamp(0.008, 0.99)), paint }
        })
    }))
}

/// It pales towards the horizon.
fn water(ship: Bounds, horizon_m: f32) -> MeshSet {
    between_rings(&[(0.0, 0.0), (0.04, 0.0), (0.12, 0.14), (0.35, 0.48), (1.0, 0.92)].map(|(reach, haze)| {
        let colour = hex(0x6AAAC6).mix(&Srgba::rgb(1.45, 1.2, 1.1), haze);
        let paint = Paint::of(colour).lit(Light::Unlit);
        ring(|_, spoke| {
            let at = ship.centre() + spoke * reach * horizon_m;
            Vertex { at: at.extend(0.0), normal: Vec3::Z, uv: at / WAVES_M, paint }
        })
    }))
}

/// Level ground round a hole, which fades into haze.
fn plain(site: Bounds, hole: &Region, horizon_m: f32, paint: Paint) -> MeshSet {
    let near_m = site.size().length() + 80.0;
    let rings = [(near_m, 0.0), (2.5 * near_m, 0.45), (horizon_m.max(4.0 * near_m), 0.9)].map(|(radius_m, haze)| {
        let paint = Paint { colour: paint.colour.mix(&HAZE, haze), ..paint };
        ring(|_, spoke| {
            let at = site.centre() + spoke * radius_m;
            Vertex { at: at.extend(0.0), normal: Vec3::Z, uv: at / paint.pattern.size_m(), paint }
        })
    });
    let mut mesh = between_rings(&rings);
    let disc = Region::polygon(&rings[0].iter().map(|corner| corner.at.xy()).collect::<Vec<_>>());
    mesh.flat(&disc.without(hole), 0.0, paint);
    mesh
}

/// Where a storey keeps the sun off the ground.
fn shadow(storey: &Storey, ground: &Storey) -> Region {
    let foot_m = storey.elevation_m - ground.elevation_m - SLAB_M;
    let [near, far] = [foot_m, foot_m + SLAB_M + storey.height_m].map(|height_m| -to_plan(SUN) * height_m / SUN.y);
    let sweep =
        |edge: Segment| Region::polygon(&[edge.start + near, edge.end + near, edge.end + far, edge.start + far]);
    Region::union_of(&storey.envelope.edges().map(sweep).collect::<Vec<_>>())
}

/// Blocks of houses, at a respectful distance.
fn town(grounds: Bounds) -> MeshSet {
    const BLOCKS: u32 = 44;
    let (mut mesh, radius_m) = (MeshSet::default(), grounds.size().length() / 2.0 + 110.0);
    mesh.on(MeshLayer::Landmark).in_daylight(|mesh| {
        for (number, spoke) in spokes(BLOCKS).enumerate() {
            let (random, at) = (random_at(spoke), grounds.centre() + spoke * (radius_m + 24.0 * (number % 2) as f32));
            let (size_m, eaves_m) =
                (vec2(1.05 * TAU * radius_m / BLOCKS as f32, 16.0), 12.0 + 4.0 * (2.5 * random).floor());
            mesh.at(at.extend(0.0), spoke.perp(), |mesh| {
                let [foot, eaves, ridge] = [(0.0, 0.0), (0.0, eaves_m), (6.0, eaves_m + 4.0)]
                    .map(|(inset_m, height_m)| rectangle(Vec2::ZERO, size_m - inset_m, height_m));
                let facade = Paint::of(hex(0xF0E2C8).mix(&HAZE, 0.2 + 0.4 * random)).with(Pattern::Storeys).dimmed(1.2);
                mesh.band(&foot, &eaves, 0.9, facade);
                mesh.band(&eaves, &ridge, 1.0, Paint::hex(0x8E9BAC));
                mesh.face(&ridge, Paint::hex(0xA3AEBA));
            });
        }
    });
    mesh
}

/// Trees round the grounds. Those of a small site are small, so that they hide nothing of it.
fn avenue(grounds: &Region, site_m: f32) -> MeshSet {
    const MOST_TREES: f32 = 90.0;
    let (mut mesh, line) = (MeshSet::default(), grounds.closed(25.0).filled().grown(7.0));
    let size = (site_m / 120.0).clamp(0.45, 1.0);
    let apart_m = (line.edges().map(|edge| edge.span().length()).sum::<f32>() / MOST_TREES).max(11.0 * size.sqrt());
    let mut places: Vec<Vec2> = line.edges().flat_map(|edge| bays(edge, apart_m / 4.0)).map(|bay| bay.start).collect();
    places.dedup_by(|next, last| next.distance(*last) < 0.9 * apart_m);
    mesh.on(MeshLayer::Landmark).in_daylight(|mesh| {
        for at in places {
            let (random, leaves) = (random_at(at), Paint::hex(0x5F9048).with(Pattern::Leaves));
            let radius_m = size * (2.6 + random);
            mesh.ball(at.extend(2.4 * size + radius_m), Vec3::splat(radius_m), 7, leaves.dimmed(0.75 + 0.5 * random));
            mesh.limb([at.extend(0.0), at.extend(3.0 * size)], [0.3 * size, 0.2 * size], 4, WALNUT);
            mesh.face(&circle(at + Vec2::splat(1.6 * size), radius_m, 0.03, 8), Paint::hex(0x5A7A48));
        }
    });
    mesh
}

fn place_surroundings(
    (playback, storeys): (Res<Playback>, Res<Storeys>),
    (stacking, visible): (Res<Stacking>, Res<VisibleSet>),
    mut parts: Query<(&Surroundings, &mut Transform, &mut Visibility)>,
) {
    let ground = storeys.ground();

    let is_excavated = stacking.is_excavated();
    let lowest_m = storeys.0.iter().map(|storey| storey.elevation_m).fold(f32::MAX, f32::min);
    for (&scenery, mut transform, mut visibility) in &mut parts {
        let (is_wanted, place) = match scenery {
            Surroundings::Sky => (true, Vec3::Y * ground.elevation_m),
            Surroundings::Sea => {
                let drift = 14.0 * Vec2::from_angle((0.04 * playback.picture_s()) as f32);
                (true, to_world(drift, waterline_m(playback.site())))
            }
            Surroundings::Land => (!is_excavated, Vec3::Y * (stacking.floor_height_m(ground.floor) - 0.03)),
            Surroundings::Foundation => {
                let depth_m = if stacking.shows(ground.floor) { 1.5 } else { 0.1 };
                (!is_excavated && stacking.arrangement == Arrangement::One, Vec3::Y * (ground.elevation_m - depth_m))
            }
            Surroundings::SunkenLand => (is_excavated, Vec3::Y * (lowest_m - SLAB_M)),
        };
        transform.set_if_neq(playback.level_world() * Transform::from_translation(place));
        visibility.set_if_neq(shown_if(is_wanted && visible.outdoors));
    }
}
