//! A public screen's few large buttons, and its invitation.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Align2, Button, RichText, vec2};

use super::WindowUi;
use crate::language::{Language, say};
use crate::ui::paint::captions::{TextSpan, card};
use crate::ui::paint::style::{self, ACCENT, GAP, TEXT};
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::device::InputDevice;
use crate::ui::state::panels::PanelState;
use crate::ui::state::playback::restart;
use crate::view::{OverviewCamera, Playback, Rig};

const CHOICES: [(CameraMode, &str); 4] = [
    (CameraMode::Tour, "tour"),
    (CameraMode::Overview, "look-from-above"),
    (CameraMode::Follow, "follow-someone"),
    (CameraMode::Walk, "walk"),
];
const BUTTON: egui::Vec2 = vec2(200.0, 44.0);
const LANGUAGE_WIDTH: f32 = 84.0;
const SPACING: f32 = 10.0;

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    (playback, rig, overview): (Res<Playback>, Res<Rig>, Res<OverviewCamera>),
    (mut language, mut panels): (ResMut<Language>, ResMut<PanelState>),
    mut commands: Commands,
) {
    let current = CameraMode::of(&rig, &overview);
    let (text_size, is_narrow) = (style::large_text(window.ui.ctx()), style::is_narrow(window.ui.ctx()));
    let button =
        |label: RichText| Button::new((egui::Atom::grow(), label.size(text_size), egui::Atom::grow())).truncate();
    egui::Panel::bottom("choices").frame(style::bar()).show(&mut window.ui, |ui| {
        let (count, room) = (CHOICES.len() as f32 + 1.0, ui.available_width() - LANGUAGE_WIDTH);
        let width = if is_narrow { ui.available_width() / 3.0 } else { room / count } - SPACING;
        let size = BUTTON.min(vec2(width, BUTTON.y));
        ui.with_layout(egui::Layout::left_to_right(egui::Align::Min).with_main_wrap(is_narrow), |ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(SPACING);
            ui.add_space((room - count * (size.x + SPACING)).max(0.0) / 2.0);
            for (mode, label) in CHOICES {
                if ui.add_sized(size, button(say!(language, label).into()).selected(current == mode)).clicked() {
                    // Nobody wants to walk through a building that is already empty.
                    if playback.is_over() {
                        commands.run_system_cached(restart);
                    }
                    commands.run_system_cached_with(cameras::switch_to, mode);
                }
            }
            let play = RichText::new(format!("▶ {}", say!(language, "play"))).color(style::PANEL);
            panels.shows_games |= ui.add_sized(size, button(play).fill(ACCENT)).clicked();
            if ui
                .add_sized([LANGUAGE_WIDTH, size.y], button(format!("🌐 {}", language.code().to_uppercase()).into()))
                .clicked()
            {
                *language = Language::ALL[(*language as usize + 1) % Language::ALL.len()];
            }
        });
    });
}

/// Says what can be touched.
pub(super) fn invite(
    window: Res<WindowUi>,
    (rig, overview): (Res<Rig>, Res<OverviewCamera>),
    (language, device): (Res<Language>, Res<InputDevice>),
) {
    let (words, size) = match CameraMode::of(&rig, &overview) {
        CameraMode::Tour => (say!(language, "invitation"), 22.0),
        CameraMode::Overview | CameraMode::Plan => {
            (say!(language, "overview-controls", device = device.selector()), 16.0)
        }
        _ => return,
    };
    let top = if style::is_narrow(window.ui.ctx()) { window.card_corner.y } else { window.viewport.top() + GAP };
    let corner = egui::pos2(window.viewport.right() - GAP, top);
    card(&window.painter(), corner, Align2::RIGHT_TOP, vec2(16.0, 8.0), &[TextSpan(&words, size, TEXT)]);
}
