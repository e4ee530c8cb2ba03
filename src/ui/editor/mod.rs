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
mod state;
mod toolbox;
mod underlay;

use bevy_egui::egui::{self, Panel, Ui};

use super::paint::style;
pub(super) use state::{Editor, Request};

impl Editor {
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
        if let Some((file, height_over_width)) = self.underlays.read_on(&context, &self.board, &mut self.notices) {
            self.board.lay_picture(file, self.paper.middle, height_over_width);
            self.show_all();
        }
        if !is_busy {
            canvas::obey(&context, self, !is_typing);
        }
        self.checks.update(&self.board);
        if let Some(picture) = self.filing.look_after_the_files(&mut self.board, &context) {
            self.take_picture(&picture);
        }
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
}
