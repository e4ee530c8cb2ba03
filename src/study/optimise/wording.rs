//! The outcome in sentences and table cells, for the terminal and the report alike.

use super::results::{DesignSummary, Finalist, SearchResults, Validation};
use super::space::AddedColumn;
use super::{Budget, Optimisation, Score};
use crate::analysis::Statistics;
use crate::export::{counted, figure};
use crate::scene::Fitness;
use crate::study::journal::caveat_on_other_releases;
use crate::study::reporting::ends;

impl Score {
    pub fn in_words(&self) -> String {
        let doors = counted(self.doors, "door", "doors");
        match self.fitness().zip(self.time_s()) {
            Some((fitness, time_s)) => format!("fitness {fitness:.2}, {doors}, {time_s:.1} s"),
            None => format!("{doors}, {:.1} people left inside", self.left_inside),
        }
    }
}

impl Optimisation {
    /// What the search is going to do, in a sentence.
    pub fn announcement(&self) -> String {
        let Budget { evaluations, common, .. } = self.budget;
        let (designs, seeds) = (counted(evaluations, "design", "designs"), counted(common.count, "seed", "seeds"));
        format!("{}: up to {designs}, each on {seeds}", self.places_in_words())
    }

    pub(super) fn places_in_words(&self) -> String {
        let (slots, positions) = (self.space.constraints.doors.bits.len(), self.space.constraints.columns.bits.len());
        both([
            (slots > 0).then(|| counted(slots, "door slot", "door slots")),
            (positions > 0).then(|| counted(positions, "place for a column", "places for columns")),
        ])
    }

    pub fn fitness_in_words(&self) -> String {
        let section = &self.given.scene().optimise;
        match section.fitness {
            Fitness::Balanced => "half of doors / slots + half of time / baseline's time".to_owned(),
            Fitness::Time => "time (s)".to_owned(),
            Fitness::TimeAndDoors => format!("time + {} s a door", section.door_cost),
        }
    }

    pub(super) fn baseline_in_words(&self) -> &'static str {
        if self.given.exits().is_empty() { "with one door" } else { "as the scene stands" }
    }

    /// The result in a sentence.
    pub fn answer(&self, outcome: &SearchResults) -> String {
        let Finalist { summary, validation, .. } = &outcome.best;
        let (baseline, result) = (self.baseline_in_words(), validation.in_words());
        if summary.design == 0 {
            return format!("No design that was tried is better than the plan {baseline}: {result}.");
        }
        let verb = if self.space.shell().exits().is_empty() { "has" } else { "adds" };
        let before = outcome.baseline.mean_s().map_or_else(
            || format!("{} unfinished", counted(outcome.baseline.fresh_unfinished, "run", "runs")),
            |time_s| format!("{time_s:.1} s"),
        );
        format!("The best design found {verb} {}: {result}, against {before} {baseline}.", summary.in_words())
    }
}

impl SearchResults {
    pub const COLUMNS: [&str; 8] = [
        "Design",
        "Doors",
        "Columns",
        "Fitness in the search",
        "Fitness again",
        "Time (s)",
        "95 % interval",
        "Unfinished",
    ];

    /// The finalists and the baseline under [`Self::COLUMNS`].
    pub fn rows(&self) -> Vec<[String; 8]> {
        let row = |[name, doors, columns, search, again]: [String; 5], validation: &Validation| {
            let between = ends(validation.fresh_time_s.mean_interval.filter(|_| validation.fresh_unfinished == 0), 2);
            let (time_s, unfinished) = (figure(validation.mean_s(), 2), validation.fresh_unfinished.to_string());
            [name, doors, columns, search, again, time_s, between, unfinished]
        };
        let of_finalist = |Finalist { summary, fresh, validation, .. }: &Finalist| {
            let name = format!("No. {}{}", summary.design, if summary.design == 0 { " (baseline)" } else { "" });
            let [search, again] = [summary.search, *fresh].map(|score| figure(score.fitness(), 2));
            row([name, fresh.doors.to_string(), summary.columns.len().to_string(), search, again], validation)
        };
        let mut rows: Vec<[String; 8]> = self.finalists().map(of_finalist).collect();
        if self.finalists().all(|finalist| finalist.summary.design != 0) {
            rows.push(row(["Baseline", "-", "-", "-", "-"].map(str::to_owned), &self.baseline));
        }
        rows
    }

    /// What the fresh seeds say against the winner.
    pub fn caveats(&self) -> Vec<String> {
        let bounds = |figures: &Option<Statistics>| figures.and_then(|figures| figures.mean_interval);
        let mut caveats = Vec::from_iter(caveat_on_other_releases(self.runs_of_other_releases));
        if self.best.fresh.unfinished > 0 {
            caveats.push(format!(
                "Even the best design leaves people inside, {:.1} a run. Designs were ranked by that number first.",
                self.best.fresh.left_inside
            ));
        } else if self.best.fresh.left_inside > 0.0 {
            let waiting = self.best.fresh.left_inside;
            caveats.push(format!("Some who count as out only get to a refuge, {waiting:.1} a run."));
        }
        if self.best.summary.design != 0 && bounds(&self.best.saves_s).is_some_and(|saves_s| saves_s.low <= 0.0) {
            caveats.push("On the fresh seeds, the best design is not clearly faster than the baseline.".to_owned());
        }
        let is_clearly_better = |other: &&Finalist| bounds(&other.behind_best).is_some_and(|behind| behind.high < 0.0);
        if let Some(other) = self.runners_up.iter().filter(is_clearly_better).min_by(|a, b| a.fresh.compare(&b.fresh)) {
            let DesignSummary { design, .. } = other.summary;
            caveats.push(format!(
                "On the fresh seeds, design {design} is better still. More --seeds would sort them better."
            ));
        }
        caveats
    }
}

impl Validation {
    fn in_words(&self) -> String {
        let runs = self.fresh_unfinished + self.fresh_time_s.count;
        match self.mean_s() {
            Some(time_s) => format!("everyone is out in {time_s:.1} s on average"),
            None => format!("{} of {} leave people inside", self.fresh_unfinished, counted(runs, "run", "runs")),
        }
    }
}

impl DesignSummary {
    /// "5 doors in 2 openings and 1 column".
    pub fn in_words(&self) -> String {
        let (doors, openings, columns) = (self.search.doors, self.openings.len(), self.columns.len());
        let joined =
            if openings < doors { format!(" in {}", counted(openings, "opening", "openings")) } else { String::new() };
        both([
            (doors > 0 || columns == 0).then(|| counted(doors, "door", "doors") + &joined),
            (columns > 0).then(|| counted(columns, "column", "columns")),
        ])
    }

    /// One line for each opening and each column.
    pub fn changes(&self) -> Vec<String> {
        let openings = self.openings.iter().map(|opening| {
            let kind = if opening.is_exit { "exit" } else { "inner door" };
            format!("{} m {kind} at ({}, {}) on {}", opening.width_m, opening.at.x, opening.at.y, opening.floor)
        });
        let column = |AddedColumn { at, floor, .. }: &AddedColumn| format!("column at ({}, {}) on {floor}", at.x, at.y);
        openings.chain(self.columns.iter().map(column)).collect()
    }
}

fn both(parts: [Option<String>; 2]) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(" and ")
}
