//! Plays a run by the real clock, in Muster's window or in another Bevy app. An offscreen renderer is told the time.

use bevy::ecs::system::SystemParam;
use bevy::platform::time::Instant;
use bevy::prelude::*;

use super::camera::{FlyCamera, Rig};
use super::comparison::ComparisonRun;
use super::playback::{Playback, STEP_BUDGET, StepLimit};
use super::scene_camera::SceneCamera;
use super::schedule::{CameraSystems, is_scene_shown};
use super::setup::ViewSetup;
use super::{comparison, setup, walking};
use crate::sim::{Command, PersonFrame, Simulation};

/// For Muster's own window.
pub(crate) fn plugin(app: &mut App) {
    app.add_plugins((walking::plugin, comparison::plugin))
        .add_systems(PreUpdate, play.run_if(is_scene_shown).after(walking::place_visitor).in_set(CameraSystems::Play));
}

fn play(
    time: Res<Time<Real>>,
    mut playback: ResMut<Playback>,
    mut rig: ResMut<Rig>,
    comparison: Option<NonSendMut<ComparisonRun>>,
) {
    let due_s = playback.time_after(time.delta());
    match comparison {
        Some(mut comparison) => comparison.play_in_step(&mut playback, due_s),
        None => rig.play_to(&mut playback, due_s, StepLimit::Until(Instant::now() + STEP_BUDGET)),
    }
}

/// Draws a simulation with its building, its people and its fires, and plays it in real time.
///
/// Add it after Bevy's `DefaultPlugins`, and spawn one [`SceneCamera`]. The plan lies where [`to_world`](super::to_world)
/// puts it, at one unit to the metre.
pub struct SimulationPlugin(Simulation);

impl SimulationPlugin {
    /// The simulation should not have been stepped yet.
    pub fn new(simulation: Simulation) -> Self {
        Self(simulation)
    }
}

impl Plugin for SimulationPlugin {
    fn build(&self, app: &mut App) {
        let mut playback = Playback::of(self.0.clone(), None);
        playback.is_playing = true;
        let setup = ViewSetup { rig: Rig::Free(FlyCamera::new(Vec3::ZERO, Vec3::X)), ..ViewSetup::of(playback) };
        app.add_plugins(setup::plugin).add_systems(PreUpdate, play.in_set(CameraSystems::Play));
        setup.prepare().open(app.world_mut());
        app.configure_sets(PreUpdate, CameraSystems::Aim.run_if(|| false))
            .add_systems(PreUpdate, follow_host_camera.before(CameraSystems::Play));
    }
}

/// Where the camera is decides which walls and floors are drawn.
fn follow_host_camera(camera: Single<&Transform, With<SceneCamera>>, mut rig: ResMut<Rig>) {
    *rig = Rig::Free(FlyCamera::new(camera.translation, *camera.forward()));
}

/// The run that the [`SimulationPlugin`] shows, for your own systems.
#[derive(SystemParam)]
pub struct ShownRun<'w> {
    playback: ResMut<'w, Playback>,
}

impl ShownRun<'_> {
    /// It may be a few steps ahead of the picture.
    pub fn simulation(&self) -> &Simulation {
        self.playback.simulation()
    }

    /// The simulated time that the picture shows.
    pub fn time_s(&self) -> f64 {
        self.playback.shown_s()
    }

    /// Everyone, where the picture has them.
    pub fn people(&self) -> impl Iterator<Item = PersonFrame> {
        self.playback.people()
    }

    /// Sets the simulated seconds for each second. At 0 or below, the run stands still.
    pub fn set_speed(&mut self, speed: f64) {
        self.playback.is_playing = speed > 0.0;
        self.playback.speed = if speed > 0.0 { speed } else { self.playback.speed };
    }

    /// The command acts in the next step.
    pub fn send(&mut self, command: Command) {
        self.playback.send(command);
    }

    /// Goes back to the start.
    pub fn restart(&mut self) {
        self.playback.restart();
    }
}
