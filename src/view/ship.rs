//! What makes a plan a ship: its hull, and its lifeboats.

use bevy::prelude::*;

use super::culling::{VisibleSet, shown_if, update_visible_set};
use super::exits::ExitMarkers;
use super::heel::{freeboard_m, waterline_m};
use super::layout::{SLAB_M, Storeys, WHITE};
use super::lifeboat::Boat;
use super::math::{smoothstep, to_world};
use super::mesh::{Light, MeshLayer, MeshSet, Paint, Pass, Vertex};
use super::playback::Playback;
use super::schedule::{SceneSystems, SpawnSite};
use super::stacking::Stacking;
use super::surface::MeshSpawner;
use super::textures::Pattern;
use crate::geometry::Region;
use crate::scene::Theme;
use crate::sim::{Closure, ExitId, Site};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Seats>()
        .add_systems(SpawnSite, (build_hull, build_boats))
        .add_systems(PostUpdate, move_boats.after(update_visible_set).in_set(SceneSystems));
}

/// Gangways and bays narrower than twice this do not shape the hull.
const SMOOTHING_M: f64 = 3.0;
const NAVY: Paint = Paint::hex(0x1D3563).glossy(0.6);
const PORTHOLES_APART_M: f32 = 2.4;

fn build_hull(playback: Res<Playback>, storeys: Res<Storeys>, mut spawner: MeshSpawner) {
    let (site, lowest) = (playback.site(), storeys.ground());
    if site.theme() == Theme::Ship {
        let smooth = lowest.slab.closed(SMOOTHING_M).filled().closed(-SMOOTHING_M);
        let mut mesh = MeshSet::default();
        for outline in if smooth.is_empty() { &lowest.slab } else { &smooth }.patches() {
            mesh.on(MeshLayer::Outdoors).in_daylight(|mesh| add_hull(mesh, &outline, &lowest.slab, site));
        }
        spawner.spawn(lowest.floor, mesh, None);
    }
}

fn add_hull(mesh: &mut MeshSet, outline: &Region, deck: &Region, site: &Site) {
    let (freeboard_m, heels) = (freeboard_m(site), !site.scene().heel.is_empty());
    let (bounds, corners) = (outline.bounds(), outline.rings().next().unwrap_or_default());
    let (middle, size_m) = (bounds.centre(), bounds.size());
    let keel = if size_m.x >= size_m.y { Vec2::X } else { Vec2::Y };
    let bow = if (middle - outline.centre()).dot(keel) >= 0.0 { keel } else { -keel };
    // The stem rakes, and the sides draw in, towards the water.
    let ring = |depth_m: f32| -> Vec<Vec3> {
        let drawn_in = |corner: &Vec2| {
            let (offset, share) = (corner - middle, (depth_m - SLAB_M) / freeboard_m);
            let forward = 2.0 * offset.dot(bow) / size_m.max_element();
            let rake_m = freeboard_m * forward.powi(3) * if forward > 0.0 { 1.1 } else { 0.35 };
            let aside = offset.reject_from_normalized(bow) * (0.02 + 0.3 * forward.max(0.0).powi(3));
            (corner - (bow * rake_m + aside) * share).extend(-depth_m)
        };
        corners.iter().map(drawn_in).collect()
    };
    let rows = (0.55 * freeboard_m / PORTHOLES_APART_M).round().max(1.0);
    let (white_m, water_m) = (SLAB_M + rows * PORTHOLES_APART_M.min(0.5 * freeboard_m), freeboard_m);
    add_portholes(mesh, &ring(white_m), &ring(SLAB_M), rows);
    for (from_m, to_m, paint) in [
        (white_m, white_m + 0.25, Paint::hex(0xD9A83C)),
        (white_m + 0.25, water_m - 0.5, NAVY),
        (water_m - 0.5, water_m + if heels { 1.2 * freeboard_m } else { 0.5 }, Paint::hex(0xA3302A)),
    ] {
        mesh.band(&ring(to_m), &ring(from_m), 0.85, paint);
    }
    mesh.flat(&outline.without(deck), -SLAB_M, WHITE);
    if !heels {
        add_foam(mesh, &ring(water_m - 0.06));
    }
}

fn add_portholes(mesh: &mut MeshSet, lower: &[Vec3], upper: &[Vec3], rows: f32) {
    for (from, to) in (0..lower.len()).map(|from| (from, (from + 1) % lower.len())) {
        let count = (upper[from].distance(upper[to]) / PORTHOLES_APART_M).round();
        let paint = if count > 0.0 { WHITE.with(Pattern::Portholes) } else { WHITE };
        // One at a time, because a side is shorter below than above, which would skew a long row.
        for column in 0..count.max(1.0) as u32 {
            let at = |ring: &[Vec3], edge: u32| ring[from].lerp(ring[to], (column + edge) as f32 / count.max(1.0));
            mesh.panel([at(lower, 0), at(lower, 1), at(upper, 1), at(upper, 0)], vec2(1.0, rows), paint);
        }
    }
}

/// Pale water along the waterline, which fades outward.
fn add_foam(mesh: &mut MeshSet, waterline: &[Vec3]) {
    let count = waterline.len();
    let corners: Vec<Vertex> = (0..count)
        .flat_map(|index| {
            let [before, at, after] = [count - 1, 0, 1].map(|step| waterline[(index + step) % count]);
            let outward =
                -((at - before).normalize_or_zero() + (after - at).normalize_or_zero()).xy().perp().normalize_or_zero();
            [(0.0, 0.85), (0.5, 0.4), (1.9, 0.0)].map(|(out_m, opacity)| {
                let (at, foam) = (at + outward.extend(0.0) * out_m, Paint::hex(0xE9F6FA).with(Pattern::Water));
                Vertex { at, normal: Vec3::Z, uv: at.xy() / 5.0, paint: foam.lit(Light::Unlit).glossy(opacity) }
            })
        })
        .collect();
    let quads = (0..count as u32)
        .flat_map(|index| [0, 1].map(|strip| [index, (index + 1) % count as u32].map(|at| 3 * at + strip)));
    mesh.on(MeshLayer::Glass)
        .add(&corners, quads.flat_map(|[this, next]| [[this, this + 1, next + 1], [this, next + 1, next]]));
    mesh.on(MeshLayer::Outdoors);
}

/// The last passengers sit down.
const SETTLING_S: f32 = 3.0;
const LOWERING_M_S: f32 = 0.55;
const UNHOOKING_S: f32 = 2.0;
const SAILING_S: f32 = 55.0;
/// Ahead, and away from the ship.
const VOYAGE_M: Vec2 = Vec2::new(42.0, 34.0);

/// Where the passengers of each boat sit, by exit id.
#[derive(Resource, Default)]
pub(super) struct Seats(Vec<Option<Seating>>);

struct Seating {
    /// `None` while the boat is hidden.
    boat: Option<Transform>,
    seats: Vec<Transform>,
    hull: Entity,
    falls: Entity,
}

impl Seats {
    /// In the world, on top of the bench and facing along its own x. `None` if it is hidden, or past the last seat.
    pub fn seat(&self, exit: ExitId, number: usize) -> Option<Transform> {
        let seating = self.0.get(exit.index())?.as_ref()?;
        Some(seating.boat? * *seating.seats.get(number)?)
    }
}

fn build_boats(markers: Res<ExitMarkers>, storeys: Res<Storeys>, mut seats: ResMut<Seats>, mut spawner: MeshSpawner) {
    seats.0.clear();
    for marker in &markers.0 {
        seats.0.push(marker.boat.as_ref().map(|boat| {
            let mut davits = MeshSet::default();
            davits.on(MeshLayer::Outdoors).in_daylight(|mesh| boat.add_davits(mesh, &storeys.0[marker.floor.index()]));
            spawner.spawn(marker.floor, davits, None);
            let seat = |at: Vec3| {
                Transform::from_translation(to_world(at.xy(), at.z)).with_scale(Vec3::splat(boat.passenger_scale()))
            };
            Seating {
                boat: None,
                seats: (0..).map_while(|number| boat.seat(number)).map(seat).collect(),
                hull: spawner.spawn_movable(marker.floor, boat.mesh(), Pass::Outer, None),
                falls: spawner.spawn_movable(marker.floor, boat.falls(), Pass::Outer, None),
            }
        }));
    }
}

/// How far a launch has come.
#[derive(Debug, PartialEq)]
struct Launch {
    /// The share of the way down to the water.
    lowered: f32,
    /// Ahead, and away from the ship.
    sailed_m: Vec2,
    /// From straight ahead, away from the ship.
    turned: f32,
}

impl Launch {
    fn after(elapsed_s: f32, drop_m: f32) -> Self {
        let ease = |share: f32| smoothstep(0.0, 1.0, share);
        let lowering_s = drop_m / LOWERING_M_S;
        let way = ease((elapsed_s - SETTLING_S - lowering_s - UNHOOKING_S) / SAILING_S);
        Self {
            lowered: ease((elapsed_s - SETTLING_S) / lowering_s),
            sailed_m: VOYAGE_M * vec2(way, way.powf(1.4)),
            turned: (VOYAGE_M * vec2(1.0, 1.4 * way.powf(0.4))).to_angle() * ease(12.0 * way),
        }
    }
}

/// When the order to lower was given, if it has been.
fn lowered_at_s(playback: &Playback, exit: ExitId) -> Option<f64> {
    let (record, simulation) = (&playback.record().exits[exit.index()], playback.simulation());
    let is_last_call = simulation.ending().is_some() && !record.departures_s.is_empty();
    // Those who are in a boat on the high side get away at the last moment.
    let is_last_chance = record.closed_because == Some(Closure::Heel) && !record.departures_s.is_empty();
    (record.closed_s.filter(|_| is_last_chance || record.closed_because == Some(Closure::Full)))
        .or(is_last_call.then(|| simulation.time_s()))
}

/// Lowers a boat once it is full, or once the run is over, and sails it away. It is all a function of the time shown.
fn move_boats(
    (playback, stacking, visible): (Res<Playback>, Res<Stacking>, Res<VisibleSet>),
    markers: Res<ExitMarkers>,
    mut seats: ResMut<Seats>,
    mut parts: Query<(&mut Transform, &mut Visibility)>,
) {
    let (site, now_s) = (playback.site(), playback.picture_s());
    let afloat_m = waterline_m(site) - Boat::WATERLINE_M;
    for (marker, seating) in markers.0.iter().zip(&mut seats.0) {
        let (Some(boat), Some(seating)) = (&marker.boat, seating) else { continue };
        let elapsed_s = lowered_at_s(&playback, marker.id).map_or(0.0, |from_s| (now_s - from_s) as f32);
        let launch = Launch::after(elapsed_s, site.floor(marker.floor).elevation_m - afloat_m);
        let (deck_m, is_afloat) = (stacking.floor_height_m(marker.floor), launch.lowered == 1.0);
        let swell = (1.3 * elapsed_s).sin() * launch.lowered.powi(8);
        let height_m = deck_m.lerp(afloat_m, launch.lowered) + 0.08 * swell;
        let at = boat.centre + boat.heading * launch.sailed_m.x + boat.outward * launch.sailed_m.y;
        let bearing = boat.heading.to_angle() + launch.turned * boat.heading.perp_dot(boat.outward);
        let hull = Transform::from_translation(to_world(at, height_m))
            .with_rotation(Quat::from_rotation_y(bearing) * Quat::from_rotation_x(0.03 * swell));
        let afloat = playback.level_world() * hull;
        let hull = Transform::from_translation(hull.translation.lerp(afloat.translation, launch.lowered))
            .with_rotation(hull.rotation.slerp(afloat.rotation, launch.lowered));
        let head_m = deck_m + Boat::DAVIT_HEAD_M;
        let falls = Transform::from_translation(to_world(boat.centre, head_m))
            .with_rotation(Quat::from_rotation_y(boat.heading.to_angle()))
            .with_scale(Vec3::ONE.with_y(head_m - hull.translation.y - Boat::HOOK_M));

        let is_on_deck_shown = visible.outdoors && stacking.shows(marker.floor);
        seating.boat = (is_on_deck_shown || (visible.outdoors && is_afloat)).then_some(hull);
        for (entity, placement, is_shown) in
            [(seating.hull, hull, seating.boat.is_some()), (seating.falls, falls, is_on_deck_shown)]
        {
            if let Ok((mut transform, mut visibility)) = parts.get_mut(entity) {
                transform.set_if_neq(placement);
                visibility.set_if_neq(shown_if(is_shown));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_boat_hangs_still_then_reaches_the_water_and_only_then_leaves() {
        let launches: Vec<Launch> = (0..1000).map(|tenths| Launch::after(0.1 * tenths as f32, 8.0)).collect();
        assert_eq!(launches[20], Launch { lowered: 0.0, sailed_m: Vec2::ZERO, turned: 0.0 });
        assert!(launches.iter().all(|launch| launch.lowered == 1.0 || launch.sailed_m == Vec2::ZERO));
        assert!(launches.windows(2).all(|pair| pair[0].sailed_m.distance(pair[1].sailed_m) < 0.3));
        assert_eq!(launches[999].sailed_m, VOYAGE_M);
    }
}
