//! The row of buttons along the top.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Commands, DetectChangesMut, Res, ResMut};
use bevy_egui::egui::{self, Align, Button, Layout, RichText, Ui};
use clap::ValueEnum;

use super::WindowUi;
use crate::language::{Language, say};
use crate::ui::paint::{captions, style};
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::panels::PanelState;
use crate::ui::state::playback::{self, Playbacks};
use crate::ui::state::projector::Projector;
use crate::ui::state::tools;
use crate::ui::workspace::Workspace;
use crate::view::{Overlay, OverviewCamera, Rig, Sound};

/// In a narrower window the buttons take two rows.
const ONE_ROW: f32 = 1250.0;

/// What the buttons at the right switch.
#[derive(SystemParam)]
pub(super) struct ViewSettings<'w> {
    panels: ResMut<'w, PanelState>,
    overlay: ResMut<'w, Overlay>,
    sound: ResMut<'w, Sound>,
    language: ResMut<'w, Language>,
    projector: ResMut<'w, Projector>,
}

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    playbacks: Playbacks,
    (rig, overview): (Res<Rig>, Res<OverviewCamera>),
    mut settings: ViewSettings,
    mut workspace: ResMut<Workspace>,
    mut commands: Commands,
) {
    egui::Panel::top("toolbar").frame(style::bar()).show(&mut window.ui, |ui| {
        let is_wide = ui.available_width() >= ONE_ROW;
        ui.spacing_mut().interact_size.y = 26.0;
        if style::is_narrow(ui.ctx()) {
            ui.spacing_mut().interact_size.y = 32.0;
            ui.horizontal(|ui| {
                show_time(ui, &playbacks, &mut commands);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.menu_button("⚙", |ui| show_settings(ui, &mut settings));
                    show_open_button(ui, &mut workspace);
                });
            });
            ui.horizontal(|ui| {
                show_cameras(ui, CameraMode::of(&rig, &overview), &mut commands);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.menu_button("More", |ui| {
                        show_tools(ui, &settings.panels, &mut commands);
                        ui.menu_button("Overlay", |ui| show_overlays(ui, &mut settings.overlay));
                        show_model_button(ui, &mut settings.panels);
                        show_edit_button(ui, &mut workspace);
                    });
                });
            });
            return;
        }
        ui.horizontal(|ui| {
            show_time(ui, &playbacks, &mut commands);
            ui.separator();
            show_cameras(ui, CameraMode::of(&rig, &overview), &mut commands);
            if is_wide {
                ui.separator();
                show_tools_and_menus(ui, &mut settings, &mut workspace, &mut commands);
            }
        });
        if !is_wide {
            ui.horizontal(|ui| show_tools_and_menus(ui, &mut settings, &mut workspace, &mut commands));
        }
    });
}

fn show_time(ui: &mut Ui, playbacks: &Playbacks, commands: &mut Commands) {
    let is_over = playbacks.is_over();
    let icon = |glyph: &str| Button::new(glyph).min_size(egui::vec2(32.0, 0.0));
    let glyph = if playbacks.own.is_playing && !is_over { "⏸" } else { "⏵" };
    if ui.add(icon(glyph)).on_hover_text("Play or pause (Space)").clicked() {
        commands.run_system_cached(playback::play_or_pause);
    }
    if ui.add_enabled(!is_over, icon("⏭")).on_hover_text("One step (full stop)").clicked() {
        commands.run_system_cached(playback::step_once);
    }
    if ui.add(icon("⟲")).on_hover_text("Restart (R)").clicked() {
        commands.run_system_cached(playback::restart);
    }
    let clock = RichText::new(captions::clock(playbacks.shown_s())).monospace().size(17.0).color(style::TEXT);
    ui.add_sized([76.0, 20.0], egui::Label::new(clock));
    if ui.button("−").on_hover_text("Slower (minus)").clicked() {
        commands.run_system_cached(playback::play_slower);
    }
    ui.add_sized([36.0, 20.0], egui::Label::new(format!("{}×", playbacks.own.speed)));
    if ui.button("+").on_hover_text("Faster (plus)").clicked() {
        commands.run_system_cached(playback::play_faster);
    }
}

fn show_cameras(ui: &mut Ui, mode: CameraMode, commands: &mut Commands) {
    for choice in &cameras::CHOICES {
        let button = ui.selectable_label(mode == choice.mode, choice.label);
        if button.on_hover_text(format!("{} ({})", choice.effect, choice.key.name())).clicked() {
            commands.run_system_cached_with(cameras::switch_to, choice.mode);
        }
    }
}

fn show_tools(ui: &mut Ui, panels: &PanelState, commands: &mut Commands) {
    for choice in &tools::CHOICES {
        let button = ui.selectable_label(panels.tool == choice.tool, choice.label);
        if button.on_hover_text(format!("{} ({})", choice.effect, choice.key.name())).clicked() {
            commands.run_system_cached_with(tools::toggle, choice.tool);
        }
    }
}

fn show_tools_and_menus(ui: &mut Ui, settings: &mut ViewSettings, workspace: &mut Workspace, commands: &mut Commands) {
    const OVERLAY_WIDTH: f32 = 128.0;
    show_tools(ui, &settings.panels, commands);
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.toggle_value(&mut settings.panels.shows_help, "Help").on_hover_text("H");
        ui.menu_button("⚙", |ui| show_settings(ui, settings)).response.on_hover_text("Settings");
        show_model_button(ui, &mut settings.panels);
        let shown = if *settings.overlay == Overlay::default() { "Overlay" } else { settings.overlay.label() };
        let chooser = egui::ComboBox::from_id_salt("overlay").selected_text(shown).width(OVERLAY_WIDTH).height(560.0);
        // It would grow with a long name.
        ui.allocate_ui(egui::vec2(OVERLAY_WIDTH, 26.0), |ui| {
            chooser.truncate().show_ui(ui, |ui| show_overlays(ui, &mut settings.overlay))
        });
        show_edit_button(ui, workspace);
        show_open_button(ui, workspace);
    });
}

fn show_overlays(ui: &mut Ui, shown: &mut ResMut<Overlay>) {
    let mut wanted = **shown;
    for &overlay in Overlay::value_variants() {
        ui.selectable_value(&mut wanted, overlay, overlay.label());
    }
    shown.set_if_neq(wanted);
}

fn show_model_button(ui: &mut Ui, panels: &mut PanelState) {
    ui.toggle_value(&mut panels.shows_parameters, "Model").on_hover_text("Change its parameters (T)");
}

fn show_edit_button(ui: &mut Ui, workspace: &mut Workspace) {
    if ui.button("Edit").on_hover_text("Change the scene in the editor (F5)").clicked() {
        workspace.edit_open_document();
    }
}

fn show_open_button(ui: &mut Ui, workspace: &mut Workspace) {
    if ui.button("Open").on_hover_text("The start screen, with the lessons and the scenes (L)").clicked() {
        workspace.show_start_screen();
    }
}

fn show_settings(ui: &mut Ui, settings: &mut ViewSettings) {
    ui.checkbox(&mut settings.sound.is_on, "Sound");
    let mut is_on = settings.projector.is_on;
    ui.checkbox(&mut is_on, "Projector").on_hover_text("The whole screen, with large panels (F11)");
    settings.projector.set_if_neq(Projector { is_on });
    let panels = &mut *settings.panels;
    for (is_hidden, label) in [(&mut panels.hides_results, "Head count and chart"), (&mut panels.hides_map, "Map")] {
        let mut is_shown = !*is_hidden;
        ui.checkbox(&mut is_shown, label);
        *is_hidden = !is_shown;
    }
    ui.separator();
    for language in Language::ALL {
        ui.radio_value(&mut *settings.language, language, say!(language, "own-name"));
    }
}
