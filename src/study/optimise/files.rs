//! The files that a search leaves in its folder.

use std::io::Write;
use std::path::Path;

use super::Optimisation;
use super::evaluator::DesignEntry;
use super::outcome::{DesignSummary, SearchResults};
use super::score::rounded;
use crate::disk::{WriteError, create_folder, write_json, write_whole};
use crate::export::{as_text, write_table};
use crate::study::{Identity, Journal, StudyError};

const BEST: &str = "best.ron";
const SCENES: &str = "designs";
const TABLE: &str = "designs.csv";
const FITNESS_CHART: &str = "fitness.svg";
const DOORS_CHART: &str = "doors.svg";
const COMFORT_CHART: &str = "comfort.svg";
const SUMMARY: &str = "optimise.json";
const REPORT: &str = "report.html";
const NAMES: [&str; 8] = [BEST, SCENES, TABLE, FITNESS_CHART, DOORS_CHART, COMFORT_CHART, SUMMARY, REPORT];

const TABLE_COLUMNS: &str =
    "design,doors,openings,columns,fitness,best_fitness,time_s,discomfort_m_s,unfinished,left_inside,on_front,changes";

impl DesignSummary {
    /// Relative to the study's folder.
    pub(super) fn file(&self) -> String {
        format!("{SCENES}/design-{}.ron", self.design)
    }
}

impl Optimisation {
    /// Begins the study in the folder, or takes it up again. More evaluations or fresh seeds only carry it further.
    pub fn open_journal(&self, folder: &Path) -> Result<Journal<DesignEntry>, StudyError> {
        let mut scene = self.given.scene().clone();
        (scene.optimise.evaluations, scene.optimise.seeds, scene.optimise.fresh_seeds) = (None, None, None);
        let identity = Identity::new("optimise", &scene).with("--method", self.method.flag_name());
        Journal::open(folder, &identity.with("--seeds", self.budget.common.count), &NAMES)
    }

    /// `command` is the one that gives these results again.
    pub fn write_results(&self, outcome: &SearchResults, folder: &Path, command: &str) -> Result<(), StudyError> {
        self.write_scene(&outcome.best.summary, &folder.join(BEST))?;
        create_folder(&folder.join(SCENES))?;
        for summary in outcome.finalists().map(|finalist| &finalist.summary).chain(&outcome.front) {
            self.write_scene(summary, &folder.join(summary.file()))?;
        }
        self.write_designs(outcome, &folder.join(TABLE))?;
        outcome.fitness_chart().write(&folder.join(FITNESS_CHART))?;
        outcome.doors_chart().write(&folder.join(DOORS_CHART))?;
        outcome.comfort_chart().write(&folder.join(COMFORT_CHART))?;
        write_json(&folder.join(SUMMARY), outcome)?;
        Ok(self.report(outcome)?.command(command).write(&folder.join(REPORT))?)
    }

    fn write_scene(&self, summary: &DesignSummary, path: &Path) -> Result<(), WriteError> {
        let mut scene = self.space.scene_of(&summary.bits);
        scene.name = format!("{}, design {}", scene.name, summary.design).trim_start_matches(", ").to_owned();
        scene.description = format!("Found by `muster optimise`: {}.", summary.in_words());
        write_whole(path, |out| out.write_all(scene.to_ron().as_bytes()))
    }

    fn write_designs(&self, outcome: &SearchResults, path: &Path) -> Result<(), WriteError> {
        let mut best_fitness: Option<f64> = None;
        let rows = outcome.evaluated.iter().map(|evaluated| {
            let (summary, score) = (self.summary(evaluated), evaluated.score);
            best_fitness = best_fitness.into_iter().chain(score.fitness()).reduce(f64::min);
            let is_on_the_front = outcome.front.iter().any(|member| member.design == summary.design);
            let figures = [score.fitness(), best_fitness, score.time_s(), Some(score.discomfort_m_s)];
            (
                (summary.design, score.doors, summary.openings.len(), summary.columns.len()),
                figures.map(|figure| figure.map(rounded)),
                (score.unfinished, rounded(score.left_inside)),
                (!outcome.front.is_empty()).then_some(is_on_the_front),
                as_text(&summary.changes().join("; ")),
            )
        });
        write_whole(path, |out| write_table(out, TABLE_COLUMNS.split(','), rows))
    }
}
