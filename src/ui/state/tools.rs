//! What a click on a floor does.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Key};

use super::cameras;
use super::panels::{PanelState, RunTool};
use super::pick::FloorPoint;
use super::steering::PointerSteering;
use crate::scene::Growth;
use crate::sim::Command;
use crate::ui::paint::style;
use crate::view::{Location, Playback, Rig, best_pose_at};

const BLOCKED_RADIUS_M: f32 = 1.5;

pub struct RunToolButton {
    pub tool: RunTool,
    pub label: &'static str,
    pub key: Key,
    pub effect: &'static str,
    /// The circle that is drawn under the pointer.
    pub radius_m: f32,
    pub colour: Color32,
}

pub const CHOICES: [RunToolButton; 3] = [
    RunToolButton {
        tool: RunTool::Visitor,
        label: "🚶 Go to",
        key: Key::G,
        effect: "Click a floor to walk from there",
        radius_m: 0.4,
        colour: style::ACCENT,
    },
    RunToolButton {
        tool: RunTool::Fire,
        label: "🔥 Fire",
        key: Key::I,
        effect: "Click a floor to start a fire",
        radius_m: 0.6,
        colour: Color32::from_rgb(255, 112, 32),
    },
    RunToolButton {
        tool: RunTool::Block,
        label: "⛔ Block",
        key: Key::B,
        effect: "Click a floor to block the way there",
        radius_m: BLOCKED_RADIUS_M,
        colour: Color32::from_rgb(255, 200, 40),
    },
];

impl RunTool {
    pub fn choice(self) -> Option<&'static RunToolButton> {
        CHOICES.iter().find(|choice| choice.tool == self)
    }
}

/// Chooses a tool, or leaves it if it is the one chosen.
pub fn toggle(In(tool): In<RunTool>, mut panels: ResMut<PanelState>, mut steering: ResMut<PointerSteering>) {
    panels.tool = if panels.tool == tool { RunTool::Select } else { tool };
    steering.is_mouse_captured = false;
}

/// A tool is left after one use, so that a stray click starts no second fire.
pub fn apply(
    In(FloorPoint { floor, point }): In<FloorPoint>,
    mut panels: ResMut<PanelState>,
    mut playback: ResMut<Playback>,
    mut rig: ResMut<Rig>,
) {
    let site = playback.site();
    let at = site.to_scene(site.floor(floor).walkable.closest_point(point)).to_array().into();
    match panels.tool {
        RunTool::Select => {}
        RunTool::Visitor => {
            let Some(location) = Location::with_room_near(playback.simulation(), floor, point) else { return };
            cameras::walk_from(best_pose_at(&playback, location), &mut rig, &mut playback);
        }
        RunTool::Fire => playback.send(Command::StartFire { floor, at, growth: Growth::UltraFast }),
        RunTool::Block => playback.send(Command::Block { floor, at, radius_m: BLOCKED_RADIUS_M.into() }),
    }
    panels.tool = RunTool::Select;
}
