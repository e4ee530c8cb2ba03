//! The dialog that imports a plan, over its preview.

mod choices;
mod form;
mod reading;

use std::path::PathBuf;
use std::task::Poll;

use bevy::math::{DVec2, Vec2};
use bevy_egui::egui::{
    self, Button, Context, CursorIcon, Image, Key, Panel, Popup, Rect, RichText, ScrollArea, Sense, TextureHandle,
    TextureOptions, Ui,
};

use crate::import::{Length, PlanFormat};
use crate::scene::Document;
use crate::ui::background::BackgroundTask;
use crate::ui::paint::style::{self, DANGER, GAP, QUIET_TEXT};
use choices::{Choices, ClickedExit, ScaleBy};
use reading::{ReadPlan, Reading};

const FORM_WIDTH: f32 = 340.0;

pub(super) enum ImportRequest {
    Cancel,
    AnotherFloor,
    Run(Box<Document>),
    Edit(Box<Document>),
    /// Lay this picture under an empty floor in the editor.
    Trace(PathBuf),
}

pub(super) struct ImportDialog {
    choices: Choices,
    /// Those of the reading that goes on, or else of the last one.
    read: Option<Choices>,
    task: Option<BackgroundTask<Reading>>,
    layers: Vec<String>,
    /// The last that could be read. It stays in view beside an error, so that a bad click can be taken back.
    shown: Option<ShownPlan>,
    error: Option<String>,
    ruler: Option<Ruler>,
}

struct ShownPlan {
    plan: ReadPlan,
    texture: TextureHandle,
    /// The part of the preview that is in view, in its pixels.
    view: Rect,
}

/// Two points that are clicked, to set the scale by.
#[derive(Default)]
struct Ruler {
    /// Each in the preview's pixels and in metres.
    ends: Vec<(egui::Pos2, DVec2)>,
    length: String,
}

impl ImportDialog {
    pub fn new(file: PathBuf, format: PlanFormat) -> Self {
        let choices = Choices::new(file, format);
        Self { choices, read: None, task: None, layers: Vec::new(), shown: None, error: None, ruler: None }
    }

    pub fn takes_floors(&self) -> bool {
        self.choices.format.is_one_floor()
    }

    pub fn add_floor(&mut self, file: PathBuf) {
        self.choices.files.push(file);
    }

    pub fn show(&mut self, context: &Context) -> Option<ImportRequest> {
        self.keep_up(context);
        let has_the_keys = !context.text_edit_focused() && !Popup::is_any_open(context);
        let size = context.content_rect().size() - egui::Vec2::splat(5.0 * GAP);
        let modal = egui::Modal::new(egui::Id::new("import")).frame(style::card().fill(style::PANEL));
        let contents = |ui: &mut Ui| {
            ui.set_min_size(size);
            ui.set_max_size(size);
            let buttons = Panel::bottom("import buttons").show(ui, |ui| self.buttons(ui, has_the_keys)).inner;
            let side = style::side_panel(ui, Panel::left, "import form", FORM_WIDTH, 0.45);
            let form = side.show(ui, |ui| ScrollArea::vertical().show(ui, |ui| self.form(ui)).inner).inner;
            egui::Frame::NONE.inner_margin(GAP).show(ui, |ui| self.preview(ui));
            buttons.or(form)
        };
        modal.show(context, contents).inner
    }

    /// Takes a reading that is done, and starts another if the choices have changed.
    fn keep_up(&mut self, context: &Context) {
        if let Some(Poll::Ready(reading)) = self.task.as_mut().map(BackgroundTask::poll) {
            let Reading { layers, plan } =
                reading.unwrap_or(Reading { layers: Vec::new(), plan: Err("The plan could not be read.".to_owned()) });
            (self.task, self.layers, self.error) = (None, layers, plan.as_ref().err().cloned());
            if let Ok(plan) = plan {
                let texture = context.load_texture("import", plan.picture(), TextureOptions::LINEAR);
                let same_size = self.shown.as_ref().filter(|shown| shown.texture.size() == texture.size());
                let view = same_size.map_or(Rect::NOTHING, |shown| shown.view);
                self.shown = Some(ShownPlan { plan, texture, view });
            }
        }
        if self.task.is_none() && self.read.as_ref() != Some(&self.choices) {
            let before = self.read.replace(self.choices.clone());
            let layers = before.filter(|before| before.files == self.choices.files).map(|_| self.layers.clone());
            let choices = self.choices.clone();
            self.task = Some(BackgroundTask::start(move || Reading::of(&choices, layers)));
        }
    }

    /// The plan as the choices now stand.
    fn current(&self) -> Option<&ReadPlan> {
        let is_current = self.task.is_none() && self.error.is_none() && self.read.as_ref() == Some(&self.choices);
        self.shown.as_ref().map(|shown| &shown.plan).filter(|_| is_current)
    }

    fn buttons(&self, ui: &mut Ui, has_the_keys: bool) -> Option<ImportRequest> {
        let is_pressed = |ui: &Ui, key| has_the_keys && ui.input(|input| input.key_pressed(key));
        let (plan, mut request) = (self.current(), None);
        let runnable = plan.filter(|plan| plan.has_exits);
        ui.add_space(GAP / 2.0);
        ui.horizontal_wrapped(|ui| {
            let run = ui.add_enabled(runnable.is_some(), Button::new("Run").selected(true)).on_hover_text("Enter");
            if run.clicked() || is_pressed(ui, Key::Enter) {
                request = runnable.map(|plan| ImportRequest::Run(Box::new(plan.document.clone())));
            }
            if ui.add_enabled(plan.is_some(), Button::new("Go on in the editor")).clicked() {
                request = plan.map(|plan| ImportRequest::Edit(Box::new(plan.document.clone())));
            }
            if self.choices.format == PlanFormat::Map && ui.button("Trace it by hand").clicked() {
                request = Some(ImportRequest::Trace(self.choices.files[0].clone()));
            }
            if ui.button("Cancel").on_hover_text("Esc").clicked() || is_pressed(ui, Key::Escape) {
                request = Some(ImportRequest::Cancel);
            }
            if self.task.is_some() {
                ui.spinner();
            }
        });
        request
    }

    fn form(&mut self, ui: &mut Ui) -> Option<ImportRequest> {
        let (before, mut request) = (self.choices.clone(), None);
        ui.heading(format!("Import {}", before.format.in_words()));
        if self.takes_floors() {
            let count = self.shown.as_ref().map_or(1, |shown| shown.plan.document.scene.floors.len());
            request = form::floors(ui, &mut self.choices, count).then_some(ImportRequest::AnotherFloor);
            form::scale(ui, &mut self.choices);
        }
        let place = |it: &Choices| (it.files.clone(), it.floors.clone(), it.scale_by, it.scale.clone());
        if place(&before) != place(&self.choices) {
            // They would lie elsewhere on the plan.
            (self.choices.exits, self.ruler) = (Vec::new(), None);
        }
        self.measure(ui);
        if matches!(before.format, PlanFormat::Map | PlanFormat::Svg | PlanFormat::Pdf) {
            form::colours(ui, &mut self.choices);
        }
        form::heading(ui, "People");
        form::field(ui, "In all", &mut self.choices.people, "a guess");
        if !self.layers.is_empty() {
            form::layers(ui, &mut self.choices, &self.layers);
        }
        if let Some(ReadPlan { document, doubts, .. }) = self.current() {
            form::heading(ui, "Guessed, mended and skipped");
            let notes = document.warnings.iter().map(|found| &found.problem.message);
            for note in notes.filter(|note| !doubts.contains(note)) {
                ui.label(RichText::new(without_flags(note)).color(QUIET_TEXT));
            }
        }
        request
    }

    fn measure(&mut self, ui: &mut Ui) {
        if self.choices.scale_by == ScaleBy::File || self.shown.is_none() {
            return;
        }
        if ui.selectable_label(self.ruler.is_some(), "Measure a known length").clicked() {
            self.ruler = self.ruler.is_none().then(Ruler::default);
        }
        let Some(Ruler { ends, length }) = &mut self.ruler else { return };
        let &[(_, from), (_, to)] = &ends[..] else { return };
        let field = form::field(ui, &format!("These {:.2} m are really", from.distance(to)), length, "29 m");
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if length.is_empty() && !ui.ctx().text_edit_focused() && !ui.input(|input| input.key_pressed(Key::Escape)) {
            field.request_focus();
        }
        let real = length.parse::<Length>().ok().filter(|_| from != to);
        let is_applied = ui.add_enabled(real.is_some(), Button::new("Set the scale")).clicked() || is_entered;
        if let Some(real) = real.filter(|_| is_applied) {
            self.choices.stretch(from.distance(to), real);
            self.ruler = None;
        }
    }

    fn preview(&mut self, ui: &mut Ui) {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
        let doubts = self.current().into_iter().flat_map(|plan| &plan.doubts);
        let alarming = |text: &String| _ = ui.label(RichText::new(text).color(DANGER));
        self.error.iter().chain(doubts).for_each(alarming);
        let Some(ShownPlan { plan, texture, view }) = &mut self.shown else { return };
        ui.label(match (&self.ruler, plan.has_exits) {
            (Some(Ruler { ends, .. }), _) if ends.len() == 2 => "Type its real length, and press Enter.",
            (Some(_), _) => "Click both ends of a length that you know.",
            (None, false) => "It has no exit yet. Click on a wall where one is.",
            (None, true) => "To choose the exits yourself, click on a wall at each; a second click takes it away. Ctrl and the wheel zoom.",
        });
        let whole = Rect::from_min_size(egui::Pos2::ZERO, texture.size_vec2());
        let mut clicked = None;
        egui::Scene::new().zoom_range(0.1..=6.0).show(ui, view, |ui| {
            let picture = ui.put(whole, Image::new(&*texture).fit_to_exact_size(whole.size()).sense(Sense::click()));
            clicked = picture.interact_pointer_pos().filter(|_| picture.clicked());
            picture.on_hover_cursor(CursorIcon::Crosshair);
            let ends = self.ruler.iter().flat_map(|ruler| &ruler.ends).map(|&(pixel, _)| pixel);
            ui.painter().line(ends.clone().collect(), (7.0, DANGER));
            ends.for_each(|end| _ = ui.painter().circle_filled(end, 12.0, DANGER));
        });
        let Some(pixel) = clicked else { return };
        let Some((floor, at)) = plan.preview.place_at(Vec2::new(pixel.x, pixel.y)) else { return };
        match &mut self.ruler {
            Some(Ruler { ends, .. }) if ends.len() == 1 => ends.push((pixel, at)),
            Some(Ruler { ends, .. }) => *ends = vec![(pixel, at)],
            None => self.choices.click(ClickedExit { floor, at }),
        }
    }
}

/// The advice of a note is for the command line.
fn without_flags(note: &str) -> String {
    note.split("; ").filter(|clause| !clause.contains("--")).collect::<Vec<_>>().join("; ")
}
