//! The choice of model and seed. Both start the run again.

use bevy_egui::egui::{self, RichText, Ui};
use clap::ValueEnum;

use super::Controls;
use super::style::TEXT;
use crate::scene::{Model, Scene};

pub(super) fn label(model: Model) -> &'static str {
    match model {
        Model::SocialForce => "Social force",
        Model::Panic => "Panic",
        Model::FloorField => "Floor field",
        Model::Disc => "Stepping discs",
        Model::Flow => "Graph flow",
    }
}

pub(super) fn show(ui: &mut Ui, controls: &mut Controls) {
    let given = controls.playback.simulation().given_scene();
    let (mut model, mut seed) = (given.model, given.seed);
    ui.horizontal(|ui| {
        egui::ComboBox::from_id_salt("model").selected_text(label(model)).width(130.0).show_ui(ui, |ui| {
            Model::value_variants().iter().for_each(|&one| _ = ui.selectable_value(&mut model, one, label(one)));
        });
        ui.label(RichText::new("Seed").color(TEXT));
        ui.add(egui::DragValue::new(&mut seed).speed(0.0).update_while_editing(false));
        if ui.button("Next").on_hover_text("The same scene, with other random draws").clicked() {
            seed = seed.wrapping_add(1);
        }
    });
    if model != given.model {
        let scene = Scene { model, ..given.clone() };
        controls.desk.change(|subject| Ok(subject.with_scene(scene)));
    } else if seed != given.seed {
        controls.desk.change_the_seed(seed);
    }
}
