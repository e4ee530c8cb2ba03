//! `--tracks`: measured people beside simulated ones.

use std::path::Path;

use serde::Serialize;

use super::args::Settings;
use super::open::changed;
use super::table::table;
use super::{Failure, tell};
use crate::analysis::Summary;
use crate::export::figure;
use crate::import;
use crate::lesson::open_scene;
use crate::scene::Diagnostic;
use crate::sim::{Experiment, Site};

/// Reads the tracks and the scene or guesses one, applies the flags and prints the warnings.
pub(super) fn open_experiment(tracks: &Path, scene: Option<&Path>, settings: &Settings) -> Result<Experiment, Failure> {
    let tracks = import::read_tracks(tracks)?;
    tracks.warnings.iter().for_each(tell);
    let document = changed(scene.map_or_else(|| tracks.guess_scene(), open_scene)?, settings, &[])?;
    let site = Site::of(&document)?;
    let mut experiment = Experiment::on_site(&tracks, &site)?;
    experiment.warnings.iter().for_each(|problem| tell(Diagnostic::from(problem.clone())));
    experiment.modelled = experiment.modelled.with_simd(settings.machine.simd);
    Ok(experiment)
}

#[derive(Serialize)]
pub(super) struct Comparison {
    pub measured: Summary,
    pub simulated: Summary,
}

struct Figure {
    name: String,
    value: Option<f64>,
    decimals: usize,
}

impl Comparison {
    pub fn describe(&self) -> String {
        let Self { measured, simulated } = self;
        let row = |(real, modelled): (Figure, Figure)| {
            let ratio = modelled.value.zip(real.value).filter(|(_, real)| *real > 0.0).map(|(one, other)| one / other);
            let difference = ratio.map_or_else(String::new, |ratio| format!("{:+.0} %", 100.0 * (ratio - 1.0)));
            [real.name, figure(real.value, real.decimals), figure(modelled.value, real.decimals), difference]
        };
        format!(
            "{} (measured, and {} with seed {})\nMeasured:  {}\nSimulated: {}\n\n{}",
            simulated.scene,
            simulated.model,
            simulated.seed,
            measured.verdict(),
            simulated.verdict(),
            table(
                ["", "Measured", "Simulated", "Difference"],
                figures(measured).into_iter().zip(figures(simulated)).map(row)
            ),
        )
    }
}

fn figures(summary: &Summary) -> Vec<Figure> {
    let mut figures = Vec::new();
    let mut add = |place: &str, what: &str, value: Option<f64>, decimals: usize| {
        figures.push(Figure { name: format!("{place}: {what}"), value, decimals });
    };
    for exit in &summary.exits {
        add(&exit.name, "people", Some(exit.count as f64), 0);
        add(&exit.name, "first (s)", exit.first_s, 1);
        add(&exit.name, "last (s)", exit.last_s, 1);
        add(&exit.name, "flow (1/s)", exit.flow_per_s, 2);
        add(&exit.name, "clogging", exit.clogging_factor, 1);
    }
    for line in &summary.lines {
        add(&line.name, "crossings", Some(line.count as f64), 0);
        add(&line.name, "flow (1/s)", line.flow_per_s, 2);
        add(&line.name, "steady flow (1/s)", line.steady_flow_per_s, 2);
    }
    for area in &summary.areas {
        add(&area.name, "density (1/m²)", area.mean_density_per_m2, 2);
        add(&area.name, "peak density (1/m²)", area.peak_density_per_m2, 2);
        add(&area.name, "speed (m/s)", area.mean_speed_m_s, 2);
    }
    figures
}
