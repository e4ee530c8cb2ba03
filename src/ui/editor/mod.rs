//! The editor: a plan to draw on, which fills the window.
//!
//! What it does to a scene is in [`plan`]. The rest shows that, and passes the mouse and the keys on to it.

mod canvas;
mod files;
mod guides;
mod input;
mod painting;
mod plan;
mod problems;
mod properties;
mod state;
mod toolbar;
mod toolbox;
mod underlay;

use bevy_egui::egui::{self, CursorIcon, Panel, Ui};

use super::paint::style;
use crate::scene::ItemKind;
use canvas::{BACKGROUND, PlanCanvas, WALL};
use plan::{EditorTool, Gesture};
pub(super) use state::{Editor, EditorRequest};

impl Editor {
    /// `is_covered` while a dialog of the window lies over it.
    pub fn show(&mut self, ui: &mut Ui, is_covered: bool) -> Option<EditorRequest> {
        let context = ui.ctx().clone();
        if std::mem::take(&mut self.renames_the_floor) {
            context.memory_mut(|memory| memory.request_focus(properties::floor_name_field()));
        }
        // Before the panels, which close their menus on the very click or key that must not reach the plan.
        let is_busy = is_covered || self.files.is_asking() || context.any_popup_open();
        let is_typing = self.focus.is_some() || context.text_edit_focused();

        Panel::top("editor bar").frame(style::bar()).show(ui, |ui| toolbar::show(ui, self));
        Panel::bottom("editor hint").frame(style::bar()).show(ui, |ui| toolbox::show_hint(ui, &self.plan));
        let tools = match style::is_narrow(&context) {
            true => Panel::top("editor tools"),
            false => Panel::left("editor tools").exact_size(toolbox::WIDTH),
        };
        tools.frame(style::bar()).resizable(false).show(ui, |ui| toolbox::show(ui, &mut self.plan));
        style::side_panel(ui, Panel::right, "editor properties", properties::WIDTH, 0.3).show(ui, |ui| {
            Panel::bottom("editor problems")
                .frame(egui::Frame::NONE)
                .resizable(false)
                .show(ui, |ui| problems::show(ui, self));
            properties::show(ui, &mut self.plan);
        });
        self.plan.refresh();
        self.commit_what_is_typed(&context);

        self.viewport.lay_out(ui.available_rect_before_wrap(), || self.plan.extent());
        if let Some((file, height_over_width)) = self.underlays.poll(&context, &self.plan, &mut self.notices) {
            self.plan.lay_picture(file, self.viewport.middle, height_over_width);
            self.show_all();
        }
        if !is_busy {
            input::handle_events(&context, self, !is_typing);
        }
        self.checks.update(&self.plan);
        if let Some(picture) = self.files.update(&mut self.plan, &context) {
            self.take_picture(&picture);
        }
        show_plan(ui, self);
        self.request.take()
    }

    /// All that is typed into one field, or dragged in it, is one step to undo.
    fn commit_what_is_typed(&mut self, context: &egui::Context) {
        let focus = context.memory(|memory| memory.focused()).filter(|_| context.text_edit_focused());
        let stays_in_a_field = std::mem::replace(&mut self.focus, focus) == focus && focus.is_some();
        if !stays_in_a_field && !context.input(|input| input.pointer.any_down()) {
            self.plan.commit();
        }
    }
}

/// The order in which it is painted.
fn show_plan(ui: &mut Ui, editor: &mut Editor) {
    let is_pointing = input::is_on_plan(ui.ctx(), editor) && ui.ctx().input(|input| input.pointer.has_pointer());
    let Editor { plan, viewport, underlays, notices, checks, .. } = editor;
    ui.allocate_rect(viewport.rect, egui::Sense::CLICK);
    let canvas = PlanCanvas { painter: ui.painter_at(viewport.rect), viewport: *viewport };
    canvas.painter.rect_filled(viewport.rect, 0.0, BACKGROUND);

    painting::paint_ground(&canvas, &plan.drawn().all);
    if underlays.paint(&canvas, plan).is_some() {
        // The picture covers the edges of the open floor.
        canvas.outline_all(plan.drawn().of_kind(ItemKind::Ground), 2.0, WALL);
    }
    guides::paint_grid(&canvas, plan.grid);
    painting::paint_floor_below(&canvas, plan);
    painting::paint(&canvas, &plan.drawn().all);
    painting::name(&canvas, plan.drawn());
    problems::outline(&canvas, plan, checks);
    guides::paint_selection(&canvas, plan);
    if is_pointing || !matches!(plan.gesture, Gesture::Idle) {
        guides::paint_gesture(&canvas, plan);
    }
    problems::explain(&canvas, plan, checks);
    guides::paint_scale(&canvas);
    guides::paint_next_step(&canvas, plan);

    plan.message.take().into_iter().for_each(|message| notices.post(message));
    notices.show(&canvas.painter, viewport.rect);
    if is_pointing {
        ui.ctx().set_cursor_icon(match plan.tool {
            EditorTool::Select if plan.hovered_handle().is_some() => CursorIcon::Grab,
            EditorTool::Select if !plan.gesture.is_changing_items() => CursorIcon::Default,
            EditorTool::Select | EditorTool::MovePicture => CursorIcon::Move,
            _ => CursorIcon::Crosshair,
        });
    }
}
