//! The cars of lifts, and the doors of their landings.

use bevy::prelude::*;

use crate::geometry::{Bounds, Region, Segment};
use crate::sim::{FloorId, LiftId, LiftSite};
use crate::view::culling::{VisibleSet, shown_if, update_visible_set};
use crate::view::layout::{LAMP, STEEL, Storeys, Style};
use crate::view::math::to_world;
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, Pass, standing};
use crate::view::playback::Playback;
use crate::view::schedule::{SceneSystems, SpawnSite};
use crate::view::stacking::Stacking;
use crate::view::surface::MeshSpawner;

const CAR_M: f32 = 2.25;
const HANDRAIL_M: f32 = 0.9;
/// From the front of the car to the middle of the shaft's wall.
const SILL_M: f32 = 0.05;
const PANELLING: Paint = Paint::hex(0xB9C0C6).lit(Light::Unlit);
const OUT_OF_SERVICE: Paint = Paint::hex(0xE5382B).lit(Light::Glow);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SpawnSite, build_lifts)
        .add_systems(PostUpdate, move_lifts.after(update_visible_set).in_set(SceneSystems));
}

#[derive(Component)]
struct LiftPart {
    lift: LiftId,
    /// `None` for a part of the car.
    landing: Option<FloorId>,
    kind: PartKind,
}

#[derive(Clone, Copy)]
enum PartKind {
    Platform,
    /// Left out from above, so that the riders show.
    Cabin,
    /// Built along x from its post, which it draws back to.
    Leaf {
        shut: Segment,
    },
    Warning,
}

fn build_lifts(playback: Res<Playback>, storeys: Res<Storeys>, mut spawner: MeshSpawner) {
    let site = playback.site();
    for lift in site.lifts() {
        let mut spawn = |landing: Option<FloorId>, kind: PartKind, mesh: MeshSet| {
            let entity = spawner.spawn_movable(landing.unwrap_or(lift.landings[0].floor), mesh, Pass::First, None);
            spawner.commands.entity(entity).insert(LiftPart { lift: lift.id, landing, kind });
        };
        spawn(None, PartKind::Platform, platform(lift));
        spawn(None, PartKind::Cabin, cabin(lift));
        for landing in lift.landings.iter().map(|landing| Some(landing.floor)).chain([None]) {
            let out = lift.layout.inward() * if landing.is_some() { -SILL_M } else { SILL_M };
            let (door, paint) = (lift.layout.door(), if landing.is_some() { STEEL } else { PANELLING.dimmed(0.8) });
            for shut in [door.start, door.end].map(|post| Segment::new(post + out, door.middle() + out)) {
                let mut leaf = MeshSet::default();
                let length_m = shut.span().length();
                leaf.on(MeshLayer::Landmark).cuboid(vec2(length_m / 2.0, 0.0), vec2(length_m, 0.03), 0.0..CAR_M, paint);
                leaf.cuboid(vec2(length_m - 0.003, 0.0), vec2(0.008, 0.034), 0.0..CAR_M, paint.dimmed(0.3));
                spawn(landing, PartKind::Leaf { shut }, leaf);
            }
        }
        for (plan, lift) in
            storeys.plans(site).filter_map(|plan| Some((plan, plan.lifts().find(|it| it.id == lift.id)?)))
        {
            let (mut sign, top_m) = (MeshSet::default(), plan.door_m(lift.layout.door()));
            let over_the_door = lift.layout.before_the_door(0.18).without(&lift.layout.before_the_door(0.1));
            sign.on(MeshLayer::Landmark).block(
                &over_the_door,
                top_m + 0.12..top_m + 0.24,
                OUT_OF_SERVICE,
                OUT_OF_SERVICE,
            );
            spawn(Some(plan.storey.floor), PartKind::Warning, sign);
        }
    }
}

fn platform(lift: &LiftSite) -> MeshSet {
    let (mut mesh, car) = (MeshSet::default(), lift.layout.car());
    let floor = Paint::hex(0x6B7580).lit(Light::Unlit);
    mesh.on(MeshLayer::Landmark).block(&car, -0.15..0.01, floor.dimmed(0.6), floor);
    for side in car.grown(-0.07).edges().filter(|side| side.distance_to(lift.layout.centre_line.start) > 0.1) {
        mesh.rod(side.start.extend(HANDRAIL_M), side.end.extend(HANDRAIL_M), 0.02, PANELLING.dimmed(0.55));
    }
    mesh
}

fn cabin(lift: &LiftSite) -> MeshSet {
    let (mut mesh, car) = (MeshSet::default(), lift.layout.car());
    let walls = car.without(&car.grown(-0.03)).without(&Region::strip(lift.layout.door(), 0.2));
    mesh.on(MeshLayer::Landmark).underside(&car.grown(-0.4), CAR_M - 0.02, LAMP);
    mesh.underside(&car, CAR_M, PANELLING);
    for face in walls.edges() {
        // Walls at right angles differ, as they would under a lamp.
        let light = 0.8 + 0.15 * face.span().normalize_or_zero().dot(lift.layout.inward()).abs();
        mesh.shaded(standing(face, 0.0..CAR_M), [0.65 * light, light], PANELLING);
    }
    mesh
}

fn move_lifts(
    (playback, stacking, visible): (Res<Playback>, Res<Stacking>, Res<VisibleSet>),
    mut parts: Query<(&LiftPart, &mut Transform, &mut Visibility)>,
) {
    let site = playback.site();
    for (&LiftPart { lift, landing, kind }, mut transform, mut visibility) in &mut parts {
        let (car, lift) = (playback.lift(lift), &site.lifts()[lift.index()]);
        let nearest = lift.landing_near(car.elevation_m).floor;
        let floor = landing.unwrap_or(nearest);
        let height_m = stacking.height_m(landing.map_or(car.elevation_m, |floor| site.floor(floor).elevation_m));
        let (mut place, is_whole) = (Transform::from_xyz(0.0, height_m, 0.0), !stacking.is_cut_open(floor));
        let is_wanted = match kind {
            PartKind::Platform => true,
            PartKind::Cabin => is_whole,
            PartKind::Warning => !car.is_in_service,
            PartKind::Leaf { shut } => {
                let opening = if floor == nearest { car.opening } else { 0.0 };
                let upward = if is_whole { 1.0 } else { Style::of(site).cut_m / CAR_M };
                place = Transform::from_translation(to_world(shut.start, height_m))
                    .with_rotation(Quat::from_rotation_y(shut.span().to_angle()))
                    .with_scale(vec3(1.0 - 0.96 * opening, upward, 1.0));
                is_whole || landing.is_some()
            }
        };
        let around = Bounds::around([lift.layout.landing(), lift.layout.centre_line.end]);
        transform.set_if_neq(place);
        visibility.set_if_neq(shown_if(is_wanted && stacking.shows(floor) && visible.shows_any_of(floor, around)));
    }
}
