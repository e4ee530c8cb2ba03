//! The panel in which the model's parameters are changed while it runs.

mod form;
mod model_and_seed;
mod models;
mod sections;
#[cfg(test)]
mod tests;

use bevy::prelude::ResMut;
use bevy_egui::egui::{self, Ui};

use super::WindowUi;
use crate::scene::{Scene, Tuning};
use crate::sim::Command;
use crate::ui::paint::notices::Notices;
use crate::ui::paint::style;
use crate::ui::state::panels::{PanelState, ParameterEdits, ParameterRestart};
use crate::ui::workspace::Workspace;
use crate::view::Playback;

const WIDTH: f32 = 320.0;

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    (mut panels, mut notices): (ResMut<PanelState>, ResMut<Notices>),
    (mut playback, mut workspace): (ResMut<Playback>, ResMut<Workspace>),
) {
    if !panels.shows_parameters {
        return;
    }
    let panel = style::side_panel(&window.ui, egui::Panel::right, "parameters", WIDTH, 0.4);
    panel.show(&mut window.ui, |ui| {
        if let Some(scene) = show_sections(ui, &mut panels.parameter_edits, &mut playback, &mut notices) {
            workspace.restart_with(scene);
        }
    });
}

/// Returns the scene to start again from, after a change that the run cannot take up.
fn show_sections(
    ui: &mut Ui,
    edits: &mut ParameterEdits,
    playback: &mut Playback,
    notices: &mut Notices,
) -> Option<Scene> {
    let simulation = playback.simulation();
    if simulation.site().is_measured() {
        ui.label("These people follow measured tracks, so there is no model to change.");
        return None;
    }
    let (scene, at_the_start) = (simulation.site().scene(), simulation.given_site().scene());
    let ParameterEdits { section: edited, last_restart } = edits;
    let started_with = Tuning::all_of(at_the_start);
    let own_restart = last_restart.as_ref().filter(|restart| restart.restarted_with == started_with);
    let opened_with = own_restart.map_or(started_with, |restart| restart.opened_with.clone());
    let is_queued = simulation.script().len() > simulation.command_log().len()
        && simulation.script()[simulation.command_log().len()].tick == simulation.tick();
    let is_held = ui.input(|input| input.pointer.any_down());

    if let Some(changed) = model_and_seed::show(ui, scene) {
        let restarted = ParameterRestart { opened_with, restarted_with: Tuning::all_of(&changed) };
        // Another model has other sections.
        *last_restart = (changed.model == scene.model).then_some(restarted);
        return Some(changed);
    }
    let mut wanted = None;
    ui.spacing_mut().slider_width = WIDTH - 150.0;
    egui::ScrollArea::vertical().show(ui, |ui| {
        for (now, &given) in Tuning::all_of(scene).into_iter().zip(&opened_with) {
            let shown = edited.filter(|edited| std::mem::discriminant(edited) == std::mem::discriminant(&now));
            let mut section = shown.unwrap_or(now);
            sections::show(ui, &mut section, given, scene);
            if section != shown.unwrap_or(now) || shown.is_some() {
                *edited = Some(section);
                // Once for each change, and not for each picture of a drag.
                wanted = Some(section).filter(|&section| !is_held && !is_queued && section != now).or(wanted);
            }
        }
    });
    if !is_held && !is_queued {
        *edited = None;
    }
    let tuning = wanted?;
    match tuning.applied_to(scene) {
        Ok(changed) if tuning.needs_a_restart(at_the_start) => {
            *last_restart = Some(ParameterRestart { opened_with, restarted_with: Tuning::all_of(&changed) });
            return Some(Scene { seed: simulation.seed(), ..changed });
        }
        Ok(_) => playback.send(Command::Tune(tuning)),
        Err(problem) => notices.post(format!("Not changed: {}", problem.message)),
    }
    None
}
