//! How the search went, and what each door buys.

use super::outcome::SearchResults;
use super::{Method, Score};
use crate::export::{Chart, Svg};

const EVERY_DESIGN: usize = 8;
const BEST: usize = 0;
const WINNER: usize = 3;
/// More dots than this would only make the file large.
const MOST_DOTS: usize = 2000;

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
