//! The panel on the right: the fields of the selected item, or else those of the scene and the floor.

mod fields;
mod table;

use bevy_egui::egui::{self, RichText, Ui};

use super::plan::{EditablePlan, EditorTool, WallOpening};
use crate::scene::{Item, ItemId, ItemKind, Model, News, Room, Routing, Scene, Theme, Zone};
use crate::ui::paint::style::QUIET_TEXT;
use crate::ui::paint::text::model_name;
use table::{DEGREES, METRES, PEOPLE, PropertyTable, SECONDS, heading, unit};

pub(super) const WIDTH: f32 = 308.0;

pub(super) fn show(ui: &mut Ui, plan: &mut EditablePlan) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().interact_size = egui::vec2(64.0, 24.0);
        show_tool(ui, plan);
        match plan.selection[..] {
            [] => return show_settings(ui, plan),
            [id] => _ = ui.push_id(id, |ui| show_one(ui, plan, id)),
            ref several => heading(ui, &format!("{} things", several.len())),
        }
        ui.add_space(8.0);
        ui.horizontal_wrapped(|ui| show_buttons(ui, plan));
    });
}

fn note(ui: &mut Ui, text: &str) {
    ui.label(RichText::new(text).size(13.5).color(QUIET_TEXT));
}

fn show_tool(ui: &mut Ui, plan: &mut EditablePlan) {
    match plan.tool {
        EditorTool::Door | EditorTool::Exit => PropertyTable::show(ui, "The next door", |table| {
            table.number("Width", &mut plan.door_width_m, METRES.from(0.5));
        }),
        EditorTool::Furniture => PropertyTable::show(ui, "The next piece", |table| {
            table.variant("Kind", &mut plan.furniture, &fields::FURNITURE);
        }),
        _ => {}
    }
}

fn show_one(ui: &mut Ui, plan: &mut EditablePlan, id: ItemId) {
    let Some(before) = plan.current_floor().item(id) else { return };
    let (exit_door, mut item) = (plan.drawn().exit_door(id).copied(), before.clone());
    let mut opening = exit_door.map(|way| way.opening);
    PropertyTable::show(ui, if exit_door.is_some() { "Way out" } else { id.kind.label() }, |table| {
        if let Some(WallOpening { width_m, .. }) = &mut opening {
            table.number("Width", width_m, METRES.from(0.5));
        }
        fields::show(table, &mut item, plan);
        if exit_door.is_none() {
            fields::show_position(table, &mut item);
        }
    });
    if let Item::Room(Room { used_as, finish, .. }) | Item::Zone(Zone { used_as, finish, .. }) = &mut item {
        PropertyTable::show(ui, "Use and finish", |table| fields::show_dressing(table, used_as, finish));
    }
    if item != before {
        plan.replace(id, item);
    }
    if let Some((way, opening)) = exit_door.zip(opening).filter(|(way, opening)| way.opening != *opening) {
        way.move_to(opening, plan.current_floor_mut());
    }
    let can_change = exit_door.map_or_else(|| plan.exit_door_for(id).is_some(), |way| way.door.is_some());
    if can_change && ui.checkbox(&mut exit_door.is_some(), "People leave by this door").changed() {
        plan.toggle_exit_door(id);
    }
    match (&before, plan.drawn().of(&[id]).next()) {
        (Item::Part(_), _) => note(ui, "A part moves as a whole. Break it up to change what is in it."),
        (Item::Crowd(crowd), Some(footprint)) if footprint.area_m2 > 0.0 => {
            let density = f64::from(crowd.count.unwrap_or(0)) / footprint.area_m2;
            note(ui, &format!("{density:.1} people/m² on {:.1} m²", footprint.area_m2));
        }
        (_, Some(footprint)) if id.kind.is_walked_on() => note(ui, &format!("{:.1} m²", footprint.area_m2)),
        _ => {}
    }
}

fn show_buttons(ui: &mut Ui, plan: &mut EditablePlan) {
    if ui.button("Duplicate").on_hover_text("Ctrl+D. Ctrl+C and Ctrl+V copy to another floor").clicked() {
        plan.duplicate();
    }
    if ui.button("Turn").on_hover_text("By a quarter (T)").clicked() {
        plan.turn();
    }
    if ui.button("Delete").on_hover_text("Delete").clicked() {
        plan.delete();
    }
    if let [id @ ItemId { kind: ItemKind::Part, .. }] = plan.selection[..]
        && ui.button("Break up").clicked()
    {
        plan.break_up(id);
    }
}

pub(super) fn floor_name_field() -> egui::Id {
    "the floor's name".into()
}

fn show_settings(ui: &mut Ui, plan: &mut EditablePlan) {
    PropertyTable::show(ui, "Scene", |table| show_scene(table, &mut plan.draft.scene));
    PropertyTable::show(ui, "Heel, in seconds and degrees", |table| show_heel(table, &mut plan.draft.scene));
    let (name, usual_elevation_m) = (plan.draft.scene.floor_name(plan.floor), 3.0 * plan.floor as f32);
    let floor = plan.current_floor_mut();
    PropertyTable::show(ui, "This floor", |table| {
        table.row("Name", |ui| {
            _ = ui.add(PropertyTable::text_field(&mut floor.name).id(floor_name_field()).hint_text(name))
        });
        table.optional("Elevation", &mut floor.elevation, usual_elevation_m, METRES.from(-2000.0), "3 m a floor");
        table.optional("Ceiling at", &mut floor.height, 3.0, METRES.from(2.0), "the usual height");
        table.number("Alarm later by", &mut floor.alarm_delay, SECONDS);
        if let Some(picture) = &mut floor.underlay {
            table.number("Picture width", &mut picture.width, METRES.from(0.1));
            table.point("Picture x, y", &mut picture.at);
        }
    });
}

fn show_scene(table: &mut PropertyTable, scene: &mut Scene) {
    table.text("Name", &mut scene.name);
    table.text("Description", &mut scene.description);
    table.choice("Model", &mut scene.model, Model::ALL, |&model| model_name(model).to_owned());
    // A field holds a number in double precision, which would round a long seed that is only shown.
    let mut seed = scene.seed as f64;
    table.number("Seed", &mut seed, unit("", 0.0, 1e15, 0.1));
    if seed != scene.seed as f64 {
        scene.seed = seed as u64;
    }
    table.optional_variant("Theme", &mut scene.theme, &[Theme::Plain, Theme::Museum, Theme::Ship], "By its exits");
    table.variant("Exit choice", &mut scene.routing, &[Routing::Quickest, Routing::Nearest]);
    let news = [News::Instant, News::Circle { speed: 1.0 }, News::WordOfMouth { range: 2.0 }];
    table.variant("News", &mut scene.news, &news);
    match &mut scene.news {
        News::Instant => {}
        News::Circle { speed } | News::ForgottenCircle { speed } => {
            table.number("Its speed", speed, unit(" m/s", 0.01, 1000.0, 0.02))
        }
        News::WordOfMouth { range } => table.number("Its range", range, METRES.from(0.5)),
    }
    table.number("Alarm at", &mut scene.alarm, SECONDS);
    table.optional("Head count", &mut scene.people, 200, PEOPLE, "as drawn");
    table.optional("Target time", &mut scene.target_time, 150.0, SECONDS, "none");
    table.optional("Time limit", &mut scene.duration, 600.0, SECONDS, "never");
}

fn show_heel(table: &mut PropertyTable, scene: &mut Scene) {
    for ((time_s, degrees), number) in scene.heel.iter_mut().zip(1..) {
        table.row(&format!("Point {number}"), |ui| {
            SECONDS.field(ui, time_s);
            unit("°", -60.0, 60.0, 0.2).field(ui, degrees);
        });
    }
    table.row("To starboard", |ui| {
        if ui.button("Add a point").clicked() {
            scene.heel.push(scene.heel.last().map_or((0.0, 10.0), |&(time_s, degrees)| (time_s + 60.0, degrees)));
        }
        if !scene.heel.is_empty() && ui.button("Remove").clicked() {
            scene.heel.pop();
        }
    });
    if !scene.heel.is_empty() {
        table.number("Bow points to", &mut scene.ship.bow, DEGREES);
        table.number("Boats up to", &mut scene.ship.launch_limit, unit("°", 0.0, 90.0, 0.2));
    }
}
