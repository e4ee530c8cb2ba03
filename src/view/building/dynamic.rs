//! What changes during a run: the marks of doors, the pads, leaves and barriers of exits, and rubble.

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::leaves::{STANDING_OPEN_RADIANS, add_leaf, leaves};
use crate::geometry::{Region, Segment};
use crate::scene::Leaf;
use crate::sim::{Closure, DoorId, DoorSite, ExitStatus};
use crate::view::culling::update_visible_set;
use crate::view::exits::ExitMarkers;
use crate::view::layout::{STEEL, StoreyPlan, Storeys, Threshold, bays, beside};
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, standing};
use crate::view::palette::status_colour;
use crate::view::playback::Playback;
use crate::view::schedule::{SceneSystems, SpawnSite, reset_resource};
use crate::view::surface::MeshSpawner;
use crate::view::textures::{Pattern, random_at};

const PAD_M: f32 = 0.025;
const TAPE: Paint = Paint::hex(0xFFFFFF).with(Pattern::Stripes);
const STONES_PER_M2: f32 = 5.0;
const MOST_STONES: f32 = 400.0;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SpawnSite, reset_resource::<DynamicParts>)
        .add_systems(PostUpdate, rebuild_dynamic_parts.before(update_visible_set).in_set(SceneSystems));
}

/// The state of one floor for which its changing parts were last built.
#[derive(PartialEq)]
struct FloorState {
    exits: Vec<ExitStatus>,
    shut_doors: Vec<DoorId>,
    blocked: Vec<Region>,
}

#[derive(Default)]
struct FloorParts {
    state: Option<FloorState>,
    parts: Vec<Entity>,
}

#[derive(Resource, Default)]
struct DynamicParts(Vec<FloorParts>);

fn rebuild_dynamic_parts(
    (playback, storeys, markers): (Res<Playback>, Res<Storeys>, Res<ExitMarkers>),
    mut built: ResMut<DynamicParts>,
    mut spawner: MeshSpawner,
) {
    let (site, frame, blocked) = (playback.site(), playback.frame(), playback.simulation().blocked_areas());
    built.0.resize_with(storeys.0.len(), default);
    for (plan, built) in storeys.plans(site).zip(&mut built.0) {
        let StoreyPlan { storey, .. } = plan;
        let state = FloorState {
            exits: storey.thresholds.iter().map(|threshold| frame.exits[threshold.exit.index()].status).collect(),
            shut_doors: frame.shut_doors.clone(),
            blocked: blocked.iter().filter(|area| area.floor == storey.floor).map(|area| area.area.clone()).collect(),
        };
        if built.state.as_ref() == Some(&state) {
            continue;
        }
        let mut mesh = MeshSet::default();
        for (threshold, &status) in storey.thresholds.iter().zip(&state.exits) {
            let pad = Paint::of(status_colour(status)).lit(Light::Unlit);
            let raised_m = plan.relief().height_at(site.exit(threshold.exit).centre);
            mesh.on(MeshLayer::Cut).flat(&markers.0[threshold.exit.index()].pad, raised_m + PAD_M, pad);
            add_exit(&mut mesh, plan, threshold, status);
        }
        for door in site.doors().iter().filter(|door| door.floor == storey.floor) {
            add_door(&mut mesh, plan, door, state.shut_doors.contains(&door.id));
        }
        state.blocked.iter().for_each(|area| add_rubble(mesh.on(plan.layer_at(area.centre())), area));
        built.parts.iter().for_each(|&part| spawner.commands.entity(part).despawn());
        *built = FloorParts { state: Some(state), parts: spawner.spawn(storey.floor, mesh, None) };
    }
}

fn add_exit(mesh: &mut MeshSet, plan: StoreyPlan, threshold: &Threshold, status: ExitStatus) {
    let (is_open, inside) = (status == ExitStatus::Open, beside(threshold.line, -0.1));
    if plan.storey.envelope.contains(inside) && threshold.depth_m.is_some() {
        let line = threshold.shifted(threshold.depth_m.unwrap_or_default());
        let radians = if is_open { STANDING_OPEN_RADIANS } else { 0.0 };
        leaves(line, radians).for_each(|leaf| add_leaf(mesh.on(MeshLayer::Shell), plan, leaf, line));
    }
    if !is_open {
        add_tape(mesh.on(plan.layer_at(inside)), threshold.shifted(-0.05));
    }
}

fn add_door(mesh: &mut MeshSet, plan: StoreyPlan, &DoorSite { line, leaf, .. }: &DoorSite, is_locked: bool) {
    if is_locked {
        let red = Paint::of(status_colour(ExitStatus::Closed(Closure::Command))).lit(Light::Unlit);
        mesh.on(MeshLayer::Cut).block(&Region::strip(line, 0.14), 0.0..plan.style.cut_m + 0.05, red.dimmed(0.8), red);
    } else if leaf == Leaf::Open {
        let green = Paint::of(status_colour(ExitStatus::Open)).lit(Light::Unlit);
        mesh.on(MeshLayer::Cut).flat(&Region::strip(line, 0.4), PAD_M, green);
    }
}

fn add_tape(mesh: &mut MeshSet, line: Segment) {
    mesh.two_sided(&standing(line, 0.9..1.02), TAPE);
    for post in [line.start, line.end] {
        mesh.rod(post.extend(0.0), post.extend(1.08), 0.025, STEEL);
    }
}

/// A heap of broken stone, taped off.
fn add_rubble(mesh: &mut MeshSet, area: &Region) {
    let bounds = area.bounds();
    let wanted = STONES_PER_M2 * bounds.size().element_product();
    let coarseness = (wanted / MOST_STONES).max(1.0).sqrt().min(3.0);
    for stone in (0..wanted.clamp(6.0, MOST_STONES) as u32).map(|stone| stone as f32) {
        let random = |number: f32| random_at(vec2(stone, number));
        let at = bounds.min + bounds.size() * vec2(random(0.0), random(1.0));
        if area.contains(at) {
            let inward_m = area.edges().map(|edge| edge.distance_to(at)).fold(1.6, f32::min);
            let size_m = Vec3::new(0.5 + random(2.0), 0.5 + random(3.0), 0.3 + 0.5 * random(4.0))
                * (0.2 + 0.35 * inward_m)
                * coarseness;
            let tilt = Quat::from_euler(EulerRot::ZXY, 6.0 * random(5.0), random(6.0) - 0.5, random(7.0) - 0.5);
            let paint = Paint::hex(0xB4AB9E).with(Pattern::Veins).dimmed(0.45 + 0.6 * random(8.0));
            mesh.placed(Affine3A::from_rotation_translation(tilt, at.extend(0.4 * inward_m * random(9.0))), |mesh| {
                mesh.cuboid(Vec2::ZERO, size_m.xy(), -size_m.z..size_m.z / 2.0, paint);
            });
        }
    }
    mesh.flat(area, PAD_M, Paint::hex(0x6E675F).with(Pattern::Leaves));
    for mut posts in area.rings() {
        // A circle has many short sides, and needs few posts.

        posts.dedup_by(|next, last| next.distance(*last) < 0.8);
        let sides = (0..posts.len()).map(|post| Segment::new(posts[post], posts[(post + 1) % posts.len()]));
        sides.flat_map(|side| bays(side, 2.5)).for_each(|piece| add_tape(mesh, piece));
    }
}
