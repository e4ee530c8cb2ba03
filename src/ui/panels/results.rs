//! The panel under the picture: the head count or the findings, and the chart.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Align, Layout, Ui, vec2};

use super::{WindowUi, chart, comparison, findings, status};
use crate::language::{Language, say};
use crate::sim::Simulation;
use crate::ui::paint::style;
use crate::ui::state::cameras::CameraMode;
use crate::ui::state::ensemble;
use crate::ui::state::panels::PanelState;
use crate::ui::state::playback::Playbacks;
use crate::ui::state::public::PublicScreen;
use crate::ui::terminal::Terminal;
use crate::ui::workspace::Workspace;
use crate::view::{OverviewCamera, Rig};

const HEIGHT: f32 = 150.0;
/// In a lesson or over many seeds, the chart is the point.
const TALL: f32 = 215.0;
const WORDS_WIDTH: f32 = 330.0;
const WORDS_HEIGHT: f32 = 125.0;

pub(super) fn is_shown(
    rig: Res<Rig>,
    overview: Res<OverviewCamera>,
    panels: Res<PanelState>,
    public: Option<Res<PublicScreen>>,
) -> bool {
    CameraMode::of(&rig, &overview).is_from_above() && public.is_none() && !panels.hides_results
}

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    playbacks: Playbacks,
    (mut workspace, mut panels): (ResMut<Workspace>, ResMut<PanelState>),
    (terminal, language): (Res<Terminal>, Res<Language>),
    mut commands: Commands,
) {
    let is_tall = workspace.ensemble.is_some() || workspace.open.open_lesson.is_some();
    let (is_narrow, is_lesson) = (style::is_narrow(window.ui.ctx()), workspace.open.open_lesson.is_some());
    // A narrow window has the words above the chart, and only where no other panel needs the room.
    let has_words = !is_narrow || !is_lesson || workspace.ensemble.is_some();
    let (id, height) = match (is_narrow, is_tall) {
        (true, _) if panels.shows_parameters => return,
        (true, _) if has_words => ("stacked results", WORDS_HEIGHT + HEIGHT),
        (false, true) => ("tall results", TALL),
        _ => ("results", HEIGHT),
    };
    let panel = egui::Panel::bottom(id).frame(style::bar()).resizable(true).default_size(height);
    panel.show(&mut window.ui, |ui| {
        let (layout, room) = match is_narrow {
            true => (Layout::top_down(Align::Min), vec2(ui.available_width(), WORDS_HEIGHT)),
            false => (Layout::left_to_right(Align::Min), vec2(WORDS_WIDTH, ui.available_height())),
        };
        ui.with_layout(layout, |ui| {
            let show_words = |ui: &mut Ui| {
                ui.set_width(room.x);
                if workspace.ensemble.is_some() {
                    findings::show(ui, &mut workspace.ensemble, &mut panels.topic, *terminal, *language, &mut commands);
                } else {
                    status::show(ui, &playbacks, &workspace, *language);
                    chart::show_choice(ui, &mut panels.topic, *language, &mut commands);
                    show_buttons(ui, playbacks.own.simulation(), &mut workspace, *language, &mut commands);
                }
            };
            if has_words {
                ui.allocate_ui_with_layout(room, Layout::top_down(Align::Min), show_words);
                ui.add_space(8.0);
            }
            let top_right = ui.available_rect_before_wrap().right_top();
            let corner = egui::Align2::RIGHT_TOP.anchor_size(top_right, egui::Vec2::splat(28.0));
            chart::show(ui, &chart::shown(panels.topic, &playbacks, &workspace), *language);
            let enlarge = ui.new_child(egui::UiBuilder::new().max_rect(corner)).button("⛶");
            panels.chart_fills_window |= enlarge.on_hover_text(say!(language, "fill-window")).clicked();
        });
    });
}

fn show_buttons(ui: &mut Ui, run: &Simulation, workspace: &mut Workspace, language: Language, commands: &mut Commands) {
    ui.horizontal(|ui| {
        let hint = say!(language, "about-many-seeds");
        if ui.button(format!("🎲 {}", say!(language, "many-seeds"))).on_hover_text(hint).clicked() {
            commands.run_system_cached_with(ensemble::start, None);
        }
        let menu = ui
            .menu_button(format!("⚖ {}", say!(language, "compare")), |ui| comparison::show_menu(ui, run, workspace));
        menu.response.on_hover_text(say!(language, "about-second-run"));
    });
}
