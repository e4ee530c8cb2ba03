//! The window of `muster optimise --watch`: the best design so far being emptied, beside the course of the search.

mod news;
mod plan;

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass};
use egui_plot::{Line, Plot, PlotUi, Points};

use super::display::{self, Display, WindowError};
use super::paint::style::{self, ACCENT, BACKDROP, GRID, QUIET_TEXT};
use crate::sim::FloorId;
use crate::study::optimise::{FitnessCurve, Optimisation, Score};
use news::{Best, News};
use plan::Rehearsal;

pub(crate) use news::SearchNews;

const TITLE: &str = "Muster: searching for the best design";
const CHARTS_SHARE: f32 = 0.4;
const EACH_DESIGN: Color32 = Color32::from_rgb(112, 128, 150);

#[derive(Resource)]
struct Subject {
    announcement: String,
    fitness: String,
    /// Those that designs may change, and the one on show.
    floors: Vec<FloorId>,
    floor: FloorId,
}

/// Shows the search until the user closes the window.
pub(crate) fn watch_search(
    Display(mut app): Display,
    study: &Optimisation,
    news: SearchNews,
) -> Result<(), WindowError> {
    let floors = study.floors();
    let subject =
        Subject { announcement: study.announcement(), fitness: study.fitness_in_words(), floor: floors[0], floors };
    app.add_plugins(EguiPlugin::default())
        .insert_resource(ClearColor(Color::srgb_u8(BACKDROP.r(), BACKDROP.g(), BACKDROP.b())))
        .insert_resource(subject)
        .insert_resource(news)
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, Msaa::Off)))
        .add_systems(Startup, |mut window: Single<&mut Window>| window.title = TITLE.to_owned())
        .add_systems(EguiPrimaryContextPass, (style::apply.run_if(run_once), draw).chain());
    display::run(app)
}

fn draw(
    mut contexts: EguiContexts,
    (news, time): (Res<SearchNews>, Res<Time>),
    mut subject: ResMut<Subject>,
    mut rehearsal: Local<Option<Rehearsal>>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let mut ui = style::whole_window(context);
    let best = show_news(&mut ui, &news.lock(), &subject);

    if let Some(best) = best.filter(|best| rehearsal.as_ref().is_none_or(|shown| shown.gives_way_to(best))) {
        *rehearsal = Rehearsal::of(best);
    }
    egui::CentralPanel::default().frame(egui::Frame::new().inner_margin(style::GAP)).show(&mut ui, |ui| {
        let Some(rehearsal) = &mut *rehearsal else {
            ui.centered_and_justified(|ui| ui.label("Judging the first designs"));
            return;
        };
        let Subject { floors, floor, .. } = &mut *subject;
        if floors.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                floors.iter().for_each(|&one| _ = ui.selectable_value(floor, one, &rehearsal.site().floor(one).name));
            });
        }
        rehearsal.advance(time.delta_secs_f64());
        rehearsal.show(ui, *floor);
    });
    Ok(())
}

/// The heading and the charts. Returns the best design so far.
fn show_news(ui: &mut Ui, news: &News, subject: &Subject) -> Option<Best> {
    egui::Panel::top("heading").frame(style::bar()).show(ui, |ui| {
        let progress = || format!("Searching: {} judged", news.scores.len());
        ui.label(RichText::new(news.last_word.clone().unwrap_or_else(progress)).size(18.0).color(style::TEXT));
        ui.label(RichText::new(format!("{}. Fitness is {}.", subject.announcement, subject.fitness)).color(QUIET_TEXT));
    });
    let charts = egui::Panel::right("charts").frame(style::bar()).resizable(false);
    charts.exact_size(CHARTS_SHARE * ui.available_width()).show(ui, |ui| {
        if news.scores.is_empty() {
            return;
        }
        let curve = FitnessCurve::of(&news.scores);
        chart(ui, ["Designs judged", curve.label()], ui.available_height() / 2.0, |plot| {
            plot.points(Points::new("", curve.every_design).color(EACH_DESIGN).radius(2.0));
            plot.line(Line::new("", curve.best_so_far).color(ACCENT).width(2.5));
        });
        let point = |score: &Score| Some([score.doors as f64, score.time_s()?]);
        chart(ui, ["Doors", "Time (s)"], ui.available_height(), |plot| {
            let every_design: Vec<[f64; 2]> = news.scores.iter().filter_map(point).collect();
            let best: Vec<[f64; 2]> = news.best.iter().filter_map(|best| point(&best.score)).collect();
            plot.points(Points::new("", every_design).color(EACH_DESIGN).radius(2.0));
            plot.points(Points::new("", best).color(ACCENT).radius(5.0));
        });
    });
    news.best.clone()
}

fn chart<'a>(ui: &mut Ui, [x_label, y_label]: [&str; 2], height: f32, marks: impl FnOnce(&mut PlotUi<'a>) + 'a) {
    let plot = Plot::new(x_label).x_axis_label(x_label).y_axis_label(y_label).y_axis_min_width(34.0);
    plot.height(height)
        .grid_color(GRID)
        .sense(egui::Sense::hover())
        .allow_scroll(false)
        .allow_zoom(false)
        .show(ui, marks);
}
