//! The panel on the right: the fields of the selected thing, or else those of the scene and the floor.

mod places;
mod settings;
mod sheet;
mod things;

use bevy_egui::egui::{self, RichText, Ui};

use super::plan::{Board, Id, Kind, Opening, Thing, Tool};
use crate::ui::paint::style::QUIET_TEXT;
use sheet::{METRES, Sheet, heading};

pub(super) use settings::floor_name_field;

pub(super) const WIDTH: f32 = 308.0;

pub(super) fn show(ui: &mut Ui, board: &mut Board) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().interact_size = egui::vec2(64.0, 24.0);
        show_the_tool(ui, board);
        match board.selection[..] {
            [] => return settings::show(ui, board),
            [id] => _ = ui.push_id(id, |ui| show_one(ui, board, id)),
            ref several => heading(ui, &format!("{} things", several.len())),
        }
        ui.add_space(8.0);
        ui.horizontal_wrapped(|ui| show_the_buttons(ui, board));
    });
}

fn remark(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(13.5).color(QUIET_TEXT));
}

fn show_the_tool(ui: &mut Ui, board: &mut Board) {
    match board.tool {
        Tool::Door | Tool::Exit => Sheet::show(ui, "The next door", |sheet| {
            sheet.number("Width", &mut board.door_width_m, METRES.from(0.5));
        }),
        Tool::Furniture => Sheet::show(ui, "The next piece", |sheet| {
            sheet.variant("Kind", &mut board.furniture, &things::FURNITURE);
        }),
        _ => {}
    }
}

fn show_one(ui: &mut Ui, board: &mut Board, id: Id) {
    let Some(before) = id.thing_on(board.plan()) else { return };
    let (way_out, mut thing) = (board.sketch().way_out(id).copied(), before.clone());
    let mut opening = way_out.map(|way| way.opening);
    Sheet::show(ui, if way_out.is_some() { "Way out" } else { id.kind.label() }, |sheet| {
        if let Some(Opening { width_m, .. }) = &mut opening {
            sheet.number("Width", width_m, METRES.from(0.5));
        }
        things::show(sheet, &mut thing, board);
        if way_out.is_none() {
            places::show(sheet, &mut thing);
        }
    });
    if thing != before {
        board.replace(id, thing);
    }
    if let Some((way, opening)) = way_out.zip(opening).filter(|(way, opening)| way.opening != *opening) {
        way.move_to(opening, board.plan_mut());
    }
    let can_change = way_out.map_or_else(|| board.way_out_for(id).is_some(), |way| way.door.is_some());
    if can_change && ui.checkbox(&mut way_out.is_some(), "People leave by this door").changed() {
        board.toggle_way_out(id);
    }
    match (&before, board.sketch().of(&[id]).next()) {
        (Thing::Part(_), _) => remark(ui, "A part moves as a whole. Break it up to change what is in it."),
        (Thing::Crowd(crowd), Some(figure)) if figure.area_m2 > 0.0 => {
            let density = f64::from(crowd.count.unwrap_or(0)) / figure.area_m2;
            remark(ui, &format!("{density:.1} people/m² on {:.1} m²", figure.area_m2));
        }
        (_, Some(figure)) if id.kind.is_walked_on() => remark(ui, &format!("{:.1} m²", figure.area_m2)),
        _ => {}
    }
}

fn show_the_buttons(ui: &mut Ui, board: &mut Board) {
    if ui.button("Duplicate").on_hover_text("Ctrl+D. Ctrl+C and Ctrl+V copy to another floor").clicked() {
        board.duplicate();
    }
    if ui.button("Turn").on_hover_text("By a quarter (T)").clicked() {
        board.turn();
    }
    if ui.button("Delete").on_hover_text("Delete").clicked() {
        board.delete();
    }
    if let [id @ Id { kind: Kind::Part, .. }] = board.selection[..]
        && ui.button("Break up").clicked()
    {
        board.break_up(id);
    }
}
