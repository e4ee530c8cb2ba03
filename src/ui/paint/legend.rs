//! Draws the legend of the overlay.

use bevy::color::Srgba;
use bevy_egui::egui::{self, Align2, Color32, Context, FontId, Mesh, Rect, RichText, Sense, Stroke, Ui, pos2, vec2};

use super::style::{self, GAP, colour32};
use crate::view::{LegendKeys, LegendTick, OverlayLegend, Swatch};

const WIDTH: f32 = 290.0;
const BAR_HEIGHT: f32 = 16.0;
/// Room for half a label at either end of the bar.
const INSET: f32 = 12.0;
const SMALL: f32 = 13.0;

pub fn show(context: &Context, free: Rect, legend: &OverlayLegend) {
    if legend.is_empty() {
        return;
    }
    let corner = if style::is_narrow(context) { Align2::LEFT_BOTTOM } else { Align2::RIGHT_TOP };
    let area = egui::Area::new("legend".into()).interactable(false).pivot(corner);
    area.fixed_pos(corner.pos_in_rect(&free.shrink(GAP))).show(context, |ui| {
        style::card().show(ui, |ui| show_keys(ui, legend));
    });
}

fn show_keys(ui: &mut Ui, legend: &OverlayLegend) {
    ui.vertical(|ui| {
        ui.set_width(WIDTH);
        ui.horizontal(|ui| {
            ui.strong(legend.title);
            ui.label(RichText::new(legend.unit).size(SMALL));
        });
        match &legend.keys {
            LegendKeys::None => {}
            LegendKeys::Swatches(keys) => swatches(ui, keys),
            LegendKeys::Bar { colours, is_stepped, ticks, band_names } => {
                let (space, _) = ui.allocate_exact_size(vec2(WIDTH, BAR_HEIGHT + 20.0), Sense::hover());
                let bar = Rect::from_min_size(space.min + vec2(INSET, 0.0), vec2(WIDTH - 2.0 * INSET, BAR_HEIGHT));
                fill(ui, bar, colours, *is_stepped);
                label(ui, bar, ticks, band_names);
            }
        }
        if let Some(note) = &legend.note {
            ui.label(RichText::new(note).size(SMALL));
        }
    });
}

fn swatches(ui: &mut Ui, keys: &[Swatch]) {
    for row in keys.chunks(2) {
        ui.columns(2, |columns| {
            for (ui, key) in columns.iter_mut().zip(row) {
                ui.horizontal(|ui| {
                    let (swatch, _) = ui.allocate_exact_size(vec2(13.0, 14.0), Sense::hover());
                    ui.painter().circle(swatch.center(), 6.0, colour32(key.colour), Stroke::new(1.0, Color32::GRAY));
                    ui.add(egui::Label::new(RichText::new(&key.meaning).size(SMALL)).truncate());
                });
            }
        });
    }
}

fn fill(ui: &Ui, bar: Rect, colours: &[Srgba], is_stepped: bool) {
    let (mut mesh, blends) = (Mesh::default(), usize::from(!is_stepped));
    let blocks = colours.len() - blends;
    for block in 0..blocks {
        let first = mesh.vertices.len() as u32;
        for (edge, colour) in [(block, colours[block]), (block + 1, colours[block + blends])] {
            let x = bar.left() + bar.width() * edge as f32 / blocks as f32;
            mesh.colored_vertex(pos2(x, bar.top()), colour32(colour));
            mesh.colored_vertex(pos2(x, bar.bottom()), colour32(colour));
        }
        mesh.add_triangle(first, first + 1, first + 2);
        mesh.add_triangle(first + 1, first + 3, first + 2);
    }
    ui.painter().add(mesh);
}

fn label(ui: &Ui, bar: Rect, ticks: &[LegendTick], band_names: &[String]) {
    let (painter, colour, font) = (ui.painter(), ui.visuals().text_color(), FontId::proportional(SMALL));
    for LegendTick { share, label } in ticks {
        let foot = bar.lerp_inside(vec2(*share, 1.0));
        painter.vline(foot.x, foot.y..=foot.y + 4.0, Stroke::new(1.0, colour));
        painter.text(foot + vec2(0.0, 5.0), Align2::CENTER_TOP, label, font.clone(), colour);
    }
    for (band, name) in band_names.iter().enumerate() {
        let share = (band as f32 + 0.5) / band_names.len() as f32;
        // Named bands run from pale to dark.
        let colour = if share < 0.5 { Color32::BLACK } else { Color32::WHITE };
        painter.text(bar.lerp_inside(vec2(share, 0.5)), Align2::CENTER_CENTER, name, font.clone(), colour);
    }
}
