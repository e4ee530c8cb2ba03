//! The clock that the window's run shares with a comparison run.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use crate::ui::workspace::Workspace;
use crate::view::{ComparisonRun, Playback, Rig};

const SPEEDS: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];

/// The window's own run, and the one beside it.
#[derive(SystemParam)]
pub struct Playbacks<'w> {
    pub own: Res<'w, Playback>,
    comparison: Option<NonSend<'w, ComparisonRun>>,
}

impl Playbacks<'_> {
    pub fn comparison(&self) -> Option<&Playback> {
        self.comparison.as_deref().map(ComparisonRun::playback)
    }

    /// With the names of both runs.
    pub fn named_comparison(&self, workspace: &Workspace) -> Option<(&Playback, [String; 2])> {
        let other = self.comparison()?;
        Some((other, workspace.comparison_names(&self.own, other)?))
    }

    /// The clock goes on until both runs are over.
    pub fn shown_s(&self) -> f64 {
        self.own.shown_s().max(self.comparison().map_or(0.0, Playback::shown_s))
    }

    pub fn is_over(&self) -> bool {
        self.own.is_over() && self.comparison().is_none_or(Playback::is_over)
    }
}

pub fn restart(mut playback: ResMut<Playback>, mut rig: ResMut<Rig>) {
    rig.restart(&mut playback);
}

pub fn seek(In(time_s): In<f64>, mut playback: ResMut<Playback>, mut rig: ResMut<Rig>) {
    playback.seek(time_s.max(0.0));
    rig.catch_up(&playback);
}

pub fn seek_by(In(offset_s): In<f64>, playbacks: Playbacks, mut commands: Commands) {
    commands.run_system_cached_with(seek, playbacks.shown_s() + offset_s);
}

/// A run that is over plays again from its start.
pub fn play_or_pause(mut playback: ResMut<Playback>, mut rig: ResMut<Rig>, comparison: Option<NonSend<ComparisonRun>>) {
    if playback.is_over() && comparison.is_none_or(|comparison| comparison.playback().is_over()) {
        rig.restart(&mut playback);
        playback.is_playing = true;
    } else {
        playback.is_playing ^= true;
    }
}

pub fn step_once(mut playback: ResMut<Playback>) {
    playback.step_once();
}

pub fn play_faster(mut playback: ResMut<Playback>) {
    let now = playback.speed;
    playback.speed = SPEEDS.into_iter().find(|&speed| speed > now).unwrap_or(now);
}

pub fn play_slower(mut playback: ResMut<Playback>) {
    let now = playback.speed;
    playback.speed = SPEEDS.into_iter().rfind(|&speed| speed < now).unwrap_or(now);
}
