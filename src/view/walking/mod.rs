//! Moves the visitor's body, with Rapier's character controller.
//!
//! Rapier's plane is the plan. The simulation owns the walls and the people, which change with the floor, the doors and
//! the time shown, so only those within reach have colliders. There are no rigid bodies, and so no gravity.

#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;
use bevy_rapier2d::prelude::{
    CharacterLength, Collider, KinematicCharacterController, NoUserData, PhysicsSet, RapierPhysicsPlugin, TimestepMode,
};

use super::camera::Rig;
use super::location::MoveInput;
use super::playback::{LONGEST_PICTURE, Playback};
use super::schedule::CameraSystems;
use super::visitor::{RADIUS_M, RUNNING_M_S};
use crate::geometry::Segment;
use crate::sim::{Activity, PersonFrame};

const LONGEST_STEP_S: f32 = 1.0 / 60.0;
/// The time in which the body takes up the speed that is wanted of it.
const RESPONSE_S: f32 = 0.16;
/// The controller keeps this gap round its collider.
const SKIN_M: f32 = 0.01;
const WALL_REACH_M: f32 = 1.0;
/// Nothing further off can be reached within one picture.
const NEIGHBOUR_REACH_M: f32 = 2.0;
/// People shove from this far beyond their bodies. They keep nearly as far off by themselves.
const ELBOW_M: f32 = 0.08;
/// The speed of a shove, for each metre that someone is too near.
const SHOVE_PER_S: f32 = 20.0;

pub(super) fn plugin(app: &mut App) {
    let walk = (place_colliders, run_physics, arrive).chain().run_if(is_on_foot);
    app.add_plugins(RapierPhysicsPlugin::<NoUserData>::default().in_schedule(PhysicsStep))
        .insert_resource(TimestepMode::Fixed { dt: LONGEST_STEP_S, substeps: 1 })
        .init_resource::<MoveInput>()
        .add_systems(Startup, spawn_body)
        .add_systems(PreUpdate, (steer, walk, place_visitor).chain().in_set(CameraSystems::Play))
        .add_systems(PhysicsStep, (update_walls, drive_body).before(PhysicsSet::SyncBackend))
        .add_systems(PhysicsStep, follow_body.after(PhysicsSet::Writeback));
}

/// Runs several times in a long picture, so that no step passes the place where a floor hands over to a stair.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct PhysicsStep;

/// There is none for a [`PhysicsStep`] in which the body stays where it is.
#[derive(Resource)]
struct StepDuration(f32);

#[derive(Component)]
struct WallCollider(Segment);

/// A person or a flame.
#[derive(Component)]
struct Neighbour {
    radius_m: f32,
}

fn spawn_body(mut commands: Commands) {
    let controller = KinematicCharacterController {
        offset: CharacterLength::Absolute(SKIN_M),
        // Seen from above, no wall is ground or a slope: the body slides along all alike.
        max_slope_climb_angle: TAU,
        min_slope_slide_angle: -TAU,
        snap_to_ground: None,
        normal_nudge_factor: 0.1 * SKIN_M,
        ..default()
    };
    commands.spawn((controller, Collider::ball(RADIUS_M - SKIN_M), Transform::default()));
}

fn picture_duration_s(time: &Time<Real>) -> f32 {
    time.delta().min(LONGEST_PICTURE).as_secs_f32()
}

fn is_on_foot(rig: Res<Rig>) -> bool {
    matches!(&*rig, Rig::Walk(visitor) if visitor.is_on_foot())
}

fn steer(time: Res<Time<Real>>, input: Res<MoveInput>, mut playback: ResMut<Playback>, mut rig: ResMut<Rig>) {
    if let Rig::Walk(visitor) = &mut *rig {
        visitor.steer(&input, &playback, picture_duration_s(&time));
        if let Some(call) = visitor.call(&input, &playback) {
            playback.send(call);
        }
    }
}

/// The visitor may have been put down anywhere since the last picture, and the crowd has moved.
fn place_colliders(
    (rig, playback): (Res<Rig>, Res<Playback>),
    mut body: Single<&mut Transform, With<KinematicCharacterController>>,
    neighbours: Query<Entity, With<Neighbour>>,
    mut commands: Commands,
) {
    let Rig::Walk(visitor) = &*rig else { return };
    let (here, ground_m) = (visitor.location.position, visitor.location.raised(playback.site(), 0.0).y);
    body.translation = here.extend(0.0);
    neighbours.iter().for_each(|neighbour| commands.entity(neighbour).despawn());
    let mut add = |position: Vec2, elevation_m: f32, radius_m: f32| {
        if position.distance(here) < NEIGHBOUR_REACH_M + radius_m && (elevation_m - ground_m).abs() < 1.0 {
            let place = Transform::from_translation(position.extend(0.0));
            commands.spawn((Neighbour { radius_m }, Collider::ball(radius_m), place));
        }
    };
    let is_standing = |person: &PersonFrame| !person.activity.is_in_a_shaft() && person.activity != Activity::Injured;
    for person in playback.people().filter(is_standing) {
        add(person.position, person.elevation_m, person.radius_m);
    }
    for flame in playback.simulation().flames().iter().filter(|flame| flame.intensity > 0.0) {
        add(flame.position, flame.elevation_m, 0.6 * flame.cell_m);
    }
}

fn run_physics(world: &mut World) {
    // The controller sees the colliders as the step before left them.
    world.run_schedule(PhysicsStep);
    let duration_s = picture_duration_s(world.resource());
    let steps = (duration_s / LONGEST_STEP_S).ceil();
    world.insert_resource(StepDuration(duration_s / steps));
    (0..steps as u32).for_each(|_| world.run_schedule(PhysicsStep));
    world.remove_resource::<StepDuration>();
}

fn update_walls(rig: Res<Rig>, playback: Res<Playback>, walls: Query<(Entity, &WallCollider)>, mut commands: Commands) {
    let Rig::Walk(visitor) = &*rig else { return };
    let near = playback.simulation().walls_near(visitor.location.footing, visitor.location.position, WALL_REACH_M);
    let near: Vec<Segment> = near.collect();
    for (entity, _) in walls.iter().filter(|(_, wall)| !near.contains(&wall.0)) {
        commands.entity(entity).despawn();
    }
    for &line in near.iter().filter(|&&line| walls.iter().all(|(_, wall)| wall.0 != line)) {
        let place = Transform::from_translation(line.start.extend(0.0));
        commands.spawn((WallCollider(line), Collider::segment(Vec2::ZERO, line.span()), place));
    }
}

/// A shove is a part of the move that the controller checks, so the crowd cannot push the body through a wall.
fn drive_body(
    step: If<Res<StepDuration>>,
    (input, playback): (Res<MoveInput>, Res<Playback>),
    neighbours: Query<(&Neighbour, &Transform)>,
    mut rig: ResMut<Rig>,
    mut controller: Single<&mut KinematicCharacterController>,
) {
    let (Rig::Walk(visitor), StepDuration(step_s)) = (&mut *rig, &**step) else { return };
    let shoves = neighbours.iter().map(|(neighbour, place)| {
        let away = visitor.location.position - place.translation.xy();
        let overlap_m = neighbour.radius_m + ELBOW_M + RADIUS_M - away.length();
        away.normalize_or_zero() * overlap_m.max(0.0) * SHOVE_PER_S
    });
    let wanted = visitor.wanted_velocity(&input, &playback) + shoves.sum::<Vec2>().clamp_length_max(RUNNING_M_S);
    visitor.velocity = visitor.velocity.lerp(wanted, step_s / RESPONSE_S);
    controller.translation = Some(visitor.velocity * *step_s);
}

fn follow_body(
    step: If<Res<StepDuration>>,
    playback: Res<Playback>,
    body: Single<&Transform, With<KinematicCharacterController>>,
    mut rig: ResMut<Rig>,
) {
    let (Rig::Walk(visitor), StepDuration(step_s)) = (&mut *rig, &**step) else { return };
    // Being set free from a door that has shut on the body gives it no speed.
    let moved = body.translation.xy() - visitor.location.position;
    visitor.velocity = (moved / *step_s).clamp_length_max(visitor.velocity.length());
    visitor.location = visitor.location.moved_to(playback.site(), body.translation.xy());
}

fn arrive(input: Res<MoveInput>, playback: Res<Playback>, mut rig: ResMut<Rig>) {
    if let Rig::Walk(visitor) = &mut *rig {
        visitor.arrive(&input, &playback);
    }
}

/// Tells the crowd where the visitor is.
pub(super) fn place_visitor(rig: Res<Rig>, mut playback: ResMut<Playback>) {
    playback.place_visitor(if let Rig::Walk(visitor) = &*rig { visitor.move_command() } else { None });
}
