//! What a click on a floor does.

use bevy_egui::egui::{Color32, Key};

use super::cameras;
use super::controls::Controls;
use super::panels::Tool;
use super::pick::FloorPoint;
use crate::scene::Growth;
use crate::sim::Command;
use crate::ui::paint::style;
use crate::view::{Location, best_pose_at};

const BLOCKED_RADIUS_M: f32 = 1.5;

pub struct Choice {
    pub tool: Tool,
    pub label: &'static str,
    pub key: Key,
    pub effect: &'static str,
    /// The circle that is drawn under the pointer.
    pub radius_m: f32,
    pub colour: Color32,
}

pub const CHOICES: [Choice; 3] = [
    Choice {
        tool: Tool::Visitor,
        label: "🚶 Go to",
        key: Key::G,
        effect: "Click a floor to walk from there",
        radius_m: 0.4,
        colour: style::ACCENT,
    },
    Choice {
        tool: Tool::Fire,
        label: "🔥 Fire",
        key: Key::I,
        effect: "Click a floor to start a fire",
        radius_m: 0.6,
        colour: Color32::from_rgb(255, 112, 32),
    },
    Choice {
        tool: Tool::Block,
        label: "⛔ Block",
        key: Key::B,
        effect: "Click a floor to block the way there",
        radius_m: BLOCKED_RADIUS_M,
        colour: Color32::from_rgb(255, 200, 40),
    },
];

impl Tool {
    pub fn choice(self) -> Option<&'static Choice> {
        CHOICES.iter().find(|choice| choice.tool == self)
    }

    /// Picks it up, or puts it down if it is in hand.
    pub fn toggle(self, controls: &mut Controls) {
        controls.panels.tool = if controls.panels.tool == self { Self::Select } else { self };
        controls.steering.is_mouse_captured = false;
    }

    /// A tool is put down after one use, so that a stray click starts no second fire.
    pub fn apply(self, FloorPoint { floor, point }: FloorPoint, controls: &mut Controls) {
        let site = controls.playback.site().clone();
        let at = site.to_scene(site.floor(floor).walkable.closest_point(point)).to_array().into();
        match self {
            Self::Select => {}
            Self::Visitor => {
                let Some(spot) = Location::with_room_near(controls.playback.simulation(), floor, point) else { return };
                cameras::walk_from(best_pose_at(&controls.playback, spot), controls);
            }
            Self::Fire => controls.playback.send(Command::StartFire { floor, at, growth: Growth::UltraFast }),
            Self::Block => controls.playback.send(Command::Block { floor, at, radius_m: BLOCKED_RADIUS_M.into() }),
        }
        controls.panels.tool = Self::Select;
    }
}
