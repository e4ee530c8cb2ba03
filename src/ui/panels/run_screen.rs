//! The panels round a run, and what lies over its picture.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Local, Res, ResMut};
use bevy_egui::egui::{self, Panel, Rect, Ui};

use super::minimap::Minimap;
use super::{floors, help, hud, inspector, lesson, parameters, public_bar, results, rival, stage, timeline, toolbar};
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{GAP, bar};
use crate::ui::paint::{captions, legend};
use crate::ui::state::cameras::CameraMode;
use crate::ui::state::controls::Controls;
use crate::ui::state::seeds;
use crate::view::OverlayLegend;

#[derive(SystemParam)]
pub struct Insets<'w, 's> {
    legend: Res<'w, OverlayLegend>,
    map: ResMut<'w, Minimap>,
    pane: Local<'s, rival::ComparisonTexture>,
}

/// Returns what the panels leave free.
pub fn show(ui: &mut Ui, controls: &mut Controls, projection: &ScreenProjection, insets: &mut Insets) -> Rect {
    seeds::keep_in_step(controls);
    let is_from_above = CameraMode::of(controls).is_from_above();
    let shows_results = is_from_above && controls.public.is_none() && !controls.panels.hides_results;
    if controls.public.is_some() {
        Panel::bottom("choices").frame(bar()).show(ui, |ui| public_bar::show(ui, controls, projection));
    } else if !controls.steering.is_mouse_captured {
        show_panels(ui, controls, projection, shows_results);
    }
    let whole_stage = ui.available_rect_before_wrap();
    rival::show(ui, controls, projection, &mut insets.pane);

    let (free, context) = (ui.available_rect_before_wrap(), ui.ctx().clone());
    stage::show(ui, controls, projection);
    let painter = ui.painter_at(free);
    captions::mark_followed(&painter, &controls.rig, &controls.playback, projection);
    hud::show(&painter, free, controls);
    let is_alone = controls.rival().is_none();
    // Two runs have their names along the top.
    let names_height = if is_alone { 0.0 } else { 4.0 * GAP };
    let mut corner = free.min + egui::vec2(GAP, GAP + names_height);
    if !shows_results && is_alone {
        corner.y = captions::show_count(&painter, corner, &controls.playback).bottom() + GAP / 2.0;
    }
    if is_from_above {
        captions::mark_visitor(&painter, &controls.playback, &controls.stacking, projection);
        // Two runs have their counts along the bottom.
        let counts_height = if is_alone { 0.0 } else { captions::COUNT_HEIGHT + GAP };
        inspector::show(&painter, free.with_max_y(free.max.y - counts_height), controls, projection);
        let has_floors = controls.playback.site().floors().len() > 1;
        if has_floors || is_alone && controls.workspace.open.open_lesson.is_none() {
            let card = floors::show(&context, corner, free, controls);
            // A long list would hide part of the plan. Two runs have no room to spare.
            if has_floors && is_alone {
                controls.viewpoint.free.min.x = card.right() / context.viewport_rect().width();
            }
        }
    }
    let shows_map = !controls.panels.hides_map && !CameraMode::of(controls).is_a_show();
    if let Some(floor) = controls.vantage.inside.filter(|_| shows_map) {
        insets.map.show(&painter, free, &controls.playback, floor, projection);
    }
    legend::show(&context, whole_stage.with_min_y(whole_stage.min.y + names_height), &insets.legend);
    controls.notices.show(&ui.painter_at(whole_stage), whole_stage);
    help::show(&context, whole_stage, controls);
    whole_stage
}

fn show_panels(ui: &mut Ui, controls: &mut Controls, projection: &ScreenProjection, shows_results: bool) {
    Panel::top("toolbar").frame(bar()).show(ui, |ui| toolbar::show(ui, controls, projection));
    Panel::bottom("timeline").frame(bar()).show(ui, |ui| timeline::show(ui, controls, projection));
    if controls.workspace.open.open_lesson.is_some() {
        let panel = Panel::left("lesson").frame(bar()).resizable(false).exact_size(lesson::WIDTH);
        panel.show(ui, |ui| lesson::show(ui, controls));
    }
    if shows_results {
        results::show(ui, controls);
    }
    if controls.panels.shows_parameters {
        Panel::right("parameters").frame(bar()).resizable(false).exact_size(parameters::WIDTH).show(ui, |ui| {
            if let Some(scene) = parameters::show(ui, controls) {
                controls.workspace.restart_with(scene);
            }
        });
    }
}
