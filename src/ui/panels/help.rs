//! The list of the controls.

use bevy::prelude::{Res, ResMut};
use bevy_egui::egui::{self, Align2, RichText, Ui};

use super::WindowUi;
use crate::ui::paint::style;
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::panels::PanelState;
use crate::ui::state::public::PublicScreen;
use crate::ui::state::tools;
use crate::view::{OverviewCamera, Rig};

type Rows = &'static [[&'static str; 2]];

const FROM_ABOVE: Rows = &[
    ["Click an exit or a door", "Close it, or open it again"],
    ["Click a person", "Their forces, route and knowledge"],
    ["Drag", "Orbit; in the plan, pan"],
    ["Right drag, arrows", "Pan"],
    ["Wheel, Page Up, Page Down", "Zoom"],
    ["V", "Arrange the floors another way"],
    ["U, D", "A floor up, a floor down"],
    ["F", "Show all"],
    ["C, S", "Compare, many seeds"],
];
const ON_FOOT: Rows = &[
    ["W, A, S, D", "Walk"],
    ["Shift", "Run"],
    ["Arrows", "Walk and turn"],
    ["Drag", "Look around"],
    ["Click, Esc", "Take the mouse to look, and let it go"],
    ["E", "Call the lift, or take the stairwell"],
    ["M", "The map"],
];
const FOLLOWING: Rows = &[
    ["C", "Their eyes or their shoulder"],
    ["N", "Someone else"],
    ["Click a person", "Follow them"],
    ["M", "The map"],
];
const FLYING: Rows = &[
    ["W, A, S, D", "Fly"],
    ["E, Q", "Up, down"],
    ["Shift", "Faster"],
    ["Drag, arrows", "Look around"],
    ["Click, Esc", "Take the mouse to look, and let it go"],
];
const TOURING: Rows = &[["Esc", "Back to the view from above"]];
const THE_RUN: Rows = &[
    ["Space", "Play or pause"],
    ["Full stop", "One step"],
    ["Plus, minus", "Faster, slower"],
    ["[ and ]", "5 s back, 5 s on"],
    ["R", "Restart"],
    ["O", "The next overlay"],
    ["T", "The model's parameters"],
];
const SCENES: Rows =
    &[["L", "The lessons and the scenes"], ["Ctrl+O", "Open a file"], ["F5", "Edit the scene"], ["F11", "Projector"]];
const FILMING: Rows = &[
    ["7", "Let the director choose"],
    ["K", "Drop a keyframe"],
    if cfg!(target_family = "wasm") { ["F2", "Screenshot"] } else { ["F2, F3", "Screenshot, record"] },
    ["Ctrl+S", "Save a replay"],
];

pub(super) fn show(
    window: Res<WindowUi>,
    (rig, overview): (Res<Rig>, Res<OverviewCamera>),
    public: Option<Res<PublicScreen>>,
    mut panels: ResMut<PanelState>,
) {
    if !panels.shows_help {
        return;
    }
    let here = match CameraMode::of(&rig, &overview) {
        CameraMode::Overview | CameraMode::Plan => FROM_ABOVE,
        CameraMode::Walk => ON_FOOT,
        CameraMode::Follow => FOLLOWING,
        CameraMode::Fly => FLYING,
        CameraMode::Tour | CameraMode::Film => TOURING,
    };
    let area = egui::Area::new("help".into()).order(egui::Order::Foreground).pivot(Align2::CENTER_CENTER);
    area.fixed_pos(window.ui.ctx().viewport_rect().center()).show(window.ui.ctx(), |ui| {
        style::card().fill(style::PANEL).inner_margin(18).show(ui, |ui| {
            let room = window.ui.ctx().viewport_rect().size() - egui::vec2(60.0, 170.0);
            let list = egui::ScrollArea::both().max_width(room.x).min_scrolled_width(room.x);
            list.max_height(room.y).min_scrolled_height(room.y).show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| {
                        section(ui, "This camera", here.iter().copied());
                        section(
                            ui,
                            "Cameras",
                            cameras::CHOICES.iter().map(|choice| [choice.key.name(), choice.effect]),
                        );
                        if public.is_none() {
                            section(ui, "Scenes", SCENES.iter().copied());
                        }
                    });
                    if public.is_none() {
                        ui.add_space(24.0);
                        ui.vertical(|ui| {
                            section(ui, "The run", THE_RUN.iter().copied());
                            section(
                                ui,
                                "Tools",
                                tools::CHOICES.iter().map(|choice| [choice.key.name(), choice.effect]),
                            );
                            section(ui, "Films", FILMING.iter().copied());
                        });
                    }
                })
            });
            panels.shows_help = !ui.button("Close").on_hover_text("H").clicked();
        });
    });
}

fn section(ui: &mut Ui, title: &str, rows: impl Iterator<Item = [&'static str; 2]>) {
    ui.label(RichText::new(title).size(16.0).color(style::ACCENT));
    egui::Grid::new(title).spacing([16.0, 3.0]).show(ui, |ui| {
        for [control, effect] in rows {
            ui.label(RichText::new(control).color(style::TEXT));
            ui.label(RichText::new(effect).color(style::QUIET_TEXT));
            ui.end_row();
        }
    });
    ui.add_space(10.0);
}
