//! The fields of the scene itself, and of the floor that is shown.

use bevy_egui::egui::{self, Ui};

use super::sheet::{METRES, PEOPLE, SECONDS, Sheet, unit};
use crate::scene::{Model, News, Routing, Scene, Theme};
use crate::ui::editor::plan::Board;
use crate::ui::paint::text::model_name;

pub(in crate::ui::editor) fn floor_name_field() -> egui::Id {
    "the floor's name".into()
}

pub(super) fn show(ui: &mut Ui, board: &mut Board) {
    Sheet::show(ui, "Scene", |sheet| show_the_scene(sheet, &mut board.draft.scene));
    let (name, usual_elevation_m) = (board.draft.scene.floor_name(board.floor), 3.0 * board.floor as f32);
    let floor = board.plan_mut();
    Sheet::show(ui, "This floor", |sheet| {
        sheet.row("Name", |ui| _ = ui.add(Sheet::text_field(&mut floor.name).id(floor_name_field()).hint_text(name)));
        sheet.optional("Elevation", &mut floor.elevation, usual_elevation_m, METRES.from(-2000.0), "3 m a floor");
        if let Some(picture) = &mut floor.underlay {
            sheet.number("Picture width", &mut picture.width, METRES.from(0.1));
            sheet.point("Picture x, y", &mut picture.at);
        }
    });
}

fn show_the_scene(sheet: &mut Sheet, scene: &mut Scene) {
    sheet.text("Name", &mut scene.name);
    sheet.text("Description", &mut scene.description);
    sheet.choice("Model", &mut scene.model, Model::ALL, |&model| model_name(model).to_owned());
    // A field holds a number in double precision, which would round a long seed that is only shown.
    let mut seed = scene.seed as f64;
    sheet.number("Seed", &mut seed, unit("", 0.0, 1e15, 0.1));
    if seed != scene.seed as f64 {
        scene.seed = seed as u64;
    }
    sheet.optional_variant("Theme", &mut scene.theme, &[Theme::Plain, Theme::Museum, Theme::Ship], "By its exits");
    sheet.variant("Exit choice", &mut scene.routing, &[Routing::Quickest, Routing::Nearest]);
    sheet.variant(
        "News",
        &mut scene.news,
        &[News::Instant, News::Circle { speed: 1.0 }, News::WordOfMouth { range: 2.0 }],
    );
    match &mut scene.news {
        News::Instant => {}
        News::Circle { speed } => sheet.number("Its speed", speed, unit(" m/s", 0.01, 1000.0, 0.02)),
        News::WordOfMouth { range } => sheet.number("Its range", range, METRES.from(0.5)),
    }
    sheet.number("Alarm at", &mut scene.alarm, SECONDS);
    sheet.optional("Head count", &mut scene.people, 200, PEOPLE, "as drawn");
    sheet.optional("Target time", &mut scene.target_time, 150.0, SECONDS, "none");
    sheet.optional("Time limit", &mut scene.duration, 600.0, SECONDS, "never");
}
