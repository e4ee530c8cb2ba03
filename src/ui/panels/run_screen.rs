//! The panels round a run, and what lies over its picture.

use bevy::ecs::system::SystemParam;
use bevy::prelude::{Local, Res, ResMut};
use bevy_egui::egui::{self, Panel, Rect, Ui};

use super::minimap::Minimap;
use super::{floors, help, hud, inspector, lesson, parameters, public_bar, results, rival, stage, timeline, toolbar};
use crate::ui::paint::lens::Lens;
use crate::ui::paint::style::{GAP, bar};
use crate::ui::paint::{captions, legend};
use crate::ui::state::cameras::Mode;
use crate::ui::state::controls::Controls;
use crate::ui::state::seeds;
use crate::view::OverlayLegend;

#[derive(SystemParam)]
pub struct Insets<'w, 's> {
    legend: Res<'w, OverlayLegend>,
    map: ResMut<'w, Minimap>,
    pane: Local<'s, rival::Pane>,
}

/// Returns what the panels leave free.
pub fn show(ui: &mut Ui, controls: &mut Controls, lens: &Lens, insets: &mut Insets) -> Rect {
    seeds::keep_in_step(controls);
    let is_from_above = Mode::of(controls).is_from_above();
    let shows_results = is_from_above && controls.public.is_none() && !controls.panels.hides_results;
    if controls.public.is_some() {
        Panel::bottom("choices").frame(bar()).show(ui, |ui| public_bar::show(ui, controls, lens));
    } else if !controls.hands.holds_the_mouse {
        show_panels(ui, controls, lens, shows_results);
    }
    let whole_stage = ui.available_rect_before_wrap();
    rival::show(ui, controls, lens, &mut insets.pane);

    let (free, context) = (ui.available_rect_before_wrap(), ui.ctx().clone());
    stage::show(ui, controls, lens);
    let painter = ui.painter_at(free);
    captions::mark_the_followed(&painter, &controls.rig, &controls.playback, lens);
    hud::show(&painter, free, controls);
    let is_alone = controls.rival().is_none();
    // Two runs have their names along the top.
    let names_height = if is_alone { 0.0 } else { 4.0 * GAP };
    let mut corner = free.min + egui::vec2(GAP, GAP + names_height);
    if !shows_results && is_alone {
        corner.y = captions::show_count(&painter, corner, &controls.playback).bottom() + GAP / 2.0;
    }
    if is_from_above {
        captions::mark_the_walker(&painter, &controls.playback, &controls.stacking, lens);
        // Two runs have their counts along the bottom.
        let counts_height = if is_alone { 0.0 } else { captions::COUNT_HEIGHT + GAP };
        inspector::show(&painter, free.with_max_y(free.max.y - counts_height), controls, lens);
        let has_floors = controls.playback.site().floors().len() > 1;
        if has_floors || is_alone && controls.desk.subject.teaching.is_none() {
            let card = floors::show(&context, corner, free, controls);
            // A long list would hide part of the plan. Two runs have no room to spare.
            if has_floors && is_alone {
                controls.viewpoint.free.min.x = card.right() / context.viewport_rect().width();
            }
        }
    }
    let shows_map = !controls.panels.hides_map && !Mode::of(controls).is_a_show();
    if let Some(floor) = controls.vantage.inside.filter(|_| shows_map) {
        insets.map.show(&painter, free, &controls.playback, floor, lens);
    }
    legend::show(&context, whole_stage.with_min_y(whole_stage.min.y + names_height), &insets.legend);
    controls.notices.show(&ui.painter_at(whole_stage), whole_stage);
    help::show(&context, whole_stage, controls);
    whole_stage
}

fn show_panels(ui: &mut Ui, controls: &mut Controls, lens: &Lens, shows_results: bool) {
    Panel::top("toolbar").frame(bar()).show(ui, |ui| toolbar::show(ui, controls, lens));
    Panel::bottom("timeline").frame(bar()).show(ui, |ui| timeline::show(ui, controls, lens));
    if controls.desk.subject.teaching.is_some() {
        let panel = Panel::left("lesson").frame(bar()).resizable(false).exact_size(lesson::WIDTH);
        panel.show(ui, |ui| lesson::show(ui, controls));
    }
    if shows_results {
        results::show(ui, controls);
    }
    if controls.panels.shows_parameters {
        Panel::right("parameters").frame(bar()).resizable(false).exact_size(parameters::WIDTH).show(ui, |ui| {
            if let Some(scene) = parameters::show(ui, controls) {
                controls.desk.restart_with(scene);
            }
        });
    }
}
