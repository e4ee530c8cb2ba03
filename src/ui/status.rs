//! The head count, and what people's colours mean.

use bevy_egui::egui::{self, Color32, ProgressBar, RichText, Sense, Ui};

use super::{Controls, colour32};
use crate::sim::{Ending, Headcount};
use crate::view::Colouring;

const WIDTH: f32 = 330.0;
const OUT: Color32 = Color32::from_rgb(21, 163, 100);

pub(super) fn show(ui: &mut Ui, Controls { playback, colouring, .. }: &mut Controls) {
    let Headcount { people, evacuated, casualties, stranded, inside } =
        Headcount::of(playback.frame(), playback.site().people());
    ui.vertical(|ui| {
        ui.set_width(WIDTH);
        ui.label(RichText::new(format!("{evacuated} of {people} out")).size(22.0).strong());
        ui.add(ProgressBar::new(evacuated as f32 / people.max(1) as f32).desired_height(6.0).fill(OUT));
        ui.label(format!("{inside} inside,  {stranded} stranded,  {casualties} injured"));
        ui.strong(match playback.simulation().ending() {
            Some(Ending::EveryoneOut) => "Everyone is out.",
            Some(Ending::NoWayOut) => "Nobody else can leave.",
            Some(Ending::TimeLimit) => "The scene's time is up.",
            Some(Ending::Stalled) => "Stopped: nobody is making headway.",
            None => "Click an exit to close it.",
        });
        ui.separator();
        ui.horizontal(|ui| {
            ui.label("Colour people by");
            ui.selectable_value(&mut **colouring, Colouring::News, "news");
            ui.selectable_value(&mut **colouring, Colouring::Exit, "exit");
        });
        let legend = colouring.legend();
        for row in legend.rchunks(3).rev() {
            ui.horizontal(|ui| {
                for key in row {
                    let (swatch, _) = ui.allocate_exact_size(egui::vec2(10.0, 14.0), Sense::hover());
                    ui.painter().circle_filled(swatch.center(), 5.5, colour32(key.colour));
                    ui.label(RichText::new(key.meaning).size(13.5));
                }
            });
        }
    });
    ui.add_space(8.0);
}
