//! The window of `muster optimise --watch`: the best design so far being emptied, beside the course of the search.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, Mesh, RichText, Sense, Shape, Ui};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass};
use egui_plot::{Line, Plot, PlotUi, Points};

use super::display::{self, Display, WindowError};
use super::paint::map::{GROUND, Map, PERSON, WALL};
use super::paint::style::{self, ACCENT, BACKDROP, GRID, QUIET_TEXT, TEXT};
use crate::scene::Scene;
use crate::sim::{FloorId, Simulation, Site};
use crate::study::optimise::{FitnessCurve, Optimisation, Score};

const TITLE: &str = "Muster: searching for the best design";
const CHARTS_SHARE: f32 = 0.4;
const EACH_DESIGN: Color32 = Color32::from_rgb(112, 128, 150);

#[derive(Resource)]
struct SearchInfo {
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
    progress: SharedSearchProgress,
) -> Result<(), WindowError> {
    let floors = study.floors();
    let info =
        SearchInfo { announcement: study.announcement(), fitness: study.fitness_in_words(), floor: floors[0], floors };
    app.add_plugins(EguiPlugin::default())
        .insert_resource(ClearColor(Color::srgb_u8(BACKDROP.r(), BACKDROP.g(), BACKDROP.b())))
        .insert_resource(info)
        .insert_resource(progress)
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, Msaa::Off)))
        .add_systems(Startup, |mut window: Single<&mut Window>| window.title = TITLE.to_owned())
        .add_systems(EguiPrimaryContextPass, (style::apply.run_if(run_once), draw).chain());
    display::run(app)
}

fn draw(
    mut contexts: EguiContexts,
    (progress, time): (Res<SharedSearchProgress>, Res<Time>),
    mut info: ResMut<SearchInfo>,
    mut preview: Local<Option<DesignPreview>>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let mut ui = style::whole_window(context);
    let best = show_progress(&mut ui, &progress.lock(), &info);

    if let Some(best) = best.filter(|best| preview.as_ref().is_none_or(|shown| shown.is_replaced_by(best))) {
        *preview = DesignPreview::of(best);
    }
    egui::CentralPanel::default().frame(egui::Frame::new().inner_margin(style::GAP)).show(&mut ui, |ui| {
        let Some(preview) = &mut *preview else {
            ui.centered_and_justified(|ui| ui.label("Judging the first designs"));
            return;
        };
        let SearchInfo { floors, floor, .. } = &mut *info;
        if floors.len() > 1 {
            ui.horizontal_wrapped(|ui| {
                floors.iter().for_each(|&one| _ = ui.selectable_value(floor, one, &preview.site().floor(one).name));
            });
        }
        preview.advance(time.delta_secs_f64());
        preview.show(ui, *floor);
    });
    Ok(())
}

/// The heading and the charts. Returns the best design so far.
fn show_progress(ui: &mut Ui, progress: &SearchProgress, info: &SearchInfo) -> Option<BestDesign> {
    egui::Panel::top("heading").frame(style::bar()).show(ui, |ui| {
        let count = || format!("Searching: {} judged", progress.scores.len());
        ui.label(RichText::new(progress.conclusion.clone().unwrap_or_else(count)).size(18.0).color(style::TEXT));
        ui.label(RichText::new(format!("{}. Fitness is {}.", info.announcement, info.fitness)).color(QUIET_TEXT));
    });
    let charts = egui::Panel::right("charts").frame(style::bar()).resizable(false);
    charts.exact_size(CHARTS_SHARE * ui.available_width()).show(ui, |ui| {
        if progress.scores.is_empty() {
            return;
        }
        let curve = FitnessCurve::of(&progress.scores);
        chart(ui, ["Designs judged", curve.label()], ui.available_height() / 2.0, |plot| {
            plot.points(Points::new("", curve.every_design).color(EACH_DESIGN).radius(2.0));
            plot.line(Line::new("", curve.best_so_far).color(ACCENT).width(2.5));
        });
        let point = |score: &Score| Some([score.doors as f64, score.time_s()?]);
        chart(ui, ["Doors", "Time (s)"], ui.available_height(), |plot| {
            let every_design: Vec<[f64; 2]> = progress.scores.iter().filter_map(point).collect();
            let best: Vec<[f64; 2]> = progress.best.iter().filter_map(|best| point(&best.score)).collect();
            plot.points(Points::new("", every_design).color(EACH_DESIGN).radius(2.0));
            plot.points(Points::new("", best).color(ACCENT).radius(5.0));
        });
    });
    progress.best.clone()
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

/// What the search has told the window. Clones share one copy.
#[derive(Resource, Clone, Default)]
pub(crate) struct SharedSearchProgress(Arc<Mutex<SearchProgress>>);

#[derive(Default)]
struct SearchProgress {
    scores: Vec<Score>,
    best: Option<BestDesign>,
    conclusion: Option<String>,
}

#[derive(Clone)]
struct BestDesign {
    number: usize,
    score: Score,
    scene: Arc<Scene>,
}

impl SharedSearchProgress {
    /// A design has been judged. The scene is given if it is the best so far.
    pub fn add(&self, score: Score, scene: Option<Scene>) {
        let mut progress = self.lock();
        progress.scores.push(score);
        if let Some(scene) = scene {
            progress.best = Some(BestDesign { number: progress.scores.len(), score, scene: Arc::new(scene) });
        }
    }

    pub fn end(&self, conclusion: String) {
        self.lock().conclusion = Some(conclusion);
    }

    fn lock(&self) -> MutexGuard<'_, SearchProgress> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A longer run is played faster.
const LONGEST_SHOWING_S: f64 = 15.0;
/// A design stays for this long before a better one takes its place.
const SHORTEST_SHOWING_S: f64 = 1.5;
/// The empty plan stays for this long after a run.
const PAUSE_S: f64 = 0.7;
/// On a slow machine the run falls behind, and the window still answers.
const MOST_STEPS_A_PICTURE: usize = 20;

/// One design, emptied again and again on one seed after another.
struct DesignPreview {
    best: BestDesign,
    simulation: Simulation,
    /// The triangles of each floor.
    triangles: Vec<Vec<[Vec2; 3]>>,
    /// In seconds of the user's clock.
    shown_s: f64,
    paused_s: f64,
    /// The simulated time that is due.
    due_s: f64,
}

impl DesignPreview {
    fn of(best: BestDesign) -> Option<Self> {
        let simulation = Simulation::new(&best.scene).ok()?;
        let triangles = simulation.site().floors().iter().map(|floor| floor.walkable.triangles().collect()).collect();
        Some(Self { best, simulation, triangles, shown_s: 0.0, paused_s: 0.0, due_s: 0.0 })
    }

    fn site(&self) -> &Site {
        self.simulation.site()
    }

    fn is_replaced_by(&self, best: &BestDesign) -> bool {
        best.number != self.best.number && self.shown_s >= SHORTEST_SHOWING_S
    }

    fn advance(&mut self, elapsed_s: f64) {
        let speed = self.best.score.time_s().map_or(1.0, |time_s| (time_s / LONGEST_SHOWING_S).max(1.0));
        self.shown_s += elapsed_s;
        self.due_s += elapsed_s * speed;
        for _ in 0..MOST_STEPS_A_PICTURE {
            if self.simulation.time_s() < self.due_s && self.simulation.ending().is_none() {
                self.simulation.step();
            }
        }
        self.due_s = self.due_s.min(self.simulation.time_s());
        if self.simulation.ending().is_some() {
            self.paused_s += elapsed_s;
        }
        if self.paused_s >= PAUSE_S {
            self.simulation = Simulation::on_site(self.site(), self.simulation.seed().wrapping_add(1));
            (self.paused_s, self.due_s) = (0.0, 0.0);
        }
    }

    fn show(&self, ui: &mut Ui, floor: FloorId) {
        let (site, frame) = (self.site(), self.simulation.frame());
        let out: u32 = frame.exits.iter().map(|exit| exit.count).sum();
        ui.label(RichText::new(format!("Design {}: {}", self.best.number, self.best.score.in_words())).color(TEXT));
        let clock = format!("Seed {}, {:.1} s, {out} of {} out", self.simulation.seed(), frame.time_s, site.people());
        ui.label(RichText::new(clock).color(QUIET_TEXT));

        let (place, painter) = ui.allocate_painter(ui.available_size(), Sense::hover());
        let ground = &site.floor(floor).walkable;
        let (map, mut mesh) = (Map::of_all(ground.bounds(), place.rect.shrink(8.0)), Mesh::default());
        map.fill(&mut mesh, self.triangles[floor.index()].iter().copied(), GROUND);
        for exit in site.exits().iter().filter(|exit| exit.floor == floor) {
            map.fill(&mut mesh, exit.area.triangles(), ACCENT);
        }
        painter.add(mesh);
        painter.extend(
            ground.edges().map(|wall| Shape::line_segment([map.at(wall.start), map.at(wall.end)], (2.0, WALL))),
        );
        let here = frame.people.iter().filter(|person| person.floor == floor && !person.activity.is_in_a_shaft());
        painter.extend(here.map(|person| {
            Shape::circle_filled(map.at(person.position), (person.radius_m * map.points_per_m).max(1.5), PERSON)
        }));
    }
}
