//! The window and its panels.

mod chart;
mod exit_labels;
mod floors;
mod keys;
mod legend;
mod stage;
mod status;
mod toolbar;
mod window;

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, LayerId, UiBuilder};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass};

use crate::view::{ExitMarkers, Legend, Playback, Stacking, Viewpoint};
pub(crate) use window::{WindowError, open_window};

const PANEL: Color32 = Color32::from_rgb(24, 30, 39);
const BOTTOM_PANEL_HEIGHT: f32 = 190.0;

fn plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default())
        .add_systems(EguiPrimaryContextPass, (set_style.run_if(run_once), draw).chain());
}

/// All that the panels, the keys and the mouse can read and change.
#[derive(bevy::ecs::system::SystemParam)]
struct Controls<'w, 's> {
    playback: ResMut<'w, Playback>,
    viewpoint: ResMut<'w, Viewpoint>,
    legend: Res<'w, Legend>,
    stacking: ResMut<'w, Stacking>,
    shows_help: Local<'s, bool>,
}

fn set_style(mut contexts: EguiContexts) -> Result {
    let context = contexts.ctx_mut()?;
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.visuals.panel_fill = PANEL;
        style.visuals.window_fill = PANEL;
        style.visuals.extreme_bg_color = Color32::from_rgb(16, 21, 28);
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(215);
        style.visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(230);
        style.visuals.widgets.inactive.weak_bg_fill = Color32::from_rgb(48, 58, 73);
        style.spacing.button_padding = egui::vec2(10.0, 4.0);
        style.interaction.selectable_labels = false;
        for text in [egui::TextStyle::Body, egui::TextStyle::Button] {
            style.text_styles.insert(text, egui::FontId::proportional(15.0));
        }
    });
    Ok(())
}

fn draw(
    mut contexts: EguiContexts,
    mut controls: Controls,
    markers: Res<ExitMarkers>,
    camera: Single<(&Camera, &GlobalTransform)>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let whole = context.viewport_rect();
    let mut ui = egui::Ui::new(
        context.clone(),
        "window".into(),
        UiBuilder::new().layer_id(LayerId::background()).max_rect(whole),
    );
    let frame = egui::Frame::new().fill(PANEL).inner_margin(egui::Margin::symmetric(12, 8));

    keys::obey(context, &mut controls);
    egui::Panel::top("toolbar").frame(frame).show(&mut ui, |ui| toolbar::show(ui, &mut controls));
    egui::Panel::bottom("results").frame(frame).resizable(true).default_size(BOTTOM_PANEL_HEIGHT).show(&mut ui, |ui| {
        ui.horizontal_top(|ui| {
            status::show(ui, &controls.playback);
            legend::show(ui, &controls.legend);
            chart::show(ui, &controls.playback);
        });
    });
    let lens = stage::Lens { camera: camera.0, placement: camera.1, zoom: context.zoom_factor() };
    stage::show(&mut ui, &mut controls, &markers, &lens);
    floors::show(context, &mut controls);
    keys::show_help(context, &mut controls.shows_help);
    Ok(())
}

fn colour32(colour: Srgba) -> Color32 {
    let [red, green, blue] = colour.to_u8_array_no_alpha();
    Color32::from_rgb(red, green, blue)
}

fn exit_colour32(exit: crate::sim::ExitId) -> Color32 {
    colour32(crate::view::exit_colour(exit))
}
