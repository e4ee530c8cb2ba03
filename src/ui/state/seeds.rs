//! Starts the runs on many seeds.

use super::controls::Controls;
use super::versus;
use crate::study::Seeds;
use crate::study::ensemble::{Ensemble, EnsembleVariant};
use crate::ui::desk::{ManySeeds, Rival, Runs, Teaching};

const USUAL_COUNT: usize = 20;

fn from_the_seed_shown(controls: &Controls, count: usize) -> Seeds {
    Seeds { first: controls.playback.simulation().seed(), count }
}

pub fn run_those_shown(controls: &mut Controls, count: Option<usize>) {
    controls.panels.hides_results = false;
    let own = controls.playback.simulation();
    // Measured tracks have no seed.
    let rival = controls.rival().filter(|_| matches!(controls.desk.rival, Some(Rival::Variant { .. })));
    let variants = match (rival, versus::names(controls)) {
        (Some(rival), Some([first, second])) => {
            vec![EnsembleVariant::of_run(first, own), EnsembleVariant::of_run(second, rival.simulation())]
        }
        _ => vec![EnsembleVariant::of_run("", own)],
    };
    let seeds = from_the_seed_shown(controls, count.unwrap_or(USUAL_COUNT));
    let (ensemble, script) = (Ensemble::start(variants, seeds, controls.desk.workers()), own.script().to_vec());
    controls.desk.seeds = Some(ManySeeds::of(Runs::Shown { ensemble, script }));
}

pub fn run_the_answer(controls: &mut Controls, count: Option<usize>) {
    let Some(Teaching { lesson, setting }) = controls.desk.subject.teaching.clone() else { return };
    let seeds = from_the_seed_shown(controls, count.unwrap_or(lesson.seeds));
    controls.panels.hides_results = false;
    let answer = lesson.start_answer(&setting, seeds, controls.desk.workers());
    controls.desk.seeds = Some(ManySeeds::of(Runs::Answer { answer, setting }));
}

/// A spread must never stand under a run that it is not about.
pub fn keep_in_step(controls: &mut Controls) {
    let Some(seeds) = &controls.desk.seeds else { return };
    match (&seeds.runs, &controls.desk.subject.teaching) {
        (Runs::Shown { script, .. }, _) if script == controls.playback.simulation().script() => {}
        (Runs::Answer { setting, .. }, Some(now)) if now.lesson.has_one_answer_for(setting, &now.setting) => {}
        (Runs::Answer { .. }, Some(_)) => run_the_answer(controls, Some(seeds.ensemble().results().seeds.count)),
        _ => controls.desk.seeds = None,
    }
}
