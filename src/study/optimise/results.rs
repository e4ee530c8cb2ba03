//! What a search found, as `optimise.json` holds it and as charts.

use serde::Serialize;

use super::design::Design;
use super::score::{DesignRun, Score};
use super::search::{Evaluated, Method};
use super::space::{AddedColumn, DoorOpening};
use crate::analysis::Statistics;
use crate::export::{Chart, Svg};
use crate::scene::Fitness;
use crate::study::Seeds;

const EVERY_DESIGN: usize = 8;
const BEST: usize = 0;
const WINNER: usize = 3;
/// More dots than this would only make the file large.
const MOST_DOTS: usize = 2000;

#[derive(Serialize)]
pub(crate) struct SearchResults {
    pub scene: String,
    pub method: Method,
    pub fitness: Fitness,
    pub door_slots: usize,
    pub column_places: usize,
    /// The different designs that were evaluated, without the baseline.
    pub evaluations: usize,
    pub common_seeds: Seeds,
    pub fresh_seeds: Seeds,
    /// The scene as it stands, or with one door if it has none.
    pub baseline: Validation,
    /// The best on the common seeds.
    pub best: Finalist,
    pub runners_up: Vec<Finalist>,
    /// For NSGA-II, the designs that no other beats in time, doors and comfort alike.
    pub front: Vec<DesignSummary>,
    /// Those in the journal that another release made.
    pub runs_of_other_releases: usize,
    #[serde(skip)]
    pub(super) evaluated: Vec<Evaluated>,
}

/// A design as the search saw it.
#[derive(Clone, Serialize)]
pub(crate) struct DesignSummary {
    /// Its place in the order of evaluation, from 1. The baseline is 0.
    pub design: usize,
    pub openings: Vec<DoorOpening>,
    pub columns: Vec<AddedColumn>,
    pub search: Score,
    #[serde(skip)]
    pub(super) bits: Design,
}

#[derive(Serialize)]
pub(crate) struct Finalist {
    #[serde(flatten)]
    pub summary: DesignSummary,
    pub fresh: Score,
    #[serde(flatten)]
    pub validation: Validation,
    /// The baseline's time less its own, seed by seed. `None` unless all those runs finished.
    pub saves_s: Option<Statistics>,
    /// Its fitness less that of the best, seed by seed. `None` unless all those runs finished.
    pub behind_best: Option<Statistics>,
}

/// The runs on the fresh seeds.
#[derive(Serialize)]
pub(crate) struct Validation {
    /// The runs that left people inside.
    pub fresh_unfinished: usize,
    /// Of the other runs.
    pub fresh_time_s: Statistics,
}

impl Validation {
    pub(super) fn of(runs: &[DesignRun]) -> Self {
        let times_s: Vec<f64> = runs.iter().filter(|run| run.is_finished()).map(|run| run.time_s).collect();
        let fresh_unfinished = runs.len() - times_s.len();
        Self { fresh_unfinished, fresh_time_s: Statistics::of(times_s, fresh_unfinished) }
    }

    /// `None` unless every run finished.
    pub fn mean_s(&self) -> Option<f64> {
        self.fresh_time_s.mean.filter(|_| self.fresh_unfinished == 0)
    }
}

impl SearchResults {
    /// The best first.
    pub fn finalists(&self) -> impl Iterator<Item = &Finalist> {
        std::iter::once(&self.best).chain(&self.runners_up)
    }
}

/// The figure of each design against the order of evaluation.
pub(crate) struct FitnessCurve {
    /// If every design leaves people inside, the curve shows how many, for that is what ranks them.
    pub is_of_fitness: bool,
    pub every_design: Vec<[f64; 2]>,
    pub best_so_far: Vec<[f64; 2]>,
}

impl FitnessCurve {
    pub fn of(scores: &[Score]) -> Self {
        let is_of_fitness = scores.iter().any(|score| score.unfinished == 0);
        let figure = |score: &Score| if is_of_fitness { score.fitness() } else { Some(score.left_inside) };
        let points = (1..).zip(scores).filter_map(|(number, score)| Some([f64::from(number), figure(score)?]));
        let every_design: Vec<[f64; 2]> = points.collect();
        let mut best_so_far: Vec<[f64; 2]> = Vec::new();
        for &[number, figure] in &every_design {
            match best_so_far.last() {
                Some(&[_, best]) if figure < best => best_so_far.extend([[number, best], [number, figure]]),
                Some(_) => {}
                None => best_so_far.push([number, figure]),
            }
        }
        best_so_far.extend(best_so_far.last().map(|&[_, best]| [scores.len() as f64, best]));
        Self { is_of_fitness, every_design: thinned(every_design), best_so_far }
    }

    pub fn label(&self) -> &'static str {
        if self.is_of_fitness { "Fitness" } else { "People left inside" }
    }
}

fn thinned(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let step = points.len().div_ceil(MOST_DOTS).max(1);
    points.into_iter().step_by(step).collect()
}

/// A design that jams can take ten times as long as the rest, and would squeeze them into a line.
fn with_every_design(chart: Chart, mut points: Vec<[f64; 2]>) -> Chart {
    let mut heights: Vec<f64> = points.iter().map(|&[_, y]| y).collect();
    heights.sort_by(f64::total_cmp);
    let ceiling = heights.get(heights.len() * 99 / 100).map_or(0.0, |high| 2.0 * high);
    points.retain(|&[_, y]| y <= ceiling);
    let label = match heights.len() - points.len() {
        0 => "Each design".to_owned(),
        left_out => format!("Each design ({left_out} far above the scale)"),
    };
    chart.dots(label, EVERY_DESIGN, points)
}

impl SearchResults {
    pub(super) fn fitness_chart(&self) -> Svg {
        let searched = self.evaluated.iter().filter(|evaluated| evaluated.number > 0);
        let curve = FitnessCurve::of(&searched.map(|evaluated| evaluated.score).collect::<Vec<_>>());
        let chart = Chart::new(format!("The course of {}", self.method.title()), "Designs judged", curve.label());
        let chart = with_every_design(chart, curve.every_design).line("Best so far", BEST, curve.best_so_far);
        match self.best.fresh.fitness() {
            Some(fitness) => chart.rule_y("Best, on fresh seeds", fitness).svg(),
            None => chart.svg(),
        }
    }

    pub(super) fn doors_chart(&self) -> Svg {
        self.trade_off("Time against doors", "Doors", |score| score.doors as f64)
    }

    pub(super) fn comfort_chart(&self) -> Svg {
        self.trade_off("Time against discomfort", "Discomfort (m/s)", |score| score.discomfort_m_s)
    }

    fn trade_off(&self, title: &str, x_label: &str, x: fn(&Score) -> f64) -> Svg {
        let point = |score: &Score| Some([x(score), score.time_s()?]);
        let every_design = thinned(self.evaluated.iter().filter_map(|evaluated| point(&evaluated.score)).collect());
        let mut chart = with_every_design(Chart::new(title, x_label, "Time (s)"), every_design);
        if self.method == Method::Nsga2 {
            chart = chart.dots("Pareto front", BEST, self.front.iter().filter_map(|on| point(&on.search)).collect());
        }
        chart.dots("Best fitness", WINNER, point(&self.best.summary.search).into_iter().collect()).svg()
    }
}
