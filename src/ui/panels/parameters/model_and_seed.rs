//! The choice of model and seed. Both start the run again.

use bevy_egui::egui::{self, RichText, Ui};

use crate::scene::{Model, Scene};
use crate::ui::paint::style::TEXT;
use crate::ui::paint::text::model_name;

/// Returns the scene with the other model or seed, if the user has chosen one.
pub(super) fn show(ui: &mut Ui, scene: &Scene) -> Option<Scene> {
    let (mut model, mut seed) = (scene.model, scene.seed);
    ui.horizontal(|ui| {
        egui::ComboBox::from_id_salt("model").selected_text(model_name(model)).width(130.0).show_ui(ui, |ui| {
            Model::ALL.iter().for_each(|&one| _ = ui.selectable_value(&mut model, one, model_name(one)));
        });
        ui.label(RichText::new("Seed").color(TEXT));
        ui.add(egui::DragValue::new(&mut seed).speed(0.0).update_while_editing(false));
        if ui.button("Next").on_hover_text("The same scene, with other random draws").clicked() {
            seed = seed.wrapping_add(1);
        }
    });
    ((model, seed) != (scene.model, scene.seed)).then(|| Scene { model, seed, ..scene.clone() })
}
