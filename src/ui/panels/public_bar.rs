//! A public screen's few large buttons.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Button, RichText};

use super::WindowUi;
use crate::ui::paint::style;
use crate::ui::state::cameras::{self, CameraMode};
use crate::ui::state::playback::restart;
use crate::ui::state::steering::PointerSteering;
use crate::view::{OverviewCamera, Playback, Rig};

const CHOICES: [(CameraMode, &str); 4] = [
    (CameraMode::Tour, "Tour"),
    (CameraMode::Overview, "Look from above"),
    (CameraMode::Follow, "Follow someone"),
    (CameraMode::Walk, "Walk"),
];
const BUTTON: egui::Vec2 = egui::vec2(190.0, 44.0);

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    playback: Res<Playback>,
    (rig, overview): (Res<Rig>, Res<OverviewCamera>),
    mut steering: ResMut<PointerSteering>,
    mut commands: Commands,
) {
    let current = CameraMode::of(&rig, &overview);
    let is_walking = current == CameraMode::Walk;
    let button = |label: &str| Button::new((egui::Atom::grow(), RichText::new(label).size(19.0), egui::Atom::grow()));
    egui::Panel::bottom("choices").frame(style::bar()).show(&mut window.ui, |ui| {
        let size = BUTTON.min(egui::vec2(ui.available_width() / 4.0 - 10.0, BUTTON.y));
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 10.0;
            ui.add_space((ui.available_width() - CHOICES.len() as f32 * (size.x + 10.0)).max(0.0) / 2.0);
            for (mode, label) in CHOICES {
                let label = if mode == CameraMode::Walk && is_walking { "Hold to walk on" } else { label };
                let response = ui.add_sized(size, button(label).selected(current == mode));
                if mode == CameraMode::Walk && is_walking {
                    steering.presses_forward = response.is_pointer_button_down_on();
                } else if response.clicked() {
                    // Nobody wants to walk through a building that is already empty.
                    if playback.is_over() {
                        commands.run_system_cached(restart);
                    }
                    commands.run_system_cached_with(cameras::switch_to, mode);
                }
            }
        });
    });
}
