//! Starts the runs on many seeds.

use super::controls::Controls;
use super::versus;
use crate::study::Seeds;
use crate::study::ensemble::{Ensemble, EnsembleVariant};
use crate::ui::workspace::{ComparisonSource, EnsembleRuns, OpenLesson, ShownEnsemble};

const USUAL_COUNT: usize = 20;

fn from_the_seed_shown(controls: &Controls, count: usize) -> Seeds {
    Seeds { first: controls.playback.simulation().seed(), count }
}

pub fn run_those_shown(controls: &mut Controls, count: Option<usize>) {
    controls.panels.hides_results = false;
    let own = controls.playback.simulation();
    // Measured tracks have no seed.
    let rival =
        controls.rival().filter(|_| matches!(controls.workspace.comparison, Some(ComparisonSource::Variant { .. })));
    let variants = match (rival, versus::names(controls)) {
        (Some(rival), Some([first, second])) => {
            vec![EnsembleVariant::of_run(first, own), EnsembleVariant::of_run(second, rival.simulation())]
        }
        _ => vec![EnsembleVariant::of_run("", own)],
    };
    let seeds = from_the_seed_shown(controls, count.unwrap_or(USUAL_COUNT));
    let (ensemble, script) = (Ensemble::start(variants, seeds, controls.workspace.workers()), own.script().to_vec());
    controls.workspace.ensemble = Some(ShownEnsemble::of(EnsembleRuns::Shown { ensemble, script }));
}

pub fn run_the_answer(controls: &mut Controls, count: Option<usize>) {
    let Some(OpenLesson { lesson, setting }) = controls.workspace.open.open_lesson.clone() else { return };
    let seeds = from_the_seed_shown(controls, count.unwrap_or(lesson.seeds));
    controls.panels.hides_results = false;
    let answer = lesson.start_answer(&setting, seeds, controls.workspace.workers());
    controls.workspace.ensemble = Some(ShownEnsemble::of(EnsembleRuns::Answer { answer, setting }));
}

/// A spread must never stand under a run that it is not about.
pub fn keep_in_step(controls: &mut Controls) {
    let Some(seeds) = &controls.workspace.ensemble else { return };
    match (&seeds.runs, &controls.workspace.open.open_lesson) {
        (EnsembleRuns::Shown { script, .. }, _) if script == controls.playback.simulation().script() => {}
        (EnsembleRuns::Answer { setting, .. }, Some(now)) if now.lesson.has_one_answer_for(setting, &now.setting) => {}
        (EnsembleRuns::Answer { .. }, Some(_)) => {
            run_the_answer(controls, Some(seeds.ensemble().results().seeds.count))
        }
        _ => controls.workspace.ensemble = None,
    }
}
