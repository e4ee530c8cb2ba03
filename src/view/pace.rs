//! Plays the run by the real clock. A studio does without, for it is told the time.

use std::time::Instant;

use bevy::prelude::*;

use super::camera::Rig;
use super::playback::{Patience, Playback, STEP_BUDGET};
use super::schedule::{CameraSystems, is_up};
use super::twin::ComparisonRun;

pub(crate) fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, play.run_if(is_up).in_set(CameraSystems::Play));
}

fn play(
    time: Res<Time<Real>>,
    mut playback: ResMut<Playback>,
    mut rig: ResMut<Rig>,
    twin: Option<NonSendMut<ComparisonRun>>,
) {
    let due_s = playback.time_after(time.delta());
    match twin {
        Some(mut twin) => twin.keep_pace(&mut playback, due_s),
        None => rig.play_to(&mut playback, due_s, Patience::Until(Instant::now() + STEP_BUDGET)),
    }
}
