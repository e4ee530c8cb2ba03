//! The choice of floors, for a site that has several.

use bevy_egui::egui::{self, Align2, Context};

use super::{Controls, PANEL};
use crate::view::Arrangement;

const ARRANGEMENTS: [(Arrangement, &str); 4] = [
    (Arrangement::Apart, "Pulled apart"),
    (Arrangement::Stacked, "Stacked"),
    (Arrangement::CutAway, "Cut away above"),
    (Arrangement::One, "One floor"),
];

pub(super) fn next_arrangement(now: Arrangement) -> Arrangement {
    let index = ARRANGEMENTS.iter().position(|(arrangement, _)| *arrangement == now).unwrap_or(0);
    ARRANGEMENTS[(index + 1) % ARRANGEMENTS.len()].0
}

pub(super) fn show(context: &Context, Controls { playback, stacking, .. }: &mut Controls) {
    let floors = playback.site().floors();
    if floors.len() < 2 {
        return;
    }
    let mut wanted = stacking.clone();
    let frame = egui::Frame::new().fill(PANEL).corner_radius(6).inner_margin(8);
    egui::Area::new("floors".into()).anchor(Align2::LEFT_TOP, [10.0, 52.0]).show(context, |ui| {
        frame.show(ui, |ui| {
            ui.set_width(140.0);
            ui.spacing_mut().button_padding.y = 1.0;
            for (arrangement, label) in ARRANGEMENTS {
                ui.selectable_value(&mut wanted.arrangement, arrangement, label).on_hover_text("V");
            }
            ui.separator();
            egui::ScrollArea::vertical().max_height(context.viewport_rect().height() * 0.45).show(ui, |ui| {
                for floor in floors.iter().rev() {
                    let here = playback.frame().people.iter().filter(|person| person.floor == floor.id).count();
                    let is_chosen = wanted.chosen == floor.id
                        && matches!(wanted.arrangement, Arrangement::CutAway | Arrangement::One);
                    if ui
                        .selectable_label(is_chosen, format!("{}  ({here})", floor.name))
                        .on_hover_text("U, D")
                        .clicked()
                    {
                        wanted.choose(floor.id.index());
                    }
                }
            });
        });
    });
    // Only a real change, because each one makes the stairs anew.
    if **stacking != wanted {
        **stacking = wanted;
    }
}
