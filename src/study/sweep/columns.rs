//! The last columns of a sweep's tables, which only a sweep with refuges, fire or a ship has.

use super::SweepResults;
use super::entry::SweepRun;
use super::results::VariantResult;
use crate::export::as_text;
use crate::study::flows::PRESET_PATH;

/// A row's cell, or `None` for an empty one.
type CellOf<Row> = Box<dyn Fn(&Row) -> Option<String>>;

pub(super) struct OptionalColumns<Row>(Vec<(&'static str, CellOf<Row>)>);

impl<Row> OptionalColumns<Row> {
    fn with<T: ToString>(
        mut self,
        is_wanted: bool,
        name: &'static str,
        cell: impl Fn(&Row) -> Option<T> + 'static,
    ) -> Self {
        if is_wanted {
            self.0.push((name, Box::new(move |row| Some(cell(row)?.to_string()))));
        }
        self
    }

    pub fn names_after(&self, names: &str) -> String {
        self.0.iter().fold(names.to_owned(), |names, (name, _)| format!("{names},{name}"))
    }

    pub fn cells(&self, row: &Row) -> Vec<Option<String>> {
        self.0.iter().map(|(_, cell)| cell(row)).collect()
    }
}

pub(super) fn run_columns(results: &SweepResults) -> OptionalColumns<SweepRun> {
    let (fire, preset) = (results.has_fire(), results.preset.clone());
    let ship =
        results.variants.iter().any(|result| result.imo.is_some()) && results.runs_of_other_releases < results.runs;
    let is_mixed = (1..results.runs).contains(&results.runs_of_other_releases);
    OptionalColumns::<SweepRun>(Vec::new())
        .with(results.has_refuges(), "at_refuge", |run| Some(run.at_refuge))
        .with(fire, "margin_s", |run| run.fire.as_ref()?.margin_s())
        .with(fire, "tightest_zone", |run| Some(as_text(&run.fire.as_ref()?.tightest.as_ref()?.name)))
        .with(fire, "highest_dose", |run| Some(run.fire.as_ref()?.highest_dose))
        .with(fire, "overdosed", |run| Some(run.fire.as_ref()?.overdosed))
        .with(ship, "assembly_s", |run| run.assembly.as_ref()?.time_s)
        .with(preset.is_some(), PRESET_PATH, move |_| preset.clone())
        .with(is_mixed, "other_release", |run| Some(!run.revision.is_current()))
}

pub(super) fn statistics_columns(results: &SweepResults) -> OptionalColumns<VariantResult> {
    let (fire, ship) = (results.has_fire(), results.variants.iter().any(|result| result.imo.is_some()));
    OptionalColumns::<VariantResult>(Vec::new())
        .with(results.has_refuges(), "mean_at_refuge", |result| Some(result.mean.at_refuge))
        .with(fire, "untenable_runs", |result| Some(result.fire.as_ref()?.untenable_runs))
        .with(fire, "least_margin_s", |result| result.fire.as_ref()?.least_margin_s)
        .with(fire, "p05_margin_s", |result| result.fire.as_ref()?.p05_margin_s)
        .with(fire, "median_margin_s", |result| result.fire.as_ref()?.median_margin_s)
        .with(fire, "highest_dose", |result| Some(result.fire.as_ref()?.highest_dose))
        .with(fire, "mean_overdosed", |result| Some(result.fire.as_ref()?.mean_overdosed))
        .with(ship, "imo_assembly_s", |result| result.imo.as_ref()?.total.assembly_s)
        .with(ship, "imo_within_limit", |result| result.imo.as_ref()?.within_limit)
        .with(ship, "imo_congested_runs", |result| result.imo.as_ref()?.congested_runs)
}
