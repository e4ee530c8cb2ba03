//! Shows a simulation in a Bevy app that has a camera, an object and a key of its own.

use bevy::prelude::*;
use muster::scene::InputError;
use muster::sim::{Command, ExitId};
use muster::view::{SceneCamera, ShownRun, SimulationPlugin, to_world};
use muster::{Simulation, import};

const TURN_PER_S: f32 = 0.1;

fn main() -> Result<(), InputError> {
    let simulation = Simulation::new(&import::open("two-boats".as_ref())?.scene)?;
    App::new()
        .add_plugins((DefaultPlugins, SimulationPlugin::new(simulation)))
        .add_systems(Startup, spawn)
        .add_systems(Update, (circle, carry_the_balloon, close_an_exit))
        .run();
    Ok(())
}

#[derive(Component)]
struct Balloon;

fn spawn(mut commands: Commands, mut meshes: ResMut<Assets<Mesh>>, mut materials: ResMut<Assets<StandardMaterial>>) {
    commands.spawn(SceneCamera);
    let magenta = StandardMaterial { base_color: Color::srgb(1.0, 0.0, 1.0), unlit: true, ..default() };
    commands.spawn((Balloon, Mesh3d(meshes.add(Sphere::new(0.5))), MeshMaterial3d(materials.add(magenta))));
}

fn circle(time: Res<Time>, run: ShownRun, mut camera: Single<&mut Transform, With<SceneCamera>>) {
    let plan = run.simulation().site().bounds();
    let (middle, distance_m) = (plan.centre(), 0.8 * plan.size().length());
    let eye =
        to_world(middle + Vec2::from_angle(TURN_PER_S * time.elapsed_secs() - 1.0) * distance_m, distance_m / 2.0);
    **camera = Transform::from_translation(eye).looking_at(to_world(middle, 0.0), Vec3::Y);
}

fn carry_the_balloon(run: ShownRun, mut balloon: Single<&mut Transform, With<Balloon>>) {
    if let Some(person) = run.people().next() {
        balloon.translation = to_world(person.position, person.elevation_m + 2.6);
    }
}

fn close_an_exit(keys: Res<ButtonInput<KeyCode>>, mut run: ShownRun) {
    if keys.just_pressed(KeyCode::Space) {
        run.send(Command::CloseExit(ExitId(0)));
    }
}
