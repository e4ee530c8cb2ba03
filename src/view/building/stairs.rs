//! Stairs, ramps and rails. Stairs are made anew when the floors are rearranged, because their rise changes.

use bevy::prelude::*;

use super::escalators::{self, MovingSteps};
use crate::geometry::Segment;
use crate::scene::{Flight, Theme};
use crate::sim::{StairId, StairSite};
use crate::view::culling::{VisibleSet, shown_if, update_visible_set};
use crate::view::layout::{LIMESTONE, StoreyPlan, Style, WALNUT, WHITE, bays, beside};
use crate::view::mesh::{MeshLayer, MeshSet, Paint, Pass, spokes};
use crate::view::playback::Playback;
use crate::view::schedule::{SceneSystems, SpawnSite, reset_resource};
use crate::view::stacking::Stacking;
use crate::view::surface::MeshSpawner;
use crate::view::textures::Pattern;

pub(super) const RISER_M: f32 = 0.17;
const SHORTEST_GOING_M: f32 = 0.22;
/// From the line of the steps down to the underside.
const WAIST_M: f32 = 0.3;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SpawnSite, reset_resource::<BuiltForHeights>)
        .add_systems(PostUpdate, (rebuild_stairs, show_stairs).chain().after(update_visible_set).in_set(SceneSystems));
}

#[derive(Component)]
struct Staircase {
    id: StairId,
    moving: Option<MovingSteps>,
}

/// Of the floors, in metres.
#[derive(Resource, Default)]
struct BuiltForHeights(Vec<f32>);

fn rebuild_stairs(
    (playback, stacking): (Res<Playback>, Res<Stacking>),
    built: Query<Entity, With<Staircase>>,
    mut built_for: ResMut<BuiltForHeights>,
    mut spawner: MeshSpawner,
) {
    let site = playback.site();
    let heights_m: Vec<f32> = site.floors().iter().map(|floor| stacking.floor_height_m(floor.id)).collect();
    if built_for.0 != heights_m {
        built_for.0 = heights_m;
        built.iter().for_each(|old| spawner.commands.entity(old).despawn());
        for stair in site.stairs() {
            let mut spawn = |mesh: MeshSet, moving: Option<MovingSteps>| {
                let entity = spawner.spawn_movable(stair.lower, mesh, Pass::First, None);
                spawner.commands.entity(entity).insert(Staircase { id: stair.id, moving });
            };
            let Flight { centre_line: Segment { start, end }, low_m, high_m, .. } = stair.flights[0];
            let slope = [start.extend(stacking.height_m(low_m)), end.extend(stacking.height_m(high_m))];
            if stair.belt.is_some() {
                spawn(escalators::truss(stair, slope), None);
                spawn(escalators::steps(stair, slope), Some(MovingSteps { slope }));
            } else {
                spawn(stair_meshes(stair, Style::of(site), |elevation_m| stacking.height_m(elevation_m)), None);
            }
        }
    }
}

fn show_stairs(
    playback: Res<Playback>,
    visible: Res<VisibleSet>,
    mut stairs: Query<(&Staircase, &mut Transform, &mut Visibility)>,
) {
    for (Staircase { id, moving }, mut transform, mut visibility) in &mut stairs {
        let stair = &playback.site().stairs()[id.index()];
        let is_shown =
            [stair.lower, stair.upper].into_iter().any(|floor| visible.shows_any_of(floor, stair.footprint.bounds()));
        visibility.set_if_neq(shown_if(is_shown));
        if let Some(steps) = moving {
            transform.set_if_neq(Transform::from_translation(steps.shift(stair, &playback)));
        }
    }
}

pub(super) fn stair_meshes(stair: &StairSite, style: &Style, height_m: impl Fn(f32) -> f32) -> MeshSet {
    let mut mesh = MeshSet::default();
    mesh.on(MeshLayer::Landmark);
    for flight in &stair.flights {
        add_flight(&mut mesh, flight, [flight.low_m, flight.high_m].map(&height_m), style);
    }
    let landing_m = height_m(stair.flights[0].high_m);
    mesh.block(&stair.landing, landing_m - WAIST_M..landing_m, style.trim, style.steps.dimmed(0.8));
    mesh.underside(&stair.landing, landing_m - WAIST_M, style.ceiling.with(Pattern::Blank).dimmed(0.62));
    let outer_edges = stair.landing.edges().flat_map(|edge| bays(edge, stair.flights[0].width_m));
    for edge in outer_edges.filter(|&edge| !stair.footprint.contains(beside(edge, 0.1))) {
        add_balustrade(&mut mesh, style, [edge.start, edge.end].map(|end| end.extend(landing_m)));
    }
    mesh
}

fn add_flight(mesh: &mut MeshSet, flight: &Flight, [low_m, high_m]: [f32; 2], style: &Style) {
    let Segment { start, end } = flight.centre_line;
    let left = (end - start).normalize().perp() * flight.width_m / 2.0;
    let across = |share: f32| Segment::new(start.lerp(end, share) + left, start.lerp(end, share) - left);
    let slope = |shares: [f32; 2], [foot_m, head_m]: [f32; 2]| {
        let [foot, head] = shares.map(across);
        [foot.start.extend(foot_m), foot.end.extend(foot_m), head.end.extend(head_m), head.start.extend(head_m)]
    };
    for side in [left, -left] {
        let ends = [(start + 0.98 * side).extend(low_m), (end + 0.98 * side).extend(high_m)];
        add_balustrade(mesh, style, ends);
        let (below, above) = (Vec3::Z * WAIST_M, Vec3::Z * 0.13);
        mesh.two_sided(&[ends[0] - below, ends[1] - below, ends[1] + above, ends[0] + above], style.trim);
    }
    if flight.has_steps {
        let steps =
            ((flight.high_m - flight.low_m) / RISER_M).min(start.distance(end) / SHORTEST_GOING_M).round().max(1.0);
        // People walk on an even slope, which passes through the middle of each tread.
        let level_m = |step: f32| low_m.lerp(high_m, ((step + 0.5) / steps).clamp(0.0, 1.0));
        for step in (0..=steps as u32).map(|step| step as f32) {
            mesh.wall(across(step / steps), level_m(step - 1.0)..level_m(step), [0.55, 0.8], style.steps);
            if step < steps {
                // Paler towards the top, so that the plan view shows which way is up.
                let tread = style.steps.with(Pattern::Tread).dimmed(0.8 + 0.3 * step / steps);
                mesh.panel(slope([step / steps, (step + 1.0) / steps], [level_m(step); 2]), vec2(1.0, 0.98), tread);
            }
        }
    } else {
        let ramp = Paint::hex(0x8FA3B0).with(Pattern::Plating);
        mesh.face(&slope([0.0, 1.0], [low_m + 0.005, high_m + 0.005]), ramp);
    }
    let mut underside = slope([0.0, 1.0], [low_m - WAIST_M, high_m - WAIST_M]);
    underside.reverse();
    mesh.face(&underside, style.ceiling.with(Pattern::Blank).dimmed(0.62));
}

const HANDRAIL_M: f32 = 1.0;
const BALUSTERS_APART_M: f32 = 0.3;
const STEEPEST_STAIR: f32 = 1.5;
const LIFEBUOYS_APART: usize = 3;

/// At the edge of open decks, and round the wells of stairs.
pub(super) fn add_rails(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, style, site, .. } = plan;
    mesh.on(MeshLayer::Outdoors).in_daylight(|mesh| {
        if style.theme == Theme::Ship {
            let pieces = storey.open_air.edges().flat_map(|edge| bays(edge, 6.4));
            for (number, bay) in pieces.filter(|&bay| storey.rim.contains(beside(bay, 0.08))).enumerate() {
                add_ship_rail(mesh, bay, number % LIFEBUOYS_APART == 1);
            }
            mesh.block(&storey.rim, 0.0..0.12, WHITE, WHITE);
        } else {
            mesh.block(&storey.rim, 0.0..0.8, style.facade, LIMESTONE);
        }
    });

    for edge in storey.voids.edges().filter(|&edge| storey.clear_area.contains(beside(edge, 0.1))) {
        add_balustrade(mesh.on(plan.layer_at(edge.start)), style, [edge.start, edge.end].map(|end| end.extend(0.0)));
    }
    let mouths: Vec<Vec2> = (site.stairs().iter())
        .flat_map(|stair| {
            let (first, last) = (stair.flights[0], stair.flights[stair.flights.len() - 1]);
            [(stair.lower, first.centre_line.start), (stair.upper, last.centre_line.end)]
        })
        .filter_map(|(floor, at)| (floor == storey.floor).then_some(at))
        .collect();
    for stair in site.stairs().iter().filter(|stair| stair.upper == storey.floor) {
        let width_m = stair.flights[0].width_m;
        let is_a_way = |bay: Segment| mouths.iter().any(|mouth| mouth.distance(beside(bay, 0.0)) < 0.45 * width_m);
        let well = storey.floor_holes.within(&stair.footprint.grown(0.05));
        for bay in well.edges().flat_map(|edge| bays(edge, width_m)) {
            if !is_a_way(bay) && storey.clear_area.contains(beside(bay, 0.1)) {
                let ends = [bay.start, bay.end].map(|end| end.extend(0.0));
                add_balustrade(mesh.on(plan.layer_at(bay.start)), style, ends);
            }
        }
    }
}

/// A handrail on balusters, over a line that may slope.
pub(super) fn add_balustrade(mesh: &mut MeshSet, style: &Style, [from, to]: [Vec3; 2]) {
    let up = Vec3::Z * HANDRAIL_M;
    mesh.limb([from + up, to + up], [0.035; 2], 5, style.handrail);
    mesh.rod(from + 0.12 * up, to + 0.12 * up, 0.018, style.baluster);
    let count = (from.xy().distance(to.xy()) / BALUSTERS_APART_M).round().clamp(1.0, 60.0);
    // A stair between floors that are pulled apart is steeper than any real one, and is seen from afar.
    if (to.z - from.z).abs() <= STEEPEST_STAIR * from.xy().distance(to.xy()) {
        mesh.detail(|mesh| {
            for foot in (0..=count as u32).map(|baluster| from.lerp(to, baluster as f32 / count)) {
                mesh.limb([foot, foot + up], [0.015; 2], 3, style.baluster);
            }
        });
    }
}

fn add_ship_rail(mesh: &mut MeshSet, bay: Segment, has_lifebuoy: bool) {
    let outward = beside(bay, 0.08) - beside(bay, 0.0);
    let [from, to] = [bay.start, bay.end].map(|end| move |height_m: f32| (end + outward).extend(height_m));
    mesh.limb([from(1.1), to(1.1)], [0.05; 2], 4, WALNUT.dimmed(1.5));
    mesh.limb([from(0.0), from(1.1)], [0.035; 2], 3, WHITE);
    mesh.detail(|mesh| {
        for post in bays(bay, 1.6).map(|part| part.end + outward) {
            mesh.limb([post.extend(0.0), post.extend(1.1)], [0.03; 2], 3, WHITE);
        }
        for height_m in [0.36, 0.6, 0.84] {
            mesh.limb([from(height_m), to(height_m)], [0.014; 2], 3, WHITE);
        }
        if has_lifebuoy && bay.span().length() > 1.0 {
            let along = bay.span().normalize();
            let ring: Vec<Vec3> = spokes(12)
                .map(|spoke| (beside(bay, 0.02) + along * 0.27 * spoke.x).extend(0.68 + 0.27 * spoke.y))
                .collect();
            for (piece, &start) in ring.iter().enumerate() {
                let paint = if piece % 3 == 0 { WHITE } else { Paint::hex(0xF4601E) };
                mesh.limb([start, ring[(piece + 1) % ring.len()]], [0.06; 2], 5, paint);
            }
        }
    });
}
