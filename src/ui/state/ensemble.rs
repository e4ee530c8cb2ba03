//! Starts the runs on many seeds.

use bevy::prelude::*;

use super::panels::PanelState;
use super::playback::Playbacks;
use crate::study::Seeds;
use crate::study::ensemble::{Ensemble, EnsembleVariant};
use crate::ui::workspace::{ComparisonSource, EnsembleRuns, OpenLesson, ShownEnsemble, Workspace};
use crate::view::Playback;

const USUAL_COUNT: usize = 20;

/// Of the runs in the window, on so many seeds.
pub fn start(
    In(count): In<Option<usize>>,
    playbacks: Playbacks,
    mut workspace: ResMut<Workspace>,
    mut panels: ResMut<PanelState>,
) {
    panels.hides_results = false;
    let own = playbacks.own.simulation();
    // Measured tracks have no seed.
    let is_variant = matches!(workspace.comparison, Some(ComparisonSource::Variant { .. }));
    let variants = match playbacks.named_comparison(&workspace).filter(|_| is_variant) {
        Some((other, [first, second])) => {
            vec![EnsembleVariant::of_run(first, own), EnsembleVariant::of_run(second, other.simulation())]
        }
        None => vec![EnsembleVariant::of_run("", own)],
    };
    let seeds = Seeds { first: own.seed(), count: count.unwrap_or(USUAL_COUNT) };
    let (ensemble, script) = (Ensemble::start(variants, seeds, workspace.workers()), own.script().to_vec());
    workspace.ensemble = Some(ShownEnsemble::of(EnsembleRuns::Shown { ensemble, script }));
}

/// Of the runs that answer the lesson's question, on so many seeds.
pub fn start_answer(
    In(count): In<Option<usize>>,
    playback: Res<Playback>,
    mut workspace: ResMut<Workspace>,
    mut panels: ResMut<PanelState>,
) {
    let Some(OpenLesson { lesson, setting }) = workspace.open.open_lesson.clone() else { return };
    let seeds = Seeds { first: playback.simulation().seed(), count: count.unwrap_or(lesson.seeds) };
    panels.hides_results = false;
    let answer = lesson.start_answer(&setting, seeds, workspace.workers());
    workspace.ensemble = Some(ShownEnsemble::of(EnsembleRuns::Answer { answer, setting }));
}

/// A spread must never stand under a run that it is not about.
pub fn discard_if_stale(playback: Res<Playback>, mut workspace: ResMut<Workspace>, mut commands: Commands) {
    let Some(shown) = &workspace.ensemble else { return };
    match (&shown.runs, &workspace.open.open_lesson) {
        (EnsembleRuns::Shown { script, .. }, _) if script == playback.simulation().script() => {}
        (EnsembleRuns::Answer { setting, .. }, Some(now)) if now.lesson.has_one_answer_for(setting, &now.setting) => {}
        (EnsembleRuns::Answer { .. }, Some(_)) => {
            commands.run_system_cached_with(start_answer, Some(shown.ensemble().results().seeds.count));
        }
        _ => workspace.ensemble = None,
    }
}
