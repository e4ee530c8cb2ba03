//! The one parameter through which the user's input reaches the window.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::capture::Capture;
use super::keyframes::Keyframes;
use super::panels::PanelState;
use super::projector::Projector;
use super::public::PublicScreen;
use super::steering::Steering;
use crate::ui::paint::notices::Notices;
use crate::ui::terminal::Terminal;
use crate::ui::workspace::Workspace;
use crate::view::{CameraFloor, ComparisonRun, ExitMarkers, Overlay, OverviewCamera, Playback, Rig, Sound, Stacking};

const SPEEDS: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];

/// All that the panels, the keys and the mouse can read and change.
#[derive(SystemParam)]
pub struct Controls<'w> {
    pub playback: ResMut<'w, Playback>,
    pub rig: ResMut<'w, Rig>,
    pub viewpoint: ResMut<'w, OverviewCamera>,
    pub stacking: ResMut<'w, Stacking>,
    pub overlay: ResMut<'w, Overlay>,
    pub sound: ResMut<'w, Sound>,
    pub panels: ResMut<'w, PanelState>,
    pub steering: ResMut<'w, Steering>,
    pub keyframes: ResMut<'w, Keyframes>,
    pub capture: ResMut<'w, Capture>,
    pub notices: ResMut<'w, Notices>,
    pub vantage: Res<'w, CameraFloor>,
    pub markers: Res<'w, ExitMarkers>,
    pub public: Option<Res<'w, PublicScreen>>,
    pub terminal: Res<'w, Terminal>,
    pub workspace: ResMut<'w, Workspace>,
    pub projector: ResMut<'w, Projector>,
    pub twin: Option<NonSendMut<'w, ComparisonRun>>,
}

impl Controls<'_> {
    pub fn restart(&mut self) {
        self.rig.restart(&mut self.playback);
    }

    pub fn seek(&mut self, time_s: f64) {
        self.playback.seek(time_s.max(0.0));
        self.rig.catch_up(&self.playback);
    }

    /// A run that is over plays again from its start.
    pub fn play_or_pause(&mut self) {
        if self.is_over() {
            self.restart();
            self.playback.is_playing = true;
        } else {
            self.playback.is_playing ^= true;
        }
    }

    pub fn play_faster(&mut self) {
        let now = self.playback.speed;
        self.playback.speed = SPEEDS.into_iter().find(|&speed| speed > now).unwrap_or(now);
    }

    pub fn play_slower(&mut self) {
        let now = self.playback.speed;
        self.playback.speed = SPEEDS.into_iter().rfind(|&speed| speed < now).unwrap_or(now);
    }

    /// The run beside the window's own.
    pub fn rival(&self) -> Option<&Playback> {
        self.twin.as_ref().filter(|_| self.workspace.comparison.is_some()).map(|twin| twin.playback())
    }

    /// The clock goes on until both runs are over.
    pub fn shown_s(&self) -> f64 {
        self.playback.shown_s().max(self.rival().map_or(0.0, Playback::shown_s))
    }

    pub fn is_over(&self) -> bool {
        self.playback.is_over() && self.rival().is_none_or(Playback::is_over)
    }
}
