//! A public screen's few large buttons.

use bevy_egui::egui::{self, Button, RichText, Ui};

use crate::ui::paint::projection::ScreenProjection;
use crate::ui::state::cameras::CameraMode;
use crate::ui::state::controls::Controls;

const CHOICES: [(CameraMode, &str); 4] = [
    (CameraMode::Tour, "Tour"),
    (CameraMode::Overview, "Look from above"),
    (CameraMode::Follow, "Follow someone"),
    (CameraMode::Walk, "Walk"),
];
const BUTTON: egui::Vec2 = egui::vec2(190.0, 44.0);

pub(super) fn show(ui: &mut Ui, controls: &mut Controls, projection: &ScreenProjection) {
    let is_walking = CameraMode::of(controls) == CameraMode::Walk;
    let button = |label: &str| Button::new((egui::Atom::grow(), RichText::new(label).size(19.0), egui::Atom::grow()));
    let size = BUTTON.min(egui::vec2(ui.available_width() / 4.0 - 10.0, BUTTON.y));
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 10.0;
        ui.add_space((ui.available_width() - CHOICES.len() as f32 * (size.x + 10.0)).max(0.0) / 2.0);
        for (mode, label) in CHOICES {
            let label = if mode == CameraMode::Walk && is_walking { "Hold to walk on" } else { label };
            let response = ui.add_sized(size, button(label).selected(CameraMode::of(controls) == mode));
            if mode == CameraMode::Walk && is_walking {
                controls.steering.presses_forward = response.is_pointer_button_down_on();
            } else if response.clicked() {
                // Nobody wants to walk through a building that is already empty.
                if controls.playback.is_over() {
                    controls.restart();
                }
                mode.enter(controls, projection);
            }
        }
    });
}
