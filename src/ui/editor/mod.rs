//! The editor: a plan to draw on, which fills the window.
//!
//! What it does to a scene is in [`plan`]. The rest shows that, and passes the mouse and the keys on to it.

mod bar;
mod canvas;
mod filing;
mod icons;
mod ink;
mod keys;
mod marks;
mod painting;
mod paper;
mod plan;
mod problems;
mod properties;
mod toolbox;
mod underlay;

use std::path::Path;

use bevy_egui::egui::{self, Panel, Ui};

use super::paint::notices::Notices;
use super::paint::style;
use crate::scene::{Document, Draft};
use filing::Filing;
use paper::Paper;
use plan::{Board, Checks};
use underlay::Underlays;

#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub(super) enum Request {
    Run(Document),
    Leave,
}

pub(super) struct Editor {
    board: Board,
    checks: Checks,
    paper: Paper,
    mouse: canvas::Mouse,
    underlays: Underlays,
    filing: Filing,
    notices: Notices,
    /// The field that was being typed in at the last picture.
    focus: Option<egui::Id>,
    /// The field gets the focus a picture later, or the click that asks for it would take it away again.
    renames_the_floor: bool,
    request: Option<Request>,
}

impl Editor {
    pub fn new(draft: Draft) -> Self {
        Self {
            board: Board::new(draft),
            checks: Checks::default(),
            paper: Paper::default(),
            mouse: canvas::Mouse::default(),
            underlays: Underlays::default(),
            filing: Filing::default(),
            notices: Notices::default(),
            focus: None,
            renames_the_floor: false,
            request: None,
        }
    }

    pub fn draft(&self) -> &Draft {
        &self.board.draft
    }

    /// Lays a picture under the floor that is shown, once it has been read.
    pub fn take_picture(&mut self, path: &Path) {
        self.underlays.take(path);
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Request> {
        let context = ui.ctx().clone();
        if std::mem::take(&mut self.renames_the_floor) {
            context.memory_mut(|memory| memory.request_focus(properties::floor_name_field()));
        }
        // Before the panels, which close their menus on the very click or key that must not reach the plan.
        let is_busy = self.filing.is_asking() || context.any_popup_open();
        let is_typing = self.focus.is_some() || context.text_edit_focused();

        Panel::top("editor bar").frame(style::bar()).show(ui, |ui| bar::show(ui, self));
        Panel::bottom("editor hint").frame(style::bar()).show(ui, |ui| toolbox::show_hint(ui, &self.board));
        let side = |panel: Panel, width| panel.frame(style::bar()).resizable(false).exact_size(width);
        side(Panel::left("editor tools"), toolbox::WIDTH).show(ui, |ui| toolbox::show(ui, &mut self.board));
        side(Panel::right("editor properties"), properties::WIDTH).show(ui, |ui| {
            Panel::bottom("editor problems")
                .frame(egui::Frame::NONE)
                .resizable(false)
                .show(ui, |ui| problems::show(ui, self));
            properties::show(ui, &mut self.board);
        });
        self.board.refresh();
        self.settle_what_is_typed(&context);

        self.paper.lay_out(ui.available_rect_before_wrap(), || self.board.extent());
        self.read_pictures(&context);
        if !is_busy {
            canvas::obey(&context, self, !is_typing);
        }
        self.checks.update(&self.board);
        self.look_after_the_files(&context);
        canvas::show(ui, self);
        self.request.take()
    }

    /// All that is typed into one field, or dragged in it, is one step to undo.
    fn settle_what_is_typed(&mut self, context: &egui::Context) {
        let focus = context.memory(|memory| memory.focused()).filter(|_| context.text_edit_focused());
        let stays_in_a_field = std::mem::replace(&mut self.focus, focus) == focus && focus.is_some();
        if !stays_in_a_field && !context.input(|input| input.pointer.any_down()) {
            self.board.settle();
        }
    }

    /// Shows the first error instead, if one is known.
    fn run(&mut self) {
        self.board.abandon();
        self.board.settle();
        self.checks.update(&self.board);
        let error = self.checks.findings().iter().find(|finding| finding.problem.is_error());
        if let Some(finding) = error.filter(|_| self.checks.is_done()).cloned() {
            self.notices.post(format!("It cannot run yet: {}.", finding.problem.message));
            return problems::go_to(self, &finding);
        }
        self.keep_safe();
        match self.board.draft.document() {
            Ok(document) => self.request = Some(Request::Run(document)),
            Err(error) => self.filing.tell("The scene cannot run", error.to_string()),
        }
    }

    fn leave(&mut self) {
        self.board.abandon();
        self.keep_safe();
        self.request = Some(Request::Leave);
    }

    fn show_all(&mut self) {
        let picture = self.underlays.extent(&self.board).into_iter().flat_map(|extent| [extent.min, extent.max]);
        let drawn = self.board.sketch().figures.iter().flat_map(plan::Figure::corners);
        self.paper.fit(plan::Extent::around(drawn.chain(picture)));
    }
}
